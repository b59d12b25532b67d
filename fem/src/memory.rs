//! The memory that analyses will take, found before any matrix is made.

use crate::sparse::{Pattern, Symbolic};
use crate::{FemError, Model};

/// For the loads, solutions, results and files of each node, as measured.
const PER_NODE: usize = 3300;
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
}

impl MemoryPlan {
    /// For linear statics.
    pub fn new(available: usize) -> Self {
        Self { available, factors: 1, matrices: 1, vectors: 0 }
    }

    pub(crate) fn check(
        &self,
        model: &Model,
        pattern: &Pattern,
        symbolic: &Symbolic,
    ) -> Result<(), FemError> {
        let values = symbolic.peak_entries()
            + self.factors.saturating_sub(1) * symbolic.entries()
            + self.vectors * pattern.size();
        let needed = 8 * values
            + 12 * self.matrices * pattern.entries()
            + PER_NODE * model.nodes().len()
            + FIXED;
        if needed > self.available {
            Err(FemError::TooLarge { needed, available: self.available })
        } else {
            Ok(())
        }
    }
}
