//! Numbers the free unknowns q in the order of elimination, so that u = T q + g.

use super::graph::Lists;
use super::ordering::fill_reducing_order;
use crate::constraint::Elimination;
use crate::{Dof, FemError, Model, NodalField};
use faer::{ColMut, ColRef};
use sprs::CsMatI;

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
    graph: Lists,
    /// The first unknown of each node, in the order of elimination.
    firsts: Vec<u32>,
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
        let order =
            order.map_or_else(|| fill_reducing_order(&graph), |order| Ok(order.to_vec()))?;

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
    /// The column starts and row indices of the lower or the upper triangle.
    pub(super) fn triangle(&self, lower: bool) -> Result<(Vec<u32>, Vec<u32>), FemError> {
        let unknowns = |node: u32| self.firsts[node as usize]..self.firsts[node as usize + 1];
        let (mut starts, mut rows, mut coupled) = (vec![0], Vec::new(), Vec::new());
        for node in 0..self.graph.len() as u32 {
            let neighbours =
                self.graph.get(node as usize).iter().filter(|&&other| (other > node) == lower);
            coupled.clear();
            coupled.extend(neighbours.flat_map(|&other| unknowns(other)));
            let own = unknowns(node);
            for column in own.clone() {
                if lower {
                    rows.extend(column..own.end);
                    rows.extend_from_slice(&coupled);
                } else {
                    rows.extend_from_slice(&coupled);
                    rows.extend(own.start..=column);
                }
                starts.push(i32::try_from(rows.len()).map_err(|_| FemError::OutOfMemory)? as u32);
            }
        }
        Ok((starts, rows))
    }
}
