//! A CalculiX deck while it is written. Its first nodes and elements have the model's numbers.

use crate::Vec3;
use crate::diagnostic::Result;
use crate::model::Structure;
use crate::progress::Progress;
use bladeframe_fem::{Dof, Element, Model, Term};
use indexmap::IndexMap;
use std::collections::HashMap;

pub(super) struct Sheet<'a> {
    pub structure: &'a Structure<'a>,
    pub progress: &'a Progress<'a>,
    /// The deck's nodes, with translations alone, and the equations between them.
    pub flat: Model,
    /// The node between two corners of a shell or beam, the lower of which comes first.
    pub middles: IndexMap<[usize; 2], usize>,
    /// The shells and beams at each node of the model.
    pub users: Vec<Vec<usize>>,
    /// Each rotation that is in use, as three sums of translations.
    pub rotations: HashMap<usize, [Vec<Term>; 3]>,
    /// The names of the materials and orientations so far, by their data lines.
    pub defined: HashMap<String, String>,
    /// What has to be defined before a section names it.
    pub definitions: String,
    pub elements: String,
    pub sections: String,
    element_count: usize,
}

/// CalculiX reads at most 20 characters of a number, and at most 8 numbers of a line.
pub(super) fn lines(values: impl IntoIterator<Item = f64>) -> String {
    let texts: Vec<String> = values
        .into_iter()
        .map(|value| format!("{:.12e}", if value.abs() < 1e-99 { 0.0 } else { value }))
        .collect();
    texts.chunks(8).map(|eight| eight.join(",") + "\n").collect()
}

/// Counted from 1, sixteen to a line.
pub(super) fn numbers(indices: impl IntoIterator<Item = usize>) -> String {
    let texts: Vec<String> = indices.into_iter().map(|index| (index + 1).to_string()).collect();
    texts.chunks(16).map(|line| line.join(",")).collect::<Vec<_>>().join(",\n") + "\n"
}

pub(super) fn deck(structure: &Structure, progress: &Progress) -> Result<String> {
    structure.check_restraint()?;
    let model = &structure.model;
    let mut sheet = Sheet {
        structure,
        progress,
        flat: Model::default(),
        middles: IndexMap::new(),
        users: vec![Vec::new(); model.nodes().len()],
        rotations: HashMap::new(),
        defined: HashMap::new(),
        definitions: String::new(),
        elements: String::new(),
        sections: String::new(),
        element_count: model.elements().len(),
    };
    model.nodes().iter().for_each(|&node| _ = sheet.flat.add_point(node));
    for (index, element) in model
        .elements()
        .iter()
        .enumerate()
        .filter(|entry| matches!(entry.1, Element::Shell(_) | Element::Beam(_)))
    {
        element.cell().nodes.iter().for_each(|&node| sheet.users[node].push(index));
    }
    sheet.add_elements();
    let (constraints, steps) = (sheet.constraints()?, sheet.steps()?);
    let nodes: String = sheet
        .flat
        .nodes()
        .iter()
        .enumerate()
        .map(|(node, at)| format!("{},{}", node + 1, lines(at.iter().copied())))
        .collect();
    let title = structure.case.title.replace(['\n', '*'], " ");
    let own = format!("*NSET,NSET=NMESH,GENERATE\n1,{}\n", structure.mesh_nodes);
    Ok([
        "*HEADING\n",
        &title,
        "\n** In SI units.\n*NODE,NSET=NALL\n",
        &nodes,
        &own,
        &sheet.elements,
        &sheet.definitions,
        &sheet.sections,
        &constraints,
        &steps,
    ]
    .concat())
}

impl Sheet<'_> {
    pub fn warn(&self, text: impl Into<String>) {
        self.progress.warn(&self.structure.case.place.warning(text));
    }

    pub fn middle(&mut self, ends: [usize; 2]) -> usize {
        let position = 0.5 * (self.flat.nodes()[ends[0]] + self.flat.nodes()[ends[1]]);
        *self
            .middles
            .entry([ends[0].min(ends[1]), ends[0].max(ends[1])])
            .or_insert_with(|| self.flat.add_point(position))
    }

    /// Adds an element that the model lacks, in a set of its own, and returns the name of that.
    pub fn add_extra(&mut self, kind: &str, nodes: &[usize]) -> String {
        self.element_count += 1;
        self.elements += &format!(
            "*ELEMENT,TYPE={kind},ELSET=X{0}\n{0},{1}",
            self.element_count,
            numbers(nodes.iter().copied())
        );
        format!("X{}", self.element_count)
    }

    /// The name of a material or an orientation with these data lines.
    pub fn define(&mut self, keyword: &str, data: String) -> String {
        let name = format!("{}{}", &keyword[..1], self.defined.len() + 1);
        let define = |data: &String| {
            self.definitions += &format!("*{keyword},NAME={name}\n{data}");
            name
        };
        self.defined.entry(data).or_insert_with_key(define).clone()
    }

    pub fn orientation(&mut self, first: Vec3, second: Vec3) -> String {
        self.define("ORIENTATION", lines(first.iter().chain(&second).copied()))
    }
}

/// The displacement of a node along a direction.
pub(super) fn along(node: usize, direction: Vec3) -> impl Iterator<Item = Term> {
    (0..3).map(move |k| (node, Dof::ALL[k], direction[k]))
}
