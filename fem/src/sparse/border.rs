//! Constraints that are too long to eliminate, kept beside the sparse factor.
//!
//! Eliminating one unknown of an equation couples all its others, so the equations of a
//! distributing link over thousands of nodes, Cᵀ q = 0, stay out of the matrix. Whatever they alone
//! hold is grounded by springs E Eᵀ, so that K + E Eᵀ = L Lᵀ exists. In y = Lᵀ q the energy is
//! |y|² - |Pᵀ y|² and the constraint is Gᵀ y = 0, with P = L⁻¹ E and G = L⁻¹ C. Both act within a
//! few columns V, so the constrained inverse of K is exactly L⁻ᵀ F² L⁻¹ with F = I + V D Vᵀ.

use super::{SymmetricMatrix, Unknowns};
use crate::constraint::{Constraints, FreeMotions};
use crate::{Dof, FemError, Model, NodalField};
use faer::Side;
use faer::prelude::*;

/// A spring is this weak beside a typical unknown, so that taking it out again costs few digits.
const SPRING_RATIO: f64 = 1e-4;

pub(crate) struct Border {
    /// The long equations, as indices into the model's.
    pub equations: Vec<usize>,
    /// C, then E.
    pub(super) columns: Mat<f64>,
    /// Each spring's unknown and stiffness.
    pub(super) springs: Vec<(usize, f64)>,
}

impl Border {
    pub fn none() -> Self {
        Self { equations: Vec::new(), columns: Mat::new(), springs: Vec::new() }
    }

    pub fn new(
        model: &Model,
        constraints: &Constraints,
        equations: Vec<usize>,
        unknowns: &Unknowns,
        stiffness: &SymmetricMatrix,
    ) -> Result<Self, FemError> {
        let loose = if equations.is_empty() {
            Vec::new()
        } else {
            FreeMotions::ignoring(model, &equations)?.fields(model)
        };
        let lever = |unknown: usize| {
            if Dof::is_rotation(unknowns.dofs[unknown]) { 0.1 * model.size() } else { 1.0 }
        };
        let mut springs = Vec::new();
        if !loose.is_empty() {
            let mut typical: Vec<f64> = (0..unknowns.count())
                .map(|k| stiffness.diagonal(k) / lever(k).powi(2))
                .filter(|&k| k > 0.0)
                .collect();
            typical.sort_by(f64::total_cmp);
            let typical = SPRING_RATIO * typical.get(2 * typical.len() / 3).copied().unwrap_or(1.0);
            let anchors = anchors(model, unknowns, &loose);
            springs.extend(
                anchors.into_iter().map(|unknown| (unknown, typical * lever(unknown).powi(2))),
            );
        }
        let mut columns = Mat::zeros(unknowns.count(), equations.len() + springs.len());
        for (&equation, column) in equations.iter().zip(columns.col_iter_mut()) {
            let mut row = NodalField::zeros(model.nodes().len());
            constraints.equations[equation].terms.iter().for_each(|&(dof, c)| row.values[dof] += c);
            unknowns.add_reduced(&row, column);
        }
        for (k, &(unknown, stiffness)) in springs.iter().enumerate() {
            columns[(unknown, equations.len() + k)] = stiffness.sqrt();
        }
        Ok(Self { equations, columns, springs })
    }

    /// By how many the negative eigenvalues of the constrained matrix exceed those of the
    /// grounded one, A, given A⁻¹ [C E]. It follows from the inertia of the Schur complement.
    /// Also gives that complement's inverse.
    pub(super) fn extra_negatives(&self, solved: MatRef<f64>) -> Option<(isize, Mat<f64>)> {
        let mut schur = -(self.columns.transpose() * solved);
        (self.equations.len()..schur.ncols()).for_each(|k| schur[(k, k)] += 1.0);
        let scale = |k: usize| {
            if k < self.equations.len() {
                schur[(k, k)].abs().sqrt().max(f64::MIN_POSITIVE)
            } else {
                1.0
            }
        };
        let scaled =
            Mat::from_fn(schur.nrows(), schur.ncols(), |i, j| schur[(i, j)] / scale(i) / scale(j));
        let eigen = scaled.self_adjoint_eigen(Side::Lower).ok()?;
        let (values, size) = (eigen.S().column_vector(), schur.nrows());
        let vectors = Mat::from_fn(size, size, |i, j| eigen.U()[(i, j)] / scale(i));
        // Each independent constraint adds one negative eigenvalue; a redundant one, a zero.
        let divided = Mat::from_fn(size, size, |i, j| {
            if values[j].abs() < 1e-12 { 0.0 } else { vectors[(i, j)] / values[j] }
        });
        let negatives = values.iter().filter(|&&value| value < 1e-12).count();
        Some((negatives as isize - self.equations.len() as isize, divided * vectors.transpose()))
    }
}

/// For each motion, an unknown that it moves much and independently of the others.
pub(crate) fn anchors(model: &Model, unknowns: &Unknowns, motions: &[NodalField]) -> Vec<usize> {
    let levers = [1.0, 0.1 * model.size()];
    let mut motions = Mat::from_fn(unknowns.count(), motions.len(), |unknown, motion| {
        motions[motion].values[unknowns.dofs[unknown]]
            * levers[usize::from(Dof::is_rotation(unknowns.dofs[unknown]))]
    });
    let count = motions.ncols();
    let anchor = |k: usize| {
        let (done, mut rest) = motions.as_mut().split_at_col_mut(k + 1);
        let motion = done.rb().col(k);
        let anchor = (0..motion.nrows())
            .max_by(|&a, &b| motion[a].abs().total_cmp(&motion[b].abs()))
            .unwrap_or(0);
        for mut other in rest.rb_mut().col_iter_mut() {
            other -= motion * Scale(other[anchor] / motion[anchor]);
        }
        anchor
    };
    (0..count).map(anchor).collect()
}

/// F, and what finds the forces of the constraints.
pub(super) struct Correction {
    basis: Mat<f64>,
    weights: Mat<f64>,
    /// From L⁻¹ (K q - f), projected on the basis, to the multipliers.
    to_multipliers: Mat<f64>,
}

impl Correction {
    /// From L⁻¹ [C E]. `None` if the constraints do not hold what the springs held.
    pub fn new(solved: MatRef<f64>, constraints: usize) -> Option<Self> {
        let (mut basis, mut sources) = (Mat::zeros(solved.nrows(), 0), Vec::new());
        for (k, column) in solved.col_iter().enumerate() {
            let mut rest = column.to_owned();
            (0..2).for_each(|_| rest -= &basis * (basis.transpose() * &rest));
            if rest.norm_l2() > 1e-10 * column.norm_l2() {
                basis.push_col((&rest / rest.norm_l2()).as_ref());
                sources.push(k);
            }
        }
        let (held, all) = (sources.partition_point(|&k| k < constraints), sources.len());
        let coordinates = basis.transpose() * solved;
        let mut weights = -Mat::<f64>::identity(all, all);
        if all > held {
            let springs =
                coordinates.submatrix(held, constraints, all - held, solved.ncols() - constraints);
            let energy =
                Mat::<f64>::identity(all - held, all - held) - springs * springs.transpose();
            let eigen =
                energy.self_adjoint_eigen(Side::Lower).ok().filter(|eigen| eigen.S()[0] > 1e-15)?;
            let scaled = Mat::from_fn(all - held, all - held, |i, j| {
                eigen.U()[(i, j)] / eigen.S()[j].sqrt()
            });
            let mut block = weights.submatrix_mut(held, held, all - held, all - held);
            block += scaled * eigen.U().transpose();
        }
        let mut inverse = Mat::<f64>::identity(held, all);
        Mat::from_fn(held, held, |i, j| coordinates[(i, sources[j])])
            .solve_upper_triangular_in_place(inverse.as_mut());
        let mut to_multipliers = Mat::zeros(constraints, all);
        (0..held).for_each(|k| to_multipliers.row_mut(sources[k]).copy_from(inverse.row(k)));
        Some(Self { basis, weights, to_multipliers })
    }

    /// y ← F y.
    pub fn apply(&self, mut y: MatMut<f64>) {
        y += &self.basis * (&self.weights * (self.basis.transpose() * y.rb()));
    }

    pub fn multipliers(&self, unbalanced: MatRef<f64>) -> Mat<f64> {
        &self.to_multipliers * (self.basis.transpose() * unbalanced)
    }
}
