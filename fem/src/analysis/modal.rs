//! Natural modes: K φ = ω² M φ.
//!
//! With K + s M = L Lᵀ, the lowest modes are the largest eigenvalues 1 / (ω² + s) of the symmetric
//! L⁻¹ M L⁻ᵀ, which needs no mass inner product and tolerates unknowns without mass. The shift s
//! is zero unless the model is free to move.

use super::lanczos::{Eigenpairs, Lanczos};
use super::{Analysis, Phase};
use crate::sparse::{Factor, SymmetricMatrix, assemble, by_columns};
use crate::{Dof, FemError, NodalField};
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
}

impl Analysis<'_> {
    /// The lowest modes, starting with any rigid motions that the supports leave free.
    pub fn modes(&mut self, count: usize) -> Result<Vec<Mode>, FemError> {
        (self.progress)(Phase::Assembly);
        let mut mass = self.stiffness.zeroed();
        let nodes = self.model.nodes();
        assemble(&mut mass, &self.unknowns, self.model.elements(), |element| element.mass(nodes));
        let rigid = self.rigid_modes(&mass)?;
        let mode = |analysis: &Self, eigenvalue: f64, shape: ColRef<f64>| Mode {
            frequency: eigenvalue.sqrt() / std::f64::consts::TAU,
            shape: analysis.unknowns.expand(shape),
        };
        let mut modes: Vec<Mode> =
            rigid.col_iter().take(count).map(|shape| mode(self, 0.0, shape)).collect();
        if count > modes.len() {
            let (eigenvalues, shapes) = self.confirmed_modes(&mass, &rigid, count - modes.len())?;
            modes.extend(
                eigenvalues
                    .iter()
                    .zip(shapes.col_iter())
                    .map(|(&value, shape)| mode(self, value, shape)),
            );
        }
        Ok(modes)
    }

    /// The free motions, orthonormal in the mass: so a rotation is about the centre of mass.
    fn rigid_modes(&self, mass: &SymmetricMatrix) -> Result<Mat<f64>, FemError> {
        let fields = self.free_motions.fields(self.model);
        let mut modes = Mat::from_fn(self.unknowns.count(), fields.len(), |i, k| {
            fields[k].values[self.unknowns.dofs[i]]
        });
        if self.free_motions.count() > 0 {
            let inertia = modes.transpose() * mass.times(modes.as_ref());
            let Ok(factor) = inertia.llt(faer::Side::Lower) else {
                return self.free_motions.require_none().map(|()| modes);
            };
            factor.L().solve_lower_triangular_in_place(modes.as_mut().transpose_mut());
        }
        Ok(modes)
    }

    fn confirmed_modes(
        &mut self,
        mass: &SymmetricMatrix,
        rigid: &Mat<f64>,
        wanted: usize,
    ) -> Result<(Vec<f64>, Mat<f64>), FemError> {
        let shift = if rigid.ncols() == 0 { 0.0 } else { self.shift(mass) };
        for block in BLOCKS {
            let factor = match rigid.ncols() {
                0 => self.take_factor()?,
                _ => self.factorise(&self.stiffness.plus(shift, mass))?,
            };
            (self.progress)(Phase::Eigenvalues);
            let Some(Eigenpairs { values: mut eigenvalues, vectors: shapes }) =
                lowest_modes(&factor, mass, rigid, wanted, block)?
            else {
                continue;
            };
            // The count needs a factor of its own; two at once would double the memory.
            drop(factor);
            eigenvalues.iter_mut().for_each(|eigenvalue| *eigenvalue -= shift);
            (self.progress)(Phase::ModeCount);
            let bound = bound_below_last(&eigenvalues);
            let found = rigid.ncols()
                + eigenvalues.iter().filter(|&&eigenvalue| eigenvalue < bound).count();
            let present = self
                .symbolic
                .negative_eigenvalues(&self.stiffness.plus(-bound, mass), &self.border)?;
            if eigenvalues[0] > 0.0 && present == Some(found) {
                return Ok((eigenvalues, shapes));
            }
        }
        Err(FemError::ModesNotFound)
    }

    /// Far above the rounding in the stiffness of a rigid motion, and below most first modes.
    fn shift(&self, mass: &SymmetricMatrix) -> f64 {
        let translations =
            || (0..self.unknowns.count()).filter(|&k| !Dof::is_rotation(self.unknowns.dofs[k]));
        let ratio = |unknowns: Vec<usize>| {
            let trace = |matrix: &SymmetricMatrix| {
                unknowns.iter().map(|&k| matrix.diagonal(k)).sum::<f64>()
            };
            trace(&self.stiffness) / trace(mass)
        };
        1e-10
            * match translations().next() {
                Some(_) => ratio(translations().collect()),
                None => ratio((0..self.unknowns.count()).collect()),
            }
    }
}

/// The shifted eigenvalues and mass-normalised shapes, unless the iteration does not converge.
fn lowest_modes(
    factor: &Factor,
    mass: &SymmetricMatrix,
    rigid: &Mat<f64>,
    wanted: usize,
    block: usize,
) -> Result<Option<Eigenpairs>, FemError> {
    let operator = |vectors: MatMut<f64>| {
        by_columns(vectors, |mut columns| {
            factor.backward(columns.rb_mut());
            let inertia = mass.times(columns.rb());
            columns.copy_from(inertia);
            factor.forward(columns);
        });
    };
    let mut known = mass.times(rigid.as_ref());
    by_columns(known.as_mut(), |columns| factor.forward(columns));
    let lanczos = Lanczos { operator: &operator, known: known.as_ref(), block };
    let Some(mut pairs) = lanczos.largest(wanted.min(rigid.nrows() - rigid.ncols())) else {
        return Ok(None);
    };
    let with_mass = pairs.values.iter().filter(|&&value| value > 1e-13 * pairs.values[0]).count();
    if with_mass < wanted {
        return Err(FemError::TooManyModes { available: rigid.ncols() + with_mass });
    }
    by_columns(pairs.vectors.as_mut(), |columns| factor.backward(columns));
    for (mut shape, value) in pairs.vectors.col_iter_mut().zip(&pairs.values) {
        shape /= value.sqrt();
    }
    Ok(Some(Eigenpairs { values: pairs.values.iter().map(|value| 1.0 / value).collect(), ..pairs }))
}

/// Just below the last eigenvalue, and clear of the others by more than their rounding. If the
/// count below it is right, no missed mode can change a reported frequency by more than this gap.
fn bound_below_last(eigenvalues: &[f64]) -> f64 {
    const CLEARANCE: f64 = 2e-4;
    let step_down = |bound: f64, &eigenvalue: &f64| {
        if eigenvalue > bound * (1.0 - CLEARANCE) {
            bound.min(eigenvalue * (1.0 - CLEARANCE))
        } else {
            bound
        }
    };
    eigenvalues.iter().rev().fold(eigenvalues[eigenvalues.len() - 1], step_down)
}
