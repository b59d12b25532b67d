//! GMRES (Saad and Schultz 1986), for an operator that is near the identity.

use crate::NodalField;
use nalgebra::{DMatrix, DVector};

const MAX_STEPS: usize = 20;
const TOLERANCE: f64 = 1e-4;

/// The x that comes nearest to x + `extra`(x) = `target`.
pub(super) fn solve(extra: impl Fn(&NodalField) -> NodalField, target: NodalField) -> NodalField {
    let length = target.dot(&target).sqrt();
    if !length.is_normal() {
        return target;
    }
    let (mut basis, mut hessenberg) =
        (Vec::<NodalField>::new(), DMatrix::zeros(MAX_STEPS + 1, MAX_STEPS));
    let (mut next, mut norm, mut weights) = (target, length, DVector::zeros(0));
    for step in 0..MAX_STEPS {
        next.scale(1.0 / norm);
        let mut image = extra(&next);
        image.add_scaled(&next, 1.0);
        basis.push(next);
        for (row, vector) in basis.iter().enumerate() {
            hessenberg[(row, step)] = image.dot(vector);
            image.add_scaled(vector, -hessenberg[(row, step)]);
        }
        (norm, next) = (image.dot(&image).sqrt(), image);
        hessenberg[(step + 1, step)] = norm;
        let (matrix, goal) = (
            hessenberg.view((0, 0), (step + 2, step + 1)),
            DVector::from_fn(step + 2, |row, _| f64::from(row == 0)),
        );
        let factors = matrix.into_owned().qr();
        let Some(best) = factors.r().solve_upper_triangular(&factors.q().tr_mul(&goal)) else {
            break;
        };
        weights = best;
        if (matrix * &weights - goal).norm() < TOLERANCE || !norm.is_normal() {
            break;
        }
    }
    let mut solution = NodalField::zeros(basis[0].values.len() / 6);
    basis
        .iter()
        .zip(&weights)
        .for_each(|(vector, weight)| solution.add_scaled(vector, weight * length));
    solution
}
