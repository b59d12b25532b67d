//! Finite elements, constraints and solvers.
//!
//! Build a [`Model`], give it to an [`Analysis`] with [`Loads`], and recover stresses from the
//! displacements. A node has three translations and three rotations in global axes; the nodes of
//! solids and rods have translations alone. Units are any consistent set.

mod analysis;
mod bays;
mod body_loads;
mod constraint;
mod corotation;
mod cross_section;
mod dense;
mod eccentric;
mod element;
mod error;
mod field;
mod followers;
mod loads;
mod memory;
mod model;
mod pressure;
mod recovery;
mod rotation;
mod snapshot;
mod sparse;
mod spread;
mod surface;
#[cfg(test)]
mod tangent_tests;
mod watcher;

pub use analysis::{
    Analysis, Baseline, Breakdown, Buckling, Campbell, LoadPath, Matrices, Mode, StaticSolution,
    Stiffening, Track,
};
pub use bays::Bay;
pub use body_loads::BodyLoads;
pub use constraint::{ConstraintId, Dependent, Joint, RigidMotion, Term, Tie};
pub use cross_section::{
    BeamSection, Content, Fibre, SectionProperties, SectionRegion, SectionWall,
};
pub use eccentric::EccentricLoad;
pub use element::{
    Beam, Element, Formulation, Property, Rod, RodSection, Shell, ShellSection, Solid, SolidSection,
};
pub use error::FemError;
pub use field::{Dof, Motion, NodalField, Wrench};
pub use loads::{Bearing, Loads};
pub use memory::MemoryPlan;
pub use model::{MassProperties, Model};
pub use recovery::{ElementResult, Forces, NodeStress, Recovery};
pub use snapshot::{PlySpot, Snapshot};
pub use spread::{Share, Spread, TurnGauge};
pub use watcher::{Phase, Watcher};

use bladeframe_mesh::Vec3;
