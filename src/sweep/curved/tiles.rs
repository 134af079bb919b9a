//! Boxes of a panel's unit cube, each with a product of Gauss rules.

use crate::host::error::Result;
use crate::host::limits::MAX_DIM;
use crate::math::subcube::Subcube;
use crate::math::vector::Point;
use crate::math::wide::{WIDTH, Wide};
use crate::reference::{gauss, product_len};
use crate::region::curved::{Batch, Patch};

#[derive(Clone, Copy)]
pub struct Tile {
    pub panel: usize,
    pub cube: Subcube,
    pub orders: [u16; MAX_DIM],
}

impl Tile {
    /// A whole panel. Orders that are not given are 1.
    pub fn whole(panel: usize, given: &[u16]) -> Self {
        let orders = std::array::from_fn(|k| given.get(k).copied().unwrap_or(1));
        Self { panel, cube: Subcube::WHOLE, orders }
    }

    pub fn len(&self) -> u64 {
        product_len(&self.orders)
    }

    pub fn halves(&self, axis: usize) -> [Self; 2] {
        self.cube.halves(axis).map(|cube| Self { cube, ..*self })
    }

    /// Visits the Gauss points, relative to `about`, with their weights, which are 0 in spare lanes.
    #[inline]
    pub fn for_each_batch(
        &self,
        patch: &Patch,
        about: &Point,
        batch: &mut Batch,
        mut visit: impl FnMut(&Batch, Wide) -> Result,
    ) -> Result {
        let rank = patch.dim - 1;
        let mut rules: [&[gauss::Node]; MAX_DIM] = [&[]; MAX_DIM];
        (0..rank).for_each(|k| rules[k] = gauss::cached(self.orders[k].into(), 0));
        let (mut left, mut place, volume) = (self.len(), [0; MAX_DIM], self.cube.volume());
        while left > 0 {
            batch.len = left.min(WIDTH as u64) as usize;
            left -= batch.len as u64;
            let mut weights = Wide::from_fn(|lane| if lane < batch.len { volume } else { 0.0 });
            for lane in 0..WIDTH {
                let mut carry = true;
                for k in 0..rank {
                    let node = rules[k][place[k]];
                    batch.t[k].0[lane] = self.cube.at(k, node.t);
                    weights.0[lane] *= node.weight;
                    place[k] += usize::from(carry);
                    carry = place[k] == rules[k].len();
                    place[k] *= usize::from(!carry);
                }
            }
            patch.sample(&patch.panels[self.panel], about, batch)?;
            visit(batch, weights)?;
        }
        Ok(())
    }
}
