//! The call for adaptive integration.

use sbc::*;

use super::handles::{
    Integrand, Options, Outcome, Region, options_or_null, outcome, pointwise, trampoline, user,
};

/// When adaptive integration stops.
#[derive(Clone, Copy, Debug)]
pub struct Goal {
    pub relative: f64,
    pub absolute: f64,
    pub budget: i64,
}

impl Goal {
    pub fn relative(relative: f64) -> Goal {
        Goal { relative, absolute: 0.0, budget: 50_000_000 }
    }
}

/// What adaptive integration wrote, which it may do when it fails too. Unwritten is NaN, or -1.
#[derive(Debug)]
pub struct Estimate {
    pub outcome: Outcome,
    pub values: Vec<f64>,
    pub errors: Vec<f64>,
    pub evaluations: i64,
}

impl Region {
    pub fn adaptive(&self, options: Option<&Options>, n_values: i32, goal: Goal, f: Integrand) -> Estimate {
        let blank = vec![f64::NAN; n_values.max(1) as usize];
        let (mut values, mut errors, mut evaluations) = (blank.clone(), blank, -1);
        let status = unsafe {
            sbc_integrate_adaptive(
                self.0,
                options_or_null(options),
                Some(trampoline),
                user(&f),
                n_values,
                goal.relative,
                goal.absolute,
                goal.budget,
                values.as_mut_ptr(),
                errors.as_mut_ptr(),
                &mut evaluations,
            )
        };
        Estimate { outcome: outcome(status), values, errors, evaluations }
    }
}

pub fn scalar(
    region: &Region,
    options: Option<&Options>,
    goal: Goal,
    f: impl Fn(&[f64]) -> f64 + Sync,
) -> Estimate {
    region.adaptive(options, 1, goal, &pointwise(|x, out| out[0] = f(x)))
}

/// The goal is met, and the estimate bounds the error, up to the round-off of the reference.
#[track_caller]
pub fn assert_met(estimate: &Estimate, exact: &[f64], goal: Goal, what: &str) {
    assert_eq!(estimate.outcome, Ok(()), "{what}");
    for (k, exact) in exact.iter().enumerate() {
        let (value, error) = (estimate.values[k], estimate.errors[k]);
        assert!(error <= goal.absolute.max(goal.relative * value.abs()), "{what}: {estimate:?}");
        assert!((value - exact).abs() <= error + 4e-15 * exact.abs(), "{what}: {estimate:?}, not {exact:e}");
    }
}
