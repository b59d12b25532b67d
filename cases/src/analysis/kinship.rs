//! How a run stands to others on the same mesh. A sizing solves one design, and estimates its
//! neighbours from that. Only the model as it is drawn takes part; any other is solved in full.

use bladeframe_fem::{Analysis, Baseline, FemError, Model, Watcher};

pub(crate) enum Kinship<'a> {
    Alone,
    /// It leaves its baseline here, if its model can have one.
    Base(&'a mut Option<Baseline>),
    Near(&'a Baseline),
}

impl<'a> Kinship<'a> {
    pub(super) fn analyse<'m>(
        &self,
        model: &'m Model,
        watcher: Watcher<'m>,
    ) -> Result<Analysis<'m>, FemError>
    where
        'a: 'm,
    {
        match *self {
            Self::Alone => Analysis::watched(model, watcher),
            Self::Base(_) => {
                let mut analysis = Analysis::watched(model, watcher)?;
                analysis.keep_findings();
                Ok(analysis)
            }
            Self::Near(baseline) => Analysis::near(model, baseline),
        }
    }

    pub(super) fn finish(self, analysis: Analysis) {
        if let Self::Base(slot) = self {
            *slot = analysis.into_baseline();
        }
    }
}
