//! The figures of one static solution.

use super::figures::{Load, Verdict};
use super::summary::{ConnectionLoads, Governing, LoadCaseSummary, PartResult, Probe};
use super::{
    COMPONENTS, ConstraintZones, degrees, first_largest, indices, largest_displacement, patches,
};
use crate::Vec3;
use crate::model::{MeshView, PlacedPart, Structure};
use bladeframe_fem::{Element, Forces, Model, Recovery, StaticSolution, Wrench};
use indexmap::IndexMap;

/// Those that need no names but those of the parts.
pub(super) fn figures(
    view: &MeshView,
    solution: &StaticSolution,
    recovery: &Recovery,
) -> LoadCaseSummary {
    let (node, max_displacement) =
        largest_displacement(&solution.displacements, 0..view.mesh_nodes);
    let parts = view.parts.iter().map(|(name, elements)| {
        (name.clone(), part_result(view.model, elements.clone(), recovery))
    });
    LoadCaseSummary {
        factor: 1.0,
        max_displacement,
        max_displacement_position: view.model.nodes()[node].into(),
        applied: Load::of(solution.applied),
        reaction: Load::of(solution.reaction),
        imbalance: solution.imbalance,
        parts: parts.collect(),
        ..LoadCaseSummary::default()
    }
}

/// Adds what the supports and connections carry, and what the probes read.
pub(super) fn add_places(
    summary: &mut LoadCaseSummary,
    structure: &Structure,
    solution: &StaticSolution,
    recovery: &Recovery,
) {
    summary.supports = supports(structure, solution);
    for (connection, joined) in structure.case.connections.iter().zip(&structure.connections) {
        let names = connection.between.iter().map(|region| region.name.clone());
        let loads =
            structure.connection_loads(joined, solution, recovery).into_iter().map(Load::of);
        let loads: ConnectionLoads = names.zip(loads).collect();
        summary.connections.insert(connection.name.clone(), loads);
    }
    summary.probes = probes(structure, solution);
    for (probe, elements) in summary.probes.values_mut().zip(&structure.probed) {
        let plies = elements.iter().filter_map(|&element| recovery.elements[element].critical);
        let worst = plies.reduce(|worst, next| worst.worst(next));
        probe.failure_index = worst.and_then(|worst| Some(worst.failure?.index));
        probe.ply_strain = worst.map(|worst| worst.state.strain.into());
    }
    if structure.case.settings.is_studied {
        for (result, part) in summary.parts.values_mut().zip(&structure.parts) {
            result.patches =
                patches::by_patch(&structure.model, part, indices(recovery, part.elements.clone()));
        }
    }
}

/// Adds the highest failure index, its place and the verdict on strength.
pub(super) fn add_strength(
    summary: &mut LoadCaseSummary,
    structure: &Structure,
    recovery: &Recovery,
    zones: &ConstraintZones,
) {
    let worst_of = |counts: &dyn Fn(usize) -> bool| {
        let counted = indices(recovery, 0..structure.mesh_elements).filter(|entry| counts(entry.0));
        let (element, failure_index) = first_largest(counted)?;
        let at_constraint = zones.at(element).map(str::to_owned);
        Some(Governing { at_constraint, failure_index, ..governing(structure, recovery, element)? })
    };
    let peak = worst_of(&|_| true);
    let away = worst_of(&|element| zones.at(element).is_none());
    let index = |place: &Option<Governing>| place.as_ref().map(|place| place.failure_index);
    summary.max_failure_index = index(&peak);
    // A node of a solid may belong both to an element at a constraint and to one away from it.
    if index(&peak) == index(&away) {
        summary.governing = away;
    } else {
        summary.governing_away = away.filter(|_| peak.iter().any(|at| at.at_constraint.is_some()));
        summary.governing = peak;
    }
    if zones.is_wide() {
        summary.governing_clear = worst_of(&|element| zones.is_clear(element));
    }
    let failures = recovery.elements.iter().filter_map(|result| result.critical?.failure);
    let ratio = failures.map(|failure| failure.strength_ratio).fold(f64::INFINITY, f64::min);
    summary.min_strength_ratio = ratio.is_finite().then_some(ratio);
    summary.verdict = Verdict::of(summary.max_failure_index.map(|index| index < 1.0));
}

pub(super) fn probes(structure: &Structure, solution: &StaticSolution) -> IndexMap<String, Probe> {
    let probe = |((name, _), spread): (&(String, _), _)| {
        let motion = solution.motion_of(&structure.model, spread);
        let [displacement, rotation] = [motion.displacement, motion.rotation].map(Into::into);
        (name.clone(), Probe { displacement, rotation, failure_index: None, ply_strain: None })
    };
    structure.case.probes.iter().zip(&structure.probes).map(probe).collect()
}

fn supports(structure: &Structure, solution: &StaticSolution) -> IndexMap<String, Load> {
    let mut reactions: IndexMap<String, Wrench> = IndexMap::new();
    for (support, (constraints, point)) in structure.case.supports.iter().zip(&structure.supports) {
        let total = reactions.entry(support.on.name.clone()).or_default();
        let reaction: Wrench = constraints
            .iter()
            .map(|&constraint| solution.exerted_by(&structure.model, constraint, |_| true))
            .sum();
        *total = *total + reaction.moved(Vec3::zeros(), point.place(&structure.model, solution));
    }
    reactions.into_iter().map(|(name, reaction)| (name, Load::of(reaction))).collect()
}

fn part_result(model: &Model, elements: std::ops::Range<usize>, recovery: &Recovery) -> PartResult {
    // The stresses stand in the order of their elements.
    let first_of =
        |element: usize| recovery.stresses.partition_point(|stress| stress.element < element);
    let stresses = &recovery.stresses[first_of(elements.start)..first_of(elements.end)];
    let margins = stresses.iter().filter_map(|stress| match &model.elements()[stress.element] {
        Element::Solid(solid) => {
            solid.section().material().margins(&stress.material, solid.section().check())
        }
        _ => None,
    });
    let least = margins.fold([f64::INFINITY; 6], |least, margins| {
        std::array::from_fn(|k| least[k].min(margins[k]))
    });
    let finite = COMPONENTS.iter().zip(least).filter(|entry| entry.1.is_finite());
    let results = &recovery.elements[elements.clone()];
    let is_solid = |element: usize| matches!(model.elements()[element], Element::Solid(_));
    let others = elements.clone().zip(results).filter(|own| !is_solid(own.0));
    let in_plies = others.filter_map(|(_, result)| Some(result.critical?.state.von_mises()));
    let judged =
        stresses.iter().filter(|stress| super::is_judged(&model.elements()[stress.element]));
    let in_solids = judged.map(|stress| stress.von_mises());
    PartResult {
        patches: Vec::new(),
        max_failure_index: first_largest(indices(recovery, elements)).map(|worst| worst.1),
        axial_force: if let Forces::Axial(tension) = results[0].forces {
            Some(tension)
        } else {
            None
        },
        max_von_mises: in_solids.chain(in_plies).reduce(f64::max),
        margins_of_safety: finite.map(|(name, margin)| (name.to_string(), margin)).collect(),
    }
}

fn governing(structure: &Structure, recovery: &Recovery, element: usize) -> Option<Governing> {
    let (part, result) = (structure.part_of_element(element), &recovery.elements[element]);
    let critical = result.critical?;
    let ply = structure.model.elements()[element].ply(result.fibre, critical.ply)?;
    Some(Governing {
        part: part.part.name.clone(),
        region: part.region_name(element, result.fibre, critical.ply),
        element: element + 1,
        ply: critical.ply + 1,
        material: ply.material.name().to_owned(),
        angle: degrees(ply.angle),
        mode: critical.failure?.mode.name().to_owned(),
        position: result.position.into(),
        on_crease: crease_at(part, element),
        ..Governing::default()
    })
}

/// The station on whose kink an element of shells or solids lies. The bending that a kink causes in
/// a skin dies out within about √(R t), for which a tenth of the chord stands here.
fn crease_at(part: &PlacedPart, element: usize) -> Option<f64> {
    let member = part.part.design.member().filter(|_| !part.is_beam())?;
    let bay = part.bay_of(element)?;
    let [from, to] = [bay, bay + 1].map(|ring| part.rings()[ring].at);
    let distance = |at: &f64| (at - at.clamp(from, to)).abs();
    let near = part.creases().iter().filter(|at| distance(at) < 0.1 * member.frame(**at).chord);
    near.min_by(|a, b| distance(a).total_cmp(&distance(b))).copied()
}
