//! Peaks by place, for a sizing. A patch is a sector of a part's section, along a stretch of its span.
//! One peak for a whole part would hop from place to place, and give the search a kink.

use crate::model::PlacedPart;
use bladeframe_fem::Model;

const STRETCHES: usize = 24;
const SECTORS: usize = 4;
pub(crate) const PATCHES: usize = STRETCHES * SECTORS;

/// The highest value of each patch, from those of some elements.
/// A part without a span is a single patch.
pub(super) fn by_patch(
    model: &Model,
    part: &PlacedPart,
    values: impl Iterator<Item = (usize, f64)>,
) -> Vec<f64> {
    let rings = part.rings();
    let patch_of = |element: usize| {
        let bay = part.bay_of(element)?;
        let along = 0.5 * (rings[bay].at + rings[bay + 1].at) / rings[rings.len() - 1].at;
        let ring = &rings[bay].nodes;
        let first = model.elements()[element].cell().nodes.iter().min()?;
        let sector =
            first.saturating_sub(part.nodes.start + ring.start) * SECTORS / ring.len().max(1);
        Some((along * STRETCHES as f64) as usize % STRETCHES * SECTORS + sector % SECTORS)
    };
    let mut patches = vec![0.0_f64; PATCHES];
    for (element, value) in values {
        let patch = &mut patches[patch_of(element).unwrap_or(0)];
        *patch = patch.max(value);
    }
    patches
}
