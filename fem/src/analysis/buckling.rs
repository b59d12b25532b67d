//! Linear buckling: which stiffness K and which change G of it a load case has, in K + λ G.

use super::baseline::Kind;
use super::critical::Search;
use super::lanczos::Eigenpairs;
use super::{Analysis, StaticSolution, Stiffening};
use crate::sparse::{Factor, SymmetricMatrix};
use crate::watcher::QUIET;
use crate::{Element, FemError, Loads, Model, NodalField, Phase};

/// No factor is sought beyond this strain, where a linear material means nothing.
const MAX_STRAIN: f64 = 0.2;
/// The relative step in the load from which the rate of the stress is taken.
const NUDGE: f64 = 1e-3;

/// A way in which a loaded model buckles.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Buckling {
    /// The multiple of the loads at which it does.
    pub factor: f64,
    /// The shape, at any scale.
    pub shape: NodalField,
}

impl Analysis<'_> {
    /// The lowest positive factors on the loads of a linear solution: fewer than `count` if there
    /// are no more. Pretension is not scaled, and cables are taut or slack as at the first factor.
    pub fn buckling(
        &self,
        state: &StaticSolution,
        loads: &Loads,
        count: usize,
    ) -> Result<Vec<Buckling>, FemError> {
        self.buckling_stiffened(None, state, loads, count)
    }

    /// As [`buckling`](Self::buckling), for a solution that may have had a stiffening.
    pub fn buckling_stiffened(
        &self,
        stiffening: Option<&Stiffening>,
        state: &StaticSolution,
        loads: &Loads,
        count: usize,
    ) -> Result<Vec<Buckling>, FemError> {
        if self.role.near().is_some() {
            return self.estimated_buckling(&self.stiffness, state, loads);
        }
        if self.model.is_proportional() {
            let factor = &self.elastic_factor()?.0;
            return self.proportional((&self.stiffness, factor), state, loads, count);
        }
        let own = self.buckling_with_cables(stiffening, loads, count)?;
        let dead = loads
            .with_dead_pressure()
            .map(|dead| self.buckling_with_cables(stiffening, &dead, count));
        Ok(lower(own, dead.transpose()?.unwrap_or_default()))
    }

    fn buckling_with_cables(
        &self,
        stiffening: Option<&Stiffening>,
        loads: &Loads,
        count: usize,
    ) -> Result<Vec<Buckling>, FemError> {
        // The stress is linear in the factor only while the same cables are slack.
        let (mut factor, mut tried) = (1.0, Vec::<(Vec<usize>, Vec<Buckling>)>::new());
        for _ in 0..8 {
            let scaled = [factor, factor * (1.0 + NUDGE)].map(|factor| {
                let mut scaled = loads.clone();
                scaled.scale(factor);
                scaled
            });
            let states = stiffening.map_or_else(
                || self.solve(&scaled),
                |stiffening| self.solve_stiffened(stiffening, &scaled),
            )?;
            let slack = self.model.slack_cables(&states[1], &scaled[1]);
            match tried.iter().position(|earlier| earlier.0 == slack) {
                Some(same) if same + 1 == tried.len() => return Ok(tried.swap_remove(same).1),
                // It buckles as a cable goes slack; the lowest factor is on the safe side of that.
                Some(_) => break,
                None => {}
            }
            let modes = self.buckling_near(factor, (&states, &scaled), &slack, count)?;
            factor = modes.first().map_or(1e3 * factor, |mode| mode.factor);
            tried.push((slack, modes));
        }
        Ok(tried
            .into_iter()
            .map(|entry| entry.1)
            .min_by(|a, b| first(a).total_cmp(&first(b)))
            .unwrap_or_default())
    }

    /// With the stress continued from that at a factor and a little beyond it.
    fn buckling_near(
        &self,
        factor: f64,
        (states, loads): (&[StaticSolution], &[Loads]),
        slack: &[usize],
        count: usize,
    ) -> Result<Vec<Buckling>, FemError> {
        let [here, beyond] = [0, 1].map(|k| self.geometric_matrix(&states[k], &loads[k]));
        let change = self.space.zeros().plus(1.0 / (NUDGE * factor), &beyond.plus(-1.0, &here));
        let base = self.stiffness_without(slack).plus(1.0, &here).plus(-factor, &change);
        let mut motions = states[1].displacements.clone();
        motions.add_scaled(&states[0].displacements, -1.0);
        let sought = (count, MAX_STRAIN * NUDGE * factor / self.model.largest_strain(&motions));
        let factor =
            self.space.try_factorise(&base, QUIET)?.ok_or(FemError::Unstable { factor: 0.0 })?;
        Ok(self.expand_buckling(self.critical_factors(&base, &factor, &change, sought)?))
    }

    /// As [`buckling`](Self::buckling), on top of the stiffness of loads that are not scaled.
    pub fn buckling_beyond(
        &self,
        held: &Stiffening,
        state: &StaticSolution,
        loads: &Loads,
        count: usize,
    ) -> Result<Vec<Buckling>, FemError> {
        match &held.factor {
            Some((factor, _)) => self.proportional((&held.stiffness, factor), state, loads, count),
            None => self.estimated_buckling(&held.stiffness, state, loads),
        }
    }

    fn estimated_buckling(
        &self,
        base: &SymmetricMatrix,
        state: &StaticSolution,
        loads: &Loads,
    ) -> Result<Vec<Buckling>, FemError> {
        let near = self.role.near().ok_or(FemError::NoEstimate)?;
        let (kind, shapes) = near.take(&[Kind::Buckling, Kind::DeadBuckling])?;
        let dead = loads.with_dead_pressure().filter(|_| kind == Kind::DeadBuckling);
        let change = self.geometric_matrix(state, dead.as_ref().unwrap_or(loads));
        Ok(self.expand_buckling(near.eigenpairs([base, &change], -1.0, shapes)?))
    }

    /// A following pressure with a free edge is not conservative, and the symmetric part of its
    /// stiffness can overstate the factor severalfold. So that of a dead pressure holds if it is lower.
    fn proportional(
        &self,
        (base, factor): (&SymmetricMatrix, &Factor),
        state: &StaticSolution,
        loads: &Loads,
        count: usize,
    ) -> Result<Vec<Buckling>, FemError> {
        let sought = (count, MAX_STRAIN / self.model.largest_strain(&state.displacements));
        let search = |change: &SymmetricMatrix| self.critical_factors(base, factor, change, sought);
        let mut lowest = (Kind::Buckling, search(&self.geometric_matrix(state, loads))?);
        if let Some(dead) = loads.with_dead_pressure() {
            let dead = self.geometric_matrix(state, &dead);
            let own = lowest.1.values.first().copied();
            let count =
                |own: f64| self.space.negative_eigenvalues(&base.plus(0.99 * own, &dead), QUIET);
            if own.map(count).transpose()?.flatten() != Some(0) {
                let other = search(&dead)?;
                if other.values.first().is_some_and(|&first| own.is_none_or(|own| first < own)) {
                    lowest = (Kind::DeadBuckling, other);
                }
            }
        }
        self.role.record(lowest.0, &lowest.1.vectors);
        Ok(self.expand_buckling(lowest.1))
    }

    /// At most a count of them, below a ceiling.
    pub(super) fn critical_factors(
        &self,
        base: &SymmetricMatrix,
        factor: &Factor,
        change: &SymmetricMatrix,
        (count, ceiling): (usize, f64),
    ) -> Result<Eigenpairs, FemError> {
        let advance = self.watcher.enter(Phase::Buckling);
        let search =
            Search { space: &self.space, base, change, recent: &self.recent_shapes, advance };
        search.lowest(factor, count, ceiling)
    }

    fn expand_buckling(&self, Eigenpairs { values, vectors }: Eigenpairs) -> Vec<Buckling> {
        let mode = |(factor, shape)| Buckling { factor, shape: self.space.unknowns.expand(shape) };
        values.into_iter().zip(vectors.col_iter()).map(mode).collect()
    }
}

fn first(modes: &[Buckling]) -> f64 {
    modes.first().map_or(f64::INFINITY, |mode| mode.factor)
}

fn lower(one: Vec<Buckling>, other: Vec<Buckling>) -> Vec<Buckling> {
    if first(&other) < first(&one) { other } else { one }
}

impl Model {
    /// Whether its stress grows in proportion to its loads: it has neither cables nor pretension.
    pub(super) fn is_proportional(&self) -> bool {
        self.pretension() == 0.0 && !self.has_cables()
    }

    pub(super) fn has_cables(&self) -> bool {
        let is_cable =
            |element: &Element| matches!(element, Element::Rod(rod) if rod.section().tension_only);
        self.elements().iter().any(is_cable)
    }

    /// Along the sides of its elements, under small motions.
    fn largest_strain(&self, motions: &NodalField) -> f64 {
        let strain = |ends: &[usize]| {
            let run = self.nodes()[ends[1]] - self.nodes()[ends[0]];
            (motions.motion(ends[1]).displacement - motions.motion(ends[0]).displacement)
                .dot(&run)
                .abs()
                / run.norm_squared()
        };
        let elements = self.elements().iter().filter(|element| element.is_continuum());
        elements.flat_map(|element| element.cell().nodes.windows(2)).map(strain).fold(0.0, f64::max)
    }
}
