//! From a model to sparse matrices in its free unknowns, and their factors.

mod assembly;
mod blocks;
mod border;
mod buffer;
mod factor;
mod graph;
mod matrix;
mod multifrontal;
mod ordering;
mod panels;
mod skinny;
mod substitution;
#[cfg(test)]
mod tests;
mod tree;
mod unknowns;

pub(crate) use assembly::assemble;
pub(crate) use blocks::{Block, Blocks};
pub(crate) use border::{Border, anchors};
pub(crate) use factor::{Factor, IndefiniteFactor, Symbolic};
pub(crate) use matrix::SymmetricMatrix;
pub(crate) use skinny::project_out;
pub(crate) use unknowns::{Pattern, Unknowns};
