//! A filled blade, a strut or an insert as ten-node tets.

use super::Meshed;
use crate::diagnostic::Result;
use crate::input::{Body, Member};
use bladeframe_fem::Property;
use bladeframe_mesh::{MeshError, Outline, Profile, SolidLoft, SolidMesh, span_places};

pub(super) fn mesh(member: &Member, sections: &[f64]) -> Result<Meshed> {
    let size = member.element_size;
    let (solid, fill) = match &member.body {
        Body::Filled { loft, fill, holes } => (
            SolidLoft::new(&loft.refined(member.refinement), holes, size)
                .and_then(|solid| solid.mesh(sections)),
            fill,
        ),
        Body::Profiled { outer, holes, fill, .. } => (sweep(member, outer, holes, sections), fill),
        _ => unreachable!("only a filled section is read as solids"),
    };
    let SolidMesh { mut mesh, sides, rings, .. } = solid.map_err(|error| member.locate(error))?;
    mesh.cells.iter_mut().for_each(|cell| (cell.axis, cell.up) = (fill.axis, fill.build_direction));
    let faces = sides.into_iter().map(|(face, contour)| (face, contour.into())).collect();
    Ok(Meshed {
        properties: vec![Property::Solid(fill.section.clone()); mesh.cells.len()],
        mesh,
        rings,
        faces,
        ..Meshed::default()
    })
}

fn sweep(
    member: &Member,
    outer: &Outline,
    holes: &[(Outline, Option<String>)],
    sections: &[f64],
) -> std::result::Result<SolidMesh, MeshError> {
    let (placement, size) = (&member.placement, member.element_size);
    let profile = Profile::refined(
        outer,
        &holes.iter().map(|hole| hole.0.clone()).collect::<Vec<_>>(),
        size,
        member.refinement,
    )?;
    // A plate that is thinner than its elements gets more layers too.
    let layer = size.min(placement.length() / member.refinement);
    SolidMesh::sweep(&profile, &span_places(placement.length(), sections, layer)?, size, |at| {
        let (origin, scale) = (placement.root() + placement.span() * at, member.scale(at));
        (
            origin,
            profile
                .points
                .iter()
                .map(|point| {
                    origin + (placement.chord() * point.x + placement.up() * point.y) * scale
                })
                .collect(),
        )
    })
}
