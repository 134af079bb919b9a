//! Real powers of eight numbers at once, with no branch and no call to the C library.

use std::f64::consts::{FRAC_1_SQRT_2, LN_2};

use super::vector::greater;
use super::wide::Wide;

/// Added to a small number, this rounds it to an integer that stands in the last bits of the sum.
const ROUNDER: f64 = (3u64 << 51) as f64;

/// 2 / (2k + 1), the series of ln((1 + s) / (1 - s)) / s in s². Eleven terms reach round-off for |s| <= 0.172.
const LOGARITHM: [f64; 11] = {
    let (mut terms, mut k) = ([0.0; 11], 0);
    while k < terms.len() {
        terms[k] = 2.0 / (2 * k + 1) as f64;
        k += 1;
    }
    terms
};

/// 1 / k!. Fourteen terms reach round-off within ln 2 / 2 of zero.
const EXPONENTIAL: [f64; 14] = {
    let (mut terms, mut k) = ([1.0; 14], 1);
    while k < terms.len() {
        terms[k] = terms[k - 1] / k as f64;
        k += 1;
    }
    terms
};

#[inline(always)]
fn polynomial(terms: &[f64], x: Wide) -> Wide {
    let mut sum = Wide::ZERO;
    for &term in terms.iter().rev() {
        sum = sum * x + term;
    }
    sum
}

/// To a few ulps, for positive normal numbers and an exponent from 0 to 2. A power may underflow, but not overflow.
#[inline(always)]
pub fn power(x: Wide, exponent: f64) -> Wide {
    // x = 2^e m, with m from 1/√2 to √2.
    let binade = |x: f64| x.to_bits().wrapping_sub(FRAC_1_SQRT_2.to_bits()) as i64 >> 52;
    let m = x.map(|x| f64::from_bits(x.to_bits().wrapping_sub((binade(x) << 52) as u64)));
    let e = x.map(|x| f64::from_bits(ROUNDER.to_bits().wrapping_add_signed(binade(x))) - ROUNDER);
    let s = (m - 1.0) / (m + 1.0);
    let logarithm = s * polynomial(&LOGARITHM, s * s) * exponent;
    // The exponent's leading half times e is exact, so taking the whole part away loses no digits.
    let leading = f64::from(exponent as f32);
    let rounded = e * leading + logarithm * (1.0 / LN_2) + ROUNDER;
    let rest = ((e * leading - (rounded - ROUNDER)) + e * (exponent - leading)) * LN_2 + logarithm;
    let rounded = rounded.map(|whole| greater(whole, ROUNDER - 1023.0));
    polynomial(&EXPONENTIAL, rest)
        * rounded.map(|whole| f64::from_bits(whole.to_bits().wrapping_add(1023) << 52))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn powers_are_those_of_the_c_library_at_any_scale() {
        let mut random = fastrand::Rng::with_seed(8);
        for round in 0..20_000 {
            let exponent = [0.0, 0.75, 1.25, 1.5 * random.f64()][round % 4];
            let x = Wide::from_fn(|_| 10f64.powf([0.5, 200.0][round / 4 % 2] * (2.0 * random.f64() - 1.0)));
            for (x, power) in x.0.iter().zip(power(x, exponent).0) {
                assert!((power / x.powf(exponent) - 1.0).abs() <= 3.0 * f64::EPSILON, "{x:e}^{exponent}");
            }
        }
    }
}
