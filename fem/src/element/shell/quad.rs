//! The four-node shell.
//!
//! Transverse shear is tied to the four sides (MITC4: Dvorkin and Bathe 1984). The membrane has
//! the incompatible modes 1 - ξ² and 1 - η² in u and v, with the Jacobian of the centre so that
//! it passes the patch test (Taylor, Beresford and Wilson 1976); they are condensed out.
//!
//! Nodes run anticlockwise about the normal from (ξ, η) = (-1, -1). See `facet` for axes and signs.

use super::facet::{Facet, LocalMatrix, Sample, StateMaps, add_energy};
use nalgebra::{Matrix2, Matrix4, SMatrix, Vector2};

const CORNERS: [[f64; 2]; 4] = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]];
const GAUSS: f64 = 0.577_350_269_189_625_8;
/// The centre and the middle of each side, where a bilinear field's strain is both accurate and
/// at its largest.
const STRAIN_POINTS: [[f64; 2]; 5] = [[0.0, 0.0], [0.0, -1.0], [1.0, 0.0], [0.0, 1.0], [-1.0, 0.0]];

fn gauss_points() -> [[f64; 2]; 4] {
    CORNERS.map(|corner| corner.map(|coordinate| GAUSS * coordinate))
}

pub(super) fn quadrature(facet: &Facet) -> [Sample; 4] {
    gauss_points().map(|point| sample(facet, point).0)
}

/// The sample, and the inverse Jacobian that turns (∂ξ, ∂η) into (∂x, ∂y).
fn sample(facet: &Facet, [xi, eta]: [f64; 2]) -> (Sample, Matrix2<f64>) {
    let slopes = CORNERS.map(|[a, b]| Vector2::new(a * (1.0 + b * eta), b * (1.0 + a * xi)) / 4.0);
    let jacobian: Matrix2<f64> =
        slopes.iter().zip(&facet.corners).map(|(slope, x)| slope * x.transpose()).sum();
    let weight = jacobian.determinant();
    let inverse = Matrix2::new(jacobian.m22, -jacobian.m12, -jacobian.m21, jacobian.m11) / weight;
    let shape = CORNERS.map(|[a, b]| (1.0 + a * xi) * (1.0 + b * eta) / 4.0);
    (Sample { shape, gradients: slopes.map(|slope| inverse * slope), weight }, inverse)
}

pub(super) struct Quad<'a> {
    facet: &'a Facet,
    law: SMatrix<f64, 7, 7>,
    shear_stiffness: &'a Matrix2<f64>,
    /// The inverse Jacobian times its determinant, at the centre.
    adjugate: Matrix2<f64>,
}

impl<'a> Quad<'a> {
    pub fn new(
        facet: &'a Facet,
        law: SMatrix<f64, 7, 7>,
        shear_stiffness: &'a Matrix2<f64>,
    ) -> Self {
        let (centre, inverse) = sample(facet, [0.0, 0.0]);
        Self { facet, law, shear_stiffness, adjugate: inverse * centre.weight }
    }

    pub fn stiffness(&self) -> LocalMatrix {
        let amplitudes = self.amplitudes();
        let mut stiffness = LocalMatrix::zeros();
        for point in gauss_points() {
            let (sample, inverse) = sample(self.facet, point);
            let strain = sample.strain_map() + self.incompatible_map(point, &sample) * amplitudes;
            add_energy(&mut stiffness, &strain, &(self.law * sample.weight));
            let shear = inverse * self.covariant_shear(point);
            add_energy(&mut stiffness, &shear, &(self.shear_stiffness * sample.weight));
        }
        stiffness
    }

    /// At the centre and at the middle of each side. All have the shear force of the centre, the
    /// only place where it is reliable.
    pub fn state_maps(&self) -> StateMaps {
        let amplitudes = self.amplitudes();
        let shear = self.shear_stiffness
            * sample(self.facet, [0.0, 0.0]).1
            * self.covariant_shear([0.0, 0.0]);
        let map = |point: [f64; 2]| {
            let sample = sample(self.facet, point).0;
            let strain = sample.strain_map() + self.incompatible_map(point, &sample) * amplitudes;
            (strain.fixed_rows::<6>(0).into_owned(), sample.shape)
        };
        (STRAIN_POINTS.map(map).to_vec(), shear)
    }

    /// -Kαα⁻¹ Kαu, from the unknowns to the amplitudes of the incompatible modes.
    fn amplitudes(&self) -> SMatrix<f64, 4, 24> {
        let (mut internal, mut coupling) = (Matrix4::zeros(), SMatrix::<f64, 4, 24>::zeros());
        for point in gauss_points() {
            let sample = sample(self.facet, point).0;
            let map = self.incompatible_map(point, &sample);
            let weighted = map.transpose() * self.law * sample.weight;
            internal += weighted * map;
            coupling -= weighted * sample.strain_map();
        }
        internal.cholesky().map_or_else(SMatrix::zeros, |factor| factor.solve(&coupling))
    }

    fn incompatible_map(&self, point: [f64; 2], sample: &Sample) -> SMatrix<f64, 7, 4> {
        let mut map = SMatrix::<f64, 7, 4>::zeros();
        for (mode, coordinate) in point.into_iter().enumerate() {
            let gradient = self.adjugate.column(mode) * (-2.0 * coordinate / sample.weight);
            let (u, v, dx, dy) = (2 * mode, 2 * mode + 1, gradient[0], gradient[1]);
            (map[(0, u)], map[(1, v)], map[(2, u)], map[(2, v)]) = (dx, dy, dy, dx);
            (map[(6, u)], map[(6, v)]) = (0.5 * dy, -0.5 * dx);
        }
        map
    }

    /// γξ and γη, each interpolated between the two sides that run its way.
    fn covariant_shear(&self, [xi, eta]: [f64; 2]) -> SMatrix<f64, 2, 24> {
        let side =
            |from: usize, to: usize, blend: f64| self.facet.side_shear(from, to) * (blend / 4.0);
        SMatrix::from_rows(&[
            side(0, 1, 1.0 - eta) + side(3, 2, 1.0 + eta),
            side(0, 3, 1.0 - xi) + side(1, 2, 1.0 + xi),
        ])
    }
}
