//! All buckling factors below a shift, from one factorisation that also counts them.
//!
//! The negative pivots of K + s G are as many as the factors λ between 0 and s. Those are the
//! positive eigenvalues λ / (s - λ) of -(K + s G)⁻¹ K, which is symmetric in the inner product of K
//! (Grimes, Lewis and Simon 1994). Once block Lanczos has found them all, none can be missing.

use super::lanczos::{Eigenpairs, decompose, with_room};
use crate::sparse::{IndefiniteFactor, SymmetricMatrix, project_out_along};
use faer::prelude::*;

/// On the residuals of those that are wanted, and of the others. The error of a factor is about its
/// square, times the distance from the shift.
const TOLERANCES: [f64; 2] = [1e-5, 1e-3];
/// Beyond those that it takes to span them all.
const SPARE_STEPS: usize = 14;
/// A new vector that shrinks to this share lies in the span of the others.
const DEPENDENT: f64 = 1e-10;

pub(super) struct Below<'a> {
    pub stiffness: &'a SymmetricMatrix,
    pub shift: f64,
    /// Of K + s G.
    pub factor: &'a IndefiniteFactor,
}

/// Vectors that are orthonormal in K, and K times each.
struct Basis {
    vectors: Mat<f64>,
    images: Mat<f64>,
}

impl Below<'_> {
    /// From the lowest, starting from a block of shapes. `None` unless it finds them all.
    pub fn all(&self, wanted: usize, start: Mat<f64>) -> Option<Eigenpairs> {
        let count = self.factor.negatives;
        let block = start.ncols();
        let steps = SPARE_STEPS + 2 * count.div_ceil(block);
        let room = || with_room(start.nrows(), (steps + 1) * block);
        let mut basis = Basis { vectors: room(), images: room() };
        basis.append(start, self.stiffness)?;
        let mut projected = Mat::<f64>::zeros(steps * block, steps * block);
        for used in (1..=steps).map(|step| step * block) {
            let mut next = -basis.images.subcols(used - block, block);
            self.factor.solve(next.as_mut(), &[]);
            let (along, remainder) = basis.append(next, self.stiffness)?;
            projected.submatrix_mut(0, used - block, used, block).copy_from(along);
            let ritz = decompose(projected.submatrix(0, 0, used, used))?;
            let residuals = remainder * ritz.vectors.subrows(used - block, block);
            // The lowest factors have the smallest positive eigenvalues.
            let has_converged = |k: usize| {
                residuals.col(k).norm_l2()
                    < TOLERANCES[usize::from(k + wanted < count)] * ritz.values[k]
            };
            if count <= used && (0..count).all(has_converged) {
                let found = ritz.first(count, basis.vectors.subcols(0, used));
                let factors =
                    found.values.iter().rev().map(|value| self.shift * value / (1.0 + value));
                let vectors = found.vectors.reverse_cols().to_owned();
                return Some(Eigenpairs { values: factors.collect(), vectors });
            }
        }
        None
    }
}

impl Basis {
    /// Appends Q of W = V C + Q R, and gives C and R. `None` if W has lost rank.
    fn append(
        &mut self,
        mut new: Mat<f64>,
        stiffness: &SymmetricMatrix,
    ) -> Option<(Mat<f64>, Mat<f64>)> {
        let mut project =
            || project_out_along(self.vectors.as_ref(), self.images.as_ref(), new.as_mut());
        let along = project() + project();
        let mut images = stiffness.times(&new);
        let mut triangle = Mat::<f64>::zeros(new.ncols(), new.ncols());
        for k in 0..new.ncols() {
            let (done, mut vector) = new.subcols_mut(0, k + 1).split_at_col_mut(k);
            let (done_images, mut image) = images.subcols_mut(0, k + 1).split_at_col_mut(k);
            let mut project = || project_out_along(done.rb(), done_images.rb(), vector.rb_mut());
            let within = project() + project();
            image -= done_images.rb() * &within;
            let norm: f64 = (vector.rb().col(0).transpose() * image.rb().col(0)).sqrt();
            if norm.is_nan() || norm <= DEPENDENT * along.col(k).norm_l2().hypot(within.norm_l2()) {
                return None;
            }
            vector *= Scale(norm.recip());
            image *= Scale(norm.recip());
            triangle.submatrix_mut(0, k, k, 1).copy_from(within);
            triangle[(k, k)] = norm;
        }
        new.col_iter().for_each(|column| self.vectors.push_col(column));
        images.col_iter().for_each(|column| self.images.push_col(column));
        Some((along, triangle))
    }
}
