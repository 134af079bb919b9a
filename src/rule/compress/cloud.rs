//! The points being compressed, in whitened coordinates.

use crate::host::limits::MAX_DIM;
use crate::host::list::List;
use crate::math::vector::{greater, max_norm};
use crate::math::wide::{WIDTH, Wide};
use crate::reference::monomials::Space;
use crate::sweep::points::Points;

/// Points in blocks of eight, with weights of zero in spare lanes.
#[derive(Default)]
pub struct Cloud {
    pub len: usize,
    /// The number of directions in which the points spread.
    pub rank: usize,
    /// The components of the normal that need moments of their own: none unless the normal varies.
    pub n_normals: usize,
    dim: usize,
    /// For each block: the weights, the coordinates, and the normals that are needed.
    blocks: List<Wide>,
    /// Where each point stands in the dense rule.
    origins: List<usize>,
    /// The weights are held divided by this, their sum.
    measure: f64,
}

impl Cloud {
    #[inline(always)]
    fn stride(&self) -> usize {
        1 + self.dim + self.n_normals
    }

    #[inline(always)]
    pub fn load(&mut self, dense: &Points, space: Space) {
        let (dim, normals) = (dense.dim(), dense.normals().unwrap_or_default());
        let varies =
            normals.chunks(dim).any(|normal| normal.iter().zip(normals).any(|(a, b)| (a - b).abs() > 1e-15));
        (self.len, self.dim, self.n_normals) = (dense.len(), dim, if varies { dim } else { 0 });
        let stride = self.stride();
        self.blocks.reset(self.len.div_ceil(WIDTH) * stride, Wide::ZERO);
        self.origins.refill(0..self.len);
        let (mut measure, mut reach) = (Wide::ZERO, Wide::ZERO);
        for (k, block) in self.blocks.chunks_exact_mut(stride).enumerate() {
            let point = |lane: usize| (k * WIDTH + lane).min(self.len - 1);
            block[0] =
                Wide::from_fn(|lane| dense.weights()[point(lane)] * f64::from(k * WIDTH + lane < self.len));
            measure += block[0];
            for axis in 0..dim {
                block[1 + axis] = Wide::from_fn(|lane| dense.coords()[point(lane) * dim + axis]);
                reach = Wide::from_fn(|lane| greater(reach.0[lane], block[1 + axis].0[lane].abs()));
            }
            (0..self.n_normals).for_each(|axis| {
                block[1 + dim + axis] = Wide::from_fn(|lane| normals[point(lane) * dim + axis])
            });
        }
        self.measure = measure.sum();
        self.blocks.chunks_exact_mut(stride).for_each(|block| block[0] = block[0] / self.measure);
        // Points on a face are flat to the rounding of their coordinates. A solid is as thick as it is.
        let flat = if normals.is_empty() { 0.0 } else { 2.0 * f64::EPSILON * max_norm(reach.0) };
        self.whiten(flat, space);
    }

    /// The weighted mean of the product of two coordinates; `None` stands for the constant 1.
    #[inline(always)]
    fn mean(&self, a: usize, b: Option<usize>) -> f64 {
        let mut sum = Wide::ZERO;
        for block in self.blocks.chunks_exact(self.stride()) {
            sum += block[0] * block[1 + a] * b.map_or(Wide::splat(1.0), |b| block[1 + b]);
        }
        sum.sum()
    }

    /// Gives the coordinates mean 0 and unit covariance, by Gram-Schmidt with pivoting. Monomials of a thin or
    /// slanted cell would otherwise be dependent to round-off. A direction thinner than `flat` is dropped.
    /// A shear would change a tensor space, so its axes are only scaled.
    #[inline(always)]
    fn whiten(&mut self, flat: f64, space: Space) {
        let (dim, stride) = (self.dim, self.stride());
        for axis in 0..dim {
            let mean = self.mean(axis, None);
            self.blocks.chunks_exact_mut(stride).for_each(|block| block[1 + axis] = block[1 + axis] - mean);
        }
        self.rank = dim;
        for axis in 0..dim {
            let mut variances = [0.0; MAX_DIM];
            (axis..dim).for_each(|other| variances[other] = self.mean(other, Some(other)));
            let widest = (axis..dim)
                .fold(axis, |best, other| if variances[other] > variances[best] { other } else { best });
            let spread = variances[widest].sqrt();
            if spread <= flat {
                self.rank = axis.max(1);
                return;
            }
            for block in self.blocks.chunks_exact_mut(stride) {
                block.swap(1 + axis, 1 + widest);
                block[1 + axis] = block[1 + axis] * (1.0 / spread);
            }
            for other in (axis + 1..dim).filter(|_| space == Space::Total) {
                let share = self.mean(axis, Some(other));
                self.blocks
                    .chunks_exact_mut(stride)
                    .for_each(|block| block[1 + other] = block[1 + other] - block[1 + axis] * share);
            }
        }
    }

    /// Adds each point's weighted monomials to the column of its cluster. Points are dealt out in turn.
    #[inline(always)]
    pub fn sum_clusters(&self, steps: &[[u32; 2]], terms: &mut [Wide], (rows, width): (&mut [Wide], usize)) {
        let mut column = 0;
        for block in self.blocks.chunks_exact(self.stride()) {
            terms[0] = block[0];
            for (monomial, &[parent, axis]) in steps.iter().enumerate().skip(1) {
                terms[monomial] = terms[parent as usize] * block[1 + axis as usize];
            }
            let (plain, with_normals) = rows.split_at_mut(terms.len() * width);
            plain.chunks_exact_mut(width).zip(&*terms).for_each(|(row, &term)| row[column] += term);
            for (rows, &normal) in
                with_normals.chunks_exact_mut(terms.len() * width).zip(&block[1 + self.dim..])
            {
                rows.chunks_exact_mut(width)
                    .zip(&*terms)
                    .for_each(|(row, &term)| row[column] += term * normal);
            }
            column = if column + 1 < width { column + 1 } else { 0 };
        }
    }

    /// Multiplies each weight by its cluster's factor, and drops the points that are left without one.
    #[inline(always)]
    pub fn reweigh(&mut self, factors: &[f64]) {
        let (stride, mut kept, mut cluster) = (self.stride(), 0, 0);
        for point in 0..self.len {
            let (from, to) = (point / WIDTH * stride, kept / WIDTH * stride);
            let weight = self.blocks[from].0[point % WIDTH] * factors[cluster];
            // Every point is moved, since a branch on its weight would be mispredicted half the time.
            self.blocks[to].0[kept % WIDTH] = weight;
            for k in 1..stride {
                self.blocks[to + k].0[kept % WIDTH] = self.blocks[from + k].0[point % WIDTH];
            }
            self.origins[kept] = self.origins[point];
            kept += usize::from(weight > 0.0);
            cluster = if cluster + 1 < factors.len() { cluster + 1 } else { 0 };
        }
        self.len = kept;
        self.blocks.truncate(kept.div_ceil(WIDTH) * stride);
        (kept..kept.next_multiple_of(WIDTH))
            .for_each(|spare| self.blocks[spare / WIDTH * stride].0[spare % WIDTH] = 0.0);
    }

    pub fn survivors(&self) -> impl Iterator<Item = (usize, f64)> {
        (0..self.len)
            .map(|k| (self.origins[k], self.measure * self.blocks[k / WIDTH * self.stride()].0[k % WIDTH]))
    }
}
