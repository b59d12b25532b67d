//! The sections of solids, shells, beams and trusses.

use super::axes::Axes;
use super::cards::{Card, Row};
use super::catalogue::{Element, Family, look_up};
use super::keywords::Scope;
use super::materials::DeckMaterial;
use crate::Vec3;
use crate::diagnostic::{Error, Result};
use bladeframe_fem::{BeamSection, Property, RodSection, ShellSection, SolidSection};
use bladeframe_materials::{Laminate, Ply, StrengthCheck};
use bladeframe_mesh::{Cell, Outline, Profile};
use indexmap::IndexMap;
use nalgebra::{Matrix3, Rotation3};
use std::collections::HashMap;
use std::sync::Arc;

pub(super) struct Library {
    pub materials: IndexMap<String, DeckMaterial>,
    pub orientations: IndexMap<String, Axes>,
    /// Abaqus and CalculiX read a few cards differently.
    pub is_abaqus: bool,
}

/// One card, with the properties that it has given so far.
pub(super) struct Section<'a> {
    library: &'a Library,
    scope: &'a Scope,
    card: &'a Card,
    axes: Option<Axes>,
    /// By variant, or by rounded directions.
    known: HashMap<Vec<i64>, Property>,
}

fn rounded(values: impl IntoIterator<Item = f64>) -> Vec<i64> {
    values.into_iter().map(|value| (1e7 * value).round() as i64).collect()
}

impl<'a> Section<'a> {
    pub fn new(library: &'a Library, scope: &'a Scope, card: &'a Card) -> Result<Self> {
        let axes = card
            .get("ORIENTATION")
            .map(|name| look_up(&library.orientations, scope, name, "orientation", &card.place))
            .transpose()?;
        Ok(Self { library, scope, card, axes: axes.copied(), known: HashMap::new() })
    }

    /// Gives a cell of an element its directions, and returns its property.
    pub fn property(
        &mut self,
        element: &Element,
        cell: &mut Cell,
        nodes: &[Vec3],
    ) -> Result<Property> {
        let axes = self.axes.map_or(Matrix3::identity(), |axes| axes.at(cell.centre(nodes)));
        match (&*self.card.keyword, element.kind.1) {
            ("SOLIDSECTION", Family::Solid(_, formulation)) => {
                (cell.axis, cell.up) = (axes.column(0).into(), axes.column(2).into());
                self.cached(vec![formulation as i64], |own| {
                    Ok(Property::Solid(Arc::new(own.solid()?.with_formulation(formulation))))
                })
            }
            ("SOLIDSECTION", Family::Truss) => {
                cell.up = Vec3::ith((nodes[cell.nodes[1]] - nodes[cell.nodes[0]]).iamin(), 1.0);
                self.cached(Vec::new(), |own| {
                    Ok(Property::Rod(Arc::new(RodSection::new(
                        own.material(None)?.ply()?,
                        own.card.row(0)?.positive(0)?,
                    ))))
                })
            }
            ("SHELLSECTION", Family::Shell) => self.shell(cell, nodes),
            ("BEAMSECTION" | "BEAMGENERALSECTION", Family::Beam) => {
                let across = self
                    .card
                    .rows
                    .get(1)
                    .map(|row| row.direction(0))
                    .transpose()?
                    .unwrap_or(-Vec3::z());
                cell.up = (nodes[cell.nodes[1]] - nodes[cell.nodes[0]])
                    .normalize()
                    .cross(&(self.scope.pose.rotation * across));
                if cell.up.norm() < 1e-6 {
                    return Err(self.card.place.error(
                        format!(
                            "element {} runs along the first direction of its section",
                            element.id
                        ),
                        "give another on the second data line",
                    ));
                }
                let is_isotropic =
                    self.material(None)?.solid()?.is_isotropic() || cell.fault(nodes).is_some();
                let in_beam = if is_isotropic {
                    Matrix3::identity()
                } else {
                    axes.tr_mul(&Matrix3::from_columns(&cell.frame(nodes)))
                };
                self.cached(rounded(in_beam.iter().copied()), |own| own.beam(&in_beam))
            }
            _ => Err(misfit(self.card, element)),
        }
    }

    fn cached(
        &mut self,
        key: Vec<i64>,
        make: impl FnOnce(&Self) -> Result<Property>,
    ) -> Result<Property> {
        if !self.known.contains_key(&key) {
            self.known.insert(key.clone(), make(self)?);
        }
        Ok(self.known[&key].clone())
    }

    /// That of a layer, or of the card.
    fn material(&self, layer: Option<&Row>) -> Result<&'a DeckMaterial> {
        let (name, place) = layer.map_or_else(
            || Ok((self.card.require("MATERIAL")?, &self.card.place)),
            |row| Ok((row.text(2), &row.0)),
        )?;
        look_up(&self.library.materials, self.scope, name, "material", place)
    }

    fn solid(&self) -> Result<SolidSection> {
        Ok(SolidSection::new(self.material(None)?.solid()?, StrengthCheck::default()))
    }

    /// The first local direction in the plane of a shell.
    fn projected(&self, axes: Option<&Axes>, centre: Vec3, normal: Vec3) -> Vec3 {
        // Abaqus projects the axis after that of the further turn, and then turns about the normal.
        let (columns, first, angle) = match axes {
            Some(axes @ Axes { turn: Some((axis, angle)), .. }) if self.library.is_abaqus => {
                (axes.unturned(centre), (axis + 1) % 3, *angle)
            }
            _ => (axes.map_or(Matrix3::identity(), |axes| axes.at(centre)), 0, 0.0),
        };
        let across = |k: usize| normal.cross(&columns.column((first + k) % 3));
        let across = if across(0).norm() > 0.1f64.to_radians() { across(0) } else { across(2) };
        Rotation3::new(normal * angle) * across.cross(&normal).normalize()
    }

    fn shell(&mut self, cell: &mut Cell, nodes: &[Vec3]) -> Result<Property> {
        let (centre, normal, is_composite) =
            (cell.centre(nodes), cell.up.normalize(), self.card.is_on("COMPOSITE"));
        cell.axis = self.projected(self.axes.as_ref(), centre, normal);
        self.card.row(0)?;
        let layers = &self.card.rows[..if is_composite { self.card.rows.len() } else { 1 }];
        let angle = |row: &Row| match (row.text(3), bladeframe_mesh::parse_number(row.text(3))) {
            ("", _) => Ok(0.0),
            (_, Some(degrees)) if self.library.is_abaqus => Ok(degrees.to_radians()),
            (name, _) => {
                let own = self.projected(
                    Some(look_up(
                        &self.library.orientations,
                        self.scope,
                        name,
                        "orientation",
                        &row.0,
                    )?),
                    centre,
                    normal,
                );
                Ok(cell.axis.cross(&own).dot(&normal).atan2(cell.axis.dot(&own)))
            }
        };
        let angles: Vec<f64> = layers.iter().map(angle).collect::<Result<_>>()?;
        self.cached(rounded(angles.iter().copied()), |own| {
            let ply = |(row, &angle): (&Row, &f64)| {
                Ok(Ply::new(
                    own.material(is_composite.then_some(row))?.ply()?,
                    row.positive(0)?,
                    angle,
                ))
            };
            let mut plies: Vec<Ply> = layers.iter().zip(&angles).map(ply).collect::<Result<_>>()?;
            if own.card.is_on("SYMMETRIC") {
                plies.extend(plies.clone().into_iter().rev());
            }
            let laminate = Laminate::new(plies)
                .map_err(|error| own.card.place.error(error.cause, error.remedy))?;
            let offset = match &*own.card.word("OFFSET") {
                "SPOS" => 0.5,
                "SNEG" => -0.5,
                _ => own.card.number("OFFSET")?.unwrap_or(0.0),
            };
            Ok(Property::Shell(Arc::new(
                ShellSection::new(laminate.clone()).with_offset(-offset * laminate.thickness()),
            )))
        })
    }

    fn beam(&self, axes: &Matrix3<f64>) -> Result<Property> {
        let (row, circle) =
            (self.card.row(0)?, |diameter: f64| Outline::Circle { centre: [0.0; 2], diameter });
        let first = row.positive(0)?;
        let second = if row.text(1).is_empty() { first } else { row.positive(1)? };
        let (outer, hole) = match &*self.card.word("SECTION") {
            "RECT" => (Outline::rectangle(first, second), None),
            "CIRC" if self.library.is_abaqus => (circle(2.0 * first), None),
            "CIRC" if first == second => (circle(first), None),
            "CIRC" => {
                let point = |k: f64| {
                    [
                        0.5 * first * (k * std::f64::consts::PI / 16.0).cos(),
                        0.5 * second * (k * std::f64::consts::PI / 16.0).sin(),
                    ]
                };
                (
                    Outline::Curved(
                        (0..32).map(f64::from).map(|k| [point(k), point(k + 0.5)]).collect(),
                    ),
                    None,
                )
            }
            "PIPE" => (
                circle(2.0 * first),
                (second < 0.99 * first).then(|| circle(2.0 * (first - second))),
            ),
            "BOX" => {
                let [right, top, left, bottom] = [
                    0.5 * first - row.positive(2)?,
                    0.5 * second - row.positive(3)?,
                    row.positive(4)? - 0.5 * first,
                    row.positive(5)? - 0.5 * second,
                ];
                if left >= right || bottom >= top {
                    return Err(row.0.error(
                        "the walls leave no room inside the box",
                        "thin them, or use SECTION=RECT",
                    ));
                }
                (
                    Outline::rectangle(first, second),
                    Some(Outline::Polygon(vec![
                        [left, bottom],
                        [right, bottom],
                        [right, top],
                        [left, top],
                    ])),
                )
            }
            _ => return Err(self.card.unsupported("SECTION", "RECT, CIRC, PIPE or BOX")),
        };
        let profile = Profile::for_beam(&outer, hole.as_slice())
            .map_err(|error| row.0.error(error.cause, error.remedy))?;
        let section = BeamSection::of_solid(&profile, Arc::new(self.solid()?), axes)
            .map_err(|error| row.0.error(error.to_string(), "check its sizes"))?;
        let [y, z] = [self.card.number("OFFSET1")?, self.card.number("OFFSET2")?]
            .map(|offset| -offset.unwrap_or(0.0));
        Ok(Property::Beam(Arc::new(
            section.shifted([y * outer.extent()[0], z * outer.extent()[1]]),
        )))
    }
}

pub(super) fn misfit(card: &Card, element: &Element) -> Error {
    let remedy = if matches!(element.kind.1, Family::Marker(_)) {
        "use solids, shells or two-node trusses; plane elements are not supported"
    } else {
        "give it a section of its own kind"
    };
    card.place.error(
        format!(
            "{} on element {}, a {}, is not supported",
            card.title(),
            element.id,
            element.kind.0
        ),
        remedy,
    )
}
