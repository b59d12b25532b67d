//! The lightest point of a design space that meets some limits. It knows nothing of structures.
//!
//! A small space of listed values is tried in the order of its masses, which is exact. Otherwise a
//! descent by sensitivities finds a local optimum.

mod caution;
mod curve;
mod cuts;
mod descent;
mod rounding;
mod space;
mod subproblem;
#[cfg(test)]
mod tests;

use descent::Goal;

pub(super) use space::{Axis, Point, Probe, Problem, Response, SLACK, moved};

/// Masses that differ by less than this share are equal.
const SAME_MASS: f64 = 2e-5;

/// Of reserve, as the logarithm of a limit's ratio.
const WORTH_SPENDING: f64 = 5e-3;

/// A design that could be solved.
#[derive(Clone)]
pub(super) struct Trial {
    pub point: Point,
    response: Response,
}

impl Trial {
    pub fn is_feasible(&self) -> bool {
        self.response.worst() <= 0.0
    }

    /// Among equal masses, the one with more in reserve wins.
    fn beats(&self, other: &Self) -> bool {
        let change = self.response.mass / other.response.mass - 1.0;
        match self.is_feasible() && other.is_feasible() && change.abs() > SAME_MASS {
            true => change < 0.0,
            false => self.response.worst() < other.response.worst() - 1e-9,
        }
    }
}

pub(super) struct Outcome {
    /// The lightest feasible design, or else the nearest to feasible.
    pub best: Option<Trial>,
    pub is_exhaustive: bool,
    pub is_cut_short: bool,
}

struct Search<'a> {
    problem: &'a dyn Problem,
    axes: Vec<Axis>,
    max_runs: usize,
    /// Each point that was run.
    tried: Vec<(Point, Option<Response>)>,
    best: Option<Trial>,
    is_cut_short: bool,
}

/// Whether every design of a space can be run.
pub(super) fn is_exhaustive(axes: &[Axis], max_runs: usize) -> bool {
    let size = axes.iter().try_fold(1_usize, |size, axis| size.checked_mul(axis.listed.len()));
    size.is_some_and(|size| (1..=max_runs).contains(&size))
}

pub(super) fn search(problem: &dyn Problem, max_runs: usize) -> Outcome {
    let axes = problem.axes();
    let is_exhaustive = is_exhaustive(&axes, max_runs);
    let mut search =
        Search { problem, axes, max_runs, tried: Vec::new(), best: None, is_cut_short: false };
    if is_exhaustive {
        search.exhaust()
    } else {
        search.explore()
    }
    Outcome { best: search.best, is_exhaustive, is_cut_short: search.is_cut_short }
}

impl Search<'_> {
    fn was_tried(&self, point: &[f64]) -> bool {
        self.tried.iter().any(|tried| tried.0 == point)
    }

    /// Each point is solved once. `None` if it cannot be, or if the runs are used up.
    fn trial(&mut self, point: &[f64]) -> Option<Trial> {
        let trial = |response: Response| Trial { point: point.to_vec(), response };
        if let Some((_, known)) = self.tried.iter().find(|tried| tried.0 == point) {
            return known.clone().map(trial);
        }
        if self.tried.len() >= self.max_runs {
            self.is_cut_short = true;
            return None;
        }
        let response = self.problem.solve(point);
        self.tried.push((point.to_vec(), response.clone()));
        let trial = trial(response?);
        if self.best.as_ref().is_none_or(|best| trial.beats(best)) {
            self.best = Some(trial.clone());
        }
        Some(trial)
    }

    /// That of the best design, if it is feasible.
    fn least_mass(&self) -> Option<f64> {
        self.best.as_ref().filter(|best| best.is_feasible()).map(|best| best.response.mass)
    }

    fn exhaust(&mut self) {
        let mut points = vec![Point::new()];
        for axis in &self.axes {
            let longer = |point: &Point| {
                axis.listed.iter().map(|&x| [point, &[x][..]].concat()).collect::<Vec<_>>()
            };
            points = points.iter().flat_map(longer).collect();
        }
        self.try_lightest_first(points);
    }

    /// Leaves out those that are heavier than a feasible design. Those without a mass are tried for
    /// their errors, unless a design has been solved.
    fn try_lightest_first(&mut self, points: Vec<Point>) {
        let unknown = self.best.is_none().then_some(0.0);
        let masses = self.problem.masses(&points).into_iter().map(|mass| mass.or(unknown));
        let mut weighed: Vec<(f64, Point)> =
            masses.zip(points).filter_map(|(mass, point)| Some((mass?, point))).collect();
        weighed.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (mass, point) in weighed {
            if self.least_mass().is_none_or(|least| mass <= least * (1.0 + SAME_MASS)) {
                self.trial(&point);
            }
        }
    }

    /// A descent stays on its island, so points all over the space are tried too.
    fn explore(&mut self) {
        let many = (24 + 8 * self.axes.len()).min(self.max_runs / 2);
        if self.problem.has_islands() {
            self.try_lightest_first(self.spread(many));
        }
        self.trial(&self.problem.start());
        for share in [0.5, 1.0, 0.0, 0.75, 0.25] {
            if self.best.is_none() {
                self.trial(&self.at(|_| share));
            }
        }
        self.descend_from_best();
        let found = self.best.as_ref().map(|best| best.point.clone());
        self.try_lightest_first(self.spread(if self.least_mass().is_some() { 0 } else { many }));
        if self.best.as_ref().map(|best| &best.point) != found.as_ref() {
            self.descend_from_best();
        }
    }

    fn descend_from_best(&mut self) {
        let Some(start) = self.best.clone() else { return };
        let varied: Vec<usize> =
            (0..self.axes.len()).filter(|&k| self.axes[k].range() > 0.0).collect();
        let mut weightless = self.descend(start, &varied, Goal::Mass);
        let (named, numbers): (Vec<usize>, Vec<usize>) =
            varied.iter().partition(|&&k| self.axes[k].is_index);
        while self.try_other_names(&named, &numbers) {}
        // Reserve that costs no mass may then be spent on a lighter design.
        while let Some(before) = self.best.clone() {
            self.descend(before.clone(), &weightless, Goal::Reserve);
            let has_gained =
                |best: &Trial| best.response.worst() < before.response.worst() - WORTH_SPENDING;
            let Some(best) = self.best.clone().filter(has_gained) else { break };
            weightless = self.descend(best.clone(), &varied, Goal::Mass);
            if self.best.as_ref().is_some_and(|after| after.point == best.point) {
                break;
            }
        }
    }

    /// A slope says little of the next entry in a list of names, so each gets a descent of its own.
    /// Tells whether that gave a better design.
    fn try_other_names(&mut self, named: &[usize], numbers: &[usize]) -> bool {
        let Some(before) = self.best.clone() else { return false };
        for &k in named {
            for value in self.axes[k].neighbours(before.point[k]).into_iter().flatten() {
                let point = moved(&before.point, k, value);
                if numbers.is_empty() {
                    self.try_lightest_first(vec![point]);
                } else if let Some(start) = self.trial(&point) {
                    self.descend(start, numbers, Goal::Mass);
                }
            }
        }
        let names = |trial: &Trial| named.iter().map(|&k| trial.point[k]).collect::<Vec<_>>();
        self.best.as_ref().is_some_and(|best| names(best) != names(&before))
    }

    /// The point at a share of each axis.
    fn at(&self, share: impl Fn(usize) -> f64) -> Point {
        self.axes.iter().enumerate().map(|(k, axis)| axis.at(share(k))).collect()
    }

    /// The two opposite corners, and then points that fill the space evenly: steps of irrational
    /// length, wrapped round.
    fn spread(&self, count: usize) -> Vec<Point> {
        let power = 1.0 / (self.axes.len() + 1) as f64;
        let root = (0..50).fold(2.0_f64, |root, _| (1.0 + root).powf(power));
        let inner =
            |k: usize| self.at(|axis| (0.5 + k as f64 / root.powi(axis as i32 + 1)).fract());
        [0.0, 1.0]
            .into_iter()
            .map(|share| self.at(|_| share))
            .chain((0..count).map(inner))
            .collect()
    }
}
