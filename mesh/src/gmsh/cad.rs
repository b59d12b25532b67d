//! Meshes a STEP file or a Gmsh script. The program and the library open the same script of ours.

use super::MshFile;
#[cfg(feature = "gmsh-lib")]
use super::library::generate;
#[cfg(not(feature = "gmsh-lib"))]
use super::program::generate;
use crate::spacing::check_cell_count;
use crate::{Culprit, MeshError};
use std::path::Path;

/// Gmsh's tolerances suit parts that are measured in millimetres.
const MILLIMETRE: f64 = 1e-3;

/// How to mesh.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct CadOptions {
    /// The largest element, in the units of the result. Curved faces get smaller ones.
    pub element_size: f64,
    /// 1 or 2.
    pub order: usize,
}

impl CadOptions {
    /// Second-order elements of this size.
    pub fn new(element_size: f64) -> Self {
        Self { element_size, order: 2 }
    }
}

/// Meshes the solids of a STEP file, joined where they touch. The result is in metres, whatever
/// unit the file states.
pub fn mesh_step(path: &Path, options: &CadOptions) -> Result<MshFile, MeshError> {
    let geometry = format!(
        "SetFactory(\"OpenCASCADE\");\nGeometry.OCCTargetUnit = \"MM\";\nMerge {};\n\
         solids() = Volume{{:}};\nIf (#solids() > 1)\nBooleanFragments{{Volume{{:}}; Delete;}}{{}}\nEndIf\n",
        quoted(path)?,
    );
    let mut file = mesh(
        &geometry,
        &CadOptions { element_size: options.element_size / MILLIMETRE, ..*options },
    )?;
    file.nodes.iter_mut().for_each(|node| *node *= MILLIMETRE);
    Ok(file)
}

/// Meshes the geometry of a script, in its own units and with its physical groups. A script can
/// run any command, so use only one that you trust.
pub fn mesh_geo(path: &Path, options: &CadOptions) -> Result<MshFile, MeshError> {
    mesh(&format!("Include {};\n", quoted(path)?), options)
}

fn quoted(path: &Path) -> Result<String, MeshError> {
    let absolute =
        std::path::absolute(path).ok().and_then(|path| Some(path.to_str()?.replace('\\', "/")));
    absolute
        .filter(|path| !path.contains(['"', '\n']))
        .map(|path| format!("\"{path}\""))
        .ok_or_else(|| {
            Culprit::Shape.error(
                "Gmsh cannot open a path with a double quote in it",
                "rename the file or its folder",
            )
        })
}

fn mesh(geometry: &str, options: &CadOptions) -> Result<MshFile, MeshError> {
    // A coarse mesh first shows the size of the part, so that a slip of the unit costs no hours.
    let rough = run(geometry, "Mesh.ElementOrder = 1;\n", 1)?;
    let first = rough.nodes.first().copied().unwrap_or_default();
    let (low, high) = rough
        .nodes
        .iter()
        .fold((first, first), |(low, high), node| (low.inf(node), high.sup(node)));
    let sides = (high - low) / options.element_size;
    check_cell_count(
        4.0 * (sides.x * sides.y + sides.y * sides.z + sides.z * sides.x),
        options.element_size,
    )?;
    let settings = |per_circle: usize| {
        format!(
            "Mesh.MeshSizeMax = {size:e};\nMesh.MeshSizeMin = {size:e} / 10;\nMesh.MeshSizeFromCurvature = {per_circle};\n\
         Mesh.ElementOrder = {order};\nMesh.HighOrderOptimize = {optimise};\n",
            size = options.element_size,
            order = options.order,
            optimise = usize::from(options.order > 1),
        )
    };
    // Coarse facets of two curved faces that lie close together can cut each other.
    run(geometry, &settings(12), 3)
        .or_else(|_| run(geometry, &settings(24), 3))
        .map(only_what_is_meant)
}

fn run(geometry: &str, settings: &str, dimension: i32) -> Result<MshFile, MeshError> {
    let unwritable = |error: std::io::Error| {
        Culprit::Shape.error(
            format!("cannot use a temporary folder: {error}"),
            "free some space, or set TMPDIR",
        )
    };
    let folder = tempfile::tempdir().map_err(unwritable)?;
    let (script, result) = (folder.path().join("job.geo"), folder.path().join("job.msh"));
    let saving = "Mesh.SaveAll = 1;\nMesh.MshFileVersion = 4.1;\nMesh.Binary = 1;\nGeneral.NumThreads = 1;\n";
    std::fs::write(&script, [geometry, settings, saving].concat()).map_err(unwritable)?;
    generate(&script, dimension, &result)?;
    MshFile::parse(&std::fs::read(&result).map_err(|_| failure(&[]))?)
}

/// From the lines that Gmsh logged.
pub(super) fn failure(log: &[&str]) -> MeshError {
    let errors: Vec<&str> = log
        .iter()
        .filter_map(|line| line.split_once("Error"))
        .map(|parts| parts.1.trim_start_matches([' ', ':']))
        .take(3)
        .collect();
    Culprit::Shape.error(
        format!("Gmsh could not mesh it: {}", errors.join("; ")),
        "open the file in Gmsh to see why, or try a smaller element size",
    )
}

/// Keeps the grouped elements, and all of the highest dimension unless some of those are grouped.
fn only_what_is_meant(mut file: MshFile) -> MshFile {
    let highest = file.elements.iter().map(|element| element.kind.dimension()).max().unwrap_or(0);
    let keeps_all = file.groups.iter().all(|group| group.dimension < highest);
    let mut kept: Vec<bool> = file
        .elements
        .iter()
        .map(|element| keeps_all && element.kind.dimension() == highest)
        .collect();
    file.groups.iter().flat_map(|group| &group.elements).for_each(|&element| kept[element] = true);
    let indices: Vec<usize> = (0..kept.len()).filter(|&element| kept[element]).collect();
    file.groups
        .iter_mut()
        .flat_map(|group| &mut group.elements)
        .for_each(|element| *element = indices.partition_point(|other| other < element));
    file.elements = indices.into_iter().map(|element| file.elements[element].clone()).collect();
    file
}
