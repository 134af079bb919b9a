//! Singular rules on the boundary.

use super::cases::*;
use super::judge::{Case, Tally};
use crate::support::*;

#[track_caller]
fn try_boundaries(dim: usize, set_dim: usize, n: u64) {
    let mut tally = Tally::default();
    for seed in 0..rounds(n) {
        let rng = &mut Rng::with_seed(seed);
        let cell = if rng.usize(..4) == 0 { nonconvex(dim, rng) } else { convex(dim, rng) };
        let mut case = Case::random(&here_or_far(cell, rng), set_dim, rng);
        // The set may lie in a part, where it has one codimension less.
        case.set.beta = random_beta(dim - set_dim - 1, rng);
        case.degree /= dim - 1;
        tally.add(case.boundary_verdict(), (seed, &case));
    }
    tally.finish(&format!("boundary, dimension {dim}, set dimension {set_dim}"));
}

#[test]
fn points_and_edges() {
    try_boundaries(2, 0, 100);
}

#[test]
fn points_and_faces() {
    try_boundaries(3, 0, 16);
}

#[test]
fn lines_and_faces() {
    try_boundaries(3, 1, 12);
}

#[test]
fn strong_kernels_off_the_boundary_and_sets_that_cross_it() {
    let (square, cube, mut tally) = (shapes::square(0.0, 1.0), shapes::cube(0.0, 1.0), Tally::default());
    let rows = [
        (&square, Singularity::at(&[0.3, 1e-6], 1.5)),
        (&square, Singularity::at(&[1.5, 0.0], 1.5)),
        (&square, Singularity::new(&[0.3, 0.4], &[&[1.0, 2.0]], 0.5)),
        (&cube, Singularity::at(&[0.3, 0.6, -1e-6], 2.5)),
        (&cube, Singularity::new(&[0.3, 0.6, 0.5], &[&[0.1, 0.2, 1.0]], 1.5)),
        (&cube, Singularity::new(&[0.3, 0.6, 0.5], &[&[0.1, 0.2, 1.0], &[1.0, 0.3, 0.0]], 0.5)),
    ];
    for (shape, set) in rows {
        for scheme in [SBC_SCHEME_DEFAULT, SBC_SCHEME_COMPRESSED] {
            let case = Case { scheme, ..Case::new(shape, &set, 3, 1e-10) };
            tally.add(case.boundary_verdict(), (scheme, &set));
        }
    }
    tally.finish("boundary, strong kernels");
}

#[test]
fn points_lie_on_their_faces_with_outward_normals() {
    let (shape, set) = (shapes::u_prism(), Singularity::at(&[0.5, 0.4, 1.0], 1.0));
    let rule = shape.region().boundary_rule(&set.options(2, 1e-5));
    assert_eq!(rule.parts(), shape.faces.len());
    for (i, (x, _)) in rule.all().iter().enumerate() {
        assert!(shape.exits_at(x, rule.all().normal(i)), "{x:?}");
        assert_close(norm(rule.all().normal(i)), 1.0);
    }
}

#[test]
fn a_kernel_that_is_not_integrable_on_a_part_is_refused() {
    let (square, cube) = (shapes::square(0.0, 1.0), shapes::cube(0.0, 1.0));
    let rows = [
        (&square, Singularity::at(&[0.3, 0.0], 1.0)),
        (&square, Singularity::new(&[0.3, 0.0], &[&[1.0, 0.0]], 0.5)),
        (&cube, Singularity::at(&[0.3, 0.6, 0.0], 2.0)),
        (&cube, Singularity::at(&[1.0; 3], 2.5)),
        (&cube, Singularity::new(&[0.3, 0.6, 0.0], &[&[1.0, 1.0, 0.0]], 1.0)),
    ];
    for (shape, set) in rows {
        let mut rule = Rule::new();
        let failure =
            rule.build_boundary(&shape.region(), Some(&set.options(2, 1e-8))).expect_err("infinite");
        assert!([SBC_ERR_ARGUMENT, SBC_ERR_UNSUPPORTED].contains(&failure.status), "{failure:?}");
        failure.naming(&["integrable"]);
        assert_eq!(rule.size(), 0);
    }
}

#[test]
fn given_orders_leave_out_a_point_that_lies_on_the_set() {
    let mut options = Singularity::at(&[0.5, 0.0], 0.5).weighted_options(2, 1e-10);
    options.set_orders(&[3]).unwrap();
    let rule = shapes::square(0.0, 1.0).region().boundary_rule(&options);
    assert_eq!(rule.offsets(), [0, 2, 5, 8, 11]);
    assert!(rule.all().weights.iter().all(|weight| weight.is_finite()));
}
