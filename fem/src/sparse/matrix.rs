//! A symmetric sparse matrix, stored as its lower triangle.

use super::layout::Layout;
use rayon::prelude::*;
use sprs::CsMatI;
use std::borrow::Cow;
use std::sync::Arc;

/// Values that one thread takes at a time.
const SHARE: usize = 1 << 16;

#[derive(Clone)]
pub(crate) struct SymmetricMatrix {
    pub(super) layout: Arc<Layout>,
    pub(super) values: Vec<f64>,
}

impl SymmetricMatrix {
    pub fn zeros(layout: Arc<Layout>) -> Self {
        // All threads share the cost of touching fresh pages.
        let zeros = (0..layout.entries()).into_par_iter().with_min_len(SHARE).map(|_| 0.0);
        Self { values: zeros.collect(), layout }
    }

    /// Its lower triangle, by columns.
    pub fn compressed(&self) -> CsMatI<f64, u32> {
        let mut starts = vec![0];
        let mut rows = Vec::new();
        let mut values = Vec::new();
        for strip in (0..self.layout.strips()).map(|index| self.layout.strip(index)) {
            let width = strip.columns.len();
            for column in 0..width {
                rows.extend_from_slice(&strip.rows[column..]);
                let from_diagonal = &self.values[strip.values.clone()][column * (width + 1)..];
                values.extend(from_diagonal.iter().step_by(width));
                starts.push(rows.len() as u32);
            }
        }
        CsMatI::new_csc((self.layout.size(), self.layout.size()), starts, rows, values)
    }

    /// `self + factor × other`, for two matrices of one pattern.
    pub fn plus(&self, factor: f64, other: &Self) -> Self {
        let pairs = self.values.par_iter().zip(&other.values).with_min_len(SHARE);
        Self { layout: self.layout.clone(), values: pairs.map(|(a, b)| a + factor * b).collect() }
    }

    /// With these added to its diagonal.
    pub fn grounded(&self, springs: &[(usize, f64)]) -> Cow<'_, Self> {
        let mut matrix = Cow::Borrowed(self);
        for &(unknown, stiffness) in springs {
            matrix.to_mut().values[self.layout.place(unknown, unknown)] += stiffness;
        }
        matrix
    }

    pub fn diagonal(&self, index: usize) -> f64 {
        self.values[self.layout.place(index, index)]
    }
}
