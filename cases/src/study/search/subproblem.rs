//! The best design by the cuts, within some bounds, by Kraft's (1988) SLSQP.

use super::curve::Curve;
use super::{Axis, Point};
use slsqp::StopTols;
use std::cell::RefCell;

/// What an excess costs, in shares of the mass. It is so high that the least excess comes first.
const PENALTY: f64 = 30.0;
/// More than this is worth nothing.
const MOST_RESERVE: f64 = 1.0;
/// Cuts that join the solver's constraints at a time. Most never matter.
const ADMITTED: usize = 30;
/// SLSQP's first steps are as long as the slopes of its objective.
const MAGNIFICATION: f64 = 30.0;
const MAX_EVALUATIONS: usize = 150;

pub(super) type Bounds = Vec<[f64; 2]>;

pub(super) struct Subproblem<'a> {
    pub axes: &'a [Axis],
    pub cuts: &'a [Curve],
    pub centre: &'a Point,
    /// Of the mass, over that of the centre.
    pub slopes: &'a [f64],
    /// The excess that a limit may have.
    pub allowed: f64,
    /// What more reserve is worth, in shares of the mass.
    pub worth: f64,
    /// Points that are not to be proposed.
    pub is_taken: &'a dyn Fn(&[f64]) -> bool,
}

/// A design as the cuts foresee it.
#[derive(Clone)]
pub(super) struct Forecast {
    pub point: Point,
    /// Over that of the centre.
    pub mass: f64,
    pub worst: f64,
    /// What is minimised.
    pub score: f64,
}

impl Subproblem<'_> {
    pub fn forecast(&self, point: Point) -> Forecast {
        let changes = point.iter().zip(self.centre).zip(self.slopes);
        let mass = 1.0 + changes.map(|((x, centre), slope)| slope * (x - centre)).sum::<f64>();
        let worst =
            self.cuts.iter().map(|cut| cut.at(&point)).fold(self.allowed - MOST_RESERVE, f64::max);
        let excess = worst - self.allowed;
        let score = mass + excess * if excess > 0.0 { PENALTY } else { self.worth };
        Forecast { point, mass, worst, score }
    }

    /// As if every variable could have any value.
    pub fn relaxed(&self, bounds: &Bounds, start: &[f64]) -> Forecast {
        let within = start.iter().zip(bounds).map(|(x, [from, to])| x.clamp(*from, *to));
        let mut best = self.forecast(within.collect());
        let mut latest = best.point.clone();
        let mut admitted: Vec<usize> = Vec::new();
        loop {
            let excesses: Vec<f64> = self.cuts.iter().map(|cut| cut.at(&latest)).collect();
            let level = admitted.iter().map(|&k| excesses[k]).fold(f64::MIN, f64::max);
            let mut higher: Vec<usize> =
                (0..excesses.len()).filter(|&k| excesses[k] > level + 1e-6).collect();
            if higher.is_empty() && !admitted.is_empty() {
                return best;
            }
            higher.sort_by(|&a, &b| excesses[b].total_cmp(&excesses[a]));
            admitted.extend(higher.into_iter().take(ADMITTED));
            let cuts: Vec<Curve> = admitted.iter().map(|&k| self.cuts[k].clone()).collect();
            latest = Scaled::new(&Subproblem { cuts: &cuts, ..*self }, bounds, &latest).minimise();
            let own = self.forecast(latest.clone());
            if own.score < best.score {
                best = own;
            }
            if admitted.is_empty() {
                return best;
            }
        }
    }
}

/// A subproblem as SLSQP sees it. The unknowns are the share of each free variable's bounds, then
/// what the excess costs, and then the reserve.
struct Scaled<'a> {
    problem: &'a Subproblem<'a>,
    bounds: &'a Bounds,
    start: &'a [f64],
    free: Vec<usize>,
    /// SLSQP itself would return only a point that is feasible to the last digit.
    best: RefCell<Forecast>,
}

impl<'a> Scaled<'a> {
    fn new(problem: &'a Subproblem<'a>, bounds: &'a Bounds, start: &'a [f64]) -> Self {
        let free = (0..bounds.len()).filter(|&k| bounds[k][0] < bounds[k][1]).collect();
        Self { problem, bounds, start, free, best: RefCell::new(problem.forecast(start.to_vec())) }
    }

    fn minimise(self) -> Point {
        if self.free.is_empty() {
            return self.start.to_vec();
        }
        let excess = PENALTY * (self.best.borrow().worst - self.problem.allowed).max(0.0);
        let share =
            |&k: &usize| ((self.start[k] - self.bounds[k][0]) / self.width(k)).clamp(0.0, 1.0);
        let first: Vec<f64> = self.free.iter().map(share).chain([excess, 0.0]).collect();
        let mut ranges = vec![(0.0, 1.0); self.free.len()];
        ranges.extend([(0.0, excess + PENALTY), (0.0, MOST_RESERVE)]);
        let own = &self;
        let objective =
            |x: &[f64], gradient: Option<&mut [f64]>, _: &mut ()| own.objective(x, gradient);
        let constraint = |cut| {
            move |x: &[f64], gradient: Option<&mut [f64]>, _: &mut ()| {
                own.constraint(cut, x, gradient)
            }
        };
        let constraints: Vec<_> = self.problem.cuts.iter().map(constraint).collect();
        let xtol_abs = vec![1e-5; first.len()];
        let tolerances = Some(StopTols { xtol_abs, ftol_abs: 1e-7, ..StopTols::default() });
        drop(slsqp::minimize(
            objective,
            &first,
            &ranges,
            &constraints,
            (),
            MAX_EVALUATIONS,
            tolerances,
        ));
        self.best.into_inner().point
    }

    fn width(&self, k: usize) -> f64 {
        self.bounds[k][1] - self.bounds[k][0]
    }

    fn point(&self, x: &[f64]) -> Point {
        let mut point = self.start.to_vec();
        for (&k, share) in self.free.iter().zip(x) {
            point[k] = self.bounds[k][0] + share.clamp(0.0, 1.0) * self.width(k);
        }
        point
    }

    fn objective(&self, x: &[f64], gradient: Option<&mut [f64]>) -> f64 {
        let forecast = self.problem.forecast(self.point(x));
        if forecast.score < self.best.borrow().score {
            self.best.replace(forecast);
        }
        let masses = self.free.iter().map(|&k| self.problem.slopes[k] * self.width(k));
        let costs = masses.chain([1.0, -self.problem.worth]).map(|cost| MAGNIFICATION * cost);
        gradient.into_iter().flatten().zip(costs.clone()).for_each(|(slope, cost)| *slope = cost);
        x.iter().zip(costs).map(|(x, cost)| x * cost).sum()
    }

    /// It is to be negative.
    fn constraint(&self, cut: &Curve, x: &[f64], gradient: Option<&mut [f64]>) -> f64 {
        let point = self.point(x);
        let count = self.free.len();
        if let Some(gradient) = gradient {
            gradient.fill(0.0);
            gradient[count..].copy_from_slice(&[-1.0 / PENALTY, 1.0]);
            for (k, slope) in cut.slopes(&point) {
                if let Ok(at) = self.free.binary_search(&k) {
                    gradient[at] = slope * self.width(k);
                }
            }
        }
        cut.at(&point) - self.problem.allowed - x[count] / PENALTY + x[count + 1]
    }
}
