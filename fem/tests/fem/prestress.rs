//! Buckling, and modes under load.

use crate::beams::{add_beam, line, round, steel_solid};
use crate::*;
use nalgebra::{DVector, Matrix3};
use std::f64::consts::{PI, TAU};

/// A cantilever plate of 2500 unknowns, pushed along its length at the tip.
fn pushed_plate(force: f64) -> (Model, Loads) {
    let mut model = model_of(
        &rectangle(Shape::Quad, [40, 10], [2.0, 0.5]),
        ShellSection::new(steel(0.0, 0.01)),
    );
    model.fix(nodes_at(&model, 0.0), &Dof::ALL);
    let mut loads = Loads::new(&model);
    section_at(&model, 2.0).add_load(&mut loads, Wrench::force(Vec3::x() * -force));
    (model, loads)
}

const EULER: f64 = PI * PI * 200e9 * 0.5 * 1e-6 / 12.0 / 16.0;

fn buckle(model: &Model, loads: &Loads, count: usize) -> Vec<Buckling> {
    let analysis = Analysis::new(model).unwrap();
    analysis
        .buckling(&analysis.solve(std::slice::from_ref(loads)).unwrap()[0], loads, count)
        .unwrap()
}

#[test]
fn the_critical_load_depends_neither_on_the_scale_nor_on_the_count() {
    let critical = |scale: f64, count: usize| {
        let (model, loads) = pushed_plate(scale * EULER);
        let modes = buckle(&model, &loads, count);
        assert_eq!(modes.len(), count);
        modes[0].factor * scale
    };
    assert_close(critical(1.0, 1), 1.0, 1e-3);
    for (scale, count) in [(1e-3, 1), (1e3, 1), (0.03, 4), (30.0, 12)] {
        assert_close(critical(scale, count), critical(1.0, 1), 1e-7);
    }
}

/// Twelve strips stand side by side, and the load moves from one to the next. Each search starts from
/// shapes that are exact, but no longer the lowest.
#[test]
fn earlier_shapes_hide_no_factor() {
    let mut model = Model::default();
    let section = Arc::new(ShellSection::new(steel(0.0, 0.01)));
    let mut tips = Vec::new();
    for k in 0..12 {
        let mut mesh = rectangle(Shape::Quad, [20, 1], [2.0, 0.5]);
        mesh.nodes.iter_mut().for_each(|node| node.z += f64::from(k));
        let first = model.nodes().len();
        model.add_shells(&mesh, |_| section.clone()).unwrap();
        tips.push(
            nodes_at(&model, 2.0).into_iter().filter(|&node| node >= first).collect::<Vec<_>>(),
        );
    }
    model.fix(nodes_at(&model, 0.0), &Dof::ALL);
    let analysis = Analysis::new(&model).unwrap();
    for (pushed, by) in
        [(0..1, 1.3), (0..1, 1.2), (5..6, 1.01), (7..8, 3.0), (2..9, 1.002), (0..0, 1.0)]
    {
        let mut loads = Loads::new(&model);
        for (k, tip) in tips.iter().enumerate() {
            let push = EULER * if pushed.contains(&k) { by } else { 1.0 - 0.01 * k as f64 };
            tip.iter().for_each(|&node| loads.add(node, Wrench::force(Vec3::x() * -0.5 * push)));
        }
        let state = analysis.solve(std::slice::from_ref(&loads)).unwrap().remove(0);
        let modes = analysis.buckling(&state, &loads, 2).unwrap();
        // Euler's load, of which twenty elements are 0.1 % off.
        assert_close(modes[0].factor * by, 1.0, 1.5e-3);
        let second = if pushed.len() > 1 {
            by
        } else if pushed.start > 0 {
            1.0
        } else {
            0.99
        };
        assert_close(modes[0].factor / modes[1].factor, second / by, 1e-7);
    }
}

#[test]
fn pure_tension_has_no_factor_and_does_not_hide_a_little_compression() {
    let (mut model, mut loads) = pushed_plate(-1e3 * EULER);
    assert!(buckle(&model, &loads, 2).is_empty());
    let tip = section_at(&model, 2.0);
    let [foot, head] =
        add_beam(&mut model, &line(Vec3::z(), Vec3::z() * 11.0, 10, Vec3::x()), &round());
    model.fix([foot], &Dof::ALL);
    loads = Loads::new(&model);
    tip.add_load(&mut loads, Wrench::force(Vec3::x() * 1e3 * EULER));
    loads.add(head, Wrench::force(Vec3::z() * -PI.powi(3) * 200e9 * 1e-4 / 64.0 / 400.0));
    let factors: Vec<f64> = buckle(&model, &loads, 3).iter().map(|mode| mode.factor).collect();
    factors
        .iter()
        .zip([1.0, 1.0, 9.0])
        .for_each(|(&ours, expected)| assert_close(ours, expected, 3e-3));
    assert_eq!(factors.len(), 3);
}

/// With ν = 0 the plate is a column, whose geometric stiffness is known: K φ = λ P φ″ and
/// (K - ω² M) φ = P φ″ leave no force at any free node.
#[test]
fn each_eigenpair_has_a_small_residual() {
    let (model, loads) = pushed_plate(0.5 * EULER);
    let analysis = Analysis::new(&model).unwrap();
    let state = analysis.solve(std::slice::from_ref(&loads)).unwrap().remove(0);
    let (stiffness, mass) = (dense(&model, Element::stiffness), dense(&model, Element::mass));
    let mut geometric = stiffness.map(|_| 0.0);
    for element in model.elements() {
        let (local, nodes) = (
            element.geometric_stiffness(model.nodes(), &state.displacements, &loads),
            &element.cell().nodes,
        );
        (0..576).for_each(|k| {
            geometric[(6 * nodes[k % 24 / 6] + k % 6, 6 * nodes[k / 144] + k / 24 % 6)] += local[k]
        });
    }
    let residual = |shape: &NodalField, factor: f64, eigenvalue: f64| {
        let values = (0..model.nodes().len())
            .flat_map(|node| [shape.motion(node).displacement, shape.motion(node).rotation]);
        let shape = DVector::from_vec(values.flat_map(<[f64; 3]>::from).collect());
        let (elastic, mut rest) =
            (&stiffness * &shape, (&stiffness + &geometric * factor - &mass * eigenvalue) * &shape);
        nodes_at(&model, 0.0).into_iter().for_each(|node| rest.rows_mut(6 * node, 6).fill(0.0));
        rest.norm() / elastic.norm()
    };
    for mode in analysis.buckling(&state, &loads, 5).unwrap() {
        assert!(residual(&mode.shape, mode.factor, 0.0) < 1e-5);
    }
    for mode in analysis.modes_about(&state, &loads, 5).unwrap() {
        assert!(residual(&mode.shape, 1.0, (TAU * mode.frequency).powi(2)) < 1e-5);
    }
}

/// A ring under a pressure that follows it buckles at 3 D / R³; a dead one would give 4.
#[test]
fn pressure_follows_the_surface() {
    let mut model =
        model_of(&tube(Shape::Quad, [1, 96], 0.1, 1.0), ShellSection::new(steel(0.0, 0.01)));
    model.fix(0..192, &[Dof::X, Dof::Ry, Dof::Rz]);
    for (quarter, across) in [Dof::Y, Dof::Z, Dof::Y, Dof::Z].into_iter().enumerate() {
        model.fix([48 * quarter, 48 * quarter + 1], &[across, Dof::Rx]);
    }
    let mut loads = Loads::new(&model);
    model.add_pressure(&mut loads, &faces(0..96), |_| 200e9 * 1e-6 / 12.0);
    assert_close(buckle(&model, &loads, 1)[0].factor, 3.0, 0.01);
}

fn add_cable(model: &mut Model, from: Vec3, to: Vec3, pretension: f64) -> [usize; 2] {
    let mut section =
        RodSection::new(steel_solid(0.3).material().plies()[0].material.clone(), 1e-5);
    (section.tension_only, section.pretension) = (true, pretension);
    let (first, section) = (model.nodes().len(), Arc::new(section));
    model
        .add_mesh(&line(from, to, 1, Vec3::new(0.3, 0.4, 0.5)), |_| Property::Rod(section.clone()))
        .unwrap();
    [first, first + 1]
}

/// A bow, whose string is joined to it by rigid arms. The six motions must be those of the matrix
/// too, or the count of its eigenvalues would refuse them.
#[test]
fn a_free_self_stressed_frame_keeps_six_zero_modes() {
    let bow = |pretension: f64| {
        let mut model = Model::default();
        let ends =
            add_beam(&mut model, &line(Vec3::zeros(), Vec3::x() * 8.0, 20, Vec3::z()), &round());
        let string = add_cable(
            &mut model,
            Vec3::new(0.0, 0.01, 0.02),
            Vec3::new(8.0, 0.01, 0.02),
            pretension,
        );
        model.link_rigidly(ends[0], [string[0]]);
        model.link_rigidly(ends[1], [string[1]]);
        frequencies(&model, 8)
    };
    let (slack, taut) = (bow(0.0), bow(5e4));
    assert_eq!(taut[..6], [0.0; 6]);
    // Half way to Euler's load of the pinned bar, a frequency has fallen by a root of two at most.
    assert!(taut[6] < 0.9 * slack[6] && taut[6] > 0.75 * slack[6], "{taut:?} {slack:?}");
}

#[test]
fn tension_alone_holds_a_mass_on_a_string() {
    let mut model = Model::default();
    let [left, right] =
        [-1.0, 1.0].map(|side| add_cable(&mut model, Vec3::x() * side, Vec3::zeros(), 100.0));
    let mut point = Mesh::default();
    point.nodes.push(Vec3::zeros());
    point.cells.push(Cell::new(Shape::Point, vec![0], Vec3::x(), Vec3::z()));
    model.add_mesh(&point, |_| Property::Mass(50.0, Vec3::zeros(), Matrix3::zeros())).unwrap();
    model.link_rigidly(4, [left[1], right[1]]);
    model.fix([4], &[Dof::Rx, Dof::Ry, Dof::Rz]);
    model.fix([left[0], right[0]], &Dof::ALL);
    frequencies(&model, 2)
        .into_iter()
        .for_each(|frequency| assert_close(TAU * frequency, 2.0, 1e-3));
}
