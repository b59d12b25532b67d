//! The best design by the cuts with values that its variables may have, by branch and bound.

use super::Point;
use super::subproblem::{Bounds, Forecast, Subproblem};

/// Branches times free variables, beyond the first way down.
const EFFORT: usize = 1000;

impl Subproblem<'_> {
    /// Depth first, so that there is soon a design to beat.
    pub fn solve(&self, bounds: Bounds) -> Option<Forecast> {
        let free = bounds.iter().filter(|[from, to]| from < to).count();
        let mut spare = EFFORT / free.max(1);
        let mut best: Option<Forecast> = None;
        let mut waiting = vec![(bounds, self.centre.clone())];
        while let Some((bounds, start)) = waiting.pop().filter(|_| spare > 0 || best.is_none()) {
            spare = spare.saturating_sub(1);
            let relaxed = self.relaxed(&bounds, &start);
            if best.as_ref().is_some_and(|best| relaxed.score > best.score - 1e-6) {
                continue;
            }
            let rounded: Point =
                self.axes.iter().zip(&relaxed.point).map(|(axis, &x)| axis.nearest(x)).collect();
            let branches = match self.least_whole(&relaxed.point, &rounded) {
                Some(k) => self.beside(k, relaxed.point[k], &bounds),
                None if (self.is_taken)(&rounded) => self.without(&rounded, &bounds),
                None => {
                    best = Some(self.forecast(rounded));
                    continue;
                }
            };
            waiting.extend(branches.into_iter().map(|bounds| (bounds, relaxed.point.clone())));
        }
        best
    }

    /// The listed variable whose rounding changes most.
    fn least_whole(&self, point: &[f64], rounded: &[f64]) -> Option<usize> {
        let miss = |k: usize| (point[k] - rounded[k]).abs() / self.axes[k].scale(rounded[k]);
        let between =
            (0..point.len()).filter(|&k| !self.axes[k].listed.is_empty() && miss(k) > 1e-5);
        between.max_by(|&a, &b| miss(a).total_cmp(&miss(b)))
    }

    /// The bounds above a value and those below it, with the nearer last.
    fn beside(&self, k: usize, value: f64, bounds: &Bounds) -> Vec<Bounds> {
        let [above, below] = self.axes[k].neighbours(value);
        let [from, to] = bounds[k];
        let mut sides = [above.map(|above| [above, to]), below.map(|below| [from, below])];
        if self.axes[k].nearest(value) > value {
            sides.reverse();
        }
        sides
            .into_iter()
            .flatten()
            .filter(|[from, to]| from <= to)
            .map(|own| narrowed(bounds, k, own))
            .collect()
    }

    /// Bounds that together hold all the other listed values.
    fn without(&self, point: &[f64], bounds: &Bounds) -> Vec<Bounds> {
        let mut branches = Vec::new();
        let mut rest = bounds.clone();
        for k in (0..point.len()).filter(|&k| !self.axes[k].listed.is_empty()) {
            branches.extend(self.beside(k, point[k], &rest));
            rest[k] = [point[k]; 2];
        }
        branches
    }
}

fn narrowed(bounds: &Bounds, k: usize, own: [f64; 2]) -> Bounds {
    let mut bounds = bounds.clone();
    bounds[k] = own;
    bounds
}
