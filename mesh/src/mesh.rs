//! Nodes and cells.

use crate::Vec3;

/// The shape of a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shape {
    /// Three corners.
    Triangle,
    /// Four corners, in order round the cell.
    Quad,
    /// One node.
    Point,
    /// Two ends.
    Line,
    /// Four corners; the fourth lies on the side that the first three circle anticlockwise.
    Tet4,
    /// The four corners, then the middle of each of [`TET_EDGES`](crate::TET_EDGES).
    Tet10,
    /// Two triangles; the second lies on the side that the first circles anticlockwise.
    Wedge6,
    /// The six corners, then the middle of each of its [`edges`](Self::edges).
    Wedge15,
    /// Two quads; the second lies on the side that the first circles anticlockwise.
    Hex8,
    /// The eight corners, then the middle of each of its [`edges`](Self::edges).
    Hex20,
}

impl Shape {
    /// From 0 for a point to 3 for a solid.
    pub fn dimension(self) -> usize {
        match self {
            Self::Point => 0,
            Self::Line => 1,
            Self::Triangle | Self::Quad => 2,
            _ => 3,
        }
    }
}

/// A cell with its material directions, which do not depend on the order of its nodes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cell {
    /// Its shape.
    pub shape: Shape,
    /// Its nodes, as indices into [`Mesh::nodes`].
    pub nodes: Vec<usize>,
    /// Projected onto the cell, this is the 0° direction.
    pub axis: Vec3,
    /// A facet's outward normal is the one on this side. A solid has its material axis 3 along
    /// it, and a line its z axis toward it.
    pub up: Vec3,
}

impl Cell {
    /// A cell of any shape, with as many nodes as that has.
    pub fn new(shape: Shape, nodes: Vec<usize>, axis: Vec3, up: Vec3) -> Self {
        Self { shape, nodes, axis, up }
    }

    /// A triangle.
    pub fn triangle(nodes: [usize; 3], axis: Vec3, up: Vec3) -> Self {
        Self { shape: Shape::Triangle, nodes: nodes.to_vec(), axis, up }
    }

    /// A quad.
    pub fn quad(nodes: [usize; 4], axis: Vec3, up: Vec3) -> Self {
        Self { shape: Shape::Quad, nodes: nodes.to_vec(), axis, up }
    }

    /// The mean of its nodes.
    pub fn centre(&self, nodes: &[Vec3]) -> Vec3 {
        self.nodes.iter().map(|&node| nodes[node]).sum::<Vec3>() / self.nodes.len() as f64
    }

    /// The area times the normal that the node order gives, by the right-hand rule.
    pub fn area_vector(&self, nodes: &[Vec3]) -> Vec3 {
        let corner = |k: usize| nodes[self.nodes[k % self.nodes.len()]];
        0.5 * (corner(2) - corner(0)).cross(&(corner(3) - corner(1)))
    }

    /// The unit 0° direction, 90° direction and normal. A line runs along the first.
    pub fn frame(&self, nodes: &[Vec3]) -> [Vec3; 3] {
        let normal = match self.shape.dimension() {
            1 => {
                let along = (nodes[self.nodes[1]] - nodes[self.nodes[0]]).normalize();
                let across = self.up.cross(&along).normalize();
                return [along, across, along.cross(&across)];
            }
            2 => {
                self.area_vector(nodes).normalize() * self.area_vector(nodes).dot(&self.up).signum()
            }
            _ => self.up.normalize(),
        };
        let across = normal.cross(&self.axis).normalize();
        [across.cross(&normal), across, normal]
    }
}

/// Nodes, and the cells between them.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Mesh {
    /// The position of each node.
    pub nodes: Vec<Vec3>,
    /// The cells.
    pub cells: Vec<Cell>,
}

impl Mesh {
    /// Adds a node and returns its index.
    pub fn add_node(&mut self, position: Vec3) -> usize {
        self.nodes.push(position);
        self.nodes.len() - 1
    }

    /// The same mesh, turned and moved.
    pub fn placed(&self, pose: &nalgebra::Isometry3<f64>) -> Self {
        let cell = |cell: &Cell| Cell {
            axis: pose.rotation * cell.axis,
            up: pose.rotation * cell.up,
            ..cell.clone()
        };
        let nodes =
            self.nodes.iter().map(|&node| pose.rotation * node + pose.translation.vector).collect();
        Self { nodes, cells: self.cells.iter().map(cell).collect() }
    }

    /// Adds the cell whose corners run anticlockwise seen from outside. Repeated corners are
    /// merged: a quad may become a triangle, or nothing. Returns the index of the cell.
    pub(crate) fn add_facet(&mut self, corners: &[usize], axis: Vec3) -> Option<usize> {
        let mut nodes = corners.to_vec();
        nodes.dedup();
        if nodes.first() == nodes.last() {
            nodes.pop();
        }
        let shape = match nodes.len() {
            3 => Shape::Triangle,
            4 => Shape::Quad,
            _ => return None,
        };
        let mut cell = Cell { shape, nodes, axis, up: Vec3::zeros() };
        cell.up = cell.area_vector(&self.nodes);
        self.cells.push(cell);
        Some(self.cells.len() - 1)
    }
}
