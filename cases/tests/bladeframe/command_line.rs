//! Exit statuses, streams and the output folder.

use crate::*;

#[test]
fn a_run_writes_its_folder_and_prints_the_summary_alone() {
    let scratch = Scratch::new();
    scratch.write("cases/strip.toml", format!("{STRIP}[modal]\nmodes = 2"));
    let printed = scratch.json(&["run", "cases/strip.toml", "--json", "--threads", "1"]);
    let files = [
        "frequencies.csv",
        "load_cases.csv",
        "materials.csv",
        "modes.vtu",
        "paraview",
        "ply_book.csv",
        "probes.csv",
        "push.beams.csv",
        "push.vtu",
        "report.html",
        "results.pvd",
        "summary.json",
        "supports.csv",
    ];
    assert_eq!(scratch.list("strip"), files);
    assert_eq!(
        printed,
        serde_json::from_slice::<serde_json::Value>(
            &std::fs::read(scratch.path("strip/summary.json")).unwrap()
        )
        .unwrap()
    );
    assert_close(printed["model"]["mass"].as_f64().unwrap(), 0.108, 1e-12);
    assert_close(
        printed["frequencies"][0].as_f64().unwrap(),
        3.516 * (STRIP_EI / 0.216).sqrt() / 0.25 / std::f64::consts::TAU,
        1e-3,
    );
    assert_close(
        printed["load_cases"]["push"]["reaction"]["moment"][1].as_f64().unwrap(),
        0.5,
        1e-6,
    );
    assert_eq!(printed["load_cases"]["push"]["governing"]["part"], "blade");

    let table = String::from_utf8(scratch.command(&["run", "cases/strip.toml"]).stdout).unwrap();
    for expected in ["0.108 kg", "load balance", "22.32 mm", "yield", "PASS", "frequencies"] {
        assert!(table.contains(expected), "{table}");
    }
}

#[test]
fn keys_are_left_out_or_null_where_they_do_not_apply() {
    let scratch = Scratch::new();
    scratch.write("strip.toml", edited(STRIP, &[("yield_strength = \"200 MPa\"", "")]));
    let summary = scratch.json(&["run", "strip.toml", "--json", "--strict"]);
    assert!(summary.get("frequencies").is_none());
    assert_eq!(
        summary["load_cases"]["push"].get("max_failure_index"),
        Some(&serde_json::Value::Null)
    );
}

#[test]
fn the_exit_status_tells_what_happened() {
    let scratch = Scratch::new();
    for (change, flags, status) in [
        (("\"1 N\"", "\"100 N\""), &[][..], 0),
        (("\"1 N\"", "\"100 N\""), &["--strict"], 1),
        (("\"1 N\"", "\"1 m\""), &["--json"], 2),
        (("\"all\"", "\"z\""), &["--json"], 3),
    ] {
        scratch.write("strip.toml", edited(STRIP, &[change]));
        let output = scratch.command(&[&["run", "strip.toml"], flags].concat());
        assert_eq!((output.status.code(), output.stdout.is_empty()), (Some(status), status > 1));
    }
    assert_eq!(scratch.command(&["run", "absent.toml"]).status.code(), Some(2));
    assert_eq!(scratch.command(&["check", "strip.toml"]).status.code(), Some(3));
}

#[test]
fn check_writes_the_mesh_alone() {
    let scratch = Scratch::new();
    scratch.write("strip.toml", STRIP);
    assert_eq!(scratch.json(&["check", "strip.toml", "--json"])["model"]["elements"], 200);
    assert_eq!(scratch.list("strip"), ["mesh.vtu"]);
}

/// By hand: Q11 = 70.707, Q12 = 7.0707 and Q66 = 5 GPa give the invariant U1 = 57.298 GPa.
#[test]
fn laminate_prints_the_stiffness() {
    let scratch = Scratch::new();
    scratch.write("blade.toml", H_ROTOR_BLADE);
    let skin = scratch.json(&["laminate", "blade.toml", "skin", "--json"]);
    assert_close(skin["a"][0][0].as_f64().unwrap(), 57.298e9 * 1.76e-3, 1e-5);
    assert_close(skin["thickness"].as_f64().unwrap(), 1.76e-3, 1e-12);
    assert_close(skin["gxy"].as_f64().unwrap(), 49.98e9 / (2.0 * 1.357), 1e-3);
    assert!(skin["b"][0][0].as_f64().unwrap().abs() < 1e-6);
    let misspelt = scratch.command(&["laminate", "blade.toml", "skn"]);
    assert!(
        misspelt.status.code() == Some(2)
            && String::from_utf8_lossy(&misspelt.stderr).contains("did you mean `skin`")
    );
}

#[test]
fn a_job_that_cannot_fit_is_refused_with_a_size_that_can() {
    let scratch = Scratch::new();
    let run = |size: &str| {
        scratch.write(
            "blade.toml",
            edited(H_ROTOR_BLADE, &[("25 mm", size), ("buckling_modes = 1", "")]),
        );
        scratch
            .prepare(&["run", "blade.toml"])
            .env("BLADEFRAME_MEMORY_GIB", "0.4")
            .output()
            .unwrap()
    };
    let refused = run("15 mm");
    let said = String::from_utf8_lossy(&refused.stderr);
    assert!(refused.status.code() == Some(3) && !said.contains("assembly"), "{said}");
    assert!(
        run(said.split("`element_size` of ").nth(1).unwrap().split(" for").next().unwrap())
            .status
            .success(),
        "{said}"
    );
}

#[test]
fn a_run_tells_how_far_it_is() {
    let text = edited(
        STRIP,
        &[("[load_cases.push]", "[modal]\nmodes = 3\n[load_cases.push]\nnonlinear = true")],
    );
    let heard = std::sync::Mutex::new((Vec::new(), Vec::new()));
    let listener = |event: bladeframe::Event| match event {
        bladeframe::Event::Advance(phase, Some(share)) => {
            heard.lock().unwrap().0.push((phase, share))
        }
        bladeframe::Event::Step(number, count) => heard.lock().unwrap().1.push([number, count]),
        _ => {}
    };
    Job::new(&Case::parse(&text, "case.toml").unwrap()).report_to(&listener).run().unwrap();
    let (shares, mut steps) = heard.into_inner().unwrap();
    steps.dedup();
    assert_eq!(steps, [[1, 2], [2, 2]]);
    for phase in ["assembly", "load steps", "factorisation", "mode count"] {
        let own: Vec<f64> = shares.iter().filter(|own| own.0 == phase).map(|own| own.1).collect();
        assert!(own.iter().any(|&share| share > 0.95), "{phase}: {own:?}");
        assert!(phase == "assembly" || own.iter().any(|&share| share < 0.5), "{phase}: {own:?}");
    }
}

/// Gmsh stands for any long work here: it waits until the status has been seen.
#[cfg(unix)]
#[test]
fn long_work_shows_its_status() {
    use std::io::{BufRead, BufReader};
    use std::os::unix::fs::PermissionsExt;
    let scratch = Scratch::new();
    let script = format!(
        "#!/bin/sh\nfor k in $(seq 600); do [ -e '{}' ] && break; sleep 0.1; done\nexit 1",
        scratch.path("seen").display()
    );
    scratch.write("gmsh", script);
    std::fs::set_permissions(scratch.path("gmsh"), PermissionsExt::from_mode(0o755)).unwrap();
    scratch.write("box.geo", "SetFactory(\"OpenCASCADE\");\nBox(1) = {0, 0, 0, 1, 1, 1};\n");
    scratch.write("box.toml", "[parts.box]\ntype = 'imported'\nfile = 'box.geo'\nlength_unit = 'm'\nmaterial = 'steel-s235'\nelement_size = 0.5");
    let mut command = scratch.prepare(&["check", "box.toml"]);
    let mut child = command
        .env("BLADEFRAME_GMSH", scratch.path("gmsh"))
        .stderr(std::process::Stdio::piped())
        .spawn()
        .unwrap();
    let lines = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
    let mut said = Vec::new();
    let status =
        lines.inspect(|line| said.push(line.clone())).find(|line| line.starts_with("  after "));
    scratch.write("seen", "");
    child.wait().unwrap();
    assert!(status.is_some_and(|line| line.ends_with(" s: meshing")), "{said:?}");
}

#[test]
fn results_do_not_depend_on_the_threads() {
    let scratch = Scratch::new();
    scratch.write("mixed.toml", include_str!("../../examples/blade-on-arm.toml"));
    let [one, three] = ["1", "3"]
        .map(|threads| scratch.json(&["run", "mixed.toml", "--json", "--threads", threads]));
    for figure in [
        "/frequencies/0",
        "/frequencies/3",
        "/load_cases/gust/max_displacement",
        "/load_cases/gust/max_failure_index",
    ] {
        assert_close(
            three.pointer(figure).unwrap().as_f64().unwrap(),
            one.pointer(figure).unwrap().as_f64().unwrap(),
            1e-12,
        );
    }
}
