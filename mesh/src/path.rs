//! The curved axis of a beam.

use crate::{Culprit, MeshError, Vec3};
use nalgebra::Rotation3;
use std::f64::consts::{FRAC_PI_2, PI, TAU};

/// Points on a smooth curve; its chords are then shorter than it by under one part in a million.
const SAMPLES: usize = 2000;

/// A line through space, measured along its length from the root.
#[derive(Clone, Debug, PartialEq)]
pub struct Path {
    points: Vec<Vec3>,
    distances: Vec<f64>,
    is_smooth: bool,
}

impl Path {
    /// Straight pieces between at least two points.
    pub fn through(points: Vec<Vec3>) -> Result<Self, MeshError> {
        let piece = |k: usize| points[k + 1] - points[k];
        let turns_back = |k: usize| piece(k).angle(&piece(k + 1)) > 0.99 * PI;
        if points.len() < 2
            || (0..points.len() - 1).any(|k| piece(k).norm() == 0.0)
            || (0..points.len() - 2).any(turns_back)
        {
            let remedy = "give at least two points, each apart from the one before and not back along the same line";
            return Err(Culprit::Shape
                .error("the path has a piece without length, or turns back on itself", remedy));
        }
        Ok(Self::new(points, false))
    }

    fn new(points: Vec<Vec3>, is_smooth: bool) -> Self {
        let mut distances = vec![0.0];
        points.windows(2).for_each(|ends| {
            distances.push(distances[distances.len() - 1] + (ends[1] - ends[0]).norm())
        });
        Self { points, distances, is_smooth }
    }

    /// The circular arc from `root` through `middle` to `tip`.
    pub fn arc(root: Vec3, middle: Vec3, tip: Vec3) -> Result<Self, MeshError> {
        let (a, b) = (middle - root, tip - root);
        let normal = a.cross(&b);
        if normal.norm() <= 1e-6 * a.norm() * b.norm() {
            return Err(Culprit::Shape.error(
                "the three points of the arc lie on one line",
                "move the middle one aside",
            ));
        }
        let centre = root
            + (b * a.norm_squared() - a * b.norm_squared()).cross(&normal)
                / (2.0 * normal.norm_squared());
        let (start, end) = (root - centre, tip - centre);
        let across = normal.normalize().cross(&start);
        let angle = across.dot(&end).atan2(start.dot(&end)).rem_euclid(TAU);
        let point = |k: usize| {
            let (sin, cos) = (angle * k as f64 / SAMPLES as f64).sin_cos();
            centre + start * cos + across * sin
        };
        Ok(Self::new((0..=SAMPLES).map(point).collect(), true))
    }

    /// The shape of a rope that spins about the line from `root` to `tip`, reaching out by
    /// `bulge`. At radius r its mass per length is 1 + `growth` (1 - r²/b²) times that at the
    /// largest radius b.
    ///
    /// The axial part of the tension is constant, so dr/dz = -√(τ² - 1), where τ is the tension
    /// over that at the equator: τ = 1 + K (q + growth q² / 2), with q = 1 - r²/b².
    pub fn troposkien(root: Vec3, tip: Vec3, bulge: Vec3, growth: f64) -> Result<Self, MeshError> {
        let (half, radius) = (0.5 * (tip - root), bulge.norm());
        let ratio = half.norm() / radius;
        if !(0.02..=50.0).contains(&ratio)
            || half.angle(&bulge).cos().abs() > 1e-3
            || growth <= -1.0
        {
            let remedy = "give a bulge at right angles to the line from root to tip and of comparable size, and a growth above -1";
            return Err(Culprit::Shape.error("no troposkien has these proportions", remedy));
        }
        // With r = b cos φ, the height above the equator at each step of φ, over b.
        let steps = SAMPLES / 2;
        let heights = |k: f64| {
            (0..steps).scan(0.0, move |height, step| {
                let sin = (FRAC_PI_2 * (step as f64 + 0.5) / steps as f64).sin();
                let excess = k * sin * sin * (1.0 + 0.5 * growth * sin * sin);
                *height += sin / (excess * (2.0 + excess)).sqrt() * FRAC_PI_2 / steps as f64;
                Some(*height)
            })
        };
        let (mut low, mut high) = (1e-8_f64, 1e8_f64);
        for _ in 0..60 {
            let k = (low * high).sqrt();
            *if heights(k).last() > Some(ratio) { &mut low } else { &mut high } = k;
        }
        let heights: Vec<f64> = [0.0].into_iter().chain(heights(low)).collect();
        let point = |step: usize, sign: f64| {
            root + half * (1.0 + sign * heights[step] / heights[steps])
                + bulge * (FRAC_PI_2 * (steps - step) as f64 / steps as f64).sin()
        };
        let lower = (1..=steps).rev().map(|step| point(step, -1.0));
        Ok(Self::new(lower.chain((0..=steps).map(|step| point(step, 1.0))).collect(), true))
    }

    /// Its length.
    pub fn length(&self) -> f64 {
        self.distances[self.distances.len() - 1]
    }

    /// The distances at which it has a corner, where a beam needs a node.
    pub fn corners(&self) -> &[f64] {
        if self.is_smooth { &[] } else { &self.distances }
    }

    /// The point at a distance from the root.
    pub fn point(&self, at: f64) -> Vec3 {
        let k = self.piece(at);
        self.points[k].lerp(
            &self.points[k + 1],
            (at - self.distances[k]) / (self.distances[k + 1] - self.distances[k]),
        )
    }

    /// The unit direction at a distance from the root.
    pub fn tangent(&self, at: f64) -> Vec3 {
        let k = self.piece(at);
        (self.points[k + 1] - self.points[k]).normalize()
    }

    /// A direction at the root, carried along to `at` without twisting about the path.
    pub fn carry(&self, direction: Vec3, at: f64) -> Vec3 {
        self.points[..self.piece(at) + 2].windows(3).fold(direction, |direction, points| {
            Rotation3::rotation_between(&(points[1] - points[0]), &(points[2] - points[1]))
                .unwrap_or_default()
                * direction
        })
    }

    fn piece(&self, at: f64) -> usize {
        self.distances.partition_point(|&distance| distance <= at).clamp(1, self.points.len() - 1)
            - 1
    }
}
