//! What a new user does first, in an empty folder.

use crate::*;

#[test]
fn the_tutorial_runs_step_by_step_and_its_blade_passes() {
    let (desk, mut case, mut last) = (Desk::new(), String::new(), Vec::new());
    for block in include_str!("../../../docs/tutorial.md").split("```").skip(1).step_by(2) {
        match block.split_once('\n').unwrap() {
            ("toml", text) => case += text,
            (_, command) => {
                desk.write("blade.toml", &case);
                let output = desk.command(&command.split_whitespace().skip(1).collect::<Vec<_>>());
                assert!(
                    output.status.success(),
                    "{command}{}",
                    String::from_utf8_lossy(&output.stderr)
                );
                last = output.stdout;
            }
        }
    }
    assert!(
        String::from_utf8_lossy(&last).contains("PASS") && desk.path("blade/gust.vtu").exists()
    );
}

#[test]
fn an_example_comes_with_the_files_that_it_names() {
    for (name, command) in [
        ("virya", "check"),
        ("nrel-5mw-rotor", "rotor"),
        ("open-centre-blades", "check"),
        ("h-rotor-revolution", "rotor"),
    ] {
        let desk = Desk::new();
        assert!(desk.command(&["new", name]).status.success());
        desk.json(&[command, &format!("{name}.toml"), "--json"]);
    }
}

#[test]
fn new_changes_no_file_and_names_the_examples() {
    let desk = Desk::new();
    desk.write("socket.geo", "mine");
    assert_eq!(desk.command(&["new", "gmsh-socket"]).status.code(), Some(2));
    assert_eq!(
        (desk.list(""), std::fs::read(desk.path("socket.geo")).unwrap()),
        (vec!["socket.geo".to_owned()], b"mine".to_vec())
    );
    assert!(
        String::from_utf8_lossy(&desk.command(&["new", "stayed-mats"]).stderr)
            .contains("stayed-mast")
    );
    assert!(
        String::from_utf8_lossy(&desk.command(&["completions", "bash"]).stdout)
            .contains("tapered-blade")
    );
}
