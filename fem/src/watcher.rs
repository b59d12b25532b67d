//! Tells a caller what an analysis is doing, and how far it is.

use std::sync::atomic::{AtomicU64, Ordering};

/// A stage of the work, announced as it begins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Phase {
    /// Eliminating constraints, ordering the unknowns and finding the structure of the factor.
    Ordering,
    /// Computing and adding element matrices.
    Assembly,
    /// The numeric factorisation.
    Factorisation,
    /// Solving load cases and checking their residuals.
    Solution,
    /// The Lanczos iteration.
    Eigenvalues,
    /// Confirming by inertia that no mode was missed.
    ModeCount,
    /// The search for buckling factors.
    Buckling,
    /// The steps of a nonlinear solution.
    LoadSteps,
    /// Following modes through a range of speeds.
    Campbell,
    /// Solving load cases on solids by multigrid, without a factor.
    Multigrid,
}

impl Phase {
    /// Its name, for a progress report.
    pub fn name(self) -> &'static str {
        match self {
            Self::Ordering => "ordering",
            Self::Assembly => "assembly",
            Self::Factorisation => "factorisation",
            Self::Solution => "solution",
            Self::Eigenvalues => "eigenvalues",
            Self::ModeCount => "mode count",
            Self::Buckling => "buckling",
            Self::LoadSteps => "load steps",
            Self::Campbell => "Campbell diagram",
            Self::Multigrid => "multigrid",
        }
    }
}

/// Hears the share of some work that is done, from any thread.
pub(crate) type Advance<'a> = &'a (dyn Fn(f64) + Sync);

pub(crate) const QUIET: Advance = &|_| ();

/// What follows an analysis.
#[derive(Clone, Copy)]
pub struct Watcher<'a> {
    pub(crate) begin: &'a (dyn Fn(Phase) + Sync),
    pub(crate) advance: Advance<'a>,
}

impl<'a> Watcher<'a> {
    /// `begin` hears each phase as it begins. `advance` hears what share of it is done, from any
    /// thread. For an iteration that is an estimate, and it may start again.
    pub fn new(begin: &'a (dyn Fn(Phase) + Sync), advance: &'a (dyn Fn(f64) + Sync)) -> Self {
        Self { begin, advance }
    }

    /// Announces a phase, and gives what hears how far it is.
    pub(crate) fn enter(self, phase: Phase) -> Advance<'a> {
        (self.begin)(phase);
        self.advance
    }
}

/// Adds up the work of several threads, and tells of each whole percent.
pub(crate) struct Tally<'a> {
    done: AtomicU64,
    total: u64,
    advance: Advance<'a>,
}

impl<'a> Tally<'a> {
    pub fn new(total: f64, advance: Advance<'a>) -> Self {
        Self { done: AtomicU64::new(0), total: (total as u64).max(100), advance }
    }

    pub fn add(&self, work: f64) {
        let before = self.done.fetch_add(work as u64, Ordering::Relaxed);
        let after = before + work as u64;
        let percent = self.total / 100;
        if after / percent > before / percent {
            (self.advance)(after as f64 / self.total as f64);
        }
    }
}
