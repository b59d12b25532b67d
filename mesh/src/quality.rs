//! Checks that every cell can be an element, and measures the worst.

use crate::{Cell, Culprit, Mesh, MeshError, Shape, Vec3};

/// The worst cells of a mesh that has no degenerate one.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Quality {
    /// The largest ratio of a cell's length to its width, and that cell.
    pub aspect_ratio: (f64, usize),
    /// The largest angle between the normals at opposite corners of a quad, and that cell.
    pub warp: (f64, usize),
}

impl Mesh {
    /// Refuses a degenerate cell, naming it and its position.
    pub fn check(&self) -> Result<Quality, MeshError> {
        let mut quality = Quality::default();
        for (index, cell) in self.cells.iter().enumerate() {
            let fault = |what: &str| {
                let known = cell.nodes.iter().all(|&node| node < self.nodes.len());
                let at = if known { cell.centre(&self.nodes) } else { Vec3::zeros() };
                Culprit::Cell(index).error(
                    format!(
                        "element {} at ({:.4}, {:.4}, {:.4}) {what}",
                        index + 1,
                        at.x,
                        at.y,
                        at.z
                    ),
                    "look there for a shape that folds, pinches or changes abruptly, \
                     or use smaller elements",
                )
            };
            let (aspect_ratio, warp) = measure(cell, &self.nodes).map_err(fault)?;
            if aspect_ratio > quality.aspect_ratio.0 {
                quality.aspect_ratio = (aspect_ratio, index);
            }
            if warp > quality.warp.0 {
                quality.warp = (warp, index);
            }
        }
        Ok(quality)
    }
}

fn measure(cell: &Cell, nodes: &[Vec3]) -> Result<(f64, f64), &'static str> {
    let count = cell.nodes.len();
    if cell.nodes.iter().any(|&node| node >= nodes.len()) {
        return Err("names a node that does not exist");
    }
    let side = |k: usize| nodes[cell.nodes[(k + 1) % count]] - nodes[cell.nodes[k % count]];
    let longest = (0..count).map(|k| side(k).norm_squared()).fold(0.0, f64::max);
    let area = cell.area_vector(nodes);
    let aspect_ratio = longest / area.norm();
    if !aspect_ratio.is_finite() || aspect_ratio > 1e6 {
        return Err("is degenerate: it has no area");
    }
    let corners: Vec<Vec3> = (0..count).map(|k| side(k).cross(&side(k + 1))).collect();
    if corners.iter().any(|corner| corner.dot(&area) <= 1e-6 * area.norm_squared()) {
        return Err("is degenerate: it is folded, concave or has a collapsed side");
    }
    let normal = area.normalize();
    if normal.cross(&cell.axis).norm() <= 1e-3 * cell.axis.norm() {
        return Err("faces along its 0° direction, so its plies have no direction");
    }
    if normal.dot(&cell.up).abs() <= 1e-6 * cell.up.norm() {
        return Err("has no outward side");
    }
    Ok(match cell.shape {
        Shape::Triangle => (0.5 * aspect_ratio, 0.0),
        Shape::Quad => {
            (aspect_ratio, corners[0].angle(&corners[2]).max(corners[1].angle(&corners[3])))
        }
    })
}
