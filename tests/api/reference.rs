//! One-dimensional rules and the order of monomials.

use std::ptr::{null, null_mut};

use gauss_quad::{GaussJacobi, GaussLegendre};

use crate::support::wide::exact_sum;
use crate::support::*;

type Line = (Vec<f64>, Vec<f64>);

fn line(n: i32, fill: impl Fn(*mut f64, *mut f64) -> i32) -> Outcome<Line> {
    let (mut nodes, mut weights) = (vec![7.0; n.max(1) as usize], vec![7.0; n.max(1) as usize]);
    let result = outcome(fill(nodes.as_mut_ptr(), weights.as_mut_ptr()));
    assert!(result.is_ok() || nodes.iter().chain(&weights).all(|&x| x == 7.0), "written on failure");
    result.map(|()| (nodes, weights))
}

fn jacobi(n: i32, power: f64) -> Outcome<Line> {
    line(n, |nodes, weights| unsafe { sbc_gauss_jacobi(n, power, nodes, weights) })
}

fn lobatto(n: i32) -> Outcome<Line> {
    line(n, |nodes, weights| unsafe { sbc_gauss_lobatto(n, nodes, weights) })
}

fn assert_line_exact((nodes, weights): &Line, power: f64, degree: i32) {
    let what = format!("{} points for power {power}", nodes.len());
    assert!(nodes.is_sorted_by(|a, b| a < b) && weights.iter().all(|&w| w > 0.0), "{what}");
    let moment = |k| exact_sum(nodes.iter().zip(weights).map(|(t, w)| w * t.powi(k)));
    let expected: Vec<f64> = (0..=degree).map(|k| 1.0 / (power + f64::from(k + 1))).collect();
    assert_relative(&(0..=degree).map(moment).collect::<Vec<_>>(), &expected, EXACT, &what);
}

#[test]
fn legendre_rules_match_an_independent_computation() {
    for n in (1..=24).chain([63, 100, 255, 720]) {
        let (nodes, weights) = jacobi(n, 0.0).unwrap();
        let expected = oracle::gauss_legendre(n as usize);
        let (t, w): Line = expected.iter().map(|(t, w)| (t.round(), w.round())).unzip();
        assert_within(&nodes, &t, 1e-15, &format!("{n} nodes"));
        assert_within(&weights, &w, 1e-15, &format!("{n} weights"));
    }
}

/// Compares with a rule for the weight (1 + x)^power on [-1, 1].
fn assert_matches_peer(pairs: &[(f64, f64)], power: f64, tolerance: f64) {
    let (nodes, weights) = jacobi(pairs.len() as i32, power).unwrap();
    let (t, w): Line = pairs.iter().map(|(x, w)| (0.5 * (1.0 + x), w * 0.5_f64.powf(power + 1.0))).unzip();
    let what = format!("{} points for power {power}", pairs.len());
    assert_within(&nodes, &t, tolerance, &what);
    assert_within(&weights, &w, tolerance, &what);
}

#[test]
fn legendre_rules_match_gauss_quad() {
    for n in (1..=128).chain((135..=1024).step_by(127)) {
        assert_matches_peer(GaussLegendre::new(n.try_into().unwrap()).as_node_weight_pairs(), 0.0, 1e-15);
    }
}

/// At odd orders gauss-quad 0.3.2 puts the middle node at 0, which is right only for a symmetric weight.
#[test]
fn jacobi_rules_of_even_order_match_gauss_quad() {
    for power in [-0.5, 0.3, 1.0, 2.0, 7.0] {
        for n in (2..=24).step_by(2) {
            let peer =
                GaussJacobi::new(n.try_into().unwrap(), 0.0.try_into().unwrap(), power.try_into().unwrap());
            assert_matches_peer(peer.as_node_weight_pairs(), power, EXACT);
        }
    }
}

#[test]
fn jacobi_rules_of_odd_and_even_order_are_exact() {
    for power in [-0.999_999, -0.99, -0.5, 0.0, 0.3, 1.0, 2.0, 7.0, 40.5] {
        for n in (1..=25).chain([64, 101]) {
            let rule = jacobi(n, power).unwrap();
            assert!(rule.0[0] > 0.0 && rule.0[n as usize - 1] < 1.0);
            assert_line_exact(&rule, power, 2 * n - 1);
        }
    }
}

#[test]
fn jacobi_rules_stay_exact_up_to_the_order_limit() {
    for (n, power) in [(511, -0.999), (720, -0.5), (1023, 2.0), (1024, 0.0), (1024, -0.999_999)] {
        assert_line_exact(&jacobi(n, power).unwrap(), power, 2 * n - 1);
    }
}

#[test]
fn lobatto_rules_hold_both_ends_and_are_exact() {
    for n in (2..=25).chain([100, 1023, 1024]) {
        let rule = lobatto(n).unwrap();
        assert_eq!((rule.0[0], rule.0[n as usize - 1]), (0.0, 1.0));
        assert_line_exact(&rule, 0.0, 2 * n - 3);
    }
}

#[test]
fn impossible_line_rules_are_refused() {
    for (n, power) in [(0, 0.0), (-1, 0.0), (3, -1.0), (3, -2.0), (3, f64::NAN), (3, f64::INFINITY)] {
        refused(jacobi(n, power), SBC_ERR_ARGUMENT).naming(&["sbc_gauss_jacobi"]);
    }
    refused(lobatto(1), SBC_ERR_ARGUMENT).naming(&["sbc_gauss_lobatto"]);
    refused(jacobi(1025, 0.0), SBC_ERR_LIMIT).naming(&["1024"]);
    refused(lobatto(1025), SBC_ERR_LIMIT).naming(&["1024"]);
    refused(line(3, |nodes, _| unsafe { sbc_gauss_jacobi(3, 0.0, nodes, null_mut()) }), SBC_ERR_ARGUMENT);
    refused(line(3, |_, weights| unsafe { sbc_gauss_lobatto(3, null_mut(), weights) }), SBC_ERR_ARGUMENT);
}

fn index(exponents: &[i32]) -> i64 {
    unsafe { sbc_monomial_index(exponents.len() as i32, exponents.as_ptr()) }
}

#[test]
fn monomials_come_in_graded_order() {
    let names = ["", "x", "y", "z", "xx", "xy", "xz", "yy", "yz", "zz", "xxx"];
    for (i, name) in names.iter().enumerate() {
        assert_eq!(index(&['x', 'y', 'z'].map(|axis| name.matches(axis).count() as i32)), i as i64);
    }
    for (dim, degree) in [(1, 40), (2, 40), (3, 40), (4, 9), (5, 7), (8, 5)] {
        let all = oracle::exponents(dim, degree);
        assert_eq!(sbc_monomial_count(dim as i32, degree as i32), all.len() as i64);
        for (i, exponents) in all.iter().enumerate() {
            assert_eq!(index(&exponents.iter().map(|&e| e as i32).collect::<Vec<_>>()), i as i64);
        }
    }
    assert_eq!(sbc_monomial_count(8, 40), 377_348_994);
}

#[test]
fn bad_monomials_give_minus_one() {
    for (dim, degree) in [(0, 2), (-1, 2), (3, -1), (i32::MAX, i32::MAX), (8, i32::MAX)] {
        assert_eq!(sbc_monomial_count(dim, degree), -1, "dimension {dim}, degree {degree}");
    }
    for exponents in [&[][..], &[1, -1], &[i32::MAX; 3]] {
        assert_eq!(index(exponents), -1, "{exponents:?}");
    }
    assert_eq!(unsafe { sbc_monomial_index(2, null()) }, -1);
}
