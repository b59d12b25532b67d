/// A material or laminate that cannot exist, or a layup code that cannot be read.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{cause}")]
#[non_exhaustive]
pub struct MaterialError {
    /// The property at fault, named as in a case file.
    pub property: &'static str,
    /// What is wrong.
    pub cause: String,
    /// What to do about it.
    pub remedy: String,
}

impl MaterialError {
    pub(crate) fn new(
        property: &'static str,
        cause: impl Into<String>,
        remedy: impl Into<String>,
    ) -> Self {
        Self { property, cause: cause.into(), remedy: remedy.into() }
    }
}

pub(crate) fn require_positive(values: &[(&'static str, f64)]) -> Result<(), MaterialError> {
    match values.iter().find(|(_, value)| !(value.is_finite() && *value > 0.0)) {
        None => Ok(()),
        Some(&(property, value)) => Err(MaterialError::new(
            property,
            format!("`{property}` is {value}, but must be greater than zero"),
            "give a positive value; compressive strengths are magnitudes too",
        )),
    }
}
