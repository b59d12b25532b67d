//! Loads that follow from motion and from the fluid: flow, spin, yaw, weight and buoyancy.

use super::Structure;
use super::span_loads::SpanPoint;
use crate::Vec3;
use crate::aero::{Performance, SpanLoad};
use crate::diagnostic::{Error, Result};
use crate::input::{Body, Load, LoadCase, Member, Region, RotorSetup};
use bladeframe_fem::{Bearing, BodyLoads, Element, Loads, Wrench};
use nalgebra::{Isometry3, Matrix3, Rotation3};

impl RotorSetup {
    pub fn unsolved(&self, (_, at): (usize, f64)) -> Error {
        let cause =
            format!("the flow has no solution at the blade element {at:.4} m from the root");
        Error::analysis(
            cause,
            "check its polar and the operating point, or use `induction = \"none\"`",
        )
        .at(&self.place)
    }

    /// A blade's loads in the model, once it is turned about the axis.
    pub fn span_points(&self, loads: &[SpanLoad], turn: &Rotation3<f64>) -> Vec<SpanPoint> {
        let point = |SpanLoad { section, load }: &SpanLoad| SpanPoint {
            at: section.at,
            position: self.centre + turn * section.position,
            load: Wrench { force: turn * load.force, moment: turn * load.moment },
        };
        loads.iter().map(point).collect()
    }
}

impl Structure<'_> {
    /// A vector that is fixed in space, as the turning rotor sees it.
    pub fn as_seen(&self, case: &LoadCase, vector: Vec3) -> Vec3 {
        let turn = self
            .case
            .rotor
            .as_ref()
            .zip(case.running.as_ref())
            .map(|(setup, running)| setup.rotor.turning * -running.azimuth);
        Rotation3::new(turn.unwrap_or_default()) * vector
    }

    /// Adds the mass times `uniform + gradient (x - centre)`.
    pub(super) fn add_body_load(
        &self,
        loads: &mut Loads,
        uniform: Vec3,
        gradient: Matrix3<f64>,
        centre: Vec3,
    ) {
        self.body_loads.get_or_init(|| BodyLoads::new(&self.model)).add(
            loads,
            uniform - gradient * centre,
            &gradient,
        );
    }

    /// With an angular velocity, about an axis through a point.
    pub fn spin_loads(&self, [spin, through]: [Vec3; 2]) -> Loads {
        let mut loads = Loads::new(&self.model);
        self.add_body_load(&mut loads, Vec3::zeros(), -spin.cross_matrix().pow(2), through);
        loads
    }

    /// The flow on every blade and strut in the model, and the spin of all of it.
    pub(super) fn add_rotor(
        &self,
        loads: &mut Loads,
        case: &LoadCase,
        performance: &Performance,
    ) -> Result<()> {
        let (Some(setup), Some(running)) = (&self.case.rotor, &case.running) else { return Ok(()) };
        let turning = setup.rotor.turning;
        for (blade, parts) in setup.parts.iter().enumerate() {
            for &part in parts {
                let turn = self.case.parts[part].turn.unwrap_or_default()
                    * self.case.parts[parts[0]].turn.unwrap_or_default().inverse();
                let probe = turning.cross(&Vec3::ith(turning.iamin(), 1.0));
                let ahead =
                    probe.cross(&(turn * probe)).dot(&turning).atan2(probe.dot(&(turn * probe)));
                let along = performance
                    .loads(blade, running.azimuth + ahead)
                    .map_err(|unsolved| setup.unsolved(unsolved))?;
                self.add_span_load(
                    loads,
                    part,
                    &setup.span_points(&along, &turn),
                    Bearing::Turning,
                );
            }
        }
        let (spin, yaw) = (
            (turning * running.operation.rotor_speed).cross_matrix(),
            self.as_seen(case, setup.rotor.upright() * running.yaw_rate).cross_matrix(),
        );
        self.add_body_load(
            loads,
            Vec3::zeros(),
            -(spin * spin + 2.0 * yaw * spin + yaw * yaw),
            setup.centre,
        );
        Ok(())
    }

    /// The weight of the displaced fluid, against the gravity of the load case. A hollow is sealed.
    pub(super) fn add_buoyancy(
        &self,
        loads: &mut Loads,
        case: &LoadCase,
        on: &Region,
        density: f64,
    ) -> Result<()> {
        let gravity = case.loads.iter().find_map(|(_, load)| {
            if let Load::Gravity(gravity) = load { Some(*gravity) } else { None }
        });
        let gravity = gravity.ok_or_else(|| {
            on.place.error(
                "buoyancy needs to know which way is up",
                "add a gravity load to the load case",
            )
        })?;
        let (part, lift) = (&self.parts[on.part], self.as_seen(case, gravity) * -density);
        if let Some(member) =
            part.part.design.member().filter(|member| !matches!(member.body, Body::Given(_)))
        {
            let points: Vec<SpanPoint> = part
                .rings()
                .iter()
                .map(|ring| displaced(member, &part.part.pose, ring.at, lift))
                .collect();
            self.add_span_load(loads, on.part, &points, Bearing::Fixed);
            return Ok(());
        }
        let volume = |element: &Element| match element {
            Element::Solid(solid) => Some(solid.cell().volume(self.model.nodes())),
            Element::Rod(rod) => Some(rod.section().area * part.size()),
            _ => None,
        };
        let volume: Option<f64> =
            self.model.elements()[part.elements.clone()].iter().map(volume).sum();
        let volume = volume.ok_or_else(|| {
            on.place.error(
                format!("the volume of `{}` is not known", on.name),
                "give its buoyancy as a force",
            )
        })?;
        self.spread(on)?.add_load(loads, Wrench::force(lift * volume));
        Ok(())
    }
}

/// The buoyancy per length of one section, at the centroid of what it displaces.
fn displaced(member: &Member, pose: &Isometry3<f64>, at: f64, lift: Vec3) -> SpanPoint {
    let frame = member.frame(at);
    let (area, centroid) = match (&member.body, member.loft()) {
        (Body::Profiled { outer, holes, .. }, _) => {
            // A tube is sealed like any hollow, but the bolt holes of a plate are not.
            let open: f64 =
                holes.iter().filter(|_| holes.len() > 1).map(|hole| hole.0.area()).sum();
            ((outer.area() - open) * member.scale(at).powi(2), [0.0; 2])
        }
        (_, Some(loft)) => {
            let (section, wall) = (
                loft.section(at),
                member
                    .skin()
                    .filter(|_| loft.is_sheet())
                    .map_or(0.0, |skin| skin.base.layup.laminate.thickness()),
            );
            let strip = |k: u32| {
                let [from, x, to] = [0.0, 0.5, 1.0].map(|step| {
                    0.5 - 0.5 * (std::f64::consts::PI * (f64::from(k) + step) / 100.0).cos()
                });
                let run = (section.point(to, section.ordinates(to)[1])
                    - section.point(from, section.ordinates(from)[1]))
                .norm();
                let area = section.height(x) * (to - from) * section.width + wall * run;
                Vec3::new(
                    1.0,
                    (x - frame.pitch_axis) * section.width,
                    0.5 * section.ordinates(x).iter().sum::<f64>() * section.width,
                ) * area
            };
            let moments: Vec3 = (0..100).map(strip).sum();
            (moments.x, [moments.y / moments.x, moments.z / moments.x])
        }
        _ => (0.0, [0.0; 2]),
    };
    let position = frame.origin
        + frame.chord_axis * (centroid[0] + member.offset[0])
        + frame.up_axis * (centroid[1] + member.offset[1]);
    SpanPoint {
        at,
        position: pose.transform_point(&position.into()).coords,
        load: Wrench::force(lift * area),
    }
}
