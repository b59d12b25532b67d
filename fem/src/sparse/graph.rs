//! Which nodes are coupled to which.

use rayon::prelude::*;

/// Lists of indices, stored end to end.
#[derive(Clone, Debug)]
pub(super) struct Lists {
    pub starts: Vec<usize>,
    pub items: Vec<u32>,
}

impl Lists {
    /// Builds each list in parallel, then sorts it and drops repeats.
    pub fn sorted(count: usize, list: impl Fn(usize) -> Vec<u32> + Sync) -> Self {
        let tidy = |index: usize| {
            let mut list = list(index);
            list.sort_unstable();
            list.dedup();
            list
        };
        let lists: Vec<Vec<u32>> = (0..count).into_par_iter().map(tidy).collect();
        let mut starts = vec![0];
        lists.iter().for_each(|list| starts.push(starts[starts.len() - 1] + list.len()));
        Self { starts, items: lists.concat() }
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
        Self::sorted(count, |vertex| {
            let members = cliques.get(vertex).iter().flat_map(|&clique| self.get(clique as usize));
            members.copied().filter(|&other| other as usize != vertex).collect()
        })
    }

    /// The same graph with vertex `order[k]` as vertex k.
    pub fn renumbered(&self, order: &[usize]) -> Self {
        let mut rank = vec![0; order.len()];
        order.iter().enumerate().for_each(|(k, &vertex)| rank[vertex] = k as u32);
        Self::sorted(order.len(), |k| {
            self.get(order[k]).iter().map(|&other| rank[other as usize]).collect()
        })
    }
}
