//! The scaled boundary map and its Jacobian: equations (1) and (2) of the paper that `sweep::scaled` sets out.
//!
//! They stand here because reference rules and trimmed patches are swept too. An *arm* is s - x₀, from the
//! center to a point of the boundary.

use std::ops::{Add, Mul};

use super::vector::{scale, vector};

/// Equation (1): φ = x₀ + ρ (s - x₀).
#[inline(always)]
pub fn map<const D: usize>(center: [f64; D], rho: f64, arm: [f64; D]) -> [f64; D] {
    vector(|axis| coordinate(center[axis], rho, arm[axis]))
}

/// One coordinate of [`map`], for one point or for one in each lane.
#[inline(always)]
pub fn coordinate<T: Add<Output = T> + Mul<Output = T>>(center: T, rho: T, arm: T) -> T {
    center + rho * arm
}

/// φ - x₀, for a caller that adds the center last, so that a point far from zero is rounded once.
#[inline(always)]
pub fn offset<const D: usize>(rho: f64, arm: [f64; D]) -> [f64; D] {
    scale(arm, rho)
}

/// The radial factor of equation (2), ρ^(rank - 1), where ρ scales `rank` dimensions. The other factor,
/// (s - x₀) . N, belongs to the boundary alone.
#[inline(always)]
pub fn jacobian(rho: f64, rank: usize) -> f64 {
    rho.powi(rank as i32 - 1)
}
