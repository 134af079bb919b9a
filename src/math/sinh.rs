//! The sinh map, which crowds the nodes of a line towards the foot of a nearby source.
//!
//! With τ measured from the foot and the source at a distance l, put τ = l sinh u. Then dτ = √(τ² + l²) du, which
//! is the distance to the source, and so cancels the peak of 1 / r. It is the paper's t-transfer.

use super::vector::norm;

#[derive(Clone, Copy)]
pub struct Sinh {
    distance: f64,
    /// The first u, and the length of its range.
    start: f64,
    range: f64,
}

impl Sinh {
    /// The map from [0, 1] onto the τ between these `ends`.
    #[inline]
    pub fn new(distance: f64, ends: [f64; 2]) -> Self {
        let [start, end] = ends.map(|tau| (tau / distance).asinh());
        Self { distance, start, range: end - start }
    }

    /// The place and the weight that a node of [0, 1] is carried to.
    #[inline]
    pub fn carry(&self, t: f64, weight: f64) -> (f64, f64) {
        let tau = self.distance * (self.start + self.range * t).sinh();
        (tau, weight * self.range * norm([tau, self.distance]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_node_integrates_the_inverse_distance_at_any_scale() {
        for size in [1e-200, 1.0, 1e200] {
            // The legs 3 and 4, and 3 and 5/4, give asinh(4/3) = ln 3 and asinh(5/12) = ln 1.5.
            let sinh = Sinh::new(3.0 * size, [-1.25 * size, 4.0 * size]);
            let (tau, weight) = sinh.carry(0.3, 1.0);
            assert!((weight / tau.hypot(3.0 * size) - 4.5f64.ln()).abs() < 2e-15);
            assert!((sinh.carry(0.0, 1.0).0 / size + 1.25).abs() < 4e-15);
            assert!((sinh.carry(1.0, 1.0).0 / size - 4.0).abs() < 4e-15);
        }
    }
}
