//! The jobs of the speed benchmarks, and the measuring of a whole process.

mod cases;
mod decks;

use crate::Fallible;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

pub use cases::{layered_sizing, stepped_cap, stocky_bar};
pub use decks::{
    buckling_deck, laminated_blade, nonlinear_deck, shell_deck, static_blade, tet_deck,
};

/// The commit of version 0.1.1.
const RELEASED: &str = "95bdae4";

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

    /// The quicker of two runs.
    pub fn best_of_two(folder: &Path, program: &Path, arguments: &[&str]) -> Fallible<Self> {
        let first = Self::run(folder, program, arguments)?;
        let second = Self::run(folder, program, arguments)?;
        Ok(if first.seconds < second.seconds { first } else { second })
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

/// The source of the released commit, beside this benchmark and with its command built.
pub fn released_source() -> Fallible<PathBuf> {
    let folder = our_command()?.ancestors().nth(2).ok_or("no target folder")?.join("released");
    let run = |command: &mut Command| -> Fallible<()> {
        command.status()?.success().then_some(()).ok_or(format!("{command:?} failed").into())
    };
    if !folder.join("Cargo.toml").exists() {
        std::fs::create_dir_all(&folder)?;
        let archive = folder.with_extension("tar");
        let top = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
        run(Command::new("git").current_dir(top).args(["archive", RELEASED, "-o"]).arg(&archive))?;
        run(Command::new("tar").current_dir(&folder).arg("-xf").arg(&archive))?;
    }
    let build = [
        "build",
        "--quiet",
        "--release",
        "--locked",
        "--bin",
        "bladeframe",
        "--target-dir",
        "target",
    ];
    run(Command::new("cargo").current_dir(&folder).args(build))?;
    Ok(folder)
}

/// Whether a job is among those that the benchmark's argument names, or it has none.
pub fn is_chosen(name: &str) -> bool {
    std::env::args()
        .skip(1)
        .find(|argument| !argument.starts_with('-'))
        .is_none_or(|part| name.contains(&part))
}
