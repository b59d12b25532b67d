//! Linear statics: K u = f, for many loads on one factor.

use super::{Analysis, Phase};
use crate::sparse::{Factor, by_columns};
use crate::{ConstraintId, Element, FemError, NodalField, Vec3, Wrench};
use faer::prelude::*;
use nalgebra::DVector;
use rayon::prelude::*;

/// The largest estimated error, and load imbalance, that is still reported as an answer.
const TOLERANCE: f64 = 1e-3;

/// The response to one set of loads.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct StaticSolution {
    /// The displacement and rotation of each node.
    pub displacements: NodalField,
    /// The sum of the loads, about the origin.
    pub applied: Wrench,
    /// The sum of what the supports exert, about the origin.
    pub reaction: Wrench,
    /// What is left of load plus reaction, over the summed magnitude of both.
    pub imbalance: f64,
    reactions: Vec<Wrench>,
}

impl StaticSolution {
    /// What one support exerts on the structure, about the origin.
    pub fn reaction_of(&self, support: ConstraintId) -> Wrench {
        self.reactions[support.0]
    }
}

impl Analysis<'_> {
    /// Solves each set of nodal loads. Later calls reuse the factor.
    pub fn solve(&mut self, loads: &[NodalField]) -> Result<Vec<StaticSolution>, FemError> {
        self.free_motions.require_none()?;
        let factor = self.take_factor()?;
        (self.progress)(Phase::Solution);
        let free = self.solve_refined(&factor, &self.reduce(loads));
        self.factor = Some(factor);
        let mut fields: Vec<NodalField> =
            free?.par_col_iter().map(|free| self.unknowns.expand(free)).collect();
        if let Some(prescribed) = &self.unknowns.prescribed {
            for field in &mut fields {
                field
                    .values
                    .iter_mut()
                    .zip(&prescribed.values)
                    .for_each(|(value, added)| *value += added);
            }
        }
        let forces = self.forces_at_constraints(&fields);
        let cases = fields.into_iter().zip(forces).zip(loads);
        cases
            .map(|((displacements, forces), loads)| self.balance(displacements, forces, loads))
            .collect()
    }

    /// Tᵀ (f - K g).
    fn reduce(&self, loads: &[NodalField]) -> Mat<f64> {
        let mut held = self.forces_at_constraints(self.unknowns.prescribed.as_slice());
        held.iter_mut().for_each(|forces| forces.scale(-1.0));
        let mut reduced = Mat::zeros(self.unknowns.count(), loads.len());
        reduced.par_col_iter_mut().zip(loads).for_each(|(mut column, loads)| {
            held.iter()
                .chain([loads])
                .for_each(|part| self.unknowns.add_reduced(part, column.rb_mut()));
        });
        reduced
    }

    /// One step of iterative refinement, whose size in the energy norm estimates the error.
    fn solve_refined(&self, factor: &Factor, loads: &Mat<f64>) -> Result<Mat<f64>, FemError> {
        let solve = |loads: &Mat<f64>| {
            let mut solution = loads.clone();
            by_columns(solution.as_mut(), |columns| factor.solve(columns));
            solution
        };
        let solution = solve(loads);
        let residual = loads - self.stiffness.times(solution.as_ref());
        let correction = solve(&residual);
        for k in 0..loads.ncols() {
            let work: f64 = solution.col(k).transpose() * loads.col(k);
            let error: f64 = correction.col(k).transpose() * residual.col(k);
            if !(work.is_finite() && error.is_finite()) {
                return Err(FemError::Overflow);
            }
            if error.abs() > TOLERANCE * TOLERANCE * work {
                return Err(FemError::Inaccurate { error: (error / work).abs().sqrt() });
            }
        }
        Ok(solution + correction)
    }

    /// K u for each field, from only those elements that touch a constrained node.
    fn forces_at_constraints(&self, fields: &[NodalField]) -> Vec<NodalField> {
        let nodes = self.model.nodes();
        let mut forces = vec![NodalField::zeros(nodes.len()); fields.len()];
        if fields.is_empty() {
            return forces;
        }
        let mut constrained = vec![false; nodes.len()];
        let terms = self.model.constraints.equations.iter().flat_map(|equation| &equation.terms);
        terms.for_each(|&(dof, _)| constrained[dof / 6] = true);
        let touches =
            |element: &&Element| element.cell().nodes.iter().any(|&node| constrained[node]);
        let elements: Vec<&Element> = self.model.elements().iter().filter(touches).collect();
        let resist = |element: &&Element| {
            let stiffness = element.stiffness(nodes);
            fields.iter().map(|field| &stiffness * element.gather(field)).collect()
        };
        let each: Vec<Vec<DVector<f64>>> = elements.par_iter().map(resist).collect();
        for (element, cases) in elements.iter().zip(&each) {
            cases.iter().zip(&mut forces).for_each(|(case, forces)| element.scatter(case, forces));
        }
        forces
    }

    fn balance(
        &self,
        displacements: NodalField,
        forces: NodalField,
        loads: &NodalField,
    ) -> Result<StaticSolution, FemError> {
        let unbalanced = forces.values.iter().zip(&loads.values).map(|(force, load)| force - load);
        let multipliers = self.elimination.multipliers(unbalanced.collect());
        let (nodes, lever) = (self.model.nodes(), self.model.size());
        let reactions = self.model.constraints.reactions(nodes, &multipliers);
        let (applied, reaction) = (self.model.resultant(loads), reactions.iter().copied().sum());

        let magnitude = |load: Wrench| load.force.norm() + load.moment.norm() / lever;
        let mut scale: f64 = (0..nodes.len()).map(|node| magnitude(loads.wrench(node))).sum();
        if self.unknowns.prescribed.is_some() {
            scale += (0..nodes.len()).map(|node| magnitude(forces.wrench(node))).sum::<f64>();
        }
        let left_over = magnitude((applied + reaction).moved(Vec3::zeros(), nodes[0]));
        if !(scale.is_finite() && left_over.is_finite()) {
            return Err(FemError::Overflow);
        }
        let imbalance = if scale > 0.0 { left_over / scale } else { 0.0 };
        // Imposed rigid motion has no load to measure the rounding against.
        if imbalance > TOLERANCE && self.unknowns.prescribed.is_none() {
            return Err(FemError::Inaccurate { error: imbalance });
        }
        Ok(StaticSolution { displacements, applied, reaction, imbalance, reactions })
    }
}
