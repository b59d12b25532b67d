//! How the time of a stocky bar of tets grows from about 100 000 unknowns to nine times as many. Each
//! time is the better of two runs.
//!
//! ```text
//! cargo build --release && cargo bench --bench solids
//! ```
//!
//! It needs GNU `time`, and fails if the larger takes 14 times as long, or 4 GiB.

use bladeframe_verification::Fallible;
use bladeframe_verification::speed::{Measured, our_command, stocky_bar};
use std::process::ExitCode;

fn main() -> Fallible<ExitCode> {
    let small = measure("11 mm")?;
    let large = measure("5.15 mm")?;
    let ratio = large.seconds / small.seconds;
    println!("the larger takes {ratio:.1} times as long");
    Ok(if ratio <= 14.0 && large.mebibytes <= 4096.0 {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    })
}

fn measure(element_size: &str) -> Fallible<Measured> {
    let folder = tempfile::tempdir()?;
    std::fs::write(folder.path().join("bar.toml"), stocky_bar(element_size))?;
    let arguments = ["run", "bar.toml", "--json", "--threads", "2"];
    let run = Measured::best_of_two(folder.path(), &our_command()?, &arguments)?;
    let summary: bladeframe::Summary = serde_json::from_str(&run.output)?;
    println!("{} unknowns: {run}\n  {}", summary.model.unknowns, run.phases());
    Ok(run)
}
