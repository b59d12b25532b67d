//! A sweep: every variant of a case, each with a record that lets a later sweep or a merge skip it.

use super::inputs::{NamedFiles, named_files};
use super::{Study, listed, shown};
use crate::analysis::Kinship;
use crate::diagnostic::{Error, Result};
use crate::input::edits::{self, Change};
use crate::input::studies::SweepSetup;
use crate::ledger::digest;
use crate::output::{FileSet, OutputFolder, read_json, studies};
use crate::{Case, Figures, SweepReport, Variant, Verdict};
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use std::collections::HashSet;
use std::path::{Path, PathBuf};

const VARIANTS: &str = "variants";
const RECORD: &str = "variant.json";

#[derive(Serialize, Deserialize)]
struct Record {
    /// Of the version and the case, without comments and studies.
    digest: String,
    files: NamedFiles,
    variant: Variant,
}

struct Planned {
    changes: Vec<Change>,
    /// Without its outcome.
    variant: Variant,
    label: String,
}

fn plan(setup: &SweepSetup) -> Vec<Planned> {
    let mut all: Vec<(&String, usize, Vec<Change>)> = setup
        .variants
        .iter()
        .map(|(name, changes)| (name, changes.len(), changes.clone()))
        .collect();
    for (key, values) in &setup.grid {
        let with = |changes: &[Change], value: &toml_edit::Value| {
            [changes, &[Change { key: key.clone(), value: value.clone() }]].concat()
        };
        all = all
            .iter()
            .flat_map(|(name, own, changes)| {
                values.iter().map(|value| (*name, *own, with(changes, value)))
            })
            .collect();
    }
    let planned = |(name, own, changes): (&String, usize, Vec<Change>)| {
        let point = shown(&changes[own..]);
        let label = [name.clone(), listed(&point)]
            .into_iter()
            .filter(|piece| !piece.is_empty())
            .collect::<Vec<_>>()
            .join(", ");
        let words = [name]
            .into_iter()
            .chain(point.values())
            .filter(|word| !word.is_empty())
            .map(|word| word.replace(' ', ""))
            .collect::<Vec<_>>()
            .join("_");
        // The digest keeps names apart that are cut, or differ only in letter case or in signs.
        let readable: String = words
            .chars()
            .map(|c| if c.is_ascii_alphanumeric() || "._".contains(c) { c } else { '-' })
            .take(60)
            .collect();
        let folder = format!(
            "{VARIANTS}/{}-{}",
            readable.trim_start_matches(['.', '-']),
            &digest(&label)[..8]
        );
        Planned {
            variant: Variant {
                name: name.clone(),
                values: shown(&changes),
                folder,
                ..Variant::default()
            },
            changes,
            label,
        }
    };
    all.into_iter().map(planned).collect()
}

impl Case {
    /// How many variants its `[sweep]` has, or zero without one.
    pub fn variant_count(&self) -> usize {
        self.sweep.as_ref().map_or(0, |setup| plan(setup).len())
    }
}

impl Study<'_> {
    fn setup(&self) -> Result<&SweepSetup> {
        let remedy = "add [sweep.grid] with a line such as parts.blade.chord = [\"390 mm\", \"510 mm\"], or use --vary";
        let setup = self
            .case
            .sweep
            .as_ref()
            .ok_or_else(|| self.case.place.error("the case has no [sweep]", remedy))?;
        self.check_changes(setup.grid.iter().map(|axis| &axis.0)).map(|()| setup)
    }

    fn digest(&self, setup: &SweepSetup, planned: &Planned) -> String {
        let source = edits::edited(&self.case.written, &planned.changes);
        let table = source.ok().and_then(|source| source.text.parse::<toml::Table>().ok());
        let content = table.map(|mut table| {
            table.retain(|key, _| !["sweep", "sizing"].contains(&key));
            table.to_string()
        });
        digest(format!("{} {} {content:?}", env!("CARGO_PKG_VERSION"), setup.keeps_results))
    }

    /// The outcome that a folder holds for this variant, if no input has changed since.
    fn recorded(&self, folder: &Path, planned: &Planned, digest: &str) -> Option<Variant> {
        let record: Record = read_json(&folder.join(&planned.variant.folder).join(RECORD))?;
        let is_current = record.digest == digest && self.are_unchanged(&record.files);
        let Variant { figures, error, warnings, .. } = record.variant;
        is_current.then(|| Variant { figures, error, warnings, ..planned.variant.clone() })
    }

    /// With the error of a variant that fails. Only one in writing its record ends the sweep.
    fn solve(
        &self,
        setup: &SweepSetup,
        planned: &Planned,
        digest: String,
    ) -> Result<(Variant, Option<Error>)> {
        let source = edits::edited(&self.case.written, &planned.changes);
        let case = source.clone().and_then(|source| Case::from_source(&source));
        let outcome = case.and_then(|case| {
            if setup.keeps_results {
                self.run(&case, &planned.variant.folder)
            } else {
                self.run_as(&case, Kinship::Alone)
            }
        });
        let variant = Variant {
            figures: outcome.as_ref().ok().map(Figures::of),
            error: outcome.as_ref().err().map(Error::to_string),
            warnings: outcome.as_ref().map(|summary| summary.warnings.clone()).unwrap_or_default(),
            ..planned.variant.clone()
        };
        if let Some(folder) = self.folder.map(|folder| folder.join(&variant.folder)) {
            if !setup.keeps_results {
                OutputFolder::clear(&folder, &self.case.place)?;
            }
            let mut folder = OutputFolder::open(&folder, &self.case.place)?;
            folder.write_json(
                RECORD,
                &Record {
                    digest,
                    files: source.map(|source| named_files(&source)).unwrap_or_default(),
                    variant: variant.clone(),
                },
            )?;
            folder.commit(FileSet::Sweep)?;
        }
        Ok((variant, outcome.err()))
    }

    /// Shard k of n takes every nth variant from the kth, and leaves the table to a merge.
    pub fn sweep(&self, shard: Option<[usize; 2]>) -> Result<SweepReport> {
        let (setup, [own, shards]) = (self.setup()?, shard.unwrap_or([1, 1]));
        if !(1..=shards).contains(&own) {
            return Err(Error::input(
                format!("there is no shard {own} of {shards}"),
                "count them from 1, as in 1/3, 2/3 and 3/3",
            ));
        }
        let (all, mut variants, mut first_error) = (plan(setup), Vec::new(), None);
        let mut has_solved = false;
        for (k, planned) in all.iter().enumerate().skip(own - 1).step_by(shards) {
            let (digest, heading) = (
                self.digest(setup, planned),
                format!("[{}/{}] {}", k + 1, all.len(), planned.label),
            );
            // A failure may have been one of memory or disk, so it is tried again.
            let kept = self.folder.and_then(|folder| {
                let is_whole = !setup.keeps_results
                    || folder.join(&planned.variant.folder).join("summary.json").exists();
                self.recorded(folder, planned, &digest)
                    .filter(|variant| variant.figures.is_some() && is_whole)
            });
            self.tell(heading + if kept.is_some() { ": unchanged" } else { " …" });
            let is_new = kept.is_none();
            let (variant, error) = kept.map_or_else(
                || self.solve(setup, planned, digest),
                |variant| Ok((variant, None)),
            )?;
            // A table from before no longer tells of the results beside it.
            if is_new && variant.figures.is_some() && !std::mem::replace(&mut has_solved, true) {
                self.publish(FileSet::Sweep, |_| Ok(()))?;
            }
            error.iter().for_each(|error| self.tell(format!("  failed: {error}")));
            first_error = first_error.or(error);
            variants.push(variant);
        }
        match first_error
            .filter(|_| shard.is_none() && variants.iter().all(|variant| variant.error.is_some()))
        {
            Some(error) => Err(error.within("every variant failed; the first")),
            None if shard.is_some() => Ok(report(setup, variants)),
            None => self.tabulate(setup, variants),
        }
    }

    /// From the records in the study's own folder, or else in the `others`.
    pub fn merge(&self, others: &[PathBuf]) -> Result<SweepReport> {
        let (setup, mut variants, mut missing) = (self.setup()?, Vec::new(), Vec::new());
        for (k, planned) in plan(setup).iter().enumerate() {
            let (digest, folders) = (
                self.digest(setup, planned),
                self.folder.into_iter().chain(others.iter().map(PathBuf::as_path)),
            );
            match folders
                .filter_map(|folder| self.recorded(folder, planned, &digest))
                .min_by_key(|variant| variant.error.is_some())
            {
                Some(variant) => variants.push(variant),
                None => missing.push(format!("{} ({})", k + 1, planned.label)),
            }
        }
        if let [first, ..] = &missing[..] {
            let cause = format!(
                "{} of the {} variants have no results for this input; the first is number {first}",
                missing.len(),
                missing.len() + variants.len()
            );
            return Err(setup.place.error(cause, "run the missing shards, or a plain `sweep`, which runs only what is missing; give the same --set and --out each time"));
        }
        self.tabulate(setup, variants)
    }

    fn tabulate(&self, setup: &SweepSetup, variants: Vec<Variant>) -> Result<SweepReport> {
        let mut report = report(setup, variants);
        report.warnings = doubts(&report);
        self.warn(&report.warnings);
        self.publish(FileSet::Sweep, |folder| studies::write_sweep(&report, folder))?;
        let current: HashSet<&str> =
            report.variants.iter().map(|variant| &variant.folder[VARIANTS.len() + 1..]).collect();
        self.clear(VARIANTS, |name| !current.contains(name))?;
        Ok(report)
    }
}

fn report(setup: &SweepSetup, variants: Vec<Variant>) -> SweepReport {
    SweepReport {
        format: 1,
        grid: setup.grid.iter().map(|axis| axis.0.text.clone()).collect(),
        variants,
        warnings: Vec::new(),
    }
}

fn doubtful_passes(report: &SweepReport) -> Option<String> {
    let figures = report.variants.iter().filter_map(|variant| variant.figures.as_ref());
    let passed = figures.filter(|figures| figures.verdict == Verdict::Pass);
    let doubtful: Vec<&Figures> = passed.filter(|figures| !figures.doubts.is_empty()).collect();
    let example = &doubtful.first()?.doubts[0];
    Some(format!(
        "{} of the variants pass with a doubt, such as {example}; read their warnings in sweep.csv",
        doubtful.len()
    ))
}

fn doubts(report: &SweepReport) -> Vec<String> {
    let (mut doubts, failed) =
        (Vec::new(), report.variants.iter().filter(|variant| variant.error.is_some()).count());
    doubts.extend(
        (failed > 0).then(|| {
            format!("{failed} of the {} variants could not be run", report.variants.len())
        }),
    );
    doubts.extend(doubtful_passes(report));
    for key in &report.grid {
        let mut lines: IndexMap<(&String, Vec<&String>), Vec<&Figures>> = IndexMap::new();
        for (variant, figures) in
            report.variants.iter().filter_map(|variant| Some((variant, variant.figures.as_ref()?)))
        {
            let others = report
                .grid
                .iter()
                .filter(|other| *other != key)
                .map(|other| &variant.values[other])
                .collect();
            lines.entry((&variant.name, others)).or_default().push(figures);
        }
        let mut pairs = lines.values().flat_map(|line| line.windows(2)).peekable();
        if pairs.peek().is_some() && pairs.all(|pair| pair[0] == pair[1]) {
            doubts.push(format!(
                "`{key}` changes no figure of the table; check that the case uses it"
            ));
        }
    }
    doubts
}
