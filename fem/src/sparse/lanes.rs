//! Up to four vectors side by side, so that they share each pass over a matrix and each of its
//! entries is one vector instruction.

use super::layout::Domain;
use faer::prelude::*;
use std::array::from_fn;

pub(crate) const LANES: usize = 4;

/// Values in one line of the cache.
pub(super) const LINE: usize = 8;

/// One row of `N` vectors.
pub(super) type Row<const N: usize> = [f64; N];

/// Calls a function with the number of a strip's columns as its first constant.
macro_rules! by_width {
    ($width:expr, $function:ident::<_, $lanes:ident>($($argument:expr),*)) => {
        match $width {
            1 => $function::<1, $lanes>($($argument),*),
            2 => $function::<2, $lanes>($($argument),*),
            3 => $function::<3, $lanes>($($argument),*),
            4 => $function::<4, $lanes>($($argument),*),
            5 => $function::<5, $lanes>($($argument),*),
            _ => $function::<6, $lanes>($($argument),*),
        }
    };
}
pub(super) use by_width;

/// The vectors of one pass.
pub(super) fn lanes_from(vectors: MatMut<'_, f64>, first: usize) -> MatMut<'_, f64> {
    let count = LANES.min(vectors.ncols() - first);
    vectors.subcols_mut(first, count)
}

#[inline(always)]
pub(super) fn add_scaled<const N: usize>(sum: &mut Row<N>, factor: f64, row: &Row<N>) {
    for lane in 0..N {
        sum[lane] += factor * row[lane];
    }
}

/// Asks for a value to be brought into the cache. The processor alone does not foresee reads that
/// run backward, or through several short columns at once.
#[inline(always)]
#[allow(unsafe_code, unused_variables)]
pub(super) fn prefetch(value: *const f64) {
    // SAFETY: every x86-64 has the instruction. It takes any address, and changes only the cache.
    #[cfg(target_arch = "x86_64")]
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T1>(value.cast())
    };
}

impl Domain {
    fn unknowns(&self) -> impl Iterator<Item = usize> {
        self.own.clone().chain(self.halo.iter().map(|&row| row as usize))
    }

    pub fn zeros<const N: usize>(&self) -> Vec<Row<N>> {
        vec![[0.0; N]; self.own.len() + self.halo.len()]
    }

    /// Its own rows of some vectors, and then those of its halo. Spare lanes repeat the last vector.
    pub fn gather<const N: usize>(&self, vectors: &Mat<f64>, first: usize) -> Vec<Row<N>> {
        let columns: [&[f64]; N] =
            from_fn(|lane| vectors.col_as_slice((first + lane).min(vectors.ncols() - 1)));
        self.unknowns().map(|row| from_fn(|lane| columns[lane][row])).collect()
    }

    /// Adds such rows, with or without the halo, to the vectors from `first` on.
    pub fn add_to<const N: usize>(&self, rows: &[Row<N>], vectors: &mut Mat<f64>, first: usize) {
        let (own, halo) = rows.split_at(self.own.len());
        for lane in 0..N.min(vectors.ncols() - first) {
            let column = vectors.col_as_slice_mut(first + lane);
            column[self.own.clone()].iter_mut().zip(own).for_each(|(sum, row)| *sum += row[lane]);
            self.halo.iter().zip(halo).for_each(|(&at, row)| column[at as usize] += row[lane]);
        }
    }
}
