//! Beams and their sections.

use crate::*;
use nalgebra::{Matrix3, Matrix6, Rotation3, Vector2, Vector6};
use std::f64::consts::PI;

pub fn steel_solid(nu: f64) -> Arc<SolidSection> {
    let material = steel(nu, 1.0).plies()[0]
        .material
        .as_ref()
        .clone()
        .with_strength(Strength::Yield(1.0))
        .unwrap();
    Arc::new(SolidSection::new(
        SolidMaterial::new(Arc::new(material)).unwrap(),
        StrengthCheck::default(),
    ))
}

fn solid_section(outer: Outline, holes: &[Outline], size: f64, nu: f64) -> BeamSection {
    BeamSection::of_solid(
        &Profile::new(&outer, holes, size).unwrap(),
        steel_solid(nu),
        &Matrix3::identity(),
    )
    .unwrap()
}

fn circle(diameter: f64) -> Outline {
    Outline::Circle { centre: [0.0; 2], diameter }
}

/// A steel rod of 0.1 diameter.
pub fn round() -> BeamSection {
    solid_section(circle(0.1), &[], 0.01, 0.3)
}

pub fn line(from: Vec3, to: Vec3, count: usize, up: Vec3) -> Mesh {
    let mut mesh = Mesh::default();
    mesh.nodes = (0..=count).map(|k| from.lerp(&to, k as f64 / count as f64)).collect();
    mesh.cells =
        (0..count).map(|k| Cell::new(Shape::Line, vec![k, k + 1], to - from, up)).collect();
    mesh
}

pub fn add_beam(model: &mut Model, mesh: &Mesh, section: &BeamSection) -> [usize; 2] {
    let (first, section) = (model.nodes().len(), Arc::new(section.clone()));
    model.add_mesh(mesh, |_| Property::Beam(section.clone())).unwrap();
    [first, model.nodes().len() - 1]
}

fn cantilever(mesh: &Mesh, section: &BeamSection) -> Model {
    let mut model = Model::default();
    add_beam(&mut model, mesh, section);
    model.fix([0], &Dof::ALL);
    model
}

/// Walls between numbered points, each divided in eight.
fn walls(points: &[[f64; 2]], lines: &[[usize; 2]], laminate: Laminate) -> BeamSection {
    let (section, mut walls) = (Arc::new(ShellSection::new(laminate)), Vec::new());
    for (index, &[from, to]) in lines.iter().enumerate() {
        let node = |k: usize| [from, 100 + 8 * index + k, to][k.div_ceil(7)];
        let point = |k: usize| Vector2::from(points[from]).lerp(&points[to].into(), k as f64 / 8.0);
        let outward = Vector2::new(point(1).y - point(0).y, point(0).x - point(1).x);
        walls.extend((0..8).map(|k| SectionWall {
            nodes: [node(k), node(k + 1)],
            ends: [point(k), point(k + 1)],
            outward,
            section: section.clone(),
        }));
    }
    BeamSection::of_walls(&walls).unwrap()
}

const BOX: [[f64; 2]; 6] = [[0.0, 0.0], [0.1, 0.0], [0.3, 0.0], [0.3, 0.1], [0.1, 0.1], [0.0, 0.1]];
const ONE_CELL: [[usize; 2]; 6] = [[0, 1], [1, 2], [2, 3], [3, 4], [4, 5], [5, 0]];

/// Every coupling is present.
fn awkward() -> BeamSection {
    walls(&BOX, &[[0, 1], [1, 2], [2, 3], [4, 3], [4, 1], [5, 4]], carbon("[30/0]", 2e-3))
}

fn peak(section: &BeamSection, forces: Wrench) -> f64 {
    section.fibres(forces, 0.0).map(|fibre| fibre.critical.state.von_mises()).fold(0.0, f64::max)
}

/// The shear factors are those of Renton (1991): 6 (1 + ν)² / (7 + 14 ν + 8 ν²) for a circle, and
/// 5/6 for a rectangle without Poisson's effect. A 2:1 rectangle has J = 0.229 a b³ and
/// τ = T / (0.246 a b²).
#[test]
fn solid_sections_have_their_closed_forms() {
    let (rod, area) = (round(), PI * 0.05f64.powi(2));
    assert_close(rod.properties().axial, 200e9 * area, 1e-4);
    assert_close(rod.properties().bending[0], 200e9 * area * 0.05f64.powi(2) / 4.0, 2e-4);
    assert_close(rod.properties().torsion, 200e9 / 2.6 * area * 0.05f64.powi(2) / 2.0, 2e-4);
    assert_close(
        rod.properties().shear[1],
        200e9 / 2.6 * area * 6.0 * 1.69 / (7.0 + 4.2 + 0.72),
        2e-3,
    );
    assert_close(rod.mass()[(3, 3)], 8000.0 * area * 0.05f64.powi(2) / 2.0, 2e-4);
    assert_close(peak(&rod, Wrench::moment(Vec3::y())), 32.0 / (PI * 1e-3), 5e-3);

    let bar = solid_section(Outline::rectangle(2.0, 1.0), &[], 0.125, 0.0);
    assert_close(bar.properties().torsion, 100e9 * 0.229 * 2.0, 2e-3);
    assert_close(bar.properties().shear[0], 100e9 * 2.0 * 5.0 / 6.0, 1e-3);
    assert_close(peak(&bar, Wrench::moment(Vec3::x())), 3f64.sqrt() / (0.246 * 2.0), 0.01);
    assert_close(peak(&bar, Wrench::force(Vec3::z())), 3f64.sqrt() * 1.5 / 2.0, 0.01);

    let tube = solid_section(circle(1.0), &[circle(0.98)], 0.2, 0.0).properties();
    assert_close(tube.shear[0] / tube.axial, 0.25, 2e-3);
}

/// Two cells of 0.01 and 0.02 m², with 0.4 and 0.6 m round them and 0.1 m in common, carry the
/// flows q = G t θ′ (0.016, 0.018) / 0.23.
#[test]
fn torsion_of_one_and_two_cells_agrees_with_bredt() {
    let (shear_modulus, wall) = (80e9, 1e-3);
    let one = walls(&BOX, &ONE_CELL, steel(0.25, wall));
    assert_close(one.properties().torsion, 4.0 * 0.03 * 0.03 * shear_modulus * wall / 0.8, 5e-3);
    let two = walls(&BOX, &[&ONE_CELL[..], &[[1, 4]]].concat(), steel(0.25, wall));
    assert_close(
        two.properties().torsion,
        2.0 * (0.01 * 0.016 + 0.02 * 0.018) / 0.23 * shear_modulus * wall,
        5e-3,
    );
    let flow =
        one.fibres(Wrench::moment(Vec3::x()), 0.0).nth(8).unwrap().critical.state.stress.z * wall;
    assert_close(flow.abs(), 1.0 / (2.0 * 0.03), 0.02);
}

/// A channel's shear centre lies 3 b² / (h + 6 b) behind its web.
#[test]
fn an_open_channel_has_its_shear_centre_outside() {
    let channel = walls(
        &[[0.05, 0.05], [0.0, 0.05], [0.0, -0.05], [0.05, -0.05]],
        &[[0, 1], [1, 2], [2, 3]],
        steel(0.3, 5e-4),
    )
    .properties();
    assert_close(channel.shear_centre[0], -3.0 * 0.0025 / 0.4, 2e-3);
    assert_close(channel.elastic_centre[0], 0.0125, 1e-6);
    assert_close(channel.mass_centre[0], 0.0125, 1e-9);
    assert_close(channel.torsion, 200e9 / 2.6 * 0.2 * 1.25e-10 / 3.0, 0.02);
}

#[test]
fn one_element_is_exact_under_end_and_distributed_loads() {
    let section = BeamSection::given(
        Matrix6::from_diagonal(&Vector6::new(9.0, 8.0, 7.0, 6.0, 5.0, 4.0)),
        Matrix6::identity(),
    )
    .unwrap();
    let model = cantilever(&line(Vec3::zeros(), Vec3::x() * 2.0, 1, Vec3::z()), &section);
    let tip = solve(&model, |loads| loads.add(1, Wrench::force(Vec3::new(1.0, 1.0, 0.0))))
        .displacements
        .motion(1);
    assert_close(tip.displacement.x, 2.0 / 9.0, 1e-12);
    assert_close(tip.displacement.y, 8.0 / 12.0 + 2.0 / 8.0, 1e-12);

    let mut loads = Loads::new(&model);
    model.add_gravity(&mut loads, Vec3::z());
    let displacements =
        Analysis::new(&model).unwrap().solve(&[loads.clone()]).unwrap().remove(0).displacements;
    assert_close(displacements.motion(1).displacement.z, 16.0 / 40.0 + 4.0 / 14.0, 1e-12);
    let Forces::Beam([root, end]) = model.recover(&displacements, &loads).elements[0].forces else {
        panic!()
    };
    assert!(
        (root.force - Vec3::z() * 2.0).norm()
            + (root.moment + Vec3::y() * 2.0).norm()
            + end.force.norm()
            + end.moment.norm()
            < 1e-12
    );
}

#[test]
fn a_free_beam_has_six_zero_modes_and_the_inertia_of_its_solid() {
    let mut model = Model::default();
    add_beam(&mut model, &line(Vec3::zeros(), Vec3::new(1.0, 2.0, 2.0), 2, Vec3::z()), &awkward());
    crate::element_suite::assert_six_zero_modes(&model);

    let mut model = Model::default();
    add_beam(
        &mut model,
        &line(Vec3::zeros(), Vec3::y() * 2.0, 3, Vec3::z()),
        &round().shifted([0.0, 0.3]),
    );
    let (ours, mass) = (model.mass_properties(0..3), 8000.0 * PI * 0.0025 * 2.0);
    assert_close(ours.mass, mass, 1e-4);
    assert!((ours.centre - Vec3::new(0.0, 1.0, 0.3)).norm() < 1e-9);
    assert_close(ours.inertia[(0, 0)], mass * (4.0 / 12.0 + 0.0025 / 4.0), 1e-4);
    assert_close(ours.inertia[(1, 1)], mass * 0.0025 / 2.0, 2e-4);
}

#[test]
fn a_beams_answer_follows_a_random_rotation() {
    let (section, mut random) = (awkward(), fastrand::Rng::with_seed(7));
    let answer = |turn: Rotation3<f64>| {
        let model = cantilever(
            &line(turn * Vec3::y(), turn * Vec3::new(3.0, 1.0, 0.0), 4, turn * Vec3::z()),
            &section,
        );
        let solution = solve(&model, |loads| {
            loads.add(
                4,
                Wrench {
                    force: turn * Vec3::new(5.0, -3.0, 2.0),
                    moment: turn * Vec3::new(1.0, 4.0, -2.0),
                },
            );
            model.add_gravity(loads, turn * Vec3::new(1.0, 0.0, -2.0));
        });
        let index = model.recover(&solution.displacements, &Loads::new(&model)).elements[0]
            .critical
            .unwrap()
            .failure
            .unwrap()
            .index;
        (
            turn.inverse() * solution.displacements.motion(4).displacement,
            index,
            frequencies(&model, 3)[2],
        )
    };
    let expected = answer(Rotation3::identity());
    for _ in 0..10 {
        let ours = answer(Rotation3::new(Vec3::from_fn(|_, _| 6.0 * random.f64() - 3.0)));
        assert!((ours.0 - expected.0).norm() < 1e-8 * expected.0.norm());
        assert_close(ours.1, expected.1, 1e-8);
        assert_close(ours.2, expected.2, 1e-8);
    }
}

#[test]
fn moving_the_reference_axis_or_reversing_the_nodes_changes_no_frequency() {
    let mesh = line(Vec3::zeros(), Vec3::x() * 3.0, 6, Vec3::z());
    let expected = frequencies(&cantilever(&mesh, &awkward()), 8);
    for (ours, expected) in frequencies(&cantilever(&mesh, &awkward().shifted([0.7, -0.4])), 8)
        .into_iter()
        .zip(expected)
    {
        assert_close(ours, expected, 1e-7);
    }
    let mut reversed = mesh.clone();
    reversed.cells.iter_mut().step_by(2).for_each(|cell| cell.nodes.reverse());
    let offset = BeamSection::given(
        Matrix6::from_diagonal(&Vector6::new(900.0, 80.0, 70.0, 6.0, 5.0, 4.0)),
        Matrix6::identity(),
    );
    let offset = offset.unwrap().shifted([0.0, 0.2]);
    assert_close(
        frequencies(&cantilever(&reversed, &offset), 5)[4],
        frequencies(&cantilever(&mesh, &offset), 5)[4],
        1e-6,
    );
}

#[test]
fn a_slender_beams_frequency_converges_at_fourth_order() {
    let (stiffness, mass) =
        (Vector6::new(1e9, 1e9, 1e9, 1.0, 1.0, 1e3), Vector6::new(1.0, 1.0, 1.0, 0.0, 0.0, 0.0));
    let section =
        BeamSection::given(Matrix6::from_diagonal(&stiffness), Matrix6::from_diagonal(&mass))
            .unwrap();
    let error = |count| {
        2.0 * PI
            * frequencies(
                &cantilever(&line(Vec3::zeros(), Vec3::x(), count, Vec3::z()), &section),
                2,
            )[1]
            / 22.034_492
            - 1.0
    };
    assert!(error(8) < 1e-4 && (error(4) / error(8)).log2() > 3.7, "{} {}", error(4), error(8));
}

#[test]
fn an_impossible_section_is_refused() {
    let mut lopsided = Matrix6::identity();
    lopsided[(0, 5)] = 0.5;
    assert_eq!(
        BeamSection::given(lopsided, Matrix6::identity()).unwrap_err(),
        FemError::BadSection("stiffness")
    );
    (lopsided[(0, 5)], lopsided[(5, 0)]) = (2.0, 2.0);
    assert_eq!(
        BeamSection::given(Matrix6::identity(), lopsided).unwrap_err(),
        FemError::BadSection("mass")
    );
}
