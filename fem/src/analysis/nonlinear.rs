//! Statics with finite motions: Newton's method in automatic steps of the load.
//!
//! A step counts only if it converges, ends in a stable state, and has not snapped through to a
//! distant one. Otherwise it is cut, until the load at which the path ends is known.

use super::newton::{Linearised, Point, Problem, reach};
use super::predictor::Knot;
use super::space::Space;
use super::{Analysis, StaticSolution};
use crate::sparse::SymmetricMatrix;
use crate::{FemError, Loads, NodalField, Phase};

/// The longest step, so that the history has some points.
const LONGEST: f64 = 0.1;
/// The shortest, as a share of the load that is reached.
const SHORTEST: f64 = 1e-3;
/// The largest turn in one step, in radians.
const LARGEST_TURN: f64 = 0.4;
const MAX_ITERATIONS: usize = 20;
const MAX_ATTEMPTS: usize = 1000;

/// Why a load path ends early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Breakdown {
    /// Beyond it the structure buckles or snaps through.
    Unstable,
    /// No equilibrium was found beyond it.
    NoConvergence,
}

/// How far a nonlinear solution got.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LoadPath {
    /// The share of the loads at its last converged step: 1 unless it broke down.
    pub factor: f64,
    /// The state there.
    pub solution: StaticSolution,
    /// Why it went no further.
    pub breakdown: Option<Breakdown>,
}

/// A stable equilibrium, and what it took to find it.
struct Settled {
    knot: Knot,
    solution: StaticSolution,
    iterations: usize,
}

impl Analysis<'_> {
    /// Follows the loads from none to all, with any pretension there from the start. `converged`
    /// gets each step's share of the loads and its solution.
    pub fn solve_nonlinear(
        &self,
        loads: &Loads,
        mut converged: impl FnMut(f64, &StaticSolution),
    ) -> Result<LoadPath, FemError> {
        self.free_motions.require_none()?;
        let advance = self.watcher.enter(Phase::LoadSteps);
        let (problem, lever) = (Problem::new(self, loads), self.model.size());
        let unloaded = Point {
            pose: NodalField::zeros(self.model.nodes().len()),
            share: 0.0,
            border_multipliers: Vec::new(),
        };
        let mut last =
            problem.settle(unloaded, 0.0)?.map_err(|_| FemError::Unstable { factor: 0.0 })?;
        converged(0.0, &last.solution);
        let (mut length, mut breakdown, mut was_cut) = (LONGEST, Breakdown::NoConvergence, false);
        let mut before = None;
        for _ in 0..MAX_ATTEMPTS {
            length =
                length.min(LONGEST).min(LARGEST_TURN / reach(&last.knot.rate.motion, 0.5 * lever));
            if length < SHORTEST * last.knot.point.share.max(1e-6) {
                break;
            }
            let share = if last.knot.point.share + 1.01 * length < 1.0 {
                last.knot.point.share + length
            } else {
                1.0
            };
            match problem.step(&last, before.as_ref(), share)? {
                Ok(next) => {
                    converged(share, &next.solution);
                    advance(share);
                    length *= if next.iterations <= 6 && !was_cut { 1.5 } else { 1.0 };
                    before = Some(std::mem::replace(&mut last, next).knot);
                    was_cut = false;
                }
                Err(cause) => {
                    length = 0.5 * (share - last.knot.point.share);
                    breakdown = cause;
                    was_cut = true;
                    // The cubic may have led astray.
                    before = None;
                }
            }
            if last.knot.point.share == 1.0 {
                break;
            }
        }
        let factor = last.knot.point.share;
        Ok(LoadPath {
            factor,
            solution: last.solution,
            breakdown: (factor < 1.0).then_some(breakdown),
        })
    }

    /// The symmetric tangent at a nonlinear solution of these loads.
    pub(super) fn tangent_at(
        &self,
        state: &StaticSolution,
        loads: &Loads,
    ) -> Result<(Space, SymmetricMatrix), FemError> {
        let point = Point {
            pose: state.displacements.clone(),
            share: state.deformed.as_ref().map_or(1.0, |deformed| deformed.share),
            border_multipliers: self
                .space
                .border
                .equations
                .iter()
                .map(|&equation| state.multipliers[equation])
                .collect(),
        };
        let problem = Problem::new(self, loads);
        let Linearised { space, stiffness, .. } =
            problem.linearise(point)?.ok_or(FemError::Overflow)?;
        Ok((space, stiffness))
    }
}

type Attempt = Result<Result<Settled, Breakdown>, FemError>;

impl Problem<'_> {
    fn step(&self, last: &Settled, before: Option<&Knot>, share: f64) -> Attempt {
        let (length, lever) = (share - last.knot.point.share, self.analysis.model.size());
        let guess = last.knot.predict(before, share, lever);
        let is_continuous = |next: &Settled| {
            let shift = |node: usize| {
                (next.knot.point.pose.motion(node).displacement
                    - last.knot.point.pose.motion(node).displacement)
                    .norm()
            };
            let moved =
                (0..self.analysis.model.nodes().len()).map(shift).fold(0.0, f64::max) / lever;
            moved
                <= 2.0
                    * length
                    * reach(&last.knot.rate.motion, lever).max(reach(&next.knot.rate.motion, lever))
                    + 1e-9
        };
        Ok(self.settle(guess, last.knot.rate.work * share * share)?.and_then(|next| {
            if is_continuous(&next) { Ok(next) } else { Err(Breakdown::Unstable) }
        }))
    }

    /// Newton's iteration from a guess. The error is measured against `work`.
    fn settle(&self, mut point: Point, mut work: f64) -> Attempt {
        let mut had_converged = false;
        for iterations in 1..=MAX_ITERATIONS {
            let Some(linearised) = self.linearise(point)? else { break };
            let Some(factor) = linearised.factorise()? else { break };
            let step = linearised.correction(&factor);
            let size = reach(&step.motion, self.analysis.model.size());
            if iterations == 1 && linearised.point.share == 0.0 {
                work = step.work;
            }
            let is_small = size <= 1e-6 * reach(&linearised.point.pose, self.analysis.model.size());
            let has_converged = is_small && (step.work <= 1e-12 * work || iterations > 8);
            // Forces lag behind motions, so the state that is reported gets one more step.
            let is_exact =
                linearised.point.share < 1.0 || step.work <= 1e-20 * work || had_converged;
            had_converged = has_converged;
            if size < 1e-13 || (has_converged && is_exact) {
                if linearised.violation() > 1e-6 {
                    break;
                }
                if factor.negatives > 0 {
                    return Ok(Err(Breakdown::Unstable));
                }
                let (rate, solution) = (linearised.rate(&factor), linearised.solution());
                let point =
                    Point { border_multipliers: step.border_multipliers, ..linearised.point };
                return Ok(Ok(Settled { knot: Knot { point, rate }, solution, iterations }));
            }
            if size.is_nan() || size > 3.0 {
                break;
            }
            let Point { pose, share, .. } = &linearised.point;
            point = Point {
                pose: pose.advanced(&step.motion, 1.0),
                share: *share,
                border_multipliers: step.border_multipliers,
            };
        }
        Ok(Err(Breakdown::NoConvergence))
    }
}
