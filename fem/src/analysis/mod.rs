//! Analyses of one model, which share its ordering, stiffness and factor.

mod cables;
mod lanczos;
mod modal;
mod statics;

use crate::constraint::{Elimination, FreeMotions};
use crate::sparse::{Border, Factor, Pattern, Symbolic, SymmetricMatrix, Unknowns, assemble};
use crate::{ConstraintId, FemError, Model};

pub use modal::Mode;
pub use statics::StaticSolution;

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
        }
    }
}

/// A model with its stiffness assembled.
pub struct Analysis<'a> {
    model: &'a Model,
    progress: &'a (dyn Fn(Phase) + Sync),
    elimination: Elimination,
    free_motions: FreeMotions,
    unknowns: Unknowns,
    symbolic: Symbolic,
    stiffness: SymmetricMatrix,
    border: Border,
    /// Of the stiffness, kept from one analysis to the next.
    factor: Option<Factor>,
    /// Found at the first static solution.
    cables: Option<cables::Cables>,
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
        let (unknowns, pattern): (Unknowns, Pattern) = Unknowns::new(model, &elimination)?;
        if unknowns.count() == 0 {
            return Err(FemError::NothingFree);
        }
        let (symbolic, stiffness) =
            rayon::join(|| Symbolic::new(&pattern), || SymmetricMatrix::zeros(&pattern));
        let (symbolic, mut stiffness) = (symbolic?, stiffness?);
        progress(Phase::Assembly);
        assemble(&mut stiffness, &unknowns, model.elements(), |element| {
            element.stiffness(model.nodes())
        });
        let border = Border::new(model, elimination.long.clone(), &unknowns, &stiffness)?;
        Ok(Self {
            model,
            progress,
            elimination,
            free_motions,
            unknowns,
            symbolic,
            stiffness,
            border,
            factor: None,
            cables: None,
        })
    }

    /// Each constraint that is implied, in part or whole, by earlier ones, with those. How such
    /// constraints share their load is not determined.
    pub fn redundant_constraints(&self) -> Vec<(ConstraintId, Vec<ConstraintId>)> {
        self.elimination
            .redundant
            .iter()
            .map(|(&later, earlier)| (later, earlier.iter().copied().collect()))
            .collect()
    }

    /// How many entries the factor has, which measures both its memory and its work.
    pub fn factor_entries(&self) -> usize {
        self.symbolic.entries()
    }

    /// How many unknowns are left once the constraints are eliminated.
    pub fn unknowns(&self) -> usize {
        self.unknowns.count() - self.border.equations.len()
    }

    fn factorise(&self, matrix: &SymmetricMatrix) -> Result<Factor, FemError> {
        (self.progress)(Phase::Factorisation);
        self.symbolic.factorise(matrix, &self.border, |unknown| self.unknowns.singular_at(unknown))
    }

    fn take_factor(&mut self) -> Result<Factor, FemError> {
        self.factor.take().map_or_else(|| self.factorise(&self.stiffness), Ok)
    }
}
