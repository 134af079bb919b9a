//! The rule in the radial coordinate, which takes up the kernel's power.
//!
//! With ρ = ξ^α the map is equation (15), its Jacobian is (16), and the power that is left is that of (17).

use super::singularity::Singularity;
use crate::host::error::{Result, ensure};
use crate::host::limits::{MAX_ALPHA, MAX_DIM, MAX_ORDER};
use crate::host::list::List;
use crate::reference::gauss::{self, Node};

/// A power this near a whole number, for each unit of α, is whole: a β such as 1/3 comes rounded.
const POWER_ROUNDING: f64 = 1e-13;

/// The rule in ξ, where the radial coordinate is ρ = ξ^α.
#[derive(Clone, Copy, PartialEq)]
pub struct Radial {
    pub is_legendre: bool,
    /// 0 stands for the least integer that leaves a polynomial power.
    pub alpha: f64,
}

/// Whether ξ^(α (rank - β) - 1) is a polynomial.
pub fn leaves_polynomial(alpha: f64, rank: usize, beta: f64) -> bool {
    let power = alpha * (rank as f64 - beta);
    (power - power.round()).abs() <= POWER_ROUNDING * alpha && power > 0.5
}

impl Radial {
    pub const DEFAULT: Self = Self { is_legendre: false, alpha: 1.0 };

    /// The value of α; NaN if 0 was given and no integer serves.
    pub fn alpha_for(&self, set: &Singularity) -> f64 {
        let least = || {
            (1..=MAX_ALPHA as u32).map(f64::from).find(|&alpha| leaves_polynomial(alpha, set.codim, set.beta))
        };
        if self.alpha == 0.0 { least().unwrap_or(f64::NAN) } else { self.alpha }
    }

    pub fn check(&self, set: &Singularity, has_orders: bool) -> Result {
        let (alpha, beta) = (self.alpha_for(set), set.beta);
        ensure!(
            !alpha.is_nan(),
            Unsupported,
            "no integer alpha up to {MAX_ALPHA} leaves a polynomial power with beta {beta}"
        );
        if has_orders {
            return Ok(());
        }
        ensure!(
            alpha.fract() == 0.0,
            Unsupported,
            "without given orders alpha must be an integer, not {alpha}"
        );
        ensure!(
            !self.is_legendre || leaves_polynomial(alpha, set.codim, beta),
            Unsupported,
            "without given orders Legendre needs a polynomial power, which alpha {alpha} and beta {beta} do not leave"
        );
        Ok(())
    }

    /// Fills a rule in ρ for the weight ρ^(rank - 1 - β), of a given order or else exact to `degree`.
    pub fn fill(
        &self,
        set: &Singularity,
        rank: usize,
        order: Option<usize>,
        degree: usize,
        rule: &mut List<Node>,
    ) -> Result {
        let alpha = self.alpha_for(set);
        let power = alpha * (rank as f64 - set.beta) - 1.0;
        let is_legendre = self.is_legendre && (order.is_some() || leaves_polynomial(alpha, rank, set.beta));
        let highest = alpha as usize * degree + if is_legendre { power.round() as usize } else { 0 };
        let n = order.unwrap_or(highest / 2 + 1);
        ensure!(
            n <= MAX_ORDER,
            Limit,
            "alpha {alpha} needs the radial order {n}, past the limit of {MAX_ORDER}"
        );
        if is_legendre {
            rule.refill(
                gauss::cached(n, 0)
                    .iter()
                    .map(|node| Node { t: node.t, weight: node.weight * node.t.powf(power) }),
            );
        } else if power.fract() == 0.0 && power < MAX_DIM as f64 {
            rule.assign(gauss::cached(n, power as usize));
        } else {
            rule.resize(n, Node::default());
            gauss::jacobi(power, rule);
        }
        if alpha != 1.0 {
            rule.iter_mut()
                .for_each(|node| *node = Node { t: node.t.powf(alpha), weight: alpha * node.weight });
        }
        Ok(())
    }
}
