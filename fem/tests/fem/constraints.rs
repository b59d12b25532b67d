//! Supports, links, reactions and refusals.

use crate::*;

fn strip() -> Model {
    model_of(&rectangle(Shape::Quad, [20, 2], [2.0, 0.1]), ShellSection::new(steel(0.0, 0.01)))
}

fn rigid_section(model: &mut Model, x: f64) -> usize {
    let followers = nodes_at(model, x);
    let leader = model.add_node(Vec3::new(x, 0.05, 0.0));
    model.link_rigidly(leader, followers);
    leader
}

#[track_caller]
fn assert_same(ours: Wrench, expected: Wrench) {
    let error = (ours.force - expected.force).norm() + (ours.moment - expected.moment).norm();
    assert!(error < 1e-6, "{ours:?} is not {expected:?}");
}

#[test]
fn a_load_on_a_support_is_in_its_reaction() {
    let load = Wrench { force: Vec3::new(1.0, 2.0, 3.0), moment: Vec3::new(-4.0, 5.0, 6.0) };
    for linked in [false, true] {
        let mut model = strip();
        let held =
            if linked { vec![rigid_section(&mut model, 0.0)] } else { nodes_at(&model, 0.0) };
        model.fix(held, &Dof::ALL);
        let solution =
            solve(&model, |loads| [42, 20].into_iter().for_each(|node| loads.add(node, load)));
        let expected = load.moved(Vec3::new(0.0, 0.1, 0.0), Vec3::zeros())
            + load.moved(Vec3::x() * 2.0, Vec3::zeros());
        assert_same(solution.applied, expected);
        assert_same(solution.reaction, expected * -1.0);
    }
}

/// The prop of a uniformly loaded cantilever takes 3/8 of the load.
#[test]
fn each_support_reports_its_own_reaction() {
    let mut model = strip();
    let (root, tip) = (rigid_section(&mut model, 0.0), rigid_section(&mut model, 2.0));
    let (clamp, prop) = (model.fix([root], &Dof::ALL), model.fix([tip], &[Dof::Z]));
    let solution = solve(&model, |loads| model.add_gravity(loads, Vec3::z() * -10.0));
    assert_close(solution.exerted_by(&model, prop, |_| true).force.z, 3.0 / 8.0 * 160.0, 2e-3);
    assert_close(solution.exerted_by(&model, clamp, |_| true).force.z, 5.0 / 8.0 * 160.0, 2e-3);
}

#[test]
fn redundant_constraints_change_nothing_and_contradicting_ones_are_refused() {
    let tip_deflection = |redundant: bool| {
        let mut model = strip();
        if redundant {
            model.fix(nodes_at(&model, 0.0), &[Dof::Z]);
        }
        let (root, tip) = (rigid_section(&mut model, 0.0), rigid_section(&mut model, 2.0));
        model.fix([root], &[Dof::X, Dof::Y, Dof::Z, Dof::Rx]);
        model.fix([tip, tip], &[Dof::Y, Dof::Z]);
        let solution = solve(&model, |loads| model.add_gravity(loads, Vec3::z()));
        assert_same(solution.reaction, solution.applied * -1.0);
        solution.displacements.motion(10).displacement.z
    };
    assert_close(tip_deflection(true), tip_deflection(false), 1e-8);
    assert_close(tip_deflection(true), 5.0 * 8.0 * 16.0 / (384.0 * 200e9 * 0.1e-6 / 12.0), 5e-3);

    let mut model = strip();
    let root = rigid_section(&mut model, 0.0);
    model.fix([root], &Dof::ALL);
    let lifted = model.prescribe([(0, Dof::Z, 1e-3)]);
    assert!(
        matches!(Analysis::new(&model), Err(FemError::Conflict { constraint, .. }) if constraint == lifted)
    );
}

fn free_motions(model: &Model) -> (usize, Vec<RigidMotion>) {
    match Analysis::new(model).unwrap().solve(&[Loads::new(model)]) {
        Err(FemError::FreeToMove { node, motions, .. }) => (node, motions),
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_free_motion_is_named_though_no_load_excites_it() {
    let mut model = strip();
    assert_eq!(free_motions(&model).1.len(), 6);
    let (root, tip) = (rigid_section(&mut model, 0.0), rigid_section(&mut model, 2.0));
    model.fix([root, tip], &[Dof::Y, Dof::Z]);
    let [RigidMotion::Translation(along), RigidMotion::Rotation { axis, through }] =
        free_motions(&model).1[..]
    else {
        panic!("{:?}", free_motions(&model));
    };
    assert!((along - Vec3::x()).norm() + (axis - Vec3::x()).norm() < 1e-9);
    assert!((through - Vec3::new(1.0, 0.05, 0.0)).norm() < 1e-9);

    model.fix([root], &[Dof::X, Dof::Rx]);
    assert_eq!(model.check_restraint(), Ok(()));
    let (first, section) = (model.nodes().len(), Arc::new(ShellSection::new(steel(0.0, 0.01))));
    model.add_shells(&rectangle(Shape::Quad, [1, 1], [1.0, 1.0]), |_| section.clone()).unwrap();
    assert_eq!(free_motions(&model).0, first);
}

#[test]
fn a_spread_conserves_force_and_moment_even_on_a_line_of_nodes() {
    let model = strip();
    let (point, load) = (
        Vec3::new(2.5, -1.0, 0.3),
        Wrench { force: Vec3::new(1.0, 2.0, 3.0), moment: Vec3::new(4.0, 5.0, 6.0) },
    );
    for spread in
        [section_at(&model, 2.0), Spread::over_surface(&model, &faces([3, 4, 30])).unwrap()]
    {
        let mut loads = Loads::new(&model);
        spread.at(point).add_load(&mut loads, load);
        assert_same(model.resultant(&loads), load.moved(point, Vec3::zeros()));
    }
}

#[test]
fn a_solution_that_rounding_has_spoilt_is_refused() {
    let mut model = model_of(
        &rectangle(Shape::Quad, [400, 1], [2.0, 0.005]),
        ShellSection::new(steel(0.3, 1e-8)),
    );
    model.fix(nodes_at(&model, 0.0), &Dof::ALL);
    let mut loads = Loads::new(&model);
    loads.add(400, Wrench::force(Vec3::z()));
    let result = Analysis::new(&model).unwrap().solve(&[loads]);
    assert!(
        matches!(result, Err(FemError::Inaccurate { .. } | FemError::Singular { .. })),
        "{:?}",
        result.err()
    );
}
