//! Cables that carry tension only, on one factorisation.
//!
//! A slack cable is a taut one that has been lengthened until it carries nothing. With s the
//! force that this lengthening releases, the tensions are N = N₀ + G s, and the solution is the
//! one with N ≥ 0, s ≥ 0 and N s = 0. G is symmetric, so that is a bounded quadratic problem.

use crate::loads::Warming;
use crate::sparse::{Factor, Unknowns};
use crate::{Element, Model, NodalField, Vec3, Wrench};
use faer::Mat;
use nalgebra::{DMatrix, DVector};

/// Where the rest of the model gives a cable's ends less than this share of its stiffness, it
/// alone holds them.
const LOOSE: f64 = 1e-8;

struct Line {
    element: usize,
    nodes: [usize; 2],
    direction: Vec3,
    stiffness: f64,
    pretension: f64,
    per_degree: f64,
}

impl Line {
    fn stretch(&self, field: &NodalField) -> f64 {
        (field.motion(self.nodes[1]).displacement - field.motion(self.nodes[0]).displacement)
            .dot(&self.direction)
    }

    /// Adds what a tension does to its ends.
    fn pull(&self, loads: &mut NodalField, tension: f64) {
        loads.add(self.nodes[0], Wrench::force(self.direction * tension));
        loads.add(self.nodes[1], Wrench::force(self.direction * -tension));
    }
}

pub(super) struct Cables {
    /// Cables first, then rods with pretension.
    lines: Vec<Line>,
    /// G, with each row and column scaled by the root of the cable's stiffness.
    coupling: DMatrix<f64>,
}

impl Cables {
    /// Only a model without cables may go without a factor.
    pub fn new(model: &Model, unknowns: &Unknowns, factor: Option<&Factor>) -> Self {
        let rods = |tension_only: bool| {
            model.elements().iter().enumerate().filter_map(move |(element, rod)| {
                let Element::Rod(rod) = rod else { return None };
                let (section, ends) = (rod.section(), &rod.cell().nodes);
                let (direction, stiffness) = rod.axis(model.nodes());
                (section.tension_only == tension_only
                    && (tension_only || section.pretension != 0.0))
                    .then(|| Line {
                        element,
                        nodes: [ends[0], ends[1]],
                        direction,
                        stiffness,
                        pretension: section.pretension,
                        per_degree: section.tension_per_degree(),
                    })
            })
        };
        let mut lines: Vec<Line> = rods(true).collect();
        let mut pulls = Mat::zeros(unknowns.count(), lines.len());
        for (line, column) in lines.iter().zip(pulls.col_iter_mut()) {
            let mut loads = NodalField::zeros(model.nodes().len());
            line.pull(&mut loads, line.stiffness.sqrt());
            unknowns.add_reduced(&loads, column);
        }
        factor.iter().for_each(|factor| factor.forward(pulls.as_mut()));
        let yielding = pulls.transpose() * &pulls;
        let coupling =
            DMatrix::from_fn(lines.len(), lines.len(), |i, j| f64::from(i == j) - yielding[(i, j)]);
        lines.extend(rods(false));
        Self { lines, coupling }
    }

    pub fn with_pretension(&self, loads: &NodalField) -> NodalField {
        let mut loads = loads.clone();
        self.lines.iter().for_each(|line| line.pull(&mut loads, line.pretension));
        loads
    }

    /// Given the displacements with every cable taut, adds the loads that release the slack
    /// ones, and tells whether there are any. The error lists those that leave the model loose.
    pub fn release_slack(
        &self,
        taut: &NodalField,
        warming: Warming,
        loads: &mut NodalField,
    ) -> Result<bool, Vec<usize>> {
        let cables = &self.lines[..self.coupling.nrows()];
        let tension = |line: &Line| {
            (line.pretension
                - 0.5 * (warming.at(line.nodes[0]) + warming.at(line.nodes[1])) * line.per_degree
                + line.stiffness * line.stretch(taut))
                / line.stiffness.sqrt()
        };
        let tensions = DVector::from_iterator(cables.len(), cables.iter().map(tension));
        let reach = (0..taut.values.len() / 6)
            .map(|node| taut.motion(node).displacement.amax())
            .fold(0.0, f64::max);
        let rounding = |k: usize| 1e-10 * (tensions.amax() + reach * cables[k].stiffness.sqrt());
        let (released, slack) = self.complement(&tensions, rounding);
        // Beside a slack cable, one without tension holds nothing either.
        let now = &tensions + &self.coupling * &released;
        let idle: Vec<usize> =
            (0..cables.len()).filter(|k| slack.contains(k) || now[*k] <= rounding(*k)).collect();
        if !slack.is_empty() && self.is_loose(&idle) {
            return Err(idle.iter().map(|&k| cables[k].element).collect());
        }
        slack.iter().for_each(|&k| cables[k].pull(loads, released[k] * cables[k].stiffness.sqrt()));
        Ok(!slack.is_empty())
    }

    /// Whether the model can move once these cables are gone.
    fn is_loose(&self, cables: &[usize]) -> bool {
        let held = self.coupling.select_rows(cables).select_columns(cables);
        (held - DMatrix::identity(cables.len(), cables.len()) * LOOSE).cholesky().is_none()
    }

    /// s and the cables where it is positive, by the active sets of Lawson and Hanson (1974).
    fn complement(
        &self,
        tensions: &DVector<f64>,
        rounding: impl Fn(usize) -> f64,
    ) -> (DVector<f64>, Vec<usize>) {
        let count = tensions.len();
        let (mut released, mut slack) = (DVector::zeros(count), Vec::<usize>::new());
        for _ in 0..10 * count {
            let now = tensions + &self.coupling * &released;
            let pushing = (0..count).filter(|k| !slack.contains(k) && now[*k] < -rounding(*k));
            let Some(worst) = pushing.min_by(|&a, &b| now[a].total_cmp(&now[b])) else { break };
            slack.push(worst);
            loop {
                let mut matrix = self.coupling.select_rows(&slack).select_columns(&slack);
                // A loose set is solved too, so that the search can pass through it.
                if self.is_loose(&slack) {
                    matrix += DMatrix::identity(slack.len(), slack.len()) * LOOSE;
                }
                let Some(target) = matrix.lu().solve(&-tensions.select_rows(&slack)) else {
                    return (released, slack);
                };
                let reaches = |at: usize| released[slack[at]] / (released[slack[at]] - target[at]);
                let blocking = (0..slack.len())
                    .filter(|&at| target[at] < 0.0)
                    .min_by(|&a, &b| reaches(a).total_cmp(&reaches(b)));
                let step = blocking.map_or(1.0, reaches);
                slack
                    .iter()
                    .zip(&target)
                    .for_each(|(&k, target)| released[k] += step * (target - released[k]));
                let Some(at) = blocking else { break };
                released[slack.remove(at)] = 0.0;
            }
        }
        (released, slack)
    }
}
