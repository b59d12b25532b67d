//! The 6 m blade of Gonçalves (2018) on finer meshes, and sized.

use super::{NO_BUCKLING, edited};
use crate::row::Tolerance;
use crate::{Class, Outcome, Row, Study};
use bladeframe::{Job, Trend};

const BLADE: &str = include_str!("../../../cases/examples/h-rotor-blade.toml");
const SIZING: &str = include_str!("../../../cases/examples/h-rotor-sizing.toml");
const SOURCE: &str = "Gonçalves (2018)";

pub(super) fn studies() -> Vec<Study> {
    let slow = |study: Study| Study { quick: false, ..study };
    vec![
        slow(Study::new(
            "Gonçalves: mesh convergence",
            SOURCE,
            "`bladeframe converge` on the 6 m blade, with elements of 50, 25 and 12.5 mm. Table 6-2 follows one element 0.75 m from an end, \
             whose strain changes by 5.8 % and then by 0.6 %; the thesis takes a change under 4 % as settled. It does not place that element \
             on the chord, so we follow the worst of the section 0.75 m from the clamp, and compare only the changes.",
            convergence,
        )),
        slow(Study::new(
            "Gonçalves: a sized blade",
            SOURCE,
            "`bladeframe size` on `cases/examples/h-rotor-sizing.toml`, against iteration 7, which the thesis accepts without a check of buckling.",
            sizing,
        )),
    ]
}

fn convergence() -> Outcome {
    let report =
        Job::new(&edited(BLADE, &[NO_BUCKLING])?.with(&["probes.watched = blade@0.75 m"])?)
            .converge(3, None)?;
    let (strain, peak) = (
        &report.figures["cut_out: strain at watched"].values,
        &report.figures["cut_out: failure index"],
    );
    let [first, second] = [0, 1].map(|k| 100.0 * (strain[k + 1] / strain[k] - 1.0).abs());
    let limit = |name: &str| report.figures[name].extrapolated.ok_or("it does not converge");
    if peak.trend != Trend::Singular
        || !peak.place.as_ref().is_some_and(|place| place.contains("blade.root"))
    {
        return Err("the peak at the clamp is not called a singularity".into());
    }
    Ok(vec![
        Row::new("Change of the strain from 25 to 12.5 mm, %", 4.0, second, Tolerance::Below)
            .class(Class::Indicative),
        Row::new("That change over the one before it", 1.0, second / first, Tolerance::Below)
            .class(Class::Indicative),
        Row::within(
            10.0,
            "Extrapolated displacement, mm",
            583.0,
            1e3 * limit("cut_out: displacement")?,
        )
        .class(Class::OtherMesh),
    ])
}

fn sizing() -> Outcome {
    let figures = Job::new(&edited(SIZING, &[])?).size()?.best.figures.ok_or("no design")?;
    let rows = [
        Row::new("Mass, kg", 14.20, figures.mass, Tolerance::Below),
        Row::new(
            "Strain over design strain",
            1.0,
            figures.max_failure_index.ok_or("no failure index")?,
            Tolerance::Below,
        ),
        Row::new(
            "Buckling factor",
            1.0,
            figures.buckling_factor.ok_or("no buckling")?,
            Tolerance::Above,
        ),
    ];
    Ok(rows.map(|row| row.class(Class::Indicative)).into())
}
