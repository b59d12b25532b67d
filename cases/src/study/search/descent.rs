//! A descent by convex models. Each round runs the best design by the cuts, within move limits, and
//! adds the cuts of that design. Every design that is run has values that its variables may have.

use super::caution::{CUSHION, Caution, Experience, SMALL_SURPRISE};
use super::curve::Curve;
use super::cuts::{Cuts, surprise};
use super::subproblem::{Forecast, Subproblem};
use super::{Point, Probe, Response, SAME_MASS, Search, Trial, moved};

/// A model may be this much too gloomy, which only a run can tell where all values are listed.
const BENEFIT_OF_DOUBT: f64 = 0.01;
/// A smaller share of the mass that varies is not worth a run, nor is this much more for each
/// variable, whose sensitivities make a round costly.
const LEAST_GAIN: [f64; 2] = [3e-4, 2.5e-4];
/// Nor is less than this off an excess.
const LEAST_RELIEF: f64 = 5e-4;
/// Sensitivities from within these shares of each scale serve to go on from, to end on, and after a failure.
const GOING_ON: f64 = 0.5;
const ENDING: f64 = 0.15;
const FAILING: f64 = 0.02;
/// What an excess weighs beside the logarithm of the mass, when two designs are compared.
const MERIT: f64 = 1.5;
/// The step of a difference between two full runs, which must stand out from the changes of a mesh.
const DIFFERENCE: f64 = 0.03;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Goal {
    Mass,
    /// The least excess of the worst limit.
    Reserve,
}

struct Descent<'s, 'a> {
    search: &'s mut Search<'a>,
    free: &'s [usize],
    goal: Goal,
    centre: Trial,
    cuts: Cuts,
    /// Of the mass.
    slopes: Vec<f64>,
    /// Where sensitivities were found.
    anchors: Vec<Point>,
    caution: Caution,
    /// The best design when the model was last made bolder.
    emboldened_at: Option<Response>,
}

impl Search<'_> {
    /// Moves the `free` variables. Gives those of them that have no mass.
    pub(super) fn descend(&mut self, start: Trial, free: &[usize], goal: Goal) -> Vec<usize> {
        if free.is_empty() || self.is_cut_short {
            return Vec::new();
        }
        let count = self.axes.len();
        let mut descent = Descent {
            search: self,
            free,
            goal,
            anchors: Vec::new(),
            centre: start.clone(),
            cuts: Cuts::default(),
            slopes: vec![0.0; count],
            caution: Caution::new(count),
            emboldened_at: None,
        };
        descent.linearise(&start);
        while !descent.search.is_cut_short && descent.round() {}
        let weight = |k: usize| descent.slopes[k].abs() * descent.search.axes[k].range();
        free.iter().copied().filter(|&k| weight(k) <= SAME_MASS * start.response.mass).collect()
    }

    /// By a full run.
    fn probe(&mut self, point: &[f64], k: usize) -> Option<Probe> {
        let axis = &self.axes[k];
        let beside = |sign: f64| {
            axis.nearest(point[k] + sign * DIFFERENCE * axis.scale(point[k]).min(axis.range()))
        };
        let sides = if axis.listed.is_empty() {
            [1.0, -1.0].map(beside).map(Some)
        } else {
            axis.neighbours(point[k])
        };
        sides.into_iter().flatten().filter(|&value| value != point[k]).find_map(|value| {
            Some(Probe {
                step: value - point[k],
                response: self.trial(&moved(point, k, value))?.response,
            })
        })
    }
}

impl Descent<'_, '_> {
    /// Tells whether to go on.
    fn round(&mut self) -> bool {
        let curves = self.cuts.about(&self.centre, &self.caution.reaches);
        let Some(forecast) = self.propose(&curves) else { return self.reconsider() };
        if !self.is_feasible(&forecast) && self.caution.widen() {
            return true;
        }
        if !self.is_promising(&forecast) {
            return self.reconsider();
        }
        match self.search.trial(&forecast.point) {
            Some(trial) => self.learn(&curves, trial),
            None => self.caution.avoid(),
        }
        self.caution.trust > 1e-3
    }

    fn learn(&mut self, curves: &[Curve], trial: Trial) {
        let is_better = self.is_better(&trial);
        let surprise = surprise(curves, &trial.point, &trial.response);
        self.correct_slopes(&trial);
        if is_better {
            self.caution.follow(&self.centre.point, &trial.point);
            self.centre = trial.clone();
        }
        let mut is_new = false;
        if surprise >= SMALL_SURPRISE {
            is_new = self.linearise(&trial);
        } else {
            self.cuts.add_borrowed(&trial, &self.caution.reaches);
            self.freshen(if is_better { GOING_ON } else { FAILING });
        }
        self.caution.learn(&Experience { is_better, surprise, is_new });
    }

    /// Before it ends, it gives up its reserve, makes sure of its sensitivities, and tries a bolder
    /// model for as long as that has paid. Tells whether it did any of these.
    fn reconsider(&mut self) -> bool {
        if std::mem::take(&mut self.caution.reserve) > CUSHION {
            return true;
        }
        if self.freshen(ENDING) {
            self.caution.trust = self.caution.trust.max(0.2);
            return true;
        }
        let best = self.best().clone();
        let has_paid = self.emboldened_at.as_ref().is_none_or(|before| match self.seeks_mass() {
            true => before.worst() > 0.0 || best.mass < before.mass * (1.0 - self.least_gain()),
            false => best.worst() < before.worst() - 2.0 * LEAST_RELIEF,
        });
        if !has_paid || self.is_all_listed() {
            return false;
        }
        self.emboldened_at = Some(best);
        self.caution.embolden();
        self.freshen(FAILING);
        true
    }

    /// Finds the sensitivities at the centre, unless it has some from within this share of each
    /// scale. Tells whether it did.
    fn freshen(&mut self, share: f64) -> bool {
        let centre = &self.centre.point;
        let reach = |k: usize| share * self.search.axes[k].scale(centre[k]);
        let is_near =
            |anchor: &Point| self.free.iter().all(|&k| (centre[k] - anchor[k]).abs() <= reach(k));
        let is_stale = !self.anchors.iter().any(is_near);
        if is_stale {
            self.linearise(&self.centre.clone());
        }
        is_stale
    }

    fn best(&self) -> &Response {
        &self.search.best.as_ref().unwrap_or(&self.centre).response
    }

    /// Until a design is feasible, only less excess counts.
    fn seeks_mass(&self) -> bool {
        self.goal == Goal::Mass && self.search.least_mass().is_some()
    }

    fn is_all_listed(&self) -> bool {
        self.free.iter().all(|&k| !self.search.axes[k].listed.is_empty())
    }

    /// As a share of the mass.
    fn least_gain(&self) -> f64 {
        if self.is_all_listed() {
            return SAME_MASS;
        }
        let least = LEAST_GAIN[0] + LEAST_GAIN[1] * self.free.len() as f64;
        let weight =
            |&k: &usize| self.slopes[k].abs() * self.search.axes[k].scale(self.centre.point[k]);
        let varied = self.free.iter().map(weight).sum::<f64>() / self.centre.response.mass;
        (least * varied.min(1.0)).max(SAME_MASS)
    }

    /// The excess that the model may give a limit.
    fn allowed(&self) -> f64 {
        match self.goal {
            Goal::Mass if self.is_all_listed() && self.seeks_mass() => BENEFIT_OF_DOUBT,
            Goal::Mass if self.is_all_listed() => -CUSHION,
            Goal::Mass => -CUSHION - self.caution.reserve,
            Goal::Reserve => self.centre.response.worst(),
        }
    }

    fn propose(&self, cuts: &[Curve]) -> Option<Forecast> {
        let mass = self.centre.response.mass.max(f64::MIN_POSITIVE);
        let subproblem = Subproblem {
            axes: &self.search.axes,
            cuts,
            centre: &self.centre.point,
            slopes: &self.slopes.iter().map(|slope| slope / mass).collect::<Vec<_>>(),
            allowed: self.allowed(),
            worth: if self.goal == Goal::Mass { 0.003 } else { 1.0 },
            is_taken: &|point| self.search.was_tried(point),
        };
        subproblem.solve(self.caution.bounds(&self.search.axes, self.free, &self.centre.point))
    }

    fn is_feasible(&self, forecast: &Forecast) -> bool {
        forecast.worst <= self.allowed().max(0.0) + 1e-4
    }

    fn is_promising(&self, forecast: &Forecast) -> bool {
        let is_feasible = self.is_feasible(forecast);
        let relieves = forecast.worst < self.centre.response.worst() - LEAST_RELIEF;
        let mass = forecast.mass * self.centre.response.mass;
        match self.seeks_mass() {
            true => {
                mass < self.best().mass * (1.0 - self.least_gain()) && (is_feasible || relieves)
            }
            false => relieves || (forecast.worst <= 0.0 && self.best().worst() > 0.0),
        }
    }

    fn is_better(&self, trial: &Trial) -> bool {
        let [before, after] = [&self.centre.response, &trial.response];
        let merit = |own: &Response| own.mass.ln() + MERIT * own.worst().max(0.0);
        let eases = after.worst() < before.worst();
        match self.goal {
            Goal::Mass => merit(after) < merit(before) || (eases && before.worst() > 0.0),
            Goal::Reserve => eases,
        }
    }

    /// Makes the slopes give the mass of a design, by changing each in the same proportion.
    fn correct_slopes(&mut self, trial: &Trial) {
        let step = |k: usize| trial.point[k] - self.centre.point[k];
        let foreseen: f64 = self.free.iter().map(|&k| self.slopes[k] * step(k)).sum();
        let miss = trial.response.mass - self.centre.response.mass - foreseen;
        let whole: f64 = self.free.iter().map(|&k| (self.slopes[k] * step(k)).abs()).sum();
        if whole > 2.0 * miss.abs() {
            for &k in self.free.iter().filter(|&&k| step(k) != 0.0) {
                self.slopes[k] += miss / whole * self.slopes[k].copysign(step(k));
            }
        }
    }

    /// Finds the sensitivities at a design, by full runs where there are no estimates. Tells whether it
    /// is governed in a new way.
    fn linearise(&mut self, trial: &Trial) -> bool {
        let estimates = self.search.problem.estimate(&trial.point, self.free);
        let mut probes = Vec::new();
        for (&k, estimate) in self.free.iter().zip(estimates) {
            let probe = estimate.or_else(|| self.search.probe(&trial.point, k));
            probes.extend(probe.map(|probe| (k, probe)));
        }
        for (k, probe) in &probes {
            self.slopes[*k] = (probe.response.mass - trial.response.mass) / probe.step;
        }
        self.anchors.push(trial.point.clone());
        self.cuts.add(trial, &probes, &self.search.axes, trial.point == self.centre.point)
    }
}
