//! The arrays of each `.vtu` file.

use super::vtu::{Array, Grid};
use crate::Vec3;
use crate::model::Structure;
use crate::results::{degrees, largest_displacement};
use bladeframe_fem::{Element, Mode, NodalField, ShellResult};
use bladeframe_materials::{Face, FailureMode, PlyState};

const XYZ: &[&str] = &["x", "y", "z"];
const IN_PLANE: &[&str] = &["xx", "yy", "xy"];
const IN_PLY: &[&str] = &["11", "22", "12"];
/// An unloaded element's strength ratio is infinite, which would blank a colour map.
const MAX_STRENGTH_RATIO: f64 = 1000.0;

fn vectors(name: impl Into<String>, values: impl Iterator<Item = Vec3>) -> Array {
    Array::tuples(name, XYZ, values.map(<[f64; 3]>::from))
}

/// The mesh with its numbering, walls and directions.
pub(crate) fn mesh(structure: &Structure) -> Grid {
    let (nodes, elements) =
        (&structure.model.nodes()[..structure.mesh_nodes], structure.model.elements());
    let mut grid = Grid::new(nodes, elements.iter().map(Element::cell));
    let each = || 0..elements.len();
    let frames: Vec<[Vec3; 3]> =
        elements.iter().map(|element| element.cell().frame(nodes)).collect();
    let parts = structure
        .parts
        .iter()
        .enumerate()
        .flat_map(|(index, part)| part.elements.clone().map(move |_| index));
    let laminate = |element: usize| {
        structure
            .case
            .laminates
            .get_index_of(&structure.part_of_element(element).lining(element).layup.name)
            .unwrap_or(0)
    };
    grid.point_data.push(Array::integers("node_id", 1..=nodes.len()));
    grid.cell_data = vec![
        Array::scalars(
            "thickness",
            each().map(|element| structure.section(element).laminate().thickness()),
        ),
        Array::integers("element_id", 1..=elements.len()),
        Array::integers("part", parts),
        Array::integers("laminate", each().map(laminate)),
        vectors("normal", frames.iter().map(|frame| frame[2])),
        vectors("direction_0", frames.iter().map(|frame| frame[0])),
    ];
    grid.legends = vec![
        ("part_names", structure.parts.iter().map(|part| part.part.name.clone()).collect()),
        ("laminate_names", structure.case.laminates.keys().cloned().collect()),
    ];
    grid
}

pub(crate) fn load_case(
    structure: &Structure,
    displacements: &NodalField,
    results: &[ShellResult],
) -> Grid {
    let mut grid = mesh(structure);
    let motions = || (0..structure.mesh_nodes).map(|node| displacements.motion(node));
    grid.point_vectors = vec![
        vectors("displacement", motions().map(|m| m.displacement)),
        vectors("rotation", motions().map(|m| m.rotation)),
    ];

    let critical = || results.iter().map(|result| &result.critical);
    let laminate = |element: usize| structure.section(element).laminate();
    let resultants = || {
        results
            .iter()
            .enumerate()
            .map(|(element, result)| laminate(element).abd() * result.centre.deformation)
    };
    let ratios = critical().map(|ply| {
        ply.failure.map_or(MAX_STRENGTH_RATIO, |f| f.strength_ratio.min(MAX_STRENGTH_RATIO))
    });
    let arrays = [
        Array::scalars(
            "failure_index",
            critical().map(|ply| ply.failure.map_or(0.0, |failure| failure.index)),
        ),
        Array::scalars("strength_ratio", ratios),
        Array::integers(
            "failure_mode",
            critical().map(|ply| ply.failure.map_or(0, |failure| failure.mode as usize)),
        ),
        Array::integers("governing_ply", critical().map(|ply| ply.ply + 1)),
        Array::scalars(
            "ply_angle",
            critical()
                .enumerate()
                .map(|(element, ply)| degrees(laminate(element).plies()[ply.ply].angle)),
        ),
        Array::tuples(
            "ply_strain",
            IN_PLY,
            critical().map(|ply| <[f64; 3]>::from(ply.state.strain)),
        ),
        Array::tuples(
            "ply_stress",
            IN_PLY,
            critical().map(|ply| <[f64; 3]>::from(ply.state.stress)),
        ),
        Array::tuples(
            "ply_shear_stress",
            &["13", "23"],
            critical().map(|ply| <[f64; 2]>::from(ply.state.transverse_shear)),
        ),
        Array::scalars("von_mises", critical().map(|ply| ply.state.von_mises())),
        Array::tuples("force_resultant", IN_PLANE, resultants().map(|r| [r[0], r[1], r[2]])),
        Array::tuples("moment_resultant", IN_PLANE, resultants().map(|r| [r[3], r[4], r[5]])),
        Array::tuples(
            "shear_resultant",
            &["xz", "yz"],
            results.iter().map(|result| <[f64; 2]>::from(result.centre.shear_force)),
        ),
    ];
    grid.cell_data.splice(0..0, arrays);
    if structure.case.settings.write_every_ply {
        let most =
            (0..results.len()).map(|element| laminate(element).plies().len()).max().unwrap_or(0);
        grid.cell_data.extend((0..most).flat_map(|ply| one_ply(structure, results, ply)));
    }
    let modes = FailureMode::ALL.iter().map(|mode| mode.name());
    grid.legends.push((
        "failure_mode_names",
        ["not checked"].into_iter().chain(modes).map(str::to_owned).collect(),
    ));
    grid
}

/// At the centre of each element; zero where its laminate has fewer plies.
fn one_ply(structure: &Structure, results: &[ShellResult], ply: usize) -> Vec<Array> {
    let sections = || {
        let each = results
            .iter()
            .enumerate()
            .map(|(element, result)| (structure.section(element), result));
        each.map(move |entry| Some(entry).filter(|entry| ply < entry.0.laminate().plies().len()))
    };
    let indices = sections().map(|entry| {
        let failure = entry.and_then(|(wall, result)| {
            wall.laminate().critical_level(&[result.centre], ply, wall.check()).failure
        });
        failure.map_or(0.0, |failure| failure.index)
    });
    let mut arrays = vec![Array::scalars(format!("ply_{}_failure_index", ply + 1), indices)];
    for (face, name) in [(Face::Bottom, "bottom"), (Face::Top, "top")] {
        let states = sections().map(|entry| {
            entry.map(|(wall, result)| wall.laminate().ply_state(&result.centre, ply, face))
        });
        let states: Vec<PlyState> = states.map(Option::unwrap_or_default).collect();
        arrays.push(Array::tuples(
            format!("ply_{}_strain_{name}", ply + 1),
            IN_PLY,
            states.iter().map(|s| <[f64; 3]>::from(s.strain)),
        ));
        arrays.push(Array::tuples(
            format!("ply_{}_stress_{name}", ply + 1),
            IN_PLY,
            states.iter().map(|s| <[f64; 3]>::from(s.stress)),
        ));
    }
    arrays
}

/// Each shape is scaled to a largest displacement of 1, whose largest component is positive.
pub(crate) fn modes(structure: &Structure, modes: &[Mode]) -> Grid {
    let mut grid = mesh(structure);
    let nodes = || 0..structure.mesh_nodes;
    for (k, mode) in modes.iter().enumerate() {
        let (node, largest) = largest_displacement(&mode.shape, nodes());
        let peak = mode.shape.motion(node).displacement;
        let scale = if largest > 0.0 { peak[peak.iamax()].signum() / largest } else { 1.0 };
        grid.point_vectors.push(vectors(
            format!("mode_{}", k + 1),
            nodes().map(|node| mode.shape.motion(node).displacement * scale),
        ));
    }
    grid.field_data.push(Array::scalars("frequencies", modes.iter().map(|mode| mode.frequency)));
    grid
}
