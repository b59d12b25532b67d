//! Consistent nodal loads from distributed ones.

use crate::{Element, Model, NodalField, Vec3, Wrench};
use nalgebra::DVector;
use rayon::prelude::*;

impl Model {
    /// Adds a pressure on these elements. A positive one acts against the normal.
    pub fn add_pressure(
        &self,
        loads: &mut NodalField,
        elements: &[usize],
        pressure: impl Fn(Vec3) -> f64,
    ) {
        for &element in elements {
            let Element::Shell(shell) = &self.elements()[element];
            let normal = shell.cell().frame(self.nodes())[2];
            for (&node, force) in
                shell.cell().nodes.iter().zip(shell.integrate(self.nodes(), &pressure))
            {
                loads.add(node, Wrench::force(-force * normal));
            }
        }
    }

    /// Adds the weight of every element: its mass matrix times the acceleration.
    pub fn add_gravity(&self, loads: &mut NodalField, acceleration: Vec3) {
        let weigh = |element: &Element| {
            let along = |dof: usize| acceleration.get(dof % 6).copied().unwrap_or(0.0);
            let accelerations: Vec<f64> = element.dofs().map(along).collect();
            element.mass(self.nodes()) * DVector::from(accelerations)
        };
        let weights: Vec<DVector<f64>> = self.elements().par_iter().map(weigh).collect();
        for (element, weight) in self.elements().iter().zip(&weights) {
            element.scatter(weight, loads);
        }
    }

    /// The sum of nodal loads, with the moment about the origin.
    pub fn resultant(&self, loads: &NodalField) -> Wrench {
        let each = self.nodes().iter().enumerate();
        each.map(|(node, &position)| loads.wrench(node).moved(position, Vec3::zeros())).sum()
    }
}
