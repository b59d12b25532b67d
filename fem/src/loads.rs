//! Loads, as consistent nodal ones.

use crate::element::inertia::Field;
use crate::followers::Follower;
use crate::{EccentricLoad, Element, Model, NodalField, Vec3, Wrench};
use bladeframe_mesh::Cell;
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
    /// What each node has on top of that, unless this is empty.
    pub(crate) local_warming: Vec<f64>,
    /// Those of the loads that change as the model turns, each with its factor.
    pub(crate) followers: Vec<(f64, Arc<Follower>)>,
}

/// A rise in temperature.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Warming<'a> {
    uniform: f64,
    local: &'a [f64],
    factor: f64,
}

impl Warming<'_> {
    pub fn times(self, factor: f64) -> Self {
        Self { factor: self.factor * factor, ..self }
    }

    pub fn is_uniform(&self) -> bool {
        self.local.is_empty()
    }

    pub fn is_zero(&self) -> bool {
        self.uniform == 0.0 && self.is_uniform()
    }

    pub fn at(&self, node: usize) -> f64 {
        self.factor * (self.uniform + self.local.get(node).unwrap_or(&0.0))
    }

    pub fn mean(&self, cell: &Cell) -> f64 {
        if self.is_uniform() {
            self.at(0)
        } else {
            cell.nodes.iter().map(|&node| self.at(node)).sum::<f64>() / cell.nodes.len() as f64
        }
    }
}

impl Loads {
    pub(crate) fn warming(&self) -> Warming<'_> {
        Warming { uniform: self.warming, local: &self.local_warming, factor: 1.0 }
    }

    /// The sum of the loads on a node.
    pub fn at(&self, node: usize) -> Wrench {
        self.nodal.wrench(node)
    }

    /// The share of that, at each end of a beam, which acts along the beam.
    pub fn on_beam(&self, element: usize) -> [Wrench; 2] {
        [0, 6].map(|first| {
            self.on_beams
                .get(&element)
                .map_or_else(Wrench::default, |load| Wrench::from_slice(&load.as_slice()[first..]))
        })
    }

    /// No load on a model, to which no node may be added afterwards.
    pub fn new(model: &Model) -> Self {
        Self {
            nodal: NodalField::zeros(model.nodes().len()),
            on_beams: BTreeMap::new(),
            warming: 0.0,
            local_warming: Vec::new(),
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
        self.local_warming.iter_mut().for_each(|rise| *rise *= factor);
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
        self.local_warming.resize(self.local_warming.len().max(other.local_warming.len()), 0.0);
        self.local_warming
            .iter_mut()
            .zip(&other.local_warming)
            .for_each(|(rise, added)| *rise += factor * added);
        other
            .followers
            .iter()
            .for_each(|(own, follower)| self.join(own * factor, follower.clone()));
    }

    pub(crate) fn record(&mut self, follower: Follower) {
        self.join(1.0, Arc::new(follower));
    }

    /// Fields on the same elements become one, since each costs a pass over them.
    fn join(&mut self, factor: f64, follower: Arc<Follower>) {
        if let Follower::Body(elements, added) = &*follower {
            for (own, earlier) in &mut self.followers {
                if let Follower::Body(same, field) = &**earlier
                    && same == elements
                {
                    let at_origin = field.at_origin * *own + added.at_origin * factor;
                    let gradient = field.gradient * *own + added.gradient * factor;
                    *earlier =
                        Arc::new(Follower::Body(same.clone(), Field { at_origin, gradient }));
                    *own = 1.0;
                    return;
                }
            }
        }
        self.followers.push((factor, follower));
    }

    pub(crate) fn add_within(&mut self, index: usize, element: &Element, load: DVector<f64>) {
        element.scatter(&load, &mut self.nodal);
        if matches!(element, Element::Beam(_)) {
            *self.on_beams.entry(index).or_insert_with(|| DVector::zeros(12)) += load;
        }
    }
}

impl Model {
    /// Adds a load of fixed direction beside a node that has rotations.
    pub fn add_eccentric_load(&self, loads: &mut Loads, node: usize, load: EccentricLoad) {
        loads.add(node, load.wrench());
        loads.record(Follower::Node(node, Box::new(load)));
    }

    /// Adds a moment on the section of a beam at a node, where `normal` is the unit normal of that
    /// section. In linear buckling its bending part acts as it does on shells and solids: as forces
    /// along the normal, which keep their direction.
    pub fn add_section_moment(&self, loads: &mut Loads, node: usize, normal: Vec3, moment: Vec3) {
        loads.add(node, Wrench::moment(moment));
        loads.record(Follower::Couple(node, normal * normal.cross(&moment).transpose()));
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
        self.add_eccentric_line_load(loads, element, per_length.map(Into::into), bearing);
    }

    /// As [`add_line_load_as`](Self::add_line_load_as), for forces that act beside the axis.
    pub fn add_eccentric_line_load(
        &self,
        loads: &mut Loads,
        index: usize,
        eccentric: [EccentricLoad; 2],
        bearing: Bearing,
    ) {
        let element = &self.elements()[index];
        let per_length = eccentric.map(|load| load.wrench());
        let load = match element {
            Element::Beam(beam) => {
                loads.record(Follower::Line(index, Box::new(eccentric), bearing));
                beam.consistent_load(self.nodes(), per_length)
            }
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

    /// Adds the weight of every element.
    pub fn add_gravity(&self, loads: &mut Loads, acceleration: Vec3) {
        self.add_body_load(
            loads,
            (0..self.elements().len()).collect(),
            acceleration,
            nalgebra::Matrix3::zeros(),
        );
    }

    /// Adds the mass of these elements times `at_origin + gradient x`.
    pub fn add_body_load(
        &self,
        loads: &mut Loads,
        elements: Vec<usize>,
        at_origin: Vec3,
        gradient: nalgebra::Matrix3<f64>,
    ) {
        let field = Field { at_origin, gradient };
        self.add_each(loads, &elements, |element| element.field_load(self.nodes(), &field));
        loads.record(Follower::Body(elements.into(), field));
    }

    /// Adds a uniform rise in temperature.
    pub fn add_warming(&self, loads: &mut Loads, degrees: f64) {
        self.add_thermal(loads, Loads { warming: degrees, ..Loads::new(self) });
    }

    /// Adds a rise in temperature that is given at each node. Shells, beams and rods take the mean of
    /// their nodes.
    pub fn add_nodal_warming(&self, loads: &mut Loads, degrees: Vec<f64>) {
        self.add_thermal(loads, Loads { local_warming: degrees, ..Loads::new(self) });
    }

    fn add_thermal(&self, loads: &mut Loads, temperature: Loads) {
        let all: Vec<usize> = (0..self.elements().len()).collect();
        self.add_each(loads, &all, |element| {
            element.thermal_load(self.nodes(), temperature.warming())
        });
        loads.add_scaled(&temperature, 1.0);
    }

    fn add_each(
        &self,
        loads: &mut Loads,
        elements: &[usize],
        load: impl Fn(&Element) -> DVector<f64> + Sync,
    ) {
        let each: Vec<DVector<f64>> =
            elements.par_iter().map(|&index| load(&self.elements()[index])).collect();
        elements
            .iter()
            .zip(each)
            .for_each(|(&index, load)| loads.add_within(index, &self.elements()[index], load));
    }

    /// The sum of the loads, with the moment about the origin.
    pub fn resultant(&self, loads: &Loads) -> Wrench {
        let each = self.nodes().iter().enumerate();
        each.map(|(node, &position)| loads.nodal.wrench(node).moved(position, Vec3::zeros())).sum()
    }
}
