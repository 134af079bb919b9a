//! Dense matrices in rows of vectors: Gram matrices, their Cholesky factors, and solves.

use fearless_simd::{Select, Simd, SimdBase, SimdFloat, f64x8};

use crate::host::list::List;
use crate::host::simd::dispatch;
use crate::math::vector::lesser;
use crate::math::wide::{WIDTH, Wide, places};

/// A symmetric matrix, held as its upper triangle; or its factor U, with UᵀU = A.
#[derive(Default)]
pub struct Square {
    n: usize,
    /// The vectors of a row. There are rows of zeros up to as many numbers.
    width: usize,
    entries: List<Wide>,
    /// The diagonal; of a factor, its reciprocals, while the entries hold zeros there.
    diagonal: List<Wide>,
}

impl Square {
    /// Zeros.
    pub fn restart(&mut self, n: usize) {
        (self.n, self.width) = (n, n.div_ceil(WIDTH));
        self.entries.reset(self.width * WIDTH * self.width, Wide::ZERO);
    }

    #[inline(always)]
    pub fn row_mut(&mut self, row: usize) -> &mut [Wide] {
        &mut self.entries[row * self.width..][..self.width]
    }

    /// Becomes `factor` times the other matrix.
    pub fn assign(&mut self, other: &Self, factor: f64) {
        (self.n, self.width) = (other.n, other.width);
        self.entries.resize(other.entries.len(), Wide::ZERO);
        dispatch!(simd => for row in 0..self.width * WIDTH {
            for place in row * self.width + row / WIDTH..(row + 1) * self.width {
                self.entries[place] = Wide::of(other.entries[place].load(simd) * factor);
            }
        });
    }

    /// Adds the outer product of each of these rows with itself.
    pub fn add_squares(&mut self, rows: &[Wide]) {
        for (group, panel) in self.entries.chunks_exact_mut(WIDTH * self.width).enumerate() {
            add_to_panel(panel, group, rows, 1.0);
        }
    }

    /// Becomes its own factor. Returns the least share of a diagonal entry that was left as its pivot.
    pub fn factor(&mut self) -> f64 {
        let (width, mut least) = (self.width, 1.0);
        self.diagonal.refill(
            (0..width).map(|group| {
                Wide::from_fn(|lane| self.entries[(group * WIDTH + lane) * width + group].0[lane])
            }),
        );
        for (group, diagonal) in self.diagonal.iter_mut().enumerate() {
            let (done, panel) =
                self.entries[..(group + 1) * WIDTH * width].split_at_mut(group * WIDTH * width);
            add_to_panel(panel, group, done, -1.0);
            least = lesser(
                least,
                dispatch!(simd => factor_panel(simd, panel, group, &mut diagonal.0[..WIDTH.min(self.n - group * WIDTH)])),
            );
        }
        least
    }

    /// Solves Uᵀz = b for each of the rows b, in place.
    pub fn solve_lower(&self, rows: &mut [Wide]) {
        let width = self.width;
        dispatch!(simd => for (group, diagonal) in self.diagonal.iter().enumerate() {
            let panel = &self.entries[group * WIDTH * width..][..WIDTH * width];
            for row in rows.chunks_exact_mut(width) {
                let mut own = row[group].0;
                for lane in 0..WIDTH {
                    own[lane] *= diagonal.0[lane];
                    for later in lane + 1..WIDTH {
                        own[later] -= own[lane] * panel[lane * width + group].0[later];
                    }
                }
                row[group].0 = own;
                for block in group + 1..width {
                    let mut sum = row[block].load(simd);
                    for lane in 0..WIDTH {
                        sum = panel[lane * width + block].load(simd).mul_add(-own[lane], sum);
                    }
                    row[block] = Wide::of(sum);
                }
            }
        });
    }

    /// Solves Uy = z in place.
    pub fn solve_upper(&self, row: &mut [Wide]) {
        let width = self.width;
        dispatch!(simd => for (group, diagonal) in self.diagonal.iter().enumerate().rev() {
            let panel = &self.entries[group * WIDTH * width..][..WIDTH * width];
            let mut own = (row[group].load(simd) - products(simd, &panel[group + 1..], width, &row[group + 1..])).to_array();
            for lane in (0..WIDTH).rev() {
                own[lane] *= diagonal.0[lane];
                for earlier in 0..lane {
                    own[earlier] -= own[lane] * panel[earlier * width + group].0[lane];
                }
            }
            row[group].0 = own;
        });
    }
}

#[inline(always)]
pub fn dot<S: Simd>(simd: S, a: &[Wide], b: &[Wide]) -> f64 {
    let mut sum = f64x8::splat(simd, 0.0);
    for (a, b) in a.iter().zip(b) {
        sum = a.load(simd).mul_add(b.load(simd), sum);
    }
    sum.reduce_sum()
}

/// The dot products with `other` of up to eight rows that are `stride` vectors apart, and 0 for each that is missing.
#[inline(always)]
pub fn products<S: Simd>(simd: S, rows: &[Wide], stride: usize, other: &[Wide]) -> f64x8<S> {
    let mut sums = [Wide::ZERO; WIDTH];
    for lane in 0..WIDTH {
        let mut sum = f64x8::splat(simd, 0.0);
        for (a, b) in rows.get(lane * stride..).unwrap_or_default().iter().zip(other) {
            sum = a.load(simd).mul_add(b.load(simd), sum);
        }
        sums[lane] = Wide::of(sum);
    }
    totals(simd, &sums)
}

/// The sum of each of eight vectors.
#[inline(always)]
pub fn totals<S: Simd>(simd: S, vectors: &[Wide; WIDTH]) -> f64x8<S> {
    let mut sums = [f64x8::splat(simd, 0.0); WIDTH];
    for k in 0..WIDTH {
        sums[k] = vectors[k].load(simd);
    }
    for count in [4, 2, 1] {
        for k in 0..count {
            let (even, odd) = sums[2 * k].deinterleave(sums[2 * k + 1]);
            sums[k] = even + odd;
        }
    }
    sums[0]
}

/// Adds `sign` times the rows' outer products to eight rows of a triangle, a tile at a time in registers.
fn add_to_panel(panel: &mut [Wide], group: usize, rows: &[Wide], sign: f64) {
    dispatch!(simd => add_tiles(simd, panel, group, rows, sign));
}

#[inline(always)]
fn add_tiles<S: Simd>(simd: S, panel: &mut [Wide], group: usize, rows: &[Wide], sign: f64) {
    // With narrower registers, eight sums would not fit.
    let (width, tall) = (panel.len() / WIDTH, if S::f64s::LEN < WIDTH { WIDTH / 2 } else { WIDTH });
    for block in group..width {
        for first in (0..WIDTH).step_by(tall) {
            let mut sums = [f64x8::splat(simd, 0.0); WIDTH];
            for row in rows.chunks_exact(width) {
                let (factors, lanes) = (&row[group].0[first..first + tall], row[block].load(simd));
                for k in 0..tall {
                    sums[k] = lanes.mul_add(factors[k], sums[k]);
                }
            }
            for k in 0..tall {
                let own = &mut panel[(first + k) * width + block];
                *own = Wide::of(sums[k].mul_add(sign, own.load(simd)));
            }
        }
    }
}

/// Finishes eight rows of a factor, from which the rows above have been taken.
#[inline(always)]
fn factor_panel<S: Simd>(simd: S, panel: &mut [Wide], group: usize, diagonal: &mut [f64]) -> f64 {
    let (width, mut least) = (panel.len() / WIDTH, 1.0);
    // This share of each diagonal entry is added to it, so that no pivot is left with rounding alone.
    let shift = (width * WIDTH) as f64 * f64::EPSILON;
    let (mut corner, mut shrinks) = ([f64x8::splat(simd, 0.0); WIDTH], [0.0; WIDTH]);
    for lane in 0..WIDTH {
        corner[lane] = panel[lane * width + group].load(simd);
    }
    for lane in 0..WIDTH {
        let Some(entry) = diagonal.get_mut(lane) else { break };
        let pivot = corner[lane][lane].abs() + (shift * *entry + f64::MIN_POSITIVE);
        // The later rows wait only for the division, and not for the root.
        let shares = corner[lane] * (-1.0 / pivot);
        for later in lane + 1..WIDTH {
            corner[later] = shares.mul_add(corner[lane][later], corner[later]);
        }
        (least, shrinks[lane]) = (lesser(least, pivot / *entry), 1.0 / pivot.sqrt());
        *entry = shrinks[lane];
        let is_past = places(simd, 0).simd_gt(lane as f64);
        panel[lane * width + group] =
            Wide::of(is_past.select(corner[lane] * shrinks[lane], f64x8::splat(simd, 0.0)));
    }
    for block in group + 1..width {
        let mut rows = [f64x8::splat(simd, 0.0); WIDTH];
        for lane in 0..WIDTH {
            let mut sum = panel[lane * width + block].load(simd);
            for earlier in 0..lane {
                sum = rows[earlier].mul_add(-panel[earlier * width + group].0[lane], sum);
            }
            rows[lane] = sum * shrinks[lane];
            panel[lane * width + block] = Wide::of(rows[lane]);
        }
    }
    least
}
