//! One description as beams, shells and solids.

use crate::*;

fn tip(summary: &Summary) -> [f64; 6] {
    let probe = summary.load_cases["push"].probes["tip"];
    std::array::from_fn(|k| if k < 3 { probe.displacement[k] } else { probe.rotation[k - 3] })
}

/// A hollow aluminium blade, 2 m by 200 mm, with the load and the extra keys that a test gives.
fn hollow(keys: &str, load: &str) -> Summary {
    let changes = [
        ("\"plate\"", "\"NACA 0018\""),
        ("pitch_axis = 0.5", keys),
        ("\"40 mm\"", "0.2"),
        ("\"500 mm\"", "2"),
        ("\"10 mm\"", "0.04"),
        (PUSH, load),
    ];
    run(
        &(STRIP.to_owned()
            + "[laminates.thick]\nplies = [{ material = \"alloy\", thickness = \"5 mm\" }]"),
        &changes,
    )
}

#[test]
fn the_6_m_blade_agrees_as_shells_and_as_beams() {
    let (shell, beam) = (
        run(H_ROTOR_BLADE, &[("buckling_modes = 1", "")]),
        run(H_ROTOR_BLADE, &[("\"shell\"", "\"beam\"")]),
    );
    let deflection =
        |summary: &Summary| summary.load_cases["cut_out"].probes["mid_span"].displacement[2];
    assert_close(beam.model.mass, shell.model.mass, 0.01);
    assert_close(deflection(&beam), deflection(&shell), 0.05);
    assert_close(
        beam.frequencies.as_ref().unwrap()[0],
        shell.frequencies.as_ref().unwrap()[0],
        0.05,
    );
    let (ours, theirs) = (&beam.load_cases["cut_out"], &shell.load_cases["cut_out"]);
    assert_close(ours.applied.moment[0], theirs.applied.moment[0], 0.005);
    assert_eq!(
        (&*ours.governing.as_ref().unwrap().region, ours.governing.as_ref().unwrap().ply),
        ("blade.upper", 8)
    );
}

#[test]
fn a_slender_printed_blade_agrees_as_solids_and_as_beams() {
    let loads = "{ type = \"force\", on = \"blade.upper\", total = [0, 1, 3] }, { type = \"moment\", on = \"blade.tip\", total = [0.05, 0, 0] }]\n[modal]\nmodes = 1\n#";
    let [solid, beam] = ["\"solid\"", "\"beam\""].map(|elements| {
        let changes = [
            ("\"solid\"", elements),
            ("\"82 mm\"", "0.7"),
            ("\"3 mm\"", "0.014"),
            ("{ type = \"force\"", &format!("{loads}{{")),
            ("proof", "push"),
        ];
        run(include_str!("../../examples/printed-blade.toml"), &changes)
    });
    assert_close(beam.model.mass, solid.model.mass, 0.01);
    assert_close(
        beam.frequencies.as_ref().unwrap()[0],
        solid.frequencies.as_ref().unwrap()[0],
        0.05,
    );
    [1, 2, 3].into_iter().for_each(|k| assert_close(tip(&beam)[k], tip(&solid)[k], 0.05));
}

#[test]
fn every_load_means_the_same_on_a_twisted_and_mirrored_blade_in_all_three() {
    let shape = "twist = 20\nmirror = true\nroot = [0.1, 0, 0]\nrotate = { axis = [1, 2, 3], angle = 50 }\n";
    for load in [
        r#"{ type = "pressure", on = "blade.lower", value = 1000 }"#,
        r#"{ type = "line", on = "blade.trailing_edge", from = "30%", per_length = [0, 0, 50] }"#,
        r#"{ type = "line", on = "blade", per_length = [10, 0, 0], per_length_end = [0, 20, 0] }"#,
        r#"{ type = "force", on = "blade.upper", total = [10, 20, 30] }"#,
        r#"{ type = "moment", on = "blade@40%", total = [10, 20, 30] }"#,
    ] {
        let base = edited(
            STRIP,
            &[
                ("\"plate\"", "\"NACA 4418\""),
                ("\"40 mm\"", "0.2"),
                ("\"10 mm\"", "0.06"),
                ("\"2 mm\"", "\"0.5 mm\""),
                (PUSH, load),
            ],
        );
        let builds = [
            "elements = \"shell\"\nskin = \"sheet\"",
            "elements = \"beam\"\nskin = \"sheet\"",
            "fill = \"alloy\"",
            "elements = \"beam\"\nfill = \"alloy\"",
        ];
        let applied = builds.map(|build| {
            let applied = run(&base, &[("skin = \"sheet\"", &format!("{shape}{build}"))])
                .load_cases["push"]
                .applied;
            nalgebra::Vector6::from_iterator(applied.force.into_iter().chain(applied.moment))
        });
        applied.iter().for_each(|other| {
            assert!((other - applied[0]).norm() < 0.01 * applied[0].norm(), "{load}: {applied:?}")
        });
    }
}

/// A torque that is shared out by distance from the centre folds an open-ended shell up.
#[test]
fn a_torque_on_a_hollow_section_twists_it_as_a_beam() {
    for on in ["blade.tip", "blade@50%"] {
        let torque = format!("{{ type = \"moment\", on = \"{on}\", total = [100, 0, 0] }}");
        let (shell, beam) = (hollow("", &torque), hollow("elements = \"beam\"", &torque));
        assert_close(tip(&shell)[3], tip(&beam)[3], 0.04);
    }
    assert_eq!(
        hollow("", PUSH).load_cases["push"].governing.as_ref().unwrap().at_constraint.as_deref(),
        Some("the support on `blade.root`")
    );
}

#[test]
fn a_wall_is_the_same_as_a_skin_and_as_a_zone_and_a_ply_drop_leaves_the_root_alone() {
    let edgewise = r#"{ type = "force", on = "blade@50%", total = [0, 100, 0] }"#;
    let zoned =
        |zone: &str| hollow(&format!("zones = [{{ laminate = \"thick\"{zone} }}]"), edgewise);
    let changes = [
        ("\"plate\"", "\"NACA 0018\""),
        ("pitch_axis = 0.5", ""),
        ("\"40 mm\"", "0.2"),
        ("\"500 mm\"", "2"),
        ("\"10 mm\"", "0.04"),
        (PUSH, edgewise),
        ("\"2 mm\"", "\"5 mm\""),
    ];
    let plain = run(STRIP, &changes);
    assert_close(zoned("").model.mass, plain.model.mass, 1e-9);
    assert_close(tip(&zoned(", to = \"90%\""))[1], tip(&plain)[1], 0.005);
}

#[test]
fn a_skin_that_is_thicker_than_the_nose_of_the_tip_does_not_govern_there() {
    let taper = "stations = [{ at = 0, chord = 0.3 }, { at = \"100%\", chord = 0.03 }]\nribs = [{ at = \"100%\", laminate = \"sheet\" }]";
    let changes = [
        ("\"plate\"", "\"NACA 0012\""),
        ("chord = \"40 mm\"", taper),
        ("\"500 mm\"", "1"),
        ("\"10 mm\"", "0.05"),
        (PUSH, r#"{ type = "pressure", on = "blade.upper", value = 1000 }"#),
    ];
    let index = |elements: &str| {
        run(STRIP, &[&changes[..], &[("pitch_axis = 0.5", elements)]].concat()).load_cases["push"]
            .max_failure_index
            .unwrap()
    };
    let pushed = run(STRIP, &changes[..4]);
    assert_ne!(pushed.load_cases["push"].governing.as_ref().unwrap().region, "blade.ribs");
    // The shell adds the bending of its panels to the stress of the beam.
    assert!(
        (1.0..3.0).contains(&(index("") / index("elements = \"beam\""))),
        "{} {}",
        index(""),
        index("elements = \"beam\"")
    );
}

#[test]
fn a_rib_weighs_the_same_on_a_beam() {
    let rib = |elements: &str| {
        hollow(&format!("{elements}\nribs = [{{ at = \"70%\", laminate = \"thick\" }}]"), PUSH)
            .model
            .mass
            - hollow(elements, PUSH).model.mass
    };
    assert_close(rib("elements = \"beam\""), rib(""), 0.01);
}
