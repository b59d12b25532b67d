//! A blade or strut: its shape and its build.

use super::Notes;
use super::airfoils::Airfoils;
use super::laminates::{self, Layup, Layups};
use super::parts::check_name;
use super::regions::{RESERVED, read_span};
use super::stations::StationReader;
use super::units::{LENGTH, RATIO};
use super::value::{Table, Value};
use crate::Vec3;
use crate::diagnostic::{Error, Place, Result};
use bladeframe_mesh::{Culprit, Loft, MeshError, Placement, ShellLayout, Side, Web, Zone};
use std::sync::Arc;

pub(super) const KEYS: &[&str] = &[
    "elements",
    "element_size",
    "root",
    "tip",
    "span",
    "chord_direction",
    "mirror",
    "stations",
    "airfoil",
    "chord",
    "twist",
    "pitch",
    "sweep",
    "prebend",
    "pitch_axis",
    "skin",
    "contour",
    "mirror_plies",
    "webs",
    "ribs",
    "zones",
];

#[derive(Clone, Debug)]
pub(crate) struct Blade {
    /// The outline.
    pub loft: Loft,
    pub element_size: f64,
    pub skin: Skin,
    places: Places,
}

/// The laminates of a hollow or sheet part.
#[derive(Clone, Debug)]
pub(crate) struct Skin {
    pub layout: ShellLayout,
    /// Whether the outline is the outside of the skin rather than its middle.
    pub inside_outline: bool,
    pub base: Lining,
    /// One for each in the layout.
    pub zones: Vec<Lining>,
    pub webs: Vec<Lining>,
    pub ribs: Vec<Lining>,
}

/// The laminate of one piece of a part.
#[derive(Clone, Debug)]
pub(crate) struct Lining {
    pub layup: Arc<Layup>,
    /// Makes the piece a region.
    pub name: Option<String>,
    /// Whether the lower skin has the opposite ply angles.
    pub mirror_plies: bool,
    place: Place,
}

#[derive(Clone, Debug)]
struct Places {
    part: Place,
    element_size: Place,
    stations: Vec<Place>,
}

impl Blade {
    pub(super) fn read(
        table: Table,
        is_strut: bool,
        layups: &Layups,
        airfoils: &mut Airfoils,
        notes: &mut Notes,
    ) -> Result<Self> {
        let name = table.value.key;
        let elements = table.read("elements", |value| value.choice(&[("shell", ())]))?;
        notes.or_default(elements, (), format!("parts.{name}.elements = shell"));
        let placement = read_placement(table, is_strut)?;
        let (stations, station_places) =
            StationReader { part: table, placement: &placement, airfoils, notes }.read()?;
        let element_size = table.get("element_size").unwrap_or(table.value).place();
        let places = Places { part: table.place(), element_size, stations: station_places };
        let loft = Loft::new(placement, stations).map_err(|error| places.locate(None, error))?;

        let chord = loft.stations().iter().map(|station| station.chord).fold(0.0, f64::max);
        if chord > 15.0 || placement.length() > 200.0 {
            notes.warnings.push(table.place().warning(format!(
                "part `{name}`: a chord of {chord} m on a span of {} m is implausible; check the units (a bare number is in metres)",
                placement.length(),
            )));
        }
        let size = (chord / 16.0).max(placement.length() / 1000.0).min(placement.length() / 20.0);
        let given = table.read("element_size", |value| value.positive(LENGTH))?;
        let element_size =
            notes.or_default(given, size, format!("parts.{name}.element_size = {size:.3e} m"));
        Ok(Self { skin: Skin::read(table, &loft, layups, notes)?, loft, element_size, places })
    }

    /// Points at the input that a mesher objects to.
    pub fn locate(&self, error: MeshError) -> Error {
        self.places.locate(Some(&self.skin), error)
    }
}

impl Places {
    fn locate(&self, skin: Option<&Skin>, error: MeshError) -> Error {
        let place = match (error.culprit, skin) {
            (Culprit::Station(k), _) => &self.stations[k],
            (Culprit::Web(k), Some(skin)) => &skin.webs[k].place,
            (Culprit::Rib(k), Some(skin)) => &skin.ribs[k].place,
            (Culprit::Zone(k), Some(skin)) => &skin.zones[k].place,
            (Culprit::ElementSize, _) => &self.element_size,
            _ => &self.part,
        };
        place.error(error.cause, error.remedy)
    }
}

fn read_placement(table: Table, is_strut: bool) -> Result<Placement> {
    table.not_both("span", "tip")?;
    let root = table.read("root", |root| root.vector(LENGTH))?.unwrap_or_default();
    let (tip, chord_direction) = if is_strut || table.get("tip").is_some() {
        (
            table.vector("tip", LENGTH)?,
            table.require("chord_direction", "[0, 1, 0]")?.vector(RATIO)?,
        )
    } else {
        let direction = table.read("chord_direction", |direction| direction.vector(RATIO))?;
        (root + Vec3::x() * table.positive("span", LENGTH)?, direction.unwrap_or(Vec3::y()))
    };
    let placement = Placement::new(root, tip, chord_direction)
        .map_err(|error| table.value.error(error.cause, error.remedy))?;
    Ok(if table.flag("mirror")? { placement.mirrored() } else { placement })
}

impl Skin {
    fn read(table: Table, loft: &Loft, layups: &Layups, notes: &mut Notes) -> Result<Self> {
        let (length, mirror_plies) = (loft.placement().length(), table.flag("mirror_plies")?);
        let lining = |piece: Table, key: &str| {
            let name = piece.read("name", |name| read_region_name(name))?;
            let layup = laminates::find(layups, piece.require(key, "\"the name of a laminate\"")?)?;
            let mirror_plies =
                piece.read("mirror_plies", |flag| flag.flag())?.unwrap_or(mirror_plies);
            Ok(Lining { layup, name, mirror_plies, place: piece.place() })
        };
        let inside_outline = read_contour(table, loft, notes)?;
        let (layout, base) = (ShellLayout::default(), lining(table, "skin")?);
        let mut skin = Self {
            layout,
            inside_outline,
            base,
            zones: Vec::new(),
            webs: Vec::new(),
            ribs: Vec::new(),
        };
        for web in table.list("webs") {
            let web = web.table(&["name", "at", "laminate", "from", "to"])?;
            skin.layout.webs.push(Web::new(web.quantity("at", RATIO)?, read_span(web, length)?));
            skin.webs.push(lining(web, "laminate")?);
        }
        for rib in table.list("ribs") {
            let rib = rib.table(&["name", "at", "laminate"])?;
            skin.layout
                .ribs
                .push(super::regions::read_distance(rib.require("at", "\"100%\"")?, length)?);
            skin.ribs.push(lining(rib, "laminate")?);
        }
        for zone in table.list("zones") {
            let zone =
                zone.table(&["name", "laminate", "from", "to", "chord", "side", "mirror_plies"])?;
            let chord = zone.read("chord", |chord| chord.quantities(RATIO))?.unwrap_or([0.0, 1.0]);
            let sides =
                [("both", None), ("upper", Some(Side::Upper)), ("lower", Some(Side::Lower))];
            let side = zone.read("side", |side| side.choice(&sides))?.flatten();
            skin.layout.zones.push(Zone::new(read_span(zone, length)?, chord, side));
            skin.zones.push(lining(zone, "laminate")?);
        }
        Ok(skin)
    }

    pub fn linings(&self) -> impl Iterator<Item = &Lining> {
        [&self.base].into_iter().chain(&self.zones).chain(&self.webs).chain(&self.ribs)
    }
}

fn read_contour(table: Table, loft: &Loft, notes: &mut Notes) -> Result<bool> {
    let outer =
        table.read("contour", |contour| contour.choice(&[("outer", true), ("middle", false)]))?;
    match table.get("contour") {
        Some(contour) if loft.is_sheet() && outer == Some(true) => {
            Err(contour.error("a sheet's outline is always its mid-surface", "remove `contour`"))
        }
        _ if loft.is_sheet() => Ok(false),
        _ => {
            Ok(notes.or_default(outer, true, format!("parts.{}.contour = outer", table.value.key)))
        }
    }
}

fn read_region_name(value: Value) -> Result<String> {
    let name = value.text()?;
    check_name(name, &value.place())?;
    if RESERVED.iter().any(|reserved| reserved.0 == name) {
        return Err(value.error(
            format!("`{name}` already names a region of every part"),
            "choose another name",
        ));
    }
    Ok(name.to_owned())
}
