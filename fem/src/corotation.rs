//! Splits the motion of a few nodes into a rigid turn Q and a small deformation d, so that linear
//! elements and links serve under large rotations (Rankin and Nour-Omid 1988).
//!
//! ```text
//! d = (Qᵀ (x - x₀) - (X - X₀),  log(Qᵀ R))  at each node
//! ```
//!
//! Three linear conditions C d = 0 fix Q. A small turn w of the frame changes d by -D Ψ w, so
//! w = G δ with G = (C D Ψ)⁻¹ C D. The derivatives here are exact.

use crate::dense::{add_mirrored, transform};
use crate::rotation::{self, Turn};
use crate::{NodalField, Vec3};
use nalgebra::{DMatrix, DVector, Matrix3, Matrix3xX, MatrixXx3};
use std::ops::AddAssign;

/// What the frame follows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Gauge {
    /// Nothing.
    Ground,
    /// The rotation of this one of the nodes.
    Node(usize),
    /// The line between two nodes, and their mean twist about it.
    Beam,
    /// The rotation that best fits the positions of this many nodes, from the first.
    Fit(usize),
}

/// Vectors and matrices have six rows for each node.
pub(crate) struct Corotation {
    pub turn: Turn,
    /// Not finite if the nodes are too distorted to have a frame.
    pub deformation: DVector<f64>,
    is_grounded: bool,
    /// Qᵀ (x - x₀).
    arms: Vec<Vec3>,
    /// The rotation blocks of D.
    rates: Vec<Matrix3<f64>>,
    /// (C D Ψ)⁻¹ C.
    correction: Matrix3xX<f64>,
}

fn triple(vector: &DVector<f64>, block: usize) -> Vec3 {
    vector.fixed_rows::<3>(3 * block).into()
}

fn conditions(gauge: Gauge, drawn: &[Vec3]) -> Matrix3xX<f64> {
    let mut conditions = Matrix3xX::zeros(6 * drawn.len());
    let mut set = |block: usize, matrix: Matrix3<f64>| {
        conditions.fixed_columns_mut::<3>(3 * block).copy_from(&matrix)
    };
    match gauge {
        Gauge::Ground => {}
        Gauge::Node(node) => set(2 * node + 1, Matrix3::identity()),
        Gauge::Beam => {
            let across = drawn[1].cross_matrix() / drawn[1].norm_squared();
            let along = drawn[1] * drawn[1].transpose() * (0.5 / drawn[1].norm_squared());
            [-across, along, across, along]
                .into_iter()
                .enumerate()
                .for_each(|(block, matrix)| set(block, matrix));
        }
        Gauge::Fit(count) => {
            let centre = drawn[..count].iter().sum::<Vec3>() / count as f64;
            (0..count).for_each(|node| set(2 * node, (drawn[node] - centre).cross_matrix()));
        }
    }
    conditions
}

/// Near enough for Newton's method.
fn first_guess(gauge: Gauge, drawn: &[Vec3], shifts: &[Vec3], turns: &[Turn]) -> Turn {
    match gauge {
        Gauge::Ground => Turn::identity(),
        Gauge::Node(node) => turns[node],
        Gauge::Beam => turns[0],
        Gauge::Fit(_) => {
            let moved = Turn::face_towards(&(drawn[1] + shifts[1]), &(drawn[2] + shifts[2]));
            moved * Turn::face_towards(&drawn[1], &drawn[2]).inverse()
        }
    }
}

impl Corotation {
    /// Of these nodes under finite motions, or as they are drawn.
    pub fn new(
        gauge: Gauge,
        nodes: &[usize],
        positions: &[Vec3],
        pose: Option<&NodalField>,
    ) -> Self {
        let drawn: Vec<Vec3> =
            nodes.iter().map(|&node| positions[node] - positions[nodes[0]]).collect();
        let conditions = conditions(gauge, &drawn);
        let mut frame = Self {
            turn: Turn::identity(),
            deformation: DVector::zeros(6 * nodes.len()),
            is_grounded: gauge == Gauge::Ground,
            arms: drawn.clone(),
            rates: vec![Matrix3::identity(); nodes.len()],
            correction: Matrix3xX::zeros(0),
        };
        let Some(pose) = pose else {
            frame.linearise(&conditions);
            return frame;
        };
        let origin =
            if frame.is_grounded { Vec3::zeros() } else { pose.motion(nodes[0]).displacement };
        let shifts: Vec<Vec3> =
            nodes.iter().map(|&node| pose.motion(node).displacement - origin).collect();
        let turns: Vec<Turn> = nodes.iter().map(|&node| pose.turn(node)).collect();
        frame.turn = first_guess(gauge, &drawn, &shifts, &turns);
        for _ in 0..30 {
            let back = frame.turn.inverse();
            for node in 0..nodes.len() {
                frame.arms[node] = back * (drawn[node] + shifts[node]);
                let (shift, vector) =
                    (frame.arms[node] - drawn[node], rotation::log(back * turns[node]));
                frame.deformation.fixed_rows_mut::<3>(6 * node).copy_from(&shift);
                frame.deformation.fixed_rows_mut::<3>(6 * node + 3).copy_from(&vector);
                frame.rates[node] = rotation::rate(vector);
            }
            frame.linearise(&conditions);
            let step = &frame.correction * &frame.deformation;
            if step.norm() < 1e-12 {
                return frame;
            }
            frame.turn *= rotation::exp(step);
        }
        frame.deformation.fill(f64::NAN);
        frame
    }

    fn linearise(&mut self, conditions: &Matrix3xX<f64>) {
        self.correction =
            (conditions * self.rigid()).try_inverse().unwrap_or_default() * conditions;
    }

    /// D Ψ.
    fn rigid(&self) -> MatrixXx3<f64> {
        let mut rigid = MatrixXx3::zeros(self.deformation.len());
        for (node, (arm, rate)) in self.arms.iter().zip(&self.rates).enumerate() {
            rigid.fixed_rows_mut::<3>(6 * node).copy_from(&-arm.cross_matrix());
            rigid.fixed_rows_mut::<3>(6 * node + 3).copy_from(rate);
        }
        rigid
    }

    /// G.
    pub fn spin(&self) -> Matrix3xX<f64> {
        let mut spin = self.correction.clone();
        for (node, rate) in self.rates.iter().enumerate() {
            spin.fixed_columns_mut::<3>(6 * node + 3)
                .copy_from(&(self.correction.fixed_columns::<3>(6 * node + 3) * rate));
        }
        spin
    }

    /// Forces on d, with those added that hold the frame and its origin in place.
    fn balanced(&self, forces: &DVector<f64>) -> DVector<f64> {
        let mut balanced = forces - self.correction.tr_mul(&self.rigid().tr_mul(forces));
        if !self.is_grounded {
            let others: Vec3 = (1..self.arms.len()).map(|node| triple(&balanced, 2 * node)).sum();
            balanced.fixed_rows_mut::<3>(0).copy_from(&-others);
        }
        balanced
    }

    /// The derivative of `forces` · d by the motions of the nodes.
    pub fn gradient(&self, forces: &DVector<f64>) -> DVector<f64> {
        let mut balanced = self.balanced(forces);
        for (node, rate) in self.rates.iter().enumerate() {
            let moment = rate.tr_mul(&triple(&balanced, 2 * node + 1));
            balanced.fixed_rows_mut::<3>(6 * node + 3).copy_from(&moment);
        }
        turned_vector(self.turn, balanced)
    }

    /// The second derivative of `forces` · d, in the axes of the frame.
    pub fn geometric(&self, forces: &DVector<f64>) -> DMatrix<f64> {
        let mut matrix = DMatrix::zeros(forces.len(), forces.len());
        self.add_geometric(forces, MatrixXx3::zeros(forces.len()), Matrix3::zeros(), &mut matrix);
        matrix
    }

    /// Adds that, and Gᵀ `framed` G - `mixed` G - Gᵀ `mixed`ᵀ, which has the same form.
    fn add_geometric(
        &self,
        forces: &DVector<f64>,
        mut mixed: MatrixXx3<f64>,
        mut framed: Matrix3<f64>,
        matrix: &mut DMatrix<f64>,
    ) {
        let forces = self.balanced(forces);
        for (node, (arm, rate)) in self.arms.iter().zip(&self.rates).enumerate() {
            let (force, moment) = (triple(&forces, 2 * node), triple(&forces, 2 * node + 1));
            let bent = rotation::curvature(triple(&self.deformation, 2 * node + 1), moment);
            matrix.fixed_view_mut::<3, 3>(6 * node + 3, 6 * node + 3).add_assign(bent);
            mixed.fixed_rows_mut::<3>(6 * node).add_assign(force.cross_matrix());
            let turning = rate.tr_mul(&moment).cross_matrix() * 0.5;
            mixed.fixed_rows_mut::<3>(6 * node + 3).add_assign(turning + bent);
            framed += (force.cross_matrix() * arm.cross_matrix()).symmetric_part() + bent;
        }
        let spin = self.spin().transpose();
        let half = &spin * (framed * 0.5) - mixed;
        add_mirrored(matrix, half.as_slice(), spin.as_slice());
    }

    /// The second derivative of an energy whose derivatives by d are `forces` and `stiffness`. The
    /// rate of d is D - D Ψ G, whose second term has only three columns.
    pub fn tangent(&self, forces: &DVector<f64>, mut stiffness: DMatrix<f64>) -> DMatrix<f64> {
        let rigid = self.rigid();
        let mut mixed = &stiffness * &rigid;
        let framed = rigid.tr_mul(&mixed);
        for (node, rate) in self.rates.iter().enumerate() {
            let moments = rate.tr_mul(&mixed.fixed_rows::<3>(6 * node + 3));
            mixed.fixed_rows_mut::<3>(6 * node + 3).copy_from(&moments);
        }
        transform(&mut stiffness, |block| (block % 2 == 1).then(|| self.rates[block / 2]));
        self.add_geometric(forces, mixed, framed, &mut stiffness);
        turned_matrix(self.turn, stiffness)
    }
}

/// Turns each three rows.
pub(crate) fn turned_vector(turn: Turn, mut vector: DVector<f64>) -> DVector<f64> {
    for block in 0..vector.len() / 3 {
        let turned = turn * triple(&vector, block);
        vector.fixed_rows_mut::<3>(3 * block).copy_from(&turned);
    }
    vector
}

/// Turns each three rows and each three columns of a symmetric matrix.
pub(crate) fn turned_matrix(turn: Turn, mut matrix: DMatrix<f64>) -> DMatrix<f64> {
    let back = turn.inverse().to_rotation_matrix().into_inner();
    if back != Matrix3::identity() && !matrix.is_empty() {
        transform(&mut matrix, |_| Some(back));
    }
    matrix
}
