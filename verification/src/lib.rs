//! The verification table: published values beside ours.
//!
//! ```text
//! cargo run --release --example verify
//! ```

mod benchmarks;
mod memory;
mod page;
mod row;
mod sources;

pub use memory::peak_memory_mib;
pub use page::render;
pub use row::{Class, Outcome, Row, Study};

/// Every study, in the order of the page.
pub fn studies() -> Vec<Study> {
    sources::studies().into_iter().chain(benchmarks::studies()).collect()
}
