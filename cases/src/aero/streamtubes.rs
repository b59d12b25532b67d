//! Double multiple streamtubes (Paraschivoiu 1981) for one slice of a cross-flow rotor, with
//! Buhl's parabola for heavily loaded tubes.

use super::{Fluid, Section, bisect};
use crate::Vec3;
use nalgebra::Rotation3;
use std::f64::consts::{PI, TAU};

/// Tubes across the rotor; each is passed twice.
const TUBES: usize = 36;

/// The circle that one section sweeps. Its azimuth is zero where it heads straight into the flow.
pub(super) struct Slice<'a> {
    pub section: &'a Section,
    pub fluid: &'a Fluid,
    /// The undisturbed flow, normal to the axis.
    pub flow: Vec3,
    /// The angular velocity.
    pub spin: Vec3,
    pub blades: f64,
}

/// The azimuth of a point that turns about `spin`.
pub(super) fn azimuth(position: Vec3, flow: Vec3, spin: Vec3) -> f64 {
    (-position.dot(&flow) * spin.norm()).atan2(-spin.cross(&position).dot(&flow)).rem_euclid(TAU)
}

/// The speed of the flow at the blade, at the middle of each tube round the circle.
pub(super) struct Inflow(Vec<f64>);

impl Inflow {
    pub fn at(&self, azimuth: f64) -> f64 {
        let place = (azimuth / PI * TUBES as f64 - 0.5).rem_euclid((2 * TUBES) as f64);
        let [before, after] = [0, 1].map(|step| self.0[(place as usize + step) % (2 * TUBES)]);
        before + (after - before) * place.fract()
    }
}

impl Slice<'_> {
    /// `None` if a tube has no speed that balances its momentum.
    pub fn solve(&self) -> Option<Inflow> {
        let (free, mut speeds) = (self.flow.norm(), vec![0.0; 2 * TUBES]);
        for tube in 0..TUBES {
            let angle = PI * (tube as f64 + 0.5) / TUBES as f64;
            speeds[tube] = self.pass(angle, free)?;
            speeds[2 * TUBES - 1 - tube] =
                self.pass(-angle, (2.0 * speeds[tube] - free).max(0.0))?;
        }
        Some(Inflow(speeds))
    }

    /// The speed at the blade in one pass of a tube, which the flow enters at `entry`.
    fn pass(&self, angle: f64, entry: f64) -> Option<f64> {
        let (axis, motion) = (self.spin.normalize(), self.spin.cross(&self.section.position));
        let downstream =
            Rotation3::new(axis * (azimuth(self.section.position, self.flow, self.spin) - angle))
                * self.flow.normalize();
        let upright = self.section.chord_axis.cross(&self.section.up_axis).dot(&axis).abs();
        let width = TAU * motion.norm() / self.spin.norm() * angle.sin().abs() * upright;
        let nominal = (downstream * self.flow.norm() - motion).norm();
        let excess = |speed: f64| {
            let (force, deficit) = (
                self.section.load(self.fluid, downstream * speed - motion, nominal).force,
                entry - speed,
            );
            let momentum = if deficit <= 0.4 * entry {
                4.0 * speed * deficit
            } else {
                (8.0 * entry * entry - 4.0 * entry * deficit + 14.0 * deficit * deficit) / 9.0
            };
            self.blades * force.dot(&downstream) - 0.5 * self.fluid.density * momentum * width
        };
        // March to the root that is nearest to no induction.
        let step = -0.02 * (self.flow.norm() + 0.1 * motion.norm()) * excess(entry).signum();
        let place = |k: i32| entry + step * f64::from(k) * (1.0 + f64::from(k) / 20.0);
        let crossing = (0..200).find(|&k| excess(place(k + 1)) * step >= 0.0)?;
        bisect(excess, place(crossing), place(crossing + 1))
    }
}
