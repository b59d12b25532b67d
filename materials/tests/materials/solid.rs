use crate::*;
use nalgebra::{Rotation3, Vector3, Vector6};

fn stack(code: &str) -> SolidMaterial {
    let ply = |angle: f64| Ply::new(built_in("pla-fdm"), 1.0, angle.to_radians());
    SolidMaterial::smeared(&parse_layup(code).unwrap().into_iter().map(ply).collect::<Vec<_>>())
        .unwrap()
}

#[test]
fn an_isotropic_solid_looks_the_same_from_every_side() {
    let (metal, check) =
        (SolidMaterial::new(built_in("al-5754")).unwrap(), StrengthCheck::default());
    let turn = stress_rotation(Rotation3::new(Vector3::new(0.3, -1.1, 0.8)).matrix());
    assert!((turn * metal.stiffness() * turn.transpose() - metal.stiffness()).amax() < 1e-3);
    let stress = Vector6::new(65e6, 0.0, 0.0, 0.0, 0.0, 0.0)
        + Vector6::new(1.0, 1.0, 1.0, 0.0, 0.0, 0.0) * 3e7;
    assert_close(
        metal.critical_ply(&(turn * stress), 0.0, &check).failure.unwrap().index,
        0.5,
        1e-12,
    );
    assert_close(metal.margins(&stress, &check).unwrap()[1], 130.0 / 30.0 - 1.0, 1e-12);
}

/// Layers are springs in series through the thickness, and side by side in the plane.
#[test]
fn a_stack_of_unlike_layers_smears_as_springs_do() {
    let layer = |e: f64| {
        Ply::new(
            Arc::new(Material::new("layer", Elasticity::isotropic(e, 0.0).unwrap(), e).unwrap()),
            1.0,
            0.0,
        )
    };
    let solid = SolidMaterial::smeared(&[layer(1.0), layer(9.0)]).unwrap();
    for (k, modulus) in [5.0, 5.0, 1.8, 0.9, 0.9, 2.5].into_iter().enumerate() {
        assert_close(solid.stiffness()[(k, k)], modulus, 1e-12);
    }
    assert_eq!((solid.density(), solid.strengths()), (5.0, None));
}

#[test]
fn the_plies_of_a_solid_fail_as_those_of_the_laminate_do() {
    let (solid, check) = (stack("[0_2/±45/90]s"), StrengthCheck::default());
    let laminate = Laminate::new(solid.plies().to_vec()).unwrap();
    let deformation =
        laminate.compliance() * Vector6::new(8e6, -3e6, 2e6, 0.0, 0.0, 0.0) * laminate.thickness();
    let state = [LaminateState::new(deformation, Default::default())];
    let plies: Vec<CriticalPly> =
        solid.ply_failures(&Vector6::new(8e6, -3e6, 0.0, 0.0, 0.0, 2e6), 0.0, &check).collect();
    assert_eq!(plies.iter().map(|ply| ply.ply).collect::<Vec<_>>(), [0, 2, 3, 4]);
    for ply in plies {
        assert_close(
            ply.failure.unwrap().index,
            laminate.critical_level(&state, ply.ply, &check).failure.unwrap().index,
            1e-9,
        );
    }
    let peeled = solid
        .critical_ply(&Vector6::new(0.0, 0.0, 14.75e6, 0.0, 0.0, 0.0), 0.0, &check)
        .failure
        .unwrap();
    assert_close(peeled.index, 1.0, 1e-12);
    assert_eq!(peeled.mode, FailureMode::InterlaminarTension);
}

/// Once its matrix has sheared, a ±45° stack is a scissor and carries no more: σ = 2 τ.
#[test]
fn a_stack_that_becomes_a_mechanism_has_the_strength_of_its_matrix() {
    assert_close(stack("[±45]s").strengths().unwrap()[0][0], 2.0 * 10.18e6, 1e-9);
    assert_close(stack("[90]").strengths().unwrap()[0][0], 14.75e6, 1e-9);
    assert_eq!(SolidMaterial::new(built_in("cfrp-fabric")).unwrap_err().property, "nu23");
}
