//! `--set` and `[parameters]`.

use crate::*;

fn tip(case: &Case) -> f64 {
    Job::new(case).run().unwrap().load_cases[0].probes["tip"].displacement[2]
}

/// F L³ / (3 E I).
#[test]
fn any_value_can_be_changed_added_or_removed() {
    let (case, base) = (Case::parse(STRIP, "case.toml").unwrap(), 0.125 / (3.0 * STRIP_EI));
    for (changes, factor) in [
        (&["parts.blade.span=250mm"][..], 0.125),
        (&["laminates.sheet.plies[1].thickness = 4 mm"], 0.125),
        (&["laminates.sheet.plies[1].layup=[0,0]"], 0.125),
        (&["load_cases.'push'.loads[1].total[3]=\"-2 N\"", "title=12"], -2.0),
        (&["safety_factors.loads=1.5", "load_cases.push.factor=3", "load_cases.push.factor="], 1.5),
        (
            &[
                "load_cases.more.combine.push=2",
                "load_cases.more.factor=2",
                "parts.blade.span=250mm",
            ],
            0.125,
        ),
        (&["supports[2]={ on = 'blade@50%', fix = 'all' }", "supports[1]="], 0.125),
    ] {
        assert_close(
            tip(&case.with(changes).unwrap_or_else(|error| panic!("{error}"))),
            base * factor,
            2e-3,
        );
    }
}

#[test]
fn a_change_that_would_do_nothing_is_refused() {
    let case = Case::parse(&format!("parameters.plies = 1\n{STRIP}"), "case.toml").unwrap();
    assert!(case.warnings()[0].to_string().contains("`plies` has no effect"));
    for (change, message) in [
        ("parts.blade.cord=1", "did you mean `chord`"),
        ("parts.blad.chord=1", "`blad` lacks `type`"),
        ("parts.blade.chord=1 kg", "case.toml:17:"),
        ("plys=2", "did you mean `plies`"),
        ("parameters.plys=2", "did you mean `plies`"),
        ("supports[0].on=blade", "count from 1"),
        ("supports[3].on=blade", "has 1 entries"),
        ("supports.on=blade", "by its number"),
        ("parts.blade.twist=", "there is no `twist`"),
        ("parts.blade.chord", "gives no value"),
        ("parts.blade.chord=${plies / 0}", "no finite value"),
        ("parts.blade.chord=${ply} mm", "no parameter `ply`"),
        ("plies=2 mm", "without a unit"),
    ] {
        let error = case.with(&[change]).unwrap_err().to_string();
        assert!(error.contains(message), "{change}: {error}");
    }
}

#[test]
fn parameters_reach_every_text_and_every_command_takes_changes() {
    let desk = Desk::new();
    let text = edited(
        STRIP,
        &[
            ("\"2 mm\"", "\"1 mm\", layup = \"[0]${2 * pairs}\""),
            ("blade.tip\"\n", "blade@${100 * pairs / 4}%\"\n"),
        ],
    );
    desk.write("strip.toml", format!("parameters.pairs = 1\n{text}"));
    let with = |command: &[&str]| desk.json(&[command, &["--set", "pairs=2", "--json"]].concat());
    assert_close(
        with(&["laminate", "strip.toml", "sheet"])["thickness"].as_f64().unwrap(),
        4e-3,
        1e-12,
    );
    assert_close(with(&["check", "strip.toml"])["model"]["mass"].as_f64().unwrap(), 0.216, 1e-12);
    let middle =
        with(&["run", "strip.toml"])["load_cases"]["push"]["probes"]["tip"]["displacement"][2]
            .as_f64();
    assert_close(middle.unwrap(), 5.0 * 0.125 / (48.0 * 8.0 * STRIP_EI), 1e-3);
    assert!(desk.read("strip/report.html").contains("pairs = 2"));
    desk.ends(0, &["export", "strip.toml", "--to", "strip.inp", "--set", "pairs=2"]);
    assert_close(
        desk.json(&["check", "strip.inp", "--json"])["model"]["mass"].as_f64().unwrap(),
        0.216,
        1e-9,
    );
    assert!(desk.ends(2, &["run", "strip.inp", "--set", "a=1"]).contains("a deck"));
    // Without the table, such a text is as it was typed.
    assert_eq!(run(&format!("title = '${{a}}'\n{STRIP}"), &[]).title, "${a}");
}
