//! Blade-element momentum theory, as one bracketed residual in the inflow angle φ (Ning 2014),
//! with wake rotation, Prandtl's losses and Buhl's correction.

use super::section::SectionLoad;
use super::{Fluid, Section, bisect};
use crate::Vec3;
use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI};

const EPSILON: f64 = 1e-9;
/// The least 1 + a′. Where little flows through the annulus, its momentum would otherwise have the
/// fluid turn with the blade, and the loads vanish.
const LEAST_PASSING: f64 = 0.9;

/// One annulus of an axial rotor.
pub(super) struct Annulus<'a> {
    pub section: &'a Section,
    pub fluid: &'a Fluid,
    /// The unit vectors downstream and along the blade's motion.
    pub axes: [Vec3; 2],
    /// The undisturbed speed of the flow through the rotor, and of the blade through the flow.
    pub speeds: [f64; 2],
    /// B c / 2 π r.
    pub solidity: f64,
    /// For tip and hub, the f in F = 2/π acos exp(-f / |sin φ|).
    pub losses: [f64; 2],
}

impl Annulus<'_> {
    /// `None` if no inflow angle balances the momentum.
    pub fn solve(mut self) -> Option<SectionLoad> {
        let undisturbed = self.load(self.axes[0] * self.speeds[0] - self.axes[1] * self.speeds[1]);
        // The theory is written for positive speeds. Without flow the blade is a propeller, and
        // pushes the fluid against its own thrust.
        let is_still = self.speeds[0].abs() <= 1e-6 * self.speeds[1].abs();
        let thrust = undisturbed.force.dot(&self.axes[0]);
        if self.speeds[1] == 0.0 || (is_still && thrust.abs() <= 1e-6 * undisturbed.force.norm()) {
            return Some(undisturbed);
        }
        let signs =
            [if is_still { -thrust } else { self.speeds[0] }, self.speeds[1]].map(f64::signum);
        self.axes = [0, 1].map(|k| self.axes[k] * signs[k]);
        self.speeds = [if is_still { 0.0 } else { self.speeds[0].abs() }, self.speeds[1].abs()];
        let residual = |phi: f64| {
            let [axial, swirl] = self.balance(phi);
            axial * self.speeds[1] - swirl * self.speeds[0]
        };
        let brackets = [[EPSILON, FRAC_PI_2], [-FRAC_PI_4, -EPSILON], [FRAC_PI_2, PI - EPSILON]];
        brackets.into_iter().filter_map(|[low, high]| bisect(residual, low, high)).find_map(|phi| {
            // Both momentum balances give the relative speed; this is their least-squares fit.
            let [axial, swirl] = self.balance(phi);
            let speed =
                (self.speeds[0] * axial + self.speeds[1] * swirl) / (axial * axial + swirl * swirl);
            (speed.is_finite() && speed > 0.0).then(|| self.load(self.inflow(phi) * speed))
        })
    }

    fn inflow(&self, phi: f64) -> Vec3 {
        self.axes[0] * phi.sin() - self.axes[1] * phi.cos()
    }

    fn load(&self, relative: Vec3) -> SectionLoad {
        self.section.load(self.fluid, relative, self.speeds[0].hypot(self.speeds[1]))
    }

    /// sin φ / (1 - a) and cos φ / (1 + a′): the two undisturbed speeds over the relative one.
    fn balance(&self, phi: f64) -> [f64; 2] {
        let (sin, cos) = phi.sin_cos();
        let force =
            self.load(self.inflow(phi)).force / (0.5 * self.fluid.density * self.section.chord);
        let loss: f64 =
            self.losses.iter().map(|f| (-f / sin.abs()).exp().acos() / FRAC_PI_2).product();
        let k = self.solidity * force.dot(&self.axes[0]) / (4.0 * loss * sin * sin);
        let axial = match k {
            _ if phi < 0.0 => sin * (1.0 - k),
            _ if k <= 2.0 / 3.0 => sin * (1.0 + k),
            // Buhl's parabola, solved for 1 / (1 - a).
            _ => sin * (5.0 / 3.0 - loss + (2.0 * loss * k - loss * (4.0 / 3.0 - loss)).sqrt()),
        };
        let swirl = cos - self.solidity * force.dot(&self.axes[1]) / (4.0 * loss * sin.abs());
        [axial, swirl.min(cos.max(cos / LEAST_PASSING))]
    }
}
