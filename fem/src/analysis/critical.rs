//! The search for the lowest positive λ that make K + λ G singular.
//!
//! With K + s G = L Lᵀ they are the largest eigenvalues 1 / (λ - s) of -L⁻¹ G L⁻ᵀ. A few steps on the
//! static factor, from the shapes of earlier searches, give an upper bound. One factorisation there
//! both counts the factors and finishes them. Where too many lie below it, or tension drowns them,
//! s first moves toward the lowest.

use super::below::Below;
use super::lanczos::{
    Eigenpairs, Lanczos, Ritz, Standing, decompose, folded, is_complete, transformed,
};
use super::space::Space;
use crate::FemError;
use crate::sparse::{Factor, LANES, SymmetricMatrix};
use crate::watcher::{Advance, QUIET};
use faer::prelude::*;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// No factor is sought beyond this multiple of the smallest in either direction of the load.
const REACH: f64 = 1e6;
/// A bound that gains less in one step, over its distance from the shift, is near enough.
const SETTLED: f64 = 0.01;
/// How far above that bound the factors are counted, so that rounding cannot put one beyond.
const CLEARANCE: f64 = 1e-3;
/// With more than these below it, beside twice those that are wanted, another shift is quicker.
const MOST_OTHERS: usize = 20;
/// After these rounds only full convergence ends one.
const QUICK_ROUNDS: usize = 3;
const MAX_ROUNDS: usize = 15;
const RECENT: usize = 8;

/// The last few shapes that were found, in the free unknowns.
#[derive(Default)]
pub(super) struct RecentShapes(Mutex<Vec<Col<f64>>>);

impl RecentShapes {
    fn shapes(&self) -> MutexGuard<'_, Vec<Col<f64>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn add(&self, found: &Mat<f64>) {
        let mut shapes = self.shapes();
        shapes.splice(0..0, found.col_iter().take(RECENT / 2).map(|shape| shape.to_owned()));
        shapes.truncate(RECENT);
    }
}

pub(super) struct Search<'a> {
    pub space: &'a Space,
    /// K.
    pub base: &'a SymmetricMatrix,
    /// G.
    pub change: &'a SymmetricMatrix,
    pub recent: &'a RecentShapes,
    pub advance: Advance<'a>,
}

/// Where a search stands.
struct Round {
    number: usize,
    /// With its factor, once it is not zero.
    shift: f64,
    shifted: Option<Factor>,
    block: usize,
    wanted: usize,
    /// The smallest magnitude of any factor, and the factor beyond which none is sought.
    smallest: f64,
    limit: f64,
    /// The best shapes so far.
    shapes: Mat<f64>,
    /// An upper bound on each of the lowest factors, from those.
    bounds: Vec<f64>,
}

impl Search<'_> {
    /// At most a count of them, below a ceiling, given the factor of K.
    pub fn lowest(
        &self,
        unshifted: &Factor,
        count: usize,
        ceiling: f64,
    ) -> Result<Eigenpairs, FemError> {
        let mut found = self.at_least(unshifted, count, ceiling)?;
        self.recent.add(&found.vectors);
        found.truncate(count.min(found.values.partition_point(|&factor| factor < ceiling)));
        Ok(found)
    }

    fn at_least(
        &self,
        unshifted: &Factor,
        count: usize,
        ceiling: f64,
    ) -> Result<Eigenpairs, FemError> {
        let mut round = self.first_round(count, ceiling);
        while round.number < MAX_ROUNDS {
            let converged = if round.wanted > 0 { self.improve(unshifted, &mut round)? } else { 0 };
            let found = match converged >= round.wanted {
                true => self.confirm(&mut round)?,
                false => self.close_or_shift(&mut round)?,
            };
            if let Some(pairs) = found {
                return Ok(pairs);
            }
            round.number += 1;
        }
        Err(FemError::ModesNotFound)
    }

    fn first_round(&self, count: usize, ceiling: f64) -> Round {
        let size = self.space.unknowns.count();
        let none = Eigenpairs { values: Vec::new(), vectors: Mat::zeros(size, 0) };
        let recent = self.best_recent().unwrap_or(none);
        Round {
            number: 0,
            shift: 0.0,
            shifted: None,
            block: LANES,
            wanted: count.min(size),
            smallest: 0.0,
            limit: ceiling,
            shapes: recent.vectors,
            bounds: recent.values.iter().map(|value| value.recip()).collect(),
        }
    }

    /// Gives a round better shapes and bounds, and tells how many have converged. The first also
    /// finds how many there are to be had.
    fn improve(&self, unshifted: &Factor, round: &mut Round) -> Result<usize, FemError> {
        let ritz = self.iterate(round.shifted.as_ref().unwrap_or(unshifted), round)?;
        if round.number == 0 {
            round.smallest = ritz.radius.recip();
            round.limit = round.limit.min(REACH * round.smallest);
        }
        let positive = ritz.pairs.values.iter().filter(|&&value| value > 0.0);
        let factors = positive.map(|value| round.shift + 1.0 / value);
        round.bounds = factors.filter(|&factor| factor < round.limit).take(round.wanted).collect();
        round.shapes = ritz.pairs.vectors;
        if round.number == 0 && round.bounds.len() < round.wanted {
            let available =
                if round.smallest.is_finite() { self.count_below(round.limit)? } else { Some(0) };
            round.wanted = round.wanted.min(available.unwrap_or(usize::MAX));
        }
        Ok(ritz.converged.min(round.bounds.len()))
    }

    /// The factors that have converged, if a count shows that none is missing.
    fn confirm(&self, round: &mut Round) -> Result<Option<Eigenpairs>, FemError> {
        // The next round starts without them. They would converge again before the missing one shows.
        let none = Mat::zeros(round.shapes.nrows(), 0);
        let vectors = std::mem::replace(&mut round.shapes, none);
        let mut pairs = Eigenpairs { values: std::mem::take(&mut round.bounds), vectors };
        pairs.truncate(round.wanted);
        round.block = (4 * round.block).min(64);
        let is_whole =
            round.wanted == 0 || is_complete(&pairs.values, |bound| self.count_below(bound))?;
        Ok(is_whole.then_some(pairs))
    }

    /// All factors up to the last bound, or else a shift nearer to the first.
    fn close_or_shift(&self, round: &mut Round) -> Result<Option<Eigenpairs>, FemError> {
        round.shifted = None;
        if let Some(&bound) = round.bounds.get(round.wanted - 1)
            && round.number < QUICK_ROUNDS
            && let Some(pairs) = self.all_below(bound * (1.0 + CLEARANCE), round)?
        {
            return Ok(Some(pairs));
        }
        let target = match round.bounds.first() {
            Some(first) => round.shift + 0.9 * (first - round.shift),
            None => 100.0 * round.shift.max(round.smallest),
        };
        let (shift, factor) = self.stable_shift(round.shift, target.min(round.limit))?;
        round.shift = shift;
        round.shifted = Some(factor);
        Ok(None)
    }

    /// The mixtures of the recent shapes that buckle first, by Rayleigh and Ritz, each with its
    /// 1 / λ. They leave room in a block for a random vector.
    fn best_recent(&self) -> Option<Eigenpairs> {
        let recent = self.recent.shapes().clone();
        let shapes = Mat::from_fn(recent.first()?.nrows(), recent.len(), |i, k| recent[k][i]);
        let energies = decompose((shapes.transpose() * self.base.times(&shapes)).as_ref())?;
        let rank = energies.values.partition_point(|&energy| energy > 1e-8 * energies.values[0]);
        let scaled = |i: usize, k: usize| energies.vectors[(i, k)] / energies.values[k].sqrt();
        let basis = shapes * Mat::from_fn(recent.len(), rank, scaled);
        if rank == 0 {
            return None;
        }
        let ritz = decompose((-(basis.transpose() * self.change.times(&basis))).as_ref())?;
        let buckles = ritz.values.partition_point(|&value| value > 0.0);
        Some(ritz.first(buckles.min(LANES - 1), basis.as_ref()))
    }

    /// With the factor at the round's shift. The vectors that it gives are shapes.
    fn iterate(&self, factor: &Factor, round: &Round) -> Result<Ritz, FemError> {
        let mut start = self.change.times(&folded(&round.shapes, round.block));
        factor.forward(start.as_mut());
        let lanczos = Lanczos {
            operator: &transformed(factor, self.change, -1.0),
            known: start.subcols(0, 0),
            block: round.block,
            start: start.as_ref(),
        };
        let patience = 1 + (round.number + 1).saturating_sub(QUICK_ROUNDS);
        let known = round.bounds.get(round.wanted - 1).filter(|_| round.number == 0);
        let mut before = known.map_or(0.0, |bound| bound.recip());
        let is_enough = |Standing { step, last, share }| {
            (self.advance)(share);
            let gain = last - std::mem::replace(&mut before, last);
            let has_settled = last > 0.0 && gain < SETTLED * last;
            (has_settled && round.number < QUICK_ROUNDS)
                || step >= (20 + 2 * round.wanted) * patience
        };
        let mut ritz = lanczos.largest(round.wanted, is_enough).ok_or(FemError::ModesNotFound)?;
        factor.backward(ritz.pairs.vectors.as_mut());
        Ok(ritz)
    }

    fn all_below(&self, shift: f64, round: &Round) -> Result<Option<Eigenpairs>, FemError> {
        let factor = self.space.factorise_indefinite(&self.base.plus(shift, self.change))?;
        let few = round.wanted..=2 * round.wanted + MOST_OTHERS;
        let Some(factor) = factor.filter(|factor| few.contains(&factor.negatives)) else {
            return Ok(None);
        };
        let below = Below { stiffness: self.base, shift, factor: &factor };
        Ok(below.all(round.wanted, folded(&round.shapes, round.block)))
    }

    fn count_below(&self, factor: f64) -> Result<Option<usize>, FemError> {
        self.space.negative_eigenvalues(&self.base.plus(factor, self.change), QUIET)
    }

    /// A shift between the two that is still stable, and its factor.
    fn stable_shift(&self, from: f64, mut to: f64) -> Result<(f64, Factor), FemError> {
        for _ in 0..20 {
            if let Some(factor) =
                self.space.try_factorise(&self.base.plus(to, self.change), QUIET)?
            {
                return Ok((to, factor));
            }
            to = from + (to - from) / 3.0;
        }
        Err(FemError::ModesNotFound)
    }
}
