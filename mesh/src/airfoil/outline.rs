//! From points in any common order and scale to an [`Airfoil`].

use super::smooth::densify;
use super::{Airfoil, Point};
use crate::{Culprit, MeshError};

const ORDER_REMEDY: &str = "list the points from the trailing edge round the nose and back, \
                            or each side from nose to trailing edge";

impl Airfoil {
    /// The shape through these points, scaled to unit chord.
    ///
    /// They may run round the outline in either direction, or along each side in turn from the
    /// nose. Points that run one way only are a sheet.
    pub fn from_points(points: &[[f64; 2]]) -> Result<Self, MeshError> {
        let mut points = unit_chord(points.iter().map(|&point| Point::from(point)).collect())?;
        points.dedup_by(|a, b| (*a - *b).norm() < 1e-9);
        if points.windows(2).all(|pair| pair[1].x < pair[0].x) {
            points.reverse();
        }
        if points.windows(2).all(|pair| pair[1].x > pair[0].x) {
            let (curve, corners) = densify(&points);
            let corners = corners.iter().map(|corner| corner.x).collect();
            return Ok(Self { upper: side(&curve)?, lower: None, corners });
        }
        let (curve, corners) = densify(&close_trailing_edge(start_at_trailing_edge(points))?);
        Self::from_smooth_loop(curve, &corners)
    }

    /// From a dense polyline that starts and ends at the trailing edge.
    pub(super) fn from_smooth_loop(
        curve: Vec<Point>,
        corners: &[Point],
    ) -> Result<Self, MeshError> {
        let [front, _] = extent(&curve);
        let chord = 0.5 * (curve[0].x + curve[curve.len() - 1].x) - front;
        let scale = |point: &Point| Point::new(point.x - front, point.y) / chord;
        let curve: Vec<Point> = curve.iter().map(scale).collect();
        let at_nose = |point: &Point| point.x < 1e-9;
        let first = curve.iter().position(at_nose).unwrap_or(0);
        let last = curve.iter().rposition(at_nose).unwrap_or(0);
        let mut upper = side(&curve[..=first].iter().rev().copied().collect::<Vec<_>>())?;
        let mut lower = side(&curve[last..])?;
        if area_under(&upper) < area_under(&lower) {
            std::mem::swap(&mut upper, &mut lower);
        }
        let corners = corners.iter().map(|corner| scale(corner).x).collect();
        let airfoil = Self { upper, lower: Some(lower), corners };
        airfoil.check_sides_apart()?;
        Ok(airfoil)
    }

    fn check_sides_apart(&self) -> Result<(), MeshError> {
        let points = self.upper.iter().chain(self.lower.iter().flatten());
        let crossing = points.map(|point| point.x).find(|&x| {
            let [lower, upper] = self.ordinates(x);
            upper - lower < if (0.02..0.9).contains(&x) { 1e-6 } else { -2e-4 }
        });
        crossing.map_or(Ok(()), |x| {
            Err(Culprit::Shape.error(
                format!(
                    "the upper and lower sides meet or cross at {:.1} % of the chord",
                    100.0 * x
                ),
                "check the signs and the order of the points there",
            ))
        })
    }
}

fn extent(points: &[Point]) -> [f64; 2] {
    points
        .iter()
        .fold([f64::MAX, f64::MIN], |[min, max], point| [min.min(point.x), max.max(point.x)])
}

fn unit_chord(points: Vec<Point>) -> Result<Vec<Point>, MeshError> {
    let [front, back] = extent(&points);
    let scaled: Vec<Point> =
        points.iter().map(|point| Point::new(point.x - front, point.y) / (back - front)).collect();
    if scaled.len() < 2 || !scaled.iter().all(|point| point.norm() < 5.0) {
        return Err(Culprit::Shape.error(
            "the points do not span a chord",
            "give x along the chord in the first column and y in the second, in one unit",
        ));
    }
    Ok(scaled)
}

fn start_at_trailing_edge(mut points: Vec<Point>) -> Vec<Point> {
    if points[0].x > 0.5 {
        return points;
    }
    let last = points.len() - 1;
    if points[last].x > 0.5 {
        // One side, a jump back to the nose, then the other side (Lednicer's order).
        let jump = (1..=last).find(|&k| points[k - 1].x - points[k].x > 0.5).unwrap_or(0);
        points[..jump].reverse();
    } else {
        let rearmost = points.iter().position(|point| point.x >= 1.0).unwrap_or(0);
        points.rotate_left(rearmost);
        points.push(points[0]);
    }
    points.dedup_by(|a, b| (*a - *b).norm() < 1e-9);
    points
}

/// Leaves the two corners of a blunt edge as the ends, or a sharp edge as both ends.
fn close_trailing_edge(mut points: Vec<Point>) -> Result<Vec<Point>, MeshError> {
    let on_base = |a: Point, b: Point| a.x > 0.99 && (a.x - b.x).abs() <= 0.01 * (a.y - b.y).abs();
    for _ in 0..2 {
        while points.len() > 2 && on_base(points[points.len() - 1], points[points.len() - 2]) {
            points.pop();
        }
        points.reverse();
    }
    if points[0].x < points[points.len() - 1].x {
        points.reverse();
    }
    let gap = points[0] - points[points.len() - 1];
    if gap.x > 0.06 && points.len() > 8 {
        return Err(Culprit::Shape.error(
            format!("one side ends {:.0} % of the chord short of the trailing edge", 100.0 * gap.x),
            format!("check that the file is whole, and {ORDER_REMEDY}"),
        ));
    }
    if gap.x > 2e-3 || gap.x > gap.y.abs() {
        points.push(points[0]);
    }
    Ok(points)
}

/// One side from nose to tail, stretched to end at x = 1 exactly.
fn side(curve: &[Point]) -> Result<Vec<Point>, MeshError> {
    let mut rising: Vec<Point> = vec![Point::new(0.0, curve[0].y)];
    for point in &curve[1..] {
        let reached = rising[rising.len() - 1].x;
        if point.x > reached + 1e-12 {
            rising.push(*point);
        } else if point.x < reached - 5e-3 {
            let cause =
                format!("the outline doubles back at {:.1} % of the chord", 100.0 * reached);
            return Err(Culprit::Shape.error(cause, ORDER_REMEDY));
        }
    }
    let end = rising[rising.len() - 1].x;
    if !(0.95..1.05).contains(&end) {
        return Err(Culprit::Shape.error("one side of the outline is missing", ORDER_REMEDY));
    }
    Ok(rising.iter().map(|point| Point::new(point.x / end, point.y)).collect())
}

fn area_under(side: &[Point]) -> f64 {
    side.windows(2).map(|pair| 0.5 * (pair[0].y + pair[1].y) * (pair[1].x - pair[0].x)).sum()
}
