//! The first columns of a lower triangle, stored as panels that each start at their diagonal.

use faer::Accum;
use faer::linalg::matmul::matmul;
use faer::linalg::matmul::triangular::{self, BlockStructure};
use faer::prelude::*;

/// Wide enough for the full rate of a matrix product, and narrow enough to share among threads.
const MAX_WIDTH: usize = 192;

pub(super) struct Panel<T> {
    /// Its first row and column.
    pub first: usize,
    pub height: usize,
    pub width: usize,
    pub values: T,
}

pub(super) fn panel_width(columns: usize) -> usize {
    columns.div_ceil(columns.div_ceil(MAX_WIDTH).max(1)).max(1).next_multiple_of(12)
}

/// The first column and the width of each panel.
pub(super) fn widths(columns: usize) -> impl Iterator<Item = (usize, usize)> {
    let width = panel_width(columns);
    (0..columns).step_by(width).map(move |first| (first, width.min(columns - first)))
}

/// How many values the panels hold.
pub(super) fn stored(rows: usize, columns: usize) -> usize {
    widths(columns).map(|(first, width)| (rows - first) * width).sum()
}

pub(super) fn panels(mut values: &[f64], rows: usize, columns: usize) -> Vec<Panel<&[f64]>> {
    let take = |(first, width): (usize, usize)| {
        let own;
        (own, values) = values.split_at((rows - first) * width);
        Panel { first, height: rows - first, width, values: own }
    };
    widths(columns).map(take).collect()
}

pub(super) fn panels_mut(
    mut values: &mut [f64],
    rows: usize,
    columns: usize,
) -> Vec<Panel<&mut [f64]>> {
    let take = |(first, width): (usize, usize)| {
        let own;
        (own, values) = std::mem::take(&mut values).split_at_mut((rows - first) * width);
        Panel { first, height: rows - first, width, values: own }
    };
    widths(columns).map(take).collect()
}

impl<T: AsRef<[f64]>> Panel<T> {
    pub fn matrix(&self) -> MatRef<'_, f64> {
        MatRef::from_column_major_slice(self.values.as_ref(), self.height, self.width)
    }
}

impl Panel<&mut [f64]> {
    pub fn matrix_mut(&mut self) -> MatMut<'_, f64> {
        MatMut::from_column_major_slice_mut(self.values, self.height, self.width)
    }

    /// Subtracts L S Lᵀ of an earlier panel, where S is -1 in these of its columns and 1 elsewhere.
    pub fn subtract(&mut self, earlier: &Self, negative: &[usize]) {
        let (width, below) =
            (self.width, earlier.matrix().subrows(self.first - earlier.first, self.height));
        let (beside, under) = below.split_at_row(width);
        // A copy also spares a large product the long strides of the original.
        let signed =
            (!negative.is_empty() || self.height.min(6 * earlier.width) > 400).then(|| {
                let mut signed = beside.transpose().to_owned();
                negative.iter().for_each(|&column| {
                    signed.row_mut(column).iter_mut().for_each(|value| *value = -*value)
                });
                signed
            });
        let right = signed.as_ref().map_or(beside.transpose(), Mat::as_ref);
        let ((square, tail), full) =
            (self.matrix_mut().split_at_row_mut(width), BlockStructure::Rectangular);
        triangular::matmul(
            square,
            BlockStructure::TriangularLower,
            Accum::Add,
            beside,
            full,
            right,
            full,
            -1.0,
            Par::Seq,
        );
        matmul(tail, Accum::Add, under, right, -1.0, Par::Seq);
    }
}
