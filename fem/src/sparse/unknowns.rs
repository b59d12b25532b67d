//! Numbers the free unknowns q in the order of elimination, so that u = T q + g.

use super::graph::Lists;
use super::ordering::fill_reducing_order;
use crate::constraint::Elimination;
use crate::{Dof, FemError, Model, NodalField};
use faer::{ColMut, ColRef};
use sprs::CsMatI;
use std::ops::Range;

pub(crate) struct Unknowns {
    /// T, by rows.
    expansion: CsMatI<f64, u32, usize>,
    /// g, unless it is zero.
    pub prescribed: Option<NodalField>,
    /// The model's index of each free unknown.
    pub dofs: Vec<usize>,
    /// The nodes in their order of elimination.
    pub order: Vec<usize>,
}

/// Where the matrices have entries: all unknowns of two coupled nodes are coupled.
pub(crate) struct Pattern {
    pub(super) graph: Lists,
    /// The first unknown of each node, in the order of elimination.
    pub(super) firsts: Vec<u32>,
}

impl Unknowns {
    /// An earlier `order` of the nodes saves finding one.
    pub fn new(
        model: &Model,
        elimination: &Elimination,
        order: Option<&[usize]>,
    ) -> Result<(Self, Pattern), FemError> {
        let (nodes, dependents) = (model.nodes().len(), elimination.dependents());
        let exists = |dof: usize| !Dof::is_rotation(dof) || model.has_rotations(dof / 6);
        let mut is_free: Vec<bool> = (0..6 * nodes).map(exists).collect();
        dependents.keys().for_each(|&dof| is_free[dof] = false);
        let terms = |dof: usize| {
            let followed = if is_free[dof] { None } else { dependents.get(&dof) };
            is_free[dof]
                .then_some((dof, 1.0))
                .into_iter()
                .chain(followed.into_iter().flat_map(|expression| expression.terms.iter().copied()))
        };
        let couplings = model.constraint_couplings();
        let cliques = Lists::sorted(model.elements().len() + couplings.len(), |k| {
            let dofs: Vec<usize> = match model.elements().get(k) {
                Some(element) => element.dofs().collect(),
                None => couplings[k - model.elements().len()].clone(),
            };
            dofs.into_iter().flat_map(terms).map(|(dof, _)| (dof / 6) as u32).collect()
        });
        let graph = cliques.neighbours(nodes);
        let order = fill_reducing_order(&graph, order)?;

        let (mut dofs, mut firsts, mut number) = (Vec::new(), vec![0], vec![0; 6 * nodes]);
        for &node in &order {
            dofs.extend((6 * node..6 * node + 6).filter(|&dof| is_free[dof]));
            firsts.push(u32::try_from(dofs.len()).map_err(|_| FemError::OutOfMemory)?);
        }
        dofs.iter().enumerate().for_each(|(unknown, &dof)| number[dof] = unknown as u32);
        let (mut starts, mut indices, mut values) = (vec![0], Vec::new(), Vec::new());
        for dof in 0..6 * nodes {
            let mut row: Vec<(u32, f64)> = terms(dof).map(|(free, c)| (number[free], c)).collect();
            row.sort_unstable_by_key(|term| term.0);
            indices.extend(row.iter().map(|term| term.0));
            values.extend(row.iter().map(|term| term.1));
            starts.push(indices.len());
        }
        let mut prescribed = None;
        for (&dof, expression) in dependents.iter().filter(|entry| entry.1.constant != 0.0) {
            prescribed.get_or_insert_with(|| NodalField::zeros(nodes)).values[dof] =
                expression.constant;
        }
        let expansion = CsMatI::new((6 * nodes, dofs.len()), starts, indices, values);
        let pattern = Pattern { graph: graph.renumbered(&order), firsts };
        Ok((Self { expansion, prescribed, dofs, order }, pattern))
    }

    pub fn count(&self) -> usize {
        self.dofs.len()
    }

    /// The free unknowns that one of the model's follows, with their coefficients.
    pub fn terms(&self, dof: usize) -> impl Iterator<Item = (usize, f64)> {
        let row = self.expansion.indptr().outer_inds_sz(dof);
        row.map(|k| (self.expansion.indices()[k] as usize, self.expansion.data()[k]))
    }

    /// T q.
    pub fn expand(&self, free: ColRef<f64>) -> NodalField {
        let value =
            |dof: usize| self.terms(dof).fold(0.0, |sum, (unknown, c)| sum + c * free[unknown]);
        NodalField { values: (0..self.expansion.rows()).map(value).collect() }
    }

    /// Adds Tᵀ f.
    pub fn add_reduced(&self, loads: &NodalField, mut reduced: ColMut<f64>) {
        for (dof, load) in loads.values.iter().enumerate() {
            self.terms(dof).for_each(|(unknown, c)| reduced[unknown] += c * load);
        }
    }

    pub fn singular_at(&self, unknown: usize) -> FemError {
        let dof = self.dofs[unknown.min(self.count() - 1)];
        FemError::Singular { node: dof / 6, dof: Dof::ALL[dof % 6] }
    }
}

impl Pattern {
    pub(super) fn of_node(&self, node: u32) -> Range<u32> {
        self.firsts[node as usize]..self.firsts[node as usize + 1]
    }

    pub(super) fn unknowns(&self, nodes: Range<usize>) -> Range<usize> {
        self.firsts[nodes.start] as usize..self.firsts[nodes.end] as usize
    }

    fn later(&self, node: u32) -> impl Iterator<Item = Range<u32>> {
        self.graph
            .get(node as usize)
            .iter()
            .filter(move |&&other| other > node)
            .map(|&other| self.of_node(other))
    }

    pub fn size(&self) -> usize {
        self.unknowns(0..self.graph.len()).end
    }

    /// Of the lower triangle.
    pub fn entries(&self) -> usize {
        let of_node = |node: u32| {
            let own = self.of_node(node).len();
            own * (own + 1) / 2 + own * self.later(node).map(|other| other.len()).sum::<usize>()
        };
        (0..self.graph.len() as u32).map(of_node).sum()
    }

    /// The start of each column, and the rows.
    pub(super) fn lower_triangle(&self) -> Result<(Vec<u32>, Vec<u32>), FemError> {
        let entries = i32::try_from(self.entries()).map_err(|_| FemError::OutOfMemory)?;
        let (mut starts, mut rows, mut coupled) =
            (vec![0], Vec::with_capacity(entries as usize), Vec::new());
        for node in 0..self.graph.len() as u32 {
            coupled.clear();
            self.later(node).for_each(|other| coupled.extend(other));
            for column in self.of_node(node) {
                rows.extend(column..self.of_node(node).end);
                rows.extend_from_slice(&coupled);
                starts.push(rows.len() as u32);
            }
        }
        Ok((starts, rows))
    }
}
