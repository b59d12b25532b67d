//! Nodes, elements and constraints.

use crate::constraint::Constraints;
use crate::{ConstraintId, Dof, Element, NodalField, Shell, ShellResult, ShellSection, Vec3};
use bladeframe_mesh::{Mesh, MeshError};
use rayon::prelude::*;
use std::sync::Arc;

/// A structure to analyse.
#[derive(Clone, Debug, Default)]
pub struct Model {
    nodes: Vec<Vec3>,
    elements: Vec<Element>,
    pub(crate) constraints: Constraints,
}

/// The mass of a set of elements.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct MassProperties {
    /// The mass.
    pub mass: f64,
    /// The centre of mass.
    pub centre: Vec3,
}

impl Model {
    /// Appends the nodes and cells of a mesh, in their order, as shells with the section that
    /// `section_of` gives for each cell. Refuses a degenerate cell.
    pub fn add_shells(
        &mut self,
        mesh: &Mesh,
        section_of: impl Fn(usize) -> Arc<ShellSection>,
    ) -> Result<(), MeshError> {
        mesh.check()?;
        let first = self.nodes.len();
        self.nodes.extend(&mesh.nodes);
        for (index, cell) in mesh.cells.iter().enumerate() {
            let mut cell = cell.clone();
            cell.nodes.iter_mut().for_each(|node| *node += first);
            self.elements.push(Element::Shell(Shell::new(cell, section_of(index), &self.nodes)));
        }
        Ok(())
    }

    /// Adds a node without an element, for a link to refer to, and returns its index.
    pub fn add_node(&mut self, position: Vec3) -> usize {
        self.nodes.push(position);
        self.nodes.len() - 1
    }

    /// The position of each node.
    pub fn nodes(&self) -> &[Vec3] {
        &self.nodes
    }

    /// The elements.
    pub fn elements(&self) -> &[Element] {
        &self.elements
    }

    /// Holds these unknowns of each node at zero.
    pub fn fix(&mut self, nodes: impl IntoIterator<Item = usize>, dofs: &[Dof]) -> ConstraintId {
        let held = nodes.into_iter().flat_map(|node| dofs.iter().map(move |&dof| (node, dof, 0.0)));
        self.prescribe(held)
    }

    /// Holds each (node, unknown) at a value, in every load case.
    pub fn prescribe(
        &mut self,
        values: impl IntoIterator<Item = (usize, Dof, f64)>,
    ) -> ConstraintId {
        self.constraints.add_support(values)
    }

    /// Makes the followers move with the leader, as one rigid body.
    pub fn link_rigidly(
        &mut self,
        leader: usize,
        followers: impl IntoIterator<Item = usize>,
    ) -> ConstraintId {
        self.constraints.add_rigid_link(&self.nodes, leader, followers)
    }

    /// The mass and centre of mass of a range of elements, which must not be empty.
    pub fn mass_properties(&self, elements: std::ops::Range<usize>) -> MassProperties {
        let each: Vec<(f64, Vec3)> = self.elements[elements]
            .par_iter()
            .map(|element| element.mass_moments(&self.nodes))
            .collect();
        let mass = each.iter().map(|moments| moments.0).sum();
        MassProperties { mass, centre: each.iter().map(|moments| moments.1).sum::<Vec3>() / mass }
    }

    /// The strains, resultants and critical ply of each element.
    pub fn recover(&self, displacements: &NodalField) -> Vec<ShellResult> {
        let recover = |element: &Element| match element {
            Element::Shell(shell) => shell.recover(&self.nodes, &element.gather(displacements)),
        };
        self.elements.par_iter().map(recover).collect()
    }

    /// The diagonal of the box round all nodes: the lever that makes a rotation comparable with
    /// a displacement.
    pub(crate) fn size(&self) -> f64 {
        let first = self.nodes.first().copied().unwrap_or_default();
        let (low, high) =
            self.nodes.iter().fold((first, first), |(low, high), x| (low.inf(x), high.sup(x)));
        if high == low { 1.0 } else { (high - low).norm() }
    }
}
