//! A sizing as the problem of a search. It answers from its journal where it can, and tells of each run.

use super::designs::Designs;
use super::journal::{Finding, Journal};
use super::limits::sorted;
use crate::analysis::Kinship;
use crate::diagnostic::{Error, Result};
use crate::input::edits;
use crate::progress::Event;
use crate::quantity::format::number;
use crate::study::inputs::{NamedFiles, named_files};
use crate::study::search::{self, Axis, Point, Probe, Problem, Response};
use crate::study::{listed, shown};
use crate::{Case, Figures, ModelSummary, Summary, Variant, Verdict, memory};
use bladeframe_fem::Baseline;
use rayon::prelude::*;
use std::cell::RefCell;

/// The values of more variables would not fit the line of a run.
const MOST_SHOWN: usize = 8;
/// Estimates that are made at once.
const MOST_AT_ONCE: usize = 4;

pub(super) struct Sizer<'a> {
    designs: &'a Designs<'a>,
    record: RefCell<Record>,
    last: RefCell<Option<LastRun>>,
}

struct LastRun {
    point: Point,
    baseline: Option<Baseline>,
    /// How many estimates near it fit in memory at once.
    at_once: usize,
}

pub(super) struct Record {
    pub journal: Journal,
    pub trials: Vec<Variant>,
    pub estimates: usize,
    pub first_error: Option<Error>,
}

impl<'a> Sizer<'a> {
    pub fn new(designs: &'a Designs<'a>) -> Self {
        let journal = Journal::open(designs.study, designs.setup);
        let record = Record { journal, trials: Vec::new(), estimates: 0, first_error: None };
        Self { designs, record: RefCell::new(record), last: RefCell::default() }
    }

    pub fn into_record(self) -> Record {
        self.record.into_inner()
    }

    /// Runs a design, and keeps its baseline unless every design is to be run.
    fn run(&self, point: &[f64]) -> Result<(Case, Summary)> {
        self.last.take();
        let case = self.designs.lean(point)?;
        let mut baseline = None;
        let is_exhaustive = search::is_exhaustive(&self.axes(), self.designs.setup.max_runs);
        let kinship = if is_exhaustive { Kinship::Alone } else { Kinship::Base(&mut baseline) };
        let summary = self.designs.study.run_as(&case, kinship)?;
        let at_once = estimates_at_once(&summary.model);
        self.last.replace(Some(LastRun { point: point.to_vec(), baseline, at_once }));
        Ok((case, summary))
    }

    /// Enters a new design in the journal. Also gives what to tell of it.
    fn judge(&self, point: &[f64], trial: &mut Variant) -> Result<(Response, String)> {
        let (case, summary) = self.run(point)?;
        let (_, missed) = sorted(self.designs.setup.limits.checks(&case, &summary));
        let verdict = Verdict::of(Some(missed.is_empty()));
        trial.figures = Some(Figures { verdict, ..Figures::of(&summary) });
        let response = self.designs.response(&case, &summary);
        self.enter(
            point,
            None,
            named_files(&case.written),
            Finding::Run(trial.clone().into(), response.clone()),
        );
        Ok((response, if missed.is_empty() { "feasible".into() } else { missed.join(", ") }))
    }

    /// A search can do without its journal.
    fn enter(&self, point: &[f64], variable: Option<usize>, files: NamedFiles, finding: Finding) {
        if let Err(error) = self.record.borrow_mut().journal.enter(point, variable, files, finding)
        {
            self.designs
                .study
                .warn(&[format!("{}, so this sizing cannot be resumed", error.cause())]);
        }
    }

    /// Tells of work between the runs.
    fn advance(&self, phase: &'static str, done: usize, count: usize) {
        (self.designs.study.listener)(Event::Step(1, 1));
        (self.designs.study.listener)(Event::Advance(phase, Some(done as f64 / count as f64)));
    }

    fn known(&self, point: &[f64], variable: Option<usize>) -> Option<Finding> {
        self.record.borrow().journal.find(point, variable).cloned()
    }

    /// Enters them in the journal.
    fn estimate_anew(&self, point: &[f64], variables: &[usize]) -> Option<()> {
        let Finding::Run(_, base) = self.known(point, None)? else { return None };
        if self.last.borrow().as_ref().is_none_or(|last| last.point != point) {
            self.run(point).ok()?;
        }
        let last = self.last.borrow();
        let LastRun { baseline, at_once, .. } = last.as_ref()?;
        let designs = self.designs;
        let depths = designs.depths(point);
        for (done, some) in (0..).step_by(*at_once).zip(variables.chunks(*at_once)) {
            self.advance("sensitivities", done, variables.len());
            let estimate =
                |&k: &usize| designs.estimate(point, k, &base, (baseline.as_ref()?, &depths));
            let found: Vec<_> = some.par_iter().map(estimate).collect();
            for (&k, found) in some.iter().zip(found) {
                let (probe, files) = found.unzip();
                self.enter(point, Some(k), files.unwrap_or_default(), Finding::Estimate(probe));
            }
        }
        Some(())
    }
}

impl Problem for Sizer<'_> {
    fn axes(&self) -> Vec<Axis> {
        self.designs.dimensions.iter().map(|dimension| dimension.axis.clone()).collect()
    }

    fn start(&self) -> Point {
        let case = edits::document(&self.designs.study.case.written).unwrap_or_default();
        self.designs.dimensions.iter().map(|dimension| dimension.start(&case)).collect()
    }

    fn has_islands(&self) -> bool {
        self.designs.setup.limits.frequency_margin.is_some()
    }

    fn masses(&self, points: &[Point]) -> Vec<Option<f64>> {
        let weigh = |(done, point): (usize, &Point)| {
            self.advance("weighing the designs", done, points.len());
            match self.known(point, None) {
                Some(Finding::Run(_, response)) => Some(response.mass),
                _ => self.designs.mass(point),
            }
        };
        points.iter().enumerate().map(weigh).collect()
    }

    fn solve(&self, point: &[f64]) -> Option<Response> {
        let mut trial =
            Variant { values: shown(&self.designs.changes(point)), ..Variant::default() };
        let outcome = match self.known(point, None) {
            Some(Finding::Run(known, response)) => {
                trial = *known;
                Ok((response, "as before".into()))
            }
            _ => self.judge(point, &mut trial),
        };
        let mut record = self.record.borrow_mut();
        let remark = match &outcome {
            Ok((response, remark)) => format!("{} kg, {remark}", number(response.mass)),
            Err(error) => {
                record.first_error.get_or_insert(error.clone());
                trial.error.insert(error.to_string()).lines().next().unwrap_or_default().to_owned()
            }
        };
        let values =
            if point.len() <= MOST_SHOWN { listed(&trial.values) + ": " } else { String::new() };
        self.designs.study.tell(format!("[{}] {values}{remark}", record.trials.len() + 1));
        record.trials.push(trial);
        outcome.ok().map(|outcome| outcome.0)
    }

    fn estimate(&self, point: &[f64], variables: &[usize]) -> Vec<Option<Probe>> {
        let is_new = |&k: &usize| self.known(point, Some(k)).is_none();
        let new: Vec<usize> = variables.iter().copied().filter(is_new).collect();
        if !new.is_empty() {
            self.estimate_anew(point, &new);
        }
        let probe = |&k: &usize| match self.known(point, Some(k)) {
            Some(Finding::Estimate(probe)) => probe,
            _ => None,
        };
        let probes: Vec<Option<Probe>> = variables.iter().map(probe).collect();
        self.record.borrow_mut().estimates += probes.iter().flatten().count();
        probes
    }
}

/// An estimate holds a model and its matrices, and may have to factorise those as a run does.
fn estimates_at_once(model: &ModelSummary) -> usize {
    let bytes = 24 * model.factor_entries + 6000 * model.nodes;
    let room = memory::available().ok().flatten().unwrap_or(f64::INFINITY);
    ((room / bytes as f64) as usize).clamp(1, MOST_AT_ONCE).min(rayon::current_num_threads())
}
