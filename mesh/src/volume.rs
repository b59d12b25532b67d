//! The geometry of solid cells: samples of their shape functions, and their sides.

use crate::reference::{Natural, square_rule, triangle_rule};
use crate::{Cell, Mesh, Rule, Vec3};
use nalgebra::Matrix3;
use rayon::prelude::*;
use std::collections::HashMap;

/// A solid's shape functions at a point.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Sample {
    /// One for each node.
    pub shape: [f64; 20],
    /// Their gradients in space.
    pub gradients: [Vec3; 20],
    /// The point.
    pub position: Vec3,
    /// The same in natural coordinates.
    pub natural: Vec3,
    /// The derivative of the position by those.
    pub jacobian: Matrix3<f64>,
    /// The volume that the point stands for in a quadrature; negative in an inverted cell.
    pub weight: f64,
}

impl Cell {
    /// From the first node to each.
    fn arms(&self, nodes: &[Vec3]) -> [Vec3; 20] {
        let mut arms = [Vec3::zeros(); 20];
        for (arm, &node) in arms.iter_mut().zip(&self.nodes) {
            *arm = nodes[node] - nodes[self.nodes[0]];
        }
        arms
    }

    fn jacobian(&self, arms: &[Vec3; 20], point: &Natural) -> Matrix3<f64> {
        let mut columns = [Vec3::zeros(); 3];
        for (arm, slope) in arms.iter().zip(&point.slopes).take(self.nodes.len()).skip(1) {
            columns[0] += arm * slope.x;
            columns[1] += arm * slope.y;
            columns[2] += arm * slope.z;
        }
        Matrix3::from_columns(&columns)
    }

    fn mapped(&self, nodes: &[Vec3], arms: &[Vec3; 20], point: &Natural) -> Sample {
        let jacobian = self.jacobian(arms, point);
        let inverse = jacobian.try_inverse().unwrap_or_default().transpose();
        let mut sample = Sample {
            shape: point.shape,
            gradients: [Vec3::zeros(); 20],
            position: Vec3::zeros(),
            natural: point.at,
            jacobian,
            weight: jacobian.determinant() * point.weight,
        };
        for (k, arm) in arms.iter().enumerate().take(self.nodes.len()) {
            sample.gradients[k] = inverse * point.slopes[k];
            sample.position += arm * point.shape[k];
        }
        sample.position += nodes[self.nodes[0]];
        sample
    }

    /// Samples a solid at these natural coordinates. The weight is the Jacobian's determinant.
    pub fn sample(&self, nodes: &[Vec3], at: Vec3) -> Sample {
        self.mapped(nodes, &self.arms(nodes), &self.shape.reference().at(at))
    }

    /// Samples a solid at the points of a rule.
    pub fn quadrature(&self, nodes: &[Vec3], rule: Rule) -> impl Iterator<Item = Sample> {
        let arms = self.arms(nodes);
        self.shape.points(rule).iter().map(move |point| self.mapped(nodes, &arms, point))
    }

    /// The same with only the shape functions and the weight of each point, which is quicker.
    pub fn volumes(&self, nodes: &[Vec3], rule: Rule) -> impl Iterator<Item = (&[f64; 20], f64)> {
        let arms = self.arms(nodes);
        let volume =
            move |point: &Natural| self.jacobian(&arms, point).determinant() * point.weight;
        self.shape.points(rule).iter().map(move |point| (&point.shape, volume(point)))
    }

    /// The volume of a solid.
    pub fn volume(&self, nodes: &[Vec3]) -> f64 {
        self.volumes(nodes, Rule::Standard).map(|point| point.1).sum()
    }

    /// The nodes of one side of a solid: its corners anticlockwise from outside, then the middle
    /// after each, if it has any.
    pub fn side_nodes(&self, side: usize) -> impl Iterator<Item = usize> + Clone {
        let (corners, edges) = (self.shape.sides()[side], self.shape.edges());
        let middle = move |k: usize| {
            let ends = [corners[k], corners[(k + 1) % corners.len()]];
            let edge = edges.iter().position(|edge| ends.iter().all(|end| edge.contains(end)))?;
            Some(
                self.nodes
                    .len()
                    .checked_sub(edges.len())
                    .filter(|_| self.shape != self.shape.linear())?
                    + edge,
            )
        };
        corners.iter().copied().chain((0..corners.len()).filter_map(middle)).map(|k| self.nodes[k])
    }

    /// Samples a side, and gives its derivatives by u and v. Those run from 0 to 1, from its first
    /// corner toward the second and toward the last.
    pub fn side_sample(
        &self,
        nodes: &[Vec3],
        side: usize,
        [u, v]: [f64; 2],
    ) -> (Sample, [Vec3; 2]) {
        let (corners, natural) = (self.shape.sides()[side], &self.shape.reference().nodes);
        let runs = [1, corners.len() - 1].map(|k| natural[corners[k]] - natural[corners[0]]);
        let sample = self.sample(nodes, natural[corners[0]] + runs[0] * u + runs[1] * v);
        (sample, runs.map(|run| sample.jacobian * run))
    }

    /// The points of a rule of degree 4 on a side, each with its outward area.
    pub fn side_quadrature(
        &self,
        nodes: &[Vec3],
        side: usize,
    ) -> impl Iterator<Item = (Sample, Vec3)> {
        let rule = match self.shape.sides()[side].len() {
            3 => triangle_rule(6),
            _ => square_rule(3)
                .into_iter()
                .map(|(at, weight)| (at.map(|x| 0.5 + 0.5 * x), 0.25 * weight))
                .collect(),
        };
        rule.into_iter().map(move |(at, weight)| {
            let (sample, [u, v]) = self.side_sample(nodes, side, at);
            (sample, u.cross(&v) * weight)
        })
    }
}

/// A piece of surface: a side of a solid, or the whole of a shell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Face {
    /// The cell.
    pub cell: usize,
    /// Which of a solid's sides; 0 for a shell.
    pub side: usize,
}

impl Face {
    /// What names the side with these corners: they, sorted, and `usize::MAX` for a missing fourth.
    pub fn key(corners: impl IntoIterator<Item = usize>) -> [usize; 4] {
        let mut key = [usize::MAX; 4];
        key.iter_mut().zip(corners).for_each(|(slot, corner)| *slot = corner);
        key.sort_unstable();
        key
    }

    /// The sides of the solids among these cells that no two share, in the order of their keys.
    pub fn outer<'a>(cells: impl IntoIterator<Item = &'a Cell>) -> Vec<Self> {
        let mut sides: Vec<_> = keyed_sides(cells).collect();
        sides.par_sort_unstable();
        let alone = sides.chunk_by(|a, b| a.0 == b.0).filter(|shared| shared.len() == 1);
        alone.map(|side| side[0].1).collect()
    }
}

impl Mesh {
    /// Every side of every solid, under its [key](Face::key). An outer one stands alone there.
    pub fn sides(&self) -> HashMap<[usize; 4], Vec<Face>> {
        let mut sides: HashMap<[usize; 4], Vec<Face>> = HashMap::new();
        for (key, face) in keyed_sides(&self.cells) {
            sides.entry(key).or_default().push(face);
        }
        sides
    }
}

fn keyed_sides<'a>(
    cells: impl IntoIterator<Item = &'a Cell>,
) -> impl Iterator<Item = ([usize; 4], Face)> {
    cells.into_iter().enumerate().flat_map(|(index, cell)| {
        cell.shape.sides().iter().enumerate().map(move |(side, corners)| {
            let key = Face::key(corners.iter().map(|&k| cell.nodes[k]));
            (key, Face { cell: index, side })
        })
    })
}
