//! The cost of a Campbell diagram at 20 speeds, as a ratio to one modal run with as many modes.
//!
//! ```text
//! cargo bench --bench campbell
//! ```

use bladeframe_verification::{Fallible, fastest_run};
use std::process::ExitCode;

const BLADE: &str = include_str!("../../cases/examples/virya.toml");

fn main() -> Fallible<ExitCode> {
    let blade = BLADE.split("[load_cases").next().unwrap_or_default();
    let time = |analysis: &str| {
        fastest_run(&format!("{blade}{analysis}\nmodes = 6"), &[("\"6 mm\"", "\"2.5 mm\"")])
    };
    let ratio = time("[campbell]\nup_to = \"800 rpm\"\nspeeds = 20")? / time("[modal]")?;
    println!("the diagram takes {ratio:.2} times as long as the modes");
    Ok(if ratio <= 4.0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
