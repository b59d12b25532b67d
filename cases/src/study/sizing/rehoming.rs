//! Lets the winner of a sizing find the files that it names, from the folder that it is written to.

use crate::Case;
use std::path::Path;
use toml_edit::visit_mut::VisitMut;

/// Makes each path of a case one from another folder.
pub(super) struct Rehoming<'a>(pub &'a Case, pub &'a Path);

impl VisitMut for Rehoming<'_> {
    fn visit_string_mut(&mut self, text: &mut toml_edit::Formatted<String>) {
        let Self(case, folder) = self;
        let (path, files) = (case.place.resolve(text.value()), case.place.source.ledger.files());
        // A formula may complete the name of a file.
        let is_named = files.contains_key(&path)
            || text.value().split_once("${").is_some_and(|(start, _)| {
                let start = case.place.resolve(start).display().to_string();
                text.value().rsplit_once('.').is_some_and(|(_, ending)| {
                    files.keys().any(|file| {
                        file.extension() == Some(ending.as_ref())
                            && file.display().to_string().starts_with(&start)
                    })
                })
            });
        let home = case
            .place
            .resolve(".")
            .canonicalize()
            .ok()
            .filter(|_| is_named && Path::new(text.value()).is_relative());
        if let Some(way) = home
            .zip(folder.canonicalize().ok())
            .and_then(|(home, folder)| pathdiff::diff_paths(home, folder))
        {
            let decor = text.decor().clone();
            *text = toml_edit::Formatted::new(
                way.join(text.value()).display().to_string().replace('\\', "/"),
            );
            *text.decor_mut() = decor;
        }
    }
}
