//! Prints the verification table and writes it to `docs/verification.md`.
//!
//! ```text
//! cargo run --release --example verify                # all rows; writes the page
//! cargo run --release --example verify -- --check     # fails if the page is stale
//! cargo run --release --example verify -- Raasch      # studies with this in their title
//! ```
//!
//! The page is written only if every study ran. The exit status is 1 if a row misses without a recorded cause.

use bladeframe_verification::{REFERENCE_FILES, render, studies};
use std::process::ExitCode;

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/verification.md");

fn main() -> Result<ExitCode, Box<dyn std::error::Error + Send + Sync>> {
    let argument = std::env::args().nth(1);
    let filter = argument.as_deref().filter(|&argument| argument != "--check").unwrap_or_default();
    let (mut results, mut is_whole) = (Vec::new(), true);
    for study in studies().into_iter().filter(|study| study.title.contains(filter)) {
        if study.needs_reference_files && std::env::var_os(REFERENCE_FILES).is_none() {
            eprintln!("{}: left out, since {REFERENCE_FILES} is not set", study.title);
            is_whole = false;
            continue;
        }
        eprintln!("{}", study.title);
        results.push((study, (study.run)().map_err(|error| format!("{}: {error}", study.title))?));
    }
    if results.is_empty() {
        return Err(format!("no study has `{filter}` in its title").into());
    }
    let page = render(&results);
    print!("{page}");
    match argument.as_deref() {
        None if is_whole => std::fs::write(PAGE, &page)?,
        Some("--check") if std::fs::read_to_string(PAGE)? != page => {
            return Err(
                "docs/verification.md is stale: run `cargo run --release --example verify`".into(),
            );
        }
        _ => {}
    }
    let as_recorded = results.iter().flat_map(|(_, rows)| rows).all(|row| row.is_as_recorded());
    Ok(if as_recorded { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
