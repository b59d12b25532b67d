//! NACA four-digit sections (Abbott and von Doenhoff 1959), with their open trailing edge.

use super::{Airfoil, Point, SAMPLES, cosine_spacing};
use crate::{Culprit, MeshError};

impl Airfoil {
    /// The section with these four digits, such as `"4415"`.
    pub fn naca(digits: &str) -> Result<Self, MeshError> {
        let refuse = |cause: &str| {
            Culprit::Shape.error(
                format!("NACA {digits} {cause}"),
                "give a four-digit code such as \"NACA 4415\", or the path of a coordinate file",
            )
        };
        let values: Option<Vec<u32>> = digits.chars().map(|c| c.to_digit(10)).collect();
        let Some(&[camber, position, tens, units]) = values.as_deref() else {
            return Err(refuse("is not a four-digit section"));
        };
        if tens + units == 0 {
            return Err(refuse("has no thickness"));
        }
        if camber > 0 && position == 0 {
            return Err(refuse("has camber but no position for it"));
        }
        let shape = Naca {
            camber: f64::from(camber) / 100.0,
            position: f64::from(position) / 10.0,
            thickness: f64::from(10 * tens + units) / 100.0,
        };
        let upper = cosine_spacing(SAMPLES).rev().map(|x| shape.point(x, 1.0));
        let lower = cosine_spacing(SAMPLES).skip(1).map(|x| shape.point(x, -1.0));
        Self::from_smooth_loop(upper.chain(lower).collect(), &[])
            .map_err(|error| refuse(&format!("cannot be built: {error}")))
    }
}

struct Naca {
    camber: f64,
    position: f64,
    thickness: f64,
}

impl Naca {
    /// Thickness is laid off normal to the camber line.
    fn point(&self, x: f64, side: f64) -> Point {
        let polynomial =
            0.2969 * x.sqrt() + x * (-0.1260 + x * (-0.3516 + x * (0.2843 - 0.1015 * x)));
        let reach = if x < self.position { self.position } else { 1.0 - self.position };
        let from_peak = (x - self.position) / reach;
        let camber_line = Point::new(x, self.camber * (1.0 - from_peak * from_peak));
        let normal = Point::new(2.0 * self.camber * from_peak / reach, 1.0).normalize();
        camber_line + normal * (side * 5.0 * self.thickness * polynomial)
    }
}
