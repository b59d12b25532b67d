//! The tables of the studies, for the terminal and as files.

use super::OutputFolder;
use super::csv::{self, text, write_rows};
use super::study_plots::{self, COLUMNS, Column, for_people, trend};
use super::terminal::row;
use crate::diagnostic::Result;
use crate::quantity::format::number;
use crate::{Convergence, ConvergenceReport, SizingReport, SweepReport, Trend, Variant, Verdict};
use indexmap::IndexSet;
use std::fmt::{Display, Formatter};

fn in_si(name: &str, unit: &str) -> String {
    if unit.is_empty() { text(name) } else { format!("{} [{unit}]", text(name)) }
}

fn verdict(variant: &Variant) -> &'static str {
    match variant.figures.as_ref().map(|figures| figures.verdict) {
        Some(Verdict::Pass) => "pass",
        Some(Verdict::Fail) => "fail",
        Some(Verdict::Unchecked) => "unchecked",
        None => "error",
    }
}

fn cause(variant: &Variant) -> &str {
    variant.error.iter().flat_map(|error| error.lines()).next().unwrap_or_default()
}

/// The first `texts` columns and the last are aligned left, and the others right.
fn aligned(f: &mut Formatter, texts: usize, rows: &[Vec<String>]) -> std::fmt::Result {
    let width = |k: usize| rows.iter().map(|row| row[k].chars().count()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..rows[0].len()).map(width).collect();
    for row in rows {
        let padded = |(k, cell): (usize, &String)| match k < texts || k + 1 == row.len() {
            true => format!("{cell:<0$}", widths[k]),
            false => format!("{cell:>0$}", widths[k]),
        };
        let cells: Vec<String> = row.iter().enumerate().map(padded).collect();
        writeln!(f, "{}", cells.join("  ").trim_end())?;
    }
    Ok(())
}

fn on_screen(value: Option<f64>) -> String {
    value.map_or("-".into(), number)
}

impl Display for SweepReport {
    fn fmt(&self, f: &mut Formatter) -> std::fmt::Result {
        let columns = Column::used(&self.variants);
        let is_named = self.variants.iter().any(|variant| !variant.name.is_empty());
        let mut header = Vec::from_iter(is_named.then(|| "variant".to_owned()));
        header.extend(self.grid.iter().cloned());
        let texts = header.len();
        header.extend(columns.iter().map(|column| column.heading()));
        header.push("verdict".to_owned());
        let mut rows = vec![header];
        for variant in &self.variants {
            let remark = match (variant.error.is_some(), variant.warnings.len()) {
                (true, _) => format!(": {}", cause(variant)),
                (_, 0) => String::new(),
                (_, count) => format!(" (warnings: {count})"),
            };
            let mut row = Vec::from_iter(is_named.then(|| variant.name.clone()));
            row.extend(self.grid.iter().map(|key| variant.values[key].clone()));
            row.extend(columns.iter().map(|column| on_screen(column.shown(variant))));
            row.push(verdict(variant).to_owned() + &remark);
            rows.push(row);
        }
        aligned(f, texts, &rows)
    }
}

fn write_variants(folder: &mut OutputFolder, name: &str, variants: &[Variant]) -> Result<()> {
    let keys: IndexSet<&String> =
        variants.iter().flat_map(|variant| variant.values.keys()).collect();
    let mut header = vec!["variant".to_owned()];
    header.extend(keys.iter().map(|key| text(key)));
    header.extend(COLUMNS.iter().map(|column| in_si(column.name, column.unit)));
    header.extend(["verdict", "error", "warnings", "folder"].map(str::to_owned));
    // A spreadsheet takes a negative number for what it is.
    let value =
        |value: &String| if value.parse::<f64>().is_ok() { value.clone() } else { text(value) };
    let mut rows = vec![header];
    for (k, variant) in (1..).zip(variants) {
        let figures = variant.figures.as_ref();
        let results = if variant.error.is_some() { "" } else { &variant.folder };
        let label = if variant.name.is_empty() { k.to_string() } else { text(&variant.name) };
        let mut row = vec![label];
        row.extend(keys.iter().map(|key| variant.values.get(*key).map_or_else(String::new, value)));
        row.extend(COLUMNS.iter().map(|column| csv::optional(figures.and_then(column.value))));
        row.extend([verdict(variant), cause(variant), &variant.warnings.join("; ")].map(text));
        row.push(text(results));
        rows.push(row);
    }
    write_rows(folder, name, &rows)
}

pub(crate) fn write_sweep(report: &SweepReport, folder: &mut OutputFolder) -> Result<()> {
    write_variants(folder, "sweep.csv", &report.variants)?;
    folder.write("sweep.svg", |file| file.write_all(study_plots::sweep(report)?.as_bytes()))?;
    folder.write_json("sweep.json", report)
}

impl Display for SizingReport {
    fn fmt(&self, f: &mut Formatter) -> std::fmt::Result {
        let runs = self.trials.len();
        match (self.feasible, self.exhaustive) {
            (true, true) => writeln!(f, "The lightest design of all, after {runs} runs"),
            (true, false) if self.estimates > 0 => {
                let estimates = self.estimates;
                writeln!(
                    f,
                    "The lightest design found in {runs} runs, with {estimates} sensitivities"
                )
            }
            (true, false) => writeln!(f, "The lightest design found in {runs} runs"),
            (false, true) => {
                writeln!(f, "NO DESIGN IS FEASIBLE. Of all {runs}, this comes nearest")
            }
            (false, false) => {
                writeln!(f, "NO FEASIBLE DESIGN WAS FOUND. Of {runs} runs, this comes nearest")
            }
        }?;
        self.best.values.iter().try_for_each(|(key, value)| row(f, key, value))?;
        self.best
            .figures
            .iter()
            .try_for_each(|figures| row(f, "mass", number(figures.mass) + " kg"))?;
        self.met.iter().try_for_each(|limit| row(f, "meets", limit))?;
        self.missed.iter().try_for_each(|limit| row(f, "MISSES", limit))?;
        super::terminal::rows(f, "in doubt", self.best.figures.iter().flat_map(|own| &own.doubts))
    }
}

pub(crate) fn write_sizing(report: &SizingReport, folder: &mut OutputFolder) -> Result<()> {
    report.case.iter().try_for_each(|case| folder.write_text("sized.toml", case))?;
    write_variants(folder, "sizing.csv", &report.trials)?;
    folder.write_json("sizing.json", report)
}

impl Display for ConvergenceReport {
    fn fmt(&self, f: &mut Formatter) -> std::fmt::Result {
        let mut header = vec!["elements".to_owned()];
        for (k, mesh) in self.meshes.iter().enumerate() {
            header.push(format!("{}{}", if k == 1 { "own: " } else { "" }, mesh.elements));
        }
        header.extend(["extrapolated", "error: own", "finest", "trend"].map(str::to_owned));
        let percent = |share: f64| format!("{:.2} %", (1e4 * share).ceil() / 100.0);
        let mut rows = vec![header];
        for (name, figure) in &self.figures {
            let (name, scale) = for_people(name, &figure.unit);
            let errors = [figure.own_error, figure.error];
            let mut row = vec![name];
            row.extend(figure.values.iter().map(|value| number(scale * value)));
            row.push(on_screen(figure.extrapolated.map(|value| scale * value)));
            row.extend(errors.map(|error| error.map_or("-".into(), percent)));
            row.push(trend(figure));
            rows.push(row);
        }
        aligned(f, 1, &rows)?;
        advise(f, self)
    }
}

fn place(figure: &Convergence) -> &str {
    figure.place.as_deref().unwrap_or_default()
}

fn advise(f: &mut Formatter, report: &ConvergenceReport) -> std::fmt::Result {
    let (singular, others): (Vec<_>, Vec<_>) =
        report.figures.iter().partition(|(_, figure)| figure.trend == Trend::Singular);
    for (name, figure) in singular {
        let remedy = if figure.at_constraint {
            "No mesh gives it a value. Judge the stress clear of that place, or model the real detail there."
        } else {
            "If the model has a corner, a step or a point load there, no mesh gives it a value. If it is smooth there, the stress is real and these meshes are too coarse."
        };
        writeln!(f, "\nSingularity: `{name}` grows without limit in {}.", place(figure))?;
        writeln!(f, "  {remedy}")?;
    }
    for (name, figure) in others.iter().filter(|(_, figure)| figure.at_constraint) {
        let caution = "A weak singularity there may show only on finer meshes.";
        writeln!(f, "\n`{name}` lies in {}. {caution}", place(figure))?;
    }
    if others.iter().any(|(_, figure)| figure.trend == Trend::Unsettled) {
        let remedy = "raise --meshes, or reduce the `element_size` of its part";
        writeln!(f, "\nWhat has not settled needs finer meshes: {remedy}.")?;
    }
    Ok(())
}

pub(crate) fn write_convergence(
    report: &ConvergenceReport,
    folder: &mut OutputFolder,
) -> Result<()> {
    let mut header = vec!["figure".to_owned()];
    header.extend(report.meshes.iter().map(|mesh| format!("{} elements", mesh.elements)));
    header.extend(["extrapolated", "order", "own error", "finest error"].map(str::to_owned));
    header.extend(["trend", "place"].map(str::to_owned));
    let mut rows = vec![header];
    for (name, figure) in &report.figures {
        let mut row = vec![in_si(name, &figure.unit)];
        row.extend(figure.values.iter().copied().map(csv::number));
        row.extend(
            [figure.extrapolated, figure.order, figure.own_error, figure.error].map(csv::optional),
        );
        row.push(format!("{:?}", figure.trend).to_lowercase());
        row.push(text(place(figure)));
        rows.push(row);
    }
    write_rows(folder, "convergence.csv", &rows)?;
    folder.write("convergence.svg", |file| {
        file.write_all(study_plots::convergence(report)?.as_bytes())
    })?;
    folder.write_json("convergence.json", report)
}
