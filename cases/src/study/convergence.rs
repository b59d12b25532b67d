//! A case on ever finer meshes, and what that says of each figure's error.

use super::Study;
use super::richardson::{self, Trend};
use crate::diagnostic::{Error, Result};
use crate::input::edits::Change;
use crate::input::{Fidelity, Kind, MeshSource, Stuffing};
use crate::output::format::point;
use crate::output::{Author, studies};
use crate::{Governing, ModeSummary, Summary, Vec3};
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

/// The case's own mesh has one coarser before it.
const OWN: usize = 1;
const MAX_MODES: usize = 10;

/// The outcome of a convergence study. It prints as a table.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ConvergenceReport {
    /// The version of this layout.
    pub format: u32,
    /// From the coarsest. The second is the case's own.
    pub meshes: Vec<MeshLevel>,
    /// Each figure, by a name such as `gust: failure index`.
    pub figures: IndexMap<String, Convergence>,
    /// What is doubtful, in the study or on its finest mesh.
    pub warnings: Vec<String>,
}

/// One mesh of a convergence study.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct MeshLevel {
    /// Its `mesh.refinement`.
    pub refinement: f64,
    /// Its elements.
    pub elements: usize,
}

/// One figure on all meshes, in SI. The three finest give its error.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Convergence {
    /// Its unit, if it has one.
    pub unit: String,
    /// On each mesh.
    pub values: Vec<f64>,
    /// What they do.
    pub trend: Trend,
    /// The power of the element size with which its changes fall.
    pub order: Option<f64>,
    /// Its value without any error of the mesh, if it converges.
    pub extrapolated: Option<f64>,
    /// The estimated error on the finest mesh, as a share of the value there.
    pub error: Option<f64>,
    /// The same on the case's own mesh.
    pub own_error: Option<f64>,
    /// For a peak, where it lies on the finest mesh.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub place: Option<String>,
}

impl ConvergenceReport {
    /// Whether any figure is singular or has not settled.
    pub fn fails(&self) -> bool {
        self.figures.values().any(|figure| figure.error.is_none())
    }
}

struct Reading {
    unit: &'static str,
    value: f64,
    peak: Option<Peak>,
}

struct Peak {
    position: Vec3,
    constraint: Option<String>,
    words: String,
}

/// The number and the frequency of each mode of the finest mesh. Modes may change places from mesh to
/// mesh, so each is found by its kind.
fn matched(own: &[ModeSummary], finest: &[ModeSummary]) -> Vec<(usize, f64)> {
    let find = |(k, mode): (usize, &ModeSummary)| {
        let is_alike = |other: &&ModeSummary| other.kind == mode.kind && other.part == mode.part;
        Some((
            k + 1,
            own.iter()
                .filter(is_alike)
                .nth(finest[..k].iter().filter(is_alike).count())
                .or(own.get(k))?
                .frequency,
        ))
    };
    finest
        .iter()
        .enumerate()
        .filter(|mode| mode.1.frequency > 0.0)
        .take(MAX_MODES)
        .filter_map(find)
        .collect()
}

fn at_rest(summary: &Summary) -> Vec<ModeSummary> {
    let of_campbell =
        summary.campbell.iter().flat_map(|campbell| &campbell.modes).map(|mode| &mode.at_rest);
    summary.modes.iter().chain(of_campbell.filter(|_| summary.modes.is_empty())).cloned().collect()
}

fn readings(summary: &Summary, finest: &Summary) -> IndexMap<String, Reading> {
    let mut all = IndexMap::new();
    let mut add = |name: String, unit: &'static str, value: Option<f64>, peak: Option<Peak>| {
        all.extend(value.map(|value| (name, Reading { unit, value, peak })))
    };
    let place = |region: &str, position: [f64; 3], constraint: &Option<String>| Peak {
        position: position.into(),
        constraint: constraint.clone(),
        words: format!(
            "{region} at {} m{}",
            point(position),
            constraint.as_ref().map_or(String::new(), |constraint| format!(", at {constraint}"))
        ),
    };
    let governing = |at: &Governing| place(&at.region, at.position, &at.at_constraint);
    for (name, case) in summary.entries() {
        add(
            format!("{name}: displacement"),
            "m",
            Some(case.max_displacement),
            Some(place("the node", case.max_displacement_position, &None)),
        );
        add(
            format!("{name}: failure index"),
            "",
            case.max_failure_index,
            case.governing.as_ref().map(governing),
        );
        let members = || case.cases.iter().map(|member| &summary.load_cases[member]).chain([case]);
        let clear = members()
            .filter_map(|member| member.governing_clear.as_ref())
            .max_by(|a, b| a.failure_index.total_cmp(&b.failure_index));
        add(
            format!("{name}: index clear of constraints"),
            "",
            clear.map(|at| at.failure_index),
            clear.map(governing),
        );
        let stress = members()
            .flat_map(|member| member.parts.values())
            .filter_map(|part| part.max_von_mises)
            .reduce(f64::max);
        add(
            format!("{name}: von Mises stress"),
            "Pa",
            stress.filter(|_| case.max_failure_index.is_none()),
            None,
        );
        add(
            format!("{name}: buckling factor"),
            "",
            case.buckling.as_ref().map(|first| first.factor),
            None,
        );
        for probe in case.probes.keys() {
            let largest = |value: fn(&crate::Probe) -> Option<f64>| {
                members().filter_map(|member| value(&member.probes[probe])).reduce(f64::max)
            };
            // A probe on a support moves only by rounding.
            let moves = largest(|probe| Some(Vec3::from(probe.displacement).norm()))
                .filter(|&moves| moves > 1e-9 * case.max_displacement);
            add(format!("{name}: displacement at {probe}"), "m", moves, None);
            add(
                format!("{name}: strain at {probe}"),
                "",
                largest(|probe| probe.ply_strain.map(|strain| Vec3::from(strain).amax())),
                None,
            );
            add(
                format!("{name}: failure index at {probe}"),
                "",
                largest(|probe| probe.failure_index),
                None,
            );
        }
        matched(&case.modes, &finest.load_cases[name].modes).into_iter().for_each(
            |(k, frequency)| add(format!("{name}: frequency {k}"), "Hz", Some(frequency), None),
        );
    }
    matched(&at_rest(summary), &at_rest(finest))
        .into_iter()
        .for_each(|(k, frequency)| add(format!("frequency {k}"), "Hz", Some(frequency), None));
    for at in summary.fatigue.iter().map(|fatigue| &fatigue.governing) {
        add(
            "fatigue damage in a year".into(),
            "",
            Some(at.damage_per_year),
            Some(place(&at.region, at.position, &at.at_constraint)),
        );
    }
    all
}

/// `size` is that of the model.
fn judge(readings: &[&Reading], ratio: f64, size: f64) -> Option<Convergence> {
    let [.., coarse, middle, fine] = readings else { return None };
    let stays = middle.peak.as_ref().zip(fine.peak.as_ref()).is_some_and(|(a, b)| {
        (a.position - b.position).norm() < 0.5 * size
            || (a.constraint.is_some() && a.constraint == b.constraint)
    });
    let estimate = richardson::estimate([coarse.value, middle.value, fine.value], ratio, stays);
    let share =
        |error: f64| if error > 0.0 { error / fine.value.abs().max(error * 1e-6) } else { 0.0 };
    Some(Convergence {
        unit: fine.unit.to_owned(),
        values: readings.iter().map(|reading| reading.value).collect(),
        trend: estimate.trend,
        order: estimate.order,
        extrapolated: estimate.extrapolated,
        error: estimate.error.map(share),
        own_error: estimate
            .error
            .map(|error| share(error + (readings[OWN].value - fine.value).abs())),
        place: fine.peak.as_ref().map(|peak| peak.words.clone()),
    })
}

impl Study<'_> {
    pub fn converge(&self, count: usize, ratio: Option<f64>) -> Result<ConvergenceReport> {
        let (mut warnings, mut has_solids, mut can_refine) = (Vec::new(), false, false);
        for design in self.case.parts.iter().map(|part| &part.design) {
            match &design.kind {
                Kind::Imported(imported)
                    if matches!(imported.source, MeshSource::Msh | MeshSource::Deck) =>
                {
                    warnings.push(format!("part `{}` comes meshed and is not refined, so the estimates leave out its error", design.name));
                }
                Kind::Imported(imported) => {
                    (can_refine, has_solids) =
                        (true, has_solids || matches!(imported.stuffing, Stuffing::Solid(..)))
                }
                Kind::Member(member) => {
                    (can_refine, has_solids) =
                        (true, has_solids || member.elements == Fidelity::Solid)
                }
                _ => {}
            }
        }
        warnings.dedup();
        let ratio = ratio.unwrap_or(if has_solids { 1.5 } else { 2.0 });
        if !can_refine {
            return Err(self.case.place.error(
                "no part of the case can be refined",
                "import a STEP or .geo file in place of a mesh",
            ));
        }
        if !(3..=6).contains(&count) || !(1.3..=4.0).contains(&ratio) {
            return Err(Error::input(
                format!("{count} meshes at a ratio of {ratio} give no estimate"),
                "take 3 to 6 meshes, and a ratio from 1.3 to 4",
            ));
        }
        let (mut meshes, mut summaries) = (Vec::<MeshLevel>::new(), Vec::new());
        for level in 0..count {
            let refinement = self.case.settings.refinement * ratio.powi(level as i32 - OWN as i32);
            self.tell(format!(
                "[{}/{count}] refinement {} …",
                level + 1,
                crate::output::format::number(refinement)
            ));
            let summary = self.variant(&[Change::new("mesh.refinement", refinement)?]).and_then(
                |mut case| {
                    case.settings.is_studied = true;
                    self.run(&case, &format!("mesh-{}", level + 1))
                },
            );
            let summary = summary.map_err(|error| {
                error.within(&format!(
                    "on mesh {} of the study, which --ratio and --set mesh.refinement can move",
                    level + 1
                ))
            })?;
            if meshes.last().is_some_and(|last| last.elements >= summary.model.elements) {
                return Err(self.case.place.error(
                    "a finer element size gave no more elements, so the error cannot be told",
                    "give a smaller `element_size`",
                ));
            }
            meshes.push(MeshLevel { refinement, elements: summary.model.elements });
            summaries.push(summary);
        }
        let figures = compare(&summaries, ratio);
        if figures.is_empty() {
            return Err(self.case.place.error(
                "the case has no figure that could converge",
                "give it a load case, or [modal]",
            ));
        }
        warnings.extend(summaries.pop().into_iter().flat_map(|finest| finest.warnings));
        self.warn(&warnings);
        let report = ConvergenceReport { format: 1, meshes, figures, warnings };
        self.publish(Author::Converge, |folder| studies::write_convergence(&report, folder))?;
        self.clear("", |name| {
            name.strip_prefix("mesh-")
                .and_then(|level| level.parse::<usize>().ok())
                .is_some_and(|level| level > count)
        })?;
        Ok(report)
    }
}

fn compare(summaries: &[Summary], ratio: f64) -> IndexMap<String, Convergence> {
    let (all, model): (Vec<_>, _) = (
        summaries.iter().map(|own| readings(own, &summaries[summaries.len() - 1])).collect(),
        &summaries[0].model,
    );
    // Twice the radius of gyration.
    let size = (2.0 * (0..3).map(|k| model.inertia[k][k]).sum::<f64>() / model.mass).sqrt();
    let figure = |name: &String| {
        Some((
            name.clone(),
            judge(&all.iter().map(|own| own.get(name)).collect::<Option<Vec<_>>>()?, ratio, size)?,
        ))
    };
    let mut figures: IndexMap<String, Convergence> = all[0].keys().filter_map(figure).collect();
    // Where no peak is at a constraint, the second index only repeats the first.
    let repeats = |name: &String, figure: &Convergence| {
        Some(
            figures
                .get(&format!("{}failure index", name.strip_suffix("index clear of constraints")?))?
                .values
                == figure.values,
        )
    };
    let repeated: Vec<String> = figures
        .iter()
        .filter(|(name, figure)| repeats(name, figure) == Some(true))
        .map(|entry| entry.0.clone())
        .collect();
    figures.retain(|name, _| !repeated.contains(name));
    figures
}
