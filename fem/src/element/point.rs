//! Elements without extent: the point mass and the spring.

use super::axes_of;
use crate::corotation::Gauge;
use crate::field::{into_axes, rigid_arm};
use crate::{Forces, Vec3, Wrench};
use bladeframe_mesh::Cell;
use nalgebra::{DMatrix, DVector, Matrix3, Matrix6, Vector6};

/// A rigid body on one node.
#[derive(Clone, Debug)]
pub struct PointMass {
    pub(super) cell: Cell,
    /// In the axes of the cell.
    matrix: Matrix6<f64>,
}

impl PointMass {
    pub(super) fn new(cell: Cell, mass: f64, arm: Vec3, inertia: Matrix3<f64>) -> Self {
        let mut central = Matrix6::identity() * mass;
        central.fixed_view_mut::<3, 3>(3, 3).copy_from(&inertia);
        Self { cell, matrix: rigid_arm(arm).transpose() * central * rigid_arm(arm) }
    }

    pub(super) fn matrix(&self, nodes: &[Vec3]) -> DMatrix<f64> {
        let turn = into_axes(&axes_of(&self.cell, nodes));
        (turn.transpose() * self.matrix * turn).resize(6, 6, 0.0)
    }
}

/// Six uncoupled springs at one point, reached from both nodes by rigid arms.
#[derive(Clone, Debug)]
pub struct Spring {
    pub(super) cell: Cell,
    /// From each node's unknowns to the motion of its end of the spring, in the spring's axes.
    pub(super) maps: [Matrix6<f64>; 2],
    pub(super) stiffness: Vector6<f64>,
    /// What its axes turn with; `None` if it acts along the line between its nodes.
    pub(super) gauge: Option<Gauge>,
}

impl Spring {
    pub(crate) fn is_grounded(&self) -> bool {
        self.gauge == Some(Gauge::Ground)
    }

    fn stretch_map(&self) -> DMatrix<f64> {
        DMatrix::from_fn(6, 12, |i, j| {
            if j < 6 { -self.maps[0][(i, j)] } else { self.maps[1][(i, j - 6)] }
        })
    }

    pub(super) fn stretch_maps(&self) -> Vec<DVector<f64>> {
        (0..6)
            .filter(|&k| self.stiffness[k] > 0.0)
            .map(|k| self.stretch_map().row(k).transpose())
            .collect()
    }

    pub(super) fn stiffness(&self) -> DMatrix<f64> {
        self.stretch_map().transpose()
            * Matrix6::from_diagonal(&self.stiffness)
            * self.stretch_map()
    }

    pub(crate) fn forces(&self, displacements: &DVector<f64>) -> Forces {
        Forces::Spring(Wrench::from_slice(
            self.stiffness.component_mul(&(self.stretch_map() * displacements)).as_slice(),
        ))
    }
}
