//! The command line.

mod cli;

use clap::Parser;
use std::process::ExitCode;

/// The solver takes and frees many blocks on all threads, which this reuses without faulting them in again.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    match cli::execute(cli::arguments::Cli::parse().command) {
        Ok(fails) => u8::from(fails).into(),
        Err(cli::Failure(text, status)) => {
            cli::tell(format!("error: {text}"));
            status.into()
        }
    }
}
