//! From a stress history to damage. These are pure functions, which know nothing of elements.

mod curve;
mod history;
mod rainflow;

pub(crate) use curve::{Correction, Curve};
pub(crate) use history::{Component, Counter};
