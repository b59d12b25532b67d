//! Stiffening by spin, modes under load, Campbell diagrams and added mass.

use crate::loads::fidelities;
use crate::*;
use bladeframe::Theory;
use std::f64::consts::{PI, TAU};

/// √(EI / m L⁴) of the strip.
fn unit() -> f64 {
    (STRIP_EI / (2700.0 * 8e-5 * 0.0625)).sqrt()
}

fn spin(speed: f64) -> String {
    format!("{{ type = \"spin\", speed = \"{speed} rad/s\", axis = [0, 0, 1] }}")
}

/// Wright et al. (1982) give 7.360 at speed 6.
#[test]
fn spin_stiffens_each_fidelity_by_default() {
    for text in fidelities() {
        let both = format!("{PUSH}, {}", spin(6.0 * unit()));
        let case = |keys: &str| {
            run(&text, &[(PUSH, &both), ("loads =", &format!("{keys}\nloads ="))]).load_cases["push"].clone()
        };
        let (stiffened, plain, exact) = (
            case("modes = 1\nfactor = 2"),
            case("stiffening = false"),
            case("nonlinear = true\nmodes = 1"),
        );
        assert_eq!(
            [stiffened.theory, plain.theory, exact.theory],
            [Theory::Stiffened, Theory::Linear, Theory::Nonlinear]
        );
        assert_close(TAU * stiffened.frequencies.unwrap()[0], 7.360 * unit(), 5e-3);
        assert_close(TAU * exact.frequencies.unwrap()[0], 7.360 * unit(), 5e-3);
        assert_close(plain.probes["tip"].displacement[2], 0.125 / (3.0 * STRIP_EI), 5e-3);
        assert_close(
            stiffened.probes["tip"].displacement[2],
            2.0 * exact.probes["tip"].displacement[2],
            2e-3,
        );
        assert_close(stiffened.reaction.moment[1], 2.0 * exact.reaction.moment[1], 2e-3);
        assert_close(
            stiffened.max_failure_index.unwrap(),
            2.0 * exact.max_failure_index.unwrap(),
            5e-3,
        );
    }
}

#[test]
fn a_combination_is_solved_with_the_stiffness_of_its_spin() {
    let more = format!(
        "[load_cases.spin]\nloads = [{}]\n[load_cases.both]\ncombine = {{ push = 1, spin = 1 }}\n[load_cases.one]\nloads = [{0}, {PUSH}]",
        spin(70.0)
    );
    let cases = run(&(STRIP.to_owned() + &more), &[]).load_cases;
    assert_close(cases["both"].max_displacement, cases["one"].max_displacement, 1e-9);
    let halves =
        format!("{STRIP}{more}\n[load_cases.halves]\ncombine = {{ both = 0.5, one = 0.5 }}");
    assert_close(
        run(&halves, &[]).load_cases["halves"].max_displacement,
        cases["one"].max_displacement,
        1e-9,
    );
    assert!(
        try_run(&halves.replacen("70 rad", "60 rad", 1))
            .unwrap_err()
            .to_string()
            .contains("two speeds")
    );
    assert!(cases["both"].max_displacement < 0.5 * cases["push"].max_displacement);
}

const SHAFT: &str = r#"
materials.steel = { type = "isotropic", e = 200e9, nu = 0.3, density = 8000 }
parts.shaft = { type = "strut", elements = "beam", root = [0, 0, 0], tip = [0, 0, 2], section = { shape = "rod", diameter = 0.02 }, material = "steel" }
supports = [{ on = "shaft.root", fix = ["x", "y", "z", "rz"] }, { on = "shaft.tip", fix = ["x", "y"] }]
campbell = { axis = [0, 0, 1], up_to = "40 rad/s", modes = 2, operating = "30 rad/s", orders = 1 }
"#;
const SHAFT_FREQUENCY: f64 = PI * PI / 4.0 * 5000.0 * 0.005;

/// Seen from the shaft, its frequency ω becomes ω - Ω for forward whirl and ω + Ω for backward.
#[test]
fn a_shaft_whirls_forward_and_backward() {
    for elements in ["\"beam\"", "\"solid\", element_size = 0.03"] {
        let summary = run(SHAFT, &[("\"beam\"", elements)]);
        let campbell = summary.campbell.unwrap();
        for (whirl, sign) in [("forward", -1.0), ("backward", 1.0)] {
            let mode =
                campbell.modes.iter().find(|mode| mode.whirl.as_deref() == Some(whirl)).unwrap();
            campbell.speeds.iter().zip(&mode.frequencies).for_each(|(speed, frequency)| {
                assert_close(TAU * frequency - sign * speed, SHAFT_FREQUENCY, 5e-3)
            });
        }
        assert_close(campbell.crossings[0].speed, 0.5 * SHAFT_FREQUENCY, 5e-3);
        assert_close(
            campbell.crossings[0].margins[0],
            campbell.crossings[0].speed / 30.0 - 1.0,
            1e-9,
        );
        assert!(
            summary
                .warnings
                .iter()
                .any(|warning| warning.contains("forward whirl) meets 1 per revolution"))
        );
    }
}

/// A disc on a torsion spring k, with half as much inertia J about a diameter as about its axis,
/// nutates at √(Ω² + k / J) ± Ω seen from the ground, and so at √(Ω² + k / J) seen from itself.
#[test]
fn a_disc_stiffens_gyroscopically() {
    let disc = r#"
parts.disc = { type = "mass", position = [0, 0, 0], mass = 1, inertia = [1, 1, 2] }
supports = [{ on = "disc", fix = ["x", "y", "z", "rz"], rotational_stiffness = [100, 100, 0] }]
campbell = { axis = [0, 0, 1], up_to = "24 rad/s", modes = 2 }"#;
    run(disc, &[])
        .campbell
        .unwrap()
        .modes
        .iter()
        .for_each(|mode| assert_close(TAU * mode.frequencies[20], 26.0, 1e-9));
}

#[test]
fn a_campbell_diagram_ends_at_the_critical_speed() {
    let error = try_run(&edited(SHAFT, &[("40 rad/s", "100 rad/s")])).unwrap_err();
    let reached =
        *error.last_converged().unwrap().campbell.as_ref().unwrap().speeds.last().unwrap();
    assert!(reached < SHAFT_FREQUENCY && reached > 0.97 * SHAFT_FREQUENCY, "{error}");
}

/// The first flap mode of a strip that is only twice as wide as thick overtakes the edge mode.
#[test]
fn modes_are_named_and_followed_through_a_crossing() {
    let [beam, ..] = fidelities();
    let diagram = format!(
        "[campbell]\naxis = [0, 0, 1]\nup_to = \"{} rad/s\"\nmodes = 2\n[probes]",
        12.0 * unit()
    );
    let campbell =
        run(&beam, &[("\"40 mm\"", "\"4 mm\""), ("[probes]", &diagram)]).campbell.unwrap();
    let [flap, edge] = [&campbell.modes[0], &campbell.modes[1]];
    assert_eq!([flap.to_string(), edge.to_string()], ["flap, blade", "edge, blade"]);
    assert_close(TAU * flap.frequencies[20], 13.170 * unit(), 5e-3);
    assert_close(TAU * edge.frequencies[20], 2.0 * (7.360f64.powi(2) - 36.0).sqrt() * unit(), 5e-3);
    for text in fidelities() {
        let modes = run(&text, &[("[probes]", "[modal]\nmodes = 5\n[probes]")]).modes;
        assert_eq!(
            modes.iter().map(|mode| &*mode.kind).collect::<Vec<_>>(),
            ["flap", "flap", "flap", "edge", "torsion"]
        );
        assert_close(modes[0].effective_mass[2], 0.6131 * 0.108, 5e-3);
    }
}

/// Tension and the propeller moment each add to the torsion of a flat blade; the latter adds Ω².
#[test]
fn spin_stiffens_torsion_alike_in_beams_and_shells() {
    let gains = fidelities().map(|text| {
        let summary = run(
            &text,
            &[
                (PUSH, &spin(100.0)),
                ("loads =", "modes = 5\nloads ="),
                ("[probes]", "[modal]\nmodes = 5\n[probes]"),
            ],
        );
        let square = |modes: &[bladeframe::ModeSummary]| {
            (TAU * modes.iter().find(|mode| mode.kind == "torsion").unwrap().frequency).powi(2)
        };
        (square(&summary.load_cases["push"].modes) - square(&summary.modes)) / 1e4
    });
    // Rayleigh's quotient with a quarter sine gives π² / 12 + 1 / 4 for the tension.
    gains.into_iter().for_each(|gain| assert_close(gain, 1.25 + PI * PI / 12.0, 0.03));
}

#[test]
fn water_adds_the_mass_of_a_cylinder_on_the_chord() {
    for text in fidelities() {
        let modes = |fluid: &str| {
            run(
                &text,
                &[(
                    "[probes]",
                    &format!("[modal]\nmodes = 8\n[fluid]\nviscosity = 1e-3\n{fluid}\n[probes]"),
                )],
            )
        };
        let (wet, dry) = (modes("density = 1000"), modes("density = 1000\nadded_mass = false"));
        let ratio = |kind: &str| {
            [&dry, &wet]
                .map(|summary| {
                    summary.modes.iter().find(|mode| mode.kind == kind).unwrap().frequency.powi(2)
                })
                .into_iter()
                .reduce(|a, b| a / b)
                .unwrap()
        };
        assert_close(ratio("flap"), 1.0 + 1000.0 * PI * 4e-4 / 0.216, 5e-3);
        assert_close(
            ratio("torsion"),
            1.0 + 1000.0 * PI * 0.04f64.powi(4) / 128.0 / (0.216 * 0.0016 / 12.0),
            0.1,
        );
        assert_eq!(wet.model.mass, dry.model.mass);
    }
}
