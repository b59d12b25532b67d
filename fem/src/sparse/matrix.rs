//! A symmetric sparse matrix, stored as its lower triangle by columns.

use super::Pattern;
use crate::FemError;
use faer::prelude::*;
use rayon::prelude::*;
use sprs::CsMatI;
use std::borrow::Cow;

#[derive(Clone)]
pub(crate) struct SymmetricMatrix(CsMatI<f64, u32>);

impl SymmetricMatrix {
    pub fn zeros(pattern: &Pattern) -> Result<Self, FemError> {
        let (starts, rows) = pattern.lower_triangle()?;
        let (size, values) = (starts.len() - 1, vec![0.0; rows.len()]);
        Ok(Self(CsMatI::new_csc((size, size), starts, rows, values)))
    }

    pub fn into_inner(self) -> CsMatI<f64, u32> {
        self.0
    }

    /// Zeros in the same pattern.
    pub fn zeroed(&self) -> Self {
        Self(self.0.map(|_| 0.0))
    }

    /// `self + factor × other`, for two matrices of one pattern.
    pub fn plus(&self, factor: f64, other: &Self) -> Self {
        let mut sum = self.clone();
        sum.0.data_mut().iter_mut().zip(other.0.data()).for_each(|(a, b)| *a += factor * b);
        sum
    }

    /// With these added to its diagonal.
    pub fn grounded(&self, springs: &[(usize, f64)]) -> Cow<'_, Self> {
        let mut matrix = Cow::Borrowed(self);
        springs.iter().for_each(|&(unknown, stiffness)| {
            matrix.to_mut().add_to_column(unknown, &[unknown as u32], &[stiffness])
        });
        matrix
    }

    pub fn diagonal(&self, index: usize) -> f64 {
        self.0.data()[self.0.indptr().index(index) as usize]
    }

    pub(super) fn column(&self, column: usize) -> impl Iterator<Item = (&u32, &f64)> {
        let span = self.0.indptr().outer_inds_sz(column);
        self.0.indices()[span.clone()].iter().zip(&self.0.data()[span])
    }

    /// Adds to entries of one column, whose rows must rise and be in the pattern.
    pub(super) fn add_to_column(&mut self, column: usize, rows: &[u32], values: &[f64]) {
        let span = self.0.indptr().outer_inds_sz(column);
        let mut place = span.start;
        for (&row, value) in rows.iter().zip(values) {
            if self.0.indices()[place] != row {
                place += self.0.indices()[place..span.end].partition_point(|&other| other < row);
            }
            debug_assert_eq!(self.0.indices()[place], row);
            self.0.data_mut()[place] += value;
            place += 1;
        }
    }

    pub fn times(&self, vectors: MatRef<f64>) -> Mat<f64> {
        self.product(vectors, 1.0)
    }

    /// For the lower triangle of a skew matrix.
    pub fn skew_times(&self, vectors: MatRef<f64>) -> Mat<f64> {
        self.product(vectors, -1.0)
    }

    /// Two vectors share each pass over the matrix.
    fn product(&self, vectors: MatRef<f64>, upper: f64) -> Mat<f64> {
        let mut product = Mat::zeros(vectors.nrows(), vectors.ncols());
        product.as_mut().par_col_chunks_mut(2).zip(vectors.par_col_chunks(2)).for_each(|(y, x)| {
            if x.ncols() == 2 {
                self.multiply::<2>(x, y, upper)
            } else {
                self.multiply::<1>(x, y, upper)
            }
        });
        product
    }

    fn multiply<const N: usize>(&self, vectors: MatRef<f64>, mut product: MatMut<f64>, upper: f64) {
        let x: Vec<[f64; N]> =
            vectors.row_iter().map(|row| std::array::from_fn(|k| row[k])).collect();
        let mut y = vec![[0.0; N]; x.len()];
        for (j, column) in self.0.outer_iterator().enumerate() {
            let (own, mut sum) = (x[j], x[j].map(|x| column.data()[0] * x));
            for (&i, value) in column.indices()[1..].iter().zip(&column.data()[1..]) {
                let (other, target) = (x[i as usize], &mut y[i as usize]);
                for k in 0..N {
                    target[k] += value * own[k];
                    sum[k] += value * other[k];
                }
            }
            (0..N).for_each(|k| product[(j, k)] = y[j][k] + upper * sum[k]);
        }
    }
}
