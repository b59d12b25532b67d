//! The designs of a sizing. Each is an edited case, which is run, or estimated from a neighbour that was.

use super::gaps::unchecked;
use super::variables::Dimension;
use crate::analysis::Kinship;
use crate::diagnostic::Result;
use crate::input::edits::Change;
use crate::input::studies::SizingSetup;
use crate::input::{Body, Depths, Part};
use crate::model::{NamedModel, Structure};
use crate::progress::Progress;
use crate::study::Study;
use crate::study::inputs::{NamedFiles, named_files};
use crate::study::search::{Probe, Response, moved};
use crate::{Case, Job, Summary, results};
use bladeframe_fem::Baseline;
use indexmap::IndexSet;

/// Each buckling shape shows one place that may buckle, and many variables have many such places.
const VARIABLES_PER_SHAPE: usize = 5;
const MOST_SHAPES: usize = 8;
/// A step that changes the worst excess by more is too long to give its slope.
const STEEP: f64 = 0.25;

pub(super) struct Designs<'a> {
    pub study: &'a Study<'a>,
    pub setup: &'a SizingSetup,
    pub dimensions: Vec<Dimension<'a>>,
    /// What no design can have checked.
    always_unchecked: IndexSet<String>,
}

impl<'a> Designs<'a> {
    pub fn new(study: &'a Study<'a>, setup: &'a SizingSetup) -> Self {
        let dimensions = setup.variables.iter().map(Dimension::new).collect();
        Self { study, setup, dimensions, always_unchecked: study.always_unchecked(setup) }
    }

    pub fn changes(&self, point: &[f64]) -> Vec<Change> {
        self.dimensions.iter().zip(point).map(|(dimension, &at)| dimension.change(at)).collect()
    }

    /// Without the analyses that no limit needs.
    pub fn lean(&self, point: &[f64]) -> Result<Case> {
        let (mut case, limits) = (self.study.variant(&self.changes(point))?, &self.setup.limits);
        if let Some(gap) =
            unchecked(&case).into_iter().find(|gap| !self.always_unchecked.contains(gap))
        {
            return Err(self.setup.place.error(
                format!("{gap}, so this design would escape a check"),
                "give it one, or take it from the choices",
            ));
        }
        case.settings.is_studied = true;
        if limits.frequency.is_none() && limits.frequency_margin.is_none() {
            (case.settings.modes, case.campbell) = (None, None);
            case.load_cases.iter_mut().for_each(|case| case.modes = 0);
        }
        let shapes = (point.len() / VARIABLES_PER_SHAPE).min(MOST_SHAPES);
        for own in case.load_cases.iter_mut().filter(|own| own.buckling_modes > 0) {
            own.buckling_modes = own.buckling_modes.max(shapes);
        }
        case.fatigue.take_if(|fatigue| fatigue.required_years.is_none());
        Ok(case)
    }

    pub fn mass(&self, point: &[f64]) -> Option<f64> {
        let case = self.study.variant(&self.changes(point)).ok()?;
        let structure = Structure::build(&case, &Progress::new(&|_| ())).ok()?;
        Some(results::describe(NamedModel::Parts(&structure)).model.mass)
    }

    /// Where the nodes of a design's shells lie. Its neighbours keep that, so no thickness changes their mesh.
    pub fn depths(&self, point: &[f64]) -> Depths {
        let Ok(case) = self.study.variant(&self.changes(point)) else { return Depths::new() };
        let depth = |part: &Part| {
            let Body::Skinned { loft, skin } = &part.design.member()?.body else { return None };
            Some((part.design.name.clone(), skin.build.mid_depth(loft).ok()?))
        };
        case.parts.iter().filter_map(depth).collect()
    }

    pub fn response(&self, case: &Case, summary: &Summary) -> Response {
        Response { mass: summary.model.mass, limits: self.setup.limits.excesses(case, summary) }
    }

    /// Toward the first of a variable's probes that keeps the mesh, and changes the design a little.
    pub fn estimate(
        &self,
        point: &[f64],
        variable: usize,
        base: &Response,
        (baseline, depths): (&Baseline, &Depths),
    ) -> Option<(Probe, NamedFiles)> {
        let dimension = &self.dimensions[variable];
        let mut unchanged = None;
        let mut steep = None;
        let mut has_failed = false;
        for value in dimension.probes(point[variable]) {
            let Ok(mut case) = self.lean(&moved(point, variable, value)) else { continue };
            case.settings.depths.clone_from(depths);
            let Ok(summary) = Job::new(&case).run_as(Kinship::Near(baseline)) else {
                has_failed = true;
                continue;
            };
            let probe =
                Probe { step: value - point[variable], response: self.response(&case, &summary) };
            let is_same = probe.response.is_like(base);
            let is_steep = dimension.axis.listed.is_empty()
                && (probe.response.worst() - base.worst()).abs() > STEEP;
            let found = Some((probe, named_files(&case.written)));
            match (is_same, is_steep) {
                (true, _) => unchanged = found,
                (_, true) => steep = found,
                _ => return found,
            }
        }
        // The shorter steps may only have been rounded away.
        steep.or(unchanged.filter(|_| !has_failed))
    }
}
