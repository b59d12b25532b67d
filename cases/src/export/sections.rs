//! The elements of a deck, with their sections and materials.

use super::sheet::{Sheet, along, lines, numbers};
use crate::Vec3;
use crate::deck::{COMPONENTS, anisotropic_order, solid_type};
use crate::input::Body;
use crate::model::PlacedPart;
use bladeframe_fem::{Beam, Dof, Element, Rod, Shell, Solid};
use bladeframe_materials::Material;
use bladeframe_mesh::Outline;
use indexmap::IndexMap;
use nalgebra::{Matrix2, Matrix3};

/// The set of all that has mass of its own, for gravity and spin.
pub(super) const HEAVY: &str = "EHEAVY";

pub(super) fn is_heavy(element: &Element) -> bool {
    match element {
        Element::Rod(rod) => !rod.section().tension_only,
        _ => matches!(element, Element::Shell(_) | Element::Solid(_) | Element::Beam(_)),
    }
}

/// An element's type and nodes, and its section as a keyword and what follows its set.
type Entry = (&'static str, Vec<usize>, (&'static str, String));

impl Sheet<'_> {
    pub fn add_elements(&mut self) {
        let (structure, mut groups) = (self.structure, IndexMap::<_, String>::new());
        for (index, element) in structure.model.elements().iter().enumerate() {
            let (kind, nodes, section) = match element {
                Element::Shell(shell) => self.shell(shell),
                Element::Solid(solid) => self.solid(solid),
                Element::Beam(beam) => self.beam(beam, structure.part_of_element(index), index),
                Element::Rod(rod) => self.rod(rod),
                Element::Mass(_) => {
                    self.add_mass(
                        element.cell().nodes[0],
                        structure.model.mass_properties(index..index + 1),
                    );
                    continue;
                }
                _ => {
                    self.add_spring(element);
                    continue;
                }
            };
            *groups.entry((kind, section)).or_default() +=
                &numbers([index].into_iter().chain(nodes));
        }
        for (set, ((kind, (keyword, rest)), rows)) in (1..).zip(groups) {
            self.elements += &format!("*ELEMENT,TYPE={kind},ELSET=E{set}\n{rows}");
            self.sections += &format!("*{keyword},ELSET=E{set}{rest}");
        }
        let heavy: Vec<usize> = (0..structure.mesh_elements)
            .filter(|&element| is_heavy(&structure.model.elements()[element]))
            .collect();
        if !heavy.is_empty() {
            self.elements += &format!("*ELSET,ELSET={HEAVY}\n{}", numbers(heavy));
        }
    }

    pub fn material(&mut self, elastic: String, density: f64, expansion: &[f64]) -> String {
        let kind = if expansion.len() == 3 { "ORTHO" } else { "ANISO" };
        let expansion = if expansion.iter().all(|&value| value == 0.0) {
            String::new()
        } else {
            format!("*EXPANSION,TYPE={kind}\n{}", lines(expansion.iter().copied()))
        };
        self.define(
            "MATERIAL",
            format!("*ELASTIC{elastic}*DENSITY\n{}{expansion}", lines([density])),
        )
    }

    fn ply_material(&mut self, material: &Material) -> String {
        let c = material.elasticity().constants();
        let elastic = match material.elasticity().is_isotropic() {
            true => format!("\n{}", lines([c.e1, c.nu12])),
            false => engineering([
                c.e1,
                c.e2,
                c.e3,
                c.nu12,
                c.nu13,
                c.nu23.unwrap_or(0.0),
                c.g12,
                c.g13,
                c.g23,
            ]),
        };
        self.material(elastic, material.density(), &material.expansion().unwrap_or_default())
    }

    fn shell(&mut self, shell: &Shell) -> Entry {
        let (corners, laminate) = (&shell.cell().nodes, shell.section().laminate());
        let middles: Vec<usize> = (0..corners.len())
            .map(|k| self.middle([corners[k], corners[(k + 1) % corners.len()]]))
            .collect();
        // Shells that face nearly one way share their orientations, which CalculiX projects.
        let [x, y, _] = shell
            .cell()
            .frame(self.structure.model.nodes())
            .map(|axis| axis.map(|share| (100.0 * share).round() / 100.0 + 0.0));
        let offset = format!("OFFSET={:.4}", 0.0 - shell.section().offset() / laminate.thickness());
        let section = match laminate.plies() {
            [ply] if ply.material.elasticity().is_isotropic() => format!(
                ",MATERIAL={},{offset}\n{}",
                self.ply_material(&ply.material),
                lines([ply.thickness])
            ),
            plies => plies.iter().fold(format!(",COMPOSITE,{offset}\n"), |section, ply| {
                let (sin, cos) = ply.angle.sin_cos();
                let (material, axes) = (
                    self.ply_material(&ply.material),
                    self.orientation(x * cos + y * sin, y * cos - x * sin),
                );
                format!("{section}{:.12e},,{material},{axes}\n", ply.thickness)
            }),
        };
        (
            if corners.len() == 4 { "S8R" } else { "S6" },
            [&corners[..], &middles].concat(),
            ("SHELL SECTION", section),
        )
    }

    fn solid(&mut self, solid: &Solid) -> Entry {
        let (material, [x, y, _]) =
            (solid.section().material(), solid.cell().frame(self.structure.model.nodes()));
        let name = match material.plies() {
            [ply] if ply.angle == 0.0 => self.ply_material(&ply.material),
            _ => {
                let elastic = format!(
                    ",TYPE=ANISO\n{}",
                    lines(anisotropic_order().map(|place| material.stiffness()[place]))
                );
                self.material(
                    elastic,
                    material.density(),
                    &COMPONENTS.map(|k| material.expansion()[k] * if k < 3 { 1.0 } else { 0.5 }),
                )
            }
        };
        let axes = if material.is_isotropic() {
            String::new()
        } else {
            format!(",ORIENTATION={}", self.orientation(x, y))
        };
        (
            solid_type(solid.cell().shape, solid.section().formulation()),
            solid.cell().nodes.clone(),
            ("SOLID SECTION", format!(",MATERIAL={name}{axes}\n")),
        )
    }

    fn beam(&mut self, beam: &Beam, part: &PlacedPart, index: usize) -> Entry {
        let (ends, [x, y, z]) =
            (&beam.cell().nodes, beam.cell().frame(self.structure.model.nodes()));
        let nodes = vec![ends[0], self.middle([ends[0], ends[1]]), ends[1]];
        if let Some((material, [radius, wall])) = pipe(part, index) {
            let section = format!(
                ",MATERIAL={},SECTION=PIPE\n{}{}",
                self.ply_material(material),
                lines([radius, wall]),
                lines(y.iter().copied())
            );
            return ("B32R", nodes, ("BEAM SECTION", section));
        }
        self.warn(format!("CalculiX has no beam like `{}`, so it gets a rectangle of the same mass and stiffnesses, without their offsets and couplings; its stresses there mean nothing", part.part.design.name));
        let (properties, compliance) = (beam.section().properties(), beam.section().compliance());
        let principal = Matrix2::from(compliance.fixed_view::<2, 2>(4, 4)).symmetric_eigen();
        let first = y * principal.eigenvectors.m11 + z * principal.eigenvectors.m21;
        let [depth, width] =
            [0, 1].map(|k| (12.0 / (principal.eigenvalues[k] * properties.axial)).sqrt());
        // One quadratic element across the section warps as an ellipse does.
        let (area, torsion) =
            (width * depth, (width * depth).powi(3) / (3.0 * (width * width + depth * depth)));
        let (e, g) = (properties.axial / area, properties.torsion / torsion);
        let material = self.material(
            engineering([e, e, e, 0.0, 0.0, 0.0, g, g, g]),
            properties.mass / area,
            &[beam.section().expansion()[0], 0.0, 0.0],
        );
        let section = format!(
            ",MATERIAL={material},ORIENTATION={},SECTION=RECT\n{}{}",
            self.orientation(x, first),
            lines([width, depth]),
            lines(first.iter().copied())
        );
        ("B32R", nodes, ("BEAM SECTION", section))
    }

    fn rod(&mut self, rod: &Rod) -> Entry {
        let (section, ends) = (rod.section(), &rod.cell().nodes);
        if !section.tension_only {
            if section.pretension != 0.0 {
                self.warn("the pretension of rods is left out of the deck");
            }
            return (
                "T3D2",
                ends.clone(),
                (
                    "SOLID SECTION",
                    format!(
                        ",MATERIAL={}\n{}",
                        self.ply_material(&section.material),
                        lines([section.area])
                    ),
                ),
            );
        }
        let length = (self.flat.nodes()[ends[1]] - self.flat.nodes()[ends[0]]).norm();
        ends.iter().for_each(|&end| {
            self.add_point_mass(end, 0.5 * section.material.density() * section.area * length)
        });
        // A cable without pretension must still start taut.
        let stiffness = section.material.elasticity().constants().e1 * section.area / length;
        let slack = -(section.pretension / stiffness).max(1e-12 * length);
        let points = [[0.0, -length], [0.0, slack], [stiffness * (length - slack), length]];
        (
            "SPRINGA",
            ends.clone(),
            ("SPRING", format!(",NONLINEAR\n\n{}", points.map(lines).concat())),
        )
    }

    fn add_point_mass(&mut self, node: usize, mass: f64) {
        let set = self.add_extra("MASS", &[node]);
        self.sections += &format!("*MASS,ELSET={set}\n{}", lines([mass]));
    }

    /// CalculiX has no rotary inertia, so a body is six masses on its principal axes.
    fn add_mass(&mut self, node: usize, body: bladeframe_fem::MassProperties) {
        if body.mass == 0.0 {
            return;
        }
        let spread =
            (Matrix3::identity() * (0.5 * body.inertia.trace()) - body.inertia).symmetric_eigen();
        for (axis, side) in (0..3).flat_map(|axis| [(axis, -1.0), (axis, 1.0)]) {
            let position = body.centre
                + spread.eigenvectors.column(axis)
                    * (side * (3.0 * spread.eigenvalues[axis].max(0.0) / body.mass).sqrt());
            let (point, arm) = (self.flat.add_point(position), position - self.flat.nodes()[node]);
            for k in 0..3 {
                let (direction, own) = (Vec3::ith(k, -1.0), (point, Dof::ALL[k], 1.0));
                let terms = [own]
                    .into_iter()
                    .chain(along(node, direction))
                    .chain(self.turn_about(node, arm.cross(&direction)))
                    .collect();
                self.flat.constrain([(terms, 0.0)]);
            }
            self.add_point_mass(point, body.mass / 6.0);
        }
    }

    /// Each way in which it can be strained becomes the motion of a node on a spring of its own.
    fn add_spring(&mut self, spring: &Element) {
        let (eigen, ends) = (
            spring.stiffness(self.structure.model.nodes()).symmetric_eigen(),
            &spring.cell().nodes,
        );
        for (&stiffness, shape) in eigen
            .eigenvalues
            .iter()
            .zip(eigen.eigenvectors.column_iter())
            .filter(|entry| *entry.0 > 1e-13 * eigen.eigenvalues.max())
        {
            let point = self.flat.add_point(self.flat.nodes()[ends[0]]);
            let mut terms = vec![(point, Dof::X, -1.0)];
            for (end, &node) in ends.iter().enumerate() {
                terms.extend(
                    along(node, shape.fixed_rows::<3>(6 * end).into())
                        .chain(self.turn_about(node, shape.fixed_rows::<3>(6 * end + 3).into())),
                );
            }
            self.flat.constrain([(terms, 0.0)]);
            self.flat.fix([point], &[Dof::Y, Dof::Z]);
            let set = self.add_extra("SPRING1", &[point]);
            self.sections += &format!("*SPRING,ELSET={set}\n1\n{}", lines([stiffness]));
        }
    }
}

fn engineering(constants: [f64; 9]) -> String {
    format!(",TYPE=ENGINEERING CONSTANTS\n{}", lines(constants))
}

/// The material, radius and wall of a round, isotropic beam. A pipe is exact in CalculiX, and its
/// full circle is not.
fn pipe<'a>(part: &'a PlacedPart, element: usize) -> Option<(&'a Material, [f64; 2])> {
    let member = part.part.design.member().filter(|member| member.offset == [0.0; 2])?;
    let Body::Profiled { outer: Outline::Circle { diameter, .. }, holes, fill, .. } = &member.body
    else {
        return None;
    };
    let bore = holes.first().map_or(1e-3 * diameter, |hole| hole.0.extent()[0]);
    let rings = &part.rings()[element - part.elements.start..];
    let scale = 0.5 * member.scale(0.5 * (rings[0].at + rings[1].at));
    fill.section.material().is_isotropic().then(|| {
        (
            &*fill.section.material().plies()[0].material,
            [scale * diameter, scale * (diameter - bore)],
        )
    })
}
