//! Our command beside that of version 0.1.1, in turn, each on two threads and the better of two runs.
//! Each runs its own copy of an example.
//!
//! ```text
//! cargo build --release && cargo bench --bench released              # every job
//! cargo build --release && cargo bench --bench released -- sizing    # those with this in their name
//! ```
//!
//! It needs GNU `time`, and a clone with the released commit, which it builds in `target/released`. It fails
//! if a target is missed, or if the sized blade is heavier.

use bladeframe::SizingReport;
use bladeframe_verification::Fallible;
use bladeframe_verification::speed::{
    Measured, is_chosen, our_command, released_source, stepped_cap,
};
use std::path::Path;
use std::process::ExitCode;

const CAP: &str = "stepped-cap.toml";

/// A case, its command, and how many times faster it is to be.
const JOBS: [(&str, &str, f64); 4] = [
    ("h-rotor-revolution.toml", "run", 4.0),
    ("h-rotor.toml", "run", 2.0),
    (CAP, "run", 5.0),
    ("h-rotor-sizing.toml", "size", 5.0),
];

fn main() -> Fallible<ExitCode> {
    let released = released_source()?;
    let today = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let mut all_hold = true;
    for (name, command, target) in JOBS.into_iter().filter(|job| is_chosen(job.0)) {
        let measure = |source: &Path, program: &Path| {
            let folder = tempfile::tempdir()?;
            std::fs::write(folder.path().join(CAP), stepped_cap())?;
            let home =
                if name == CAP { folder.path().to_owned() } else { source.join("cases/examples") };
            let case = home.join(name).display().to_string();
            Measured::best_of_two(
                folder.path(),
                program,
                &[command, &case, "--json", "--threads", "2"],
            )
        };
        let before = measure(&released, &released.join("target/release/bladeframe"))?;
        let now = measure(&today, &our_command()?)?;
        let ratio = before.seconds / now.seconds;
        println!(
            "{name}: {ratio:.1} times faster\n  0.1.1: {before}\n  now: {now}\n  {}",
            now.phases()
        );
        all_hold &= ratio >= target;
        if command == "size" {
            let [before, now] = [sized(&before)?, sized(&now)?];
            println!(
                "  {:.2} kg in {} runs, and now {:.2} kg in {}",
                before.0, before.1, now.0, now.1
            );
            all_hold &= now.0 <= before.0;
        }
    }
    Ok(if all_hold { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// The mass of the winner, and the number of runs.
fn sized(run: &Measured) -> Fallible<(f64, usize)> {
    let report: SizingReport = serde_json::from_str(&run.output)?;
    Ok((report.best.figures.ok_or("the winner has no figures")?.mass, report.trials.len()))
}
