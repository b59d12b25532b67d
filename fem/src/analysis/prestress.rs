//! The stiffness that a state of stress gives or takes, and linear statics with that of a spin.

use super::cables::Cables;
use super::divided::Divided;
use super::statics::{Inverse, Solver};
use super::{Analysis, StaticSolution};
use crate::sparse::{Block, Blocks, Factor, SymmetricMatrix, anchors};
use crate::{Element, FemError, Loads, Model, Phase};

/// The stiffness of a model under the loads of a spin, factorised.
pub struct Stiffening {
    geometric: Divided,
    pub(super) stiffness: SymmetricMatrix,
    /// An estimate has none.
    pub(super) factor: Option<(Factor, Cables)>,
}

impl Model {
    /// That of the stress in elements and constraints, and of the loads themselves.
    pub(super) fn geometric_stiffness<'a>(
        &'a self,
        state: &'a StaticSolution,
        loads: &'a Loads,
    ) -> Blocks<'a> {
        let of_elements = self.blocks(|element| {
            element.geometric_stiffness(self.nodes(), &state.displacements, loads)
        });
        self.with_load_stiffness(of_elements, loads)
            .and(self.constraint_stiffness(&state.multipliers, None))
    }

    pub(super) fn slack_cables(&self, state: &StaticSolution, loads: &Loads) -> Vec<usize> {
        let is_slack = |&index: &usize| {
            let element = &self.elements()[index];
            matches!(element, Element::Rod(rod) if rod.section().tension_only)
                && element.tension(self.nodes(), &state.displacements, loads.warming()) < Some(0.0)
        };
        (0..self.elements().len()).filter(is_slack).collect()
    }

    /// The sum of the magnitudes of all pretension.
    pub fn pretension(&self) -> f64 {
        let own = |element: &Element| {
            if let Element::Rod(rod) = element { rod.section().pretension.abs() } else { 0.0 }
        };
        self.elements().iter().map(own).sum()
    }
}

impl Analysis<'_> {
    /// The stiffness of the state that these loads give in linear theory.
    pub(super) fn geometric_matrix(
        &self,
        state: &StaticSolution,
        loads: &Loads,
    ) -> SymmetricMatrix {
        let advance = self.watcher.enter(Phase::Assembly);
        self.space.assemble(&self.model.geometric_stiffness(state, loads), advance)
    }

    /// The elastic stiffness without these elements.
    pub(super) fn stiffness_without(&self, elements: &[usize]) -> SymmetricMatrix {
        let removed = Blocks::new(elements.len(), |k| {
            let element = &self.model.elements()[elements[k]];
            Block::of(element, -element.stiffness(self.model.nodes()))
        });
        self.space.with(self.stiffness.clone(), &removed)
    }

    /// The geometric stiffness of the pretension alone, if there is any. It does no work on a free
    /// motion, so springs may hold those.
    pub(super) fn pretension_matrix(&self) -> Result<Option<SymmetricMatrix>, FemError> {
        if self.model.pretension() == 0.0 {
            return Ok(None);
        }
        let none = [Loads::new(self.model)];
        let states = if self.free_motions.count() == 0 {
            self.solve(&none)?
        } else {
            let firmest = (0..self.space.unknowns.count())
                .map(|k| self.stiffness.diagonal(k))
                .fold(0.0, f64::max);
            let held =
                anchors(self.model, &self.space.unknowns, &self.free_motions.fields(self.model));
            let stiffness = self
                .stiffness
                .grounded(&held.into_iter().map(|unknown| (unknown, firmest)).collect::<Vec<_>>());
            let (factor, cables) = self.with_cables(self.factorise(&stiffness)?);
            Solver { stiffness: &stiffness, ..self.solver(Inverse::Factor(&factor), &cables) }
                .solve(&none)?
        };
        Ok(Some(self.geometric_matrix(&states[0], &none[0])))
    }

    /// The stiffness under these loads, which are usually those of a spin.
    pub fn stiffen(&self, loads: Loads) -> Result<Stiffening, FemError> {
        let state = self.solve(std::slice::from_ref(&loads))?.remove(0);
        let blocks = self.model.geometric_stiffness(&state, &loads);
        let geometric =
            Divided::new(self.model, &self.space, blocks, self.watcher.enter(Phase::Assembly));
        let stiffness = self.stiffness.plus(1.0, &geometric.inner);
        let stiffness = self.space.with(stiffness, &Blocks::of(&geometric.at_constraints));
        if self.role.near().is_some() {
            return Ok(Stiffening { geometric, stiffness, factor: None });
        }
        self.model.check_memory(self.space.symbolic.sizes)?;
        match self.space.try_factorise(&stiffness, self.watcher.enter(Phase::Factorisation))? {
            Some(factor) => {
                Ok(Stiffening { geometric, stiffness, factor: Some(self.with_cables(factor)) })
            }
            None => Err(self.instability(&state, &loads)),
        }
    }

    /// As [`solve`](Self::solve), with that stiffness. The loads that made it are not implied.
    pub fn solve_stiffened(
        &self,
        stiffening: &Stiffening,
        loads: &[Loads],
    ) -> Result<Vec<StaticSolution>, FemError> {
        let extra = Some(&stiffening.geometric);
        let solver = match (&stiffening.factor, self.role.near()) {
            (Some((factor, cables)), _) => self.solver(Inverse::Factor(factor), cables),
            (None, Some(near)) => self.solver(Inverse::Near(near), &near.cables),
            (None, None) => return Err(FemError::NoEstimate),
        };
        Solver { stiffness: &stiffening.stiffness, extra, ..solver }.solve(loads)
    }

    /// The error for a state whose stiffness is not positive.
    pub(super) fn instability(&self, state: &StaticSolution, loads: &Loads) -> FemError {
        match self.buckling(state, loads, 1) {
            Ok(modes) => FemError::Unstable {
                factor: modes.first().map_or(1.0, |mode| mode.factor.min(1.0)),
            },
            Err(error) => error,
        }
    }
}
