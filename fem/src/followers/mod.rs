//! The loads on a model that has turned and moved.

mod stiffness;

use crate::corotation::turned_vector;
use crate::element::inertia::Field;
use crate::pressure::FacePressure;
use crate::rotation::Turn;
use crate::{Bearing, EccentricLoad, Element, Loads, Model, NodalField, Spread, Wrench};
use nalgebra::{DVector, Matrix3};
use rayon::prelude::*;
use std::sync::Arc;

/// A load whose nodal values depend on the motion. Even one of fixed direction has to be shared
/// anew among nodes that have turned.
#[derive(Debug)]
pub(crate) enum Follower {
    Pressure(FacePressure),
    /// An element, and nodal loads that turn with it.
    Carried(usize, DVector<f64>),
    /// A beam, and the load per length at its ends.
    Line(usize, Box<[EccentricLoad; 2]>, Bearing),
    /// A node, and a load of fixed direction beside it.
    Node(usize, Box<EccentricLoad>),
    /// A node, and the leverage that a moment on it has under small motions.
    Couple(usize, Matrix3<f64>),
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
            (factor, self.model.follow(follower, k, pose))
        };
        let shares: Vec<(f64, Share)> =
            self.loads.each_follower(self.model).into_par_iter().map(follow).collect();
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
}

impl Model {
    /// The load on the `k`th of its elements.
    pub(crate) fn follow(&self, follower: &Follower, k: usize, pose: &NodalField) -> Share {
        match follower {
            Follower::Body(elements, field) => self.weigh(elements[k], field, pose),
            Follower::Pressure(pressure) => {
                let element = &self.elements()[pressure.face.cell];
                (element.dofs().collect(), pressure.load(self, Some(pose)), None)
            }
            Follower::Carried(index, load) => {
                let element = &self.elements()[*index];
                (element.dofs().collect(), element.carried(self.nodes(), pose, load), None)
            }
            Follower::Line(index, per_length, bearing) => {
                self.along_beam(*index, **per_length, *bearing, pose)
            }
            Follower::Node(node, load) => {
                let turn = pose.turn(*node);
                let load = load.seen_after(turn, Bearing::Fixed).wrench().turned(turn);
                (dofs_of(*node), DVector::from_column_slice(load.to_vector().as_slice()), None)
            }
            Follower::Couple(..) => (Vec::new(), DVector::zeros(0), None),
            Follower::Spread(spread, load, bearing) => {
                let turn = spread.pose(self, pose).1;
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
        let (element, nodes) = (&self.elements()[index], self.nodes());
        let per_body = element.body_loads(nodes, pose, field);
        match element {
            Element::Beam(_) => {
                self.along_beam(index, [0, 1].map(|end| per_body[end].into()), Bearing::Fixed, pose)
            }
            _ => (element.dofs().collect(), element.consistent_load(nodes, &per_body), None),
        }
    }

    fn along_beam(
        &self,
        index: usize,
        per_length: [EccentricLoad; 2],
        bearing: Bearing,
        pose: &NodalField,
    ) -> Share {
        let (element, nodes) = (&self.elements()[index], self.nodes());
        let Element::Beam(beam) = element else {
            unreachable!("only beams record their line loads")
        };
        let turn = element.turn(nodes, pose);
        let seen = per_length.map(|load| load.seen_after(turn, bearing).wrench());
        let own = beam.consistent_load(nodes, seen);
        (element.dofs().collect(), turned_vector(turn, own.clone()), Some((index, own)))
    }
}

/// In a frame that has turned.
fn as_seen(load: Wrench, bearing: Bearing, turn: Turn) -> Wrench {
    EccentricLoad::from(load).seen_after(turn, bearing).wrench()
}

fn dofs_of(node: usize) -> Vec<usize> {
    (6 * node..6 * node + 6).collect()
}

impl Follower {
    /// How many elements it loads one by one.
    pub(crate) fn count(&self) -> usize {
        if let Self::Body(elements, _) = self { elements.len() } else { 1 }
    }

    /// The nodes between which the `k`th of those loads is distributed, unless it is on a beam.
    pub(crate) fn reach(&self, model: &Model, k: usize) -> Vec<usize> {
        match self {
            Self::Body(elements, _) => model.elements()[elements[k]].cell().nodes.clone(),
            Self::Pressure(pressure) => model.face_nodes(pressure.face),
            Self::Spread(spread, ..) => spread.reach().collect(),
            Self::Carried(..) | Self::Line(..) | Self::Node(..) | Self::Couple(..) => Vec::new(),
        }
    }

    /// Whether the `k`th of those loads can change as the model moves.
    fn changes(&self, model: &Model, k: usize) -> bool {
        !matches!(self, Self::Body(elements, field) if model.elements()[elements[k]].is_steady_in(field))
    }

    /// Whether it is a pressure with a free edge, which is not conservative.
    fn is_open_pressure(&self) -> bool {
        matches!(
            self,
            Self::Pressure(FacePressure { encloses: false, .. })
                | Self::Line(_, _, Bearing::Pressure)
        )
    }
}

impl Loads {
    /// The same with such pressures keeping their direction, if it has any.
    pub(crate) fn with_dead_pressure(&self) -> Option<Self> {
        if !self.followers.iter().any(|entry| entry.1.is_open_pressure()) {
            return None;
        }
        let deadened = |(factor, follower): &(f64, Arc<Follower>)| match &**follower {
            own if !own.is_open_pressure() => Some((*factor, follower.clone())),
            Follower::Line(beam, load, _) => {
                Some((*factor, Arc::new(Follower::Line(*beam, load.clone(), Bearing::Fixed))))
            }
            _ => None,
        };
        let followers = self.followers.iter().filter_map(deadened).collect();
        Some(Self { followers, ..self.clone() })
    }

    /// Each with its factor, and once for each of its elements whose load can change.
    fn each_follower(&self, model: &Model) -> Vec<(f64, &Follower, usize)> {
        let mut each = Vec::new();
        for (factor, follower) in &self.followers {
            let changes = |&k: &usize| follower.changes(model, k);
            each.extend((0..follower.count()).filter(changes).map(|k| (*factor, &**follower, k)));
        }
        each
    }
}
