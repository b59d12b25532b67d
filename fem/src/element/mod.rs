//! The seam between elements and assembly: matrices in global axes, in the element's node order.

mod shell;

use crate::{NodalField, Vec3};
use bladeframe_mesh::Cell;
use nalgebra::{DMatrix, DVector, Matrix3};

pub use shell::{Shell, ShellResult, ShellSection};

/// A finite element.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Element {
    /// A laminated quad or triangle.
    Shell(Shell),
}

impl Element {
    /// Its nodes and material directions.
    pub fn cell(&self) -> &Cell {
        match self {
            Self::Shell(shell) => shell.cell(),
        }
    }

    /// The stiffness matrix, given the positions of all nodes of the model.
    pub fn stiffness(&self, nodes: &[Vec3]) -> DMatrix<f64> {
        match self {
            Self::Shell(shell) => shell.stiffness(nodes),
        }
    }

    /// The consistent mass matrix, given the positions of all nodes of the model.
    pub fn mass(&self, nodes: &[Vec3]) -> DMatrix<f64> {
        match self {
            Self::Shell(shell) => shell.mass(nodes),
        }
    }

    /// The mass, and its first moment about the origin.
    pub(crate) fn mass_moments(&self, nodes: &[Vec3]) -> (f64, Vec3) {
        match self {
            Self::Shell(shell) => shell.mass_moments(nodes),
        }
    }

    /// The inertia per mass of the material that a node's rotation moves.
    pub(crate) fn gyration(&self, nodes: &[Vec3]) -> Matrix3<f64> {
        match self {
            Self::Shell(shell) => shell.gyration(nodes),
        }
    }

    /// The model's index of each row of the element's matrices.
    pub(crate) fn dofs(&self) -> impl Iterator<Item = usize> {
        self.cell().nodes.iter().flat_map(|&node| 6 * node..6 * node + 6)
    }

    pub(crate) fn gather(&self, field: &NodalField) -> DVector<f64> {
        self.dofs().map(|dof| field.values[dof]).collect::<Vec<f64>>().into()
    }

    pub(crate) fn scatter(&self, values: &DVector<f64>, field: &mut NodalField) {
        self.dofs().zip(values).for_each(|(dof, value)| field.values[dof] += value);
    }
}
