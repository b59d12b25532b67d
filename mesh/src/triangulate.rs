//! Fills a plane polygon that may have holes with triangles, without adding nodes on its boundary.

use spade::{
    AngleLimit, ConstrainedDelaunayTriangulation, Point2, RefinementParameters, Triangulation,
};
use std::collections::HashSet;

/// The points of the loops followed by the new ones, and anticlockwise triangles between them.
pub(crate) struct Filling {
    pub points: Vec<[f64; 2]>,
    pub triangles: Vec<[usize; 3]>,
}

/// The first loop is the outside and the others are holes. `None` if loops touch or cross.
pub(crate) fn fill(loops: &[Vec<[f64; 2]>], size: f64) -> Option<Filling> {
    let polygon = loops.concat();
    let mut triangulation = ConstrainedDelaunayTriangulation::<Point2<f64>>::new();
    let mut vertices = Vec::new();
    for &[x, y] in &polygon {
        vertices.push(triangulation.insert(spade::mitigate_underflow(Point2::new(x, y))).ok()?);
    }
    if triangulation.num_vertices() != polygon.len() {
        return None;
    }
    let mut rest = &vertices[..];
    for points in loops {
        let own = rest.split_off(..points.len())?;
        for (k, &from) in own.iter().enumerate() {
            if triangulation.try_add_constraint(from, own[(k + 1) % own.len()]).len() != 1 {
                return None;
            }
        }
    }
    let parameters = RefinementParameters::new()
        .exclude_outer_faces(true)
        .keep_constraint_edges()
        .with_angle_limit(AngleLimit::from_deg(20.0))
        .with_max_allowed_area(0.6 * size * size)
        .with_max_additional_vertices(polygon.len().pow(2));
    let outside: HashSet<_> = triangulation.refine(parameters).excluded_faces.into_iter().collect();
    let inside = triangulation.inner_faces().filter(|face| !outside.contains(&face.fix()));
    Some(Filling {
        triangles: inside.map(|face| face.vertices().map(|vertex| vertex.index())).collect(),
        points: triangulation.vertices().map(|vertex| vertex.position().into()).collect(),
    })
}
