//! The three-node shell.
//!
//! The membrane has constant strain. Each side bends as a Timoshenko beam, with a quadratic
//! rotation along it (DKMT: Katili 1993), so that the element neither locks nor needs a tuning
//! factor. Only the varying part of those rotations' curvature is kept; with that, a mesh of
//! triangles and quads together passes the patch test.
//!
//! Nodes run anticlockwise about the normal; side k runs from node k to the next. See `facet` for
//! axes and signs.

use super::facet::{Facet, Map, Sample, StateMaps};
use crate::dense::add_energy;
use nalgebra::{Matrix2, Matrix2x3, Matrix3, SMatrix, Vector2, Vector3};

const CENTROID: [f64; 3] = [1.0 / 3.0; 3];
/// Exact for quadratics.
const MID_SIDES: [[f64; 3]; 3] = [[0.5, 0.5, 0.0], [0.0, 0.5, 0.5], [0.5, 0.0, 0.5]];

pub(super) fn quadrature(facet: &Facet) -> [Sample; 3] {
    MID_SIDES.map(|point| sample(facet, point))
}

fn side(facet: &Facet, k: usize) -> Vector2<f64> {
    facet.corners[(k + 1) % 3] - facet.corners[k % 3]
}

fn sample(facet: &Facet, [a, b, c]: [f64; 3]) -> Sample {
    let gradient = |node: usize| {
        let opposite = side(facet, node + 1);
        Vector2::new(-opposite.y, opposite.x) / (2.0 * facet.area)
    };
    let gradients = [gradient(0), gradient(1), gradient(2), Vector2::zeros()];
    Sample { shape: [a, b, c, 0.0], gradients, weight: facet.area / 3.0 }
}

pub(super) struct Triangle<'a> {
    pub facet: &'a Facet,
    pub law: SMatrix<f64, 7, 7>,
    pub shear_stiffness: &'a Matrix2<f64>,
    /// About the neutral surface.
    pub bending: &'a Matrix3<f64>,
}

impl Triangle<'_> {
    pub fn stiffness(&self) -> Map<24> {
        let mut stiffness = Map::zeros();
        for sample in quadrature(self.facet) {
            add_energy(
                &mut stiffness,
                &self.facet.strain_map(&sample),
                &(self.law * sample.weight),
            );
        }
        add_energy(&mut stiffness, &self.side_shears(), &self.side_stiffness());
        stiffness
    }

    /// At the centroid. The shear force is the constant one that does the same work as the
    /// forces along the sides.
    pub fn state_maps(&self) -> StateMaps {
        let (centroid, sides) = (
            sample(self.facet, CENTROID),
            Matrix2x3::from_columns(&[0, 1, 2].map(|k| side(self.facet, k))),
        );
        let shear = sides * self.side_stiffness() / self.facet.area;
        let shear = self.side_shears() * shear.transpose();
        (vec![(self.facet.strain_map(&centroid), centroid.shape)], shear)
    }

    fn side_shears(&self) -> Map<3> {
        self.facet.side_shears([[0, 1], [1, 2], [2, 0]])
    }

    /// The stiffness against the three side shears g. Of each, φ / (1 + φ) is true shear, and
    /// the rest is taken up by a mid-side rotation of -3 g / (2 L (1 + φ)).
    fn side_stiffness(&self) -> Matrix3<f64> {
        let ratios = [0, 1, 2].map(|k| self.shear_ratio(k));
        let mut stiffness = Matrix3::zeros();
        for Sample { shape, gradients, weight } in quadrature(self.facet) {
            let (mut curvature, mut shear) = (Matrix3::zeros(), Matrix2x3::zeros());
            for (i, phi) in ratios.into_iter().enumerate() {
                let (j, side) = ((i + 1) % 3, side(self.facet, i));
                let slope = 4.0
                    * (gradients[j] * (shape[i] - CENTROID[i])
                        + gradients[i] * (shape[j] - CENTROID[j]));
                let turn = side * (-1.5 / (side.norm_squared() * (1.0 + phi)));
                let twist = slope.y * turn.x + slope.x * turn.y;
                curvature.set_column(i, &Vector3::new(slope.x * turn.x, slope.y * turn.y, twist));
                let whitney = gradients[j] * shape[i] - gradients[i] * shape[j];
                shear.set_column(i, &(whitney * (phi / (1.0 + phi))));
            }
            stiffness += curvature.transpose() * self.bending * curvature * weight;
            stiffness += shear.transpose() * self.shear_stiffness * shear * weight;
        }
        stiffness
    }

    /// φ = 12 D / (S L²), with the bending and shear stiffness along a side.
    fn shear_ratio(&self, k: usize) -> f64 {
        let side = side(self.facet, k);
        let t = side.normalize();
        let curvature = Vector3::new(t.x * t.x, t.y * t.y, 2.0 * t.x * t.y);
        12.0 * curvature.dot(&(self.bending * curvature)) / side.dot(&(self.shear_stiffness * side))
    }
}
