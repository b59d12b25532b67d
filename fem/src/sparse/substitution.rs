//! Solves with L and with Lᵀ, front by front, with independent subtrees in parallel.

use super::buffer::Buffer;
use super::lanes::{LANES, Row, add_scaled, lanes_from};
use super::panels::{Panel, panels};
use super::tree::Tree;
use faer::prelude::*;
use std::ops::Range;
use std::sync::Arc;

/// L.
pub(super) struct Triangle {
    pub tree: Arc<Tree>,
    pub values: Buffer,
}

impl Triangle {
    /// x ← L⁻¹ x.
    pub fn forward(&self, mut x: MatMut<f64>) {
        for first in (0..x.ncols()).step_by(LANES) {
            let few = lanes_from(x.rb_mut(), first);
            match few.ncols() {
                1 => drop(self.upward::<1>(self.tree.all(), few, 0)),
                _ => drop(self.upward::<LANES>(self.tree.all(), few, 0)),
            }
        }
    }

    /// x ← L⁻ᵀ x.
    pub fn backward(&self, mut x: MatMut<f64>) {
        for first in (0..x.ncols()).step_by(LANES) {
            let few = lanes_from(x.rb_mut(), first);
            match few.ncols() {
                1 => self.downward::<1>(self.tree.all(), few, Vec::new(), 0),
                _ => self.downward::<LANES>(self.tree.all(), few, Vec::new(), 0),
            }
        }
    }

    fn panels(&self, front: usize) -> Vec<Panel<&[f64]>> {
        let front = &self.tree.fronts[front];
        panels(&self.values[front.offset..], front.size(), front.pivots.len())
    }

    /// Of the first pivot of a front, among those of a forest.
    fn row(&self, forest: &Range<usize>, front: usize) -> usize {
        self.tree.fronts[front].pivots.start - self.tree.fronts[forest.start].pivots.start
    }

    /// Gives what each root adds to its rest.
    fn upward<const N: usize>(
        &self,
        forest: Range<usize>,
        mut x: MatMut<f64>,
        depth: usize,
    ) -> Vec<Vec<Row<N>>> {
        let mut rests = Vec::new();
        let mut top = forest.start;
        if let Some([second, end]) = self.tree.split(forest.clone(), depth) {
            let (left, right) = x.rb_mut().split_at_row_mut(self.row(&forest, second));
            let (left, right) = rayon::join(
                || self.upward(forest.start..second, left, depth + 1),
                || self.upward(second..end, right, depth + 1),
            );
            (rests, top) = (left, end);
            rests.extend(right);
        }
        for index in top..forest.end {
            let front = &self.tree.fronts[index];
            let own = x.rb_mut().subrows_mut(self.row(&forest, index), front.pivots.len());
            let mut rows = vec![[0.0; N]; front.size()];
            read(own.rb(), &mut rows);
            for (child, added) in self.tree.children(index).zip(std::iter::from_fn(|| rests.pop()))
            {
                for run in &child.runs {
                    let sums = rows[run.to..][..run.length].iter_mut();
                    let added = &added[child.pivots.len() + run.from..];
                    sums.zip(added).for_each(|(sum, row)| add_scaled(sum, 1.0, row));
                }
            }
            self.panels(index).iter().for_each(|panel| panel.forward(&mut rows[panel.first..]));
            write(&rows, own);
            rests.push(rows);
        }
        rests
    }

    /// `known` holds the solution at the rest of each root that has one, by its first pivot.
    fn downward<const N: usize>(
        &self,
        forest: Range<usize>,
        mut x: MatMut<f64>,
        mut known: Vec<(usize, Vec<Row<N>>)>,
        depth: usize,
    ) {
        let split = self.tree.split(forest.clone(), depth);
        for index in (split.map_or(forest.start, |split| split[1])..forest.end).rev() {
            let front = &self.tree.fronts[index];
            let own = x.rb_mut().subrows_mut(self.row(&forest, index), front.pivots.len());
            let passed = known.pop_if(|entry| entry.0 == front.pivots.start);
            let mut rows = passed.map_or_else(|| vec![[0.0; N]; front.size()], |entry| entry.1);
            read(own.rb(), &mut rows);
            self.panels(index)
                .iter()
                .rev()
                .for_each(|panel| panel.backward(&mut rows[panel.first..]));
            write(&rows, own);
            let first = known.len();
            for child in self.tree.children(index) {
                let mut passed = Vec::with_capacity(child.size());
                passed.resize(child.pivots.len(), [0.0; N]);
                child
                    .runs
                    .iter()
                    .for_each(|run| passed.extend_from_slice(&rows[run.to..][..run.length]));
                known.push((child.pivots.start, passed));
            }
            known[first..].reverse();
        }
        if let Some([second, end]) = split {
            let later = known.split_off(
                known.partition_point(|entry| entry.0 < self.tree.fronts[second].pivots.start),
            );
            let (left, right) = x.split_at_row_mut(self.row(&forest, second));
            rayon::join(
                || self.downward(forest.start..second, left, known, depth + 1),
                || self.downward(second..end, right, later, depth + 1),
            );
        }
    }
}

/// Into the first of these rows.
fn read<const N: usize>(vectors: MatRef<f64>, rows: &mut [Row<N>]) {
    for (lane, vector) in vectors.col_iter().enumerate().take(N) {
        rows.iter_mut().zip(vector.iter()).for_each(|(row, value)| row[lane] = *value);
    }
}

fn write<const N: usize>(rows: &[Row<N>], vectors: MatMut<f64>) {
    for (lane, vector) in vectors.col_iter_mut().enumerate().take(N) {
        rows.iter().zip(vector.iter_mut()).for_each(|(row, value)| *value = row[lane]);
    }
}
