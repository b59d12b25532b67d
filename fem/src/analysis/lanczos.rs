//! The largest eigenvalues of a symmetric operator, by block Lanczos with full
//! reorthogonalisation and thick restarts (Wu and Simon 2000).

use crate::FemError;
use crate::sparse::{Factor, SymmetricMatrix, project_out};
use faer::Side;
use faer::prelude::*;

/// On a residual. The error of an eigenvalue is about its square.
const TOLERANCE: f64 = 1e-6;

/// Eigenvalues in order, and a column of `vectors` for each.
pub(super) struct Eigenpairs {
    pub values: Vec<f64>,
    pub vectors: Mat<f64>,
}

/// The best estimates that an iteration has.
pub(super) struct Ritz {
    /// Those that are wanted, or as many as a block has.
    pub pairs: Eigenpairs,
    /// How many of the wanted, from the first, have converged.
    pub converged: usize,
    /// The largest magnitude of any eigenvalue.
    pub radius: f64,
}

/// How an iteration stands.
pub(super) struct Standing {
    pub step: usize,
    /// The estimate of the last eigenvalue that is wanted.
    pub last: f64,
    /// How much of the way to their tolerance the residuals have come, on a logarithmic scale.
    pub share: f64,
}

/// `sign` L⁻¹ A L⁻ᵀ.
pub(super) fn transformed<'a>(
    factor: &'a Factor,
    matrix: &'a SymmetricMatrix,
    sign: f64,
) -> impl Fn(Mat<f64>) -> Mat<f64> + 'a {
    move |mut vectors| {
        factor.backward(vectors.as_mut());
        let mut product = matrix.times(&vectors);
        factor.forward(product.as_mut());
        product *= sign;
        product
    }
}

/// No vectors yet. The memory for them is not touched until they come.
pub(super) fn with_room(size: usize, count: usize) -> Mat<f64> {
    let mut none = Mat::zeros(size, 0);
    none.reserve(size, count);
    none
}

/// At most `width` columns, each the sum of every `width`th of these.
pub(super) fn folded(vectors: &Mat<f64>, width: usize) -> Mat<f64> {
    let mut sums = Mat::zeros(vectors.nrows(), width.min(vectors.ncols()));
    for (k, vector) in vectors.col_iter().enumerate() {
        let mut sum = sums.col_mut(k % width);
        sum += vector;
    }
    sums
}

/// Whether `count_below` shows that no eigenvalue is missing. It counts just below the last one, and
/// clear of the others by more than their rounding, which is larger in a very slender model. No
/// missed one can then change a reported value by more than that gap.
pub(super) fn is_complete(
    eigenvalues: &[f64],
    count_below: impl Fn(f64) -> Result<Option<usize>, FemError>,
) -> Result<bool, FemError> {
    for share in [1.0 - 2e-4, 1.0 - 3e-3] {
        let step_down = |bound: f64, &eigenvalue: &f64| {
            if eigenvalue > bound * share { bound.min(eigenvalue * share) } else { bound }
        };
        let bound = eigenvalues.iter().rev().fold(eigenvalues[eigenvalues.len() - 1], step_down);
        if count_below(bound)?
            == Some(eigenvalues.partition_point(|&eigenvalue| eigenvalue < bound))
        {
            return Ok(true);
        }
    }
    Ok(false)
}

pub(super) struct Lanczos<'a> {
    pub operator: &'a dyn Fn(Mat<f64>) -> Mat<f64>,
    /// Eigenvectors that are known already, and are left out.
    pub known: MatRef<'a, f64>,
    /// Vectors in each step. An eigenvalue that repeats more often may lose copies.
    pub block: usize,
    /// The first vectors of the first block. The others are random.
    pub start: MatRef<'a, f64>,
}

impl Lanczos<'_> {
    /// It gives what it has once that `is_enough`. `None` if the operator gives numbers that are
    /// not finite.
    pub fn largest(
        &self,
        wanted: usize,
        mut is_enough: impl FnMut(Standing) -> bool,
    ) -> Option<Ritz> {
        let (size, known, block) = (self.known.nrows(), self.known.ncols(), self.block);
        let capacity = 3 * wanted + 10 * block;
        let mut random = fastrand::Rng::with_seed(1);
        let mut basis = with_room(size, size.min(known + capacity + block));
        let append =
            |basis: &mut Mat<f64>, at: usize, mut new: Mat<f64>, random: &mut fastrand::Rng| {
                let factors = orthonormalise(basis.subcols(0, at), new.as_mut(), random);
                basis.truncate(size, at);
                new.col_iter().for_each(|column| basis.push_col(column));
                factors
            };
        append(&mut basis, 0, self.known.to_owned(), &mut random);
        let whole_space = known + capacity + block >= size;
        let width = if whole_space { size - known } else { block };
        let given = if whole_space { 0 } else { self.start.ncols() };
        let first =
            |i: usize, k: usize| if k < given { self.start[(i, k)] } else { random.f64() - 0.5 };
        append(&mut basis, known, Mat::from_fn(size, width, first), &mut random);
        if whole_space {
            return self.directly(basis.subcols(known, width), wanted);
        }

        // The upper triangle of Vᵀ A V, for the first `used` vectors after the known ones.
        let (mut projected, mut used) = (Mat::<f64>::zeros(capacity, capacity), 0);
        for step in 1.. {
            let next = (self.operator)(basis.subcols(known + used, block).to_owned());
            let (along, remainder) = append(&mut basis, known + used + block, next, &mut random);
            projected
                .submatrix_mut(0, used, used + block, block)
                .copy_from(along.subrows(known, used + block));
            used += block;
            let ritz = decompose(projected.submatrix(0, 0, used, used))?;
            let residuals = &remainder * ritz.vectors.subrows(used - block, block);
            let floor = 1e-15 * ritz.radius();
            let error = |k: usize| {
                residuals.col(k).norm_l2()
                    / (ritz.values[k].abs() + floor / TOLERANCE).max(f64::MIN_POSITIVE)
            };
            let errors: Vec<f64> = (0..wanted.min(used)).map(error).collect();
            let converged = errors.iter().take_while(|&&error| error <= TOLERANCE).count();
            let shares = errors.iter().map(|error| error.log(TOLERANCE).clamp(0.0, 1.0));
            let share = shares.sum::<f64>() / wanted as f64;
            if used >= wanted
                && (converged == wanted
                    || is_enough(Standing { step, last: ritz.values[wanted - 1], share }))
            {
                return Some(Ritz {
                    pairs: ritz.first(wanted.max(block), basis.subcols(known, used)),
                    converged,
                    radius: ritz.radius(),
                });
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
    fn directly(&self, basis: MatRef<f64>, wanted: usize) -> Option<Ritz> {
        let image = (self.operator)(basis.to_owned());
        let all = decompose((basis.transpose() * image).as_ref())?;
        Some(Ritz { pairs: all.first(wanted, basis), converged: wanted, radius: all.radius() })
    }
}

impl Eigenpairs {
    pub fn truncate(&mut self, count: usize) {
        self.values.truncate(count);
        self.vectors.truncate(self.vectors.nrows(), self.values.len());
    }

    fn radius(&self) -> f64 {
        self.values.iter().fold(0.0, |radius, value| value.abs().max(radius))
    }

    /// The first pairs, with their vectors taken out of the coordinates of `basis`.
    pub fn first(&self, count: usize, basis: MatRef<f64>) -> Self {
        Self {
            values: self.values[..count].to_vec(),
            vectors: basis * self.vectors.subcols(0, count),
        }
    }
}

/// From the largest.
pub(super) fn decompose(upper: MatRef<f64>) -> Option<Eigenpairs> {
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
        along += project_out(basis, new.rb_mut()) * &remainder;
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
        triangle.submatrix_mut(0, k, k, 1).copy_from(project_out(done.rb(), column.rb_mut()));
        let norm = column.norm_l2();
        triangle[(k, k)] = norm;
        column
            .col_mut(0)
            .iter_mut()
            .for_each(|x| *x = if norm > 0.0 { *x / norm } else { random.f64() - 0.5 });
    }
    triangle
}
