//! Constraints under finite motions. Each equation holds for the deformation within the frame of
//! its carrier, so a rigid link stays rigid and a hinge stays a hinge at any angle.

use super::{Carrier, Constraints, Equation};
use crate::corotation::{Corotation, Gauge, turned_matrix};
use crate::sparse::{Block, Blocks};
use crate::{Dof, Model, NodalField};
use nalgebra::DVector;
use rayon::prelude::*;
use std::collections::BTreeMap;

/// A carrier, and a node of its equations unless that is one of the carrier's own.
type Pair = (Carrier, Option<usize>);

impl Model {
    fn carrier_nodes<'a>(&'a self, carrier: &'a Carrier) -> &'a [usize] {
        match carrier {
            Carrier::Ground => &[],
            Carrier::Node(node) => std::slice::from_ref(node),
            Carrier::Element(element) => &self.elements()[*element].cell().nodes,
        }
    }

    fn pair_nodes(&self, (carrier, other): Pair) -> Vec<usize> {
        self.carrier_nodes(&carrier).iter().copied().chain(other).collect()
    }

    fn pair_frame(&self, pair: Pair, pose: Option<&NodalField>) -> Corotation {
        let gauge = match pair.0 {
            Carrier::Ground => Gauge::Ground,
            Carrier::Node(_) => Gauge::Node(0),
            Carrier::Element(element) => self.elements()[element].gauge(),
        };
        Corotation::new(gauge, &self.pair_nodes(pair), self.nodes(), pose)
    }

    fn pair_dofs(&self, pair: Pair) -> Vec<usize> {
        self.pair_nodes(pair).into_iter().flat_map(|node| 6 * node..6 * node + 6).collect()
    }

    /// The sum of these equations' coefficients, each times its weight, pair by pair.
    fn by_pair<'a>(
        &self,
        equations: impl Iterator<Item = (&'a Equation, f64)>,
    ) -> BTreeMap<Pair, DVector<f64>> {
        let mut pairs = BTreeMap::new();
        for (Equation { terms, carrier, .. }, weight) in equations {
            let own = self.carrier_nodes(carrier);
            for &(dof, coefficient) in terms {
                let place = own.iter().position(|&node| node == dof / 6);
                let size = 6 * (own.len() + usize::from(place.is_none()));
                let sum = pairs
                    .entry((*carrier, place.is_none().then_some(dof / 6)))
                    .or_insert_with(|| DVector::zeros(size));
                sum[6 * place.unwrap_or(own.len()) + dof % 6] += weight * coefficient;
            }
        }
        pairs
    }

    /// For each node, whether a constraint acts on it at any pose.
    pub(crate) fn constrained_nodes(&self) -> Vec<bool> {
        let mut is_constrained = vec![false; self.nodes().len()];
        for Equation { terms, carrier, .. } in &self.constraints.equations {
            terms.iter().for_each(|term| is_constrained[term.0 / 6] = true);
            self.carrier_nodes(carrier).iter().for_each(|&node| is_constrained[node] = true);
        }
        is_constrained
    }

    /// The unknowns that the forces in the constraints couple, and those that loads may.
    pub(crate) fn constraint_couplings(&self) -> Vec<Vec<usize>> {
        let pairs = self.by_pair(self.constraints.equations.iter().map(|equation| (equation, 0.0)));
        let of_gauge =
            |nodes: &Vec<usize>| nodes.iter().flat_map(|node| 6 * node..6 * node + 6).collect();
        let of_pairs = pairs.into_keys().map(|pair| self.pair_dofs(pair));
        of_pairs.chain(self.gauges.iter().map(of_gauge)).collect()
    }

    /// The stiffness that the forces in the constraints give, as the tension in a pendulum does.
    pub(crate) fn constraint_stiffness<'a>(
        &'a self,
        multipliers: &[f64],
        pose: Option<&'a NodalField>,
    ) -> Blocks<'a> {
        let loaded =
            self.constraints.equations.iter().zip(multipliers.iter().map(|multiplier| -multiplier));
        let pairs: Vec<(Pair, DVector<f64>)> = self.by_pair(loaded).into_iter().collect();
        Blocks::new(pairs.len(), move |k| {
            let (pair, forces) = &pairs[k];
            let frame = self.pair_frame(*pair, pose);
            Block {
                dofs: self.pair_dofs(*pair),
                matrix: turned_matrix(frame.turn, frame.geometric(forces)),
            }
        })
    }

    /// The equations for a small step from a pose, toward this share of their prescribed values.
    pub(crate) fn constraints_at(&self, pose: &NodalField, share: f64) -> Constraints {
        let all = &self.constraints.equations;
        let pairs = self.by_pair(all.iter().map(|equation| (equation, 0.0)));
        let frames: BTreeMap<Pair, Corotation> = pairs
            .into_par_iter()
            .map(|(pair, _)| (pair, self.pair_frame(pair, Some(pose))))
            .collect();
        let linearised = |equation: &Equation| {
            let (mut row, mut value) = (BTreeMap::<usize, f64>::new(), share * equation.value);
            for (pair, coefficients) in self.by_pair([(equation, 1.0)].into_iter()) {
                value -= coefficients.dot(&frames[&pair].deformation);
                for (dof, coefficient) in
                    self.pair_dofs(pair).into_iter().zip(&frames[&pair].gradient(&coefficients))
                {
                    *row.entry(dof).or_default() += coefficient;
                }
            }
            let lead = equation.terms[0].0;
            let first = (lead, row.remove(&lead).unwrap_or(0.0));
            row.retain(|&dof, coefficient| {
                *coefficient != 0.0 && (!Dof::is_rotation(dof) || self.has_rotations(dof / 6))
            });
            Equation { terms: [first].into_iter().chain(row).collect(), value, ..*equation }
        };
        Constraints {
            equations: all.par_iter().map(linearised).collect(),
            bordered: self.constraints.bordered.clone(),
            count: self.constraints.count,
        }
    }
}
