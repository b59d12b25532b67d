//! Dhar and Mandal, *Design of a Straight-Bladed Darrieus Turbine with Overhanged Blade Support*.

use super::{crossing, edited, run, section, sized};
use crate::source::Source;
use crate::{Fallible, Outcome, Row, Study};

const BLADE: &str = include_str!("../../../cases/examples/overhung-blade.toml");
const LENGTH: f64 = 10.0;

pub(super) fn studies() -> Vec<Study> {
    vec![Study::new(
        "Dhar and Mandal: an overhung blade",
        Source::model("Dhar and Mandal"),
        "From `cases/examples/overhung-blade.toml`, in 50 beams. Equation 10 gives the bending stress as F H t / (93 I). \
         The best place is that of `bladeframe size`, for the thinnest wall, and the longest blade is found by bisection. \
         That place is also Brach's, and that length follows from the two divisors. The paper's other results are plots, \
         whose values were not to hand.",
        supports,
    )]
}

/// The peak stress of bending alone, with the supports this share of the length from each end.
fn stress(share: f64, length: f64) -> Fallible<f64> {
    let case = edited(BLADE, &[])?
        .with(&[format!("overhang = {share}"), format!("parts.blade.span = {length}")])?;
    let folder = tempfile::tempdir()?;
    bladeframe::Job::new(&case).write_to(folder.path()).run()?;
    let table = std::fs::read_to_string(folder.path().join("cut_out.round_section.csv"))?;
    let column = table.split(',').position(|name| name == "stress 11 [Pa]").ok_or("no stress")?;
    let values = table.lines().filter_map(|line| line.split(',').nth(column)?.parse::<f64>().ok());
    Ok(values.map(f64::abs).fold(0.0, f64::max))
}

fn supports() -> Outcome {
    let inertia = section(&run(BLADE, &[])?, "blade")?.ei[0] / 70e9;
    let (nominal, at_ends) = (3e3 * LENGTH * LENGTH * 0.075 / inertia, stress(0.0, LENGTH)?);
    // The example stands at the answer, and a search must not start there.
    let best = sized(&BLADE.replace("overhang = 0.207", "overhang = 0.35"), "overhang")?;
    let longest = crossing([LENGTH, 4.0 * LENGTH], |length| {
        stress(0.207, length).is_ok_and(|stress| stress > at_ends)
    });
    Ok(vec![
        Row::within(1.0, "Equation 10: the divisor", 93.0, nominal / stress(0.207, LENGTH)?),
        Row::within(1.0, "The same with supports at the ends", 16.0, nominal / at_ends),
        Row::within(1.0, "Best place of the supports, over the length", 0.207, best).repeat(),
        Row::within(
            2.0,
            "Length at equal stress, over that with end supports",
            2.41,
            longest / LENGTH,
        )
        .repeat(),
    ])
}
