//! faer's supernodal factorisations. The unknowns are already in their order of elimination, so
//! no permuted copy of a matrix is made.

use super::{Pattern, SymmetricMatrix};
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
        singular: impl FnOnce(usize) -> FemError,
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
            matrix.view(),
            default(),
            supernodes,
            par,
            stack,
            default(),
        )
        .map_err(|LltError::NonPositivePivot { index }| singular(index))?;
        Ok(Factor { symbolic: self.clone(), values })
    }

    /// How many eigenvalues are negative: by Sylvester's law, as many as the pivots of L D Lᵀ.
    /// `None` if a pivot is zero.
    pub fn negative_eigenvalues(
        &self,
        matrix: &SymmetricMatrix,
    ) -> Result<Option<usize>, FemError> {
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
            matrix.view(),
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
        Ok(done.ok().map(|_| (0..supernodes.n_supernodes()).map(negative).sum()))
    }
}

/// The Cholesky factor L. Its solves run on the calling thread.
pub(crate) struct Factor {
    symbolic: Symbolic,
    values: Vec<f64>,
}

impl Factor {
    /// x ← L⁻¹ x.
    pub fn forward(&self, x: MatMut<f64>) {
        let (factor, mut scratch) = self.solver(x.ncols());
        factor.l_solve_with_conj(Conj::No, x, Par::Seq, MemStack::new(&mut scratch));
    }

    /// x ← L⁻ᵀ x.
    pub fn backward(&self, x: MatMut<f64>) {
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
