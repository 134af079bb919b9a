//! Needles, bars and strips, whose thin sides are as small as the rounding of their long ones allows.

use super::judge::Tally;
use crate::support::*;

fn bar(sides: [f64; 3]) -> Region {
    shapes::cube(0.0, 1.0).mapped(|x| (0..3).map(|axis| x[axis] * sides[axis]).collect()).region()
}

#[test]
fn the_potential_of_a_bar() {
    // From the closed form for a box, in 80 digits.
    let rows = [
        ([1.0, 1e-8, 1e-8], [0.0; 3], 1.948185617083489e-15),
        ([1.0, 1e-9, 1e-6], [0.0, 5e-9, 1e-8], 1.5551516669082874e-14),
        ([1e-4, 1e-6, 0.1], [-1e-12, 1e-9, 0.1], 8.593080813924949e-10),
        ([1.0, 1e-6, 1e-6], [0.5, 5e-7, -1e-10], 2.8926661607023577e-11),
        ([1.0, 1e-4, 1e-4], [0.5, 5e-5, -1e-12], 1.971666758943255e-7),
        ([1.0, 1e-3, 1e-3], [2.3, 0.0, 0.0], 5.705447913542881e-7),
    ];
    let mut tally = Tally::default();
    for (sides, source, exact) in rows {
        for tolerance in (3..=12).map(|digits| 10f64.powi(-digits)) {
            let rule = bar(sides).rule(&Singularity::at(&source, 1.0).weighted_options(0, tolerance));
            let error = (rule.all().sum(|_| 1.0) / exact - 1.0).abs();
            tally.add(Ok((error / tolerance, rule.size())), (sides, source, tolerance));
        }
    }
    tally.finish("bars");
}

#[test]
fn a_shaved_edge_keeps_its_volume() {
    for width in [1e-7, 3e-8, 1e-9] {
        let plane = cut::Plane::new(&[0.0, width, 0.0], &[0.0, 1.0, 1.0]);
        let [edge, _] = shapes::cube(0.0, 1.0).region().split(&plane);
        for source in [[0.0; 3], [0.5, 0.5 * width, 0.5 * width], [0.5; 3]] {
            let volume = edge.rule(&Singularity::at(&source, 0.0).options(2, 1e-12)).all().sum(|_| 1.0);
            assert_relative(&[volume], &[0.5 * width * width], 1e-12, &format!("{width}, {source:?}"));
        }
    }
}

#[test]
fn a_strip_keeps_its_digits_beside_a_source() {
    let width = 1e-9;
    let strip = shapes::square(0.0, 1.0).mapped(|x| vec![x[0], x[1] * width]).region();
    let rule = strip.rule(&Singularity::at(&[0.0, -0.3], 1.0).weighted_options(1, 1e-12));
    let exact = width * (1.0 / (0.3 + 0.5 * width)).asinh();
    assert_relative(&[rule.all().sum(|_| 1.0)], &[exact], 1e-12, "strip");
}
