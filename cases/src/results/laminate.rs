//! The properties of one laminate.

use super::degrees;
use crate::Case;
use crate::diagnostic::{Result, suggest};
use crate::input::Layup;
use bladeframe_materials::LaminateState;
use nalgebra::Vector2;
use serde::{Deserialize, Serialize};

/// Stiffness and strength of a laminate about its mid-plane, in SI. It prints as a table.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct LaminateSummary {
    /// Its name.
    pub name: String,
    /// Membrane stiffness, ordered xx, yy, xy.
    pub a: [[f64; 3]; 3],
    /// Coupling stiffness.
    pub b: [[f64; 3]; 3],
    /// Bending stiffness.
    pub d: [[f64; 3]; 3],
    /// Transverse shear stiffness, ordered xz, yz.
    pub shear: [[f64; 2]; 2],
    /// Its thickness.
    pub thickness: f64,
    /// Its mass per area.
    pub mass_per_area: f64,
    /// Young's modulus along x, free to curl.
    pub ex: f64,
    /// Young's modulus along y, free to curl.
    pub ey: f64,
    /// In-plane shear modulus, free to curl.
    pub gxy: f64,
    /// Contraction along y for a stretch along x.
    pub nu_xy: f64,
    /// Its plies, from the inside out.
    pub plies: Vec<PlySummary>,
    /// The failure criterion.
    pub criterion: String,
    /// Its strength under each in-plane load alone, with the material factors applied.
    pub first_ply_failure: Vec<FirstPlyFailure>,
}

/// One ply of a laminate.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PlySummary {
    /// Its material.
    pub material: String,
    /// Its angle in degrees.
    pub angle: f64,
    /// Its thickness.
    pub thickness: f64,
}

/// The mean stress at which the first ply fails.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FirstPlyFailure {
    /// The load, such as `tension x`.
    pub load: String,
    /// The magnitude of the force per length, over the thickness.
    pub stress: f64,
    /// The ply, counted from 1 at the inside.
    pub ply: usize,
    /// The failure mode.
    pub mode: String,
}

impl Case {
    /// The properties of one of the case's laminates.
    pub fn laminate(&self, name: &str) -> Result<LaminateSummary> {
        let unknown = || {
            self.place.error(
                format!("there is no laminate `{name}`"),
                suggest(name, self.laminates.keys()),
            )
        };
        let layup = self.laminates.get(name).ok_or_else(unknown)?;
        let laminate = &layup.laminate;
        let block = |row: usize, column: usize| {
            laminate.abd().fixed_view::<3, 3>(row, column).transpose().into()
        };
        let constants = laminate.engineering_constants();
        let loads = [
            ("tension x", 0, 1.0),
            ("compression x", 0, -1.0),
            ("tension y", 1, 1.0),
            ("compression y", 1, -1.0),
            ("positive shear", 2, 1.0),
            ("negative shear", 2, -1.0),
        ];
        let plies = laminate.plies().iter().map(|ply| PlySummary {
            material: ply.material.name().to_owned(),
            angle: degrees(ply.angle),
            thickness: ply.thickness,
        });
        Ok(LaminateSummary {
            name: name.to_owned(),
            a: block(0, 0),
            b: block(0, 3),
            d: block(3, 3),
            shear: (*laminate.shear_stiffness()).into(),
            thickness: laminate.thickness(),
            mass_per_area: laminate.mass_moments()[0],
            ex: constants.ex,
            ey: constants.ey,
            gxy: constants.gxy,
            nu_xy: constants.nu_xy,
            plies: plies.collect(),
            criterion: layup.check.criterion.name().to_owned(),
            first_ply_failure: loads
                .into_iter()
                .filter_map(|load| first_ply_failure(layup, load))
                .collect(),
        })
    }
}

fn first_ply_failure(
    layup: &Layup,
    (load, component, sign): (&str, usize, f64),
) -> Option<FirstPlyFailure> {
    let laminate = &layup.laminate;
    let critical = |stress: f64| {
        let deformation =
            laminate.compliance().column(component) * (sign * stress * laminate.thickness());
        laminate.critical_ply(&[LaminateState::new(deformation, Vector2::zeros())], &layup.check)
    };
    let stress = Some(critical(1.0).failure?.strength_ratio).filter(|stress| stress.is_finite())?;
    // Only at the failure load is the ply with the highest index sure to be the one that fails.
    let failed = critical(stress);
    Some(FirstPlyFailure {
        load: load.to_owned(),
        stress,
        ply: failed.ply + 1,
        mode: failed.failure?.mode.name().to_owned(),
    })
}
