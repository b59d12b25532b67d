//! The buckling check of a load case.

use super::figures::Verdict;
use super::largest_displacement;
use super::summary::{BucklingSummary, LoadCaseSummary};
use crate::model::{PlacedPart, RigidSection, Structure};
use bladeframe_fem::{Buckling, Element, NodalField, Recovery};

pub(super) fn check(
    structure: &Structure,
    modes: &[Buckling],
    count: usize,
    recovery: &Recovery,
    summary: &mut LoadCaseSummary,
) {
    let required = structure.case.settings.required_buckling;
    let at = |factor: f64, node: usize| BucklingSummary {
        factor,
        required,
        part: structure.part_of_node(node).part.name.clone(),
        position: structure.model.nodes()[node].into(),
        beside_rigid: None,
        unresolved: false,
    };
    let whole = modes.iter().map(|mode| {
        let peak = largest_displacement(&mode.shape, 0..structure.mesh_nodes).0;
        let beside = stiffening_section(structure, recovery, &mode.shape, peak);
        let beside_rigid = beside.map(|section| section.holder.clone());
        let unresolved = is_unresolved(structure, &mode.shape, peak);
        BucklingSummary { beside_rigid, unresolved, ..at(mode.factor, peak) }
    });
    let rods = structure
        .parts
        .iter()
        .filter_map(|part| Some(at(euler_factor(structure, part, summary)?, part.nodes.start)));
    let mut all: Vec<BucklingSummary> = whole.chain(rods).collect();
    if structure.case.settings.is_studied {
        summary.buckling_ways = all.iter().map(|way| way.factor).collect();
    }
    all.sort_by(|a, b| a.factor.total_cmp(&b.factor));
    summary.buckling_factors = Some(all.iter().take(count).map(|way| way.factor).collect());
    summary.buckling = all.into_iter().next();
    summary.verdict = match summary.verdict {
        _ if summary.buckling.as_ref().is_some_and(|first| first.factor < required) => {
            Verdict::Fail
        }
        Verdict::Unchecked => Verdict::Pass,
        verdict => verdict,
    };
}

/// Whether a half wave of a shape has under three shells. From one node to the next, h apart, the
/// slope of a half wave of length l and height w changes by about (π h / l)² w / h.
fn is_unresolved(structure: &Structure, shape: &NodalField, peak: usize) -> bool {
    let model = &structure.model;
    let height = shape.motion(peak).displacement.norm();
    let mut shells = model.elements().iter().filter(|element| matches!(element, Element::Shell(_)));
    shells.any(|shell| {
        let corners = &shell.cell().nodes;
        let normal = shell.cell().frame(model.nodes())[2];
        corners.iter().zip(corners.iter().cycle().skip(1)).any(|(&from, &to)| {
            let bend = shape.motion(to).rotation - shape.motion(from).rotation;
            bend.cross(&(model.nodes()[to] - model.nodes()[from])).dot(&normal).abs() > height
        })
    })
}

/// If a shape is one of the skin, the nearest rigid section that may have held it back: one within
/// a section's width of its peak, or one where the skin is as stressed, and so might buckle first.
fn stiffening_section<'a>(
    structure: &'a Structure,
    recovery: &Recovery,
    shape: &NodalField,
    peak: usize,
) -> Option<&'a RigidSection> {
    let part = structure.part_of_node(peak);
    let [width, depth] = part.part.design.member()?.body.extent();
    let ring = part.ring_of(peak)?;
    if !super::modes::distorts(structure, part, ring, shape) {
        return None;
    }
    let stress_at = |ring: usize| {
        let beside = |element: &usize| {
            part.bay_of(*element).is_some_and(|bay| bay == ring || bay + 1 == ring)
        };
        let plies =
            part.elements.clone().filter(beside).filter_map(|k| recovery.elements[k].critical);
        plies.map(|ply| ply.state.von_mises()).fold(0.0, f64::max)
    };
    let distance =
        |section: &RigidSection| (part.rings()[section.ring].at - part.rings()[ring].at).abs();
    structure
        .rigid_sections
        .iter()
        .filter(|section| std::ptr::eq(&structure.parts[section.part], part))
        .filter(|own| distance(own) <= width.max(depth) || stress_at(own.ring) >= stress_at(ring))
        .min_by(|a, b| distance(a).total_cmp(&distance(b)))
}

/// A rod is one element that cannot bend, so it is checked as a round, pinned column.
fn euler_factor(
    structure: &Structure,
    part: &PlacedPart,
    summary: &LoadCaseSummary,
) -> Option<f64> {
    let Element::Rod(rod) = &structure.model.elements()[part.elements.start] else { return None };
    let push = summary.parts[&part.part.name].axial_force.filter(|&tension| tension < 0.0)?;
    let modulus = rod.section().material.elasticity().constants().e1;
    Some(std::f64::consts::FRAC_PI_4 * modulus * (rod.section().area / part.size()).powi(2) / -push)
}
