//! Names of regions, such as `blade.upper` and `blade@50%`, and distances along a span.

use super::Part;
use super::units::{LENGTH, RATIO};
use super::value::{Table, Value};
use crate::diagnostic::{Place, Result, suggest};
use bladeframe_mesh::Side;

/// What a region takes of its part.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Selection {
    Whole,
    Skin,
    Side(Side),
    Webs,
    Ribs,
    /// The zones, webs and ribs of this name.
    Named(String),
    /// At this fraction of the span.
    Section(f64),
    LeadingEdge,
    TrailingEdge,
}

pub(super) const RESERVED: &[(&str, Selection)] = &[
    ("root", Selection::Section(0.0)),
    ("tip", Selection::Section(1.0)),
    ("skin", Selection::Skin),
    ("upper", Selection::Side(Side::Upper)),
    ("lower", Selection::Side(Side::Lower)),
    ("webs", Selection::Webs),
    ("ribs", Selection::Ribs),
    ("leading_edge", Selection::LeadingEdge),
    ("trailing_edge", Selection::TrailingEdge),
];

#[derive(Clone, Debug)]
pub(crate) struct Region {
    /// As the case wrote it.
    pub name: String,
    pub place: Place,
    /// The index of its part.
    pub part: usize,
    pub selection: Selection,
}

impl Region {
    pub(super) fn read(value: Value, parts: &[Part]) -> Result<Self> {
        let name = value.text()?.trim();
        let (part_name, rest) = name.split_at(name.find(['.', '@']).unwrap_or(name.len()));
        let part =
            parts.iter().position(|part| part.name == part_name.trim_end()).ok_or_else(|| {
                value.error(
                    format!("there is no part `{part_name}`"),
                    suggest(part_name, parts.iter().map(|part| &part.name)),
                )
            })?;
        let selection = match rest.split_at_checked(1) {
            Some(("@", distance)) => section(&parts[part], distance, &value.place())?,
            Some((_, piece)) => named(&parts[part], piece, &value.place())?,
            None => Selection::Whole,
        };
        Ok(Self { name: name.to_owned(), place: value.place(), part, selection })
    }
}

fn section(part: &Part, distance: &str, place: &Place) -> Result<Selection> {
    let length = part.blade.loft.placement().length();
    let fraction = parse_distance(distance, length).map_err(|error| error.at(place))? / length;
    if !(-1e-9..=1.0 + 1e-9).contains(&fraction) {
        return Err(place.error(
            format!("the section lies outside `{}`, which is {length} m long", part.name),
            "count from the root, as in @50% or @0.3 m",
        ));
    }
    Ok(Selection::Section(fraction.clamp(0.0, 1.0)))
}

fn named(part: &Part, piece: &str, place: &Place) -> Result<Selection> {
    let own = part.blade.skin.linings().filter_map(|lining| lining.name.as_deref());
    let known: Vec<(&str, Selection)> = RESERVED
        .iter()
        .cloned()
        .chain(own.map(|name| (name, Selection::Named(name.to_owned()))))
        .collect();
    known.iter().find(|known| known.0 == piece).map(|known| known.1.clone()).ok_or_else(|| {
        let names = known.iter().map(|known| known.0);
        place.error(format!("part `{}` has no region `{piece}`", part.name), suggest(piece, names))
    })
}

/// A distance from the root: a length, or a percentage of `length`.
pub(super) fn parse_distance(text: &str, length: f64) -> Result<f64> {
    if text.trim_end().ends_with('%') {
        Ok(RATIO.parse(text)? * length)
    } else {
        LENGTH.parse(text)
    }
}

pub(super) fn read_distance(value: Value, length: f64) -> Result<f64> {
    match value.as_text() {
        Some(text) => parse_distance(text, length).map_err(|error| error.at(&value.place())),
        None => value.quantity(LENGTH),
    }
}

/// `from` and `to`, which default to the root and the tip.
pub(super) fn read_span(table: Table, length: f64) -> Result<[f64; 2]> {
    let [from, to] =
        ["from", "to"].map(|key| table.read(key, |value| read_distance(value, length)));
    let span = [from?.unwrap_or(0.0), to?.unwrap_or(length)];
    let [from, to] = span.map(|at| at / length);
    if from >= -1e-9 && from + 1e-4 <= to && to <= 1.0 + 1e-9 {
        return Ok(span);
    }
    Err(table.value.error(
        format!("this runs from {:.1} % to {:.1} % of the span", 100.0 * from, 100.0 * to),
        "keep both ends within the span, with `from` nearer the root than `to`",
    ))
}
