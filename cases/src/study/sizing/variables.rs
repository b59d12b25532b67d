//! From the variables of a case to the axes of a search, and back.

use crate::input::edits::Change;
use crate::input::studies::{Choices, Variable, with_unit};
use crate::quantity::units::{scale_of_unit, split_number};
use crate::study::search::Axis;
use toml_edit::{DocumentMut, Value};

/// The steps of a sensitivity, as shares of the variable's scale. The longest that keeps the mesh is
/// best, since sections are rounded. The last stay within what a mesher forgives before it adds nodes.
const STEPS: [f64; 5] = [0.05, -0.02, 4e-3, 2e-4, -2e-4];
/// For a value that the case rounds, such as a number of plies.
const STRIDE: f64 = 0.25;

/// A variable with its axis.
pub(super) struct Dimension<'a> {
    variable: &'a Variable,
    pub axis: Axis,
    unit: String,
}

/// With its unit. A text without a unit, such as the airfoil 0012, is a name.
fn number(value: &Value) -> Option<(f64, &str)> {
    match value {
        Value::Integer(whole) => Some((*whole.value() as f64, "")),
        Value::Float(number) => Some((*number.value(), "")),
        _ => split_number(value.as_str()?.trim()).filter(|own| scale_of_unit(own.1).is_some()),
    }
}

impl<'a> Dimension<'a> {
    /// A list of different numbers with one unit keeps their values. Any other is counted.
    pub fn new(variable: &'a Variable) -> Self {
        let values = match &variable.choices {
            Choices::Between(ends, unit) => {
                let axis = Axis { ends: *ends, listed: Vec::new(), is_index: false };
                return Self { variable, axis, unit: unit.clone() };
            }
            Choices::Listed(values) => values,
        };
        let numbers: Option<Vec<_>> = values.iter().map(number).collect();
        let numbers =
            numbers.filter(|all| all.iter().all(|own| own.1 == all[0].1)).unwrap_or_default();
        let mut listed: Vec<f64> = numbers.iter().map(|own| own.0).collect();
        listed.sort_by(f64::total_cmp);
        listed.dedup();
        let is_index = listed.len() < values.len();
        if is_index {
            listed = (0..values.len()).map(|index| index as f64).collect();
        }
        let axis = Axis { ends: [listed[0], listed[listed.len() - 1]], listed, is_index };
        Self {
            variable,
            axis,
            unit: numbers.first().map(|own| own.1.to_owned()).unwrap_or_default(),
        }
    }

    /// A listed value stays as it is written.
    pub fn change(&self, at: f64) -> Change {
        let is_at = |value: &&Value| number(value).is_some_and(|own| own.0 == at);
        let listed = match &self.variable.choices {
            Choices::Listed(values) if self.axis.is_index => values.get(at as usize),
            Choices::Listed(values) => values.iter().find(is_at),
            Choices::Between(..) => None,
        };
        let value = listed.cloned().unwrap_or_else(|| with_unit(at, &self.unit));
        Change { key: self.variable.key.clone(), value }
    }

    /// The case's own value where it has one in the range, and else the middle.
    pub fn start(&self, case: &DocumentMut) -> f64 {
        let [from, to] = self.axis.ends;
        let own = self.variable.key.value_in(case).and_then(|value| self.place_of(value));
        own.filter(|own| (from..=to).contains(own))
            .map_or(self.axis.at(0.5), |own| self.axis.nearest(own))
    }

    fn place_of(&self, value: &Value) -> Option<f64> {
        if self.axis.is_index {
            let shown = Change { key: self.variable.key.clone(), value: value.clone() }.shown();
            return self.axis.listed.iter().copied().find(|&at| self.change(at).shown() == shown);
        }
        let is_within = |own: &f64| (self.axis.ends[0]..=self.axis.ends[1]).contains(own);
        match number(value)? {
            (number, unit) if unit == self.unit => Some(number),
            // A bare number is in SI, unless it is an angle or the like.
            (number, "") => {
                [number / scale_of_unit(&self.unit)?, number].into_iter().find(is_within)
            }
            (number, unit) => Some(number * scale_of_unit(unit)? / scale_of_unit(&self.unit)?),
        }
    }

    /// The values to take a sensitivity toward, in the order to try them.
    pub fn probes(&self, at: f64) -> Vec<f64> {
        let axis = &self.axis;
        let inward = if at < 0.5 * (axis.ends[0] + axis.ends[1]) { 1.0 } else { -1.0 };
        let step = |share: f64| at + inward * share * axis.scale(at).min(axis.range());
        let [above, below] = axis.neighbours(at);
        let listed = above.or(below);
        // An angle or an offset has no natural size, and its best value may lie within a long step.
        let steps = STEPS.into_iter().skip(if axis.ends[0] < 0.0 { 2 } else { 0 });
        let between = steps.chain(listed.is_none().then_some(STRIDE)).map(step);
        let is_allowed =
            |value: &f64| !axis.is_index && (axis.ends[0]..=axis.ends[1]).contains(value);
        listed.into_iter().chain(between.filter(is_allowed)).collect()
    }
}
