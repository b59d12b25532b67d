//! `bladeframe new`: the examples that are built into the command.

use clap::builder::{PossibleValue, PossibleValuesParser};
use include_dir::{Dir, File, include_dir};
use std::path::Path;

static EXAMPLES: Dir = include_dir!("$CARGO_MANIFEST_DIR/examples");

fn quoted<'a>(file: &'a File) -> impl Iterator<Item = &'a str> {
    file.contents_utf8().unwrap_or_default().split('"').skip(1).step_by(2)
}

/// Each with its title.
pub fn names() -> PossibleValuesParser {
    let value = |file: &'static File| {
        let title = file.contents_utf8()?.lines().find_map(|line| line.strip_prefix("title = "))?;
        Some(
            PossibleValue::new(file.path().to_str()?.strip_suffix(".toml")?)
                .help(title.trim_matches('"')),
        )
    };
    PossibleValuesParser::new(EXAMPLES.files().filter_map(value))
}

/// Writes an example and the files that it names to the current folder, and lists them. If that would
/// change any file, none is written.
pub fn write(name: &str) -> Result<Vec<String>, String> {
    let case = EXAMPLES.get_file(format!("{name}.toml"));
    let mut files: Vec<&File> = case
        .into_iter()
        .chain(case.into_iter().flat_map(quoted).filter_map(|text| EXAMPLES.get_file(text)))
        .collect();
    files.dedup_by_key(|file| file.path());
    let differs = |file: &&&File| {
        file.path().exists() && !std::fs::read(file.path()).is_ok_and(|own| own == file.contents())
    };
    if let Some(file) = files.iter().find(differs) {
        return Err(format!(
            "{} exists, and differs from the example's\n  help: rename it, or start in another folder",
            file.path().display()
        ));
    }
    let write = |file: &File| {
        let written = std::fs::create_dir_all(file.path().parent().unwrap_or(Path::new("")))
            .and_then(|()| std::fs::write(file.path(), file.contents()));
        let path = file.path().display().to_string();
        written
            .map_err(|error| {
                format!(
                    "cannot write {path}: {error}\n  help: start in a folder that you can write to"
                )
            })
            .map(|()| path)
    };
    files.into_iter().map(write).collect()
}

/// The command that an example's header suggests, or else `run`.
pub fn command(name: &str) -> &'static str {
    let text = EXAMPLES.get_file(format!("{name}.toml")).and_then(File::contents_utf8);
    text.and_then(|text| text.split_once("#   bladeframe ")?.1.split(' ').next()).unwrap_or("run")
}
