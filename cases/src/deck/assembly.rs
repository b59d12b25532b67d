//! From a deck's elements and sections to a model.

use super::axes::Axes;
use super::cards::{Card, Row, plain};
use super::catalogue::{Catalogue, Family, look_up};
use super::cells::Cells;
use super::keywords::Scoped;
use super::sections::{Library, Section, misfit};
use crate::Vec3;
use crate::diagnostic::{Place, Result, Warning};
use bladeframe_fem::{Dof, Model, Property, RodSection, Term};
use bladeframe_materials::{Elasticity, Material};
use bladeframe_mesh::Culprit;
use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::sync::Arc;

const SECTIONS: [&str; 6] =
    ["SOLIDSECTION", "SHELLSECTION", "BEAMSECTION", "BEAMGENERALSECTION", "SPRING", "MASS"];

pub(super) struct Assembly<'a> {
    pub catalogue: &'a Catalogue,
    pub library: &'a Library,
    pub cells: Cells<'a>,
    pub model: Model,
    /// The elements of each section, named after its set.
    pub parts: Vec<(String, Range<usize>)>,
    pub warnings: Vec<Warning>,
    transforms: HashMap<usize, Axes>,
    /// For each node of the deck that stands for a rigid body's rotations, that body's node.
    pub rotation_nodes: HashMap<usize, usize>,
    /// The unknowns of nodes without an element that nothing has used yet.
    pub idle: HashSet<(usize, Dof)>,
}

impl<'a> Assembly<'a> {
    pub fn build(catalogue: &'a Catalogue, library: &'a Library, cards: &[Scoped]) -> Result<Self> {
        let mut sections: Vec<Scoped> =
            cards.iter().copied().filter(|entry| SECTIONS.contains(&&*entry.1.keyword)).collect();
        let is_discrete =
            |card: &Card| ["SPRING", "MASS"].contains(&&*card.keyword) && !card.is_on("NONLINEAR");
        sections.sort_by_key(|entry| is_discrete(entry.1));
        let (members, warnings) = assign(catalogue, &sections)?;
        let continua = sections.partition_point(|entry| !is_discrete(entry.1));
        let cells = Cells::new(catalogue, &members[..continua].concat());
        let mut assembly = Self {
            catalogue,
            library,
            cells,
            model: Model::default(),
            parts: Vec::new(),
            warnings,
            transforms: HashMap::new(),
            rotation_nodes: HashMap::new(),
            idle: HashSet::new(),
        };
        for &(scope, card) in cards.iter().filter(|entry| entry.1.keyword == "TRANSFORM") {
            let axes = Axes::read(card, "TYPE", &catalogue.scopes[scope])?;
            assembly.transforms.extend(
                catalogue
                    .nodes(scope, card.require("NSET")?, &card.place)?
                    .into_iter()
                    .map(|node| (node, axes)),
            );
        }
        let mut properties = Vec::new();
        for (&section, elements) in sections.iter().zip(&members).take(continua) {
            assembly.add_cells(section, elements, &mut properties)?;
        }
        let added = assembly.model.add_mesh(&assembly.cells.mesh, |cell| properties[cell].clone());
        added.map_err(|error| {
            assembly.cells.refuse(if let Culprit::Cell(cell) = error.culprit { cell } else { 0 })
        })?;
        assembly.warnings.extend(assembly.cells.notice());
        assembly.add_reference_nodes(cards)?;
        for (&section, elements) in sections.iter().zip(&members).skip(continua) {
            let first = assembly.model.elements().len();
            elements.iter().try_for_each(|&element| assembly.add_discrete(section, element))?;
            assembly.name_part(section, first..assembly.model.elements().len());
        }
        Ok(assembly)
    }

    fn name_part(&mut self, (scope, card): Scoped, elements: Range<usize>) {
        if !elements.is_empty() {
            self.parts.push((
                format!(
                    "{}{}",
                    self.catalogue.scopes[scope].prefix,
                    card.get("ELSET").unwrap_or_default()
                ),
                elements,
            ));
        }
    }

    fn add_cells(
        &mut self,
        (scope, card): Scoped,
        elements: &[usize],
        properties: &mut Vec<Property>,
    ) -> Result<()> {
        let (mut section, first) =
            (Section::new(self.library, &self.catalogue.scopes[scope], card)?, properties.len());
        for &index in elements {
            for cell in self.cells.add(index) {
                let (element, mesh) = (&self.catalogue.elements[index], &mut self.cells.mesh);
                let cell = &mut mesh.cells[cell];
                properties.push(match (&*card.keyword, element.kind.1) {
                    ("SPRING", Family::AxialSpring) => {
                        let run = mesh.nodes[cell.nodes[1]] - mesh.nodes[cell.nodes[0]];
                        cell.up = Vec3::ith(run.iamin(), 1.0);
                        cable(card, run.norm())?
                    }
                    _ => section.property(element, cell, &mesh.nodes)?,
                });
            }
        }
        if !self.library.is_abaqus
            && ["OFFSET", "OFFSET1", "OFFSET2"]
                .iter()
                .any(|name| card.number(name).is_ok_and(|offset| offset.unwrap_or(0.0) != 0.0))
        {
            self.warnings.push(card.place.warning("loads and supports act at the nodes of an offset section; CalculiX moves them to its middle"));
        }
        self.name_part((scope, card), first..properties.len());
        Ok(())
    }

    fn add_discrete(&mut self, (scope, card): Scoped, index: usize) -> Result<()> {
        let (element, value) = (
            &self.catalogue.elements[index],
            card.row(usize::from(self.catalogue.elements[index].kind.1 == Family::Spring))?,
        );
        if card.rows.last().is_some_and(|last| !std::ptr::eq(last, value)) {
            return Err(card.place.error(
                format!("{} has more data lines than its elements take", card.title()),
                "give one value, which does not depend on temperature",
            ));
        }
        if element.kind.1 != Family::Spring
            && element.nodes.iter().any(|node| self.rotation_nodes.contains_key(node))
        {
            return Err(element.place.error(
                format!(
                    "element {} on the rotation node of a rigid body is not supported",
                    element.id
                ),
                "use a SPRING1 or SPRING2 there",
            ));
        }
        if (&*card.keyword, element.kind.1) == ("SPRING", Family::Spring) {
            return self.add_scalar_spring((scope, card), &element.nodes, value.positive(0)?);
        }
        let (nodes, value): (Vec<usize>, f64) =
            (element.nodes.iter().map(|&node| self.node(node)).collect(), value.positive(0)?);
        let added = match (&*card.keyword, element.kind.1) {
            ("MASS", Family::Mass) => self.model.add_point_mass(nodes[0], value),
            ("SPRING", Family::AxialSpring)
                if self.model.nodes()[nodes[0]] != self.model.nodes()[nodes[1]] =>
            {
                self.model.add_axial_spring([nodes[0], nodes[1]], value)
            }
            ("SPRING", Family::AxialSpring) => {
                return Err(element.place.error(
                    format!("the spring {} has no length, and so no direction", element.id),
                    "use a SPRING2",
                ));
            }

            _ => return Err(misfit(card, element)),
        };
        self.cells.cells_of[index] = added..added + 1;
        self.idle.retain(|unknown| !nodes.contains(&unknown.0));
        Ok(())
    }

    fn add_scalar_spring(
        &mut self,
        (scope, card): Scoped,
        nodes: &[usize],
        stiffness: f64,
    ) -> Result<()> {
        let axes = card
            .get("ORIENTATION")
            .map(|name| {
                look_up(
                    &self.library.orientations,
                    &self.catalogue.scopes[scope],
                    name,
                    "orientation",
                    &card.place,
                )
            })
            .transpose()?;
        let (row, mut ends) = (card.row(0)?, [(0, [0.0; 6]); 2]);
        for (end, (&node, sign)) in nodes.iter().zip([1.0, -1.0]).enumerate() {
            let (dof, body) = (row.dof(row.text(end))?, self.rotation_nodes.get(&node).copied());
            let (node, dof) =
                body.map_or_else(|| (self.node(node), dof), |body| (body, dof % 3 + 3));
            if dof >= 3 && !self.model.has_rotations(node) {
                return Err(row.0.error(
                    "the spring acts on a rotation that its node lacks",
                    "join it to a shell, a beam or a rigid body's rotation node",
                ));
            }
            let direction = axes.map_or(Vec3::ith(dof % 3, 1.0), |axes| {
                axes.at(self.model.nodes()[node]).column(dof % 3).into()
            });
            ends[end..].iter_mut().for_each(|end| end.0 = node);
            ends[end].1[dof / 3 * 3..][..3].copy_from_slice((direction * sign).as_slice());
            self.idle.retain(|&(own, dof)| own != node || ends[end].1[dof as usize] == 0.0);
        }
        self.model.add_scalar_spring(ends, stiffness);
        Ok(())
    }

    /// The model's node for one of the deck's, which is added if no element has it.
    pub fn node(&mut self, node: usize) -> usize {
        *self.cells.node_of[node].get_or_insert_with(|| {
            let added = self.model.add_point(self.catalogue.points[node].1);
            self.idle.extend([Dof::X, Dof::Y, Dof::Z].map(|dof| (added, dof)));
            added
        })
    }

    /// One of a deck node's degrees of freedom in the model's unknowns; nothing if it has no such thing.
    pub fn terms(&self, node: usize, dof: usize) -> Vec<Term> {
        let target = match self.rotation_nodes.get(&node) {
            Some(&body) => (dof < 3).then_some((body, 3)),
            None => self.cells.node_of[node]
                .filter(|&own| dof < 3 || self.model.has_rotations(own))
                .map(|own| (own, dof / 3 * 3)),
        };
        let axes = self.transforms.get(&node).map(|axes| axes.at(self.catalogue.points[node].1));
        let direction = axes.map_or(Vec3::ith(dof % 3, 1.0), |axes| axes.column(dof % 3).into());
        let terms = target
            .into_iter()
            .flat_map(|(own, first)| (0..3).map(move |k| (own, Dof::ALL[first + k], direction[k])));
        terms.filter(|term| term.2.abs() > 1e-14).collect()
    }

    /// As `terms`, where a motion or a load needs them.
    pub fn existing_terms(&self, node: usize, dof: usize, row: &Row) -> Result<Vec<Term>> {
        let terms = self.terms(node, dof);
        if terms.is_empty() || terms.iter().any(|term| self.idle.contains(&(term.0, term.1))) {
            let cause = format!(
                "nothing is attached to degree of freedom {} of node {}",
                dof + 1,
                self.catalogue.points[node].0
            );
            return Err(row
                .0
                .error(cause, "check the number; the nodes of solids have no rotations"));
        }
        Ok(terms)
    }

    /// The one node that a number or a set names.
    pub fn single_node(&self, scope: usize, name: &str, place: &Place) -> Result<usize> {
        match self.catalogue.nodes(scope, name, place)?[..] {
            [node] => Ok(node),
            _ => {
                Err(place.error(format!("`{}` is not one node", plain(name)), "name a single node"))
            }
        }
    }
}

/// The elements of each section; where several name one, the last holds.
fn assign(catalogue: &Catalogue, sections: &[Scoped]) -> Result<(Vec<Vec<usize>>, Vec<Warning>)> {
    let (mut owners, mut members) =
        (vec![None; catalogue.elements.len()], vec![Vec::new(); sections.len()]);
    for (index, &(scope, card)) in sections.iter().enumerate() {
        catalogue
            .elements(scope, card.require("ELSET")?, &card.place)?
            .into_iter()
            .for_each(|element| owners[element] = Some(index));
    }
    // For each node, the highest dimension of the elements with a section there.
    let (mut reach, mut bare) = (vec![0; catalogue.points.len()], Vec::new());
    for (index, (element, owner)) in catalogue.elements.iter().zip(owners).enumerate() {
        let Some(owner) = owner else {
            bare.push(element);
            continue;
        };
        members[owner].push(index);
        element
            .nodes
            .iter()
            .for_each(|&node| reach[node] = element.kind.1.dimension().max(reach[node]));
    }
    let is_marker = |element: &super::catalogue::Element| {
        matches!(element.kind.1, Family::Marker(_) | Family::Truss)
            && element.nodes.iter().all(|&node| reach[node] > element.kind.1.dimension())
    };
    if let Some(element) = bare.iter().find(|element| !is_marker(element)) {
        return Err(element.place.error(
            format!("element {}, a {}, has no section", element.id, element.kind.0),
            "put it in the set of a section, or remove it",
        ));
    }
    let notice = bare.first().map(|first| first.place.warning(format!("{} elements without a section lie on the mesh, as Gmsh marks surfaces and curves, and carry nothing", bare.len())));
    Ok((members, notice.into_iter().collect()))
}

/// A nonlinear spring that has no force up to a length, and one slope beyond it.
fn cable(card: &Card, length: f64) -> Result<Property> {
    let points: Vec<[f64; 2]> =
        card.rows.iter().map(|row| Ok([row.number(0)?, row.number(1)?])).collect::<Result<_>>()?;
    let refusal = || {
        card.place.error(
            "*SPRING, NONLINEAR is supported only for a cable",
            "give three points, of which the first two have no force",
        )
    };
    let [[0.0, _], [0.0, slack], [force, stretch]] = points[..] else { return Err(refusal()) };
    let stiffness = force / (stretch - slack);
    let elasticity = Elasticity::isotropic(stiffness * length, 0.0)
        .ok()
        .filter(|_| slack <= 0.0)
        .ok_or_else(refusal)?;
    let mut section = RodSection::new(Arc::new(Material::massless("spring", elasticity)), 1.0);
    (section.tension_only, section.pretension) = (true, -slack * stiffness);
    Ok(Property::Rod(Arc::new(section)))
}
