//! The memory that analyses will take, found before any matrix is made.

use crate::sparse::Sizes;
use crate::{FemError, Model};

/// For the loads, solutions, results and files of each node, as measured.
const PER_NODE: usize = 3300;
/// For the rows of the entries, which all matrices share.
const PER_ENTRY: usize = 3;
/// For the program, and what its allocator keeps in hand.
const FIXED: usize = 100 << 20;

/// What will be held at once, and the room that there is for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MemoryPlan {
    /// In bytes.
    pub available: usize,
    /// Factors of the stiffness.
    pub factors: usize,
    /// Sparse matrices.
    pub matrices: usize,
    /// Vectors of all unknowns.
    pub vectors: usize,
    /// How many load cases there are, if linear statics is all that is asked for. Solids may then
    /// be solved by multigrid, which needs no factor of the stiffness.
    pub load_cases: Option<usize>,
}

impl MemoryPlan {
    /// For linear statics.
    pub fn new(available: usize) -> Self {
        Self { available, factors: 1, matrices: 1, vectors: 0, load_cases: None }
    }
}

impl Model {
    /// Against its plan, if it has one.
    pub(crate) fn check_memory(&self, sizes: Sizes) -> Result<(), FemError> {
        let Some(plan) = self.memory else { return Ok(()) };
        let values = sizes.peak_entries
            + plan.factors.saturating_sub(1) * sizes.factor_entries
            + plan.matrices * sizes.matrix_entries
            + plan.vectors * sizes.unknowns;
        let indices = PER_ENTRY * sizes.matrix_entries;
        let needed = 8 * values + indices + PER_NODE * self.nodes().len() + FIXED;
        match needed > plan.available {
            true => Err(FemError::TooLarge { needed, available: plan.available }),
            false => Ok(()),
        }
    }
}
