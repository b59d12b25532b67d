//! The wall of a shell.

use bladeframe_materials::{Laminate, StrengthCheck};
use nalgebra::{Matrix3, Matrix6};

/// The drilling stiffness of an element, in units of its bending stiffness.
const DRILLING_RATIO: f64 = 10.0;

/// A laminate, its place relative to the nodes, and how its strength is judged.
#[derive(Clone, Debug)]
pub struct ShellSection {
    laminate: Laminate,
    offset: f64,
    check: StrengthCheck,
    /// The bending stiffness about the neutral surface.
    pub(super) bending: Matrix3<f64>,
    pub(super) mass_moments: [f64; 3],
}

impl ShellSection {
    /// A laminate with its mid-plane on the nodes, judged by maximum strain.
    pub fn new(laminate: Laminate) -> Self {
        let flexibility = laminate.compliance().fixed_view::<3, 3>(3, 3).into_owned();
        let bending = flexibility.cholesky().map_or_else(
            || laminate.abd().fixed_view::<3, 3>(3, 3).into_owned(),
            |factor| factor.inverse(),
        );
        let mass_moments = laminate.mass_moments();
        Self { laminate, offset: 0.0, check: StrengthCheck::default(), bending, mass_moments }
    }

    /// Moves the mid-plane this far along the normal.
    pub fn with_offset(self, offset: f64) -> Self {
        Self { offset, ..self }
    }

    /// Sets the criterion and the material factors.
    pub fn with_check(self, check: StrengthCheck) -> Self {
        Self { check, ..self }
    }

    /// The laminate.
    pub fn laminate(&self) -> &Laminate {
        &self.laminate
    }

    /// The distance from the nodes to the mid-plane, along the normal.
    pub fn offset(&self) -> f64 {
        self.offset
    }

    /// The criterion and the material factors.
    pub fn check(&self) -> &StrengthCheck {
        &self.check
    }

    /// The penalty per area on the difference between the nodal rotation about the normal and
    /// the rotation of the membrane (Hughes and Brezzi 1989), which rigid motion leaves at zero.
    ///
    /// It must exceed the bending stiffness, or the kinks of a twisted or curved mesh act as
    /// hinges; and stay below the membrane's, or a thin curved mesh locks.
    pub(crate) fn drilling(&self, area: f64) -> f64 {
        let (a, d) = (self.laminate.abd(), &self.bending);
        let shear = (a[(0, 0)] + a[(1, 1)] - 2.0 * a[(0, 1)] + 4.0 * a[(2, 2)]) / 8.0;
        let bending = (3.0 * (d[(0, 0)] + d[(1, 1)]) + 2.0 * d[(0, 1)] + 4.0 * d[(2, 2)]) / 8.0;
        1.0 / (1.0 / shear + area / (DRILLING_RATIO * bending))
    }

    /// The inertia per area, for a mid-plane point's six unknowns in element axes.
    pub(crate) fn inertia(&self) -> Matrix6<f64> {
        let [mass, first, second] = self.mass_moments;
        let mut inertia = Matrix6::from_diagonal(&[mass, mass, mass, second, second, 0.0].into());
        (inertia[(0, 4)], inertia[(4, 0)]) = (first, first);
        (inertia[(1, 3)], inertia[(3, 1)]) = (-first, -first);
        inertia
    }
}
