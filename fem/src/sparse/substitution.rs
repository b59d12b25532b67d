//! Solves with L and with Lᵀ, front by front, with independent subtrees in parallel.

use super::buffer::Buffer;
use super::panels::{Panel, panels};
use super::skinny;
use super::tree::Tree;
use faer::prelude::*;
use faer::{unzip, zip};
use std::ops::Range;
use std::sync::Arc;

/// L.
pub(super) struct Triangle {
    pub tree: Arc<Tree>,
    pub values: Buffer,
}

impl Triangle {
    /// x ← L⁻¹ x.
    pub fn forward(&self, x: MatMut<f64>) {
        if x.ncols() > 0 {
            self.upward(self.tree.all(), x, 0);
        }
    }

    /// x ← L⁻ᵀ x.
    pub fn backward(&self, x: MatMut<f64>) {
        if x.ncols() > 0 {
            self.downward(self.tree.all(), x, Vec::new(), 0);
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
    fn upward(&self, forest: Range<usize>, mut x: MatMut<f64>, depth: usize) -> Vec<Vec<f64>> {
        let (mut rests, mut top, columns) = (Vec::new(), forest.start, x.ncols());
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
            let (size, pivots, mut values) =
                (front.size(), front.pivots.len(), vec![0.0; front.size() * columns]);
            for (child, added) in self.tree.children(index).zip(std::iter::from_fn(|| rests.pop()))
            {
                for (sums, added) in values.chunks_mut(size).zip(added.chunks(child.size())) {
                    for run in &child.runs {
                        sums[run.to..][..run.length]
                            .iter_mut()
                            .zip(&added[child.pivots.len() + run.from..])
                            .for_each(|(sum, value)| *sum += value);
                    }
                }
            }
            let (mut all, mut own) = (
                MatMut::from_column_major_slice_mut(&mut values, size, columns),
                x.rb_mut().subrows_mut(self.row(&forest, index), pivots),
            );
            zip!(all.rb_mut().subrows_mut(0, pivots), own.rb())
                .for_each(|unzip!(sum, value)| *sum += value);
            for panel in self.panels(index) {
                skinny::forward(
                    panel.matrix(),
                    all.rb_mut().subrows_mut(panel.first, panel.height),
                );
            }
            own.copy_from(all.subrows(0, pivots));
            rests.push(values);
        }
        rests
    }

    /// `known` holds the solution at the rest of each root that has one, by its first pivot.
    fn downward(
        &self,
        forest: Range<usize>,
        mut x: MatMut<f64>,
        mut known: Vec<(usize, Vec<f64>)>,
        depth: usize,
    ) {
        let (split, columns) = (self.tree.split(forest.clone(), depth), x.ncols());
        for index in (split.map_or(forest.start, |split| split[1])..forest.end).rev() {
            let front = &self.tree.fronts[index];
            let (size, pivots) = (front.size(), front.pivots.len());
            let mut values = known
                .pop_if(|entry| entry.0 == front.pivots.start)
                .map_or_else(|| vec![0.0; size * columns], |entry| entry.1);
            let (mut all, mut own) = (
                MatMut::from_column_major_slice_mut(&mut values, size, columns),
                x.rb_mut().subrows_mut(self.row(&forest, index), pivots),
            );
            all.rb_mut().subrows_mut(0, pivots).copy_from(own.rb());
            for panel in self.panels(index).iter().rev() {
                skinny::backward(
                    panel.matrix(),
                    all.rb_mut().subrows_mut(panel.first, panel.height),
                );
            }
            own.copy_from(all.subrows(0, pivots));
            let first = known.len();
            for child in self.tree.children(index) {
                let mut passed = vec![0.0; child.size() * columns];
                for (passed, values) in passed.chunks_mut(child.size()).zip(values.chunks(size)) {
                    child.runs.iter().for_each(|run| {
                        passed[child.pivots.len() + run.from..][..run.length]
                            .copy_from_slice(&values[run.to..][..run.length])
                    });
                }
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
