//! Frequencies against speed, in the turning frame: M ü + Ω G u̇ + (K + Ω² S) u = 0.
//!
//! The model is reduced once, to its modes at rest and at the top speed and to what their Coriolis
//! forces deflect. With K + Ω² S = L Lᵀ and the state (Lᵀ q, q̇), the reduced system is skew, so each
//! speed is a small Hermitian eigenproblem.

use super::{Analysis, Mode};
use crate::sparse::SymmetricMatrix;
use crate::watcher::QUIET;
use crate::{BodyLoads, FemError, Loads, Phase, Vec3};
use faer::prelude::*;
use faer::{Side, c64};
use std::f64::consts::TAU;

/// A mode, followed by its shape through the speeds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Track {
    /// The mode at rest that it starts from.
    pub at_rest: Mode,
    /// At each speed, in cycles per unit of time.
    pub frequencies: Vec<f64>,
    /// At the last speed: 1 for a circular whirl with the spin, -1 against it, 0 for none.
    pub whirl: f64,
    shapes: Vec<Col<c64>>,
}

/// The modes of a model through a range of speeds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Campbell {
    /// In radians per unit of time. They end early if the model loses its stability.
    pub speeds: Vec<f64>,
    /// The speed at which it does.
    pub unstable_at: Option<f64>,
    /// The lowest modes at rest, and any that fall among them at speed.
    pub tracks: Vec<Track>,
    /// Cables that are slack at rest or at the top speed. They are left out at every speed.
    pub slack_cables: Vec<usize>,
    /// K, S and G, in a basis that makes M the identity.
    reduced: [Mat<f64>; 3],
}

impl Analysis<'_> {
    /// At rising speeds from zero, about a unit `axis` through a point, with loads that stay as
    /// they are in the turning frame.
    pub fn campbell(
        &self,
        steady: &Loads,
        [axis, through]: [Vec3; 2],
        speeds: &[f64],
        count: usize,
    ) -> Result<Campbell, FemError> {
        let (model, mut top) = (self.model, speeds[speeds.len() - 1]);
        let (mut loads, gradient) =
            ([steady.clone(), steady.clone()], -(axis * top).cross_matrix().pow(2));
        BodyLoads::new(model).add(&mut loads[1], -gradient * through, &gradient);
        let states = self.solve(&loads)?;
        let mut slack_cables = [0, 1].map(|k| model.slack_cables(&states[k], &loads[k])).concat();
        slack_cables.sort_unstable();
        slack_cables.dedup();
        let is_plain = states[0].displacements.values.iter().all(|&value| value == 0.0)
            && model.pretension() == 0.0
            && steady.warming().is_zero()
            && slack_cables.is_empty();
        let (mut rest, mut growth) =
            (self.stiffness_without(&slack_cables), self.geometric_matrix(&states[1], &loads[1]));
        let mut own_factor = None;
        if !is_plain {
            let geometric = self.geometric_matrix(&states[0], steady);
            (rest, growth) = (rest.plus(1.0, &geometric), growth.plus(-1.0, &geometric));
            own_factor = Some(
                self.space
                    .try_factorise(&rest, QUIET)?
                    .ok_or_else(|| self.instability(&states[0], steady))?,
            );
        }
        let rest_factor = own_factor.as_ref().unwrap_or(&self.elastic_factor()?.0);
        let growth = self.space.zeros().plus(top.powi(-2), &growth);

        let advance = self.watcher.enter(Phase::Factorisation);
        let (mut speeds, mut unstable_at) = (speeds.to_vec(), None);
        let top_factor = match self.space.try_factorise(&rest.plus(top * top, &growth), advance)? {
            Some(factor) => factor,
            None => {
                let critical = self
                    .critical_factors(&rest, rest_factor, &growth, (1, f64::INFINITY))?
                    .values
                    .first()
                    .map_or(top, |square| square.sqrt());
                (top, unstable_at) = (0.98 * critical, Some(critical));
                speeds.retain(|&speed| speed < top);
                speeds.push(top);
                self.space.factorise(&rest.plus(top * top, &growth), advance)?
            }
        };

        let (mass, none) = (self.mass_matrix(), Mat::zeros(self.space.unknowns.count(), 0));
        let coriolis = self
            .space
            .assemble(&model.blocks(|element| element.coriolis(model.nodes(), axis)), QUIET);
        let (pencil, wanted) = (self.pencil(&rest, &mass), count + 4.max(count / 2));
        let [at_rest, at_top] = [rest_factor, &top_factor]
            .map(|factor| pencil.lowest(factor, &none, wanted, 4).ok_or(FemError::ModesNotFound));
        let (mut at_rest, at_top) = (at_rest?, at_top?);
        if !pencil.is_complete(&at_rest.values, 0)? {
            at_rest = pencil.confirmed(None, &none, 0.0, at_rest.values.len())?;
        }
        if at_rest.values.len() < count {
            return Err(FemError::TooManyModes { available: at_rest.values.len() });
        }

        self.watcher.enter(Phase::Campbell);
        let mut deflected = coriolis.skew_times(&at_top.vectors);
        top_factor.solve(deflected.as_mut());
        let basis = extended(&at_rest.vectors, &faer::concat![[at_top.vectors, deflected]], &mass)?;
        let products = [rest.times(&basis), growth.times(&basis), coriolis.skew_times(&basis)];
        let reduced = products.map(|product| basis.transpose() * product);
        let mut campbell =
            Campbell { speeds, unstable_at, tracks: Vec::new(), slack_cables, reduced };
        campbell.follow(model.expand_modes(&self.space, &at_rest, None), count)?;
        Ok(campbell)
    }
}

/// A basis that is orthonormal in the mass, of `first`, which is so already, and of `more`.
fn extended(
    first: &Mat<f64>,
    more: &Mat<f64>,
    mass: &SymmetricMatrix,
) -> Result<Mat<f64>, FemError> {
    let mut more = more.clone();
    for _ in 0..2 {
        let inertia = mass.times(&more);
        let scales: Vec<f64> = (0..more.ncols())
            .map(|k| (more.col(k).transpose() * inertia.col(k)).max(f64::MIN_POSITIVE).sqrt())
            .collect();
        let along = first.transpose() * &inertia;
        let gram = more.transpose() * inertia - along.transpose() * &along;
        let gram =
            Mat::from_fn(gram.nrows(), gram.ncols(), |i, j| gram[(i, j)] / scales[i] / scales[j]);
        let eigen = gram.self_adjoint_eigen(Side::Lower).map_err(|_| FemError::Overflow)?;
        let kept: Vec<usize> = (0..scales.len()).filter(|&k| eigen.S()[k] > 1e-11).collect();
        let mixing = Mat::from_fn(scales.len(), kept.len(), |i, k| {
            eigen.U()[(i, kept[k])] / scales[i] / eigen.S()[kept[k]].sqrt()
        });
        more = (more - first * along) * mixing;
    }
    Ok(faer::concat![[first, more]])
}

impl Campbell {
    /// The frequencies from the lowest, and the shapes with unit mass.
    fn solve(&self, speed: f64) -> Result<(Vec<f64>, Mat<c64>), FemError> {
        let ([stiffness, growth, coriolis], size) = (&self.reduced, self.reduced[0].nrows());
        let factor = (stiffness + growth * (speed * speed))
            .llt(Side::Lower)
            .map_err(|_| FemError::ModesNotFound)?;
        let lower = Mat::from_fn(2 * size, 2 * size, |i, j| {
            match (i.checked_sub(size), j.checked_sub(size)) {
                (Some(i), None) => c64::new(0.0, factor.L()[(i, j)]),
                (Some(i), Some(j)) if i > j => c64::new(0.0, speed * coriolis[(i, j)]),
                _ => c64::new(0.0, 0.0),
            }
        });
        let eigen = lower.self_adjoint_eigen(Side::Lower).map_err(|_| FemError::ModesNotFound)?;
        let shapes = Mat::from_fn(size, size, |i, k| {
            eigen.U()[(size + i, size + k)] / eigen.U().col(size + k).subrows(size, size).norm_l2()
        });
        Ok(((0..size).map(|k| eigen.S()[size + k].re / TAU).collect(), shapes))
    }

    /// The basis starts with the modes at rest. Each step pairs the most alike shapes first.
    fn follow(&mut self, modes: Vec<Mode>, count: usize) -> Result<(), FemError> {
        let size = self.reduced[0].nrows();
        let mut last = Mat::<c64>::identity(size, modes.len());
        let track = |at_rest: Mode| Track {
            at_rest,
            frequencies: Vec::new(),
            whirl: 0.0,
            shapes: Vec::new(),
        };
        let mut tracks: Vec<(Track, bool)> =
            modes.into_iter().enumerate().map(|(k, mode)| (track(mode), k < count)).collect();
        for &speed in &self.speeds {
            let (frequencies, shapes) = if speed > 0.0 {
                self.solve(speed)?
            } else {
                (tracks.iter().map(|entry| entry.0.at_rest.frequency).collect(), last.clone())
            };
            let likeness = last.adjoint() * &shapes;
            let mut pairs: Vec<(usize, usize)> = (0..tracks.len())
                .flat_map(|track| (0..frequencies.len()).map(move |mode| (track, mode)))
                .collect();
            pairs.sort_by(|&a, &b| likeness[a].norm_sqr().total_cmp(&likeness[b].norm_sqr()));
            let mut ranks = vec![0; tracks.len()];
            while let Some((index, mode)) = pairs.pop() {
                pairs.retain(|pair| pair.0 != index && pair.1 != mode);
                last.col_mut(index).copy_from(shapes.col(mode));
                tracks[index].0.frequencies.push(frequencies[mode]);
                tracks[index].0.shapes.push(shapes.col(mode).to_owned());
                ranks[index] = mode;
            }
            tracks.iter_mut().zip(ranks).for_each(|(entry, rank)| entry.1 |= rank < count);
        }
        for (k, (track, _)) in tracks.iter_mut().enumerate() {
            let [real, imaginary] = [|z: c64| z.re, |z: c64| z.im]
                .map(|part| Col::from_fn(size, |i| part(last[(i, k)])));
            track.whirl = real.transpose() * (&self.reduced[2] * imaginary);
        }
        self.tracks = tracks.into_iter().filter(|entry| entry.1).map(|entry| entry.0).collect();
        Ok(())
    }

    /// The speeds at which a track has `order` cycles in each revolution.
    pub fn crossings(&self, track: &Track, order: f64) -> Result<Vec<f64>, FemError> {
        let point =
            |k: usize| (self.speeds[k], track.frequencies[k] - order * self.speeds[k] / TAU);
        let secant = |[(a, at_a), (b, at_b)]: [(f64, f64); 2]| a + (b - a) * at_a / (at_a - at_b);
        let refine = |k: usize| {
            let mut ends = [point(k - 1), point(k)];
            for _ in 0..3 {
                let (speed, (frequencies, shapes)) = (secant(ends), self.solve(secant(ends))?);
                let likeness = track.shapes[k].adjoint() * &shapes;
                let mode = (0..frequencies.len())
                    .max_by(|&a, &b| likeness[a].norm_sqr().total_cmp(&likeness[b].norm_sqr()));
                let excess = frequencies[mode.unwrap_or(0)] - order * speed / TAU;
                ends[usize::from((excess > 0.0) != (ends[0].1 > 0.0))] = (speed, excess);
            }
            Ok(secant(ends))
        };
        (1..self.speeds.len())
            .filter(|&k| (point(k - 1).1 > 0.0) != (point(k).1 > 0.0))
            .map(refine)
            .collect()
    }
}
