//! From values (φ, ψ) back to the points (a, b) of a slice that have them.

use super::chart::SliceChart;
use super::curve::{Levels, wedge};
use super::lanes::Packed;
use super::outline::Outline;
use super::tensor::Tensor;
use crate::math::vector::{Xyz, greater};

/// Newton's method takes three to five steps in a chart, so this many mean that it has failed.
const MOST_STEPS: usize = 24;
/// Its steps are kept within this, for the polynomials mean little far outside the chart.
const FENCE: f64 = 1.1;

/// The step at which it stops for a point of a rule, which leaves the square of that.
pub const FINAL_PRECISION: f64 = 1e-9;

pub struct Inverse<'a, L> {
    sheet: &'a Tensor,
    /// The terms in 1, a, b and a b, if there are no others.
    bilinear: Option<[Levels; 4]>,
    sign: f64,
    /// The step below which Newton's method has converged.
    precision: f64,
    /// The last answer, from which the next starts.
    pub points: [L; 2],
}

/// The point of the chart on φ = 0 that has this ψ, and what [`Inverse::solve`] returns.
pub fn on_crack(chart: &SliceChart, outline: &Outline, psi: f64, precision: f64) -> (Xyz, f64) {
    let mut inverse = Inverse::new(0.0, chart, outline, precision);
    let shrink = inverse.solve([0.0, psi]);
    ([outline.s, inverse.points[0], inverse.points[1]], shrink)
}

#[inline(always)]
pub fn lane_wedge<L: Packed>(a: [L; 2], b: Levels) -> L {
    a[0].times_plus(a[0].all(b[1]), a[1] * -b[0])
}

impl<'a, L: Packed> Inverse<'a, L> {
    #[inline(always)]
    pub fn new(zero: L, chart: &SliceChart, outline: &'a Outline, precision: f64) -> Self {
        let sheet = &outline.sheet;
        let terms = [sheet.term(0, 0), sheet.term(1, 0), sheet.term(0, 1), sheet.term(1, 1)];
        Self {
            sheet,
            bilinear: sheet.is_bilinear().then_some(terms),
            sign: chart.sign,
            precision: greater(precision, 4.0 * chart.blur),
            points: [zero.all(outline.middle[1]), zero.all(outline.middle[2])],
        }
    }

    /// Finds the points, and returns 1 / |∂(φ, ψ) / ∂(a, b)| at each, which is NaN where it fails.
    #[inline(always)]
    pub fn solve(&mut self, levels: [L; 2]) -> L {
        let Some([at, by_a, by_b, twist]) = self.bilinear else { return self.iterate(levels) };
        // For e = A a + B b + C a b, a and b each solve a quadratic, whose discriminant is the Jacobian's square.
        let e = [levels[0] - at[0], levels[1] - at[1]];
        let (middle, e_b, e_c) = (wedge(by_a, by_b), lane_wedge(e, by_b), lane_wedge(e, twist));
        let size = (e_c - middle).times_plus(e_c - middle, e_b * (4.0 * wedge(by_a, twist))).root();
        let sum = size.times_plus(size.all(self.sign), size.all(middle));
        let (for_a, for_b) = (sum - e_c, sum + e_c);
        let all = (for_a * for_b * size).inverse();
        let both = all * (size + size);
        self.points = [e_b * for_b * both, lane_wedge(e, [-by_a[0], -by_a[1]]) * for_a * both];
        all * (for_a * for_b)
    }

    #[inline(always)]
    fn iterate(&mut self, levels: [L; 2]) -> L {
        for _ in 0..MOST_STEPS {
            let [value, by_a, by_b] = self.sheet.jets(self.points);
            let (phi, psi) = (levels[0] - value[0], levels[1] - value[1]);
            let shrink = (by_a[0] * by_b[1] - by_a[1] * by_b[0]).inverse();
            let steps = [(phi * by_b[1] - psi * by_b[0]) * shrink, (by_a[0] * psi - by_a[1] * phi) * shrink];
            for k in 0..2 {
                self.points[k] = (self.points[k] + steps[k]).within(-FENCE, FENCE);
            }
            let moved = steps[0].times_plus(steps[0], steps[1] * steps[1]);
            if moved.is_all_below(self.precision * self.precision) && (shrink * -self.sign).is_all_below(0.0)
            {
                return shrink * self.sign;
            }
        }
        levels[0].all(f64::NAN)
    }
}
