//! Ties one point to many nodes without stiffening them, as Nastran's RBE3 does.
//!
//! The point's motion is the rigid motion that fits the nodes best, by weighted least squares. A
//! load on the point goes to the nodes by the transposed map, which conserves force and moment.

use crate::{Element, Model, Motion, NodalField, Vec3, Wrench};
use nalgebra::Matrix3;
use std::collections::BTreeMap;

/// A node's part in a [`Spread`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Share {
    /// The node.
    pub node: usize,
    /// The element through which it takes part.
    pub element: usize,
    /// Its weight, such as the area or length that it stands for.
    pub weight: f64,
}

#[derive(Clone, Debug)]
struct Member {
    node: usize,
    weight: f64,
    /// From the weighted centre.
    arm: Vec3,
    /// The weighted inertia of the wall's thickness, which carries a moment about a line of nodes.
    rotary: Matrix3<f64>,
}

/// A point that stands for a set of weighted nodes.
#[derive(Clone, Debug)]
pub struct Spread {
    members: Vec<Member>,
    centre: Vec3,
    point: Vec3,
    inverse_inertia: Matrix3<f64>,
}

impl Spread {
    /// The point lies at the weighted centre. `None` if the shares cannot carry every moment.
    pub fn new(model: &Model, shares: impl IntoIterator<Item = Share>) -> Option<Self> {
        let mut merged: BTreeMap<usize, (f64, Matrix3<f64>)> = BTreeMap::new();
        for Share { node, element, weight } in shares {
            let entry = merged.entry(node).or_default();
            entry.0 += weight;
            entry.1 += model.elements()[element].gyration(model.nodes()) * weight;
        }
        let total: f64 = merged.values().map(|entry| entry.0).sum();
        let centre: Vec3 =
            merged.iter().map(|(&node, entry)| model.nodes()[node] * (entry.0 / total)).sum();
        let member = |(node, (weight, rotary)): (usize, (f64, Matrix3<f64>))| Member {
            node,
            weight: weight / total,
            arm: model.nodes()[node] - centre,
            rotary: rotary / total,
        };
        let members: Vec<Member> = merged.into_iter().map(member).collect();
        let inertia = |m: &Member| m.rotary - m.arm.cross_matrix().pow(2) * m.weight;
        let inverse_inertia =
            members.iter().map(inertia).sum::<Matrix3<f64>>().cholesky()?.inverse();
        Some(Self { members, centre, point: centre, inverse_inertia })
    }

    /// Weighted by area, so that a force is a uniform traction. `None` without elements.
    pub fn over_surface(model: &Model, elements: &[usize]) -> Option<Self> {
        let shares = elements.iter().flat_map(|&element| {
            let Element::Shell(shell) = &model.elements()[element];
            let areas = shell.cell().nodes.iter().zip(shell.integrate(model.nodes(), |_| 1.0));
            areas.map(move |(&node, weight)| Share { node, element, weight })
        });
        Self::new(model, shares)
    }

    /// The same nodes, standing for another point.
    pub fn at(self, point: Vec3) -> Self {
        Self { point, ..self }
    }

    /// Adds a load that acts at the point.
    pub fn add_load(&self, loads: &mut NodalField, load: Wrench) {
        let turn = self.inverse_inertia * load.moved(self.point, self.centre).moment;
        for member in &self.members {
            let force = (load.force + turn.cross(&member.arm)) * member.weight;
            loads.add(member.node, Wrench { force, moment: member.rotary * turn });
        }
    }

    /// The mean motion, taken at the point.
    pub fn motion(&self, displacements: &NodalField) -> Motion {
        let (mut mean, mut moment) = (Vec3::zeros(), Vec3::zeros());
        for member in &self.members {
            let Motion { displacement, rotation } = displacements.motion(member.node);
            mean += displacement * member.weight;
            moment += member.arm.cross(&displacement) * member.weight + member.rotary * rotation;
        }
        let rotation = self.inverse_inertia * moment;
        Motion { displacement: mean + rotation.cross(&(self.point - self.centre)), rotation }
    }
}
