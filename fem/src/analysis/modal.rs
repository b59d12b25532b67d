//! Natural modes: K φ = ω² M φ.
//!
//! With K + s M = L Lᵀ, the lowest modes are the largest eigenvalues 1 / (ω² + s) of the symmetric
//! L⁻¹ M L⁻ᵀ, which needs no mass inner product and tolerates unknowns without mass. The shift s
//! is zero unless the model is free to move.

use super::lanczos::{Eigenpairs, Lanczos, is_complete, transformed};
use super::space::Space;
use super::{Analysis, Phase, StaticSolution};
use crate::corotation::turned_matrix;
use crate::rotation::Turn;
use crate::sparse::{Block, Blocks, Factor, SymmetricMatrix};
use crate::{Dof, FemError, Loads, Model, NodalField, Vec3};
use faer::prelude::*;

/// Blocks to try in turn, until the count confirms that no repeated mode was lost.
const BLOCKS: [usize; 3] = [4, 16, 64];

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

/// K and M, of which the modes are sought.
pub(super) struct Pencil<'a> {
    pub space: &'a Space,
    pub stiffness: &'a SymmetricMatrix,
    pub mass: &'a SymmetricMatrix,
    pub progress: &'a (dyn Fn(Phase) + Sync),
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
            let mass = space.with(stiffness.zeroed(), &self.model.mass_blocks(pose));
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
        match self.pencil(&stiffness, &mass).confirmed(None, &none(&self.space), 0.0, count) {
            Err(FemError::Singular { .. }) => Err(self.instability(state, loads)),
            pairs => Ok(self.model.expand_modes(&self.space, &pairs?, None)),
        }
    }

    pub(super) fn mass_matrix(&self) -> SymmetricMatrix {
        (self.progress)(Phase::Assembly);
        self.space.with(self.stiffness.zeroed(), &self.model.mass_blocks(None))
    }

    pub(super) fn pencil<'a>(
        &'a self,
        stiffness: &'a SymmetricMatrix,
        mass: &'a SymmetricMatrix,
    ) -> Pencil<'a> {
        Pencil { space: &self.space, stiffness, mass, progress: self.progress }
    }

    /// The free motions, orthonormal in the mass: so a rotation is about the centre of mass.
    fn rigid_modes(&self, mass: &SymmetricMatrix) -> Result<Mat<f64>, FemError> {
        let (fields, unknowns) = (self.free_motions.fields(self.model), &self.space.unknowns);
        let mut modes =
            Mat::from_fn(unknowns.count(), fields.len(), |i, k| fields[k].values[unknowns.dofs[i]]);
        if self.free_motions.count() > 0 {
            let inertia = modes.transpose() * mass.times(modes.as_ref());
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
        let eigen = (free.transpose() * geometric.times(free.as_ref()))
            .self_adjoint_eigen(faer::Side::Lower);
        let eigen = eigen.map_err(|_| FemError::Overflow)?;
        if eigen.S()[0] < -rounding {
            return Err(FemError::Unstable { factor: 0.0 });
        }
        let count = eigen.S().column_vector().iter().filter(|&&value| value < rounding).count();
        Ok(if count == free.ncols() { free } else { free * eigen.U().subcols(0, count) })
    }
}

impl Pencil<'_> {
    /// The lowest eigenvalues after the rigid ones, with their shapes.
    pub fn confirmed(
        &self,
        mut factor: Option<Factor>,
        rigid: &Mat<f64>,
        shift: f64,
        wanted: usize,
    ) -> Result<Eigenpairs, FemError> {
        for block in BLOCKS {
            let factor = factor.take().map_or_else(|| self.factorise(shift), Ok)?;
            let Some(mut pairs) = self.lowest(&factor, rigid, wanted, block) else { continue };
            if pairs.values.len() < wanted {
                return Err(FemError::TooManyModes {
                    available: rigid.ncols() + pairs.values.len(),
                });
            }
            // The count factorises again, and with a border it stores that factor too.
            drop(factor);
            pairs.values.iter_mut().for_each(|eigenvalue| *eigenvalue -= shift);
            if self.is_complete(&pairs.values, rigid.ncols())? {
                return Ok(pairs);
            }
        }
        Err(FemError::ModesNotFound)
    }

    /// Whether the inertia shows that no eigenvalue below the last is missing.
    pub fn is_complete(&self, eigenvalues: &[f64], rigid: usize) -> Result<bool, FemError> {
        (self.progress)(Phase::ModeCount);
        let Some(&first) = eigenvalues.first() else { return Ok(true) };
        let count_below = |bound: f64| {
            let negatives =
                self.space.negative_eigenvalues(&self.stiffness.plus(-bound, self.mass))?;
            Ok(negatives.and_then(|count| count.checked_sub(rigid)))
        };
        Ok(first > 0.0 && is_complete(eigenvalues, count_below)?)
    }

    fn factorise(&self, shift: f64) -> Result<Factor, FemError> {
        (self.progress)(Phase::Factorisation);
        if shift == 0.0 {
            self.space.factorise(self.stiffness)
        } else {
            self.space.factorise(&self.stiffness.plus(shift, self.mass))
        }
    }

    /// Far above the rounding in the stiffness of a rigid motion, and below most first modes.
    fn shift(&self) -> f64 {
        let all = 0..self.space.unknowns.count();
        let translations: Vec<usize> =
            all.clone().filter(|&k| !Dof::is_rotation(self.space.unknowns.dofs[k])).collect();
        let unknowns = if translations.is_empty() { all.collect() } else { translations };
        let trace =
            |matrix: &SymmetricMatrix| unknowns.iter().map(|&k| matrix.diagonal(k)).sum::<f64>();
        1e-10 * trace(self.stiffness) / trace(self.mass)
    }

    /// The shifted eigenvalues and mass-normalised shapes, unless the iteration does not converge.
    /// There are fewer than `wanted` if no more have mass.
    pub fn lowest(
        &self,
        factor: &Factor,
        rigid: &Mat<f64>,
        wanted: usize,
        block: usize,
    ) -> Option<Eigenpairs> {
        (self.progress)(Phase::Eigenvalues);
        let mut known = self.mass.times(rigid.as_ref());
        factor.forward(known.as_mut());
        let lanczos = Lanczos {
            operator: &transformed(factor, self.mass, 1.0),
            known: known.as_ref(),
            block,
            steps: 600,
        };
        let wanted = wanted.min(rigid.nrows() - rigid.ncols());
        let Eigenpairs { mut values, vectors } =
            lanczos.largest(wanted).filter(|ritz| ritz.converged == wanted)?.pairs;
        let least = 1e-13 * values.first().copied().unwrap_or(0.0);
        values.retain(|&value| value > least);
        let mut vectors =
            Mat::from_fn(vectors.nrows(), values.len(), |i, k| vectors[(i, k)] / values[k].sqrt());
        factor.backward(vectors.as_mut());
        Some(Eigenpairs { values: values.iter().map(|value| 1.0 / value).collect(), vectors })
    }
}
