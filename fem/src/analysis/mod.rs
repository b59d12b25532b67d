//! Analyses of one model, which share its ordering, stiffness and factor.

mod baseline;
mod below;
mod buckling;
mod cables;
mod campbell;
mod critical;
mod divided;
mod gmres;
mod iteration;
mod lanczos;
mod modal;
mod newton;
mod nonlinear;
mod pencil;
mod predictor;
mod prestress;
mod solution;
mod space;
mod statics;

use crate::constraint::{Elimination, FreeMotions};
use crate::sparse::{ConjugateGradients, Factor, SymmetricMatrix};
use crate::watcher::QUIET;
use crate::{ConstraintId, Dof, FemError, Model, Phase, Watcher};
use baseline::Role;
use space::Space;
use std::sync::OnceLock;

pub use baseline::Baseline;
pub use buckling::Buckling;
pub use campbell::{Campbell, Track};
pub use modal::Mode;
pub use nonlinear::{Breakdown, LoadPath};
pub use prestress::Stiffening;
pub use solution::StaticSolution;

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
    watcher: Watcher<'a>,
    free_motions: FreeMotions,
    space: Space,
    stiffness: SymmetricMatrix,
    /// Of the stiffness, kept from one analysis to the next.
    factor: OnceLock<(Factor, cables::Cables)>,
    /// Likewise what solves without a factor, once that has been considered.
    multigrid: OnceLock<Option<ConjugateGradients<'static>>>,
    /// Where the next search for buckling factors starts.
    recent_shapes: critical::RecentShapes,
    role: Role<'a>,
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
        Self::watched(model, Watcher::new(progress, QUIET))
    }

    /// As [`with_progress`](Self::with_progress), telling also how far each phase is.
    pub fn watched(model: &'a Model, watcher: Watcher<'a>) -> Result<Self, FemError> {
        watcher.enter(Phase::Ordering);
        let elimination = Elimination::new(model)?;
        let free_motions = FreeMotions::find(model)?;
        let admit = |unknowns: &_, sizes| iteration::admit(model, unknowns, sizes);
        let space = Space::new(model, elimination, None, admit)?;
        Self::assembled(model, watcher, free_motions, space)
    }

    fn assembled(
        model: &'a Model,
        watcher: Watcher<'a>,
        free_motions: FreeMotions,
        mut space: Space,
    ) -> Result<Self, FemError> {
        let stiffness = space.assemble(&model.stiffness_blocks(), watcher.enter(Phase::Assembly));
        space.set_border(model, &model.constraints, &stiffness)?;
        Ok(Self {
            model,
            watcher,
            free_motions,
            space,
            stiffness,
            factor: OnceLock::new(),
            multigrid: OnceLock::new(),
            recent_shapes: Default::default(),
            role: Role::Alone,
        })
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
        self.space.symbolic.sizes.factor_entries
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
            stiffness: self.stiffness.compressed(),
            mass: self.mass_matrix().compressed(),
            unknowns,
        })
    }

    fn factorise(&self, matrix: &SymmetricMatrix) -> Result<Factor, FemError> {
        self.model.check_memory(self.space.symbolic.sizes)?;
        self.space.factorise(matrix, self.watcher.enter(Phase::Factorisation))
    }

    fn with_cables(&self, factor: Factor) -> (Factor, cables::Cables) {
        let cables = cables::Cables::new(self.model, &self.space.unknowns, Some(&factor));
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
