//! `[sweep]` and `[sizing]`: which values of a case vary, and within what.

use super::edits::{Change, KeyPath};
use super::parameters::tidy;
use super::value::{Table, Value};
use crate::diagnostic::{Place, Result};
use crate::quantity::units::{FREQUENCY, RATIO, ROTOR_SPEED, split_number};

const MAX_VARIANTS: usize = 10_000;
const MAX_VARIABLES: usize = 100;

/// A value of the case, and what it may be.
#[derive(Clone, Debug)]
pub(crate) struct Variable {
    pub key: KeyPath,
    pub choices: Choices,
}

#[derive(Clone, Debug)]
pub(crate) enum Choices {
    Listed(Vec<toml_edit::Value>),
    /// Any number from the first to the second, with its unit.
    Between([f64; 2], String),
}

#[derive(Clone, Debug)]
pub(crate) struct SweepSetup {
    pub place: Place,
    /// One without a name or a change, if the case names none.
    pub variants: Vec<(String, Vec<Change>)>,
    pub grid: Vec<(KeyPath, Vec<toml_edit::Value>)>,
    pub keeps_results: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct SizingSetup {
    pub place: Place,
    pub variables: Vec<Variable>,
    pub limits: Limits,
    pub max_runs: usize,
}

/// Beside the design checks of the case itself. Each has the place where it is given.
#[derive(Clone, Debug, Default)]
pub(crate) struct Limits {
    pub failure_index: Option<(f64, Place)>,
    pub buckling_factor: Option<(f64, Place)>,
    pub deflection: Option<(f64, Place)>,
    pub frequency: Option<(f64, Place)>,
    pub frequency_margin: Option<(f64, Place)>,
    /// In Hz. Without any, those of the rotor count.
    pub excitations: Vec<f64>,
}

pub(crate) fn with_unit(number: f64, unit: &str) -> toml_edit::Value {
    match tidy(number) {
        number if !unit.is_empty() => format!("{number} {unit}").into(),
        number if number.fract() == 0.0 && number.abs() < 1e15 => (number as i64).into(),
        number => number.into(),
    }
}

/// Each value under a table with its whole path, whether that is in quotes or not. A table in braces
/// is a value, and so is any range.
fn leaves<'a>(
    table: Table<'a>,
    (prefix, has_ranges): (&str, bool),
    found: &mut Vec<(KeyPath, Value<'a>)>,
) -> Result<()> {
    let is_range =
        |table: Table| table.get("from").is_some_and(|from| !from.is_list() && !from.is_table());
    for value in table.values() {
        let path = format!("{prefix}{}", value.key);
        match value.any_table() {
            Ok(inner)
                if !(value.place().text().starts_with('{') || (has_ranges && is_range(inner))) =>
            {
                leaves(inner, (&(path + "."), has_ranges), found)?
            }
            _ => {
                let own = KeyPath::parse(&path).map_err(|error| error.at(&value.place()))?;
                if found.iter().any(|other| own.is_same(&other.0)) {
                    return Err(
                        value.error(format!("`{path}` stands twice"), "vary it in one place")
                    );
                }
                found.push((own, value));
            }
        }
    }
    Ok(())
}

fn entries(value: Option<Value>, has_ranges: bool) -> Result<Vec<(KeyPath, Value)>> {
    let mut found = Vec::new();
    value
        .into_iter()
        .try_for_each(|value| leaves(value.any_table()?, ("", has_ranges), &mut found))?;
    Ok(found)
}

/// A list, or `{ from, to }` with or without a `step`.
fn choices(value: Value) -> Result<Choices> {
    if value.is_list() {
        return value
            .at_least_one()?
            .iter()
            .map(Value::detached)
            .collect::<Result<_>>()
            .map(Choices::Listed);
    }
    let remedy = "list them, as in [\"390 mm\", \"510 mm\"], or give a range in braces: { from = 1, to = 4, step = 1 }";
    if !value.is_table() {
        return Err(value.error(format!("`{}` needs several values", value.key), remedy));
    }
    let range = value.range()?;
    let number = |value: Value<'_>| match value.as_text().and_then(|text| split_number(text.trim()))
    {
        Some((number, unit)) => Ok((number, unit.to_owned())),
        None => Ok((value.quantity_in(RATIO)?, String::new())),
    };
    let (from, unit) = number(range.require("from")?)?;
    let to = number(range.require("to")?)?;
    let step = range.read("step", number)?;
    if to.1 != unit || step.as_ref().is_some_and(|step| step.1 != unit) || to.0 <= from {
        return Err(value.error(
            "the range is empty, or mixes units",
            "give a `to` above `from`, and one unit throughout",
        ));
    }
    let Some((step, _)) = step else { return Ok(Choices::Between([from, to.0], unit)) };
    let steps = (to.0 - from) / step + 1e-9;
    if !(0.0..MAX_VARIANTS as f64).contains(&steps) {
        return Err(value.error(
            format!("the range has no steps, or more than {MAX_VARIANTS}"),
            "give a larger, positive `step`",
        ));
    }
    // A range through zero must meet it.
    let at = |k: usize| from + step * k as f64;
    Ok(Choices::Listed(
        (0..=steps as usize)
            .map(|k| with_unit(if at(k).abs() < 1e-9 * step { 0.0 } else { at(k) }, &unit))
            .collect(),
    ))
}

pub(super) fn read_sweep(value: Value) -> Result<SweepSetup> {
    let table = value.table()?;
    let (mut variants, mut grid) = (Vec::new(), Vec::new());
    for (key, values) in entries(table.get("grid"), true)? {
        let Choices::Listed(listed) = choices(values)? else {
            return Err(values.range()?.missing("step"));
        };
        let shown: std::collections::HashSet<String> =
            listed.iter().map(ToString::to_string).collect();
        if shown.len() < listed.len() {
            return Err(values.error("a value stands twice", "list each once"));
        }
        grid.push((key, listed));
    }
    for variant in table.named("variants")? {
        let changes = entries(Some(variant), false)?
            .into_iter()
            .map(|(key, value)| Ok(Change { key, value: value.detached()? }))
            .collect::<Result<Vec<_>>>()?;
        if let Some(twice) =
            changes.iter().find(|change| grid.iter().any(|axis| axis.0.is_same(&change.key)))
        {
            return Err(variant.error(
                format!("the grid would overwrite `{}`", twice.key.text),
                "vary it in the grid or in the variants",
            ));
        }
        variants.push((variant.key.to_owned(), changes));
    }
    if variants.is_empty() && grid.is_empty() {
        return Err(table.missing("grid"));
    }
    variants.extend(variants.is_empty().then(Default::default));
    if grid.iter().fold(variants.len(), |count, axis| count.saturating_mul(axis.1.len()))
        > MAX_VARIANTS
    {
        return Err(value.error(
            format!("the sweep has more than {MAX_VARIANTS} variants"),
            "list fewer values",
        ));
    }
    let keeps_results = table.word("keep")? == "results";
    Ok(SweepSetup { place: value.place(), variants, grid, keeps_results })
}

pub(super) fn read_sizing(value: Value) -> Result<SizingSetup> {
    let table = value.table()?;
    let listed = table.require("variables")?;
    let variable =
        |(key, values): (KeyPath, Value)| Ok(Variable { key, choices: choices(values)? });
    let variables =
        entries(Some(listed), true)?.into_iter().map(variable).collect::<Result<Vec<_>>>()?;
    if !(1..=MAX_VARIABLES).contains(&variables.len()) {
        return Err(listed.error(
            format!("there are {} variables", variables.len()),
            format!("give 1 to {MAX_VARIABLES}"),
        ));
    }
    Ok(SizingSetup {
        place: value.place(),
        variables,
        max_runs: table.count("max_runs")?,
        limits: read_limits(table.or_default("limits")?)?,
    })
}

fn read_limits(value: Value) -> Result<Limits> {
    let table = value.table()?;
    let limit = |key: &str| table.read(key, |limit| Ok((limit.quantity()?, limit.place())));
    let in_hertz = |value: Value| {
        value
            .positive_in(ROTOR_SPEED)
            .map(|speed| speed / std::f64::consts::TAU)
            .or_else(|_| value.positive_in(FREQUENCY))
    };
    if table.get("excitations").is_some() {
        table.require("frequency_margin")?;
    }
    Ok(Limits {
        failure_index: limit("failure_index")?,
        buckling_factor: limit("buckling_factor")?,
        deflection: limit("deflection")?,
        frequency: limit("frequency")?,
        frequency_margin: limit("frequency_margin")?,
        excitations: table.list("excitations").into_iter().map(in_hertz).collect::<Result<_>>()?,
    })
}
