//! `[airfoils]`, and whatever else an `airfoil` may name.

use super::units::RATIO;
use super::value::{Table, Value};
use super::{Notes, text};
use crate::aero;
use crate::diagnostic::{Place, Result, suggest};
use bladeframe_mesh::{Airfoil, AirfoilFile, Culprit};
use indexmap::IndexMap;
use std::sync::Arc;

/// Below the drag crisis, as on small turbines.
const CYLINDER_DRAG: f64 = 1.2;
/// XFOIL's polars; `polars/compute.py` makes them.
const BUILT_IN_POLARS: [(&str, &str); 7] = [
    ("0009", include_str!("../../polars/naca0009.csv")),
    ("0012", include_str!("../../polars/naca0012.csv")),
    ("0015", include_str!("../../polars/naca0015.csv")),
    ("0018", include_str!("../../polars/naca0018.csv")),
    ("0021", include_str!("../../polars/naca0021.csv")),
    ("4412", include_str!("../../polars/naca4412.csv")),
    ("4415", include_str!("../../polars/naca4415.csv")),
];

/// What is known of an airfoil besides its shape.
#[derive(Clone, Default)]
struct Record {
    name: String,
    /// Empty if it has no polar.
    tables: Vec<aero::Table>,
    /// Its shape is a placeholder.
    is_polar_alone: bool,
}

#[derive(Default)]
pub(super) struct Airfoils {
    named: IndexMap<String, Arc<Airfoil>>,
    files: IndexMap<std::path::PathBuf, Arc<Airfoil>>,
    records: Vec<(Arc<Airfoil>, Record)>,
}

impl Airfoils {
    pub fn read(root: Table, notes: &mut Notes) -> Result<Self> {
        let mut airfoils = Self::default();
        for value in root.named("airfoils")? {
            let table = value.table(&["shape", "polar"])?;
            let shape = match table.get("polar") {
                Some(_) => table
                    .read("shape", |shape| airfoils.find(shape.text()?, &shape.place(), notes))?,
                None => Some(
                    table
                        .require("shape", "\"NACA 0018\"")
                        .and_then(|shape| airfoils.find(shape.text()?, &shape.place(), notes))?,
                ),
            };
            let inherited =
                shape.as_ref().map(|shape| airfoils.record(shape).tables).unwrap_or_default();
            let tables =
                table.read("polar", |files| read_polars(files, notes))?.unwrap_or(inherited);
            let record =
                Record { name: value.key.to_owned(), tables, is_polar_alone: shape.is_none() };
            let airfoil = Arc::new(shape.map_or_else(Airfoil::circle, |shape| (*shape).clone()));
            airfoils.records.push((airfoil.clone(), record));
            airfoils.named.insert(value.key.to_owned(), airfoil);
        }
        Ok(airfoils)
    }

    fn record(&self, airfoil: &Arc<Airfoil>) -> Record {
        self.records
            .iter()
            .find(|entry| Arc::ptr_eq(&entry.0, airfoil))
            .map(|entry| entry.1.clone())
            .unwrap_or_default()
    }

    /// The name of an airfoil that has a polar but no shape.
    pub fn without_shape(&self, airfoil: &Arc<Airfoil>) -> Option<String> {
        Some(self.record(airfoil)).filter(|record| record.is_polar_alone).map(|record| record.name)
    }

    pub fn tables(&self, airfoil: &Arc<Airfoil>, place: &Place) -> Result<Vec<aero::Table>> {
        let record = self.record(airfoil);
        let remedy = "name it in [airfoils] with a `shape` and a `polar`; NACA 0009, 0012, 0015, 0018, 0021, 4412 and 4415 have one built in";
        if record.tables.is_empty() {
            Err(place.error(format!("the airfoil `{}` has no polar", record.name), remedy))
        } else {
            Ok(record.tables)
        }
    }

    /// A name from `[airfoils]`, a NACA code, a plate, a circle, a box, or a coordinate file.
    pub fn find(&mut self, name: &str, place: &Place, notes: &mut Notes) -> Result<Arc<Airfoil>> {
        if let Some(airfoil) = self.named.get(name) {
            return Ok(airfoil.clone());
        }
        let airfoil = self.shape(name, place, notes)?;
        let plain = name.to_lowercase().replace([' ', '-', '_'], "");
        let tables = match BUILT_IN_POLARS
            .iter()
            .find(|polar| plain.strip_prefix("naca") == Some(polar.0))
        {
            Some((_, text)) => {
                aero::parse_polar(text).map_err(|fault| place.error(fault.1, fault.2))?.0
            }
            None if plain == "circle" => vec![aero::Table::of_drag(CYLINDER_DRAG)],
            None => Vec::new(),
        };
        self.records.push((
            airfoil.clone(),
            Record { name: name.to_owned(), tables, is_polar_alone: false },
        ));
        Ok(airfoil)
    }

    fn shape(&mut self, name: &str, place: &Place, notes: &mut Notes) -> Result<Arc<Airfoil>> {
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
        let source = place.read(&path, text::MAX_BYTES)?;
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

/// The tables of one or several files, each at its own Reynolds number.
fn read_polars(files: Value, notes: &mut Notes) -> Result<Vec<aero::Table>> {
    let mut tables: Vec<aero::Table> = Vec::new();
    for file in files.at_least_one()? {
        let (name, source) = (file.text()?, file.read_file()?);
        let (own, remarks) = aero::parse_polar(&source.text).map_err(|(line, cause, remedy)| {
            Place::line_of(&source, line).error(format!("polar `{name}`: {cause}"), remedy)
        })?;
        notes.warnings.extend(
            remarks.iter().map(|remark| file.place().warning(format!("polar `{name}`: {remark}"))),
        );
        for table in own {
            if tables.iter().any(|other| {
                other.reynolds == table.reynolds || other.reynolds.and(table.reynolds).is_none()
            }) {
                return Err(file.error(
                    format!("polar `{name}` has no Reynolds number of its own"),
                    "give each table a different one; in a CSV file, as the column `reynolds`",
                ));
            }
            tables.push(table);
        }
    }
    Ok(tables)
}
