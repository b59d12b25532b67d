//! Products of a tall matrix with a few vectors, in one pass over the matrix. A general matrix
//! product would first copy it, which costs more than the arithmetic.

use faer::prelude::*;
use pulp::{Arch, Simd, WithSimd};
use rayon::prelude::*;
use std::array::from_fn;

/// Rows that one thread takes at a time.
const ROWS: usize = 2048;

fn column(matrix: MatRef<'_, f64>, index: usize) -> &[f64] {
    matrix.col(index).try_as_col_major().expect("it is stored by columns").as_slice()
}

fn columns_mut<const N: usize>(matrix: MatMut<'_, f64>) -> [&mut [f64]; N] {
    let mut columns = matrix.col_iter_mut().filter_map(|column| column.try_as_col_major_mut());
    from_fn(|_| columns.next().expect("it is stored by columns").as_slice_mut())
}

/// y ← y - A x, for A of K columns and N vectors.
#[inline(always)]
fn subtract<S: Simd, const K: usize, const N: usize>(
    simd: S,
    y: [&mut [f64]; N],
    a: [&[f64]; K],
    x: [[f64; K]; N],
) {
    let (a, y) = (a.map(S::as_simd_f64s), y.map(S::as_mut_simd_f64s));
    let mut weights = [[simd.splat_f64s(0.0); K]; N];
    for n in 0..N {
        for k in 0..K {
            weights[n][k] = simd.splat_f64s(-x[n][k]);
        }
    }
    for i in 0..a[0].0.len() {
        let entries: [S::f64s; K] = from_fn(|k| a[k].0[i]);
        for n in 0..N {
            let mut sum = y[n].0[i];
            for k in 0..K {
                sum = simd.mul_add_e_f64s(entries[k], weights[n][k], sum);
            }
            y[n].0[i] = sum;
        }
    }
    for i in 0..a[0].1.len() {
        for n in 0..N {
            y[n].1[i] -= (0..K).map(|k| a[k].1[i] * x[n][k]).sum::<f64>();
        }
    }
}

/// Aᵀ y.
#[inline(always)]
fn dots<S: Simd, const K: usize, const N: usize>(
    simd: S,
    a: [&[f64]; K],
    y: [&[f64]; N],
) -> [[f64; K]; N] {
    let (a, y, mut sums) =
        (a.map(S::as_simd_f64s), y.map(S::as_simd_f64s), [[simd.splat_f64s(0.0); K]; N]);
    for i in 0..a[0].0.len() {
        for n in 0..N {
            for k in 0..K {
                sums[n][k] = simd.mul_add_e_f64s(a[k].0[i], y[n].0[i], sums[n][k]);
            }
        }
    }
    let mut totals = [[0.0; K]; N];
    for n in 0..N {
        for k in 0..K {
            totals[n][k] = simd.reduce_sum_f64s(sums[n][k])
                + a[k].1.iter().zip(y[n].1).map(|(a, y)| a * y).sum::<f64>();
        }
    }
    totals
}

enum Task<'a> {
    Subtract(MatRef<'a, f64>),
    /// Into this.
    Project(MatMut<'a, f64>),
}

struct Job<'a> {
    task: Task<'a>,
    a: MatRef<'a, f64>,
    y: MatMut<'a, f64>,
}

impl Job<'_> {
    /// With K columns of A from `j`, and N vectors from `first`.
    #[inline(always)]
    fn tile<S: Simd, const K: usize, const N: usize>(&mut self, simd: S, j: usize, first: usize) {
        let a: [&[f64]; K] = from_fn(|k| column(self.a, j + k));
        let y = columns_mut::<N>(self.y.rb_mut().subcols_mut(first, N));
        match &mut self.task {
            Task::Subtract(x) => {
                subtract(simd, y, a, from_fn(|n| from_fn(|k| x[(j + k, first + n)])))
            }
            Task::Project(target) => {
                let sums = dots::<S, K, N>(simd, a, from_fn(|n| &*y[n]));
                (0..N * K).for_each(|place| {
                    target[(j + place % K, first + place / K)] = sums[place / K][place % K]
                });
            }
        }
    }

    #[inline(always)]
    fn strip<S: Simd, const K: usize>(&mut self, simd: S, j: usize) {
        let fours = self.y.ncols() / 4 * 4;
        for first in (0..fours).step_by(4) {
            self.tile::<S, K, 4>(simd, j, first);
        }
        for first in fours..self.y.ncols() {
            self.tile::<S, K, 1>(simd, j, first);
        }
    }
}

impl WithSimd for Job<'_> {
    type Output = ();

    /// Three columns at a time fill the registers.
    #[inline(always)]
    fn with_simd<S: Simd>(mut self, simd: S) {
        let threes = self.a.ncols() / 3 * 3;
        for first in (0..threes).step_by(3) {
            self.strip::<S, 3>(simd, first);
        }
        for first in threes..self.a.ncols() {
            self.strip::<S, 1>(simd, first);
        }
    }
}

fn run<'a>(task: Task<'a>, a: MatRef<'a, f64>, y: MatMut<'a, f64>) {
    Arch::new().dispatch(Job { task, a, y });
}

/// Takes A C out of y, and gives C = Aᵀ y.
pub(crate) fn project_out(a: MatRef<f64>, y: MatMut<f64>) -> Mat<f64> {
    project_out_along(a, a, y)
}

/// The same with C = Bᵀ y, for B = K A in the inner product of some K.
pub(crate) fn project_out_along(a: MatRef<f64>, b: MatRef<f64>, mut y: MatMut<f64>) -> Mat<f64> {
    let zero = Mat::<f64>::zeros(a.ncols(), y.ncols());
    let of_rows = |(a, y): (MatRef<f64>, MatMut<f64>)| {
        let mut part = zero.clone();
        run(Task::Project(part.as_mut()), a, y);
        part
    };
    let parts: Vec<Mat<f64>> =
        b.par_row_chunks(ROWS).zip(y.rb_mut().par_row_chunks_mut(ROWS)).map(of_rows).collect();
    let along = parts.iter().fold(zero, |sum, part| sum + part);
    a.par_row_chunks(ROWS)
        .zip(y.par_row_chunks_mut(ROWS))
        .for_each(|(a, y)| run(Task::Subtract(along.as_ref()), a, y));
    along
}
