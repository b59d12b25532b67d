//! The two-node rod and cable: axial force alone, with tension positive.

use super::deformed::Line;
use crate::{ElementResult, Forces, Vec3};
use bladeframe_materials::{CriticalPly, Material, PlyState, StrengthCheck};
use bladeframe_mesh::Cell;
use nalgebra::{DMatrix, DVector};
use std::sync::Arc;

/// The section of a rod or cable. Its material has axis 1 along it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RodSection {
    /// What it is made of.
    pub material: Arc<Material>,
    /// Its area.
    pub area: f64,
    /// Whether it goes slack rather than push. Modes take it as taut.
    pub tension_only: bool,
    /// The tension while its ends stay where they are drawn.
    pub pretension: f64,
    /// How its strength is judged.
    pub check: StrengthCheck,
}

impl RodSection {
    /// The tension that a degree takes out of it while its ends are held.
    pub(crate) fn tension_per_degree(&self) -> f64 {
        self.material.elasticity().constants().e1
            * self.area
            * self.material.expansion().unwrap_or_default()[0]
    }

    /// A rod that also pushes, without pretension.
    pub fn new(material: Arc<Material>, area: f64) -> Self {
        Self {
            material,
            area,
            tension_only: false,
            pretension: 0.0,
            check: StrengthCheck::default(),
        }
    }
}

/// A rod or cable with three unknowns at each end.
#[derive(Clone, Debug)]
pub struct Rod {
    pub(super) cell: Cell,
    pub(super) section: Arc<RodSection>,
}

impl Rod {
    /// Its cell.
    pub fn cell(&self) -> &Cell {
        &self.cell
    }

    /// Its section.
    pub fn section(&self) -> &RodSection {
        &self.section
    }

    fn run(&self, nodes: &[Vec3]) -> Vec3 {
        nodes[self.cell.nodes[1]] - nodes[self.cell.nodes[0]]
    }

    /// Its direction, and E A / L.
    pub(crate) fn axis(&self, nodes: &[Vec3]) -> (Vec3, f64) {
        let modulus = self.section.material.elasticity().constants().e1;
        (self.run(nodes).normalize(), modulus * self.section.area / self.run(nodes).norm())
    }

    pub(super) fn line(&self, nodes: &[Vec3], warming: f64) -> Line {
        let tension = self.section.pretension - warming * self.section.tension_per_degree();
        Line { stiffness: self.axis(nodes).1, tension, tension_only: self.section.tension_only }
    }

    pub(super) fn stretch_map(&self, nodes: &[Vec3]) -> DVector<f64> {
        let direction = self.axis(nodes).0;
        DVector::from_fn(6, |k, _| if k < 3 { -direction[k] } else { direction[k - 3] })
    }

    pub(super) fn stiffness(&self, nodes: &[Vec3]) -> DMatrix<f64> {
        self.stretch_map(nodes) * self.stretch_map(nodes).transpose() * self.axis(nodes).1
    }

    pub(super) fn mass(&self, nodes: &[Vec3]) -> DMatrix<f64> {
        let mass = self.section.material.density() * self.section.area * self.run(nodes).norm();
        DMatrix::from_fn(6, 6, |i, j| {
            mass / 6.0 * f64::from(u8::from(i == j) + u8::from(i % 3 == j % 3))
        })
    }

    pub(crate) fn recover(
        &self,
        nodes: &[Vec3],
        displacements: &DVector<f64>,
        warming: f64,
    ) -> ElementResult {
        let (RodSection { material, area, tension_only, check, .. }, line) =
            (&*self.section, self.line(nodes, warming));
        let tension = line.tension + line.stiffness * self.stretch_map(nodes).dot(displacements);
        let tension = if *tension_only { tension.max(0.0) } else { tension };
        let critical = CriticalPly::alone(
            material,
            PlyState::from_stress(material, Vec3::x() * tension / *area),
            check,
        );
        ElementResult {
            critical: Some(critical),
            ..ElementResult::carrying(Forces::Axial(tension), self.cell.centre(nodes))
        }
    }
}
