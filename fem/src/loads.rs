//! Loads, as consistent nodal ones.

use crate::{Element, Model, NodalField, Vec3, Wrench};
use bladeframe_mesh::Face;
use nalgebra::DVector;
use rayon::prelude::*;
use std::collections::BTreeMap;

/// The loads of one load case.
#[derive(Clone, Debug, PartialEq)]
pub struct Loads {
    pub(crate) nodal: NodalField,
    /// The part of those that acts along each beam, and so does not pass through its ends.
    pub(crate) on_beams: BTreeMap<usize, DVector<f64>>,
    /// The uniform rise in temperature, whose loads are among the nodal ones.
    pub(crate) warming: f64,
}

impl Loads {
    /// No load on a model, to which no node may be added afterwards.
    pub fn new(model: &Model) -> Self {
        Self {
            nodal: NodalField::zeros(model.nodes().len()),
            on_beams: BTreeMap::new(),
            warming: 0.0,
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
        self.on_beams.values_mut().for_each(|load| *load *= factor);
    }

    /// Adds a multiple of other loads on the same model.
    pub fn add_scaled(&mut self, other: &Self, factor: f64) {
        self.nodal
            .values
            .iter_mut()
            .zip(&other.nodal.values)
            .for_each(|(value, added)| *value += factor * added);
        for (&beam, load) in &other.on_beams {
            *self.on_beams.entry(beam).or_insert_with(|| DVector::zeros(12)) += load * factor;
        }
        self.warming += factor * other.warming;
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
        for point in faces.iter().flat_map(|&face| self.area_points(face)) {
            let force = point.area * -pressure(point.position);
            point
                .shares
                .iter()
                .for_each(|&(node, shape)| loads.add(node, Wrench::force(force * shape)));
        }
    }

    /// Adds a load per length along a beam or rod, which varies linearly from end to end. A rod
    /// takes the force alone.
    pub fn add_line_load(&self, loads: &mut Loads, element: usize, per_length: [Wrench; 2]) {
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
