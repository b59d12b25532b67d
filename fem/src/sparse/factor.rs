//! faer's supernodal factorisations. The unknowns are already in their order of elimination, so
//! no permuted copy of a matrix is made.

use super::border::Correction;
use super::{Border, Pattern, SymmetricMatrix, by_columns};
use crate::FemError;
use faer::dyn_stack::{MemBuffer, MemStack, StackReq};
use faer::linalg::cholesky::llt::factor::LltError;
use faer::prelude::*;
use faer::sparse::SymbolicSparseColMatRef;
use faer::sparse::linalg::SupernodalThreshold;
use faer::sparse::linalg::cholesky::supernodal::{self, SymbolicSupernodalCholesky};
use faer::sparse::linalg::cholesky::{
    CholeskySymbolicParams, SymbolicCholesky, SymbolicCholeskyRaw, SymmetricOrdering,
    factorize_symbolic_cholesky,
};
use faer::{Conj, Side};
use std::sync::Arc;

/// The structure of the factor, shared by every matrix of one pattern.
#[derive(Clone)]
pub(crate) struct Symbolic(Arc<SymbolicCholesky<u32>>);

impl Symbolic {
    pub fn new(pattern: &Pattern) -> Result<Self, FemError> {
        let (starts, rows) = pattern.triangle(false)?;
        let size = starts.len() - 1;
        let upper = SymbolicSparseColMatRef::new_checked(size, size, &starts, None, &rows);
        let params = CholeskySymbolicParams {
            supernodal_flop_ratio_threshold: SupernodalThreshold::FORCE_SUPERNODAL,
            ..Default::default()
        };
        let symbolic =
            factorize_symbolic_cholesky(upper, Side::Upper, SymmetricOrdering::Identity, params);
        Ok(Self(Arc::new(symbolic.map_err(|_| FemError::OutOfMemory)?)))
    }

    pub fn entries(&self) -> usize {
        self.0.len_val()
    }

    fn supernodes(&self) -> &SymbolicSupernodalCholesky<u32> {
        match self.0.raw() {
            SymbolicCholeskyRaw::Supernodal(supernodes) => supernodes,
            SymbolicCholeskyRaw::Simplicial(_) => unreachable!("supernodes are forced"),
        }
    }

    fn allocate(&self, scratch: StackReq) -> Result<(Vec<f64>, MemBuffer), FemError> {
        let mut values = Vec::new();
        values.try_reserve_exact(self.0.len_val()).map_err(|_| FemError::OutOfMemory)?;
        values.resize(self.0.len_val(), 0.0);
        Ok((values, MemBuffer::try_new(scratch).map_err(|_| FemError::OutOfMemory)?))
    }

    /// A = L Lᵀ. `singular` makes the error for the unknown whose pivot is not positive.
    pub fn factorise(
        &self,
        matrix: &SymmetricMatrix,
        border: &Border,
        singular: impl Fn(usize) -> FemError,
    ) -> Result<Factor, FemError> {
        let (supernodes, par) = (self.supernodes(), Par::rayon(0));
        let scratch = supernodal::factorize_supernodal_numeric_llt_scratch::<u32, f64>(
            supernodes,
            par,
            default(),
        );
        let (mut values, mut scratch) = self.allocate(scratch)?;
        let stack = MemStack::new(&mut scratch);
        supernodal::factorize_supernodal_numeric_llt(
            &mut values,
            matrix.grounded(&border.springs).view(),
            default(),
            supernodes,
            par,
            stack,
            default(),
        )
        .map_err(|LltError::NonPositivePivot { index }| singular(index))?;
        let mut factor = Factor { symbolic: self.clone(), values, correction: None };
        if !border.equations.is_empty() {
            let mut solved = border.columns.clone();
            by_columns(solved.as_mut(), |columns| factor.forward(columns));
            let correction = Correction::new(solved.as_ref(), border.equations.len());
            factor.correction =
                Some(correction.ok_or_else(|| {
                    singular(border.springs.first().map_or(0, |spring| spring.0))
                })?);
        }
        Ok(factor)
    }

    /// A = L D Lᵀ; `None` if a pivot is zero.
    pub fn factorise_indefinite(
        &self,
        matrix: &SymmetricMatrix,
        border: &Border,
    ) -> Result<Option<IndefiniteFactor>, FemError> {
        let (supernodes, par) = (self.supernodes(), Par::rayon(0));
        let scratch = supernodal::factorize_supernodal_numeric_ldlt_scratch::<u32, f64>(
            supernodes,
            par,
            default(),
        );
        let (mut values, mut scratch) = self.allocate(scratch)?;
        let stack = MemStack::new(&mut scratch);
        let done = supernodal::factorize_supernodal_numeric_ldlt(
            &mut values,
            matrix.grounded(&border.springs).view(),
            default(),
            supernodes,
            par,
            stack,
            default(),
        );
        let factor = supernodal::SupernodalLdltRef::new(supernodes, &values);
        let negative = |supernode: usize| {
            let block = factor.supernode(supernode).val();
            (0..block.ncols()).filter(|&k| block[(k, k)] < 0.0).count()
        };
        if done.is_err() {
            return Ok(None);
        }
        let negatives = (0..supernodes.n_supernodes()).map(negative).sum();
        let mut factor =
            IndefiniteFactor { symbolic: self.clone(), values, negatives, border: None };
        if !border.equations.is_empty() {
            let mut solved = border.columns.clone();
            factor.substitute(solved.as_mut());
            let Some((extra, inverse)) = border.extra_negatives(solved.as_ref()) else {
                return Ok(None);
            };
            factor.negatives = negatives.saturating_add_signed(extra);
            factor.border = Some((solved, inverse));
        }
        Ok(Some(factor))
    }
}

/// The factor of a matrix that may have negative eigenvalues.
pub(crate) struct IndefiniteFactor {
    symbolic: Symbolic,
    values: Vec<f64>,
    /// How many it has: by Sylvester's law, as many as it has negative pivots.
    pub negatives: usize,
    /// A⁻¹ [C E], and the inverse of the border's Schur complement.
    border: Option<(Mat<f64>, Mat<f64>)>,
}

impl IndefiniteFactor {
    fn substitute(&self, x: MatMut<f64>) {
        let supernodes = self.symbolic.supernodes();
        let mut scratch =
            MemBuffer::new(supernodes.solve_in_place_scratch::<f64>(x.ncols(), Par::Seq));
        let factor = supernodal::SupernodalLdltRef::new(supernodes, &self.values);
        factor.solve_in_place_with_conj(Conj::No, x, Par::Seq, MemStack::new(&mut scratch));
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

/// The Cholesky factor L, corrected for any border. Its solves run on the calling thread.
pub(crate) struct Factor {
    symbolic: Symbolic,
    values: Vec<f64>,
    correction: Option<Correction>,
}

impl Factor {
    /// x ← L⁻¹ x.
    pub fn forward(&self, mut x: MatMut<f64>) {
        self.substitute(x.rb_mut());
        self.correction.iter().for_each(|correction| correction.apply(x.rb_mut()));
    }

    fn substitute(&self, x: MatMut<f64>) {
        let (factor, mut scratch) = self.solver(x.ncols());
        factor.l_solve_with_conj(Conj::No, x, Par::Seq, MemStack::new(&mut scratch));
    }

    /// The multipliers of the border's equations, from K q - f.
    pub fn border_multipliers(&self, mut unbalanced: Mat<f64>) -> Mat<f64> {
        let Some(correction) = &self.correction else { return Mat::zeros(0, unbalanced.ncols()) };
        by_columns(unbalanced.as_mut(), |columns| self.substitute(columns));
        correction.multipliers(unbalanced.as_ref())
    }

    /// x ← L⁻ᵀ x.
    pub fn backward(&self, mut x: MatMut<f64>) {
        self.correction.iter().for_each(|correction| correction.apply(x.rb_mut()));
        let (factor, mut scratch) = self.solver(x.ncols());
        factor.l_transpose_solve_with_conj(Conj::No, x, Par::Seq, MemStack::new(&mut scratch));
    }

    /// x ← A⁻¹ x.
    pub fn solve(&self, mut x: MatMut<f64>) {
        self.forward(x.rb_mut());
        self.backward(x);
    }

    fn solver(&self, columns: usize) -> (supernodal::SupernodalLltRef<'_, u32, f64>, MemBuffer) {
        let supernodes = self.symbolic.supernodes();
        let scratch = MemBuffer::new(supernodes.solve_in_place_scratch::<f64>(columns, Par::Seq));
        (supernodal::SupernodalLltRef::new(supernodes, &self.values), scratch)
    }
}
