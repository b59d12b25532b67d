//! A matrix that can act on all of a model's unknowns without its blocks being computed again.
//!
//! Away from the constraints every unknown is free, so a sparse matrix serves. Only the blocks that
//! touch a constrained node are kept.

use super::space::Space;
use crate::sparse::{Block, Blocks, SymmetricMatrix};
use crate::watcher::Advance;
use crate::{Model, NodalField};
use faer::Mat;
use std::sync::OnceLock;

pub(super) struct Divided {
    pub inner: SymmetricMatrix,
    pub at_constraints: Vec<Block>,
}

impl Divided {
    pub fn new(model: &Model, space: &Space, blocks: Blocks, advance: Advance) -> Self {
        let is_constrained = model.constrained_nodes();
        let kept = vec![OnceLock::new(); blocks.count];
        let divert = |k: usize, block: Block| {
            if !block.dofs.iter().any(|dof| is_constrained[dof / 6]) {
                return block;
            }
            kept[k].get_or_init(|| block);
            Block::none()
        };
        let inner = space.assemble(&blocks.map(divert), advance);
        Self { inner, at_constraints: kept.into_iter().filter_map(OnceLock::into_inner).collect() }
    }

    /// The product with each field.
    pub fn times(&self, space: &Space, fields: &[&NodalField]) -> Vec<NodalField> {
        let dofs = &space.unknowns.dofs;
        let free = Mat::from_fn(dofs.len(), fields.len(), |i, k| fields[k].values[dofs[i]]);
        let inner = self.inner.times(&free);
        let mut products = Blocks::of(&self.at_constraints).times(fields);
        for (product, inner) in products.iter_mut().zip(inner.col_iter()) {
            dofs.iter().zip(inner.iter()).for_each(|(&dof, value)| product.values[dof] += value);
        }
        products
    }
}
