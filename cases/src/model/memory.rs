//! How much memory a problem needs, and what to do if that is not free.

use super::steps::{Procedure, Step, Stiffness};
use crate::diagnostic::{Error, Result};
use crate::memory::{GIB, VARIABLE, available};
use crate::quantity::format::length;
use bladeframe_fem::{Element, MemoryPlan, Model};

/// Load cases solved together: enough to share the reading of the factor, few enough to hold.
pub(crate) const BATCH: usize = 12;

/// What these steps take. Nothing where the system does not tell what is free.
pub(super) fn plan<'a>(
    steps: impl IntoIterator<Item = &'a Step<'a>>,
) -> Result<Option<MemoryPlan>> {
    let mut modes = 0;
    let mut load_cases = 0;
    let mut snapshots = 0;
    // A stiffened, shifted or tangent matrix is factorised beside the elastic one.
    let mut has_second_factor = false;
    // The search for buckling factors has one more beside those two.
    let mut has_third_factor = false;
    for step in steps {
        modes = step.shapes().into_iter().fold(modes, usize::max);
        match step.procedure {
            Procedure::Static(statics) => {
                load_cases += 1;
                let is_stiffened =
                    !matches!(statics.stiffness, Stiffness::Elastic | Stiffness::Nonlinear);
                has_third_factor |= is_stiffened && statics.buckling.is_some();
                has_second_factor |=
                    statics.stiffness != Stiffness::Elastic || step.shapes() != [0, 0];
            }
            Procedure::Modes(_, about) => has_second_factor |= about.is_some(),
            Procedure::Campbell(..) => has_second_factor = true,
            Procedure::Fatigue(count) => snapshots = count,
        }
    }
    let Some(bytes) = available()? else { return Ok(None) };
    let mut plan = MemoryPlan::new(bytes as usize);
    let for_modes = if modes > 0 { 60 + 5 * modes } else { 0 };
    plan.factors += usize::from(has_second_factor) + usize::from(has_third_factor);
    plan.matrices += 2 * usize::from(modes > 0) + 2 * usize::from(has_second_factor);
    plan.vectors = (16 * load_cases.min(BATCH)).max(for_modes) + 17 * snapshots;
    plan.load_cases = (modes == 0 && !has_second_factor).then_some(load_cases);
    Ok(Some(plan))
}

/// `sized` is the part with the most elements and its element size, if the case sets that.
pub(super) fn too_large(
    model: &Model,
    [needed, available]: [usize; 2],
    sized: Option<(&str, f64)>,
) -> Error {
    let solids =
        model.elements().iter().filter(|element| matches!(element, Element::Solid(_))).count();
    // Below the 2 and 4 of a uniform mesh, since curved places keep their small elements.
    let power = if 2 * solids > model.elements().len() { 2.5 } else { 1.5 };
    let growth = (10.5 * (needed as f64 / available as f64).powf(1.0 / power)).ceil() / 10.0;
    let example = sized.map_or(String::new(), |(part, size)| {
        format!(", with an `element_size` of {} for `{part}`", length(size * growth))
    });
    Error::analysis(
        format!(
            "the model needs about {:.2} GiB of memory, and {:.2} GiB are free",
            needed as f64 / GIB,
            available as f64 / GIB
        ),
        format!(
            "make the elements {growth} times as large{example}; or set {VARIABLE} to try with more"
        ),
    )
}
