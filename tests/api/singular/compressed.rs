//! Compression of the measure that holds the kernel.

use super::cases::*;
use super::judge::{Case, Tally, try_cases};
use crate::support::*;

#[test]
fn ten_points_hold_a_strong_kernel_at_degree_two() {
    let (cube, mut tally) = (shapes::cube(0.0, 1.0), Tally::default());
    for point in [[0.0; 3], [0.5; 3], [0.3, 0.6, 1e-4], [0.3, 0.6, -1e-4], [4.0, 1.0, 2.0]] {
        for in_weights in [false, true] {
            let plain = Case::new(&cube, &Singularity::at(&point, 1.5), 2, 1e-10);
            let case = Case { in_weights, scheme: SBC_SCHEME_COMPRESSED, ..plain };
            assert!(cube.region().rule(&case.options()).size() <= 10);
            tally.add(case.verdict(&cube.region()), &case);
        }
    }
    tally.finish("compressed, cube");
}

#[test]
fn compressed_rules_meet_the_tolerance() {
    try_cases("compressed", 60, |rng| {
        let dim = pick(&[2, 2, 2, 3], rng);
        let cell = if rng.usize(..4) == 0 { nonconvex(dim, rng) } else { convex(dim, rng) };
        let case = Case::random(&here_or_far(cell, rng), rng.usize(..dim), rng);
        Case { scheme: SBC_SCHEME_COMPRESSED, degree: case.degree / (dim - 1), ..case }
    });
}

#[test]
fn the_default_scheme_is_the_positive_one() {
    for (name, shape) in shapes::assortments() {
        let (region, set) = (shape.region(), Singularity::at(&[0.5, 0.6, 0.4][..shape.dim()], 1.0));
        let [default, positive] = [SBC_SCHEME_DEFAULT, SBC_SCHEME_POSITIVE]
            .map(|scheme| sample_bits(region.rule(&with_scheme(set.options(1, 1e-4), scheme)).all()));
        assert!(default == positive, "{name}");
    }
}

#[test]
fn enrichment_functions_cannot_be_compressed() {
    let mut options = with_scheme(Singularity::at(&[0.0; 2], 1.0).options(2, 1e-8), SBC_SCHEME_COMPRESSED);
    options.set_radial(SBC_RADIAL_JACOBI, 2.0).unwrap();
    refused(Rule::new().build(&shapes::square(0.0, 1.0).region(), Some(&options)), SBC_ERR_UNSUPPORTED);
}
