//! A first guess at the next equilibrium on a load path.

use super::newton::{Point, Step, reach};
use crate::rotation;
use crate::{NodalField, Wrench};

/// A cubic that leaves the tangent by more than this share of the step has met a kink or a limit.
const MAX_BEND: f64 = 0.5;

/// An equilibrium, and the rate at which it changes with the share of the loads.
pub(super) struct Knot {
    pub point: Point,
    pub rate: Step,
}

impl Knot {
    /// By the cubic through this knot and the one before it, or else along its tangent.
    pub fn predict(&self, before: Option<&Self>, share: f64, lever: f64) -> Point {
        let length = share - self.point.share;
        let mut motion = self.rate.motion.clone();
        motion.scale(length);
        let bend = before.map(|before| self.bend(before, length));
        if let Some(bend) =
            bend.filter(|bend| reach(bend, lever) <= MAX_BEND * reach(&motion, lever))
        {
            motion.add_scaled(&bend, 1.0);
        }
        let forces = self.rate.border_multipliers.iter().zip(&self.point.border_multipliers);
        Point {
            pose: self.point.pose.advanced(&motion, 1.0),
            share,
            border_multipliers: forces.map(|(rate, force)| force + length * rate).collect(),
        }
    }

    /// What Hermite's cubic adds to the tangent. Rotations count from those of this knot.
    fn bend(&self, before: &Self, length: f64) -> NodalField {
        let back = self.point.share - before.point.share;
        let ratio = length / back;
        let (pose, earlier) = (&self.point.pose, &before.point.pose);
        let nodes = pose.values.len() / 6;
        let mut offset = NodalField::zeros(nodes);
        let mut slope = NodalField::zeros(nodes);
        for node in 0..nodes {
            let shift = earlier.motion(node).displacement - pose.motion(node).displacement;
            let turn = rotation::log(earlier.turn(node) * pose.turn(node).inverse());
            let rate = before.rate.motion.motion(node);
            offset.add(node, Wrench { force: shift, moment: turn });
            slope.add(
                node,
                Wrench { force: rate.displacement, moment: rotation::rate(turn) * rate.rotation },
            );
        }
        // Both as they depart from the tangent.
        offset.add_scaled(&self.rate.motion, back);
        slope.add_scaled(&self.rate.motion, -1.0);
        offset.scale(ratio * ratio * (3.0 + 2.0 * ratio));
        offset.add_scaled(&slope, back * ratio * ratio * (1.0 + ratio));
        offset
    }
}
