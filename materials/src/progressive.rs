//! The strength of a stack by progressive ply failure, with the maximum-stress criterion.
//!
//! A ply that fails across its fibres or in shear loses E2 and G12 but keeps E1. The strength is
//! the highest load up to the first fibre failure, or until the stack can no longer carry it.

use crate::Ply;
use nalgebra::{Matrix3, Vector3};

/// What is left of a failed modulus, so that the stiffness can still be inverted.
const REMNANT: f64 = 1e-9;

/// The magnitude of the positive and the negative strength in xx, yy and xy.
pub(crate) fn in_plane_strengths(plies: &[Ply]) -> Option<[[f64; 2]; 3]> {
    let both = |k: usize| {
        Some([strength(plies, Vector3::ith(k, 1.0))?, strength(plies, Vector3::ith(k, -1.0))?])
    };
    Some([both(0)?, both(1)?, both(2)?])
}

fn strength(plies: &[Ply], load: Vector3<f64>) -> Option<f64> {
    let limits: Vec<[[f64; 2]; 6]> = plies
        .iter()
        .map(|ply| Some(ply.material.strength()?.by_component()))
        .collect::<Option<_>>()?;
    let thickness: f64 = plies.iter().map(|ply| ply.thickness).sum();
    let (mut cracked, mut highest, mut first_strain) = (vec![false; plies.len()], 0.0_f64, None);
    loop {
        let laws: Vec<Matrix3<f64>> =
            plies.iter().zip(&cracked).map(|(ply, &cracked)| law(ply, cracked)).collect();
        let turned = plies
            .iter()
            .zip(&laws)
            .map(|(ply, law)| ply.strain_rotation().transpose() * law * ply.thickness / thickness);
        let strain = turned.sum::<Matrix3<f64>>().try_inverse()? * load;
        if strain.norm() > 1e4 * *first_strain.get_or_insert(strain.norm()) {
            return Some(highest);
        }
        // For each ply, the load at which its fibres break and that at which its matrix does.
        let failures: Vec<[f64; 2]> = (0..plies.len())
            .map(|k| {
                let stress = laws[k] * strain;
                let at = |row: usize, limit: usize| {
                    limits[k][limit][usize::from(stress[row] < 0.0)] / stress[row].abs()
                };
                [at(0, 0), if cracked[k] { f64::INFINITY } else { at(1, 1).min(at(2, 5)) }]
            })
            .collect();
        let next = failures.iter().flatten().fold(f64::INFINITY, |least, &load| least.min(load));
        highest = highest.max(next);
        if failures.iter().any(|failure| failure[0] <= next) {
            return Some(highest);
        }
        cracked
            .iter_mut()
            .zip(&failures)
            .for_each(|(cracked, failure)| *cracked |= failure[1] <= next * (1.0 + 1e-9));
    }
}

/// From the strain of the stack to the stress in the ply's axes.
fn law(ply: &Ply, cracked: bool) -> Matrix3<f64> {
    let elasticity = ply.material.elasticity();
    let c = elasticity.constants();
    let fibres_alone = Matrix3::from_diagonal(&Vector3::new(c.e1, REMNANT * c.e2, REMNANT * c.g12));
    (if cracked { fibres_alone } else { elasticity.plane_stress() }) * ply.strain_rotation()
}
