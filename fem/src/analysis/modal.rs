//! Natural modes: of a model at rest, which may be free to move, or about a loaded state.

use super::baseline::Kind;
use super::lanczos::Eigenpairs;
use super::pencil::Pencil;
use super::space::Space;
use super::{Analysis, StaticSolution};
use crate::corotation::turned_matrix;
use crate::rotation::Turn;
use crate::sparse::{Block, Blocks, SymmetricMatrix};
use crate::{FemError, Loads, Model, NodalField, Phase, Vec3};
use faer::prelude::*;

/// A natural mode.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Mode {
    /// Cycles per unit of time; exactly zero for a rigid motion.
    pub frequency: f64,
    /// The shape, with unit modal mass.
    pub shape: NodalField,
    /// The mass that takes part in it when the supports shake along x, y and z.
    pub effective_mass: [f64; 3],
}

impl Model {
    pub(super) fn mass_blocks<'a>(&'a self, pose: Option<&'a NodalField>) -> Blocks<'a> {
        let added = Blocks::new(self.added_mass.len(), move |k| {
            let (node, mass) = self.added_mass[k];
            let turn = pose.map_or(Turn::identity(), |pose| pose.turn(node));
            Block {
                dofs: (6 * node..6 * node + 6).collect(),
                matrix: turned_matrix(turn, mass.resize(6, 6, 0.0)),
            }
        });
        let own = self.blocks(move |element| {
            turned_matrix(
                pose.map_or(Turn::identity(), |pose| element.turn(self.nodes(), pose)),
                element.mass(self.nodes()),
            )
        });
        own.and(added)
    }

    /// Modes from their eigenvalues and their shapes in the free unknowns.
    pub(super) fn expand_modes(
        &self,
        space: &Space,
        pairs: &Eigenpairs,
        pose: Option<&NodalField>,
    ) -> Vec<Mode> {
        let sliding = |axis: usize| NodalField {
            values: (0..6 * self.nodes().len()).map(|dof| f64::from(dof % 6 == axis)).collect(),
        };
        let inertia = self.mass_blocks(pose).times(&[&sliding(0), &sliding(1), &sliding(2)]);
        let mode = |(eigenvalue, shape): (&f64, ColRef<f64>)| {
            let shape = space.unknowns.expand(shape);
            let effective_mass = Vec3::from_fn(|axis, _| shape.dot(&inertia[axis]).powi(2)).into();
            Mode { frequency: eigenvalue.sqrt() / std::f64::consts::TAU, shape, effective_mass }
        };
        pairs.values.iter().zip(pairs.vectors.col_iter()).map(mode).collect()
    }
}

impl Analysis<'_> {
    /// The lowest modes under pretension alone, starting with any rigid motions that the supports
    /// leave free. Every cable is taut.
    pub fn modes(&mut self, count: usize) -> Result<Vec<Mode>, FemError> {
        let mass = self.mass_matrix();
        if self.role.near().is_some() {
            return self.estimated_modes(&self.stiffness, &mass);
        }
        let (mut rigid, mut stressed) = (self.rigid_modes(&mass)?, None);
        let is_free = rigid.ncols() > 0;
        if let Some(geometric) = self.pretension_matrix()? {
            rigid = self.still_rigid(rigid, &geometric)?;
            stressed = Some(self.stiffness.plus(1.0, &geometric));
        }
        let factor = self.factor.take().filter(|_| stressed.is_none()).map(|factor| factor.0);
        let pencil = self.pencil(stressed.as_ref().unwrap_or(&self.stiffness), &mass);
        let mut pairs =
            Eigenpairs { values: vec![0.0; rigid.ncols().min(count)], vectors: rigid.clone() };
        if count > rigid.ncols() {
            let shift = if is_free { pencil.shift() } else { 0.0 };
            let elastic = pencil.confirmed(factor, &rigid, shift, count - rigid.ncols()).map_err(
                |error| match error {
                    FemError::Singular { .. } if stressed.is_some() => {
                        FemError::Unstable { factor: 0.0 }
                    }
                    error => error,
                },
            )?;
            pairs.values.extend(elastic.values);
            elastic.vectors.col_iter().for_each(|shape| pairs.vectors.push_col(shape));
        }
        self.role.record(Kind::Modes, &pairs.vectors);
        Ok(self.model.expand_modes(&self.space, &pairs, None))
    }

    fn estimated_modes(
        &self,
        stiffness: &SymmetricMatrix,
        mass: &SymmetricMatrix,
    ) -> Result<Vec<Mode>, FemError> {
        let near = self.role.near().ok_or(FemError::NoEstimate)?;
        let pairs = near.eigenpairs([stiffness, mass], 1.0, near.take(&[Kind::Modes])?.1)?;
        Ok(self.model.expand_modes(&self.space, &pairs, None))
    }

    /// The lowest modes about a solution under its loads, without Coriolis forces.
    pub fn modes_about(
        &self,
        state: &StaticSolution,
        loads: &Loads,
        count: usize,
    ) -> Result<Vec<Mode>, FemError> {
        let none = |space: &Space| Mat::zeros(space.unknowns.count(), 0);
        if state.deformed.is_some() {
            let (pose, (space, stiffness)) =
                (Some(&state.displacements), self.tangent_at(state, loads)?);
            let mass =
                space.assemble(&self.model.mass_blocks(pose), self.watcher.enter(Phase::Assembly));
            let pencil = Pencil { space: &space, ..self.pencil(&stiffness, &mass) };
            return Ok(self.model.expand_modes(
                &space,
                &pencil.confirmed(None, &none(&space), 0.0, count)?,
                pose,
            ));
        }
        let elastic = self.stiffness_without(&self.model.slack_cables(state, loads));
        let (stiffness, mass) =
            (elastic.plus(1.0, &self.geometric_matrix(state, loads)), self.mass_matrix());
        if self.role.near().is_some() {
            return self.estimated_modes(&stiffness, &mass);
        }
        let pairs =
            match self.pencil(&stiffness, &mass).confirmed(None, &none(&self.space), 0.0, count) {
                Err(FemError::Singular { .. }) => return Err(self.instability(state, loads)),
                pairs => pairs?,
            };
        self.role.record(Kind::Modes, &pairs.vectors);
        Ok(self.model.expand_modes(&self.space, &pairs, None))
    }

    pub(super) fn mass_matrix(&self) -> SymmetricMatrix {
        self.space.assemble(&self.model.mass_blocks(None), self.watcher.enter(Phase::Assembly))
    }

    pub(super) fn pencil<'a>(
        &'a self,
        stiffness: &'a SymmetricMatrix,
        mass: &'a SymmetricMatrix,
    ) -> Pencil<'a> {
        Pencil { space: &self.space, stiffness, mass, watcher: self.watcher }
    }

    /// The free motions, orthonormal in the mass: so a rotation is about the centre of mass.
    fn rigid_modes(&self, mass: &SymmetricMatrix) -> Result<Mat<f64>, FemError> {
        let (fields, unknowns) = (self.free_motions.fields(self.model), &self.space.unknowns);
        let mut modes =
            Mat::from_fn(unknowns.count(), fields.len(), |i, k| fields[k].values[unknowns.dofs[i]]);
        if self.free_motions.count() > 0 {
            let inertia = modes.transpose() * mass.times(&modes);
            let Ok(factor) = inertia.llt(faer::Side::Lower) else {
                return self.free_motions.require_none().map(|()| modes);
            };
            factor.L().solve_lower_triangular_in_place(modes.as_mut().transpose_mut());
        }
        Ok(modes)
    }

    /// Those of the free motions that pretension does not resist, as it does across a string.
    fn still_rigid(
        &self,
        free: Mat<f64>,
        geometric: &SymmetricMatrix,
    ) -> Result<Mat<f64>, FemError> {
        if free.ncols() == 0 {
            return Ok(free);
        }
        let mass = self.model.mass_properties(0..self.model.elements().len()).mass;
        let rounding = 1e-5 * self.model.pretension() / (self.model.size() * mass);
        let eigen =
            (free.transpose() * geometric.times(&free)).self_adjoint_eigen(faer::Side::Lower);
        let eigen = eigen.map_err(|_| FemError::Overflow)?;
        if eigen.S()[0] < -rounding {
            return Err(FemError::Unstable { factor: 0.0 });
        }
        let count = eigen.S().column_vector().iter().filter(|&&value| value < rounding).count();
        Ok(if count == free.ncols() { free } else { free * eigen.U().subcols(0, count) })
    }
}
