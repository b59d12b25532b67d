//! The cost of a distributing link over 5000 nodes, as ratios to the same run without it.
//!
//! ```text
//! cargo bench --bench links
//! ```

use bladeframe::{Case, Job};
use bladeframe_verification::{NO_BUCKLING, peak_memory_mib};
use std::process::{Command, ExitCode};
use std::time::Instant;

type Fallible<T> = Result<T, Box<dyn std::error::Error>>;

const BLADE: &str = include_str!("../../cases/examples/h-rotor-blade.toml");
const LINK: &str = r#"
[parts.weight]
type = "mass"
position = [3, 0, 1]
mass = 5

[[connections]]
type = "distributing"
between = ["weight", "blade.skin"]
"#;

/// Each variant runs in a process of its own, which has its own peak memory.
fn main() -> Fallible<ExitCode> {
    if let Some(variant) = std::env::args().skip(1).find(|argument| !argument.starts_with('-')) {
        let text = BLADE.replace("25 mm", "40 mm").replace(NO_BUCKLING.0, "")
            + if variant == "linked" { LINK } else { "" };
        let start = Instant::now();
        let nodes = Job::new(&Case::parse(&text, "blade.toml")?).run()?.model.nodes;
        println!("{nodes} {} {}", start.elapsed().as_secs_f64(), peak_memory_mib().unwrap_or(1.0));
        return Ok(ExitCode::SUCCESS);
    }
    let (plain, linked) = (measure("plain")?, measure("linked")?);
    let (time, memory) = (linked[1] / plain[1], linked[2] / plain[2]);
    println!(
        "{} nodes, statics and 5 modes: the link takes {time:.2} times the time and {memory:.2} times the memory",
        plain[0]
    );
    Ok(if time.max(memory) < 2.0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn measure(variant: &str) -> Fallible<Vec<f64>> {
    let output = Command::new(std::env::current_exe()?).arg(variant).output()?;
    if !output.status.success() {
        return Err(String::from_utf8_lossy(&output.stderr).into());
    }
    Ok(String::from_utf8(output.stdout)?
        .split_whitespace()
        .map(str::parse)
        .collect::<Result<_, _>>()?)
}
