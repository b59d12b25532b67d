//! Laminated shells with first-order shear: a flat facet for each quad or triangle.

mod facet;
mod quad;
mod section;
mod triangle;

use super::bowing::Bowing;
use crate::field::{into_axes, rigid_arm};
use crate::{ElementResult, Forces, Vec3};
use bladeframe_materials::LaminateState;
use bladeframe_mesh::Cell;
use facet::{Facet, Map, Sample, StateMaps};
use nalgebra::{DMatrix, DVector, Matrix3, Matrix6, SMatrix};
use quad::Quad;
use std::sync::Arc;
use triangle::Triangle;

pub use section::ShellSection;

/// A quad or triangle with six unknowns at each node.
#[derive(Clone, Debug)]
pub struct Shell {
    cell: Cell,
    section: Arc<ShellSection>,
}

impl Shell {
    pub(crate) fn new(mut cell: Cell, section: Arc<ShellSection>, nodes: &[Vec3]) -> Self {
        if cell.area_vector(nodes).dot(&cell.up) < 0.0 {
            cell.nodes.reverse();
        }
        Self { cell, section }
    }

    /// Its cell, with the nodes anticlockwise about the outward normal.
    pub fn cell(&self) -> &Cell {
        &self.cell
    }

    /// Its wall.
    pub fn section(&self) -> &ShellSection {
        &self.section
    }

    pub(crate) fn shared_section(&self) -> Arc<ShellSection> {
        self.section.clone()
    }

    pub(crate) fn stiffness(&self, nodes: &[Vec3]) -> DMatrix<f64> {
        let facet = self.facet(nodes);
        match facet.count {
            3 => self.triangle(&facet).stiffness().resize(18, 18, 0.0),
            _ => DMatrix::from_vec(24, 24, self.quad(&facet).stiffness().as_slice().to_vec()),
        }
    }

    /// The stiffness times these motions.
    pub(super) fn forces(&self, nodes: &[Vec3], motions: &DVector<f64>) -> DVector<f64> {
        if self.cell.nodes.len() == 3 {
            return self.stiffness(nodes) * motions;
        }
        let forces =
            self.quad(&self.facet(nodes)).forces(&Map::from_column_slice(motions.as_slice()));
        DVector::from_vec(forces.as_slice().to_vec())
    }

    pub(crate) fn mass(&self, nodes: &[Vec3]) -> DMatrix<f64> {
        let facet = self.facet(nodes);
        let (samples, inertia) = (quadrature(&facet), self.section.inertia());
        facet.globalise(|a, b| {
            inertia * samples.iter().map(|s| s.shape[a] * s.shape[b] * s.weight).sum::<f64>()
        })
    }

    /// As its mass matrix would give it, at a tenth of the work.
    pub(super) fn rigid_mass(&self, nodes: &[Vec3], about: Vec3) -> Matrix6<f64> {
        let (facet, axes, inertia) =
            (self.facet(nodes), super::axes_of(&self.cell, nodes), self.section.inertia());
        let centre = axes * (self.cell.centre(nodes) - about);
        let at = |sample: &Sample| {
            let within: nalgebra::Vector2<f64> =
                facet.corners.iter().zip(sample.shape).map(|(corner, shape)| corner * shape).sum();
            let arm = rigid_arm(centre + within.push(self.section.offset()));
            arm.transpose() * inertia * arm * sample.weight
        };
        into_axes(&axes).transpose()
            * quadrature(&facet).iter().map(at).sum::<Matrix6<f64>>()
            * into_axes(&axes)
    }

    /// The mass matrix of a unit area, about the surface of the nodes and in global axes.
    pub(super) fn wall_mass(&self, nodes: &[Vec3]) -> Matrix6<f64> {
        let map = rigid_arm(Vec3::z() * self.section.offset())
            * into_axes(&super::axes_of(&self.cell, nodes));
        map.transpose() * self.section.inertia() * map
    }

    /// Whether its mass lies on the surface of its nodes, but for rounding.
    pub(super) fn is_balanced(&self) -> bool {
        let [mass, first, _] = self.section.mass_moments;
        let arm = first + mass * self.section.offset();
        arm.abs() <= 1e-12 * mass * self.section.laminate().thickness()
    }

    pub(super) fn products(&self, nodes: &[Vec3]) -> DMatrix<f64> {
        let (samples, count) = (quadrature(&self.facet(nodes)), self.cell.nodes.len());
        let mut products = nalgebra::Matrix4::zeros();
        for sample in samples {
            let shape = nalgebra::Vector4::from(sample.shape);
            products += shape * shape.transpose() * sample.weight;
        }
        DMatrix::from_fn(count, count, |a, b| products[(a, b)])
    }

    /// The mean of ½ ∇w ⊗ ∇w, for the slopes' departure from their own mean.
    pub(super) fn bowings(&self, nodes: &[Vec3]) -> Vec<Bowing> {
        let (products, [x, y, _]) = (self.products(nodes), self.cell.frame(nodes));
        let (area, shares) = (products.sum(), products.column_sum());
        let spread = |a: usize, b: usize| (products[(a, b)] - shares[a] * shares[b] / area) / area;
        let weights = DMatrix::from_fn(shares.len(), shares.len(), spread);
        let bowing = |pattern: Matrix3<f64>, strain: Matrix3<f64>| {
            Bowing::new(&weights, pattern, |node| {
                let shift = strain * (nodes[self.cell.nodes[node]] - nodes[self.cell.nodes[0]]);
                shift.fixed_resize::<6, 1>(0.0).into()
            })
        };
        let (xx, yy, xy) =
            (x * x.transpose(), y * y.transpose(), (x * y.transpose()).symmetric_part());
        vec![bowing(yy, xx), bowing(xx, yy), bowing(-2.0 * xy, xy)]
    }

    pub(crate) fn gyration(&self, nodes: &[Vec3]) -> Matrix3<f64> {
        let normal = self.cell.frame(nodes)[2];
        (Matrix3::identity() - normal * normal.transpose())
            * self.section.laminate().thickness().powi(2)
            / 12.0
    }

    /// The shape functions and the area at each point of its quadrature.
    pub(crate) fn area_points(&self, nodes: &[Vec3]) -> Vec<([f64; 4], f64)> {
        quadrature(&self.facet(nodes)).iter().map(|sample| (sample.shape, sample.weight)).collect()
    }

    pub(crate) fn thermal_load(&self, nodes: &[Vec3]) -> DVector<f64> {
        let (facet, resultants) =
            (self.facet(nodes), self.section.laminate().thermal_load().push(0.0));
        let load = |sample: &Sample| facet.strain_map(sample) * resultants * sample.weight;
        let load: Map<1> = quadrature(&facet).iter().map(load).sum();
        DVector::from_column_slice(&load.as_slice()[..6 * facet.count])
    }

    /// For each load case, as its displacements and its rise in temperature.
    pub(crate) fn recover(
        &self,
        nodes: &[Vec3],
        cases: impl Iterator<Item = (DVector<f64>, f64)>,
    ) -> Vec<ElementResult> {
        let facet = self.facet(nodes);
        let maps = self.state_maps(&facet);
        let result = |(displacements, warming): (DVector<f64>, f64)| {
            let states = states_of(&maps, &displacements, warming);
            let critical = self.section.laminate().critical_ply(&states, self.section.check());
            let position = self.position(nodes, maps.0[critical.point].1);
            ElementResult {
                forces: Forces::Shell(states[0]),
                critical: Some(critical),
                position,
                fibre: 0,
            }
        };
        cases.map(result).collect()
    }

    /// At the points that `recover` judges.
    pub(crate) fn states(
        &self,
        nodes: &[Vec3],
        displacements: &DVector<f64>,
        warming: f64,
    ) -> Vec<LaminateState> {
        states_of(&self.state_maps(&self.facet(nodes)), displacements, warming)
    }

    fn state_maps(&self, facet: &Facet) -> StateMaps {
        if facet.count == 3 {
            self.triangle(facet).state_maps()
        } else {
            self.quad(facet).state_maps()
        }
    }

    fn position(&self, nodes: &[Vec3], shape: [f64; 4]) -> Vec3 {
        self.cell.nodes.iter().zip(shape).map(|(&node, shape)| nodes[node] * shape).sum()
    }

    fn facet(&self, nodes: &[Vec3]) -> Facet {
        Facet::new(&self.cell, nodes, self.section.offset())
    }

    /// ABD, with the drilling stiffness as a seventh row and column.
    fn law(&self, facet: &Facet) -> SMatrix<f64, 7, 7> {
        let mut law = self.section.laminate().abd().fixed_resize::<7, 7>(0.0);
        law[(6, 6)] = self.section.drilling(facet.area);
        law
    }

    fn quad<'a>(&'a self, facet: &'a Facet) -> Quad<'a> {
        Quad::new(facet, self.law(facet), self.section.laminate().shear_stiffness())
    }

    fn triangle<'a>(&'a self, facet: &'a Facet) -> Triangle<'a> {
        let shear_stiffness = self.section.laminate().shear_stiffness();
        Triangle { facet, law: self.law(facet), shear_stiffness, bending: &self.section.bending }
    }
}

fn states_of(
    (points, shear): &StateMaps,
    displacements: &DVector<f64>,
    warming: f64,
) -> Vec<LaminateState> {
    let mut motion = Map::<1>::zeros();
    motion.as_mut_slice()[..displacements.len()].copy_from_slice(displacements.as_slice());
    let shear_force = shear.tr_mul(&motion);
    let state = |(map, _): &(Map<7>, _)| {
        LaminateState::new(map.fixed_columns::<6>(0).tr_mul(&motion), shear_force).warmed(warming)
    };
    points.iter().map(state).collect()
}

fn quadrature(facet: &Facet) -> Vec<Sample> {
    match facet.count {
        3 => triangle::quadrature(facet).to_vec(),
        _ => quad::quadrature(facet).to_vec(),
    }
}
