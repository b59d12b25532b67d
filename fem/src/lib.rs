//! Finite elements, constraints and solvers.
//!
//! Build a [`Model`], give it to an [`Analysis`], and recover ply results from the displacements.
//! Every node has three translations and three rotations in global axes. Units are any
//! consistent set.

mod analysis;
mod constraint;
mod element;
mod error;
mod field;
mod loads;
mod model;
mod sparse;
mod spread;

pub use analysis::{Analysis, Mode, Phase, StaticSolution};
pub use constraint::{ConstraintId, RigidMotion};
pub use element::{Element, Shell, ShellResult, ShellSection};
pub use error::FemError;
pub use field::{Dof, Motion, NodalField, Wrench};
pub use model::{MassProperties, Model};
pub use spread::{Share, Spread};

use bladeframe_mesh::Vec3;
