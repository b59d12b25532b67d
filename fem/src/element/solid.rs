//! Isoparametric solids. The node order is that of [`Shape`], and stresses are ordered xx, yy,
//! zz, yz, xz, xy. Finite motions strain them by Green's measure.

mod incompatible;
mod integration;

use super::axes_of;
use super::deformed::Response;
use super::inertia::Body;
use crate::Vec3;
use crate::dense::add_kronecker;
use crate::loads::Warming;
use bladeframe_materials::{SolidMaterial, StrengthCheck, stress_rotation};
use bladeframe_mesh::{Cell, Rule, Shape};
use integration::Integration;
use nalgebra::{DMatrix, DVector, Matrix3, Matrix6, Matrix6x3, Vector6};
use std::sync::Arc;

/// A variant of a hex.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Formulation {
    /// Fully integrated.
    #[default]
    Standard,
    /// Twenty nodes with eight points.
    Reduced,
    /// Eight nodes with nine incompatible modes, which keep it from locking in bending (Taylor,
    /// Beresford and Wilson 1976).
    Incompatible,
}

/// The material of a solid, and how its strength is judged.
#[derive(Clone, Debug)]
pub struct SolidSection {
    material: SolidMaterial,
    check: StrengthCheck,
    formulation: Formulation,
    is_rough: bool,
}

impl SolidSection {
    /// A material with its check.
    pub fn new(material: SolidMaterial, check: StrengthCheck) -> Self {
        Self { material, check, formulation: Formulation::Standard, is_rough: false }
    }

    /// The same for another variant of a hex.
    pub fn with_formulation(self, formulation: Formulation) -> Self {
        Self { formulation, ..self }
    }

    /// For an element that stands for a piece of wall only roughly. Its stress is that of its strains
    /// in the plane of its plies, since those across them mean nothing.
    pub fn in_plane_only(self) -> Self {
        Self { is_rough: true, ..self }
    }

    /// Whether it is [`in_plane_only`](Self::in_plane_only).
    pub fn is_rough(&self) -> bool {
        self.is_rough
    }

    /// From the stress of an element to that of its material, both in the material's axes.
    pub(crate) fn real_stress(&self) -> Matrix6<f64> {
        const IN_PLANE: [usize; 3] = [0, 1, 5];
        if !self.is_rough {
            return Matrix6::identity() / self.material.share();
        }
        let compliance = self.material.compliance();
        let law = Matrix3::from_fn(|i, j| compliance[(IN_PLANE[i], IN_PLANE[j])]).try_inverse();
        let pick = Matrix6x3::from_fn(|i, j| f64::from(i == IN_PLANE[j]));
        pick * law.unwrap_or_default() * pick.transpose() * compliance / self.material.share()
    }

    /// Its variant.
    pub fn formulation(&self) -> Formulation {
        self.formulation
    }

    /// The material.
    pub fn material(&self) -> &SolidMaterial {
        &self.material
    }

    /// The criterion and the material factors.
    pub fn check(&self) -> &StrengthCheck {
        &self.check
    }

    /// The stiffness in other axes, given the rotation of stresses into the material's.
    pub(crate) fn stiffness_in(&self, into_material: &Matrix6<f64>) -> Matrix6<f64> {
        // Turning back is the transpose, but for the factor of two in engineering shear.
        let twice = |k: usize| if k < 3 { 1.0 } else { 2.0 };
        let back = Matrix6::from_fn(|i, j| into_material[(j, i)] * twice(j) / twice(i));
        back * self.material.stiffness() * back.transpose()
    }
}

/// From one node's displacement to the strain, given the gradient of its shape function.
pub(crate) fn strain_map(gradient: &Vec3) -> Matrix6x3<f64> {
    let (x, y, z) = (gradient.x, gradient.y, gradient.z);
    Matrix6x3::new(x, 0.0, 0.0, 0.0, y, 0.0, 0.0, 0.0, z, 0.0, z, y, z, 0.0, x, y, x, 0.0)
}

/// A tet, wedge or hex with three unknowns at each node.
#[derive(Clone, Debug)]
pub struct Solid {
    pub(super) cell: Cell,
    pub(super) section: Arc<SolidSection>,
}

impl Solid {
    /// Its cell.
    pub fn cell(&self) -> &Cell {
        &self.cell
    }

    /// Its section.
    pub fn section(&self) -> &SolidSection {
        &self.section
    }

    pub(crate) fn shared_section(&self) -> Arc<SolidSection> {
        self.section.clone()
    }

    /// From stress in global axes to stress in the material's.
    pub(crate) fn stress_rotation(&self, nodes: &[Vec3]) -> Matrix6<f64> {
        stress_rotation(&axes_of(&self.cell, nodes))
    }

    fn rule(&self) -> Rule {
        if self.section.formulation == Formulation::Reduced {
            Rule::Reduced
        } else {
            Rule::Standard
        }
    }

    /// A reduced hex has modes without stiffness, which must have no mass either.
    fn mass_rule(&self) -> Rule {
        if self.rule() == Rule::Reduced { Rule::Reduced } else { Rule::Fine }
    }

    fn integration<'a>(&'a self, nodes: &'a [Vec3]) -> Integration<'a> {
        let turn = self.stress_rotation(nodes);
        let (law, expansion) =
            (self.section.stiffness_in(&turn), turn.tr_mul(self.section.material.expansion()));
        Integration {
            solid: self,
            nodes,
            samples: self.cell.quadrature(nodes, self.rule()).collect(),
            law,
            expansion,
        }
    }

    pub(super) fn stiffness(&self, nodes: &[Vec3]) -> DMatrix<f64> {
        let integration = self.integration(nodes);
        match self.cell.shape {
            Shape::Tet10 => integration.plain_stiffness::<30>(),
            Shape::Wedge15 => integration.plain_stiffness::<45>(),
            Shape::Hex20 => integration.plain_stiffness::<60>(),
            _ => integration.stiffness(&integration.strain_matrix(|_| Matrix3::identity())),
        }
    }

    /// The integrals of the density times the products of its shape functions.
    pub(super) fn products(&self, nodes: &[Vec3]) -> DMatrix<f64> {
        let count = self.cell.nodes.len();
        let (mut products, density) =
            (DMatrix::zeros(count, count), self.section.material.density());
        for (shape, volume) in self.cell.volumes(nodes, self.mass_rule()) {
            for (column, &own) in products.as_mut_slice().chunks_exact_mut(count).zip(shape) {
                let mass = density * volume * own;
                column.iter_mut().zip(shape).for_each(|(sum, other)| *sum += mass * other);
            }
        }
        products
    }

    /// As its mass matrix would give it, at a fraction of the work.
    pub(super) fn rigid_mass(&self, nodes: &[Vec3], about: Vec3) -> Matrix6<f64> {
        let mut body = Body::default();
        for (shape, volume) in self.cell.volumes(nodes, self.mass_rule()) {
            let arms = self.cell.nodes.iter().map(|&node| nodes[node] - about);
            let arm = arms.zip(shape).map(|(arm, &share)| arm * share).sum();
            body.add(self.section.material.density() * volume, arm);
        }
        body.product(&Matrix3::identity())
    }

    pub(super) fn mass(&self, nodes: &[Vec3]) -> DMatrix<f64> {
        if self.section.formulation != Formulation::Incompatible {
            return for_each_axis(&self.products(nodes));
        }
        self.integration(nodes).mass_with_modes()
    }

    pub(super) fn thermal_load(&self, nodes: &[Vec3], warming: Warming) -> DVector<f64> {
        let (integration, still) =
            (self.integration(nodes), DVector::zeros(3 * self.cell.nodes.len()));
        let stresses = integration.stresses(&integration.gradients(&still), warming, false);
        -integration.forces(&integration.strain_matrix(|_| Matrix3::identity()), &stresses)
    }

    pub(super) fn geometric_stiffness(
        &self,
        nodes: &[Vec3],
        displacements: &DVector<f64>,
        warming: Warming,
    ) -> DMatrix<f64> {
        let integration = self.integration(nodes);
        integration.stress_stiffness(&integration.stresses(
            &integration.gradients(displacements),
            warming,
            false,
        ))
    }

    pub(super) fn respond(
        &self,
        nodes: &[Vec3],
        displacements: &DVector<f64>,
        warming: Warming,
    ) -> Response {
        let integration = self.integration(nodes);
        let gradients = integration.gradients(displacements);
        let stresses = integration.stresses(&gradients, warming, true);
        let map = integration.strain_matrix(|point| Matrix3::identity() + gradients[point]);
        (
            integration.forces(&map, &stresses),
            integration.stiffness(&map) + integration.stress_stiffness(&stresses),
        )
    }

    /// In global axes that turn with it, extrapolated from its Gauss points.
    pub(crate) fn nodal_stresses(
        &self,
        nodes: &[Vec3],
        displacements: &DVector<f64>,
        warming: Warming,
        finite: bool,
    ) -> Vec<Vector6<f64>> {
        let integration = self.integration(nodes);
        let stresses = integration.stresses(&integration.gradients(displacements), warming, finite);
        let weights = self.cell.shape.extrapolation(self.rule()).row_iter();
        weights
            .map(|row| row.iter().zip(&stresses).map(|(&weight, stress)| stress * weight).sum())
            .collect()
    }
}

/// From a matrix between nodes to the same along x, y and z.
fn for_each_axis(products: &DMatrix<f64>) -> DMatrix<f64> {
    let mut matrix = DMatrix::zeros(3 * products.nrows(), 3 * products.nrows());
    add_kronecker(&mut matrix, products, &Matrix3::identity(), 0);
    matrix
}
