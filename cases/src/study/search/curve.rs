//! A convex model of one way to miss a limit, with moving asymptotes (Svanberg 1987).
//!
//! What is used of the limit is a sum with one term for each variable, and each term is a power of
//! the distance to an asymptote. With those at zero and the power that the sensitivities add up to,
//! that is exact for a stress under one thickness, and for the deflection of members in a row.

/// Beyond this share of the way to its asymptote, a term goes on straight. So does the logarithm of the sum.
const STRAIGHT: f64 = 0.7;
const POWERS: [f64; 2] = [1.0, 5.0];

/// How an excess changes over a step of one variable.
#[derive(Clone, Copy)]
pub(super) struct Difference {
    pub variable: usize,
    pub from: f64,
    /// That of its axis there.
    pub scale: f64,
    pub step: f64,
    pub change: f64,
}

impl Difference {
    /// That of the variable in what is used of the limit.
    pub fn power(&self) -> f64 {
        self.change / (self.step / self.scale).max(-STRAIGHT).ln_1p()
    }
}

/// The logarithm of that sum.
#[derive(Clone)]
pub(super) struct Curve {
    pub limit: usize,
    offset: f64,
    power: f64,
    terms: Vec<Term>,
}

/// weight ((1 - (x - from) / reach)^-power - 1). The asymptote lies on the side where the excess rises.
#[derive(Clone, Copy)]
struct Term {
    variable: usize,
    from: f64,
    reach: f64,
    weight: f64,
}

impl Term {
    /// Its value and its slope.
    fn at(&self, x: f64, power: f64) -> [f64; 2] {
        let share = (x - self.from) / self.reach;
        let left = 1.0 - share.min(STRAIGHT);
        let value = left.powf(-power);
        let slope = power * value / left;
        [value - 1.0 + slope * (share - STRAIGHT).max(0.0), slope / self.reach]
            .map(|own| self.weight * own)
    }
}

impl Curve {
    /// `reaches` are the distances to the asymptotes, over the scale of each variable.
    pub fn new(limit: usize, differences: &[Difference], reaches: &[f64]) -> Self {
        let power = -differences.iter().map(|own| own.power().min(0.0)).sum::<f64>();
        let power = power.clamp(POWERS[0], POWERS[1]);
        let term = |&Difference { variable, from, scale, step, change }: &Difference| {
            let reach = (reaches[variable] * scale).copysign(step * change);
            let unit = Term { variable, from, reach, weight: 1.0 };
            Term { weight: change.exp_m1() / unit.at(from + step, power)[0], ..unit }
        };
        Self { limit, offset: 0.0, power, terms: differences.iter().map(term).collect() }
    }

    /// Raised or lowered to have this value at a point.
    pub fn through(self, point: &[f64], excess: f64) -> Self {
        Self { offset: self.offset + excess - self.at(point), ..self }
    }

    fn sum(&self, point: &[f64]) -> f64 {
        1.0 + self
            .terms
            .iter()
            .map(|term| term.at(point[term.variable], self.power)[0])
            .sum::<f64>()
    }

    pub fn at(&self, point: &[f64]) -> f64 {
        let sum = self.sum(point);
        let curved = sum.max(1.0 - STRAIGHT);
        self.offset + curved.ln() + (sum - curved) / curved
    }

    /// With the variable of each.
    pub fn slopes(&self, point: &[f64]) -> impl Iterator<Item = (usize, f64)> {
        let curved = self.sum(point).max(1.0 - STRAIGHT);
        self.terms
            .iter()
            .map(move |term| (term.variable, term.at(point[term.variable], self.power)[1] / curved))
    }
}
