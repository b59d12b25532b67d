//! The output folder. New files are staged beside the old ones, and replace them only once all
//! are complete.

use crate::diagnostic::{Error, Result};
use crate::{LastConverged, Summary};
use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use tempfile::TempDir;

const SUMMARY: &str = "summary.json";
const BREAKDOWN: &str = "last_converged.json";

pub(crate) struct OutputFolder {
    path: PathBuf,
    staging: TempDir,
    files: Vec<String>,
}

impl OutputFolder {
    pub fn open(path: &Path) -> Result<Self> {
        let staging = fs::create_dir_all(path)
            .and_then(|()| tempfile::Builder::new().prefix(".bladeframe-").tempdir_in(path));
        let staging = staging.map_err(|error| {
            Error::input(
                format!("cannot write to the folder {}: {error}", path.display()),
                "name another with --out",
            )
        })?;
        Ok(Self { path: path.to_owned(), staging, files: Vec::new() })
    }

    pub fn write(
        &mut self,
        name: &str,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<()> {
        let staged = fs::File::create(self.staging.path().join(name)).and_then(|file| {
            let mut file = BufWriter::new(file);
            write(&mut file)?;
            file.flush()
        });
        staged.map_err(|error| self.cannot_write(name, &error))?;
        self.files.push(name.to_owned());
        Ok(())
    }

    /// Moves the staged files into place, and returns their names.
    pub fn commit(self) -> Result<Vec<String>> {
        if let Some(name) = self.files.iter().find(|name| self.path.join(name).is_dir()) {
            return Err(self.cannot_write(name, &io::ErrorKind::IsADirectory.into()));
        }
        for name in &self.files {
            fs::rename(self.staging.path().join(name), self.path.join(name))
                .map_err(|error| self.cannot_write(name, &error))?;
        }
        Ok(self.files)
    }

    /// Adds the summary with its list of files, commits, and removes the files that only the
    /// summary or the breakdown before it listed. Nothing else in the folder is touched.
    pub fn commit_with(mut self, summary: &mut Summary) -> Result<()> {
        summary.files = self.files.iter().cloned().chain([SUMMARY.to_owned()]).collect();
        self.write_json(SUMMARY, summary)?;
        let earlier = self
            .read::<Summary>(SUMMARY)
            .filter(|summary| summary.format > 0)
            .unwrap_or_default()
            .files;
        self.replace(earlier)
    }

    /// Leaves how far an analysis got beside the results of earlier runs, and drops what is staged.
    pub fn commit_breakdown(
        &self,
        last: &mut LastConverged,
        write: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let mut folder = Self::open(&self.path)?;
        write(&mut folder)?;
        last.files = folder.files.iter().cloned().chain([BREAKDOWN.to_owned()]).collect();
        folder.write_json(BREAKDOWN, last)?;
        folder.replace(Vec::new())
    }

    fn replace(self, mut earlier: Vec<String>) -> Result<()> {
        earlier.extend(self.read::<LastConverged>(BREAKDOWN).unwrap_or_default().files);
        let lowered: Vec<String> = self.files.iter().map(|name| name.to_lowercase()).collect();
        let is_stale = |name: &String| {
            !lowered.contains(&name.to_lowercase())
                && Path::new(name).file_name() == Some(name.as_ref())
        };
        let stale: Vec<PathBuf> =
            earlier.into_iter().filter(is_stale).map(|name| self.path.join(name)).collect();
        self.commit()?;
        // One that is already gone needs no removing.
        stale.iter().for_each(|path| drop(fs::remove_file(path)));
        Ok(())
    }

    fn write_json(&mut self, name: &str, value: &impl serde::Serialize) -> Result<()> {
        self.write(name, |file| {
            serde_json::to_writer_pretty(&mut *file, value)?;
            writeln!(file)
        })
    }

    fn read<T: serde::de::DeserializeOwned>(&self, name: &str) -> Option<T> {
        serde_json::from_slice(&fs::read(self.path.join(name)).ok()?).ok()
    }

    fn cannot_write(&self, name: &str, error: &io::Error) -> Error {
        Error::analysis(
            format!("cannot write {}: {error}", self.path.join(name).display()),
            "free some space, or name another folder with --out",
        )
    }
}
