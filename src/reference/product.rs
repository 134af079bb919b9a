//! Tensor products of Gauss rules, on the cube or collapsed onto the simplex.

use std::ops::Range;

use super::gauss;
use super::table::Table;
use crate::host::limits::MAX_DIM;
use crate::math::scaled;

/// The number of points in a product of rules with these orders, or `u64::MAX`.
pub fn product_len(orders: &[u16]) -> u64 {
    orders.iter().fold(1, |len, &order| len.saturating_mul(order.into()))
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ProductKind {
    Cube,
    /// The paper's nested map (8): Gauss-Legendre points, with the Jacobian ρ² η of (9) in the weights.
    Nested,
    /// The same map, with the Jacobian taken up by Gauss-Jacobi rules.
    Collapsed,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Product {
    kind: ProductKind,
    dim: usize,
    rank: usize,
    orders: [u16; MAX_DIM],
}

impl Product {
    /// A rule with one coordinate for each order, to be mapped into `dim` dimensions.
    pub fn new(kind: ProductKind, dim: usize, orders: &[u16]) -> Self {
        let mut padded = [1; MAX_DIM];
        padded[..orders.len()].copy_from_slice(orders);
        Self { kind, dim, rank: orders.len(), orders: padded }
    }

    pub fn len(&self) -> u64 {
        product_len(&self.orders)
    }

    /// Fills the table with a range of the points, the last coordinate running fastest.
    pub fn tabulate(&self, points: Range<u64>, table: &mut Table) {
        let rank = self.rank;
        let rules: [&[gauss::Node]; MAX_DIM] = std::array::from_fn(|k| {
            let power = if self.kind == ProductKind::Collapsed { rank.saturating_sub(k + 1) } else { 0 };
            gauss::cached(self.orders[k].into(), power)
        });
        table.restart(self.dim);
        for mut point in points {
            let (mut t, mut weight) = ([0.0; MAX_DIM + 1], 1.0);
            for k in (0..rank).rev() {
                let order = u64::from(self.orders[k]);
                let node = rules[k][(point % order) as usize];
                point /= order;
                t[k] = node.t;
                weight *= node.weight;
                if self.kind == ProductKind::Nested {
                    weight *= scaled::jacobian(node.t, rank - k);
                }
            }
            if self.kind != ProductKind::Cube {
                // Equation (8) on the unit simplex: (ρ, η, t) becomes ρ (1 - η), ρ η (1 - t), ρ η t.
                let mut radius = 1.0;
                for k in 0..rank {
                    radius *= t[k];
                    t[k] = radius * (1.0 - t[k + 1]);
                }
            }
            table.push(&t[..rank], weight);
        }
    }
}
