//! A rib: each chamber of a section, filled with triangles.

use super::ring_nodes::RingNodes;
use crate::triangulate::fill;
use crate::{Mesh, Section};

/// Adds the rib's inner nodes and returns its triangles, anticlockwise from chord to upper side.
pub(super) fn triangles(
    mesh: &mut Mesh,
    section: &Section,
    ring: &RingNodes,
    size: f64,
) -> Option<Vec<[usize; 3]>> {
    let mut triangles = Vec::new();
    for walls in ring.bridges.windows(2) {
        let mut nodes = chamber(ring, walls[0].0, walls[1].0);
        let in_plane = |&node: &usize| {
            let offset = mesh.nodes[node] - section.origin;
            [offset.dot(&section.chord_axis), offset.dot(&section.up_axis)]
        };
        let filling = fill(&[nodes.iter().map(in_plane).collect()], size)?;
        for &[x, y] in &filling.points[nodes.len()..] {
            nodes
                .push(mesh.add_node(section.origin + section.chord_axis * x + section.up_axis * y));
        }
        triangles.extend(filling.triangles.iter().map(|corners| corners.map(|k| nodes[k])));
    }
    Some(triangles)
}

/// The nodes round the space between two bridges.
fn chamber(ring: &RingNodes, front: usize, back: usize) -> Vec<usize> {
    let mut nodes = ring.lower[front..back].to_vec();
    nodes.extend(ring.bridge(back));
    nodes.extend(ring.upper[front..back].iter().rev());
    nodes.extend(ring.bridge(front).iter().rev());
    nodes.dedup();
    nodes.pop();
    nodes
}
