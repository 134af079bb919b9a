//! Points in SIMD lanes, eight at a time or one with an axis in each lane: their loading and their arithmetic.

use fearless_simd::{Select, Simd, SimdBase, SimdCombine, SimdFloat, f64x4, f64x8, mask64x8};

use super::list::List;
use crate::math::vector::{fit, vector};
use crate::math::wide::WIDTH;

/// Vertices laid out for [`Rows::gather`]: a whole vector for every four coordinates, padded to a power of two.
#[derive(Clone, Copy)]
pub struct Rows<'a, const D: usize>(&'a [[f64; 4]]);

impl<'a, const D: usize> Rows<'a, D> {
    /// The rows of (vertex - center) * shrink.
    #[inline(always)]
    pub fn new<S: Simd>(
        simd: S,
        vertices: &[[f64; D]],
        center: [f64; D],
        shrink: f64,
        rows: &'a mut List<[f64; 4]>,
    ) -> Self {
        let size = vertices.len().next_power_of_two();
        let rows = rows.space(size * D.div_ceil(4));
        for (quad, rows) in rows.chunks_exact_mut(size).enumerate() {
            let center = f64x4::load_array(simd, fit(&center[4 * quad..]));
            for (row, vertex) in rows.iter_mut().zip(vertices) {
                ((f64x4::load_array(simd, fit(&vertex[4 * quad..])) - center) * shrink).store_array(row);
            }
        }
        Self(rows)
    }

    /// The coordinates of eight vertices, by axis.
    #[inline(always)]
    pub fn gather<S: Simd>(self, simd: S, vertex: impl Fn(usize) -> u32) -> [f64x8<S>; D] {
        let (mut axes, size) = ([f64x8::splat(simd, 0.0); D], self.0.len() / D.div_ceil(4));
        assert!(size > 0);
        for quad in 0..D.div_ceil(4) {
            let (rows, mut pairs) = (&self.0[quad * size..][..size], [axes[0]; 4]);
            for k in 0..4 {
                // The mask changes no index, but spares its bounds check.
                let (a, b) = (
                    rows[vertex(2 * k) as usize & (size - 1)],
                    rows[vertex(2 * k + 1) as usize & (size - 1)],
                );
                pairs[k] = f64x4::load_array(simd, a).combine(f64x4::load_array(simd, b));
            }
            let ((xz, yw), (later_xz, later_yw)) =
                (pairs[0].deinterleave(pairs[1]), pairs[2].deinterleave(pairs[3]));
            let ((x, z), (y, w)) = (xz.deinterleave(later_xz), yw.deinterleave(later_yw));
            for axis in 4 * quad..D.min(4 * quad + 4) {
                axes[axis] = [x, y, z, w][axis % 4];
            }
        }
        axes
    }

    /// The same for each corner of eight simplices.
    #[inline(always)]
    pub fn corners<S: Simd>(self, simd: S, simplices: &[[u32; D]; WIDTH]) -> [[f64x8<S>; D]; D] {
        let mut corners = [[f64x8::splat(simd, 0.0); D]; D];
        for corner in 0..D {
            corners[corner] = self.gather(
                simd,
                #[inline(always)]
                |lane| simplices[lane][corner],
            );
        }
        corners
    }
}

/// A short list, filled up to eight entries with copies of its last.
#[inline(always)]
pub fn filled_up<'a, T: Copy>(items: &'a [T], spare: &'a mut Option<[T; WIDTH]>) -> &'a [T] {
    match items {
        [.., last] if items.len() < WIDTH => {
            spare.insert(std::array::from_fn(|k| *items.get(k).unwrap_or(last)))
        }
        _ => items,
    }
}

/// Where a batch starts in a list of `len` entries that was [`filled_up`], and 1 in each lane that is new.
/// The last batch overlaps the one before it, which spares a loop for the remainder.
#[inline(always)]
pub fn batch<S: Simd>(simd: S, first: usize, len: usize) -> (usize, f64x8<S>) {
    let start = first.min(len.saturating_sub(WIDTH));
    let places = f64x8::load_array(simd, [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0]) + start as i32 as f64;
    let is_new = places.simd_ge(first as i32 as f64) & places.simd_lt(len as i32 as f64);
    (start, is_new.select(f64x8::splat(simd, 1.0), f64x8::splat(simd, 0.0)))
}

/// The cross product, compensated as in [`crate::math::vector::cross`].
#[inline(always)]
pub fn cross<S: Simd>(a: [f64x8<S>; 3], b: [f64x8<S>; 3]) -> [f64x8<S>; 3] {
    let mut product = a;
    for axis in 0..3 {
        let (j, k) = ((axis + 1) % 3, (axis + 2) % 3);
        let rounded = a[k] * b[j];
        product[axis] = a[j].mul_sub_precise(b[k], rounded) - a[k].mul_sub_precise(b[j], rounded);
    }
    product
}

/// Eight vectors, by axis.
pub type Xyzs<S> = [f64x8<S>; 3];

#[inline(always)]
pub fn quick_cross<S: Simd>(a: Xyzs<S>, b: Xyzs<S>) -> Xyzs<S> {
    [a[1].mul_sub(b[2], a[2] * b[1]), a[2].mul_sub(b[0], a[0] * b[2]), a[0].mul_sub(b[1], a[1] * b[0])]
}

#[inline(always)]
pub fn dot<S: Simd>(a: Xyzs<S>, b: Xyzs<S>) -> f64x8<S> {
    a[2].mul_add(b[2], a[1].mul_add(b[1], a[0] * b[0]))
}

#[inline(always)]
pub fn sum<S: Simd>(a: Xyzs<S>, b: Xyzs<S>) -> Xyzs<S> {
    [a[0] + b[0], a[1] + b[1], a[2] + b[2]]
}

#[inline(always)]
pub fn difference<S: Simd>(a: Xyzs<S>, b: Xyzs<S>) -> Xyzs<S> {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

#[inline(always)]
pub fn minus<S: Simd>(a: Xyzs<S>, point: [f64; 3]) -> Xyzs<S> {
    [a[0] - point[0], a[1] - point[1], a[2] - point[2]]
}

#[inline(always)]
pub fn times<S: Simd>(a: Xyzs<S>, factor: f64) -> Xyzs<S> {
    [a[0] * factor, a[1] * factor, a[2] * factor]
}

#[inline(always)]
pub fn max_norm<S: Simd>(a: Xyzs<S>) -> f64x8<S> {
    a[0].abs().max(a[1].abs()).max(a[2].abs())
}

#[inline(always)]
pub fn select<S: Simd>(mask: mask64x8<S>, a: Xyzs<S>, b: Xyzs<S>) -> Xyzs<S> {
    [mask.select(a[0], b[0]), mask.select(a[1], b[1]), mask.select(a[2], b[2])]
}

/// A point with an axis in each lane. In 3D the spare lane repeats the last axis, which is quicker than clearing it.
#[inline(always)]
pub fn row<S: Simd, const D: usize>(simd: S, x: &[f64; D]) -> f64x4<S> {
    f64x4::load_array(simd, if D == 3 { vector(|axis| x[axis.min(D - 1)]) } else { fit(x) })
}

/// Each of `D` axes of a [`row`] replaced by the next.
#[inline(always)]
pub fn next_axis<S: Simd, const D: usize>(x: f64x4<S>) -> f64x4<S> {
    f64x4::load_array(x.simd, vector(|axis| x[if axis < D { (axis + 1) % D } else { axis }]))
}

/// The same product as [`cross`] for two such rows.
#[inline(always)]
pub fn row_cross<S: Simd>(a: f64x4<S>, b: f64x4<S>) -> f64x4<S> {
    let (next_a, next_b) = (next_axis::<S, 3>(a), next_axis::<S, 3>(b));
    let rounded = next_a * b;
    next_axis::<S, 3>(a.mul_sub_precise(next_b, rounded) - next_a.mul_sub_precise(b, rounded))
}

/// The sum of a [`row`] in 3D, from the first axis on.
#[inline(always)]
pub fn sum_of_axes<S: Simd>(x: f64x4<S>) -> f64 {
    x[0] + x[1] + x[2]
}
