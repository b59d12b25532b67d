//! Preconditioned conjugate gradients (Hestenes and Stiefel 1952).
//!
//! The long equations Cᵀ q = 0 of a border hold in every step: the preconditioner M is projected
//! onto them, and their forces are taken out of the residual (Gould, Hribar and Nocedal 2001).

use super::lanes::{LANES, lanes_from};
use super::{Border, Factor, Multigrid, SymmetricMatrix};
use crate::watcher::Advance;
use faer::Side;
use faer::prelude::*;

/// No residual is taken below this share of the solution, in the norm of the energy.
const PRECISION: f64 = 1e-10;
/// From this step on, the rate so far tells how many more are needed.
const FIRST_FORECAST: usize = 24;

/// What stands in for the inverse of a stiffness.
pub(crate) enum Preconditioner<'a> {
    Multigrid(Box<Multigrid>),
    /// That of a stiffness much like it.
    Factor(&'a Factor),
}

pub(crate) struct ConjugateGradients<'a> {
    preconditioner: Preconditioner<'a>,
    /// C, W = M⁻¹ C, and the pseudo-inverse of Cᵀ W.
    border: Option<[Mat<f64>; 3]>,
    /// Beyond this many steps, a factor would have been quicker.
    max_steps: usize,
}

impl<'a> ConjugateGradients<'a> {
    pub fn new(
        preconditioner: Preconditioner<'a>,
        stiffness: &SymmetricMatrix,
        border: &Border,
        max_steps: usize,
    ) -> Option<Self> {
        let mut own = Self { preconditioner, border: None, max_steps };
        if !border.equations.is_empty() {
            let equations = border.columns.subcols(0, border.equations.len()).to_owned();
            let solved = own.approximate(stiffness, &equations);
            let inverse = pseudo_inverse(&(equations.transpose() * &solved))?;
            own.border = Some([equations, solved, inverse]);
        }
        Some(own)
    }

    /// M⁻¹ b.
    fn approximate(&self, stiffness: &SymmetricMatrix, loads: &Mat<f64>) -> Mat<f64> {
        match &self.preconditioner {
            Preconditioner::Multigrid(multigrid) if loads.ncols() <= LANES => {
                multigrid.cycle(stiffness, loads)
            }
            Preconditioner::Multigrid(multigrid) => {
                let mut x = loads.clone();
                for first in (0..loads.ncols()).step_by(LANES) {
                    let mut few = lanes_from(x.as_mut(), first);
                    few.copy_from(multigrid.cycle(stiffness, &few.to_owned()));
                }
                x
            }
            Preconditioner::Factor(factor) => {
                let mut x = loads.clone();
                factor.solve_without_border(x.as_mut());
                x
            }
        }
    }

    /// The forces of the border's equations that come nearest to these.
    pub fn border_multipliers(&self, forces: &Mat<f64>) -> Mat<f64> {
        match &self.border {
            Some([_, solved, inverse]) => inverse * (solved.transpose() * forces),
            None => Mat::zeros(0, forces.ncols()),
        }
    }

    /// Makes motions satisfy the border's equations, by the least change.
    pub fn constrain(&self, motions: &mut Mat<f64>) {
        if let Some([equations, solved, inverse]) = &self.border {
            *motions -= solved * (inverse * (equations.transpose() * &*motions));
        }
    }

    /// About the motions that a residual causes. It loses what the border carries of it.
    pub fn precondition(&self, stiffness: &SymmetricMatrix, residual: &mut Mat<f64>) -> Mat<f64> {
        if let Some([equations, ..]) = &self.border {
            *residual -= equations * self.border_multipliers(residual);
        }
        let mut motions = self.approximate(stiffness, residual);
        self.constrain(&mut motions);
        motions
    }

    /// K⁻¹ b, until the residual has fallen by a `reduction` in the norm of M⁻¹. Where each is a
    /// correction, `energies` are those of what it corrects. `None` if that would take too long, or if
    /// K is not positive definite.
    pub fn solve(
        &self,
        stiffness: &SymmetricMatrix,
        loads: &Mat<f64>,
        (reduction, energies): (f64, &[f64]),
        advance: Advance,
    ) -> Option<Mat<f64>> {
        let mut solutions = loads.clone();
        let groups = loads.ncols().div_ceil(LANES) as f64;
        for (group, first) in (0..loads.ncols()).step_by(LANES).enumerate() {
            let mut few = lanes_from(solutions.as_mut(), first);
            let advance = |share: f64| advance((group as f64 + share) / groups);
            few.copy_from(self.iterate(
                stiffness,
                few.to_owned(),
                (reduction, &energies[first..]),
                &advance,
            )?);
        }
        Some(solutions)
    }

    fn iterate(
        &self,
        stiffness: &SymmetricMatrix,
        mut residual: Mat<f64>,
        (reduction, corrected): (f64, &[f64]),
        advance: Advance,
    ) -> Option<Mat<f64>> {
        let mut x = Mat::zeros(residual.nrows(), residual.ncols());
        let mut direction = self.precondition(stiffness, &mut residual);
        let first = dots(&residual, &direction);
        let mut errors = first.clone();
        let mut energies = corrected.to_vec();
        // How much of the way to the goal is done after each step, on a logarithmic scale.
        let mut shares: Vec<f64> = Vec::new();
        loop {
            if !errors.iter().all(|error| error.is_finite()) {
                return None;
            }
            let goal = |k: usize| {
                (reduction.powi(2) * first[k]).max(PRECISION.powi(2) * energies[k].max(first[k]))
            };
            let open: Vec<usize> =
                (0..x.ncols()).filter(|&k| errors[k] > goal(k).max(0.0)).collect();
            let share = |&k: &usize| (errors[k] / first[k]).log(goal(k) / first[k]);
            let Some(share) = open.iter().map(share).reduce(f64::min) else {
                return Some(x);
            };
            shares.push(share.max(shares.last().copied().unwrap_or(f64::MIN)));
            advance(shares[shares.len() - 1]);
            if self.is_hopeless(&shares) {
                return None;
            }
            let forces = stiffness.times(&direction);
            let curvatures = dots(&direction, &forces);
            for &k in &open {
                if curvatures[k] <= 0.0 {
                    return None;
                }
                let length = errors[k] / curvatures[k];
                energies[k] += length * errors[k];
                combine(&mut x, 1.0, length, &direction, k);
                combine(&mut residual, 1.0, -length, &forces, k);
            }
            let motions = self.precondition(stiffness, &mut residual);
            let next = dots(&residual, &motions);
            for &k in &open {
                combine(&mut direction, next[k] / errors[k], 1.0, &motions, k);
                errors[k] = next[k];
            }
        }
    }

    /// By the rate of the later half of the steps so far.
    fn is_hopeless(&self, shares: &[f64]) -> bool {
        let steps = shares.len();
        let [halfway, now] = [shares[steps / 2], shares[steps - 1]];
        let still_needed = (1.0 - now) / (now - halfway) * (steps / 2) as f64;
        let can_tell = steps >= FIRST_FORECAST.max(self.max_steps / 5);
        steps > 2 * self.max_steps || (can_tell && still_needed > self.max_steps as f64)
    }
}

/// Of each column with its like.
pub(crate) fn dots(a: &Mat<f64>, b: &Mat<f64>) -> Vec<f64> {
    a.col_iter().zip(b.col_iter()).map(|(a, b)| a.transpose() * b).collect()
}

/// y ← `own` y + `other` x, in one column.
pub(crate) fn combine(y: &mut Mat<f64>, own: f64, other: f64, x: &Mat<f64>, column: usize) {
    let pairs = y.col_as_slice_mut(column).iter_mut().zip(x.col_as_slice(column));
    pairs.for_each(|(y, x)| *y = own * *y + other * x);
}

/// Of a matrix that is positive but for redundant equations, whose units may differ.
fn pseudo_inverse(matrix: &Mat<f64>) -> Option<Mat<f64>> {
    let size = matrix.nrows();
    let scale = |k: usize| if matrix[(k, k)] > 0.0 { matrix[(k, k)].sqrt().recip() } else { 0.0 };
    let scaled = Mat::from_fn(size, size, |i, j| matrix[(i, j)] * scale(i) * scale(j));
    let eigen = scaled.self_adjoint_eigen(Side::Lower).ok()?;
    let root = Mat::from_fn(size, size, |i, k| match eigen.S()[k] > 1e-12 {
        true => scale(i) * eigen.U()[(i, k)] / eigen.S()[k].sqrt(),
        false => 0.0,
    });
    Some(&root * root.transpose())
}
