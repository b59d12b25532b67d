//! Which nodes are coupled to which.

use rayon::prelude::*;

/// Lists that one thread takes at a time.
const SHARE: usize = 1024;

/// Lists of indices, stored end to end.
#[derive(Clone, Debug)]
pub(super) struct Lists {
    pub starts: Vec<usize>,
    pub items: Vec<u32>,
}

impl Lists {
    /// Has each list filled, in parallel, then sorts it and drops repeats.
    pub fn sorted(count: usize, fill: impl Fn(usize, &mut Vec<u32>) + Sync) -> Self {
        Self::sorted_with(count, || (), |(), index, list| fill(index, list))
    }

    /// The same, with something for each thread to work in.
    fn sorted_with<T>(
        count: usize,
        workspace: impl Fn() -> T + Sync + Send,
        fill: impl Fn(&mut T, usize, &mut Vec<u32>) + Sync,
    ) -> Self {
        let share = |workspace: &mut T, first: usize| {
            let mut lists = Self { starts: Vec::new(), items: Vec::new() };
            let mut list = Vec::new();
            for index in first..count.min(first + SHARE) {
                fill(workspace, index, &mut list);
                list.sort_unstable();
                list.dedup();
                lists.items.append(&mut list);
                lists.starts.push(lists.items.len());
            }
            lists
        };
        let firsts = (0..count).into_par_iter().step_by(SHARE);
        let shares: Vec<Self> = firsts.map_init(workspace, share).collect();
        let items = Vec::with_capacity(shares.iter().map(|share| share.items.len()).sum());
        let mut all = Self { starts: vec![0], items };
        for share in shares {
            all.starts.extend(share.starts.iter().map(|end| all.items.len() + end));
            all.items.extend(share.items);
        }
        all
    }

    /// Whether each list holds all that the other's does.
    pub fn covers(&self, other: &Self) -> bool {
        let holds =
            |k: usize| other.get(k).iter().all(|item| self.get(k).binary_search(item).is_ok());
        self.len() == other.len() && (0..self.len()).all(holds)
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn get(&self, index: usize) -> &[u32] {
        &self.items[self.starts[index]..self.starts[index + 1]]
    }

    /// For each of `count` items, the lists that hold it.
    fn transposed(&self, count: usize) -> Self {
        let mut starts = vec![0; count + 1];
        self.items.iter().for_each(|&item| starts[item as usize + 1] += 1);
        (0..count).for_each(|item| starts[item + 1] += starts[item]);
        let (mut next, mut items) = (starts.clone(), vec![0; self.items.len()]);
        for list in 0..self.len() {
            for &item in self.get(list) {
                items[next[item as usize]] = list as u32;
                next[item as usize] += 1;
            }
        }
        Self { starts, items }
    }

    /// Taking each list as a clique, the neighbours of each of `count` vertices.
    pub fn neighbours(&self, count: usize) -> Self {
        let cliques = self.transposed(count);
        let unseen = || vec![u32::MAX; count];
        Self::sorted_with(count, unseen, |last_seen_by, vertex, list| {
            last_seen_by[vertex] = vertex as u32;
            for &clique in cliques.get(vertex) {
                for &other in self.get(clique as usize) {
                    let last = std::mem::replace(&mut last_seen_by[other as usize], vertex as u32);
                    list.extend((last != vertex as u32).then_some(other));
                }
            }
        })
    }

    /// The same graph with vertex `order[k]` as vertex k.
    pub fn renumbered(&self, order: &[usize]) -> Self {
        let mut rank = vec![0; order.len()];
        order.iter().enumerate().for_each(|(k, &vertex)| rank[vertex] = k as u32);
        Self::sorted(order.len(), |k, list| {
            list.extend(self.get(order[k]).iter().map(|&other| rank[other as usize]))
        })
    }
}
