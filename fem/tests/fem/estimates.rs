//! Estimates near a baseline, against the powers of beam theory.

use crate::*;

/// A clamped strip of steel.
fn strip(length: f64, thickness: f64, divisions: usize) -> Model {
    let mesh = rectangle(Shape::Quad, [divisions, 4], [length, 0.2]);
    let mut model = model_of(&mesh, ShellSection::new(steel(0.0, thickness)));
    model.fix(nodes_at(&model, 0.0), &Dof::ALL);
    model
}

/// Its deflection under a force across its tip, its buckling factor under a push, and two frequencies.
fn figures(model: &Model, analysis: &mut Analysis, length: f64) -> [f64; 4] {
    let tip = section_at(model, length);
    let loads = [Vec3::z(), -Vec3::x()].map(|force| {
        let mut loads = Loads::new(model);
        tip.add_load(&mut loads, Wrench::force(force));
        loads
    });
    let states = analysis.solve(&loads).unwrap();
    let factor = analysis.buckling(&states[1], &loads[1], 1).unwrap()[0].factor;
    let modes = analysis.modes(2).unwrap();
    [
        states[0].motion_of(model, &tip).displacement.z,
        factor,
        modes[0].frequency,
        modes[1].frequency,
    ]
}

#[test]
fn sensitivities_to_a_thickness_and_a_length_are_those_of_beam_theory() {
    let model = strip(2.0, 0.005, 40);
    let mut analysis = Analysis::new(&model).unwrap();
    analysis.keep_findings();
    let base = figures(&model, &mut analysis, 2.0);
    let baseline = analysis.into_baseline().unwrap();
    // A whole ply in six is no small change, and it is still estimated well.
    for (longer, thicker, powers) in [
        (1.0, 1.001, [-3.0, 3.0, 1.0, 1.0]),
        (1.0, 7.0 / 6.0, [-3.0, 3.0, 1.0, 1.0]),
        (1.001, 1.0, [3.0, -2.0, -2.0, -2.0]),
    ] {
        let near = strip(2.0 * longer, 0.005 * thicker, 40);
        let own = figures(&near, &mut Analysis::near(&near, &baseline).unwrap(), 2.0 * longer);
        for k in 0..4 {
            assert_close((own[k] / base[k]).log(longer * thicker), powers[k], 0.01);
        }
    }
    for far in [strip(2.0, 0.005, 41), strip(2.1, 0.005, 40)] {
        assert_eq!(Analysis::near(&far, &baseline).err(), Some(FemError::NoEstimate));
    }
    assert_eq!(
        Analysis::near(&model, &baseline).unwrap().modes(2).err(),
        Some(FemError::NoEstimate)
    );
}
