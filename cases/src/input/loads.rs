//! `[load_cases]`.

use super::regions::{each_region, read_span};
use super::units::{ACCELERATION, FORCE, FORCE_PER_LENGTH, MOMENT, RATIO, STRESS};
use super::value::{Table, Value};
use super::{Notes, Part, Region, Selection, Settings};
use crate::Vec3;
use crate::diagnostic::{Place, Result};
use bladeframe_fem::Wrench;
use nalgebra::Rotation3;

/// The stems of other result files, and names that Windows reserves.
const TAKEN_NAMES: &[&str] = &["modes", "mesh", "con", "prn", "aux", "nul"];

#[derive(Clone, Debug)]
pub(crate) struct LoadCase {
    pub name: String,
    pub place: Place,
    pub loads: Vec<Load>,
    /// Multiplies every load.
    pub factor: f64,
}

#[derive(Clone, Debug)]
pub(crate) enum Load {
    /// A force or moment, shared among the nodes of a region.
    Total {
        on: Region,
        total: Wrench,
    },
    Pressure {
        on: Region,
        value: f64,
    },
    /// A force per length of span, which varies linearly between two distances from the root.
    AlongSpan {
        on: Region,
        span: [f64; 2],
        per_length: [Vec3; 2],
    },
    /// A force per length of the wall of a section.
    RoundSection {
        on: Region,
        per_length: Vec3,
    },
    Gravity(Vec3),
}

impl Load {
    pub fn region(&self) -> Option<&Region> {
        match self {
            Self::Total { on, .. }
            | Self::Pressure { on, .. }
            | Self::AlongSpan { on, .. }
            | Self::RoundSection { on, .. } => Some(on),
            Self::Gravity(_) => None,
        }
    }
}

pub(super) fn read(
    root: Table,
    parts: &[Part],
    settings: &Settings,
    notes: &mut Notes,
) -> Result<Vec<LoadCase>> {
    let mut cases: Vec<LoadCase> = Vec::new();
    for value in root.named("load_cases")? {
        check_file_name(value, &cases)?;
        let table = value.table(&["loads", "factor"])?;
        let list =
            table.require("loads", "[{ type = \"gravity\", acceleration = [0, 0, -9.81] }]")?;
        let mut loads = Vec::new();
        for load in list.one_or_many() {
            loads.extend(read_load(load.any_table()?, parts)?);
        }
        let factor =
            table.read("factor", |factor| factor.positive(RATIO))?.or(settings.load_factor);
        let factor = notes.or_default(factor, 1.0, format!("load_cases.{}.factor = 1", value.key));
        cases.push(LoadCase { name: value.key.to_owned(), place: value.place(), loads, factor });
    }
    Ok(cases)
}

/// A load case gives its name to a file.
fn check_file_name(value: Value, earlier: &[LoadCase]) -> Result<()> {
    let name = value.key.to_lowercase();
    let is_plain = name.chars().all(|c| c.is_alphanumeric() || "_-+. ".contains(c));
    if !is_plain || name.is_empty() || name.len() > 100 || name.starts_with('.') {
        return Err(value.error(
            format!("the load case `{}` cannot give its name to a result file", value.key),
            "use up to 100 letters, digits, spaces and `_-+.`, without a dot at the start",
        ));
    }
    if TAKEN_NAMES.contains(&name.as_str())
        || earlier.iter().any(|case| case.name.to_lowercase() == name)
    {
        let cause =
            format!("the name `{}` is taken by another result file, letter case aside", value.key);
        return Err(value.error(cause, "rename the load case"));
    }
    Ok(())
}

type Reader = fn(Table, &[Part]) -> Result<Vec<Load>>;

fn read_load(table: Table, parts: &[Part]) -> Result<Vec<Load>> {
    let kinds: [(&str, Reader, &[&str]); 5] = [
        (
            "force",
            |table, parts| total(table, parts, Wrench::force(table.vector("total", FORCE)?)),
            &["on", "total"],
        ),
        (
            "moment",
            |table, parts| total(table, parts, Wrench::moment(table.vector("total", MOMENT)?)),
            &["on", "total"],
        ),
        ("pressure", pressure, &["on", "value"]),
        ("line", line, &["on", "per_length", "per_length_end", "from", "to"]),
        (
            "gravity",
            |table, _| Ok(vec![Load::Gravity(table.vector("acceleration", ACCELERATION)?)]),
            &["acceleration"],
        ),
    ];
    table.kind("type", &[], &kinds)?(table, parts)
}

/// On a repeated part that names no copy, a load acts on every copy and turns with it.
fn regions(table: Table, parts: &[Part]) -> Result<Vec<(Region, Rotation3<f64>)>> {
    each_region(table.require("on", "\"blade.skin\"")?, parts)
}

fn total(table: Table, parts: &[Part], total: Wrench) -> Result<Vec<Load>> {
    if let Some(second) = table.list("on").get(1) {
        return Err(second.error(
            "one total cannot be split among several regions",
            "give each region a load of its own",
        ));
    }
    let load = |(on, turn): (Region, Rotation3<f64>)| Load::Total {
        on,
        total: Wrench { force: turn * total.force, moment: turn * total.moment },
    };
    Ok(regions(table, parts)?.into_iter().map(load).collect())
}

fn pressure(table: Table, parts: &[Part]) -> Result<Vec<Load>> {
    let value = table.quantity("value", STRESS)?;
    Ok(regions(table, parts)?.into_iter().map(|(on, _)| Load::Pressure { on, value }).collect())
}

fn line(table: Table, parts: &[Part]) -> Result<Vec<Load>> {
    let start = table.vector("per_length", FORCE_PER_LENGTH)?;
    let end = table.read("per_length_end", |end| end.vector(FORCE_PER_LENGTH))?.unwrap_or(start);
    let load = |(on, turn): (Region, Rotation3<f64>)| {
        match (&on.selection, parts[on.part].design.length()) {
        (Selection::Whole | Selection::LeadingEdge | Selection::TrailingEdge, Some(length)) => {
            if parts[on.part].design.member().is_none() {
                table.forbid(&["from", "to"], "a rod or cable, which is one element")?;
            }
            Ok(Load::AlongSpan { span: read_span(table, length)?, on, per_length: [turn * start, turn * end] })
        }
        (Selection::Section(_), _) => {
            table.forbid(&["from", "to", "per_length_end"], "a section")?;
            Ok(Load::RoundSection { on, per_length: turn * start })
        }
        _ => Err(on.place.error(
            format!("a line load cannot act on `{}`", on.name),
            "put it on a part with a span, on its `leading_edge` or `trailing_edge`, or on a section",
        )),
    }
    };
    regions(table, parts)?.into_iter().map(load).collect()
}
