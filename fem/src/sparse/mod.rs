//! From a model to sparse matrices in its free unknowns, and their factors.

mod assembly;
mod border;
mod factor;
mod graph;
mod matrix;
mod ordering;
mod unknowns;

pub(crate) use assembly::assemble;
pub(crate) use border::Border;
pub(crate) use factor::{Factor, Symbolic};
pub(crate) use matrix::{SymmetricMatrix, by_columns};
pub(crate) use unknowns::{Pattern, Unknowns};
