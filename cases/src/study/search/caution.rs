//! How far a descent trusts its model: the move limits, the asymptotes, and a reserve against surprises.

use super::Axis;
use super::subproblem::Bounds;

/// The longest step, as a share of a variable's scale.
const MOVE: f64 = 0.6;
/// Move limits that keep a design from its limits are widened up to this share.
const WAY_BACK: f64 = 0.3;
/// A design that is foreseen so well needs no sensitivities of its own.
pub(super) const SMALL_SURPRISE: f64 = 0.03;
/// After a larger surprise, the model has learnt most of it.
const USUAL_RESERVE: f64 = 0.01;
/// A model's optimum lies on its limits, so it is always given slightly tighter ones.
pub(super) const CUSHION: f64 = 5e-4;

pub(super) struct Caution {
    /// The distance of each variable's asymptote, over its scale.
    pub reaches: Vec<f64>,
    /// The share of the move limits that is used.
    pub trust: f64,
    /// Beyond the cushion.
    pub reserve: f64,
    last_steps: Vec<f64>,
    /// Whether the last design could not be run.
    is_blocked: bool,
}

/// How a design compares with the centre, and with what the model foresaw.
pub(super) struct Experience {
    pub is_better: bool,
    /// By how much its limits were understated.
    pub surprise: f64,
    /// Whether that came from a place or a shape that the model did not know.
    pub is_new: bool,
}

impl Caution {
    pub fn new(variables: usize) -> Self {
        Self {
            reaches: vec![1.0; variables],
            trust: 1.0,
            reserve: 0.0,
            last_steps: vec![0.0; variables],
            is_blocked: false,
        }
    }

    pub fn learn(&mut self, &Experience { is_better, surprise, is_new }: &Experience) {
        self.is_blocked = false;
        let is_small = surprise < SMALL_SURPRISE;
        self.trust = match is_better {
            true if is_small => (2.0 * self.trust).min(1.0),
            true => self.trust,
            false => 0.5 * self.trust,
        };
        self.reserve = match is_small {
            true if is_better => 1.2 * surprise.max(0.0),
            true => 1.2 * surprise.max(0.0) + 0.5 * self.reserve,
            false => USUAL_RESERVE,
        };
        let has_bent_more = !is_better && !is_new;
        let factor = if has_bent_more {
            0.7
        } else if surprise < 0.0 {
            1.3
        } else {
            1.0
        };
        (0..self.reaches.len()).for_each(|k| self.stretch(k, factor));
    }

    /// After a design that could not be run.
    pub fn avoid(&mut self) {
        self.trust *= 0.4;
        self.is_blocked = true;
    }

    /// Tells whether it did.
    pub fn widen(&mut self) -> bool {
        let is_narrow = self.trust < WAY_BACK && !self.is_blocked;
        if is_narrow {
            self.trust *= 2.0;
        }
        is_narrow
    }

    /// An asymptote recedes while its variable keeps going one way, and closes in when that swings.
    pub fn follow(&mut self, from: &[f64], to: &[f64]) {
        for k in 0..from.len() {
            let step = to[k] - from[k];
            let turn = step * std::mem::replace(&mut self.last_steps[k], step);
            if turn != 0.0 {
                self.stretch(k, if turn > 0.0 { 1.5 } else { 0.7 });
            }
        }
    }

    /// A model that bends too much hides a gain, as where one layer can stand in for another.
    pub fn embolden(&mut self) {
        self.trust = 0.5;
        for k in 0..self.reaches.len() {
            self.stretch(k, 4.0 / self.reaches[k].min(1.0));
        }
    }

    fn stretch(&mut self, k: usize, factor: f64) {
        self.reaches[k] = (factor * self.reaches[k]).clamp(0.3, 20.0);
    }

    /// The move limits. A listed variable may always take one step.
    pub fn bounds(&self, axes: &[Axis], free: &[usize], centre: &[f64]) -> Bounds {
        let mut bounds: Bounds = centre.iter().map(|&value| [value; 2]).collect();
        for &k in free {
            let (axis, value) = (&axes[k], centre[k]);
            let limit = self.trust * (MOVE * axis.scale(value)).min(0.5 * axis.range());
            let [above, below] = axis.neighbours(value).map(|side| side.unwrap_or(value));
            bounds[k] =
                [axis.nearest(value - limit).min(below), axis.nearest(value + limit).max(above)];
        }
        bounds
    }
}
