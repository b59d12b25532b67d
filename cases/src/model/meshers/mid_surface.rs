//! The surface that a skin's nodes lie on, and the wall of each panel there.
//!
//! Nodes on the outline would count the material of every bend twice, most of all at the nose and
//! the tail. So they lie in the middle of the skin that covers those two, and other zones are
//! offset so that their outsides are flush.

use crate::diagnostic::Result;
use crate::input::{Lining, Member, Skin};
use bladeframe_fem::ShellSection;
use bladeframe_mesh::{Loft, Panel, Side};
use std::collections::HashMap;
use std::sync::Arc;

/// The surface steps from one thickness to the next by a ramp this steep, on the thicker side.
const RAMP: f64 = 0.05;

pub(super) struct MidSurface<'a> {
    pub surface: Loft,
    skin: &'a Skin,
    /// The depth below the outline at each bend along the span; empty if the outline is the middle.
    depths: Vec<(f64, f64)>,
    walls: HashMap<(Panel, u64), Arc<ShellSection>>,
}

impl<'a> MidSurface<'a> {
    pub fn new(member: &Member, loft: &Loft, skin: &'a Skin) -> Result<Self> {
        let mut middle =
            Self { surface: loft.clone(), skin, depths: Vec::new(), walls: HashMap::new() };
        if skin.inside_outline {
            middle.depths = depths(skin, loft.placement().length());
            let bends: Vec<f64> = middle.depths.iter().map(|bend| bend.0).collect();
            let bends = if middle.depths.iter().all(|bend| bend.1 == middle.depths[0].1) {
                &[][..]
            } else {
                &bends
            };
            middle.surface = loft
                .inset_by(|at| middle.depth(at), bends)
                .map_err(|error| member.locate(error))?;
        }
        Ok(middle)
    }

    fn depth(&self, at: f64) -> f64 {
        let next = self.depths.partition_point(|bend| bend.0 < at).clamp(1, self.depths.len() - 1);
        let ((from, inner), (to, outer)) = (self.depths[next - 1], self.depths[next]);
        inner + (outer - inner) * (at - from) / (to - from)
    }

    /// The wall of a panel between two distances from the root.
    pub fn wall(&mut self, panel: Panel, bay: [f64; 2]) -> Arc<ShellSection> {
        let lining = self.skin.lining(panel);
        let is_inset = !self.depths.is_empty() && matches!(panel, Panel::Skin { .. });
        let offset = if is_inset {
            0.5 * (self.depth(bay[0]) + self.depth(bay[1]) - thickness(lining))
        } else {
            0.0
        };
        // A reflected part has reflected fibres.
        let on_lower_skin = matches!(panel, Panel::Skin { side: Some(Side::Lower), .. });
        let mirrored =
            (lining.mirror_plies && on_lower_skin) != self.surface.placement().is_mirrored();
        let wall = self.walls.entry((panel, offset.to_bits())).or_insert_with(|| {
            let laminate = if mirrored {
                lining.layup.laminate.mirrored()
            } else {
                lining.layup.laminate.clone()
            };
            Arc::new(ShellSection::new(laminate).with_offset(offset).with_check(lining.layup.check))
        });
        wall.clone()
    }
}

fn thickness(lining: &Lining) -> f64 {
    lining.layup.laminate.thickness()
}

fn depths(skin: &Skin, length: f64) -> Vec<(f64, f64)> {
    let sorted = |mut places: Vec<f64>| {
        places.iter_mut().for_each(|at| *at = at.clamp(0.0, length));
        places.sort_by(f64::total_cmp);
        places.dedup_by(|later, earlier| *later - *earlier < 1e-6 * length);
        places
    };
    let ends =
        sorted(skin.layout.zones.iter().flat_map(|zone| zone.span).chain([0.0, length]).collect());
    let stretch = |ends: &[f64]| {
        let edges = [0.0, 1.0]
            .into_iter()
            .flat_map(|x| [Side::Upper, Side::Lower].map(|side| (x, Some(side))));
        let linings = edges.map(|(x, side)| {
            skin.lining(Panel::Skin {
                side,
                zone: skin.layout.zone_at(0.5 * (ends[0] + ends[1]), x, side),
            })
        });
        (ends[0], ends[1], linings.map(thickness).sum::<f64>() / 8.0)
    };
    let stretches: Vec<(f64, f64, f64)> = ends.windows(2).map(stretch).collect();
    let tops = stretches.windows(2).map(|pair| pair[0].1 + (pair[1].2 - pair[0].2) / RAMP);
    let depth = |at: f64| {
        stretches
            .iter()
            .map(|&(from, to, depth)| depth + RAMP * (at - at.clamp(from, to)).abs())
            .fold(f64::MAX, f64::min)
    };
    sorted(tops.chain(ends.iter().copied()).collect())
        .into_iter()
        .map(|at| (at, depth(at)))
        .collect()
}
