//! Linear statics: K u = f, for many loads on one factor.

use super::baseline::{Kind, Near};
use super::cables::Cables;
use super::divided::Divided;
use super::{Analysis, StaticSolution};
use crate::sparse::{Block, Blocks, ConjugateGradients, Factor, SymmetricMatrix, dots};
use crate::{Element, FemError, Loads, NodalField, Phase};
use faer::prelude::*;
use rayon::prelude::*;

/// The largest estimated error, and load imbalance, that is still reported as an answer.
pub(super) const TOLERANCE: f64 = 1e-3;
/// How far multigrid takes the residual when it refines a solution.
const REFINEMENT: f64 = 1e-2;

struct Solved {
    /// With the pull and the slack of every cable added.
    loads: NodalField,
    displacements: NodalField,
    border_multipliers: Vec<f64>,
}

#[derive(Clone, Copy)]
pub(super) enum Inverse<'a> {
    Factor(&'a Factor),
    Multigrid(&'a ConjugateGradients<'a>),
    /// It refines the solutions of a baseline once, which gives an estimate.
    Near(&'a Near<'a>),
}

/// A stiffness with its inverse.
pub(super) struct Solver<'s, 'a> {
    pub analysis: &'s Analysis<'a>,
    pub stiffness: &'s SymmetricMatrix,
    pub inverse: Inverse<'s>,
    pub cables: &'s Cables,
    /// What the stiffness holds besides that of the elements.
    pub extra: Option<&'s Divided>,
}

impl<'a> Analysis<'a> {
    /// Solves each set of loads. Later calls reuse the factor. Large models of quadratic solids
    /// are solved by multigrid, unless that converges too slowly.
    pub fn solve(&self, loads: &[Loads]) -> Result<Vec<StaticSolution>, FemError> {
        self.free_motions.require_none()?;
        let taut = || Cables::new(self.model, &self.space.unknowns, None);
        if let Some(near) = self.role.near() {
            return self.solver(Inverse::Near(near), &near.cables).solve(loads);
        }
        if let Some(multigrid) = self.multigrid(loads.len())? {
            match self.solver(Inverse::Multigrid(multigrid), &taut()).solve(loads) {
                // The factor tells whether the model or the iteration is at fault.
                Err(FemError::Inaccurate { .. }) => {}
                outcome => return outcome,
            }
        }
        let (factor, cables) = self.elastic_factor()?;
        self.solver(Inverse::Factor(factor), cables).solve(loads)
    }

    /// For the elastic stiffness.
    pub(super) fn solver<'s>(&'s self, inverse: Inverse<'s>, cables: &'s Cables) -> Solver<'s, 'a> {
        Solver { analysis: self, stiffness: &self.stiffness, inverse, cables, extra: None }
    }
}

impl Solver<'_, '_> {
    pub fn solve(&self, loads: &[Loads]) -> Result<Vec<StaticSolution>, FemError> {
        let iterates = matches!(self.inverse, Inverse::Multigrid(_));
        self.analysis.watcher.enter(if iterates { Phase::Multigrid } else { Phase::Solution });
        let solved = self.solve_with_cables(loads)?;
        let fields: Vec<&NodalField> = solved.iter().map(|case| &case.displacements).collect();
        let forces =
            self.at_constraints().times(&fields).into_iter().zip(self.extra_forces(&fields));
        solved
            .into_iter()
            .zip(forces)
            .zip(loads)
            .map(|((case, forces), loads)| self.balance(case, forces, loads))
            .collect()
    }

    fn solve_with_cables(&self, loads: &[Loads]) -> Result<Vec<Solved>, FemError> {
        let cables = self.cables;
        let mut solved =
            self.respond(loads.iter().map(|loads| cables.with_pretension(&loads.nodal)).collect())?;
        let mut slackened = false;
        for (case, taut) in solved.iter_mut().enumerate() {
            let released =
                cables.release_slack(&taut.displacements, loads[case].warming(), &mut taut.loads);
            slackened |= released.map_err(|cables| FemError::Slack { cables, case })?;
        }
        if slackened {
            self.respond(solved.into_iter().map(|case| case.loads).collect())
        } else {
            Ok(solved)
        }
    }

    fn respond(&self, loads: Vec<NodalField>) -> Result<Vec<Solved>, FemError> {
        let space = &self.analysis.space;
        let mut reduced = space.reduce(&loads);
        if let Some(prescribed) = &space.unknowns.prescribed {
            let held = space.reduce(&[
                self.at_constraints().apply(prescribed),
                self.extra_forces(&[prescribed]).remove(0),
            ]);
            reduced.col_iter_mut().for_each(|mut column| column -= held.col(0) + held.col(1));
        }
        let (free, residual) = self.solve_refined(&reduced)?;
        let multipliers = match self.inverse {
            Inverse::Factor(factor) => factor.border_multipliers(-residual),
            Inverse::Multigrid(iteration) | Inverse::Near(Near { iteration, .. }) => {
                iteration.border_multipliers(&(self.stiffness.times(&free) - reduced))
            }
        };
        self.analysis.role.record(Kind::Solutions, &free);
        let case = |(k, loads): (usize, NodalField)| {
            let mut displacements = space.unknowns.expand(free.col(k));
            space
                .unknowns
                .prescribed
                .iter()
                .for_each(|prescribed| displacements.add_scaled(prescribed, 1.0));
            Solved {
                loads,
                displacements,
                border_multipliers: multipliers.col(k).iter().copied().collect(),
            }
        };
        Ok(loads.into_par_iter().enumerate().map(case).collect())
    }

    /// One step of iterative refinement, whose size in the energy norm estimates the error. Also
    /// gives f - K q, which is what the border's constraints carry.
    fn solve_refined(&self, loads: &Mat<f64>) -> Result<(Mat<f64>, Mat<f64>), FemError> {
        let solution = match self.inverse {
            Inverse::Near(near) => near.solutions(loads.ncols())?,
            _ => self.solve_to(loads, (0.0, &vec![0.0; loads.ncols()]))?,
        };
        let residual = loads - self.stiffness.times(&solution);
        let works = dots(&solution, loads);
        let reduction =
            if let Inverse::Near(near) = self.inverse { near.reduction() } else { REFINEMENT };
        let correction = self.solve_to(&residual, (reduction, &works))?;
        for (k, &work) in works.iter().enumerate() {
            let error: f64 = correction.col(k).transpose() * residual.col(k);
            if !(work.is_finite() && error.is_finite()) {
                return Err(FemError::Overflow);
            }
            // A load that the border carries whole does no work to measure the rounding against.
            let elastic = (loads.col(k) - residual.col(k)).norm_l2();
            let strains = elastic > TOLERANCE * TOLERANCE * loads.col(k).norm_l2();
            if strains && !self.is_estimate() && error.abs() > TOLERANCE * TOLERANCE * work {
                return Err(FemError::Inaccurate { error: (error / work).abs().sqrt() });
            }
        }
        Ok((solution + correction, residual))
    }

    /// The `goal` is that of `ConjugateGradients::solve`.
    fn solve_to(&self, loads: &Mat<f64>, goal: (f64, &[f64])) -> Result<Mat<f64>, FemError> {
        match self.inverse {
            Inverse::Factor(factor) => {
                let mut solution = loads.clone();
                factor.solve(solution.as_mut());
                Ok(solution)
            }
            Inverse::Multigrid(iteration) | Inverse::Near(Near { iteration, .. }) => iteration
                .solve(self.stiffness, loads, goal, self.analysis.watcher.advance)
                .ok_or(FemError::Inaccurate { error: 1.0 }),
        }
    }

    fn extra_forces(&self, fields: &[&NodalField]) -> Vec<NodalField> {
        let none = || vec![NodalField::zeros(self.analysis.model.nodes().len()); fields.len()];
        self.extra.map_or_else(none, |extra| extra.times(&self.analysis.space, fields))
    }

    fn is_estimate(&self) -> bool {
        matches!(self.inverse, Inverse::Near(_))
    }

    /// The stiffness of only those elements that touch a constrained node.
    fn at_constraints(&self) -> Blocks<'_> {
        let (model, long) = (self.analysis.model, &self.analysis.space.border.equations);
        let mut constrained = vec![false; model.nodes().len()];
        let equations = model.constraints.equations.iter().enumerate();
        let terms =
            equations.filter(|(k, _)| !long.contains(k)).flat_map(|(_, equation)| &equation.terms);
        terms.for_each(|&(dof, _)| constrained[dof / 6] = true);
        let touches =
            |element: &&Element| element.cell().nodes.iter().any(|&node| constrained[node]);
        let elements: Vec<&Element> = model.elements().iter().filter(touches).collect();
        Blocks::new(elements.len(), move |k| {
            Block::of(elements[k], elements[k].stiffness(model.nodes()))
        })
    }

    /// What the extra stiffness resists is how the prestressing loads change with the motion, so it
    /// counts among the applied loads.
    fn balance(
        &self,
        solved: Solved,
        (forces, extra): (NodalField, NodalField),
        external: &Loads,
    ) -> Result<StaticSolution, FemError> {
        let (Solved { loads, displacements, border_multipliers }, Analysis { model, space, .. }) =
            (solved, self.analysis);
        let (mut unbalanced, mut applied) = (forces.clone(), external.nodal.clone());
        unbalanced.add_scaled(&extra, 1.0);
        unbalanced.add_scaled(&loads, -1.0);
        applied.add_scaled(&extra, -1.0);
        let multipliers = space.elimination.all_multipliers(
            &model.constraints.equations,
            unbalanced,
            &border_multipliers,
        );
        let is_driven = space.unknowns.prescribed.is_some();
        let scale = &[&loads, &forces][..1 + usize::from(is_driven)];
        let solution =
            StaticSolution::new(model, (displacements, multipliers), None, &applied, scale);
        match solution.imbalance {
            error if !error.is_finite() => Err(FemError::Overflow),
            // Imposed rigid motion has no load to measure the rounding against.
            error if error > TOLERANCE && !is_driven && !self.is_estimate() => {
                Err(FemError::Inaccurate { error })
            }
            _ => Ok(solution),
        }
    }
}
