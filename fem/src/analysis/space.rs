//! The unknowns that the constraints leave free, and matrices in them.

use crate::constraint::{Constraints, Elimination};
use crate::sparse::{
    Blocks, Border, Factor, IndefiniteFactor, Symbolic, SymmetricMatrix, Unknowns, assemble,
};
use crate::{FemError, Model, NodalField};
use faer::Mat;
use rayon::prelude::*;

pub(super) struct Space {
    pub elimination: Elimination,
    pub unknowns: Unknowns,
    pub symbolic: Symbolic,
    pub border: Border,
}

impl Space {
    /// The space, and a stiffness in it. `assembling` is called between the two.
    pub fn new(
        model: &Model,
        (constraints, elimination): (&Constraints, Elimination),
        order: Option<&[usize]>,
        blocks: &Blocks,
        assembling: impl FnOnce(),
    ) -> Result<(Self, SymmetricMatrix), FemError> {
        let (unknowns, pattern) = Unknowns::new(model, &elimination, order)?;
        if unknowns.count() == 0 {
            return Err(FemError::NothingFree);
        }
        let symbolic = Symbolic::new(&pattern);
        model.memory.map_or(Ok(()), |plan| plan.check(model, &pattern, &symbolic))?;
        assembling();
        let mut stiffness = SymmetricMatrix::zeros(&pattern)?;
        assemble(&mut stiffness, &unknowns, blocks);
        let border =
            Border::new(model, constraints, elimination.long.clone(), &unknowns, &stiffness)?;
        Ok((Self { elimination, unknowns, symbolic, border }, stiffness))
    }

    pub fn with(&self, mut matrix: SymmetricMatrix, blocks: &Blocks) -> SymmetricMatrix {
        assemble(&mut matrix, &self.unknowns, blocks);
        matrix
    }

    pub fn factorise(&self, matrix: &SymmetricMatrix) -> Result<Factor, FemError> {
        self.symbolic.factorise(matrix, &self.border, |unknown| self.unknowns.singular_at(unknown))
    }

    /// `None` unless the matrix is positive definite.
    pub fn try_factorise(&self, matrix: &SymmetricMatrix) -> Result<Option<Factor>, FemError> {
        match self.factorise(matrix) {
            Err(FemError::Singular { .. }) => Ok(None),
            other => other.map(Some),
        }
    }

    pub fn factorise_indefinite(
        &self,
        matrix: &SymmetricMatrix,
    ) -> Result<Option<IndefiniteFactor>, FemError> {
        self.symbolic.factorise_indefinite(matrix, &self.border)
    }

    pub fn negative_eigenvalues(
        &self,
        matrix: &SymmetricMatrix,
    ) -> Result<Option<usize>, FemError> {
        self.symbolic.negative_eigenvalues(matrix, &self.border)
    }

    /// Tᵀ f, as a column for each field.
    pub fn reduce(&self, loads: &[NodalField]) -> Mat<f64> {
        let mut reduced = Mat::zeros(self.unknowns.count(), loads.len());
        reduced
            .par_col_iter_mut()
            .zip(loads)
            .for_each(|(column, loads)| self.unknowns.add_reduced(loads, column));
        reduced
    }
}
