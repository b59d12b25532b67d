//! The nodes and elements of a named region.

use super::{ShellPart, Structure};
use crate::diagnostic::Result;
use crate::input::{Region, Selection};
use bladeframe_fem::{Share, Spread};
use bladeframe_mesh::{Edge, Panel, Ring, Side};

pub(super) enum Extent {
    /// Elements of the model.
    Surface(Vec<usize>),
    /// A ring of the region's part.
    Section(usize),
    /// The nodes of the leading or trailing edge, ring by ring, with equal shares in each ring.
    Edge(Vec<Vec<Share>>),
}

impl Structure<'_> {
    pub(super) fn extent(&self, region: &Region) -> Result<Extent> {
        let part = &self.parts[region.part];
        let edge = |line: fn(&Ring) -> &Vec<usize>| {
            part.rings.iter().map(|ring| edge_shares(ring, line(ring))).collect()
        };
        let elements: Vec<usize> = match &region.selection {
            Selection::Section(fraction) => {
                return Ok(Extent::Section(part.ring_at(fraction * part.length())));
            }
            Selection::LeadingEdge => return Ok(Extent::Edge(edge(|ring| &ring.leading_edge))),
            Selection::TrailingEdge => return Ok(Extent::Edge(edge(|ring| &ring.trailing_edge))),
            selection => {
                part.elements.clone().filter(|&element| selects(selection, part, element)).collect()
            }
        };
        if elements.is_empty() {
            let remedy = match region.selection {
                Selection::Side(Side::Lower) => {
                    "a sheet is one surface: use its `skin`, where a positive pressure pushes on the upper side"
                }
                Selection::Named(_) => "later zones cover all of this one; reorder them",
                _ => "give the part some, or name another region",
            };
            return Err(region
                .place
                .error(format!("the region `{}` holds no elements", region.name), remedy));
        }
        Ok(Extent::Surface(elements))
    }

    /// The nodes of a surface or an edge.
    pub(super) fn nodes_of(&self, extent: &Extent) -> Vec<usize> {
        let mut nodes: Vec<usize> = match extent {
            Extent::Surface(elements) => elements
                .iter()
                .flat_map(|&e| &self.model.elements()[e].cell().nodes)
                .copied()
                .collect(),
            Extent::Edge(rings) => rings.iter().flatten().map(|share| share.node).collect(),
            Extent::Section(_) => Vec::new(),
        };
        nodes.sort_unstable();
        nodes.dedup();
        nodes
    }

    /// The point that stands for a region: its loads act there, and its probes read there.
    pub(super) fn spread(&self, region: &Region) -> Result<Spread> {
        let rings = &self.parts[region.part].rings;
        let spread = match self.extent(region)? {
            Extent::Surface(elements) => Spread::over_surface(&self.model, &elements),
            Extent::Section(ring) => return self.section_spread(region, &rings[ring]),
            Extent::Edge(shares) => {
                let reach = |k: usize| {
                    rings[(k + 1).min(rings.len() - 1)].at - rings[k.saturating_sub(1)].at
                };
                let weighted = shares.iter().enumerate().flat_map(|(k, ring)| {
                    ring.iter()
                        .map(move |&share| Share { weight: share.weight * reach(k), ..share })
                });
                Spread::new(&self.model, weighted)
            }
        };
        spread.ok_or_else(|| too_small(region))
    }

    /// Weighted by axial stiffness, so that a force strains all the walls alike.
    pub(super) fn section_spread(&self, region: &Region, ring: &Ring) -> Result<Spread> {
        let shares = ring.edges.iter().flat_map(|edge| {
            let stiffness = 1.0 / self.section(edge.cell).laminate().compliance()[(0, 0)];
            edge.nodes.map(|node| Share {
                node,
                element: edge.cell,
                weight: stiffness * self.length_of(edge),
            })
        });
        Ok(Spread::new(&self.model, shares).ok_or_else(|| too_small(region))?.at(ring.origin))
    }

    pub(super) fn length_of(&self, edge: &Edge) -> f64 {
        (self.model.nodes()[edge.nodes[0]] - self.model.nodes()[edge.nodes[1]]).norm()
    }
}

fn too_small(region: &Region) -> crate::Error {
    region.place.error(
        format!("the region `{}` is too small to carry a load", region.name),
        "check the units of its part",
    )
}

fn edge_shares(ring: &Ring, line: &[usize]) -> Vec<Share> {
    let share = |&node: &usize| {
        let element = ring.edges.iter().find(|edge| edge.nodes.contains(&node))?.cell;
        Some(Share { node, element, weight: 1.0 / line.len() as f64 })
    };
    line.iter().filter_map(share).collect()
}

fn selects(selection: &Selection, part: &ShellPart, element: usize) -> bool {
    match (selection, part.panel(element)) {
        (Selection::Whole, _) | (Selection::Skin, Panel::Skin { .. }) => true,
        (Selection::Webs, Panel::Web(_)) | (Selection::Ribs, Panel::Rib(_)) => true,
        (Selection::Side(wanted), Panel::Skin { side, .. }) => side == Some(*wanted),
        (Selection::Named(name), _) => part.lining(element).name.as_ref() == Some(name),
        _ => false,
    }
}
