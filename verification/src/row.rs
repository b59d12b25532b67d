//! A row of the table, and the study that computes it.

/// A result, or any error.
pub type Fallible<T> = Result<T, Box<dyn std::error::Error + Send + Sync>>;

/// The rows of a study, or why it could not be run.
pub type Outcome = Fallible<Vec<Row>>;

/// One model, or one family of models, from one publication.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Study {
    /// Its heading.
    pub title: &'static str,
    /// Where its reference values come from.
    pub source: &'static str,
    /// The model, mesh and assumptions.
    pub method: &'static str,
    /// Whether it is quick enough to be a test.
    pub quick: bool,
    /// Whether it reads files of other projects.
    pub needs_reference_files: bool,
    /// Computes its rows.
    pub run: fn() -> Outcome,
}

impl Study {
    pub(crate) fn new(
        title: &'static str,
        source: &'static str,
        method: &'static str,
        run: fn() -> Outcome,
    ) -> Self {
        Self { title, source, method, quick: true, needs_reference_files: false, run }
    }

    pub(crate) fn with_reference_files(self) -> Self {
        Self { quick: false, needs_reference_files: true, ..self }
    }
}

/// How much a row proves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Class {
    /// The source gives enough to reproduce the value.
    Match,
    /// The source omits an input, so only a wide band is asserted.
    Indicative,
    /// An unknown input is fitted to the value, which is therefore evidence of nothing.
    Calibrated,
    /// The printed value is wrong for a known reason; the corrected one is asserted.
    SourceError,
    /// It repeats a row on another mesh, to show convergence.
    OtherMesh,
}

impl Class {
    pub(crate) const ALL: [Self; 5] =
        [Self::Match, Self::Indicative, Self::Calibrated, Self::SourceError, Self::OtherMesh];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Match => "match",
            Self::Indicative => "indicative",
            Self::Calibrated => "calibrated",
            Self::SourceError => "source error",
            Self::OtherMesh => "other mesh",
        }
    }
}

/// What our value must do.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Tolerance {
    /// Lie within this percentage of the reference.
    Percent(f64),
    /// Lie within this distance of the reference.
    Absolute(f64),
    /// Lie between two values.
    Between(f64, f64),
    /// Exceed the reference.
    Above,
    /// Stay under it.
    Below,
}

/// A reference value beside ours.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Row {
    /// What is compared, with its unit.
    pub quantity: String,
    /// The published value.
    pub reference: f64,
    /// Ours.
    pub ours: f64,
    /// How much the row proves.
    pub class: Class,
    /// The cause, if the row is known to miss.
    pub known_miss: Option<&'static str>,
    /// Where the reference comes from, if not from the study's source.
    pub source: Option<&'static str>,
    pub(crate) tolerance: Tolerance,
}

impl Row {
    pub(crate) fn new(
        quantity: impl Into<String>,
        reference: f64,
        ours: f64,
        tolerance: Tolerance,
    ) -> Self {
        let quantity = quantity.into();
        Self {
            quantity,
            reference,
            ours,
            class: Class::Match,
            known_miss: None,
            source: None,
            tolerance,
        }
    }

    pub(crate) fn within(
        percent: f64,
        quantity: impl Into<String>,
        reference: f64,
        ours: f64,
    ) -> Self {
        Self::new(quantity, reference, ours, Tolerance::Percent(percent))
    }

    pub(crate) fn within_twofold(quantity: impl Into<String>, reference: f64, ours: f64) -> Self {
        Self::new(quantity, reference, ours, Tolerance::Between(0.5 * reference, 2.0 * reference))
            .class(Class::Indicative)
    }

    pub(crate) fn on_mesh(self, size: &str) -> Self {
        Self {
            quantity: format!("{}, with {size} elements", self.quantity),
            class: Class::OtherMesh,
            ..self
        }
    }

    pub(crate) fn class(self, class: Class) -> Self {
        Self { class, ..self }
    }

    /// The reference is corrected; this is what the source prints.
    pub(crate) fn printed(self, printed: f64) -> Self {
        Self {
            quantity: format!("{} (printed {printed})", self.quantity),
            class: Class::SourceError,
            ..self
        }
    }

    pub(crate) fn source(self, source: &'static str) -> Self {
        Self { source: Some(source), ..self }
    }

    /// Keeps a row that misses in the table, with what is known of the cause.
    pub fn known_miss(self, cause: &'static str) -> Self {
        Self { known_miss: Some(cause), ..self }
    }

    /// Whether our value meets the tolerance.
    pub fn holds(&self) -> bool {
        let difference = (self.ours - self.reference).abs();
        match self.tolerance {
            Tolerance::Percent(percent) => difference <= 0.01 * percent * self.reference.abs(),
            Tolerance::Absolute(limit) => difference <= limit,
            Tolerance::Between(low, high) => (low..=high).contains(&self.ours),
            Tolerance::Above => self.ours > self.reference,
            Tolerance::Below => self.ours < self.reference,
        }
    }

    /// Whether the row holds, or misses and is known to. A known miss that holds is out of date.
    pub fn is_as_recorded(&self) -> bool {
        self.holds() == self.known_miss.is_none()
    }
}
