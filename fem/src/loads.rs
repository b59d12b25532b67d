//! Loads, as consistent nodal ones.

use crate::element::inertia::Field;
use crate::followers::Follower;
use crate::{Element, Model, NodalField, Vec3, Wrench};
use bladeframe_mesh::Face;
use nalgebra::DVector;
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::sync::Arc;

/// What becomes of a load's direction as the structure turns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Bearing {
    /// It stays.
    Fixed,
    /// It turns along in a nonlinear solution, as lift does.
    Turning,
    /// It turns along, and that counts in buckling and in modes too.
    Pressure,
}

/// The loads of one load case.
#[derive(Clone, Debug)]
pub struct Loads {
    pub(crate) nodal: NodalField,
    /// The part of those that acts along each beam, and so does not pass through its ends.
    pub(crate) on_beams: BTreeMap<usize, DVector<f64>>,
    /// The uniform rise in temperature, whose loads are among the nodal ones.
    pub(crate) warming: f64,
    /// The force on all mass, likewise.
    pub(crate) field: Field,
    /// Those of the loads that change as the model turns, each with its factor.
    pub(crate) followers: Vec<(f64, Arc<Follower>)>,
}

impl Loads {
    /// No load on a model, to which no node may be added afterwards.
    pub fn new(model: &Model) -> Self {
        Self {
            nodal: NodalField::zeros(model.nodes().len()),
            on_beams: BTreeMap::new(),
            warming: 0.0,
            field: Field::default(),
            followers: Vec::new(),
        }
    }

    /// Adds a load at a node.
    pub fn add(&mut self, node: usize, load: Wrench) {
        self.nodal.add(node, load);
    }

    /// Multiplies every load.
    pub fn scale(&mut self, factor: f64) {
        self.nodal.scale(factor);
        self.warming *= factor;
        self.field = Field {
            at_origin: self.field.at_origin * factor,
            gradient: self.field.gradient * factor,
        };
        self.followers.iter_mut().for_each(|follower| follower.0 *= factor);
        self.on_beams.values_mut().for_each(|load| *load *= factor);
    }

    /// Adds a multiple of other loads on the same model.
    pub fn add_scaled(&mut self, other: &Self, factor: f64) {
        self.nodal.add_scaled(&other.nodal, factor);
        for (&beam, load) in &other.on_beams {
            *self.on_beams.entry(beam).or_insert_with(|| DVector::zeros(12)) += load * factor;
        }
        self.warming += factor * other.warming;
        self.field.at_origin += other.field.at_origin * factor;
        self.field.gradient += other.field.gradient * factor;
        self.followers
            .extend(other.followers.iter().map(|(own, follower)| (own * factor, follower.clone())));
    }

    pub(crate) fn record(&mut self, follower: Follower) {
        self.followers.push((1.0, Arc::new(follower)));
    }

    pub(crate) fn add_within(&mut self, index: usize, element: &Element, load: DVector<f64>) {
        element.scatter(&load, &mut self.nodal);
        if matches!(element, Element::Beam(_)) {
            *self.on_beams.entry(index).or_insert_with(|| DVector::zeros(12)) += load;
        }
    }
}

impl Model {
    /// Adds a pressure on these faces. A positive one acts against the outward normal.
    pub fn add_pressure(&self, loads: &mut Loads, faces: &[Face], pressure: impl Fn(Vec3) -> f64) {
        for &face in faces {
            let element = &self.elements()[face.cell];
            let mut load = DVector::zeros(element.dofs().count());
            for point in self.area_points(face) {
                let force = point.area * -pressure(point.position);
                for (node, shape) in point.shares {
                    let place =
                        element.cell().nodes.iter().position(|&own| own == node).unwrap_or(0);
                    load.fixed_rows_mut::<3>(element.dofs_per_node() * place)
                        .axpy(shape, &force, 1.0);
                }
            }
            element.scatter(&load, &mut loads.nodal);
            loads.record(Follower::Pressure(face.cell, load));
        }
    }

    /// Adds a load per length along a beam or rod, which varies linearly from end to end. A rod
    /// takes the force alone.
    pub fn add_line_load(&self, loads: &mut Loads, element: usize, per_length: [Wrench; 2]) {
        self.add_line_load_as(loads, element, per_length, Bearing::Fixed);
    }

    /// As [`add_line_load`](Self::add_line_load), for a load that may turn with a beam.
    pub fn add_line_load_as(
        &self,
        loads: &mut Loads,
        element: usize,
        per_length: [Wrench; 2],
        bearing: Bearing,
    ) {
        let (index, element) = (element, &self.elements()[element]);
        let load = match element {
            Element::Beam(beam) => beam.consistent_load(self.nodes(), per_length),
            _ => {
                let ends = &element.cell().nodes;
                let length = (self.nodes()[ends[1]] - self.nodes()[ends[0]]).norm();
                let share = |near: usize| {
                    (2.0 * per_length[near].force + per_length[1 - near].force) * length / 6.0
                };
                DVector::from_iterator(6, share(0).iter().chain(&share(1)).copied())
            }
        };
        match (element, bearing) {
            (Element::Beam(_), Bearing::Pressure) => {
                loads.record(Follower::Pressure(index, load.clone()))
            }
            (Element::Beam(_), _) => loads.record(Follower::Line(index, per_length, bearing)),
            _ => {}
        }
        loads.add_within(index, element, load);
    }

    /// Adds the weight of every element: its mass matrix times the acceleration.
    pub fn add_gravity(&self, loads: &mut Loads, acceleration: Vec3) {
        crate::BodyLoads::new(self).add(loads, acceleration, &nalgebra::Matrix3::zeros());
    }

    /// Adds a uniform rise in temperature.
    pub fn add_warming(&self, loads: &mut Loads, degrees: f64) {
        let each: Vec<DVector<f64>> = self
            .elements()
            .par_iter()
            .map(|element| element.thermal_load(self.nodes()) * degrees)
            .collect();
        each.into_iter()
            .enumerate()
            .for_each(|(index, load)| loads.add_within(index, &self.elements()[index], load));
        loads.warming += degrees;
    }

    /// The sum of the loads, with the moment about the origin.
    pub fn resultant(&self, loads: &Loads) -> Wrench {
        let each = self.nodes().iter().enumerate();
        each.map(|(node, &position)| loads.nodal.wrench(node).moved(position, Vec3::zeros())).sum()
    }
}
