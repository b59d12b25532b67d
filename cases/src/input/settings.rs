//! What holds for the whole case: criterion, safety factors, modes and output.

use super::value::{Table, Value};
use super::{Notes, keys};
use crate::diagnostic::{Place, Result};
use bladeframe_materials::{Criterion, StrengthCheck};

/// By the name of a part, how far below its outline the nodes of its shells lie.
pub(crate) type Depths = std::collections::HashMap<String, bladeframe_mesh::Varying>;

#[derive(Clone, Debug)]
pub(crate) struct Settings {
    pub check: StrengthCheck,
    /// For each load case that gives no `factor`.
    pub load_factor: Option<f64>,
    /// How many modes to find, and where they were asked for.
    pub modes: Option<(usize, Place)>,
    /// The lowest buckling factor that passes.
    pub required_buckling: f64,
    pub write_every_ply: bool,
    /// Divides every element size, and what an element may turn or twist.
    pub refinement: f64,
    /// Whether results get the details that only a study needs.
    pub is_studied: bool,
    /// Those that a neighbour of a sized design takes from that.
    pub depths: Depths,
}

impl Settings {
    pub(super) fn read(root: Table, notes: &mut Notes) -> Result<Self> {
        let failure = root.or_default("failure")?.table()?;
        let criterion = read_criterion(notes.or_declared(failure, "failure", "criterion")?)?;
        let factors = root.or_default("safety_factors")?.table()?;
        warn_of_low_factors(factors, notes)?;
        let mut check = StrengthCheck::new(criterion);
        check.laminate_factor =
            notes.or_declared(factors, "safety_factors", "laminates")?.quantity()?;
        check.metal_factor = notes.or_declared(factors, "safety_factors", "metals")?.quantity()?;
        let modes = root.read("modal", |modal| {
            let modes = modal.table()?.require("modes")?;
            Ok((modes.count()?, modes.place()))
        })?;
        Ok(Self {
            check,
            load_factor: factors.optional("loads")?,
            modes,
            required_buckling: factors.quantity("buckling")?,
            write_every_ply: root.or_default("output")?.table()?.word("plies")? == "all",
            refinement: read_refinement(
                root.or_default("mesh")?.table()?.or_default("refinement")?,
            )?,
            is_studied: false,
            depths: Depths::new(),
        })
    }
}

fn warn_of_low_factors(factors: Table, notes: &mut Notes) -> Result<()> {
    for key in keys::table("safety_factors").names("") {
        if factors.optional(key)?.is_some_and(|factor| factor < 1.0) {
            let text = format!(
                "the safety factor on {key} is below 1, which makes the check less safe than none"
            );
            notes.warnings.push(factors.require(key)?.place().warning(text));
        }
    }
    Ok(())
}

fn read_refinement(value: Value) -> Result<f64> {
    match value.quantity()? {
        refinement @ 0.05..=100.0 => Ok(refinement),
        _ => Err(value
            .error("the refinement is out of range", "give 0.05 to 100, or change `element_size`")),
    }
}

pub(super) fn read_criterion(value: Value) -> Result<Criterion> {
    let word = value.word()?;
    let criterion = Criterion::ALL.iter().find(|criterion| criterion.name() == word);
    Ok(*criterion.expect("each declared word names a criterion"))
}
