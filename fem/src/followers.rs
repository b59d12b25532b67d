//! The loads on a model that has turned and moved.

use crate::corotation::turned_vector;
use crate::element::inertia::Field;
use crate::rotation::Turn;
use crate::sparse::{Block, Blocks};
use crate::{Bearing, Element, Loads, Model, NodalField, Spread, Wrench};
use nalgebra::DVector;
use rayon::prelude::*;

/// A load whose nodal values depend on the motion. Even one of fixed direction has to be shared
/// anew among nodes that have turned.
#[derive(Debug)]
pub(crate) enum Follower {
    /// An element, and its nodal loads as it is drawn.
    Pressure(usize, DVector<f64>),
    /// A beam, and the load per length at its ends.
    Line(usize, [Wrench; 2], Bearing),
    Spread(Spread, Wrench, Bearing),
}

/// Loads, ready to be found at any pose.
pub(crate) struct FollowedLoads<'a> {
    model: &'a Model,
    loads: &'a Loads,
    /// What does not change. Thermal loads are left to the elements, but stay on the beams.
    constant: Loads,
}

/// Nodal loads, and for a beam the same in the frame that turns with it.
type Share = (Vec<usize>, DVector<f64>, Option<(usize, DVector<f64>)>);

impl<'a> FollowedLoads<'a> {
    pub fn new(model: &'a Model, loads: &'a Loads) -> Self {
        let mut constant = Loads { followers: Vec::new(), ..loads.clone() };
        if loads.warming != 0.0 {
            let relief = |element: &Element| element.thermal_load(model.nodes()) * -loads.warming;
            model
                .elements()
                .iter()
                .for_each(|element| element.scatter(&relief(element), &mut constant.nodal));
        }
        let mut followed = Self { model, loads, constant: Loads::new(model) };
        constant.add_scaled(&followed.at(&NodalField::zeros(model.nodes().len())), -1.0);
        followed.constant = constant;
        followed
    }

    pub fn at(&self, pose: &NodalField) -> Loads {
        let bodies =
            if self.loads.field == Field::default() { 0 } else { self.model.elements().len() };
        let followers = self
            .loads
            .followers
            .par_iter()
            .map(|(factor, follower)| (*factor, self.follow(follower, pose)));
        let shares: Vec<(f64, Share)> = followers
            .chain((0..bodies).into_par_iter().map(|index| (1.0, self.weigh(index, pose))))
            .collect();
        let mut loads = self.constant.clone();
        for (factor, (dofs, values, on_beam)) in shares {
            dofs.into_iter()
                .zip(&values)
                .for_each(|(dof, value)| loads.nodal.values[dof] += factor * value);
            if let Some((beam, load)) = on_beam {
                *loads.on_beams.entry(beam).or_insert_with(|| DVector::zeros(12)) += load * factor;
            }
        }
        loads
    }

    fn follow(&self, follower: &Follower, pose: &NodalField) -> Share {
        match follower {
            Follower::Pressure(index, load) => {
                let element = &self.model.elements()[*index];
                let on_beam = matches!(element, Element::Beam(_)).then(|| (*index, load.clone()));
                (element.dofs().collect(), element.carried(self.model.nodes(), pose, load), on_beam)
            }
            Follower::Line(index, per_length, bearing) => {
                self.along_beam(*index, *per_length, *bearing, pose)
            }
            Follower::Spread(spread, load, bearing) => {
                let turn = spread.pose(self.model, pose).1;
                let load = as_seen(*load, *bearing, turn).to_vector();
                let values: Vec<f64> = spread
                    .maps
                    .iter()
                    .flat_map(|(_, map)| <[f64; 6]>::from(map.tr_mul(&load)))
                    .collect();
                let dofs = spread.maps.iter().flat_map(|(node, _)| 6 * node..6 * node + 6);
                (dofs.collect(), turned_vector(turn, values.into()), None)
            }
        }
    }

    fn weigh(&self, index: usize, pose: &NodalField) -> Share {
        let (element, nodes) = (&self.model.elements()[index], self.model.nodes());
        let per_body = element.body_loads(nodes, pose, &self.loads.field);
        match element {
            Element::Beam(_) => {
                self.along_beam(index, [per_body[0], per_body[1]], Bearing::Fixed, pose)
            }
            _ => (element.dofs().collect(), element.consistent_load(nodes, &per_body), None),
        }
    }

    fn along_beam(
        &self,
        index: usize,
        per_length: [Wrench; 2],
        bearing: Bearing,
        pose: &NodalField,
    ) -> Share {
        let (element, nodes) = (&self.model.elements()[index], self.model.nodes());
        let Element::Beam(beam) = element else {
            unreachable!("only beams record their line loads")
        };
        let turn = element.turn(nodes, pose);
        let own = beam.consistent_load(nodes, per_length.map(|load| as_seen(load, bearing, turn)));
        (element.dofs().collect(), turned_vector(turn, own.clone()), Some((index, own)))
    }
}

/// In a frame that has turned.
fn as_seen(load: Wrench, bearing: Bearing, turn: Turn) -> Wrench {
    if bearing == Bearing::Fixed { load.turned(turn.inverse()) } else { load }
}

impl Model {
    /// The symmetric stiffness of pressures and of the load on all mass.
    pub(crate) fn load_stiffness<'a>(
        &'a self,
        loads: &'a Loads,
        pose: Option<&'a NodalField>,
    ) -> Blocks<'a> {
        let pressures: Vec<(f64, &Element, &DVector<f64>)> = (loads.followers.iter())
            .filter_map(|(factor, follower)| match &**follower {
                Follower::Pressure(index, load) => Some((*factor, &self.elements()[*index], load)),
                _ => None,
            })
            .collect();
        let pressures = Blocks::new(pressures.len(), move |k| {
            let (factor, element, load) = pressures[k];
            Block::of(element, element.follower_stiffness(self.nodes(), pose, load) * factor)
        });
        if loads.field == Field::default() {
            return pressures;
        }
        pressures.and(
            self.blocks(move |element| element.field_stiffness(self.nodes(), pose, &loads.field)),
        )
    }
}
