//! The constraints of a deck, in translations alone.
//!
//! CalculiX can hold the rotation of a shell's or a beam's node, but ignores it in an equation. So a
//! shell's rotation is taken from its slope, a beam's from two short and stiff stubs, and any other
//! node's is the translation of a node of its own.

use super::sheet::{Sheet, along, lines};
use crate::Vec3;
use crate::diagnostic::Result;
use bladeframe_fem::{ConstraintId, Dof, Element, Term};
use indexmap::IndexMap;
use nalgebra::Matrix3;
use std::collections::{BTreeSet, HashSet};

/// A stub is this many times as stiff as its beam.
const STUB_STIFFNESS: f64 = 100.0;

/// The equations that make each follower's unknown follow, without that unknown's own term.
type Followers = IndexMap<(ConstraintId, usize, Dof), Vec<Term>>;

impl Sheet<'_> {
    pub fn shell_at(&self, node: usize) -> bool {
        self.users[node].first().is_some_and(|&element| {
            matches!(self.structure.model.elements()[element], Element::Shell(_))
        })
    }

    /// The rotation of a node about a direction, times its length.
    pub fn turn_about(&mut self, node: usize, direction: Vec3) -> Vec<Term> {
        if direction == Vec3::zeros() || !self.structure.model.has_rotations(node) {
            return Vec::new();
        }
        if !self.rotations.contains_key(&node) {
            let rotation = self.rotation(node);
            self.rotations.insert(node, rotation);
        }
        (0..3)
            .flat_map(|k| {
                self.rotations[&node][k]
                    .iter()
                    .map(move |&(node, dof, share)| (node, dof, share * direction[k]))
            })
            .collect()
    }

    fn rotation(&mut self, node: usize) -> [Vec<Term>; 3] {
        let (model, at) = (&self.structure.model, self.flat.nodes()[node]);
        match self.users[node].first().map(|&element| &model.elements()[element]) {
            Some(Element::Beam(beam)) => {
                let section = beam.section().properties();
                let size =
                    (12.0 * section.bending[0].max(section.bending[1]) / section.axial).sqrt();
                let material = self.material(
                    format!("\n{}", lines([STUB_STIFFNESS * section.axial / (size * size), 0.0])),
                    1e-6 * section.mass / (size * size),
                    &[],
                );
                let [x, y] = [Vec3::x(), Vec3::y()].map(|axis| {
                    let tip = self.flat.add_point(at + axis * size);
                    let nodes = [node, self.middle([node, tip]), tip];
                    let section = format!(
                        ",MATERIAL={material},SECTION=RECT\n{}0.,0.,1.\n",
                        lines([size, size])
                    );
                    self.add_extra("B32R", nodes.into(), ("BEAM SECTION", section));
                    tip
                });
                [(y, Vec3::z()), (x, -Vec3::z()), (x, Vec3::y())].map(|(tip, across)| {
                    along(tip, across / size).chain(along(node, -across / size)).collect()
                })
            }
            Some(shell) => {
                let arms = || {
                    shell.cell().nodes.iter().map(|&corner| {
                        (corner, model.nodes()[corner] - shell.cell().centre(model.nodes()))
                    })
                };
                let inverse = arms()
                    .map(|(_, arm)| -arm.cross_matrix().pow(2))
                    .sum::<Matrix3<f64>>()
                    .try_inverse()
                    .unwrap_or_default();
                [0, 1, 2].map(|k| {
                    arms()
                        .flat_map(|(corner, arm)| along(corner, inverse.column(k).cross(&arm)))
                        .collect()
                })
            }
            None => {
                let own = self.flat.add_point(at);
                [0, 1, 2].map(|k| vec![(own, Dof::ALL[k], 1.0)])
            }
        }
    }

    fn translated(&mut self, terms: &[Term]) -> Vec<Term> {
        let free: Vec<Term> =
            terms.iter().copied().filter(|term| !self.held.contains(&(term.0, term.1))).collect();
        free.into_iter()
            .flat_map(|(node, dof, share)| {
                if dof < Dof::Rx {
                    vec![(node, dof, share)]
                } else {
                    self.turn_about(node, Vec3::ith(dof as usize - 3, share))
                }
            })
            .collect()
    }

    /// As *BOUNDARY and *EQUATION cards.
    pub fn constraints(&mut self) -> Result<String> {
        let mut followers = Followers::new();
        for (constraint, terms, _) in self.structure.model.equations() {
            let (node, dof, share) = terms[0];
            let is_follower = self.shell_at(node)
                && share == 1.0
                && !terms[1..].iter().any(|term| term.0 == node);
            if is_follower {
                followers.insert((constraint, node, dof), terms[1..].to_vec());
            }
            if !is_follower || dof < Dof::Rx {
                let terms = self.translated(&terms);
                self.flat.constrain([(terms, 0.0)]);
            }
        }
        self.follow_on_edges(&followers);
        let mut boundary = BTreeSet::from_iter(self.held.iter().copied());
        for (node, dof) in boundary.clone().into_iter().filter(|entry| entry.1 >= Dof::Rx) {
            if !self.takes_rotations || self.users[node].is_empty() {
                boundary.remove(&(node, dof));
                self.hold_rotation(node, dof);
            }
        }
        for (&[a, b], &middle) in &self.middles {
            let dofs = Dof::ALL.into_iter().filter(|&dof| {
                boundary.contains(&(a, dof)) && boundary.contains(&(b, dof)) && self.shell_at(a)
            });
            boundary.extend(dofs.map(|dof| (middle, dof)).collect::<Vec<_>>());
        }
        self.solved(boundary)
    }

    fn hold_rotation(&mut self, node: usize, dof: Dof) {
        let is_clamped = |sheet: &Self, node: usize| {
            Dof::ALL[3..].iter().all(|&dof| sheet.held.contains(&(node, dof)))
        };
        if self.shell_at(node) && is_clamped(self, node) {
            let leading_away = self.edges(node).into_iter().find(|edge| !is_clamped(self, edge.0));
            let slope = leading_away.filter(|_| dof == Dof::Rx).map(|edge| self.slope(node, edge));
            self.flat.constrain(slope.map(|terms| (terms, 0.0)));
        } else if !self.users[node].is_empty() || self.rotations.contains_key(&node) {
            let terms = self.turn_about(node, Vec3::ith(dof as usize - 3, 1.0));
            self.flat.constrain([(terms, 0.0)]);
        }
    }

    /// The far end of each edge of the shells at a node, and the normal beside it.
    fn edges(&self, node: usize) -> Vec<(usize, Vec3)> {
        let model = &self.structure.model;
        let of_cell = |&element: &usize| {
            let cell = model.elements()[element].cell();
            let place = cell.nodes.iter().position(|&corner| corner == node).unwrap_or(0);
            [1, cell.nodes.len() - 1].map(|step| {
                (cell.nodes[(place + step) % cell.nodes.len()], cell.frame(model.nodes())[2])
            })
        };
        self.users[node].iter().flat_map(of_cell).collect()
    }

    /// That of an edge at its start, times its length, with the largest term first.
    fn slope(&mut self, node: usize, (other, normal): (usize, Vec3)) -> Vec<Term> {
        let shares = [(self.middle([node, other]), 4.0), (node, -3.0), (other, -1.0)];
        let mut terms: Vec<Term> =
            shares.into_iter().flat_map(|(node, share)| along(node, normal * share)).collect();
        terms.swap(0, normal.iamax());
        terms
    }

    /// Makes the middle of a shell's edge follow as both its ends do, and the slope of an edge that
    /// leads away from a follower as its rotation does.
    fn follow_on_edges(&mut self, followers: &Followers) {
        let (nodes, mut done) = (self.structure.model.nodes(), HashSet::new());
        for (&(constraint, node, dof), own) in followers {
            let edges =
                if self.held.contains(&(node, dof)) { Vec::new() } else { self.edges(node) };
            for (other, normal) in edges {
                let (middle, is_within) =
                    (self.middle([node, other]), followers.contains_key(&(constraint, other, dof)));
                if dof < Dof::Rx && is_within && done.insert((constraint, middle, dof)) {
                    self.flat.constrain([(
                        vec![(middle, dof, 1.0), (node, dof, -0.5), (other, dof, -0.5)],
                        0.0,
                    )]);
                } else if dof >= Dof::Rx
                    && !is_within
                    && !own.is_empty()
                    && done.insert((constraint, node, Dof::Rx))
                {
                    let mut terms = self.slope(node, (other, normal));
                    for (dof, share) in
                        Dof::ALL[3..].iter().zip(&(nodes[other] - nodes[node]).cross(&normal))
                    {
                        let followed =
                            followers.get(&(constraint, node, *dof)).map_or(&[][..], Vec::as_slice);
                        terms.extend(
                            self.translated(followed)
                                .into_iter()
                                .map(|term| (term.0, term.1, term.2 * share)),
                        );
                    }
                    self.flat.constrain([(terms, 0.0)]);
                }
            }
        }
    }

    /// CalculiX wants each equation to remove an unknown of its own.
    fn solved(&self, mut boundary: BTreeSet<(usize, Dof)>) -> Result<String> {
        let (mut all, mut equations) = (bladeframe_fem::Model::default(), String::new());
        self.flat.nodes().iter().for_each(|&node| _ = all.add_point(node));
        all.constrain(boundary.iter().map(|&(node, dof)| (vec![(node, dof, 1.0)], 0.0)));
        all.constrain(self.flat.equations().map(|(_, terms, value)| (terms, value)));
        for dependent in all.dependents().map_err(|error| self.structure.explain(error))? {
            let largest = dependent.terms.iter().map(|term| term.2.abs()).fold(0.0, f64::max);
            let terms = [(dependent.node, dependent.dof, -1.0)].into_iter().chain(
                dependent.terms.iter().copied().filter(|term| term.2.abs() > 1e-13 * largest),
            );
            let terms: Vec<String> = terms
                .map(|(node, dof, share)| format!("{},{},{share:.12e}", node + 1, dof as usize + 1))
                .collect();
            match terms.len() {
                1 => _ = boundary.insert((dependent.node, dependent.dof)),
                count => {
                    equations += &format!(
                        "*EQUATION\n{count}\n{}",
                        terms.chunks(4).map(|four| four.join(",") + "\n").collect::<String>()
                    )
                }
            }
        }
        let rows: String = boundary
            .into_iter()
            .map(|(node, dof)| format!("{},{1},{1}\n", node + 1, dof as usize + 1))
            .collect();
        Ok(if rows.is_empty() { equations } else { format!("*BOUNDARY\n{rows}{equations}") })
    }
}
