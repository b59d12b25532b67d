//! The decks on which we race CalculiX. Each is written to a folder as `job.inp`.

use crate::sources::{NO_MODES, edited};
use crate::{Fallible, NO_BUCKLING};
use bladeframe::Job;
use std::path::Path;

const BLADE: &str = include_str!("../../../cases/examples/h-rotor-blade.toml");
const PRINTED: &str = include_str!("../../../cases/examples/printed-blade.toml");
const OUTPUT: &str = "*NODE FILE\nU\n*EL FILE\nS\n";
const PRINT: &str = "*NODE PRINT,NSET=NALL\nU\n";
/// About 70 % of what buckles the blade of 9700 shells.
const HEAVY: &str = "*DLOAD\nE,GRAV,150.,0.,0.,1.\n";
const SMALLER: &str = "29.8 mm";

/// The 6 m blade's case, for its static load alone and with every ply written.
pub fn static_blade(element_size: &str) -> String {
    BLADE
        .replace("25 mm", element_size)
        .replace(NO_BUCKLING.0, "")
        .replace(NO_MODES.0, "[output]\nplies = \"all\"")
}

/// Each card of a case's exported deck, without its star.
fn exported(folder: &Path, case: &str, changes: &[(&str, &str)]) -> Fallible<Vec<String>> {
    Job::new(&edited(case, changes)?).export(&folder.join("job.inp"))?;
    Ok(std::fs::read_to_string(folder.join("job.inp"))?
        .split("\n*")
        .skip(1)
        .map(|card| format!("{card}\n"))
        .collect())
}

/// `step` is all that follows `*STEP` in it.
fn write_deck(folder: &Path, model: &str, step: &str) -> Fallible<&'static str> {
    std::fs::write(folder.join("job.inp"), format!("{model}*STEP{step}{OUTPUT}*END STEP\n"))?;
    Ok("job.inp")
}

/// Under the weight of a set of elements, or for some modes.
fn linear_step(set: &str, modes: usize) -> String {
    match modes {
        0 => format!("\n*STATIC\n*DLOAD\n{set},GRAV,9.81,0.,0.,1.\n{PRINT}"),
        _ => format!("\n*FREQUENCY\n{modes}\n"),
    }
}

/// The 6 m blade in about 35 000 S4 shells, under its weight or for some modes.
pub fn shell_deck(folder: &Path, modes: usize) -> Fallible<&'static str> {
    write_deck(folder, &shells(folder, "13.6 mm")?, &linear_step("E", modes))
}

/// The same in about 9700 shells, for four buckling factors.
pub fn buckling_deck(folder: &Path) -> Fallible<&'static str> {
    write_deck(folder, &shells(folder, SMALLER)?, &format!("\n*BUCKLE\n4\n{HEAVY}"))
}

/// Those under the same load, in ten steps with large deflection. Only the last is written.
pub fn nonlinear_deck(folder: &Path) -> Fallible<&'static str> {
    let step =
        format!(",NLGEOM\n*STATIC,DIRECT\n0.1,1.\n{HEAVY}*NODE PRINT,NSET=NALL,FREQUENCY=10\nU\n");
    write_deck(folder, &shells(folder, SMALLER)?, &step)
}

/// The 6 m blade in S4 shells of aluminium, clamped at both ends.
fn shells(folder: &Path, element_size: &str) -> Fallible<String> {
    let cards = exported(folder, &static_blade(element_size), &[])?;
    let rows = |keyword: &'static str| {
        cards
            .iter()
            .filter(move |card| card.starts_with(keyword))
            .flat_map(|card| card.lines().skip(1))
            .map(|line| line.split(',').collect::<Vec<_>>())
    };
    let count: usize = rows("NSET,NSET=NMESH").map(|row| row[1].parse().unwrap_or(0)).sum();
    let nodes: String = rows("NODE,").take(count).map(|row| row.join(",") + "\n").collect();
    let is_at_an_end =
        |row: &Vec<&str>| row[1].parse::<f64>().is_ok_and(|x| (x - 3.0).abs() > 2.999_999);
    let held: String = rows("NODE,")
        .take(count)
        .filter(is_at_an_end)
        .map(|row| format!("{},1,3\n", row[0]))
        .collect();
    let shells: String = rows("ELEMENT,TYPE=S8R").map(|row| row[..5].join(",") + "\n").collect();
    let section = "*MATERIAL,NAME=M\n*ELASTIC\n70e9,0.3\n*DENSITY\n2700.\n*SHELL SECTION,ELSET=E,MATERIAL=M\n0.002\n";
    Ok(format!(
        "*NODE,NSET=NALL\n{nodes}*ELEMENT,TYPE=S4,ELSET=E\n{shells}{section}*BOUNDARY\n{held}"
    ))
}

/// A stub of the printed blade in ten-node tets, with about 100 000 unknowns.
pub fn tet_deck(folder: &Path, modes: usize) -> Fallible<&'static str> {
    let cards = exported(folder, PRINTED, &[("\"3 mm\"", "\"2.2 mm\"")])?;
    let model: String = cards
        .iter()
        .take_while(|card| !card.starts_with("STEP"))
        .map(|card| format!("*{card}"))
        .collect();
    write_deck(folder, &model, &linear_step("EHEAVY", modes))
}

/// The laminated blade. On one mesh, S8R and our shells are equally far from the converged answer.
pub fn laminated_blade(folder: &Path) -> Fallible<&'static str> {
    exported(folder, &static_blade("50 mm"), &[])?;
    std::fs::write(folder.join("job.toml"), static_blade("50 mm"))?;
    Ok("job.toml")
}
