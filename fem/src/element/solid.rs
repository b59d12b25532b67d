//! Isoparametric solids. The node order is that of [`Shape`], and stresses are ordered xx, yy,
//! zz, yz, xz, xy.

use super::axes_of;
use super::deformed::Response;
use crate::Vec3;
use bladeframe_materials::{SolidMaterial, StrengthCheck, stress_rotation};
use bladeframe_mesh::{Cell, Shape, TET_EDGES, TetSample};
use nalgebra::{DMatrix, DVector, Matrix3, Matrix6, Matrix6x3, Vector6};
use std::sync::Arc;

/// The four-point rule has one point toward each corner, with these coordinates.
const TOWARD: f64 = 0.585_410_196_624_968_5;
const AWAY: f64 = 0.138_196_601_125_010_5;

/// The material of a solid, and how its strength is judged.
#[derive(Clone, Debug)]
pub struct SolidSection {
    material: SolidMaterial,
    check: StrengthCheck,
}

impl SolidSection {
    /// A material with its check.
    pub fn new(material: SolidMaterial, check: StrengthCheck) -> Self {
        Self { material, check }
    }

    /// The material.
    pub fn material(&self) -> &SolidMaterial {
        &self.material
    }

    /// The criterion and the material factors.
    pub fn check(&self) -> &StrengthCheck {
        &self.check
    }

    /// The stiffness in other axes, given the rotation of stresses into the material's.
    pub(crate) fn stiffness_in(&self, into_material: &Matrix6<f64>) -> Matrix6<f64> {
        let back = into_material.try_inverse().unwrap_or_default();
        back * self.material.stiffness() * back.transpose()
    }
}

/// From one node's displacement to the strain, given the gradient of its shape function.
pub(crate) fn strain_map(gradient: &Vec3) -> Matrix6x3<f64> {
    let (x, y, z) = (gradient.x, gradient.y, gradient.z);
    Matrix6x3::new(x, 0.0, 0.0, 0.0, y, 0.0, 0.0, 0.0, z, 0.0, z, y, z, 0.0, x, y, x, 0.0)
}

/// A tet with three unknowns at each node.
#[derive(Clone, Debug)]
pub struct Solid {
    pub(super) cell: Cell,
    pub(super) section: Arc<SolidSection>,
}

impl Solid {
    /// Its cell.
    pub fn cell(&self) -> &Cell {
        &self.cell
    }

    /// Its section.
    pub fn section(&self) -> &SolidSection {
        &self.section
    }

    /// From stress in global axes to stress in the material's.
    pub(crate) fn stress_rotation(&self, nodes: &[Vec3]) -> Matrix6<f64> {
        stress_rotation(&axes_of(&self.cell, nodes))
    }

    fn gauss_points(&self, nodes: &[Vec3]) -> [TetSample; 4] {
        std::array::from_fn(|corner| {
            let mut sample = self.cell.tet_sample(
                nodes,
                std::array::from_fn(|k| if k == corner { TOWARD } else { AWAY }),
            );
            sample.weight /= 4.0;
            sample
        })
    }

    fn strain_matrix(&self, samples: &[TetSample]) -> DMatrix<f64> {
        let mut matrix = DMatrix::zeros(6 * samples.len(), 3 * self.cell.nodes.len());
        for (k, sample) in samples.iter().enumerate() {
            for node in 0..self.cell.nodes.len() {
                matrix
                    .fixed_view_mut::<6, 3>(6 * k, 3 * node)
                    .copy_from(&strain_map(&sample.gradients[node]));
            }
        }
        matrix
    }

    pub(super) fn stiffness(&self, nodes: &[Vec3]) -> DMatrix<f64> {
        let (law, samples) =
            (self.section.stiffness_in(&self.stress_rotation(nodes)), self.gauss_points(nodes));
        let strains = self.strain_matrix(&samples);
        let mut stresses = strains.clone();
        for (k, sample) in samples.iter().enumerate() {
            stresses
                .fixed_rows_mut::<6>(6 * k)
                .copy_from(&(law * sample.weight * strains.fixed_rows::<6>(6 * k)));
        }
        strains.transpose() * stresses
    }

    pub(super) fn mass(&self, nodes: &[Vec3]) -> DMatrix<f64> {
        let mut products = nalgebra::SMatrix::<f64, 10, 10>::zeros();
        for sample in self.cell.fine_quadrature(nodes) {
            let shape = nalgebra::SVector::from(sample.shape);
            products.ger(sample.weight * self.section.material.density(), &shape, &shape, 1.0);
        }
        let size = 3 * self.cell.nodes.len();
        DMatrix::from_fn(
            size,
            size,
            |i, j| if i % 3 == j % 3 { products[(i / 3, j / 3)] } else { 0.0 },
        )
    }

    /// The stress that a degree takes out of it while it is held, in global axes.
    fn stress_per_degree(&self, nodes: &[Vec3]) -> Vector6<f64> {
        let turn = self.stress_rotation(nodes);
        self.section.stiffness_in(&turn) * turn.transpose() * self.section.material.expansion()
    }

    pub(super) fn thermal_load(&self, nodes: &[Vec3]) -> DVector<f64> {
        let (samples, stress) = (self.gauss_points(nodes), self.stress_per_degree(nodes));
        self.strain_matrix(&samples)
            .tr_mul(&DVector::from_fn(24, |k, _| stress[k % 6] * samples[k / 6].weight))
    }

    /// At each Gauss point, the second Piola-Kirchhoff stress and the deformation gradient. Unless
    /// the motion is `finite`, the strain is linear.
    fn states(
        &self,
        nodes: &[Vec3],
        samples: &[TetSample; 4],
        displacements: &DVector<f64>,
        warming: f64,
        finite: bool,
    ) -> [(Vector6<f64>, Matrix3<f64>); 4] {
        let relief =
            if warming == 0.0 { Vector6::zeros() } else { self.stress_per_degree(nodes) * warming };
        let law = self.section.stiffness_in(&self.stress_rotation(nodes));
        samples.each_ref().map(|sample| {
            let own = |node: usize| {
                (displacements.fixed_rows::<3>(3 * node) - displacements.fixed_rows::<3>(0))
                    * sample.gradients[node].transpose()
            };
            let gradient: Matrix3<f64> = (1..self.cell.nodes.len()).map(own).sum();
            let e =
                gradient + gradient.transpose() + gradient.tr_mul(&gradient) * f64::from(finite);
            let strain = Vector6::new(0.5 * e.m11, 0.5 * e.m22, 0.5 * e.m33, e.m23, e.m13, e.m12);
            (law * strain - relief, Matrix3::identity() + gradient)
        })
    }

    fn stress_stiffness(
        &self,
        samples: &[TetSample],
        states: &[(Vector6<f64>, Matrix3<f64>)],
    ) -> DMatrix<f64> {
        let count = self.cell.nodes.len();
        let mut products = DMatrix::zeros(count, count);
        for (sample, (s, _)) in samples.iter().zip(states) {
            let stress =
                Matrix3::new(s[0], s[5], s[4], s[5], s[1], s[3], s[4], s[3], s[2]) * sample.weight;
            let gradients = nalgebra::Matrix3xX::from_columns(&sample.gradients[..count]);
            products += gradients.tr_mul(&(stress * &gradients));
        }
        products.kronecker(&Matrix3::identity())
    }

    pub(super) fn geometric_stiffness(
        &self,
        nodes: &[Vec3],
        displacements: &DVector<f64>,
        warming: f64,
    ) -> DMatrix<f64> {
        let samples = self.gauss_points(nodes);
        self.stress_stiffness(
            &samples,
            &self.states(nodes, &samples, displacements, warming, false),
        )
    }

    pub(super) fn respond(
        &self,
        nodes: &[Vec3],
        displacements: &DVector<f64>,
        warming: f64,
    ) -> Response {
        let (law, samples) =
            (self.section.stiffness_in(&self.stress_rotation(nodes)), self.gauss_points(nodes));
        let states = self.states(nodes, &samples, displacements, warming, true);
        let (mut forces, mut tangent) =
            (DVector::zeros(displacements.len()), self.stress_stiffness(&samples, &states));
        for (sample, (stress, gradient)) in samples.iter().zip(&states) {
            let mut map = nalgebra::Matrix6xX::zeros(displacements.len());
            for node in 0..self.cell.nodes.len() {
                map.fixed_columns_mut::<3>(3 * node)
                    .copy_from(&(strain_map(&sample.gradients[node]) * gradient.transpose()));
            }
            forces += map.tr_mul(stress) * sample.weight;
            tangent += map.tr_mul(&(law * sample.weight * &map));
        }
        (forces, tangent)
    }

    /// In global axes that turn with it, extrapolated linearly from the four Gauss points.
    pub(crate) fn nodal_stresses(
        &self,
        nodes: &[Vec3],
        displacements: &DVector<f64>,
        warming: f64,
        finite: bool,
    ) -> Vec<Vector6<f64>> {
        let at_points = self
            .states(nodes, &self.gauss_points(nodes), displacements, warming, finite)
            .map(|state| state.0);
        let sum: Vector6<f64> = at_points.iter().sum();
        let corners = at_points.map(|stress| (stress - sum * AWAY) / (TOWARD - AWAY));
        let edges = if self.cell.shape == Shape::Tet10 { &TET_EDGES[..] } else { &[] };
        corners
            .into_iter()
            .chain(edges.iter().map(|&[a, b]| 0.5 * (corners[a] + corners[b])))
            .collect()
    }
}
