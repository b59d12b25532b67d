//! Shell parts and their loads, against beam theory and hand sums.

use crate::*;
use bladeframe::Verdict;
use std::f64::consts::PI;

const COARSE: (&str, &str) = ("\"25 mm\"", "\"150 mm\"");
const ROUND: (&str, &str) = ("airfoil = \"plate\"", "airfoil = \"circle\"");

#[test]
fn each_kind_of_load_bends_a_strip_as_beam_theory_says() {
    let l: f64 = 0.5;
    for (load, force, deflection) in [
        (PUSH, 1.0, l.powi(3) / 3.0),
        (
            r#"{ type = "force", on = "blade@0.2 m", total = [0, 0, 1] }"#,
            1.0,
            0.04 * (3.0 * l - 0.2) / 6.0,
        ),
        (r#"{ type = "force", on = "blade.skin", total = [0, 0, 1] }"#, 1.0, l.powi(3) / 8.0),
        (
            r#"{ type = "moment", on = "blade.tip", total = [0, "-100 N mm", 0] }"#,
            0.0,
            0.1 * l * l / 2.0,
        ),
        (r#"{ type = "pressure", on = "blade", value = "50 Pa" }"#, -1.0, -l.powi(3) / 8.0),
        (r#"{ type = "line", on = "blade", per_length = [0, 0, "2 N/m"] }"#, 1.0, l.powi(3) / 8.0),
        (
            r#"{ type = "line", on = "blade.leading_edge", per_length = [0, 0, 0], per_length_end = [0, 0, 4] }"#,
            1.0,
            11.0 * 4.0 * l.powi(4) / 120.0,
        ),
        (
            r#"{ type = "line", on = "blade", to = "123 mm", per_length = [0, 0, 1] }"#,
            0.123,
            0.123f64.powi(3) * (4.0 * l - 0.123) / 24.0,
        ),
        (
            r#"{ type = "line", on = "blade.tip", per_length = [0, 0, "25 N/m"] }"#,
            1.0,
            l.powi(3) / 3.0,
        ),
        (r#"{ type = "gravity", acceleration = [0, 0, -10] }"#, -1.08, -1.08 * l.powi(3) / 8.0),
    ] {
        let result = &run(STRIP, &[(PUSH, load), ("\"10 mm\"", "\"5 mm\"")]).load_cases["push"];
        assert_close(result.probes["tip"].displacement[2], deflection / STRIP_EI, 2e-3);
        assert!((result.applied.force[2] - force).abs() < 1e-12, "{load}");
        assert!((result.reaction.force[2] + force).abs() < 1e-6, "{load}");
    }
}

#[test]
fn a_force_on_a_section_acts_at_the_span_line() {
    let result = &run(STRIP, &[("pitch_axis = 0.5", "pitch_axis = 0.0")]).load_cases["push"];
    assert!(result.applied.moment[0].abs() < 1e-12);
    let torsion = 35e9 * 0.04 * 8e-9 / 3.0 * (1.0 - 0.63 * 0.05);
    // The clamp stops the warping, which takes √(EΓ / GJ) off the length.
    let length = 0.5 - 0.04 / 24f64.sqrt();
    assert_close(result.probes["tip"].rotation[0], -0.02 * length / torsion, 0.04);
}

#[test]
fn factors_scale_the_loads_and_the_index() {
    let plain = &run(STRIP, &[]).load_cases["push"];
    // The first element carries the moment of its middle.
    assert_close(plain.max_failure_index.unwrap(), 6.0 * 0.495 / (0.04 * 4e-6) / 200e6, 1e-4);
    assert_eq!((plain.verdict, &*plain.governing.as_ref().unwrap().mode), (Verdict::Pass, "yield"));
    let factors = "[safety_factors]\nloads = 10\nmetals = 1.1\nlaminates = 3\n[load_cases.own]\nfactor = 2\nloads = []\n[probes]";
    let factored = run(STRIP, &[("[probes]", factors)]);
    let (push, own) = (&factored.load_cases["push"], &factored.load_cases["own"]);
    assert_close(push.max_failure_index.unwrap(), 11.0 * plain.max_failure_index.unwrap(), 1e-6);
    assert_close(push.max_displacement, 10.0 * plain.max_displacement, 1e-6);
    assert_eq!(
        (push.verdict, own.factor, own.max_failure_index, own.min_strength_ratio),
        (Verdict::Fail, 2.0, Some(0.0), None)
    );
}

#[test]
fn many_load_cases_each_get_their_own_answer() {
    let case = |k: u32| format!("[load_cases.c{k}]\nfactor = {k}\nloads = [{PUSH}]\n");
    let summary = run(&(STRIP.to_owned() + &(1..=20).map(case).collect::<String>()), &[]);
    for (k, result) in summary.load_cases.values().enumerate().skip(1) {
        assert_close(result.max_displacement, k as f64 * 0.125 / 3.0 / STRIP_EI, 1e-3);
    }
}

#[test]
fn a_sandwich_weighs_its_hand_sum() {
    let plies = r#"[{ material = "cfrp-fabric", layup = "[0/45]" }, { material = "airex-c70", thickness = "8 mm" }, { material = "alloy", thickness = "0.5 mm" }]"#;
    let summary = run(STRIP, &[(r#"[{ material = "alloy", thickness = "2 mm" }]"#, plies)]);
    assert_close(
        summary.model.mass,
        0.02 * (0.44e-3 * 1600.0 + 8e-3 * 60.0 + 0.5e-3 * 2700.0),
        1e-12,
    );
}

#[test]
fn the_outline_of_a_tube_is_its_outside_unless_the_case_says_middle() {
    for (contour, radius) in [("", 0.019f64), ("contour = \"middle\"\n", 0.02)] {
        let torque = r#"{ type = "moment", on = "blade.tip", total = [5, 5, 0] }"#;
        let summary = run(STRIP, &[ROUND, (PUSH, torque), ("skin =", &format!("{contour}skin ="))]);
        let (inertia, rotation) =
            (PI * radius.powi(3) * 2e-3, summary.load_cases["push"].probes["tip"].rotation);
        assert_close(summary.model.mass, 2.0 * PI * radius * 2e-3 * 0.5 * 2700.0, 3e-3);
        assert_close(rotation[0], 5.0 * 0.5 / (35e9 * 2.0 * inertia), 0.015);
        assert_close(rotation[1], 5.0 * 0.5 / (70e9 * inertia), 0.015);
    }
}

#[test]
fn a_pressure_acts_on_the_outline_and_against_its_normal() {
    let suction = r#"{ type = "pressure", on = "blade.upper", value = "-1 kPa" }"#;
    for mirror in ["mirror = true\nskin =", "skin ="] {
        let summary = run(STRIP, &[ROUND, (PUSH, suction), ("skin =", mirror)]);
        assert_close(summary.load_cases["push"].applied.force[2], 1000.0 * 0.04 * 0.5, 1e-9);
    }
}

#[test]
fn a_zone_stiffens_its_own_stretch_of_the_span() {
    let zone = "zones = [{ laminate = \"thick\", to = \"31%\" }]\n[laminates.thick]\nplies = [{ material = \"alloy\", thickness = \"4 mm\" }]\n[[supports]]";
    let summary = run(STRIP, &[("[[supports]]", zone)]);
    let outer = 0.345f64.powi(3);
    assert_close(
        summary.load_cases["push"].max_displacement,
        ((0.125 - outer) / 8.0 + outer) / 3.0 / STRIP_EI,
        1e-3,
    );
    assert_close(summary.load_cases["push"].governing.as_ref().unwrap().position[0], 0.16, 0.01);
}

fn off_axis_tube(options: &str, load: &str) -> [f64; 3] {
    let plies = (
        r#"{ material = "alloy", thickness = "2 mm" }"#,
        r#"{ material = "kevlar-epoxy", thickness = "1 mm", angle = 20 }"#,
    );
    let summary =
        run(STRIP, &[ROUND, plies, (PUSH, load), ("skin =", &format!("{options}\nskin ="))]);
    summary.load_cases["push"].probes["tip"].rotation
}

/// A helix couples stretch with twist, and mirrored skins couple flapwise bending with twist.
/// Fibres that lean toward the trailing edge in both skins turn the nose up as the blade bends up.
#[test]
fn mirrored_plies_trade_stretch_twist_for_bend_twist_coupling() {
    let pull = r#"{ type = "force", on = "blade.tip", total = [100, 0, 0] }"#;
    let (helix, mirrored) =
        (|load| off_axis_tube("", load), |load| off_axis_tube("mirror_plies = true", load));
    assert!(helix(pull)[0] > 1e-3 && mirrored(pull)[0].abs() < 1e-8);
    assert!(helix(PUSH)[0].abs() < 1e-8 && mirrored(PUSH)[0] < 0.3 * mirrored(PUSH)[1]);
}

#[test]
fn a_mirrored_blade_responds_as_the_mirror_image() {
    let options = "mirror_plies = true\ntwist = 25\nsweep = \"30 mm\"";
    let (plain, image) =
        (off_axis_tube(options, PUSH), off_axis_tube(&format!("{options}\nmirror = true"), PUSH));
    for (axis, sign) in [-1.0, 1.0, -1.0].into_iter().enumerate() {
        assert_close(image[axis], sign * plain[axis], 1e-6);
    }
}

#[test]
fn a_strut_anywhere_in_space_bends_as_the_blade_does() {
    let placed = "root = [1, 2, 3]\ntip = [1, 2.3, 3.4]\nchord_direction = [0, 0, 1]";
    let load = r#"{ type = "force", on = "blade.tip", total = [1, 0, 0] }"#;
    let summary = run(
        STRIP,
        &[("type = \"blade\"", "type = \"strut\""), ("span = \"500 mm\"", placed), (PUSH, load)],
    );
    assert_close(
        summary.load_cases["push"].probes["tip"].displacement[0],
        0.125 / 3.0 / STRIP_EI,
        1e-3,
    );
}

#[test]
fn two_parts_keep_their_own_nodes_and_names() {
    let second = "[parts.second]\ntype = \"blade\"\nairfoil = \"plate\"\npitch_axis = 0.5\nchord = \"20 mm\"\nspan = \"500 mm\"\nroot = [0, 1, 0]\n\
                  skin = \"sheet\"\n[[supports]]\non = [\"blade.root\", \"second.root\"]";
    let loads = format!("{PUSH}, {}", PUSH.replace("blade", "second"));
    let summary = run(STRIP, &[("[[supports]]\non = \"blade.root\"", second), (PUSH, &loads)]);
    let result = &summary.load_cases["push"];
    assert_close(result.max_displacement, 2.0 * result.probes["tip"].displacement[2], 2e-3);
    assert_close(result.supports["second.root"].moment[1], 0.5, 1e-6);
    assert_eq!(result.governing.as_ref().unwrap().region, "second.skin");
}

#[test]
fn the_same_model_in_millimetres_and_in_metres_agrees() {
    let millimetres = run(
        H_ROTOR_BLADE,
        &[
            COARSE,
            ("\"6 m\"", "\"6000 mm\""),
            ("\"70 GPa\"", "\"70000 N/mm2\""),
            ("\"1600 kg/m3\"", "\"1.6e-9 t/mm3\""),
        ],
    );
    let changes = [
        ("\"25 mm\"", "0.15"),
        ("\"390 mm\"", "0.39"),
        ("\"0.22 mm\"", "2.2e-4"),
        ("\"3 mm\"", "0.003"),
        ("\"70 GPa\"", "7e10"),
    ];
    let metres = run(H_ROTOR_BLADE, &changes);
    assert_eq!(millimetres.model.unknowns, metres.model.unknowns);
    let figures = |summary: &Summary| {
        let case = &summary.load_cases["cut_out"];
        [
            summary.model.mass,
            case.max_displacement,
            case.max_failure_index.unwrap(),
            summary.frequencies.as_ref().unwrap()[4],
        ]
    };
    figures(&millimetres)
        .into_iter()
        .zip(figures(&metres))
        .for_each(|(a, b)| assert_close(a, b, 1e-7));
}

#[test]
fn a_load_on_a_support_is_balanced_by_it() {
    let summary = run(H_ROTOR_BLADE, &[COARSE, ("on = \"blade.skin\"", "on = \"blade.tip\"")]);
    let result = &summary.load_cases["cut_out"];
    assert_close(result.supports["blade.tip"].force[2], -22909.4, 1e-9);
    assert_close(result.reaction.moment[1], 6.0 * 22909.4, 1e-9);
    assert!(result.max_displacement < 1e-12);
}

/// A free beam's first mode has (βL)² = 22.373.
#[test]
fn a_free_blade_has_six_rigid_modes_and_says_so() {
    let free = &STRIP[..STRIP.find("[[supports]]").unwrap()];
    let summary = run(&format!("{free}[modal]\nmodes = 7"), &[]);
    let frequencies = summary.frequencies.unwrap();
    assert_eq!(frequencies[..6], [0.0; 6]);
    assert_close(frequencies[6], 22.373 * (STRIP_EI / 0.216).sqrt() / 0.25 / (2.0 * PI), 2e-3);
    assert!(summary.warnings[0].contains("6 of the 7 modes are rigid"));
}

#[test]
fn the_tapered_example_passes_and_balances() {
    let summary =
        run(include_str!("../../examples/tapered-blade.toml"), &[("\"10 mm\"", "\"25 mm\"")]);
    assert_close(summary.load_cases["gust"].applied.force[2], 1.35 * 130.0 * 0.78 * 1.5, 1e-12);
    assert!(
        summary
            .load_cases
            .values()
            .all(|case| case.verdict == Verdict::Pass && case.imbalance < 1e-7),
        "{summary}"
    );
}
