//! The sections of a meshed span.

use crate::{Face, Vec3};

/// A side of a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edge {
    /// Its two ends.
    pub nodes: [usize; 2],
    /// A cell that it belongs to.
    pub cell: usize,
}

impl Edge {
    /// The same edge in a model whose numbering starts at these.
    pub fn shifted(self, first_node: usize, first_cell: usize) -> Self {
        Self { nodes: self.nodes.map(|node| node + first_node), cell: self.cell + first_cell }
    }
}

/// The nodes in one section of the span.
#[derive(Clone, Debug, Default, PartialEq)]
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
    /// The cut through a solid.
    pub faces: Vec<Face>,
    /// The node on the leading edge, or the nodes across a blunt one.
    pub leading_edge: Vec<usize>,
    /// The node on the trailing edge, or the nodes across a blunt one.
    pub trailing_edge: Vec<usize>,
}

impl Ring {
    /// A ring of these nodes, without a cut or edges.
    pub fn new(at: f64, origin: Vec3, nodes: std::ops::Range<usize>) -> Self {
        Self { at, origin, nodes, ..Self::default() }
    }

    /// The index of the ring nearest to a distance from the root.
    pub fn nearest(rings: &[Self], at: f64) -> usize {
        crate::spacing::nearest(rings.iter().map(|ring| ring.at), at)
    }
}
