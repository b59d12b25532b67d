//! What a run keeps of its steps: their summaries, their envelopes, and the stresses for fatigue.

use super::modes::ModeSummary;
use super::summary::{LoadCaseSummary, Summary};
use super::{Envelope, Solved, describe, fatigue, patches};
use crate::diagnostic::{Error, Result};
use crate::model::{NamedModel, Origin, Problem, Step};
use crate::progress::Progress;
use bladeframe_fem::{Mode, Snapshot};
use indexmap::{IndexMap, IndexSet};
use std::collections::{BTreeMap, HashMap};

pub(crate) struct Tally<'a> {
    problem: &'a Problem<'a>,
    pub summary: Summary,
    /// By the name of each step, in no order.
    finished: HashMap<String, LoadCaseSummary>,
    /// For each load case that expands.
    families: IndexMap<String, Envelope>,
    all: Envelope,
    /// Of the load cases that fatigue needs, by their index there.
    snapshots: BTreeMap<usize, Snapshot>,
}

impl<'a> Tally<'a> {
    pub fn new(problem: &'a Problem<'a>) -> Self {
        Self {
            problem,
            summary: describe(problem.drawn),
            finished: HashMap::new(),
            families: IndexMap::new(),
            all: Envelope::default(),
            snapshots: BTreeMap::new(),
        }
    }

    pub fn has(&self, step: &Step) -> bool {
        self.finished.contains_key(&step.name)
    }

    /// How many steps have ended, well or not.
    pub fn count(&self) -> usize {
        let Summary { unfinished, modes, campbell, .. } = &self.summary;
        self.finished.len()
            + unfinished.len()
            + usize::from(!modes.is_empty())
            + campbell.iter().len()
    }

    pub fn add_statics(&mut self, named: NamedModel, solved: &Solved, summary: LoadCaseSummary) {
        let Solved { step, solution, recovery, .. } = solved;
        if let Some(case) = named.structure().map(|structure| structure.case) {
            let expands = step.name != step.family();
            let family =
                expands.then(|| self.families.entry(step.family().to_owned()).or_default());
            let all = (case.load_cases.len() > 1).then_some(&mut self.all);
            for envelope in family.into_iter().chain(all) {
                envelope.add(&step.name, &summary, &solution.displacements, recovery);
            }
            if let Some(index) =
                case.fatigue.as_ref().and_then(|own| own.cases.get_index_of(&step.name))
            {
                self.snapshots.insert(index, named.model().snapshot(solution, recovery));
            }
        }
        self.finished.insert(step.name.clone(), summary);
    }

    pub fn add_modes(&mut self, step: &Step, modes: &[Mode], described: Vec<ModeSummary>) {
        let frequencies = Some(modes.iter().map(|mode| mode.frequency).collect());
        if let Origin::Card(_) = step.origin {
            let summary =
                LoadCaseSummary { factor: 1.0, frequencies, ..LoadCaseSummary::default() };
            self.finished.insert(step.name.clone(), summary);
        } else {
            self.summary.frequencies = frequencies;
            self.summary.modes = described;
        }
    }

    /// Enters the life, and returns the damage in a year of each element that has a curve.
    pub fn add_fatigue(&mut self, step: &Step, progress: &Progress) -> Result<Vec<Option<f64>>> {
        let (Some(structure), Origin::Fatigue(setup)) =
            (self.problem.drawn.structure(), step.origin)
        else {
            unreachable!("only a case asks for fatigue")
        };
        let snapshots: Vec<Snapshot> = std::mem::take(&mut self.snapshots).into_values().collect();
        if snapshots.len() < setup.cases.len() {
            return Err(Error::analysis(
                "a load case of its duty did not finish",
                "mend that first",
            ));
        }
        progress.begin("fatigue");
        let (mut life, damages) = fatigue::assess(structure, setup, &snapshots, progress)?;
        let doubts = setup.cases.iter().flat_map(|name| &self.finished[name].doubts);
        life.doubts = doubts.cloned().collect::<IndexSet<_>>().into_iter().collect();
        for part in structure.parts.iter().filter(|_| structure.case.settings.is_studied) {
            let own =
                part.elements.clone().filter_map(|element| Some((element, damages[element]?)));
            life.patches.extend(patches::by_patch(&structure.model, part, own));
        }
        self.summary.fatigue = Some(life);
        Ok(damages)
    }

    /// Enters the steps in their order, each expansion after its envelope. Also returns the
    /// envelopes, by the name of their expansion; that of the whole run has none.
    pub fn finish(mut self) -> (Summary, Vec<(Option<String>, Envelope)>) {
        let steps = &self.problem.steps;
        // The worst of some members is not that of all.
        for step in steps.iter().filter(|step| step.statics().is_some()) {
            if !self.has(step) {
                self.families.swap_remove(step.family());
            }
        }
        let place = |key: &String| steps.iter().position(|step| step.key() == *key);
        self.summary.unfinished.sort_by_cached_key(|key, _| place(key));
        let mut envelopes = Vec::new();
        for step in steps
            .iter()
            .filter(|step| step.statics().is_some() || matches!(step.origin, Origin::Card(_)))
        {
            if let Some((family, envelope)) = self.families.swap_remove_entry(step.family()) {
                self.summary
                    .load_cases
                    .extend(envelope.summary().map(|worst| (family.clone(), worst)));
                envelopes.push((Some(family), envelope));
            }
            self.summary.load_cases.extend(self.finished.remove_entry(&step.name));
        }
        if self.summary.deck_units {
            let mut entries = self.summary.load_cases.values();
            self.summary.frequencies = entries.find_map(|step| step.frequencies.clone());
        }
        self.summary.governing_case = self.all.summary().and_then(|worst| worst.governing_case);
        envelopes.extend(self.summary.governing_case.is_some().then_some((None, self.all)));
        (self.summary, envelopes)
    }
}
