//! The unknowns that the constraints leave free, and matrices in them.

use crate::constraint::{Constraints, Elimination};
use crate::sparse::{
    Blocks, Border, Factor, IndefiniteFactor, Layout, Sizes, Symbolic, SymmetricMatrix, Unknowns,
    assemble,
};
use crate::watcher::{Advance, QUIET};
use crate::{FemError, Model, NodalField};
use faer::Mat;
use rayon::prelude::*;
use std::sync::Arc;

pub(super) struct Space {
    pub elimination: Elimination,
    pub unknowns: Unknowns,
    pub symbolic: Symbolic,
    layout: Arc<Layout>,
    /// Empty until `set_border`.
    pub border: Border,
}

impl Space {
    /// `admit` may refuse it before any matrix is made.
    pub fn new(
        model: &Model,
        elimination: Elimination,
        order: Option<&[usize]>,
        admit: impl FnOnce(&Unknowns, Sizes) -> Result<(), FemError>,
    ) -> Result<Self, FemError> {
        let (unknowns, pattern) = Unknowns::new(model, &elimination, order)?;
        if unknowns.count() == 0 {
            return Err(FemError::NothingFree);
        }
        let symbolic = Symbolic::new(&pattern);
        admit(&unknowns, symbolic.sizes)?;
        let layout = symbolic.layout(&pattern)?;
        Ok(Self { elimination, unknowns, symbolic, layout, border: Border::none() })
    }

    /// For these unknowns, which `Unknowns::renewed` has fitted into its pattern.
    pub fn renewed(&self, elimination: Elimination, unknowns: Unknowns) -> Self {
        let symbolic = self.symbolic.clone();
        Self {
            elimination,
            unknowns,
            symbolic,
            layout: self.layout.clone(),
            border: Border::none(),
        }
    }

    /// Its springs take their size from the stiffness.
    pub fn set_border(
        &mut self,
        model: &Model,
        constraints: &Constraints,
        stiffness: &SymmetricMatrix,
    ) -> Result<(), FemError> {
        let long = self.elimination.long.clone();
        self.border = Border::new(model, constraints, long, &self.unknowns, stiffness)?;
        Ok(())
    }

    pub fn zeros(&self) -> SymmetricMatrix {
        SymmetricMatrix::zeros(self.layout.clone())
    }

    pub fn assemble(&self, blocks: &Blocks, advance: Advance) -> SymmetricMatrix {
        let mut matrix = self.zeros();
        assemble(&mut matrix, &self.unknowns, blocks, advance);
        matrix
    }

    pub fn with(&self, mut matrix: SymmetricMatrix, blocks: &Blocks) -> SymmetricMatrix {
        assemble(&mut matrix, &self.unknowns, blocks, QUIET);
        matrix
    }

    pub fn factorise(
        &self,
        matrix: &SymmetricMatrix,
        advance: Advance,
    ) -> Result<Factor, FemError> {
        let outcome = self.symbolic.factorise(matrix, &self.border, advance)?;
        outcome.map_err(|unknown| self.unknowns.singular_at(unknown))
    }

    /// `None` unless the matrix is positive definite.
    pub fn try_factorise(
        &self,
        matrix: &SymmetricMatrix,
        advance: Advance,
    ) -> Result<Option<Factor>, FemError> {
        Ok(self.symbolic.factorise(matrix, &self.border, advance)?.ok())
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
        advance: Advance,
    ) -> Result<Option<usize>, FemError> {
        self.symbolic.negative_eigenvalues(matrix, &self.border, advance)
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
