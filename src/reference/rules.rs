//! The choice of reference rule for a degree or for given orders.

use once_cell::race::OnceBox;

use super::product::{Product, ProductKind};
use super::table::Table;
use crate::host::error::Result;
use crate::host::limits::{MAX_DEGREE, MAX_DIM};
use crate::host::memory::boxed;
use crate::host::scratch::scratch;
use crate::math::linear::factorial;

/// The rules of Xiao and Gimbutas (2010), from quadraturerules.org (CC BY 4.0).
#[allow(clippy::type_complexity)]
mod xiao_gimbutas {
    include!(concat!(env!("OUT_DIR"), "/xiao_gimbutas.rs"));

    /// Barycentric points, and weights that sum to 1.
    pub fn get(rank: usize, degree: usize) -> Option<(&'static [f64], &'static [f64])> {
        let rules: &[_] = match rank {
            2 => &TRIANGLE,
            3 => &TETRAHEDRON,
            _ => &[],
        };
        rules.get(degree.max(1) - 1).copied()
    }
}

/// The most points of a table. A larger rule is made piece by piece, so that memory stays bounded.
const MAX_TABLE: u64 = 4096;

type Cache = [[OnceBox<Table>; MAX_DEGREE + 1]; MAX_DIM];

const fn empty_cache() -> Cache {
    [const { [const { OnceBox::new() }; MAX_DEGREE + 1] }; MAX_DIM]
}

/// A rule on the unit simplex or cube, with positive weights and interior points.
#[derive(Clone, Copy)]
pub enum Reference {
    Table(&'static Table),
    Product(Product),
}

impl Reference {
    /// The rule of a total degree for a simplex of `rank` dimensions, which is `dim` or one less.
    #[inline]
    pub fn simplex(dim: usize, rank: usize, degree: usize) -> Self {
        static TABLES: [Cache; 2] = [empty_cache(), empty_cache()];
        let slot = &TABLES[dim - rank][dim - 1][degree];
        slot.get().map_or_else(|| Self::first_simplex(slot, dim, rank, degree), Self::Table)
    }

    fn first_simplex(slot: &'static OnceBox<Table>, dim: usize, rank: usize, degree: usize) -> Self {
        // On a triangle at degree 3 the product is the smaller, with 4 points for 6.
        let is_smaller = |rule: &(_, &[f64])| rule.1.len() <= (degree / 2 + 1).pow(rank as u32);
        let Some((points, weights)) = xiao_gimbutas::get(rank, degree).filter(is_smaller) else {
            return Self::gauss_product(slot, ProductKind::Collapsed, dim, rank, degree);
        };
        Self::cached(slot, |table| {
            table.restart(dim);
            for (point, weight) in points.chunks(rank + 1).zip(weights) {
                table.push(&point[1..], weight / factorial(rank));
            }
        })
    }

    pub fn cube(dim: usize, degree: usize) -> Self {
        static TABLES: Cache = empty_cache();
        Self::gauss_product(&TABLES[dim - 1][degree], ProductKind::Cube, dim, dim, degree)
    }

    /// The paper's rule for a simplex, outermost coordinate first.
    pub fn nested(dim: usize, orders: &[u16]) -> Self {
        Self::Product(Product::new(ProductKind::Nested, dim, orders))
    }

    fn gauss_product(
        slot: &'static OnceBox<Table>,
        kind: ProductKind,
        dim: usize,
        rank: usize,
        degree: usize,
    ) -> Self {
        let product = Product::new(kind, dim, &[degree as u16 / 2 + 1; MAX_DIM][..rank]);
        if product.len() > MAX_TABLE {
            return Self::Product(product);
        }
        Self::cached(slot, |table| product.tabulate(0..product.len(), table))
    }

    fn cached(slot: &'static OnceBox<Table>, fill: impl FnOnce(&mut Table)) -> Self {
        Self::Table(slot.get_or_init(|| {
            let mut table = Table::default();
            fill(&mut table);
            boxed(table)
        }))
    }

    #[inline]
    pub fn len(&self) -> u64 {
        match self {
            Self::Table(table) => table.len() as u64,
            Self::Product(product) => product.len(),
        }
    }

    /// Hands over the rule in one or more pieces.
    #[inline]
    pub fn for_each_table(&self, mut visit: impl FnMut(&Table) -> Result) -> Result {
        let product = match self {
            Self::Table(table) => return visit(table),
            Self::Product(product) => product,
        };
        let mut last = scratch!((Option<(Product, u64)>, Table));
        for start in (0..product.len()).step_by(MAX_TABLE as usize) {
            if last.0.take() != Some((*product, start)) {
                product.tabulate(start..product.len().min(start + MAX_TABLE), &mut last.1);
            }
            last.0 = Some((*product, start));
            visit(&last.1)?;
        }
        Ok(())
    }
}
