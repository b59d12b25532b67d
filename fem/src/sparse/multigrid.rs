//! An approximate inverse for quadratic solids, on two levels. Sweeps remove the errors that change
//! from node to node, and a factor on the corner nodes alone removes the rest.

use super::smoother::{Direction, Smoother};
use super::{Block, Blocks, Border, Factor, Symbolic, SymmetricMatrix, Unknowns, assemble};
use crate::watcher::QUIET;
use crate::{Element, FemError, Formulation, Model};
use bladeframe_mesh::{Rule, Sample};
use faer::prelude::*;
use nalgebra::DMatrix;
use rayon::prelude::*;

/// A corner may follow the middle of an edge through a tie. Longer chains than this are cut, which
/// can only slow the iteration.
const MAX_CHAIN: usize = 3;

/// Of a Jacobian, as the product of its norm and that of its inverse, over that of a cube. Sweeps
/// cannot smooth the error in a flatter or a more slender cell, so it keeps all its nodes.
const MAX_CONDITION: f64 = 3.0;

/// For each node that is nothing but the middle of an edge of well-shaped solids, the ends of that edge.
pub(crate) struct Middles(Vec<Option<[usize; 2]>>);

impl Middles {
    pub fn of(model: &Model) -> Self {
        let mut middles = vec![None; model.nodes().len()];
        let mut is_kept = vec![false; middles.len()];
        let coarsens = |element: &Element| coarsens(element, model);
        let coarsened: Vec<bool> = model.elements().par_iter().map(coarsens).collect();
        for (element, is_coarsened) in model.elements().iter().zip(coarsened) {
            let cell = element.cell();
            let edges = if is_coarsened { cell.shape.edges() } else { &[] };
            let (corners, between) = cell.nodes.split_at(cell.nodes.len() - edges.len());
            corners.iter().for_each(|&node| is_kept[node] = true);
            for (&node, edge) in between.iter().zip(edges) {
                middles[node] = Some(edge.map(|end| corners[end]));
            }
        }
        for (node, middle) in middles.iter_mut().enumerate() {
            middle.take_if(|_| is_kept[node] || model.has_rotations(node));
        }
        Self(middles)
    }

    /// The share of the unknowns that the coarse level keeps.
    pub fn coarse_share(&self, fine: &Unknowns) -> f64 {
        let kept = fine.dofs.iter().filter(|&&dof| self.0[dof / 6].is_none());
        kept.count() as f64 / fine.count() as f64
    }

    /// Adds how one of the model's unknowns follows the free ones of the corners, times a factor.
    fn follow(
        &self,
        fine: &Unknowns,
        (dof, factor): (usize, f64),
        chain: usize,
        terms: &mut Vec<(usize, f64)>,
    ) {
        for (unknown, coefficient) in fine.terms(dof) {
            let free = fine.dofs[unknown];
            let Some(ends) = self.0[free / 6] else {
                terms.push((free, factor * coefficient));
                continue;
            };
            for end in ends.into_iter().filter(|_| chain < MAX_CHAIN) {
                let half = (6 * end + free % 6, 0.5 * factor * coefficient);
                self.follow(fine, half, chain + 1, terms);
            }
        }
    }
}

fn coarsens(element: &Element, model: &Model) -> bool {
    let Element::Solid(solid) = element else { return false };
    let cell = solid.cell();
    // A reduced hex has modes without stiffness, which only a factor can tell of.
    if cell.shape == cell.shape.linear() || solid.section().formulation() == Formulation::Reduced {
        return false;
    }
    let condition =
        |sample: Sample| Some(sample.jacobian.norm() * sample.jacobian.try_inverse()?.norm() / 3.0);
    let first = cell.quadrature(model.nodes(), Rule::Standard).next();
    first.and_then(condition).is_some_and(|condition| condition < MAX_CONDITION)
}

pub(crate) struct Multigrid {
    smoother: Smoother,
    /// P, from the coarse unknowns to the fine ones, by rows.
    prolongation: sprs::CsMatI<f64, u32, usize>,
    /// Of Pᵀ K P.
    factor: Factor,
}

impl Multigrid {
    /// For a stiffness that is the sum of these blocks, with the springs of its border. `None` if
    /// that is not positive definite.
    pub fn new(
        model: &Model,
        (fine, border): (&Unknowns, &Border),
        stiffness: &SymmetricMatrix,
        blocks: Blocks,
    ) -> Result<Option<Self>, FemError> {
        let middles = Middles::of(model);
        let follow = |dof, terms: &mut Vec<_>| middles.follow(fine, (dof, 1.0), 0, terms);
        let (coarse, pattern) = fine.reduced(model, follow)?;
        if coarse.count() == 0 {
            return Ok(None);
        }
        let symbolic = Symbolic::new(&pattern);
        let springs = Blocks::new(border.springs.len(), |k| {
            let (unknown, stiffness) = border.springs[k];
            Block { dofs: vec![fine.dofs[unknown]], matrix: DMatrix::from_element(1, 1, stiffness) }
        });
        let mut matrix = SymmetricMatrix::zeros(symbolic.layout(&pattern)?);
        assemble(&mut matrix, &coarse, &blocks.and(springs), QUIET);
        let Ok(factor) = symbolic.factorise(&matrix, &Border::none(), QUIET)? else {
            return Ok(None);
        };
        let prolongation = coarse.rows_of(&fine.dofs);
        let smoother = Smoother::new(stiffness, &border.springs);
        Ok(smoother.map(|smoother| Self { smoother, prolongation, factor }))
    }

    /// About K⁻¹ b, for up to four b. The second sweep mirrors the first, so the map is symmetric.
    pub(super) fn cycle(&self, stiffness: &SymmetricMatrix, loads: &Mat<f64>) -> Mat<f64> {
        let mut x = Mat::zeros(loads.nrows(), loads.ncols());
        let excess = self.smoother.sweep(stiffness, loads, &mut x, Direction::Backward);
        let mut error = self.restrict(&excess);
        self.factor.solve(error.as_mut());
        self.subtract_prolonged(&error, &mut x);
        self.smoother.sweep(stiffness, loads, &mut x, Direction::Forward);
        x
    }

    /// Pᵀ r.
    fn restrict(&self, fine: &Mat<f64>) -> Mat<f64> {
        let mut coarse = Mat::zeros(self.prolongation.cols(), fine.ncols());
        coarse.par_col_iter_mut().enumerate().for_each(|(k, mut sums)| {
            for (row, value) in self.prolongation.outer_iterator().zip(fine.col_as_slice(k)) {
                row.iter().for_each(|(unknown, weight)| sums[unknown] += weight * value);
            }
        });
        coarse
    }

    /// x ← x - P e.
    fn subtract_prolonged(&self, coarse: &Mat<f64>, x: &mut Mat<f64>) {
        let starts = self.prolongation.proper_indptr();
        let (unknowns, weights) = (self.prolongation.indices(), self.prolongation.data());
        for k in 0..x.ncols() {
            let values = coarse.col_as_slice(k);
            let rows = x.col_as_slice_mut(k).par_iter_mut().zip(starts.par_windows(2));
            rows.with_min_len(1 << 14).for_each(|(x, ends)| {
                (ends[0]..ends[1]).for_each(|at| *x -= weights[at] * values[unknowns[at] as usize]);
            });
        }
    }
}
