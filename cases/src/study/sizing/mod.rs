//! Sizing: the lightest design that meets its limits, written as a case of its own.

mod designs;
mod gaps;
mod journal;
mod limits;
mod rehoming;
mod sizer;
mod variables;

use super::search::{self, Outcome};
use super::{Study, listed, shown};
use crate::analysis::Kinship;
use crate::diagnostic::Result;
use crate::input::edits;
use crate::input::studies::SizingSetup;
use crate::output::{FileSet, studies};
use crate::{Case, Figures, SizingReport, Variant};
use designs::Designs;
use limits::sorted;
use rehoming::Rehoming;
use sizer::Sizer;
use toml_edit::visit_mut::VisitMut;

const WINNER: &str = "sized";

impl Study<'_> {
    pub fn size(&self) -> Result<SizingReport> {
        let remedy = "add [sizing.variables] with a line such as parts.blade.chord = { from = \"300 mm\", to = \"600 mm\" }";
        let setup = self
            .case
            .sizing
            .as_ref()
            .ok_or_else(|| self.case.place.error("the case has no [sizing]", remedy))?;
        setup.limits.check_case(self.case)?;
        self.check_changes(setup.variables.iter().map(|variable| &variable.key))?;
        // A folder that cannot be written should tell before the search, not after it.
        self.folder.iter().try_for_each(|folder| {
            crate::output::OutputFolder::open(folder, &self.case.place).map(drop)
        })?;
        let designs = Designs::new(self, setup);
        let sizer = Sizer::new(&designs);
        let Outcome { best, is_exhaustive, is_cut_short } = search::search(&sizer, setup.max_runs);
        let record = sizer.into_record();
        let Some(best) = best else {
            let unmeshed = || setup.place.error("it could not be meshed", "narrow the ranges");
            let error = record.first_error.unwrap_or_else(unmeshed);
            return Err(error.within("no design could be run; the first"));
        };
        let changes = designs.changes(&best.point);
        let mut report = SizingReport {
            format: 1,
            exhaustive: is_exhaustive,
            trials: record.trials,
            estimates: record.estimates,
            ..SizingReport::default()
        };
        let (mut case, mut folder) = (self.variant(&changes)?, String::new());
        let summary = if best.is_feasible() {
            let (text, path) = (
                self.standalone(&case)?,
                self.folder.map_or(case.written.path.clone(), |folder| {
                    folder.join(format!("{WINNER}.toml"))
                }),
            );
            (case, folder) = (Case::parse(&text, path)?, WINNER.to_owned());
            report.case = Some(text);
            self.tell("the winner, in full …".into());
            self.run(&case, WINNER)
        } else {
            self.run_as(&designs.lean(&best.point)?, Kinship::Alone)
        };
        let summary = summary.map_err(|error| {
            error.within(&format!("in the full run of {}", listed(&shown(&changes))))
        })?;
        (report.met, report.missed) = sorted(setup.limits.checks(&case, &summary));
        let figures = Figures::of(&summary);
        if report.met.is_empty() && report.missed.is_empty()
            || setup.limits.failure_index.is_some() && figures.max_failure_index.is_none()
        {
            return Err(setup.place.error(
                "nothing limits the design, or its failure index is not known",
                "give the materials their strengths, or add [sizing.limits]",
            ));
        }
        report.feasible = report.missed.is_empty();
        report.case.take_if(|_| !report.feasible);
        report.warnings = [
            doubts(setup, &case, &report.trials, is_cut_short),
            at_ends(&designs, &best.point),
            summary.warnings.clone(),
        ]
        .concat();
        report.best = Variant {
            values: shown(&changes),
            folder,
            figures: Some(figures),
            warnings: summary.warnings,
            ..Variant::default()
        };
        self.warn(&report.warnings);
        self.publish(FileSet::Size, |folder| studies::write_sizing(&report, folder))?;
        self.clear("", |name| name == WINNER && !report.feasible)?;
        // With more runs, it can go on from here.
        if !is_cut_short {
            record.journal.remove();
        }
        Ok(report)
    }

    /// The text of a case without its studies, for the study's folder.
    fn standalone(&self, case: &Case) -> Result<String> {
        let mut document = edits::document(&case.written)?;
        document.retain(|key, _| !["sizing", "sweep"].contains(&key));
        self.folder
            .iter()
            .for_each(|folder| Rehoming(case, folder).visit_document_mut(&mut document));
        Ok(document.to_string())
    }
}

fn doubts(setup: &SizingSetup, case: &Case, trials: &[Variant], is_cut_short: bool) -> Vec<String> {
    let unsolved = trials.iter().filter(|trial| trial.error.is_some()).count();
    let unchecked: Vec<&str> = case
        .load_cases
        .chunk_by(|a, b| a.family == b.family)
        .filter(|family| family[0].buckling_modes == 0)
        .map(|family| &*family[0].family)
        .collect();
    let general = [
        is_cut_short.then(|| format!("the search stopped at its {} runs, so a lighter design may exist; raise `max_runs`", setup.max_runs)),
        trials.iter().find_map(|trial| trial.error.as_ref()?.lines().next()).map(|cause| format!("{unsolved} of the designs could not be run, and count as infeasible; the first because {cause}")),
        (!unchecked.is_empty()).then(|| format!("buckling is not checked in `{}`, and a sized wall is often thin enough to buckle; set `buckling_modes`", unchecked.join("`, `"))),
    ];
    general.into_iter().flatten().collect()
}

/// Of the variables that may have any value.
fn at_ends(designs: &Designs, point: &[f64]) -> Vec<String> {
    let each = designs.dimensions.iter().zip(point);
    let at_end = each.filter(|(own, at)| {
        own.axis.listed.is_empty() && !(own.axis.at(0.002)..own.axis.at(0.998)).contains(at)
    });
    let keys: Vec<String> = at_end.map(|(own, &at)| own.change(at).key.text).collect();
    match &keys[..] {
        [] => Vec::new(),
        [key] => vec![format!("`{key}` lies at an end of its range")],
        _ => vec![format!("each of `{}` lies at an end of its range", keys.join("`, `"))],
    }
}
