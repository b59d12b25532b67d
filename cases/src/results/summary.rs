//! The results of a run, as `summary.json` holds them. Everything is in SI and global axes.

use super::campbell::CampbellSummary;
use super::figures::{Load, Verdict};
use super::modes::ModeSummary;
use crate::diagnostic::Error;
use crate::progress::Record;
use indexmap::{IndexMap, IndexSet};
use serde::{Deserialize, Serialize};
use std::time::Duration;

/// The results of a run. It prints as the table that the command line shows.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Summary {
    /// The version of this layout.
    pub format: u32,
    /// The title of the case.
    pub title: String,
    /// Whether the figures are in the units of a deck, and not in SI.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub deck_units: bool,
    /// The size and mass of the model.
    pub model: ModelSummary,
    /// Natural frequencies in Hz, if the case asks for modes.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub frequencies: Option<Vec<f64>>,
    /// What each of those modes is.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub modes: Vec<ModeSummary>,
    /// Frequencies against rotor speed, if the case asks for them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub campbell: Option<CampbellSummary>,
    /// The life, if the case asks for it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fatigue: Option<super::fatigue::FatigueSummary>,
    /// Each load case, in the order of the file.
    pub load_cases: IndexMap<String, LoadCaseSummary>,
    /// The load case with the highest failure index, if there are several.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub governing_case: Option<String>,
    /// The name of each step of `results.pvd`, from time 0.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub steps: Vec<String>,
    /// Each analysis that failed, with the cause. Only the summary of an [`Error`] has any.
    #[serde(skip_serializing_if = "IndexMap::is_empty")]
    pub unfinished: IndexMap<String, String>,
    /// What is doubtful.
    pub warnings: Vec<String>,
    /// Each value that the case left to a default.
    pub defaults: Vec<String>,
    /// The names of the files that were written.
    pub files: Vec<String>,
    /// The time of each phase. It is not stored, so that equal runs give equal files.
    #[serde(skip)]
    pub times: Vec<(&'static str, Duration)>,
}

impl Summary {
    /// Whether any load case, or the fatigue life, fails a design check, or did not finish.
    pub fn fails(&self) -> bool {
        !self.unfinished.is_empty()
            || self.load_cases.values().any(|case| case.verdict == Verdict::Fail)
            || self.fatigue.as_ref().is_some_and(|fatigue| fatigue.verdict == Verdict::Fail)
    }

    /// Those of all load cases, each once.
    pub(crate) fn doubts(&self) -> Vec<&str> {
        let all = self.load_cases.values().flat_map(|case| &case.doubts).map(String::as_str);
        all.collect::<IndexSet<_>>().into_iter().collect()
    }

    /// Whether any analysis has results here.
    pub(crate) fn has_results(&self) -> bool {
        !self.load_cases.is_empty() || self.frequencies.is_some() || self.campbell.is_some()
    }

    /// The load cases as the file lists them: one that expands without its members.
    pub(crate) fn entries(&self) -> impl Iterator<Item = (&String, &LoadCaseSummary)> {
        let members: std::collections::HashSet<&String> =
            self.load_cases.values().flat_map(|case| &case.cases).collect();
        self.load_cases.iter().filter(move |entry| !members.contains(entry.0))
    }

    pub(crate) fn finished(self, record: Record) -> Self {
        Self { warnings: record.warnings, times: record.times.into_iter().collect(), ..self }
    }
}

impl Error {
    /// How far the analysis got, if it lost its stability or did not converge.
    pub fn last_converged(&self) -> Option<&LastConverged> {
        self.attachment()
    }

    /// The results of the run's other analyses, if any finished. They are no verdict on the design.
    pub fn finished(&self) -> Option<&Summary> {
        self.attachment()
    }
}

/// The size and mass of a model.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ModelSummary {
    /// The nodes of the mesh.
    pub nodes: usize,
    /// The elements.
    pub elements: usize,
    /// The equations that were solved; 0 after a check alone.
    pub unknowns: usize,
    /// The numbers in the factor of the stiffness, each of which takes 8 bytes; 0 after a check alone.
    pub factor_entries: usize,
    /// The mass.
    pub mass: f64,
    /// The centre of mass.
    pub centre_of_mass: [f64; 3],
    /// The inertia tensor about that centre.
    pub inertia: [[f64; 3]; 3],
    /// Each part, in the order of the file.
    pub parts: IndexMap<String, PartSummary>,
    /// Each material, the heaviest first. Point masses and sections given as matrices have none.
    #[serde(skip_serializing_if = "IndexMap::is_empty")]
    pub materials: IndexMap<String, MaterialSummary>,
    /// What each tie found.
    #[serde(skip_serializing_if = "IndexMap::is_empty")]
    pub ties: IndexMap<String, TieSummary>,
}

/// How much of a material the model has.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct MaterialSummary {
    /// Its mass in all parts and their copies.
    pub mass: f64,
}

/// The size and mass of a part.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct PartSummary {
    /// Its elements.
    pub elements: usize,
    /// Its mass.
    pub mass: f64,
    /// For a beam, the section of its first element.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub section: Option<SectionSummary>,
    /// For a solid of one material: the positive and negative strength of each stress component
    /// alone, in material axes and without safety factors.
    #[serde(skip_serializing_if = "IndexMap::is_empty")]
    pub strengths: IndexMap<String, [Option<f64>; 2]>,
}

/// A beam's section, in its axes: z toward the upper side, and y toward the trailing edge unless the part is mirrored.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct SectionSummary {
    /// Axial stiffness.
    pub ea: f64,
    /// Shear stiffness along y and z.
    pub ga: [f64; 2],
    /// Torsional stiffness.
    pub gj: f64,
    /// Bending stiffness about y (flapwise) and z (edgewise).
    pub ei: [f64; 2],
    /// Mass per length.
    pub mass_per_length: f64,
    /// The centre of mass.
    pub mass_centre: [f64; 2],
    /// Where an axial force causes no bending.
    pub elastic_centre: [f64; 2],
    /// Where a shear force causes no twist.
    pub shear_centre: [f64; 2],
    /// About the span line, ordered axial, shear y, shear z, torsion, bending about y and about z.
    pub stiffness: [[f64; 6]; 6],
    /// In the same order.
    pub mass: [[f64; 6]; 6],
}

/// What a tie found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct TieSummary {
    /// How many nodes follow the other side.
    pub nodes: usize,
    /// The widest gap that it bridges.
    pub largest_gap: f64,
}

/// What a connection exerts on each of its regions.
pub type ConnectionLoads = IndexMap<String, Load>;

/// The results of one part in one load case.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct PartResult {
    /// Its highest failure index.
    pub max_failure_index: Option<f64>,
    /// For a rod or cable, its tension; exactly zero in a slack cable.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub axial_force: Option<f64>,
    /// Its highest von Mises stress; for a laminate, in the ply that governs each element.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_von_mises: Option<f64>,
    /// For a solid, the least margin of safety of each stress component that is not zero.
    #[serde(skip_serializing_if = "IndexMap::is_empty")]
    pub margins_of_safety: IndexMap<String, f64>,
    /// In a study: the highest failure index in each of some patches along its span and round it.
    #[serde(skip)]
    pub(crate) patches: Vec<f64>,
}

/// The results of one load case, with its load factor applied.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct LoadCaseSummary {
    /// The factor on its loads.
    pub factor: f64,
    /// How it was solved.
    pub theory: Theory,
    /// The largest displacement of any node.
    pub max_displacement: f64,
    /// Where that node lies.
    pub max_displacement_position: [f64; 3],
    /// The sum of the loads, about the origin.
    pub applied: Load,
    /// The sum of what the supports exert, about the origin.
    pub reaction: Load,
    /// What is left of load plus reaction, over the summed magnitude of the loads.
    pub imbalance: f64,
    /// What each supported region exerts, about its own point.
    pub supports: IndexMap<String, Load>,
    /// What each connection exerts on its regions, about their own points.
    #[serde(skip_serializing_if = "IndexMap::is_empty")]
    pub connections: IndexMap<String, ConnectionLoads>,
    /// Each part.
    pub parts: IndexMap<String, PartResult>,
    /// The highest failure index; `None` where no material has a strength.
    pub max_failure_index: Option<f64>,
    /// The factor on the loads at which the first ply fails; `None` also without load.
    pub min_strength_ratio: Option<f64>,
    /// Where the highest failure index is.
    pub governing: Option<Governing>,
    /// If that is at a support or tie: the highest index away from all of them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub governing_away: Option<Governing>,
    /// In a convergence study: the highest index a section's width or more from all of them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub governing_clear: Option<Governing>,
    /// The outcome of the design checks.
    pub verdict: Verdict,
    /// What that verdict leaves out or may have wrong, in a few words each. The warnings say more.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub doubts: Vec<String>,
    /// The mean motion of each probed region.
    pub probes: IndexMap<String, Probe>,
    /// Natural frequencies in Hz about its state without the load factor, and without Coriolis forces.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub frequencies: Option<Vec<f64>>,
    /// What each of those modes is.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub modes: Vec<ModeSummary>,
    /// The lowest multiples of its loads at which it buckles; empty if it never does.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub buckling_factors: Option<Vec<f64>>,
    /// In a study: the same by shape and then by rod, in an order that an estimate keeps.
    #[serde(skip)]
    pub(crate) buckling_ways: Vec<f64>,
    /// The check of the lowest of them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub buckling: Option<BucklingSummary>,
    /// Each converged step of a nonlinear solution.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub history: Vec<LoadStep>,
    /// What the rotor does, if it runs.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rotor: Option<super::rotor::RotorSummary>,
    /// For a load case that expands, its members. It then repeats the one that governs, with the
    /// largest displacement, the least strength ratio, the first buckling and the verdict of them all.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub cases: Vec<String>,
    /// The member that governs.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub governing_case: Option<String>,
}

/// How a load case was solved.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Theory {
    /// With the elastic stiffness alone.
    #[default]
    Linear,
    /// Linearly, with the stiffness that its spin and any pretension give and take.
    Stiffened,
    /// In equilibrium on its deformed shape.
    Nonlinear,
}

/// The first way in which a load case buckles.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct BucklingSummary {
    /// The multiple of its loads.
    pub factor: f64,
    /// The lowest factor that passes.
    pub required: f64,
    /// The part that moves most.
    pub part: String,
    /// Where it does.
    pub position: [f64; 3],
    /// The support or connection whose rigid section may raise the factor of a buckle of the skin:
    /// it lies beside that, or where the skin is as stressed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub beside_rigid: Option<String>,
    /// Whether the shells are too large for the waves of the shape, so that the factor may be far off.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub unresolved: bool,
}

/// A converged step of a nonlinear solution.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct LoadStep {
    /// The share of the load case's loads.
    pub load_factor: f64,
    /// The largest displacement of any node.
    pub max_displacement: f64,
    /// The mean motion of each probed region.
    pub probes: IndexMap<String, Probe>,
}

/// How far an analysis got before it broke down. It is not the answer to the case.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct LastConverged {
    /// The load case, or `campbell`.
    pub load_case: String,
    /// The share of its loads that these results belong to.
    pub load_factor: f64,
    /// Those of a load case.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub results: Option<LoadCaseSummary>,
    /// Those of a Campbell diagram.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub campbell: Option<CampbellSummary>,
    /// The names of the files that were written.
    pub files: Vec<String>,
}

/// The place of the highest failure index.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Governing {
    /// The part.
    pub part: String,
    /// The narrowest region that holds the element.
    pub region: String,
    /// The element, counted from 1 as in the `element_id` array.
    pub element: usize,
    /// The ply, counted from 1 at the inside.
    pub ply: usize,
    /// The ply's material.
    pub material: String,
    /// The ply's angle in degrees, right-handed about the outward normal.
    pub angle: f64,
    /// The failure mode.
    pub mode: String,
    /// The position.
    pub position: [f64; 3],
    /// The failure index there.
    pub failure_index: f64,
    /// The support or connection that it lies at, where its value depends on the mesh.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub at_constraint: Option<String>,
    /// If it lies on the kink that the surface has at a station, that station's distance from the root.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub on_crease: Option<f64>,
}

/// The mean motion of a region.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Probe {
    /// The displacement.
    pub displacement: [f64; 3],
    /// The rotation, in radians.
    pub rotation: [f64; 3],
    /// That of its worst element.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub failure_index: Option<f64>,
    /// ε₁₁, ε₂₂ and γ₁₂ in the governing ply of that element.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub ply_strain: Option<[f64; 3]>,
}
