//! Supports and links, all as linear equations between unknowns.

mod elimination;
mod free_motion;

use crate::{Dof, Vec3, Wrench};

pub(crate) use elimination::Elimination;
pub(crate) use free_motion::FreeMotions;
pub use free_motion::RigidMotion;

/// Names a support or link of a model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ConstraintId(pub(crate) usize);

/// Σ coefficient × unknown = value. The first unknown is the one to eliminate, where it can be.
#[derive(Clone, Debug)]
pub(crate) struct Equation {
    pub terms: Vec<(usize, f64)>,
    pub value: f64,
    pub constraint: ConstraintId,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Constraints {
    pub equations: Vec<Equation>,
    count: usize,
}

impl Constraints {
    fn next_id(&mut self) -> ConstraintId {
        self.count += 1;
        ConstraintId(self.count - 1)
    }

    pub fn add_support(
        &mut self,
        values: impl IntoIterator<Item = (usize, Dof, f64)>,
    ) -> ConstraintId {
        let constraint = self.next_id();
        for (node, dof, value) in values {
            self.equations.push(Equation { terms: vec![(dof.of(node), 1.0)], value, constraint });
        }
        constraint
    }

    /// u = u₀ + θ₀ × r and θ = θ₀, for each follower at r from the leader.
    pub fn add_rigid_link(
        &mut self,
        nodes: &[Vec3],
        leader: usize,
        followers: impl IntoIterator<Item = usize>,
    ) -> ConstraintId {
        let constraint = self.next_id();
        for follower in followers {
            let lever = (nodes[follower] - nodes[leader]).cross_matrix();
            for k in 0..6 {
                let mut terms = vec![(6 * follower + k, 1.0), (6 * leader + k, -1.0)];
                if k < 3 {
                    terms.extend((0..3).map(|axis| (6 * leader + 3 + axis, lever[(k, axis)])));
                }
                self.equations.push(Equation { terms, value: 0.0, constraint });
            }
        }
        constraint
    }

    /// The load that each constraint puts on the structure, about the origin, given the
    /// multiplier of each equation. A link's sums to zero.
    pub fn reactions(&self, nodes: &[Vec3], multipliers: &[f64]) -> Vec<Wrench> {
        let mut reactions = vec![Wrench::default(); self.count];
        for (equation, multiplier) in self.equations.iter().zip(multipliers) {
            for &(dof, coefficient) in &equation.terms {
                let load = Vec3::ith(dof % 3, coefficient * multiplier);
                let load =
                    if Dof::is_rotation(dof) { Wrench::moment(load) } else { Wrench::force(load) };
                let total = &mut reactions[equation.constraint.0];
                *total = *total + load.moved(nodes[dof / 6], Vec3::zeros());
            }
        }
        reactions
    }
}
