//! Meshes each design once, in the coordinates in which it is described.

mod beam;
mod creases;
mod imported;
mod shell;
mod simple;
mod slabs;
mod solid;
mod walled_solid;
mod walls;

use crate::diagnostic::Result;
use crate::input::{Body, Case, Design, Fidelity, Fill, Kind, Layup, Load, Selection, Stuffing};
use crate::progress::Progress;
use bladeframe_fem::Property;
use bladeframe_materials::Material;
use bladeframe_mesh::{Contour, Face, Loft, Mesh, Panel, Ring, Side};
use indexmap::{IndexMap, IndexSet};
use nalgebra::Vector2;
use std::sync::Arc;

pub(super) use crate::deck::Group;
pub(crate) use walls::WallLayers;

/// What a face or a strip belongs to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Piece {
    Panel(Panel),
    Hole(usize),
    /// Only on a beam: the whole of a section without walls, and its two edges.
    Core,
    LeadingEdge,
    TrailingEdge,
}

impl From<Contour> for Piece {
    fn from(contour: Contour) -> Self {
        match contour {
            Contour::Hole(hole) => Self::Hole(hole),
            Contour::Outer(side) => Self::skin(side),
            _ => Self::Core,
        }
    }
}

impl Piece {
    fn skin(side: Option<Side>) -> Self {
        Self::Panel(Panel::Skin { side, zone: None })
    }
}

/// A lengthwise strip of a beam's surface, in the beam's (y, z).
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Strip {
    pub piece: Piece,
    pub centre: Vector2<f64>,
    /// Its width, by which a force is shared out.
    pub width: f64,
    /// The outward normal, times the width that a pressure acts on.
    pub normal: Vector2<f64>,
}

#[derive(Debug, Default)]
pub(crate) struct Meshed {
    pub mesh: Mesh,
    /// For each cell.
    pub properties: Vec<Property>,
    /// From root to tip, if it has a span. A beam's cell k lies between rings k and k + 1.
    pub rings: Vec<Ring>,
    /// The shells, or the faces of a solid between its ends.
    pub faces: Vec<(Face, Piece)>,
    /// For each cell of a beam or rod.
    pub strips: Vec<Arc<[Strip]>>,
    /// For each cell of a part with a skin: the layers of a shell or a solid, or of each first strip of a beam.
    pub walls: Vec<Arc<[WallLayers]>>,
    pub groups: IndexMap<String, Group>,
    /// The surface that the nodes of a shell lie on.
    pub surface: Option<Loft>,
    /// The distance from the root of each station with a notable kink.
    pub creases: Vec<f64>,
}

pub(super) fn mesh(case: &Case, design: &Design, progress: &Progress) -> Result<Meshed> {
    let meshed = match &design.kind {
        Kind::Member(member) if matches!(member.body, Body::Bare(_)) => Err(design.place.error(
            "it has no structure",
            "give it a `skin` or a `fill`; `bladeframe rotor` needs neither",
        )),
        Kind::Member(member) => {
            let sections = named_sections(case, design);
            match member.elements {
                Fidelity::Beam => beam::mesh(design, member, &sections, progress),
                Fidelity::Shell => shell::mesh(
                    design,
                    member,
                    &sections,
                    case.settings.depths.get(&design.name),
                    progress,
                ),
                Fidelity::Solid => solid::mesh(member, &sections),
            }
        }
        Kind::Rod(rod) => Ok(simple::rod(rod)),
        Kind::Point(point) => Ok(simple::point(point)),
        Kind::Imported(imported) => imported::mesh(design, imported, progress),
    };
    let mut meshed = meshed.map_err(|error| error.within(&format!("part `{}`", design.name)))?;
    select_faces(design, &mut meshed)?;
    meshed.creases = design.member().map(creases::find).unwrap_or_default();
    if !case.load_cases.is_empty() {
        warn_of_unchecked_materials(design, progress);
    }
    Ok(meshed)
}

/// The distances from the root at which any copy needs nodes.
fn named_sections(case: &Case, design: &Design) -> Vec<f64> {
    let is_ours = |part: usize| std::ptr::eq(&*case.parts[part].design, design);
    let sections = case.regions().filter(|region| is_ours(region.part)).filter_map(|region| {
        match region.selection {
            Selection::Section(fraction) => Some(fraction * design.length()?),
            _ => None,
        }
    });
    let ends = case.loads().filter_map(|load| match load {
        Load::AlongSpan { on, span, .. } if is_ours(on.part) => Some(*span),
        _ => None,
    });
    sections.chain(ends.flatten()).collect()
}

/// Each selector takes the outer faces whose corners all lie on or in its shape.
fn select_faces(design: &Design, meshed: &mut Meshed) -> Result<()> {
    if design.selectors.is_empty() {
        return Ok(());
    }
    let mesh = &meshed.mesh;
    let sides =
        mesh.sides().into_iter().filter(|(_, faces)| faces.len() == 1).map(|(corners, faces)| {
            (faces[0], corners.into_iter().filter(|&node| node != usize::MAX).collect())
        });
    let shells = mesh.cells.iter().enumerate().filter(|(_, cell)| cell.shape.dimension() == 2);
    let mut outer: Vec<(Face, Vec<usize>)> = sides
        .chain(shells.map(|(cell, shell)| (Face { cell, side: 0 }, shell.nodes.clone())))
        .collect();
    // The core of a shell lies behind its skin.
    outer.retain(|(face, _)| meshed.surface.is_none() || face.cell < meshed.faces.len());
    outer.sort_unstable();
    for (name, selector, place) in &design.selectors {
        let miss = |corners: &[usize]| {
            corners.iter().map(|&node| selector.distance(mesh.nodes[node])).fold(0.0, f64::max)
        };
        let tolerance = |corners: &[usize]| {
            selector
                .tolerance
                .unwrap_or(0.01 * (mesh.nodes[corners[1]] - mesh.nodes[corners[0]]).norm())
        };
        let faces: Vec<Face> = outer
            .iter()
            .filter(|(_, corners)| miss(corners) <= tolerance(corners))
            .map(|face| face.0)
            .collect();
        if faces.is_empty() {
            let nearest = outer.iter().map(|(_, corners)| miss(corners)).reduce(f64::min);
            let hint = nearest.map_or("only shells and solids have faces".into(), |miss| {
                format!("the nearest misses it by {}", crate::quantity::format::length(miss))
            });
            return Err(place.error(
                format!("the region `{name}` of `{}` holds no face: {hint}", design.name),
                "give its place in the part's own coordinates, before `rotate` and `translate`, or widen its `tolerance`",
            ));
        }
        if meshed.groups.insert(name.clone(), Group::Faces(faces)).is_some() {
            return Err(place
                .error(format!("the file already has a group `{name}`"), "choose another name"));
        }
    }
    Ok(())
}

/// The plies of a wall or of a solid.
pub(crate) enum Stack<'a> {
    Wall(&'a Layup),
    Solid(&'a Fill),
}

/// `None` for a section without a shape.
pub(crate) fn stacks(design: &Design) -> Option<Vec<Stack<'_>>> {
    Some(match &design.kind {
        Kind::Member(member) => match &member.body {
            Body::Skinned { skin, .. } => {
                let walls = skin.linings().map(|lining| Stack::Wall(&lining.layup));
                walls.chain(skin.fills().map(Stack::Solid)).collect()
            }
            Body::Filled { fill, .. } | Body::Profiled { fill, .. } => vec![Stack::Solid(fill)],
            Body::Given(_) | Body::Bare(_) => return None,
        },
        Kind::Imported(imported) => match &imported.stuffing {
            Stuffing::Solid(named, rest) => {
                named.iter().map(|named| &named.1).chain(rest).map(Stack::Solid).collect()
            }
            Stuffing::Shell(layup, _) => vec![Stack::Wall(layup)],
        },
        _ => Vec::new(),
    })
}

/// `None` as for `stacks`.
pub(crate) fn materials(design: &Design) -> Option<Vec<&Material>> {
    if let Kind::Rod(rod) = &design.kind {
        return Some(vec![&rod.section.material]);
    }
    let plies = stacks(design)?.into_iter().flat_map(|stack| match stack {
        Stack::Wall(layup) => layup.laminate.plies(),
        Stack::Solid(fill) => fill.section.material().plies(),
    });
    Some(plies.map(|ply| &*ply.material).collect())
}

fn warn_of_unchecked_materials(design: &Design, progress: &Progress) {
    let Some(materials) = materials(design) else {
        let text = format!(
            "part `{}` has a section without a shape, so it is left out of the failure index",
            design.name
        );
        return progress.warn(&design.place.warning(text));
    };
    for name in materials
        .iter()
        .filter(|material| material.strength().is_none())
        .map(|material| material.name())
        .collect::<IndexSet<_>>()
    {
        let text = format!(
            "material `{name}` has no strength, so in part `{}` it is left out of the failure index",
            design.name
        );
        progress.warn(&design.place.warning(text));
    }
}
