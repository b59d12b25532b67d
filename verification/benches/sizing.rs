//! The cost of sizing 40 amounts in the layers of `glass-blade.toml`, in runs of that blade. The run is
//! the better of two, and the sizing is done once.
//!
//! ```text
//! cargo build --release && cargo bench --bench sizing
//! ```
//!
//! It needs GNU `time`, and fails if that costs more than 100 runs.

use bladeframe::{SizingReport, Summary};
use bladeframe_verification::Fallible;
use bladeframe_verification::speed::{Measured, layered_sizing, our_command};
use std::process::ExitCode;

fn main() -> Fallible<ExitCode> {
    let folder = tempfile::tempdir()?;
    std::fs::write(folder.path().join("blade.toml"), layered_sizing())?;
    let arguments = |command| [command, "blade.toml", "--json", "--threads", "2"];
    let run = Measured::best_of_two(folder.path(), &our_command()?, &arguments("run"))?;
    let sizing = Measured::run(folder.path(), &our_command()?, &arguments("size"))?;
    let mass = serde_json::from_str::<Summary>(&run.output)?.model.mass;
    println!("one run: {run}, {mass:.3} kg\nthe sizing: {sizing}");
    print!("{}", serde_json::from_str::<SizingReport>(&sizing.output)?);
    let ratio = sizing.seconds / run.seconds;
    println!("it costs as much as {ratio:.0} runs");
    Ok(if ratio <= 100.0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
