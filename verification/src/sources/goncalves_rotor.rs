//! The arms and the whole rotor of Gonçalves (2018), Tables 6-5, 6-6 and 6-8.

use super::{NO_BUCKLING, run};
use crate::row::Tolerance;
use crate::{Class, Fallible, Outcome, Row, Study};

const ROTOR: &str = include_str!("../../../cases/examples/h-rotor.toml");
const SOURCE: &str = "Gonçalves (2018)";
const STAND_IN: &str = "airfoil = \"NACA 0039\"";
const ARMS: [(&str, f64); 2] = [("fore", -1.0), ("aft", 1.0)];

/// The drag coefficient, the speed and the printed drag of each set that differs.
const DRAGS: [[f64; 3]; 4] =
    [[0.007, 70.0, 11135.0], [0.016, 30.0, 4675.0], [0.013, 40.0, 6753.0], [0.009, 60.0, 10519.0]];
/// The density with which the thesis's script gives its drags.
const PRINTED_DENSITY: f64 = 1481.0;

/// An arm that stands across the flow, beside a parked blade.
const ARM: &str = r#"
fluid = { density = 1.225, viscosity = 1.84e-5 }
laminates.skin = { material = "cfrp-fabric", layup = "[0/±45/90]s" }
parts.blade = { type = "blade", elements = "beam", airfoil = "NACA 0018", chord = 0.39, root = [0, 0, 3.85], span = 6, skin = "skin" }
parts.arm = { type = "strut", elements = "beam", root = [0, 0, 0.52], tip = [0, 0, 3.85], chord_direction = [0, 1, 0], airfoil = "NACA 0039", chord = "97.5 mm", skin = "skin" }
supports = [{ on = ["blade.root", "blade.tip"], fix = "all" }, { on = ["arm.root", "arm.tip"], fix = "all" }]
rotor = { type = "cross-flow", blade = "blade", blades = 1, axis = [1, 0, 0], induction = "none", struts = ["arm"], strut_drag = DRAG }
load_cases.parked = { factor = 1.35, rotor = { flow_speed = SPEED, rotor_speed = "0 rpm", azimuth = 0 } }
"#;

pub(super) fn studies() -> Vec<Study> {
    vec![
        Study::new(
            "Gonçalves: one arm",
            SOURCE,
            "An E864 section in 50 beams, 3.33 m long; the coordinates are not part of this repository. Table 6-5 takes \
             its drag coefficients and speeds from the thesis's script. That multiplies by a density named for the arm, and the printed \
             drags need 1481 kg/m³; the references are those in air. Sets 5 and 6 repeat sets 3 and 4.",
            arm,
        )
        .with_reference_files(),
        Study::new(
            "Gonçalves: the whole rotor",
            SOURCE,
            "From `cases/examples/h-rotor.toml`, which lists what is assumed, with E864 arms, 60 mm shells and 25 mm tets. The \
             thesis does not describe its joints, so the arms are both clamped and hinged, to see whether that brackets the ten \
             frequencies of Table 6-8. Table 6-6 has the printed drags on clamped arms, and no other load.",
            rotor,
        )
        .with_reference_files(),
    ]
}

fn e864() -> Fallible<String> {
    Ok(format!(
        "airfoil = '{}/public-files/airfoils/e864.dat'",
        std::env::var(crate::REFERENCE_FILES)?
    ))
}

fn arm() -> Outcome {
    let (text, mut rows) = (ARM.replace(STAND_IN, &e864()?), Vec::new());
    for (set, [drag, speed, printed]) in (1..).zip(DRAGS) {
        let summary = run(&text, &[("DRAG", &drag.to_string()), ("SPEED", &speed.to_string())])?;
        let ours = ["arm.root", "arm.tip"]
            .map(|end| summary.load_cases["parked"].supports[end].force[1].abs())
            .iter()
            .sum();
        rows.extend((set == 1).then(|| {
            Row::within(
                10.0,
                "Mass of twelve arms of 97.5 mm, kg",
                26.16,
                12.0 * summary.model.parts["arm"].mass,
            )
            .class(Class::Indicative)
        }));
        rows.push(
            Row::within(
                1.0,
                format!("Table 6-5: drag of set {set}, N"),
                printed * 1.225 / PRINTED_DENSITY,
                ours,
            )
            .printed(printed),
        );
    }
    let alone = text
        .lines()
        .filter(|line| line.starts_with("laminates") || line.starts_with("parts.arm"))
        .collect::<Vec<_>>()
        .join("\n");
    for (ends, fix, reference) in
        [("hinged", r#"["x", "y", "z", "rz"]"#, 12.0), ("clamped", "\"all\"", 27.0)]
    {
        let held = format!(
            "{alone}\nsupports = [{{ on = [\"arm.root\", \"arm.tip\"], fix = {fix} }}]\nmodal.modes = 1"
        );
        let ours = run(&held, &[("97.5 mm", "110 mm")])?.modes[0].frequency;
        rows.push(
            Row::within(10.0, format!("First frequency at 110 mm, {ends}, Hz"), reference, ours)
                .class(Class::Indicative)
                .source("Beam theory"),
        );
    }
    Ok(rows)
}

/// The arms turn freely at the balloon, and about their chords at the blade.
fn hinged(structure: &str) -> String {
    let mut text =
        structure.split("[[connections]]\nname = \"bolt_1\"").next().unwrap_or_default().to_owned();
    for (station, (arm, side)) in (1..=3).flat_map(|station| ARMS.map(|arm| (station, arm))) {
        text += &format!(
            "[[connections]]\ntype = \"hinge\"\nbetween = [\"{arm}_arm_{station}.root\", \"insert_{station}.holes\"]\naxis = [0, 0.866, {}]\n\
             [[supports]]\non = \"{arm}_arm_{station}.tip\"\nfix = [\"x\", \"y\", \"z\"]\n",
            0.5 * side
        );
    }
    let wire = |station: u8| {
        format!(
            "[[connections]]\ntype = \"rigid\"\nbetween = [\"insert_{station}.holes\", \"wire_{station}.tip\"]\n[[supports]]\non = \"wire_{station}.root\"\nfix = \"all\"\n"
        )
    };
    text + &wire(1) + &wire(3)
}

/// Each along the chord of its arm. Sets 1 and 2 form one side of the triangle.
fn printed_drags() -> String {
    let sets = [(1, 0, 0), (2, 1, 1), (2, 0, 2), (3, 1, 3), (3, 0, 2), (1, 1, 3)];
    let load = |(station, (blade, arm, set)): (u8, (u8, usize, usize))| {
        let ((name, side), drag) = (ARMS[arm], DRAGS[set][2]);
        let (sin, cos) = (30.0 * side + 120.0 * f64::from(blade - 1)).to_radians().sin_cos();
        format!(
            "{{ type = \"force\", on = \"{name}_arm_{station}[{blade}]\", total = [0, {}, {}] }}",
            drag * cos,
            drag * sin
        )
    };
    let loads: Vec<String> =
        (1..=3).flat_map(|station| sets.map(|set| (station, set))).map(load).collect();
    format!("[load_cases.drag]\nloads = [{}]", loads.join(", "))
}

fn rotor() -> Outcome {
    let whole = ROTOR.replace(STAND_IN, &e864()?).replace(NO_BUCKLING.0, "");
    let (structure, mut rows) =
        (whole.split("[safety_factors]").next().unwrap_or_default(), Vec::new());
    for (joints, text, tolerance) in [
        ("hinged", &*hinged(structure), Tolerance::Below),
        ("clamped", structure, Tolerance::Above),
    ] {
        let modes = run(&format!("{text}[modal]\nmodes = 10"), &[])?.modes;
        for (mode, reference) in [(1, 13.757), (10, 15.384)] {
            rows.push(Row::new(
                format!("Table 6-8: frequency {mode}, {joints}, Hz"),
                reference,
                modes[mode - 1].frequency,
                tolerance,
            ));
        }
        rows.push(Row::new(
            format!("Frequency 1, {joints}, and twice the rotor's 2.2 Hz"),
            4.4,
            modes[0].frequency,
            Tolerance::Above,
        ));
    }
    for (chord, reference) in [("97.5 mm", 125.6), ("100 mm", 102.4), ("110 mm", 93.9)] {
        let ours = run(&(structure.to_owned() + &printed_drags()), &[("110 mm", chord)])?
            .load_cases["drag"]
            .max_displacement;
        rows.push(Row::within_twofold(
            format!("Table 6-6: displacement with arms of {chord}, mm"),
            reference,
            1e3 * ours,
        ));
    }
    Ok(rows.into_iter().map(|row| row.class(Class::Indicative)).collect())
}
