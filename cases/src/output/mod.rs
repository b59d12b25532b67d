//! Result files and terminal text.

pub(crate) mod beam_tables;
pub(crate) mod campbell;
pub(crate) mod fatigue;
pub(crate) mod fields;
mod folder;
pub(crate) mod format;
mod outlet;
mod plot;
mod report;
pub(crate) mod rotor;
pub(crate) mod series;
mod shapes;
mod staging;
pub(crate) mod studies;
mod study_plots;
pub(crate) mod tables;
mod terminal;
mod vtu;

use bladeframe_fem::Model;
use std::ops::Range;

pub(crate) use folder::{Author, Committed, OutputFolder, read_json};

pub(crate) use outlet::Outlet;
pub(crate) use shapes::Shapes;

/// A model as its files show it, whether it comes from a case or a deck.
pub(crate) struct Scene<'a> {
    pub model: &'a Model,
    /// How many of its nodes and elements are shown, from the first.
    pub mesh_nodes: usize,
    pub mesh_elements: usize,
    /// Each name with its elements.
    pub parts: Vec<(String, Range<usize>)>,
    /// Of the nodes and of the elements, as the user knows them.
    pub numbers: [Vec<usize>; 2],
    /// Their names, and which each element has, counted from 1.
    pub laminates: (Vec<String>, Vec<usize>),
    pub every_ply: bool,
}

impl Scene<'_> {
    fn part_of(&self, element: usize) -> usize {
        self.parts.partition_point(|part| part.1.end <= element)
    }
}
