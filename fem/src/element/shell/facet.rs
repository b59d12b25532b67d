//! The flat mid-plane of a shell element, and what quad and triangle share on it.
//!
//! Element axes: x is the 0° direction and z the outward normal. A point at height z moves by
//! (u + z θy, v - z θx, w). Matrices have room for four nodes; a triangle fills three.

use crate::Vec3;
use crate::dense::product;
use bladeframe_mesh::Cell;
use nalgebra::{DMatrix, Matrix6, SMatrix, Vector2};

/// A column for each of N quantities, which tells how it follows the unknowns in global axes.
pub(super) type Map<const N: usize> = SMatrix<f64, 24, N>;
/// To εxx, εyy, γxy, κxx, κyy, κxy and the drilling mismatch.
pub(super) type StrainMap = Map<7>;

/// To the deformation at each recovery point, with the shape functions there, and to the shear force.
pub(super) type StateMaps = (Vec<(StrainMap, [f64; 4])>, Map<2>);

/// The shape functions and their gradients at a point, with its weight in an integral over area.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sample {
    pub shape: [f64; 4],
    pub gradients: [Vector2<f64>; 4],
    pub weight: f64,
}

pub(super) struct Facet {
    pub count: usize,
    /// The corners in element axes, about their mean.
    pub corners: [Vector2<f64>; 4],
    pub area: f64,
    axes: [Vec3; 3],
    /// Each node reaches the mid-plane by a rigid link of this length along the normal. The links
    /// take up both the laminate's offset and the warp of a quad, and keep rigid motion exact.
    links: [f64; 4],
}

impl Facet {
    pub fn new(cell: &Cell, nodes: &[Vec3], offset: f64) -> Self {
        let axes = cell.frame(nodes);
        let centre = cell.centre(nodes);
        let mut corners = [Vector2::zeros(); 4];
        let mut links = [0.0; 4];
        for (k, &node) in cell.nodes.iter().enumerate() {
            let arm = nodes[node] - centre;
            corners[k] = Vector2::new(axes[0].dot(&arm), axes[1].dot(&arm));
            links[k] = offset - axes[2].dot(&arm);
        }
        Self { count: cell.nodes.len(), corners, area: cell.area_vector(nodes).norm(), axes, links }
    }

    /// How u, v, w, θx, θy and θz of a corner follow the six unknowns of its node.
    #[inline]
    fn motions(&self, node: usize) -> [[f64; 6]; 6] {
        let [x, y, z] = self.axes;
        let link = self.links[node];
        let none = Vec3::zeros();
        let six = |shift: Vec3, turn: Vec3| [shift.x, shift.y, shift.z, turn.x, turn.y, turn.z];
        [
            six(x, y * link),
            six(y, x * -link),
            six(z, none),
            six(none, x),
            six(none, y),
            six(none, z),
        ]
    }

    pub fn strain_map(&self, sample: &Sample) -> StrainMap {
        let mut map = StrainMap::zeros();
        let [exx, eyy, gxy, kxx, kyy, kxy, drill] = &mut map.data.0;
        for node in 0..self.count.min(4) {
            let [u, v, _, rx, ry, rz] = self.motions(node);
            let [dx, dy] = sample.gradients[node].data.0[0];
            for k in 0..6 {
                let i = 6 * node + k;
                exx[i] = dx * u[k];
                eyy[i] = dy * v[k];
                gxy[i] = dy * u[k] + dx * v[k];
                kxx[i] = dx * ry[k];
                kyy[i] = -dy * rx[k];
                kxy[i] = dy * ry[k] - dx * rx[k];
                drill[i] = sample.shape[node] * rz[k] + 0.5 * (dy * u[k] - dx * v[k]);
            }
        }
        map
    }

    /// To the integral of the transverse shear strain along each of these sides, with linear rotations.
    pub fn side_shears<const N: usize>(&self, sides: [[usize; 2]; N]) -> Map<N> {
        let mut map = Map::zeros();
        for (shear, [from, to]) in map.data.0.iter_mut().zip(sides) {
            let side = self.corners[to] - self.corners[from];
            for (node, sign) in [(from, -1.0), (to, 1.0)] {
                let [_, _, w, rx, ry, _] = self.motions(node);
                for k in 0..6 {
                    shear[6 * node + k] = sign * w[k] + 0.5 * (side.x * ry[k] - side.y * rx[k]);
                }
            }
        }
        map
    }

    /// A symmetric matrix in global axes, from its blocks between corners in element axes.
    pub fn globalise(&self, block: impl Fn(usize, usize) -> Matrix6<f64>) -> DMatrix<f64> {
        let motions: [Matrix6<f64>; 4] = std::array::from_fn(|node| self.motions(node).into());
        let mut global = DMatrix::zeros(6 * self.count, 6 * self.count);
        for (a, b) in (0..self.count).flat_map(|a| (0..=a).map(move |b| (a, b))) {
            let turned = product(&product(&motions[a], &block(a, b)), &motions[b].transpose());
            global.fixed_view_mut::<6, 6>(6 * a, 6 * b).copy_from(&turned);
            global.fixed_view_mut::<6, 6>(6 * b, 6 * a).copy_from(&turned.transpose());
        }
        global
    }
}
