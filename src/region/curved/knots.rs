//! Knot vectors: their checks, and the insertion of knots that makes a span a Bezier curve.

use crate::host::error::{Result, ensure};
use crate::host::limits::MAX_SPLINE_DEGREE;

/// Differences of knots up to this size cannot overflow.
const MAX_KNOT: f64 = 1e300;

const BEZIER_KNOTS: [f64; 2 * MAX_SPLINE_DEGREE + 2] = {
    let mut knots = [0.0; 2 * MAX_SPLINE_DEGREE + 2];
    let mut k = MAX_SPLINE_DEGREE + 1;
    while k < knots.len() {
        knots[k] = 1.0;
        k += 1;
    }
    knots
};

/// The knots of one span on [0, 1].
pub fn bezier_knots(degree: usize) -> &'static [f64] {
    &BEZIER_KNOTS[MAX_SPLINE_DEGREE - degree..][..2 * (degree + 1)]
}

pub fn check_knots(knots: &[f64], degree: usize) -> Result {
    for (k, knot) in knots.iter().enumerate() {
        ensure!(knot.is_finite(), Argument, "knot {k} is {knot}");
        ensure!(knot.abs() <= MAX_KNOT, Limit, "knot {k} is past the limit of {MAX_KNOT:e}");
        ensure!(
            k == 0 || knots[k - 1] <= *knot,
            Geometry,
            "the knot vector decreases at knot {k}, from {} to {knot}",
            knots[k - 1]
        );
    }
    ensure!(
        knots[degree] < knots[knots.len() - degree - 1],
        Geometry,
        "the knot vector has no span of any length"
    );
    for run in knots.chunk_by(|a, b| a == b) {
        ensure!(
            run.len() <= degree + 1,
            Geometry,
            "the knot {} is repeated more than degree + 1 times",
            run[0]
        );
    }
    Ok(())
}

/// Turns the `degree + 1` rows of a span from B-spline into Bezier coefficients, by inserting both its ends.
/// The span is from `knots[degree]` to the next.
pub fn clamp_span(knots: &[f64], degree: usize, rows: &mut [f64]) {
    let (start, end, stride) = (knots[degree], knots[degree + 1], rows.len() / (degree + 1));
    let mut blend = |target: usize, low: usize, share: f64| {
        for entry in 0..stride {
            let pair = [rows[low * stride + entry], rows[(low + 1) * stride + entry]];
            rows[target * stride + entry] = (1.0 - share) * pair[0] + share * pair[1];
        }
    };
    for round in 1..degree {
        for j in 0..=degree - round {
            blend(j, j, (start - knots[j + round]) / (knots[degree + 1 + j] - knots[j + round]));
        }
    }
    for round in 1..degree {
        for j in (round..=degree).rev() {
            blend(j, j - 1, (end - start) / (knots[degree + 1 + j - round] - start));
        }
    }
}
