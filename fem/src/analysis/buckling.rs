//! Linear buckling: the lowest positive λ that make K + λ G singular.
//!
//! With K + s G = L Lᵀ they are the largest eigenvalues 1 / (λ - s) of -L⁻¹ G L⁻ᵀ. Where tension
//! dominates, its negative eigenvalues drown those; moving s toward the first λ brings them out.

use super::lanczos::{Eigenpairs, Lanczos, is_complete, transformed};
use super::space::Space;
use super::{Analysis, Phase, StaticSolution, Stiffening};
use crate::sparse::{Factor, SymmetricMatrix};
use crate::{Element, FemError, Loads, Model, NodalField};
use faer::Mat;

/// No factor is sought beyond this multiple of the smallest in either direction of the load.
const REACH: f64 = 1e6;
/// Nor beyond this strain, where a linear material means nothing.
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
        let is_proportional = |element: &Element| !matches!(element, Element::Rod(rod) if rod.section().tension_only || rod.section().pretension != 0.0);
        if self.model.elements().iter().all(is_proportional) {
            return self.proportional(
                (&self.stiffness, &self.elastic_factor()?.0),
                state,
                loads,
                count,
            );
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
        let change = here.zeroed().plus(1.0 / (NUDGE * factor), &beyond.plus(-1.0, &here));
        let base = self.stiffness_without(slack).plus(1.0, &here).plus(-factor, &change);
        let mut motions = states[1].displacements.clone();
        motions.add_scaled(&states[0].displacements, -1.0);
        let sought = (count, MAX_STRAIN * NUDGE * factor / self.model.largest_strain(&motions));
        let factor = self.space.try_factorise(&base)?.ok_or(FemError::Unstable { factor: 0.0 })?;
        self.critical_factors(&base, &factor, &change, sought)
    }

    /// As [`buckling`](Self::buckling), on top of the stiffness of loads that are not scaled.
    pub fn buckling_beyond(
        &self,
        held: &Stiffening,
        state: &StaticSolution,
        loads: &Loads,
        count: usize,
    ) -> Result<Vec<Buckling>, FemError> {
        self.proportional((&held.stiffness, &held.factor.0), state, loads, count)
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
        let own =
            self.critical_factors(base, factor, &self.geometric_matrix(state, loads), sought)?;
        let Some(dead) = loads.with_dead_pressure().map(|dead| self.geometric_matrix(state, &dead))
        else {
            return Ok(own);
        };
        if !own.is_empty()
            && self.space.negative_eigenvalues(&base.plus(0.99 * first(&own), &dead))? == Some(0)
        {
            return Ok(own);
        }
        Ok(lower(own, self.critical_factors(base, factor, &dead, sought)?))
    }

    /// At most a count of them, below a ceiling.
    pub(super) fn critical_factors(
        &self,
        base: &SymmetricMatrix,
        factor: &Factor,
        change: &SymmetricMatrix,
        (count, ceiling): (usize, f64),
    ) -> Result<Vec<Buckling>, FemError> {
        (self.progress)(Phase::Buckling);
        let search = Search { space: &self.space, base, change };
        let Eigenpairs { values, vectors } = search.lowest(factor, count, ceiling)?;
        let mode = |(factor, shape)| Buckling { factor, shape: self.space.unknowns.expand(shape) };
        Ok(values.into_iter().zip(vectors.col_iter()).map(mode).collect())
    }
}

fn first(modes: &[Buckling]) -> f64 {
    modes.first().map_or(f64::INFINITY, |mode| mode.factor)
}

fn lower(one: Vec<Buckling>, other: Vec<Buckling>) -> Vec<Buckling> {
    if first(&other) < first(&one) { other } else { one }
}

impl Model {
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

struct Search<'a> {
    space: &'a Space,
    base: &'a SymmetricMatrix,
    change: &'a SymmetricMatrix,
}

impl Search<'_> {
    fn lowest(
        &self,
        unshifted: &Factor,
        count: usize,
        ceiling: f64,
    ) -> Result<Eigenpairs, FemError> {
        let none = Mat::zeros(self.space.unknowns.count(), 0);
        let (mut wanted, mut block) = (count.min(none.nrows()), 4);
        let (mut shift, mut shifted, mut smallest) = (0.0_f64, None, None);
        for round in 0..12 {
            let factor = shifted.as_ref().unwrap_or(unshifted);
            let operator = transformed(factor, self.change, -1.0);
            let lanczos = Lanczos {
                operator: &operator,
                known: none.as_ref(),
                block,
                steps: (20 + 2 * wanted) * (1 + round),
            };
            let ritz = lanczos.largest(wanted).ok_or(FemError::ModesNotFound)?;
            let smallest = *smallest.get_or_insert(1.0 / ritz.radius);
            let limit = ceiling.min(REACH * smallest);
            let positive = ritz.pairs.values.iter().filter(|&&value| value > 0.0);
            let values: Vec<f64> =
                positive.map(|value| shift + 1.0 / value).filter(|&value| value < limit).collect();
            if round == 0 && values.len() < wanted {
                wanted = if smallest.is_finite() {
                    self.count_below(limit)?.unwrap_or(wanted).min(wanted)
                } else {
                    0
                };
            }
            if wanted == 0 {
                return Ok(Eigenpairs { values: Vec::new(), vectors: none });
            }
            if ritz.converged.min(values.len()) >= wanted {
                if is_complete(&values[..wanted], |bound| self.count_below(bound))? {
                    let mut vectors = ritz.pairs.vectors.subcols(0, wanted).to_owned();
                    factor.backward(vectors.as_mut());
                    return Ok(Eigenpairs { values: values[..wanted].to_vec(), vectors });
                }
                block = (4 * block).min(64);
                continue;
            }
            drop(operator);
            // An estimate of the first factor is never too low.
            let target = values
                .first()
                .map_or(100.0 * shift.max(smallest), |first| shift + 0.9 * (first - shift));
            shifted = None;
            shift = self.advance(shift, target.min(limit), &mut shifted)?;
        }
        Err(FemError::ModesNotFound)
    }

    fn count_below(&self, factor: f64) -> Result<Option<usize>, FemError> {
        self.space.negative_eigenvalues(&self.base.plus(factor, self.change))
    }

    /// Factorises at a shift between the two that is still stable, and gives that shift.
    fn advance(
        &self,
        from: f64,
        mut to: f64,
        factor: &mut Option<Factor>,
    ) -> Result<f64, FemError> {
        for _ in 0..20 {
            *factor = self.space.try_factorise(&self.base.plus(to, self.change))?;
            if factor.is_some() {
                return Ok(to);
            }
            to = from + (to - from) / 3.0;
        }
        Err(FemError::ModesNotFound)
    }
}
