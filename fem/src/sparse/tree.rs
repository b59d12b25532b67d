//! The structure of the factor, as a tree of dense fronts (Duff and Reid 1983).
//!
//! A front eliminates a run of unknowns, its pivots, and hands its parent an update of the later
//! unknowns that they touch, its rest. Children come before their parent, and each subtree is contiguous.

use super::Pattern;
use super::ordering::elimination_tree;
use super::panels::stored;
use std::ops::Range;

/// In operations. Less is not worth another thread.
const MIN_SHARED_WORK: f64 = 2e6;
/// What moving one entry of an update costs, in operations.
const ENTRY_WORK: f64 = 30.0;
/// Each level halves the work, unless the tree is a comb.
const MAX_SPLITS: usize = 40;

pub(super) struct Front {
    pub pivots: Range<usize>,
    pub rest: Vec<u32>,
    /// Where that lies in the parent.
    pub runs: Vec<Run>,
    pub children: usize,
    /// The first front of its subtree.
    first: usize,
    /// Of all fronts before it.
    pub offset: usize,
    work_before: f64,
}

/// Consecutive rows of a front's rest that are consecutive in its parent too.
#[derive(Clone, Copy)]
pub(super) struct Run {
    pub from: usize,
    pub to: usize,
    pub length: usize,
}

pub(super) struct Tree {
    /// With one more, which is empty, at the end.
    pub fronts: Vec<Front>,
}

/// A front in nodes, while the tree is built.
struct Draft {
    nodes: Range<usize>,
    rest: Vec<u32>,
    children: Vec<usize>,
    /// Pivots, rest and stored zeros, in unknowns.
    sizes: [usize; 3],
}

impl Draft {
    /// Takes in its last child, if larger dense kernels are worth the zeros that this stores.
    fn absorbs(&mut self, child: &Self) -> bool {
        let ([own, rest, zeros], [added, child_rest, child_zeros]) = (self.sizes, child.sizes);
        let (pivots, zeros) =
            (own + added, zeros + child_zeros + added * (own + rest - child_rest));
        let share = zeros as f64 / (pivots * (pivots + 1) / 2 + pivots * rest) as f64;
        let is_worth = share
            < if pivots <= 18 {
                0.5
            } else if pivots <= 48 {
                0.2
            } else {
                0.04
            };
        if is_worth {
            (self.nodes.start, self.sizes) = (child.nodes.start, [pivots, rest, zeros]);
            self.children.pop();
            self.children.splice(self.children.len().., child.children.iter().copied());
        }
        is_worth
    }
}

fn drafts(pattern: &Pattern) -> Vec<Draft> {
    let (graph, parents) = (&pattern.graph, elimination_tree(&pattern.graph));
    let (mut drafts, mut roots, mut marks) =
        (Vec::<Draft>::new(), Vec::<usize>::new(), vec![usize::MAX; graph.len()]);
    let mut node = 0;
    while node < graph.len() {
        let first_child = roots
            .iter()
            .rposition(|&root| parents[drafts[root].nodes.end - 1] != node)
            .map_or(0, |last| last + 1);
        let (children, first) = (roots.split_off(first_child), node);
        let inherited = children.iter().flat_map(|&child| &drafts[child].rest);
        let is_new = |&other: &u32| {
            other as usize > first && std::mem::replace(&mut marks[other as usize], first) != first
        };
        let mut rest: Vec<u32> =
            graph.get(node).iter().chain(inherited).copied().filter(is_new).collect();
        rest.sort_unstable();
        let has_other_child = |next: usize| {
            roots.last().is_some_and(|&root| parents[drafts[root].nodes.end - 1] == next)
        };
        let adds_nothing = |next: usize| {
            graph
                .get(next)
                .iter()
                .all(|&other| other as usize <= next || marks[other as usize] == first)
        };
        node += 1;
        while node < graph.len()
            && parents[node - 1] == node
            && !has_other_child(node)
            && adds_nothing(node)
        {
            node += 1;
        }
        rest.drain(..node - first - 1);
        let sizes = [
            pattern.unknowns(first..node).len(),
            rest.iter().map(|&other| pattern.of_node(other).len()).sum(),
            0,
        ];
        let mut draft = Draft { nodes: first..node, rest, children, sizes };
        while !draft.children.is_empty() && drafts.last().is_some_and(|child| draft.absorbs(child))
        {
            drafts.pop();
        }
        if sizes[0] > 0 {
            roots.push(drafts.len());
            drafts.push(draft);
        }
    }
    drafts
}

impl Front {
    pub fn size(&self) -> usize {
        self.pivots.len() + self.rest.len()
    }

    /// The entries of its update.
    pub fn update_entries(&self) -> usize {
        stored(self.rest.len(), self.rest.len())
    }

    fn operations(&self) -> f64 {
        let (pivots, rest) = (self.pivots.len() as f64, self.rest.len() as f64);
        pivots * (pivots * pivots / 3.0 + pivots * rest + rest * rest)
    }

    /// The place of one of its rows, which is known to lie at or after `from`.
    pub fn place(&self, row: u32, from: usize) -> usize {
        if (row as usize) < self.pivots.end {
            return row as usize - self.pivots.start;
        }
        let from = from.max(self.pivots.len());
        let later = &self.rest[from - self.pivots.len()..];
        from + if later[0] == row { 0 } else { later.partition_point(|&other| other < row) }
    }

    fn runs_in(&self, parent: &Self) -> Vec<Run> {
        let mut runs: Vec<Run> = Vec::new();
        for (from, &row) in self.rest.iter().enumerate() {
            let to = parent.place(row, runs.last().map_or(0, |run| run.to + run.length));
            match runs.last_mut() {
                Some(run) if run.to + run.length == to => run.length += 1,
                _ => runs.push(Run { from, to, length: 1 }),
            }
        }
        runs
    }
}

impl Tree {
    pub fn new(pattern: &Pattern) -> Self {
        let (mut fronts, mut offset, mut work_before) = (Vec::<Front>::new(), 0, 0.0);
        let end = Draft {
            nodes: pattern.graph.len()..pattern.graph.len(),
            rest: Vec::new(),
            children: Vec::new(),
            sizes: [0; 3],
        };
        for draft in drafts(pattern).into_iter().chain([end]) {
            let mut rest = Vec::with_capacity(draft.sizes[1]);
            draft.rest.iter().for_each(|&node| rest.extend(pattern.of_node(node)));
            let first = draft.children.first().map_or(fronts.len(), |&child| fronts[child].first);
            let front = Front {
                pivots: pattern.unknowns(draft.nodes),
                rest,
                runs: Vec::new(),
                children: draft.children.len(),
                first,
                offset,
                work_before,
            };
            draft
                .children
                .iter()
                .for_each(|&child| fronts[child].runs = fronts[child].runs_in(&front));
            offset += stored(front.size(), front.pivots.len());
            work_before += front.operations() + ENTRY_WORK * front.update_entries() as f64;
            fronts.push(front);
        }
        Self { fronts }
    }

    pub fn all(&self) -> Range<usize> {
        0..self.fronts.len() - 1
    }

    /// Of the factor.
    pub fn entries(&self) -> usize {
        self.fronts[self.all().end].offset
    }

    /// Of the fronts before this one, in operations.
    pub fn work_before(&self, front: usize) -> f64 {
        self.fronts[front].work_before
    }

    /// Runs of unknowns, each with its depth: subtrees at the greatest, and what separates them.
    pub fn domains(&self, deepest: usize) -> Vec<(usize, Range<usize>)> {
        let mut domains = Vec::new();
        let mut waiting = vec![(0, self.all())];
        while let Some((depth, forest)) = waiting.pop() {
            match self.split(forest.clone(), depth).filter(|_| depth < deepest) {
                Some([second, end]) => {
                    waiting.extend([(depth + 1, forest.start..second), (depth + 1, second..end)]);
                    domains.push((depth, end..forest.end));
                }
                None => domains.push((deepest, forest)),
            }
        }
        domains.retain(|domain| !domain.1.is_empty());
        domains.sort_by_key(|domain| domain.1.start);
        let unknowns = |fronts: Range<usize>| {
            self.fronts[fronts.start].pivots.start..self.fronts[fronts.end].pivots.start
        };
        domains.into_iter().map(|(depth, fronts)| (depth, unknowns(fronts))).collect()
    }

    /// The most entries of updates that one thread holds at a time.
    pub fn peak_update_entries(&self) -> usize {
        let (mut held, mut peak) = (vec![0], 0);
        for front in &self.fronts {
            peak = peak.max(held[held.len() - 1] + front.update_entries());
            held.truncate(held.len() - front.children);
            held.push(held[held.len() - 1] + front.update_entries());
        }
        peak
    }

    /// From the last to the first.
    pub fn children(&self, parent: usize) -> impl Iterator<Item = &Front> {
        let mut end = parent;
        (0..self.fronts[parent].children).map(move |_| {
            let child = &self.fronts[end - 1];
            end = child.first;
            child
        })
    }

    /// Divides whole subtrees into two groups that do not depend on each other, and the fronts above
    /// both. It gives where the second and the third begin, whatever the number of threads.
    pub fn split(&self, forest: Range<usize>, depth: usize) -> Option<[usize; 2]> {
        let work = |front: usize| self.fronts[front].work_before;
        let top = (forest.start + 1..=forest.end)
            .rev()
            .find(|&end| self.fronts[end - 1].first != forest.start)?;
        if depth == MAX_SPLITS || work(top) - work(forest.start) < MIN_SHARED_WORK {
            return None;
        }
        let starts = std::iter::successors(Some(top), |&end| {
            Some(self.fronts[end - 1].first).filter(|&first| first > forest.start)
        });
        let imbalance = |&start: &usize| (2.0 * work(start) - work(forest.start) - work(top)).abs();
        Some([starts.skip(1).min_by(|a, b| imbalance(a).total_cmp(&imbalance(b)))?, top])
    }
}
