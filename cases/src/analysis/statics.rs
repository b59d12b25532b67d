//! Static steps, with their buckling and the modes about their state.

use super::vibration::lowest_within;
use super::{Outcome, Solver};
use crate::LoadStep;
use crate::diagnostic::Result;
use crate::model::{BATCH, Procedure, Step, Stiffness};
use crate::quantity::spectrum::Wanted;
use crate::results::{SectionForces, Solved};
use bladeframe_fem::{Buckling, FemError, Loads, Mode, Recovery, StaticSolution, Stiffening};

/// What steps of one stiffness share.
struct Shared {
    stiffness: Stiffness,
    stiffening: Option<Stiffening>,
    /// The stiffness with the pretension, where that is left out.
    pretensioned: Option<Stiffening>,
}

/// A solution, with its history if it is nonlinear.
type Path = (StaticSolution, Vec<LoadStep>);

impl<'a> Solver<'_, 'a> {
    /// Those among these steps, with one factor for each stiffness.
    pub(super) fn statics(&mut self, steps: &[&'a Step<'a>]) -> Result<()> {
        let stiffness_of = |step: &Step| step.statics().map(|statics| statics.stiffness);
        let mut waiting = steps.to_vec();
        while let Some(stiffness) = waiting.iter().find_map(|step| stiffness_of(step)) {
            let group: Vec<&Step> =
                waiting.extract_if(.., |step| stiffness_of(step) == Some(stiffness)).collect();
            self.solve_group(&group, stiffness)
                .or_else(|error| self.run.fail_all(&group, &error))?;
        }
        Ok(())
    }

    /// An error is one of their common stiffness, or one that ends the run.
    fn solve_group(&mut self, steps: &[&'a Step<'a>], stiffness: Stiffness) -> Result<()> {
        if let Stiffness::Preload(base) = stiffness {
            self.run.require(base)?;
        }
        let stiffening = match self.stiffen(stiffness, 1.0) {
            Err(FemError::Unstable { factor, .. })
                if factor > 0.0 && !matches!(stiffness, Stiffness::Preload(_)) =>
            {
                return Err(self.spin_buckles(steps[0], stiffness, factor));
            }
            stiffening => stiffening.map_err(|error| self.explain(error))?,
        };
        let is_doubted = |step: &&Step| step.statics().is_some_and(|own| own.doubts_pretension);
        let pretensioned =
            match steps.iter().any(is_doubted) && self.named.model().pretension() > 0.0 {
                true => {
                    self.stiffen(Stiffness::Pretension, 1.0).map_err(|error| self.explain(error))?
                }
                false => None,
            };
        let shared = Shared { stiffness, stiffening, pretensioned };
        let size = if stiffness == Stiffness::Nonlinear { 1 } else { BATCH };
        steps.chunks(size).try_for_each(|batch| self.solve_batch(batch, &shared))
    }

    /// With the prestressing loads times `share`.
    pub(super) fn stiffen(
        &self,
        stiffness: Stiffness,
        share: f64,
    ) -> std::result::Result<Option<Stiffening>, FemError> {
        let Some(mut loads) = self.run.problem.prestress(self.named, stiffness) else {
            return Ok(None);
        };
        loads.scale(share);
        self.analysis.stiffen(loads).map(Some)
    }

    fn solve_batch(&mut self, batch: &[&'a Step<'a>], shared: &Shared) -> Result<()> {
        self.run.announce_step();
        self.run.progress.begin("loads");
        let mut steps = Vec::new();
        let mut loads = Vec::new();
        for &step in batch {
            match self
                .judge
                .check_flow(step)
                .and_then(|()| self.run.problem.loads(self.named, step))
            {
                Ok(own) => {
                    steps.push(step);
                    loads.push(own);
                }
                Err(error) => self.run.fail(step, error)?,
            }
        }
        let mut finished = Vec::new();
        for (k, path) in self.solve_each(&steps, &loads, shared)?.into_iter().enumerate() {
            match path {
                Ok(path) => finished.push((k, path)),
                Err(error) => self.run.fail(steps[k], error)?,
            }
        }
        self.run.progress.begin("recovery");
        let states: Vec<_> = finished.iter().map(|(k, path)| (&path.0, &loads[*k])).collect();
        let recoveries = self.recover(&states);
        for ((k, path), recovery) in finished.into_iter().zip(recoveries) {
            let solved = Solved::new(steps[k], &loads[k], path, recovery);
            self.finish(steps[k], solved, shared)
                .or_else(|error| self.run.fail(steps[k], error))?;
        }
        Ok(())
    }

    /// What the elements and the sections carry in each state.
    pub(super) fn recover(
        &self,
        states: &[(&StaticSolution, &Loads)],
    ) -> Vec<(Recovery, SectionForces)> {
        let recoveries = self.named.model().recover_all(states);
        let mut sections = match self.run.listener.is_listening() {
            true => SectionForces::of_all(self.named, states, &recoveries),
            false => Vec::new(),
        };
        sections.resize_with(states.len(), SectionForces::default);
        recoveries.into_iter().zip(sections).collect()
    }

    /// The outer error is one that every step on this stiffness would meet.
    fn solve_each(
        &mut self,
        steps: &[&Step],
        loads: &[Loads],
        shared: &Shared,
    ) -> Result<Vec<Result<Path>>> {
        if shared.stiffness == Stiffness::Nonlinear || steps.is_empty() {
            return Ok(steps
                .iter()
                .zip(loads)
                .map(|(step, loads)| self.follow(step, loads))
                .collect());
        }
        let stiffening = shared.stiffening.as_ref();
        let solutions: Vec<_> = match self.solve_linear(stiffening, loads) {
            Ok(solutions) => solutions.into_iter().map(Ok).collect(),
            // One load can cause these alone.
            Err(FemError::Slack { .. } | FemError::Inaccurate { .. } | FemError::Overflow) => {
                loads.iter().map(|alone| self.solve_one(stiffening, alone)).collect()
            }
            Err(error) => return Err(self.explain(error)),
        };
        Ok(solutions.into_iter().map(|solution| Ok((solution?, Vec::new()))).collect())
    }

    fn solve_linear(
        &self,
        stiffening: Option<&Stiffening>,
        loads: &[Loads],
    ) -> std::result::Result<Vec<StaticSolution>, FemError> {
        match stiffening {
            Some(stiffening) => self.analysis.solve_stiffened(stiffening, loads),
            None => self.analysis.solve(loads),
        }
    }

    pub(super) fn solve_one(
        &self,
        stiffening: Option<&Stiffening>,
        loads: &Loads,
    ) -> Result<StaticSolution> {
        let solutions = self.solve_linear(stiffening, std::slice::from_ref(loads));
        Ok(solutions.map_err(|error| self.explain(error))?.remove(0))
    }

    /// Follows the loads from none to all, on the deformed shape.
    fn follow(&mut self, step: &Step, loads: &Loads) -> Result<Path> {
        let mut history = Vec::new();
        let record = |factor: f64, state: &StaticSolution| {
            history.extend(self.judge.load_step(factor, state))
        };
        let path =
            self.analysis.solve_nonlinear(loads, record).map_err(|error| self.explain(error))?;
        match path.breakdown {
            Some(cause) => {
                Err(self.path_ends(step, loads, (path.solution, history), path.factor, cause))
            }
            None => Ok((path.solution, history)),
        }
    }

    /// Finds what else a step asks for, has it judged, and passes it on.
    fn finish(&mut self, step: &'a Step<'a>, mut solved: Solved, shared: &Shared) -> Result<()> {
        let Some(statics) = step.statics() else { return Ok(()) };
        self.run.announce_step();
        if let Some(stiffening) = shared.pretensioned.as_ref().filter(|_| statics.doubts_pretension)
        {
            solved.pretensioned = Some(self.solve_one(Some(stiffening), solved.loads)?);
        }
        self.judge.check_solution(&solved)?;
        if let Some(wanted) = statics.buckling {
            solved.buckling = self.buckling(&solved, shared, wanted)?;
        }
        if statics.modes > 0 {
            solved.modes = self.loaded_modes(&solved, shared, statics.modes)?;
        }
        self.run.progress.begin("recovery");
        let summary = self.judge.statics(&solved)?;
        self.tell(Outcome::Static(&solved, &summary))?;
        self.run.tally.add_statics(self.named, &solved, summary);
        let steps = &self.run.problem.steps;
        for later in steps {
            if let Procedure::Modes(wanted, Some(base)) = later.procedure
                && steps[base].name == step.name
            {
                let outcome = self.modes(later, wanted, Some(&solved));
                outcome.or_else(|error| self.run.fail(later, error))?;
            }
        }
        Ok(())
    }

    /// By linear theory, even in a nonlinear step.
    fn buckling(&self, solved: &Solved, shared: &Shared, wanted: Wanted) -> Result<Vec<Buckling>> {
        let state = match shared.stiffness {
            Stiffness::Nonlinear => &self.solve_one(None, solved.loads)?,
            _ => &solved.solution,
        };
        let find = |count: usize| match (shared.stiffness, shared.stiffening.as_ref()) {
            (Stiffness::Preload(_), Some(held)) => {
                self.analysis.buckling_beyond(held, state, solved.loads, count)
            }
            (_, stiffening) => {
                self.analysis.buckling_stiffened(stiffening, state, solved.loads, count)
            }
        };
        lowest_within(self.named, wanted, find, |mode| mode.factor)
    }

    fn loaded_modes(
        &mut self,
        solved: &Solved,
        shared: &Shared,
        count: usize,
    ) -> Result<Vec<Mode>> {
        let real = self.run.problem.real_loads(self.named, solved.step, solved.loads);
        let state = match &real {
            None => &solved.solution,
            Some(real) if solved.step.is_nonlinear() => &self.follow(solved.step, real)?.0,
            Some(real) => &self.solve_one(shared.stiffening.as_ref(), real)?,
        };
        match self.analysis.modes_about(state, real.as_ref().unwrap_or(solved.loads), count) {
            Err(FemError::Unstable { factor, .. }) if factor > 0.0 => {
                let critical = factor / solved.step.load_factor();
                Err(self.prestress_buckles(solved, shared.stiffness, critical))
            }
            modes => modes.map_err(|error| self.explain(error)),
        }
    }
}
