//! Joints, links, ties, springs and cables.

use crate::beams::{add_beam, line, round, steel_solid};
use crate::solids::{block, solid_model};
use crate::*;
use nalgebra::{Isometry3, Matrix3};
use std::f64::consts::PI;

const ROUND_EI: f64 = 200e9 * PI * 1e-4 / 64.0;
const LOAD: Wrench =
    Wrench { force: Vec3::new(100.0, -200.0, 300.0), moment: Vec3::new(40.0, 50.0, -60.0) };

#[track_caller]
fn assert_same(ours: Wrench, expected: Wrench) {
    assert!(
        (ours.force - expected.force).norm() + (ours.moment - expected.moment).norm() < 1e-4,
        "{ours:?} is not {expected:?}"
    );
}

/// Two equal cantilevers share a load on the hinge between them; a rigid joint makes them one beam.
#[test]
fn a_hinge_frees_only_the_turn_about_its_axis() {
    for (joint, compliance) in [
        (Joint::Hinge(Vec3::y()), 1.0 / 6.0),
        (Joint::Ball, 1.0 / 6.0),
        (Joint::Hinge(Vec3::z()), 1.0 / 24.0),
        (Joint::Rigid, 1.0 / 24.0),
    ] {
        let mut model = Model::default();
        let [a, b] = [-10.0, 10.0].map(|x| {
            add_beam(&mut model, &line(Vec3::x() * x, Vec3::zeros(), 2, Vec3::z()), &round())
        });
        model.fix([a[0], b[0]], &Dof::ALL);
        let joint = model.join([a[1], b[1]], Vec3::zeros(), joint);
        let solution = solve(&model, |loads| loads.add(a[1], Wrench::force(Vec3::z())));
        assert_close(
            solution.displacements.motion(b[1]).displacement.z,
            compliance * 1000.0 / ROUND_EI,
            1e-3,
        );
        assert_close(solution.exerted_by(&model, joint, |node| node == b[1]).force.z, 0.5, 1e-8);
    }
}

#[test]
fn a_mechanism_in_a_hinge_is_named() {
    let mut model = Model::default();
    let [a, b] = [0.0, 1.0].map(|x| {
        add_beam(&mut model, &line(Vec3::x() * x, Vec3::x() * (x + 1.0), 1, Vec3::z()), &round())
    });
    model.fix([a[0]], &Dof::ALL);
    model.join([a[1], b[0]], Vec3::x(), Joint::Hinge(Vec3::y()));
    let Err(FemError::FreeToMove { node, motions, .. }) = model.check_restraint() else { panic!() };
    assert!(
        node == b[0]
            && matches!(motions[..], [RigidMotion::Rotation { axis, through }] if axis.y > 0.999 && (through.x - 1.0).abs() < 1e-9)
    );
}

#[test]
fn a_mass_on_a_spring_has_its_six_frequencies() {
    let (mut model, mut mesh) = (Model::default(), Mesh::default());
    mesh.nodes.push(Vec3::x());
    mesh.cells.push(Cell::new(Shape::Point, vec![0], Vec3::x(), Vec3::z()));
    model
        .add_mesh(&mesh, |_| Property::Mass(2.0, Vec3::zeros(), Matrix3::identity() * 0.5))
        .unwrap();
    let ground = model.add_node(Vec3::zeros());
    model.fix([ground], &Dof::ALL);
    let spring = model.add_spring(
        [ground, 0],
        Vec3::x(),
        &Matrix3::identity(),
        [2.0, 8.0, 18.0, 8.0, 12.5, 18.0],
    );
    for (k, frequency) in frequencies(&model, 6).into_iter().enumerate() {
        assert_close(2.0 * PI * frequency, (k + 1) as f64, 1e-10);
    }
    let solution = solve(&model, |loads| loads.add(0, LOAD));
    assert_same(solution.reaction, LOAD.moved(Vec3::x(), Vec3::zeros()) * -1.0);
    let Forces::Spring(carried) =
        model.recover(&solution.displacements, &Loads::new(&model)).elements[spring].forces
    else {
        panic!()
    };
    assert_same(carried, LOAD);
}

/// A mast that is pinned at its foot, with a stay at 45° to either side.
fn stay_tensions(pretension: f64, load: Vec3) -> Result<[f64; 2], FemError> {
    let mut model = Model::default();
    let [foot, top] = add_beam(&mut model, &line(Vec3::zeros(), Vec3::z(), 1, Vec3::x()), &round());
    let mut cable = RodSection::new(steel(0.3, 1.0).plies()[0].material.clone(), 1e-8);
    (cable.tension_only, cable.pretension) = (true, pretension);
    for x in [-1.0, 1.0] {
        let anchor = model.nodes().len();
        model
            .add_mesh(&line(Vec3::x() * x, Vec3::z(), 1, Vec3::y()), |_| {
                Property::Rod(Arc::new(cable.clone()))
            })
            .unwrap();
        model.fix([anchor], &Dof::ALL);
        model.join([top, anchor + 1], Vec3::z(), Joint::Rigid);
    }
    model.fix([foot], &[Dof::X, Dof::Y, Dof::Z, Dof::Rx, Dof::Rz]);
    let mut loads = Loads::new(&model);
    loads.add(top, Wrench::force(load));
    let solution = Analysis::new(&model)?.solve(&[loads.clone()])?.remove(0);
    assert_same(solution.reaction, solution.applied * -1.0);
    let results = model.recover(&solution.displacements, &loads).elements;
    Ok([1, 2]
        .map(|k| if let Forces::Axial(tension) = results[k].forces { tension } else { panic!() }))
}

#[test]
fn a_slack_cable_carries_nothing_and_its_twin_all() {
    let root_2 = 2f64.sqrt();
    for (pretension, push, expected) in [
        (0.0, 1.0, [root_2, 0.0]),
        (0.0, -1.0, [0.0, root_2]),
        (5.0, root_2, [6.0, 4.0]),
        (5.0, 10.0 * root_2, [20.0, 0.0]),
    ] {
        let ours = stay_tensions(pretension, Vec3::x() * push).unwrap();
        ours.into_iter()
            .zip(expected)
            .for_each(|(ours, expected)| assert_close(ours, expected, 1e-5));
    }
    assert!(
        matches!(stay_tensions(0.0, -Vec3::z()), Err(FemError::Slack { cables, .. }) if cables.len() == 2)
    );
}

/// A clamped bar whose far face is joined to a node in space.
fn linked_bar(size: f64) -> (Model, usize, ConstraintId) {
    let solid = block(Shape::Tet10, [0.2, 1.0, 1.0], size);
    let mut model = solid_model(&solid.mesh, &steel_solid(0.0));
    model.fix(solid.rings[0].nodes.clone(), &Dof::ALL);
    let point = model.add_node(Vec3::x() * 0.7);
    let link = model.distribute(
        point,
        &Spread::over_surface(&model, &solid.rings.last().unwrap().faces).unwrap(),
    );
    (model, point, link)
}

/// The finer mesh has enough nodes for the link to stay out of the matrix.
#[test]
fn a_distributing_link_conserves_force_and_moment_and_stiffens_nothing() {
    for size in [0.5, 0.1] {
        let (model, point, link) = linked_bar(size);
        let solution = solve(&model, |loads| loads.add(point, LOAD));
        let expected = LOAD.moved(Vec3::x() * 0.7, Vec3::zeros());
        assert_same(solution.reaction, expected * -1.0);
        assert_same(solution.exerted_by(&model, link, |node| node != point), expected);
        let pulled =
            solve(&model, |loads| loads.add(point, Wrench { force: Vec3::x(), moment: Vec3::y() }))
                .displacements
                .motion(point);
        assert_close(pulled.displacement.x, 0.2 / 200e9, 1e-6);
        assert_close(pulled.rotation.y, 0.2 * 12.0 / 200e9, 1e-6);
    }
}

#[test]
fn a_distributing_link_over_thousands_of_nodes_keeps_the_factor_sparse() {
    let mesh = rectangle(Shape::Quad, [70, 70], [1.0, 1.0]);
    let plain = model_of(&mesh, ShellSection::new(steel(0.3, 0.01)));
    let mut linked = plain.clone();
    let [foot, _] =
        add_beam(&mut linked, &line(Vec3::z(), Vec3::z() * 2.0, 1, Vec3::x()), &round());
    linked.distribute(foot, &Spread::over_surface(&linked, &faces(0..4900)).unwrap());
    let entries = |model: &Model| Analysis::new(model).unwrap().factor_entries() as f64;
    assert!(
        entries(&linked) < 1.2 * entries(&plain),
        "{} against {}",
        entries(&linked),
        entries(&plain)
    );
}

/// A value held anywhere, however small, makes the solver eliminate every equation.
#[test]
fn a_long_link_gives_the_answers_of_an_eliminated_one() {
    for clamped in [true, false] {
        let answers = |eliminated: bool| {
            let mut model = model_of(
                &rectangle(Shape::Quad, [17, 17], [1.0, 0.8]),
                ShellSection::new(steel(0.3, 0.01)),
            );
            let [foot, top] =
                add_beam(&mut model, &line(Vec3::z(), Vec3::z() * 2.0, 2, Vec3::x()), &round());
            let link =
                model.distribute(foot, &Spread::over_surface(&model, &faces(0..289)).unwrap());
            let aside = model.add_node(Vec3::zeros());
            model.prescribe(Dof::ALL.map(|dof| (aside, dof, f64::from(eliminated) * 1e-30)));
            if !clamped {
                return frequencies(&model, 9);
            }
            model.fix([top], &Dof::ALL);
            let solution = solve(&model, |loads| loads.add(40, LOAD));
            let carried = solution.exerted_by(&model, link, |node| node == foot);
            [
                frequencies(&model, 4),
                vec![
                    solution.displacements.motion(0).displacement.z,
                    carried.moment.x,
                    solution.reaction.force.y,
                ],
            ]
            .concat()
        };
        answers(false)
            .into_iter()
            .zip(answers(true))
            .for_each(|(long, eliminated)| assert_close(long, eliminated, 1e-6));
    }
}

fn shifted(faces: &[Face], first: usize) -> Vec<Face> {
    faces.iter().map(|face| Face { cell: face.cell + first, ..*face }).collect()
}

fn tie_faces(
    model: &mut Model,
    nodes: &[usize],
    partner: &[Face],
    rotations: bool,
) -> ConstraintId {
    let ties = model.nearest_points(nodes, partner);
    assert_eq!(ties.len(), nodes.len());
    model.tie(&ties, rotations)
}

#[test]
fn tied_solids_bend_as_one_and_a_load_on_tied_nodes_reaches_the_support() {
    for gap in [0.0, 0.002] {
        let (inner, outer) = (
            block(Shape::Tet10, [0.5, 0.1, 0.1], 0.05),
            block(Shape::Tet10, [0.5, 0.1, 0.1], 0.034),
        );
        let mut model = solid_model(&inner.mesh, &steel_solid(0.0));
        let (nodes, cells, section) =
            (model.nodes().len(), model.elements().len(), steel_solid(0.0));
        model
            .add_mesh(&outer.mesh.placed(&Isometry3::translation(0.5 + gap, 0.0, 0.0)), |_| {
                Property::Solid(section.clone())
            })
            .unwrap();
        model.fix(inner.rings[0].nodes.clone(), &Dof::ALL);
        let followers: Vec<usize> = outer.rings[0].nodes.clone().map(|node| node + nodes).collect();
        let tie = tie_faces(&mut model, &followers, &inner.rings.last().unwrap().faces, false);

        let tip = Spread::over_surface(&model, &shifted(&outer.rings.last().unwrap().faces, cells))
            .unwrap();
        let solution = solve(&model, |loads| tip.add_load(loads, Wrench::moment(Vec3::y())));
        assert_close(tip.motion(&solution.displacements).rotation.y, 12.0 / (200e9 * 1e-4), 5e-3);
        assert_same(
            solution.exerted_by(&model, tie, |node| node < nodes),
            Wrench::moment(Vec3::y()),
        );
        let solution = solve(&model, |loads| loads.add(followers[3], Wrench::force(LOAD.force)));
        assert_same(
            solution.reaction,
            Wrench::force(-LOAD.force).moved(model.nodes()[followers[3]], Vec3::zeros()),
        );
    }
}

#[test]
fn a_shell_tied_by_its_edge_to_a_solid_or_a_shell_carries_its_moment() {
    for on_solid in [true, false] {
        let solid = block(Shape::Tet10, [0.5, 0.1, 0.02], 0.025);
        let strip = |divisions, x: f64| {
            surface_grid(divisions, Shape::Quad, |u, v| Vec3::new(x + 0.5 * u, 0.1 * v - 0.05, 0.0))
        };
        let (mut model, partner) = match on_solid {
            true => (
                solid_model(&solid.mesh, &steel_solid(0.0)),
                solid.rings.last().unwrap().faces.clone(),
            ),
            false => {
                (model_of(&strip([10, 3], 0.0), ShellSection::new(steel(0.0, 0.02))), faces(0..30))
            }
        };
        let (first, section) = (model.nodes().len(), Arc::new(ShellSection::new(steel(0.0, 0.02))));
        model.add_shells(&strip([10, 17], 0.5), |_| section.clone()).unwrap();
        model.fix(nodes_at(&model, 0.0), &Dof::ALL);
        let edge: Vec<usize> =
            nodes_at(&model, 0.5).into_iter().filter(|&node| node >= first).collect();
        tie_faces(&mut model, &edge, &partner, true);
        let tip = section_at(&model, 1.0);
        let solution = solve(&model, |loads| tip.add_load(loads, Wrench::force(Vec3::z())));
        assert_close(
            tip.motion(&solution.displacements).displacement.z,
            4.0 / (200e9 * 0.1 * 8e-6),
            0.01,
        );
    }
}
