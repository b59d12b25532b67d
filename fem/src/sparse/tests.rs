//! The factorisation on graphs that no mesher would make.

use super::buffer::Spare;
use super::graph::Lists;
use super::multifrontal::{Elimination, Goal};
use super::ordering::fill_reducing_order;
use super::substitution::Triangle;
use super::tree::Tree;
use super::{Layout, Pattern, SymmetricMatrix};
use crate::watcher::{QUIET, Tally};
use faer::prelude::*;
use std::sync::Arc;

/// Random cliques of nodes with one to six unknowns. Half of the graphs keep a poor order.
fn pattern(random: &mut fastrand::Rng) -> Pattern {
    let nodes = random.usize(1..400);
    let members: Vec<Vec<u32>> = (0..random.usize(..2 * nodes))
        .map(|_| (0..random.usize(2..5)).map(|_| random.u32(..nodes as u32)).collect())
        .collect();
    let graph = Lists::sorted(members.len(), |k, list| list.extend(&members[k])).neighbours(nodes);
    let order =
        fill_reducing_order(&graph, random.bool().then(|| Vec::from_iter(0..nodes)).as_deref())
            .unwrap();
    let mut firsts = vec![0];
    (0..nodes).for_each(|node| firsts.push(firsts[node] + random.u32(1..=6)));
    Pattern { graph: graph.renumbered(&order), firsts }
}

/// A matrix whose diagonal dominates has as many negative eigenvalues as that has negative entries.
#[test]
fn indefinite_matrices_are_solved_and_their_inertia_counted() {
    for mut random in (0..60).map(fastrand::Rng::with_seed) {
        let pattern = pattern(&mut random);
        let tree = Arc::new(Tree::new(&pattern));
        let layout = Arc::new(Layout::new(&pattern, &tree).unwrap());
        let (mut matrix, size) = (SymmetricMatrix::zeros(layout.clone()), pattern.size());
        let mut negative = Vec::new();
        for column in 0..size {
            let below = layout.strip(layout.owner(column)).rows.iter().map(|&row| row as usize);
            for row in below.filter(|&row| row > column) {
                matrix.values[layout.place(row, column)] = random.f64() - 0.5;
            }
            let sign = if random.u8(..5) == 0 { -1.0 } else { 1.0 };
            negative.extend((sign < 0.0).then_some(column));
            matrix.values[layout.place(column, column)] = size as f64 * sign;
        }
        let run = |goal| {
            let tally = Tally::new(1.0, QUIET);
            Elimination { tree: &tree, matrix: &matrix, goal, tally }.run(&Spare::default()).ok()
        };
        assert_eq!(run(Goal::Definite).is_some(), negative.is_empty());
        assert_eq!(run(Goal::Inertia).unwrap().1, negative);
        let triangle = Triangle { tree: tree.clone(), values: run(Goal::Indefinite).unwrap().0 };
        let exact = Mat::from_fn(size, random.usize(1..10), |_, _| random.f64());
        let mut solved = matrix.times(&exact);
        triangle.forward(solved.as_mut());
        negative
            .iter()
            .for_each(|&row| solved.row_mut(row).iter_mut().for_each(|value| *value = -*value));
        triangle.backward(solved.as_mut());
        assert!((solved - exact).norm_max() < 1e-12);
    }
}

/// A handler would keep SIGTERM or SIGABRT from ending the process. Linux lists the caught signals.
#[cfg(target_os = "linux")]
#[test]
fn ordering_catches_no_signal() {
    const ABORT_AND_TERMINATE: u64 = 1 << (6 - 1) | 1 << (15 - 1);
    const SIDE: u32 = 200;
    let quads = Lists::sorted((SIDE * SIDE) as usize, |k, list| {
        list.extend([0, 1, SIDE + 1, SIDE + 2].map(|step| k as u32 + k as u32 / SIDE + step))
    });
    let graph = quads.neighbours((SIDE as usize + 1).pow(2));
    let ordering = std::thread::spawn(move || fill_reducing_order(&graph, None));
    while !ordering.is_finished() {
        let status = std::fs::read_to_string("/proc/self/status").unwrap();
        let caught = status.lines().find_map(|line| line.strip_prefix("SigCgt:")).unwrap();
        assert_eq!(u64::from_str_radix(caught.trim(), 16).unwrap() & ABORT_AND_TERMINATE, 0);
    }
    ordering.join().unwrap().unwrap();
}
