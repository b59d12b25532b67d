//! The nodes, elements, sets and surfaces of a deck.

use super::cards::{Card, Row, check_size, plain};
use super::keywords::{Scope, Scoped};
use crate::Vec3;
use crate::diagnostic::{Place, Result, suggest};
use bladeframe_fem::Formulation;
use bladeframe_mesh::Shape;
use indexmap::IndexMap;
use std::collections::HashMap;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Family {
    Solid(Shape, Formulation),
    Shell,
    Beam,
    Truss,
    AxialSpring,
    /// Between single degrees of freedom.
    Spring,
    Mass,
    /// What Gmsh writes for a surface or a curve, with that dimension. It takes no section.
    Marker(usize),
}

/// A name, a family and a number of nodes.
pub(super) type Kind = (&'static str, Family, usize);

const fn solid(name: &'static str, shape: Shape, nodes: usize) -> Kind {
    (name, Family::Solid(shape, Formulation::Standard), nodes)
}

const KINDS: &[Kind] = &[
    solid("C3D4", Shape::Tet4, 4),
    solid("C3D10", Shape::Tet10, 10),
    solid("C3D6", Shape::Wedge6, 6),
    solid("C3D15", Shape::Wedge15, 15),
    solid("C3D8", Shape::Hex8, 8),
    solid("C3D20", Shape::Hex20, 20),
    ("C3D8I", Family::Solid(Shape::Hex8, Formulation::Incompatible), 8),
    ("C3D20R", Family::Solid(Shape::Hex20, Formulation::Reduced), 20),
    ("S3", Family::Shell, 3),
    ("S3R", Family::Shell, 3),
    ("S4", Family::Shell, 4),
    ("S4R", Family::Shell, 4),
    ("S6", Family::Shell, 6),
    ("S8", Family::Shell, 8),
    ("S8R", Family::Shell, 8),
    ("B31", Family::Beam, 2),
    ("B32", Family::Beam, 3),
    ("B32R", Family::Beam, 3),
    ("T3D2", Family::Truss, 2),
    ("SPRINGA", Family::AxialSpring, 2),
    ("SPRING1", Family::Spring, 1),
    ("SPRING2", Family::Spring, 2),
    ("MASS", Family::Mass, 1),
    ("T3D3", Family::Marker(1), 3),
    ("CPS3", Family::Marker(2), 3),
    ("CPS4", Family::Marker(2), 4),
    ("CPS6", Family::Marker(2), 6),
    ("CPS8", Family::Marker(2), 8),
];

/// The name of a solid's type.
pub(crate) fn solid_type(shape: Shape, formulation: Formulation) -> &'static str {
    KINDS.iter().find(|kind| kind.1 == Family::Solid(shape, formulation)).map_or("", |kind| kind.0)
}

impl Family {
    pub fn dimension(self) -> usize {
        match self {
            Self::Solid(..) => 3,
            Self::Shell => 2,
            Self::Marker(dimension) => dimension,
            Self::Mass => 0,
            _ => 1,
        }
    }
}

pub(super) struct Element {
    pub id: usize,
    pub kind: Kind,
    pub nodes: Vec<usize>,
    pub place: Place,
}

/// A side of an element.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Side {
    OfSolid(usize),
    /// Whether it is the one that the normal points to.
    OfShell(bool),
    Edge(usize),
}

#[derive(Default)]
pub(super) struct Surface {
    pub name: String,
    pub sides: Vec<(usize, Side)>,
    pub nodes: Vec<usize>,
}

/// Nodes or elements: the index of each by its scope and number, and their sets.
#[derive(Default)]
pub(super) struct Register {
    what: &'static str,
    index: HashMap<(usize, usize), usize>,
    /// Each with its name as it was written.
    pub sets: IndexMap<String, (String, Vec<usize>)>,
}

pub(super) struct Catalogue {
    pub scopes: Vec<Scope>,
    /// Each with its number.
    pub points: Vec<(usize, Vec3)>,
    pub elements: Vec<Element>,
    pub node_names: Register,
    pub element_names: Register,
    pub surfaces: IndexMap<String, Surface>,
}

/// Within a scope, or else anywhere.
pub(super) fn look_up<'a, T>(
    named: &'a IndexMap<String, T>,
    scope: &Scope,
    name: &str,
    what: &str,
    place: &Place,
) -> Result<&'a T> {
    let found =
        named.get(&plain(&format!("{}{name}", scope.prefix))).or_else(|| named.get(&plain(name)));
    found.ok_or_else(|| {
        place.error(
            format!("there is no {what} `{name}`"),
            suggest(&plain(name), named.keys().take(200)),
        )
    })
}

impl Register {
    fn extend_set(&mut self, scope: &Scope, name: &str, members: impl IntoIterator<Item = usize>) {
        let name = format!("{}{name}", scope.prefix);
        let set = &mut self.sets.entry(plain(&name)).or_insert((name, Vec::new())).1;
        let before = set.len();
        set.extend(members);
        if !set[before.saturating_sub(1)..].is_sorted_by(|a, b| a < b) {
            set.sort_unstable();
            set.dedup();
        }
    }

    fn numbered(&self, scope: usize, number: usize, place: &Place) -> Result<usize> {
        let unknown = || {
            place.error(
                format!("there is no {} {number}", self.what),
                "define it, or correct the number",
            )
        };
        self.index.get(&(scope, number)).copied().ok_or_else(unknown)
    }

    /// From a number, the name of a set, or an instance's name and a number.
    fn members(
        &self,
        scopes: &[Scope],
        scope: usize,
        name: &str,
        place: &Place,
    ) -> Result<Vec<usize>> {
        let (prefix, number) = name.split_at(name.rfind('.').map_or(0, |dot| dot + 1));
        let own = if prefix.is_empty() {
            Some(scope)
        } else {
            scopes.iter().position(|scope| plain(&scope.prefix) == plain(prefix))
        };
        match (own, number.parse()) {
            (Some(scope), Ok(number)) => Ok(vec![self.numbered(scope, number, place)?]),
            _ => {
                Ok(look_up(&self.sets, &scopes[scope], name, &format!("{} set", self.what), place)?
                    .1
                    .clone())
            }
        }
    }

    fn generated(&self, scope: usize, row: &Row) -> Result<Vec<usize>> {
        let [first, last] = [row.whole(row.text(0))?, row.whole(row.text(1))?];
        let step = if row.text(2).is_empty() { 1 } else { row.whole(row.text(2))?.max(1) };
        if last.saturating_sub(first) / step <= self.index.len() {
            return Ok((first..=last)
                .step_by(step)
                .filter_map(|number| self.index.get(&(scope, number)).copied())
                .collect());
        }
        let belongs = |&(own, number): &(usize, usize)| {
            own == scope && (first..=last).contains(&number) && (number - first) % step == 0
        };
        Ok(self.index.iter().filter(|entry| belongs(entry.0)).map(|entry| *entry.1).collect())
    }
}

impl Catalogue {
    pub fn read(scopes: Vec<Scope>, cards: &[Scoped]) -> Result<Self> {
        let [node_names, element_names] =
            ["node", "element"].map(|what| Register { what, ..Register::default() });
        let mut catalogue = Self {
            scopes,
            points: Vec::new(),
            elements: Vec::new(),
            node_names,
            element_names,
            surfaces: IndexMap::new(),
        };
        check_size(cards)?;
        type Reader = fn(&mut Catalogue, usize, &Card) -> Result<()>;
        let readers: [(&str, Reader); 5] = [
            ("NODE", Self::read_nodes),
            ("ELEMENT", Self::read_elements),
            ("ELSET", Self::read_set),
            ("NSET", Self::read_set),
            ("SURFACE", Self::read_surface),
        ];
        for (keyword, read) in readers {
            cards
                .iter()
                .filter(|entry| entry.1.keyword == keyword)
                .try_for_each(|&(scope, card)| read(&mut catalogue, scope, card))?;
        }
        Ok(catalogue)
    }

    pub fn nodes(&self, scope: usize, name: &str, place: &Place) -> Result<Vec<usize>> {
        self.node_names.members(&self.scopes, scope, name, place)
    }

    pub fn elements(&self, scope: usize, name: &str, place: &Place) -> Result<Vec<usize>> {
        self.element_names.members(&self.scopes, scope, name, place)
    }

    pub fn surface(&self, scope: usize, name: &str, place: &Place) -> Result<&Surface> {
        look_up(&self.surfaces, &self.scopes[scope], name, "surface", place)
    }

    pub fn nodes_of(&self, elements: &[usize]) -> Vec<usize> {
        let mut nodes: Vec<usize> =
            elements.iter().flat_map(|&element| &self.elements[element].nodes).copied().collect();
        nodes.sort_unstable();
        nodes.dedup();
        nodes
    }

    fn read_nodes(&mut self, scope: usize, card: &Card) -> Result<()> {
        let mut members = Vec::with_capacity(card.rows.len());
        for row in &card.rows {
            let (id, position) = (
                row.whole(row.text(0))?,
                self.scopes[scope].pose.transform_point(&row.vector(1)?.into()).coords,
            );
            let index = *self.node_names.index.entry((scope, id)).or_insert(self.points.len());
            match self.points.get(index) {
                None => self.points.push((id, position)),
                Some(earlier) if earlier.1 == position => {}
                Some(_) => {
                    return Err(row.0.error(
                        format!("node {id} is defined twice, in different places"),
                        "give each node its own number",
                    ));
                }
            }
            members.push(index);
        }
        card.get("NSET").into_iter().for_each(|name| {
            self.node_names.extend_set(&self.scopes[scope], name, members.iter().copied())
        });
        Ok(())
    }

    fn read_elements(&mut self, scope: usize, card: &Card) -> Result<()> {
        let name = plain(card.require("TYPE")?);
        let supported = || {
            KINDS
                .iter()
                .filter(|kind| !matches!(kind.1, Family::Marker(_)))
                .map(|kind| kind.0)
                .collect::<Vec<_>>()
                .join(", ")
        };
        let kind = *KINDS
            .iter()
            .find(|kind| kind.0 == name)
            .ok_or_else(|| card.unsupported("TYPE", &format!("one of {}", supported())))?;
        let (first, mut rows) = (self.elements.len(), card.rows.iter());
        while let Some(start) = rows.next() {
            let (id, mut nodes) = (start.whole(start.text(0))?, Vec::with_capacity(kind.2));
            let (mut row, mut skipped) = (Some(start), 1);
            while let Some(line) = row {
                for field in line.fields().skip(std::mem::take(&mut skipped)) {
                    nodes.push(self.node_names.numbered(scope, line.whole(field)?, &line.0)?);
                }
                row = if nodes.len() < kind.2 { rows.next() } else { None };
            }
            if nodes.len() != kind.2 {
                return Err(start.0.error(
                    format!("element {id} does not have the {} nodes of a {name}", kind.2),
                    "check its line and its type",
                ));
            }
            if self.element_names.index.insert((scope, id), self.elements.len()).is_some() {
                return Err(start.0.error(
                    format!("element {id} is defined twice"),
                    "give each element its own number",
                ));
            }
            self.elements.push(Element { id, kind, nodes, place: start.0.clone() });
        }
        card.get("ELSET").into_iter().for_each(|name| {
            self.element_names.extend_set(&self.scopes[scope], name, first..self.elements.len())
        });
        Ok(())
    }

    fn read_set(&mut self, scope: usize, card: &Card) -> Result<()> {
        let (of_nodes, mut members) = (card.keyword == "NSET", Vec::new());
        let within = match card.get("INSTANCE") {
            Some(name) => {
                (self.scopes.iter().position(|scope| plain(&scope.prefix) == plain(name) + "."))
                    .ok_or_else(|| {
                        card.place.error(
                            format!("there is no instance `{name}`"),
                            "define it first, with *INSTANCE",
                        )
                    })?
            }
            None => scope,
        };
        if let Some(elements) = card.get("ELSET").filter(|_| of_nodes) {
            members = self.nodes_of(&self.elements(within, elements, &card.place)?);
        }
        let register = if of_nodes { &mut self.node_names } else { &mut self.element_names };
        for row in &card.rows {
            if card.is_on("GENERATE") {
                members.extend(register.generated(within, row)?);
                continue;
            }
            for field in row.fields().filter(|field| !field.is_empty()) {
                members.extend(register.members(&self.scopes, within, field, &row.0)?);
            }
        }
        register.extend_set(&self.scopes[scope], card.require(&card.keyword)?, members);
        Ok(())
    }

    fn read_surface(&mut self, scope: usize, card: &Card) -> Result<()> {
        let mut surface = Surface {
            name: format!("{}{}", self.scopes[scope].prefix, card.require("NAME")?),
            ..Surface::default()
        };
        for row in &card.rows {
            match &*card.word("TYPE") {
                "NODE" => surface.nodes.extend(self.nodes(scope, row.text(0), &row.0)?),
                "" | "ELEMENT" => {
                    for element in self.elements(scope, row.text(0), &row.0)? {
                        surface.sides.push((
                            element,
                            self.elements[element].side(&plain(row.text(1)), row)?,
                        ));
                    }
                }
                _ => return Err(card.unsupported("TYPE", "ELEMENT or NODE")),
            }
        }
        let known = self.surfaces.entry(plain(&surface.name)).or_default();
        surface.sides.append(&mut known.sides);
        surface.nodes.append(&mut known.nodes);
        surface.sides.sort_unstable();
        surface.sides.dedup();
        *known = surface;
        Ok(())
    }
}

impl Element {
    /// How many of a shell's nodes are corners.
    pub fn corners(&self) -> usize {
        if self.nodes.len() > 4 { self.nodes.len() / 2 } else { self.nodes.len() }
    }

    /// From a label such as `S2`, `SPOS` or `E1`.
    pub fn side(&self, label: &str, row: &Row) -> Result<Side> {
        let number =
            |letter: char| label.strip_prefix(letter)?.parse::<usize>().ok()?.checked_sub(1);
        match (self.kind.1, label, number('S'), number('E')) {
            (Family::Solid(shape, _), _, Some(side), _) if side < shape.sides().len() => {
                Ok(Side::OfSolid(side))
            }
            (Family::Shell, "SPOS" | "SP" | "S2", ..) => Ok(Side::OfShell(true)),
            (Family::Shell, "SNEG" | "SN" | "S1", ..) => Ok(Side::OfShell(false)),
            (Family::Shell, _, Some(side), _) if side < 2 + self.corners() => {
                Ok(Side::Edge(side - 2))
            }
            (Family::Shell, _, _, Some(edge)) if edge < self.corners() => Ok(Side::Edge(edge)),
            _ => Err(row.0.error(
                format!(
                    "the side `{label}` of element {}, a {}, is not supported",
                    self.id, self.kind.0
                ),
                "name a side of a solid, such as S1, or SPOS, SNEG or an edge of a shell",
            )),
        }
    }
}
