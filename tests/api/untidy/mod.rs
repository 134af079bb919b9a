//! The cells that solvers hold: distorted, rounded and slightly folded.

mod cells;
mod cuts;
mod distorted;
mod folds;
mod stored;
mod trilinear;

use crate::support::*;

/// Runs a case for each seed, and names all that fail.
#[track_caller]
fn for_seeds(n: u64, case: impl Fn(&mut Rng) + std::panic::RefUnwindSafe) {
    let fails = |&seed: &u64| std::panic::catch_unwind(|| case(&mut Rng::with_seed(seed))).is_err();
    let failed: Vec<u64> = (0..rounds(n)).filter(fails).collect();
    assert!(failed.is_empty(), "{} of {} seeds fail: {failed:?}", failed.len(), rounds(n));
}

/// The region has a rule with positive weights and these moments of degree 2.
#[track_caller]
fn assert_positive_rule(region: &Region, options: &Options, frame: &Frame, expected: &[f64], tolerance: f64) {
    let rule = region.try_rule(options).unwrap();
    assert!(rule.all().weights.iter().all(|&weight| weight > 0.0));
    assert_within(&frame.sums(rule.all(), 2), expected, tolerance, "the positive rule");
}
