//! Gauss-Seidel sweeps over the nodes. Domains of one depth do not touch, so they are swept in
//! parallel, and the result is that of one thread.

use super::SymmetricMatrix;
use super::lanes::{LANES, LINE, Row, add_scaled, by_width, prefetch};
use super::layout::Domain;
use crate::dense::vectorised;
use faer::prelude::*;
use nalgebra::Matrix6;
use rayon::prelude::*;

/// In values: how far ahead of a backward sweep the matrix is fetched.
const AHEAD: usize = 512;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Direction {
    Forward,
    Backward,
}

pub(super) struct Smoother {
    /// For each domain, the inverse of each node's own block.
    inverses: Vec<Vec<f64>>,
}

/// One sweep over A = L + D + Lᵀ.
struct Sweep<'a> {
    matrix: &'a SymmetricMatrix,
    loads: &'a Mat<f64>,
    direction: Direction,
}

impl Smoother {
    /// `None` unless each node's block is positive definite with these springs on it.
    pub fn new(matrix: &SymmetricMatrix, springs: &[(usize, f64)]) -> Option<Self> {
        let of_domain = |domain: &Domain| {
            let mut inverses = Vec::new();
            for strip in domain.strips.clone().map(|index| matrix.layout.strip(index)) {
                let width = strip.columns.len();
                let values = &matrix.values[strip.values];
                let mut block = Matrix6::from_fn(|i, j| match i.max(j) < width {
                    true => values[i * width + j],
                    false => f64::from(i == j),
                });
                for (unknown, stiffness) in
                    springs.iter().filter(|on| strip.columns.contains(&on.0))
                {
                    let k = unknown - strip.columns.start;
                    block[(k, k)] += stiffness;
                }
                inverses.extend(block.cholesky()?.inverse().view((0, 0), (width, width)));
            }
            Some(inverses)
        };
        let inverses = matrix.layout.domains.par_iter().map(of_domain).collect::<Option<_>>()?;
        Some(Self { inverses })
    }

    /// Improves up to four solutions x, and gives L x. After a backward sweep from zero, that is
    /// the residual, negated.
    pub fn sweep(
        &self,
        matrix: &SymmetricMatrix,
        loads: &Mat<f64>,
        x: &mut Mat<f64>,
        direction: Direction,
    ) -> Mat<f64> {
        let sweep = Sweep { matrix, loads, direction };
        match x.ncols() {
            1 => self.sweep_lanes::<1>(&sweep, x),
            _ => self.sweep_lanes::<LANES>(&sweep, x),
        }
    }

    fn sweep_lanes<const N: usize>(&self, sweep: &Sweep, x: &mut Mat<f64>) -> Mat<f64> {
        let domains = &sweep.matrix.layout.domains;
        let deepest = domains.iter().map(|domain| domain.depth).max().unwrap_or(0);
        let mut lower = Mat::zeros(x.nrows(), x.ncols());
        for stage in 0..=deepest {
            let depth = if sweep.direction == Direction::Forward { deepest - stage } else { stage };
            let ready: Vec<usize> =
                (0..domains.len()).filter(|&k| domains[k].depth == depth).collect();
            let relax = |&k: &usize| sweep.relax::<N>(&domains[k], &self.inverses[k], x, &lower);
            let outcomes: Vec<_> = ready.par_iter().with_max_len(1).map(relax).collect();
            for (&k, [own, added]) in ready.iter().zip(outcomes) {
                let unknowns = &domains[k].own;
                x.subrows_mut(unknowns.start, unknowns.len()).fill(0.0);
                domains[k].add_to(&own[..unknowns.len()], x, 0);
                domains[k].add_to(&added, &mut lower, 0);
            }
        }
        lower
    }
}

impl Sweep<'_> {
    /// The new x of a domain, and what that adds to L x.
    fn relax<const N: usize>(
        &self,
        domain: &Domain,
        mut inverses: &[f64],
        x: &Mat<f64>,
        lower: &Mat<f64>,
    ) -> [Vec<Row<N>>; 2] {
        let mut loads = domain.gather::<N>(self.loads, 0);
        if self.direction == Direction::Forward {
            let known = domain.gather::<N>(lower, 0);
            loads.iter_mut().zip(&known).for_each(|(load, known)| add_scaled(load, -1.0, known));
        }
        let mut x = domain.gather::<N>(x, 0);
        let mut added = domain.zeros();
        let SymmetricMatrix { layout, values } = self.matrix;
        vectorised(
            #[inline(always)]
            || {
                for step in 0..domain.strips.len() {
                    let is_forward = self.direction == Direction::Forward;
                    let place = if is_forward { step } else { domain.strips.len() - 1 - step };
                    let strip = layout.strip_in(domain, domain.strips.start + place);
                    let width = strip.columns.len();
                    let inverse;
                    if is_forward {
                        (inverse, inverses) = inverses.split_at(width * width);
                    } else {
                        (inverses, inverse) = inverses.split_at(inverses.len() - width * width);
                        for at in strip.values.clone().step_by(LINE) {
                            prefetch(values.as_ptr().wrapping_add(at).wrapping_sub(AHEAD));
                        }
                    }
                    let own = &values[strip.values];
                    by_width!(
                        width,
                        relax_node::<_, N>(strip.rows, own, inverse, &loads, &mut x, &mut added)
                    );
                }
            },
        );
        [x, added]
    }
}

/// x = D⁻¹ (b - L x - Lᵀ x) at one node, whose new x then joins L x.
#[inline(always)]
fn relax_node<const W: usize, const N: usize>(
    rows: &[u32],
    values: &[f64],
    inverse: &[f64],
    loads: &[Row<N>],
    x: &mut [Row<N>],
    lower: &mut [Row<N>],
) {
    let first = rows[0] as usize;
    let later = || rows[W..].iter().zip(values[W * W..].as_chunks::<W>().0);
    let mut rest = [[0.0; N]; W];
    for (&row, entries) in later() {
        let other = x[row as usize];
        for k in 0..W {
            add_scaled(&mut rest[k], entries[k], &other);
        }
    }
    let mut own = [[0.0; N]; W];
    for k in 0..W {
        add_scaled(&mut rest[k], 1.0, &lower[first + k]);
        add_scaled(&mut rest[k], -1.0, &loads[first + k]);
        for j in 0..W {
            add_scaled(&mut own[j], -inverse[k * W + j], &rest[k]);
        }
    }
    x[first..first + W].copy_from_slice(&own);
    for (&row, entries) in later() {
        let mut sum = lower[row as usize];
        for k in 0..W {
            add_scaled(&mut sum, entries[k], &own[k]);
        }
        lower[row as usize] = sum;
    }
}
