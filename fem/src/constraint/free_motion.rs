//! Finds the motions that strain nothing, from geometry alone.
//!
//! Nodes joined by beams, shells or solids form a body with six rigid motions. The free motions
//! are the combinations of those that satisfy every constraint and stretch no rod or spring, so
//! no pivot has to be judged small.

use crate::{Dof, FemError, Model, NodalField, Vec3};
use faer::{Mat, Side};
use nalgebra::{DVector, Vector6};
use std::collections::BTreeMap;

/// One way in which a body can move.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum RigidMotion {
    /// Along a unit vector.
    Translation(Vec3),
    /// About a line.
    Rotation {
        /// The unit direction of the line.
        axis: Vec3,
        /// The point of the line nearest to the middle of the model.
        through: Vec3,
    },
}

pub(crate) struct FreeMotions {
    body_of: Vec<usize>,
    centre: Vec3,
    lever: f64,
    /// For each body: its translation at the centre, then its rotation times the lever.
    basis: Vec<DVector<f64>>,
}

impl FreeMotions {
    pub fn find(model: &Model) -> Result<Self, FemError> {
        Self::ignoring(model, &[])
    }

    /// The motions that would be free without these equations.
    pub fn ignoring(model: &Model, ignored: &[usize]) -> Result<Self, FemError> {
        let centre = model.nodes().iter().sum::<Vec3>() / model.nodes().len() as f64;
        let mut motions =
            Self { body_of: bodies(model), centre, lever: model.size(), basis: Vec::new() };
        let gram = motions.gram(model, ignored);
        let eigen = gram.self_adjoint_eigen(Side::Lower).map_err(|_| FemError::Overflow)?;
        let values = eigen.S().column_vector();
        let threshold = 1e-13 * values.iter().fold(1.0, |largest: f64, &value| largest.max(value));
        let null = (0..gram.nrows()).filter(|&k| values[k] < threshold);
        let null =
            null.map(|k| DVector::from_iterator(gram.nrows(), eigen.U().col(k).iter().copied()));
        motions.basis = echelon(null.collect());
        Ok(motions)
    }

    pub fn count(&self) -> usize {
        self.basis.len()
    }

    /// Each motion at every node, translations first.
    pub fn fields(&self, model: &Model) -> Vec<NodalField> {
        let field = |motion: &DVector<f64>| {
            let value = |dof: usize| {
                self.influence(model, dof).dot(&motion.fixed_rows::<6>(6 * self.body_of[dof / 6]))
            };
            NodalField { values: (0..6 * model.nodes().len()).map(value).collect() }
        };
        self.basis.iter().map(field).collect()
    }

    /// Names the first body that can move, and how.
    pub fn require_none(&self) -> Result<(), FemError> {
        let bodies = self.basis.first().map_or(0, |motion| motion.len() / 6);
        for body in 0..bodies {
            let own = echelon(
                self.basis.iter().map(|motion| motion.rows(6 * body, 6).into_owned()).collect(),
            );
            if !own.is_empty() {
                let node = self.body_of.iter().position(|&other| other == body).unwrap_or(0);
                return Err(FemError::FreeToMove {
                    node,
                    motions: own.iter().map(|m| self.describe(m)).collect(),
                });
            }
        }
        Ok(())
    }

    fn describe(&self, motion: &DVector<f64>) -> RigidMotion {
        let translation = motion.fixed_rows::<3>(0).into_owned();
        let rotation = motion.fixed_rows::<3>(3).into_owned();
        if rotation.norm() < 1e-6 {
            return RigidMotion::Translation(translation.normalize());
        }
        let through =
            self.centre + rotation.cross(&translation) * (self.lever / rotation.norm_squared());
        RigidMotion::Rotation { axis: rotation.normalize(), through }
    }

    /// How one unknown follows the six motions of its body.
    fn influence(&self, model: &Model, dof: usize) -> Vector6<f64> {
        let direction = Vec3::ith(dof % 3, 1.0);
        let (along, about) = if Dof::is_rotation(dof) {
            (Vec3::zeros(), direction)
        } else {
            (direction, (model.nodes()[dof / 6] - self.centre).cross(&direction))
        };
        Vector6::from_iterator(along.iter().chain(&(about / self.lever)).copied())
    }

    /// (C R)ᵀ (C R), with each constraint scaled to unit size.
    fn gram(&self, model: &Model, ignored: &[usize]) -> Mat<f64> {
        let size = 6 * self.body_of.iter().max().map_or(0, |last| last + 1);
        let mut gram = Mat::zeros(size, size);
        let strains: Vec<Vec<(usize, f64)>> =
            model.elements().iter().flat_map(|element| element.restraints(model.nodes())).collect();
        // A body of one node without rotations has only three motions.
        let mut sizes = vec![0; size / 6];
        self.body_of.iter().for_each(|&body| sizes[body] += 1);
        let lone = (0..model.nodes().len())
            .filter(|&node| sizes[self.body_of[node]] == 1 && !model.has_rotations(node));
        let absent: Vec<Vec<(usize, f64)>> =
            lone.flat_map(|node| (3..6).map(move |k| vec![(6 * node + k, 1.0)])).collect();
        let equations =
            model.constraints.equations.iter().enumerate().filter(|(k, _)| !ignored.contains(k));
        for terms in equations.map(|(_, equation)| &equation.terms).chain(&strains).chain(&absent) {
            let (mut row, mut scale) = (BTreeMap::<usize, Vector6<f64>>::new(), 0.0_f64);
            for &(dof, coefficient) in terms {
                let term = self.influence(model, dof) * coefficient;
                *row.entry(self.body_of[dof / 6]).or_default() += term;
                scale = scale.max(term.norm_squared());
            }
            let entries = || row.iter().flat_map(|(body, values)| (6 * body..).zip(values.iter()));
            for ((i, a), (j, b)) in
                entries().flat_map(|first| entries().map(move |second| (first, second)))
            {
                gram[(i, j)] += a * b / scale;
            }
        }
        gram
    }
}

/// The body of each node, numbered in the order of their first nodes.
fn bodies(model: &Model) -> Vec<usize> {
    fn root(parents: &mut [usize], mut node: usize) -> usize {
        while parents[node] != node {
            parents[node] = parents[parents[node]];
            node = parents[node];
        }
        node
    }
    let mut parents: Vec<usize> = (0..model.nodes().len()).collect();
    for pair in model
        .elements()
        .iter()
        .filter(|element| element.is_continuum())
        .flat_map(|element| element.cell().nodes.windows(2))
    {
        let (a, b) = (root(&mut parents, pair[0]), root(&mut parents, pair[1]));
        parents[a.max(b)] = a.min(b);
    }
    let mut numbers = BTreeMap::new();
    let number = |node: usize| {
        let next = numbers.len();
        *numbers.entry(root(&mut parents, node)).or_insert(next)
    };
    (0..model.nodes().len()).map(number).collect()
}

/// A basis of the same space in reduced echelon form: pure translations first, then rotations,
/// each as near a global axis as it can be.
fn echelon(mut vectors: Vec<DVector<f64>>) -> Vec<DVector<f64>> {
    let size = vectors.first().map_or(0, DVector::len);
    let mut reduced: Vec<((bool, usize), DVector<f64>)> = Vec::new();
    for rotations in [true, false] {
        loop {
            let columns = (0..size).filter(|&column| Dof::is_rotation(column) == rotations);
            let entries =
                columns.flat_map(|column| (0..vectors.len()).map(move |row| (row, column)));
            let magnitude = |&(row, column): &(usize, usize)| vectors[row][column].abs();
            let largest = entries.max_by(|a, b| magnitude(a).total_cmp(&magnitude(b)));
            let Some((row, column)) = largest.filter(|entry| magnitude(entry) > 1e-6) else {
                break;
            };
            let mut pivot = vectors.swap_remove(row);
            pivot /= pivot[column];
            for other in vectors.iter_mut().chain(reduced.iter_mut().map(|entry| &mut entry.1)) {
                *other -= &pivot * other[column];
            }
            reduced.push(((rotations, column), pivot));
        }
    }
    reduced.sort_by_key(|entry| entry.0);
    reduced.into_iter().map(|entry| entry.1).collect()
}
