//! Solves the load cases of a job, and keeps their envelopes.

use crate::aero::Performance;
use crate::diagnostic::Result;
use crate::input::{Load, LoadCase};
use crate::model::Structure;
use crate::output::{OutputFolder, beam_tables, fields};
use crate::progress::Progress;
use crate::results::{self, Envelope, Grips, validity};
use crate::{Case, LoadCaseSummary, RotorSummary, Summary, Verdict};
use bladeframe_fem::{Analysis, FemError};
use indexmap::IndexMap;

/// Load cases solved together: enough to share the reading of the factor, few enough to hold.
const BATCH: usize = 12;

pub(crate) struct Statics<'a> {
    case: &'a Case,
    progress: &'a Progress<'a>,
    /// By operating point.
    rotors: IndexMap<&'a str, (Performance<'a>, RotorSummary)>,
    solved: IndexMap<&'a str, LoadCaseSummary>,
    /// For each load case that expands.
    families: IndexMap<&'a str, Envelope>,
    all: Envelope,
}

impl<'a> Statics<'a> {
    /// Solves the flow of every operating point.
    pub fn new(case: &'a Case, progress: &'a Progress<'a>) -> Result<Self> {
        let mut rotors = IndexMap::new();
        for load_case in &case.load_cases {
            let spins = load_case.loads.iter().any(|load| matches!(load.1, Load::Spin(..)));
            if !load_case.is_plain
                && (spins
                    || load_case
                        .running
                        .as_ref()
                        .is_some_and(|running| running.operation.rotor_speed != 0.0))
            {
                progress.warn(&load_case.place.warning(format!(
                    "load case `{}` leaves out the stiffening of the spin, so a flexible blade bends too far; `stiffening = false` accepts that",
                    load_case.family,
                )));
            }
            let Some((setup, running)) = case
                .rotor
                .as_ref()
                .zip(load_case.running.as_ref())
                .filter(|entry| !rotors.contains_key(&*entry.1.point))
            else {
                continue;
            };
            progress.begin("flow");
            let performance = setup
                .rotor
                .operate(running.operation)
                .map_err(|unsolved| setup.unsolved(unsolved))?;
            let doubt = |text: String| {
                progress.warn(
                    &load_case.place.warning(format!("load case `{}`: {text}", running.point)),
                )
            };
            let summary = setup.summarise(case, &performance, &doubt)?.brief();
            setup.state_limits(&performance, progress);
            rotors.insert(&*running.point, (performance, summary));
        }
        Ok(Self {
            case,
            progress,
            rotors,
            solved: IndexMap::new(),
            families: IndexMap::new(),
            all: Envelope::default(),
        })
    }

    pub fn loads(&self, structure: &Structure, case: &LoadCase) -> Result<bladeframe_fem::Loads> {
        structure.loads(case, case.running.as_ref().map(|running| &self.rotors[&*running.point].0))
    }

    /// Solves the load cases that have this pitch, which share one structure and one factor.
    pub fn solve(
        &mut self,
        pitch: f64,
        structure: &Structure,
        analysis: &mut Analysis,
        folder: &mut Option<OutputFolder>,
    ) -> Result<()> {
        let cases: Vec<&LoadCase> =
            self.case.load_cases.iter().filter(|case| case.pitch() == pitch).collect();
        let grips = Grips::new(structure);
        for batch in cases.chunks(BATCH) {
            self.progress.begin("loads");
            let loads =
                batch.iter().map(|case| self.loads(structure, case)).collect::<Result<Vec<_>>>()?;
            let solutions = analysis.solve(&loads).map_err(|error| {
                let case =
                    if let FemError::Slack { case, .. } = error { batch[case] } else { batch[0] };
                structure.explain(error).at(&case.place)
            })?;
            self.progress.begin("recovery");
            let recoveries = structure.model.recover_all(
                &solutions
                    .iter()
                    .map(|solution| &solution.displacements)
                    .zip(&loads)
                    .collect::<Vec<_>>(),
            );
            for ((&case, solution), recovery) in batch.iter().zip(&solutions).zip(&recoveries) {
                self.progress.begin("recovery");
                let mut summary = results::load_case(structure, case, solution, recovery, &grips);
                summary.rotor =
                    case.running.as_ref().map(|running| self.rotors[&*running.point].1.clone());
                if summary.rotor.as_ref().is_some_and(|rotor| rotor.cavitates == Some(true)) {
                    summary.verdict = Verdict::Fail;
                }
                validity::check_load_case(structure, case, solution, self.progress);
                let family = (case.name != case.family)
                    .then(|| self.families.entry(&case.family).or_default());
                for envelope in family
                    .into_iter()
                    .chain((self.case.load_cases.len() > 1).then_some(&mut self.all))
                {
                    envelope.add(&case.name, &summary, &solution.displacements, recovery);
                }
                self.solved.insert(&case.name, summary);
                if let Some(folder) = folder {
                    self.progress.begin("writing");
                    folder.write(&format!("{}.vtu", case.name), |file| {
                        fields::load_case(structure, &solution.displacements, recovery).write(file)
                    })?;
                    beam_tables::write_load_case(structure, &case.name, recovery, folder)?;
                }
            }
        }
        Ok(())
    }

    /// Enters the load cases in the order of the file, each expansion after its envelope.
    pub fn finish(
        mut self,
        structure: &Structure,
        summary: &mut Summary,
        folder: &mut Option<OutputFolder>,
    ) -> Result<()> {
        for case in &self.case.load_cases {
            if let Some(envelope) = self.families.swap_remove(&*case.family) {
                summary
                    .load_cases
                    .extend(envelope.summary().map(|worst| (case.family.clone(), worst)));
                if let Some(folder) = folder {
                    folder.write(&format!("{}.vtu", case.family), |file| {
                        fields::envelope(structure, &envelope).write(file)
                    })?;
                    let members =
                        self.case.load_cases.iter().filter(|other| other.family == case.family);
                    folder.write(&format!("{}.pvd", case.family), |file| {
                        fields::write_series(members, file)
                    })?;
                }
            }
            summary.load_cases.extend(
                self.solved.swap_remove(&*case.name).map(|result| (case.name.clone(), result)),
            );
        }
        summary.governing_case = self.all.summary().and_then(|worst| worst.governing_case);
        match folder {
            Some(folder) if summary.governing_case.is_some() => folder
                .write("envelope.vtu", |file| fields::envelope(structure, &self.all).write(file)),
            _ => Ok(()),
        }
    }
}
