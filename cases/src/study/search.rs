//! The lightest point of a design space that meets some limits. It knows nothing of structures.
//!
//! A small space of listed values is tried in the order of its masses, which is exact. Otherwise
//! Powell's COBYLA finds the region, with listed values rounded. Then steps to their neighbours take
//! turns with COBYLA on the continuous values. That optimum is a local one.

use cobyla::{RhoBeg, StopTols};
use std::cell::{Cell, RefCell};

/// COBYLA ends on its limits, from either side, so it is given slightly tighter ones.
const CUSHION: f64 = 5e-4;
/// Masses that differ by less than this share are equal.
const SAME_MASS: f64 = 2e-5;
/// The smallest step, as a share of a range.
const FINEST: f64 = 5e-4;
/// The excess of every limit where a design cannot be solved.
const UNSOLVED: f64 = 3.0;

/// Each coordinate runs from 0 to 1.
pub(super) type Point = Vec<f64>;

pub(super) trait Problem {
    /// For each variable, how many values it has, if they are listed.
    fn counts(&self) -> Vec<Option<usize>>;
    fn limit_count(&self) -> usize;
    /// Whether its feasible designs lie in separate islands, as on both sides of a resonance.
    fn has_islands(&self) -> bool;
    /// Costs little. `None` if there is no such design.
    fn mass(&self, point: &[f64]) -> Option<f64>;
    /// The excess of each limit. `None` if the design cannot be solved.
    fn solve(&self, point: &[f64]) -> Option<Vec<f64>>;
}

#[derive(Clone)]
pub(super) struct Trial {
    pub point: Point,
    mass: f64,
    excesses: Vec<f64>,
}

impl Trial {
    fn worst(&self) -> f64 {
        self.excesses.iter().copied().fold(f64::MIN, f64::max)
    }

    pub fn is_feasible(&self) -> bool {
        self.worst() <= 0.0
    }

    /// Among equal masses, the one with more in reserve wins.
    fn beats(&self, other: &Self) -> bool {
        match (self.is_feasible() && other.is_feasible(), self.mass / other.mass - 1.0) {
            (true, change) if change.abs() > SAME_MASS => change < 0.0,
            _ => self.worst() < other.worst() - 1e-9,
        }
    }
}

pub(super) struct Outcome {
    /// The lightest feasible design, or else the nearest to feasible.
    pub best: Option<Trial>,
    pub is_exhaustive: bool,
    pub is_cut_short: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Goal {
    Mass,
    /// The least excess of the worst limit.
    Reserve,
}

struct Search<'a> {
    problem: &'a dyn Problem,
    counts: Vec<Option<usize>>,
    max_runs: usize,
    trials: RefCell<Vec<Trial>>,
    best: RefCell<Option<Trial>>,
    is_cut_short: Cell<bool>,
}

pub(super) fn search(problem: &dyn Problem, max_runs: usize) -> Outcome {
    let search = Search {
        problem,
        counts: problem.counts(),
        max_runs,
        trials: RefCell::default(),
        best: RefCell::default(),
        is_cut_short: Cell::default(),
    };
    let size = search.counts.iter().try_fold(1_usize, |size, count| size.checked_mul((*count)?));
    let is_exhaustive = size.is_some_and(|size| size <= max_runs);
    if is_exhaustive {
        search.exhaust()
    } else {
        search.explore()
    }
    Outcome { best: search.best.take(), is_exhaustive, is_cut_short: search.is_cut_short.get() }
}

impl Search<'_> {
    /// The distance between two listed values.
    fn step(&self, variable: usize) -> Option<f64> {
        self.counts[variable].map(|count| 1.0 / (count - 1).max(1) as f64)
    }

    fn snapped(&self, point: &[f64]) -> Point {
        let snap = |(k, x): (usize, &f64)| {
            let step = self.step(k).unwrap_or(0.01 * FINEST);
            if self.counts[k] == Some(1) { 0.0 } else { (x.clamp(0.0, 1.0) / step).round() * step }
        };
        point.iter().enumerate().map(snap).collect()
    }

    fn best(&self) -> Option<Trial> {
        self.best.borrow().clone()
    }

    /// Each point is solved once.
    fn trial(&self, point: &[f64]) -> Trial {
        let point = self.snapped(point);
        if let Some(known) = self.trials.borrow().iter().find(|trial| trial.point == point) {
            return known.clone();
        }
        let heaviest =
            self.trials.borrow().iter().map(|trial| trial.mass).reduce(f64::max).unwrap_or(1.0);
        let unsolved =
            Trial { point, mass: heaviest, excesses: vec![UNSOLVED; self.problem.limit_count()] };
        if self.trials.borrow().len() >= self.max_runs {
            self.is_cut_short.set(true);
            return unsolved;
        }
        let solved = self.problem.solve(&unsolved.point).and_then(|excesses| {
            Some(Trial {
                mass: self.problem.mass(&unsolved.point)?,
                excesses,
                point: unsolved.point.clone(),
            })
        });
        if solved.as_ref().is_some_and(|trial| self.best().is_none_or(|best| trial.beats(&best))) {
            self.best.replace(solved.clone());
        }
        let trial = solved.unwrap_or(unsolved);
        self.trials.borrow_mut().push(trial.clone());
        trial
    }

    fn exhaust(&self) {
        let mut points = vec![Point::new()];
        for (k, count) in self.counts.iter().flatten().enumerate() {
            let values = (0..*count).map(|index| index as f64 * self.step(k).unwrap_or(0.0));
            points = points
                .iter()
                .flat_map(|point| values.clone().map(|x| [point, &[x][..]].concat()))
                .collect();
        }
        self.try_lightest_first(points);
    }

    /// Leaves out those that are heavier than a feasible design. One without a mass is tried for its error.
    fn try_lightest_first(&self, points: Vec<Point>) {
        let mut weighed: Vec<(f64, Point)> = points
            .into_iter()
            .map(|point| (self.problem.mass(&point).unwrap_or(0.0), point))
            .collect();
        weighed.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (mass, point) in weighed {
            if self
                .best()
                .is_none_or(|best| !best.is_feasible() || mass <= best.mass * (1.0 + SAME_MASS))
            {
                self.trial(&point);
            }
        }
    }

    /// A descent stays on its island, so points all over the space are tried too.
    fn explore(&self) {
        let count = self.counts.len();
        let many = || spread(count, 24 + 8 * count).map(|point| self.snapped(&point)).collect();
        if self.problem.has_islands() {
            self.try_lightest_first(many());
        }
        [0.5, 1.0, 0.0, 0.75, 0.25]
            .into_iter()
            .take_while(|_| self.best().is_none())
            .for_each(|x| drop(self.trial(&vec![x; count])));
        self.descend();
        let found = self.best();
        let is_feasible = found.as_ref().is_some_and(Trial::is_feasible);
        self.try_lightest_first(if is_feasible { spread(count, 0).collect() } else { many() });
        if self.best().map(|best| best.point) != found.map(|found| found.point) {
            self.descend();
        }
    }

    fn descend(&self) {
        let all: Vec<usize> =
            (0..self.counts.len()).filter(|&k| self.counts[k] != Some(1)).collect();
        let (listed, continuous): (Vec<usize>, Vec<usize>) =
            all.iter().partition(|&&k| self.counts[k].is_some());
        let Some(start) = self.best() else { return };
        let is_weightless = |k: &usize| {
            let at = |x: f64| self.problem.mass(&moved(&start.point, *k, x - start.point[*k]));
            [0.1, 0.9]
                .into_iter()
                .all(|x| at(x).is_some_and(|mass| (mass / start.mass - 1.0).abs() <= SAME_MASS))
        };
        let weightless: Vec<usize> = continuous.iter().copied().filter(is_weightless).collect();
        if weightless.len() < all.len() {
            self.cobyla(
                &start.point,
                &all,
                Goal::Mass,
                [0.25, if listed.is_empty() { FINEST } else { 0.04 }],
            );
        }
        // Gaining reserve where that costs no mass may let a lighter neighbour pass.
        let goal = if weightless.len() == continuous.len() { Goal::Reserve } else { Goal::Mass };
        for reach in (0..).map(|round| if round == 0 { 0.1 } else { 0.02 }) {
            let Some(before) = self.best().filter(|_| !self.is_cut_short.get()) else { break };
            let finest = if listed.is_empty() { FINEST } else { 10.0 * FINEST };
            self.cobyla(
                &before.point,
                &continuous,
                if before.is_feasible() { goal } else { Goal::Reserve },
                [reach, finest],
            );
            while !self.is_cut_short.get() && self.step_aside(&listed) {}
            if let (Goal::Mass, Some(best)) = (goal, self.best().filter(|_| !continuous.is_empty()))
            {
                // Fewer plies may pay with a wider chord, or the other way round.
                self.neighbours(&best.point, &listed)
                    .iter()
                    .for_each(|point| self.cobyla(point, &continuous, goal, [0.1, 0.01]));
            }
            let gain = self.best().map(|after| {
                if before.is_feasible() {
                    1.0 - after.mass / before.mass
                } else {
                    before.worst() - after.worst()
                }
            });
            if gain < Some(1e-3) {
                break;
            }
        }
        if let Some(best) = self.best() {
            self.cobyla(
                &best.point,
                if goal == Goal::Mass { &continuous } else { &[] },
                goal,
                [0.01, FINEST],
            );
        }
        self.best()
            .iter()
            .for_each(|best| self.cobyla(&best.point, &weightless, Goal::Reserve, [0.01, FINEST]));
    }

    fn neighbours(&self, point: &[f64], listed: &[usize]) -> Vec<Point> {
        let each = listed.iter().flat_map(|&k| {
            [-1.0, 1.0]
                .map(|sign| self.snapped(&moved(point, k, sign * self.step(k).unwrap_or(0.0))))
        });
        each.filter(|other| other != point).collect()
    }

    /// Tries a step in one listed value, then in two. Returns whether that gave a better design.
    fn step_aside(&self, listed: &[usize]) -> bool {
        let Some(before) = self.best() else { return false };
        let near = self.neighbours(&before.point, listed);
        let has_gained = || self.best().is_some_and(|best| best.point != before.point);
        self.try_lightest_first(near.clone());
        if !has_gained() {
            // Taking from one value and giving nothing to another cannot mend a design that fails.
            let is_heavier = |point: &&Point| {
                self.problem.mass(point).is_some_and(|mass| mass >= before.mass * (1.0 - SAME_MASS))
            };
            self.try_lightest_first(
                near.iter()
                    .filter(is_heavier)
                    .flat_map(|point| self.neighbours(point, listed))
                    .collect(),
            );
        }
        has_gained()
    }

    /// Moves the `free` variables by steps from the first length down to the second.
    fn cobyla(&self, start: &[f64], free: &[usize], goal: Goal, [reach, finest]: [f64; 2]) {
        if free.is_empty() || self.is_cut_short.get() {
            return;
        }
        let trial = |x: &[f64]| {
            let mut point = start.to_vec();
            free.iter().zip(x).for_each(|(&k, &x)| point[k] = x);
            self.trial(&point)
        };
        // For the reserve, one more unknown is the excess that no limit may pass.
        let allowed = |x: &[f64]| x.get(free.len()).copied().unwrap_or(-CUSHION);
        let limit = |k: usize| move |x: &[f64], _: &mut ()| allowed(x) - trial(x).excesses[k];
        let objective = |x: &[f64], _: &mut ()| {
            if goal == Goal::Mass { trial(x).mass.ln() } else { allowed(x) }
        };
        let mut unknowns: Vec<(f64, (f64, f64), f64)> = free
            .iter()
            .map(|&k| (start[k], (0.0, 1.0), reach.max(self.step(k).unwrap_or(0.0)).min(0.6)))
            .collect();
        unknowns.extend(
            (goal == Goal::Reserve)
                .then(|| (self.trial(start).worst(), (-30.0, 10.0), 5.0 * reach)),
        );
        let tolerances = StopTols {
            xtol_abs: unknowns.iter().map(|unknown| unknown.2 * finest / reach).collect(),
            ..StopTols::default()
        };
        // The best design is kept as the trials go, so neither its answer nor its way of ending matters.
        let _ = cobyla::minimize(
            objective,
            &unknowns.iter().map(|unknown| unknown.0).collect::<Vec<_>>(),
            &unknowns.iter().map(|unknown| unknown.1).collect::<Vec<_>>(),
            &(0..self.problem.limit_count()).map(limit).collect::<Vec<_>>(),
            (),
            30 + 15 * unknowns.len(),
            RhoBeg::Set(unknowns.iter().map(|unknown| unknown.2).collect()),
            Some(tolerances),
        );
    }
}

/// The two opposite corners, and then points that fill the space evenly: steps of irrational length,
/// wrapped round.
fn spread(dimensions: usize, count: usize) -> impl Iterator<Item = Point> {
    let root = (0..50).fold(2.0_f64, |root, _| (1.0 + root).powf(1.0 / (dimensions + 1) as f64));
    let point = move |k: usize| {
        (1..=dimensions as i32).map(|axis| (0.5 + k as f64 / root.powi(axis)).fract()).collect()
    };
    [0.0, 1.0].into_iter().map(move |x| vec![x; dimensions]).chain((0..count).map(point))
}

fn moved(point: &[f64], variable: usize, by: f64) -> Point {
    let mut point = point.to_vec();
    point[variable] += by;
    point
}
