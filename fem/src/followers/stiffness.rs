//! The stiffness of loads that change as the model moves.

use super::{Follower, as_seen, dofs_of};
use crate::corotation::turned_matrix;
use crate::eccentric::turning_stiffness;
use crate::rotation::Turn;
use crate::sparse::{Block, Blocks};
use crate::{Bearing, EccentricLoad, Element, Loads, Model, NodalField};
use nalgebra::Matrix6;
use std::sync::Arc;

impl Model {
    /// The symmetric stiffness of the loads themselves. One that is `Turning` counts as keeping
    /// its direction.
    pub(crate) fn load_stiffness<'a>(
        &'a self,
        loads: &'a Loads,
        pose: Option<&'a NodalField>,
    ) -> Blocks<'a> {
        self.follower_blocks(loads.each_follower(self), pose)
    }

    /// The same as drawn, beside a block for each element. That of a field on all elements joins those.
    pub(crate) fn with_load_stiffness<'a>(
        &'a self,
        of_elements: Blocks<'a>,
        loads: &'a Loads,
    ) -> Blocks<'a> {
        let is_on_all = |entry: &&(f64, Arc<Follower>)| match &*entry.1 {
            Follower::Body(elements, _) => elements.iter().copied().eq(0..self.elements().len()),
            _ => false,
        };
        let Some((factor, on_all)) = loads.followers.iter().find(is_on_all) else {
            return of_elements.and(self.load_stiffness(loads, None));
        };
        let mut others = loads.each_follower(self);
        others.retain(|own| !std::ptr::eq(own.1, &**on_all));
        let joined = move |k: usize, mut block: Block| {
            let own = on_all.changes(self, k).then(|| self.follower_stiffness(on_all, k, None));
            if let Some(own) = own.flatten() {
                block.matrix.zip_apply(&own.matrix, |sum, value| *sum += factor * value);
            }
            block
        };
        of_elements.map(joined).and(self.follower_blocks(others, None))
    }

    fn follower_blocks<'a>(
        &'a self,
        followers: Vec<(f64, &'a Follower, usize)>,
        pose: Option<&'a NodalField>,
    ) -> Blocks<'a> {
        Blocks::new(followers.len(), move |index| {
            let (factor, follower, k) = followers[index];
            let mut block = self.follower_stiffness(follower, k, pose).unwrap_or_else(Block::none);
            block.matrix *= factor;
            block
        })
    }

    /// That of the load on the `k`th of its elements.
    fn follower_stiffness(
        &self,
        follower: &Follower,
        k: usize,
        pose: Option<&NodalField>,
    ) -> Option<Block> {
        let (nodes, elements) = (self.nodes(), self.elements());
        let on_node = |node: usize, turn: Turn, matrix: Matrix6<f64>| Block {
            dofs: dofs_of(node),
            matrix: turned_matrix(turn, matrix.resize(6, 6, 0.0)),
        };
        match follower {
            Follower::Pressure(pressure) => {
                Some(Block::of(&elements[pressure.face.cell], pressure.stiffness(self, pose)))
            }
            Follower::Carried(index, load) => {
                let element = &elements[*index];
                Some(Block::of(element, element.follower_stiffness(nodes, pose, load)))
            }
            Follower::Body(indices, field) => {
                let element = &elements[indices[k]];
                Some(Block::of(element, element.field_stiffness(nodes, pose, field)))
            }
            Follower::Line(index, per_length, bearing) => {
                self.line_stiffness(&elements[*index], **per_length, *bearing, pose)
            }
            Follower::Node(node, load) => {
                let turn = pose.map_or(Turn::identity(), |pose| pose.turn(*node));
                Some(on_node(*node, turn, load.seen_after(turn, Bearing::Fixed).stiffness()))
            }
            Follower::Couple(node, leverage) => pose
                .is_none()
                .then(|| on_node(*node, Turn::identity(), turning_stiffness(leverage))),
            Follower::Spread(spread, load, bearing) => {
                let gauge = spread.gauge()?;
                let turn = pose.map_or(Turn::identity(), |pose| gauge.pose(self, pose).1);
                let force = as_seen(*load, *bearing, turn).force;
                let mut block = gauge.stiffness_of(&spread.missing_leverage(self, force));
                block.matrix = turned_matrix(turn, block.matrix);
                Some(block)
            }
        }
    }

    fn line_stiffness(
        &self,
        element: &Element,
        per_length: [EccentricLoad; 2],
        bearing: Bearing,
        pose: Option<&NodalField>,
    ) -> Option<Block> {
        let Element::Beam(beam) = element else { return None };
        let nodes = self.nodes();
        if bearing == Bearing::Pressure {
            let load = beam.consistent_load(nodes, per_length.map(|load| load.wrench()));
            return Some(Block::of(element, element.follower_stiffness(nodes, pose, &load)));
        }
        let turn = pose.map_or(Turn::identity(), |pose| element.turn(nodes, pose));
        let mean = (per_length[0] + per_length[1]) * 0.5;
        let per_section = mean.seen_after(turn, bearing).stiffness();
        (per_section != Matrix6::zeros()).then(|| {
            Block::of(element, turned_matrix(turn, element.integrate(nodes, &per_section)))
        })
    }
}
