//! Runs the analyses that a case asks for, and hands their outcomes to `results` and `output`.

mod breakdown;
mod flows;
mod statics;
mod steps;
mod vibration;

use crate::diagnostic::Result;
use crate::model::Structure;
use crate::output::{Outlet, beam_tables};
use crate::progress::Progress;
use crate::{Case, Summary, results};
use bladeframe_fem::{Analysis, Phase};
use statics::Statics;

pub(crate) use flows::Flows;
pub(crate) use statics::BATCH;
pub(crate) use steps::{explain_deck, run_deck};

/// A structure with its stiffness, and where its results go.
struct Bench<'a, 'm> {
    pub structure: &'m Structure<'m>,
    pub analysis: Analysis<'m>,
    pub progress: &'m Progress<'m>,
    pub outlet: &'a mut Option<Outlet>,
}

impl Bench<'_, '_> {
    /// Does nothing if the job writes no files.
    fn write(&mut self, write: impl FnOnce(&mut Outlet) -> Result<()>) -> Result<()> {
        let Some(outlet) = self.outlet else { return Ok(()) };
        self.progress.begin("writing");
        write(outlet)
    }
}

pub(crate) fn run_case(
    case: &Case,
    progress: &Progress,
    outlet: &mut Option<Outlet>,
) -> Result<Summary> {
    let (structure, announce) =
        (Structure::build(case, progress)?, |phase: Phase| progress.begin(phase.name()));
    structure.check_restraint()?;
    let mut summary = results::describe(&structure);
    let analysis = Analysis::with_progress(&structure.model, &announce)
        .map_err(|error| structure.explain(error))?;
    structure.check_redundancy(&analysis, progress)?;
    (summary.model.unknowns, summary.model.factor_entries) =
        (analysis.unknowns(), analysis.factor_entries());
    let mut statics = Statics::new(case, Flows::solve(case, progress)?);
    let mut bench = Bench { structure: &structure, analysis, progress, outlet };
    statics.solve(0.0, &mut bench)?;
    summary.campbell = case.campbell.as_ref().map(|setup| bench.campbell(setup)).transpose()?;
    if let Some((count, place)) = &case.settings.modes {
        summary.modes = bench.modes(*count, place)?;
        summary.frequencies = Some(summary.modes.iter().map(|mode| mode.frequency).collect());
    } else if case.load_cases.is_empty() && summary.campbell.is_none() {
        progress.warn(&case.place.warning(
            "the case has neither [load_cases] nor [modal], so only its mass is reported",
        ));
    }
    bench.write(|outlet| {
        outlet.gallery.prepare(&structure.scene());
        beam_tables::write_sections(&structure, &mut outlet.folder)
    })?;
    drop(bench);

    // A pitched blade is another structure, with a factor of its own.
    let mut pitches: Vec<f64> =
        case.load_cases.iter().map(|case| case.pitch()).filter(|&pitch| pitch != 0.0).collect();
    pitches.sort_by(f64::total_cmp);
    pitches.dedup();
    for pitch in pitches {
        let pitched = case.pitched(pitch)?;
        let structure = Structure::build(&pitched, progress)?;
        let analysis = Analysis::with_progress(&structure.model, &announce)
            .map_err(|error| structure.explain(error))?;
        statics.solve(pitch, &mut Bench { structure: &structure, analysis, progress, outlet })?;
    }
    if let Some(setup) = &case.fatigue {
        progress.begin("fatigue");
        let (fatigue, damages) =
            results::fatigue::assess(&structure, setup, &statics.take_snapshots(), progress)?;
        outlet
            .iter_mut()
            .try_for_each(|outlet| outlet.fatigue(&structure.scene(), &fatigue, &damages))?;
        summary.fatigue = Some(fatigue);
    }
    if outlet.is_some() {
        progress.begin("writing");
    }
    statics.finish(&structure, &mut summary, outlet)?;
    Ok(summary)
}
