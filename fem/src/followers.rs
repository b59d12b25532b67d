//! The loads on a model that has turned and moved.

use crate::corotation::turned_vector;
use crate::element::inertia::Field;
use crate::rotation::Turn;
use crate::sparse::{Block, Blocks};
use crate::{Bearing, Element, Loads, Model, NodalField, Spread, Wrench};
use nalgebra::DVector;
use rayon::prelude::*;
use std::sync::Arc;

/// A load whose nodal values depend on the motion. Even one of fixed direction has to be shared
/// anew among nodes that have turned.
#[derive(Debug)]
pub(crate) enum Follower {
    /// An element, and its nodal loads as it is drawn.
    Pressure(usize, DVector<f64>),
    /// A beam, and the load per length at its ends.
    Line(usize, [Wrench; 2], Bearing),
    Spread(Spread, Wrench, Bearing),
    /// A force on the mass of some elements.
    Body(Arc<[usize]>, Field),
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
        if !loads.warming().is_zero() {
            let relief = |element: &Element| -element.thermal_load(model.nodes(), loads.warming());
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
        let follow = |(factor, follower, k): (f64, &Follower, usize)| {
            (factor, self.follow(follower, k, pose))
        };
        let shares: Vec<(f64, Share)> =
            self.loads.each_follower().into_par_iter().map(follow).collect();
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

    /// The load on the `k`th of its elements.
    fn follow(&self, follower: &Follower, k: usize, pose: &NodalField) -> Share {
        match follower {
            Follower::Body(elements, field) => self.weigh(elements[k], field, pose),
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

    fn weigh(&self, index: usize, field: &Field, pose: &NodalField) -> Share {
        let (element, nodes) = (&self.model.elements()[index], self.model.nodes());
        let per_body = element.body_loads(nodes, pose, field);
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

impl Loads {
    /// The same with pressures that keep their direction, if it has any that do not.
    pub(crate) fn with_dead_pressure(&self) -> Option<Self> {
        let is_pressure = |entry: &(f64, Arc<Follower>)| matches!(*entry.1, Follower::Pressure(..));
        self.followers.iter().any(is_pressure).then(|| {
            let mut dead = self.clone();
            dead.followers.retain(|entry| !is_pressure(entry));
            dead
        })
    }

    /// Each with its factor, and once for each of its elements.
    fn each_follower(&self) -> Vec<(f64, &Follower, usize)> {
        let count = |follower: &Follower| {
            if let Follower::Body(elements, _) = follower { elements.len() } else { 1 }
        };
        self.followers
            .iter()
            .flat_map(|(factor, follower)| {
                (0..count(follower)).map(move |k| (*factor, &**follower, k))
            })
            .collect()
    }
}

impl Model {
    /// The symmetric stiffness of pressures and of the loads on mass.
    pub(crate) fn load_stiffness<'a>(
        &'a self,
        loads: &'a Loads,
        pose: Option<&'a NodalField>,
    ) -> Blocks<'a> {
        let followers = loads.each_follower();
        Blocks::new(followers.len(), move |index| {
            let ((factor, follower, k), elements) = (followers[index], self.elements());
            let (element, matrix) = match follower {
                Follower::Pressure(own, load) => {
                    (*own, elements[*own].follower_stiffness(self.nodes(), pose, load))
                }
                Follower::Body(own, field) => {
                    (own[k], elements[own[k]].field_stiffness(self.nodes(), pose, field))
                }
                _ => return Block { dofs: Vec::new(), matrix: nalgebra::DMatrix::zeros(0, 0) },
            };
            Block::of(&elements[element], matrix * factor)
        })
    }
}
