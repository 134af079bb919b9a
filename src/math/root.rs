//! Roots of functions of one variable.

/// A root of `f` between the `ends`, at which it has the `values`, of opposite signs.
/// This is regula falsi with the Anderson-Björck correction, and bisection where that stalls.
pub fn bracketed_root(ends: [f64; 2], values: [f64; 2], mut f: impl FnMut(f64) -> f64) -> f64 {
    let ([mut a, mut b], [mut at_a, mut at_b]) = (ends, values);
    for step in 1..200 {
        let secant = b - at_b * ((b - a) / (at_b - at_a));
        if at_b == 0.0 || (secant - b).abs() <= f64::EPSILON * b.abs() {
            break;
        }
        let trusted = (step < 12 || step % 2 == 0) && a.min(b) < secant && secant < a.max(b);
        let next = if trusted { secant } else { 0.5 * (a + b) };
        let at_next = f(next);
        if (at_next > 0.0) == (at_b > 0.0) {
            let damping = 1.0 - at_next / at_b;
            at_a *= if damping > 0.0 { damping } else { 0.5 };
        } else {
            (a, at_a) = (b, at_b);
        }
        (b, at_b) = (next, at_next);
        if (b - a).abs() <= f64::EPSILON * (ends[1] - ends[0]).abs() {
            break;
        }
    }
    b
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn roots_are_found_to_round_off_even_beside_a_flat_end() {
        for (power, target) in [(1, 0.3), (2, 1e-12), (9, 0.5), (25, 1e-6)] {
            let root = bracketed_root([0.0, 1.0], [-target, 1.0 - target], |t| t.powi(power) - target);
            assert!((root.powi(power) - target).abs() < 1e-15, "{power}: {root}");
        }
    }
}
