//! Design studies, which run a case many times with some of its values changed.

mod convergence;
mod inputs;
mod richardson;
mod search;
mod sizing;
mod sweep;

use crate::analysis::Kinship;
use crate::diagnostic::Result;
use crate::input::edits::{self, Change, KeyPath};
use crate::model::Input;
use crate::output::fatigue::MAX_YEARS;
use crate::output::{FileSet, OutputFolder};
use crate::progress::{Event, Listener};
use crate::{
    Case, ConvergenceReport, Figures, Job, ModeSummary, SizingReport, Summary, SweepReport, Verdict,
};
use indexmap::IndexMap;
use std::path::{Path, PathBuf};

struct Study<'a> {
    case: &'a Case,
    folder: Option<&'a Path>,
    listener: Listener<'a>,
}

impl Job<'_> {
    /// Runs every variant of the case's `[sweep]` that the folder does not already hold, and writes
    /// their table. A variant that fails is recorded, and is an error only if all do.
    pub fn sweep(&self) -> Result<SweepReport> {
        self.study()?.sweep(None)
    }

    /// Runs one of several shares of those variants, counted from 1. It writes no table.
    pub fn sweep_shard(&self, shard: usize, shards: usize) -> Result<SweepReport> {
        self.study()?.sweep(Some([shard, shards]))
    }

    /// Writes the table of a sweep whose shards have run, in the job's folder or in these others.
    pub fn merge(&self, others: &[PathBuf]) -> Result<SweepReport> {
        self.study()?.merge(others)
    }

    /// Runs the case on 3 to 6 meshes, of which its own is the second, and estimates their errors.
    /// Their element sizes fall by `ratio`: 2 by default, or 1.5 with solids.
    pub fn converge(&self, meshes: usize, ratio: Option<f64>) -> Result<ConvergenceReport> {
        self.study()?.converge(meshes, ratio)
    }

    /// Seeks the lightest design of the case's `[sizing]`. Finding none is no error: see
    /// [`SizingReport::feasible`].
    pub fn size(&self) -> Result<SizingReport> {
        self.study()?.size()
    }

    fn study(&self) -> Result<Study<'_>> {
        match self.input {
            Input::Case(case) => {
                Ok(Study { case, folder: self.folder.as_deref(), listener: self.listener })
            }
            Input::Deck(deck) => Err(deck.place.error(
                "a study needs a case file, not a deck",
                "import the deck's mesh as a part of a case",
            )),
        }
    }
}

impl Figures {
    fn of(summary: &Summary) -> Self {
        let cases = || summary.load_cases.values();
        let is_checked = cases()
            .map(|case| case.verdict)
            .chain(summary.fatigue.iter().map(|fatigue| fatigue.verdict))
            .any(|verdict| verdict != Verdict::Unchecked);
        Self {
            mass: summary.model.mass,
            max_displacement: cases().map(|case| case.max_displacement).reduce(f64::max),
            max_failure_index: cases().filter_map(|case| case.max_failure_index).reduce(f64::max),
            buckling_factor: cases()
                .filter_map(|case| Some(case.buckling.as_ref()?.factor))
                .reduce(f64::min),
            frequency: frequencies(summary).reduce(f64::min),
            life_years: summary
                .fatigue
                .as_ref()
                .map(|fatigue| fatigue.life_years.map_or(MAX_YEARS, |years| years.min(MAX_YEARS))),
            verdict: Verdict::of(is_checked.then(|| !summary.fails())),
            doubts: summary.doubts().into_iter().map(str::to_owned).collect(),
        }
    }
}

/// All that are not zero, at rest and in each load case.
fn frequencies(summary: &Summary) -> impl Iterator<Item = f64> {
    let loaded = summary.load_cases.values().map(|case| &case.frequencies);
    let turning = summary.campbell.iter().flat_map(|campbell| &campbell.modes);
    let listed = loaded.chain([&summary.frequencies]).flatten().flatten().copied();
    listed.chain(turning.map(|mode| mode.at_rest.frequency)).filter(|&frequency| frequency > 0.0)
}

/// Those of `[modal]`, or else those of the Campbell diagram.
fn modes_at_rest(summary: &Summary) -> Vec<ModeSummary> {
    match (&summary.modes[..], &summary.campbell) {
        ([], Some(campbell)) => campbell.modes.iter().map(|mode| mode.at_rest.clone()).collect(),
        (modes, _) => modes.to_vec(),
    }
}

fn shown(changes: &[Change]) -> IndexMap<String, String> {
    changes.iter().map(|change| (change.key.text.clone(), change.shown())).collect()
}

/// Such as `chord = 390 mm, plies = 2`.
fn listed(values: &IndexMap<String, String>) -> String {
    values.iter().map(|(key, value)| format!("{key} = {value}")).collect::<Vec<_>>().join(", ")
}

impl Study<'_> {
    fn variant(&self, changes: &[Change]) -> Result<Case> {
        Case::from_source(&edits::edited(&self.case.written, changes)?)
    }

    /// Refuses a `--set` that the study would overwrite.
    fn check_changes<'k>(&self, mut varied: impl Iterator<Item = &'k KeyPath>) -> Result<()> {
        varied.find(|key| self.case.changed.iter().any(|changed| changed.is_same(key))).map_or(
            Ok(()),
            |key| {
                Err(crate::Error::input(
                    format!("`{}` is set, but the study varies it", key.text),
                    "leave it out of one of the two",
                ))
            },
        )
    }

    /// Into a subfolder, if the study writes files.
    fn run(&self, case: &Case, subfolder: &str) -> Result<Summary> {
        let folder = self.folder.map(|folder| folder.join(subfolder));
        Job { folder, ..Job::new(case) }.report_to(&|event| self.pass_on(event)).run()
    }

    /// Without files.
    fn run_as(&self, case: &Case, kinship: Kinship) -> Result<Summary> {
        Job::new(case).report_to(&|event| self.pass_on(event)).run_as(kinship)
    }

    /// Of a run, only how far it is.
    fn pass_on(&self, event: Event) {
        if matches!(event, Event::Advance(..) | Event::Step(..)) {
            (self.listener)(event);
        }
    }

    fn tell(&self, text: String) {
        (self.listener)(Event::Run(&text));
    }

    fn warn(&self, warnings: &[String]) {
        warnings
            .iter()
            .for_each(|text| (self.listener)(Event::Warning(&self.case.place.warning(text))));
    }

    /// Replaces the tables that this kind of study wrote before.
    fn publish(
        &self,
        set: FileSet,
        write: impl FnOnce(&mut OutputFolder) -> Result<()>,
    ) -> Result<()> {
        let Some(path) = self.folder else { return Ok(()) };
        let mut folder = OutputFolder::open(path, &self.case.place)?;
        write(&mut folder)?;
        folder.commit(set)?.1.iter().for_each(|warning| (self.listener)(Event::Warning(warning)));
        Ok(())
    }

    /// Clears the results in each subfolder of `within` whose name `is_stale`, and says so.
    fn clear(&self, within: &str, is_stale: impl Fn(&str) -> bool) -> Result<()> {
        let entries = self
            .folder
            .and_then(|folder| std::fs::read_dir(folder.join(within)).ok())
            .into_iter()
            .flatten()
            .flatten();
        let stale: Vec<_> = entries
            .filter(|entry| {
                is_stale(&entry.file_name().to_string_lossy())
                    && OutputFolder::is_ours(&entry.path())
            })
            .collect();
        if let [first, rest @ ..] = &stale[..] {
            let more =
                if rest.is_empty() { String::new() } else { format!(" and {} more", rest.len()) };
            self.tell(format!(
                "removing the results of {}{more}, which the study no longer has",
                first.path().display()
            ));
        }
        stale.iter().try_for_each(|entry| OutputFolder::clear(&entry.path(), &self.case.place))
    }
}
