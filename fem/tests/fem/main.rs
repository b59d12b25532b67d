//! Elements and solvers against theory.

mod beams;
mod connections;
mod constraints;
mod element_suite;
mod estimates;
mod laminates;
mod modes;
mod multigrid;
mod prestress;
mod solids;

use bladeframe_fem::*;
use bladeframe_materials::*;
use bladeframe_mesh::*;
use std::sync::Arc;

const SHAPES: [Shape; 2] = [Shape::Quad, Shape::Triangle];

#[track_caller]
fn assert_close(ours: f64, expected: f64, tolerance: f64) {
    assert!((ours - expected).abs() <= tolerance * expected.abs(), "{ours} is not {expected}");
}

/// E1 140 GPa, E2 10 GPa, G12 5 GPa, ν12 0.3, 1600 kg/m³.
fn carbon(code: &str, ply_thickness: f64) -> Laminate {
    let elasticity = Elasticity::orthotropic(Orthotropic::ply(140e9, 10e9, 5e9, 0.3)).unwrap();
    let strength = Strength::Ply(PlyStrength::new(1500e6, 1200e6, 50e6, 200e6, 70e6));
    let material = Arc::new(
        Material::new("carbon", elasticity, 1600.0).unwrap().with_strength(strength).unwrap(),
    );
    let ply = |angle: f64| Ply::new(material.clone(), ply_thickness, angle.to_radians());
    Laminate::new(parse_layup(code).unwrap().into_iter().map(ply).collect()).unwrap()
}

/// 200 GPa, 8000 kg/m³.
fn steel(nu: f64, thickness: f64) -> Laminate {
    let material =
        Material::new("steel", Elasticity::isotropic(200e9, nu).unwrap(), 8000.0).unwrap();
    Laminate::new(vec![Ply::new(Arc::new(material), thickness, 0.0)]).unwrap()
}

fn model_of(mesh: &Mesh, section: ShellSection) -> Model {
    let (mut model, section) = (Model::default(), Arc::new(section));
    model.add_shells(mesh, |_| section.clone()).unwrap();
    model
}

fn rectangle(shape: Shape, divisions: [usize; 2], [length, width]: [f64; 2]) -> Mesh {
    surface_grid(divisions, shape, |u, v| Vec3::new(length * u, width * v, 0.0))
}

/// Along x, with outward normals and its seam closed.
fn tube(shape: Shape, divisions: [usize; 2], length: f64, radius: f64) -> Mesh {
    let mut mesh = surface_grid(divisions, shape, |u, v| {
        let (sin, cos) = (std::f64::consts::TAU * v).sin_cos();
        Vec3::new(length * u, radius * sin, radius * cos)
    });
    let distinct = (divisions[0] + 1) * divisions[1];
    mesh.nodes.truncate(distinct);
    mesh.cells.iter_mut().flat_map(|cell| &mut cell.nodes).for_each(|node| *node %= distinct);
    mesh
}

fn nodes_at(model: &Model, x: f64) -> Vec<usize> {
    (0..model.nodes().len()).filter(|&node| (model.nodes()[node].x - x).abs() < 1e-9).collect()
}

/// The nodes at x, weighted by length.
fn section_at(model: &Model, x: f64) -> Spread {
    let (nodes, mut shares) = (nodes_at(model, x), Vec::new());
    for (element, cell) in model.elements().iter().map(Element::cell).enumerate() {
        let ends: Vec<usize> =
            cell.nodes.iter().copied().filter(|node| nodes.contains(node)).collect();
        if let [a, b] = ends[..] {
            let weight = (model.nodes()[a] - model.nodes()[b]).norm();
            shares.extend([a, b].map(|node| Share { node, element, weight }));
        }
    }
    Spread::new(model, shares).unwrap()
}

fn solve(model: &Model, load: impl FnOnce(&mut Loads)) -> StaticSolution {
    let mut loads = Loads::new(model);
    load(&mut loads);
    Analysis::new(model).unwrap().solve(&[loads]).unwrap().remove(0)
}

fn faces(cells: impl IntoIterator<Item = usize>) -> Vec<Face> {
    cells.into_iter().map(|cell| Face { cell, side: 0 }).collect()
}

fn frequencies(model: &Model, count: usize) -> Vec<f64> {
    Analysis::new(model).unwrap().modes(count).unwrap().iter().map(|mode| mode.frequency).collect()
}

/// The stiffness or mass of an unconstrained model, summed without the crate's own assembly.
fn dense(
    model: &Model,
    local: fn(&Element, &[Vec3]) -> nalgebra::DMatrix<f64>,
) -> nalgebra::DMatrix<f64> {
    let n = model.elements()[0].dofs_per_node();
    let mut matrix = nalgebra::DMatrix::zeros(n * model.nodes().len(), n * model.nodes().len());
    for element in model.elements() {
        let (local, nodes) = (local(element, model.nodes()), &element.cell().nodes);
        for (i, j) in (0..local.nrows()).flat_map(|i| (0..local.nrows()).map(move |j| (i, j))) {
            matrix[(n * nodes[i / n] + i % n, n * nodes[j / n] + j % n)] += local[(i, j)];
        }
    }
    matrix
}
