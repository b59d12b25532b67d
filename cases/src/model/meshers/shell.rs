//! A blade or strut as shells.

use super::mid_surface::MidSurface;
use super::{Meshed, Piece};
use crate::diagnostic::Result;
use crate::input::{Body, Design, Member};
use crate::progress::Progress;
use bladeframe_fem::{Property, ShellSection};
use bladeframe_mesh::{Face, Loft, Panel, ShellMesh};
use std::sync::Arc;

pub(super) fn mesh(
    design: &Design,
    member: &Member,
    sections: &[f64],
    progress: &Progress,
) -> Result<Meshed> {
    let Body::Skinned { loft, skin } = &member.body else {
        unreachable!("only a skin is read as shells")
    };
    let mut middle = MidSurface::new(member, loft, skin)?;
    let shell = ShellMesh::new(
        &middle.surface.refined(member.refinement),
        &skin.layout,
        member.element_size,
        sections,
    )
    .map_err(|error| member.locate(error))?;
    let wall = |(cell, &panel): (&bladeframe_mesh::Cell, &Panel)| {
        let at = |node: Option<&usize>| {
            shell.rings[shell.rings.partition_point(|ring| Some(&ring.nodes.end) <= node)].at
        };
        let wall = middle.wall(panel, [at(cell.nodes.iter().min()), at(cell.nodes.iter().max())]);
        let side = |k: usize| {
            (shell.mesh.nodes[cell.nodes[k]] - shell.mesh.nodes[cell.nodes[(k + 1) % 3]]).norm()
        };
        let is_buried = matches!(panel, Panel::Rib(_))
            && (0..3).any(|k| side(k) < 0.25 * skin.base.layup.laminate.thickness());
        if is_buried { unjudged(&wall) } else { wall }
    };
    let walls: Vec<Arc<ShellSection>> =
        shell.mesh.cells.iter().zip(&shell.panels).map(wall).collect();
    if shell.rings.len() <= 10 {
        progress.warn(&design.place.warning(format!(
            "part `{}` has only {} elements along its span, so peak strains come out low; reduce `element_size`",
            design.name,
            shell.rings.len() - 1,
        )));
    }
    let overlap = overlap(&middle.surface, &shell, &walls);
    if overlap > 0.05 {
        progress.warn(&design.place.warning(format!(
            "the upper and lower skins of `{}` overlap by {:.0} % of their volume, so the section is nearly solid \
             and shells do not model it well; thin the skin, or give the part a `fill`",
            design.name,
            100.0 * overlap,
        )));
    }
    let faces = shell
        .panels
        .iter()
        .enumerate()
        .map(|(cell, &panel)| (Face { cell, side: 0 }, Piece::Panel(panel)))
        .collect();
    let properties = walls.into_iter().map(Property::Shell).collect();
    Ok(Meshed {
        mesh: shell.mesh,
        properties,
        rings: shell.rings,
        faces,
        surface: Some(middle.surface),
        ..Meshed::default()
    })
}

/// The smallest triangles of a rib lie within the thickness of the skin, where there is no rib.
/// They join the two, but their stress is that of no material.
fn unjudged(wall: &ShellSection) -> Arc<ShellSection> {
    let mut check = *wall.check();
    (check.laminate_factor, check.metal_factor) = (0.0, 0.0);
    Arc::new(wall.clone().with_check(check))
}

/// The share of the skin that lies where the section is shallower than its two skins.
fn overlap(surface: &Loft, shell: &ShellMesh, walls: &[Arc<ShellSection>]) -> f64 {
    let (mut volume, mut twice) = (f64::MIN_POSITIVE, 0.0);
    for ((cell, panel), wall) in shell.mesh.cells.iter().zip(&shell.panels).zip(walls) {
        if matches!(panel, Panel::Skin { side: Some(_), .. }) && !surface.is_sheet() {
            let (centre, area) =
                (cell.centre(&shell.mesh.nodes), cell.area_vector(&shell.mesh.nodes).norm());
            let cut = surface
                .section((centre - surface.placement().root()).dot(&surface.placement().span()));
            let (thickness, room) =
                (wall.laminate().thickness(), 0.5 * cut.height(cut.x_of(centre)));
            // Only where the skin lies along the chord does the height measure its room.
            let lies_flat = cell.frame(&shell.mesh.nodes)[2].dot(&cut.up_axis).abs();
            volume += area * thickness;
            twice += area * lies_flat * (0.5 * thickness - wall.offset() - room).max(0.0);
        }
    }
    twice / volume
}
