//! `[parts]`.

use super::Notes;
use super::airfoils::Airfoils;
use super::blade::{self, Blade};
use super::laminates::Layups;
use super::value::{Table, Value};
use crate::diagnostic::{Place, Result};

#[derive(Clone, Debug)]
pub(crate) struct Part {
    pub name: String,
    pub place: Place,
    pub blade: Blade,
}

pub(super) fn read(
    root: Table,
    layups: &Layups,
    airfoils: &mut Airfoils,
    notes: &mut Notes,
) -> Result<Vec<Part>> {
    let read_part = |value: Value| {
        check_name(value.key, &value.place())?;
        let table = value.any_table()?;
        let is_strut =
            table.kind("type", &[("blade", false, blade::KEYS), ("strut", true, blade::KEYS)])?;
        let blade = Blade::read(table, is_strut, layups, airfoils, notes)?;
        Ok(Part { name: value.key.to_owned(), place: value.place(), blade })
    };
    root.named("parts")?.into_iter().map(read_part).collect()
}

/// For a name that becomes part of a region's name.
pub(super) fn check_name(name: &str, place: &Place) -> Result<()> {
    if !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || "_- ".contains(c)) {
        return Ok(());
    }
    Err(place.error(
        format!("`{name}` cannot be a name"),
        "use only letters, digits, spaces, `_` and `-`",
    ))
}
