//! The product of a sparse matrix with some vectors, domain by domain.

use super::SymmetricMatrix;
use super::lanes::{LANES, Row, add_scaled, by_width};
use super::layout::Domain;
use crate::dense::vectorised;
use faer::prelude::*;
use rayon::prelude::*;
use std::array::from_fn;

impl SymmetricMatrix {
    pub fn times(&self, vectors: &Mat<f64>) -> Mat<f64> {
        self.product(vectors, 1.0)
    }

    /// For the lower triangle of a skew matrix.
    pub fn skew_times(&self, vectors: &Mat<f64>) -> Mat<f64> {
        self.product(vectors, -1.0)
    }

    fn product(&self, vectors: &Mat<f64>, upper: f64) -> Mat<f64> {
        let mut product = Mat::zeros(vectors.nrows(), vectors.ncols());
        for first in (0..vectors.ncols()).step_by(LANES) {
            match vectors.ncols() - first {
                1 => self.add_product::<1>(vectors, first, upper, &mut product),
                _ => self.add_product::<LANES>(vectors, first, upper, &mut product),
            }
        }
        product
    }

    fn add_product<const N: usize>(
        &self,
        vectors: &Mat<f64>,
        first: usize,
        upper: f64,
        product: &mut Mat<f64>,
    ) {
        let domains = &self.layout.domains;
        let share = |domain: &Domain| self.multiply(domain, &domain.gather(vectors, first), upper);
        let shares: Vec<Vec<Row<N>>> = domains.par_iter().with_max_len(1).map(share).collect();
        domains.iter().zip(shares).for_each(|(domain, rows)| domain.add_to(&rows, product, first));
    }

    fn multiply<const N: usize>(&self, domain: &Domain, x: &[Row<N>], upper: f64) -> Vec<Row<N>> {
        let mut y = domain.zeros();
        vectorised(
            #[inline(always)]
            || {
                for index in domain.strips.clone() {
                    let strip = self.layout.strip_in(domain, index);
                    let values = &self.values[strip.values];
                    by_width!(
                        strip.columns.len(),
                        multiply_strip::<_, N>(strip.rows, values, x, &mut y, upper)
                    );
                }
            },
        );
        y
    }
}

/// y += (A + `upper` Aᵀ) x for a strip A, with its diagonal counted once.
#[inline(always)]
fn multiply_strip<const W: usize, const N: usize>(
    rows: &[u32],
    values: &[f64],
    x: &[Row<N>],
    y: &mut [Row<N>],
    upper: f64,
) {
    let first = rows[0] as usize;
    let own: [Row<N>; W] = from_fn(|k| x[first + k]);
    let mut sums = [[0.0; N]; W];
    for (&row, entries) in rows.iter().zip(values.as_chunks::<W>().0) {
        let other = x[row as usize];
        let mut sum = y[row as usize];
        for k in 0..W {
            add_scaled(&mut sum, entries[k], &own[k]);
            add_scaled(&mut sums[k], entries[k], &other);
        }
        y[row as usize] = sum;
    }
    for k in 0..W {
        add_scaled(&mut sums[k], -values[k * (W + 1)], &own[k]);
        add_scaled(&mut y[first + k], upper, &sums[k]);
    }
}
