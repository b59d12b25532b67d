//! The equations of finite motion, linearised about one pose.
//!
//! The symmetric part of the tangent is factorised. Loads that turn, and moments, add a part that
//! is not symmetric; GMRES takes that in.

use super::divided::Divided;
use super::solution::Deformed;
use super::space::Space;
use super::{Analysis, StaticSolution, gmres};
use crate::constraint::{Constraints, Elimination};
use crate::followers::FollowedLoads;
use crate::sparse::{Block, Blocks, IndefiniteFactor, SymmetricMatrix};
use crate::watcher::QUIET;
use crate::{FemError, Loads, NodalField, Wrench};
use std::sync::OnceLock;

/// A model and its full loads.
pub(super) struct Problem<'a> {
    pub analysis: &'a Analysis<'a>,
    pub loads: &'a Loads,
    followed: FollowedLoads<'a>,
    /// Links that have turned couple more unknowns than those that are drawn, but all much the same.
    turned: OnceLock<Space>,
}

/// A pose under a share of the loads.
#[derive(Clone)]
pub(super) struct Point {
    pub pose: NodalField,
    pub share: f64,
    pub border_multipliers: Vec<f64>,
}

pub(super) struct Linearised<'a> {
    problem: &'a Problem<'a>,
    pub point: Point,
    constraints: Constraints,
    pub space: Space,
    pub stiffness: SymmetricMatrix,
    /// Those of the constraints and the elements beside them, and those of the loads.
    blocks: [Vec<Block>; 2],
    /// The full loads, as they act at this pose.
    loads: Loads,
    internal: NodalField,
    multipliers: Vec<f64>,
}

/// A solution of the linearised equations.
pub(super) struct Step {
    pub motion: NodalField,
    pub border_multipliers: Vec<f64>,
    /// The work of the unbalanced forces on it, which measures the error before it.
    pub work: f64,
}

/// The largest rotation of a node, or displacement over a lever.
pub(super) fn reach(field: &NodalField, lever: f64) -> f64 {
    let own =
        |motion: crate::Motion| motion.rotation.norm().max(motion.displacement.norm() / lever);
    (0..field.values.len() / 6).map(|node| own(field.motion(node))).fold(0.0, f64::max)
}

impl<'a> Problem<'a> {
    pub fn new(analysis: &'a Analysis<'a>, loads: &'a Loads) -> Self {
        let followed = FollowedLoads::new(analysis.model, loads);
        Self { analysis, loads, followed, turned: OnceLock::new() }
    }

    /// The forces of the elements. `consume` gets their tangents, and must compute each.
    fn respond<T>(&self, point: &Point, consume: impl FnOnce(Blocks) -> T) -> (NodalField, T) {
        let model = self.analysis.model;
        let warming = self.loads.warming().times(point.share);
        let forces = vec![OnceLock::new(); model.elements().len()];
        let outcome = consume(Blocks::new(forces.len(), |k| {
            let element = &model.elements()[k];
            let (own, tangent) = element.respond(model.nodes(), &point.pose, warming);
            forces[k].get_or_init(|| own);
            Block::of(element, tangent)
        }));
        let mut internal = NodalField::zeros(model.nodes().len());
        for (element, forces) in model.elements().iter().zip(&forces) {
            forces.get().into_iter().for_each(|forces| element.scatter(forces, &mut internal));
        }
        (internal, outcome)
    }

    /// With an earlier pattern and the structure of its factor, where those still fit.
    fn space(&self, elimination: Elimination) -> Result<Space, FemError> {
        let Analysis { model, space: drawn, .. } = self.analysis;
        for earlier in self.turned.get().into_iter().chain([drawn]) {
            if let Some(unknowns) = earlier.unknowns.renewed(model, &elimination) {
                return Ok(earlier.renewed(elimination, unknowns));
            }
        }
        let admit = |_: &_, sizes| model.check_memory(sizes);
        let mut space = Space::new(model, elimination, Some(&drawn.unknowns.order), admit)?;
        space.symbolic.share_spare(&drawn.symbolic);
        self.turned
            .get_or_init(|| space.renewed(space.elimination.clone(), space.unknowns.clone()));
        Ok(space)
    }

    /// `None` if the pose is too distorted to have equations.
    pub fn linearise(&self, point: Point) -> Result<Option<Linearised<'_>>, FemError> {
        let Analysis { model, space: drawn, .. } = self.analysis;
        let constraints = model.constraints_at(&point.pose, point.share);
        if !constraints.equations.iter().all(|equation| equation.value.is_finite()) {
            return Ok(None);
        }
        let Ok(elimination) = drawn.elimination.renewed(&constraints.equations) else {
            return Ok(None);
        };
        let mut space = self.space(elimination)?;
        let (internal, Divided { inner, at_constraints: mut blocks }) =
            self.respond(&point, |tangents| Divided::new(model, &space, tangents, QUIET));
        let loads = self.followed.at(&point.pose);
        let mut unbalanced = internal.clone();
        unbalanced.add_scaled(&loads.nodal, -point.share);
        if !unbalanced.dot(&unbalanced).is_finite() {
            return Ok(None);
        }
        let multipliers = space.elimination.all_multipliers(
            &constraints.equations,
            unbalanced,
            &point.border_multipliers,
        );
        blocks.extend(model.constraint_stiffness(&multipliers, Some(&point.pose)).computed());
        let mut of_loads = model.load_stiffness(self.loads, Some(&point.pose)).computed();
        of_loads.iter_mut().for_each(|block| block.matrix *= point.share);
        let stiffness = space.with(inner, &Blocks::of(&blocks).and(Blocks::of(&of_loads)));
        space.set_border(model, &constraints, &stiffness)?;
        Ok(Some(Linearised {
            problem: self,
            point,
            constraints,
            space,
            stiffness,
            blocks: [blocks, of_loads],
            loads,
            internal,
            multipliers,
        }))
    }
}

impl Linearised<'_> {
    pub fn factorise(&self) -> Result<Option<IndefiniteFactor>, FemError> {
        self.space.factorise_indefinite(&self.stiffness)
    }

    /// The step that would remove the unbalanced forces and satisfy the constraints.
    pub fn correction(&self, factor: &IndefiniteFactor) -> Step {
        let mut residual = self.loads.nodal.clone();
        residual.scale(self.point.share);
        residual.add_scaled(&self.internal, -1.0);
        let values: Vec<f64> =
            self.constraints.equations.iter().map(|equation| equation.value).collect();
        self.solve(factor, residual, &values)
    }

    /// The rate at which the pose changes with the share of the loads.
    pub fn rate(&self, factor: &IndefiniteFactor) -> Step {
        let (model, mut rate) = (self.problem.analysis.model, self.loads.nodal.clone());
        if !self.problem.loads.warming().is_zero() {
            let further = Point { share: self.point.share + 1e-4, ..self.point.clone() };
            let (warmer, ()) = self.problem.respond(&further, |tangents| tangents.discard());
            rate.add_scaled(&warmer, -1e4);
            rate.add_scaled(&self.internal, 1e4);
        }
        let values: Vec<f64> =
            model.constraints.equations.iter().map(|equation| equation.value).collect();
        self.solve(factor, rate, &values)
    }

    /// For these forces, with each constraint equation at its value.
    fn solve(&self, factor: &IndefiniteFactor, mut forces: NodalField, values: &[f64]) -> Step {
        let imposed = self.space.elimination.particular(values, forces.values.len() / 6);
        self.blocks.iter().for_each(|blocks| Block::subtract_all(blocks, &imposed, &mut forces));
        let rest = |&equation: &usize| {
            values[equation]
                - self.constraints.equations[equation]
                    .terms
                    .iter()
                    .map(|&(dof, c)| c * imposed.values[dof])
                    .sum::<f64>()
        };
        let mut reduced = self.space.reduce(std::slice::from_ref(&forces));
        let before = reduced.clone();
        let border_multipliers = factor.solve(
            reduced.as_mut(),
            &self.space.border.equations.iter().map(rest).collect::<Vec<_>>(),
        );
        let work: f64 = before.col(0).transpose() * reduced.col(0);
        let mut motion = self.space.unknowns.expand(reduced.col(0));
        motion.add_scaled(&imposed, 1.0);
        let extra = |motion: &NodalField| {
            let mut reduced = self.space.reduce(&[self.unsymmetric(motion)]);
            if reduced.norm_max() > 0.0 {
                factor.solve(reduced.as_mut(), &[]);
            }
            self.space.unknowns.expand(reduced.col(0))
        };
        Step { motion: gmres::solve(extra, motion), border_multipliers, work: work.abs() }
    }

    /// What the whole tangent does to a motion, less what its factorised part does.
    fn unsymmetric(&self, motion: &NodalField) -> NodalField {
        let (model, Point { pose, share, .. }) = (self.problem.analysis.model, &self.point);
        let size = reach(motion, model.size()).max(f64::MIN_POSITIVE);
        let mut forces = self.problem.followed.at(&pose.advanced(motion, 1e-6 / size)).nodal;
        forces.add_scaled(&self.loads.nodal, -1.0);
        forces.scale(-1e6 * size * share);
        Block::subtract_all(&self.blocks[1], motion, &mut forces);
        // Turns about fixed axes do not commute, which a moment at a node feels.
        for node in 0..model.nodes().len() {
            let moment = self.loads.nodal.wrench(node).moment * *share;
            forces.add(node, Wrench::moment(-0.5 * moment.cross(&motion.motion(node).rotation)));
        }
        forces
    }

    /// The largest miss of any constraint, as a share of the model's size.
    pub fn violation(&self) -> f64 {
        let lever = self.problem.analysis.model.size();
        let miss = |equation: &crate::constraint::Equation| {
            let reach = |&(dof, c): &(usize, f64)| {
                c.abs() * if crate::Dof::is_rotation(dof) { 1.0 } else { lever }
            };
            equation.value.abs()
                / equation.terms.iter().map(reach).fold(f64::MIN_POSITIVE, f64::max)
        };
        self.constraints.equations.iter().map(miss).fold(0.0, f64::max)
    }

    pub fn solution(&self) -> StaticSolution {
        let (model, pose, mut loads) =
            (self.problem.analysis.model, &self.point.pose, self.loads.clone());
        loads.scale(self.point.share);
        let positions = model
            .nodes()
            .iter()
            .enumerate()
            .map(|(node, drawn)| drawn + pose.motion(node).displacement)
            .collect();
        let (applied, state) = (loads.nodal.clone(), (pose.clone(), self.multipliers.clone()));
        let deformed = Deformed {
            positions,
            constraints: self.constraints.clone(),
            loads,
            share: self.point.share,
        };
        StaticSolution::new(model, state, Some(deformed), &applied, &[&applied, &self.internal])
    }
}
