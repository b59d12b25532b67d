//! The two-node Timoshenko beam with a full 6 × 6 section.
//!
//! Under end loads the internal forces follow from statics, so integrating the section's
//! compliance along the beam gives its exact stiffness and its shape functions, whatever the
//! couplings and wherever the reference axis lies.
//!
//! x runs from the first node to the second, and z toward the cell's `up`. Forces are ordered
//! N, Vy, Vz, Mx, My, Mz, and act on the face whose normal is +x.

use super::axes_of;
use super::bowing::{Bowing, Form};
use crate::field::{into_axes, rigid_arm};
use crate::{BeamSection, ElementResult, Forces, Vec3, Wrench};
use bladeframe_mesh::Cell;
use nalgebra::{DMatrix, DVector, Matrix3, Matrix6, SMatrix, Vector6};
use std::sync::Arc;

type EndMap = SMatrix<f64, 6, 12>;

/// Four-point Gauss on 0 to 1, exact for the mass of cubic shapes.
const GAUSS: [(f64, f64); 4] = [
    (0.069_431_844_202_973_71, 0.173_927_422_568_726_93),
    (0.330_009_478_207_571_9, 0.326_072_577_431_273_07),
    (0.669_990_521_792_428_1, 0.326_072_577_431_273_07),
    (0.930_568_155_797_026_3, 0.173_927_422_568_726_93),
];

/// A straight beam with six unknowns at each end.
#[derive(Clone, Debug)]
pub struct Beam {
    pub(super) cell: Cell,
    pub(super) section: Arc<BeamSection>,
}

/// The beam as a cantilever from its first node.
struct Cantilever<'a> {
    compliance: &'a Matrix6<f64>,
    length: f64,
    turn: Matrix6<f64>,
    /// From the global unknowns to the motion of the tip beyond that of a rigid body.
    deflection: EndMap,
    /// From the global unknowns to the load on the tip.
    tip_load: EndMap,
}

fn ahead(distance: f64) -> Matrix6<f64> {
    rigid_arm(Vec3::x() * distance)
}

fn side_by_side(first: Matrix6<f64>, second: Matrix6<f64>) -> EndMap {
    EndMap::from_fn(|i, j| if j < 6 { first[(i, j)] } else { second[(i, j - 6)] })
}

/// The sections stand at a mean angle θ to the chord. With the stretch ε and the curvatures κ, the
/// Green strain of their fibres then gains, to second order,
///
/// ```text
/// γ += ε x × θ        κ += ½ κx θ × x - ½ θ × (0, κy, κz)
/// ```
///
/// Twist about a shear centre off the axis makes θ finite however short the beam is, so without
/// these its stability would depend on where the axis lies. They are given as quadratic forms in the
/// unknowns, for γy, γz, κx, κy and κz.
fn tilt_strains(axes: &Matrix3<f64>, length: f64) -> [DMatrix<f64>; 5] {
    let measure = |first: usize, axis: usize, weights: [f64; 2]| {
        let mut row = DVector::zeros(12);
        for (end, weight) in weights.into_iter().enumerate() {
            let along = axes.row(axis).transpose() * weight;
            row.fixed_rows_mut::<3>(6 * end + first).copy_from(&along);
        }
        row
    };
    let slope = [-1.0 / length, 1.0 / length];
    let stretch = measure(0, 0, slope);
    let [twist, bend_y, bend_z] = [0, 1, 2].map(|axis| measure(3, axis, slope));
    let tilt_y = measure(3, 1, [0.5; 2]) + measure(0, 2, slope);
    let tilt_z = measure(3, 2, [0.5; 2]) - measure(0, 1, slope);
    let product = |a: &DVector<f64>, b: &DVector<f64>| a * b.transpose() + b * a.transpose();
    [
        -product(&stretch, &tilt_z),
        product(&stretch, &tilt_y),
        0.5 * (product(&tilt_z, &bend_y) - product(&tilt_y, &bend_z)),
        0.5 * product(&twist, &tilt_z),
        -0.5 * product(&twist, &tilt_y),
    ]
}

impl Cantilever<'_> {
    /// The motion at x under a load on the tip.
    fn flexibility(&self, x: f64) -> Matrix6<f64> {
        let slice = |&(at, weight): &(f64, f64)| {
            ahead(x - at * x)
                * self.compliance
                * ahead(self.length - at * x).transpose()
                * (weight * x)
        };
        GAUSS.iter().map(slice).sum()
    }

    /// From the global unknowns to the motion at a fraction of the length, in the beam's axes.
    fn shape(&self, at: f64) -> EndMap {
        side_by_side(ahead(at * self.length) * self.turn, Matrix6::zeros())
            + self.flexibility(at * self.length) * self.tip_load
    }
}

impl Beam {
    /// Its cell.
    pub fn cell(&self) -> &Cell {
        &self.cell
    }

    /// Its section.
    pub fn section(&self) -> &BeamSection {
        &self.section
    }

    fn cantilever(&self, nodes: &[Vec3]) -> Cantilever<'_> {
        let length = (nodes[self.cell.nodes[1]] - nodes[self.cell.nodes[0]]).norm();
        let turn = into_axes(&axes_of(&self.cell, nodes));
        let deflection = side_by_side(-ahead(length) * turn, turn);
        let mut beam = Cantilever {
            compliance: self.section.compliance(),
            length,
            turn,
            deflection,
            tip_load: EndMap::zeros(),
        };
        beam.tip_load = beam
            .flexibility(length)
            .cholesky()
            .map_or(beam.tip_load, |factor| factor.solve(&deflection));
        beam
    }

    pub(super) fn stiffness(&self, nodes: &[Vec3]) -> DMatrix<f64> {
        let beam = self.cantilever(nodes);
        (beam.deflection.transpose() * beam.tip_load).symmetric_part().resize(12, 12, 0.0)
    }

    pub(super) fn mass(&self, nodes: &[Vec3]) -> DMatrix<f64> {
        self.integrate(nodes, &self.section_mass(nodes))
    }

    /// The integral of a form in the motion of each section, given in global axes.
    pub(super) fn integrate(&self, nodes: &[Vec3], form: &Matrix6<f64>) -> DMatrix<f64> {
        let beam = self.cantilever(nodes);
        let form = beam.turn * form * beam.turn.transpose();
        let slice = |&(at, weight): &(f64, f64)| {
            beam.shape(at).transpose() * form * beam.shape(at) * (weight * beam.length)
        };
        GAUSS.iter().map(slice).sum::<SMatrix<f64, 12, 12>>().resize(12, 12, 0.0)
    }

    /// Bending shortens its chord, and twist stretches the fibres away from its axis (Wagner).
    pub(super) fn bowings(&self, nodes: &[Vec3]) -> Vec<Bowing> {
        let run = nodes[self.cell.nodes[1]] - nodes[self.cell.nodes[0]];
        let (length, along) = (run.norm(), run * run.transpose() / run.norm_squared());
        let difference = DMatrix::from_row_slice(2, 2, &[1.0, -1.0, -1.0, 1.0]);
        let axes = axes_of(&self.cell, nodes);
        let back = into_axes(&axes).transpose() * ahead(0.5 * length);
        let motion = |strain: Vector6<f64>, end: usize| back * strain * (length * end as f64);
        let bowing = |pattern: Matrix3<f64>, strain: Vector6<f64>| {
            Bowing::new(&difference, pattern, |end| motion(strain, end).into())
        };
        let mut bowings = vec![
            bowing((Matrix3::identity() - along) / 12.0, Vector6::x()),
            bowing(along / length.powi(2), *self.section.wagner()),
        ];
        for (component, form) in (1..).zip(tilt_strains(&axes, length)) {
            let ends = [0, 1].map(|end| motion(Vector6::ith(component, 1.0), end));
            let direction = DVector::from_iterator(12, ends.iter().flatten().copied());
            bowings.push(Bowing { direction, form: Form::Full(form) });
        }
        bowings
    }

    /// The mass matrix of its section, in global axes.
    pub(crate) fn section_mass(&self, nodes: &[Vec3]) -> Matrix6<f64> {
        let turn = into_axes(&axes_of(&self.cell, nodes));
        turn.transpose() * self.section.mass() * turn
    }

    pub(super) fn thermal_load(&self, nodes: &[Vec3]) -> DVector<f64> {
        let beam = self.cantilever(nodes);
        let free = ahead(0.5 * beam.length) * self.section.expansion() * beam.length;
        DVector::from_column_slice(beam.tip_load.tr_mul(&free).as_slice())
    }

    pub(super) fn gyration(&self, nodes: &[Vec3]) -> Matrix3<f64> {
        let (axes, mass) = (axes_of(&self.cell, nodes), self.section.mass());
        // A section given without rotary inertia must still pass on a torque.
        let floor = Matrix3::identity() * (1e-3 * self.cantilever(nodes).length).powi(2);
        axes.transpose() * mass.fixed_view::<3, 3>(3, 3) * axes
            / mass[(0, 0)].max(f64::MIN_POSITIVE)
            + floor
    }

    /// From a load per length in global axes that varies linearly from end to end.
    pub(crate) fn consistent_load(&self, nodes: &[Vec3], per_length: [Wrench; 2]) -> DVector<f64> {
        let beam = self.cantilever(nodes);
        let [start, end] = per_length.map(|load| beam.turn * load.to_vector());
        let slice = |&(at, weight): &(f64, f64)| {
            beam.shape(at).transpose() * start.lerp(&end, at) * (weight * beam.length)
        };
        DVector::from_column_slice(GAUSS.iter().map(slice).sum::<SMatrix<f64, 12, 1>>().as_slice())
    }

    pub(crate) fn recover(
        &self,
        nodes: &[Vec3],
        displacements: &DVector<f64>,
        along: Option<&DVector<f64>>,
        warming: f64,
    ) -> ElementResult {
        let mut on_ends = self.stiffness(nodes) * displacements;
        along.into_iter().for_each(|load| on_ends -= load);
        let axes = axes_of(&self.cell, nodes);
        let forces = [(0, -1.0), (6, 1.0)].map(|(row, sign)| {
            Wrench::from_slice((into_axes(&axes) * on_ends.fixed_rows::<6>(row) * sign).as_slice())
        });
        let mut result = ElementResult::carrying(Forces::Beam(forces), self.cell.centre(nodes));
        let fibres = (0..2).flat_map(|end| {
            self.section
                .fibres(forces[end], warming)
                .enumerate()
                .map(move |(index, fibre)| (end, index, fibre))
        });
        for (end, index, fibre) in fibres {
            let candidate = fibre.critical.at(end);
            if result.critical.is_none_or(|critical| critical.is_exceeded_by(&candidate)) {
                result.position = nodes[self.cell.nodes[end]]
                    + axes.transpose() * Vec3::new(0.0, fibre.position.x, fibre.position.y);
                result.fibre = index;
            }
            result.critical =
                Some(result.critical.map_or(candidate, |critical| critical.worst(candidate)));
        }
        result
    }
}
