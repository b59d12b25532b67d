//! Warnings for results that lie outside what linear theory can claim.

use super::largest_displacement;
use crate::diagnostic::Place;
use crate::input::LoadCase;
use crate::model::{ShellPart, Structure};
use crate::output::format::length;
use crate::progress::Progress;
use bladeframe_fem::{Dof, Mode, StaticSolution};

/// At this slope a cantilever's linear deflection is about 2 % too large.
const MAX_ROTATION: f64 = 0.2;
/// Of the span. A beam on two supports gets there at a smaller slope than a cantilever.
const MAX_DEFLECTION: f64 = 0.1;
/// Of the section's depth. A span that cannot shorten then carries about 10 % of its load in tension.
const MAX_RESTRAINED_DEFLECTION: f64 = 0.2;

pub(crate) fn check_load_case(
    structure: &Structure,
    case: &LoadCase,
    solution: &StaticSolution,
    progress: &Progress,
) {
    let field = &solution.displacements;
    for (index, part) in structure.parts.iter().enumerate() {
        let deflection = largest_displacement(field, part.nodes.clone()).1;
        let rotation =
            part.nodes.clone().map(|node| field.motion(node).rotation.norm()).fold(0.0, f64::max);
        let (name, moves) = (&part.part.name, length(deflection));
        let doubt = if rotation > MAX_ROTATION || deflection > MAX_DEFLECTION * part.length() {
            format!(
                "`{name}` moves {moves} ({:.0} % of its span) and turns by up to {:.0}°",
                100.0 * deflection / part.length(),
                rotation.to_degrees()
            )
        } else if cannot_shorten(structure, index)
            && deflection > MAX_RESTRAINED_DEFLECTION * depth(structure, part)
        {
            format!("`{name}` moves {moves} between supports that keep it from shortening")
        } else {
            continue;
        };
        progress.warn(&case.place.warning(format!(
            "load case `{}`: {doubt}; the deflection is too large for linear theory, so take the results as estimates",
            case.name,
        )));
    }
}

/// Whether two different regions hold the part along its span.
fn cannot_shorten(structure: &Structure, part: usize) -> bool {
    let along = Dof::ALL[structure.parts[part].surface.placement().span().iamax()];
    let holding = structure
        .case
        .supports
        .iter()
        .filter(|support| support.on.part == part && support.fix.contains(&along));
    let selections: Vec<_> = holding.map(|support| &support.on.selection).collect();
    selections.iter().any(|selection| *selection != selections[0])
}

fn depth(structure: &Structure, part: &ShellPart) -> f64 {
    let outline =
        part.surface.stations().iter().map(|station| station.airfoil.depth() * station.chord);
    outline.fold(0.0, f64::max) + structure.section(part.elements.start).laminate().thickness()
}

pub(crate) fn check_modes(modes: &[Mode], place: &Place, progress: &Progress) {
    let rigid = modes.iter().filter(|mode| mode.frequency == 0.0).count();
    if rigid > 0 {
        let text = format!(
            "the model is free to move, so {rigid} of the {} modes are rigid motions at 0 Hz",
            modes.len()
        );
        progress.warn(&place.warning(text));
    }
}
