//! Numbers the free unknowns q in the order of elimination, so that u = T q + g.

use super::Pattern;
use super::graph::Lists;
use super::ordering::fill_reducing_order;
use crate::constraint::Elimination;
use crate::{Dof, FemError, Model, NodalField};
use faer::{ColMut, ColRef};
use sprs::CsMatI;
use std::sync::Arc;

#[derive(Clone)]
pub(crate) struct Unknowns {
    /// T, by rows.
    expansion: CsMatI<f64, u32, usize>,
    /// g, unless it is zero.
    pub prescribed: Option<NodalField>,
    /// The model's index of each free unknown.
    pub dofs: Vec<usize>,
    /// The nodes in their order of elimination.
    pub order: Vec<usize>,
    /// The nodes that each element or constraint couples, which made the pattern.
    cliques: Arc<Lists>,
}

/// T, before the free unknowns have numbers of their own.
struct Followings {
    starts: Vec<usize>,
    /// A free unknown has itself as its one term.
    terms: Vec<(usize, f64)>,
    prescribed: Option<NodalField>,
}

impl Followings {
    /// `follow` adds the terms of one of the model's unknowns.
    fn new(model: &Model, follow: impl Fn(usize, &mut Vec<(usize, f64)>)) -> Self {
        let mut starts = vec![0];
        let mut terms = Vec::new();
        for dof in 0..6 * model.nodes().len() {
            follow(dof, &mut terms);
            starts.push(terms.len());
        }
        Self { starts, terms, prescribed: None }
    }

    fn under(model: &Model, elimination: &Elimination) -> Self {
        let dependents = elimination.dependents();
        let mut is_dependent = vec![false; 6 * model.nodes().len()];
        dependents.keys().for_each(|&dof| is_dependent[dof] = true);
        let mut followings = Self::new(model, |dof, terms| {
            if is_dependent[dof] {
                terms.extend(&dependents[&dof].terms);
            } else if !Dof::is_rotation(dof) || model.has_rotations(dof / 6) {
                terms.push((dof, 1.0));
            }
        });
        for (&dof, expression) in dependents.iter().filter(|entry| entry.1.constant != 0.0) {
            let zeros = || NodalField::zeros(model.nodes().len());
            followings.prescribed.get_or_insert_with(zeros).values[dof] = expression.constant;
        }
        followings
    }

    fn of(&self, dof: usize) -> &[(usize, f64)] {
        &self.terms[self.starts[dof]..self.starts[dof + 1]]
    }

    fn is_free(&self, dof: usize) -> bool {
        self.of(dof).first().is_some_and(|term| term.0 == dof)
    }

    fn cliques(&self, model: &Model, couplings: &[Vec<usize>]) -> Lists {
        let elements = model.elements();
        Lists::sorted(elements.len() + couplings.len(), |k, nodes| {
            let mut add = |dof: usize| {
                for node in self.of(dof).iter().map(|term| (term.0 / 6) as u32) {
                    if nodes.last() != Some(&node) {
                        nodes.push(node);
                    }
                }
            };
            match elements.get(k) {
                Some(element) => element.dofs().for_each(add),
                None => couplings[k - elements.len()].iter().for_each(|&dof| add(dof)),
            }
        })
    }

    /// The free unknowns, node by node.
    fn free(&self, order: &[usize]) -> Vec<usize> {
        let all = order.iter().flat_map(|node| 6 * node..6 * node + 6);
        all.filter(|&dof| self.is_free(dof)).collect()
    }

    fn numbered(self, order: Vec<usize>, cliques: Arc<Lists>) -> Unknowns {
        let dofs = self.free(&order);
        let mut numbers = vec![0; self.starts.len() - 1];
        (0..).zip(&dofs).for_each(|(unknown, &dof)| numbers[dof] = unknown);
        let mut starts = vec![0];
        let mut row: Vec<(u32, f64)> = Vec::new();
        let mut indices = Vec::with_capacity(self.terms.len());
        let mut values = Vec::with_capacity(self.terms.len());
        for dof in 0..numbers.len() {
            row.clear();
            row.extend(self.of(dof).iter().map(|&(free, c)| (numbers[free], c)));
            row.sort_by_key(|term| term.0);
            for alike in row.chunk_by(|a, b| a.0 == b.0) {
                indices.push(alike[0].0);
                values.push(alike.iter().map(|term| term.1).sum());
            }
            starts.push(indices.len());
        }
        let expansion = CsMatI::new((numbers.len(), dofs.len()), starts, indices, values);
        Unknowns { expansion, prescribed: self.prescribed, dofs, order, cliques }
    }

    fn ordered(
        self,
        cliques: Lists,
        order: Option<&[usize]>,
    ) -> Result<(Unknowns, Pattern), FemError> {
        u32::try_from(self.starts.len()).map_err(|_| FemError::OutOfMemory)?;
        let graph = cliques.neighbours(self.starts.len() / 6);
        let order = fill_reducing_order(&graph, order)?;
        let mut firsts = vec![0];
        for &node in &order {
            let count = (6 * node..6 * node + 6).filter(|&dof| self.is_free(dof)).count();
            firsts.push(firsts[firsts.len() - 1] + count as u32);
        }
        let pattern = Pattern { graph: graph.renumbered(&order), firsts };
        Ok((self.numbered(order, Arc::new(cliques)), pattern))
    }
}

impl Unknowns {
    /// An earlier `order` of the nodes saves finding one.
    pub fn new(
        model: &Model,
        elimination: &Elimination,
        order: Option<&[usize]>,
    ) -> Result<(Self, Pattern), FemError> {
        let followings = Followings::under(model, elimination);
        let cliques = followings.cliques(model, &model.constraint_couplings());
        followings.ordered(cliques, order)
    }

    /// The same unknowns in the same pattern, for another model or other constraints. `None` if
    /// those free other unknowns, or couple more.
    pub fn renewed(&self, model: &Model, elimination: &Elimination) -> Option<Self> {
        if model.nodes().len() != self.order.len() {
            return None;
        }
        let followings = Followings::under(model, elimination);
        let cliques = followings.cliques(model, &model.constraint_couplings());
        let fits = followings.free(&self.order) == self.dofs && self.cliques.covers(&cliques);
        fits.then(|| followings.numbered(self.order.clone(), self.cliques.clone()))
    }

    /// Fewer unknowns for the elements alone, in the same order. `follow` adds how one of the
    /// model's unknowns follows those that stay free.
    pub fn reduced(
        &self,
        model: &Model,
        follow: impl Fn(usize, &mut Vec<(usize, f64)>),
    ) -> Result<(Self, Pattern), FemError> {
        let followings = Followings::new(model, follow);
        let cliques = followings.cliques(model, &[]);
        followings.ordered(cliques, Some(&self.order))
    }

    pub fn count(&self) -> usize {
        self.dofs.len()
    }

    /// The free unknowns that one of the model's follows, with their coefficients.
    #[inline]
    pub fn terms(&self, dof: usize) -> impl Iterator<Item = (usize, f64)> {
        let row = self.expansion.indptr().outer_inds_sz(dof);
        let unknowns = self.expansion.indices()[row.clone()].iter();
        unknowns.zip(&self.expansion.data()[row]).map(|(&unknown, &c)| (unknown as usize, c))
    }

    /// These rows of T.
    pub(super) fn rows_of(&self, dofs: &[usize]) -> CsMatI<f64, u32, usize> {
        let mut starts = vec![0];
        let mut terms: (Vec<u32>, Vec<f64>) = Default::default();
        for &dof in dofs {
            terms.extend(self.terms(dof).map(|(unknown, c)| (unknown as u32, c)));
            starts.push(terms.0.len());
        }
        CsMatI::new((dofs.len(), self.count()), starts, terms.0, terms.1)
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
