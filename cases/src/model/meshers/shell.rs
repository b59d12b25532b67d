//! A blade or strut as shells, with its core and glue as solids between them.

use super::walls::{Sections, WallLayers, unjudged, warn_of_thick_walls};
use super::{Meshed, Piece};
use crate::diagnostic::Result;
use crate::input::{Body, Design, Member};
use crate::progress::Progress;
use bladeframe_fem::Property;
use bladeframe_mesh::{Cell, Face, Panel, Ring, Varying};
use std::sync::Arc;

pub(super) fn mesh(
    design: &Design,
    member: &Member,
    named: &[f64],
    given_depth: Option<&Varying>,
    progress: &Progress,
) -> Result<Meshed> {
    let Body::Skinned { loft, skin } = &member.body else {
        unreachable!("only a skin is read as shells")
    };
    let depth = given_depth.cloned().map_or_else(|| skin.build.mid_depth(loft), Ok);
    let depth = depth.map_err(|error| member.locate(error))?;
    let surface = skin.build.surface_at(loft, &depth).map_err(|error| member.locate(error))?;
    let shell =
        skin.build.shells([loft, &surface.refined(member.refinement)], member.element_size, named);
    let mut shell = shell.map_err(|error| member.locate(error))?;
    let mut sections = Sections::new(skin, loft);
    let mut meshed = Meshed::default();
    for (index, (&panel, stack)) in shell.panels.iter().zip(&shell.stacks).enumerate() {
        let cell = &shell.mesh.cells[index];
        let [inner, outer] = bay(&shell.rings, cell).map(|at| depth.at(at));
        let mut wall = sections.shell(panel, stack, 0.5 * (inner + outer))?;
        // The smallest triangles of a rib lie within the thickness of the skin, where there is no rib.
        // They join the two, but their stress is that of no material.
        let side = |k: usize| {
            (shell.mesh.nodes[cell.nodes[k]] - shell.mesh.nodes[cell.nodes[(k + 1) % 3]]).norm()
        };
        if matches!(panel, Panel::Rib(_)) && (0..3).any(|k| side(k) < 0.25 * skin.thinnest()) {
            wall = Arc::new((*wall).clone().with_check(unjudged(*wall.check())));
        }
        meshed.properties.push(Property::Shell(wall));
        meshed.walls.push(sections.shared(WallLayers::new(panel, stack)));
        meshed.faces.push((Face { cell: index, side: 0 }, Piece::Panel(panel)));
    }
    for (cell, &(filling, share)) in
        shell.mesh.cells[shell.panels.len()..].iter_mut().zip(&shell.fillings)
    {
        let [from, to] = bay(&shell.rings, cell);
        [cell.axis, cell.up] = skin.fill(filling).directions(&member.frame(0.5 * (from + to)));
        meshed.properties.push(Property::Solid(sections.filling(filling, share, cell.shape)));
    }
    if shell.rings.len() <= 10 {
        progress.warn(&design.place.warning(format!(
            "part `{}` has only {} elements along its span, so peak strains come out low; reduce `element_size`",
            design.name,
            shell.rings.len() - 1,
        )));
    }
    warn_of_thick_walls(&design.name, member, loft, skin, progress);
    Ok(Meshed { mesh: shell.mesh, rings: shell.rings, surface: Some(surface), ..meshed })
}

/// The distances from the root of the first and the last ring that a cell touches.
pub(super) fn bay(rings: &[Ring], cell: &Cell) -> [f64; 2] {
    let at = |node: Option<&usize>| {
        rings[rings.partition_point(|ring| Some(&ring.nodes.end) <= node)].at
    };
    [at(cell.nodes.iter().min()), at(cell.nodes.iter().max())]
}
