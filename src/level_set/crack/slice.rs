//! One slice of a chart, and where its points go.

use super::chart::SliceChart;
use super::goal::{Request, RulePoint};
use super::inverse::FINAL_PRECISION;
use super::outline::Outline;
use super::probes::Polynomials;
use crate::host::list::List;
use crate::math::vector::lesser;

/// Within a slice, orders may exceed the degree by this much.
pub const MOST_ORDER: usize = 30;
/// Newton's last step, as a share of the tolerance. The Jacobian is that step behind.
const TRIAL_PRECISION: f64 = 3e-3;

/// Where the points of a slice go, and the slice's own weight.
pub struct Keep<'a> {
    pub weight: f64,
    pub parts: &'a mut [List<RulePoint>],
}

pub struct Slice<'a> {
    pub goal: &'a Request,
    pub chart: &'a SliceChart,
    /// The goal's, in the chart's coordinates.
    pub polynomials: &'a Polynomials,
    pub outline: &'a Outline,
}

impl Slice<'_> {
    /// How closely points are found.
    pub fn precision(&self, is_kept: bool) -> f64 {
        let precision = TRIAL_PRECISION * self.goal.tolerance;
        if is_kept { lesser(precision, FINAL_PRECISION) } else { precision }
    }
}
