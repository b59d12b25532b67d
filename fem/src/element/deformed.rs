//! Elements under finite motions, and the stiffness that their forces give them.
//!
//! Beams, shells and springs are corotational, solids total Lagrangian, and rods follow their line.

use super::Element;
use super::bowing::{Bowing, follow_slopes};
use crate::corotation::{Corotation, Gauge};
use crate::loads::Warming;
use crate::rotation::Turn;
use crate::{Loads, NodalField, Vec3};
use nalgebra::{DMatrix, DVector, Matrix3};

/// The nodal forces of an element, and their derivative.
pub(crate) type Response = (DVector<f64>, DMatrix<f64>);

/// A rod, a cable, or a spring that acts along the line between its nodes.
pub(super) struct Line {
    pub stiffness: f64,
    /// Its tension while its ends stay where they are drawn.
    pub tension: f64,
    pub tension_only: bool,
}

impl Element {
    pub(crate) fn gauge(&self) -> Gauge {
        match self {
            Self::Shell(_) | Self::Solid(_) => Gauge::Fit(self.cell().nodes.len()),
            Self::Beam(_) => Gauge::Beam,
            Self::Spring(spring) => spring.gauge.unwrap_or(Gauge::Ground),
            Self::Mass(_) => Gauge::Node(0),
            Self::Rod(_) => Gauge::Ground,
        }
    }

    pub(crate) fn frame(&self, nodes: &[Vec3], pose: Option<&NodalField>) -> Corotation {
        Corotation::new(self.gauge(), &self.cell().nodes, nodes, pose)
    }

    /// Its rigid turn under finite motions.
    pub(crate) fn turn(&self, nodes: &[Vec3], pose: &NodalField) -> Turn {
        if self.line(nodes, Warming::default()).is_none() {
            return self.frame(nodes, Some(pose)).turn;
        }
        let (drawn, shift) = self.run(nodes, pose);
        Turn::rotation_between(&drawn, &(drawn + shift)).unwrap_or_default()
    }

    fn line(&self, nodes: &[Vec3], warming: Warming) -> Option<Line> {
        match self {
            Self::Rod(rod) => Some(rod.line(nodes, warming.mean(self.cell()))),
            Self::Spring(spring) if spring.gauge.is_none() => {
                Some(Line { stiffness: spring.stiffness[0], tension: 0.0, tension_only: false })
            }
            _ => None,
        }
    }

    /// From the first node to the second as drawn, and how that has changed.
    fn run(&self, nodes: &[Vec3], field: &NodalField) -> (Vec3, Vec3) {
        let ends = &self.cell().nodes;
        (
            nodes[ends[1]] - nodes[ends[0]],
            field.motion(ends[1]).displacement - field.motion(ends[0]).displacement,
        )
    }

    /// From the unknowns to the displacement of the second node relative to the first.
    fn difference(&self) -> nalgebra::Matrix3xX<f64> {
        let per_node = self.dofs_per_node();
        nalgebra::Matrix3xX::from_fn(2 * per_node, |i, j| {
            f64::from(j == i + per_node) - f64::from(j == i)
        })
    }

    fn bowings(&self, nodes: &[Vec3]) -> Vec<Bowing> {
        match self {
            Self::Shell(shell) => shell.bowings(nodes),
            Self::Beam(beam) => beam.bowings(nodes),
            _ => Vec::new(),
        }
    }

    /// The small motion that strains it as these finite ones do. A solid needs no such thing.
    pub(crate) fn deformation(&self, nodes: &[Vec3], pose: &NodalField) -> DVector<f64> {
        if self.line(nodes, Warming::default()).is_some() {
            let (drawn, shift) = self.run(nodes, pose);
            return self.difference().tr_mul(&(drawn.normalize() * 0.5 * elongation(drawn, shift)));
        }
        let own = self.frame(nodes, Some(pose)).deformation;
        let bowed = |sum: DVector<f64>, bowing: &Bowing| {
            sum + &bowing.direction * (0.5 * own.dot(&bowing.slope(&own)))
        };
        self.bowings(nodes).iter().fold(own.clone(), bowed)
    }

    pub(crate) fn respond(&self, nodes: &[Vec3], pose: &NodalField, warming: Warming) -> Response {
        if let Some(line) = self.line(nodes, warming) {
            return self.respond_along(&line, self.run(nodes, pose));
        }
        if let Self::Solid(solid) = self {
            return solid.respond(nodes, &self.gather(pose), warming);
        }
        let frame = self.frame(nodes, Some(pose));
        let bowings = self.bowings(nodes);
        let slopes: Vec<_> = bowings.iter().map(|own| own.slope(&frame.deformation)).collect();
        let mut bowed = frame.deformation.clone();
        for (bowing, slope) in bowings.iter().zip(&slopes) {
            bowed.axpy(0.5 * slope.dot(&frame.deformation), &bowing.direction, 1.0);
        }
        let mut stiffness = self.stiffness(nodes);
        let on_bowed = self.less_thermal(nodes, &stiffness * bowed, warming);
        follow_slopes(&mut stiffness, &bowings, &slopes);
        let mut forces = on_bowed.clone();
        for (bowing, slope) in bowings.iter().zip(&slopes) {
            bowing.add_stiffness(&on_bowed, &mut stiffness);
            forces.axpy(bowing.direction.dot(&on_bowed), slope, 1.0);
        }
        (frame.gradient(&forces), frame.tangent(&forces, stiffness))
    }

    /// From the forces of its whole strain to those of its stress.
    fn less_thermal(&self, nodes: &[Vec3], forces: DVector<f64>, warming: Warming) -> DVector<f64> {
        if warming.mean(self.cell()) == 0.0 {
            forces
        } else {
            forces - self.thermal_load(nodes, warming)
        }
    }

    fn respond_along(&self, line: &Line, (drawn, shift): (Vec3, Vec3)) -> Response {
        let (run, map) = (drawn + shift, self.difference());
        let tension = line.tension + line.stiffness * elongation(drawn, shift);
        let taut = f64::from(!line.tension_only || tension >= 0.0);
        let along = run * run.transpose() / run.norm_squared();
        let tangent =
            along * line.stiffness + (Matrix3::identity() - along) * (tension / run.norm());
        (map.tr_mul(&(run.normalize() * tension * taut)), map.tr_mul(&(tangent * taut * &map)))
    }

    /// The tension of a rod, cable or axial spring under small motions; negative in a slack cable.
    pub(crate) fn tension(
        &self,
        nodes: &[Vec3],
        displacements: &NodalField,
        warming: Warming,
    ) -> Option<f64> {
        let (line, (drawn, shift)) = (self.line(nodes, warming)?, self.run(nodes, displacements));
        Some(line.tension + line.stiffness * drawn.normalize().dot(&shift))
    }

    /// The stiffness that its stress gives it, under small motions and the temperature of some loads.
    pub fn geometric_stiffness(
        &self,
        nodes: &[Vec3],
        displacements: &NodalField,
        loads: &Loads,
    ) -> DMatrix<f64> {
        let warming = loads.warming();
        if let Some((line, tension)) =
            self.line(nodes, warming).zip(self.tension(nodes, displacements, warming))
        {
            let drawn = self.run(nodes, displacements).0;
            return self
                .respond_along(&Line { stiffness: 0.0, tension, ..line }, (drawn, Vec3::zeros()))
                .1;
        }
        if let Self::Solid(solid) = self {
            return solid.geometric_stiffness(nodes, &self.gather(displacements), warming);
        }
        let forces = match self {
            Self::Shell(shell) => shell.forces(nodes, &self.gather(displacements)),
            _ => self.stiffness(nodes) * self.gather(displacements),
        };
        let forces = self.less_thermal(nodes, forces, warming);
        let mut matrix = self.frame(nodes, None).geometric(&forces);
        self.bowings(nodes).iter().for_each(|bowing| bowing.add_stiffness(&forces, &mut matrix));
        matrix
    }
}

/// Without the cancellation of subtracting two lengths.
fn elongation(drawn: Vec3, shift: Vec3) -> f64 {
    shift.dot(&(2.0 * drawn + shift)) / ((drawn + shift).norm() + drawn.norm())
}
