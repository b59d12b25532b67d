//! A smooth curve through tabulated points that keeps their corners.

use super::Point;

const CORNER_ANGLE: f64 = 40.0 * std::f64::consts::PI / 180.0;
const PIECES: usize = 8;
/// With so few points the outline is a polygon, such as a box or a wedge.
const POLYGON_POINTS: usize = 9;

/// The curve as a dense polyline, and its corners.
pub(super) fn densify(points: &[Point]) -> (Vec<Point>, Vec<Point>) {
    let corners = find_corners(points);
    let mut curve = vec![points[0]];
    for k in 0..points.len() - 1 {
        let secant = points[k + 1] - points[k];
        let tangent = |k: usize| (!corners[k]).then(|| velocity(points, k) * secant.norm().sqrt());
        let (start, end) = match (tangent(k), tangent(k + 1)) {
            (Some(start), Some(end)) => (start, end),
            (Some(start), None) => (start, 2.0 * secant - start),
            (None, Some(end)) => (2.0 * secant - end, end),
            (None, None) => (secant, secant),
        };
        curve.extend((1..PIECES).map(|piece| {
            let t = piece as f64 / PIECES as f64;
            points[k]
                + secant * t
                + ((start - secant) * (1.0 - t) - (end - secant) * t) * (t * (1.0 - t))
        }));
        curve.push(points[k + 1]);
    }
    let kinks = (1..points.len() - 1).filter(|&k| corners[k] && turning(points, k) > 1e-6);
    (curve, kinks.map(|k| points[k]).collect())
}

fn turning(points: &[Point], k: usize) -> f64 {
    (points[k] - points[k - 1]).angle(&(points[k + 1] - points[k]))
}

fn find_corners(points: &[Point]) -> Vec<bool> {
    let inner = 1..points.len() - 1;
    let foremost = points.iter().map(|point| point.x).fold(f64::MAX, f64::min);
    // A coarse table turns sharply at a round nose, but then the turn goes on to either side.
    let on_round_nose = |k: usize| {
        let turns = |k: usize| inner.contains(&k) && turning(points, k) > 0.02;
        points[k].x - foremost < 0.02 && turns(k - 1) && turns(k + 1)
    };
    let is_corner = |k: usize| {
        !inner.contains(&k)
            || points.len() <= POLYGON_POINTS
            || (turning(points, k) > CORNER_ANGLE && !on_round_nose(k))
    };
    (0..points.len()).map(is_corner).collect()
}

/// The tangent of the parabola through three points, with the square root of distance as its
/// parameter, which suits points that crowd toward a nose. A long straight side keeps its own.
fn velocity(points: &[Point], k: usize) -> Point {
    let sides = [points[k] - points[k - 1], points[k + 1] - points[k]];
    let [before, after] = sides.map(|side| side.norm().sqrt());
    let weight = match before / after {
        ratio if ratio > 2.5 => 1.0,
        ratio if ratio < 0.4 => 0.0,
        _ => after / (before + after),
    };
    sides[0] * (weight / before) + sides[1] * ((1.0 - weight) / after)
}
