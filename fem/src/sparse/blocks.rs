//! A matrix in the model's own unknowns, as small dense blocks that are computed when needed.

use crate::{Element, Model, NodalField};
use nalgebra::DMatrix;
use rayon::prelude::*;

#[derive(Clone)]
pub(crate) struct Block {
    pub dofs: Vec<usize>,
    pub matrix: DMatrix<f64>,
}

impl Block {
    pub fn of(element: &Element, matrix: DMatrix<f64>) -> Self {
        Self { dofs: element.dofs().collect(), matrix }
    }
}

pub(crate) struct Blocks<'a> {
    pub(super) count: usize,
    pub(super) block: Box<dyn Fn(usize) -> Block + Sync + 'a>,
}

impl<'a> Blocks<'a> {
    pub fn new(count: usize, block: impl Fn(usize) -> Block + Sync + 'a) -> Self {
        Self { count, block: Box::new(block) }
    }

    pub fn of(blocks: &'a [Block]) -> Self {
        Self::new(blocks.len(), |k| blocks[k].clone())
    }

    /// The sum of two matrices.
    pub fn and(self, other: Self) -> Self {
        Self::new(self.count + other.count, move |k| {
            if k < self.count { (self.block)(k) } else { (other.block)(k - self.count) }
        })
    }

    pub fn computed(&self) -> Vec<Block> {
        (0..self.count).into_par_iter().map(&self.block).collect()
    }

    /// The product with each field.
    pub fn times(&self, fields: &[&NodalField]) -> Vec<NodalField> {
        let mut products: Vec<NodalField> =
            fields.iter().map(|field| NodalField::zeros(field.values.len() / 6)).collect();
        let product = |k: usize| {
            let Block { dofs, matrix } = (self.block)(k);
            let matrix = matrix
                * DMatrix::from_fn(dofs.len(), fields.len(), |i, j| fields[j].values[dofs[i]]);
            Block { dofs, matrix }
        };
        for first in (0..self.count).step_by(4096).filter(|_| !fields.is_empty()) {
            let batch: Vec<Block> =
                (first..self.count.min(first + 4096)).into_par_iter().map(product).collect();
            products.par_iter_mut().enumerate().for_each(|(k, sum)| {
                for Block { dofs, matrix } in &batch {
                    dofs.iter()
                        .zip(matrix.column(k))
                        .for_each(|(&dof, value)| sum.values[dof] += value);
                }
            });
        }
        products
    }

    pub fn apply(&self, field: &NodalField) -> NodalField {
        self.times(&[field]).remove(0)
    }
}

impl Model {
    /// One block for each element.
    pub(crate) fn blocks<'a>(
        &'a self,
        matrix: impl Fn(&Element) -> DMatrix<f64> + Sync + 'a,
    ) -> Blocks<'a> {
        Blocks::new(self.elements().len(), move |k| {
            Block::of(&self.elements()[k], matrix(&self.elements()[k]))
        })
    }
}
