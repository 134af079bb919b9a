//! The documented limits, and their checks.

use super::error::{Result, ensure, fail};
pub use crate::math::vector::MAX_DIM;

pub const MAX_DEGREE: usize = 40;
pub const MAX_ORDER: usize = 1024;
pub const MAX_SPLINE_DEGREE: usize = 25;
/// Beyond this, a rational patch can move so fast near its rim that sampling misses part of it.
pub const MAX_WEIGHT_RATIO: f64 = 1e6;
/// How far from closed a boundary of patches may be, relative to its size.
pub const MAX_LEAK: f64 = 1e-4;
pub const FINEST_TOLERANCE: f64 = 1e-14;
/// The greatest power of a Gauss-Jacobi weight.
pub const MAX_POWER: f64 = 1000.0;
/// The greatest power by which the radial coordinate is scaled.
pub const MAX_ALPHA: f64 = 64.0;
/// The least. As α nears 0 the radial weight's power nears -1, where it has no integral.
pub const MIN_ALPHA: f64 = 1e-3;
/// The most moments of one region.
pub const MAX_MONOMIALS: usize = 1 << 22;
/// The most moments that compression keeps; its work grows with their cube.
pub const MAX_COMPRESSED: usize = 4096;
/// The most vertices, faces or cells in one array.
pub const MAX_ITEMS: usize = 1 << 28;
/// The most corners of one region, which leaves room to number its triangles in 32 bits.
pub const MAX_CORNERS: usize = 1 << 26;
pub const MAX_THREADS: usize = 1024;

/// Refuses a number that is below `least`, which is not negative, or past the `limit`.
#[inline(always)]
pub fn check_range(name: &str, n: i32, least: i32, limit: usize) -> Result<usize> {
    if n >= least && n as usize <= limit { Ok(n as usize) } else { out_of_range(name, n, least, limit) }
}

#[cold]
fn out_of_range(name: &str, n: i32, least: i32, limit: usize) -> Result<usize> {
    ensure!(n >= 0 || least > 0, Argument, "{name} is {n}, but must not be negative");
    ensure!(n >= least, Argument, "{name} is {n}, but must be at least {least}");
    fail!(Limit, "{name} is {n}, past the limit of {limit}")
}

#[inline(always)]
pub fn check_size(n: i32, name: &str) -> Result<usize> {
    check_range(name, n, 0, MAX_ITEMS)
}

pub fn check_dim(dim: i32, least: i32) -> Result<usize> {
    check_range("dim", dim, least, MAX_DIM)
}

#[inline]
pub fn check_degree(degree: i32) -> Result<usize> {
    check_range("the degree", degree, 0, MAX_DEGREE)
}

pub fn check_order(order: i32, least: i32) -> Result<usize> {
    check_range("the order", order, least, MAX_ORDER)
}

/// 10^(180 / max(dim, 2)): measures, and the squares of lengths and areas, then stay well inside the range
/// of a double.
#[inline]
pub const fn max_coordinate(dim: usize) -> f64 {
    [1e90, 1e90, 1e60, 1e45, 1e36, 1e30, 1e25, 1e22][dim - 1]
}

/// Refuses a point that is not finite or too far out. `name` says which point it is.
#[inline(always)]
pub fn check_point(point: &[f64], name: impl std::fmt::Display) -> Result {
    let limit = max_coordinate(point.len());
    if point.iter().all(|x| x.abs() <= limit) { Ok(()) } else { refuse_point(point, &name) }
}

#[cold]
fn refuse_point(point: &[f64], name: &dyn std::fmt::Display) -> Result {
    let limit = max_coordinate(point.len());
    for &x in point {
        ensure!(x.is_finite(), Argument, "{name} has a coordinate that is not finite ({x})");
        ensure!(x.abs() <= limit, Limit, "{name} has the coordinate {x:e}, past the limit of {limit:e}");
    }
    Ok(())
}

/// Refuses a region so small that its measure could underflow.
pub fn check_extent(dim: usize, extent: f64) -> Result {
    let least = 1.0 / max_coordinate(dim);
    ensure!(extent == 0.0 || extent >= least, Limit, "the extent {extent:e} is below the limit of {least:e}");
    Ok(())
}
