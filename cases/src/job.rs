//! One run of a case: mesh, solve, judge and write.

use crate::analysis::Kinship;
use crate::diagnostic::{Place, Result};
use crate::export::Target;
use crate::model::{Input, Problem};
use crate::output::{Committed, FileSet, OutputFolder, Writers, fields};
use crate::progress::{Event, Listener, Progress};
use crate::results::Rotors;
use crate::{Case, Deck, RotorReport, Summary, analysis, results};
use std::path::{Path, PathBuf};

/// A case or a deck, and what to do with its results.
pub struct Job<'a> {
    pub(crate) input: Input<'a>,
    pub(crate) folder: Option<PathBuf>,
    pub(crate) listener: Listener<'a>,
}

impl<'a> Job<'a> {
    /// A job that writes nothing and reports nothing.
    pub fn new(case: &'a Case) -> Self {
        Self { input: Input::Case(case), folder: None, listener: &|_| () }
    }

    /// The same for a deck.
    pub fn for_deck(deck: &'a Deck) -> Self {
        Self { input: Input::Deck(deck), folder: None, listener: &|_| () }
    }

    /// Writes the results to this folder. Earlier ones stay until the new ones are complete.
    pub fn write_to(self, folder: impl Into<PathBuf>) -> Self {
        Self { folder: Some(folder.into()), ..self }
    }

    /// Reports progress and warnings as they come.
    pub fn report_to(self, listener: &'a (dyn Fn(Event) + Sync)) -> Self {
        Self { listener, ..self }
    }

    /// Meshes and checks the model without solving it, and writes `mesh.vtu`. The mesh is written
    /// even if the supports are then refused, since it helps to find out why.
    pub fn check(&self) -> Result<Summary> {
        let progress = self.begin();
        let folder = self.open_folder()?;
        let summary = self.input.pose(&progress, |problem| {
            let mut summary = results::describe(problem.drawn);
            if let Some(mut folder) = folder {
                progress.begin("writing");
                folder
                    .write("mesh.vtu", |file| fields::model(&problem.drawn.view()).write(file))?;
                summary.files = self.announce(folder.commit(FileSet::Check)?);
            }
            let Some(structure) = problem.drawn.structure() else { return Ok(summary) };
            let rotors = Rotors::new(problem, &progress);
            for step in &problem.steps {
                step.load_case().map(|case| rotors.of(case)).transpose()?;
                problem.loads(problem.drawn, step)?;
            }
            structure.check_restraint().map(|()| summary)
        })?;
        Ok(summary.finished(progress.finish()))
    }

    /// Runs every analysis that the case or the deck asks for. If one fails, the error holds
    /// [those that finished](crate::Error::finished), whose files are in the subfolder `partial`.
    pub fn run(&self) -> Result<Summary> {
        self.run_as(Kinship::Alone)
    }

    /// A run that writes files is always alone.
    pub(crate) fn run_as(&self, kinship: Kinship) -> Result<Summary> {
        let progress = self.begin();
        let folder = self.open_folder()?;
        let (summary, failure) = self.input.pose(&progress, |problem| match folder {
            Some(folder) => self.run_into(folder, problem, &progress),
            None => analysis::run(problem, &mut (), &progress, kinship),
        })?;
        let summary = summary.finished(progress.finish());
        match failure {
            None => Ok(summary),
            Some(error) if summary.has_results() => Err(error.with(summary)),
            Some(error) => Err(error),
        }
    }

    fn run_into(
        &self,
        folder: OutputFolder,
        problem: &Problem,
        progress: &Progress,
    ) -> Result<(Summary, Option<crate::Error>)> {
        let mut writers = Writers::new(folder, problem, progress);
        let (mut summary, mut failure) =
            analysis::run(problem, &mut writers, progress, Kinship::Alone)?;
        if let Some(written) = writers.last_converged.clone() {
            let name_files = |error: crate::Error| match error.last_converged() {
                Some(_) => error.with(written),
                None => error,
            };
            failure = failure.map(name_files);
        }
        summary.warnings = progress.warnings();
        self.announce(writers.commit(problem.drawn, &mut summary)?);
        Ok((summary, failure))
    }

    /// Finds the loads from the flow alone, and writes them as tables.
    pub fn rotor(&self) -> Result<RotorReport> {
        let case = match self.input {
            Input::Case(case) => case,
            Input::Deck(deck) => {
                return Err(deck.place.error("a deck has no rotor", "describe one in a case file"));
            }
        };
        let report = results::rotor::report(case, &self.begin())?;
        if let Some(mut folder) = self.open_folder()? {
            crate::output::rotor::write(&report, &mut folder)?;
            self.announce(folder.commit(FileSet::Rotor)?);
        }
        Ok(report)
    }

    /// Writes the model as a deck (`.inp`), a mesh (`.msh`) or matrices (`.mtx`), by the ending of
    /// `path`. Returns the names of the files, which all lie beside it.
    pub fn export(&self, path: &Path) -> Result<Vec<String>> {
        let progress = self.begin();
        let target = Target::new(path, self.origin())?;
        self.input.pose(&progress, |problem| target.write(problem, &progress))
    }

    fn begin(&self) -> Progress<'a> {
        let progress = Progress::new(self.listener);
        self.input.warnings().iter().for_each(|warning| progress.warn(warning));
        progress
    }

    fn open_folder(&self) -> Result<Option<OutputFolder>> {
        self.folder.as_deref().map(|path| OutputFolder::open(path, self.origin())).transpose()
    }

    fn origin(&self) -> &'a Place {
        self.input.place()
    }

    fn announce(&self, (files, warnings): Committed) -> Vec<String> {
        warnings.iter().for_each(|warning| (self.listener)(Event::Warning(warning)));
        files
    }
}
