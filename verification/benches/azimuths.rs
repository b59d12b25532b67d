//! The cost of 24 azimuths and their envelope, as a ratio to one load case. No files are written.
//!
//! ```text
//! cargo bench --bench azimuths
//! ```

use bladeframe_verification::{Fallible, NO_BUCKLING, fastest_run};
use std::process::ExitCode;

const ROTOR: &str = include_str!("../../cases/examples/h-rotor-revolution.toml");
const STEP: &str = "azimuth_step = \"30 deg\"";

fn main() -> Fallible<ExitCode> {
    let one = fastest_run(ROTOR, &[(STEP, "azimuth = 0"), NO_BUCKLING])?;
    let ratio = fastest_run(ROTOR, &[(STEP, "azimuth_step = 15"), NO_BUCKLING])? / one;
    println!("24 azimuths take {ratio:.2} times as long as one");
    Ok(if ratio <= 3.0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
