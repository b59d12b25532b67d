//! From a deck of CalculiX or Abaqus to a model and its steps, in the deck's own units.

mod assembly;
mod axes;
mod cards;
mod catalogue;
mod cells;
mod keywords;
mod links;
mod loading;
mod materials;
mod regions;
mod sections;
mod steps;

use crate::diagnostic::{Place, Result, Source, Warning};
use crate::input::text;
use crate::output::Scene;
use bladeframe_fem::Model;
use indexmap::IndexMap;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

pub(crate) use catalogue::solid_type;
pub(crate) use materials::{COMPONENTS, anisotropic_order};
pub(crate) use regions::read_mesh;
pub(crate) use steps::{Procedure, Step};

/// An input deck of CalculiX or Abaqus, read and checked.
#[derive(Clone, Debug)]
pub struct Deck {
    pub(crate) title: String,
    /// The start of the file.
    pub(crate) place: Place,
    /// With every constraint but the supports of the steps.
    pub(crate) model: Model,
    pub(crate) parts: Vec<(String, Range<usize>)>,
    /// The deck's numbers of the model's nodes and elements; zero for those that it lacks.
    pub(crate) numbers: [Vec<usize>; 2],
    pub(crate) steps: Vec<Step>,
    warnings: Vec<Warning>,
}

impl Deck {
    /// Reads a deck and the files that it includes.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        Self::from_source(&text::read(path.as_ref(), text::MAX_MESH_BYTES)?)
    }

    /// Reads the text of a deck as if it were the file at `path`.
    pub fn parse(text: &str, path: impl AsRef<Path>) -> Result<Self> {
        Self::from_source(&text::source(text, path.as_ref(), Default::default()))
    }

    /// What is doubtful in the input, or is ignored.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    fn from_source(source: &Arc<Source>) -> Result<Self> {
        let (all, place) = (cards::read(source)?, Place::line_of(source, 1));
        let notice = keywords::check(all.iter())?;
        let (scopes, cards) = keywords::instantiate(&all)?;
        let mut orientations = IndexMap::new();
        for &(scope, card) in cards.iter().filter(|entry| entry.1.keyword == "ORIENTATION") {
            let name = cards::plain(&format!("{}{}", scopes[scope].prefix, card.require("NAME")?));
            orientations.insert(name, axes::Axes::read(card, "SYSTEM", &scopes[scope])?);
        }
        let is_abaqus = all.iter().any(|card| ["PART", "PREPRINT"].contains(&&*card.keyword));
        let library =
            sections::Library { materials: materials::read(&cards)?, orientations, is_abaqus };
        let catalogue = catalogue::Catalogue::read(scopes, &cards)?;
        let mut assembly = assembly::Assembly::build(&catalogue, &library, &cards)?;
        if assembly.model.elements().is_empty() {
            return Err(
                place.error("the deck has no elements", "give it *NODE, *ELEMENT and a section")
            );
        }
        assembly.add_links(&cards)?;
        let steps = steps::read(&assembly, &cards)?;
        let assembly::Assembly { mut model, cells, parts, mut warnings, idle, .. } = assembly;
        let idle: std::collections::BTreeSet<_> = idle.into_iter().collect();
        model.constrain(idle.into_iter().map(|(node, dof)| (vec![(node, dof, 1.0)], 0.0)));
        let mut numbers = [vec![0; model.nodes().len()], vec![0; model.elements().len()]];
        cells
            .node_of
            .iter()
            .zip(&catalogue.points)
            .for_each(|(node, point)| node.iter().for_each(|&node| numbers[0][node] = point.0));
        cells
            .cells_of
            .into_iter()
            .zip(&catalogue.elements)
            .for_each(|(own, element)| numbers[1][own].fill(element.id));
        warnings.extend(notice);
        let heading =
            all.iter().find(|card| card.keyword == "HEADING").and_then(|card| card.rows.first());
        Ok(Self {
            title: heading.map_or("", |row| row.0.text()).to_owned(),
            place,
            model,
            parts,
            numbers,
            steps,
            warnings,
        })
    }

    pub(crate) fn scene<'a>(&self, model: &'a Model) -> Scene<'a> {
        let (mesh_nodes, mesh_elements) = (model.nodes().len(), model.elements().len());
        Scene {
            model,
            mesh_nodes,
            mesh_elements,
            parts: self.parts.clone(),
            numbers: self.numbers.clone(),
            laminates: (Vec::new(), vec![0; mesh_elements]),
            every_ply: false,
        }
    }
}
