//! Solids without a factor, against theory and against the factor.

use crate::beams::steel_solid;
use crate::solids::{block, solid_model};
use crate::*;
use std::sync::Mutex;

const LENGTH: f64 = 1.5;

/// About 40 000 unknowns.
fn bar(nu: f64) -> (Model, [Spread; 2]) {
    let mesh = block(Shape::Tet10, [LENGTH, 1.0, 1.0], 0.1).mesh;
    let model = solid_model(&mesh, &steel_solid(nu));
    let end = |x: f64| {
        let is_there = |face: &Face| {
            model.face_nodes(*face).iter().all(|&node| (mesh.nodes[node].x - x).abs() < 1e-9)
        };
        let faces: Vec<Face> = Face::outer(&mesh.cells).into_iter().filter(is_there).collect();
        Spread::over_surface(&model, &faces).unwrap()
    };
    let ends = [end(0.0), end(LENGTH)];
    (model, ends)
}

/// Also tells whether it came to multigrid, and whether to a factor.
fn solve_all(model: &Model, loads: &[Loads]) -> (Vec<StaticSolution>, [bool; 2]) {
    let phases = Mutex::new(Vec::new());
    let record = |phase| phases.lock().unwrap().push(phase);
    let solutions = Analysis::with_progress(model, &record).unwrap().solve(loads).unwrap();
    let phases = phases.into_inner().unwrap();
    (solutions, [Phase::Multigrid, Phase::Factorisation].map(|phase| phases.contains(&phase)))
}

fn by_factor(model: &Model, loads: &[Loads]) -> Vec<StaticSolution> {
    let mut model = model.clone();
    model.plan_memory(Some(MemoryPlan::new(usize::MAX)));
    let (solutions, ways) = solve_all(&model, loads);
    assert_eq!(ways, [false, true]);
    solutions
}

#[track_caller]
fn assert_same(model: &Model, ours: &StaticSolution, exact: &StaticSolution, tolerance: f64) {
    let shifts = |node: usize| [ours, exact].map(|own| own.displacements.motion(node).displacement);
    let most = |size: fn([Vec3; 2]) -> f64| {
        (0..model.nodes().len()).map(shifts).map(size).fold(0.0, f64::max)
    };
    assert!(most(|[a, b]| (a - b).norm()) <= tolerance * most(|[_, b]| b.norm()));
}

fn at_tip(model: &Model, tip: &Spread, load: Wrench) -> Loads {
    let mut loads = Loads::new(model);
    tip.add_load(&mut loads, load);
    loads
}

/// Only a mean over the root holds it, which is too long to eliminate. So a pull stretches it evenly.
#[test]
fn a_bar_on_a_distributing_link_has_the_answers_of_theory_and_of_the_factor() {
    let (mut model, [root, tip]) = bar(0.3);
    let (hub, _) = model.add_mean_node(&root);
    let support = model.fix([hub], &Dof::ALL);
    let forces = [Vec3::x(), Vec3::y(), Vec3::zeros()].map(|unit| Wrench::force(unit * 1e6));
    let moments = [Vec3::x(), Vec3::z()].map(|unit| Wrench::moment(unit * 1e3));
    let loads: Vec<Loads> =
        forces.iter().chain(&moments).map(|&load| at_tip(&model, &tip, load)).collect();
    let mut plan = MemoryPlan::new(330 << 20);
    plan.load_cases = Some(loads.len());
    model.plan_memory(Some(plan));
    let (solutions, ways) = solve_all(&model, &loads);
    assert_eq!(ways, [true, false]);
    assert_close(solutions[0].motion_of(&model, &tip).displacement.x, 1e6 * LENGTH / 200e9, 1e-8);
    assert_close(solutions[1].exerted_by(&model, support, |_| true).moment.z, -1e6 * LENGTH, 1e-7);
    for (ours, exact) in solutions.iter().zip(by_factor(&model, &loads)) {
        assert_same(&model, ours, &exact, 1e-7);
    }
    // That much memory is too little for a factor.
    plan.load_cases = None;
    model.plan_memory(Some(plan));
    assert!(matches!(Analysis::new(&model).err(), Some(FemError::TooLarge { .. })));
}

#[test]
fn an_imposed_stretch_gives_hookes_force_on_any_number_of_threads() {
    let (mut model, _) = bar(0.0);
    let root = model.fix(nodes_at(&model, 0.0), &Dof::ALL[..3]);
    model.prescribe(nodes_at(&model, LENGTH).into_iter().map(|node| (node, Dof::X, 1e-3)));
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let (mut solutions, ways) = pool.install(|| solve_all(&model, &[Loads::new(&model)]));
        assert_eq!(ways, [true, false]);
        solutions.remove(0)
    });
    assert_close(one.exerted_by(&model, root, |_| true).force.x, -200e9 * 1e-3 / LENGTH, 1e-7);
    assert_same(&model, &one, &three, 1e-12);
}

#[test]
fn a_nearly_incompressible_bar_falls_back_to_the_factor() {
    let (mut model, [_, tip]) = bar(0.4999);
    model.fix(nodes_at(&model, 0.0), &Dof::ALL[..3]);
    let loads = [at_tip(&model, &tip, Wrench::force(Vec3::z()))];
    let (solutions, ways) = solve_all(&model, &loads);
    assert_eq!(ways, [true, true]);
    assert_close(solutions[0].reaction.moment.y, LENGTH, 1e-7);
}
