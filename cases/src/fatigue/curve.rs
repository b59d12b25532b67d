//! An S-N curve with its mean-stress correction.

/// How the amplitude a that gives a certain life falls with the mean m, for a strength S.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Correction {
    /// a = a₀ (1 - m / S)
    Goodman,
    /// a = a₀ (1 - (m / S)²)
    Gerber,
    None,
}

/// The damage of a cycle that breaks the part at once. However rare it is, no life is left.
const BREAKS: f64 = 1e9;

#[derive(Clone, Debug)]
pub(crate) struct Curve {
    /// The logarithms of cycles and amplitude, by rising cycles. It is straight between and beyond them.
    pub points: Vec<[f64; 2]>,
    /// The mean over the amplitude in the tests: (1 + R) / (1 - R).
    pub mean_ratio: f64,
    /// The amplitude below which a cycle does no damage.
    pub endurance_limit: f64,
    pub correction: Correction,
    /// Against a positive and a negative mean; infinite where that does no harm.
    pub strengths: [f64; 2],
}

impl Curve {
    /// The amplitude that has the same life at the mean of the tests; infinite if the mean alone breaks it.
    pub fn equivalent(&self, amplitude: f64, mean: f64) -> f64 {
        let used = |mean: f64| mean.abs() / self.strengths[usize::from(mean < 0.0)];
        let left = match self.correction {
            Correction::Goodman => 1.0 - used(mean),
            Correction::Gerber => 1.0 - used(mean).powi(2),
            Correction::None => return amplitude,
        };
        if left <= 0.0 {
            return f64::INFINITY;
        }
        let (reversed, own) = (amplitude / left, used(self.mean_ratio * amplitude / left));
        reversed
            / if self.correction == Correction::Goodman {
                1.0 + own
            } else {
                0.5 + 0.5 * (1.0 + 4.0 * own * own).sqrt()
            }
    }

    /// One over the life in cycles.
    pub fn damage(&self, amplitude: f64, mean: f64) -> f64 {
        let equivalent = self.equivalent(amplitude, mean);
        if equivalent <= self.endurance_limit {
            return 0.0;
        }
        let level = equivalent.ln();
        let next =
            self.points.partition_point(|point| point[1] > level).clamp(1, self.points.len() - 1);
        let ([fewer, higher], [more, lower]) = (self.points[next - 1], self.points[next]);
        let damage = (-(fewer + (more - fewer) * (level - higher) / (lower - higher))).exp();
        if damage > 1.0 { BREAKS } else { damage }
    }

    /// Whether a cycle is more severe than any point of the curve.
    pub fn is_above(&self, amplitude: f64, mean: f64) -> bool {
        self.equivalent(amplitude, mean).ln() > self.points[0][1]
    }
}
