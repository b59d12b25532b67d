//! The runner. It solves the steps of a problem, has each judged, and hands its outcome to a
//! listener. A step that fails does not stop the others.

mod breakdown;
mod kinship;
mod outcome;
mod statics;
mod vibration;

use crate::Summary;
use crate::diagnostic::{Error, Result};
use crate::model::{NamedModel, Problem, Procedure, Setting, Step};
use crate::progress::Progress;
use crate::results::{self, Judge, Rotors, Tally};
use bladeframe_fem::{Analysis, FemError, Phase, Watcher};

pub(crate) use kinship::Kinship;
pub(crate) use outcome::{Listener, Outcome};

/// What lasts for a whole run.
struct Run<'a> {
    problem: &'a Problem<'a>,
    progress: &'a Progress<'a>,
    listener: &'a mut dyn Listener,
    tally: Tally<'a>,
    /// Whether the listener has heard of the model.
    has_begun: bool,
    first_failure: Option<Error>,
}

/// The model of one setting, with its stiffness.
struct Solver<'s, 'a> {
    run: &'s mut Run<'a>,
    named: NamedModel<'s>,
    analysis: Analysis<'s>,
    judge: Judge<'s>,
}

/// The summary of the steps that finished, and the error of the first that did not.
pub(crate) fn run<'a>(
    problem: &'a Problem<'a>,
    listener: &'a mut dyn Listener,
    progress: &'a Progress<'a>,
    kinship: Kinship,
) -> Result<(Summary, Option<Error>)> {
    results::check_problem(problem, progress)?;
    let rotors = Rotors::new(problem, progress);
    let tally = Tally::new(problem);
    let mut run = Run { problem, progress, listener, tally, has_begun: false, first_failure: None };
    let mut of_first = Some(kinship);
    for setting in problem.settings() {
        let kinship = of_first.take().unwrap_or(Kinship::Alone);
        problem
            .with_setting(setting, progress, |named| run.solve(setting, named, &rotors, kinship))?;
    }
    if run.first_failure.is_none() {
        run.begin(&rotors)?;
    }
    for step in problem.steps.iter().filter(|step| matches!(step.procedure, Procedure::Fatigue(_)))
    {
        run.fatigue(step).or_else(|error| run.fail(step, error))?;
    }
    let (summary, envelopes) = run.tally.finish();
    for (family, envelope) in &envelopes {
        run.listener.hear(problem.drawn, Outcome::Envelope(family.as_deref(), envelope))?;
    }
    Ok((summary, run.first_failure))
}

impl<'a> Run<'a> {
    fn begin(&mut self, rotors: &Rotors) -> Result<()> {
        if std::mem::replace(&mut self.has_begun, true) {
            return Ok(());
        }
        self.listener.hear(self.problem.drawn, Outcome::Model(rotors))
    }

    /// The steps of one setting. Statics come first, since the search for modes uses up the factor.
    fn solve(
        &mut self,
        setting: Setting,
        named: NamedModel,
        rotors: &Rotors,
        kinship: Kinship,
    ) -> Result<()> {
        let progress = self.progress;
        let steps: Vec<&Step> =
            self.problem.steps.iter().filter(|step| step.setting == setting).collect();
        let announce = |phase: Phase| progress.begin(phase.name());
        let advance = |share: f64| progress.advance(share);
        self.announce_step();
        let analysis = match kinship.analyse(named.model(), Watcher::new(&announce, &advance)) {
            Ok(analysis) => analysis,
            // Other supports may do better.
            Err(error) if matches!(setting, Setting::Supports(_)) => {
                return self.fail_all(&steps, &named.explain(error));
            }
            Err(error) => return Err(named.explain(error)),
        };
        let judge = Judge::new(named, rotors, progress);
        if !matches!(setting, Setting::Pitch(_)) {
            judge.check_constraints(&analysis)?;
            let model = &mut self.tally.summary.model;
            model.unknowns = model.unknowns.max(analysis.unknowns());
            model.factor_entries = model.factor_entries.max(analysis.factor_entries());
        }
        self.begin(rotors)?;
        let mut solver = Solver { run: self, named, analysis, judge };
        solver.statics(&steps)?;
        for step in steps {
            solver.run.announce_step();
            let outcome = match step.procedure {
                Procedure::Modes(wanted, None) => solver.modes(step, wanted, None),
                // Those about a state were found with it.
                Procedure::Modes(_, Some(base)) => solver.run.require(base),
                Procedure::Campbell(axis, speeds, count) => {
                    solver.campbell(step, axis, speeds, count)
                }
                Procedure::Static(_) | Procedure::Fatigue(_) => Ok(()),
            };
            outcome.or_else(|error| solver.run.fail(step, error))?;
        }
        kinship.finish(solver.analysis);
        Ok(())
    }

    fn announce_step(&self) {
        self.progress.step(self.tally.count() + 1, self.problem.steps.len());
    }

    fn fatigue(&mut self, step: &Step) -> Result<()> {
        self.announce_step();
        let damages = self.tally.add_fatigue(step, self.progress)?;
        let mut lives = self.tally.summary.fatigue.iter();
        lives.try_for_each(|life| {
            self.listener.hear(self.problem.drawn, Outcome::Fatigue(life, &damages))
        })
    }

    /// For a step that builds on the one at this index.
    fn require(&self, base: usize) -> Result<()> {
        let base = &self.problem.steps[base];
        let cause = format!("it builds on {}, which did not finish", base.name);
        if self.tally.has(base) { Ok(()) } else { Err(Error::analysis(cause, "mend that first")) }
    }

    /// Passes on an error that ends the whole run: bad input, or a file that cannot be written.
    fn fail(&mut self, step: &Step, error: Error) -> Result<()> {
        if error.is_fatal() {
            return Err(error);
        }
        self.tally.summary.unfinished.entry(step.key()).or_insert_with(|| error.cause().to_owned());
        if error.kind() == crate::ErrorKind::Input {
            return Err(step.locate(error).fatal());
        }
        self.first_failure.get_or_insert_with(|| step.locate(error));
        Ok(())
    }

    /// For an error of the stiffness that these steps share.
    fn fail_all(&mut self, steps: &[&Step], error: &Error) -> Result<()> {
        if error.is_fatal() {
            return Err(error.clone());
        }
        for step in steps {
            if !self.tally.has(step) {
                self.fail(step, error.clone())?;
            }
        }
        Ok(())
    }
}

impl Solver<'_, '_> {
    fn explain(&self, error: FemError) -> Error {
        self.named.explain(error)
    }

    fn tell(&mut self, outcome: Outcome) -> Result<()> {
        self.run.listener.hear(self.named, outcome)
    }
}
