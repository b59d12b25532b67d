//! From a model to sparse matrices in its free unknowns, and their inverses: by a factor, or by iteration.

mod assembly;
mod blocks;
mod border;
mod buffer;
mod conjugate;
mod contributions;
mod factor;
mod graph;
mod lanes;
mod layout;
mod matrix;
mod multifrontal;
mod multigrid;
mod ordering;
mod panel_solve;
mod panels;
mod pattern;
mod product;
mod skinny;
mod smoother;
mod substitution;
#[cfg(test)]
mod tests;
mod tree;
mod unknowns;

pub(crate) use assembly::assemble;
pub(crate) use blocks::{Block, Blocks};
pub(crate) use border::{Border, anchors};
pub(crate) use conjugate::{ConjugateGradients, Preconditioner, combine, dots};
pub(crate) use factor::{Factor, IndefiniteFactor, Sizes, Symbolic};
pub(crate) use lanes::LANES;
pub(crate) use layout::Layout;
pub(crate) use matrix::SymmetricMatrix;
pub(crate) use multigrid::{Middles, Multigrid};
pub(crate) use pattern::Pattern;
pub(crate) use skinny::{project_out, project_out_along};
pub(crate) use unknowns::Unknowns;
