//! What a field of acceleration does to an element's mass: its load, the stiffness of that load,
//! and the Coriolis matrix.

use super::Element;
use crate::corotation::{turned_matrix, turned_vector};
use crate::dense::add_kronecker;
use crate::eccentric::{moment_of, turning_stiffness};
use crate::rotation::Turn;
use crate::{NodalField, Vec3, Wrench};
use nalgebra::{DMatrix, DVector, Matrix3, Matrix6};

/// A force per mass that is linear in position.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Field {
    pub at_origin: Vec3,
    pub gradient: Matrix3<f64>,
}

/// A rigid body, by the moments of its mass about a point.
#[derive(Clone, Copy, Default)]
pub(super) struct Body {
    mass: f64,
    first: Vec3,
    second: Matrix3<f64>,
}

impl Body {
    pub fn new(matrix: &Matrix6<f64>) -> Self {
        let inertia = matrix.fixed_view::<3, 3>(3, 3);
        Self {
            mass: matrix[(0, 0)],
            first: Vec3::new(matrix[(1, 5)], matrix[(2, 3)], matrix[(0, 4)]),
            second: Matrix3::identity() * (0.5 * inertia.trace()) - inertia,
        }
    }

    pub fn add(&mut self, mass: f64, arm: Vec3) {
        self.mass += mass;
        self.first += arm * mass;
        self.second += arm * (arm * mass).transpose();
    }

    fn turned(self, turn: Turn) -> Self {
        let turn = turn.to_rotation_matrix();
        Self { first: turn * self.first, second: turn * self.second * turn.inverse(), ..self }
    }

    /// The sum of force ⊗ arm over its mass.
    fn spread(&self, at: Vec3, field: &Field) -> Matrix3<f64> {
        (field.at_origin + field.gradient * at) * self.first.transpose()
            + field.gradient * self.second
    }

    fn force(&self, at: Vec3, field: &Field) -> Vec3 {
        (field.at_origin + field.gradient * at) * self.mass + field.gradient * self.first
    }

    /// Its moment holds what the gradient does across the body: the propeller moment, and the
    /// gyroscopic one.
    pub fn load(&self, at: Vec3, field: &Field) -> Wrench {
        Wrench { force: self.force(at, field), moment: moment_of(&self.spread(at, field)) }
    }

    /// ∫ vᵀ T v′ dm, for the velocities of two rigid motions.
    pub fn product(&self, tensor: &Matrix3<f64>) -> Matrix6<f64> {
        let (first, mut product) = (self.first.cross_matrix(), Matrix6::zeros());
        let rotary = |k: usize| {
            -Vec3::ith(k, 1.0).cross_matrix()
                * tensor
                * self.second.column(k).into_owned().cross_matrix()
        };
        for (i, j, block) in [
            (0, 0, tensor * self.mass),
            (0, 3, -tensor * first),
            (3, 0, first * tensor),
            (3, 3, (0..3).map(rotary).sum()),
        ] {
            product.fixed_view_mut::<3, 3>(i, j).copy_from(&block);
        }
        product
    }

    /// The symmetric part of the derivative of its load, negated.
    fn softening(&self, at: Vec3, field: &Field) -> Matrix6<f64> {
        turning_stiffness(&self.spread(at, field)) - self.product(&field.gradient.symmetric_part())
    }
}

impl Element {
    /// Its mass per unit of its `products`, or per length for a beam.
    fn body(&self, nodes: &[Vec3]) -> Body {
        Body::new(&match self {
            Self::Shell(shell) => shell.wall_mass(nodes),
            Self::Beam(beam) => beam.section_mass(nodes),
            Self::Mass(mass) => mass.matrix(nodes).fixed_resize(0.0),
            Self::Spring(_) => Matrix6::zeros(),
            Self::Solid(_) | Self::Rod(_) => Matrix3::identity().fixed_resize(0.0),
        })
    }

    /// The integrals of the products of its shape functions.
    fn products(&self, nodes: &[Vec3]) -> DMatrix<f64> {
        let count = self.cell().nodes.len();
        match self {
            Self::Shell(shell) => shell.products(nodes),
            Self::Solid(solid) => solid.products(nodes),
            Self::Rod(_) => self.mass(nodes).view_with_steps((0, 0), (count, count), (2, 2)).into(),
            _ => DMatrix::identity(count, count),
        }
    }

    pub(crate) fn integrate(&self, nodes: &[Vec3], per_body: &Matrix6<f64>) -> DMatrix<f64> {
        if let Self::Beam(beam) = self {
            return beam.integrate(nodes, per_body);
        }
        let products = self.products(nodes);
        let size = self.dofs_per_node() * products.nrows();
        let mut matrix = DMatrix::zeros(size, size);
        match self.dofs_per_node() {
            3 => add_kronecker(&mut matrix, &products, &per_body.fixed_resize::<3, 3>(0.0), 0),
            _ => add_kronecker(&mut matrix, &products, per_body, 0),
        }
        matrix
    }

    /// Whether a field's load on it stays the same, however it moves.
    pub(crate) fn is_steady_in(&self, field: &Field) -> bool {
        let has_no_arm = match self {
            Self::Shell(shell) => shell.is_balanced(),
            Self::Beam(_) | Self::Mass(_) => false,
            Self::Solid(_) | Self::Rod(_) | Self::Spring(_) => true,
        };
        has_no_arm && field.gradient == Matrix3::zeros()
    }

    /// The load per body at each node, where finite motions have put it.
    pub(crate) fn body_loads(
        &self,
        nodes: &[Vec3],
        pose: &NodalField,
        field: &Field,
    ) -> Vec<Wrench> {
        let body = self.body(nodes);
        let load = |&node: &usize| {
            body.turned(pose.turn(node)).load(nodes[node] + pose.motion(node).displacement, field)
        };
        self.cell().nodes.iter().map(load).collect()
    }

    /// The nodal loads of any element but a beam, from its `body_loads`.
    pub(crate) fn consistent_load(&self, nodes: &[Vec3], per_body: &[Wrench]) -> DVector<f64> {
        let loads = DMatrix::from_fn(self.dofs_per_node(), per_body.len(), |k, node| {
            per_body[node].to_vector()[k]
        });
        DVector::from_column_slice((loads * self.products(nodes)).as_slice())
    }

    /// The nodal loads of a field on it as it is drawn.
    pub(crate) fn field_load(&self, nodes: &[Vec3], field: &Field) -> DVector<f64> {
        self.field_loads(nodes, std::slice::from_ref(field)).column(0).into()
    }

    /// A column for each field. They share the integration, which is most of the work.
    pub(crate) fn field_loads(&self, nodes: &[Vec3], fields: &[Field]) -> DMatrix<f64> {
        let body = self.body(nodes);
        let own = &self.cell().nodes;
        let at = |k: usize, field: &Field| body.load(nodes[own[k]], field);
        if let Self::Beam(beam) = self {
            let load = |field| beam.consistent_load(nodes, [at(0, field), at(1, field)]);
            return DMatrix::from_columns(&fields.iter().map(load).collect::<Vec<_>>());
        }
        let per_node = self.dofs_per_node();
        let products = self.products(nodes);
        let mut loads = DMatrix::zeros(per_node * own.len(), fields.len());
        let columns = loads.as_mut_slice().chunks_exact_mut(per_node * own.len());
        for (column, field) in columns.zip(fields) {
            for (k, shares) in products.as_slice().chunks_exact(own.len()).enumerate() {
                let mut share_out = |row: usize, vector: Vec3| {
                    for (load, share) in column.chunks_exact_mut(per_node).zip(shares) {
                        (0..3).for_each(|axis| load[row + axis] += vector[axis] * share);
                    }
                };
                share_out(0, body.force(nodes[own[k]], field));
                if per_node == 6 {
                    share_out(3, at(k, field).moment);
                }
            }
        }
        loads
    }

    /// The stiffness of a field's load, such as the softening of spin.
    pub(crate) fn field_stiffness(
        &self,
        nodes: &[Vec3],
        pose: Option<&NodalField>,
        field: &Field,
    ) -> DMatrix<f64> {
        let (cell, turn) =
            (self.cell(), pose.map_or(Turn::identity(), |pose| self.turn(nodes, pose)));
        let shift: Vec3 = pose
            .iter()
            .flat_map(|pose| cell.nodes.iter().map(|&node| pose.motion(node).displacement))
            .sum();
        let centre = cell.centre(nodes) + shift / cell.nodes.len() as f64;
        let back = turn.inverse().to_rotation_matrix();
        let seen = Field {
            at_origin: back * field.at_origin,
            gradient: back * field.gradient * back.inverse(),
        };
        turned_matrix(
            turn,
            self.integrate(nodes, &self.body(nodes).softening(back * centre, &seen)),
        )
    }

    /// G in M ü + G u̇ + K u = f, for this angular velocity.
    pub(crate) fn coriolis(&self, nodes: &[Vec3], spin: Vec3) -> DMatrix<f64> {
        self.integrate(nodes, &self.body(nodes).product(&(2.0 * spin.cross_matrix())))
    }

    /// A load that turns with it.
    pub(crate) fn carried(
        &self,
        nodes: &[Vec3],
        pose: &NodalField,
        load: &DVector<f64>,
    ) -> DVector<f64> {
        turned_vector(self.turn(nodes, pose), load.clone())
    }

    /// The symmetric part of the derivative of such a load, negated.
    pub(crate) fn follower_stiffness(
        &self,
        nodes: &[Vec3],
        pose: Option<&NodalField>,
        load: &DVector<f64>,
    ) -> DMatrix<f64> {
        let (frame, per_node) = (self.frame(nodes, pose), self.dofs_per_node());
        let spin = frame.spin().select_columns(
            &(0..load.len()).map(|k| 6 * (k / per_node) + k % per_node).collect::<Vec<_>>(),
        );
        let mut arms = nalgebra::MatrixXx3::zeros(load.len());
        for row in (0..load.len()).step_by(3) {
            arms.fixed_rows_mut::<3>(row)
                .copy_from(&load.fixed_rows::<3>(row).into_owned().cross_matrix());
        }
        turned_matrix(frame.turn, (arms * spin).symmetric_part())
    }
}
