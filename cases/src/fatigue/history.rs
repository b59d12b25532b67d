//! The cycles in a history of stress states.

use super::rainflow;
use bladeframe_materials::PlyState;

/// What is counted.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Component {
    /// For an isotropic material, after Sines: the amplitude is the von Mises stress of half the
    /// range, and the mean is the sum of the mean normal stresses.
    Equivalent,
    /// For a core, which is weak in shear: the shear stresses that have the von Mises stresses of half
    /// the range, and of the mean.
    Shear,
    /// One stress of a ply, in the order 11, 22, 33, 12, 13, 23.
    Ply(usize),
}

impl Component {
    pub fn name(self) -> &'static str {
        match self {
            Self::Equivalent => "von Mises",
            Self::Shear => "shear",
            Self::Ply(k) => {
                ["stress 11", "stress 22", "stress 33", "stress 12", "stress 13", "stress 23"][k]
            }
        }
    }
}

fn stresses(state: &PlyState) -> [f64; 6] {
    [
        state.stress.x,
        state.stress.y,
        state.through_thickness,
        state.stress.z,
        state.transverse_shear.x,
        state.transverse_shear.y,
    ]
}

/// Coordinates in which the von Mises stress is the length.
fn deviator(state: &PlyState) -> nalgebra::Vector5<f64> {
    let ([s1, s2, s3, t12, t13, t23], root) = (stresses(state), 3f64.sqrt());
    [s1 - 0.5 * (s2 + s3), 0.5 * root * (s2 - s3), root * t12, root * t13, root * t23].into()
}

/// Room to count in.
#[derive(Default)]
pub(crate) struct Counter {
    values: Vec<f64>,
    stack: Vec<usize>,
}

impl Counter {
    /// Calls `count` with the amplitude and the mean of each cycle of a history that repeats.
    pub fn cycles<'a>(
        &mut self,
        component: Component,
        length: usize,
        state: impl Fn(usize) -> &'a PlyState,
        mut count: impl FnMut(f64, f64),
    ) {
        self.values.clear();
        if let Component::Ply(k) = component {
            self.values.extend((0..length).map(|step| stresses(state(step))[k]));
            let values = &self.values;
            return rainflow::cycles(values, &mut self.stack, |[a, b]| {
                count(0.5 * (values[a] - values[b]).abs(), 0.5 * (values[a] + values[b]))
            });
        }
        // Counted along its widest range: a von Mises stress with a sign would jump in torsion.
        let points: Vec<_> = (0..length).map(|step| deviator(state(step))).collect();
        let ranges = points
            .iter()
            .enumerate()
            .flat_map(|(k, point)| points[..k].iter().map(move |other| point - other));
        let Some(widest) = ranges.max_by(|a, b| a.norm_squared().total_cmp(&b.norm_squared()))
        else {
            return;
        };
        self.values.extend(points.iter().map(|point| point.dot(&widest)));
        let trace = |step: usize| stresses(state(step))[..3].iter().sum::<f64>();
        rainflow::cycles(&self.values, &mut self.stack, |[a, b]| {
            let amplitude = 0.5 * (points[a] - points[b]).norm();
            match component {
                Component::Shear => count(
                    amplitude / 3f64.sqrt(),
                    0.5 * (points[a] + points[b]).norm() / 3f64.sqrt(),
                ),
                _ => count(amplitude, 0.5 * (trace(a) + trace(b))),
            }
        });
    }
}
