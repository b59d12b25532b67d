//! Factors of a matrix with its border. The unknowns are already in their order of elimination, so
//! no permuted copy of a matrix is made.

use super::border::Correction;
use super::buffer::Spare;
use super::layout::Layout;
use super::multifrontal::{Elimination, Goal, Stop};
use super::substitution::Triangle;
use super::tree::Tree;
use super::{Border, Pattern, SymmetricMatrix};
use crate::FemError;
use crate::watcher::{Advance, QUIET, Tally};
use faer::prelude::*;
use std::sync::Arc;

/// The structure of the factor, shared by every matrix of one pattern.
#[derive(Clone)]
pub(crate) struct Symbolic {
    tree: Arc<Tree>,
    spare: Spare,
    pub sizes: Sizes,
}

/// What the matrices of one pattern and their factors take.
#[derive(Clone, Copy)]
pub(crate) struct Sizes {
    pub unknowns: usize,
    pub matrix_entries: usize,
    pub factor_entries: usize,
    /// What a factorisation holds at most, with two subtrees under way.
    pub peak_entries: usize,
    /// Of a factorisation.
    pub operations: f64,
}

impl Symbolic {
    pub fn new(pattern: &Pattern) -> Self {
        let tree = Tree::new(pattern);
        let sizes = Sizes {
            unknowns: pattern.size(),
            matrix_entries: pattern.entries(),
            factor_entries: tree.entries(),
            peak_entries: tree.entries() + 3 * tree.peak_update_entries() / 2,
            operations: tree.work_before(tree.all().end),
        };
        Self { tree: Arc::new(tree), spare: Spare::default(), sizes }
    }

    /// So that the two never keep more than one dropped factor's memory.
    pub fn share_spare(&mut self, other: &Self) {
        self.spare = other.spare.clone();
    }

    /// That of the matrices of its pattern.
    pub fn layout(&self, pattern: &Pattern) -> Result<Arc<Layout>, FemError> {
        Layout::new(pattern, &self.tree).map(Arc::new)
    }

    /// The inner error is the unknown whose pivot will not do.
    fn eliminate(
        &self,
        matrix: &SymmetricMatrix,
        border: &Border,
        goal: Goal,
        advance: Advance,
    ) -> Result<Result<(Triangle, Vec<usize>), usize>, FemError> {
        let matrix = &matrix.grounded(&border.springs);
        let tally = Tally::new(self.sizes.operations, advance);
        match (Elimination { tree: &self.tree, matrix, goal, tally }).run(&self.spare) {
            Ok((values, negatives)) => {
                Ok(Ok((Triangle { tree: self.tree.clone(), values }, negatives)))
            }
            Err(Stop::Pivot(unknown)) => Ok(Err(unknown)),
            Err(Stop::Failed(error)) => Err(error),
        }
    }

    /// A = L Lᵀ. The inner error is the unknown whose pivot is not positive.
    pub fn factorise(
        &self,
        matrix: &SymmetricMatrix,
        border: &Border,
        advance: Advance,
    ) -> Result<Result<Factor, usize>, FemError> {
        let mut factor = match self.eliminate(matrix, border, Goal::Definite, advance)? {
            Ok((triangle, _)) => Factor { triangle, correction: None },
            Err(unknown) => return Ok(Err(unknown)),
        };
        if !border.equations.is_empty() {
            let mut solved = border.columns.clone();
            factor.forward(solved.as_mut());
            factor.correction = Correction::new(solved.as_ref(), border.equations.len());
            if factor.correction.is_none() {
                return Ok(Err(border.springs.first().map_or(0, |spring| spring.0)));
            }
        }
        Ok(Ok(factor))
    }

    /// `None` if a pivot is zero.
    pub fn factorise_indefinite(
        &self,
        matrix: &SymmetricMatrix,
        border: &Border,
    ) -> Result<Option<IndefiniteFactor>, FemError> {
        let Ok((triangle, flipped)) = self.eliminate(matrix, border, Goal::Indefinite, QUIET)?
        else {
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
        advance: Advance,
    ) -> Result<Option<usize>, FemError> {
        if border.equations.is_empty() {
            return Ok(self
                .eliminate(matrix, border, Goal::Inertia, advance)?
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

    /// x ← A⁻¹ x, with the border's equations at these values. Gives their multipliers in the first column.
    pub fn solve(&self, mut x: MatMut<f64>, values: &[f64]) -> Vec<f64> {
        let mut misses = self.border.as_ref().map(|(solved, _)| solved.transpose() * x.rb());
        self.substitute(x.rb_mut());
        let Some(((solved, inverse), misses)) = self.border.as_ref().zip(misses.as_mut()) else {
            return Vec::new();
        };
        for (row, value) in misses.row_iter_mut().zip(values) {
            row.iter_mut().for_each(|miss| *miss -= value);
        }
        let forces = inverse * &*misses;
        x += solved * &forces;
        forces.col(0).iter().take(values.len()).copied().collect()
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

    /// As `solve`, with the springs of a border in place of its equations.
    pub fn solve_without_border(&self, mut x: MatMut<f64>) {
        self.triangle.forward(x.rb_mut());
        self.triangle.backward(x);
    }

    /// x ← A⁻¹ x.
    pub fn solve(&self, mut x: MatMut<f64>) {
        self.forward(x.rb_mut());
        self.backward(x);
    }
}
