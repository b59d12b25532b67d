//! Load, section forces, deflection and failure index along the span of a part.

use super::{SectionForces, indices};
use crate::Vec3;
use crate::input::Member;
use crate::model::{PlacedPart, Structure};
use bladeframe_fem::{Loads, NodalField, Recovery, Wrench};
use indexmap::IndexMap;

/// Vectors are flapwise, chordwise and spanwise, in the axes of their section. Each value comes
/// with its distance from the root.
pub(crate) struct SpanProfile {
    pub part: String,
    /// Per length. Empty under a temperature load, whose nodal loads are no real forces.
    pub loads: Vec<(f64, Vec3)>,
    pub deflections: Vec<(f64, Vec3)>,
    /// Right-handed about the span. Empty where the rotations are finite.
    pub twists: Vec<(f64, f64)>,
    /// At both ends of each bay.
    pub failure_indices: Vec<(f64, f64)>,
    /// Likewise, but in the axes of a beam: N, Vy, Vz, and Mx, My, Mz. Empty if they are rounding.
    pub forces: Vec<(f64, Vec3)>,
    pub moments: Vec<(f64, Vec3)>,
}

/// The highest failure index of each bay.
pub(crate) fn by_bay(part: &PlacedPart, recovery: &Recovery) -> Vec<Option<f64>> {
    let mut bays: Vec<Option<f64>> = vec![None; part.rings().len().saturating_sub(1)];
    for (element, index) in indices(recovery, part.elements.clone()) {
        if let Some(bay) = part.bay_of(element) {
            bays[bay] = Some(bays[bay].map_or(index, |other| other.max(index)));
        }
    }
    bays
}

/// The forces and the moments at both ends of each bay. Those of a part that is only warmed, or the
/// forces under a pure moment, are what rounding leaves of far larger ones.
fn section_curves(part: &PlacedPart, bays: &[[Wrench; 2]], loads: &Loads) -> [Vec<(f64, Vec3)>; 2] {
    let places = part.rings().windows(2).flatten().map(|ring| ring.at);
    let sections: Vec<(f64, &Wrench)> = places.zip(bays.iter().flatten()).collect();
    let length = part.size();
    let size = |load: Wrench| load.force.norm().max(load.moment.norm() / length);
    let applied = part.nodes.clone().map(|node| loads.at(node));
    let largest = applied.chain(bays.iter().flatten().copied()).map(size).fold(0.0, f64::max);
    let curve = |vector: fn(&Wrench) -> Vec3, scale: f64| {
        let shows = sections.iter().any(|(_, load)| vector(load).norm() > 1e-6 * scale);
        sections.iter().filter(|_| shows).map(|(at, load)| (*at, vector(load))).collect()
    };
    [curve(|load| load.force, largest), curve(|load| load.moment, largest * length)]
}

/// One for the worst copy of each blade or strut, the worst first.
pub(crate) fn profiles(
    structure: &Structure,
    loads: &Loads,
    (field, is_finite): (&NodalField, bool),
    recovery: &Recovery,
    sections: &SectionForces,
) -> Vec<SpanProfile> {
    let mut worst: IndexMap<&str, (f64, usize, &Member)> = IndexMap::new();
    for (copy, part) in structure.parts.iter().enumerate() {
        let Some(member) = part.part.design.member().filter(|member| member.is_slender()) else {
            continue;
        };
        let index =
            indices(recovery, part.elements.clone()).map(|entry| entry.1).fold(0.0, f64::max);
        if worst.get(&*part.part.design.name).is_none_or(|other| index > other.0) {
            worst.insert(&part.part.design.name, (index, copy, member));
        }
    }
    worst.sort_by(|_, a, _, b| b.0.total_cmp(&a.0));
    let profile = |&(_, copy, member): &(f64, usize, &Member)| {
        let part = &structure.parts[copy];
        let rings = part.rings();
        let local = |ring: usize, vector: Vec3| {
            let frame = member.frame(rings[ring].at);
            let own = part.part.pose.rotation.inverse() * vector;

            (
                rings[ring].at,
                Vec3::new(
                    own.dot(&frame.up_axis),
                    own.dot(&frame.chord_axis),
                    own.dot(&frame.normal),
                ),
            )
        };
        // A solid has nodes halfway between its rings too.
        let between = |ring: usize| {
            let nodes =
                rings.get(ring + 1).map_or(0..0, |next| rings[ring].nodes.end..next.nodes.start);
            nodes.map(|node| loads.at(node + part.nodes.start).force).sum::<Vec3>()
        };
        let load = |ring: usize| {
            let own: Vec3 = part.ring_nodes(ring).map(|node| loads.at(node).force).sum();
            let halves = between(ring) + ring.checked_sub(1).map(between).unwrap_or_default();
            // A beam with couplings shares its load unevenly between its ends.
            let uneven = |bay: usize| {
                let [start, end] = loads.on_beam(part.elements.start + bay);
                end.force - start.force
            };
            let evened = if ring + 1 < rings.len() { uneven(ring) } else { Vec3::zeros() }
                - ring.checked_sub(1).map(uneven).unwrap_or_default();
            local(ring, (own + 0.5 * (halves + evened)) / part.ring_length(ring))
        };
        let twist = |ring: usize| {
            let (frame, nodes, places) =
                (member.frame(rings[ring].at), part.ring_nodes(ring), structure.model.nodes());
            let axis = part.part.pose.rotation * frame.normal;
            let centre = nodes.clone().map(|node| places[node]).sum::<Vec3>()
                / rings[ring].nodes.len() as f64;
            let swings =
                nodes.map(|node| (axis.cross(&(places[node] - centre)), field.motion(node)));
            let (work, inertia) = swings.fold((0.0, 0.0), |sums, (swing, motion)| {
                (sums.0 + swing.dot(&motion.displacement), sums.1 + swing.norm_squared())
            });
            (
                rings[ring].at,
                if rings[ring].nodes.len() > 1 {
                    work / inertia
                } else {
                    field.motion(part.nodes.start + ring).rotation.dot(&axis)
                },
            )
        };
        let deflection = |ring: usize| {
            let sum: Vec3 = part.ring_nodes(ring).map(|node| field.motion(node).displacement).sum();
            local(ring, sum / rings[ring].nodes.len() as f64)
        };
        let bays = rings.windows(2).zip(by_bay(part, recovery));
        let [forces, moments] = section_curves(part, sections.of(copy), loads);
        SpanProfile {
            part: part.part.name.clone(),
            forces,
            moments,
            loads: (0..rings.len()).filter(|_| recovery.warming == 0.0).map(load).collect(),
            deflections: (0..rings.len()).map(deflection).collect(),
            twists: (0..rings.len()).filter(|_| !is_finite).map(twist).collect(),
            failure_indices: bays
                .filter_map(|(ends, index)| Some([(ends[0].at, index?), (ends[1].at, index?)]))
                .flatten()
                .collect(),
        }
    };
    worst.values().map(profile).collect()
}
