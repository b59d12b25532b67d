//! From blocks in the model's unknowns to the entries that they add to a matrix in the free ones.

use super::{Block, Layout, Unknowns};
use crate::dense::vectorised;
use nalgebra::DMatrix;

#[derive(Clone, Copy)]
pub(super) struct Entry {
    /// Among the values of the matrix.
    pub place: usize,
    pub value: f64,
}

/// A row of a block follows a free unknown.
#[derive(Clone, Copy)]
struct Term {
    unknown: u32,
    row: u32,
    coefficient: f64,
}

/// What some blocks add to a lower triangle. A zero need not be in the pattern, and its place is
/// then meaningless.
pub(super) struct Contributions<'a> {
    pub layout: &'a Layout,
    pub unknowns: &'a Unknowns,
    pub entries: Vec<Entry>,
}

impl Contributions<'_> {
    /// At a tie or a distributing link, a block reaches far more unknowns than it has rows, and its
    /// neighbours reach much the same. So those are summed first.
    pub fn push_all(&mut self, blocks: impl Iterator<Item = Block>) {
        let mut alike: Vec<Block> = Vec::new();
        let mut of_first: Vec<u32> = Vec::new();
        for block in blocks {
            let terms = self.terms(&block);
            let reached =
                || terms.chunk_by(|a, b| a.unknown == b.unknown).map(|own| own[0].unknown);
            if terms.len() <= block.dofs.len() || 2 * reached().count() <= 3 * block.dofs.len() {
                self.push(&terms, &block.matrix);
                continue;
            }
            let shared = reached().filter(|unknown| of_first.binary_search(unknown).is_ok());
            if 2 * shared.count() < reached().count() {
                self.push_sum(&std::mem::take(&mut alike));
                of_first = reached().collect();
            }
            alike.push(block);
        }
        self.push_sum(&alike);
    }

    fn push_sum(&mut self, blocks: &[Block]) {
        if !blocks.is_empty() {
            let sum = Block::sum(blocks);
            self.push(&self.terms(&sum), &sum.matrix);
        }
    }

    /// In the order of their unknowns.
    fn terms(&self, block: &Block) -> Vec<Term> {
        let mut terms = Vec::with_capacity(block.dofs.len());
        for (row, &dof) in (0..).zip(&block.dofs) {
            let term = |(unknown, coefficient)| Term { unknown: unknown as u32, row, coefficient };
            terms.extend(self.unknowns.terms(dof).map(term));
        }
        terms.sort_by_key(|term| term.unknown);
        terms
    }

    fn push(&mut self, terms: &[Term], matrix: &DMatrix<f64>) {
        if terms.windows(2).all(|pair| pair[0].unknown != pair[1].unknown) {
            return self.push_distinct(terms, matrix);
        }
        let reached: Vec<&[Term]> = terms.chunk_by(|a, b| a.unknown == b.unknown).collect();
        // A block may be skew, so both transposes count.
        let condensed = mixed(&mixed(&matrix.transpose(), &reached).transpose(), &reached);
        let plain = |(row, own): (u32, &&[Term])| Term { row, coefficient: 1.0, ..own[0] };
        self.push_distinct(&(0..).zip(&reached).map(plain).collect::<Vec<_>>(), &condensed);
    }

    /// For terms whose unknowns all differ. It looks each pair of nodes up once.
    fn push_distinct(&mut self, terms: &[Term], matrix: &DMatrix<f64>) {
        let owner = |term: &Term| self.layout.owner(term.unknown as usize);
        let mut places = vec![0; terms.len()];
        let mut first = 0;
        for columns in terms.chunk_by(|a, b| owner(a) == owner(b)) {
            let strip = self.layout.strip(owner(&columns[0]));
            let mut height = 0;
            for (place, row) in places.iter_mut().zip(terms).skip(first) {
                if strip.rows.get(height) != Some(&row.unknown) {
                    height = strip.rows.partition_point(|&other| other < row.unknown);
                }
                *place = strip.values.start + height * strip.columns.len();
                height += 1;
            }
            for column in columns {
                let source = &matrix.as_slice()[column.row as usize * matrix.nrows()..];
                let across = column.unknown as usize - strip.columns.start;
                let entry = |(row, place): (&Term, &usize)| Entry {
                    place: place + across,
                    value: row.coefficient * column.coefficient * source[row.row as usize],
                };
                self.entries.extend(terms[first..].iter().zip(&places[first..]).map(entry));
                first += 1;
            }
        }
    }
}

/// A T: a column for each unknown, from the columns of its terms.
fn mixed(matrix: &DMatrix<f64>, unknowns: &[&[Term]]) -> DMatrix<f64> {
    let height = matrix.nrows();
    let mut product = DMatrix::zeros(height, unknowns.len());
    vectorised(
        #[inline(always)]
        || {
            for (sums, terms) in product.as_mut_slice().chunks_exact_mut(height).zip(unknowns) {
                for term in *terms {
                    let column = &matrix.as_slice()[term.row as usize * height..][..height];
                    for (sum, value) in sums.iter_mut().zip(column) {
                        *sum += term.coefficient * value;
                    }
                }
            }
        },
    );
    product
}
