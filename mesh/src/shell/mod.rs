//! The shell mesher: a structured skin with webs between rings of nodes, and triangulated ribs.
//!
//! Normals point outward on the skin, to the upper side on a sheet, to the trailing edge on a web
//! and to the tip on a rib. The 0° direction is the span, and on a rib the chord.

mod layout;
mod mesher;
mod rib;
mod ring;

use crate::spacing::nearest;
use crate::{Loft, Mesh, MeshError, Vec3};

pub use layout::{ShellLayout, Side, Web, Zone};

/// The piece of a part that a cell belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Panel {
    /// The skin.
    Skin {
        /// `None` on the strip that closes a blunt edge.
        side: Option<Side>,
        /// The zone that holds there, by index.
        zone: Option<usize>,
    },
    /// A web, by index.
    Web(usize),
    /// A rib, by index.
    Rib(usize),
}

/// A side of a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edge {
    /// Its two ends.
    pub nodes: [usize; 2],
    /// A cell that it belongs to.
    pub cell: usize,
}

/// The nodes in one section of the span.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Ring {
    /// The distance from the root.
    pub at: f64,
    /// Where the span line passes through it.
    pub origin: Vec3,
    /// Every node in it, those of a rib included.
    pub nodes: std::ops::Range<usize>,
    /// The cut through skin and webs.
    pub edges: Vec<Edge>,
    /// The node on the leading edge, or the nodes across a blunt one.
    pub leading_edge: Vec<usize>,
    /// The node on the trailing edge, or the nodes across a blunt one.
    pub trailing_edge: Vec<usize>,
}

impl Ring {
    /// Counts its nodes and cells from these, as they are in a model that holds other meshes too.
    pub fn renumber(&mut self, first_node: usize, first_cell: usize) {
        self.nodes = first_node + self.nodes.start..first_node + self.nodes.end;
        self.edges.iter_mut().for_each(|edge| edge.cell += first_cell);
        let ends = self.edges.iter_mut().flat_map(|edge| &mut edge.nodes);
        ends.chain(&mut self.leading_edge)
            .chain(&mut self.trailing_edge)
            .for_each(|node| *node += first_node);
    }
}

/// A loft meshed with shells.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ShellMesh {
    /// The nodes and cells.
    pub mesh: Mesh,
    /// What each cell belongs to.
    pub panels: Vec<Panel>,
    /// The rings, from root to tip.
    pub rings: Vec<Ring>,
}

impl ShellMesh {
    /// Meshes a loft with elements of at most about `size`, and with a ring at each distance
    /// from the root in `sections`.
    pub fn new(
        loft: &Loft,
        layout: &ShellLayout,
        size: f64,
        sections: &[f64],
    ) -> Result<Self, MeshError> {
        mesher::Mesher::new(loft, layout, size, sections)?.mesh()
    }

    /// The index of the ring nearest to a distance from the root.
    pub fn ring_at(&self, at: f64) -> usize {
        nearest(self.rings.iter().map(|ring| ring.at), at)
    }
}
