//! From a model to sparse matrices in its free unknowns, and their factors.

mod assembly;
mod blocks;
mod border;
mod factor;
mod graph;
mod matrix;
mod ordering;
mod unknowns;

pub(crate) use assembly::assemble;
pub(crate) use blocks::{Block, Blocks};
pub(crate) use border::{Border, anchors};
pub(crate) use factor::{Factor, IndefiniteFactor, Symbolic};
pub(crate) use matrix::{SymmetricMatrix, by_columns};
use unknowns::Pattern;
pub(crate) use unknowns::Unknowns;
