use crate::*;
use nalgebra::Vector3;

fn judge(check: StrengthCheck, material: &Material, stress: [f64; 3]) -> Failure {
    check.evaluate(material, &PlyState::from_stress(material, Vector3::from(stress))).unwrap()
}

#[test]
fn every_criterion_fails_at_each_uniaxial_strength() {
    for &criterion in Criterion::ALL {
        for (stress, mode) in [
            ([1500.0, 0.0, 0.0], FailureMode::FibreTension),
            ([0.0, 40.0, 0.0], FailureMode::TransverseTension),
            ([0.0, -246.0, 0.0], FailureMode::TransverseCompression),
            ([0.0, 0.0, -68.0], FailureMode::InPlaneShear),
            ([-1500.0, 0.0, 0.0], FailureMode::FibreCompression),
        ] {
            let failure = judge(StrengthCheck::new(criterion), &t300(), stress);
            assert_close(failure.index, 1.0, 1e-12);
            assert_close(failure.strength_ratio, 1.0, 1e-12);
            assert_eq!(failure.mode, mode, "{criterion:?}");
        }
    }
}

/// By hand, for σ = (600, -100, 20) MPa.
#[test]
fn combined_stress_gives_the_hand_values() {
    for (criterion, index, ratio) in [
        (Criterion::MaxStress, 0.406_504, 2.46),
        (Criterion::MaxStrain, 0.445_367, 2.245_34),
        (Criterion::TsaiHill, 0.438_417, 1.510_27),
        (Criterion::TsaiWu, -0.427_492, 1.625_79),
    ] {
        let failure = judge(StrengthCheck::new(criterion), &t300(), [600.0, -100.0, 20.0]);
        assert_close(failure.index, index, 1e-4);
        assert_close(failure.strength_ratio, ratio, 1e-4);
    }
}

#[test]
fn the_strength_ratio_scales_a_state_onto_the_envelope() {
    for &criterion in Criterion::ALL {
        let (check, stress) = (StrengthCheck::new(criterion), [-300.0, 15.0, 30.0]);
        let ratio = judge(check, &t300(), stress).strength_ratio;
        assert_close(judge(check, &t300(), stress.map(|s| s * ratio)).index, 1.0, 1e-12);
        let unloaded = judge(check, &t300(), [0.0; 3]);
        assert_eq!((unloaded.index, unloaded.strength_ratio), (0.0, f64::INFINITY));
    }
}

#[test]
fn each_factor_divides_its_own_strengths() {
    let mut check = StrengthCheck::new(Criterion::TsaiWu);
    (check.laminate_factor, check.metal_factor) = (2.0, 1.1);
    assert_close(judge(check, &t300(), [0.0, 20.0, 0.0]).index, 1.0, 1e-12);
    let metal = judge(check, &built_in("al-6063-t6"), [0.0, 0.0, 100e6]);
    assert_close(metal.index, 1.1 * 3f64.sqrt() * 100.0 / 214.0, 1e-12);
    assert_eq!(metal.mode, FailureMode::Yield);
}

#[test]
fn a_core_is_judged_on_principal_and_transverse_stress() {
    let (check, foam) = (StrengthCheck::default(), built_in("airex-c70"));
    assert_close(judge(check, &foam, [0.9e6, 0.9e6, 0.4e6]).index, 1.0, 1e-12);
    assert_eq!(judge(check, &foam, [0.0, -1e6, 0.0]).mode, FailureMode::Compression);
    let mut state = PlyState::default();
    state.transverse_shear.y = 0.425e6;
    let failure = check.evaluate(&foam, &state).unwrap();
    assert_close(failure.index, 0.5, 1e-12);
    assert_eq!(failure.mode, FailureMode::TransverseShear);
}
