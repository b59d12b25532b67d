//! Adds element matrices into a pattern that is built once.
//!
//! All threads compute one batch while one of them adds the batch before. The order of the sums
//! is therefore that of the elements, whatever the number of threads.

use super::{Block, Blocks, SymmetricMatrix, Unknowns};
use nalgebra::DMatrix;
use rayon::prelude::*;

const BATCH: usize = 256;

/// Adds Tᵀ (Σ local) T.
pub(crate) fn assemble(matrix: &mut SymmetricMatrix, unknowns: &Unknowns, blocks: &Blocks) {
    let mut ready: Vec<Contribution> = Vec::new();
    for first in (0..blocks.count + BATCH).step_by(BATCH) {
        let batch = first..blocks.count.min(first + BATCH);
        let compute = |k: usize| Contribution::new(unknowns, &(blocks.block)(k));
        let add =
            move |matrix: &mut SymmetricMatrix| ready.iter().for_each(|part| part.add_to(matrix));
        ready = rayon::join(|| add(matrix), || batch.into_par_iter().map(compute).collect()).1;
    }
}

/// An element's matrix in the free unknowns that it touches; only its lower triangle is valid.
struct Contribution {
    unknowns: Vec<u32>,
    values: Vec<f64>,
}

impl Contribution {
    fn new(all: &Unknowns, Block { dofs, matrix: local }: &Block) -> Self {
        let rows = dofs.iter().copied().enumerate();
        let mut terms: Vec<(usize, usize, f64)> = rows
            .flat_map(|(row, dof)| all.terms(dof).map(move |(unknown, c)| (unknown, row, c)))
            .collect();
        terms.sort_unstable_by_key(|term| (term.0, term.1));
        let mut unknowns: Vec<u32> = Vec::with_capacity(terms.len());
        for term in &mut terms {
            if unknowns.last() != Some(&(term.0 as u32)) {
                unknowns.push(term.0 as u32);
            }
            term.0 = unknowns.len() - 1;
        }
        let (size, mut first) = (unknowns.len(), 0);
        // At a tie or a distributing link, each row follows many unknowns.
        if terms.len() > 3 * local.nrows() {
            let mut map = DMatrix::zeros(local.nrows(), size);
            terms.iter().for_each(|&(unknown, row, c)| map[(row, unknown)] += c);
            return Self { unknowns, values: (map.transpose() * (local * &map)).data.into() };
        }
        let mut values = vec![0.0; size * size];
        for &(j, column, b) in &terms {
            while terms[first].0 < j {
                first += 1;
            }
            let source = &local.as_slice()[column * local.nrows()..];
            terms[first..]
                .iter()
                .for_each(|&(i, row, a)| values[j * size + i] += a * b * source[row]);
        }
        Self { unknowns, values }
    }

    fn add_to(&self, matrix: &mut SymmetricMatrix) {
        let size = self.unknowns.len();
        for (j, &column) in self.unknowns.iter().enumerate() {
            matrix.add_to_column(
                column as usize,
                &self.unknowns[j..],
                &self.values[j * size + j..(j + 1) * size],
            );
        }
    }
}
