//! Whether quadratic solids are solved by multigrid or by a factor, by an estimate of what each costs.
//!
//! Costs are in operations of a dense matrix product, and are fitted to runs on bars and blades.

use super::Analysis;
use crate::sparse::{
    ConjugateGradients, LANES, Middles, Multigrid, Preconditioner, Sizes, Unknowns,
};
use crate::{FemError, Model, Phase};

/// A factorisation of less takes a fraction of a second, and is exact.
const MIN_OPERATIONS: f64 = 2e10;
/// Of reading one entry of a factor or a matrix from memory.
const READING: f64 = 25.0;
/// Of first touching one.
const TOUCHING: f64 = 150.0;
/// Of assembling the coarse level, for each entry of the stiffness.
const ASSEMBLING: f64 = 1500.0;
/// What a mesh of fair shapes needs, with the check of its error.
const USUAL_STEPS: f64 = 45.0;
/// Where a factor does not fit, the iteration goes on for so long.
const MOST_STEPS: usize = 2000;

/// What the two levels would take, if the model suits them.
fn coarse_sizes(model: &Model, unknowns: &Unknowns, fine: Sizes) -> Option<Sizes> {
    if fine.operations < MIN_OPERATIONS || model.has_cables() {
        return None;
    }
    // In three dimensions a factor grows with the 4/3 power of the unknowns, and its work with their square.
    let share = Middles::of(model).coarse_share(unknowns);
    let shrunk = |entries: usize| (entries as f64 * share.powf(4.0 / 3.0)) as usize;
    (share < 0.5).then(|| Sizes {
        factor_entries: shrunk(fine.factor_entries),
        peak_entries: shrunk(fine.peak_entries),
        operations: fine.operations * share * share,
        ..fine
    })
}

/// Refuses a model that fits in memory neither way.
pub(super) fn admit(model: &Model, unknowns: &Unknowns, sizes: Sizes) -> Result<(), FemError> {
    model.check_memory(sizes).or_else(|error| {
        let is_static = model.memory.is_some_and(|plan| plan.load_cases.is_some());
        let coarse = coarse_sizes(model, unknowns, sizes).filter(|_| is_static);
        coarse.map_or(Err(error), |coarse| model.check_memory(coarse))
    })
}

/// After how many steps a factor would have been as quick.
fn break_even(fine: Sizes, coarse: Sizes, load_cases: usize) -> f64 {
    let groups = load_cases.div_ceil(LANES) as f64;
    let factorising = |sizes: Sizes| sizes.operations + TOUCHING * sizes.peak_entries as f64;
    let solving = |sizes: Sizes| 2.0 * READING * sizes.factor_entries as f64;
    let direct = factorising(fine) + 2.0 * groups * solving(fine);
    let setup = factorising(coarse) + ASSEMBLING * fine.matrix_entries as f64;
    // A step has two sweeps and a product, which do twice the arithmetic of a solve on each entry.
    let step = 6.0 * READING * fine.matrix_entries as f64 + solving(coarse);
    let lanes = if load_cases > 1 { 1.5 } else { 1.0 };
    (direct - setup) / (groups * lanes * step)
}

impl Analysis<'_> {
    /// What solves these load cases without a factor, where that should be quicker.
    pub(super) fn multigrid(
        &self,
        load_cases: usize,
    ) -> Result<Option<&ConjugateGradients<'static>>, FemError> {
        if self.factor.get().is_some() {
            return Ok(None);
        }
        if self.multigrid.get().is_none() {
            let own =
                self.max_steps(load_cases).map(|steps| self.new_multigrid(steps)).transpose()?;
            self.multigrid.get_or_init(|| own.flatten());
        }
        Ok(self.multigrid.get().and_then(Option::as_ref))
    }

    fn max_steps(&self, load_cases: usize) -> Option<usize> {
        let load_cases = self.model.memory.map_or(Some(load_cases), |plan| plan.load_cases)?;
        let fine = self.space.symbolic.sizes;
        let coarse = coarse_sizes(self.model, &self.space.unknowns, fine)?;
        if self.model.check_memory(fine).is_err() {
            return Some(MOST_STEPS);
        }
        let steps = break_even(fine, coarse, load_cases.max(1));
        (steps > USUAL_STEPS).then_some(steps as usize)
    }

    fn new_multigrid(
        &self,
        max_steps: usize,
    ) -> Result<Option<ConjugateGradients<'static>>, FemError> {
        self.watcher.enter(Phase::Multigrid);
        let border = &self.space.border;
        let blocks = self.model.stiffness_blocks();
        let levels =
            Multigrid::new(self.model, (&self.space.unknowns, border), &self.stiffness, blocks)?;
        let preconditioner = levels.map(Box::new).map(Preconditioner::Multigrid);
        Ok(preconditioner
            .and_then(|own| ConjugateGradients::new(own, &self.stiffness, border, max_steps)))
    }
}
