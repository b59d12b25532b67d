//! The deflections, margins and proof tests of the blades of Ellis (2018), Tables 5.3 and 5.4.

use super::run;
use crate::row::Tolerance;
use crate::{Class, Outcome, Row, Study};
use bladeframe::Summary;
use nalgebra::Vector3;

const BLADES: &str = include_str!("../../../cases/examples/open-centre-blades.toml");

struct Blade {
    name: &'static str,
    deflection_mm: f64,
    /// In operation and in an emergency stop.
    margins: [f64; 2],
    /// As the thesis predicts it, at the proportional limit, and at failure.
    moments: [f64; 3],
}

const MEASURED: [Blade; 2] = [
    Blade {
        name: "inner",
        deflection_mm: 1.40,
        margins: [0.60, 0.88],
        moments: [2.77, 3.04, 6.81],
    },
    Blade {
        name: "outer",
        deflection_mm: 1.92,
        margins: [0.03, 0.97],
        moments: [2.55, 3.93, 8.50],
    },
];

pub(super) fn studies() -> Vec<Study> {
    vec![Study::new(
        "Ellis: margins and proof tests",
        "Ellis (2018)",
        "From `cases/examples/open-centre-blades.toml`, with ten-node tets of 5 mm. The shapes are not published: the \
         thickness is fitted to the tip deflection, in whole percent, and all else is a prediction. The least margin \
         lies at the clamp, where it depends on the mesh; the thesis's blades are glued into adapters. A limit moment is the \
         root moment of the ball load at which that margin is zero. Moments are compared, not the failure loads of \
         123 and 243 N, whose arms are not quite half the span. The rotor's CP (0.23 predicted, 0.169 measured) cannot be rebuilt without the sections.",
        blades,
    )]
}

/// Strength over stress: one more than the least margin of safety.
fn reserve(summary: &Summary, case: &str, blade: &Blade) -> f64 {
    1.0 + summary.load_cases[case].parts[blade.name]
        .margins_of_safety
        .values()
        .copied()
        .fold(f64::INFINITY, f64::min)
}

fn limit_moment(summary: &Summary, blade: &Blade) -> f64 {
    Vector3::from(summary.load_cases["proof"].supports[&format!("{}.root", blade.name)].moment)
        .norm()
        * reserve(summary, "proof", blade)
}

fn deflection_mm(summary: &Summary, blade: &Blade) -> f64 {
    1e3 * Vector3::from(
        summary.load_cases["operating"].probes[&format!("{}_tip", blade.name)].displacement,
    )
    .norm()
}

fn blades() -> Outcome {
    let [own, mean] =
        ["pla-fdm", "pla-fdm-mean"].map(|material| run(BLADES, &[("pla-fdm", material)]));
    let (own, mean, mut rows) = (own?, mean?, Vec::new());
    let meshes = ["8 mm", "3 mm"].map(|size| {
        run(BLADES, &[("\"5 mm\"", &format!("\"{size}\""))]).map(|summary| (size, summary))
    });
    let meshes = meshes.into_iter().collect::<Result<Vec<_>, _>>()?;
    for blade in &MEASURED {
        let name = |quantity: &str| format!("The {} blade: {quantity}", blade.name);
        let ([predicted, proportional, failure], limit) =
            (blade.moments, limit_moment(&own, blade));
        let fitted = |summary| {
            Row::within(
                10.0,
                name("tip deflection, mm"),
                blade.deflection_mm,
                deflection_mm(summary, blade),
            )
            .class(Class::Calibrated)
        };
        rows.push(fitted(&own));
        rows.extend(meshes.iter().map(|(size, summary)| fitted(summary).on_mesh(size)));
        rows.extend([
            Row::within_twofold(
                name("least margin + 1, operating"),
                1.0 + blade.margins[0],
                reserve(&own, "operating", blade),
            ),
            Row::within_twofold(
                name("least margin + 1, emergency stop"),
                1.0 + blade.margins[1],
                reserve(&own, "emergency_stop", blade),
            ),
            Row::within_twofold(name("limit moment, N m"), predicted, limit),
            Row::within_twofold(name("the same, and the proportional limit"), proportional, limit)
                .source("Measured"),
            Row::new(name("the same, and the moment at failure"), failure, limit, Tolerance::Below)
                .class(Class::Indicative)
                .source("Measured"),
            Row::within_twofold(
                name("with mean strengths, and the moment at failure"),
                failure,
                limit_moment(&mean, blade),
            )
            .source("Measured"),
        ]);
    }
    Ok(rows)
}
