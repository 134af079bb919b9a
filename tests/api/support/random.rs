//! Uniform random numbers and points.

use fastrand::Rng;

pub fn between(low: f64, high: f64, rng: &mut Rng) -> f64 {
    low + (high - low) * rng.f64()
}

/// From -1 to 1.
pub fn shake(rng: &mut Rng) -> f64 {
    between(-1.0, 1.0, rng)
}

/// In the unit box.
pub fn random_point(dim: usize, rng: &mut Rng) -> Vec<f64> {
    (0..dim).map(|_| rng.f64()).collect()
}
