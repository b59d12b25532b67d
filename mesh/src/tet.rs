//! The geometry of four- and ten-node tets: shape functions, quadrature and faces.
//!
//! A point is given by its four volume coordinates. The node order is VTK's.

use crate::{Cell, Mesh, Shape, Vec3};
use nalgebra::Matrix3;
use std::collections::HashMap;

/// The corners between which nodes 4 to 9 lie.
pub const TET_EDGES: [[usize; 2]; 6] = [[0, 1], [1, 2], [2, 0], [0, 3], [1, 3], [2, 3]];
/// The nodes of each side: its corners anticlockwise from outside, then the middle after each.
const SIDES: [[usize; 6]; 4] =
    [[0, 2, 1, 6, 5, 4], [0, 1, 3, 4, 8, 7], [1, 2, 3, 5, 9, 8], [2, 0, 3, 6, 7, 9]];
/// Dunavant's six-point rule of degree 4, as (coordinate, weight).
const TRIANGLE_RULE: [(f64, f64); 2] = [
    (0.445_948_490_915_965, 0.223_381_589_678_011),
    (0.091_576_213_509_771, 0.109_951_743_655_322),
];

/// A cell's shape functions at a point.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct TetSample {
    /// One for each node.
    pub shape: [f64; 10],
    /// Their gradients in space.
    pub gradients: [Vec3; 10],
    /// The point.
    pub position: Vec3,
    /// The derivative of the position by the second, third and fourth coordinate.
    pub jacobian: Matrix3<f64>,
    /// The volume that the point stands for in a quadrature; negative in an inverted cell.
    pub weight: f64,
}

impl Cell {
    /// Samples a tet. The weight is the whole volume, as if the Jacobian were constant.
    pub fn tet_sample(&self, nodes: &[Vec3], at: [f64; 4]) -> TetSample {
        let slope = |k: usize| if k == 0 { Vec3::repeat(-1.0) } else { Vec3::ith(k - 1, 1.0) };
        let (mut shape, mut slopes) = ([0.0; 10], [Vec3::zeros(); 10]);
        for k in 0..self.nodes.len() {
            (shape[k], slopes[k]) = match (self.shape, k.checked_sub(4).map(|edge| TET_EDGES[edge]))
            {
                (_, Some([a, b])) => {
                    (4.0 * at[a] * at[b], 4.0 * (slope(a) * at[b] + slope(b) * at[a]))
                }
                (Shape::Tet10, None) => {
                    (at[k] * (2.0 * at[k] - 1.0), slope(k) * (4.0 * at[k] - 1.0))
                }
                _ => (at[k], slope(k)),
            };
        }
        let first = nodes[self.nodes[0]];
        let arms = || self.nodes.iter().map(|&node| nodes[node] - first);
        let jacobian: Matrix3<f64> =
            arms().zip(&slopes).map(|(arm, slope)| arm * slope.transpose()).sum();
        let inverse = jacobian.try_inverse().unwrap_or_default().transpose();
        let position = first + arms().zip(shape).map(|(arm, shape)| arm * shape).sum::<Vec3>();
        TetSample {
            shape,
            gradients: slopes.map(|slope| inverse * slope),
            position,
            jacobian,
            weight: jacobian.determinant() / 6.0,
        }
    }

    /// A tet's 14-point rule of degree 5 (Walkington 2000), which is exact for its mass.
    pub fn fine_quadrature(&self, nodes: &[Vec3]) -> impl Iterator<Item = TetSample> {
        let near_corners = [
            (0.310_885_919_263_300_6, 0.112_687_925_718_015_85),
            (0.092_735_250_310_891_23, 0.073_493_043_116_361_95),
        ];
        let near_corners = near_corners.into_iter().flat_map(|(a, weight)| {
            (0..4).map(move |corner| {
                (std::array::from_fn(|k| if k == corner { 1.0 - 3.0 * a } else { a }), weight)
            })
        });
        let b = 0.045_503_704_125_649_65;
        let near_edges = TET_EDGES.map(|edge| {
            (
                std::array::from_fn(|k| if edge.contains(&k) { 0.5 - b } else { b }),
                0.042_546_020_777_081_47,
            )
        });
        near_corners.chain(near_edges).map(|(at, weight)| {
            let sample = self.tet_sample(nodes, at);
            TetSample { weight: sample.weight * weight, ..sample }
        })
    }

    /// The nodes of one side of a tet: its corners anticlockwise from outside, then any middles.
    pub fn side_nodes(&self, side: usize) -> impl Iterator<Item = usize> + Clone {
        SIDES[side].into_iter().filter_map(|k| self.nodes.get(k).copied())
    }

    /// Samples a side at these weights of its corners, and gives its derivatives by the second
    /// and the third weight.
    pub fn side_sample(
        &self,
        nodes: &[Vec3],
        side: usize,
        weights: [f64; 3],
    ) -> (TetSample, [Vec3; 2]) {
        let mut at = [0.0; 4];
        SIDES[side].iter().zip(weights).for_each(|(&corner, weight)| at[corner] = weight);
        let sample = self.tet_sample(nodes, at);
        let toward = |k: usize| {
            SIDES[side][k]
                .checked_sub(1)
                .map_or(Vec3::zeros(), |axis| sample.jacobian.column(axis).into())
        };
        (sample, [toward(1) - toward(0), toward(2) - toward(0)])
    }

    /// The points of a rule of degree 4 on a side, each with its outward area.
    pub fn side_quadrature(
        &self,
        nodes: &[Vec3],
        side: usize,
    ) -> impl Iterator<Item = (TetSample, Vec3)> {
        TRIANGLE_RULE.into_iter().flat_map(|rule| (0..3).map(move |corner| (rule, corner))).map(
            move |((a, weight), corner)| {
                let weights = std::array::from_fn(|k| if k == corner { 1.0 - 2.0 * a } else { a });
                let (sample, [u, v]) = self.side_sample(nodes, side, weights);
                (sample, u.cross(&v) * (0.5 * weight))
            },
        )
    }
}

/// A piece of surface: a side of a tet, or the whole of a shell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Face {
    /// The cell.
    pub cell: usize,
    /// Which of a tet's four sides; 0 for a shell.
    pub side: usize,
}

impl Mesh {
    /// Every side of every tet, under its sorted corners. An outer one stands alone there.
    pub fn tet_sides(&self) -> HashMap<[usize; 3], Vec<Face>> {
        let mut sides: HashMap<[usize; 3], Vec<Face>> = HashMap::new();
        for (index, cell) in
            self.cells.iter().enumerate().filter(|(_, cell)| cell.shape.dimension() == 3)
        {
            for (side, nodes) in SIDES.iter().enumerate() {
                let mut corners = [0, 1, 2].map(|k| cell.nodes[nodes[k]]);
                corners.sort_unstable();
                sides.entry(corners).or_default().push(Face { cell: index, side });
            }
        }
        sides
    }
}
