//! One run of a case: mesh, solve, judge and write.

use crate::analysis::{Bench, Flows, Statics};
use crate::diagnostic::Result;
use crate::model::Structure;
use crate::output::{OutputFolder, beam_tables, fields, tables};
use crate::progress::{Event, Listener, Progress};
use crate::results;
use crate::{Case, RotorReport, Summary};
use bladeframe_fem::{Analysis, Phase};
use std::path::PathBuf;

/// A case, and what to do with its results.
pub struct Job<'a> {
    case: &'a Case,
    folder: Option<PathBuf>,
    listener: Listener<'a>,
}

impl<'a> Job<'a> {
    /// A job that writes nothing and reports nothing.
    pub fn new(case: &'a Case) -> Self {
        Self { case, folder: None, listener: &|_| () }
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
        let progress = Progress::new(self.listener);
        let structure = self.build(&progress)?;
        let mut summary = results::describe(&structure);
        if let Some(mut folder) = self.open_folder()? {
            progress.begin("writing");
            folder.write("mesh.vtu", |file| fields::mesh(&structure).write(file))?;
            summary.files = folder.commit()?;
        }
        let flows = Flows::solve(self.case, &progress)?;
        let mut cases =
            self.case.load_cases.iter().chain(self.case.campbell.iter().map(|setup| &setup.steady));
        cases.try_for_each(|case| flows.loads(&structure, case).map(drop))?;
        structure.check_restraint()?;
        Ok(summary.finished(progress.finish()))
    }

    /// Runs every analysis that the case asks for.
    pub fn run(&self) -> Result<Summary> {
        let progress = Progress::new(self.listener);
        let structure = self.build(&progress)?;
        structure.check_restraint()?;
        let (mut summary, mut folder) = (results::describe(&structure), self.open_folder()?);
        let announce = |phase: Phase| progress.begin(phase.name());
        let analysis = Analysis::with_progress(&structure.model, &announce)
            .map_err(|error| structure.explain(error))?;
        structure.check_redundancy(&analysis, &progress)?;
        summary.model.unknowns = analysis.unknowns();
        let mut statics = Statics::new(self.case, Flows::solve(self.case, &progress)?);
        let mut bench =
            Bench { structure: &structure, analysis, progress: &progress, folder: &mut folder };
        statics.solve(0.0, &mut bench)?;
        summary.campbell =
            self.case.campbell.as_ref().map(|setup| bench.campbell(setup)).transpose()?;
        if let Some((count, place)) = &self.case.settings.modes {
            summary.modes = bench.modes(*count, place)?;
            summary.frequencies = Some(summary.modes.iter().map(|mode| mode.frequency).collect());
        } else if self.case.load_cases.is_empty() && summary.campbell.is_none() {
            progress.warn(&self.case.place.warning(
                "the case has neither [load_cases] nor [modal], so only its mass is reported",
            ));
        }
        drop(bench);
        self.solve_pitched(&mut statics, &progress, &mut folder)?;
        statics.finish(&structure, &mut summary, &mut folder)?;
        let mut summary = summary.finished(progress.finish());
        if let Some(mut folder) = folder {
            beam_tables::write_sections(&structure, &mut folder)?;
            tables::write(&summary, &mut folder)?;
            folder.commit_with(&mut summary)?;
        }
        Ok(summary)
    }

    fn build(&self, progress: &Progress) -> Result<Structure<'a>> {
        self.case.warnings().iter().for_each(|warning| progress.warn(warning));
        progress.begin("meshing");
        Structure::build(self.case, progress)
    }

    fn open_folder(&self) -> Result<Option<OutputFolder>> {
        self.folder.as_deref().map(OutputFolder::open).transpose()
    }

    /// Finds the loads from the flow alone, and writes them as tables.
    pub fn rotor(&self) -> Result<RotorReport> {
        let progress = Progress::new(self.listener);
        self.case.warnings().iter().for_each(|warning| progress.warn(warning));
        let report = results::rotor::report(self.case, &progress)?;
        if let Some(mut folder) = self.open_folder()? {
            crate::output::rotor::write(&report, &mut folder)?;
            folder.commit()?;
        }
        Ok(report)
    }

    /// A pitched blade is another structure, with a factor of its own.
    fn solve_pitched(
        &self,
        statics: &mut Statics,
        progress: &Progress,
        folder: &mut Option<OutputFolder>,
    ) -> Result<()> {
        let mut pitches: Vec<f64> = self
            .case
            .load_cases
            .iter()
            .map(|case| case.pitch())
            .filter(|&pitch| pitch != 0.0)
            .collect();
        pitches.sort_by(f64::total_cmp);
        pitches.dedup();
        for pitch in pitches {
            progress.begin("meshing");
            let (case, announce) =
                (self.case.pitched(pitch)?, |phase: Phase| progress.begin(phase.name()));
            let structure = Structure::build(&case, progress)?;
            let analysis = Analysis::with_progress(&structure.model, &announce)
                .map_err(|error| structure.explain(error))?;
            statics
                .solve(pitch, &mut Bench { structure: &structure, analysis, progress, folder })?;
        }
        Ok(())
    }
}
