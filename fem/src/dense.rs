//! Kernels for the small dense matrices of elements, with the widest vectors that the processor has.

use nalgebra::{DMatrix, Matrix3, SMatrix};

/// Has some work compiled for those vectors. All that it calls must be inlined. The bound makes a
/// closure one that is called directly: through a shim it would keep the narrow vectors.
#[inline(always)]
pub(crate) fn vectorised(work: impl FnOnce()) {
    pulp::Arch::new().dispatch(work);
}

/// S += A B, where `right` gives B by row and column.
#[inline]
pub(crate) fn add_product<const N: usize, const K: usize, const M: usize>(
    sum: &mut SMatrix<f64, N, M>,
    left: &SMatrix<f64, N, K>,
    right: impl Fn(usize, usize) -> f64,
) {
    vectorised(
        #[inline(always)]
        || {
            for (j, column) in sum.data.0.iter_mut().enumerate() {
                let mut sums = *column;
                for (k, left) in left.data.0.iter().enumerate() {
                    let factor = right(k, j);
                    for i in 0..N {
                        sums[i] += left[i] * factor;
                    }
                }
                *column = sums;
            }
        },
    );
}

/// A B.
#[inline]
pub(crate) fn product<const N: usize, const K: usize, const M: usize>(
    left: &SMatrix<f64, N, K>,
    right: &SMatrix<f64, K, M>,
) -> SMatrix<f64, N, M> {
    let mut product = SMatrix::zeros();
    add_product(&mut product, left, |k, j| right.data.0[j][k]);
    product
}

/// K += B C Bᵀ, where each column of B tells how a strain follows the unknowns.
#[inline]
pub(crate) fn add_energy<const N: usize, const K: usize>(
    stiffness: &mut SMatrix<f64, N, N>,
    map: &SMatrix<f64, N, K>,
    law: &SMatrix<f64, K, K>,
) {
    let stresses = product(map, law);
    add_product(stiffness, map, |k, j| stresses.data.0[k][j]);
}

/// S += A Bᵀ + B Aᵀ, for A and B by columns.
pub(crate) fn add_mirrored(sum: &mut DMatrix<f64>, a: &[f64], b: &[f64]) {
    let size = sum.nrows();
    vectorised(
        #[inline(always)]
        || {
            for (a, b) in a.chunks_exact(size).zip(b.chunks_exact(size)) {
                for (j, column) in sum.as_mut_slice().chunks_exact_mut(size).enumerate() {
                    let factors = [b[j], a[j]];
                    for ((sum, a), b) in column.iter_mut().zip(a).zip(b) {
                        *sum += a * factors[0] + b * factors[1];
                    }
                }
            }
        },
    );
}

/// S += W ⊗ P, with P placed `offset` rows and columns into each block of S.
pub(crate) fn add_kronecker<const N: usize>(
    sum: &mut DMatrix<f64>,
    weights: &DMatrix<f64>,
    pattern: &SMatrix<f64, N, N>,
    offset: usize,
) {
    let size = sum.nrows();
    let stride = size / weights.nrows();
    for (b, weights) in weights.as_slice().chunks_exact(weights.nrows()).enumerate() {
        for (j, pattern) in pattern.data.0.iter().enumerate() {
            let column = &mut sum.as_mut_slice()[(stride * b + offset + j) * size..][..size];
            for (block, weight) in column.chunks_exact_mut(stride).zip(weights) {
                let block = &mut block[offset..offset + N];
                (0..N).for_each(|i| block[i] += weight * pattern[i]);
            }
        }
    }
}

/// S ← Eᵀ S E, for a symmetric S. E is the identity but for the 3 × 3 blocks on its diagonal that
/// `block` gives.
pub(crate) fn transform(matrix: &mut DMatrix<f64>, block: impl Fn(usize) -> Option<Matrix3<f64>>) {
    mix_columns(matrix, &block);
    let size = matrix.nrows();
    let values = matrix.as_mut_slice();
    for j in 1..size {
        (0..j).for_each(|i| values.swap(i + j * size, j + i * size));
    }
    mix_columns(matrix, &block);
}

/// S ← S E.
fn mix_columns(matrix: &mut DMatrix<f64>, block: &impl Fn(usize) -> Option<Matrix3<f64>>) {
    let size = matrix.nrows();
    for (k, three) in matrix.as_mut_slice().chunks_exact_mut(3 * size).enumerate() {
        let Some(block) = block(k) else { continue };
        let (first, rest) = three.split_at_mut(size);
        let (second, third) = rest.split_at_mut(size);
        let [x, y, z] = block.data.0;
        for ((a, b), c) in first.iter_mut().zip(second).zip(third) {
            let mixed = |weights: [f64; 3]| *a * weights[0] + *b * weights[1] + *c * weights[2];
            (*a, *b, *c) = (mixed(x), mixed(y), mixed(z));
        }
    }
}
