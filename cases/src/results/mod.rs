//! From a solution to the figures that a designer reads.

mod buckling;
pub(crate) mod campbell;
mod deck_limits;
mod doubts;
mod envelope;
pub(crate) mod fatigue;
pub(crate) mod figures;
mod judge;
pub(crate) mod laminate;
mod load_case;
pub(crate) mod modes;
pub(crate) mod patches;
pub(crate) mod ply_book;
pub(crate) mod rotor;
mod section_forces;
pub(crate) mod spans;
pub(crate) mod studies;
pub(crate) mod summary;
mod tally;
mod validity;
mod zones;

use crate::Vec3;
use crate::model::{MeshView, NamedModel, Structure};
use bladeframe_fem::{BeamSection, Element, NodalField, Recovery};
use nalgebra::Matrix3;
use summary::{MaterialSummary, ModelSummary, PartSummary, SectionSummary, Summary, TieSummary};

pub(crate) use envelope::Envelope;
pub(crate) use judge::{Judge, Solved, check_problem};
pub(crate) use rotor::Rotors;
pub(crate) use section_forces::SectionForces;
pub(crate) use tally::Tally;
use zones::ConstraintZones;

const COMPONENTS: [&str; 6] = ["xx", "yy", "zz", "yz", "xz", "xy"];

/// The summary of a model that is not yet solved.
pub(crate) fn describe(named: NamedModel) -> Summary {
    let mut summary =
        Summary { format: 1, model: describe_model(&named.view()), ..Summary::default() };
    match named {
        NamedModel::Numbers(deck, _) => {
            summary.title.clone_from(&deck.title);
            summary.deck_units = true;
        }
        NamedModel::Parts(structure @ Structure { case, connections, .. }) => {
            let masses = structure.material_masses().into_iter();
            summary.model.materials =
                masses.map(|(name, mass)| (name, MaterialSummary { mass })).collect();
            summary.title.clone_from(&case.title);
            summary.defaults = case.notes.defaults.iter().cloned().collect();
            for (connection, joined) in case.connections.iter().zip(connections) {
                let tie = joined.tied.map(|(nodes, largest_gap)| TieSummary { nodes, largest_gap });
                summary.model.ties.extend(tie.map(|tie| (connection.name.clone(), tie)));
            }
        }
    }
    summary
}

fn describe_model(mesh: &MeshView) -> ModelSummary {
    let (mut model, mut moment, mut inertia) =
        (ModelSummary::default(), Vec3::zeros(), Matrix3::zeros());
    for (name, elements) in &mesh.parts {
        let properties = mesh.model.mass_properties(elements.clone());
        model.parts.insert(
            name.clone(),
            describe_part(&mesh.model.elements()[elements.clone()], properties.mass),
        );
        model.mass += properties.mass;
        moment += properties.centre * properties.mass;
        inertia += properties.inertia - properties.centre.cross_matrix().pow(2) * properties.mass;
    }
    (model.nodes, model.elements) = (mesh.mesh_nodes, mesh.mesh_elements);
    let centre = moment / model.mass.max(f64::MIN_POSITIVE);
    (model.centre_of_mass, model.inertia) =
        (centre.into(), (inertia + centre.cross_matrix().pow(2) * model.mass).into());
    model
}

fn describe_part(elements: &[Element], mass: f64) -> PartSummary {
    let mut summary = PartSummary { elements: elements.len(), mass, ..PartSummary::default() };
    match &elements[0] {
        Element::Beam(beam) => summary.section = Some(describe_section(beam.section())),
        Element::Solid(first) if elements.iter().all(|other| matches!(other, Element::Solid(other) if std::ptr::eq(other.section(), first.section()))) => {
            let strengths = COMPONENTS.iter().zip(first.section().material().strengths().into_iter().flatten());
            summary.strengths = strengths.map(|(name, both)| (name.to_string(), both.map(|limit| limit.is_finite().then_some(limit)))).collect();
        }
        _ => {}
    }
    summary
}

pub(crate) fn describe_section(section: &BeamSection) -> SectionSummary {
    let properties = section.properties();
    SectionSummary {
        ea: properties.axial,
        ga: properties.shear,
        gj: properties.torsion,
        ei: properties.bending,
        mass_per_length: properties.mass,
        mass_centre: properties.mass_centre,
        elastic_centre: properties.elastic_centre,
        shear_centre: properties.shear_centre,
        stiffness: (*section.stiffness()).into(),
        mass: (*section.mass()).into(),
    }
}

/// The failure index of each of these elements that has one.
pub(crate) fn indices(
    recovery: &Recovery,
    elements: std::ops::Range<usize>,
) -> impl Iterator<Item = (usize, f64)> + Clone {
    elements
        .filter_map(|element| Some((element, recovery.elements[element].critical?.failure?.index)))
}

/// The largest value, and the first place that has it to within rounding: a symmetric model then
/// names the same one of its twins on every machine.
pub(crate) fn first_largest(
    mut values: impl Iterator<Item = (usize, f64)> + Clone,
) -> Option<(usize, f64)> {
    let largest = values.clone().map(|entry| entry.1).reduce(f64::max)?;
    values.find(|entry| entry.1 >= largest - 1e-7 * largest.abs()).map(|entry| (entry.0, largest))
}

/// The node and its distance.
pub(crate) fn largest_displacement(
    field: &NodalField,
    nodes: std::ops::Range<usize>,
) -> (usize, f64) {
    first_largest(nodes.map(|node| (node, field.motion(node).displacement.norm())))
        .unwrap_or_default()
}

/// As it was typed, without the rounding of the way through radians.
pub(crate) fn degrees(angle: f64) -> f64 {
    (angle.to_degrees() * 1e9).round() / 1e9 + 0.0
}

/// An element that lies within a wall has the strain of no real material, and so no factors.
fn is_judged(element: &Element) -> bool {
    match element {
        Element::Shell(shell) => shell.section().check().laminate_factor > 0.0,
        Element::Solid(solid) => solid.section().check().laminate_factor > 0.0,
        _ => true,
    }
}
