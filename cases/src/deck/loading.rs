//! The supports, loads and temperatures that a deck carries from step to step.

use super::assembly::Assembly;
use super::cards::{Card, Row, plain};
use super::catalogue::{Family, Side};
use super::cells::CENTRE;
use super::steps::Procedure;
use crate::Vec3;
use crate::diagnostic::Result;
use bladeframe_fem::{Element, Loads, Term, Wrench};
use bladeframe_mesh::Face;
use indexmap::IndexMap;
use nalgebra::Matrix3;
use std::collections::{BTreeMap, HashSet};

/// What a load acts on. The first in a step replaces those of earlier steps, and later ones add.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Target {
    Node(usize, usize),
    /// And whether it came from *DSLOAD.
    Face(Face, bool),
    Beam(usize, usize),
    /// A set, and for gravity its direction, which only CalculiX tells apart.
    Body(String, Option<[i64; 3]>),
}

#[derive(Clone)]
enum Load {
    Point(Vec<Term>, f64),
    Pressure(Face, f64),
    Line(usize, Vec3),
    Body(Vec<usize>, Vec3, Matrix3<f64>),
}

#[derive(Clone)]
pub(super) struct Loading {
    /// By the deck's node and degree of freedom.
    supports: BTreeMap<(usize, usize), f64>,
    doubtful_motions: HashSet<(usize, usize)>,
    /// An empty list stands for a load that is in doubt.
    loads: IndexMap<Target, Vec<Load>>,
    /// By the deck's node: at the start, and now.
    temperatures: [Vec<Option<f64>>; 2],
    renewed: HashSet<Target>,
    /// The keywords that this step has had.
    seen: HashSet<String>,
}

/// The degrees of freedom of Abaqus's named supports.
const NAMED_SUPPORTS: [(&str, &[usize]); 8] = [
    ("ENCASTRE", &[0, 1, 2, 3, 4, 5]),
    ("PINNED", &[0, 1, 2]),
    ("XSYMM", &[0, 4, 5]),
    ("YSYMM", &[1, 3, 5]),
    ("ZSYMM", &[2, 3, 4]),
    ("XASYMM", &[1, 2, 3]),
    ("YASYMM", &[0, 2, 4]),
    ("ZASYMM", &[0, 1, 5]),
];

impl Loading {
    pub fn new(assembly: &Assembly) -> Self {
        let unknown = vec![None; assembly.catalogue.points.len()];
        Self {
            supports: BTreeMap::new(),
            doubtful_motions: HashSet::new(),
            loads: IndexMap::new(),
            temperatures: [unknown.clone(), unknown],
            renewed: HashSet::new(),
            seen: HashSet::new(),
        }
    }

    /// A perturbation starts without the loads of earlier steps. CalculiX's manual says so too, but the
    /// program keeps some of them, and drops prescribed motions in a frequency step.
    pub fn begin_step(&mut self, procedure: Procedure, is_flagged: bool, is_abaqus: bool) {
        self.renewed.clear();
        self.seen.clear();
        let (is_buckle, is_frequency) = (
            matches!(procedure, Procedure::Buckle(_)),
            matches!(procedure, Procedure::Frequency(..)),
        );
        if is_abaqus && !is_frequency && (is_flagged || is_buckle) {
            self.supports.values_mut().for_each(|value| *value = 0.0);
        }
        if is_frequency && !is_abaqus {
            self.doubtful_motions
                .extend(self.supports.iter().filter(|entry| *entry.1 != 0.0).map(|entry| *entry.0));
        }
        if is_flagged || is_buckle {
            let may_stay = |target: &Target| {
                matches!(target, Target::Body(..))
                    || !is_buckle && !matches!(target, Target::Node(..))
            };
            self.loads.retain(|target, _| !is_abaqus && may_stay(target));
            self.loads.values_mut().for_each(Vec::clear);
            self.temperatures[1].fill(None);
        }
    }

    /// Whether a load or a motion of an earlier step may or may not act.
    pub fn is_in_doubt(&self) -> bool {
        self.loads.values().any(Vec::is_empty)
            || self.doubtful_motions.iter().any(|held| self.supports.contains_key(held))
    }

    /// Does nothing for a card that is no support or load.
    pub fn read(&mut self, assembly: &Assembly, scope: usize, card: &Card) -> Result<()> {
        type Reader = fn(&mut Loading, &Assembly, usize, &Row) -> Result<()>;
        let read: Reader = match &*card.keyword {
            "BOUNDARY" => Self::support,
            "CLOAD" => Self::point_load,
            "DLOAD" => Self::element_load,
            "DSLOAD" => Self::surface_load,
            "TEMPERATURE" => |own, assembly, scope, row| own.temperature(1, assembly, scope, row),
            "INITIALCONDITIONS" if card.word("TYPE") == "TEMPERATURE" => {
                |own, assembly, scope, row| own.temperature(0, assembly, scope, row)
            }
            "INITIALCONDITIONS" => return Err(card.unsupported("TYPE", "TEMPERATURE")),
            _ => return Ok(()),
        };
        // CalculiX keeps both kinds of distributed load in one list.
        let kind = if card.keyword == "DSLOAD" && !assembly.library.is_abaqus {
            "DLOAD"
        } else {
            &card.keyword
        };
        match (&*card.word("OP"), self.seen.insert(kind.to_owned())) {
            ("NEW", true) => self.clear(kind),
            ("NEW" | "MOD" | "", _) => {}
            _ => return Err(card.unsupported("OP", "NEW or MOD")),
        }
        card.rows.iter().try_for_each(|row| read(self, assembly, scope, row))
    }

    fn clear(&mut self, keyword: &str) {
        let owner = |target: &Target| match target {
            Target::Node(..) => "CLOAD",
            Target::Face(_, true) => "DSLOAD",
            _ => "DLOAD",
        };
        match keyword {
            "BOUNDARY" => self.supports.clear(),
            "TEMPERATURE" => self.temperatures[1].fill(None),
            _ => self.loads.retain(|target, _| owner(target) != keyword),
        }
    }

    fn add(&mut self, target: Target, load: Load) {
        let is_first = self.renewed.insert(target.clone());
        let loads = self.loads.entry(target).or_default();
        loads.retain(|_| !is_first);
        loads.push(load);
    }

    fn support(&mut self, assembly: &Assembly, scope: usize, row: &Row) -> Result<()> {
        let named = NAMED_SUPPORTS.iter().find(|named| named.0 == plain(row.text(1)));
        let (dofs, value) = (
            named.map_or_else(|| row.dofs(1).map(Vec::from_iter), |named| Ok(named.1.to_vec()))?,
            row.optional(3)?.unwrap_or(0.0),
        );
        for (node, dof) in assembly
            .catalogue
            .nodes(scope, row.text(0), &row.0)?
            .into_iter()
            .flat_map(|node| dofs.iter().map(move |&dof| (node, dof)))
        {
            let terms = if value == 0.0 {
                assembly.terms(node, dof)
            } else {
                assembly.existing_terms(node, dof, row)?
            };
            self.doubtful_motions.remove(&(node, dof));
            self.supports.extend((!terms.is_empty()).then_some(((node, dof), value)));
        }
        Ok(())
    }

    fn point_load(&mut self, assembly: &Assembly, scope: usize, row: &Row) -> Result<()> {
        let (dof, value) = (row.dof(row.text(1))?, row.number(2)?);
        for node in assembly.catalogue.nodes(scope, row.text(0), &row.0)? {
            let terms =
                if value == 0.0 { Vec::new() } else { assembly.existing_terms(node, dof, row)? };
            self.add(Target::Node(node, dof), Load::Point(terms, value));
        }
        Ok(())
    }

    fn element_load(&mut self, assembly: &Assembly, scope: usize, row: &Row) -> Result<()> {
        let (catalogue, label) = (assembly.catalogue, plain(row.text(1)));
        let elements = if row.text(0).is_empty() {
            (0..catalogue.elements.len()).collect()
        } else {
            catalogue.elements(scope, row.text(0), &row.0)?
        };
        if label == "GRAV" || label == "CENTRIF" {
            return self.body_load(
                assembly,
                elements
                    .iter()
                    .flat_map(|&element| assembly.cells.cells_of[element].clone())
                    .collect(),
                row,
            );
        }
        for index in elements {
            let element = &catalogue.elements[index];
            match (
                element.kind.1,
                &*label,
                ["PX", "PY", "PZ"].iter().position(|axis| *axis == label),
            ) {
                (Family::Shell, "P" | "P1" | "P2", _) => {
                    self.pressure(assembly, (index, Side::OfShell(false)), false, row)?
                }
                (Family::Solid(..), "P1" | "P2" | "P3" | "P4" | "P5" | "P6", _) => self.pressure(
                    assembly,
                    (index, element.side(&label.replace('P', "S"), row)?),
                    false,
                    row,
                )?,
                (Family::Beam, _, Some(axis)) => {
                    let load = Vec3::ith(axis, row.number(2)?);
                    assembly.cells.cells_of[index].clone().for_each(|beam| {
                        self.add(Target::Beam(beam, axis), Load::Line(beam, load))
                    });
                }
                _ => {
                    return Err(row.0.error(
                        format!(
                            "the load `{label}` on element {}, a {}, is not supported",
                            element.id, element.kind.0
                        ),
                        "use P1 to P6 on solids, P on shells, PX to PZ on beams, GRAV or CENTRIF",
                    ));
                }
            }
        }
        Ok(())
    }

    fn surface_load(&mut self, assembly: &Assembly, scope: usize, row: &Row) -> Result<()> {
        let surface = assembly.catalogue.surface(scope, row.text(0), &row.0)?;
        if plain(row.text(1)) != "P"
            || !surface.nodes.is_empty()
            || surface.sides.iter().any(|side| matches!(side.1, Side::Edge(_)))
        {
            return Err(row.0.error(
                format!("the load `{}` on this surface is not supported", row.text(1)),
                "use P, on the faces of solids or shells",
            ));
        }
        surface
            .sides
            .iter()
            .try_for_each(|&side| self.pressure(assembly, side, assembly.library.is_abaqus, row))
    }

    fn pressure(
        &mut self,
        assembly: &Assembly,
        (element, side): (usize, Side),
        on_surface: bool,
        row: &Row,
    ) -> Result<()> {
        let value = row.number(2)? * if side == Side::OfShell(false) { -1.0 } else { 1.0 };
        assembly
            .cells
            .faces(element, side)
            .for_each(|face| self.add(Target::Face(face, on_surface), Load::Pressure(face, value)));
        Ok(())
    }

    fn body_load(&mut self, assembly: &Assembly, elements: Vec<usize>, row: &Row) -> Result<()> {
        if let Some(name) =
            massless(elements.iter().map(|&element| &assembly.model.elements()[element]))
        {
            return Err(row.0.error(
                format!("this load needs the density of material `{name}`"),
                "give it a *DENSITY",
            ));
        }
        let (set, size) = (plain(row.text(0)), row.number(2)?);
        if plain(row.text(1)) == "GRAV" {
            let down = row.direction(3)?;
            self.add(
                Target::Body(
                    set,
                    Some(
                        down.map(|share| {
                            if assembly.library.is_abaqus {
                                0
                            } else {
                                (1e6 * share).round() as i64
                            }
                        })
                        .into(),
                    ),
                ),
                Load::Body(elements, down * size, Matrix3::zeros()),
            );
        } else {
            let gradient = row.direction(6)?.cross_matrix().pow(2) * -size;
            self.add(
                Target::Body(set, None),
                Load::Body(elements, -gradient * row.vector(3)?, gradient),
            );
        }
        Ok(())
    }

    fn temperature(
        &mut self,
        which: usize,
        assembly: &Assembly,
        scope: usize,
        row: &Row,
    ) -> Result<()> {
        if row.vector(2)? != Vec3::zeros() {
            return Err(row.0.error(
                "a temperature that varies through a shell or a beam is not supported",
                "give one value for each node",
            ));
        }
        for node in assembly.catalogue.nodes(scope, row.text(0), &row.0)? {
            if which == 1
                && self.temperatures[0][node].is_none()
                && !assembly.library.is_abaqus
                && assembly.cells.node_of[node].is_some()
            {
                return Err(row.0.error(
                    format!(
                        "node {} has no initial temperature",
                        assembly.catalogue.points[node].0
                    ),
                    "give it with *INITIAL CONDITIONS, TYPE=TEMPERATURE",
                ));
            }
            self.temperatures[which][node] = Some(row.number(1)?);
        }
        Ok(())
    }

    /// As equations. The centre of a divided shell is held as its eight nodes all are.
    pub fn supports(&self, assembly: &Assembly) -> Vec<(Vec<Term>, f64)> {
        let mut equations: Vec<(Vec<Term>, f64)> = self
            .supports
            .iter()
            .map(|(&(node, dof), &value)| (assembly.terms(node, dof), value))
            .collect();
        let plain = equations.iter().filter(|equation| equation.0.len() == 1);
        let held: BTreeMap<_, f64> =
            plain.map(|(terms, value)| ((terms[0].0, terms[0].1), value / terms[0].2)).collect();
        for ((centre, ring), dof) in assembly
            .cells
            .centres
            .iter()
            .flat_map(|centre| bladeframe_fem::Dof::ALL.map(|dof| (centre, dof)))
        {
            let value: Option<f64> = ring
                .iter()
                .zip(CENTRE)
                .map(|(&node, weight)| Some(held.get(&(node, dof))? * weight))
                .sum();
            equations.extend(value.map(|value| (vec![(*centre, dof, 1.0)], value)));
        }
        equations
    }

    pub fn loads(&self, assembly: &Assembly) -> Loads {
        let (model, mut loads) = (&assembly.model, Loads::new(&assembly.model));
        for load in self.loads.values().flatten() {
            match load {
                Load::Point(terms, value) => terms.iter().for_each(|&(node, dof, share)| {
                    let vector = Vec3::ith(dof as usize % 3, share * value);
                    loads.add(
                        node,
                        if (dof as usize) < 3 {
                            Wrench::force(vector)
                        } else {
                            Wrench::moment(vector)
                        },
                    );
                }),
                Load::Pressure(face, value) => model.add_pressure(&mut loads, &[*face], |_| *value),
                Load::Line(beam, load) => {
                    model.add_line_load(&mut loads, *beam, [Wrench::force(*load); 2])
                }
                Load::Body(elements, at_origin, gradient) => {
                    model.add_body_load(&mut loads, elements.clone(), *at_origin, *gradient)
                }
            }
        }
        let mut rises = vec![0.0; model.nodes().len()];
        for ((first, now), node) in
            self.temperatures[0].iter().zip(&self.temperatures[1]).zip(&assembly.cells.node_of)
        {
            now.zip(*node)
                .into_iter()
                .for_each(|(now, node)| rises[node] = now - first.unwrap_or(0.0));
        }
        assembly.cells.centres.iter().for_each(|(centre, ring)| {
            rises[*centre] =
                ring.iter().zip(CENTRE).map(|(&node, weight)| rises[node] * weight).sum()
        });
        if rises.iter().any(|&rise| rise != 0.0) {
            model.add_nodal_warming(&mut loads, rises);
        }
        loads
    }
}

/// The name of a material without density among these elements. A cable's spring needs none.
pub(super) fn massless<'a>(mut elements: impl Iterator<Item = &'a Element>) -> Option<String> {
    let own = |element: &Element| {
        crate::model::ply_of(element, 0, 0).filter(|ply| ply.material.density() == 0.0)
    };
    elements
        .find_map(|element| {
            own(element)
                .filter(|_| !matches!(element, Element::Rod(rod) if rod.section().tension_only))
        })
        .map(|ply| ply.material.name().to_owned())
}
