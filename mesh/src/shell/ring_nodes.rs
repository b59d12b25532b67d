//! The nodes of one section.

use super::layout::MIN_GAP;
use crate::{Mesh, Section};

/// A line of nodes across the section from the lower to the upper skin: a web or a blunt edge.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bridge {
    /// The chordwise place, as an index.
    pub column: usize,
    pub divisions: usize,
}

pub(super) struct RingNodes {
    /// From leading to trailing edge. On a sheet, both sides are the same nodes.
    pub upper: Vec<usize>,
    pub lower: Vec<usize>,
    /// Each bridge in this section by its column, with its nodes from lower to upper. Where an
    /// edge is sharp, all its nodes are the same.
    pub bridges: Vec<(usize, Vec<usize>)>,
}

impl RingNodes {
    pub fn new(
        mesh: &mut Mesh,
        section: &Section,
        sheet: bool,
        x: &[f64],
        bridges: &[Bridge],
    ) -> Self {
        let (mut lower, mut upper) = (Vec::new(), Vec::new());
        for (column, &at) in x.iter().enumerate() {
            let [below, above] = section.ordinates(at);
            let on_edge = column == 0 || column == x.len() - 1;
            if sheet || (on_edge && above - below < MIN_GAP) {
                upper.push(mesh.add_node(section.point(at, 0.5 * (below + above))));
                lower.push(upper[column]);
            } else {
                upper.push(mesh.add_node(section.point(at, above)));
                lower.push(mesh.add_node(section.point(at, below)));
            }
        }
        let line = |bridge: &Bridge| {
            (
                bridge.column,
                line(mesh, lower[bridge.column], upper[bridge.column], bridge.divisions),
            )
        };
        let bridges = bridges.iter().map(line).collect();
        Self { upper, lower, bridges }
    }

    pub fn bridge(&self, column: usize) -> &[usize] {
        self.bridges.iter().find(|bridge| bridge.0 == column).map_or(&[], |bridge| &bridge.1)
    }
}

fn line(mesh: &mut Mesh, from: usize, to: usize, divisions: usize) -> Vec<usize> {
    let node = |k: usize| match k {
        _ if k == 0 || from == to => from,
        _ if k == divisions => to,
        _ => mesh.add_node(mesh.nodes[from].lerp(&mesh.nodes[to], k as f64 / divisions as f64)),
    };
    (0..=divisions).map(node).collect()
}
