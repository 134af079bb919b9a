//! The moments that a rule must match, and the norm in which its residual is measured.
//!
//! That norm is ρ² = rᵀG⁻¹r, where G is the Gram matrix of the monomials on the dense points. So ρ is the worst error
//! on a polynomial whose mean square is 1.

use fearless_simd::{SimdBase, SimdFloat, f64x8};

use super::matrix::{Square, dot, totals};
use crate::host::error::Result;
use crate::host::list::List;
use crate::host::scratch::scratch_list;
use crate::host::simd::dispatch;
use crate::index::sort::CompactSort;
use crate::math::wide::{WIDTH, Wide, at, at_mut};
use crate::reference::monomials::Space;
use crate::rule::cloud::{Swarm, fill_terms};

/// With a pivot below this share of its entry, the normal equations in monomials would lose too many digits.
const ILL_CONDITIONED: f64 = 1e-9;
/// Each pass of Cholesky QR removes a condition of about 1e7 from the monomials, so two reach their rounding.
const MOST_PASSES: usize = 2;
/// A monomial counts as at least this large, since it may vanish on all of a few points.
const LEAST_SIZE: f64 = 0.1;
/// The blocks of points that one pass over the moments takes.
const BATCH: usize = 4;

#[derive(Default)]
pub struct OrthogonalBasis {
    /// The space, rank and degree that the next four describe.
    kind: Option<(Space, usize, usize)>,
    steps: List<[u32; 2]>,
    /// For each axis, a row of the monomials' exponents.
    pub exponents: List<Wide>,
    /// One pair of monomials for each distinct product, ascending.
    pairs: List<[u16; 2]>,
    /// Each entry of the Gram matrix's triangle, with its product's place in `pairs`.
    entries: List<([u16; 2], u32)>,

    moments: List<Wide>,
    /// The reciprocal of each monomial's root mean square.
    shrinks: List<Wide>,
    /// Factors that take monomials to a better basis. Mostly there are none.
    passes: [Square; MOST_PASSES],
    n_passes: usize,
    /// In that basis.
    pub gram: Square,
    factor: Square,
    terms: List<Wide>,
    sums: List<Wide>,
}

impl OrthogonalBasis {
    pub fn len(&self) -> usize {
        self.steps.len()
    }

    /// The vectors of a row with a number for each monomial.
    pub fn width(&self) -> usize {
        self.len().div_ceil(WIDTH)
    }

    pub fn is_ill_conditioned(&self) -> bool {
        self.n_passes > 0
    }

    /// Takes the moments and the Gram matrix from these points. Returns whether that is well conditioned.
    pub fn fit(&mut self, dense: &Swarm, space: Space, rank: usize, degree: usize) -> Result<bool> {
        if self.kind.take() != Some((space, rank, degree)) {
            space.fill_steps(rank, degree, &mut self.steps)?;
            self.list_products(rank, degree);
        }
        self.kind = Some((space, rank, degree));
        self.sum_gram(dense);
        self.moments.assign(self.gram.row_mut(0));
        self.shrinks.reset(self.width(), Wide::ZERO);
        (0..self.len()).for_each(|k| {
            *at_mut(&mut self.shrinks, k) = 1.0 / at(self.gram.row_mut(k), k).sqrt().max(LEAST_SIZE)
        });
        Ok(self.factor_gram())
    }

    /// Takes the Gram matrix from other points that fill the same part, and improves the basis if it needs that.
    pub fn refit(&mut self, guide: &Swarm) {
        self.sum_gram(guide);
        while !self.factor_gram() && self.n_passes < MOST_PASSES {
            self.passes[self.n_passes].assign(&self.gram, 1.0);
            self.passes[self.n_passes].factor();
            self.n_passes += 1;
            self.sum_improved_gram(guide);
        }
    }

    fn sum_gram(&mut self, points: &Swarm) {
        self.sum_products(points);
        self.gram.restart(self.len());
        for &([row, column], pair) in &self.entries {
            *at_mut(self.gram.row_mut(row.into()), column.into()) = self.sums[pair as usize].0[0];
        }
        self.n_passes = 0;
    }

    /// Returns whether it is well conditioned.
    fn factor_gram(&mut self) -> bool {
        self.factor.assign(&self.gram, 1.0);
        self.factor.factor() >= ILL_CONDITIONED
    }

    fn list_products(&mut self, rank: usize, degree: usize) {
        let (len, width) = (self.len(), self.width());
        // With the exponents as its digits, a product's code is the sum of its factors' codes.
        let mut codes = scratch_list!(u64);
        codes.push(0);
        self.exponents.reset(rank * width, Wide::ZERO);
        for (monomial, &[parent, axis]) in self.steps.iter().enumerate().skip(1) {
            let code = codes[parent as usize] + (2 * degree as u64 + 1).pow(axis);
            codes.push(code);
            for (own, row) in self.exponents.chunks_exact_mut(width).enumerate() {
                *at_mut(row, monomial) = at(row, parent as usize) + f64::from(own == axis as usize);
            }
        }
        let code = |[row, column]: [u16; 2]| codes[usize::from(row)] + codes[usize::from(column)];
        self.entries
            .refill((0..len as u16).flat_map(|row| (row..len as u16).map(move |column| ([row, column], 0))));
        self.entries.compact_sort_by_key(|entry| code(entry.0));
        self.pairs.clear();
        self.pairs.extend(self.entries.chunk_by(|a, b| code(a.0) == code(b.0)).map(|alike| alike[0].0));
        self.pairs.compact_sort_by_key(|&pair| pair);
        for alike in self.entries.chunk_by_mut(|a, b| code(a.0) == code(b.0)) {
            let place = self.pairs.partition_point(|&pair| pair < alike[0].0);
            alike.iter_mut().for_each(|entry| entry.1 = place as u32);
        }
        self.entries.compact_sort_by_key(|entry| entry.0);
    }

    /// Leaves each product's integral in the first lane of its sum.
    fn sum_products(&mut self, dense: &Swarm) {
        let len = self.len();
        self.sums.reset(self.pairs.len(), Wide::ZERO);
        let terms = self.terms.space(BATCH * len).as_chunks_mut::<BATCH>().0;
        dispatch!(simd => {
            for first in (0..dense.n_blocks()).step_by(BATCH) {
                let blocks: [&[Wide]; BATCH] = std::array::from_fn(|k| dense.block((first + k).min(dense.n_blocks() - 1)));
                for k in 0..BATCH {
                    terms[0][k] = if first + k < dense.n_blocks() { Wide::of(blocks[k][0].load(simd).sqrt()) } else { Wide::ZERO };
                }
                for (monomial, &[parent, axis]) in self.steps.iter().enumerate().skip(1) {
                    for k in 0..BATCH {
                        terms[monomial][k] = Wide::of(terms[parent as usize][k].load(simd) * blocks[k][1 + axis as usize].load(simd));
                    }
                }
                // Most pairs share their first monomial with the one before, which then stays in registers.
                let (mut held, mut left) = (u16::MAX, [f64x8::splat(simd, 0.0); BATCH]);
                for (sum, &[a, b]) in self.sums.iter_mut().zip(&self.pairs) {
                    if a != held {
                        held = a;
                        for k in 0..BATCH {
                            left[k] = terms[usize::from(a)][k].load(simd);
                        }
                    }
                    let mut own = sum.load(simd);
                    for k in 0..BATCH {
                        own = left[k].mul_add(terms[usize::from(b)][k].load(simd), own);
                    }
                    *sum = Wide::of(own);
                }
            }
            for sum in self.sums.iter_mut() {
                sum.0[0] = sum.load(simd).reduce_sum();
            }
        });
    }

    #[cold]
    fn sum_improved_gram(&mut self, dense: &Swarm) {
        let (mut rows, size) = (scratch_list!(Wide), WIDTH * self.width());
        self.gram.restart(self.len());
        for first in (0..dense.n_blocks()).step_by(BATCH) {
            rows.reset(BATCH.min(dense.n_blocks() - first) * size, Wide::ZERO);
            for (block, rows) in (first..).zip(rows.chunks_exact_mut(size)) {
                self.fill_rows(
                    dense.block(block)[0].map(f64::sqrt),
                    &dense.block(block)[1..],
                    rows,
                    self.width(),
                );
            }
            self.improve(&mut rows);
            self.gram.add_squares(&rows);
        }
    }

    /// Writes `first` times the monomials at each of a block's points, as rows that are `stride` vectors apart, for as
    /// many points as there is room.
    pub fn fill_rows(&mut self, first: Wide, coords: &[Wide], rows: &mut [Wide], stride: usize) {
        let (len, width) = (self.len(), self.width());
        let terms = self.terms.space(width * WIDTH);
        terms[len..].fill(Wide::ZERO);
        dispatch!(simd => {
            fill_terms(simd, &self.steps, first, coords, terms);
            for (lane, row) in (0..WIDTH).zip(rows.chunks_mut(stride)) {
                for (own, terms) in row.iter_mut().zip(terms.as_chunks::<WIDTH>().0) {
                    *own = Wide::from_fn(|k| terms[k].0[lane]);
                }
            }
        });
    }

    /// Takes rows of monomials to the basis of [`Self::gram`].
    pub fn improve(&self, rows: &mut [Wide]) {
        self.passes[..self.n_passes].iter().for_each(|pass| pass.solve_lower(rows));
    }

    /// Takes a row of that basis to orthonormal polynomials, and returns its length there.
    pub fn orthonormalise(&self, row: &mut [Wide]) -> f64 {
        self.factor.solve_lower(row);
        dispatch!(simd => dot(simd, row, row)).sqrt()
    }

    /// Fills `residual` with what the nodes lack of each moment, in the basis of [`Self::gram`]. Returns the greatest
    /// error of a monomial, relative to its size.
    pub fn find_residual(&mut self, nodes: &Swarm, residual: &mut [Wide]) -> f64 {
        let (len, width) = (self.len(), self.width());
        self.sums.reset(width * WIDTH, Wide::ZERO);
        let terms = self.terms.space(len);
        let worst = dispatch!(simd => {
            for k in 0..nodes.n_blocks() {
                fill_terms(simd, &self.steps, nodes.block(k)[0], &nodes.block(k)[1..], terms);
                for (sum, term) in self.sums.iter_mut().zip(&*terms) {
                    *sum = Wide::of(sum.load(simd) + term.load(simd));
                }
            }
            let mut worst = f64x8::splat(simd, 0.0);
            for (block, sums) in self.sums.as_chunks::<WIDTH>().0.iter().enumerate() {
                let own = self.moments[block].load(simd) - totals(simd, sums);
                residual[block] = Wide::of(own);
                worst = worst.max(own.abs() * self.shrinks[block].load(simd));
            }
            worst.reduce_max()
        });
        self.improve(residual);
        worst
    }
}
