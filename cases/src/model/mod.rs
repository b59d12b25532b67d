//! From a checked case to a finite-element model, and back from its indices to names.

mod explain;
mod loads;
mod regions;
mod shell_part;

use crate::Vec3;
use crate::diagnostic::Result;
use crate::input::{Case, Support};
use crate::progress::Progress;
use bladeframe_fem::{ConstraintId, Element, Model, ShellSection, Spread};
use regions::Extent;
use std::collections::HashMap;

pub(crate) use shell_part::ShellPart;

pub(crate) struct Structure<'a> {
    pub case: &'a Case,
    pub model: Model,
    pub parts: Vec<ShellPart<'a>>,
    /// The nodes of the meshes come first; those that stand for rigid sections follow.
    pub mesh_nodes: usize,
    /// For each support of the case, its constraint and the point that its moment is taken about.
    pub supports: Vec<(ConstraintId, Vec3)>,
    /// For each probe of the case.
    pub probes: Vec<Spread>,
    /// The node that stands for each rigid section, by part and ring.
    leaders: HashMap<(usize, usize), usize>,
}

impl<'a> Structure<'a> {
    pub fn build(case: &'a Case, progress: &Progress) -> Result<Self> {
        if case.parts.is_empty() {
            return Err(case
                .place
                .error("the case has no parts", "add one, such as [parts.blade]"));
        }
        let mut model = Model::default();
        let parts =
            (0..case.parts.len()).map(|part| ShellPart::build(case, part, &mut model, progress));
        let parts = parts.collect::<Result<Vec<_>>>()?;
        let mesh_nodes = model.nodes().len();
        let mut structure = Self {
            case,
            model,
            parts,
            mesh_nodes,
            supports: Vec::new(),
            probes: Vec::new(),
            leaders: HashMap::new(),
        };
        case.regions().try_for_each(|region| structure.extent(region).map(drop))?;
        case.supports.iter().try_for_each(|support| structure.add_support(support))?;
        structure.probes = case
            .probes
            .iter()
            .map(|(_, region)| structure.spread(region))
            .collect::<Result<_>>()?;
        Ok(structure)
    }

    fn add_support(&mut self, support: &Support) -> Result<()> {
        let nodes = match self.extent(&support.on)? {
            Extent::Section(ring) => vec![self.rigid_section(support.on.part, ring)],
            extent => self.nodes_of(&extent),
        };
        let centre =
            nodes.iter().map(|&node| self.model.nodes()[node]).sum::<Vec3>() / nodes.len() as f64;
        self.supports.push((self.model.fix(nodes, &support.fix), centre));
        Ok(())
    }

    /// Makes a section one rigid body, and returns the node on the span line that stands for it.
    fn rigid_section(&mut self, part: usize, ring: usize) -> usize {
        *self.leaders.entry((part, ring)).or_insert_with(|| {
            let ring = &self.parts[part].rings[ring];
            let leader = self.model.add_node(ring.origin);
            self.model.link_rigidly(leader, ring.nodes.clone());
            leader
        })
    }

    /// Statics needs a model that is held; modes do not.
    pub fn check_restraint(&self) -> Result<()> {
        if self.case.load_cases.is_empty() {
            return Ok(());
        }
        self.model.check_restraint().map_err(|error| self.explain(error))
    }

    pub fn section(&self, element: usize) -> &ShellSection {
        match &self.model.elements()[element] {
            Element::Shell(shell) => shell.section(),
            _ => unreachable!("every part is meshed with shells"),
        }
    }

    pub fn part_of_element(&self, element: usize) -> &ShellPart<'a> {
        &self.parts[self.parts.partition_point(|part| part.elements.end <= element)]
    }

    fn part_of_node(&self, node: usize) -> &ShellPart<'a> {
        let leader = self.leaders.iter().find(|entry| *entry.1 == node).map(|(key, _)| key.0);
        &self.parts
            [leader.unwrap_or_else(|| self.parts.partition_point(|part| part.nodes.end <= node))]
    }
}
