//! Constraints as plain equations, for those who read or write other programs' models.

use super::{Carrier, Elimination};
use crate::field::rigid_arm;
use crate::{ConstraintId, Dof, FemError, Model};

/// A node, one of its unknowns, and a coefficient.
pub type Term = (usize, Dof, f64);

/// An unknown that the constraints determine: it is the sum of `terms` and `constant`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Dependent {
    /// Its node.
    pub node: usize,
    /// Which of that node's it is.
    pub dof: Dof,
    /// In free unknowns alone.
    pub terms: Vec<Term>,
    /// What prescribed motions add.
    pub constant: f64,
}

fn unpacked(terms: &[(usize, f64)]) -> Vec<Term> {
    terms.iter().map(|&(dof, coefficient)| (dof / 6, Dof::ALL[dof % 6], coefficient)).collect()
}

impl Model {
    /// Adds equations, each as its terms and the value of their sum. They stay linear under finite
    /// motions. A term on a rotation that its node lacks is left out.
    pub fn constrain(
        &mut self,
        equations: impl IntoIterator<Item = (Vec<Term>, f64)>,
    ) -> ConstraintId {
        let packed = |(terms, value): (Vec<Term>, f64)| {
            let existing =
                terms.into_iter().filter(|&(node, dof, _)| (dof as usize) < self.dofs_at(node));
            (existing.map(|(node, dof, coefficient)| (dof.of(node), coefficient)).collect(), value)
        };
        let equations: Vec<_> = equations.into_iter().map(packed).collect();
        self.constraints.add(Carrier::Ground, equations)
    }

    /// As [`link_rigidly`](Self::link_rigidly), for only these unknowns of the followers.
    pub fn couple(&mut self, leader: usize, followers: &[usize], dofs: &[Dof]) -> ConstraintId {
        let follow = |&node: &usize| {
            self.following(node, &[(leader, rigid_arm(self.nodes()[node] - self.nodes()[leader]))])
        };
        let mut equations: Vec<_> = followers.iter().flat_map(follow).collect();
        equations.retain(|(terms, _)| dofs.contains(&Dof::ALL[terms[0].0 % 6]));
        self.constraints.add(Carrier::Node(leader), equations)
    }

    /// Each equation with its constraint, its terms and their sum. A follower's term is the first.
    pub fn equations(&self) -> impl Iterator<Item = (ConstraintId, Vec<Term>, f64)> {
        self.constraints
            .equations
            .iter()
            .map(|equation| (equation.constraint, unpacked(&equation.terms), equation.value))
    }

    /// The constraints, solved for one unknown each, in the order of those unknowns.
    pub fn dependents(&self) -> Result<Vec<Dependent>, FemError> {
        let mut solved: Vec<_> = Elimination::whole(self)?.dependents().into_iter().collect();
        solved.sort_unstable_by_key(|entry| entry.0);
        let dependent = |(dof, expression): (usize, super::elimination::Expression)| Dependent {
            node: dof / 6,
            dof: Dof::ALL[dof % 6],
            terms: unpacked(&expression.terms),
            constant: expression.constant,
        };
        Ok(solved.into_iter().map(dependent).collect())
    }
}
