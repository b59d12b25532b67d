//! Gaussian elimination of the constraints, C = L U. Each independent equation removes one
//! unknown; a redundant one is dropped, and a contradicting one is an error.

use super::Equation;
use crate::{ConstraintId, Dof, FemError, Model, NodalField};
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// Below this share of the largest number that went into a row, a coefficient is rounding.
const NEGLIGIBLE: f64 = 1e-11;
/// Eliminating an equation with more terms would couple too many unknowns.
const LONG: usize = 600;

/// A dependent unknown: u = Σ coefficient × unknown + constant.
#[derive(Clone, Debug, Default)]
pub(crate) struct Expression {
    pub terms: Vec<(usize, f64)>,
    pub constant: f64,
}

/// A row of U, and the row of L that makes its equation.
#[derive(Clone)]
struct Step {
    equation: usize,
    pivot: usize,
    /// In unknowns that are free, or that later steps remove.
    expression: Expression,
    diagonal: f64,
    /// Multiples of earlier steps.
    multiples: Vec<(usize, f64)>,
}

#[derive(Clone)]
pub(crate) struct Elimination {
    steps: Vec<Step>,
    step_of: HashMap<usize, usize>,
    /// The constraint of each equation of the model.
    owners: Vec<ConstraintId>,
    /// The equations that are left to the border of the factor.
    pub long: Vec<usize>,
    /// Each constraint with a redundant equation, and the earlier ones that imply it.
    pub redundant: BTreeMap<ConstraintId, BTreeSet<ConstraintId>>,
    /// Makes a rotation's coefficient comparable with a translation's.
    lever: f64,
}

impl Elimination {
    pub fn new(model: &Model) -> Result<Self, FemError> {
        Self::like(model, None)
    }

    /// It removes the same unknowns as that of a model much like this one, where it can.
    pub fn like(model: &Model, earlier: Option<&Self>) -> Result<Self, FemError> {
        let equations = &model.constraints.equations;
        let is_homogeneous = equations.iter().all(|equation| equation.value == 0.0);
        let is_long = |&k: &usize| {
            let Equation { terms, constraint, .. } = &equations[k];
            is_homogeneous
                && (terms.len() > LONG || model.constraints.bordered.contains(constraint))
        };
        let (long, short) = (0..equations.len()).partition(is_long);
        Self::of(equations, long, short, model.size(), earlier)
    }

    /// With no equation left to the border.
    pub fn whole(model: &Model) -> Result<Self, FemError> {
        Self::of(
            &model.constraints.equations,
            Vec::new(),
            (0..model.constraints.equations.len()).collect(),
            model.size(),
            None,
        )
    }

    /// Of the same equations with other coefficients. Those that were redundant are left out.
    pub fn renewed(&self, equations: &[Equation]) -> Result<Self, FemError> {
        Self::of(
            equations,
            self.long.clone(),
            self.steps.iter().map(|step| step.equation).collect(),
            self.lever,
            Some(self),
        )
    }

    fn of(
        equations: &[Equation],
        long: Vec<usize>,
        short: Vec<usize>,
        lever: f64,
        earlier: Option<&Self>,
    ) -> Result<Self, FemError> {
        let mut elimination = Self {
            steps: Vec::new(),
            step_of: HashMap::new(),
            owners: equations.iter().map(|equation| equation.constraint).collect(),
            long,
            redundant: BTreeMap::new(),
            lever,
        };
        for index in short {
            let step = earlier.and_then(|earlier| earlier.steps.get(elimination.steps.len()));
            elimination.add(index, &equations[index], step.map(|step| step.pivot))?;
        }
        Ok(elimination)
    }

    fn magnitude(&self, dof: usize, coefficient: f64) -> f64 {
        coefficient.abs() / if Dof::is_rotation(dof) { self.lever } else { 1.0 }
    }

    fn add(
        &mut self,
        index: usize,
        equation: &Equation,
        earlier: Option<usize>,
    ) -> Result<(), FemError> {
        let (Expression { mut terms, constant }, multiples) = self.reduce(equation);
        let largest = terms.iter().map(|&(dof, c)| self.magnitude(dof, c)).fold(0.0, f64::max);
        // The three unknowns of one kind at a node serve equally, whichever way it has turned.
        let preferred = |&k: &usize| {
            terms[k].0 / 3 == equation.terms[0].0 / 3
                && self.magnitude(terms[k].0, terms[k].1) > 1e-3 * largest
        };
        let pivot = (0..terms.len())
            .filter(preferred)
            .max_by(|&a, &b| terms[a].1.abs().total_cmp(&terms[b].1.abs()));
        let still_serves = |&(dof, c): &(usize, f64)| {
            Some(dof) == earlier && self.magnitude(dof, c) > 0.5 * largest
        };
        let is_largest = |&(dof, c): &(usize, f64)| self.magnitude(dof, c) == largest;
        let Some(pivot) = terms
            .iter()
            .position(still_serves)
            .or(pivot)
            .or_else(|| terms.iter().position(is_largest))
        else {
            let conflict = FemError::Conflict {
                constraint: equation.constraint,
                node: equation.terms[0].0 / 6,
            };
            let implying =
                multiples.iter().map(|&(step, _)| self.owners[self.steps[step].equation]);
            let others: Vec<ConstraintId> =
                implying.filter(|&other| other != equation.constraint).collect();
            if !others.is_empty() {
                self.redundant.entry(equation.constraint).or_default().extend(others);
            }
            return if constant == 0.0 { Ok(()) } else { Err(conflict) };
        };
        let (pivot, diagonal) = terms.remove(pivot);
        terms.iter_mut().for_each(|term| term.1 /= -diagonal);
        self.step_of.insert(pivot, self.steps.len());
        let expression = Expression { terms, constant: -constant / diagonal };
        self.steps.push(Step { equation: index, pivot, expression, diagonal, multiples });
        Ok(())
    }

    /// The equation as `expression = 0` in unknowns that are still free, and the steps used.
    fn reduce(&self, equation: &Equation) -> (Expression, Vec<(usize, f64)>) {
        let (mut row, mut pending) = (BTreeMap::new(), BTreeSet::new());
        let (mut constant, mut multiples) = (-equation.value, Vec::new());
        let (mut largest, mut largest_constant) = (0.0_f64, constant.abs());
        let (mut terms, mut factor) = (&equation.terms, 1.0);
        loop {
            for &(dof, coefficient) in terms {
                *row.entry(dof).or_insert(0.0) += factor * coefficient;
                largest = largest.max(self.magnitude(dof, factor * coefficient));
                pending.extend(self.step_of.get(&dof).copied());
            }
            let Some(earliest) = pending.pop_first() else { break };
            let step = &self.steps[earliest];
            (terms, factor) = (&step.expression.terms, row.remove(&step.pivot).unwrap_or(0.0));
            constant += factor * step.expression.constant;
            largest_constant = largest_constant.max((factor * step.expression.constant).abs());
            if factor != 0.0 {
                multiples.push((earliest, factor));
            }
        }
        let terms = row
            .into_iter()
            .filter(|&(dof, c)| self.magnitude(dof, c) > NEGLIGIBLE * largest)
            .collect();
        let constant = if constant.abs() > NEGLIGIBLE * largest_constant { constant } else { 0.0 };
        (Expression { terms, constant }, multiples)
    }

    /// Every dependent unknown in terms of free ones alone, by back substitution.
    pub fn dependents(&self) -> HashMap<usize, Expression> {
        let mut dependents: HashMap<usize, Expression> = HashMap::with_capacity(self.steps.len());
        for step in self.steps.iter().rev() {
            let (mut row, mut constant) = (BTreeMap::new(), step.expression.constant);
            for &(dof, factor) in &step.expression.terms {
                let Some(later) = dependents.get(&dof) else {
                    *row.entry(dof).or_insert(0.0) += factor;
                    continue;
                };
                constant += factor * later.constant;
                later
                    .terms
                    .iter()
                    .for_each(|&(dof, c)| *row.entry(dof).or_insert(0.0) += factor * c);
            }
            dependents
                .insert(step.pivot, Expression { terms: row.into_iter().collect(), constant });
        }
        dependents
    }

    /// A motion that gives each equation but the long ones its value, with every free unknown at zero.
    pub fn particular(&self, values: &[f64], nodes: usize) -> NodalField {
        let (mut constants, mut motion) =
            (Vec::<f64>::with_capacity(self.steps.len()), NodalField::zeros(nodes));
        for step in &self.steps {
            let earlier: f64 =
                step.multiples.iter().map(|&(earlier, factor)| factor * constants[earlier]).sum();
            constants.push((values[step.equation] - earlier) / step.diagonal);
        }
        for (step, constant) in self.steps.iter().zip(constants).rev() {
            motion.values[step.pivot] = constant
                + step.expression.terms.iter().map(|&(dof, c)| c * motion.values[dof]).sum::<f64>();
        }
        motion
    }

    /// The multiplier of each equation, from K u - f and the multipliers of the long ones.
    pub fn all_multipliers(
        &self,
        equations: &[Equation],
        mut unbalanced: NodalField,
        of_long: &[f64],
    ) -> Vec<f64> {
        let long = || self.long.iter().zip(of_long);
        for (&equation, multiplier) in long() {
            equations[equation]
                .terms
                .iter()
                .for_each(|&(dof, c)| unbalanced.values[dof] -= c * multiplier);
        }
        let mut multipliers = self.multipliers(unbalanced.values);
        long().for_each(|(&equation, &multiplier)| multipliers[equation] = multiplier);
        multipliers
    }

    /// Solves Cᵀ λ = K u - f. A redundant or long equation gets zero.
    fn multipliers(&self, mut unbalanced: Vec<f64>) -> Vec<f64> {
        let mut pivots = Vec::with_capacity(self.steps.len());
        for step in &self.steps {
            let force = unbalanced[step.pivot];
            step.expression.terms.iter().for_each(|&(dof, c)| unbalanced[dof] += c * force);
            pivots.push(force);
        }
        let mut multipliers = vec![0.0; self.owners.len()];
        for (k, step) in self.steps.iter().enumerate().rev() {
            let multiplier = pivots[k] / step.diagonal;
            step.multiples
                .iter()
                .for_each(|&(earlier, factor)| pivots[earlier] -= factor * multiplier);
            multipliers[step.equation] = multiplier;
        }
        multipliers
    }
}
