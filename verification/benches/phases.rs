//! The time of each phase, and the peak memory, of static runs of the 6 m blade with every ply written.
//!
//! ```text
//! cargo build --release && cargo bench --bench phases              # 36 000 to 550 000 shells
//! cargo build --release && cargo bench --bench phases -- "5 mm"    # other element sizes
//! ```
//!
//! It needs GNU `time`, and fails if the first size takes 1 GiB or any takes 16.

use bladeframe_verification::Fallible;
use bladeframe_verification::speed::{Measured, our_command, static_blade};
use std::process::ExitCode;

const SIZES: [&str; 3] = ["13.4 mm", "3.95 mm", "3.1 mm"];

fn main() -> Fallible<ExitCode> {
    let asked: Vec<String> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let mut fits = true;
    for size in if asked.is_empty() { SIZES.map(String::from).into() } else { asked } {
        let folder = tempfile::tempdir()?;
        std::fs::write(folder.path().join("blade.toml"), static_blade(&size))?;
        let run = Measured::run(
            folder.path(),
            &our_command()?,
            &["run", "blade.toml", "--json", "--threads", "2"],
        )?;
        let model = serde_json::from_str::<bladeframe::Summary>(&run.output)?.model;
        let phases =
            run.phases().split(['(', ',', ')']).filter_map(|phase| phase.trim().split_once(' '));
        let solver: f64 = phases
            .filter(|phase| ["ordering", "factorisation"].contains(&phase.0))
            .filter_map(|phase| phase.1.parse::<f64>().ok())
            .sum();
        println!(
            "{} shells, {} unknowns, {} entries in the factor: {run}",
            model.elements, model.unknowns, model.factor_entries
        );
        println!(
            "  {}\n  {:.0} % is neither ordering nor factorising",
            run.phases(),
            100.0 * (1.0 - solver / run.seconds)
        );
        fits &= run.mebibytes < 1024.0 * if size == SIZES[0] { 1.0 } else { 16.0 };
    }
    Ok(if fits { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
