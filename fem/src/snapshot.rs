//! The stress of every ply at every point that recovery judges, for histories over several load cases.

use crate::{Element, Forces, Model, Recovery, StaticSolution, Vec3, Wrench};
use bladeframe_materials::{
    Laminate, LaminateState, Level, Ply, PlyState, SolidMaterial, StrengthCheck,
};
use nalgebra::Vector6;
use rayon::prelude::*;
use std::collections::HashMap;

#[derive(Clone, Debug)]
enum Held {
    Shell(Vec<LaminateState>),
    Beam(Box<[Wrench; 2]>),
    Rod(PlyState),
    /// At each node, in the axes of the material.
    Solid(Vec<Vector6<f64>>),
    Nothing,
}

/// What gives those stresses in one load case. It is in the elements' own axes, so it also serves
/// a model whose parts are turned.
#[derive(Clone, Debug)]
pub struct Snapshot {
    elements: Vec<Held>,
    warming: f64,
}

/// A point of a ply.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct PlySpot<'a> {
    /// For a shell or a rod, its centre.
    pub position: Vec3,
    /// For a beam, which of its section's fibres it is.
    pub fibre: usize,
    /// The ply, counted from zero.
    pub ply: usize,
    /// Its material.
    pub material: &'a bladeframe_materials::Material,
}

/// Takes the index of a ply, the ply and its state.
pub(crate) type Visitor<'a, 'v> = &'v mut dyn FnMut(usize, &'a Ply, PlyState);

pub(crate) fn visit_wall<'a>(
    laminate: &'a Laminate,
    state: &LaminateState,
    visit: Visitor<'a, '_>,
) {
    for (index, ply) in laminate.plies().iter().enumerate() {
        // Only transverse shear peaks within a ply, and that matters in a core.
        let levels = if ply.material.elasticity().is_isotropic() {
            &Level::ALL[..]
        } else {
            &[Level::Bottom, Level::Top]
        };
        levels.iter().for_each(|&level| visit(index, ply, laminate.ply_state(state, index, level)));
    }
}

pub(crate) fn visit_solid<'a>(
    solid: &'a SolidMaterial,
    stress: &Vector6<f64>,
    warming: f64,
    visit: Visitor<'a, '_>,
) {
    solid
        .ply_failures(stress, warming, &StrengthCheck::default())
        .for_each(|own| visit(own.ply, &solid.plies()[own.ply], own.state));
}

impl Model {
    /// Of a solution and its recovery, under a uniform temperature.
    pub fn snapshot(&self, solution: &StaticSolution, recovery: &Recovery) -> Snapshot {
        let key = |element: usize, node: usize| match &self.elements()[element] {
            Element::Solid(solid) => Some(crate::recovery::key(solid, node)),
            _ => None,
        };
        let stresses: HashMap<_, _> = recovery
            .stresses
            .iter()
            .map(|stress| (key(stress.element, stress.node), stress.material))
            .collect();
        let (nodes, field) = (self.nodes(), &solution.displacements);
        let hold = |(index, element): (usize, &Element)| match (element, recovery.elements[index]) {
            (Element::Shell(shell), _) => {
                let motion = if solution.deformed.is_some() {
                    element.deformation(nodes, field)
                } else {
                    element.gather(field)
                };
                Held::Shell(shell.states(nodes, &motion, recovery.warming))
            }
            (Element::Solid(solid), _) => Held::Solid(
                solid.cell().nodes.iter().map(|&node| stresses[&key(index, node)]).collect(),
            ),
            (_, result) => match (result.forces, result.critical) {
                (Forces::Beam(ends), _) => Held::Beam(Box::new(ends)),
                (Forces::Axial(_), Some(critical)) => Held::Rod(critical.state),
                _ => Held::Nothing,
            },
        };
        Snapshot {
            elements: self.elements().par_iter().enumerate().map(hold).collect(),
            warming: recovery.warming,
        }
    }

    /// Visits each point of each ply of an element, in the same order for every snapshot.
    pub fn visit_plies<'a>(
        &'a self,
        index: usize,
        snapshot: &Snapshot,
        mut visit: impl FnMut(PlySpot<'a>, PlyState),
    ) {
        let (element, nodes, warming) = (&self.elements()[index], self.nodes(), snapshot.warming);
        let cell = element.cell();
        let spot = |position: Vec3, fibre: usize, ply: usize, own: &'a Ply| PlySpot {
            position,
            fibre,
            ply,
            material: &own.material,
        };
        match (element, &snapshot.elements[index]) {
            (Element::Shell(shell), Held::Shell(states)) => {
                let centre = cell.centre(nodes);
                for state in states {
                    visit_wall(shell.section().laminate(), state, &mut |ply, own, state| {
                        visit(spot(centre, 0, ply, own), state)
                    });
                }
            }
            (Element::Solid(solid), Held::Solid(stresses)) => {
                for (&node, stress) in cell.nodes.iter().zip(stresses) {
                    visit_solid(
                        solid.section().material(),
                        stress,
                        warming,
                        &mut |ply, own, state| visit(spot(nodes[node], 0, ply, own), state),
                    );
                }
            }
            (Element::Beam(beam), Held::Beam(ends)) => {
                let [_, y, z] = cell.frame(nodes);
                for (&node, &forces) in cell.nodes.iter().zip(&**ends) {
                    for (fibre, place) in beam.section().fibre_places().enumerate() {
                        let position = nodes[node] + y * place.x + z * place.y;
                        beam.section().visit_fibre(
                            fibre,
                            forces,
                            warming,
                            &mut |ply, own, state| visit(spot(position, fibre, ply, own), state),
                        );
                    }
                }
            }
            (Element::Rod(rod), Held::Rod(state)) => visit(
                PlySpot {
                    position: cell.centre(nodes),
                    fibre: 0,
                    ply: 0,
                    material: &rod.section().material,
                },
                *state,
            ),
            _ => {}
        }
    }
}
