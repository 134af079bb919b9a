//! The Chebyshev coefficients of the probes along a line.

use once_cell::race::OnceBox;

use super::probe::N_PROBES;
use crate::host::list::List;
use crate::host::memory::boxed;
use crate::math::vector::max_norm;
use crate::math::wide::{WIDTH, Wide};

/// The numbers of samples along a line that are tried.
pub const SIZES: [usize; 5] = [8, 16, 32, 64, 128];
pub const MAX_BLOCKS: usize = SIZES[SIZES.len() - 1] / WIDTH;

/// From values at Chebyshev points of [0, 1] to coefficients.
pub struct Transform {
    pub nodes: List<Wide>,
    /// For each node, its share in each coefficient.
    shares: List<Wide>,
}

impl Transform {
    /// For the size `SIZES[size]`.
    pub fn get(size: usize) -> &'static Self {
        static TRANSFORMS: [OnceBox<Transform>; SIZES.len()] = [const { OnceBox::new() }; SIZES.len()];
        TRANSFORMS[size].get_or_init(|| {
            let n = SIZES[size];
            // The angle is reduced exactly, which keeps the noise in the coefficients near one ulp.
            let cosine = |node: usize, k: usize| {
                let turns = (2 * node + 1) * k % (4 * n);
                (std::f64::consts::FRAC_PI_2 * (n as f64 - turns.min(4 * n - turns) as f64) / n as f64).sin()
            };
            let blocks = || (0..n).step_by(WIDTH);
            let nodes =
                blocks().map(|first| Wide::from_fn(|lane| 0.5 - 0.5 * cosine(first + lane, 1))).collect();
            let shares = (0..n).flat_map(|node| {
                blocks().map(move |first| Wide::from_fn(|lane| 2.0 * cosine(node, first + lane) / n as f64))
            });
            boxed(Self { nodes, shares: shares.collect() })
        })
    }

    /// For each of two ascending thresholds, the index of the last coefficient of any probe that is above it.
    #[inline(always)]
    pub fn last_above(&self, values: &[[Wide; MAX_BLOCKS]; N_PROBES], thresholds: [f64; 2]) -> [usize; 2] {
        let (n_blocks, mut lower) = (self.nodes.len(), None);
        for block in (0..n_blocks).rev() {
            let mut coefficients = [Wide::ZERO; N_PROBES];
            for node in 0..n_blocks * WIDTH {
                let shares = self.shares[node * n_blocks + block];
                for k in 0..N_PROBES {
                    coefficients[k] += shares * values[k][node / WIDTH].0[node % WIDTH];
                }
            }
            let sizes = Wide::from_fn(|lane| max_norm(coefficients.map(|coefficient| coefficient.0[lane])));
            let last =
                |threshold: f64| Some(block * WIDTH + sizes.0.iter().rposition(|&size| size > threshold)?);
            lower = lower.or_else(|| last(thresholds[0]));
            if let Some(upper) = last(thresholds[1]) {
                return [lower.unwrap_or(upper), upper];
            }
        }
        [lower.unwrap_or(0), 0]
    }
}
