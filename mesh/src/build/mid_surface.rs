//! The surface that the nodes of a shell lie on.
//!
//! Nodes on the outline would be far from the material of every bend, most of all at the nose and
//! the tail. So they lie in the middle of the skin that covers those two, and the other walls are
//! offset so that their outsides are flush.

use super::{Build, sorted};
use crate::perimeter::SIDES;
use crate::{Loft, MeshError, Varying};

/// The surface steps from one thickness to the next by a ramp this steep, on the thicker side.
const RAMP: f64 = 0.05;
/// The share by which the surface may miss the middle of a tapering skin, to save a bend.
const TOLERANCE: f64 = 0.03;

/// A piece of the span with the depth at both its ends, as pairs of a place and a depth.
type Stretch = [[f64; 2]; 2];

impl Build {
    /// The surface for the nodes of shells, and how far it lies below the outline.
    pub fn mid_surface(&self, loft: &Loft) -> Result<(Loft, Varying), MeshError> {
        let depth = self.mid_depth(loft)?;
        Ok((self.surface_at(loft, &depth)?, depth))
    }

    /// How far that surface lies below the outline.
    pub fn mid_depth(&self, loft: &Loft) -> Result<Varying, MeshError> {
        match self.is_inside_outline {
            true => Ok(ramped(&self.stretches(loft)?, loft.placement().length())),
            false => Ok(0.0.into()),
        }
    }

    /// That surface for the depth of this build, or of one much like it.
    pub fn surface_at(&self, loft: &Loft, depth: &Varying) -> Result<Loft, MeshError> {
        if !self.is_inside_outline {
            return Ok(loft.clone());
        }
        let bends: Vec<f64> = depth.places().filter(|_| !depth.is_constant()).collect();
        loft.inset_by(|at| depth.at(at), &bends)
    }

    fn stretches(&self, loft: &Loft) -> Result<Vec<Stretch>, MeshError> {
        let stretch = |ends: &[f64]| {
            let cut = self.cut(loft, [0.5 * (ends[0] + ends[1]); 2])?;
            let stacks = SIDES.map(|side| [0.0, 1.0].map(|x| cut.stack_at(side, x)));
            let layers = || stacks.iter().flatten().flatten().map(|own| &self.layers[own.0]);
            let depth = |at: f64| layers().map(|layer| layer.thickness.at(at)).sum::<f64>() / 8.0;
            Ok([ends[0], ends[1]].map(|at| [at, depth(at)]))
        };
        self.bends(loft.placement().length()).windows(2).map(stretch).collect()
    }
}

/// The deepest line that lies nowhere below a stretch and is nowhere steeper than a ramp.
fn ramped(stretches: &[Stretch], length: f64) -> Varying {
    let depth = |at: f64| {
        let from_ends = stretches.iter().flatten().map(|end| end[1] + RAMP * (at - end[0]).abs());
        let within = stretches.iter().filter(|[from, to]| (from[0]..=to[0]).contains(&at));
        from_ends.chain(within.map(|&stretch| along(stretch, at))).fold(f64::MAX, f64::min)
    };
    let tops =
        stretches.windows(2).map(|pair| pair[0][1][0] + (pair[1][0][1] - pair[0][1][1]) / RAMP);
    let places = sorted(tops.chain(stretches.iter().map(|own| own[0][0])).collect(), length);
    let points: Vec<[f64; 2]> = places.into_iter().map(|at| [at, depth(at)]).collect();
    Varying::through(thinned(&points)).expect("the places are sorted")
}

fn along([[from, inner], [to, outer]]: Stretch, at: f64) -> f64 {
    inner + (outer - inner) * (at - from) / (to - from)
}

/// Without the points that the line between their neighbours comes near enough to.
fn thinned(points: &[[f64; 2]]) -> Vec<[f64; 2]> {
    let mut kept = vec![points[0]];
    let mut start = 0;
    for end in 2..points.len() {
        let misses = |&[at, depth]: &[f64; 2]| {
            (along([points[start], points[end]], at) - depth).abs() > TOLERANCE * depth
        };
        if points[start + 1..end].iter().any(misses) {
            start = end - 1;
            kept.push(points[start]);
        }
    }
    kept.push(points[points.len() - 1]);
    kept
}
