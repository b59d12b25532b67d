//! The materials that a check leaves out. No design may win by choosing one.

use crate::Case;
use crate::input::edits::Change;
use crate::input::studies::{Choices, SizingSetup, Variable};
use crate::study::Study;
use indexmap::IndexSet;

impl Study<'_> {
    /// What stays unchecked whichever name is chosen from the lists.
    pub(super) fn always_unchecked(&self, setup: &SizingSetup) -> IndexSet<String> {
        let mut always = unchecked(self.case);
        for Variable { key, choices } in &setup.variables {
            let Choices::Listed(values) = choices else { continue };
            let names = values.iter().filter(|value| {
                value.as_str().is_some_and(|text| text.starts_with(char::is_alphabetic))
            });
            for case in names.filter_map(|value| {
                self.variant(&[Change { key: key.clone(), value: value.clone() }]).ok()
            }) {
                let gaps = unchecked(&case);
                always.retain(|gap| gaps.contains(gap));
            }
        }
        always
    }
}

/// Each material of a case that a check would leave out.
pub(super) fn unchecked(case: &Case) -> IndexSet<String> {
    let (mut gaps, fatigue) =
        (IndexSet::new(), case.fatigue.as_ref().filter(|fatigue| fatigue.required_years.is_some()));
    for material in
        case.parts.iter().filter_map(|part| crate::model::materials(&part.design)).flatten()
    {
        gaps.extend(
            material.strength().is_none().then(|| format!("`{}` has no strength", material.name())),
        );
        gaps.extend(
            fatigue
                .is_some_and(|fatigue| !fatigue.curves.contains_key(material.name()))
                .then(|| format!("`{}` has no S-N curve", material.name())),
        );
    }
    gaps
}
