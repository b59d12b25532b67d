//! The shared suite for tets.

use crate::beams::steel_solid;
use crate::*;
use nalgebra::{Matrix3, Rotation3, Vector6};

const TETS: [Shape; 2] = [Shape::Tet4, Shape::Tet10];

/// From x = 0 to `length`, centred on the x axis.
pub fn block(shape: Shape, [length, width, height]: [f64; 3], size: f64) -> SolidMesh {
    let profile = Profile::new(&Outline::rectangle(width, height), &[], size).unwrap();
    let section = |at: f64| {
        (
            Vec3::x() * at,
            profile.points.iter().map(|point| Vec3::new(at, point.x, point.y)).collect(),
        )
    };
    let mut solid =
        SolidMesh::sweep(&profile, &span_places(length, &[], size).unwrap(), size, section)
            .unwrap();
    if shape == Shape::Tet4 {
        let mut corners: Vec<usize> =
            solid.mesh.cells.iter().flat_map(|cell| &cell.nodes[..4]).copied().collect();
        corners.sort_unstable();
        corners.dedup();
        for cell in &mut solid.mesh.cells {
            (cell.shape, cell.nodes) = (
                shape,
                cell.nodes[..4].iter().map(|node| corners.binary_search(node).unwrap()).collect(),
            );
        }
        solid.mesh.nodes = corners.iter().map(|&node| solid.mesh.nodes[node]).collect();
    }
    solid
}

pub fn solid_model(mesh: &Mesh, section: &Arc<SolidSection>) -> Model {
    let mut model = Model::default();
    model.add_mesh(mesh, |_| Property::Solid(section.clone())).unwrap();
    model
}

fn printed() -> Arc<SolidSection> {
    let ply =
        |angle: f64| Ply::new(Arc::new(library::find("pla-fdm").unwrap().material), 1.0, angle);
    Arc::new(SolidSection::new(
        SolidMaterial::smeared(&[ply(0.0), ply(0.6)]).unwrap(),
        StrengthCheck::default(),
    ))
}

/// A distorted unit cube whose material axes are askew.
fn askew(shape: Shape) -> Mesh {
    let mut mesh = block(shape, [1.0; 3], 0.4).mesh;
    mesh.nodes
        .iter_mut()
        .for_each(|node| *node = Matrix3::new(1.0, 0.0, 0.0, 0.2, 1.0, 0.3, 0.1, 0.0, 0.8) * *node);
    mesh.cells.iter_mut().for_each(|cell| {
        (cell.axis, cell.up) = (Vec3::new(1.0, 1.0, 0.0), Vec3::new(0.0, 0.6, 0.8))
    });
    mesh
}

/// Imposes a field on the outside, and gives the solution.
fn imposed(
    mesh: &Mesh,
    section: &Arc<SolidSection>,
    field: impl Fn(Vec3) -> Vec3,
) -> (Model, NodalField) {
    let mut model = solid_model(mesh, section);
    let outside = mesh
        .tet_sides()
        .into_values()
        .filter(|faces| faces.len() == 1)
        .flat_map(|faces| model.face_nodes(faces[0]));
    let outside: std::collections::BTreeSet<usize> = outside.collect();
    model.prescribe(
        outside
            .into_iter()
            .flat_map(|node| (0..3).map(move |k| (node, k)))
            .map(|(node, k)| (node, Dof::ALL[k], field(mesh.nodes[node])[k])),
    );
    let displacements = solve(&model, |_| ()).displacements;
    (model, displacements)
}

#[test]
fn a_free_solid_has_six_zero_modes_and_its_true_inertia() {
    for shape in TETS {
        let model = solid_model(&block(shape, [2.0, 1.0, 0.5], 2.0).mesh, &steel_solid(0.3));
        crate::element_suite::assert_six_zero_modes(&model);
        let properties = model.mass_properties(0..model.elements().len());
        assert_close(properties.mass, 8000.0, 1e-12);
        assert!(
            (properties.inertia
                - Matrix3::from_diagonal(&Vec3::new(1.25, 4.25, 5.0)) * 8000.0 / 12.0)
                .amax()
                < 1e-8
        );
    }
}

#[test]
fn a_patch_holds_any_constant_strain() {
    let gradient = Matrix3::new(1.0, 2.0, -1.0, 0.5, -2.0, 3.0, 1.5, 1.0, 0.7) * 1e-4;
    let strain = Vector6::new(1.0, -2.0, 0.7, 4.0, 0.5, 2.5) * 1e-4;
    for shape in TETS {
        let (mesh, section) = (askew(shape), printed());
        let (model, displacements) = imposed(&mesh, &section, |at| gradient * at);
        let turn =
            stress_rotation(&Matrix3::from_columns(&mesh.cells[0].frame(&mesh.nodes)).transpose());
        for stress in model.recover(&displacements, &Loads::new(&model)).stresses {
            assert!(
                (turn.transpose() * section.material().compliance() * stress.material - strain)
                    .amax()
                    < 1e-13
            );
        }
    }
}

#[test]
fn results_follow_a_rotation_and_ignore_the_numbering() {
    for shape in TETS {
        let answer = |turn: Rotation3<f64>, order: [usize; 10]| {
            let mut mesh = askew(shape);
            let root: Vec<usize> =
                (0..mesh.nodes.len()).filter(|&node| mesh.nodes[node].x == 0.0).collect();
            mesh.cells.iter_mut().for_each(|cell| {
                cell.nodes = order[..cell.nodes.len()].iter().map(|&k| cell.nodes[k]).collect()
            });
            let mut model = solid_model(
                &mesh.placed(&nalgebra::Isometry3::from_parts(Vec3::y().into(), turn.into())),
                &printed(),
            );
            model.fix(root, &Dof::ALL);
            let displacements =
                solve(&model, |loads| model.add_gravity(loads, turn * Vec3::new(1.0, 2.0, 3.0)))
                    .displacements;
            let index = model.recover(&displacements, &Loads::new(&model)).elements[5]
                .critical
                .unwrap()
                .failure
                .unwrap()
                .index;
            [
                (turn.inverse() * displacements.motion(mesh.nodes.len() - 1).displacement).y,
                index,
                frequencies(&model, 2)[1],
            ]
        };
        let expected = answer(Rotation3::identity(), [0, 1, 2, 3, 4, 5, 6, 7, 8, 9]);
        let turned =
            answer(Rotation3::new(Vec3::new(0.7, -1.9, 1.1)), [1, 2, 0, 3, 5, 6, 4, 8, 9, 7]);
        turned
            .into_iter()
            .zip(expected)
            .for_each(|(ours, expected)| assert_close(ours, expected, 1e-8));
    }
}

/// The gradient of a harmonic function is in equilibrium without load.
#[test]
fn tets_converge_at_their_order() {
    let exact = |at: Vec3| Vec3::new(at.y.sin(), at.y.cos(), 0.0) * at.x.exp();
    for (shape, sizes, order) in
        [(Shape::Tet4, [0.2, 0.05], 1.6), (Shape::Tet10, [0.34, 0.125], 2.6)]
    {
        let [coarse, fine] = sizes.map(|size| {
            let mesh = block(shape, [1.0; 3], size).mesh;
            let displacements = imposed(&mesh, &steel_solid(0.3), exact).1;
            let squares = mesh.nodes.iter().enumerate().map(|(node, &at)| {
                (displacements.motion(node).displacement - exact(at)).norm_squared()
            });
            let inside: Vec<f64> = squares.filter(|&square| square > 1e-25).collect();
            (inside.iter().sum::<f64>() / inside.len() as f64).sqrt()
        });
        assert!(
            (coarse / fine).ln() / (sizes[0] / sizes[1]).ln() > order,
            "{shape:?}: {coarse} {fine}"
        );
    }
}

#[test]
fn pressure_all_round_gives_a_hydrostatic_stress_and_no_reaction() {
    let mesh = block(Shape::Tet10, [1.0; 3], 0.5).mesh;
    let mut model = solid_model(&mesh, &steel_solid(0.3));
    let outside: Vec<Face> =
        mesh.tet_sides().into_values().filter(|faces| faces.len() == 1).flatten().collect();
    let anchor = model.add_node(Vec3::zeros());
    model.distribute(anchor, &Spread::over_surface(&model, &outside).unwrap());
    model.fix([anchor], &Dof::ALL);
    let solution = solve(&model, |loads| model.add_pressure(loads, &outside, |_| 1e6));
    for stress in model.recover(&solution.displacements, &Loads::new(&model)).stresses {
        assert!((stress.global + Vector6::new(1e6, 1e6, 1e6, 0.0, 0.0, 0.0)).amax() < 1e-2);
    }
}
