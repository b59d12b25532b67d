//! A rod or cable as one element, and a point as one node.

use super::{Meshed, Piece, Strip};
use crate::Vec3;
use crate::input::{PointPart, RodPart};
use bladeframe_fem::Property;
use bladeframe_mesh::{Cell, Mesh, Ring, Shape};
use nalgebra::Vector2;

pub(super) fn rod(rod: &RodPart) -> Meshed {
    let (run, mut mesh) = (rod.ends[1] - rod.ends[0], Mesh::default());
    mesh.nodes = rod.ends.to_vec();
    mesh.cells.push(Cell::new(Shape::Line, vec![0, 1], run, Vec3::ith(run.iamin(), 1.0)));
    Meshed {
        mesh,
        properties: vec![Property::Rod(rod.section.clone())],
        rings: vec![Ring::new(0.0, rod.ends[0], 0..1), Ring::new(run.norm(), rod.ends[1], 1..2)],
        strips: vec![
            [Strip {
                piece: Piece::Core,
                centre: Vector2::zeros(),
                width: 1.0,
                normal: Vector2::zeros(),
            }]
            .into(),
        ],
        ..Meshed::default()
    }
}

pub(super) fn point(point: &PointPart) -> Meshed {
    let mut mesh = Mesh::default();
    mesh.nodes.push(point.position);
    mesh.cells.push(Cell::new(Shape::Point, vec![0], Vec3::x(), Vec3::z()));
    Meshed {
        mesh,
        properties: vec![Property::Mass(point.mass, Vec3::zeros(), point.inertia)],
        ..Meshed::default()
    }
}
