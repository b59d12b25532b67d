//! Masses and springs as small bricks, which CalculiX takes beside any other element.

use super::sheet::{Sheet, along, lines};
use crate::Vec3;
use bladeframe_fem::{Dof, Element, Term};
use nalgebra::Matrix3;

/// In Pa: next to no stiffness.
const LIMP: f64 = 1e-3;
/// In kg/m³: next to no mass.
const LIGHT: f64 = 1e-3;

impl Sheet<'_> {
    /// Returns its corners, of which the first four lie against its third half axis.
    fn add_brick(
        &mut self,
        centre: Vec3,
        half_axes: Matrix3<f64>,
        [modulus, density]: [f64; 2],
    ) -> Vec<usize> {
        let signs = [-1.0, 1.0].into_iter().flat_map(|z| {
            [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)].map(|(x, y)| Vec3::new(x, y, z))
        });
        let corners: Vec<usize> =
            signs.map(|signs| self.flat.add_point(centre + half_axes * signs)).collect();
        let material = self.material(format!("\n{}", lines([modulus, 0.0])), density, &[]);
        self.add_extra(
            "C3D8",
            corners.clone(),
            ("SOLID SECTION", format!(",MATERIAL={material}\n")),
        );
        corners
    }

    fn speck(&self) -> f64 {
        1e-4 * self.structure.model.size()
    }

    /// A brick of the same inertia, whose corners follow the node.
    pub fn add_mass(&mut self, node: usize, mass: f64, centre: Vec3, inertia: Matrix3<f64>) {
        if mass == 0.0 {
            return;
        }
        let spread = (Matrix3::identity() * (0.5 * inertia.trace()) - inertia).symmetric_eigen();
        let halves = spread
            .eigenvalues
            .map(|moment| (3.0 * moment.max(0.0) / mass).sqrt().max(self.speck()));
        let axes = spread.eigenvectors
            * spread.eigenvectors.determinant()
            * Matrix3::from_diagonal(&halves);
        let turns = inertia != Matrix3::zeros() || centre != self.flat.nodes()[node];
        for corner in self.add_brick(centre, axes, [LIMP, mass / (8.0 * halves.product())]) {
            let arm = if turns {
                self.flat.nodes()[corner] - self.flat.nodes()[node]
            } else {
                Vec3::zeros()
            };
            for k in 0..3 {
                let (direction, own) = (Vec3::ith(k, -1.0), (corner, Dof::ALL[k], 1.0));
                let terms = [own]
                    .into_iter()
                    .chain(along(node, direction))
                    .chain(self.turn_about(node, arm.cross(&direction)))
                    .collect();
                self.flat.constrain([(terms, 0.0)]);
            }
        }
    }

    /// Each way in which it can be strained stretches a brick of its own, by so small a share that
    /// the brick stays linear.
    pub fn add_spring(&mut self, spring: &Element) {
        let (model, side) = (&self.structure.model, 2.0 * self.speck());
        let (eigen, ends, share) = (
            spring.stiffness(model.nodes()).symmetric_eigen(),
            &spring.cell().nodes,
            1e-2 * side / model.size(),
        );
        let ways = eigen.eigenvalues.iter().zip(eigen.eigenvectors.column_iter());
        for (&stiffness, shape) in ways.filter(|entry| *entry.0 > 1e-13 * eigen.eigenvalues.max()) {
            let (shape, mut motion) = (shape * share, Vec::<Term>::new());
            for (&node, own) in ends.iter().zip(shape.as_slice().chunks(shape.len() / ends.len())) {
                motion.extend(along(node, Vec3::from_column_slice(&own[..3])));
                motion.extend(own.get(3..6).map_or(Vec::new(), |turn| {
                    self.turn_about(node, Vec3::from_column_slice(turn))
                }));
            }
            let corners = self.add_brick(
                model.nodes()[ends[0]],
                Matrix3::identity() * (0.5 * side),
                [stiffness / (share * share * side), LIGHT],
            );
            self.flat.fix(corners.iter().copied(), &[Dof::X, Dof::Y]);
            self.flat.fix(corners[..4].iter().copied(), &[Dof::Z]);
            self.flat.constrain(
                corners[4..]
                    .iter()
                    .map(|&corner| ([&[(corner, Dof::Z, -1.0)], &motion[..]].concat(), 0.0)),
            );
        }
    }
}
