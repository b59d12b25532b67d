//! Timing for the benchmarks.

use crate::Fallible;
use crate::sources::run;
use std::time::Instant;

/// The seconds of the fastest of three runs of an edited case, whose phases it prints.
pub fn fastest_run(text: &str, changes: &[(&str, &str)]) -> Fallible<f64> {
    let mut runs = Vec::new();
    for _ in 0..3 {
        let start = Instant::now();
        let phases = run(text, changes)?.times;
        runs.push((start.elapsed(), phases));
    }
    let (time, phases) = runs.into_iter().min().unwrap_or_default();
    println!("{time:.2?}: {phases:.2?}");
    Ok(time.as_secs_f64())
}
