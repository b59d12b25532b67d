//! Where the entries of a lower triangle are stored. All matrices of one pattern share it.
//!
//! The unknowns of a node couple with the same later ones, so their columns form one dense strip,
//! which is stored row by row. It begins with the node's own rows, whose upper triangle stays zero.

use super::Pattern;
use super::tree::Tree;
use crate::FemError;
use rayon::prelude::*;
use std::ops::Range;

/// In entries. Less is not worth another thread.
const MIN_DOMAIN: usize = 250_000;
/// This gives sixteen independent domains. More would leave too much to their separators.
const MAX_DEPTH: usize = 4;

pub(crate) struct Layout {
    /// The strip of each unknown.
    owners: Vec<u32>,
    /// With one more, which is empty, at the end.
    starts: Vec<Start>,
    rows: Vec<u32>,
    /// In the order of their unknowns.
    pub(super) domains: Vec<Domain>,
}

#[derive(Clone, Copy, Default)]
struct Start {
    column: usize,
    row: usize,
    value: usize,
}

/// The columns of one node.
pub(super) struct Strip<'a> {
    pub columns: Range<usize>,
    pub rows: &'a [u32],
    pub values: Range<usize>,
}

/// Strips that one thread takes. They touch no other domain of their depth, or of a greater one.
pub(super) struct Domain {
    pub depth: usize,
    pub strips: Range<usize>,
    pub own: Range<usize>,
    /// The later unknowns that they touch.
    pub halo: Vec<u32>,
    /// The rows of the strips, counted among its own unknowns and then its halo.
    pub rows: Vec<u32>,
}

impl Layout {
    pub(super) fn new(pattern: &Pattern, tree: &Tree) -> Result<Self, FemError> {
        i32::try_from(pattern.entries()).map_err(|_| FemError::OutOfMemory)?;
        let mut layout = Self {
            owners: Vec::with_capacity(pattern.size()),
            starts: vec![Start::default()],
            rows: Vec::new(),
            domains: Vec::new(),
        };
        (0..pattern.graph.len() as u32).for_each(|node| layout.push(pattern, node));
        let depth = (layout.entries() / MIN_DOMAIN).max(1).ilog2() as usize;
        let domains = tree.domains(depth.min(MAX_DEPTH)).into_par_iter();
        layout.domains = domains.map(|(depth, own)| layout.domain(depth, own)).collect();
        Ok(layout)
    }

    fn push(&mut self, pattern: &Pattern, node: u32) {
        let own = pattern.of_node(node);
        if own.is_empty() {
            return;
        }
        let start = self.starts[self.strips()];
        self.owners.resize(own.end as usize, self.strips() as u32);
        self.rows.extend(own.clone());
        pattern.later(node).for_each(|other| self.rows.extend(other));
        let value = start.value + own.len() * (self.rows.len() - start.row);
        self.starts.push(Start { column: own.end as usize, row: self.rows.len(), value });
    }

    fn domain(&self, depth: usize, own: Range<usize>) -> Domain {
        let strips = self.owner(own.start)..self.owner(own.end - 1) + 1;
        let rows = &self.rows[self.starts[strips.start].row..self.starts[strips.end].row];
        let mut is_touched = vec![false; self.size() - own.start];
        rows.iter().for_each(|&row| is_touched[row as usize - own.start] = true);
        let later = own.end as u32..self.size() as u32;
        let halo: Vec<u32> = later.filter(|&row| is_touched[row as usize - own.start]).collect();
        let local = |&row: &u32| match (row as usize) < own.end {
            true => row - own.start as u32,
            false => (own.len() + halo.partition_point(|&other| other < row)) as u32,
        };
        Domain { depth, strips, rows: rows.iter().map(local).collect(), own, halo }
    }

    pub(super) fn size(&self) -> usize {
        self.owners.len()
    }

    pub(super) fn strips(&self) -> usize {
        self.starts.len() - 1
    }

    pub(super) fn entries(&self) -> usize {
        self.starts[self.strips()].value
    }

    #[inline]
    pub(super) fn owner(&self, unknown: usize) -> usize {
        self.owners[unknown] as usize
    }

    #[inline]
    pub(super) fn strip(&self, index: usize) -> Strip<'_> {
        let [start, end] = [self.starts[index], self.starts[index + 1]];
        Strip {
            columns: start.column..end.column,
            rows: &self.rows[start.row..end.row],
            values: start.value..end.value,
        }
    }

    /// The same with the rows as its domain counts them.
    #[inline]
    pub(super) fn strip_in<'a>(&'a self, domain: &'a Domain, index: usize) -> Strip<'a> {
        let strip = self.strip(index);
        let first = self.starts[index].row - self.starts[domain.strips.start].row;
        Strip { rows: &domain.rows[first..][..strip.rows.len()], ..strip }
    }

    /// Of an entry of the pattern, among the values.
    pub(super) fn place(&self, row: usize, column: usize) -> usize {
        let strip = self.strip(self.owner(column));
        let height = strip.rows.partition_point(|&other| (other as usize) < row);
        debug_assert_eq!(strip.rows[height] as usize, row);
        strip.values.start + height * strip.columns.len() + column - strip.columns.start
    }
}
