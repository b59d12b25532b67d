//! What the sensitivities at each design so far say of the limits.
//!
//! Old findings are kept, since one design shows only the places and the buckling shapes that govern
//! in it. They give way to a new one that tells of the same.

use super::curve::{Curve, Difference};
use super::{Axis, Point, Probe, Response, SLACK, Trial};

/// A limit with this much more to spare than the worst, or than none, gets no cut.
const REMOTE: f64 = 1.5;
/// And one with this much more is not about to govern.
const CLOSE: f64 = 0.05;
/// Sensitivities of one limit with a greater cosine between them are those of one way to miss it.
const ALIKE: f64 = 0.9;
/// With a smaller one, they are surely not.
const RELATED: f64 = 0.5;

/// One way to miss a limit.
#[derive(Clone)]
struct Cut {
    limit: usize,
    differences: Vec<Difference>,
    /// A design, and the excess that it has there.
    point: Point,
    excess: f64,
}

impl Cut {
    fn new(
        trial: &Trial,
        [limit, way]: [usize; 2],
        probes: &[(usize, Probe)],
        axes: &[Axis],
    ) -> Self {
        let excess = trial.response.limits[limit][way];
        let difference = |(variable, probe): &(usize, Probe)| {
            let others = &probe.response.limits[limit];
            // On another mesh a place may have no element.
            let other =
                others.get(way).or(others.last()).filter(|&&own| own > SLACK && own != excess)?;
            let from = trial.point[*variable];
            let scale = axes[*variable].scale(from);
            Some(Difference {
                variable: *variable,
                from,
                scale,
                step: probe.step,
                change: other - excess,
            })
        };
        let differences = probes.iter().filter_map(difference).collect();
        Self { limit, differences, point: trial.point.clone(), excess }
    }

    fn curve(&self, reaches: &[f64]) -> Curve {
        Curve::new(self.limit, &self.differences, reaches).through(&self.point, self.excess)
    }

    /// The cosine between their sensitivities, or zero for two limits.
    fn likeness(&self, other: &Self) -> f64 {
        let dot = |a: &Self, b: &Self| {
            let in_b = |k: usize| b.differences.iter().find(|other| other.variable == k);
            let product = |own: &Difference| Some(own.power() * in_b(own.variable)?.power());
            a.differences.iter().filter_map(product).sum::<f64>()
        };
        match self.limit == other.limit {
            true => {
                dot(self, other)
                    / (dot(self, self) * dot(other, other)).sqrt().max(f64::MIN_POSITIVE)
            }
            false => 0.0,
        }
    }
}

#[derive(Default)]
pub(super) struct Cuts(Vec<Cut>);

impl Cuts {
    /// From a design's neighbours, each with its variable. Tells whether the design is governed in a
    /// way that no earlier one has shown.
    pub fn add(
        &mut self,
        trial: &Trial,
        probes: &[(usize, Probe)],
        axes: &[Axis],
        is_centre: bool,
    ) -> bool {
        let remote = (trial.response.worst().min(0.0) - REMOTE).max(SLACK);
        let mut new = Vec::new();
        for (limit, ways) in trial.response.limits.iter().enumerate() {
            let near = (0..ways.len()).filter(|&way| ways[way] > remote);
            new.extend(near.map(|way| Cut::new(trial, [limit, way], probes, axes)));
        }
        let governing = new.iter().max_by(|a, b| a.excess.total_cmp(&b.excess));
        let is_new =
            governing.is_some_and(|cut| !self.0.iter().any(|old| cut.likeness(old) > RELATED));
        // A borrowed cut beside the true one would make a corner where there is none.
        self.0.retain(|old| old.point != trial.point);
        if is_centre {
            self.0.retain(|old| !new.iter().any(|cut| cut.likeness(old) > ALIKE));
        }
        self.0.extend(new);
        is_new
    }

    /// For a design without sensitivities of its own, the cuts that govern there are moved onto it.
    pub fn add_borrowed(&mut self, trial: &Trial, reaches: &[f64]) {
        for limit in 0..trial.response.limits.len() {
            let own = self.0.iter().filter(|cut| cut.limit == limit);
            let valued = own.map(|cut| (cut, cut.curve(reaches).at(&trial.point)));
            let governing = valued.max_by(|a, b| a.1.total_cmp(&b.1)).map(|entry| entry.0.clone());
            let excess = trial.response.excess(limit);
            self.0.extend(governing.map(|cut| Cut { point: trial.point.clone(), excess, ..cut }));
        }
    }

    /// As they serve round one design. A cut that overstates its limit there is wrong by at least
    /// that much, so it is lowered by twice as much.
    pub fn about(&self, centre: &Trial, reaches: &[f64]) -> Vec<Curve> {
        let lowered = |cut: &Cut| {
            let curve = cut.curve(reaches);
            let own = curve.at(&centre.point);
            let overstated = (own - centre.response.excess(cut.limit)).max(0.0);
            curve.through(&centre.point, own - 2.0 * overstated)
        };
        self.0.iter().map(lowered).collect()
    }
}

/// The most by which curves understate a limit that a design misses, or that governs in it.
pub(super) fn surprise(curves: &[Curve], point: &[f64], response: &Response) -> f64 {
    let close = response.worst().min(0.0) - CLOSE;
    let near = (0..response.limits.len()).filter(|&limit| response.excess(limit) > close);
    let foreseen = |limit: usize| {
        let own = curves.iter().filter(|curve| curve.limit == limit);
        own.map(|curve| curve.at(point)).fold(SLACK, f64::max)
    };
    near.map(|limit| response.excess(limit) - foreseen(limit)).fold(f64::MIN, f64::max)
}
