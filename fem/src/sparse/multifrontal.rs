//! A = L S Lᵀ, with ±1 on the diagonal of S and without pivoting, front by front on faer's dense kernels.
//!
//! Independent subtrees run in parallel, and so do the panels of a large front. No sum depends on
//! the number of threads.

use super::SymmetricMatrix;
use super::buffer::{Buffer, Spare};
use super::panels::{Panel, panel_width, panels_mut, stored, widths};
use super::tree::{Front, Tree};
use crate::FemError;
use crate::watcher::Tally;
use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::ldlt::factor::{
    LdltError, cholesky_in_place, cholesky_in_place_scratch,
};
use faer::linalg::triangular_solve::solve_lower_triangular_in_place;
use faer::prelude::*;
use rayon::prelude::*;
use std::ops::Range;

/// Rows that one thread divides by a diagonal block at a time.
const ROWS: usize = 256;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Goal {
    /// Stops at a pivot that is not positive.
    Definite,
    Indefinite,
    /// Only the signs; the factor is not kept.
    Inertia,
}

pub(super) enum Stop {
    /// At this unknown.
    Pivot(usize),
    Failed(FemError),
}

pub(super) struct Elimination<'a> {
    pub tree: &'a Tree,
    pub matrix: &'a SymmetricMatrix,
    pub goal: Goal,
    /// Of the operations.
    pub tally: Tally<'a>,
}

/// What some subtrees leave.
#[derive(Default)]
struct Remains {
    /// Of their roots, panel by panel, so that the allocator can use the pieces again.
    updates: Vec<Vec<Vec<f64>>>,
    negatives: Vec<usize>,
}

impl Elimination<'_> {
    /// L, and the unknowns at which S is -1.
    pub fn run(&self, spare: &Spare) -> Result<(Buffer, Vec<usize>), Stop> {
        let mut values = spare.buffer(self.offset(self.tree.all().end)).map_err(Stop::Failed)?;
        let remains = self.forest(self.tree.all(), &mut values, 0)?;
        Ok((values, remains.negatives))
    }

    fn offset(&self, front: usize) -> usize {
        if self.goal == Goal::Inertia { 0 } else { self.tree.fronts[front].offset }
    }

    fn forest(
        &self,
        forest: Range<usize>,
        values: &mut [f64],
        depth: usize,
    ) -> Result<Remains, Stop> {
        let (at, mut remains, mut top) = (
            |front: usize| self.offset(front) - self.offset(forest.start),
            Remains::default(),
            forest.start,
        );
        if let Some([second, end]) = self.tree.split(forest.clone(), depth) {
            let (left, right) = values.split_at_mut(at(second));
            let (left, right) = rayon::join(
                || self.forest(forest.start..second, left, depth + 1),
                || self.forest(second..end, right, depth + 1),
            );
            let (left, right) = (left?, right?);
            (remains, top) = (left, end);
            remains.updates.extend(right.updates);
            remains.negatives.extend(right.negatives);
        }
        for index in top..forest.end {
            let front = &self.tree.fronts[index];
            let mut passing = vec![
                0.0;
                if self.goal == Goal::Inertia {
                    stored(front.size(), front.pivots.len())
                } else {
                    0
                }
            ];
            self.eliminate(
                index,
                if self.goal == Goal::Inertia { &mut passing } else { &mut values[at(index)..] },
                &mut remains,
            )?;
            self.tally.add(self.tree.work_before(index + 1) - self.tree.work_before(index));
        }
        Ok(remains)
    }

    fn eliminate(
        &self,
        index: usize,
        values: &mut [f64],
        remains: &mut Remains,
    ) -> Result<(), Stop> {
        let front = &self.tree.fronts[index];
        let (pivots, rest) = (front.pivots.len(), front.rest.len());
        let mut update: Vec<Vec<f64>> = widths(rest).map(|_| Vec::new()).collect();
        let mut own = panels_mut(values, front.size(), pivots);
        let count = own.len();
        let mut room: Vec<_> = widths(rest).zip(&mut update).collect();
        each(&mut room, |((first, width), values)| values.resize((rest - *first) * *width, 0.0));
        own.extend(room.into_iter().map(|((first, width), values)| Panel {
            first: pivots + first,
            height: rest - first,
            width,
            values: &mut values[..],
        }));
        let updates = remains.updates.split_off(remains.updates.len() - front.children);
        each(&mut own, |panel| {
            if panel.first < pivots {
                self.add_matrix(front, panel);
            }
            self.tree
                .children(index)
                .zip(updates.iter().rev())
                .for_each(|(child, update)| add_update(child, update, panel));
        });
        drop(updates);
        let (done, later) = own.split_at_mut(count);
        let mut signs = Vec::with_capacity(count);
        for k in 0..count {
            let (panel, following) = done[k..].split_at_mut(1);
            let first = front.pivots.start + panel[0].first;
            signs
                .push(self.factorise(&mut panel[0]).map_err(|column| Stop::Pivot(first + column))?);
            remains.negatives.extend(signs[k].iter().map(|column| first + column));
            each(following, |other| other.subtract(&panel[0], &signs[k]));
        }
        each(later, |other| {
            done.iter().zip(&signs).for_each(|(panel, negative)| other.subtract(panel, negative))
        });
        drop(own);
        remains.updates.push(update);
        Ok(())
    }

    fn add_matrix(&self, front: &Front, panel: &mut Panel<&mut [f64]>) {
        // A fresh page that is read before it is written faults twice.
        panel.values.fill(0.0);
        let layout = &self.matrix.layout;
        let first = front.pivots.start + panel.first;
        let end = first + panel.width;
        for strip in (layout.owner(first)..=layout.owner(end - 1)).map(|index| layout.strip(index))
        {
            let entries = self.matrix.values[strip.values].chunks_exact(strip.columns.len());
            let mut next = 0;
            for (&row, entries) in strip.rows.iter().zip(entries) {
                let place = front.place(row, next);
                next = place + 1;
                let below_diagonal = strip.columns.end.min(row as usize + 1);
                for column in strip.columns.start.max(first)..below_diagonal.min(end) {
                    panel.values[(column - first) * panel.height + place - panel.first] =
                        entries[column - strip.columns.start];
                }
            }
        }
    }

    /// Gives the columns whose pivot is negative, or as an error that of one that will not do.
    fn factorise(&self, panel: &mut Panel<&mut [f64]>) -> Result<Vec<usize>, usize> {
        let width = panel.width;
        let (mut square, mut under) = panel.matrix_mut().split_at_row_mut(width);
        let mut scratch =
            MemBuffer::new(cholesky_in_place_scratch::<f64>(width, Par::Seq, default()));
        let outcome = cholesky_in_place(
            square.rb_mut(),
            default(),
            Par::Seq,
            MemStack::new(&mut scratch),
            default(),
        );
        let zero = outcome.err().map(|LdltError::ZeroPivot { index }| index);
        let negative: Vec<usize> =
            (0..zero.unwrap_or(width)).filter(|&k| square[(k, k)] < 0.0).collect();
        if let Some(column) =
            negative.first().copied().filter(|_| self.goal == Goal::Definite).or(zero)
        {
            return Err(column);
        }
        for k in 0..width {
            let root = std::mem::replace(&mut square[(k, k)], 1.0).abs().sqrt();
            square
                .rb_mut()
                .col_mut(k)
                .subrows_mut(k, width - k)
                .iter_mut()
                .for_each(|value| *value *= root);
        }
        let divide = |rows: MatMut<f64>| {
            solve_lower_triangular_in_place(square.rb(), rows.transpose_mut(), Par::Seq)
        };
        if under.nrows() <= ROWS {
            divide(under.rb_mut())
        } else {
            under.rb_mut().par_row_chunks_mut(ROWS).for_each(divide)
        }
        negative.iter().for_each(|&column| {
            under.rb_mut().col_mut(column).iter_mut().for_each(|value| *value = -*value)
        });
        Ok(negative)
    }
}

/// The first panels are the tallest, so they are taken one by one.
fn each<T: Send>(panels: &mut [T], work: impl Fn(&mut T) + Sync + Send) {
    if panels.len() <= 2 {
        panels.iter_mut().for_each(work)
    } else {
        panels.iter_mut().par_bridge().for_each(work)
    }
}

/// Adds the columns of a child's update that fall in one of its parent's panels.
fn add_update(child: &Front, update: &[Vec<f64>], panel: &mut Panel<&mut [f64]>) {
    let width = panel_width(child.rest.len());
    for (k, run) in child.runs.iter().enumerate() {
        for column in run.to.max(panel.first)..(run.to + run.length).min(panel.first + panel.width)
        {
            let own = run.from + column - run.to;
            let first = own / width * width;
            let values = &update[own / width][(own - first) * (child.rest.len() - first)..];
            let target = &mut panel.values[(column - panel.first) * panel.height..];
            let mut add = |from: usize, to: usize, length: usize| {
                target[to - panel.first..][..length]
                    .iter_mut()
                    .zip(&values[from - first..][..length])
                    .for_each(|(sum, value)| *sum += value);
            };
            add(own, column, run.to + run.length - column);
            child.runs[k + 1..].iter().for_each(|run| add(run.from, run.to, run.length));
        }
    }
}
