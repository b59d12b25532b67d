//! The shell mesher: a structured skin with webs between rings of nodes, and triangulated ribs.
//!
//! Normals point outward on the skin, to the upper side on a sheet, to the trailing edge on a web
//! and to the tip on a rib. The 0° direction is the span, and on a rib the chord.

mod layout;
mod mesher;
mod rib;
mod ring_nodes;

use crate::{Loft, Mesh, MeshError, Ring, Vec3};

pub(crate) use layout::MIN_GAP;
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

/// A straight piece of the cut through a skin or web.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Wall {
    /// Its two ends. Walls that meet share a number.
    pub nodes: [usize; 2],
    /// Where they lie.
    pub ends: [Vec3; 2],
    /// Its outward normal.
    pub normal: Vec3,
    /// What it belongs to.
    pub panel: Panel,
}

impl Loft {
    /// The cut through skin and webs at a distance from the root, as the shell mesher would
    /// make it with this element size.
    pub fn walls(&self, layout: &ShellLayout, at: f64, size: f64) -> Result<Vec<Wall>, MeshError> {
        mesher::Mesher::slice(self, layout, at, size)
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
}
