//! The machines of published studies, run from case files as a user would.

mod brach;
mod ellis;
mod ellis_loads;
mod goncalves;
mod goncalves_loads;
mod kragten;

use crate::Study;
use crate::row::Fallible;
use bladeframe::{Case, Job, Summary};

pub(crate) fn studies() -> Vec<Study> {
    [
        goncalves::studies(),
        goncalves_loads::studies(),
        ellis::studies(),
        ellis_loads::studies(),
        kragten::studies(),
        brach::studies(),
    ]
    .concat()
}

/// Takes the buckling check out of an example.
pub const NO_BUCKLING: (&str, &str) = ("buckling_modes = 1\n", "");

/// A case file with some of its text replaced. Each change must find its text.
pub(crate) fn edited(text: &str, changes: &[(&str, &str)]) -> Fallible<Case> {
    let mut text = text.to_owned();
    for (old, new) in changes {
        if !text.contains(old) {
            return Err(format!("the case no longer holds `{old}`").into());
        }
        text = text.replace(old, new);
    }
    Ok(Case::parse(&text, concat!(env!("CARGO_MANIFEST_DIR"), "/../cases/examples/edited.toml"))?)
}

pub(crate) fn run(text: &str, changes: &[(&str, &str)]) -> Fallible<Summary> {
    Ok(Job::new(&edited(text, changes)?).run()?)
}
