//! From a solution to the figures that a designer reads.

pub(crate) mod laminate;
pub(crate) mod summary;
pub(crate) mod validity;

use crate::Vec3;
use crate::input::LoadCase;
use crate::model::Structure;
use bladeframe_fem::{NodalField, ShellResult, StaticSolution, Wrench};
use indexmap::IndexMap;
use summary::{
    Governing, Load, LoadCaseSummary, ModelSummary, PartSummary, Probe, Summary, Verdict,
};

/// The summary of a model that is not yet solved.
pub(crate) fn describe(structure: &Structure) -> Summary {
    let (mut model, mut moment) = (ModelSummary::default(), Vec3::zeros());
    for part in &structure.parts {
        let properties = structure.model.mass_properties(part.elements.clone());
        model.parts.insert(
            part.part.name.clone(),
            PartSummary { elements: part.elements.len(), mass: properties.mass },
        );
        model.mass += properties.mass;
        moment += properties.centre * properties.mass;
    }
    (model.nodes, model.elements) = (structure.mesh_nodes, structure.model.elements().len());
    model.centre_of_mass = (moment / model.mass).into();
    let defaults = structure.case.notes.defaults.iter().cloned().collect();
    Summary {
        format: 1,
        title: structure.case.title.clone(),
        model,
        defaults,
        ..Summary::default()
    }
}

pub(crate) fn load_case(
    structure: &Structure,
    case: &LoadCase,
    solution: &StaticSolution,
    elements: &[ShellResult],
) -> LoadCaseSummary {
    let (node, max_displacement) =
        largest_displacement(&solution.displacements, 0..structure.mesh_nodes);
    let failures = || {
        elements.iter().enumerate().filter_map(|(k, result)| Some((k, result.critical.failure?)))
    };
    let worst = first_largest(failures().map(|(element, failure)| (element, failure.index)));
    let ratio = failures().map(|(_, failure)| failure.strength_ratio).fold(f64::INFINITY, f64::min);
    let probes = structure.case.probes.iter().zip(&structure.probes).map(|((name, _), spread)| {
        let motion = spread.motion(&solution.displacements);
        (
            name.clone(),
            Probe { displacement: motion.displacement.into(), rotation: motion.rotation.into() },
        )
    });
    LoadCaseSummary {
        factor: case.factor,
        max_displacement,
        max_displacement_position: structure.model.nodes()[node].into(),
        applied: Load::of(solution.applied),
        reaction: Load::of(solution.reaction),
        imbalance: solution.imbalance,
        supports: supports(structure, solution),
        max_failure_index: worst.map(|worst| worst.1),
        min_strength_ratio: ratio.is_finite().then_some(ratio),
        governing: worst.map(|(element, _)| governing(structure, element, &elements[element])),
        verdict: worst.map_or(Verdict::Unchecked, |worst| {
            if worst.1 < 1.0 { Verdict::Pass } else { Verdict::Fail }
        }),
        probes: probes.collect(),
    }
}

/// The largest value, and the first place that has it to within rounding: a symmetric model then
/// names the same one of its twins on every machine.
fn first_largest(values: impl Iterator<Item = (usize, f64)> + Clone) -> Option<(usize, f64)> {
    let largest = values.clone().map(|entry| entry.1).reduce(f64::max)?;
    let mut values = values;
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

fn supports(structure: &Structure, solution: &StaticSolution) -> IndexMap<String, Load> {
    let mut reactions: IndexMap<String, Wrench> = IndexMap::new();
    for (support, &(constraint, point)) in structure.case.supports.iter().zip(&structure.supports) {
        let total = reactions.entry(support.on.name.clone()).or_default();
        *total = *total + solution.reaction_of(constraint).moved(Vec3::zeros(), point);
    }
    reactions.into_iter().map(|(name, reaction)| (name, Load::of(reaction))).collect()
}

fn governing(structure: &Structure, element: usize, result: &ShellResult) -> Governing {
    let part = structure.part_of_element(element);
    let ply = &structure.section(element).laminate().plies()[result.critical.ply];
    Governing {
        part: part.part.name.clone(),
        region: part.region_name(element),
        element: element + 1,
        ply: result.critical.ply + 1,
        material: ply.material.name().to_owned(),
        angle: degrees(ply.angle),
        mode: result.critical.failure.map_or("", |failure| failure.mode.name()).to_owned(),
        position: result.position.into(),
    }
}

/// As it was typed, without the rounding of the way through radians.
pub(crate) fn degrees(angle: f64) -> f64 {
    (angle.to_degrees() * 1e9).round() / 1e9 + 0.0
}
