use crate::{ConstraintId, Dof, RigidMotion};

/// A model that cannot be solved properly.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum FemError {
    /// Statics was asked of a model that can move without straining.
    #[error("the body with node {node} is free to move")]
    #[non_exhaustive]
    FreeToMove {
        /// A node of the first body that can move.
        node: usize,
        /// The independent ways in which that body can move.
        motions: Vec<RigidMotion>,
    },
    /// A constraint contradicts those before it.
    #[error("a constraint on node {node} contradicts an earlier one")]
    #[non_exhaustive]
    Conflict {
        /// The later constraint.
        constraint: ConstraintId,
        /// A node that it acts on.
        node: usize,
    },
    /// The model is held only by cables, and these go slack.
    #[error("the model is free to move once its cables go slack")]
    #[non_exhaustive]
    Slack {
        /// The cables, as elements.
        cables: Vec<usize>,
        /// The load case, as an index into those that were solved together.
        case: usize,
    },
    /// A beam's section has no positive definite stiffness or mass.
    #[error("the section's {0} is not symmetric and positive")]
    BadSection(&'static str),
    /// The constraints leave no unknown.
    #[error("every node is held, so there is nothing to solve")]
    NothingFree,
    /// The stiffness is not positive definite.
    #[error("the stiffness vanishes at node {node} in {dof:?}")]
    #[non_exhaustive]
    Singular {
        /// The node at which the factorisation broke down.
        node: usize,
        /// Its unknown.
        dof: Dof,
    },
    /// A prestress or a spin has taken the stiffness away.
    #[error("the structure loses its stability at {factor:.4} of the load")]
    #[non_exhaustive]
    Unstable {
        /// The share of the load at which that happens.
        factor: f64,
    },
    /// Rounding has spoilt the solution.
    #[error("rounding leaves a relative error of {error:.1e} in the solution")]
    #[non_exhaustive]
    Inaccurate {
        /// The larger of the estimated error and the load imbalance.
        error: f64,
    },
    /// The loads or displacements are beyond the range of the arithmetic.
    #[error("the loads or displacements are too large to compute with")]
    Overflow,
    /// More modes were asked for than the model has.
    #[error("the model has only {available} modes")]
    #[non_exhaustive]
    TooManyModes {
        /// How many it has.
        available: usize,
    },
    /// The eigenvalue iteration did not converge, or its result could not be confirmed.
    #[error("the lowest modes could not be found and confirmed")]
    ModesNotFound,
    /// An analysis near a baseline was asked for something that the baseline was not.
    #[error("the baseline does not serve for this estimate")]
    NoEstimate,
    /// The model does not fit in memory.
    #[error("the model does not fit in memory")]
    OutOfMemory,
    /// By its plan, the model would not fit in memory.
    #[error("the model needs {needed} bytes of memory, and has {available}")]
    #[non_exhaustive]
    TooLarge {
        /// In bytes.
        needed: usize,
        /// Likewise.
        available: usize,
    },
}
