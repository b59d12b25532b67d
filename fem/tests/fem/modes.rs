//! Modal analysis.

use crate::*;
use nalgebra::DVector;

/// √(E I / m L⁴) / 2π of a steel strip.
fn beam_scale(length: f64, thickness: f64) -> f64 {
    (200e9 * thickness * thickness / 12.0 / 8000.0 / length.powi(4)).sqrt() / std::f64::consts::TAU
}

#[test]
fn a_tube_keeps_both_modes_of_each_pair() {
    let mut model =
        model_of(&tube(Shape::Quad, [60, 24], 3.0, 0.05), ShellSection::new(steel(0.3, 2e-3)));
    model.fix(nodes_at(&model, 0.0), &Dof::ALL);
    let found = frequencies(&model, 6);
    for pair in found.chunks(2) {
        assert_close(pair[1], pair[0], 1e-7);
    }
    assert_close(found[0], 3.516 * beam_scale(3.0, 0.05 * 6f64.sqrt()), 0.01);
}

#[test]
fn a_mode_that_repeats_more_often_than_the_block_is_found_every_time() {
    let (mut model, section) = (Model::default(), Arc::new(ShellSection::new(steel(0.0, 0.01))));
    for _ in 0..11 {
        model
            .add_shells(&rectangle(Shape::Quad, [40, 1], [1.0, 0.2]), |_| section.clone())
            .unwrap();
    }
    model.fix(nodes_at(&model, 0.0), &Dof::ALL);
    for (k, frequency) in frequencies(&model, 13).into_iter().enumerate() {
        assert_close(frequency, if k < 11 { 3.516 } else { 22.035 } * beam_scale(1.0, 0.01), 3e-3);
    }
}

#[test]
fn free_modes_are_rigid_then_elastic_and_satisfy_the_equations() {
    for (shape, divisions) in
        [(Shape::Quad, [2, 1]), (Shape::Quad, [12, 4]), (Shape::Triangle, [12, 4])]
    {
        let mesh = surface_grid(divisions, shape, |u, v| Vec3::new(u, 0.3 * v, 0.1 * u * v));
        let model = model_of(&mesh, ShellSection::new(carbon("[0/45]", 1e-3)));
        let (stiffness, mass) = (dense(&model, Element::stiffness), dense(&model, Element::mass));
        let modes = Analysis::new(&model).unwrap().modes(12).unwrap();
        let vector = |mode: &Mode| {
            let motions = (0..mesh.nodes.len()).map(|node| mode.shape.motion(node));
            DVector::from_vec(
                motions
                    .flat_map(|m| [m.displacement, m.rotation])
                    .flat_map(<[f64; 3]>::from)
                    .collect(),
            )
        };
        let eigenvalue = |mode: &Mode| (std::f64::consts::TAU * mode.frequency).powi(2);
        for (k, mode) in modes.iter().enumerate() {
            assert_eq!(mode.frequency == 0.0, k < 6);
            let inertia = &mass * vector(mode);
            let residual = &stiffness * vector(mode) - &inertia * eigenvalue(mode);
            assert!(
                residual.norm() < 1e-4 * eigenvalue(&modes[k.max(6)]) * inertia.norm(),
                "mode {k}"
            );
            for (other, expected) in
                modes.iter().enumerate().map(|(j, other)| (other, f64::from(j == k)))
            {
                assert!((vector(other).dot(&inertia) - expected).abs() < 1e-6, "mode {k}");
            }
        }
    }
}

/// A strip on one pin swings freely, then bends with (βL)² = 15.418.
#[test]
fn a_partly_held_model_has_its_own_count_of_rigid_modes() {
    let mut model =
        model_of(&rectangle(Shape::Quad, [60, 2], [1.0, 0.1]), ShellSection::new(steel(0.0, 2e-3)));
    model.fix(nodes_at(&model, 0.0), &[Dof::X, Dof::Y, Dof::Z]);
    let found = frequencies(&model, 2);
    assert_eq!(found[0], 0.0);
    assert_close(found[1], 15.418 * beam_scale(1.0, 2e-3), 2e-3);
}

#[test]
fn asking_for_more_modes_than_exist_is_refused() {
    let model =
        model_of(&rectangle(Shape::Quad, [1, 1], [1.0, 1.0]), ShellSection::new(steel(0.3, 0.1)));
    let result = Analysis::new(&model).unwrap().modes(30);
    assert!(
        matches!(result, Err(FemError::TooManyModes { available: 20, .. })),
        "{:?}",
        result.err()
    );
}

#[test]
fn the_answer_does_not_depend_on_the_number_of_threads() {
    let mut model =
        model_of(&tube(Shape::Quad, [40, 24], 1.0, 0.1), ShellSection::new(carbon("[0/45]", 1e-3)));
    model.fix(nodes_at(&model, 0.0), &Dof::ALL);
    let on = |threads| {
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap()
            .install(|| frequencies(&model, 5))
    };
    for (one, three) in on(1).into_iter().zip(on(3)) {
        assert_close(three, one, 1e-9);
    }
}
