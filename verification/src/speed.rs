//! The jobs of the speed benchmarks, and the measuring of a whole process.

use crate::sources::{NO_MODES, edited};
use crate::{Fallible, NO_BUCKLING};
use bladeframe::Job;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

const BLADE: &str = include_str!("../../cases/examples/h-rotor-blade.toml");
const PRINTED: &str = include_str!("../../cases/examples/printed-blade.toml");
const OUTPUT: &str = "*NODE FILE\nU\n*EL FILE\nS\n";

/// The time and the peak memory of a process on two threads.
#[non_exhaustive]
pub struct Measured {
    /// By the clock.
    pub seconds: f64,
    /// Resident.
    pub mebibytes: f64,
    /// Its standard output.
    pub output: String,
    messages: String,
}

impl Measured {
    /// Runs a program in a folder.
    pub fn run(folder: &Path, program: &Path, arguments: &[&str]) -> Fallible<Self> {
        let (mut command, start) = (Command::new("time"), Instant::now());
        let done = command
            .args(["-f", "%M"])
            .arg(program)
            .args(arguments)
            .current_dir(folder)
            .env("OMP_NUM_THREADS", "2")
            .output();
        let (done, seconds) = (
            done.map_err(|error| format!("cannot run GNU time: {error}"))?,
            start.elapsed().as_secs_f64(),
        );
        let [output, messages] =
            [done.stdout, done.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        if !done.status.success() {
            return Err(format!("{} failed: {output}{messages}", program.display()).into());
        }
        Ok(Self {
            seconds,
            mebibytes: messages.lines().last().unwrap_or_default().parse::<f64>()? / 1024.0,
            output,
            messages,
        })
    }

    /// Our command's own account of its time.
    pub fn phases(&self) -> &str {
        self.messages.lines().find_map(|line| line.strip_prefix("done in ")).unwrap_or_default()
    }
}

impl std::fmt::Display for Measured {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "{:.2} s, {:.0} MiB", self.seconds, self.mebibytes)
    }
}

/// The command that was built beside this benchmark.
pub fn our_command() -> Fallible<PathBuf> {
    let command =
        std::env::current_exe()?.ancestors().nth(2).map(|folder| folder.join("bladeframe"));
    Ok(command.filter(|command| command.exists()).ok_or("run `cargo build --release` first")?)
}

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

fn write_deck(folder: &Path, model: &str, loads: &str, modes: usize) -> Fallible<&'static str> {
    let step = if modes == 0 {
        format!("*STATIC\n{loads}*NODE PRINT,NSET=NALL\nU\n")
    } else {
        format!("*FREQUENCY\n{modes}\n")
    };
    std::fs::write(folder.join("job.inp"), format!("{model}*STEP\n{step}{OUTPUT}*END STEP\n"))?;
    Ok("job.inp")
}

/// The 6 m blade in about 35 000 S4 shells of aluminium, clamped at both ends, under its weight or for some modes.
pub fn shell_deck(folder: &Path, modes: usize) -> Fallible<&'static str> {
    let cards = exported(folder, &static_blade("13.6 mm"), &[])?;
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
    write_deck(
        folder,
        &format!(
            "*NODE,NSET=NALL\n{nodes}*ELEMENT,TYPE=S4,ELSET=E\n{shells}{section}*BOUNDARY\n{held}"
        ),
        "*DLOAD\nE,GRAV,9.81,0.,0.,1.\n",
        modes,
    )
}

/// A stub of the printed blade in ten-node tets, with about 100 000 unknowns.
pub fn tet_deck(folder: &Path, modes: usize) -> Fallible<&'static str> {
    let cards = exported(folder, PRINTED, &[("\"3 mm\"", "\"2.2 mm\"")])?;
    let model: String = cards
        .iter()
        .take_while(|card| !card.starts_with("STEP"))
        .map(|card| format!("*{card}"))
        .collect();
    write_deck(folder, &model, "*DLOAD\nEHEAVY,GRAV,9.81,0.,0.,1.\n", modes)
}

/// The laminated blade. On one mesh, S8R and our shells are equally far from the converged answer.
pub fn laminated_blade(folder: &Path) -> Fallible<&'static str> {
    exported(folder, &static_blade("50 mm"), &[])?;
    std::fs::write(folder.join("job.toml"), static_blade("50 mm"))?;
    Ok("job.toml")
}
