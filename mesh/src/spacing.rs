//! Where a loft's nodes go, along the span and along the chord.

use crate::airfoil::cosine_spacing;
use crate::{Culprit, Loft, MAX_CELLS, MeshError, Section, Station};
use nalgebra::Vector2;
use std::f64::consts::PI;

/// The most that the outline turns from one element to the next.
const MAX_TURN: f64 = 10.0 * PI / 180.0;
/// The most that a facet stands off the outline, over the depth of the section. This keeps the
/// flapwise stiffness within about 1 %, however large the element size.
const MAX_SAG: f64 = 0.005;
/// The most twist across one element.
const MAX_TWIST: f64 = 3.0 * PI / 180.0;
const SAMPLES: usize = 200;

/// How many pieces a length needs, forgiving the rounding in a length that divides evenly.
pub(crate) fn divisions(pieces: f64) -> usize {
    ((pieces - 1e-6).ceil() as usize).max(1)
}

pub(crate) fn check_cell_count(cells: f64, size: f64) -> Result<(), MeshError> {
    if cells <= MAX_CELLS as f64 {
        return Ok(());
    }
    Err(Culprit::ElementSize.error(
        format!("the mesh would have about {cells:.2e} elements; the limit is {MAX_CELLS}"),
        format!(
            "check the unit of the element size, or raise it to {:.2e} or more",
            size * (cells / MAX_CELLS as f64).sqrt()
        ),
    ))
}

/// The sorted breaks from 0 to `end`, with those closer than `tolerance` merged.
fn breaks(inner: impl Iterator<Item = f64>, end: f64, tolerance: f64) -> Vec<f64> {
    let mut breaks: Vec<f64> =
        inner.filter(|at| (tolerance..end - tolerance).contains(at)).collect();
    breaks.extend([0.0, end]);
    breaks.sort_by(f64::total_cmp);
    breaks.dedup_by(|later, earlier| *later - *earlier < tolerance);
    breaks
}

/// The index of the value nearest to `target`.
pub(crate) fn nearest(values: impl Iterator<Item = f64>, target: f64) -> usize {
    let distances = values.map(|value| (value - target).abs()).enumerate();
    distances.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(index, _)| index)
}

/// Distances from the root, with one at each station and each of `required`.
pub(crate) fn spanwise(loft: &Loft, required: &[f64], size: f64) -> Result<Vec<f64>, MeshError> {
    let length = loft.placement().length();
    let breaks = breaks(
        loft.kinks().iter().chain(required).copied(),
        length,
        1e-3 * size.min(0.01 * length),
    );
    let mut places = vec![0.0];
    for bay in breaks.windows(2) {
        let (inner, outer) = (loft.section(bay[0]), loft.section(bay[1]));
        let reach = |x: f64| (outer.point(x, 0.0) - inner.point(x, 0.0)).norm();
        let twist = (outer.twist - inner.twist).abs();
        let pieces = (reach(0.0).max(reach(1.0)) / size).max(twist / MAX_TWIST);
        check_cell_count(places.len() as f64 + pieces, size)?;
        let count = divisions(pieces);
        places.extend((1..=count).map(|k| bay[0] + (bay[1] - bay[0]) * k as f64 / count as f64));
    }
    Ok(places)
}

/// The columns of nodes along the chord. Both sides and all sections share them, so that quads
/// stay flat.
pub(crate) struct Columns {
    /// The columns that keep their fraction of the outline's chord in every section, by index.
    pinned: Vec<(usize, f64)>,
    /// The airfoil coordinate of each column in the widest section.
    x: Vec<f64>,
}

impl Columns {
    /// With a column at each corner of an airfoil and at each fraction of the chord in `required`.
    pub fn new(loft: &Loft, required: &[f64], size: f64) -> Self {
        let stations = loft.stations();
        let widest = stations
            .iter()
            .max_by(|a, b| a.chord.total_cmp(&b.chord))
            .map_or(0.0, |station| station.at);
        let corners = stations.iter().flat_map(|station| {
            let section = loft.section(station.at);
            let (nose, tail) = (section.x_at(0.0), section.x_at(1.0));
            station.airfoil.corners().iter().map(move |x| (x - nose) / (tail - nose))
        });
        let fractions = breaks(corners.chain(required.iter().copied()), 1.0, 1e-4);
        let mut columns = Self { pinned: vec![(0, 0.0)], x: vec![0.0] };
        for (panel, &fraction) in
            pinned_x(&loft.section(widest), &fractions).windows(2).zip(&fractions[1..])
        {
            columns.x.extend(divide_panel(stations, [panel[0], panel[1]], size));
            columns.pinned.push((columns.x.len() - 1, fraction));
        }
        columns
    }

    pub fn count(&self) -> usize {
        self.x.len()
    }

    /// The column pinned at a fraction of the chord.
    pub fn at(&self, fraction: f64) -> usize {
        self.pinned[nearest(self.pinned.iter().map(|pin| pin.1), fraction)].0
    }

    /// A fraction of the chord that lies between the same pinned columns as the strip after `column`.
    pub fn fraction_after(&self, column: usize) -> f64 {
        let next = self.pinned.partition_point(|pin| pin.0 <= column);
        0.5 * (self.pinned[next - 1].1 + self.pinned[next].1)
    }

    /// The airfoil coordinate of each column in a section.
    pub fn in_section(&self, section: &Section) -> Vec<f64> {
        let fractions: Vec<f64> = self.pinned.iter().map(|pin| pin.1).collect();
        let mut x = vec![0.0];
        for (pins, ends) in self.pinned.windows(2).zip(pinned_x(section, &fractions).windows(2)) {
            let (first, last) = (pins[0].0, pins[1].0);
            let stretch = (ends[1] - ends[0]) / (self.x[last] - self.x[first]);
            x.extend(
                self.x[first + 1..=last]
                    .iter()
                    .map(|place| ends[0] + (place - self.x[first]) * stretch),
            );
        }
        x
    }
}

/// Rising airfoil coordinates from 0 to 1. Fractions beyond the ends of an inset surface are
/// drawn in to just inside them.
fn pinned_x(section: &Section, fractions: &[f64]) -> Vec<f64> {
    let last = fractions.len() - 1;
    let place = |(k, &fraction): (usize, &f64)| match k {
        _ if k == 0 || k == last => fraction,
        _ => section.x_at(fraction).max(0.5 * fraction).min(0.5 + 0.5 * fraction),
    };
    fractions.iter().enumerate().map(place).collect()
}

/// The far end of each element between two airfoil coordinates.
fn divide_panel(stations: &[Station], [from, to]: [f64; 2], size: f64) -> Vec<f64> {
    let x: Vec<f64> = cosine_spacing(SAMPLES).map(|t| from + t * (to - from)).collect();
    let mut needs = vec![0.0_f64; SAMPLES];
    for (station, side) in stations.iter().flat_map(|station| [(station, 0), (station, 1)]) {
        for (need, wanted) in needs.iter_mut().zip(elements_wanted(station, side, &x, size)) {
            *need = need.max(wanted);
        }
    }
    // A flat sheet still needs a node in its middle.
    equidistribute(&x, &needs, divisions(needs.iter().sum::<f64>().max(2.0 * (to - from))))
}

/// How many elements each piece between the samples `x` should get.
fn elements_wanted(station: &Station, side: usize, x: &[f64], size: f64) -> Vec<f64> {
    let point = |x: f64| Vector2::new(x, station.airfoil.ordinates(x)[side]);
    let pieces: Vec<Vector2<f64>> = x.windows(2).map(|x| point(x[1]) - point(x[0])).collect();
    let sag = MAX_SAG * station.airfoil.depth().max(0.01);
    let angle =
        |a: usize, b: usize| pieces[a].perp(&pieces[b]).atan2(pieces[a].dot(&pieces[b])).abs();
    let wanted = |k: usize| {
        let length = pieces[k].norm();
        let (before, after) = (k.saturating_sub(1), (k + 1).min(pieces.len() - 1));
        let turn = angle(before, after) / (after - before) as f64;
        let graded = (length * station.width() / size).hypot(turn / MAX_TURN);
        graded.max((turn * length / (8.0 * sag)).sqrt())
    };
    (0..pieces.len()).map(wanted).collect()
}

/// The far ends of `count` elements that share the need equally.
fn equidistribute(x: &[f64], needs: &[f64], count: usize) -> Vec<f64> {
    let share = needs.iter().sum::<f64>() / count as f64;
    let mut ends = Vec::with_capacity(count);
    let mut met = 0.0;
    for (need, x) in needs.iter().zip(x.windows(2)) {
        while ends.len() + 1 < count && (ends.len() + 1) as f64 * share < met + need {
            ends.push(x[0] + (x[1] - x[0]) * ((ends.len() + 1) as f64 * share - met) / need);
        }
        met += need;
    }
    ends.push(x[x.len() - 1]);
    ends
}
