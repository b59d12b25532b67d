//! The outcome of a static analysis, linear or not.

use crate::constraint::Constraints;
use crate::rotation::{self, Turn};
use crate::{ConstraintId, Element, Loads, Model, Motion, NodalField, Spread, Vec3, Wrench};
use std::sync::Arc;

/// The response to one set of loads.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct StaticSolution {
    /// The displacement and rotation of each node. A finite rotation is a rotation vector.
    pub displacements: NodalField,
    /// The sum of the loads, about the origin. In a stiffened or nonlinear solution they act where
    /// the structure has moved to.
    pub applied: Wrench,
    /// The sum of what the supports exert, about the origin.
    pub reaction: Wrench,
    /// What is left of load plus reaction, over the summed magnitude of both.
    pub imbalance: f64,
    /// Of each constraint equation.
    pub(super) multipliers: Vec<f64>,
    /// If the motions are finite.
    pub(crate) deformed: Option<Arc<Deformed>>,
}

#[derive(Debug)]
pub(crate) struct Deformed {
    pub positions: Vec<Vec3>,
    pub constraints: Constraints,
    /// As they act there, with the load factor applied.
    pub loads: Loads,
    pub share: f64,
}

impl StaticSolution {
    /// Sums the loads and the reactions. `scale` is what their imbalance is measured against.
    pub(super) fn new(
        model: &Model,
        (displacements, multipliers): (NodalField, Vec<f64>),
        deformed: Option<Deformed>,
        loads: &NodalField,
        scale: &[&NodalField],
    ) -> Self {
        let (positions, constraints) = geometry(model, deformed.as_ref());
        let reaction = constraints.exerted(positions, &multipliers, 0..multipliers.len(), |_| true)
            + grounded(model, positions, &displacements);
        let each = positions.iter().enumerate();
        let applied: Wrench =
            each.map(|(node, &position)| loads.wrench(node).moved(position, Vec3::zeros())).sum();
        let lever = model.size();
        let magnitude = |load: Wrench| load.force.norm() + load.moment.norm() / lever;
        let scale: f64 = scale
            .iter()
            .flat_map(|field| (0..positions.len()).map(|node| magnitude(field.wrench(node))))
            .sum();
        let left_over = magnitude((applied + reaction).moved(Vec3::zeros(), positions[0]));
        let imbalance = match scale {
            0.0 => 0.0,
            f64::INFINITY => scale,
            _ => left_over / scale,
        };
        Self {
            displacements,
            applied,
            reaction,
            imbalance,
            multipliers,
            deformed: deformed.map(Arc::new),
        }
    }

    /// What a constraint of the solved model exerts on those of its nodes that `counts` accepts,
    /// about the origin. Over all its nodes, that is a support's reaction, and zero for a link.
    pub fn exerted_by(
        &self,
        model: &Model,
        constraint: ConstraintId,
        counts: impl Fn(usize) -> bool,
    ) -> Wrench {
        let (positions, constraints) = geometry(model, self.deformed.as_deref());
        constraints.exerted(positions, &self.multipliers, constraints.range(constraint), counts)
    }

    /// What all constraints together exert on each node.
    pub fn constraint_forces(&self, model: &Model) -> Vec<Wrench> {
        let mut forces = NodalField::zeros(model.nodes().len());
        for (equation, multiplier) in
            geometry(model, self.deformed.as_deref()).1.equations.iter().zip(&self.multipliers)
        {
            equation
                .terms
                .iter()
                .for_each(|&(dof, coefficient)| forces.values[dof] += coefficient * multiplier);
        }
        (0..model.nodes().len()).map(|node| forces.wrench(node)).collect()
    }

    /// The mean motion of a spread's nodes, taken at its point.
    pub fn motion_of(&self, model: &Model, spread: &Spread) -> Motion {
        if self.deformed.is_none() {
            return spread.motion(&self.displacements);
        }
        let (displacement, turn) = spread.pose(model, &self.displacements);
        Motion { displacement, rotation: rotation::unwound(turn) }
    }

    /// Where equilibrium has a point that these nodes carry: as drawn, unless the motions are finite.
    pub fn place(&self, model: &Model, point: Vec3, nodes: &[usize]) -> Vec3 {
        let Some(deformed) = &self.deformed else { return point };
        let carried = |&node: &usize| {
            deformed.positions[node] + self.displacements.turn(node) * (point - model.nodes()[node])
        };
        nodes.iter().map(carried).sum::<Vec3>() / nodes.len() as f64
    }

    /// Likewise, how an element's axes have turned.
    pub fn turn_of(&self, model: &Model, element: usize) -> nalgebra::Rotation3<f64> {
        let turn = |_| model.elements()[element].turn(model.nodes(), &self.displacements);
        self.deformed.as_ref().map_or(Turn::identity(), turn).into()
    }
}

/// What the springs exert that do not turn with their nodes, and so may lean on the ground.
fn grounded(model: &Model, positions: &[Vec3], displacements: &NodalField) -> Wrench {
    let exerted = |element: &Element| {
        let forces = -element.stiffness(model.nodes()) * element.gather(displacements);
        let each = element.cell().nodes.iter().zip(forces.as_slice().chunks(6));
        each.map(|(&node, own)| Wrench::from_slice(own).moved(positions[node], Vec3::zeros()))
            .sum::<Wrench>()
    };
    model
        .elements()
        .iter()
        .filter(|element| matches!(element, Element::Spring(spring) if spring.is_grounded()))
        .map(exerted)
        .sum()
}

fn geometry<'a>(model: &'a Model, deformed: Option<&'a Deformed>) -> (&'a [Vec3], &'a Constraints) {
    deformed.map_or((model.nodes(), &model.constraints), |deformed| {
        (&deformed.positions, &deformed.constraints)
    })
}
