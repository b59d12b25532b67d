//! The integrals over a solid: its strains, stresses, forces and stiffness.

use super::{Formulation, Solid, for_each_axis, strain_map};
use crate::Vec3;
use crate::dense::add_energy;
use crate::loads::Warming;
use bladeframe_mesh::{Sample, Shape};
use nalgebra::{DMatrix, DVector, Matrix3, Matrix6, SMatrix, Vector6};

/// A solid at its Gauss points, in global axes. Strains have six rows for each point.
pub(super) struct Integration<'a> {
    pub solid: &'a Solid,
    pub nodes: &'a [Vec3],
    pub samples: Vec<Sample>,
    pub law: Matrix6<f64>,
    pub expansion: Vector6<f64>,
}

impl Integration<'_> {
    /// Of the displacement.
    pub fn gradients(&self, displacements: &DVector<f64>) -> Vec<Matrix3<f64>> {
        let shift = |node: usize| {
            displacements.fixed_rows::<3>(3 * node) - displacements.fixed_rows::<3>(0)
        };
        let gradient = |sample: &Sample| {
            (1..displacements.len() / 3)
                .map(|node| shift(node) * sample.gradients[node].transpose())
                .sum()
        };
        self.samples.iter().map(gradient).collect()
    }

    /// Given the deformation gradient at each point.
    pub fn strain_matrix(&self, deformation: impl Fn(usize) -> Matrix3<f64>) -> DMatrix<f64> {
        self.relaxed(self.nodal_strains(deformation))
    }

    /// The same without any incompatible modes.
    pub fn nodal_strains(&self, deformation: impl Fn(usize) -> Matrix3<f64>) -> DMatrix<f64> {
        let count = self.solid.cell.nodes.len();
        let mut matrix = DMatrix::zeros(6 * self.samples.len(), 3 * count);
        for (point, sample) in self.samples.iter().enumerate() {
            let turn = deformation(point).transpose();
            (0..count).for_each(|node| {
                matrix
                    .fixed_view_mut::<6, 3>(6 * point, 3 * node)
                    .copy_from(&(strain_map(&sample.gradients[node]) * turn))
            });
        }
        matrix
    }

    /// The stresses of these strains, each times the weight of its point.
    pub fn weighted(&self, strains: &DMatrix<f64>) -> DMatrix<f64> {
        let mut stresses = strains.clone();
        for (six, sample) in
            stresses.as_mut_slice().chunks_exact_mut(6).zip(self.samples.iter().cycle())
        {
            let stress = self.law * Vector6::from_column_slice(six) * sample.weight;
            six.copy_from_slice(stress.as_slice());
        }
        stresses
    }

    /// Piola and Kirchhoff's second. Unless the motion is `finite`, the strain is linear.
    pub fn stresses(
        &self,
        gradients: &[Matrix3<f64>],
        warming: Warming,
        finite: bool,
    ) -> Vec<Vector6<f64>> {
        let cell = &self.solid.cell;
        // A plain eight-node hex cannot follow a gradient of temperature without false stress.
        let is_even = warming.is_uniform()
            || (cell.shape == Shape::Hex8
                && self.solid.section.formulation == Formulation::Standard);
        let strain = |(gradient, sample): (&Matrix3<f64>, &Sample)| {
            let e = gradient + gradient.transpose() + gradient.tr_mul(gradient) * f64::from(finite);
            let rise = if is_even {
                warming.mean(cell)
            } else {
                cell.nodes
                    .iter()
                    .zip(sample.shape)
                    .map(|(&node, shape)| shape * warming.at(node))
                    .sum()
            };
            <[f64; 6]>::from(
                Vector6::new(0.5 * e.m11, 0.5 * e.m22, 0.5 * e.m33, e.m23, e.m13, e.m12)
                    - self.expansion * rise,
            )
        };
        let strains = DMatrix::from_iterator(
            6 * gradients.len(),
            1,
            gradients.iter().zip(&self.samples).flat_map(strain),
        );
        self.relaxed(strains)
            .as_slice()
            .chunks_exact(6)
            .map(|six| self.law * Vector6::from_column_slice(six))
            .collect()
    }

    pub fn forces(&self, map: &DMatrix<f64>, stresses: &[Vector6<f64>]) -> DVector<f64> {
        map.tr_mul(&DVector::from_fn(map.nrows(), |row, _| {
            stresses[row / 6][row % 6] * self.samples[row / 6].weight
        }))
    }

    pub fn stiffness(&self, map: &DMatrix<f64>) -> DMatrix<f64> {
        map.transpose() * self.weighted(map)
    }

    /// The same under small motions and without incompatible modes, for N unknowns.
    pub fn plain_stiffness<const N: usize>(&self) -> DMatrix<f64> {
        let mut stiffness = SMatrix::<f64, N, N>::zeros();
        let mut map = SMatrix::<f64, N, 6>::zeros();
        for sample in &self.samples {
            let [xx, yy, zz, yz, xz, xy] = &mut map.data.0;
            for (node, gradient) in sample.gradients[..N / 3].iter().enumerate() {
                let [u, v, w] = [0, 1, 2].map(|axis| 3 * node + axis);
                [xx[u], xy[v], xz[w]] = [gradient.x; 3];
                [xy[u], yy[v], yz[w]] = [gradient.y; 3];
                [xz[u], yz[v], zz[w]] = [gradient.z; 3];
            }
            add_energy(&mut stiffness, &map, &(self.law * sample.weight));
        }
        DMatrix::from_vec(N, N, stiffness.as_slice().to_vec())
    }

    pub fn stress_stiffness(&self, stresses: &[Vector6<f64>]) -> DMatrix<f64> {
        let count = self.solid.cell.nodes.len();
        let mut products = DMatrix::zeros(count, count);
        for (sample, s) in self.samples.iter().zip(stresses) {
            let stress =
                Matrix3::new(s[0], s[5], s[4], s[5], s[1], s[3], s[4], s[3], s[2]) * sample.weight;
            let gradients = nalgebra::Matrix3xX::from_columns(&sample.gradients[..count]);
            products += gradients.tr_mul(&(stress * &gradients));
        }
        for_each_axis(&products)
    }
}
