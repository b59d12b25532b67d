//! Ten-node tets, by sweeping a [`Profile`] along a span. Each prism becomes three tets.

mod lofted;

use crate::spacing::check_cell_count;
use crate::{Cell, Contour, Face, Mesh, MeshError, Profile, Ring, Shape, TET_EDGES, Vec3};
use std::collections::HashMap;

pub use lofted::{Hole, SolidLoft};

/// A corner of a tet: its point of the profile, and 0 in the inner ring or 1 in the outer.
type Corner = (usize, usize);

/// A swept solid.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct SolidMesh {
    /// The nodes and cells. Their material directions are the global x and z.
    pub mesh: Mesh,
    /// The faces of the surface between the two ends.
    pub sides: Vec<(Face, Contour)>,
    /// The rings, from root to tip.
    pub rings: Vec<Ring>,
}

impl SolidMesh {
    /// Sweeps a profile through the distances in `places`. For any distance, `section` gives
    /// the span line and each point of the profile in space. `size` serves only the messages.
    pub fn sweep(
        profile: &Profile,
        places: &[f64],
        size: f64,
        section: impl Fn(f64) -> (Vec3, Vec<Vec3>),
    ) -> Result<Self, MeshError> {
        check_cell_count((3 * profile.triangles.len() * places.len()) as f64, size)?;
        let mut solid = Self::default();
        for (ring, &at) in places.iter().enumerate() {
            if ring > 0 {
                solid.mesh.nodes.extend(section(0.5 * (places[ring - 1] + at)).1);
            }
            let ((origin, points), first) = (section(at), solid.mesh.nodes.len());
            solid.mesh.nodes.extend(points);
            solid.rings.push(Ring::new(at, origin, first..solid.mesh.nodes.len()));
        }
        let nodes = &solid.mesh.nodes;
        let area = |corners: &[usize; 6]| {
            (nodes[corners[1]] - nodes[corners[0]]).cross(&(nodes[corners[2]] - nodes[corners[0]]))
        };
        let mirrored = profile
            .triangles
            .iter()
            .map(area)
            .sum::<Vec3>()
            .dot(&(solid.rings[1].origin - solid.rings[0].origin))
            < 0.0;
        let contours = profile
            .boundary
            .iter()
            .map(|&([a, b, _], contour)| ([a.min(b), a.max(b)], contour))
            .collect();
        for bay in 0..places.len() - 1 {
            for corners in
                profile.triangles.iter().flat_map(|triangle| split_prism(triangle, mirrored))
            {
                solid.add_tet(profile, &contours, bay, corners);
            }
        }
        solid.mesh.check()?;
        Ok(solid)
    }

    fn add_tet(
        &mut self,
        profile: &Profile,
        contours: &HashMap<[usize; 2], Contour>,
        bay: usize,
        corners: [Corner; 4],
    ) {
        let count = profile.points.len();
        let between =
            |a: Corner, b: Corner| profile.between(a.0, b.0) + count * (2 * bay + a.1 + b.1);
        let nodes = corners
            .map(|corner| between(corner, corner))
            .into_iter()
            .chain(TET_EDGES.map(|[a, b]| between(corners[a], corners[b])));
        let cell = Cell::new(Shape::Tet10, nodes.collect(), Vec3::x(), Vec3::z());
        for side in 0..4 {
            let face = Face { cell: self.mesh.cells.len(), side };
            let (mut points, layers): (Vec<usize>, Vec<usize>) =
                cell.side_nodes(side).take(3).map(|node| (node % count, node / count)).unzip();
            points.sort_unstable();
            points.dedup();
            match points[..] {
                [a, b] => self.sides.extend(contours.get(&[a, b]).map(|&contour| (face, contour))),
                _ if layers == [0; 3] => self.rings[0].faces.push(face),
                _ if layers == [2 * bay + 2; 3] => self.rings[bay + 1].faces.push(face),
                _ => {}
            }
        }
        self.mesh.cells.push(cell);
    }
}

/// Every diagonal rises from the lower-numbered point, so that neighbours agree on it.
fn split_prism(triangle: &[usize; 6], mirrored: bool) -> [[Corner; 4]; 3] {
    let mut sorted = [triangle[0], triangle[1], triangle[2]];
    let anticlockwise = (0..3).filter(|&k| sorted[k] < sorted[(k + 1) % 3]).count() == 2;
    sorted.sort_unstable();
    let [a, b, c] = sorted;
    let mut tets = [
        [(a, 0), (b, 0), (c, 0), (c, 1)],
        [(a, 0), (b, 1), (b, 0), (c, 1)],
        [(a, 0), (a, 1), (b, 1), (c, 1)],
    ];
    if anticlockwise == mirrored {
        tets.iter_mut().for_each(|tet| tet.swap(1, 2));
    }
    tets
}
