//! Adds element matrices into a pattern that is built once.
//!
//! All threads compute one batch while one of them adds the batch before. The order of the sums
//! is therefore that of the elements, whatever the number of threads.

use super::contributions::{Contributions, Entry};
use super::{Blocks, SymmetricMatrix, Unknowns};
use crate::watcher::Advance;
use rayon::prelude::*;

const BATCH: usize = 512;
/// Blocks that one thread takes at a time.
const SHARE: usize = 16;
/// Those of a ten-node tet.
const USUAL_ENTRIES: usize = 465;

/// Adds Tᵀ (Σ local) T.
pub(crate) fn assemble(
    matrix: &mut SymmetricMatrix,
    unknowns: &Unknowns,
    blocks: &Blocks,
    advance: Advance,
) {
    let SymmetricMatrix { layout, values } = matrix;
    let mut ready: Vec<Vec<Entry>> = Vec::new();
    for first in (0..blocks.count + BATCH).step_by(BATCH) {
        let end = blocks.count.min(first + BATCH);
        let compute = |start: usize| {
            let entries = Vec::with_capacity(SHARE * USUAL_ENTRIES);
            let mut sum = Contributions { layout, unknowns, entries };
            sum.push_all((start..end.min(start + SHARE)).map(&blocks.block));
            sum.entries
        };
        let add = move |values: &mut [f64]| {
            for entry in ready.iter().flatten().filter(|entry| entry.value != 0.0) {
                values[entry.place] += entry.value;
            }
        };
        let shares = (first..end).into_par_iter().step_by(SHARE);
        ready = rayon::join(|| add(values), || shares.map(compute).collect()).1;
        advance(end as f64 / blocks.count.max(1) as f64);
    }
}
