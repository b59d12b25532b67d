//! Result files and terminal text.

pub(crate) mod beam_tables;
pub(crate) mod campbell;
pub(crate) mod fields;
mod folder;
pub(crate) mod format;
mod plot;
pub(crate) mod rotor;
pub(crate) mod tables;
mod terminal;
mod vtu;

pub(crate) use folder::OutputFolder;
