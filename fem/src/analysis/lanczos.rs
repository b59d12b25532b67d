//! The largest eigenvalues of a symmetric operator, by block Lanczos with full
//! reorthogonalisation and thick restarts (Wu and Simon 2000).

use faer::linalg::matmul::matmul;
use faer::prelude::*;
use faer::{Accum, Side};

const TOLERANCE: f64 = 1e-8;
const MAX_STEPS: usize = 600;

/// Eigenvalues in order, and a column of `vectors` for each.
pub(super) struct Eigenpairs {
    pub values: Vec<f64>,
    pub vectors: Mat<f64>,
}

pub(super) struct Lanczos<'a> {
    /// Replaces each column by the operator applied to it.
    pub operator: &'a dyn Fn(MatMut<f64>),
    /// Eigenvectors that are known already, and are left out.
    pub known: MatRef<'a, f64>,
    /// Vectors in each step. An eigenvalue that repeats more often may lose copies.
    pub block: usize,
}

impl Lanczos<'_> {
    /// `None` if the iteration does not converge.
    pub fn largest(&self, wanted: usize) -> Option<Eigenpairs> {
        let (size, known, block) = (self.known.nrows(), self.known.ncols(), self.block);
        let capacity = 3 * wanted + 10 * block;
        let mut random = fastrand::Rng::with_seed(1);
        let mut basis = Mat::zeros(size, size.min(known + capacity + block));
        let append =
            |basis: &mut Mat<f64>, at: usize, mut new: Mat<f64>, random: &mut fastrand::Rng| {
                let factors = orthonormalise(basis.subcols(0, at), new.as_mut(), random);
                basis.subcols_mut(at, new.ncols()).copy_from(&new);
                factors
            };
        append(&mut basis, 0, self.known.to_owned(), &mut random);
        let whole_space = basis.ncols() == size;
        let width = if whole_space { size - known } else { block };
        append(
            &mut basis,
            known,
            Mat::from_fn(size, width, |_, _| random.f64() - 0.5),
            &mut random,
        );
        if whole_space {
            return self.directly(basis.subcols(known, width), wanted);
        }

        // The upper triangle of Vᵀ A V, for the first `used` vectors after the known ones.
        let (mut projected, mut used) = (Mat::<f64>::zeros(capacity, capacity), 0);
        for _ in 0..MAX_STEPS {
            let mut next = basis.subcols(known + used, block).to_owned();
            (self.operator)(next.as_mut());
            let (along, remainder) = append(&mut basis, known + used + block, next, &mut random);
            projected
                .submatrix_mut(0, used, used + block, block)
                .copy_from(along.subrows(known, used + block));
            used += block;
            let ritz = decompose(projected.submatrix(0, 0, used, used))?;
            let residuals = &remainder * ritz.vectors.subrows(used - block, block);
            let floor = 1e-15 * ritz.values[0].abs();
            let converged =
                |k: usize| residuals.col(k).norm_l2() <= TOLERANCE * ritz.values[k].abs() + floor;
            if used >= wanted && (0..wanted).all(converged) {
                return Some(ritz.first(wanted, basis.subcols(known, used)));
            }
            if used + block > capacity {
                let kept = ritz.first(wanted + (used - wanted) / 3, basis.subcols(known, used));
                let next = basis.subcols(known + used, block).to_owned();
                used = kept.values.len();
                basis.subcols_mut(known, used).copy_from(&kept.vectors);
                basis.subcols_mut(known + used, block).copy_from(&next);
                projected.fill(0.0);
                kept.values.iter().enumerate().for_each(|(k, &value)| projected[(k, k)] = value);
            }
        }
        None
    }

    /// A small problem, from a basis of the whole space.
    fn directly(&self, basis: MatRef<f64>, wanted: usize) -> Option<Eigenpairs> {
        let mut image = basis.to_owned();
        (self.operator)(image.as_mut());
        Some(decompose((basis.transpose() * image).as_ref())?.first(wanted, basis))
    }
}

impl Eigenpairs {
    /// The first pairs, with their vectors taken out of the coordinates of `basis`.
    fn first(&self, count: usize, basis: MatRef<f64>) -> Self {
        Self {
            values: self.values[..count].to_vec(),
            vectors: basis * self.vectors.subcols(0, count),
        }
    }
}

fn decompose(upper: MatRef<f64>) -> Option<Eigenpairs> {
    if !upper.is_all_finite() {
        return None;
    }
    let eigen = upper.self_adjoint_eigen(Side::Upper).ok()?;
    let values = eigen.S().column_vector().iter().rev().copied().collect();
    Some(Eigenpairs { values, vectors: eigen.U().reverse_cols().to_owned() })
}

/// Replaces W by Q in W = V C + Q R, and returns C and R. Gram-Schmidt is repeated until a pass
/// no longer shrinks any column, so that Q is orthonormal even where W has lost rank.
fn orthonormalise(
    basis: MatRef<f64>,
    mut new: MatMut<f64>,
    random: &mut fastrand::Rng,
) -> (Mat<f64>, Mat<f64>) {
    let width = new.ncols();
    let (mut along, mut remainder) =
        (Mat::zeros(basis.ncols(), width), Mat::<f64>::identity(width, width));
    for pass in 0..6 {
        let coefficients = basis.transpose() * new.rb();
        matmul(new.rb_mut(), Accum::Add, basis, &coefficients, -1.0, Par::rayon(0));
        along += coefficients * &remainder;
        let triangle = gram_schmidt(new.rb_mut(), random);
        remainder = &triangle * remainder;
        if pass > 0 && (0..width).all(|k| triangle[(k, k)] > 0.5) {
            break;
        }
    }
    (along, remainder)
}

fn gram_schmidt(mut columns: MatMut<f64>, random: &mut fastrand::Rng) -> Mat<f64> {
    let mut triangle = Mat::zeros(columns.ncols(), columns.ncols());
    for k in 0..columns.ncols() {
        let (done, rest) = columns.rb_mut().split_at_col_mut(k);
        let mut column = rest.subcols_mut(0, 1);
        let mut coefficients = triangle.submatrix_mut(0, k, k, 1);
        matmul(
            coefficients.rb_mut(),
            Accum::Replace,
            done.rb().transpose(),
            column.rb(),
            1.0,
            Par::Seq,
        );
        matmul(column.rb_mut(), Accum::Add, done.rb(), coefficients.rb(), -1.0, Par::Seq);
        let norm = column.norm_l2();
        triangle[(k, k)] = norm;
        column
            .col_mut(0)
            .iter_mut()
            .for_each(|x| *x = if norm > 0.0 { *x / norm } else { random.f64() - 0.5 });
    }
    triangle
}
