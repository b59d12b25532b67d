//! A section of one solid material, meshed with six-node triangles.

use super::warping::{self, Piece, Point};
use super::{BeamSection, Station, StressMap};
use crate::element::solid::strain_map;
use crate::field::rigid_arm;
use crate::{FemError, SolidSection, Vec3};
use bladeframe_materials::stress_rotation;
use bladeframe_mesh::Profile;
use nalgebra::{DMatrix, Matrix2, Matrix3, Matrix6, Vector2};
use std::sync::Arc;

/// The shape functions, their gradients and the weight at the point toward one corner.
fn sample(positions: &[Vector2<f64>; 6], corner: usize) -> ([f64; 6], [Vector2<f64>; 6], f64) {
    let at: [f64; 3] = std::array::from_fn(|k| if k == corner { 2.0 / 3.0 } else { 1.0 / 6.0 });
    let slope = [Vector2::new(-1.0, -1.0), Vector2::x(), Vector2::y()];
    let shape = std::array::from_fn(|k| {
        if k < 3 { at[k] * (2.0 * at[k] - 1.0) } else { 4.0 * at[k - 3] * at[(k + 1) % 3] }
    });
    let slopes: [Vector2<f64>; 6] = std::array::from_fn(|k| {
        let (a, b) = (k % 3, (k + 1) % 3);
        if k < 3 {
            slope[k] * (4.0 * at[k] - 1.0)
        } else {
            4.0 * (slope[a] * at[b] + slope[b] * at[a])
        }
    });
    let jacobian: Matrix2<f64> =
        slopes.iter().zip(positions).map(|(slope, position)| slope * position.transpose()).sum();
    let inverse = jacobian.try_inverse().unwrap_or_default();
    (shape, slopes.map(|slope| inverse * slope), jacobian.determinant() / 6.0)
}

/// How a point's displacement follows the section's rigid motion.
fn follower(point: Vector2<f64>) -> nalgebra::Matrix3x6<f64> {
    rigid_arm(Vec3::new(0.0, point.x, point.y)).fixed_rows::<3>(0).into()
}

/// Axial motion at three points that span the section, and three motions in its plane.
fn held_unknowns(points: &[Vector2<f64>]) -> [usize; 6] {
    let farthest = |measure: &dyn Fn(Vector2<f64>) -> f64| {
        (0..points.len())
            .max_by(|&a, &b| {
                measure(points[a] - points[0]).total_cmp(&measure(points[b] - points[0]))
            })
            .unwrap_or(0)
    };
    let second = farthest(&|arm| arm.norm());
    let line = points[second] - points[0];
    [0, 1, 2, 3 * second, 3 * second + 1 + line.iamin(), 3 * farthest(&|arm| line.perp(&arm).abs())]
}

impl BeamSection {
    /// The section that fills a profile. The rows of `axes` are the material's axes in the beam's.
    pub fn of_solid(
        profile: &Profile,
        section: Arc<SolidSection>,
        axes: &Matrix3<f64>,
    ) -> Result<Self, FemError> {
        let into_material = stress_rotation(axes);
        let (law, mut mass) = (section.stiffness_in(&into_material), Matrix6::zeros());
        let expansion = into_material.transpose() * section.material().expansion();
        // A reflected profile runs clockwise throughout; a folded triangle stays negative.
        let weights = profile
            .triangles
            .iter()
            .map(|nodes| sample(&nodes.map(|node| profile.points[node]), 0).2);
        let hand = weights.sum::<f64>().signum();
        let mut pieces = Vec::new();
        for nodes in &profile.triangles {
            let positions = nodes.map(|node| profile.points[node]);
            let points = (0..3).map(|corner| {
                let (shape, gradients, weight) = sample(&positions, corner);
                let position: Vector2<f64> =
                    positions.iter().zip(shape).map(|(position, shape)| position * shape).sum();
                let at = follower(position);
                mass += at.transpose() * at * (hand * weight * section.material().density());
                let maps = |gradients: [Vec3; 6]| {
                    let blocks = gradients.map(|gradient| strain_map(&gradient));
                    DMatrix::from_fn(6, 18, |i, j| blocks[j / 3][(i, j % 3)])
                };
                Point {
                    law: (law * hand * weight).resize(6, 6, 0.0),
                    across: maps(gradients.map(|gradient| Vec3::new(0.0, gradient.x, gradient.y))),
                    along: maps(shape.map(|shape| Vec3::x() * shape)),
                    expansion: expansion.resize_vertically(6, 0.0),
                    polar: (nalgebra::Vector6::x() * position.norm_squared())
                        .resize_vertically(6, 0.0),
                }
            });
            pieces.push(Piece {
                dofs: nodes.iter().flat_map(|node| 3 * node..3 * node + 3).collect(),
                points: points.collect(),
                rigid: DMatrix::from_fn(18, 6, |i, j| follower(positions[i / 3])[(i % 3, j)]),
            });
        }
        let (strains, compliance) =
            warping::solve(&pieces, 3 * profile.points.len(), held_unknowns(&profile.points))?;

        let mut sums = vec![(StressMap::zeros(), 0.0); profile.points.len()];
        for (nodes, strains) in profile.triangles.iter().zip(&strains) {
            let total = (&strains[0] + &strains[1] + &strains[2]) / 3.0;
            let corners = [0, 1, 2].map(|k| (&strains[k] * 2.0 - &total).fixed_resize::<6, 7>(0.0));
            for (k, &node) in nodes.iter().enumerate() {
                sums[node].0 +=
                    if k < 3 { corners[k] } else { 0.5 * (corners[k - 3] + corners[(k + 1) % 3]) };
                sums[node].1 += 1.0;
            }
        }
        let station = |(&position, (sum, count)): (&Vector2<f64>, (StressMap, f64))| {
            let mut strain = sum / count;
            strain.set_column(6, &(strain.column(6) - expansion));
            (position, Station::Solid(section.clone(), into_material * law * strain))
        };
        Self::from_compliance(
            compliance,
            mass,
            profile.points.iter().zip(sums).map(station).collect(),
        )
    }
}
