//! The flat mid-plane of a shell element, and what quad and triangle share on it.
//!
//! Element axes: x is the 0° direction and z the outward normal. A point at height z moves by
//! (u + z θy, v - z θx, w). Local matrices have room for four nodes; a triangle fills three.

use crate::Vec3;
use crate::field::{into_axes, rigid_arm};
use bladeframe_mesh::Cell;
use nalgebra::{DMatrix, DVector, Matrix3, Matrix6, RowSVector, SMatrix, SVector, Vector2};

pub(super) type LocalMatrix = SMatrix<f64, 24, 24>;
pub(super) type LocalVector = SVector<f64, 24>;
/// From the unknowns to εxx, εyy, γxy, κxx, κyy, κxy and the drilling mismatch.
pub(super) type StrainMap = SMatrix<f64, 7, 24>;

/// From the unknowns to the deformation at each recovery point, with the shape functions there,
/// and to the shear force.
pub(super) type StateMaps = (Vec<(SMatrix<f64, 6, 24>, [f64; 4])>, SMatrix<f64, 2, 24>);

/// The shape functions and their gradients at a point, with its weight in an integral over area.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sample {
    pub shape: [f64; 4],
    pub gradients: [Vector2<f64>; 4],
    pub weight: f64,
}

impl Sample {
    pub fn strain_map(&self) -> StrainMap {
        let mut map = StrainMap::zeros();
        for (node, (gradient, shape)) in self.gradients.iter().zip(self.shape).enumerate() {
            let [u, v, _, rx, ry, rz] = std::array::from_fn(|k| 6 * node + k);
            let (dx, dy) = (gradient.x, gradient.y);
            (map[(0, u)], map[(1, v)], map[(2, u)], map[(2, v)]) = (dx, dy, dy, dx);
            (map[(3, ry)], map[(4, rx)], map[(5, ry)], map[(5, rx)]) = (dx, -dy, dy, -dx);
            (map[(6, rz)], map[(6, u)], map[(6, v)]) = (shape, 0.5 * dy, -0.5 * dx);
        }
        map
    }
}

pub(super) struct Facet {
    pub count: usize,
    /// The corners in element axes, about their mean.
    pub corners: [Vector2<f64>; 4],
    pub area: f64,
    /// Its rows are the element axes.
    axes: Matrix3<f64>,
    /// Each node reaches the mid-plane by a rigid link of this length along the normal. The links
    /// take up both the laminate's offset and the warp of a quad, and keep rigid motion exact.
    links: [f64; 4],
}

impl Facet {
    pub fn new(cell: &Cell, nodes: &[Vec3], offset: f64) -> Self {
        let axes = Matrix3::from_columns(&cell.frame(nodes)).transpose();
        let centre = cell.centre(nodes);
        let (mut corners, mut links) = ([Vector2::zeros(); 4], [0.0; 4]);
        for (k, &node) in cell.nodes.iter().enumerate() {
            let local = axes * (nodes[node] - centre);
            (corners[k], links[k]) = (local.xy(), offset - local.z);
        }
        Self { count: cell.nodes.len(), corners, area: cell.area_vector(nodes).norm(), axes, links }
    }

    /// The integral of the transverse shear strain along a side, with linear rotations.
    pub fn side_shear(&self, from: usize, to: usize) -> RowSVector<f64, 24> {
        let side = self.corners[to] - self.corners[from];
        let mut row = RowSVector::<f64, 24>::zeros();
        for (node, sign) in [(from, -1.0), (to, 1.0)] {
            (row[6 * node + 2], row[6 * node + 3], row[6 * node + 4]) =
                (sign, -0.5 * side.y, 0.5 * side.x);
        }
        row
    }

    /// From a node's unknowns in global axes to those of its corner in element axes.
    fn transformation(&self, node: usize) -> Matrix6<f64> {
        rigid_arm(Vec3::z() * self.links[node]) * into_axes(&self.axes)
    }

    pub fn globalise_load(&self, local: &LocalVector) -> DVector<f64> {
        let loads = (0..self.count)
            .map(|node| self.transformation(node).tr_mul(&local.fixed_rows::<6>(6 * node)));
        loads.flat_map(<[f64; 6]>::from).collect::<Vec<f64>>().into()
    }

    pub fn localise(&self, global: &DVector<f64>) -> LocalVector {
        let mut local = LocalVector::zeros();
        for node in 0..self.count {
            let motion = self.transformation(node) * global.fixed_rows::<6>(6 * node);
            local.fixed_rows_mut::<6>(6 * node).copy_from(&motion);
        }
        local
    }

    /// A symmetric matrix in global axes, from its blocks between corners in element axes.
    pub fn globalise(&self, block: impl Fn(usize, usize) -> Matrix6<f64>) -> DMatrix<f64> {
        let transformations: [Matrix6<f64>; 4] =
            std::array::from_fn(|node| self.transformation(node));
        let mut global = DMatrix::zeros(6 * self.count, 6 * self.count);
        for (a, b) in (0..self.count).flat_map(|a| (0..=a).map(move |b| (a, b))) {
            let turned = transformations[a].transpose() * block(a, b) * transformations[b];
            global.fixed_view_mut::<6, 6>(6 * a, 6 * b).copy_from(&turned);
            global.fixed_view_mut::<6, 6>(6 * b, 6 * a).copy_from(&turned.transpose());
        }
        global
    }
}

/// K += Bᵀ C B, with the widest vectors that the processor has.
pub(super) fn add_energy<const ROWS: usize>(
    stiffness: &mut LocalMatrix,
    map: &SMatrix<f64, ROWS, 24>,
    law: &SMatrix<f64, ROWS, ROWS>,
) {
    let (transposed, stresses) = (map.transpose(), law * map);
    pulp::Arch::new().dispatch(
        #[inline(always)]
        || {
            for (column, stress) in stiffness.data.0.iter_mut().zip(&stresses.data.0) {
                let mut sums = *column;
                for (strain, &stress) in transposed.data.0.iter().zip(stress) {
                    for k in 0..24 {
                        sums[k] += strain[k] * stress;
                    }
                }
                *column = sums;
            }
        },
    );
}
