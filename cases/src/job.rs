//! One run of a case: mesh, solve, judge and write.

use crate::diagnostic::Result;
use crate::model::Structure;
use crate::output::{OutputFolder, beam_tables, fields, tables};
use crate::progress::{Event, Listener, Progress};
use crate::results::{self, validity};
use crate::{Case, Summary};
use bladeframe_fem::{Analysis, FemError, Phase};
use std::path::PathBuf;

/// Load cases solved together: enough to share the reading of the factor, few enough to hold.
const BATCH: usize = 16;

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
        self.case.load_cases.iter().try_for_each(|case| structure.loads(case).map(drop))?;
        structure.check_restraint()?;
        Ok(summary.finished(progress.finish()))
    }

    /// Solves every load case, and finds the modes if the case asks for them.
    pub fn run(&self) -> Result<Summary> {
        let progress = Progress::new(self.listener);
        let structure = self.build(&progress)?;
        structure.check_restraint()?;
        let (mut summary, mut folder) = (results::describe(&structure), self.open_folder()?);
        let announce = |phase: Phase| progress.begin(phase.name());
        let mut analysis = Analysis::with_progress(&structure.model, &announce)
            .map_err(|error| structure.explain(error))?;
        structure.check_redundancy(&analysis, &progress)?;
        summary.model.unknowns = analysis.unknowns();
        self.solve_load_cases(&structure, &mut analysis, &progress, &mut summary, &mut folder)?;
        if let Some((count, place)) = &self.case.settings.modes {
            let modes =
                analysis.modes(*count).map_err(|error| structure.explain(error).at(place))?;
            validity::check_modes(&structure, &modes, place, &progress);
            summary.frequencies = Some(modes.iter().map(|mode| mode.frequency).collect());
            if let Some(folder) = &mut folder {
                progress.begin("writing");
                folder.write("modes.vtu", |file| fields::modes(&structure, &modes).write(file))?;
            }
        } else if self.case.load_cases.is_empty() {
            progress.warn(&self.case.place.warning(
                "the case has neither [load_cases] nor [modal], so only its mass is reported",
            ));
        }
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

    fn solve_load_cases(
        &self,
        structure: &Structure,
        analysis: &mut Analysis,
        progress: &Progress,
        summary: &mut Summary,
        folder: &mut Option<OutputFolder>,
    ) -> Result<()> {
        let grips = results::Grips::new(structure);
        for batch in self.case.load_cases.chunks(BATCH) {
            progress.begin("loads");
            let loads =
                batch.iter().map(|case| structure.loads(case)).collect::<Result<Vec<_>>>()?;
            let solutions = analysis.solve(&loads).map_err(|error| {
                let case =
                    if let FemError::Slack { case, .. } = error { &batch[case] } else { &batch[0] };
                structure.explain(error).at(&case.place)
            })?;
            for ((case, solution), loads) in batch.iter().zip(&solutions).zip(&loads) {
                progress.begin("recovery");
                let recovery = structure.model.recover(&solution.displacements, loads);
                validity::check_load_case(structure, case, solution, progress);
                summary.load_cases.insert(
                    case.name.clone(),
                    results::load_case(structure, case, solution, &recovery, &grips),
                );
                if let Some(folder) = folder {
                    progress.begin("writing");
                    let grid = fields::load_case(structure, &solution.displacements, &recovery);
                    folder.write(&format!("{}.vtu", case.name), |file| grid.write(file))?;
                    beam_tables::write_load_case(structure, &case.name, &recovery, folder)?;
                }
            }
        }
        Ok(())
    }
}
