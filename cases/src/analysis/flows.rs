//! The flow at each operating point of a case.

use crate::aero::Performance;
use crate::diagnostic::Result;
use crate::input::LoadCase;
use crate::model::Structure;
use crate::progress::Progress;
use crate::{Case, RotorSummary};
use bladeframe_fem::Loads;
use std::collections::HashMap;

pub(crate) struct Flows<'a>(HashMap<&'a str, (Performance<'a>, RotorSummary)>);

impl<'a> Flows<'a> {
    pub fn solve(case: &'a Case, progress: &Progress) -> Result<Self> {
        let mut points = HashMap::new();
        for load_case in &case.load_cases {
            let Some((setup, running)) = case.rotor.as_ref().zip(load_case.running.as_ref()) else {
                continue;
            };
            if !points.contains_key(&*running.point) {
                progress.begin("flow");
                points.insert(&*running.point, setup.operate(case, load_case, running, progress)?);
            }
        }
        Ok(Self(points))
    }

    pub fn loads(&self, structure: &Structure, case: &LoadCase) -> Result<Loads> {
        structure.loads(case, case.running.as_ref().map(|running| &self.0[&*running.point].0))
    }

    /// By operating point.
    pub fn into_summaries(self) -> HashMap<String, RotorSummary> {
        self.0.into_iter().map(|(point, solved)| (point.to_owned(), solved.1)).collect()
    }

    pub fn summary(&self, case: &LoadCase) -> Option<RotorSummary> {
        Some(self.0[&*case.running.as_ref()?.point].1.clone().brief())
    }
}
