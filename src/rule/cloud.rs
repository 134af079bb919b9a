//! The points being reduced, in whitened coordinates.

use fearless_simd::{Select, Simd, SimdBase, SimdFloat, f64x8};

use crate::host::limits::MAX_DIM;
use crate::host::list::List;
use crate::host::simd::dispatch;
use crate::math::vector::{Point, add, add_scaled, dot, max_norm, sub, vector};
use crate::math::wide::{WIDTH, Wide, places};
use crate::reference::monomials::Space;
use crate::sweep::points::Points;

/// Unit normals that differ by no more than this are those of one plane.
const NORMAL_ROUNDING: f64 = 1e-15;

/// Points in blocks of eight, with weights of zero in spare lanes.
#[derive(Default)]
pub struct Swarm {
    pub len: usize,
    /// The vectors of a block: the weights, the coordinates, and perhaps normals.
    pub stride: usize,
    pub blocks: List<Wide>,
}

impl Swarm {
    pub fn restart(&mut self, len: usize, stride: usize) {
        (self.len, self.stride) = (len, stride);
        self.blocks.reset(len.div_ceil(WIDTH) * stride, Wide::ZERO);
    }

    #[inline(always)]
    pub fn n_blocks(&self) -> usize {
        self.len.div_ceil(WIDTH)
    }

    #[inline(always)]
    pub fn block(&self, block: usize) -> &[Wide] {
        &self.blocks[block * self.stride..][..self.stride]
    }

    #[inline(always)]
    pub fn block_mut(&mut self, block: usize) -> &mut [Wide] {
        &mut self.blocks[block * self.stride..][..self.stride]
    }

    /// A point's weight, and its first `rank` coordinates.
    #[inline(always)]
    pub fn get(&self, point: usize, rank: usize) -> (f64, Point) {
        let (block, mut x) = (self.block(point / WIDTH), Point::default());
        (0..rank).for_each(|axis| x[axis] = block[1 + axis].0[point % WIDTH]);
        (block[0].0[point % WIDTH], x)
    }

    #[inline(always)]
    pub fn set(&mut self, point: usize, weight: f64, x: &[f64]) {
        let block = self.block_mut(point / WIDTH);
        block[0].0[point % WIDTH] = weight;
        block[1..].iter_mut().zip(x).for_each(|(lanes, &x)| lanes.0[point % WIDTH] = x);
    }

    pub fn push(&mut self, weight: f64, x: &[f64]) {
        self.len += 1;
        self.blocks.resize(self.n_blocks() * self.stride, Wide::ZERO);
        self.set(self.len - 1, weight, x);
    }
}

/// The map from whitened coordinates: x = center + Σ ξ_k axes[k].
#[derive(Default)]
pub struct Whitening {
    /// The number of directions in which the points spread.
    pub rank: usize,
    center: Point,
    axes: [Point; MAX_DIM],
    /// For each of the axes, a coordinate on which all later ones are zero.
    pivots: [usize; MAX_DIM],
    /// The spacing of doubles at the greatest coordinate on each axis, to a factor of two.
    ulps: Point,
}

impl Whitening {
    #[inline(always)]
    pub fn to_white(&self, x: Point) -> Point {
        self.step_to_white(sub(x, self.center))
    }

    /// How far rounding may move a point, in whitened coordinates.
    pub fn grain(&self, dim: usize) -> f64 {
        let along = |own: usize| vector(|axis| if axis == own { self.ulps[axis] } else { 0.0 });
        (0..dim).map(|axis| max_norm(self.step_to_white(along(axis)))).sum()
    }

    #[inline(always)]
    fn step_to_white(&self, mut rest: Point) -> Point {
        let mut white = Point::default();
        for k in 0..self.rank {
            white[k] = rest[self.pivots[k]] / self.spread(k);
            rest = add_scaled(rest, -white[k], self.axes[k]);
        }
        white
    }

    pub fn to_given(&self, white: Point) -> Point {
        add(
            self.center,
            (0..self.rank).fold(Point::default(), |sum, k| add_scaled(sum, white[k], self.axes[k])),
        )
    }

    /// A plane's normal in whitened coordinates, of any length.
    #[inline(always)]
    pub fn normal_to_white(&self, normal: Point) -> Point {
        vector(|k| if k < self.rank { dot(normal, self.axes[k]) } else { 0.0 })
    }

    /// The standard deviation along an axis. The first is the widest, and the last the thinnest.
    #[inline(always)]
    pub fn spread(&self, k: usize) -> f64 {
        self.axes[k][self.pivots[k]]
    }
}

#[derive(Default)]
pub struct Cloud {
    pub points: Swarm,
    pub whitening: Whitening,
    pub dim: usize,
    /// The components of the normal that need moments of their own: none unless the normal varies.
    pub n_normals: usize,
    /// The weights are held divided by this, their sum.
    pub measure: f64,
}

impl Cloud {
    /// Points of a face that spread by no more than `flat_ulps` across it lie in its plane. A solid is as thick as it is.
    pub fn load(&mut self, dense: &Points, space: Space, flat_ulps: f64) {
        let (dim, normals) = (dense.dim(), dense.normals().unwrap_or_default());
        let varies = normals
            .chunks(dim)
            .any(|normal| normal.iter().zip(normals).any(|(a, b)| (a - b).abs() > NORMAL_ROUNDING));
        (self.dim, self.n_normals) = (dim, if varies { dim } else { 0 });
        self.points.restart(dense.len(), 1 + dim + self.n_normals);
        dispatch!(simd => {
            self.gather(simd, dense);
            self.whiten(simd, if normals.is_empty() { 0.0 } else { flat_ulps * max_norm(self.whitening.ulps) }, space);
        });
    }

    #[inline(always)]
    fn gather<S: Simd>(&mut self, simd: S, dense: &Points) {
        let (dim, len, stride) = (self.dim, self.points.len, self.points.stride);
        let (weights, coords, normals) =
            (dense.weights(), dense.coords(), dense.normals().unwrap_or_default());
        let (mut measure, mut reach) = (f64x8::splat(simd, 0.0), [Wide::ZERO; MAX_DIM]);
        for (k, block) in self.points.blocks.chunks_exact_mut(stride).enumerate() {
            let (first, count) = (k * WIDTH, WIDTH.min(len - k * WIDTH));
            transpose(&weights[first..][..count], &mut block[..1]);
            transpose(&coords[first * dim..][..count * dim], &mut block[1..=dim]);
            if self.n_normals > 0 {
                transpose(&normals[first * dim..][..count * dim], &mut block[1 + dim..]);
            }
            block[0] = Wide::of(
                places(simd, k).simd_lt(len as f64).select(block[0].load(simd), f64x8::splat(simd, 0.0)),
            );
            measure += block[0].load(simd);
            for (reach, x) in reach.iter_mut().zip(&block[1..=dim]) {
                *reach = Wide::of(reach.load(simd).max(x.load(simd).abs()));
            }
        }
        (self.measure, self.whitening.ulps) = (measure.reduce_sum(), Point::default());
        for axis in 0..dim {
            self.whitening.ulps[axis] = f64::EPSILON * reach[axis].load(simd).reduce_max();
        }
        for block in self.points.blocks.chunks_exact_mut(stride) {
            block[0] = Wide::of(block[0].load(simd) / self.measure);
        }
    }

    /// The weighted mean of the product of two coordinates; `None` stands for the constant 1.
    #[inline(always)]
    fn mean<S: Simd>(&self, simd: S, a: usize, b: Option<usize>) -> f64 {
        let mut sum = f64x8::splat(simd, 0.0);
        for k in 0..self.points.n_blocks() {
            let block = self.points.block(k);
            let other = b.map_or(Wide::splat(1.0), |b| block[1 + b]);
            sum = (block[0].load(simd) * block[1 + a].load(simd)).mul_add(other.load(simd), sum);
        }
        sum.reduce_sum()
    }

    /// Gives the coordinates mean 0 and unit covariance, by Gram-Schmidt with pivoting. Monomials of a thin or
    /// slanted cell would otherwise be dependent to round-off. A direction thinner than `flat` is dropped.
    /// A shear would change a tensor space, so its axes are only scaled.
    #[inline(always)]
    fn whiten<S: Simd>(&mut self, simd: S, flat: f64, space: Space) {
        let (dim, n_blocks) = (self.dim, self.points.n_blocks());
        let ulps = self.whitening.ulps;
        self.whitening =
            Whitening { rank: dim, pivots: std::array::from_fn(|k| k), ulps, ..Whitening::default() };
        for axis in 0..dim {
            let mean = self.mean(simd, axis, None);
            self.whitening.center[axis] = mean;
            for k in 0..n_blocks {
                let x = &mut self.points.block_mut(k)[1 + axis];
                *x = Wide::of(x.load(simd) - mean);
            }
        }
        for axis in 0..dim {
            let (mut widest, mut variance) = (axis, 0.0);
            for other in axis..dim {
                let own = self.mean(simd, other, Some(other));
                if own > variance {
                    (widest, variance) = (other, own);
                }
            }
            let spread = variance.sqrt();
            if spread <= flat {
                self.whitening.rank = axis.max(1);
                return;
            }
            self.whitening.pivots.swap(axis, widest);
            self.whitening.axes[axis][self.whitening.pivots[axis]] = spread;
            for k in 0..n_blocks {
                let block = self.points.block_mut(k);
                let x = block[1 + widest].load(simd) * (1.0 / spread);
                block[1 + widest] = block[1 + axis];
                block[1 + axis] = Wide::of(x);
            }
            for other in (axis + 1..dim).filter(|_| space == Space::Total) {
                let share = self.mean(simd, axis, Some(other));
                self.whitening.axes[axis][self.whitening.pivots[other]] = share;
                for k in 0..n_blocks {
                    let block = self.points.block_mut(k);
                    block[1 + other] =
                        Wide::of(block[1 + axis].load(simd).mul_add(-share, block[1 + other].load(simd)));
                }
            }
        }
    }
}

/// Spreads up to eight interleaved points over the lanes. The last one also fills any that are left.
#[inline(always)]
fn transpose(points: &[f64], axes: &mut [Wide]) {
    #[inline(always)]
    fn whole<const D: usize>(points: &[f64], axes: &mut [Wide]) {
        let points: [[f64; D]; WIDTH] = points.as_chunks().0.as_chunks().0[0];
        for axis in 0..D {
            axes[axis] = Wide::from_fn(|lane| points[lane][axis]);
        }
    }
    let dim = axes.len();
    match (dim, points.len() == WIDTH * dim) {
        (1, true) => whole::<1>(points, axes),
        (2, true) => whole::<2>(points, axes),
        (3, true) => whole::<3>(points, axes),
        _ => (0..dim).for_each(|axis| {
            axes[axis] = Wide::from_fn(|lane| points[(lane * dim).min(points.len() - dim) + axis])
        }),
    }
}

/// Fills `terms` with `first` times each monomial, for a block's coordinates. See [`Space::fill_steps`].
#[inline(always)]
pub fn fill_terms<S: Simd>(simd: S, steps: &[[u32; 2]], first: Wide, coords: &[Wide], terms: &mut [Wide]) {
    terms[0] = first;
    for (monomial, &[parent, axis]) in steps.iter().enumerate().skip(1) {
        terms[monomial] = Wide::of(terms[parent as usize].load(simd) * coords[axis as usize].load(simd));
    }
}
