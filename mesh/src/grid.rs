//! A structured mesh on any parametric surface.

use crate::{Mesh, Shape, Vec3};

/// Meshes `surface(u, v)` over the unit square with `divisions` quads, or with each split into
/// two triangles.
///
/// Node (i, j) has the index `i + j * (divisions[0] + 1)`. The 0° direction runs along u, and the
/// normal is ∂u × ∂v.
pub fn surface_grid(
    divisions: [usize; 2],
    shape: Shape,
    surface: impl Fn(f64, f64) -> Vec3,
) -> Mesh {
    let [along_u, along_v] = divisions;
    let mut mesh = Mesh::default();
    for j in 0..=along_v {
        for i in 0..=along_u {
            mesh.add_node(surface(i as f64 / along_u as f64, j as f64 / along_v as f64));
        }
    }
    for (i, j) in (0..along_v).flat_map(|j| (0..along_u).map(move |i| (i, j))) {
        let a = i + j * (along_u + 1);
        let [b, c, d] = [a + 1, a + along_u + 2, a + along_u + 1];
        let axis = mesh.nodes[b] - mesh.nodes[a] + mesh.nodes[c] - mesh.nodes[d];
        // Alternating diagonals favour no direction.
        let facets: &[&[usize]] = match shape {
            Shape::Triangle if (i + j) % 2 == 0 => &[&[a, b, c], &[a, c, d]],
            Shape::Triangle => &[&[a, b, d], &[b, c, d]],
            _ => &[&[a, b, c, d]],
        };
        for corners in facets {
            mesh.add_facet(corners, axis);
        }
    }
    mesh
}
