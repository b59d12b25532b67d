//! Factors of a matrix with its border. The unknowns are already in their order of elimination, so
//! no permuted copy of a matrix is made.

use super::border::Correction;
use super::multifrontal::{Elimination, Goal, Stop};
use super::substitution::Triangle;
use super::tree::Tree;
use super::{Border, Pattern, SymmetricMatrix};
use crate::FemError;
use faer::prelude::*;
use std::sync::Arc;

/// The structure of the factor, shared by every matrix of one pattern.
pub(crate) struct Symbolic(Arc<Tree>);

impl Symbolic {
    pub fn new(pattern: &Pattern) -> Self {
        Self(Arc::new(Tree::new(pattern)))
    }

    pub fn entries(&self) -> usize {
        self.0.entries()
    }

    /// What a factorisation holds at most, with two subtrees under way.
    pub fn peak_entries(&self) -> usize {
        self.0.entries() + 3 * self.0.peak_update_entries() / 2
    }

    /// The inner error is the unknown whose pivot will not do.
    fn eliminate(
        &self,
        matrix: &SymmetricMatrix,
        border: &Border,
        goal: Goal,
    ) -> Result<Result<(Triangle, Vec<usize>), usize>, FemError> {
        match (Elimination { tree: &self.0, matrix: &matrix.grounded(&border.springs), goal }).run()
        {
            Ok((values, negatives)) => {
                Ok(Ok((Triangle { tree: self.0.clone(), values }, negatives)))
            }
            Err(Stop::Pivot(unknown)) => Ok(Err(unknown)),
            Err(Stop::Failed(error)) => Err(error),
        }
    }

    /// A = L Lᵀ. `singular` makes the error for the unknown whose pivot is not positive.
    pub fn factorise(
        &self,
        matrix: &SymmetricMatrix,
        border: &Border,
        singular: impl Fn(usize) -> FemError,
    ) -> Result<Factor, FemError> {
        let mut factor = Factor {
            triangle: self.eliminate(matrix, border, Goal::Definite)?.map_err(&singular)?.0,
            correction: None,
        };
        if !border.equations.is_empty() {
            let mut solved = border.columns.clone();
            factor.forward(solved.as_mut());
            let correction = Correction::new(solved.as_ref(), border.equations.len());
            factor.correction =
                Some(correction.ok_or_else(|| {
                    singular(border.springs.first().map_or(0, |spring| spring.0))
                })?);
        }
        Ok(factor)
    }

    /// `None` if a pivot is zero.
    pub fn factorise_indefinite(
        &self,
        matrix: &SymmetricMatrix,
        border: &Border,
    ) -> Result<Option<IndefiniteFactor>, FemError> {
        let Ok((triangle, flipped)) = self.eliminate(matrix, border, Goal::Indefinite)? else {
            return Ok(None);
        };
        let mut factor =
            IndefiniteFactor { triangle, negatives: flipped.len(), flipped, border: None };
        if !border.equations.is_empty() {
            let mut solved = border.columns.clone();
            factor.substitute(solved.as_mut());
            let Some((extra, inverse)) = border.extra_negatives(solved.as_ref()) else {
                return Ok(None);
            };
            factor.negatives = factor.negatives.saturating_add_signed(extra);
            factor.border = Some((solved, inverse));
        }
        Ok(Some(factor))
    }

    /// Without a border, no factor is stored for this.
    pub fn negative_eigenvalues(
        &self,
        matrix: &SymmetricMatrix,
        border: &Border,
    ) -> Result<Option<usize>, FemError> {
        if border.equations.is_empty() {
            return Ok(self
                .eliminate(matrix, border, Goal::Inertia)?
                .ok()
                .map(|(_, flipped)| flipped.len()));
        }
        Ok(self.factorise_indefinite(matrix, border)?.map(|factor| factor.negatives))
    }
}

/// The factor of a matrix that may have negative eigenvalues.
pub(crate) struct IndefiniteFactor {
    triangle: Triangle,
    /// The unknowns with a negative pivot.
    flipped: Vec<usize>,
    /// How many it has: by Sylvester's law, as many as it has negative pivots.
    pub negatives: usize,
    /// A⁻¹ [C E], and the inverse of the border's Schur complement.
    border: Option<(Mat<f64>, Mat<f64>)>,
}

impl IndefiniteFactor {
    fn substitute(&self, mut x: MatMut<f64>) {
        self.triangle.forward(x.rb_mut());
        self.flipped
            .iter()
            .for_each(|&row| x.rb_mut().row_mut(row).iter_mut().for_each(|value| *value = -*value));
        self.triangle.backward(x);
    }

    /// x ← A⁻¹ x, with the border's equations at these values. Gives their multipliers.
    pub fn solve(&self, mut x: ColMut<f64>, values: &[f64]) -> Vec<f64> {
        let mut misses = self.border.as_ref().map(|(solved, _)| solved.transpose() * x.rb());
        self.substitute(x.rb_mut().as_mat_mut());
        let Some(((solved, inverse), misses)) = self.border.as_ref().zip(misses.as_mut()) else {
            return Vec::new();
        };
        misses.iter_mut().zip(values).for_each(|(miss, value)| *miss -= value);
        let forces = inverse * &*misses;
        x += solved * &forces;
        forces.iter().take(values.len()).copied().collect()
    }
}

/// The Cholesky factor L, corrected for any border.
pub(crate) struct Factor {
    triangle: Triangle,
    correction: Option<Correction>,
}

impl Factor {
    /// x ← L⁻¹ x.
    pub fn forward(&self, mut x: MatMut<f64>) {
        self.triangle.forward(x.rb_mut());
        self.correction.iter().for_each(|correction| correction.apply(x.rb_mut()));
    }

    /// The multipliers of the border's equations, from K q - f.
    pub fn border_multipliers(&self, mut unbalanced: Mat<f64>) -> Mat<f64> {
        let Some(correction) = &self.correction else { return Mat::zeros(0, unbalanced.ncols()) };
        self.triangle.forward(unbalanced.as_mut());
        correction.multipliers(unbalanced.as_ref())
    }

    /// x ← L⁻ᵀ x.
    pub fn backward(&self, mut x: MatMut<f64>) {
        self.correction.iter().for_each(|correction| correction.apply(x.rb_mut()));
        self.triangle.backward(x);
    }

    /// x ← A⁻¹ x.
    pub fn solve(&self, mut x: MatMut<f64>) {
        self.forward(x.rb_mut());
        self.backward(x);
    }
}
