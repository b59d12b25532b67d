//! Linear statics: K u = f, for many loads on one factor.

use super::cables::Cables;
use super::{Analysis, Phase};
use crate::sparse::{Factor, by_columns};
use crate::{ConstraintId, Element, FemError, Loads, Model, NodalField, Vec3, Wrench};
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
    /// Of each constraint equation.
    multipliers: Vec<f64>,
}

impl StaticSolution {
    /// What a constraint of the solved model exerts on those of its nodes that `counts` accepts,
    /// about the origin. Over all its nodes, that is a support's reaction, and zero for a link.
    pub fn exerted_by(
        &self,
        model: &Model,
        constraint: ConstraintId,
        counts: impl Fn(usize) -> bool,
    ) -> Wrench {
        model.constraints.exerted(
            model.nodes(),
            &self.multipliers,
            model.constraints.range(constraint),
            counts,
        )
    }
}

struct Solved {
    /// With the pull and the slack of every cable added.
    loads: NodalField,
    displacements: NodalField,
    border_multipliers: Vec<f64>,
}

impl Analysis<'_> {
    /// Solves each set of loads. Later calls reuse the factor.
    pub fn solve(&mut self, loads: &[Loads]) -> Result<Vec<StaticSolution>, FemError> {
        self.free_motions.require_none()?;
        let factor = self.take_factor()?;
        (self.progress)(Phase::Solution);
        let solved = self.solve_with_cables(&factor, loads);
        self.factor = Some(factor);
        let solved = solved?;
        let forces = self.forces_at_constraints(
            &solved.iter().map(|case| &case.displacements).collect::<Vec<_>>(),
        );
        solved
            .into_iter()
            .zip(forces)
            .zip(loads)
            .map(|((case, forces), loads)| self.balance(case, forces, loads))
            .collect()
    }

    fn solve_with_cables(
        &mut self,
        factor: &Factor,
        loads: &[Loads],
    ) -> Result<Vec<Solved>, FemError> {
        let cables =
            self.cables.take().unwrap_or_else(|| Cables::new(self.model, &self.unknowns, factor));
        let solve = || {
            let mut solved = self.respond(
                factor,
                loads.iter().map(|loads| cables.with_pretension(&loads.nodal)).collect(),
            )?;
            let mut slackened = false;
            for (case, taut) in solved.iter_mut().enumerate() {
                let released =
                    cables.release_slack(&taut.displacements, loads[case].warming, &mut taut.loads);
                slackened |= released.map_err(|cables| FemError::Slack { cables, case })?;
            }
            if slackened {
                self.respond(factor, solved.into_iter().map(|case| case.loads).collect())
            } else {
                Ok(solved)
            }
        };
        let solved = solve();
        self.cables = Some(cables);
        solved
    }

    fn respond(&self, factor: &Factor, loads: Vec<NodalField>) -> Result<Vec<Solved>, FemError> {
        let (free, residual) = self.solve_refined(factor, &self.reduce(&loads))?;
        let multipliers = factor.border_multipliers(-residual);
        let case = |(k, loads): (usize, NodalField)| {
            let mut displacements = self.unknowns.expand(free.col(k));
            if let Some(prescribed) = &self.unknowns.prescribed {
                displacements
                    .values
                    .iter_mut()
                    .zip(&prescribed.values)
                    .for_each(|(value, added)| *value += added);
            }
            Solved {
                loads,
                displacements,
                border_multipliers: multipliers.col(k).iter().copied().collect(),
            }
        };
        Ok(loads.into_par_iter().enumerate().map(case).collect())
    }

    /// Tᵀ (f - K g).
    fn reduce(&self, loads: &[NodalField]) -> Mat<f64> {
        let mut held = self.forces_at_constraints(self.unknowns.prescribed.as_ref().as_slice());
        held.iter_mut().for_each(|forces| forces.scale(-1.0));
        let mut reduced = Mat::zeros(self.unknowns.count(), loads.len());
        reduced.par_col_iter_mut().zip(loads).for_each(|(mut column, loads)| {
            held.iter()
                .chain([loads])
                .for_each(|part| self.unknowns.add_reduced(part, column.rb_mut()));
        });
        reduced
    }

    /// One step of iterative refinement, whose size in the energy norm estimates the error. Also
    /// gives f - K q, which is what the border's constraints carry.
    fn solve_refined(
        &self,
        factor: &Factor,
        loads: &Mat<f64>,
    ) -> Result<(Mat<f64>, Mat<f64>), FemError> {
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
        Ok((solution + correction, residual))
    }

    /// K u for each field, from only those elements that touch a constrained node.
    fn forces_at_constraints(&self, fields: &[&NodalField]) -> Vec<NodalField> {
        let nodes = self.model.nodes();
        let mut forces = vec![NodalField::zeros(nodes.len()); fields.len()];
        if fields.is_empty() {
            return forces;
        }
        let mut constrained = vec![false; nodes.len()];
        let equations = self.model.constraints.equations.iter().enumerate();
        let terms = equations
            .filter(|(k, _)| !self.border.equations.contains(k))
            .flat_map(|(_, equation)| &equation.terms);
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
        solved: Solved,
        forces: NodalField,
        external: &Loads,
    ) -> Result<StaticSolution, FemError> {
        let Solved { loads, displacements, border_multipliers } = solved;
        let mut unbalanced: Vec<f64> =
            forces.values.iter().zip(&loads.values).map(|(force, load)| force - load).collect();
        let long = || self.border.equations.iter().zip(&border_multipliers);
        for (&equation, multiplier) in long() {
            self.model.constraints.equations[equation]
                .terms
                .iter()
                .for_each(|&(dof, c)| unbalanced[dof] -= c * multiplier);
        }
        let mut multipliers = self.elimination.multipliers(unbalanced);
        long().for_each(|(&equation, &multiplier)| multipliers[equation] = multiplier);
        let (nodes, lever) = (self.model.nodes(), self.model.size());
        let reaction =
            self.model.constraints.exerted(nodes, &multipliers, 0..multipliers.len(), |_| true);
        let applied = self.model.resultant(external);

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
        Ok(StaticSolution { displacements, applied, reaction, imbalance, multipliers })
    }
}
