//! Elements under finite motions, and the stiffness that their forces give them.
//!
//! Beams, shells and springs are corotational, solids total Lagrangian, and rods follow their line.

use super::Element;
use crate::corotation::{Corotation, Gauge};
use crate::loads::Warming;
use crate::rotation::Turn;
use crate::{Loads, NodalField, Vec3};
use nalgebra::{DMatrix, DVector, Matrix3};

/// A strain of second order within an element's own frame: it adds `direction` ½ dᵀ `form` d to
/// the deformation d.
pub(super) struct Bowing {
    pub direction: DVector<f64>,
    pub form: DMatrix<f64>,
}

impl Bowing {
    /// The form is `weights` ⊗ `pattern` on the rotations, and `motion` gives the direction at a node.
    pub fn new(
        weights: &DMatrix<f64>,
        pattern: Matrix3<f64>,
        motion: impl Fn(usize) -> [f64; 6],
    ) -> Self {
        let mut block = DMatrix::zeros(6, 6);
        block.fixed_view_mut::<3, 3>(3, 3).copy_from(&pattern);
        let direction: Vec<f64> = (0..weights.nrows()).flat_map(motion).collect();
        Self { direction: direction.into(), form: weights.kronecker(&block) }
    }
}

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
            sum + &bowing.direction * (0.5 * own.dot(&(&bowing.form * &own)))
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
        let (frame, bowings, mut stiffness) =
            (self.frame(nodes, Some(pose)), self.bowings(nodes), self.stiffness(nodes));
        let (own, size) = (&frame.deformation, stiffness.nrows());
        let (mut bowed, mut map) = (own.clone(), DMatrix::identity(size, size));
        for Bowing { direction, form } in &bowings {
            let slope = form * own;
            bowed.axpy(0.5 * slope.dot(own), direction, 1.0);
            map.ger(1.0, direction, &slope, 1.0);
        }
        let forces = self.forces(nodes, &stiffness, &bowed, warming);
        stiffness = map.transpose() * (stiffness * &map);
        bowings.iter().for_each(|bowing| stiffness += &bowing.form * bowing.direction.dot(&forces));
        let forces = map.tr_mul(&forces);
        (frame.gradient(&forces), frame.tangent(&forces, &stiffness))
    }

    fn forces(
        &self,
        nodes: &[Vec3],
        stiffness: &DMatrix<f64>,
        motion: &DVector<f64>,
        warming: Warming,
    ) -> DVector<f64> {
        if warming.mean(self.cell()) == 0.0 {
            stiffness * motion
        } else {
            stiffness * motion - self.thermal_load(nodes, warming)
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
        let forces =
            self.forces(nodes, &self.stiffness(nodes), &self.gather(displacements), warming);
        let bowed =
            |sum: DMatrix<f64>, bowing: Bowing| sum + bowing.form * bowing.direction.dot(&forces);
        self.bowings(nodes).into_iter().fold(self.frame(nodes, None).geometric(&forces), bowed)
    }
}

/// Without the cancellation of subtracting two lengths.
fn elongation(drawn: Vec3, shift: Vec3) -> f64 {
    shift.dot(&(2.0 * drawn + shift)) / ((drawn + shift).norm() + drawn.norm())
}
