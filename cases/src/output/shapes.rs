//! Natural modes and buckling modes, which have a shape but no size.

use super::Scene;
use super::fields::{self, vectors};
use super::format::number;
use super::vtu::{Array, Grid};
use crate::results::largest_displacement;
use bladeframe_fem::{Buckling, Mode, NodalField};

pub(crate) struct Shapes<'a> {
    /// The load case that they belong to, if any.
    pub owner: Option<&'a str>,
    pub is_buckling: bool,
    /// Each with its frequency or its factor.
    pub each: Vec<(f64, &'a NodalField)>,
}

impl<'a> Shapes<'a> {
    pub fn modes(owner: Option<&'a str>, modes: &'a [Mode]) -> Self {
        Self {
            owner,
            is_buckling: false,
            each: modes.iter().map(|mode| (mode.frequency, &mode.shape)).collect(),
        }
    }

    pub fn buckling(owner: &'a str, modes: &'a [Buckling]) -> Self {
        Self {
            owner: Some(owner),
            is_buckling: true,
            each: modes.iter().map(|mode| (mode.factor, &mode.shape)).collect(),
        }
    }

    pub(super) fn stem(&self) -> String {
        let kind = if self.is_buckling { "buckling" } else { "modes" };
        self.owner.map_or(kind.to_owned(), |owner| format!("{owner}.{kind}"))
    }

    pub(super) fn label(&self, k: usize) -> String {
        let (owner, value) = (
            self.owner.map_or(String::new(), |owner| format!("{owner}: ")),
            number(self.each[k].0),
        );
        match self.is_buckling {
            true => format!("{owner}buckling mode {}, factor {value}", k + 1),
            false => format!("{owner}mode {}, {value} Hz", k + 1),
        }
    }

    /// To a largest displacement of 1, whose largest component is positive.
    pub(super) fn scale(&self, scene: &Scene, k: usize) -> f64 {
        let (node, largest) = largest_displacement(self.each[k].1, 0..scene.mesh_nodes);
        let peak = self.each[k].1.motion(node).displacement;
        if largest > 0.0 { peak[peak.iamax()].signum() / largest } else { 1.0 }
    }

    pub(super) fn array(&self, scene: &Scene, k: usize, name: &str, largest: f64) -> Array {
        let scale = self.scale(scene, k) * largest;
        vectors(
            name,
            (0..scene.mesh_nodes).map(|node| self.each[k].1.motion(node).displacement * scale),
        )
    }

    /// All in one file.
    pub(crate) fn grid(&self, scene: &Scene) -> Grid {
        let mut grid = fields::mesh(scene);
        grid.point_vectors = (0..self.each.len())
            .map(|k| self.array(scene, k, &format!("mode_{}", k + 1), 1.0))
            .collect();
        let name = if self.is_buckling { "buckling_factors" } else { "frequencies" };
        grid.field_data.push(Array::scalars(name, self.each.iter().map(|shape| shape.0)));
        grid
    }
}
