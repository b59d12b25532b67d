//! Transverse shear from equilibrium (Rohwer 1988; Rolfes and Rohwer 1997).
//!
//! Each shear force is taken as the gradient of its own bending moment: Qx = ∂Mxx/∂x and
//! Qy = ∂Myy/∂y. Integrating the in-plane stress gradients through the thickness then gives
//! (τxz, τyz) = F(z) Q, and its complementary energy the stiffness. One homogeneous layer gets
//! 5/6 G t; a sandwich gets about the stiffness of its core.

use crate::ply::Ply;
use nalgebra::{Matrix2, Matrix6};

const GAUSS: [(f64, f64); 3] =
    [(-0.774_596_669_241_483_4, 5.0 / 9.0), (0.0, 8.0 / 9.0), (0.774_596_669_241_483_4, 5.0 / 9.0)];

/// F(z) through a stack.
pub(crate) struct ShearProfile<'a> {
    plies: &'a [Ply],
    interfaces: &'a [f64],
    compliance: &'a Matrix6<f64>,
    at_lower_faces: Vec<Matrix2<f64>>,
}

impl<'a> ShearProfile<'a> {
    pub fn new(plies: &'a [Ply], interfaces: &'a [f64], compliance: &'a Matrix6<f64>) -> Self {
        let mut profile =
            Self { plies, interfaces, compliance, at_lower_faces: vec![Matrix2::zeros()] };
        for ply in 0..plies.len() {
            profile.at_lower_faces.push(profile.at(ply, 1.0));
        }
        profile
    }

    /// F in a ply, at `level` from -1 on its lower face to 1 on its upper.
    pub fn at(&self, ply: usize, level: f64) -> Matrix2<f64> {
        let lower = self.interfaces[ply];
        let rise = 0.5 * (level + 1.0) * self.plies[ply].thickness;
        let strain = self.compliance.fixed_view::<3, 3>(0, 3);
        let curvature = self.compliance.fixed_view::<3, 3>(3, 3);
        // ∫σ dz for unit Mxx, Myy and Mxy.
        let s = self.plies[ply].stiffness() * (strain + curvature * (lower + 0.5 * rise)) * rise;
        self.at_lower_faces[ply] - Matrix2::new(s[(0, 0)], s[(2, 1)], s[(2, 0)], s[(1, 1)])
    }

    /// (∫ Fᵀ G⁻¹ F dz)⁻¹.
    pub fn stiffness(&self) -> Option<Matrix2<f64>> {
        let mut compliance = Matrix2::zeros();
        for (k, ply) in self.plies.iter().enumerate() {
            for (level, weight) in GAUSS {
                let f = self.at(k, level);
                compliance +=
                    f.transpose() * ply.shear_compliance() * f * (0.5 * weight * ply.thickness);
            }
        }
        compliance.try_inverse()
    }
}
