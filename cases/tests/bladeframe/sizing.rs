//! Optima that are known in closed form.

use crate::*;
use bladeframe::SizingReport;

const THICKNESS: &str =
    r#""laminates.sheet.plies[1].thickness" = { from = "0.5 mm", to = "8 mm" }"#;

/// Under 10 N.
fn sized(variables: &str, rest: &str) -> String {
    format!(
        "{}\n{rest}\n[sizing.variables]\n{variables}",
        edited(STRIP, &[AS_BEAM, ("1 N", "10 N"), ("10 mm", "50 mm")])
    )
}

fn size(text: &str) -> SizingReport {
    Job::new(&Case::parse(text, "case.toml").unwrap())
        .size()
        .unwrap_or_else(|error| panic!("{error}"))
}

/// In mm, from the mass.
fn thickness(report: &SizingReport) -> f64 {
    assert!(report.feasible, "{report}");
    report.best.figures.as_ref().unwrap().mass / 0.054
}

/// At 2 mm it has an index of 0.9375, moves 223.2 mm, has its first mode at 6.580 Hz, and as a
/// column it buckles at 18.42 N.
#[test]
fn each_limit_gives_the_thickness_of_beam_theory() {
    let column = "[load_cases.column]\nbuckling_modes = 1\nloads = [{ type = 'force', on = 'blade.tip', total = [-20, 0, 0] }]\n";
    let spin = "[modal]\nmodes = 3\n[load_cases.spin]\nloads = [{ type = 'spin', speed = '390 rpm', axis = [0, 0, 1] }]\n";
    for (rest, expected) in [
        (String::new(), 2.0 * 0.9375f64.sqrt()),
        ("[sizing.limits]\nfailure_index = 0.5".into(), 2.0 * 1.875f64.sqrt()),
        ("[sizing.limits]\ndeflection = '20 mm'".into(), 2.0 * 11.16f64.cbrt()),
        ("[modal]\nmodes = 1\n[sizing.limits]\nfrequency = '10 Hz'".into(), 20.0 / 6.58),
        (
            "[modal]\nmodes = 3\n[sizing.limits]\nfrequency_margin = '20%'\nexcitations = ['7 Hz']"
                .into(),
            2.0 * 8.4 / 6.58,
        ),
        (format!("{spin}[sizing.limits]\nfrequency_margin = '20%'"), 2.0 * 7.8 / 6.58),
        (format!("{column}[sizing.limits]\nbuckling_factor = 3"), 2.0 * (60.0 / 18.42f64).cbrt()),
    ] {
        assert_close(thickness(&size(&sized(THICKNESS, &rest))), expected, 3e-3);
    }
}

/// With plies of 0.25 mm, the root needs 1.94 mm and the outer half 1.37 mm.
#[test]
fn ply_counts_by_zone_are_the_least_that_hold() {
    let zones = [
        (
            "[laminates.sheet]",
            "[parameters]\ninner = 1\nouter = 1\n[laminates.thin]\nplies = [{ material = 'alloy', thickness = '0.25 mm', layup = '[0]${outer}' }]\n[laminates.sheet]",
        ),
        ("\"2 mm\"", "'0.25 mm', layup = '[0]${inner}'"),
        ("pitch_axis", "zones = [{ laminate = 'thin', from = '50%' }]\npitch_axis"),
    ];
    for (most, is_exhaustive) in [(12, true), (40, false)] {
        let range = format!("{{ from = 1, to = {most}, step = 1 }}");
        let report =
            size(&edited(&sized(&format!("inner = {range}\nouter = {range}"), ""), &zones));
        assert_eq!(
            (
                report.best.values.values().map(String::as_str).collect::<Vec<_>>(),
                report.exhaustive
            ),
            (vec!["8", "6"], is_exhaustive)
        );
    }
}

/// The stress goes with 1 / (b t²), so the lightest has the most thickness that leaves a chord in its range:
/// 3 mm, and 16.67 mm. The next, 3.5 mm, would need less than the 15 mm that it must have.
#[test]
fn listed_and_continuous_values_are_sized_together() {
    let variables = "'laminates.sheet.plies[1].thickness' = { from = '1 mm', to = '6 mm', step = '0.5 mm' }\nparts.blade.chord = { from = '15 mm', to = '80 mm' }";
    assert_close(
        size(&sized(variables, "")).best.figures.unwrap().mass,
        2700.0 * 0.5 * 3e-3 * 0.05 / 3.0,
        3e-3,
    );
}

const ZONES: usize = 20;

/// The strip as shells, with a thickness for each twentieth of it, and its tip held to 50 mm.
fn stepped() -> String {
    let each = |line: &dyn Fn(usize) -> String| (0..ZONES).map(line).collect::<String>();
    let laminates = each(&|k| {
        format!("[laminates.l{k}]\nplies = [{{ material = 'alloy', thickness = '3 mm' }}]\n")
    });
    let zones =
        each(&|k| format!("{{ laminate = 'l{k}', from = '{}%', to = '{}%' }},", 5 * k, 5 * k + 5));
    let variables = each(&|k| {
        format!("'laminates.l{k}.plies[1].thickness' = {{ from = '0.3 mm', to = '8 mm' }}\n")
    });
    let changes = [
        ("1 N", "10 N"),
        ("10 mm", "12.5 mm"),
        ("pitch_axis", &format!("zones = [{zones}]\npitch_axis")),
    ];
    format!(
        "{}\n{laminates}[sizing.limits]\ndeflection = '50 mm'\n[sizing.variables]\n{variables}",
        edited(STRIP, &changes)
    )
}

/// The tip moves by Σ c / t³, where c is 12 F / (E b) times the integral of the squared arm over a zone.
/// So the lightest has t in proportion to the fourth root of c.
#[test]
fn twenty_thicknesses_take_the_taper_of_theory_in_few_runs() {
    let arm = |k: usize| 0.5 * (1.0 - k as f64 / ZONES as f64);
    let weight = |k: usize| 4.0 * 10.0 / (70e9 * 0.04) * (arm(k).powi(3) - arm(k + 1).powi(3));
    let roots: f64 = (0..ZONES).map(|k| weight(k).powf(0.25)).sum();
    let least = 2700.0 * 0.04 * 0.025 * roots * (roots / 0.05).cbrt();
    let report = size(&stepped());
    assert!(report.feasible && report.trials.len() < 20 && report.estimates >= ZONES, "{report}");
    assert_close(report.best.figures.unwrap().mass, least, 0.01);
}

#[test]
fn a_sizing_that_was_stopped_goes_on_to_the_same_design() {
    let scratch = Scratch::new();
    let text =
        sized(&format!("{THICKNESS}\nparts.blade.chord = {{ from = '15 mm', to = '80 mm' }}"), "");
    scratch.write("strip.toml", &text);
    let whole = scratch.json(&["size", "strip.toml", "--json", "--out", "whole"]);
    let said = |flags: &[&str]| {
        String::from_utf8(scratch.command(&[&["size", "strip.toml"], flags].concat()).stderr)
            .unwrap()
    };
    assert!(!said(&["--set", "sizing.max_runs=2"]).contains("as before"));
    // A kill may cut a line off.
    let journal = scratch.read("strip-size/sizing.journal");
    scratch.write("strip-size/sizing.journal", &journal[..journal.len() - 9]);
    let other_load = ["--set", "sizing.max_runs=1", "--set", "load_cases.push.factor=1.1"];
    assert!(!said(&other_load).contains("as before"));
    assert!(said(&[]).contains("as before"));
    let resumed: serde_json::Value =
        serde_json::from_str(&scratch.read("strip-size/sizing.json")).unwrap();
    assert_eq!(resumed["trials"], whole["trials"]);
    assert_eq!(scratch.list("strip-size"), scratch.list("whole"));
}

/// Cables leave no estimates, so each sensitivity is a run. The wire alone holds the tip across the
/// strip, whose own stiffness 3 E I / L³ is 44.8 N/m.
#[test]
fn a_model_without_estimates_is_sized_by_full_runs() {
    let wire = "[parts.wire]\ntype = 'cable'\nroot = [0.5, 0, -1]\ntip = [0.5, 0, 0]\ndiameter = '1 mm'\nmaterial = 'alloy'\n\
        [[supports]]\non = 'wire.root'\nfix = 'all'\n[[connections]]\ntype = 'pin'\nbetween = ['wire.tip', 'blade.tip']\n\
        [sizing.limits]\ndeflection = '1 mm'";
    let report = size(&sized("parts.wire.diameter = { from = '0.1 mm', to = '2 mm' }", wire));
    let diameter: f64 = report.best.values[0].trim_end_matches(" mm").parse().unwrap();
    assert_eq!(report.estimates, 0);
    assert_close(diameter, 1e3 * (4.0 * (1e4 - 44.8) / (70e9 * std::f64::consts::PI)).sqrt(), 3e-3);
}

/// Two columns are pushed by 80 and 81 N, so their factors lie closer than one step of either. At
/// 2 mm each buckles at 18.42 N.
#[test]
fn close_buckling_shapes_each_size_their_own_column() {
    let other = "[laminates.other]\nplies = [{ material = 'alloy', thickness = '2 mm' }]\n\
        [parts.other]\ntype = 'blade'\nelements = 'beam'\nairfoil = 'plate'\nroot = [0, 1, 0]\nspan = 0.5\nchord = 0.04\npitch_axis = 0.5\nskin = 'other'\n\
        [[supports]]\non = 'other.root'\nfix = 'all'\n[load_cases.columns]\nbuckling_modes = 2\n\
        loads = [{ type = 'force', on = 'blade.tip', total = [-80, 0, 0] }, { type = 'force', on = 'other.tip', total = [-81, 0, 0] }]";
    let variables = format!("{THICKNESS}\n{}", THICKNESS.replace("sheet", "other"));
    let report = size(&sized(&variables, other));
    let needed = |push: f64| 2.0 * (push / 18.42).cbrt();
    assert_close(thickness(&report), needed(80.0) + needed(81.0), 3e-3);
    assert!(report.trials.len() < 8, "{report}");
}

/// The moment swings by 5 N m at the root, and by half that where the outer zone begins. The curve
/// gives the ten million cycles of twenty years at 80 MPa.
#[test]
fn each_zone_gets_the_thickness_that_its_life_needs() {
    let fatigue = "[laminates.outer]\nplies = [{ material = 'alloy', thickness = '2 mm' }]\n\
        [load_cases.pull]\nloads = [{ type = 'force', on = 'blade.tip', total = [0, 0, -10] }]\n\
        [fatigue]\nrequired_years = 20\ncurves.alloy.points = [[1e3, '180 MPa'], [1e7, '80 MPa']]\n\
        duty = [{ between = ['push', 'pull'], cycles = 5e5 }]";
    let variables = format!("{THICKNESS}\n{}", THICKNESS.replace("sheet", "outer"));
    let zone = ("pitch_axis", "zones = [{ laminate = 'outer', from = '50%' }]\npitch_axis");
    let report = size(&edited(&sized(&variables, fatigue), &[zone]));
    let needed = |moment: f64| 1e3 * (6.0 * moment / (0.04 * 80e6)).sqrt();
    assert_close(thickness(&report), 0.5 * (needed(5.0) + needed(2.5)), 3e-3);
}

/// Turned until the force lies along its chord, the strip bends edgewise by F L³ / (3 E I), to which
/// shear adds half a percent. A degree off, it moves several times as far.
#[test]
fn a_twist_is_turned_into_the_force() {
    let variables = format!("{THICKNESS}\nparts.blade.twist = {{ from = -45, to = 45 }}");
    let changes = [("[0, 0, \"10 N\"]", "[0, 48, 14]"), ("pitch_axis", "twist = 30\npitch_axis")];
    let report =
        size(&edited(&sized(&variables, "[sizing.limits]\ndeflection = '2 mm'"), &changes));
    let edgewise = 1e3 * 4.0 * 50.0 * 0.125 / (70e9 * 0.04f64.powi(3) * 2e-3);
    assert_close(thickness(&report), edgewise, 0.02);
}

#[test]
fn the_winner_is_a_case_of_its_own_until_nothing_is_feasible() {
    let scratch = Scratch::new();
    scratch.write("in/tables/stations.csv", "at,chord\n0,0.04\n0.5,0.04\n");
    scratch.write(
        "in/strip.toml",
        edited(
            &sized(THICKNESS, ""),
            &[("chord = \"40 mm\"", "stations = 'tables/stations.csv'  # measured")],
        ),
    );
    let report = scratch.json(&["size", "in/strip.toml", "--json"]);
    let rerun = scratch.json(&["run", "strip-size/sized.toml", "--json", "--strict"]);
    assert_eq!(rerun["model"]["mass"], report["best"]["figures"]["mass"]);
    assert_close(rerun["load_cases"]["push"]["max_failure_index"].as_f64().unwrap(), 1.0, 3e-3);
    assert!(
        scratch.read("strip-size/sized.toml").contains("# measured")
            && !scratch.read("strip-size/sized.toml").contains("sizing")
    );
    assert_eq!(scratch.list("strip-size"), ["sized", "sized.toml", "sizing.csv", "sizing.json"]);
    let output =
        scratch.command(&["size", "in/strip.toml", "--set", "sizing.limits.deflection=1 mm"]);
    let said = String::from_utf8(output.stdout).unwrap();
    assert!(
        output.status.code() == Some(3)
            && said.contains("NO FEASIBLE DESIGN")
            && said.contains("deflection 3.48"),
        "{said}"
    );
    assert_eq!(scratch.list("strip-size"), ["sizing.csv", "sizing.json"]);
}

/// Unloaded, 0.5 mm has its modes at 1.6 and 10.3 Hz, on both sides of the excitation.
#[test]
fn a_soft_design_below_the_excitation_is_found() {
    let text = sized(
        THICKNESS,
        "[modal]\nmodes = 4\n[sizing.limits]\nfrequency_margin = '20%'\nexcitations = ['7 Hz']",
    );
    assert_close(thickness(&size(&text.replace("10 N", "0.1 N"))), 0.5, 1e-3);
}

/// However low the stress, the best overhang is (√2 - 1) / 2.
#[test]
fn a_place_that_costs_no_mass_is_sized_for_the_least_stress() {
    let text = include_str!("../../examples/overhung-blade.toml");
    let start = ("overhang = 0.207", "overhang = 0.1");
    let report =
        size(&edited(text, &[start, ("parts.blade.section.wall = ", "# "), ("3 kN/m", "1 N/m")]));
    assert_close(report.best.values["overhang"].parse().unwrap(), 0.5 * (2f64.sqrt() - 1.0), 0.005);
}

#[test]
fn no_design_wins_by_escaping_a_check() {
    let foam = "[materials.foam]\ntype = 'isotropic'\ne = 1e9\nnu = 0.3\ndensity = 100";
    let report = size(&sized("'laminates.sheet.plies[1].material' = ['foam', 'alloy']", foam));
    assert!(
        report.best.values[0] == "alloy" && report.warnings[0].contains("`foam` has no strength"),
        "{report}"
    );
}

#[test]
fn a_limit_that_cannot_be_judged_is_refused() {
    for (limit, message) in
        [("buckling_factor = 2", "buckling_modes"), ("frequency = 5", "[modal]")]
    {
        let case =
            Case::parse(&sized(THICKNESS, &format!("[sizing.limits]\n{limit}")), "case.toml")
                .unwrap();
        assert!(Job::new(&case).size().unwrap_err().to_string().contains(message));
    }
    let report = size(&sized(
        THICKNESS,
        "[modal]\nmodes = 1\n[sizing.limits]\nfrequency_margin = 0.1\nexcitations = [100]",
    ));
    assert!(!report.feasible && report.missed[0].contains("ask for more"), "{report}");
}
