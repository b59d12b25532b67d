//! Analyses of one model, which share its ordering, stiffness and factor.

mod buckling;
mod cables;
mod campbell;
mod gmres;
mod lanczos;
mod modal;
mod newton;
mod nonlinear;
mod prestress;
mod solution;
mod space;
mod statics;

use crate::constraint::{Elimination, FreeMotions};
use crate::sparse::{Factor, SymmetricMatrix};
use crate::{ConstraintId, Dof, FemError, Model};
use space::Space;
use std::sync::OnceLock;

pub use buckling::Buckling;
pub use campbell::{Campbell, Track};
pub use modal::Mode;
pub use nonlinear::{Breakdown, LoadPath};
pub use prestress::Stiffening;
pub use solution::StaticSolution;

/// A stage of the work, announced as it begins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Phase {
    /// Eliminating constraints, ordering the unknowns and finding the structure of the factor.
    Ordering,
    /// Computing and adding element matrices.
    Assembly,
    /// The numeric factorisation.
    Factorisation,
    /// Solving load cases and checking their residuals.
    Solution,
    /// The Lanczos iteration.
    Eigenvalues,
    /// Confirming by inertia that no mode was missed.
    ModeCount,
    /// The search for buckling factors.
    Buckling,
    /// The steps of a nonlinear solution.
    LoadSteps,
    /// Following modes through a range of speeds.
    Campbell,
}

impl Phase {
    /// Its name, for a progress report.
    pub fn name(self) -> &'static str {
        match self {
            Self::Ordering => "ordering",
            Self::Assembly => "assembly",
            Self::Factorisation => "factorisation",
            Self::Solution => "solution",
            Self::Eigenvalues => "eigenvalues",
            Self::ModeCount => "mode count",
            Self::Buckling => "buckling",
            Self::LoadSteps => "load steps",
            Self::Campbell => "Campbell diagram",
        }
    }
}

/// A model's matrices in its free unknowns, as lower triangles by columns.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Matrices {
    /// The stiffness.
    pub stiffness: sprs::CsMatI<f64, u32>,
    /// The mass.
    pub mass: sprs::CsMatI<f64, u32>,
    /// The node and the unknown of each row.
    pub unknowns: Vec<(usize, Dof)>,
}

/// A model with its stiffness assembled.
pub struct Analysis<'a> {
    model: &'a Model,
    progress: &'a (dyn Fn(Phase) + Sync),
    free_motions: FreeMotions,
    space: Space,
    stiffness: SymmetricMatrix,
    /// Of the stiffness, kept from one analysis to the next.
    factor: OnceLock<(Factor, cables::Cables)>,
}

impl Model {
    /// Refuses a model that can move without straining, whatever its loads.
    pub fn check_restraint(&self) -> Result<(), FemError> {
        FreeMotions::find(self)?.require_none()
    }
}

impl<'a> Analysis<'a> {
    /// Orders the unknowns and assembles the stiffness.
    pub fn new(model: &'a Model) -> Result<Self, FemError> {
        Self::with_progress(model, &|_| ())
    }

    /// As [`new`](Self::new), announcing each phase of this and every later step.
    pub fn with_progress(
        model: &'a Model,
        progress: &'a (dyn Fn(Phase) + Sync),
    ) -> Result<Self, FemError> {
        progress(Phase::Ordering);
        let elimination = Elimination::new(model)?;
        let free_motions = FreeMotions::find(model)?;
        let blocks = model.blocks(|element| element.stiffness(model.nodes()));
        let (space, stiffness) =
            Space::new(model, (&model.constraints, elimination), None, &blocks, || {
                progress(Phase::Assembly)
            })?;
        Ok(Self { model, progress, free_motions, space, stiffness, factor: OnceLock::new() })
    }

    /// Each constraint that is implied, in part or whole, by earlier ones, with those. How such
    /// constraints share their load is not determined.
    pub fn redundant_constraints(&self) -> Vec<(ConstraintId, Vec<ConstraintId>)> {
        self.space
            .elimination
            .redundant
            .iter()
            .map(|(&later, earlier)| (later, earlier.iter().copied().collect()))
            .collect()
    }

    /// How many entries the factor has.
    pub fn factor_entries(&self) -> usize {
        self.space.symbolic.entries()
    }

    /// How many unknowns are left once the constraints are eliminated.
    pub fn unknowns(&self) -> usize {
        self.space.unknowns.count() - self.space.border.equations.len()
    }

    /// Its matrices. `None` if a distributing link is too long to be eliminated.
    pub fn matrices(&self) -> Option<Matrices> {
        let unknowns =
            self.space.unknowns.dofs.iter().map(|&dof| (dof / 6, Dof::ALL[dof % 6])).collect();
        self.space.border.equations.is_empty().then(|| Matrices {
            stiffness: self.stiffness.clone().into_inner(),
            mass: self.mass_matrix().into_inner(),
            unknowns,
        })
    }

    fn factorise(&self, matrix: &SymmetricMatrix) -> Result<Factor, FemError> {
        (self.progress)(Phase::Factorisation);
        self.space.factorise(matrix)
    }

    fn with_cables(&self, factor: Factor) -> (Factor, cables::Cables) {
        let cables = cables::Cables::new(self.model, &self.space.unknowns, &factor);
        (factor, cables)
    }

    fn elastic_factor(&self) -> Result<&(Factor, cables::Cables), FemError> {
        self.free_motions.require_none()?;
        match self.factor.get() {
            Some(factor) => Ok(factor),
            None => self
                .factorise(&self.stiffness)
                .map(|factor| self.factor.get_or_init(|| self.with_cables(factor))),
        }
    }
}
