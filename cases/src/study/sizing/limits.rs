//! How far a design is from each limit of a sizing.

use crate::diagnostic::{Place, Result};
use crate::input::studies::Limits;
use crate::quantity::format::{length, number};
use crate::results::patches::PATCHES;
use crate::study::search::SLACK;
use crate::study::{frequencies, modes_at_rest};
use crate::{Case, Figures, Summary};
use std::f64::consts::TAU;

/// A life goes with about the eighth power of a stress.
const LIFE_ROOT: f64 = 0.125;
/// The patches of all parts are shared among this many limits.
const PLACES: usize = 2 * PATCHES;

pub(super) struct Check {
    /// Such as `buckling factor 0.53 (at least 1)`.
    pub text: String,
    /// The logarithm of what is used over what is allowed, or the like: positive where it is not met.
    pub excess: f64,
}

fn excess(used: f64, allowed: f64) -> f64 {
    (used / allowed).ln().clamp(SLACK, 8.0)
}

/// A limit for each place, from the values of some patches.
fn by_place<'a>(
    patches: impl Iterator<Item = (usize, &'a f64)>,
    excess: impl Fn(f64) -> f64,
) -> impl Iterator<Item = Vec<f64>> {
    let mut peaks = [0.0_f64; PLACES];
    patches.for_each(|(k, &value)| peaks[k % PLACES] = peaks[k % PLACES].max(value));
    peaks.into_iter().map(move |peak| if peak > 0.0 { vec![excess(peak)] } else { Vec::new() })
}

fn given(limit: &Option<(f64, Place)>) -> Option<f64> {
    limit.as_ref().map(|limit| limit.0)
}

impl Limits {
    /// Refuses a limit on what the case does not work out.
    pub(super) fn check_case(&self, case: &Case) -> Result<()> {
        let has_modes = case.settings.modes.is_some()
            || case.campbell.is_some()
            || case.load_cases.iter().any(|case| case.modes > 0);
        let spins = case.load_cases.iter().any(|own| own.spin(case.rotor.as_ref()).is_some())
            || case.campbell.iter().any(|setup| !setup.operating.is_empty());
        for (limit, is_known, remedy) in [
            (&self.failure_index, !case.load_cases.is_empty(), "add a load case"),
            (&self.deflection, !case.load_cases.is_empty(), "add a load case"),
            (
                &self.buckling_factor,
                case.load_cases.iter().any(|case| case.buckling_modes > 0),
                "give a load case `buckling_modes = 1`",
            ),
            (&self.frequency, has_modes, "add [modal]"),
            (&self.frequency_margin, has_modes, "add [modal] or [campbell]"),
            (
                &self.frequency_margin,
                spins || !self.excitations.is_empty(),
                "list the `excitations` to keep clear of, as in [\"2 Hz\", \"360 rpm\"]",
            ),
        ] {
            if let Some((_, place)) = limit.as_ref().filter(|_| !is_known) {
                return Err(place.error("the case does not give what this limit needs", remedy));
            }
        }
        Ok(())
    }

    /// The case's own checks hold too, so a limit can only tighten them.
    fn failure_index(&self) -> f64 {
        given(&self.failure_index).map_or(1.0, |limit| limit.min(1.0))
    }

    fn buckling_factor(&self, case: &Case) -> f64 {
        given(&self.buckling_factor).unwrap_or(0.0).max(case.settings.required_buckling)
    }

    pub(super) fn checks(&self, case: &Case, summary: &Summary) -> [Option<Check>; 7] {
        let (figures, most) = (Figures::of(summary), self.failure_index());
        let least = self.buckling_factor(case);
        let check = |excess: f64, text: String| Check { text, excess };
        let required = summary.fatigue.as_ref().and_then(|fatigue| fatigue.required_years);
        let cavitates = summary
            .load_cases
            .values()
            .filter_map(|case| case.rotor.as_ref()?.cavitates)
            .reduce(|a, b| a || b);
        [
            figures.max_failure_index.map(|index| {
                check(
                    excess(index, most) + f64::EPSILON,
                    format!("failure index {} (below {most})", number(index)),
                )
            }),
            figures.buckling_factor.map(|factor| {
                check(
                    excess(least, factor),
                    format!("buckling factor {} (at least {least})", number(factor)),
                )
            }),
            figures.max_displacement.zip(given(&self.deflection)).map(|(own, most)| {
                check(
                    excess(own, most),
                    format!("deflection {} (at most {})", length(own), length(most)),
                )
            }),
            given(&self.frequency).map(|least| (figures.frequency.unwrap_or(0.0), least)).map(
                |(own, least)| {
                    check(
                        excess(least, own),
                        format!("frequency {} Hz (at least {})", number(own), number(least)),
                    )
                },
            ),
            given(&self.frequency_margin).map(|least| self.check_margin(case, summary, least)),
            figures.life_years.zip(required).map(|(own, least)| {
                check(
                    excess(least.powf(LIFE_ROOT), own.powf(LIFE_ROOT)),
                    format!("life {} years (at least {least})", number(own)),
                )
            }),
            cavitates.map(|cavitates| {
                check(
                    if cavitates { 1.0 } else { SLACK },
                    format!("{} cavitation", if cavitates { "some" } else { "no" }),
                )
            }),
        ]
    }

    /// The checks, taken apart into what changes smoothly: by patch, by shape and by load case.
    pub(super) fn excesses(&self, case: &Case, summary: &Summary) -> Vec<Vec<f64>> {
        let solved = || summary.load_cases.values().filter(|case| case.cases.is_empty());
        let indices = solved()
            .flat_map(|case| case.parts.values().flat_map(|part| &part.patches).enumerate());
        let strength = |index: f64| excess(index, self.failure_index()) + f64::EPSILON;
        let damages = summary.fatigue.iter().flat_map(|life| life.patches.iter().enumerate());
        let years = summary.fatigue.as_ref().and_then(|life| life.required_years).unwrap_or(0.0);
        let life = |damage: f64| excess((years * damage).powf(LIFE_ROOT), 1.0);
        let factors = solved().flat_map(|own| &own.buckling_ways);
        let deflection =
            |most: f64| solved().map(|own| excess(own.max_displacement, most)).collect();
        // A model without any frequency misses that limit.
        let lowest =
            frequencies(summary).chain(frequencies(summary).next().is_none().then_some(0.0));
        let [_, _, _, _, margin, _, cavitation] = self.checks(case, summary);
        let others = [
            factors.map(|&factor| excess(self.buckling_factor(case), factor)).collect(),
            given(&self.deflection).map(deflection).unwrap_or_default(),
            given(&self.frequency)
                .map(|least| lowest.map(|own| excess(least, own)).collect())
                .unwrap_or_default(),
            margin.iter().map(|check| check.excess).collect(),
            cavitation.iter().map(|check| check.excess).collect(),
        ];
        by_place(indices, strength).chain(by_place(damages, life)).chain(others).collect()
    }

    /// The least distance of any frequency from any excitation, over that excitation.
    fn check_margin(&self, case: &Case, summary: &Summary, least: f64) -> Check {
        let orders = case.campbell.as_ref().map_or_else(
            || vec![1, case.rotor.as_ref().map_or(1, |setup| setup.rotor.count)],
            |setup| setup.orders.clone(),
        );
        let excited = |speed: Option<f64>| match speed.filter(|_| self.excitations.is_empty()) {
            Some(speed) => orders.iter().map(|&order| order as f64 * speed / TAU).collect(),
            None => self.excitations.clone(),
        };
        let mut states: Vec<(Vec<f64>, Vec<f64>)> = Vec::new();
        if let Some(campbell) = &summary.campbell {
            let at =
                |speed: f64| campbell.speeds.partition_point(|&other| other < speed * (1.0 - 1e-6));
            states.extend(campbell.operating.iter().map(|&speed| {
                (
                    campbell.modes.iter().map(|mode| mode.frequencies[at(speed)]).collect(),
                    excited(Some(speed)),
                )
            }));
        }
        let at_rest: Vec<f64> = modes_at_rest(summary).iter().map(|mode| mode.frequency).collect();
        let at_rest = (!at_rest.is_empty()).then_some(at_rest);
        let is_covered = |speed: f64| {
            summary
                .campbell
                .iter()
                .flat_map(|campbell| &campbell.operating)
                .any(|other| (other / speed - 1.0).abs() < 1e-6)
        };
        for own in &case.load_cases {
            let speed = own.spin(case.rotor.as_ref()).map(|spin| spin.1[0].norm());
            let stand_in =
                at_rest.clone().filter(|_| speed.is_some_and(|speed| !is_covered(speed)));
            states.extend(
                summary.load_cases[&own.name]
                    .frequencies
                    .clone()
                    .or(stand_in)
                    .map(|frequencies| (frequencies, excited(speed))),
            );
        }
        states.extend(at_rest.map(|frequencies| (frequencies, excited(None))));
        let margins = states.iter().flat_map(|(frequencies, excitations)| {
            excitations.iter().map(|excitation| {
                // A mode above the highest that was found could lie on the excitation.
                let reach = frequencies.iter().copied().fold(0.0, f64::max) / excitation - 1.0;
                frequencies
                    .iter()
                    .map(|frequency| (frequency / excitation - 1.0).abs())
                    .fold(reach, f64::min)
            })
        });
        match margins.reduce(f64::min) {
            Some(own @ 0.0..) => Check {
                text: format!(
                    "frequency margin {:.1} % (at least {:.1} %)",
                    100.0 * own,
                    100.0 * least
                ),
                excess: (least - own).max(SLACK),
            },
            own => Check {
                text:
                    "frequency margin unknown: the modes end below an excitation, so ask for more"
                        .into(),
                excess: least - own.unwrap_or(-1.0),
            },
        }
    }
}

/// Those that are met, and those that are not.
pub(super) fn sorted(
    checks: impl IntoIterator<Item = Option<Check>>,
) -> (Vec<String>, Vec<String>) {
    let (met, missed): (Vec<Check>, Vec<Check>) =
        checks.into_iter().flatten().partition(|check| check.excess <= 0.0);
    [met, missed].map(|checks| checks.into_iter().map(|check| check.text).collect()).into()
}
