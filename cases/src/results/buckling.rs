//! The buckling check of a load case.

use super::largest_displacement;
use super::summary::{BucklingSummary, LoadCaseSummary, Verdict};
use crate::model::{PlacedPart, Structure};
use bladeframe_fem::{Buckling, Element};

pub(crate) fn check(
    structure: &Structure,
    modes: &[Buckling],
    count: usize,
    summary: &mut LoadCaseSummary,
) {
    let required = structure.case.settings.required_buckling;
    let at = |factor: f64, node: usize| BucklingSummary {
        factor,
        required,
        part: structure.part_of_node(node).part.name.clone(),
        position: structure.model.nodes()[node].into(),
    };
    let whole = modes
        .iter()
        .map(|mode| at(mode.factor, largest_displacement(&mode.shape, 0..structure.mesh_nodes).0));
    let rods = structure
        .parts
        .iter()
        .filter_map(|part| Some(at(euler_factor(structure, part, summary)?, part.nodes.start)));
    let mut all: Vec<BucklingSummary> = whole.chain(rods).collect();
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
