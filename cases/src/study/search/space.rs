//! What a search asks of its problem.

use serde::{Deserialize, Serialize};

/// The excess of a limit that is met with room to spare, or does not apply.
pub(crate) const SLACK: f64 = -20.0;

/// A value for each variable.
pub(crate) type Point = Vec<f64>;

/// The values that a variable may have.
#[derive(Clone, Debug)]
pub(crate) struct Axis {
    pub ends: [f64; 2],
    /// Rising. Empty if it may have any between its ends.
    pub listed: Vec<f64>,
    /// Whether those only count the entries of a list, such as names.
    pub is_index: bool,
}

/// How a design does.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Response {
    pub mass: f64,
    /// For each limit, the excess of each way to miss it: positive where it is missed. A limit
    /// keeps its meaning from design to design, and a way only between neighbours.
    pub limits: Vec<Vec<f64>>,
}

/// A neighbour of a design, which differs in one variable.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Probe {
    pub step: f64,
    pub response: Response,
}

pub(crate) trait Problem {
    fn axes(&self) -> Vec<Axis>;
    /// Where to begin.
    fn start(&self) -> Point;
    /// Whether its feasible designs lie in separate islands, as on both sides of a resonance.
    fn has_islands(&self) -> bool;
    /// Costs little. `None` where there is no such design.
    fn masses(&self, points: &[Point]) -> Vec<Option<f64>>;
    /// `None` if the design cannot be solved.
    fn solve(&self, point: &[f64]) -> Option<Response>;
    /// For each of these variables, an estimate of a neighbour of a design that is solved. It costs
    /// less than solving that, and is `None` where it cannot be had.
    fn estimate(&self, point: &[f64], variables: &[usize]) -> Vec<Option<Probe>>;
}

impl Response {
    pub fn excess(&self, limit: usize) -> f64 {
        self.limits[limit].iter().copied().fold(SLACK, f64::max)
    }

    /// Whether the two differ only by rounding.
    pub fn is_like(&self, other: &Self) -> bool {
        let mut excesses = self.limits.iter().flatten().zip(other.limits.iter().flatten());
        self.mass == other.mass && excesses.all(|(own, other)| (own - other).abs() < 1e-7)
    }

    pub fn worst(&self) -> f64 {
        self.limits.iter().flatten().copied().fold(SLACK, f64::max)
    }
}

impl Axis {
    pub fn range(&self) -> f64 {
        self.ends[1] - self.ends[0]
    }

    /// A wide range of positive values is searched by their ratios.
    fn is_wide(&self) -> bool {
        self.ends[0] > 0.0 && self.ends[1] > 3.0 * self.ends[0]
    }

    /// The value at a share of the way through it.
    pub fn at(&self, share: f64) -> f64 {
        let [from, to] = self.ends;
        match self.listed.len() {
            0 if self.is_wide() => self.nearest(from * (to / from).powf(share)),
            0 => self.nearest(from + (to - from) * share),
            count => self.listed[(share * (count - 1) as f64).round() as usize],
        }
    }

    /// The nearest value that it may have. One that is not listed has five digits.
    pub fn nearest(&self, value: f64) -> f64 {
        let distance = |other: &f64| (other - value).abs();
        let listed = self.listed.iter().copied().min_by(|a, b| distance(a).total_cmp(&distance(b)));
        listed.unwrap_or_else(|| {
            let size = if self.is_wide() { value.max(self.ends[0]) } else { self.range() };
            let digit = 10f64.powf(size.log10().floor() - 4.0);
            ((value / digit).round() * digit).clamp(self.ends[0], self.ends[1])
        })
    }

    /// The listed values just above and just below one.
    pub fn neighbours(&self, value: f64) -> [Option<f64>; 2] {
        let above = self.listed.iter().find(|&&other| other > value);
        let below = self.listed.iter().rfind(|&&other| other < value);
        [above.copied(), below.copied()]
    }

    /// The change that a response is taken to be in proportion to, as it is to a thickness.
    pub fn scale(&self, value: f64) -> f64 {
        match self.is_wide() {
            true => value.max(0.05 * self.range()),
            false if self.is_index => self.range(),
            false => value.abs().clamp(0.25 * self.range(), 2.0 * self.range()),
        }
    }
}

pub(crate) fn moved(point: &[f64], variable: usize, to: f64) -> Point {
    let mut point = point.to_vec();
    point[variable] = to;
    point
}
