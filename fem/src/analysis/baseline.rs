//! Estimates for a model that differs a little from one that is solved, on the same mesh and
//! ordering and without a factor or a search of its own. Their differences are sensitivities.
//!
//! A solution is that of the baseline, refined with the baseline's factor. An eigenvalue is the
//! Rayleigh quotient of the baseline's shape, whose error is of second order in the change.

use super::Analysis;
use super::cables::Cables;
use super::lanczos::Eigenpairs;
use super::space::Space;
use crate::constraint::{Elimination, FreeMotions};
use crate::sparse::{ConjugateGradients, Factor, Preconditioner, SymmetricMatrix, combine, dots};
use crate::watcher::QUIET;
use crate::{FemError, Model, Vec3, Watcher};
use faer::Mat;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

/// Of a shape, where nodes have moved.
const RELAXATIONS: usize = 3;
/// A change that needs more is not small.
const MAX_STEPS: usize = 15;
/// The root mean square of how far the edges of cells turn and stretch. Beyond it, the shape of a
/// thin wall that has not turned with them locks.
const MAX_DISTORTION: f64 = 2e-3;

/// What an analysis has found, for [estimates near it](Analysis::near).
pub struct Baseline {
    nodes: Vec<Vec3>,
    space: Space,
    factor: Factor,
    findings: Vec<Finding>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Solutions,
    Modes,
    Buckling,
    /// With each open pressure keeping its direction.
    DeadBuckling,
}

/// What one call gave, in the free unknowns.
pub(super) struct Finding {
    kind: Kind,
    vectors: Mat<f64>,
}

pub(super) enum Role<'a> {
    Alone,
    Base(Mutex<Vec<Finding>>),
    Near(Box<Near<'a>>),
}

pub(super) struct Near<'a> {
    pub iteration: ConjugateGradients<'a>,
    pub cables: Cables,
    /// Whether any node has.
    has_moved: bool,
    findings: &'a [Finding],
    next: AtomicUsize,
}

impl<'a> Role<'a> {
    pub fn near(&self) -> Option<&Near<'a>> {
        if let Self::Near(near) = self { Some(near) } else { None }
    }

    pub fn record(&self, kind: Kind, vectors: &Mat<f64>) {
        if let Self::Base(findings) = self {
            let finding = Finding { kind, vectors: vectors.clone() };
            findings.lock().unwrap_or_else(PoisonError::into_inner).push(finding);
        }
    }
}

impl<'a> Analysis<'a> {
    /// Has it keep what it finds from here on, for [`into_baseline`](Self::into_baseline).
    pub fn keep_findings(&mut self) {
        self.role = Role::Base(Mutex::default());
    }

    /// `None` unless it has kept its findings, and for a model that is free to move, or has cables
    /// or pretension.
    pub fn into_baseline(mut self) -> Option<Baseline> {
        let Role::Base(findings) = std::mem::replace(&mut self.role, Role::Alone) else {
            return None;
        };
        if !self.model.is_proportional() {
            return None;
        }
        self.elastic_factor().ok()?;
        let findings = findings.into_inner().unwrap_or_else(PoisonError::into_inner);
        Some(Baseline {
            nodes: self.model.nodes().to_vec(),
            factor: self.factor.take()?.0,
            space: self.space,
            findings,
        })
    }

    /// An analysis whose linear solutions, modes and buckling factors are estimates, which are right
    /// to first order in the difference from a baseline. No error is checked and no mode is counted,
    /// and each mode keeps its place and its shape. It must be asked what the baseline was, in the
    /// same order. Other cells or constraints give [`FemError::NoEstimate`], and so do nodes that have
    /// moved more than a little.
    pub fn near(model: &'a Model, baseline: &'a Baseline) -> Result<Self, FemError> {
        if !model.is_proportional() || !baseline.is_near(model) {
            return Err(FemError::NoEstimate);
        }
        let elimination = Elimination::like(model, Some(&baseline.space.elimination))?;
        let unknowns = baseline.space.unknowns.renewed(model, &elimination);
        let unknowns = unknowns.ok_or(FemError::NoEstimate)?;
        let space = baseline.space.renewed(elimination, unknowns);
        let watcher = Watcher::new(&|_| (), QUIET);
        let mut own = Self::assembled(model, watcher, FreeMotions::find(model)?, space)?;
        let factor = Preconditioner::Factor(&baseline.factor);
        let iteration =
            ConjugateGradients::new(factor, &own.stiffness, &own.space.border, MAX_STEPS);
        own.role = Role::Near(Box::new(Near {
            iteration: iteration.ok_or(FemError::NoEstimate)?,
            cables: Cables::new(model, &own.space.unknowns, None),
            has_moved: model.nodes() != baseline.nodes,
            findings: &baseline.findings,
            next: AtomicUsize::new(0),
        }));
        Ok(own)
    }
}

impl Baseline {
    fn is_near(&self, model: &Model) -> bool {
        if model.nodes().len() != self.nodes.len() {
            return false;
        }
        let square = |ends: &[usize]| {
            let [before, after] =
                [&self.nodes[..], model.nodes()].map(|at| at[ends[1]] - at[ends[0]]);
            (after - before).norm_squared() / before.norm_squared()
        };
        let cells = model.elements().iter().filter(|element| element.is_continuum());
        let squares: Vec<f64> =
            cells.flat_map(|element| element.cell().nodes.windows(2)).map(square).collect();
        squares.iter().sum::<f64>() <= MAX_DISTORTION.powi(2) * squares.len() as f64
    }
}

impl Near<'_> {
    /// The baseline's next finding, which must be of one of these kinds.
    pub fn take(&self, kinds: &[Kind]) -> Result<(Kind, Mat<f64>), FemError> {
        let finding = self.findings.get(self.next.fetch_add(1, Ordering::Relaxed));
        let finding =
            finding.filter(|own| kinds.contains(&own.kind)).ok_or(FemError::NoEstimate)?;
        let mut vectors = finding.vectors.clone();
        self.iteration.constrain(&mut vectors);
        Ok((finding.kind, vectors))
    }

    pub fn solutions(&self, count: usize) -> Result<Mat<f64>, FemError> {
        let (_, solutions) = self.take(&[Kind::Solutions])?;
        (solutions.ncols() == count).then_some(solutions).ok_or(FemError::NoEstimate)
    }

    /// How far the iteration takes a residual. Where nodes have moved, most of that is false shear,
    /// which hides the change that is sought.
    pub fn reduction(&self) -> f64 {
        if self.has_moved { 1e-4 } else { 1e-2 }
    }

    /// Of A x = λ `sign` B x, for these shapes.
    ///
    /// A shape that a thicker wall or a moved node strains is too stiff. So each first relaxes
    /// along its preconditioned residual, no further than lowers its energy.
    pub fn eigenpairs(
        &self,
        [a, b]: [&SymmetricMatrix; 2],
        sign: f64,
        shapes: Mat<f64>,
    ) -> Result<Eigenpairs, FemError> {
        let with_products = |x: Mat<f64>| [a.times(&x), b.times(&x) * sign, x];
        let quotients = |[a_x, b_x, x]: &[Mat<f64>; 3]| -> Vec<f64> {
            dots(x, a_x).iter().zip(dots(x, b_x)).map(|(above, below)| above / below).collect()
        };
        let mut relaxed = with_products(shapes.clone());
        for _ in 0..if self.has_moved { RELAXATIONS } else { 1 } {
            let values = quotients(&relaxed);
            let residual = |i: usize, k: usize| relaxed[0][(i, k)] - values[k] * relaxed[1][(i, k)];
            let mut residuals = Mat::from_fn(shapes.nrows(), shapes.ncols(), residual);
            let direction = with_products(self.iteration.precondition(a, &mut residuals));
            let [a_w, b_w, w] = &direction;
            let [w_a_w, w_b_w, slopes] = [a_w, b_w, &residuals].map(|other| dots(w, other));
            for (k, value) in values.into_iter().enumerate() {
                let curvature = w_a_w[k].max(w_a_w[k] - value * w_b_w[k]).max(f64::MIN_POSITIVE);
                for (own, change) in relaxed.iter_mut().zip(&direction) {
                    combine(own, 1.0, -slopes[k] / curvature, change, k);
                }
            }
            separate(&mut relaxed);
        }
        let values = quotients(&relaxed);
        match values.iter().all(|&value| value > 0.0 && value.is_finite()) {
            true => Ok(Eigenpairs { values, vectors: shapes }),
            false => Err(FemError::NoEstimate),
        }
    }
}

/// A shape that relaxes drifts toward the lower ones, so they are taken out of it again. It is given
/// as A x, B x and x.
fn separate(shapes: &mut [Mat<f64>; 3]) {
    for k in 0..shapes[2].ncols() {
        for lower in 0..k {
            let [_, b_x, x] = &*shapes;
            let product = |k: usize| -> f64 { b_x.col(lower).transpose() * x.col(k) };
            let share = product(k) / product(lower);
            for own in &mut *shapes {
                let (before, mut rest) = own.split_at_col_mut(k);
                let pairs = rest.as_mut().col_mut(0).iter_mut().zip(before.col(lower).iter());
                pairs.for_each(|(value, other)| *value -= share * other);
            }
        }
    }
}
