//! `[airfoils]`, and whatever else an `airfoil` may name.

use super::units::RATIO;
use super::value::Table;
use super::{Notes, text};
use crate::diagnostic::{Place, Result, suggest};
use bladeframe_mesh::{Airfoil, AirfoilFile, Culprit};
use indexmap::IndexMap;
use std::sync::Arc;

pub(super) struct Airfoils {
    named: IndexMap<String, Arc<Airfoil>>,
    files: IndexMap<std::path::PathBuf, Arc<Airfoil>>,
}

impl Airfoils {
    pub fn read(root: Table, notes: &mut Notes) -> Result<Self> {
        let mut airfoils = Self { named: IndexMap::new(), files: IndexMap::new() };
        for value in root.named("airfoils")? {
            let shape = value.table(&["shape"])?.require("shape", "\"NACA 0018\"")?;
            let airfoil = airfoils.find(shape.text()?, &shape.place(), notes)?;
            airfoils.named.insert(value.key.to_owned(), airfoil);
        }
        Ok(airfoils)
    }

    /// A name from `[airfoils]`, a NACA code, a plate, a circle, a box, or a coordinate file.
    pub fn find(&mut self, name: &str, place: &Place, notes: &mut Notes) -> Result<Arc<Airfoil>> {
        if let Some(airfoil) = self.named.get(name) {
            return Ok(airfoil.clone());
        }
        let lower = name.trim().to_lowercase();
        let digits =
            lower.strip_prefix("naca").map(|rest| rest.trim_start_matches([' ', '-', '_']));
        let percentage = |shape: &str| {
            let text = lower.strip_prefix(shape).filter(|rest| rest.ends_with('%'));
            text.map(|text| RATIO.parse(text).map_err(|error| error.at(place))).transpose()
        };
        let built = match (lower.as_str(), digits, percentage("plate")?, percentage("box")?) {
            ("plate", ..) => Airfoil::plate(0.0),
            ("circle", ..) => Ok(Airfoil::circle()),
            (_, Some(digits), ..) if digits.chars().all(|c| c.is_ascii_digit()) => {
                Airfoil::naca(digits)
            }
            (.., Some(camber), _) => Airfoil::plate(camber),
            (.., Some(height)) => Airfoil::rectangle(height),
            _ => return self.file(name, place, notes),
        };
        built.map(Arc::new).map_err(|error| place.error(error.cause, error.remedy))
    }

    fn file(&mut self, name: &str, place: &Place, notes: &mut Notes) -> Result<Arc<Airfoil>> {
        let path = place.resolve(name);
        if let Some(airfoil) = self.files.get(&path) {
            return Ok(airfoil.clone());
        }
        if !path.is_file() {
            let known = self.named.keys().map(String::as_str).chain([
                "NACA 4415",
                "plate",
                "plate 7%",
                "circle",
                "box 50%",
            ]);
            let hint =
                if name.contains('.') { "check the path".into() } else { suggest(name, known) };
            return Err(place.error(
                format!("`{name}` is no known airfoil, and there is no file {}", path.display()),
                format!("{hint} (a path is relative to the file that gives it)"),
            ));
        }
        let source = text::read(&path).map_err(|error| error.at(place))?;
        let file = AirfoilFile::parse(&source.text).map_err(|error| {
            let place = if let Culprit::Line(line) = error.culprit {
                &Place::line_of(&source, line)
            } else {
                place
            };
            place.error(format!("airfoil file `{name}`: {}", error.cause), error.remedy)
        })?;
        notes.warnings.extend(
            file.notes.iter().map(|note| place.warning(format!("airfoil file `{name}`: {note}"))),
        );
        Ok(self.files.entry(path).or_insert(Arc::new(file.airfoil)).clone())
    }
}
