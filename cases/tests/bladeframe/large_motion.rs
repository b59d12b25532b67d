//! Nonlinear statics: loads, links and cables under large rotations.

use crate::loads::fidelities;
use crate::*;
use std::f64::consts::PI;

fn nonlinear(text: &str, loads: &str) -> bladeframe::LoadCaseSummary {
    run(text, &[(PUSH, loads), ("loads =", "nonlinear = true\nloads =")]).load_cases["push"].clone()
}

/// Whatever the shape, a pressure sums to that on the straight line from root to tip.
#[test]
fn pressure_follows_the_bending_strip() {
    for text in fidelities() {
        let case = nonlinear(&text, r#"{ type = "pressure", on = "blade.upper", value = 2000 }"#);
        let [x, _, z] = case.probes["tip"].displacement;
        assert!(
            z < -0.25
                && case.history.len() > 10
                && case.history.is_sorted_by_key(|step| step.max_displacement)
        );
        assert_close(case.reaction.force[2], 80.0 * (0.5 + x), 5e-3);
        assert_close(case.reaction.force[0], -80.0 * z, 5e-3);
        assert_close(case.reaction.moment[1], -40.0 * ((0.5 + x).powi(2) + z * z), 5e-3);
    }
}

/// Under an end moment the strain is uniform, and the tip lies on a circle.
#[test]
fn stress_is_recovered_in_the_turned_elements() {
    for text in fidelities() {
        let case = nonlinear(
            &text,
            &format!(
                "{{ type = \"moment\", on = \"blade.tip\", total = [0, {}, 0] }}",
                -4.0 * STRIP_EI
            ),
        );
        assert_close(case.probes["tip"].rotation[1], -2.0, 5e-3);
        assert_close(case.probes["tip"].displacement[2], 0.25 * (1.0 - 2f64.cos()), 5e-3);
        assert_close(case.max_failure_index.unwrap(), 70e9 * 0.004 / 200e6, 0.02);
    }
}

/// The elastica: at 1.152 times Euler's load the tip has turned by 60°, and moved 0.593 L aside.
#[test]
fn a_slightly_crooked_column_is_followed_past_buckling() {
    let [beam, ..] = fidelities();
    let case = nonlinear(
        &beam,
        &format!(
            "{{ type = \"force\", on = \"blade.tip\", total = [{}, 0, 0.002] }}",
            -1.152 * PI * PI * STRIP_EI
        ),
    );
    assert_close(case.probes["tip"].displacement[2], 0.593 * 0.5, 5e-3);
}

/// Watt's governor: an arm of length l that hangs from a hinge rises to cos θ = g / Ω² l.
#[test]
fn a_hinged_arm_rises_with_its_spin() {
    let text = r#"
parts.shaft = { type = "point", position = [0, 0, 1] }
parts.ball = { type = "mass", position = [0.5, 0, -0.8660254], mass = 2 }
supports = [{ on = "shaft", fix = "all" }]
probes.ball = "ball"
connections = [
  { name = "hinge", type = "hinge", between = ["shaft", "ball"], axis = [0, 1, 0], at = [0, 0, 0] },
  { type = "spring", between = ["shaft", "ball"], stiffness = [0, 0, 0], rotational_stiffness = [0, 0.01, 0], at = [0, 0, 0] },
]
[load_cases.spin]
nonlinear = true
modes = 1
loads = [{ type = "gravity", acceleration = [0, 0, -10] }, { type = "spin", speed = "10 rad/s", axis = [0, 0, 1] }]"#;
    let case = &run(text, &[]).load_cases["spin"];
    assert_close(case.probes["ball"].displacement[2], 0.8660254 - 0.1, 1e-3);
    assert_close(2.0 * PI * case.frequencies.as_ref().unwrap()[0], 10.0 * 0.99f64.sqrt(), 1e-3);
    let on_ball = case.connections["hinge"]["ball"];
    assert_close(on_ball.force[0], -200.0 * 0.99f64.sqrt(), 1e-3);
    assert!(on_ball.moment[1].abs() < 1e-6);
}

/// A wire of two halves with pretension T carries 2 sin θ (T + EA (1 / cos θ - 1)) at its middle. A
/// third cable below it goes slack.
#[test]
fn cables_stiffen_as_they_sag_and_go_slack() {
    let text = r#"
parts.left = { type = "cable", root = [-1, 0, 0], tip = [0, 0, 0], area = 1e-6, material = "al-5754", pretension = 50 }
parts.right = { type = "cable", root = [1, 0, 0], tip = [0, 0, 0], area = 1e-6, material = "al-5754", pretension = 50 }
parts.below = { type = "cable", root = [0, 0, -1], tip = [0, 0, 0], area = 1e-6, material = "al-5754", pretension = 1 }
connections = [{ type = "pin", between = ["left.tip", "right.tip", "below.tip"] }]
supports = [{ on = ["left.root", "right.root", "below.root"], fix = "all" }, { on = "left.tip", fix = "y" }]
load_cases.sag = { nonlinear = true, loads = [{ type = "force", on = "left.tip", total = [0, 0, -LOAD] }] }"#;
    let tension = 50.0 + 7e4 * (1.0025f64.sqrt() - 1.0);
    let case =
        &run(text, &[("LOAD", &(0.1 * tension / 1.0025f64.sqrt()).to_string())]).load_cases["sag"];
    assert_close(case.max_displacement, 0.05, 1e-5);
    assert_close(case.parts["left"].axial_force.unwrap(), tension, 1e-5);
    assert_eq!(case.parts["below"].axial_force, Some(0.0));
}

/// The outer half is joined on by each kind of link, and the whole still bends as the elastica of
/// Bisshopp and Drucker (1945): 0.4935 L at P L² = 2 EI.
#[test]
fn links_and_ties_turn_with_the_structure() {
    let half = |name: &str, elements: &str, root: f64| {
        format!(
            "parts.{name} = {{ type = \"strut\", elements = \"{elements}\", root = [{root}, 0, 0], tip = [{}, 0, 0], chord_direction = [0, 1, 0], \
             material = \"alloy\", section = {{ shape = \"rectangle\", width = 0.04, height = 0.002 }}, element_size = 0.0125 }}\n",
            root + 0.25
        )
    };
    for (inner, outer, link) in [
        ("shell", "beam", "rigid"),
        ("solid", "beam", "distributing"),
        ("solid", "shell", "tie"),
        ("solid", "solid", "tie"),
    ] {
        let text = half("inner", inner, 0.0)
            + &half("blade", outer, 0.25)
            + &format!(
                "connections = [{{ name = \"joint\", type = \"{link}\", between = [\"blade.root\", \"inner.tip\"] }}]\n"
            )
            + STRIP.split("[laminates").next().unwrap()
            + "[[supports]]\non = \"inner.root\"\nfix = \"all\"\n[probes]\nmiddle = \"inner.tip\"\ntip = \"blade.tip\"\n[load_cases.push]\nloads = ["
            + PUSH
            + "]";
        let case = nonlinear(&text, &PUSH.replace("\"1 N\"", &(8.0 * STRIP_EI).to_string()));
        assert_close(case.probes["tip"].displacement[2], 0.4935 * 0.5, 0.01);
        let arm = 0.25 + case.probes["tip"].displacement[0] - case.probes["middle"].displacement[0];
        assert_close(case.connections["joint"]["blade.root"].moment[1], 8.0 * STRIP_EI * arm, 1e-3);
    }
}

/// A weight that is spread over 1000 nodes stays beside the factor. It must act as the same weight
/// on a short link does, to within the difference of their regions.
#[test]
fn a_long_distributing_link_turns_too() {
    let link = "[parts.hook]\ntype = \"point\"\nposition = [0.25, 0, 0.05]\n[[connections]]\ntype = \"distributing\"\nbetween = [\"hook\", \"blade\"]\n[probes]\nhook = \"hook\"";
    let tip = |size: &str| {
        let case = nonlinear(
            &edited(STRIP, &[("[probes]", link), ("10 mm", size)]),
            r#"{ type = "force", on = "hook", total = [0, 0, 50] }"#,
        );
        assert_close(
            case.reaction.moment[1],
            50.0 * (0.25 + case.probes["hook"].displacement[0]),
            1e-5,
        );
        case.probes["tip"].displacement[2]
    };
    assert_close(tip("4 mm"), tip("20 mm"), 5e-3);
}
