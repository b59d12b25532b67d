//! Miner's sum at every point of every ply, over the duties of a year.

use super::figures::Verdict;
use super::{ConstraintZones, first_largest};
use crate::diagnostic::Result;
use crate::fatigue::Counter;
use crate::input::fatigue::FatigueSetup;
use crate::model::Structure;
use crate::progress::Progress;
use bladeframe_fem::{PlySpot, Snapshot};
use bladeframe_materials::PlyState;
use indexmap::{IndexMap, IndexSet};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

/// Less is the rounding of a steady stress.
const LEAST_DAMAGE: f64 = 1e-30;

/// The life until Miner's sum reaches 1 at the worst point of any ply that has an S-N curve.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct FatigueSummary {
    /// `None` if no cycle does any damage.
    pub life_years: Option<f64>,
    /// The life that passes, if the case gives one.
    pub required_years: Option<f64>,
    /// Unchecked without a required life.
    pub verdict: Verdict,
    /// The doubts of the load cases that it rests on.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub doubts: Vec<String>,
    /// Where the damage is highest.
    pub governing: FatigueSpot,
    /// In a study: the highest damage in a year of each patch of each part.
    #[serde(skip)]
    pub(crate) patches: Vec<f64>,
    /// If that is at a support or tie: the highest damage away from all of them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub governing_away: Option<FatigueSpot>,
    /// In a convergence study: the same at a distance that does not shrink with the mesh.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub governing_clear: Option<FatigueSpot>,
    /// The highest damage in a year of each part that has a curve.
    pub parts: IndexMap<String, f64>,
    /// The materials that have none.
    pub left_out: Vec<String>,
}

/// The fatigue of one point.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct FatigueSpot {
    /// Miner's sum over a year.
    pub damage_per_year: f64,
    /// The narrowest region that holds the element.
    pub region: String,
    /// The element, counted from 1.
    pub element: usize,
    /// The ply, counted from 1 at the inside.
    pub ply: usize,
    /// The ply's material.
    pub material: String,
    /// The stress that is counted: `von Mises`, `stress 11` and so on.
    pub stress: String,
    /// The position.
    pub position: [f64; 3],
    /// The support or connection that it lies at, where its stress depends on the mesh.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub at_constraint: Option<String>,
    /// What each duty does to it.
    pub duties: Vec<DutyDamage>,
}

/// What one duty does to one point.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct DutyDamage {
    /// The operating point, or the load cases that it goes between.
    pub name: String,
    /// How often its history repeats.
    pub repeats_per_year: f64,
    /// Its part of Miner's sum.
    pub damage_per_year: f64,
    /// The amplitude and the mean of each cycle of one repeat, with the safety factor. The largest is first.
    pub cycles: Vec<[f64; 2]>,
}

struct Assessor<'a> {
    structure: &'a Structure<'a>,
    setup: &'a FatigueSetup,
    /// One for each of the setup's load cases.
    snapshots: &'a [Snapshot],
}

/// An element's spots, and their states in one load case after another.
struct Histories<'a>(Vec<PlySpot<'a>>, Vec<PlyState>);

/// The damage in a year, the spot, and which of its material's curves gives it.
type Worst = (f64, usize, usize);

impl<'a> Assessor<'a> {
    fn histories(&self, element: usize) -> Histories<'a> {
        let (model, mut spots, mut states) = (&self.structure.model, Vec::new(), Vec::new());
        if super::is_judged(&model.elements()[element]) {
            model.visit_plies(element, &self.snapshots[0], |spot, _| spots.push(spot));
        }
        if spots.iter().any(|spot| self.setup.curves.contains_key(spot.material.name())) {
            self.snapshots.iter().for_each(|snapshot| {
                model.visit_plies(element, snapshot, |_, state| states.push(state))
            });
        }
        Histories(spots, states)
    }

    /// Calls `count` with the duty, the amplitude, the mean and the damage in a year of each cycle.
    fn cycles(
        &self,
        Histories(spots, states): &Histories,
        (spot, curve): (usize, usize),
        counter: &mut Counter,
        mut count: impl FnMut(usize, [f64; 2], f64),
    ) {
        let (component, curve) = &self.setup.curves[spots[spot].material.name()][curve];
        for (k, duty) in self.setup.duties.iter().enumerate() {
            counter.cycles(
                *component,
                duty.steps.len(),
                |step| &states[duty.steps[step] * spots.len() + spot],
                |amplitude, mean| {
                    let cycle = [amplitude, mean].map(|stress| stress * self.setup.factor);
                    count(k, cycle, duty.repeats * curve.damage(cycle[0], cycle[1]));
                },
            );
        }
    }

    /// With the materials that have no curve.
    fn worst(&self, element: usize, counter: &mut Counter) -> (Option<Worst>, IndexSet<&'a str>) {
        let (histories, mut worst, mut left_out) =
            (self.histories(element), None::<Worst>, IndexSet::new());
        for (spot, name) in histories.0.iter().map(|spot| spot.material.name()).enumerate() {
            let curves = self.setup.curves.get(name).map_or(0, Vec::len);
            left_out.extend((curves == 0).then_some(name));
            for curve in 0..curves {
                let mut sum = 0.0;
                self.cycles(&histories, (spot, curve), counter, |_, _, damage| sum += damage);
                worst = worst
                    .filter(|worst| worst.0 >= sum * (1.0 - 1e-9))
                    .or(Some((sum, spot, curve)));
            }
        }
        (worst, left_out)
    }

    fn describe(
        &self,
        element: usize,
        (damage, spot, curve): Worst,
        zones: &ConstraintZones,
    ) -> FatigueSpot {
        let histories = self.histories(element);
        let duty = |duty: &crate::input::fatigue::Duty| DutyDamage {
            name: duty.name.clone(),
            repeats_per_year: duty.repeats,
            ..DutyDamage::default()
        };
        let mut duties: Vec<DutyDamage> = self.setup.duties.iter().map(duty).collect();
        self.cycles(&histories, (spot, curve), &mut Counter::default(), |k, cycle, damage| {
            duties[k].damage_per_year += damage;
            duties[k].cycles.push(cycle);
        });
        duties.iter_mut().for_each(|duty| duty.cycles.sort_by(|a, b| b[0].total_cmp(&a[0])));
        let PlySpot { position, fibre, ply, material, .. } = histories.0[spot];
        FatigueSpot {
            damage_per_year: damage,
            region: self.structure.part_of_element(element).region_name(element, fibre, ply),
            element: element + 1,
            ply: ply + 1,
            material: material.name().to_owned(),
            stress: self.setup.curves[material.name()][curve].0.name().to_owned(),
            position: position.into(),
            at_constraint: zones.at(element).map(str::to_owned),
            duties,
        }
    }
}

/// With the damage in a year of each element that has a curve.
pub(super) fn assess(
    structure: &Structure,
    setup: &FatigueSetup,
    snapshots: &[Snapshot],
    progress: &Progress,
) -> Result<(FatigueSummary, Vec<Option<f64>>)> {
    let (assessor, zones) =
        (Assessor { structure, setup, snapshots }, ConstraintZones::new(structure));
    let (worst, left_out): (Vec<Option<Worst>>, Vec<IndexSet<&str>>) = (0..structure.mesh_elements)
        .into_par_iter()
        .map_init(Counter::default, |counter, element| assessor.worst(element, counter))
        .unzip();
    let left_out: IndexSet<&str> = left_out.into_iter().flatten().collect();
    let damages: Vec<Option<f64>> = worst.iter().map(|worst| worst.map(|worst| worst.0)).collect();
    let peak = |counts: &dyn Fn(usize) -> bool| {
        let (element, _) = first_largest(
            damages
                .iter()
                .enumerate()
                .filter_map(|(element, damage)| Some((element, (*damage)?)))
                .filter(|entry| counts(entry.0)),
        )?;
        Some((assessor.describe(element, worst[element]?, &zones), worst[element]?.2))
    };
    let (governing, curve) = peak(&|_| true).ok_or_else(|| {
        let names = left_out.iter().copied().collect::<Vec<_>>().join("`, `");
        setup.place.error(
            "no part is of a material that has an S-N curve, so there is no life",
            format!("give a curve for `{names}`"),
        )
    })?;
    let warn = |text: String| progress.warn(&setup.place.warning(text));
    left_out.iter().for_each(|name| {
        warn(format!("material `{name}` has no S-N curve, so it is left out of the fatigue life"))
    });
    let curve = &setup.curves[&governing.material][curve].1;
    if governing
        .duties
        .iter()
        .flat_map(|duty| &duty.cycles)
        .any(|&[amplitude, mean]| curve.is_above(amplitude, mean))
    {
        warn(format!(
            "a cycle lies above the first point of the S-N curve of `{}`, so the life is extrapolated; \
             a small one gets there if its mean is near the strength, which `ultimate` gives",
            governing.material
        ));
    }
    let life_years =
        (governing.damage_per_year > LEAST_DAMAGE).then(|| 1.0 / governing.damage_per_year);
    let passes = setup.required_years.map(|required| required * governing.damage_per_year <= 1.0);
    let of_part = |part: &crate::model::PlacedPart| {
        Some((
            part.part.name.clone(),
            damages[part.elements.clone()].iter().flatten().copied().reduce(f64::max)?,
        ))
    };
    let summary = FatigueSummary {
        life_years,
        patches: Vec::new(),
        required_years: setup.required_years,
        verdict: Verdict::of(passes),
        doubts: Vec::new(),
        governing_away: governing
            .at_constraint
            .as_ref()
            .and_then(|_| peak(&|element| zones.at(element).is_none()))
            .map(|away| away.0),
        governing_clear: zones
            .is_wide()
            .then(|| peak(&|element| zones.is_clear(element)))
            .flatten()
            .map(|clear| clear.0),
        governing,
        parts: structure.parts.iter().filter_map(of_part).collect(),
        left_out: left_out.into_iter().map(str::to_owned).collect(),
    };
    Ok((summary, damages))
}
