//! Curved regions, and polytopes beyond three dimensions.

use crate::support::polytope::{Polytope, box_moment};
use crate::support::scheme::*;
use crate::support::*;

/// A face of the pillow is a graph over the box's face, which it overtops by a bubble.
fn is_in_pillow(x: &[f64]) -> bool {
    let x = [x[0] / 1.35, x[1], x[2] / 0.75];
    let room = |a: usize| (1.0 - x[a % 3] * x[a % 3]).max(0.0);
    (0..3).all(|a| x[a].abs() < 1.0 + 0.35 * room(a + 1) * room(a + 2))
}

#[test]
fn the_pillow() {
    let (body, mut worst) = (bodies::pillow(), Worst::new("pillow", COMPRESSED));
    let (region, frame) = (body.region(), Frame { center: vec![0.0; 3], scale: 1.35 });
    let truth = body.reference(28).inside(10, &frame);
    assert_relative(&truth.values[..1], &[11.88], 1e-14, "the reference");
    for degree in [0, 1, 2, 4, 7, 10] {
        let (rule, n) = (region.rule(&Options::compressed(degree)), n_monomials(3, degree));
        assert_few_and_positive(rule.all(), n, "pillow");
        assert!(rule.all().iter().all(|(x, _)| is_in_pillow(x)));
        worst.compare(
            &frame.sums(rule.all(), degree),
            &truth.values[..n],
            11.88,
            &format!("degree {degree}"),
        );
    }
}

#[test]
fn the_faces_of_the_pillow() {
    let body = bodies::pillow();
    for degree in [0, 2, 4] {
        let rule = body.region().boundary_rule(&Options::compressed(degree));
        for k in 0..6 {
            assert_few_and_positive(rule.part(k), 4 * n_monomials(3, degree), "face");
            let face = Body::new(3, [body.patches[k].clone()]);
            face.reference(40).assert_surface(rule.part(k), degree, 1e-10, "face");
        }
    }
}

#[test]
fn balls_even_if_the_given_center_is_outside() {
    for dim in [2, 3] {
        for mut options in [Options::positive(4), Options::compressed(4)] {
            options.set_center(dim as i32, Some(&[2.0; 3][..dim])).unwrap();
            let (rule, truth) = (bodies::ball(dim).region().rule(&options), Truth::ball(dim, 4));
            assert!(rule.all().iter().all(|(x, weight)| weight > 0.0 && norm(x) < 1.0));
            truth.assert_near(&truth.frame.sums(rule.all(), 4), 1e-10, "ball");
        }
    }
}

#[test]
fn boxes_in_any_dimension() {
    let mut worst = Worst::new("boxes", COMPRESSED);
    for dim in 1..=5 {
        let (low, high) = (vec![0.0; dim], vec![1.0; dim]);
        let mut regions = vec![Region::of_box(&low, &high)];
        regions.extend((dim > 1).then(|| Polytope::aligned_box(&low, &high).by_facets()));
        for region in regions {
            let rule = region.rule(&Options::compressed(4));
            assert_few_and_positive(rule.all(), n_monomials(dim, 4), "box");
            assert!(rule.all().points.iter().all(|&x| 0.0 < x && x < 1.0));
            let expected: Vec<f64> =
                oracle::exponents(dim, 4).iter().map(|e| box_moment(e, &low, &high)).collect();
            worst.compare(&Frame::origin(dim).sums(rule.all(), 4), &expected, 1.0, &format!("{dim}D"));
        }
    }
}
