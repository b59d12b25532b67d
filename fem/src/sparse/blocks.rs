//! A matrix in the model's own unknowns, as small dense blocks that are computed when needed.

use crate::{Element, Model, NodalField};
use nalgebra::{DMatrix, DVector};
use rayon::prelude::*;

#[derive(Clone)]
pub(crate) struct Block {
    pub dofs: Vec<usize>,
    pub matrix: DMatrix<f64>,
}

impl Block {
    pub fn none() -> Self {
        Self { dofs: Vec::new(), matrix: DMatrix::zeros(0, 0) }
    }

    pub fn of(element: &Element, matrix: DMatrix<f64>) -> Self {
        let mut dofs = Vec::with_capacity(matrix.nrows());
        element.dofs().for_each(|dof| dofs.push(dof));
        Self { dofs, matrix }
    }

    /// As one block.
    pub fn sum(blocks: &[Self]) -> Self {
        let mut dofs: Vec<usize> = blocks.iter().flat_map(|block| &block.dofs).copied().collect();
        dofs.sort_unstable();
        dofs.dedup();
        let mut matrix = DMatrix::zeros(dofs.len(), dofs.len());
        for block in blocks {
            let place = |dof: &usize| dofs.partition_point(|other| other < dof);
            let places: Vec<usize> = block.dofs.iter().map(place).collect();
            for (&j, column) in places.iter().zip(block.matrix.as_slice().chunks(places.len())) {
                places.iter().zip(column).for_each(|(&i, value)| matrix[(i, j)] += value);
            }
        }
        Self { dofs, matrix }
    }

    /// Takes the product of some blocks with a motion from these forces.
    pub fn subtract_all(blocks: &[Self], motion: &NodalField, forces: &mut NodalField) {
        let product = |block: &Self| {
            let own = DVector::from_fn(block.dofs.len(), |k, _| motion.values[block.dofs[k]]);
            own.iter().any(|&value| value != 0.0).then(|| &block.matrix * own)
        };
        let products: Vec<_> = blocks.par_iter().map(product).collect();
        for (block, product) in blocks.iter().zip(products) {
            let each = block.dofs.iter().zip(product.iter().flatten());
            each.for_each(|(&dof, value)| forces.values[dof] -= value);
        }
    }
}

pub(crate) struct Blocks<'a> {
    pub count: usize,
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

    /// With each block changed as it is computed.
    pub fn map(self, change: impl Fn(usize, Block) -> Block + Sync + 'a) -> Self {
        Self::new(self.count, move |k| change(k, (self.block)(k)))
    }

    /// Computes each, and keeps none.
    pub fn discard(&self) {
        (0..self.count).into_par_iter().for_each(|k| drop((self.block)(k)));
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
    pub(crate) fn stiffness_blocks(&self) -> Blocks<'_> {
        self.blocks(|element| element.stiffness(self.nodes()))
    }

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
