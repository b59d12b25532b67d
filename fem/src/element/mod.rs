//! The seam between elements and assembly: matrices in global axes, in the element's node order.

mod beam;
mod bowing;
mod deformed;
pub(crate) mod inertia;
mod point;
mod rod;
mod shell;
pub(crate) mod solid;

use crate::corotation::Gauge;
use crate::field::rigid_arm;
use crate::loads::Warming;
use crate::{BeamSection, NodalField, Vec3};
use bladeframe_materials::Ply;
use bladeframe_mesh::{Cell, Shape};
use nalgebra::{DMatrix, DVector, Matrix3, Matrix6, Vector6};
use point::{PointMass, Spring};
use std::sync::Arc;

pub use beam::Beam;
pub use rod::{Rod, RodSection};
pub use shell::{Shell, ShellSection};
pub use solid::{Formulation, Solid, SolidSection};

/// What makes a cell an element.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Property {
    /// For a triangle or a quad.
    Shell(Arc<ShellSection>),
    /// For a tet, wedge or hex.
    Solid(Arc<SolidSection>),
    /// For a line.
    Beam(Arc<BeamSection>),
    /// For a line.
    Rod(Arc<RodSection>),
    /// For a point: a mass, where its centre lies from the node, and its inertia tensor about
    /// that centre. Both are in the axes of the cell.
    Mass(f64, Vec3, Matrix3<f64>),
}

/// A finite element.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Element {
    /// A laminated quad or triangle.
    Shell(Shell),
    /// A tet, wedge or hex.
    Solid(Solid),
    /// A straight beam.
    Beam(Beam),
    /// A rod or cable.
    Rod(Rod),
    /// A spring.
    Spring(Box<Spring>),
    /// A point mass.
    Mass(Box<PointMass>),
}

impl Element {
    pub(crate) fn new(cell: Cell, property: Property, nodes: &[Vec3]) -> Self {
        match (cell.shape.dimension(), property) {
            (2, Property::Shell(section)) => Self::Shell(Shell::new(cell, section, nodes)),
            (3, Property::Solid(section)) => Self::Solid(Solid { cell, section }),
            (1, Property::Beam(section)) => Self::Beam(Beam { cell, section }),
            (1, Property::Rod(section)) => Self::Rod(Rod { cell, section }),
            (0, Property::Mass(mass, arm, inertia)) => {
                Self::Mass(Box::new(PointMass::new(cell, mass, arm, inertia)))
            }
            (_, property) => panic!("a {:?} cannot be {property:?}", cell.shape),
        }
    }

    pub(crate) fn spring(
        nodes: [usize; 2],
        maps: [Matrix6<f64>; 2],
        stiffness: Vector6<f64>,
        gauge: Option<Gauge>,
    ) -> Self {
        Self::Spring(Box::new(Spring {
            cell: Cell::new(Shape::Line, nodes.to_vec(), Vec3::x(), Vec3::z()),
            maps,
            stiffness,
            gauge,
        }))
    }

    /// Its nodes and material directions.
    pub fn cell(&self) -> &Cell {
        match self {
            Self::Shell(shell) => shell.cell(),
            Self::Solid(solid) => &solid.cell,
            Self::Beam(beam) => &beam.cell,
            Self::Rod(rod) => &rod.cell,
            Self::Spring(spring) => &spring.cell,
            Self::Mass(mass) => &mass.cell,
        }
    }

    /// One of its plies, or of those in one fibre of a beam. Springs and masses have none.
    pub fn ply(&self, fibre: usize, ply: usize) -> Option<Ply> {
        match self {
            Self::Shell(shell) => Some(shell.section().laminate().plies()[ply].clone()),
            Self::Solid(solid) => Some(solid.section.material().plies()[ply].clone()),
            Self::Beam(beam) => Some(beam.section.plies(fibre)[ply].clone()),
            Self::Rod(rod) => Some(Ply::new(rod.section.material.clone(), 1.0, 0.0)),
            Self::Spring(_) | Self::Mass(_) => None,
        }
    }

    /// The rows of its matrices for each node: three translations, or those and three rotations.
    pub fn dofs_per_node(&self) -> usize {
        if matches!(self, Self::Solid(_) | Self::Rod(_)) { 3 } else { 6 }
    }

    /// The stiffness matrix, given the positions of all nodes of the model.
    pub fn stiffness(&self, nodes: &[Vec3]) -> DMatrix<f64> {
        match self {
            Self::Shell(shell) => shell.stiffness(nodes),
            Self::Solid(solid) => solid.stiffness(nodes),
            Self::Beam(beam) => beam.stiffness(nodes),
            Self::Rod(rod) => rod.stiffness(nodes),
            Self::Spring(spring) => spring.stiffness(),
            Self::Mass(_) => DMatrix::zeros(6, 6),
        }
    }

    /// The consistent mass matrix, given the positions of all nodes of the model.
    pub fn mass(&self, nodes: &[Vec3]) -> DMatrix<f64> {
        match self {
            Self::Shell(shell) => shell.mass(nodes),
            Self::Solid(solid) => solid.mass(nodes),
            Self::Beam(beam) => beam.mass(nodes),
            Self::Rod(rod) => rod.mass(nodes),
            Self::Spring(_) => DMatrix::zeros(12, 12),
            Self::Mass(mass) => mass.matrix(nodes),
        }
    }

    /// The nodal loads that would give its free expansion.
    pub(crate) fn thermal_load(&self, nodes: &[Vec3], warming: Warming) -> DVector<f64> {
        let per_degree = match self {
            Self::Solid(solid) => return solid.thermal_load(nodes, warming),
            Self::Shell(shell) => shell.thermal_load(nodes),
            Self::Beam(beam) => beam.thermal_load(nodes),
            Self::Rod(rod) => rod.stretch_map(nodes) * rod.section.tension_per_degree(),
            _ => DVector::zeros(self.dofs().count()),
        };
        per_degree * warming.mean(self.cell())
    }

    /// Its mass matrix as a rigid body, about a point.
    pub(crate) fn rigid_mass(&self, nodes: &[Vec3], about: Vec3) -> Matrix6<f64> {
        match self {
            Self::Shell(shell) => return shell.rigid_mass(nodes, about),
            Self::Solid(solid) => return solid.rigid_mass(nodes, about),
            _ => {}
        }
        let per_node = self.dofs_per_node();
        let mut motions = nalgebra::MatrixXx6::zeros(per_node * self.cell().nodes.len());
        for (k, &node) in self.cell().nodes.iter().enumerate() {
            motions
                .rows_mut(per_node * k, per_node)
                .copy_from(&rigid_arm(nodes[node] - about).rows(0, per_node));
        }
        motions.tr_mul(&(self.mass(nodes) * &motions))
    }

    /// The inertia per mass of the material that a node's rotation moves.
    pub(crate) fn gyration(&self, nodes: &[Vec3]) -> Matrix3<f64> {
        match self {
            Self::Shell(shell) => shell.gyration(nodes),
            Self::Beam(beam) => beam.gyration(nodes),
            _ => Matrix3::zeros(),
        }
    }

    /// Whether only rigid motion leaves it unstrained.
    pub(crate) fn is_continuum(&self) -> bool {
        matches!(self, Self::Shell(_) | Self::Solid(_) | Self::Beam(_))
    }

    /// For any other element, the combinations of unknowns that strain it.
    pub(crate) fn restraints(&self, nodes: &[Vec3]) -> Vec<Vec<(usize, f64)>> {
        let rows = match self {
            Self::Rod(rod) => vec![rod.stretch_map(nodes)],
            Self::Spring(spring) => spring.stretch_maps(),
            _ => Vec::new(),
        };
        rows.iter().map(|row| self.dofs().zip(row.iter().copied()).collect()).collect()
    }

    /// The model's index of each row of the element's matrices.
    pub(crate) fn dofs(&self) -> impl Iterator<Item = usize> {
        let per_node = self.dofs_per_node();
        self.cell().nodes.iter().flat_map(move |&node| 6 * node..6 * node + per_node)
    }

    pub(crate) fn gather(&self, field: &NodalField) -> DVector<f64> {
        let per_node = self.dofs_per_node();
        let mut values = Vec::with_capacity(per_node * self.cell().nodes.len());
        for node in &self.cell().nodes {
            values.extend_from_slice(&field.values[6 * node..][..per_node]);
        }
        values.into()
    }

    pub(crate) fn scatter(&self, values: &DVector<f64>, field: &mut NodalField) {
        let each = values.as_slice().chunks_exact(self.dofs_per_node());
        for (node, values) in self.cell().nodes.iter().zip(each) {
            field.values[6 * node..].iter_mut().zip(values).for_each(|(sum, value)| *sum += value);
        }
    }
}

/// The matrix whose rows are a cell's axes.
fn axes_of(cell: &Cell, nodes: &[Vec3]) -> Matrix3<f64> {
    Matrix3::from_columns(&cell.frame(nodes)).transpose()
}
