//! The records of sweeps, sizings and convergence studies.

use super::figures::Verdict;
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

/// What a study compares. Each is the worst of all load cases, and `None` where the case does not ask
/// for it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Figures {
    /// The mass.
    pub mass: f64,
    /// The largest displacement.
    pub max_displacement: Option<f64>,
    /// The highest failure index.
    pub max_failure_index: Option<f64>,
    /// The lowest buckling factor.
    pub buckling_factor: Option<f64>,
    /// The lowest frequency that is not zero, at rest or in any load case, in Hz.
    pub frequency: Option<f64>,
    /// The fatigue life, up to a million years.
    pub life_years: Option<f64>,
    /// The outcome of all design checks.
    pub verdict: Verdict,
    /// What that verdict leaves out or may have wrong.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub doubts: Vec<String>,
}

/// The variants of a sweep, or of one shard of it. It prints as a table.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct SweepReport {
    /// The version of this layout.
    pub format: u32,
    /// The keys of the grid; the last varies fastest.
    pub grid: Vec<String>,
    /// In the order of the file.
    pub variants: Vec<Variant>,
    /// What is doubtful about the sweep as a whole.
    pub warnings: Vec<String>,
}

/// One run of a study.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Variant {
    /// Its name among the `variants`, if it has one.
    pub name: String,
    /// Each key that it changes, with its value.
    pub values: IndexMap<String, String>,
    /// Where its results are, within the study's folder.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub folder: String,
    /// `None` if it could not be run.
    pub figures: Option<Figures>,
    /// Why not.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<String>,
    /// Those of its run.
    pub warnings: Vec<String>,
}

impl SweepReport {
    /// Whether any variant fails a design check, or could not be run.
    pub fn fails(&self) -> bool {
        self.variants.iter().any(|variant| {
            variant.figures.as_ref().is_none_or(|figures| figures.verdict == Verdict::Fail)
        })
    }
}

/// The outcome of a sizing. It prints as a table.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct SizingReport {
    /// The version of this layout.
    pub format: u32,
    /// Whether `best` meets every limit.
    pub feasible: bool,
    /// Whether every lighter design was tried. Otherwise the optimum is a local one.
    pub exhaustive: bool,
    /// The winner, with the figures of its full run; or else the design that came nearest.
    pub best: Variant,
    /// Each limit that it meets, with its own value.
    pub met: Vec<String>,
    /// Each that it does not.
    pub missed: Vec<String>,
    /// The winner as a case file, with paths from the study's folder.
    #[serde(skip)]
    pub case: Option<String>,
    /// Every design that was run, in order.
    pub trials: Vec<Variant>,
    /// How many sensitivities were estimated beside those, each from the solution of one of them.
    pub estimates: usize,
    /// What is doubtful.
    pub warnings: Vec<String>,
}

/// The outcome of a convergence study. It prints as a table.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ConvergenceReport {
    /// The version of this layout.
    pub format: u32,
    /// From the coarsest. The second is the case's own.
    pub meshes: Vec<MeshLevel>,
    /// Each figure, by a name such as `gust: failure index`.
    pub figures: IndexMap<String, Convergence>,
    /// What is doubtful, in the study or on its finest mesh.
    pub warnings: Vec<String>,
}

/// One mesh of a convergence study.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct MeshLevel {
    /// Its `mesh.refinement`.
    pub refinement: f64,
    /// Its elements.
    pub elements: usize,
}

/// One figure on all meshes, in SI. The three finest give its error.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Convergence {
    /// Its unit, if it has one.
    pub unit: String,
    /// On each mesh.
    pub values: Vec<f64>,
    /// What they do.
    pub trend: Trend,
    /// The power of the element size with which its changes fall.
    pub order: Option<f64>,
    /// Its value without any error of the mesh, if it converges.
    pub extrapolated: Option<f64>,
    /// The estimated error on the finest mesh, as a share of the value there.
    pub error: Option<f64>,
    /// The same on the case's own mesh.
    pub own_error: Option<f64>,
    /// For a peak, where it lies on the finest mesh.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub place: Option<String>,
    /// Whether that is at a support or connection.
    pub at_constraint: bool,
}

impl ConvergenceReport {
    /// Whether any figure is singular or has not settled.
    pub fn fails(&self) -> bool {
        self.figures.values().any(|figure| figure.error.is_none())
    }
}

/// What a figure does as the mesh is refined.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Trend {
    /// Its changes shrink steadily, so it is extrapolated.
    Converges,
    /// Its changes are small or swing about, so their size is its error.
    Settles,
    /// It is a peak that grows without limit.
    Singular,
    /// These meshes do not tell.
    #[default]
    Unsettled,
}
