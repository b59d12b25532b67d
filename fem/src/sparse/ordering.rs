//! An order of elimination that keeps the factor sparse.

use super::graph::Lists;
use crate::FemError;
use rayon::prelude::*;
use std::sync::{Mutex, PoisonError};

/// The graph of corners is small, and its fill is high, so it is worth more effort.
const CORNER_TRIES: i32 = 4;
/// A node with this many times the neighbours of another is no corner, but the hub of a link.
const MAX_COVER: usize = 8;

/// The vertices by nested dissection, or in the `earlier` order of a graph much like this one. Each
/// subtree of the elimination tree is contiguous, as the fronts need.
pub(super) fn fill_reducing_order(
    graph: &Lists,
    earlier: Option<&[usize]>,
) -> Result<Vec<usize>, FemError> {
    let dissection = earlier.map_or_else(|| through_corners(graph), |order| Ok(order.to_vec()))?;
    let parents = elimination_tree(&graph.renumbered(&dissection));
    Ok(postorder(&parents).into_iter().map(|k| dissection[k]).collect())
}

/// The middle of a quadratic solid's edge touches nothing that either end does not, so it adds no
/// fill just before the first of them. Where most vertices are like that, only the others are dissected.
fn through_corners(graph: &Lists) -> Result<Vec<usize>, FemError> {
    let covers = |other: u32, vertex: usize| {
        let (own, wider) = (graph.get(vertex), graph.get(other as usize));
        let mut rest = wider.iter();
        (own.len() + 1..=MAX_COVER * own.len()).contains(&wider.len())
            && own
                .iter()
                .all(|&item| item == other || rest.find(|&&next| next >= item) == Some(&item))
    };
    let covering = |vertex: usize| {
        graph.get(vertex).iter().copied().filter(move |&other| covers(other, vertex))
    };
    let corners: Vec<usize> = (0..graph.len())
        .into_par_iter()
        .filter(|&vertex| covering(vertex).next().is_none())
        .collect();
    if 2 * corners.len() > graph.len() {
        return nested_dissection(graph, 1);
    }
    let mut ranks = vec![None; graph.len()];
    (0..).zip(&corners).for_each(|(index, &corner)| ranks[corner] = Some(index));
    let among = Lists::sorted(corners.len(), |k, list| {
        list.extend(graph.get(corners[k]).iter().filter_map(|&other| ranks[other as usize]))
    });
    (0..)
        .zip(nested_dissection(&among, CORNER_TRIES)?)
        .for_each(|(rank, index)| ranks[corners[index]] = Some(rank));
    let place = |vertex: usize| {
        (
            ranks[vertex]
                .or_else(|| covering(vertex).filter_map(|other| ranks[other as usize]).min()),
            ranks[vertex].is_some(),
            vertex,
        )
    };
    let mut places: Vec<_> = (0..graph.len()).into_par_iter().map(place).collect();
    places.par_sort_unstable();
    Ok(places.into_iter().map(|place| place.2).collect())
}

/// Each separator is the best of some tries.
///
/// `METIS_NodeNDP` for one process is the dissection of `METIS_NodeND` without its signal handlers.
/// Those take over SIGTERM and SIGABRT for the whole process, and turn them into an error code.
#[allow(unsafe_code)]
fn nested_dissection(graph: &Lists, tries: i32) -> Result<Vec<usize>, FemError> {
    // METIS draws on the C library's one random sequence; taking turns keeps it repeatable.
    static METIS: Mutex<()> = Mutex::new(());
    if graph.items.is_empty() {
        return Ok((0..graph.len()).collect());
    }
    i32::try_from(graph.items.len().max(graph.len())).map_err(|_| FemError::OutOfMemory)?;
    let count = graph.len() as i32;
    let mut starts: Vec<i32> = graph.starts.iter().map(|&start| start as i32).collect();
    let mut neighbours: Vec<i32> = graph.items.iter().map(|&item| item as i32).collect();
    let (mut order, mut inverse) = (vec![0_i32; graph.len()], vec![0_i32; graph.len()]);
    let mut options = [-1; metis_sys::METIS_NOPTIONS as usize];
    options[metis_sys::moptions_et_METIS_OPTION_NSEPS as usize] = tries;
    let mut sizes_of_parts = [0];
    let _turn = METIS.lock().unwrap_or_else(PoisonError::into_inner);
    // SAFETY: the graph is symmetric, without loops and in range, both outputs hold `count`
    // entries, null asks for unit weights, and -1 for an option's default. One process has one part.
    let status = unsafe {
        metis_sys::METIS_NodeNDP(
            count,
            starts.as_mut_ptr(),
            neighbours.as_mut_ptr(),
            std::ptr::null_mut(),
            1,
            options.as_mut_ptr(),
            order.as_mut_ptr(),
            inverse.as_mut_ptr(),
            sizes_of_parts.as_mut_ptr(),
        )
    };
    if status != metis_sys::rstatus_et_METIS_OK {
        return Err(FemError::OutOfMemory);
    }
    Ok(order.into_iter().map(|vertex| vertex as usize).collect())
}

/// The parent of each vertex (Liu 1986); a root has the number of vertices.
pub(super) fn elimination_tree(graph: &Lists) -> Vec<usize> {
    let none = graph.len();
    let (mut parents, mut ancestors) = (vec![none; none], vec![none; none]);
    for vertex in 0..graph.len() {
        for &neighbour in graph.get(vertex) {
            let mut current = neighbour as usize;
            while current < vertex {
                let next = std::mem::replace(&mut ancestors[current], vertex);
                if next == none {
                    parents[current] = vertex;
                }
                current = next;
            }
        }
    }
    parents
}

/// Every parent has a higher number than its children, so two sweeps place each subtree.
fn postorder(parents: &[usize]) -> Vec<usize> {
    let count = parents.len();
    let mut sizes = vec![1; count + 1];
    (0..count).for_each(|vertex| sizes[parents[vertex]] += sizes[vertex]);
    let (mut free_end, mut order) = (vec![count; count + 1], vec![0; count]);
    for vertex in (0..count).rev() {
        let place = free_end[parents[vertex]] - 1;
        free_end[parents[vertex]] -= sizes[vertex];
        (free_end[vertex], order[place]) = (place, vertex);
    }
    order
}
