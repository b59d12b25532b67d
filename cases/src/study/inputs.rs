//! What a stored outcome of a study was found from, so that it is used again only while that holds.

use super::Study;
use crate::diagnostic::Source;
use crate::ledger::digest_of_file;
use indexmap::IndexMap;
use std::path::PathBuf;

/// The digest of each file that a case names, by its path from there.
pub(super) type NamedFiles = IndexMap<PathBuf, String>;

pub(super) fn named_files(source: &Source) -> NamedFiles {
    let home = source.path.parent().unwrap_or("".as_ref());
    let mut files = source.ledger.files();
    files.shift_remove(&source.path);
    let relative = |path: PathBuf| path.strip_prefix(home).unwrap_or(&path).to_owned();
    files.into_iter().map(|(path, digest)| (relative(path), digest)).collect()
}

impl Study<'_> {
    pub(super) fn are_unchanged(&self, files: &NamedFiles) -> bool {
        let home = self.case.written.path.parent().unwrap_or("".as_ref());
        files.iter().all(|(path, own)| digest_of_file(&home.join(path)).as_ref() == Some(own))
    }
}
