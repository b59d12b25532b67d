//! *EQUATION, *RIGID BODY, *COUPLING and *TIE.

use super::assembly::Assembly;
use super::cards::{Card, Row};
use super::catalogue::{Side, Surface};
use super::keywords::Scoped;
use crate::Vec3;
use crate::diagnostic::Result;
use bladeframe_fem::{Dof, Element, Share, Spread};
use bladeframe_mesh::Face;

impl Assembly<'_> {
    /// Gives them their rotations early, since springs may act on those.
    pub fn add_reference_nodes(&mut self, cards: &[Scoped]) -> Result<()> {
        for &(scope, card) in cards
            .iter()
            .filter(|entry| entry.1.keyword == "RIGIDBODY" && entry.1.get("REFNODE").is_some())
        {
            self.add_leader(scope, card)?;
        }
        for pair in cards
            .windows(2)
            .filter(|pair| pair[0].1.keyword == "COUPLING" && pair[1].1.keyword == "KINEMATIC")
        {
            let leader = self.reference_node(pair[0].0, pair[0].1)?;
            self.model.give_rotations(leader);
        }
        Ok(())
    }

    pub fn add_links(&mut self, cards: &[Scoped]) -> Result<()> {
        for (index, &(scope, card)) in cards.iter().enumerate() {
            match &*card.keyword {
                "RIGIDBODY" => self.add_rigid_body(scope, card)?,
                "COUPLING" => self.add_coupling(
                    scope,
                    card,
                    cards.get(index + 1).map_or(card, |next| next.1),
                )?,
                "TIE" => card.row(0).and_then(|_| {
                    card.rows.iter().try_for_each(|row| self.add_tie(scope, card, row))
                })?,
                _ => {}
            }
        }
        // These come last, since they may name the rotations of any of those.
        cards
            .iter()
            .filter(|entry| entry.1.keyword == "EQUATION")
            .try_for_each(|&(scope, card)| self.add_equations(scope, card))
    }

    fn add_equations(&mut self, scope: usize, card: &Card) -> Result<()> {
        let mut rows = card.rows.iter();
        while let Some(head) = rows.next() {
            let (count, mut written) = (head.whole(head.text(0))?, Vec::new());
            while let Some(row) = if written.len() < count { rows.next() } else { None } {
                for first in (0..row.fields().count()).step_by(3) {
                    written.push((
                        self.catalogue.nodes(scope, row.text(first), &row.0)?,
                        row.dof(row.text(first + 1))?,
                        row.number(first + 2)?,
                        row,
                    ));
                }
            }
            // A set of nodes makes an equation for each.
            let copies = written.first().map_or(1, |term| term.0.len());
            if written.len() != count
                || written.iter().any(|term| {
                    term.0.len() != 1
                        && (term.0.len() != copies
                            || copies > 1 && !std::ptr::eq(term, &written[0]))
                })
            {
                return Err(head.0.error(format!("the equation does not have {count} terms of one node each"), "list node, degree of freedom and coefficient for each; only the first may name a set"));
            }
            for copy in 0..copies {
                let mut terms = Vec::new();
                for (nodes, dof, coefficient, row) in &written {
                    let node = nodes[copy % nodes.len()];
                    if !self.rotation_nodes.contains_key(&node) {
                        self.node(node);
                    }
                    self.terms(node, *dof)
                        .iter()
                        .for_each(|term| _ = self.idle.remove(&(term.0, term.1)));
                    terms.extend(
                        self.existing_terms(node, *dof, row)?
                            .into_iter()
                            .map(|(node, dof, share)| (node, dof, share * coefficient)),
                    );
                }
                self.model.constrain([(terms, 0.0)]);
            }
        }
        Ok(())
    }

    fn reference_node(&mut self, scope: usize, card: &Card) -> Result<usize> {
        let node = self.node(self.single_node(scope, card.require("REFNODE")?, &card.place)?);
        self.idle.retain(|unknown| unknown.0 != node);
        Ok(node)
    }

    fn followers(&mut self, nodes: Vec<usize>, leader: usize) -> Vec<usize> {
        let mut own: Vec<usize> =
            nodes.into_iter().map(|node| self.node(node)).filter(|&node| node != leader).collect();
        own.sort_unstable();
        self.idle.retain(|unknown| own.binary_search(&unknown.0).is_err());
        let is_within = |ring: &[usize]| ring.iter().all(|node| own.binary_search(node).is_ok());
        let centres: Vec<usize> = self
            .cells
            .centres
            .iter()
            .filter(|centre| is_within(&centre.1))
            .map(|centre| centre.0)
            .collect();
        [own, centres].concat()
    }

    /// The node of a rigid body, and the deck's node for its rotations.
    fn add_leader(&mut self, scope: usize, card: &Card) -> Result<(usize, Option<usize>)> {
        let leader = if card.get("REFNODE").is_some() {
            self.reference_node(scope, card)?
        } else {
            self.model.add_point(Vec3::zeros())
        };
        self.model.give_rotations(leader);
        let turning = card
            .get("ROTNODE")
            .map(|name| self.single_node(scope, name, &card.place))
            .transpose()?;
        self.rotation_nodes.extend(turning.map(|node| (node, leader)));
        Ok((leader, turning))
    }

    fn add_rigid_body(&mut self, scope: usize, card: &Card) -> Result<()> {
        let (leader, turning) = self.add_leader(scope, card)?;
        for (parameter, count) in [("NSET", 3), ("PINNSET", 3), ("TIENSET", 6), ("ELSET", 6)] {
            let Some(name) = card.get(parameter) else { continue };
            let mut nodes = match parameter {
                "ELSET" => {
                    self.catalogue.nodes_of(&self.catalogue.elements(scope, name, &card.place)?)
                }
                _ => self.catalogue.nodes(scope, name, &card.place)?,
            };
            nodes.retain(|&node| Some(node) != turning);
            let followers = self.followers(nodes, leader);
            // The straight edge of a shell must turn the body about itself too.
            let arms: Vec<Vec3> = followers
                .iter()
                .map(|&node| self.model.nodes()[node] - self.model.nodes()[followers[0]])
                .collect();
            let longest = arms
                .iter()
                .copied()
                .max_by(|a, b| a.norm().total_cmp(&b.norm()))
                .unwrap_or_default();
            let is_line = parameter == "NSET"
                && arms
                    .iter()
                    .all(|arm| arm.cross(&longest).norm() <= 1e-6 * longest.norm_squared());
            self.model.couple(leader, &followers, &Dof::ALL[..if is_line { 6 } else { count }]);
        }
        Ok(())
    }

    fn faces(&self, surface: &Surface) -> Vec<Face> {
        surface.sides.iter().flat_map(|&(element, side)| self.cells.faces(element, side)).collect()
    }

    /// Each of a surface's nodes, weighted by the length of edge that it stands for if it has edges.
    fn shares(&self, surface: &Surface) -> Vec<Share> {
        let mut shares: Vec<Share> = surface
            .nodes
            .iter()
            .filter_map(|&node| {
                Some(Share { node: self.cells.node_of[node]?, element: 0, weight: 1.0 })
            })
            .collect();
        shares.sort_unstable_by_key(|share| share.node);
        shares.dedup();
        for (index, element) in
            self.model.elements().iter().enumerate().filter(|_| !surface.nodes.is_empty())
        {
            let places: Vec<usize> = element
                .cell()
                .nodes
                .iter()
                .filter_map(|node| shares.binary_search_by_key(node, |share| share.node).ok())
                .collect();
            places.into_iter().for_each(|place| shares[place].element = index);
        }
        for &(owner, side) in &surface.sides {
            let (element, mut add) =
                (self.cells.cells_of[owner].start, |node: usize, element: usize, weight: f64| {
                    shares.push(Share { node, element, weight })
                });
            let Side::Edge(edge) = side else {
                self.cells
                    .faces(owner, side)
                    .flat_map(|face| self.model.face_nodes(face))
                    .for_each(|node| add(node, element, 1.0));
                continue;
            };
            for ends in self.cells.edge_nodes(owner, edge).windows(2) {
                ends.iter().for_each(|&node| {
                    add(
                        node,
                        element,
                        (self.model.nodes()[ends[0]] - self.model.nodes()[ends[1]]).norm(),
                    )
                });
            }
        }
        shares
    }

    fn surface_nodes(&self, surface: &Surface) -> Vec<usize> {
        let mut nodes: Vec<usize> = self.shares(surface).iter().map(|share| share.node).collect();
        nodes.sort_unstable();
        nodes.dedup();
        nodes
    }

    fn add_coupling(&mut self, scope: usize, card: &Card, kind: &Card) -> Result<()> {
        let (leader, surface) = (
            self.reference_node(scope, card)?,
            self.catalogue.surface(scope, card.require("SURFACE")?, &card.place)?,
        );
        let ranges = kind.rows.iter().map(|row| row.dofs(0)).collect::<Result<Vec<_>>>()?;
        let dofs: Vec<Dof> = (0..6)
            .filter(|dof| ranges.is_empty() || ranges.iter().any(|range| range.contains(dof)))
            .map(|dof| Dof::ALL[dof])
            .collect();
        match &*kind.keyword {
            "KINEMATIC" => {
                let followers: Vec<usize> = self
                    .surface_nodes(surface)
                    .into_iter()
                    .filter(|&node| node != leader)
                    .collect();
                self.model.give_rotations(leader);
                self.model.couple(leader, &followers, &dofs);
            }
            "DISTRIBUTING" if !["", "UNIFORM"].contains(&&*kind.word("WEIGHTINGMETHOD")) => {
                return Err(kind.unsupported("WEIGHTINGMETHOD", "UNIFORM"));
            }
            "DISTRIBUTING" => {
                let spread = Spread::over_surface(&self.model, &self.faces(surface))
                    .or_else(|| Spread::new(&self.model, self.shares(surface)));
                let spread = spread.filter(Spread::carries_moments).ok_or_else(|| {
                    card.place.error(
                        "the surface of this coupling cannot carry every moment",
                        "give it nodes that do not lie in one line",
                    )
                })?;
                match dofs[..] {
                    [_, _, _, _, _, _] => self.model.give_rotations(leader),
                    [Dof::X, Dof::Y, Dof::Z] if !self.model.has_rotations(leader) => {}
                    _ => {
                        return Err(kind.place.error(
                            "*DISTRIBUTING of only these degrees of freedom is not supported",
                            "couple 1 to 6",
                        ));
                    }
                }
                self.model.distribute(leader, &spread);
            }
            _ => {
                return Err(card.place.error(
                    "*COUPLING does not say its kind",
                    "follow it with *KINEMATIC or *DISTRIBUTING",
                ));
            }
        }
        Ok(())
    }

    fn add_tie(&mut self, scope: usize, card: &Card, row: &Row) -> Result<()> {
        let [follower, leader] = [0, 1].map(|k| self.catalogue.surface(scope, row.text(k), &row.0));
        let whole = |side: Side| if let Side::Edge(_) = side { Side::OfShell(true) } else { side };
        let faces: Vec<Face> = leader?
            .sides
            .iter()
            .flat_map(|&(element, side)| self.cells.faces(element, whole(side)))
            .collect();
        let mut nodes = self.surface_nodes(follower?);
        let shared: std::collections::HashSet<usize> =
            faces.iter().flat_map(|&face| self.model.face_nodes(face)).collect();
        nodes.retain(|node| !shared.contains(node));
        let (mut ties, tolerance) = (
            self.model.nearest_points(&nodes, &faces),
            card.number("POSITIONTOLERANCE")?.filter(|&tolerance| tolerance > 0.0),
        );
        let thickness = |face: Face| {
            if let Element::Shell(shell) = &self.model.elements()[face.cell] {
                shell.section().laminate().thickness()
            } else {
                0.0
            }
        };
        ties.retain(|tie| {
            tie.gap
                <= tolerance.unwrap_or_else(|| {
                    0.025 * self.model.area(tie.face).sqrt() + thickness(tie.face)
                })
        });
        if ties.is_empty() {
            return Err(row.0.error("the tie finds no partner", "make the second surface one of element faces, and bridge any gap with POSITION TOLERANCE"));
        }
        if ties.len() < nodes.len() {
            self.warnings.push(row.0.warning(format!(
                "{} of the {} nodes of `{}` lie too far from the other surface to be tied",
                nodes.len() - ties.len(),
                nodes.len(),
                row.text(0)
            )));
        }
        self.model.tie(&ties, !card.is_on("NOROTATION"));
        Ok(())
    }
}
