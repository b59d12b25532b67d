//! Kragten (2013), report KD 518 on the rotor of the VIRYA-1.04 windmill.

use super::{edited, run};
use crate::{Class, Outcome, Row, Study};
use bladeframe::Job;

const BLADE: &str = include_str!("../../../cases/examples/virya.toml");
const SOURCE: &str = "Kragten (2013)";

/// The report's idealisation: a strip that bends from 46 to 70 mm, and is rigid beyond.
const IDEALISED: &str = r#"
materials.rigid = { type = "isotropic", e = "7e5 GPa", nu = 0.3, density = 2700 }
parts.strip = { type = "strut", root = [0.046, 0, 0], tip = [0.07, 0, 0], chord_direction = [0, 1, 0], material = "al-5754", section = { shape = "rectangle", width = 0.125, height = 0.0015 }, element_size = 0.003 }
parts.rest = { type = "strut", root = [0.07, 0, 0], tip = [0.52, 0, 0], chord_direction = [0, 1, 0], material = "rigid", section = { shape = "rectangle", width = 0.125, height = 0.0015 }, element_size = 0.225 }
connections = [{ type = "rigid", between = ["strip.tip", "rest.root"] }]
supports = [{ on = "strip.root", fix = "all" }]
probes.bend = "strip.tip"
load_cases.at_rest.loads = [{ type = "line", on = "rest", per_length = [0, 0, 0], per_length_end = [0, 0, PEAK] }]
"#;
const PROOF_STRESS_MPA: f64 = 130.0;

pub(super) fn studies() -> Vec<Study> {
    vec![Study::new(
        "Kragten: loads on the VIRYA blade",
        SOURCE,
        "From `cases/examples/virya.toml` with 6 mm shells; its polar is partly estimated. The thrust \
         takes the report's CT of 0.75 on the flow normal to the disc, and rises linearly from 70 mm. \
         The idealisation is a beam that bends from 46 to 70 mm and is rigid beyond. The gyroscopic \
         moment is that about the rotor's centre with the blade upright.",
        loads,
    )]
}

/// The example with these load cases in place of its own.
fn with_load_cases(load_cases: &str) -> String {
    BLADE.split("[load_cases").next().unwrap_or_default().to_owned() + load_cases
}

fn loads() -> Outcome {
    let report = Job::new(&edited(BLADE, &[])?).rotor()?;
    let design = &report.load_cases["design"].rotor;
    let (cp, ct) = design.cp.zip(design.ct).ok_or("the rotor has no coefficients")?;
    let thrust = 0.75 * design.thrust / ct * 30f64.to_radians().cos().powi(2) / 3.0;
    let idealised = run(IDEALISED, &[("PEAK", &(2.0 * thrust / 0.45).to_string())])?;
    let at_rest = &idealised.load_cases["at_rest"];
    let yawing = "[load_cases.yawing]\nstiffening = false\n\
                  rotor = { flow_speed = 0, rotor_speed = \"680 rpm\", yaw_rate = \"0.4 rad/s\", azimuth = 0 }";
    let real = run(&with_load_cases(yawing), &[("\"1.2 kg/m3\"", "1e-12")])?;
    let (model, root) = (&real.model, at_rest.supports["strip.root"]);
    let inertia = model.inertia[2][2] + model.mass * model.centre_of_mass[0].powi(2);
    Ok(vec![
        Row::within(3.0, "Mass of three blades, kg", 0.76, 3.0 * model.mass),
        Row::within(3.0, "Inertia of one blade, kg m²", 0.024, inertia),
        Row::within(1.0, "Thrust on one blade, N", 6.1, -root.force[2]),
        Row::within(1.0, "Its radius, m", 0.37, at_rest.reaction.moment[1] / -root.force[2]),
        Row::within(2.0, "Root moment, N m", 1.98, root.moment[1]),
        Row::within(
            2.0,
            "Nominal stress, MPa",
            42.0,
            PROOF_STRESS_MPA * at_rest.max_failure_index.unwrap_or(0.0),
        ),
        Row::within(
            2.0,
            "Idealised angle at rest, degrees",
            1.06,
            -at_rest.probes["bend"].rotation[1].to_degrees(),
        ),
        Row::within(
            3.0,
            "Gyroscopic moment, N m",
            1.37,
            real.load_cases["yawing"].applied.moment[1].abs(),
        ),
        Row::within(15.0, "CP at tip-speed ratio 3.5", 0.39, cp).class(Class::Indicative),
        Row::within(15.0, "CT at tip-speed ratio 3.5", 0.75, ct).class(Class::Indicative),
    ])
}
