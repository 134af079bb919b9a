//! The scaled boundary cubature rule, of which every volume rule here is a case.
//!
//! E. B. Chin and N. Sukumar, "Scaled boundary cubature scheme in higher dimensions: integration over polytopes
//! and curved regions". Equation numbers throughout the source are that paper's.
//!
//! Let s(t) run over the oriented boundary of a region in d dimensions, with the area vector N(t). Shrinking the
//! boundary towards any center x₀, by a factor ρ from 1 to 0, covers the region once if signs are counted:
//!
//! ```text
//! map        φ(ρ, t) = x₀ + ρ (s(t) - x₀)                  (1)    math::scaled::map
//! Jacobian   J(ρ, t) = ρ^(d - 1) (s(t) - x₀) . N(t)        (2)    math::scaled::jacobian
//! integral   ∫ f dx  = Σ_patches ∫∫ f(φ) J dt dρ           (3)
//! rule       ∫ f dx  ≈ Σ_patches Σ_t Σ_ρ w_t w_ρ f(φ) J    (4)    Ray::points
//! ```
//!
//! A flat face is swept in the same way from a center of its own (7). The nested map (8) is then affine on each
//! sector, a simplex, whose Jacobian is a constant times ρ² η (9). `map` is the fast path for that case.
//!
//! For a kernel r^-β about an affine set of codimension c, each s takes its foot on the set for x₀. Only the c
//! coordinates across the set are scaled, so c replaces d in (2). The distance r is in proportion to ρ, by (13) and
//! (26), which leaves the weight ρ^(c - 1 - β) to the rule in `radial`. `singular::collapse` does all three cases:
//!
//! | Collapse onto | c | Map | Jacobian | Integral |
//! |---|---|---|---|---|
//! | A point | d | (1), or (15) with ρ = ξ^α | (2), (16) | (14), (17) |
//! | A line in 3D | 2 | (24) | (25) | (27) |
//! | A plane in 3D | 1 | The text after (27) | | |

use crate::host::list::List;
use crate::math::scaled;
use crate::reference::gauss::{self, Node};

/// The segment from the center to one sample of the boundary.
#[derive(Clone, Copy)]
pub struct Ray<const D: usize> {
    pub center: [f64; D],
    /// s - x₀
    pub arm: [f64; D],
    /// w_t (s - x₀) . N, times any factor of the integrand that does not depend on ρ.
    pub weight: f64,
}

impl<const D: usize> Ray<D> {
    /// The inner sum of equation (4): the ray's points and weights. The radial weights hold the power of ρ.
    #[inline(always)]
    pub fn points(self, radial: &[Node]) -> impl Iterator<Item = ([f64; D], f64)> {
        radial.iter().map(move |node| (scaled::map(self.center, node.t, self.arm), self.weight * node.weight))
    }
}

/// Fills the radial rule for a smooth integrand: the paper's Gauss-Legendre rule if an order is given, or else the
/// Gauss-Jacobi rule for the weight ρ^(dim - 1) that is exact to `degree`.
pub fn fill_radial(dim: usize, order: Option<usize>, degree: usize, rule: &mut List<Node>) {
    let weighted = |node: &Node| Node { t: node.t, weight: node.weight * scaled::jacobian(node.t, dim) };
    match order {
        Some(order) => rule.refill(gauss::cached(order, 0).iter().map(weighted)),
        None => rule.assign(gauss::cached(degree / 2 + 1, dim - 1)),
    }
}
