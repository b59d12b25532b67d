//! Glues nodes to a surface whose mesh does not match theirs.
//!
//! A node follows the nearest point of the surface, through a rigid arm across any gap. The arm
//! turns with a shell's rotation or with half the curl of a solid's displacement, so rigid motion
//! is free and force and moment are conserved. No node is moved.

use super::Carrier;
use crate::field::rigid_arm;
use crate::{ConstraintId, Element, Model};
use bladeframe_mesh::Face;
use nalgebra::Matrix6;
use rayon::prelude::*;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, PointDistance, RTree};

/// A node, and the nearest point of a surface.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Tie {
    /// The node.
    pub node: usize,
    /// The face that holds the point.
    pub face: Face,
    /// The distance between the two.
    pub gap: f64,
    /// The point, in the face's own coordinates.
    at: [f64; 2],
}

impl Model {
    /// For each node, the nearest point of these faces; nothing if there are no faces.
    pub fn nearest_points(&self, nodes: &[usize], faces: &[Face]) -> Vec<Tie> {
        let bounds = |&face: &Face| {
            let corners: Vec<[f64; 3]> =
                self.face_nodes(face).iter().map(|&node| self.nodes()[node].into()).collect();
            GeomWithData::new(Rectangle::from_aabb(AABB::from_points(&corners)), face)
        };
        let tree = RTree::bulk_load(faces.iter().map(bounds).collect());
        let nearest = |&node: &usize| {
            let (position, mut best) = (<[f64; 3]>::from(self.nodes()[node]), None::<Tie>);
            for candidate in tree.nearest_neighbor_iter(&position) {
                if best.is_some_and(|best| candidate.distance_2(&position).sqrt() > best.gap) {
                    break;
                }
                let (at, gap) = self.project(candidate.data, self.nodes()[node]);
                if best.is_none_or(|best| gap < best.gap) {
                    best = Some(Tie { node, face: candidate.data, gap, at });
                }
            }
            best
        };
        nodes.par_iter().filter_map(nearest).collect()
    }

    /// Makes each node follow its point. With `rotations`, a node that has them turns with the
    /// surface too; a line of nodes needs that to carry a moment about itself.
    pub fn tie(&mut self, ties: &[Tie], rotations: bool) -> ConstraintId {
        let constraint = self.constraints.add(Carrier::Ground, []);
        for tie in ties {
            let mut equations = self.following(tie.node, &self.maps(tie));
            equations.truncate(if rotations { 6 } else { 3 });
            self.constraints.extend(Carrier::Element(tie.face.cell), equations);
        }
        constraint
    }

    /// From the unknowns of each node of the face's element to the motion of the tied node.
    fn maps(&self, tie: &Tie) -> Vec<(usize, Matrix6<f64>)> {
        let (point, element) =
            (self.surface_point(tie.face, tie.at), &self.elements()[tie.face.cell]);
        let arm = rigid_arm(self.nodes()[tie.node] - point.position);
        let map = |(k, &node): (usize, &usize)| {
            let mut map = Matrix6::identity() * point.shape[k];
            if matches!(element, Element::Solid(_)) {
                map.fixed_view_mut::<3, 3>(3, 0)
                    .copy_from(&(0.5 * point.gradients[k].cross_matrix()));
            }
            (node, arm * map)
        };
        element.cell().nodes.iter().enumerate().map(map).collect()
    }
}
