//! The runs and estimates of a sizing that has not finished, a line of JSON for each. A search is
//! repeatable, so one that was stopped goes the same way again, and finds each answer here.

use crate::Variant;
use crate::diagnostic::{Error, Result};
use crate::input::studies::SizingSetup;
use crate::ledger::digest;
use crate::study::Study;
use crate::study::inputs::NamedFiles;
use crate::study::search::{Probe, Response};
use serde::{Deserialize, Serialize};
use std::collections::HashMap;
use std::fs::{self, File};
use std::io::Write;
use std::path::PathBuf;

const NAME: &str = "sizing.journal";

#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Finding {
    Run(Box<Variant>, Response),
    /// `None` where there is none to be had.
    Estimate(Option<Probe>),
}

#[derive(Serialize, Deserialize)]
struct Line {
    /// The digest of the version, the case and what was asked.
    question: String,
    files: NamedFiles,
    finding: Finding,
    /// The digest of that, which tells of a line that is damaged.
    seal: String,
}

impl Finding {
    fn seal(&self) -> String {
        digest(serde_json::to_string(self).unwrap_or_default())
    }
}

pub(super) struct Journal {
    path: Option<PathBuf>,
    /// The digest of the version and the case, without its comments, its sweep and `max_runs`.
    input: String,
    known: HashMap<String, Finding>,
}

impl Journal {
    /// A line that is damaged, or whose files have changed, is passed over.
    pub fn open(study: &Study, setup: &SizingSetup) -> Self {
        let mut case = study.case.written.text.parse::<toml::Table>().unwrap_or_default();
        case.remove("sweep");
        if let Some(sizing) = case.get_mut("sizing").and_then(toml::Value::as_table_mut) {
            sizing.retain(|key, _| key != "max_runs");
        }
        // A table does not keep the order of its entries when it is printed, and a point needs that.
        let keys: Vec<&String> =
            setup.variables.iter().map(|variable| &variable.key.text).collect();
        let path = study.folder.map(|folder| folder.join(NAME));
        let bytes = path.as_ref().and_then(|path| fs::read(path).ok()).unwrap_or_default();
        let lines = bytes
            .split(|&byte| byte == b'\n')
            .filter_map(|line| serde_json::from_slice::<Line>(line).ok());
        let current = lines
            .filter(|line| line.seal == line.finding.seal() && study.are_unchanged(&line.files));
        Self {
            path,
            input: digest(format!("{} {keys:?} {case}", env!("CARGO_PKG_VERSION"))),
            known: current.map(|line| (line.question, line.finding)).collect(),
        }
    }

    fn question(&self, point: &[f64], variable: Option<usize>) -> String {
        digest(format!("{} {point:?} {variable:?}", self.input))
    }

    /// The run at a point, or the estimate toward one of its variables.
    pub fn find(&self, point: &[f64], variable: Option<usize>) -> Option<&Finding> {
        self.known.get(&self.question(point, variable))
    }

    pub fn enter(
        &mut self,
        point: &[f64],
        variable: Option<usize>,
        files: NamedFiles,
        finding: Finding,
    ) -> Result<()> {
        let line =
            Line { question: self.question(point, variable), files, seal: finding.seal(), finding };
        let text = serde_json::to_string(&line).unwrap_or_default();
        self.known.insert(line.question, line.finding);
        let Some(path) = self.path.take() else { return Ok(()) };
        // The break comes first, so that it ends a line which a kill has cut off.
        let written = fs::create_dir_all(path.with_file_name("."))
            .and_then(|()| File::options().create(true).append(true).open(&path))
            .and_then(|mut file| file.write_all(format!("\n{text}").as_bytes()));
        written.map_err(|error| {
            Error::unwritten(
                format!("cannot write {}: {error}", path.display()),
                "free some space, or name another folder with --out",
            )
        })?;
        self.path = Some(path);
        Ok(())
    }

    pub fn remove(self) {
        self.path.iter().for_each(|path| drop(fs::remove_file(path)));
    }
}
