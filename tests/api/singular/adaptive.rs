//! Adaptive integration of singular integrands.

use std::f64::consts::{E, TAU};

use crate::support::adaptive::{Goal, assert_met, scalar};
use crate::support::*;

/// The integral of 1/r over the unit cube, from a corner.
const CORNER_POTENTIAL: f64 = 1.1900386819897768;

#[test]
fn singular_options_are_used() {
    let (cube, ball) = (|| shapes::cube(0.0, 1.0).region(), || bodies::ball(3).region());
    let axis = Singularity::new(&[0.0; 3], &[&[0.0, 0.0, 1.0]], 1.5);
    let wall = Singularity::new(&[0.0; 2], &[&[0.0, 1.0]], 0.5);
    type Smooth = fn(&[f64]) -> f64;
    let rows: [(Region, Singularity, Smooth, f64); 8] = [
        (shapes::square(0.0, 1.0).region(), Singularity::at(&[0.0; 2], 1.0), |_| 1.0, 2.0 * 1f64.asinh()),
        (cube(), Singularity::at(&[0.0; 3], 1.0), |_| 1.0, CORNER_POTENTIAL),
        (cube(), Singularity::at(&[0.3, 0.6, 1e-4], 1.0), |_| 1.0, 1.7247033745248994),
        (cube(), Singularity::at(&[0.3, 0.6, -1e-4], 1.0), |_| 1.0, 1.7242098982093337),
        (shapes::cube(-1.0, 1.0).region(), axis, |x| (9.0 * x[2]).cos(), 26.5886789177900 * 9f64.sin() / 9.0),
        (Region::unit_box(2), wall, |x| 1.0 / (1.0 + 25.0 * x[0]), 0.4 * 5f64.atan()),
        (
            Region::unit_box(1),
            Singularity::at(&[0.0], 0.5),
            |x| 1.0 / (1.0 + 1e4 * x[0]),
            0.02 * 100f64.atan(),
        ),
        (
            ball(),
            Singularity::at(&[0.0; 3], 1.0),
            |x| (-9.0 * dot(x, x)).exp(),
            TAU * (1.0 - E.powi(-9)) / 9.0,
        ),
    ];
    let goal = Goal::relative(1e-8);
    for (region, set, smooth, exact) in rows {
        let (kernel, what) = (set.kernel(), format!("{set:?}"));
        let whole = scalar(&region, Some(&set.options(2, 1e-10)), goal, |x| smooth(x) * kernel(x));
        let weighted = scalar(&region, Some(&set.weighted_options(2, 1e-10)), goal, smooth);
        println!(
            "{what}: {} evaluations, {} with the kernel in the weights",
            whole.evaluations, weighted.evaluations
        );
        assert_met(&whole, &[exact], goal, &what);
        assert_met(&weighted, &[exact], goal, &what);
    }
}

#[test]
fn an_undeclared_corner_singularity_is_found() {
    let goal = Goal::relative(1e-6);
    for (shape, exact) in
        [(shapes::square(0.0, 1.0), 2.0 * 1f64.asinh()), (shapes::cube(0.0, 1.0), CORNER_POTENTIAL)]
    {
        let estimate = scalar(&shape.region(), None, goal, |x| 1.0 / norm(x));
        println!("undeclared 1/r in dimension {}: {} evaluations", shape.dim(), estimate.evaluations);
        assert_met(&estimate, &[exact], goal, "1/r");
    }
}

#[test]
fn a_source_beside_a_curved_boundary_is_not_overlooked() {
    // The potential of a ball is a hypergeometric function of the source's radius.
    let rows: [(&[f64], f64, f64); 5] = [
        (&[0.2772, 0.9504], 0.5, 3.319282696912115),
        (&[0.9999, 0.0], 1.0, 4.002058000335124),
        (&[0.999999, 0.0], 1.5, 6.788187827036834),
        (&[1.000001, 0.0], 1.5, 6.767221533159572),
        (&[0.0, 0.0, 0.999999], 2.5, 11.872805775076733),
    ];
    for (source, beta, exact) in rows {
        let (set, ball, goal) =
            (Singularity::at(source, beta), bodies::ball(source.len()).region(), Goal::relative(1e-4));
        assert_met(
            &scalar(&ball, Some(&set.options(2, 1e-10)), goal, set.kernel()),
            &[exact],
            goal,
            &format!("{set:?}"),
        );
    }
}
