//! The solids in their natural coordinates: nodes, sides, shape functions and quadrature.
//!
//! A tet and the triangle of a wedge run from 0 to 1; the other coordinates run from -1 to 1. Nodes
//! and sides are in the order of Abaqus and CalculiX.

use crate::{Shape, Vec3};
use nalgebra::DMatrix;
use std::sync::OnceLock;

/// The corners between which a tet's nodes 4 to 9 lie.
pub const TET_EDGES: [[usize; 2]; 6] = [[0, 1], [1, 2], [2, 0], [0, 3], [1, 3], [2, 3]];
const WEDGE_EDGES: [[usize; 2]; 9] =
    [[0, 1], [1, 2], [2, 0], [3, 4], [4, 5], [5, 3], [0, 3], [1, 4], [2, 5]];
const HEX_EDGES: [[usize; 2]; 12] = [
    [0, 1],
    [1, 2],
    [2, 3],
    [3, 0],
    [4, 5],
    [5, 6],
    [6, 7],
    [7, 4],
    [0, 4],
    [1, 5],
    [2, 6],
    [3, 7],
];
const SOLIDS: [Shape; 6] =
    [Shape::Tet4, Shape::Tet10, Shape::Wedge6, Shape::Wedge15, Shape::Hex8, Shape::Hex20];

/// A quadrature over a solid.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rule {
    /// The usual one for its stiffness.
    Standard,
    /// Eight points for a twenty-node hex, and the usual one for any other solid.
    Reduced,
    /// Exact for the mass of an undistorted solid.
    Fine,
}

/// The shape functions at a point, and their derivatives by the natural coordinates.
#[derive(Clone, Copy)]
pub(crate) struct Natural {
    pub at: Vec3,
    pub weight: f64,
    pub shape: [f64; 20],
    pub slopes: [Vec3; 20],
}

type Powers = [i32; 3];

pub(crate) struct Reference {
    pub nodes: Vec<Vec3>,
    powers: Vec<Powers>,
    /// A column for each monomial, with its share in each shape function.
    coefficients: DMatrix<f64>,
    /// For each rule, its points and the map from values there to values at the nodes.
    rules: Vec<(Vec<Natural>, DMatrix<f64>)>,
}

fn monomial(at: Vec3, powers: Powers) -> f64 {
    (0..3).map(|k| at[k].powi(powers[k])).product()
}

fn vandermonde(points: &[Vec3], powers: &[Powers]) -> DMatrix<f64> {
    DMatrix::from_fn(points.len(), powers.len(), |i, j| monomial(points[i], powers[j]))
}

/// Gauss's points and weights on -1 to 1.
pub(crate) fn line_rule(count: usize) -> Vec<(f64, f64)> {
    let [two, three] = [1.0 / 3.0, 0.6].map(f64::sqrt);
    if count == 2 {
        vec![(-two, 1.0), (two, 1.0)]
    } else {
        vec![(-three, 5.0 / 9.0), (0.0, 8.0 / 9.0), (three, 5.0 / 9.0)]
    }
}

/// With 1, 3 or 6 points; the last is Dunavant's of degree 4.
pub(crate) fn triangle_rule(count: usize) -> Vec<([f64; 2], f64)> {
    let orbit = |(a, weight): (f64, f64)| {
        [[a, a], [1.0 - 2.0 * a, a], [a, 1.0 - 2.0 * a]].map(|at| (at, 0.5 * weight))
    };
    match count {
        1 => vec![([1.0 / 3.0; 2], 0.5)],
        3 => orbit((1.0 / 6.0, 1.0 / 3.0)).to_vec(),
        _ => [
            (0.445_948_490_915_965, 0.223_381_589_678_011),
            (0.091_576_213_509_771, 0.109_951_743_655_322),
        ]
        .map(orbit)
        .concat(),
    }
}

/// With 1, 4 or 14 points; the last is Walkington's (2000) of degree 5.
fn tet_rule(count: usize) -> Vec<(Vec3, f64)> {
    let point = |weight: f64, near: &[usize], a: f64, b: f64| {
        (Vec3::from_fn(|k, _| if near.contains(&(k + 1)) { a } else { b }), weight / 6.0)
    };
    let corners = |(b, weight): (f64, f64)| {
        [0, 1, 2, 3].map(|corner| point(weight, &[corner], 1.0 - 3.0 * b, b))
    };
    let b = 0.045_503_704_125_649_65;
    match count {
        1 => vec![(Vec3::repeat(0.25), 1.0 / 6.0)],
        4 => corners((0.138_196_601_125_010_5, 0.25)).to_vec(),
        _ => {
            let near_corners = [
                (0.310_885_919_263_300_6, 0.112_687_925_718_015_85),
                (0.092_735_250_310_891_23, 0.073_493_043_116_361_95),
            ];
            [
                &near_corners.map(corners).concat()[..],
                &TET_EDGES.map(|edge| point(0.042_546_020_777_081_47, &edge, 0.5 - b, b)),
            ]
            .concat()
        }
    }
}

impl Shape {
    /// The same shape with its corners alone.
    pub fn linear(self) -> Self {
        match self {
            Self::Tet10 => Self::Tet4,
            Self::Wedge15 => Self::Wedge6,
            Self::Hex20 => Self::Hex8,
            shape => shape,
        }
    }

    /// For a solid, the corners of each edge.
    pub fn edges(self) -> &'static [[usize; 2]] {
        match self.linear() {
            Self::Tet4 => &TET_EDGES,
            Self::Wedge6 => &WEDGE_EDGES,
            Self::Hex8 => &HEX_EDGES,
            _ => &[],
        }
    }

    /// For a solid, the corners of each side, anticlockwise from outside.
    pub fn sides(self) -> &'static [&'static [usize]] {
        match self.linear() {
            Self::Tet4 => &[&[0, 2, 1], &[0, 1, 3], &[1, 2, 3], &[2, 0, 3]],
            Self::Wedge6 => &[&[0, 2, 1], &[3, 4, 5], &[0, 1, 4, 3], &[1, 2, 5, 4], &[2, 0, 3, 5]],
            Self::Hex8 => &[
                &[0, 3, 2, 1],
                &[4, 5, 6, 7],
                &[0, 1, 5, 4],
                &[1, 2, 6, 5],
                &[2, 3, 7, 6],
                &[3, 0, 4, 7],
            ],
            _ => &[],
        }
    }

    /// For a solid, the map from values at the points of a rule to values at the nodes, by a fit
    /// that is linear in each coordinate.
    pub fn extrapolation(self, rule: Rule) -> &'static DMatrix<f64> {
        &self.reference().rules[rule as usize].1
    }

    pub(crate) fn points(self, rule: Rule) -> &'static [Natural] {
        &self.reference().rules[rule as usize].0
    }

    pub(crate) fn reference(self) -> &'static Reference {
        static ALL: OnceLock<[Reference; 6]> = OnceLock::new();
        &ALL.get_or_init(|| SOLIDS.map(Reference::new))
            [SOLIDS.iter().position(|&solid| solid == self).expect("a solid")]
    }

    fn natural_nodes(self) -> Vec<Vec3> {
        let layers = |base: &[[f64; 2]]| {
            [-1.0, 1.0]
                .iter()
                .flat_map(|&z| base.iter().map(move |&[x, y]| Vec3::new(x, y, z)))
                .collect()
        };
        let corners: Vec<Vec3> = match self.linear() {
            Self::Tet4 => vec![Vec3::zeros(), Vec3::x(), Vec3::y(), Vec3::z()],
            Self::Wedge6 => layers(&[[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]]),
            _ => layers(&[[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]]),
        };
        let middles = self
            .edges()
            .iter()
            .filter(|_| self != self.linear())
            .map(|&[a, b]| 0.5 * (corners[a] + corners[b]));
        corners.iter().copied().chain(middles).collect()
    }

    fn powers(self) -> Vec<Powers> {
        let degree = 1 + i32::from(self != self.linear());
        let belongs = |&[i, j, k]: &Powers| match self.linear() {
            Self::Tet4 => i + j + k <= degree,
            Self::Wedge6 => (i + j).max(k) <= degree && i + j + k <= degree + 1,
            _ => i.max(j).max(k) <= degree && i / 2 + j / 2 + k / 2 <= 1,
        };
        (0..27).map(|n| [n % 3, n / 3 % 3, n / 9]).filter(belongs).collect()
    }

    fn quadrature(self, rule: Rule) -> Vec<(Vec3, f64)> {
        let layers = |base: Vec<([f64; 2], f64)>, count: usize| {
            line_rule(count)
                .iter()
                .flat_map(|&(z, along)| {
                    base.iter().map(move |&([x, y], weight)| (Vec3::new(x, y, z), weight * along))
                })
                .collect()
        };
        match (self, rule) {
            (Self::Tet4 | Self::Tet10, Rule::Fine) => tet_rule(14),
            (Self::Tet4, _) => tet_rule(1),
            (Self::Tet10, _) => tet_rule(4),
            (Self::Wedge6, Rule::Fine) => layers(triangle_rule(3), 2),
            (Self::Wedge6, _) => layers(triangle_rule(1), 2),
            (Self::Wedge15, Rule::Fine) => layers(triangle_rule(6), 3),
            (Self::Wedge15, _) => layers(triangle_rule(3), 3),
            (Self::Hex8, _) | (_, Rule::Reduced) => layers(square_rule(2), 2),
            _ => layers(square_rule(3), 3),
        }
    }
}

pub(crate) fn square_rule(count: usize) -> Vec<([f64; 2], f64)> {
    line_rule(count)
        .iter()
        .flat_map(|&(y, across)| {
            line_rule(count).into_iter().map(move |(x, along)| ([x, y], along * across))
        })
        .collect()
}

impl Reference {
    fn new(shape: Shape) -> Self {
        let (nodes, powers) = (shape.natural_nodes(), shape.powers());
        let coefficients = vandermonde(&nodes, &powers)
            .try_inverse()
            .expect("the nodes determine the polynomial")
            .transpose();
        let mut reference = Self { nodes, powers, coefficients, rules: Vec::new() };
        for rule in [Rule::Standard, Rule::Reduced, Rule::Fine] {
            let points: Vec<Natural> = shape
                .quadrature(rule)
                .into_iter()
                .map(|(at, weight)| Natural { weight, ..reference.at(at) })
                .collect();
            let places: Vec<Vec3> = points.iter().map(|point| point.at).collect();
            let mut fitted = shape.linear().powers();
            fitted.retain(|powers| {
                (0..3).all(|k| powers[k] == 0 || places.iter().any(|at| at[k] != places[0][k]))
            });
            let known = vandermonde(&places, &fitted);
            let fit = known.tr_mul(&known).try_inverse().expect("the points determine the fit")
                * known.transpose();
            reference.rules.push((points, vandermonde(&reference.nodes, &fitted) * fit));
        }
        reference
    }

    pub fn at(&self, at: Vec3) -> Natural {
        let mut point = Natural { at, weight: 1.0, shape: [0.0; 20], slopes: [Vec3::zeros(); 20] };
        // Of each coordinate, by its power.
        let values = [at.x, at.y, at.z].map(|x| [1.0, x, x * x]);
        let slopes = [at.x, at.y, at.z].map(|x| [0.0, 1.0, 2.0 * x]);
        let columns = self.coefficients.as_slice().chunks_exact(self.nodes.len());
        for (&powers, column) in self.powers.iter().zip(columns) {
            let [x, y, z] = [0, 1, 2].map(|axis| values[axis][powers[axis] as usize]);
            let [dx, dy, dz] = [0, 1, 2].map(|axis| slopes[axis][powers[axis] as usize]);
            let slope = Vec3::new(dx * y * z, x * dy * z, x * y * dz);
            for (node, &coefficient) in column.iter().enumerate().filter(|entry| *entry.1 != 0.0) {
                point.shape[node] += coefficient * (x * y * z);
                point.slopes[node] += slope * coefficient;
            }
        }
        point
    }
}
