//! Moves points and weights until they match the moments, by minimum-norm Levenberg-Marquardt steps.
//!
//! A step δ costs Σ (δw² / w + w δxᵀHδx), where H is the walls' stiffness. With J the Jacobian in those units and r the
//! residual, it is δ = Jᵀy, where (JJᵀ + μρG) y = r.

use fearless_simd::{SimdBase, SimdFloat, f64x8};

use super::basis::OrthogonalBasis;
use super::matrix::{Square, products};
use super::walls::{Confines, Triangles};
use crate::host::limits::MAX_DIM;
use crate::host::list::List;
use crate::host::simd::dispatch;
use crate::math::wide::{WIDTH, Wide};
use crate::rule::cloud::Swarm;

/// The error at which the search ends, relative to each monomial's size.
const EXACT: f64 = 1e-13;
/// μ at the start.
const FIRST_DAMPING: f64 = 0.03;
/// The shares of a step that are tried in turn, each with what μ is multiplied by if it is taken.
const LENGTHS: [(f64, f64); 3] = [(1.0, 0.5), (0.4, 2.0), (0.16, 2.0)];
const DAMPING_ON_FAILURE: f64 = 8.0;
/// A factorisation costs about five steps, so it serves again while each leaves at most this share of ρ.
const WORTH_REUSE: f64 = 0.25;
/// The search has stalled once so many factorisations leave this share of ρ. A new start is then quicker.
const PATIENCE: usize = 4;
const STALLED: f64 = 0.7;
/// A coordinate is kept this far from zero, so that a derivative is its monomial times exponent / coordinate.
const LEAST_COORDINATE: f64 = 1e-18;

#[derive(Default)]
pub struct NodeSearch {
    pub nodes: Swarm,
    trial: Swarm,
    /// Laid out as the nodes: the relative change of each weight, and each move.
    step: Swarm,
    /// For each node, a row for its weight and one for each direction.
    jacobian: List<Wide>,
    /// For each block, 1 / √w, and L⁻¹ / √w where LLᵀ = H.
    scales: List<(Wide, Triangles)>,
    normal: Square,
    residual: List<Wide>,
    trial_residual: List<Wide>,
    spare: List<Wide>,
    /// The residual's norm, and its worst monomial.
    rho: f64,
    error: f64,
}

impl NodeSearch {
    /// Returns whether the nodes are exact; if not, they have stalled or the `budget` of factorisations is spent.
    pub fn descend(&mut self, basis: &mut OrthogonalBasis, confines: Confines, budget: &mut usize) -> bool {
        self.trial.restart(self.nodes.len, self.nodes.stride);
        self.step.restart(self.nodes.len, self.nodes.stride);
        self.trial.blocks.assign(&self.nodes.blocks);
        (self.rho, self.error) = (f64::INFINITY, f64::INFINITY);
        self.accept_if_better(basis);
        let (mut damping, mut history) = (FIRST_DAMPING, [f64::INFINITY; PATIENCE]);
        while self.error > EXACT && *budget > 0 && self.rho < STALLED * history[0] {
            history.rotate_left(1);
            (history[PATIENCE - 1], *budget) = (self.rho, *budget - 1);
            self.factor(basis, confines, damping);
            let mut before = self.rho;
            self.find_step();
            let taken = LENGTHS.iter().find(|&&(length, _)| self.try_step(basis, confines, length));
            damping *= taken.map_or(DAMPING_ON_FAILURE, |&(_, change)| change);
            while self.rho < WORTH_REUSE * before && self.error > EXACT {
                before = self.rho;
                self.find_step();
                self.try_step(basis, confines, 1.0);
            }
        }
        self.error <= EXACT
    }

    fn factor(&mut self, basis: &mut OrthogonalBasis, confines: Confines, damping: f64) {
        let (stride, width) = (self.nodes.stride, basis.width());
        let (rank, size) = (stride - 1, stride * width);
        self.jacobian.resize(self.nodes.len * size, Wide::ZERO);
        self.scales.resize(self.nodes.n_blocks(), (Wide::ZERO, [Wide::ZERO; _]));
        for (k, rows) in self.jacobian.chunks_mut(WIDTH * size).enumerate() {
            let (block, (shrink, triangle)) = (self.nodes.block(k), &mut self.scales[k]);
            let mut coords = [Wide::ZERO; MAX_DIM];
            for axis in 0..rank {
                coords[axis] =
                    block[1 + axis].map(|x| if x.abs() < LEAST_COORDINATE { LEAST_COORDINATE } else { x });
            }
            confines.fill_stiffness(block, triangle);
            let roots = invert_factor(triangle, rank, block[0]);
            *shrink = Wide::from_fn(|lane| if roots.0[lane] > 0.0 { 1.0 / roots.0[lane] } else { 0.0 });
            basis.fill_rows(roots, &coords[..rank], rows, size);
            fill_derivatives(&basis.exponents, &coords[..rank], triangle, rows);
        }
        basis.improve(&mut self.jacobian);
        self.normal.assign(&basis.gram, damping * self.rho);
        self.normal.add_squares(&self.jacobian);
        self.normal.factor();
    }

    fn find_step(&mut self) {
        self.spare.assign(&self.residual);
        self.normal.solve_lower(&mut self.spare);
        self.normal.solve_upper(&mut self.spare);
        let (stride, width) = (self.nodes.stride, self.spare.len());
        dispatch!(simd => for (k, rows) in self.jacobian.chunks(WIDTH * stride * width).enumerate() {
            let (step, (shrink, triangle)) = (self.step.block_mut(k), &self.scales[k]);
            for unknown in 0..stride {
                step[unknown] = Wide::of(products(simd, &rows[unknown * width..], stride * width, &self.spare));
            }
            step[0] = Wide::of(step[0].load(simd) * shrink.load(simd));
            for axis in 0..stride - 1 {
                let mut sum = f64x8::splat(simd, 0.0);
                for row in axis..stride - 1 {
                    sum = triangle[row * (row + 1) / 2 + axis].load(simd).mul_add(step[1 + row].load(simd), sum);
                }
                step[1 + axis] = Wide::of(sum * shrink.load(simd));
            }
        });
    }

    fn try_step(&mut self, basis: &mut OrthogonalBasis, confines: Confines, length: f64) -> bool {
        let rank = self.nodes.stride - 1;
        self.trial.blocks.assign(&self.nodes.blocks);
        for k in 0..self.nodes.n_blocks() {
            let (block, step, mut moves) =
                (self.trial.block_mut(k), self.step.block(k), [Wide::ZERO; MAX_DIM]);
            (0..rank).for_each(|axis| moves[axis] = step[1 + axis] * length);
            confines.advance(block, &moves[..rank]);
            // Past a half, a weight falls along a hyperbola, and so stays positive.
            block[0] = block[0]
                * (step[0] * length).map(|change| if change > -0.5 { 1.0 + change } else { -0.25 / change });
        }
        self.accept_if_better(basis)
    }

    fn accept_if_better(&mut self, basis: &mut OrthogonalBasis) -> bool {
        self.trial_residual.resize(basis.width(), Wide::ZERO);
        let error = basis.find_residual(&self.trial, &mut self.trial_residual);
        self.spare.assign(&self.trial_residual);
        let rho = basis.orthonormalise(&mut self.spare);
        let is_better = rho < self.rho || rho.is_finite() && error <= EXACT;
        if is_better {
            (self.rho, self.error) = (rho, error);
            std::mem::swap(&mut self.nodes, &mut self.trial);
            std::mem::swap(&mut self.residual, &mut self.trial_residual);
        }
        is_better
    }
}

/// Replaces each lane's H by L⁻¹, where LLᵀ = H. Returns the square roots of the weights.
fn invert_factor(triangle: &mut Triangles, rank: usize, weights: Wide) -> Wide {
    let place = |row: usize, column: usize| row * (row + 1) / 2 + column;
    dispatch!(simd => {
        // Row k of L is L⁻¹ of the rows above times H's column, and is needed only to extend that inverse.
        for row in 0..rank {
            let mut own = [f64x8::splat(simd, 0.0); MAX_DIM];
            let entry = triangle[place(row, row)].load(simd);
            let mut pivot = entry;
            for column in 0..row {
                for k in 0..=column {
                    own[column] = triangle[place(column, k)].load(simd).mul_add(triangle[place(row, k)].load(simd), own[column]);
                }
                pivot = own[column].mul_add(-own[column], pivot);
            }
            let shrink = f64x8::splat(simd, 1.0) / pivot.max(entry * f64::EPSILON).sqrt();
            for column in 0..row {
                let mut sum = f64x8::splat(simd, 0.0);
                for k in column..row {
                    sum = own[k].mul_add(triangle[place(k, column)].load(simd), sum);
                }
                triangle[place(row, column)] = Wide::of(-sum * shrink);
            }
            triangle[place(row, row)] = Wide::of(shrink);
        }
        Wide::of(weights.load(simd).sqrt())
    })
}

/// Fills each node's rows after its first with that row's derivatives along the rows of the node's triangle.
fn fill_derivatives(exponents: &[Wide], coords: &[Wide], triangle: &Triangles, rows: &mut [Wide]) {
    let (rank, width) = (coords.len(), exponents.len() / coords.len());
    dispatch!(simd => for row in 0..rank {
        let mut slopes = [Wide::ZERO; MAX_DIM];
        for axis in 0..=row {
            slopes[axis] = Wide::of(triangle[row * (row + 1) / 2 + axis].load(simd) / coords[axis].load(simd));
        }
        for (lane, rows) in rows.chunks_exact_mut((1 + rank) * width).enumerate() {
            for block in 0..width {
                let mut sum = f64x8::splat(simd, 0.0);
                for axis in 0..=row {
                    sum = exponents[axis * width + block].load(simd).mul_add(slopes[axis].0[lane % WIDTH], sum);
                }
                rows[(1 + row) * width + block] = Wide::of(sum * rows[block].load(simd));
            }
        }
    });
}
