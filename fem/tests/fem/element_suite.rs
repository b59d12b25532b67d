//! What every element must pass: rigid modes, the patch test, invariance under rotation and
//! renumbering, mass, and rate of convergence.

use crate::*;
use nalgebra::{DVector, Rotation3, Vector6};
use std::f64::consts::PI;

/// Unsymmetric, unbalanced and offset, so that every term of the law takes part.
fn awkward_section() -> ShellSection {
    ShellSection::new(carbon("[0/30/90]", 0.01)).with_offset(0.02)
}

/// Distorted, curved and warped.
fn saddle(shape: Shape, divisions: [usize; 2]) -> Mesh {
    surface_grid(divisions, shape, |u, v| {
        Vec3::new(u + 0.2 * u * v, v + 0.15 * (3.0 * u).sin(), 0.4 * u * v - 0.2 * v * v)
    })
}

#[test]
fn a_free_warped_shell_has_exactly_six_zero_modes() {
    for (shape, divisions) in
        SHAPES.into_iter().flat_map(|shape| [(shape, [1, 1]), (shape, [3, 2])])
    {
        assert_six_zero_modes(&model_of(&saddle(shape, divisions), awkward_section()));
    }
}

#[track_caller]
pub fn assert_six_zero_modes(model: &Model) {
    let mut values: Vec<f64> = dense(model, Element::stiffness).symmetric_eigenvalues().data.into();
    values.sort_by(f64::total_cmp);
    let largest = values[values.len() - 1];
    assert!(values[..6].iter().all(|value| value.abs() < 1e-14 * largest), "{values:?}");
    assert!(values[6] > 1e-7 * largest, "{values:?}");
}

#[test]
fn a_distorted_patch_of_a_coupled_laminate_holds_any_constant_state() {
    let exact = Vector6::new(1.0, -2.0, 0.5, 3.0, 1.0, -2.0) * 1e-4;
    for shape in SHAPES {
        let mut mesh = rectangle(shape, [3, 3], [1.0, 1.0]);
        for (node, [x, y]) in
            [(5, [0.1, -0.1]), (6, [0.05, 0.08]), (9, [-0.1, 0.1]), (10, [0.12, -0.04])]
        {
            mesh.nodes[node] += Vec3::new(x, y, 0.0);
        }
        mesh.cells.iter_mut().for_each(|cell| cell.axis = Vec3::x());
        let mut model = model_of(&mesh, awkward_section());
        let [ex, ey, gamma] = [0, 1, 2].map(|k| exact[k] - 0.02 * exact[k + 3]);
        let (kx, ky, kxy) = (exact[3], exact[4], exact[5]);
        for node in (0..16).filter(|node| ![5, 6, 9, 10].contains(node)) {
            let (x, y) = (mesh.nodes[node].x, mesh.nodes[node].y);
            let w = -0.5 * (kx * x * x + ky * y * y + kxy * x * y);
            let values = [
                ex * x + gamma * y,
                ey * y,
                w,
                -ky * y - 0.5 * kxy * x,
                kx * x + 0.5 * kxy * y,
                -0.5 * gamma,
            ];
            model
                .prescribe(Dof::ALL.into_iter().zip(values).map(|(dof, value)| (node, dof, value)));
        }
        for result in
            model.recover(&solve(&model, |_| ()).displacements, &Loads::new(&model)).elements
        {
            assert!((result.shell_state().deformation - exact).amax() < 1e-13, "{result:?}");
            assert!(result.shell_state().shear_force.norm() < 1e-5, "{result:?}");
        }
    }
}

/// Every result of a clamped saddle, turned back from the axes of `turn`.
fn response(mesh: &Mesh, turn: Rotation3<f64>) -> [DVector<f64>; 4] {
    let mut model = model_of(mesh, awkward_section());
    model.fix([0, 5, 10, 15], &Dof::ALL);
    let solution = solve(&model, |loads| {
        loads.add(
            19,
            Wrench {
                force: turn * Vec3::new(300.0, -200.0, 50.0),
                moment: turn * Vec3::new(5.0, 9.0, -7.0),
            },
        );
        model.add_gravity(loads, turn * Vec3::new(1.0, 2.0, -9.0));
        model.add_pressure(loads, &faces(0..4), |_| 2000.0);
    });
    let results = model.recover(&solution.displacements, &Loads::new(&model)).elements;
    let motions = (0..20).map(|node| solution.displacements.motion(node));
    let motions: Vec<Vec3> = motions
        .flat_map(|m| [turn.inverse() * m.displacement, turn.inverse() * m.rotation])
        .collect();
    [
        motions.iter().flatten().copied().collect(),
        results.iter().map(|result| result.critical.unwrap().failure.unwrap().index).collect(),
        results
            .iter()
            .flat_map(|r| {
                [r.shell_state().shear_force.as_slice(), r.shell_state().deformation.as_slice()]
                    .concat()
            })
            .collect(),
        frequencies(&model, 3),
    ]
    .map(|values: Vec<f64>| values.into())
}

#[track_caller]
fn assert_same_response(ours: [DVector<f64>; 4], expected: &[DVector<f64>; 4]) {
    for (ours, expected) in ours.iter().zip(expected) {
        assert!((ours - expected).amax() < 1e-8 * expected.amax(), "{ours} {expected}");
    }
}

#[test]
fn results_follow_a_rotation_of_the_model() {
    for shape in SHAPES {
        let mut mesh = saddle(shape, [4, 3]);
        let expected = response(&mesh, Rotation3::identity());
        let turn = Rotation3::new(Vec3::new(0.7, -1.9, 1.1));
        mesh.nodes.iter_mut().for_each(|node| *node = turn * *node + Vec3::new(30.0, -4.0, 7.0));
        mesh.cells
            .iter_mut()
            .for_each(|cell| (cell.axis, cell.up) = (turn * cell.axis, turn * cell.up));
        assert_same_response(response(&mesh, turn), &expected);
    }
}

#[test]
fn results_do_not_depend_on_how_an_element_is_numbered() {
    for shape in SHAPES {
        let mut mesh = saddle(shape, [4, 3]);
        let expected = response(&mesh, Rotation3::identity());
        for (k, cell) in mesh.cells.iter_mut().enumerate() {
            cell.nodes.rotate_left(1 + k % 3);
            if k % 2 == 0 {
                cell.nodes.reverse();
            }
        }
        assert_same_response(response(&mesh, Rotation3::identity()), &expected);
    }
}

/// A 2 × 1 × 0.1 steel slab whose mid-plane is 0.3 above the nodes.
#[test]
fn the_mass_matrix_holds_the_mass_and_inertia_of_the_solid() {
    for shape in SHAPES {
        let model = model_of(
            &rectangle(shape, [2, 3], [2.0, 1.0]),
            ShellSection::new(steel(0.3, 0.1)).with_offset(0.3),
        );
        let (matrix, mass) = (dense(&model, Element::mass), 1600.0);
        let energy = |along: Vec3, about: Vec3| {
            let motion = model.nodes().iter().flat_map(|x| [along + about.cross(x), about]);
            let motion = DVector::from_vec(motion.flat_map(<[f64; 3]>::from).collect());
            motion.dot(&(&matrix * &motion))
        };
        let (xx, yy, zz) = (4.0 / 3.0, 1.0 / 3.0, 0.09 + 0.01 / 12.0);
        assert_close(energy(Vec3::new(0.6, 0.0, 0.8), Vec3::zeros()), mass, 1e-12);
        assert_close(energy(Vec3::zeros(), Vec3::x()), mass * (yy + zz), 1e-12);
        assert_close(energy(Vec3::zeros(), Vec3::y()), mass * (xx + zz), 1e-12);
        assert_close(energy(Vec3::zeros(), Vec3::z()), mass * (xx + yy), 1e-12);
        let properties = model.mass_properties(0..model.elements().len());
        assert_close(properties.mass, mass, 1e-12);
        assert!((properties.centre - Vec3::new(1.0, 0.5, 0.3)).norm() < 1e-12);
    }
}

/// A simply supported unit square under sin πx sin πy deflects by 1 / (4 π⁴ D) + 1 / (2 π² S).
#[test]
fn bending_converges_quadratically_from_thick_to_very_thin() {
    for (shape, thickness) in
        SHAPES.into_iter().flat_map(|shape| [0.1, 1e-2, 1e-4].map(|t| (shape, t)))
    {
        let bending = 200e9 * f64::powi(thickness, 3) / (12.0 * 0.91);
        let exact = 1.0 / (4.0 * PI.powi(4) * bending)
            + 1.0 / (2.0 * PI * PI * 200e9 / 2.6 * thickness * 5.0 / 6.0);
        let error = |divisions: usize| {
            let mut model = model_of(
                &rectangle(shape, [divisions; 2], [1.0, 1.0]),
                ShellSection::new(steel(0.3, thickness)),
            );
            for (node, at) in model.nodes().to_vec().into_iter().enumerate() {
                for (axis, rotation) in [(0, Dof::Rx), (1, Dof::Ry)]
                    .into_iter()
                    .filter(|(axis, _)| at[*axis].fract() == 0.0)
                {
                    model.fix([node], &[Dof::ALL[1 - axis], Dof::Z, rotation]);
                }
            }
            let (all, sine) = (faces(0..model.elements().len()), |at: Vec3| {
                (PI * at.x).sin() * (PI * at.y).sin()
            });
            let displacements =
                solve(&model, |loads| model.add_pressure(loads, &all, sine)).displacements;
            let nodal = model.nodes().iter().enumerate();
            nodal
                .map(|(node, &at)| {
                    (displacements.motion(node).displacement.z / exact + sine(at)).abs()
                })
                .fold(0.0, f64::max)
        };
        let (coarse, fine) = (error(8), error(32));
        assert!(
            fine < 5e-3 && (coarse / fine).log2() / 2.0 > 1.7,
            "{shape:?} {thickness}: {coarse} {fine}"
        );
    }
}

/// u = x³ - 3 x y², v = y³ - 3 x² y is in equilibrium without load: both components are harmonic
/// and its divergence is zero.
#[test]
fn the_membrane_converges_quadratically() {
    let exact = |at: Vec3| {
        Vec3::new(
            at.x.powi(3) - 3.0 * at.x * at.y * at.y,
            at.y.powi(3) - 3.0 * at.x * at.x * at.y,
            0.0,
        )
    };
    for shape in SHAPES {
        let error = |divisions: usize| {
            let mesh = surface_grid([divisions; 2], shape, |u, v| {
                Vec3::new(u + 0.3 * u * v, v + 0.2 * u * u, 0.0)
            });
            let mut model = model_of(&mesh, ShellSection::new(steel(0.3, 1e-3)));
            let on_edge = |node: &usize| {
                [node % (divisions + 1), node / (divisions + 1)].iter().any(|k| k % divisions == 0)
            };
            for node in (0..mesh.nodes.len()).filter(on_edge) {
                model.prescribe((0..3).map(|k| (node, Dof::ALL[k], exact(mesh.nodes[node])[k])));
            }
            let displacements = solve(&model, |_| ()).displacements;
            let nodal = mesh.nodes.iter().enumerate();
            nodal
                .map(|(node, &at)| (displacements.motion(node).displacement - exact(at)).norm())
                .fold(0.0, f64::max)
        };
        let (coarse, fine) = (error(8), error(32));
        assert!((coarse / fine).log2() / 2.0 > 1.7, "{shape:?}: {coarse} {fine}");
    }
}
