//! The couplings of laminates, whose signs other solvers have got wrong.

use crate::*;
use std::f64::consts::PI;

/// A strip with its stiff 0° ply below the mid-plane is pulled above its neutral surface, so the
/// upper face stretches more and the tip curls down. By hand, with A = (Q11 + Q22) t,
/// B = (Q22 - Q11) t² / 2 and D = A t² / 3 along and B reversed across, κ = 1.9792e-5 N.
#[test]
fn a_cross_ply_strip_curls_toward_its_stiff_ply() {
    for (shape, code, sign) in
        SHAPES.into_iter().flat_map(|shape| [(shape, "[0/90]", 1.0), (shape, "[90/0]", -1.0)])
    {
        let mut model = model_of(
            &rectangle(shape, [10, 2], [0.5, 0.05]),
            ShellSection::new(carbon(code, 1e-3)),
        );
        model.fix([11], &Dof::ALL);
        let (root, tip) = (section_at(&model, 0.0), section_at(&model, 0.5));
        let solution = solve(&model, |loads| {
            tip.add_load(loads, Wrench::force(Vec3::x() * 50.0));
            root.add_load(loads, Wrench::force(Vec3::x() * -50.0));
        });
        let deflection = solution.displacements.motion(21).displacement.z;
        assert_close(deflection, -sign * 1.9792e-5 * 1000.0 * 0.5 * 0.5 / 2.0, 1e-4);
    }
}

/// Pulling straightens the fibres, so a tube wound at +θ about its outward normal shears by
/// γ = S̄16 σ < 0. Its 90° direction runs against the right-hand sense about x, so it twists by
/// -γ L / R.
#[test]
fn an_off_axis_tube_unwinds_under_tension() {
    let (s, c) = 30f64.to_radians().sin_cos();
    let (s11, s22, s12, s66) = (1.0 / 140e9, 1.0 / 10e9, -0.3 / 140e9, 1.0 / 5e9);
    let s16 = (2.0 * s11 - 2.0 * s12 - s66) * s * c.powi(3)
        - (2.0 * s22 - 2.0 * s12 - s66) * s.powi(3) * c;
    let expected = -s16 * 1e4 / (2.0 * PI * 0.05 * 1e-3) * 0.4 / 0.05;
    assert!(expected > 0.0);
    for shape in SHAPES {
        let mut model =
            model_of(&tube(shape, [40, 48], 0.8, 0.05), ShellSection::new(carbon("[30]", 1e-3)));
        model.fix(nodes_at(&model, 0.0), &Dof::ALL);
        let solution = solve(&model, |loads| {
            section_at(&model, 0.8).add_load(loads, Wrench::force(Vec3::x() * 1e4))
        });
        let twist = |x: f64| section_at(&model, x).motion(&solution.displacements).rotation.x;
        assert_close(twist(0.6) - twist(0.2), expected, 0.01);
    }
}

/// Where the drilling stiffness is too weak, offset shells lose much of their torsional stiffness.
#[test]
fn a_tube_meshed_on_its_outside_twists_as_bredt_says() {
    let (radius, wall) = (0.05, 2e-3);
    for shape in SHAPES {
        let section = ShellSection::new(steel(0.25, wall)).with_offset(-wall / 2.0);
        let mut model = model_of(&tube(shape, [40, 48], 0.8, radius + wall / 2.0), section);
        model.fix(nodes_at(&model, 0.0), &Dof::ALL);
        let solution = solve(&model, |loads| {
            section_at(&model, 0.8).add_load(loads, Wrench::moment(Vec3::x() * 100.0))
        });
        let twist = |x: f64| section_at(&model, x).motion(&solution.displacements).rotation.x;
        assert_close(
            twist(0.6) - twist(0.2),
            100.0 * 0.4 / (80e9 * 2.0 * PI * radius.powi(3) * wall),
            0.015,
        );
    }
}

/// One element across a strip that bends in its plane has no strain at its centre.
#[test]
fn the_critical_ply_is_sought_at_the_sides_of_a_quad() {
    let mut model = model_of(
        &rectangle(Shape::Quad, [5, 1], [1.0, 0.1]),
        ShellSection::new(carbon("[0]", 1e-3)),
    );
    model.fix(nodes_at(&model, 0.0), &Dof::ALL);
    let solution = solve(&model, |loads| {
        section_at(&model, 1.0).add_load(loads, Wrench::moment(Vec3::z() * 1000.0))
    });
    let result = model.recover(&solution.displacements, &Loads::new(&model)).elements[2];
    let failure = result.critical.unwrap().failure.unwrap();
    assert_close(failure.index, 6.0 * 1000.0 / (1e-3 * 0.01) / 1200e6, 1e-3);
    assert_eq!(failure.mode, FailureMode::FibreCompression);
    assert!((result.position - Vec3::new(0.5, 0.1, 0.0)).norm() < 1e-12);
}
