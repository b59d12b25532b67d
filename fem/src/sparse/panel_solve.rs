//! Substitution with one panel of a factor, in one pass over it. That is bound by the speed of the
//! memory, so while some columns are used, the next are fetched.

use super::lanes::{LINE, Row, add_scaled, prefetch};
use super::panels::Panel;
use crate::dense::vectorised;
use std::array::from_fn;

/// Columns that are taken together. With their sums, they fill the registers.
const GROUP: usize = 6;

impl Panel<&[f64]> {
    /// y ← L⁻¹ y, where L is the identity but for the panel as its first columns.
    pub fn forward<const N: usize>(&self, y: &mut [Row<N>]) {
        let grouped = self.width / GROUP * GROUP;
        vectorised(
            #[inline(always)]
            || {
                for first in (0..grouped).step_by(GROUP) {
                    self.forward_group::<GROUP, N>(first, y);
                }
                if self.width - grouped == 3 {
                    return self.forward_group::<3, N>(grouped, y);
                }
                for first in grouped..self.width {
                    self.forward_group::<1, N>(first, y);
                }
            },
        );
    }

    /// y ← L⁻ᵀ y.
    pub fn backward<const N: usize>(&self, y: &mut [Row<N>]) {
        let grouped = self.width / GROUP * GROUP;
        vectorised(
            #[inline(always)]
            || {
                if self.width - grouped == 3 {
                    self.backward_group::<3, N>(grouped, y);
                } else {
                    for first in (grouped..self.width).rev() {
                        self.backward_group::<1, N>(first, y);
                    }
                }
                for group in (0..grouped / GROUP).rev() {
                    self.backward_group::<GROUP, N>(GROUP * group, y);
                }
            },
        );
    }

    /// K columns, from the diagonal of the first down.
    #[inline(always)]
    fn columns<const K: usize>(&self, first: usize) -> [&[f64]; K] {
        from_fn(|k| &self.values[(first + k) * self.height..][first..self.height])
    }

    #[inline(always)]
    fn forward_group<const K: usize, const N: usize>(&self, first: usize, y: &mut [Row<N>]) {
        let columns = self.columns::<K>(first);
        let (own, below) = y[first..self.height].split_at_mut(K);
        let mut negated = [[0.0; N]; K];
        for k in 0..K {
            for earlier in 0..k {
                add_scaled(&mut own[k], columns[earlier][k], &negated[earlier]);
            }
            for lane in 0..N {
                own[k][lane] /= columns[k][k];
                negated[k][lane] = -own[k][lane];
            }
        }
        let ahead = (K * self.height) as isize;
        for_each_row(
            columns,
            below,
            ahead,
            #[inline(always)]
            |entries, row| {
                let mut sum = *row;
                for k in 0..K {
                    add_scaled(&mut sum, entries[k], &negated[k]);
                }
                *row = sum;
            },
        );
    }

    #[inline(always)]
    fn backward_group<const K: usize, const N: usize>(&self, first: usize, y: &mut [Row<N>]) {
        let columns = self.columns::<K>(first);
        let (own, below) = y[first..self.height].split_at_mut(K);
        let mut sums = [[0.0; N]; K];
        let ahead = -((K * self.height) as isize);
        for_each_row(
            columns,
            below,
            ahead,
            #[inline(always)]
            |entries, row| {
                for k in 0..K {
                    add_scaled(&mut sums[k], entries[k], row);
                }
            },
        );
        for k in (0..K).rev() {
            for later in k + 1..K {
                add_scaled(&mut sums[k], columns[k][later], &own[later]);
            }
            for lane in 0..N {
                own[k][lane] = (own[k][lane] - sums[k][lane]) / columns[k][k];
            }
        }
    }
}

/// Visits the entries of K columns below their triangle, each with its row of the vectors. It
/// fetches what lies so many values `ahead`.
#[inline(always)]
fn for_each_row<const K: usize, const N: usize>(
    columns: [&[f64]; K],
    rows: &mut [Row<N>],
    ahead: isize,
    mut visit: impl FnMut([f64; K], &mut Row<N>),
) {
    let columns: [&[f64]; K] = from_fn(|k| &columns[k][K..][..rows.len()]);
    for (i, row) in rows.iter_mut().enumerate() {
        if i % LINE == 0 {
            for column in columns {
                prefetch(column.as_ptr().wrapping_add(i).wrapping_offset(ahead));
            }
        }
        visit(from_fn(|k| columns[k][i]), row);
    }
}
