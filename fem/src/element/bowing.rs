//! A strain of second order within an element's own frame. It adds `direction` ½ dᵀ F d to the
//! deformation d.

use crate::dense::{add_kronecker, add_mirrored};
use nalgebra::{DMatrix, DVector, Matrix3};

pub(super) struct Bowing {
    pub direction: DVector<f64>,
    pub form: Form,
}

/// F.
pub(super) enum Form {
    /// Weights between the nodes ⊗ a pattern on their rotations.
    OnRotations(DMatrix<f64>, Matrix3<f64>),
    Full(DMatrix<f64>),
}

impl Bowing {
    /// With a form on the rotations. `motion` gives the direction at a node.
    pub fn new(
        weights: &DMatrix<f64>,
        pattern: Matrix3<f64>,
        motion: impl Fn(usize) -> [f64; 6],
    ) -> Self {
        let motions: Vec<[f64; 6]> = (0..weights.nrows()).map(motion).collect();
        let direction = motions.into_flattened().into();
        Self { direction, form: Form::OnRotations(weights.clone(), pattern) }
    }

    /// F d.
    pub fn slope(&self, deformation: &DVector<f64>) -> DVector<f64> {
        let (weights, pattern) = match &self.form {
            Form::OnRotations(weights, pattern) => (weights, pattern),
            Form::Full(form) => return form * deformation,
        };
        let mut slope = DVector::zeros(deformation.len());
        for b in 0..weights.ncols() {
            let turned = pattern * deformation.fixed_rows::<3>(6 * b + 3);
            for a in 0..weights.nrows() {
                (0..3).for_each(|k| slope[6 * a + 3 + k] += weights[(a, b)] * turned[k]);
            }
        }
        slope
    }

    /// Adds the stiffness that these forces on the deformation give through it.
    pub fn add_stiffness(&self, forces: &DVector<f64>, matrix: &mut DMatrix<f64>) {
        let load = self.direction.dot(forces);
        match &self.form {
            Form::OnRotations(weights, pattern) => {
                add_kronecker(matrix, weights, &(pattern * load), 3)
            }
            Form::Full(form) => *matrix += form * load,
        }
    }
}

/// K ← Mᵀ K M, where M = I + Σ direction ⊗ slope is the rate of the bowed deformation.
pub(super) fn follow_slopes(
    stiffness: &mut DMatrix<f64>,
    bowings: &[Bowing],
    slopes: &[DVector<f64>],
) {
    let forces: Vec<DVector<f64>> =
        bowings.iter().map(|own| &*stiffness * &own.direction).collect();
    for (forces, slope) in forces.into_iter().zip(slopes) {
        let mut half = forces.clone();
        for (other, slope) in bowings.iter().zip(slopes) {
            half.axpy(0.5 * other.direction.dot(&forces), slope, 1.0);
        }
        add_mirrored(stiffness, half.as_slice(), slope.as_slice());
    }
}
