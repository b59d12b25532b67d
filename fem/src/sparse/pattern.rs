//! Where the matrices have entries: all unknowns of two coupled nodes are coupled.

use super::graph::Lists;
use std::ops::Range;

pub(crate) struct Pattern {
    /// Of the nodes, in the order of elimination.
    pub(super) graph: Lists,
    /// The first unknown of each.
    pub(super) firsts: Vec<u32>,
}

impl Pattern {
    pub(super) fn of_node(&self, node: u32) -> Range<u32> {
        self.firsts[node as usize]..self.firsts[node as usize + 1]
    }

    pub(super) fn unknowns(&self, nodes: Range<usize>) -> Range<usize> {
        self.firsts[nodes.start] as usize..self.firsts[nodes.end] as usize
    }

    pub(super) fn later(&self, node: u32) -> impl Iterator<Item = Range<u32>> {
        let neighbours = self.graph.get(node as usize);
        let later = &neighbours[neighbours.partition_point(|&other| other <= node)..];
        later.iter().map(|&other| self.of_node(other))
    }

    pub(super) fn size(&self) -> usize {
        self.unknowns(0..self.graph.len()).end
    }

    /// That a matrix stores.
    pub(super) fn entries(&self) -> usize {
        let of_node = |node: u32| {
            let own = self.of_node(node).len();
            own * (own + self.later(node).map(|other| other.len()).sum::<usize>())
        };
        (0..self.graph.len() as u32).map(of_node).sum()
    }
}
