//! From the deformation of a laminate to the state of each ply.

use crate::failure::{Failure, StrengthCheck};
use crate::laminate::Laminate;
use crate::ply::{Ply, PlyState};
use crate::transverse_shear::ShearProfile;
use nalgebra::{Matrix2, Matrix3, Vector2, Vector6};

/// A level within a ply.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Face {
    /// Its face toward the inside (-z).
    Bottom,
    /// Half way through it.
    Middle,
    /// Its face toward the outside (+z).
    Top,
}

impl Face {
    /// The three levels, from the inside out.
    pub const ALL: [Self; 3] = [Self::Bottom, Self::Middle, Self::Top];

    fn level(self) -> f64 {
        f64::from(self as u8) - 1.0
    }
}

/// The deformation of a laminate at a point, in laminate axes.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct LaminateState {
    /// Mid-plane strain, then curvature: the strain at z is ε + z κ.
    pub deformation: Vector6<f64>,
    /// Shear forces per length, Qx and Qy.
    pub shear_force: Vector2<f64>,
}

impl LaminateState {
    /// A state from strain and curvature, and shear force.
    pub fn new(deformation: Vector6<f64>, shear_force: Vector2<f64>) -> Self {
        Self { deformation, shear_force }
    }
}

/// What recovery needs of a ply, worked out once.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct PlyResponse {
    rotation: Matrix3<f64>,
    stiffness: Matrix3<f64>,
    shear: [Matrix2<f64>; 3],
}

impl PlyResponse {
    pub fn new(ply: &Ply, index: usize, profile: &ShearProfile) -> Self {
        Self {
            rotation: ply.strain_rotation(),
            stiffness: ply.material.elasticity().plane_stress(),
            shear: Face::ALL.map(|face| ply.shear_rotation() * profile.at(index, face.level())),
        }
    }
}

impl Laminate {
    /// Strain and stress in a ply, counted from zero at the inside.
    pub fn ply_state(&self, state: &LaminateState, ply: usize, face: Face) -> PlyState {
        let response = &self.responses[ply];
        let z = self.interfaces()[ply] + 0.5 * (face.level() + 1.0) * self.plies()[ply].thickness;
        let (membrane, curvature) =
            (state.deformation.fixed_rows::<3>(0), state.deformation.fixed_rows::<3>(3));
        let strain = response.rotation * (membrane + curvature * z);
        PlyState {
            strain,
            stress: response.stiffness * strain,
            transverse_shear: response.shear[face as usize] * state.shear_force,
        }
    }
}

/// The ply nearest to failure. In a laminate without any strength, the most stressed one.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct CriticalPly {
    /// Which of the states that were searched.
    pub point: usize,
    /// The ply, counted from zero at the inside.
    pub ply: usize,
    /// Its strain and stress at the worst level.
    pub state: PlyState,
    /// The highest index with its mode, and the lowest strength ratio of any ply.
    pub failure: Option<Failure>,
}

impl CriticalPly {
    /// The worse of two. Rounding does not break a tie: the first keeps it.
    pub fn worst(self, other: Self) -> Self {
        let exceeds = |a: f64, b: f64| a > b + 1e-9 * b.abs();
        match (self.failure, other.failure) {
            (Some(ours), Some(theirs)) => {
                let (worse, failure) =
                    if exceeds(theirs.index, ours.index) { (other, theirs) } else { (self, ours) };
                let failure = Failure { mode: failure.mode, ..ours.worst(theirs) };
                Self { failure: Some(failure), ..worse }
            }
            (None, None) if exceeds(other.state.von_mises(), self.state.von_mises()) => other,
            (None, Some(_)) => other,
            _ => self,
        }
    }
}

impl Laminate {
    /// Searches the three levels of every ply in each state, of which there must be at least one.
    pub fn critical_ply(&self, states: &[LaminateState], check: &StrengthCheck) -> CriticalPly {
        let plies = (0..self.plies().len()).map(|ply| self.critical_level(states, ply, check));
        plies.reduce(CriticalPly::worst).expect("a laminate has plies")
    }

    /// Searches the three levels of one ply in each state, of which there must be at least one.
    pub fn critical_level(
        &self,
        states: &[LaminateState],
        ply: usize,
        check: &StrengthCheck,
    ) -> CriticalPly {
        let judge = |(point, face): (usize, Face)| {
            let state = self.ply_state(&states[point], ply, face);
            let failure = check.evaluate(&self.plies()[ply].material, &state);
            CriticalPly { point, ply, state, failure }
        };
        let levels = (0..states.len()).flat_map(|point| Face::ALL.map(|face| (point, face)));
        levels.map(judge).reduce(CriticalPly::worst).expect("there is a state to search")
    }
}
