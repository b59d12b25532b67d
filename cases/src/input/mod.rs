//! From a case file to a checked case in SI.

mod airfoils;
mod campbell;
mod connections;
mod distance;
pub(crate) mod edits;
pub(crate) mod fatigue;
mod keys;
mod laminates;
mod load_cases;
mod loads;
mod materials;
mod parameters;
mod parts;
mod regions;
mod rotor;
mod schema;
mod selection;
mod settings;
pub(crate) mod studies;
mod supports;
mod value;

use crate::aero::Fluid;
use crate::diagnostic::{Place, Result, Source, Warning};
use crate::quantity::units;
use crate::text;
use indexmap::{IndexMap, IndexSet};
use std::path::Path;
use std::sync::Arc;
use value::{Table, Value};

pub(crate) use campbell::CampbellSetup;
pub(crate) use connections::{Connection, Link};
pub(crate) use laminates::Layup;
pub(crate) use load_cases::{LoadCase, Running};
pub(crate) use loads::{Buoyancy, Load};
pub(crate) use parts::{
    Body, Design, Exposure, Fidelity, Fill, Frame, GivenSections, Hollow, Imported, Kind, Lining,
    Matrices, Member, MeshSource, Part, PointPart, RodPart, Skin, Stuffing,
};
pub(crate) use regions::{Region, unknown_region};
pub(crate) use rotor::RotorSetup;
pub(crate) use selection::Selection;
pub(crate) use settings::{Depths, Settings};
pub(crate) use supports::{Hold, Support};

/// A case file, read and checked.
#[derive(Clone, Debug)]
pub struct Case {
    pub(crate) title: String,
    /// The start of the file.
    pub(crate) place: Place,
    pub(crate) settings: Settings,
    pub(crate) laminates: IndexMap<String, Arc<Layup>>,
    pub(crate) parts: Vec<Part>,
    pub(crate) connections: Vec<Connection>,
    pub(crate) rotor: Option<RotorSetup>,
    pub(crate) supports: Vec<Support>,
    pub(crate) probes: Vec<(String, Region)>,
    pub(crate) load_cases: Vec<LoadCase>,
    pub(crate) campbell: Option<CampbellSetup>,
    pub(crate) fluid: Option<Fluid>,
    /// The density of the fluid, if it adds to the vibrating mass.
    pub(crate) added_density: Option<f64>,
    pub(crate) fatigue: Option<fatigue::FatigueSetup>,
    pub(crate) sweep: Option<studies::SweepSetup>,
    pub(crate) sizing: Option<studies::SizingSetup>,
    /// Its text before the parameters were put in.
    pub(crate) written: Arc<Source>,
    /// The keys that were changed in that text.
    pub(crate) changed: Vec<edits::KeyPath>,
    pub(crate) notes: Notes,
}

/// What the user should know about how a case was read.
#[derive(Clone, Debug, Default)]
pub(crate) struct Notes {
    pub warnings: Vec<Warning>,
    /// Each value that the case left to us.
    pub defaults: IndexSet<String>,
}

impl Notes {
    /// The given value, or else the declared default, which is recorded under the table's `path`.
    fn or_declared<'a>(&mut self, table: Table<'a>, path: &str, key: &str) -> Result<Value<'a>> {
        self.defaults
            .extend(table.default_in_use(key).map(|default| format!("{path}.{key} = {default}")));
        table.or_default(key)
    }

    /// The given value, or else a computed default, which is recorded under `description`.
    fn or_default<T>(&mut self, given: Option<T>, default: T, description: impl Into<String>) -> T {
        given.unwrap_or_else(|| {
            self.defaults.insert(description.into());
            default
        })
    }
}

impl Case {
    /// Reads a case file and the files that it names.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        Self::from_source(&text::read(path.as_ref(), text::MAX_BYTES)?)
    }

    /// Reads the text of a case as if it were the file at `path`.
    pub fn parse(text: &str, path: impl AsRef<Path>) -> Result<Self> {
        Self::from_source(&text::source(text, path.as_ref(), Default::default()))
    }

    /// As [`load`](Self::load), with the changes of [`with`](Self::with) made before it is checked.
    pub fn load_with(path: impl AsRef<Path>, changes: &[impl AsRef<str>]) -> Result<Self> {
        Self::changed(&text::read(path.as_ref(), text::MAX_BYTES)?, changes)
    }

    /// The case with some values changed, each as `--set` takes it: `"parts.blade.chord = 510 mm"`.
    pub fn with(&self, changes: &[impl AsRef<str>]) -> Result<Self> {
        Self::changed(&self.written, changes)
    }

    fn changed(source: &Arc<Source>, changes: &[impl AsRef<str>]) -> Result<Self> {
        if changes.is_empty() {
            return Self::from_source(source);
        }
        let changes = changes
            .iter()
            .map(|change| edits::Change::parse(change.as_ref()))
            .collect::<Result<Vec<_>>>()?;
        let case = Self::from_source(&edits::edited(source, &changes)?)
            .map_err(|error| error.within("with the changed values"))?;
        Ok(Self { changed: changes.into_iter().map(|change| change.key).collect(), ..case })
    }

    /// A JSON Schema of the case file, for completion and checks in an editor.
    pub fn json_schema() -> String {
        schema::text()
    }

    /// What is doubtful in the input.
    pub fn warnings(&self) -> &[Warning] {
        &self.notes.warnings
    }

    pub(crate) fn from_source(written: &Arc<Source>) -> Result<Self> {
        let source = &parameters::substituted(written)?;
        let document = value::parse_document(source)?;
        let root = Value::root(source, &document);
        check_format(root.any_table()?)?;
        Self::read(root.table()?, written)
    }

    fn read(root: Table, written: &Arc<Source>) -> Result<Self> {
        let mut notes = Notes::default();
        notes.warnings.extend(parameters::unused(root, &written.text)?);
        let settings = Settings::read(root, &mut notes)?;
        let materials = materials::Materials::read(root, &mut notes)?;
        let laminates = laminates::read(root, &materials, &settings, &mut notes)?;
        let mut airfoils = airfoils::Airfoils::read(root, &mut notes)?;
        let parts = parts::PartReader {
            materials: &materials,
            layups: &laminates,
            settings: &settings,
            airfoils: &mut airfoils,
            notes: &mut notes,
            parts: Vec::new(),
        }
        .read(root)?;
        let fluid = rotor::read_fluid(root)?;
        let rotor = rotor::read(root, &parts, &airfoils, &mut notes)?;
        let probes = regions::read_probes(root, &parts)?;
        let supports = supports::read(root, &parts)?;
        let connections = connections::read(root, &parts)?;
        let mut reader =
            loads::LoadReader { parts: &parts, fluid, rotor: rotor.as_ref(), notes: &mut notes };
        let load_cases = load_cases::read(root, &mut reader, &settings)?;
        let campbell = campbell::read(root, &mut reader, &load_cases)?;
        Ok(Self {
            title: root.read("title", Value::text)?.unwrap_or_default().to_owned(),
            place: root.place(),
            fatigue: root.read("fatigue", |value| {
                fatigue::read(value, (&materials, &parts), &load_cases, &mut notes)
            })?,
            sweep: root.read("sweep", studies::read_sweep)?,
            sizing: root.read("sizing", studies::read_sizing)?,
            written: written.clone(),
            changed: Vec::new(),
            supports,
            connections,
            probes,
            load_cases,
            campbell,
            fluid,
            added_density: rotor::added_density(root, &mut notes)?,
            rotor,
            settings,
            laminates,
            parts,
            notes,
        })
    }

    /// The same case with the blades of its rotor turned about their spans.
    pub(crate) fn pitched(&self, pitch: f64) -> Result<Self> {
        let (mut case, Some(setup)) = (self.clone(), &self.rotor) else { return Ok(self.clone()) };
        let lifting =
            setup.parts.iter().zip(&setup.rotor.blades).filter(|entry| entry.1.sections[0].lifts);
        for &index in lifting.flat_map(|entry| entry.0) {
            let part = &mut case.parts[index];
            let mut joined = self.connections.iter().flat_map(|connection| {
                connection.between.iter().map(move |region| (connection, region))
            });
            let is_free = joined.all(|(connection, region)| {
                region.part != index
                    || (matches!(region.selection, Selection::Section(_))
                        && matches!(connection.link, Link::Joint(_)))
            });
            let placement = part
                .design
                .member()
                .filter(|member| member.curve.is_none() && is_free)
                .map(|member| member.placement);
            let placement = placement.ok_or_else(|| {
                setup.place.error(
                    format!(
                        "a load case cannot pitch `{}`, which is curved or glued to other parts",
                        part.name
                    ),
                    "give the part its own `pitch` instead",
                )
            })?;
            let turn =
                nalgebra::UnitQuaternion::new(placement.chord().cross(&placement.up()) * pitch);
            part.pose *= nalgebra::Isometry3::rotation_wrt_point(turn, placement.root().into());
        }
        Ok(case)
    }

    /// Every load that the case names.
    pub(crate) fn loads(&self) -> impl Iterator<Item = &Load> {
        let cases = self.load_cases.iter().chain(self.campbell.iter().map(|setup| &setup.steady));
        cases.flat_map(|case| &case.loads).map(|load| &load.1)
    }

    /// Every region that the case names.
    pub(crate) fn regions(&self) -> impl Iterator<Item = &Region> {
        let loads = self.loads().filter_map(Load::region);
        let supports = self.supports.iter().map(|support| &support.on);
        let connections = self.connections.iter().flat_map(|connection| &connection.between);
        supports.chain(connections).chain(self.probes.iter().map(|probe| &probe.1)).chain(loads)
    }
}

fn check_format(root: Table) -> Result<()> {
    match root.get("format") {
        Some(format) if format.quantity_in(units::RATIO)? != 1.0 => Err(format.error(
            "this version of bladeframe reads only `format = 1`",
            "install a newer bladeframe, or correct the number",
        )),
        _ => Ok(()),
    }
}
