//! The lowest eigenvalues of K φ = ω² M φ, and the count which confirms them.
//!
//! With K + s M = L Lᵀ, they are the largest eigenvalues 1 / (ω² + s) of the symmetric L⁻¹ M L⁻ᵀ, which
//! needs no mass inner product and tolerates unknowns without mass. The shift s is zero unless the
//! model is free to move.

use super::lanczos::{Eigenpairs, Lanczos, Standing, is_complete, transformed};
use super::space::Space;
use crate::sparse::{Factor, SymmetricMatrix};
use crate::{Dof, FemError, Phase, Watcher};
use faer::prelude::*;

/// Blocks to try in turn, until the count confirms that no repeated mode was lost.
const BLOCKS: [usize; 3] = [4, 16, 64];
const MAX_STEPS: usize = 600;

/// K and M, of which the modes are sought.
pub(super) struct Pencil<'a> {
    pub space: &'a Space,
    pub stiffness: &'a SymmetricMatrix,
    pub mass: &'a SymmetricMatrix,
    pub watcher: Watcher<'a>,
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
        let advance = self.watcher.enter(Phase::ModeCount);
        let Some(&first) = eigenvalues.first() else { return Ok(true) };
        let count_below = |bound: f64| {
            let negatives = self
                .space
                .negative_eigenvalues(&self.stiffness.plus(-bound, self.mass), advance)?;
            Ok(negatives.and_then(|count| count.checked_sub(rigid)))
        };
        Ok(first > 0.0 && is_complete(eigenvalues, count_below)?)
    }

    fn factorise(&self, shift: f64) -> Result<Factor, FemError> {
        let advance = self.watcher.enter(Phase::Factorisation);
        if shift == 0.0 {
            self.space.factorise(self.stiffness, advance)
        } else {
            self.space.factorise(&self.stiffness.plus(shift, self.mass), advance)
        }
    }

    /// Far above the rounding in the stiffness of a rigid motion, and below most first modes.
    pub fn shift(&self) -> f64 {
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
        let advance = self.watcher.enter(Phase::Eigenvalues);
        let mut known = self.mass.times(rigid);
        factor.forward(known.as_mut());
        let lanczos = Lanczos {
            operator: &transformed(factor, self.mass, 1.0),
            known: known.as_ref(),
            block,
            start: known.subcols(0, 0),
        };
        let wanted = wanted.min(rigid.nrows() - rigid.ncols());
        let gives_up = |standing: Standing| {
            advance(standing.share);
            standing.step >= MAX_STEPS
        };
        let Eigenpairs { mut values, vectors } =
            lanczos.largest(wanted, gives_up).filter(|ritz| ritz.converged == wanted)?.pairs;
        values.truncate(wanted);
        let least = 1e-13 * values.first().copied().unwrap_or(0.0);
        values.retain(|&value| value > least);
        let mut vectors =
            Mat::from_fn(vectors.nrows(), values.len(), |i, k| vectors[(i, k)] / values[k].sqrt());
        factor.backward(vectors.as_mut());
        Some(Eigenpairs { values: values.iter().map(|value| 1.0 / value).collect(), vectors })
    }
}
