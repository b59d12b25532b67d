//! Fills a plane polygon with triangles, without adding nodes on its boundary.

use spade::{
    AngleLimit, ConstrainedDelaunayTriangulation, Point2, RefinementParameters, Triangulation,
};
use std::collections::HashSet;

/// The polygon's points followed by the new ones, and anticlockwise triangles between them.
pub(crate) struct Filling {
    pub points: Vec<[f64; 2]>,
    pub triangles: Vec<[usize; 3]>,
}

/// `None` if the polygon touches or crosses itself.
pub(crate) fn fill(polygon: &[[f64; 2]], size: f64) -> Option<Filling> {
    let mut triangulation = ConstrainedDelaunayTriangulation::<Point2<f64>>::new();
    let mut vertices = Vec::new();
    for &[x, y] in polygon {
        vertices.push(triangulation.insert(spade::mitigate_underflow(Point2::new(x, y))).ok()?);
    }
    if triangulation.num_vertices() != polygon.len() {
        return None;
    }
    for (k, &from) in vertices.iter().enumerate() {
        let edges = triangulation.try_add_constraint(from, vertices[(k + 1) % vertices.len()]);
        if edges.len() != 1 {
            return None;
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
