//! The four-node shell.
//!
//! Transverse shear is tied to the four sides (MITC4: Dvorkin and Bathe 1984). The membrane has
//! the incompatible modes 1 - ξ² and 1 - η² in u and v, with the Jacobian of the centre so that
//! it passes the patch test (Taylor, Beresford and Wilson 1976); they are condensed out.
//!
//! Nodes run anticlockwise about the normal from (ξ, η) = (-1, -1). See `facet` for axes and signs.

use super::facet::{Facet, Map, Sample, StateMaps, StrainMap};
use crate::dense::{add_energy, add_product, product};
use nalgebra::{Matrix2, Matrix2x4, Matrix4, SMatrix, Vector2, Vector4};

const CORNERS: [[f64; 2]; 4] = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]];
const GAUSS: f64 = 0.577_350_269_189_625_8;
/// The centre and the middle of each side, where a bilinear field's strain is both accurate and
/// at its largest.
const STRAIN_POINTS: [[f64; 2]; 5] = [[0.0, 0.0], [0.0, -1.0], [1.0, 0.0], [0.0, 1.0], [-1.0, 0.0]];
/// Two sides run along ξ, and two along η.
const SIDES: [[usize; 2]; 4] = [[0, 1], [3, 2], [0, 3], [1, 2]];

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

    pub fn stiffness(&self) -> Map<24> {
        let points = gauss_points();
        let samples = points.map(|point| sample(self.facet, point));
        let mut strains = samples.map(|(sample, _)| self.facet.strain_map(&sample));
        let amplitudes = self.amplitudes(&samples.map(|own| own.0), &strains);
        let mut stiffness = Map::zeros();
        let mut side_stiffness = Matrix4::zeros();
        for ((point, (sample, inverse)), strain) in
            points.into_iter().zip(samples).zip(&mut strains)
        {
            self.relax(strain, &amplitudes, point, &sample);
            add_energy(&mut stiffness, strain, &(self.law * sample.weight));
            let shear = inverse * covariant_shear(point);
            side_stiffness += shear.transpose() * (self.shear_stiffness * sample.weight) * shear;
        }
        add_energy(&mut stiffness, &self.facet.side_shears(SIDES), &side_stiffness);
        stiffness
    }

    /// The stiffness times a motion, at a third of the work.
    pub fn forces(&self, motion: &Map<1>) -> Map<1> {
        let sides = self.facet.side_shears(SIDES);
        let side_shears = sides.tr_mul(motion);
        let mut side_forces = Vector4::zeros();
        let mut internal = Matrix4::zeros();
        let mut on_modes = Vector4::zeros();
        let points = gauss_points().map(|point| {
            let (sample, inverse) = sample(self.facet, point);
            let shear = inverse * covariant_shear(point);
            side_forces +=
                shear.tr_mul(&(self.shear_stiffness * (shear * side_shears))) * sample.weight;
            let map = self.facet.strain_map(&sample);
            let modes = self.incompatible_map(point, &sample);
            let of_modes = product(&self.law, &modes) * sample.weight;
            let stress = self.law * map.tr_mul(motion) * sample.weight;
            internal += product(&modes.transpose(), &of_modes);
            on_modes += modes.tr_mul(&stress);
            (map, stress, of_modes)
        });
        let amplitudes =
            internal.cholesky().map_or(Vector4::zeros(), |factor| -factor.solve(&on_modes));
        let mut forces = product(&sides, &side_forces);
        for (map, stress, of_modes) in &points {
            let stress = stress + of_modes * amplitudes;
            add_product(&mut forces, map, |k, _| stress[k]);
        }
        forces
    }

    /// At the centre and at the middle of each side. All have the shear force of the centre, the
    /// only place where it is reliable.
    pub fn state_maps(&self) -> StateMaps {
        let samples = quadrature(self.facet);
        let amplitudes = self.amplitudes(&samples, &samples.map(|own| self.facet.strain_map(&own)));
        let map = |&point: &[f64; 2]| {
            let sample = sample(self.facet, point).0;
            let mut strain = self.facet.strain_map(&sample);
            self.relax(&mut strain, &amplitudes, point, &sample);
            (strain, sample.shape)
        };
        let centre = [0.0, 0.0];
        let shear = self.shear_stiffness * sample(self.facet, centre).1 * covariant_shear(centre);
        let shear = product(&self.facet.side_shears(SIDES), &shear.transpose());
        (STRAIN_POINTS.iter().map(map).collect(), shear)
    }

    /// -Kαα⁻¹ Kαu, to the amplitudes of the incompatible modes, from the strains at the Gauss points.
    fn amplitudes(&self, samples: &[Sample; 4], strains: &[StrainMap; 4]) -> Map<4> {
        let mut internal = Matrix4::zeros();
        let mut coupling = Map::<4>::zeros();
        for ((point, sample), strain) in gauss_points().into_iter().zip(samples).zip(strains) {
            let modes = self.incompatible_map(point, sample);
            let stresses = product(&self.law, &modes) * sample.weight;
            internal += product(&modes.transpose(), &stresses);
            add_product(&mut coupling, strain, |k, mode| -stresses.data.0[mode][k]);
        }
        internal.cholesky().map_or_else(Map::zeros, |factor| product(&coupling, &factor.inverse()))
    }

    /// Adds the strains of the incompatible modes at a point.
    fn relax(&self, strain: &mut StrainMap, amplitudes: &Map<4>, point: [f64; 2], sample: &Sample) {
        let modes = self.incompatible_map(point, sample);
        add_product(strain, amplitudes, |mode, k| modes.data.0[mode][k]);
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
}

/// From the shears along the sides to γξ and γη, each interpolated between the two that run its way.
fn covariant_shear([xi, eta]: [f64; 2]) -> Matrix2x4<f64> {
    Matrix2x4::new(1.0 - eta, 1.0 + eta, 0.0, 0.0, 0.0, 0.0, 1.0 - xi, 1.0 + xi) / 4.0
}
