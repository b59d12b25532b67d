//! The time of each phase, and the peak memory, of a static run of the 6 m blade.
//!
//! ```text
//! cargo bench --bench phases              # about 35 000 shells
//! cargo bench --bench phases -- "5 mm"    # another element size
//! ```

use bladeframe::{Case, Job};
use bladeframe_verification::{NO_BUCKLING, peak_memory_mib};
use std::process::ExitCode;

const BLADE: &str = include_str!("../../cases/examples/h-rotor-blade.toml");
const MEMORY_TARGET_MIB: f64 = 1024.0;

fn main() -> Result<ExitCode, Box<dyn std::error::Error>> {
    let size = std::env::args().skip(1).find(|argument| !argument.starts_with('-'));
    let text = BLADE
        .replace("25 mm", size.as_deref().unwrap_or("13.4 mm"))
        .replace("[modal]\nmodes = 5", "")
        .replace(NO_BUCKLING.0, "");
    let folder = tempfile::tempdir()?;
    let summary = Job::new(&Case::parse(&text, "blade.toml")?).write_to(folder.path()).run()?;
    let total: f64 = summary.times.iter().map(|(_, time)| time.as_secs_f64()).sum();
    println!("{} shells, {} unknowns\n", summary.model.elements, summary.model.unknowns);
    println!("| Phase | Seconds | Share |\n|---|--:|--:|");
    for (phase, time) in &summary.times {
        println!(
            "| {phase} | {:.2} | {:.0} % |",
            time.as_secs_f64(),
            100.0 * time.as_secs_f64() / total
        );
    }
    println!("| total | {total:.2} | |");
    let Some(peak) = peak_memory_mib() else { return Ok(ExitCode::SUCCESS) };
    println!("\nPeak memory: {peak:.0} MiB");
    Ok(if size.is_none() && peak >= MEMORY_TARGET_MIB {
        ExitCode::FAILURE
    } else {
        ExitCode::SUCCESS
    })
}
