//! Which keywords and parameters are understood, and the parts and instances that they stand in.

use super::cards::{Card, plain};
use crate::diagnostic::{Result, Warning};
use indexmap::IndexSet;
use nalgebra::{Isometry3, UnitQuaternion};

/// Each with the parameters that it may have.
const SUPPORTED: &[(&str, &[&str])] = &[
    ("PART", &["NAME"]),
    ("ENDPART", &[]),
    ("ASSEMBLY", &["NAME"]),
    ("ENDASSEMBLY", &[]),
    ("INSTANCE", &["NAME", "PART"]),
    ("ENDINSTANCE", &[]),
    ("NODE", &["NSET"]),
    ("ELEMENT", &["TYPE", "ELSET"]),
    ("NSET", &["NSET", "ELSET", "GENERATE", "INSTANCE", "INTERNAL", "UNSORTED"]),
    ("ELSET", &["ELSET", "GENERATE", "INSTANCE", "INTERNAL", "UNSORTED"]),
    ("SURFACE", &["NAME", "TYPE", "INTERNAL"]),
    ("ORIENTATION", &["NAME", "SYSTEM", "DEFINITION"]),
    ("TRANSFORM", &["NSET", "TYPE"]),
    ("MATERIAL", &["NAME"]),
    ("ELASTIC", &["TYPE"]),
    ("DENSITY", &[]),
    ("EXPANSION", &["TYPE", "ZERO"]),
    ("SOLIDSECTION", &["ELSET", "MATERIAL", "ORIENTATION"]),
    (
        "SHELLSECTION",
        &["ELSET", "MATERIAL", "ORIENTATION", "COMPOSITE", "OFFSET", "LAYUP", "SYMMETRIC"],
    ),
    (
        "BEAMSECTION",
        &[
            "ELSET",
            "MATERIAL",
            "ORIENTATION",
            "SECTION",
            "OFFSET1",
            "OFFSET2",
            "TEMPERATURE",
            "POISSON",
        ],
    ),
    ("BEAMGENERALSECTION", &["ELSET", "MATERIAL", "ORIENTATION", "SECTION", "OFFSET1", "OFFSET2"]),
    ("SPRING", &["ELSET", "ORIENTATION", "NONLINEAR"]),
    ("MASS", &["ELSET"]),
    ("EQUATION", &[]),
    ("RIGIDBODY", &["NSET", "ELSET", "PINNSET", "TIENSET", "REFNODE", "ROTNODE"]),
    ("COUPLING", &["CONSTRAINTNAME", "REFNODE", "SURFACE"]),
    ("KINEMATIC", &[]),
    ("DISTRIBUTING", &["WEIGHTINGMETHOD", "COUPLING"]),
    ("TIE", &["NAME", "POSITIONTOLERANCE", "ADJUST", "TYPE", "NOROTATION"]),
    ("INITIALCONDITIONS", &["TYPE"]),
    ("STEP", &["NAME", "NLGEOM", "PERTURBATION", "INC", "UNSYMM"]),
    ("ENDSTEP", &[]),
    ("STATIC", &["SOLVER", "DIRECT", "TIMERESET", "TOTALTIMEATSTART"]),
    (
        "FREQUENCY",
        &["SOLVER", "STORAGE", "EIGENSOLVER", "NORMALIZATION", "ACOUSTICCOUPLING", "SIM"],
    ),
    ("BUCKLE", &["SOLVER", "EIGENSOLVER"]),
    ("BOUNDARY", &["OP", "LOADCASE"]),
    ("CLOAD", &["OP"]),
    ("DLOAD", &["OP"]),
    ("DSLOAD", &["OP"]),
    ("TEMPERATURE", &["OP"]),
    ("NODEPRINT", &["NSET", "FREQUENCY", "GLOBAL", "TOTALS", "TIMEPOINTS", "SUMMARY"]),
];

/// They change no answer of a static, frequency or buckle step. A load that uses an amplitude is refused.
const HARMLESS: &[&str] = &[
    "HEADING",
    "PREPRINT",
    "CONTROLS",
    "PHYSICALCONSTANTS",
    "CONDUCTIVITY",
    "SPECIFICHEAT",
    "DAMPING",
    "AMPLITUDE",
    "TIMEPOINTS",
];

const OUTPUT: &[&str] = &[
    "NODEFILE",
    "ELFILE",
    "ELPRINT",
    "OUTPUT",
    "NODEOUTPUT",
    "ELEMENTOUTPUT",
    "ENERGYOUTPUT",
    "ENERGYPRINT",
    "CONTACTFILE",
    "CONTACTPRINT",
    "CONTACTOUTPUT",
    "SECTIONPRINT",
    "FACEPRINT",
    "MONITOR",
    "PRINT",
    "RESTART",
];

/// Refuses what would change the answer, and gives the notice for output that is not served.
pub(super) fn check<'a>(cards: impl Iterator<Item = &'a Card>) -> Result<Option<Warning>> {
    let mut ignored: Vec<&Card> = Vec::new();
    for card in cards.filter(|card| !HARMLESS.contains(&&*card.keyword)) {
        if OUTPUT.contains(&&*card.keyword) && card.get("READ").is_none() {
            ignored.push(card);
            continue;
        }
        let remedy = "it would change the answer, so remove it or run the deck in CalculiX";
        let Some((_, known)) = SUPPORTED.iter().find(|entry| entry.0 == card.keyword) else {
            return Err(card.place.error(format!("{} is not supported", card.title()), remedy));
        };
        if let Some((name, _)) =
            card.parameters.iter().find(|parameter| !known.contains(&&*parameter.0))
        {
            return Err(card.place.error(
                format!("the parameter {name} of {} is not supported", card.title()),
                remedy,
            ));
        }
    }
    let titles: Vec<String> =
        ignored.iter().map(|card| card.title()).collect::<IndexSet<_>>().into_iter().collect();
    Ok(ignored.first().map(|first| {
        first.place.warning(format!(
            "{} ignored: the results are always in the .vtu files",
            titles.join(", ")
        ))
    }))
}

/// An instance of a part, or the deck itself.
pub(super) struct Scope {
    /// What its names start with from outside: `BLADE-1.`.
    pub prefix: String,
    pub pose: Isometry3<f64>,
}

/// A card within a scope, by its index. The cards of a part stand once for each of its instances.
pub(super) type Scoped<'a> = (usize, &'a Card);

pub(super) fn instantiate(cards: &[Card]) -> Result<(Vec<Scope>, Vec<Scoped<'_>>)> {
    let mut scopes = vec![Scope { prefix: String::new(), pose: Isometry3::identity() }];
    let (mut parts, mut scoped, mut scope, mut in_part) =
        (Vec::<(String, Vec<&Card>)>::new(), Vec::new(), 0, false);
    for card in cards {
        match (&*card.keyword, parts.last_mut()) {
            ("PART", _) => {
                parts.push((plain(card.require("NAME")?), Vec::new()));
                in_part = true;
            }
            ("ENDPART" | "ENDINSTANCE", _) => (scope, in_part) = (0, false),
            (_, Some(part)) if in_part => part.1.push(card),
            ("INSTANCE", _) => {
                let name = plain(card.require("PART")?);
                let unknown = || {
                    card.place
                        .error(format!("there is no part `{name}`"), "define it first, with *PART")
                };
                scope = scopes.len();
                scoped.extend(
                    parts
                        .iter()
                        .find(|part| part.0 == name)
                        .ok_or_else(unknown)?
                        .1
                        .iter()
                        .map(|&card| (scope, card)),
                );
                scopes.push(Scope {
                    prefix: format!("{}.", card.require("NAME")?),
                    pose: pose(card)?,
                });
            }
            _ => scoped.push((scope, card)),
        }
    }
    Ok((scopes, scoped))
}

/// A translation, and then a turn about the line through two points.
fn pose(instance: &Card) -> Result<Isometry3<f64>> {
    let shift = Isometry3::from(
        instance.rows.first().map(|row| row.vector(0)).transpose()?.unwrap_or_default(),
    );
    let Some(row) = instance.rows.get(1) else { return Ok(shift) };
    let axis = (row.vector(3)? - row.vector(0)?)
        .try_normalize(0.0)
        .ok_or_else(|| row.0.error("the two points of the axis coincide", "move them apart"))?;
    Ok(Isometry3::rotation_wrt_point(
        UnitQuaternion::new(axis * row.number(6)?.to_radians()),
        row.vector(0)?.into(),
    ) * shift)
}
