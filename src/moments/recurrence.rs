//! The power series of J Π 1 / (1 - v . t) over the corners v of eight simplices, degree by degree.
//!
//! It gives the sector integrals of equation (10) for all monomials at once, so no point is ever mapped.

use fearless_simd::{Simd, SimdBase, SimdFloat, f64x8};

use crate::math::wide::Wide;
use crate::reference::monomials::{LOW_DEGREE, Low, Monomials, NONE};

/// A monomial's coefficient after the factors of 1, 2, ... `D` corners.
type Terms<S, const D: usize> = [f64x8<S>; D];

/// The recurrence itself: a monomial's terms from those of its parent on each axis, where it has one.
#[inline(always)]
fn step<S: Simd, const D: usize>(
    corners: &[Terms<S, D>; D],
    parents: &[Option<Terms<S, D>>; D],
) -> Terms<S, D> {
    let mut terms = corners[0];
    for corner in 0..D {
        // Each corner's products form a chain of their own, since one long chain would stall.
        let mut sum: Option<f64x8<S>> = None;
        for axis in 0..D {
            if let Some(parent) = &parents[axis] {
                let factor = corners[corner][axis];
                sum = Some(if let Some(sum) = sum {
                    parent[corner].mul_add(factor, sum)
                } else {
                    parent[corner] * factor
                });
            }
        }
        let sum = sum.unwrap_or(terms[0]);
        terms[corner] = if corner == 0 { sum } else { sum + terms[corner - 1] };
    }
    terms
}

#[inline(always)]
fn add<S: Simd>(simd: S, total: &mut Wide, term: f64x8<S>) {
    (f64x8::load_array(simd, total.0) + term).store_array(&mut total.0);
}

#[inline(always)]
fn load<S: Simd, const D: usize>(simd: S, stored: &[Wide; D]) -> Terms<S, D> {
    let mut terms = [f64x8::splat(simd, 0.0); D];
    for corner in 0..D {
        terms[corner] = f64x8::load_array(simd, stored[corner].0);
    }
    terms
}

#[inline(always)]
fn store<S: Simd, const D: usize>(terms: &Terms<S, D>, stored: &mut [Wide; D]) {
    for corner in 0..D {
        terms[corner].store_array(&mut stored[corner].0);
    }
}

/// Adds the coefficients to `totals`. `series` has room for two of the highest degree.
#[inline(always)]
pub fn add_sectors<S: Simd, const D: usize>(
    simd: S,
    monomials: &Monomials,
    corners: &[Terms<S, D>; D],
    jacobian: f64x8<S>,
    series: &mut [[Wide; D]],
    totals: &mut [Wide],
) {
    if const { D == 2 || D == 3 } {
        add_series(simd, monomials, corners, jacobian, series, totals)
    } else {
        add_series_apart(simd, monomials, corners, jacobian, series, totals)
    }
}

/// Other dimensions use no wider instructions, so their callers can share one copy.
#[inline(never)]
fn add_series_apart<S: Simd, const D: usize>(
    simd: S,
    monomials: &Monomials,
    corners: &[Terms<S, D>; D],
    jacobian: f64x8<S>,
    series: &mut [[Wide; D]],
    totals: &mut [Wide],
) {
    add_series(simd, monomials, corners, jacobian, series, totals)
}

#[inline(always)]
fn add_series<S: Simd, const D: usize>(
    simd: S,
    monomials: &Monomials,
    corners: &[Terms<S, D>; D],
    jacobian: f64x8<S>,
    series: &mut [[Wide; D]],
    totals: &mut [Wide],
) {
    let (mut lower, mut own) = series.split_at_mut(series.len() / 2);
    add(simd, &mut totals[0], jacobian);
    // With narrow registers the terms would spill, and the unrolled code is huge.
    let done = if const { (D == 2 || D == 3) && S::f64s::LEN >= 4 } {
        add_low_degrees(simd, monomials.len(), corners, jacobian, lower, totals);
        LOW_DEGREE
    } else {
        store(&[jacobian; D], &mut lower[0]);
        0
    };
    for degree in done + 1..=monomials.degree() {
        let totals = &mut totals[monomials.starts[degree]..monomials.starts[degree + 1]];
        add_degree(
            simd,
            monomials.runs(degree),
            corners,
            lower,
            (degree < monomials.degree()).then_some(own),
            totals,
        );
        std::mem::swap(&mut lower, &mut own);
    }
}

/// Low degrees have short runs, so their loop is unrolled, and their terms stay in registers.
/// Those of [`LOW_DEGREE`] are left in `last` if a higher one needs them.
#[inline(always)]
fn add_low_degrees<S: Simd, const D: usize>(
    simd: S,
    count: usize,
    corners: &[Terms<S, D>; D],
    jacobian: f64x8<S>,
    last: &mut [[Wide; D]],
    totals: &mut [Wide],
) {
    macro_rules! unrolled {
        ($($monomial:literal)+) => {{
            let mut terms = [[jacobian; D]; 1 + [$($monomial),+].len()];
            $(if const { $monomial < Low::<D>::COUNT } {
                if const { Low::<D>::starts_degree($monomial) } && $monomial >= count {
                    return;
                }
                let mut parents = [None; D];
                for axis in 0..D {
                    let parent = const { Low::<D>::parents($monomial) }[axis];
                    parents[axis] = if parent == NONE { None } else { Some(terms[parent as usize]) };
                }
                terms[$monomial] = step(corners, &parents);
                add(simd, &mut totals[$monomial], terms[$monomial][D - 1]);
                if const { $monomial >= Low::<D>::LAST_START } && count > Low::<D>::COUNT {
                    store(&terms[$monomial], &mut last[usize::saturating_sub($monomial, Low::<D>::LAST_START)]);
                }
            })+
        }};
    }
    unrolled!(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32 33 34);
}

/// One degree, from the terms of the one below. Along a run of monomials the last exponent rises and the one
/// before it falls, so each parent follows the last, and the last two axes share theirs.
#[inline(always)]
fn add_degree<S: Simd, const D: usize>(
    simd: S,
    runs: &[u32],
    corners: &[Terms<S, D>; D],
    lower: &[[Wide; D]],
    mut own: Option<&mut [[Wide; D]]>,
    totals: &mut [Wide],
) {
    let mut place = 0;
    for run in runs.as_chunks::<D>().0 {
        let (len, mut parents) = (run[D - 1] as usize, [None; D]);
        // Each turn moves on to the next monomial; the first and the last lack a parent.
        macro_rules! turn {
            ($k:expr, falls: $falls:literal) => {{
                parents[D - 1] = parents[D.saturating_sub(2)];
                for axis in 0..D - 1 {
                    let has_parent = if axis + 2 == D { $falls } else { run[axis] != NONE };
                    parents[axis] =
                        if has_parent { Some(load(simd, &lower[run[axis] as usize + $k])) } else { None };
                }
                let terms = step(corners, &parents);
                add(simd, &mut totals[place + $k], terms[D - 1]);
                if let Some(own) = &mut own {
                    store(&terms, &mut own[place + $k]);
                }
            }};
        }
        if D == 1 {
            parents[0] = Some(load(simd, &lower[0]));
        } else if len > 1 {
            turn!(0, falls: true);
            for k in 1..len - 1 {
                turn!(k, falls: true);
            }
        }
        turn!(len - 1, falls: false);
        place += len;
    }
}
