//! Finite rotations, stored as rotation vectors and changed by turns about fixed axes:
//! R ← exp(δθ) R.

use crate::{NodalField, Vec3};
use nalgebra::{Matrix3, UnitQuaternion};

pub(crate) type Turn = UnitQuaternion<f64>;

pub(crate) fn exp(vector: Vec3) -> Turn {
    Turn::new_eps(vector, 0.0)
}

/// The rotation vector, of up to a whole turn.
pub(crate) fn unwound(turn: Turn) -> Vec3 {
    let sine = turn.imag().norm();
    if sine > 0.0 { turn.imag() * (2.0 * sine.atan2(turn.w) / sine) } else { Vec3::zeros() }
}

/// The rotation vector, of up to half a turn.
pub(crate) fn log(turn: Turn) -> Vec3 {
    unwound(Turn::new_unchecked(turn.into_inner() * turn.w.signum()))
}

/// η and η′ / ϑ in H = I - ½ [ϑ] + η [ϑ]².
fn coefficients(angle: f64) -> (f64, f64) {
    let square = angle * angle;
    if angle < 0.1 {
        return (
            1.0 / 12.0 + square / 720.0 + square * square / 30_240.0,
            1.0 / 360.0 + square / 7560.0,
        );
    }
    let (sin, cos) = (0.5 * angle).sin_cos();
    let eta = (1.0 - 0.5 * angle * cos / sin) / square;
    (eta, (square + 4.0 * angle.cos() + angle * angle.sin() - 4.0) / (2.0 * square * sin).powi(2))
}

/// H, from a small turn to the change of the rotation vector ϑ.
pub(crate) fn rate(vector: Vec3) -> Matrix3<f64> {
    let cross = vector.cross_matrix();
    Matrix3::identity() - cross * 0.5 + cross * cross * coefficients(vector.norm()).0
}

/// The second derivative of m · ϑ by a small turn (Felippa and Haugen 2005).
pub(crate) fn curvature(vector: Vec3, moment: Vec3) -> Matrix3<f64> {
    let (eta, mu) = coefficients(vector.norm());
    let mixed = Matrix3::identity() * vector.dot(&moment) + vector * moment.transpose()
        - moment * vector.transpose() * 2.0;
    let bent = vector.cross(&vector.cross(&moment)) * vector.transpose();
    ((mixed * eta + bent * mu - moment.cross_matrix() * 0.5) * rate(vector)).symmetric_part()
}

impl NodalField {
    /// A node's rotation, taken as finite.
    pub(crate) fn turn(&self, node: usize) -> Turn {
        exp(self.motion(node).rotation)
    }

    /// These finite motions, followed by a multiple of a step.
    pub(crate) fn advanced(&self, step: &Self, factor: f64) -> Self {
        let node = |node: usize| {
            let (now, step) = (self.motion(node), step.motion(node));
            let rotation = unwound(exp(step.rotation * factor) * exp(now.rotation));
            [now.displacement + step.displacement * factor, rotation].map(<[f64; 3]>::from)
        };
        Self { values: (0..self.values.len() / 6).flat_map(node).flatten().collect() }
    }
}
