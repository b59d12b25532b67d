//! Runs the analyses that a case asks for, and hands their outcomes to `results` and `output`.

mod breakdown;
mod flows;
mod statics;
mod vibration;

use crate::model::Structure;
use crate::output::OutputFolder;
use crate::progress::Progress;
use bladeframe_fem::Analysis;

pub(crate) use flows::Flows;
pub(crate) use statics::Statics;

/// A structure with its stiffness, and where its results go.
pub(crate) struct Bench<'a, 'm> {
    pub structure: &'m Structure<'m>,
    pub analysis: Analysis<'m>,
    pub progress: &'m Progress<'m>,
    pub folder: &'a mut Option<OutputFolder>,
}

impl Bench<'_, '_> {
    /// Does nothing if the job writes no files.
    fn write(
        &mut self,
        write: impl FnOnce(&mut OutputFolder) -> crate::diagnostic::Result<()>,
    ) -> crate::diagnostic::Result<()> {
        let Some(folder) = self.folder else { return Ok(()) };
        self.progress.begin("writing");
        write(folder)
    }
}
