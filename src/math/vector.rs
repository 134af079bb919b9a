//! Arithmetic on points held as plain arrays.

/// The most dimensions of a region.
pub const MAX_DIM: usize = 8;

/// A point of any dimension, padded with zeros.
pub type Point = [f64; MAX_DIM];

pub type Xyz = [f64; 3];

/// Like `array::from_fn`, but sure to be inlined into a kernel.
#[inline(always)]
pub fn vector<const D: usize>(mut entry: impl FnMut(usize) -> f64) -> [f64; D] {
    let mut result = [0.0; D];
    for axis in 0..D {
        result[axis] = entry(axis);
    }
    result
}

/// The same for entries of a few instructions, which are inlined anyway. Its loop is unrolled once, before that,
/// where `inline(always)` would leave the compiler a loop at every use.
#[inline]
pub fn entrywise<const D: usize>(entry: impl Fn(usize) -> f64) -> [f64; D] {
    let (mut result, mut axis) = ([0.0; D], 0);
    while axis < D {
        result[axis] = entry(axis);
        axis += 1;
    }
    result
}

/// The first `D` coordinates, padded with zeros where there are fewer.
#[inline(always)]
pub fn fit<const D: usize>(x: &[f64]) -> [f64; D] {
    entrywise(|axis| x.get(axis).copied().unwrap_or(0.0))
}

#[inline(always)]
pub fn add<const D: usize>(a: [f64; D], b: [f64; D]) -> [f64; D] {
    entrywise(|axis| a[axis] + b[axis])
}

#[inline(always)]
pub fn sub<const D: usize>(a: [f64; D], b: [f64; D]) -> [f64; D] {
    entrywise(|axis| a[axis] - b[axis])
}

#[inline(always)]
pub fn scale<const D: usize>(a: [f64; D], factor: f64) -> [f64; D] {
    entrywise(|axis| a[axis] * factor)
}

/// a + factor b
#[inline(always)]
pub fn add_scaled<const D: usize>(a: [f64; D], factor: f64, b: [f64; D]) -> [f64; D] {
    entrywise(|axis| a[axis] + factor * b[axis])
}

#[inline(always)]
pub fn lerp<const D: usize>(a: [f64; D], b: [f64; D], t: f64) -> [f64; D] {
    add_scaled(a, t, sub(b, a))
}

#[inline(always)]
pub fn abs<const D: usize>(a: [f64; D]) -> [f64; D] {
    entrywise(|axis| a[axis].abs())
}

#[inline]
pub fn dot<const D: usize>(a: [f64; D], b: [f64; D]) -> f64 {
    let mut sum = a[0] * b[0];
    for axis in 1..D {
        sum += a[axis] * b[axis];
    }
    sum
}

#[inline(always)]
pub fn least<const D: usize>(a: [f64; D], b: [f64; D]) -> [f64; D] {
    entrywise(|axis| lesser(a[axis], b[axis]))
}

#[inline(always)]
pub fn greatest<const D: usize>(a: [f64; D], b: [f64; D]) -> [f64; D] {
    entrywise(|axis| greater(a[axis], b[axis]))
}

/// `f64::max` without its care for NaN, which triples the cost.
#[inline(always)]
pub fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

#[inline(always)]
pub fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

#[inline]
pub fn max_norm<const D: usize>(a: [f64; D]) -> f64 {
    let mut most = 0.0;
    for axis in 0..D {
        most = greater(most, a[axis].abs());
    }
    most
}

/// Sums of squares in this range have neither overflowed nor lost digits to underflow.
const SAFE_SQUARES: std::ops::Range<f64> = 1e-290..1e290;

/// The Euclidean length, also where its square would overflow or underflow.
#[inline(always)]
pub fn norm<const D: usize>(a: [f64; D]) -> f64 {
    let square = dot(a, a);
    if SAFE_SQUARES.contains(&square) {
        return square.sqrt();
    }
    norm_by_scaling(a)
}

#[cold]
#[inline(never)]
fn norm_by_scaling<const D: usize>(a: [f64; D]) -> f64 {
    let size = max_norm(a);
    let scaled: [f64; D] = vector(|axis| a[axis] / size);
    if size == 0.0 { 0.0 } else { size * dot(scaled, scaled).sqrt() }
}

/// The zero vector stays zero.
#[inline(always)]
pub fn unit<const D: usize>(a: [f64; D]) -> [f64; D] {
    let length = norm(a);
    if length == 0.0 { a } else { entrywise(|axis| a[axis] / length) }
}

#[inline(always)]
pub fn longest_axis<const D: usize>(a: [f64; D]) -> usize {
    (1..D).fold(0, |best, axis| if a[axis].abs() > a[best].abs() { axis } else { best })
}

/// a b - c d to within two roundings (Kahan), which keeps the area of a needle.
#[inline(always)]
pub fn difference_of_products(a: f64, b: f64, c: f64, d: f64) -> f64 {
    let product = c * d;
    a.mul_add(b, -product) - c.mul_add(d, -product)
}

/// The vector times the power of two that brings `size` near 1, which rounds nothing.
#[inline]
pub fn rescaled<const D: usize>(a: [f64; D], size: f64) -> [f64; D] {
    // One factor cannot lift a subnormal size far enough.
    let first = unit_scale(size);
    scale(scale(a, first), unit_scale(size * first))
}

/// The power of two that brings `size` near 1, as far as one factor can.
#[inline]
pub fn unit_scale(size: f64) -> f64 {
    f64::from_bits((2046 - (size.to_bits() >> 52).clamp(1, 2045)) << 52)
}

/// For tests of shape, where [`cross`] would be needlessly careful.
#[inline(always)]
pub fn quick_cross(a: Xyz, b: Xyz) -> Xyz {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

#[inline(always)]
pub fn cross(a: Xyz, b: Xyz) -> Xyz {
    [
        difference_of_products(a[1], b[2], a[2], b[1]),
        difference_of_products(a[2], b[0], a[0], b[2]),
        difference_of_products(a[0], b[1], a[1], b[0]),
    ]
}

/// Twice the signed area of the triangle a b c.
#[inline(always)]
pub fn turn(a: [f64; 2], b: [f64; 2], c: [f64; 2]) -> f64 {
    (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
}

/// A number that rises with a vector's angle, from -2 to 2.
#[inline(always)]
pub fn pseudo_angle([x, y]: [f64; 2]) -> f64 {
    (1.0 - x / (x.abs() + y.abs() + f64::MIN_POSITIVE)).copysign(y)
}

/// The average, taken about the first point so that distance from the origin costs nothing; 0 if there is none.
pub fn average<const D: usize>(mut points: impl Iterator<Item = [f64; D]>) -> [f64; D] {
    let Some(first) = points.next() else { return [0.0; D] };
    let (sum, count) = points.fold(([0.0; D], 1.0), |(sum, count), x| (add(sum, sub(x, first)), count + 1.0));
    vector(|axis| first[axis] + sum[axis] / count)
}
