//! The documented limits, and the round-off that decides what is flat or touching.

use super::error::{Result, ensure};

pub const MAX_DIM: usize = 8;
pub const MAX_DEGREE: usize = 40;
pub const MAX_ORDER: usize = 1024;
pub const MAX_SPLINE_DEGREE: usize = 25;
/// Beyond this, a rational patch can move so fast near its rim that sampling misses part of it.
pub const MAX_WEIGHT_RATIO: f64 = 1e6;
/// How far from closed a boundary of patches may be, relative to its size.
pub const MAX_LEAK: f64 = 1e-4;
/// The greatest power of a Gauss-Jacobi weight.
pub const MAX_POWER: f64 = 1000.0;
/// The greatest power by which the radial coordinate is scaled.
pub const MAX_ALPHA: f64 = 64.0;
/// The most moments of one region.
pub const MAX_MONOMIALS: usize = 1 << 22;
/// The most moments that compression keeps; its work grows with their cube.
pub const MAX_COMPRESSED: usize = 4096;
/// The most vertices, faces or cells in one array.
pub const MAX_ITEMS: usize = 1 << 28;
/// The most corners of one region, which leaves room to number its triangles in 32 bits.
pub const MAX_CORNERS: usize = 1 << 26;
pub const MAX_THREADS: usize = 1024;

/// 10^(180 / max(dim, 2)): measures, and the squares of lengths and areas, then stay well inside the range
/// of a double.
pub fn max_coordinate(dim: usize) -> f64 {
    [1e90, 1e90, 1e60, 1e45, 1e36, 1e30, 1e25, 1e22][dim - 1]
}

/// Refuses a point that is not finite or too far out. `name` says which point it is.
pub fn check_point(point: &[f64], name: impl std::fmt::Display) -> Result {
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

/// How far rounding may have moved a point of a figure of size `extent` whose coordinates reach `reach`.
/// The cap keeps the shape of a figure that is only a few ulps across.
#[inline(always)]
pub fn round_off(reach: f64, extent: f64) -> f64 {
    super::vector::lesser(4.0 * f64::EPSILON * reach, 1e-6 * extent)
}
