//! The six unknowns of a node, and quantities that have one value for each.

use crate::Vec3;
use nalgebra::{Matrix3, Matrix6, Vector6};
use std::ops::{Add, Mul};

/// An unknown of a node, in global axes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Dof {
    /// Translation along x.
    X,
    /// Translation along y.
    Y,
    /// Translation along z.
    Z,
    /// Rotation about x.
    Rx,
    /// Rotation about y.
    Ry,
    /// Rotation about z.
    Rz,
}

impl Dof {
    /// All six, in their order within a node.
    pub const ALL: [Self; 6] = [Self::X, Self::Y, Self::Z, Self::Rx, Self::Ry, Self::Rz];

    /// Its index in the whole model.
    pub(crate) fn of(self, node: usize) -> usize {
        6 * node + self as usize
    }

    pub(crate) fn is_rotation(index: usize) -> bool {
        index % 6 >= 3
    }
}

/// A force and a moment.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Wrench {
    /// The force.
    pub force: Vec3,
    /// The moment.
    pub moment: Vec3,
}

impl Wrench {
    /// A force alone.
    pub fn force(force: Vec3) -> Self {
        Self { force, moment: Vec3::zeros() }
    }

    /// A moment alone.
    pub fn moment(moment: Vec3) -> Self {
        Self { force: Vec3::zeros(), moment }
    }

    /// The same load, with its moment about `to` instead of `from`.
    pub fn moved(self, from: Vec3, to: Vec3) -> Self {
        Self { moment: self.moment + (from - to).cross(&self.force), ..self }
    }
}

impl Wrench {
    pub(crate) fn turned(self, turn: crate::rotation::Turn) -> Self {
        Self { force: turn * self.force, moment: turn * self.moment }
    }

    pub(crate) fn to_vector(self) -> Vector6<f64> {
        Vector6::from_iterator(self.force.iter().chain(&self.moment).copied())
    }

    pub(crate) fn from_slice(values: &[f64]) -> Self {
        Self {
            force: Vec3::from_column_slice(&values[..3]),
            moment: Vec3::from_column_slice(&values[3..6]),
        }
    }
}

/// How a point at `arm` follows the six unknowns of a rigid body. Loads go back by its transpose.
pub(crate) fn rigid_arm(arm: Vec3) -> Matrix6<f64> {
    let mut map = Matrix6::identity();
    map.fixed_view_mut::<3, 3>(0, 3).copy_from(&-arm.cross_matrix());
    map
}

/// Turns both halves of a node's six unknowns into the axes that are the rows of `axes`.
pub(crate) fn into_axes(axes: &Matrix3<f64>) -> Matrix6<f64> {
    let mut map = Matrix6::zeros();
    map.fixed_view_mut::<3, 3>(0, 0).copy_from(axes);
    map.fixed_view_mut::<3, 3>(3, 3).copy_from(axes);
    map
}

impl Add for Wrench {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self { force: self.force + other.force, moment: self.moment + other.moment }
    }
}

impl Mul<f64> for Wrench {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self { force: self.force * factor, moment: self.moment * factor }
    }
}

impl std::iter::Sum for Wrench {
    fn sum<I: Iterator<Item = Self>>(wrenches: I) -> Self {
        wrenches.fold(Self::default(), Add::add)
    }
}

/// A displacement and a small rotation.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Motion {
    /// The displacement.
    pub displacement: Vec3,
    /// The rotation vector, in radians.
    pub rotation: Vec3,
}

/// Six values for each node: displacements and rotations, or inside the solver, loads.
#[derive(Clone, Debug, PartialEq)]
pub struct NodalField {
    pub(crate) values: Vec<f64>,
}

impl NodalField {
    /// All zero.
    pub fn zeros(nodes: usize) -> Self {
        Self { values: vec![0.0; 6 * nodes] }
    }

    /// The values at a node, as a motion.
    pub fn motion(&self, node: usize) -> Motion {
        Motion { displacement: self.triple(6 * node), rotation: self.triple(6 * node + 3) }
    }

    /// The values at a node, as a load.
    pub(crate) fn wrench(&self, node: usize) -> Wrench {
        Wrench { force: self.triple(6 * node), moment: self.triple(6 * node + 3) }
    }

    /// Adds a load at a node.
    pub(crate) fn add(&mut self, node: usize, load: Wrench) {
        for (value, added) in
            self.values[6 * node..].iter_mut().zip(load.force.iter().chain(&load.moment))
        {
            *value += added;
        }
    }

    /// Multiplies every value.
    pub(crate) fn scale(&mut self, factor: f64) {
        self.values.iter_mut().for_each(|value| *value *= factor);
    }

    pub(crate) fn add_scaled(&mut self, other: &Self, factor: f64) {
        self.values
            .iter_mut()
            .zip(&other.values)
            .for_each(|(value, added)| *value += factor * added);
    }

    pub(crate) fn dot(&self, other: &Self) -> f64 {
        self.values.iter().zip(&other.values).map(|(a, b)| a * b).sum()
    }

    fn triple(&self, first: usize) -> Vec3 {
        Vec3::from_column_slice(&self.values[first..first + 3])
    }
}
