//! Tolerances near the rounding of a spline cost few more points than coarser ones.

use crate::support::*;

/// The boundary rules of degree 2 from 1e-12 to 1e-14 must grow gently. Returns the area by the finest.
pub fn assert_no_cliff(face: &Region, what: &str) -> f64 {
    let rules = [1e-12, 1e-13, 1e-14].map(|tolerance| face.boundary_rule(&Options::within(2, tolerance)));
    let volumes = [1e-12, 1e-13, 1e-14].map(|tolerance| face.rule(&Options::within(2, tolerance)).size());
    for sizes in [rules.each_ref().map(Rule::size), volumes] {
        assert!(sizes.windows(2).all(|pair| 2 * pair[1] <= 3 * pair[0]), "{what}: {sizes:?} points");
    }
    rules[2].all().sum(|_| 1.0)
}

const LENGTH: f64 = 24.0;

/// Four turns of a thread's flank, over [0, LENGTH] x [0, 1].
fn flank() -> Nurbs {
    let (degree, size) = (7, 7 + LENGTH as i32);
    let row = |radius: f64, lift: f64| {
        (0..size).map(f64::from).flat_map(move |t| [radius * t.cos(), radius * t.sin(), 0.16 * t + lift])
    };
    let knots = (-degree..=size).map(f64::from).chain([0.0, 0.0, 1.0, 1.0]).collect();
    let points = row(2.4, 0.0).chain(row(3.0, 0.3)).collect();
    Nurbs { degrees: vec![degree, 1], sizes: vec![size, 2], knots: Some(knots), points, weights: None }
}

/// A fitted curve along the flank at about this height: of degree 8, in long and very short spans.
fn fitted(height: f64, rng: &mut Rng) -> Nurbs {
    let mut breaks = vec![0.0, LENGTH];
    for _ in 0..12 {
        let start = (LENGTH - 0.1) * rng.f64();
        breaks.extend([start, start + 0.1 * rng.f64()]);
    }
    breaks.sort_by(f64::total_cmp);
    let mut points = vec![0.0, height];
    for (span, k) in breaks.windows(2).flat_map(|span| (1..=8).map(move |k| (span, f64::from(k)))) {
        let length = span[1] - span[0];
        let u = span[0] + length * (k + 1e-3 * (8.0 - k) * rng.f64()) / 8.0;
        points.extend([u, height + 1e-7 * length * rng.f64()]);
    }
    let knots = [0.0].into_iter().chain(breaks.iter().flat_map(|&knot| [knot; 8])).chain([LENGTH]);
    Nurbs::curve(8, &knots.collect::<Vec<_>>(), &points)
}

/// The face between a curve and the line v = `edge`.
fn strip(curve: &Nurbs, edge: f64) -> Region {
    let (start, end) = (&curve.points[..2], &curve.points[curve.points.len() - 2..]);
    let rest = [end, &[LENGTH, edge], &[0.0, edge], start].concat();
    let trims = Body::new(2, rest.windows(4).step_by(2).map(Patch::facet).chain([curve.clone().patch()]));
    Body::new(3, [flank().patch().over(trims.region())]).try_region(SBC_AS_GIVEN).unwrap()
}

#[test]
fn a_flank_with_fitted_trims() {
    let whole = Body::new(3, [flank().patch()]).reference(20).samples().sum(|_| 1.0);
    for (seed, height) in [0.5, 2e-3, 0.999, 1.0 - 1e-5].into_iter().enumerate() {
        let curve = fitted(height, &mut Rng::with_seed(seed as u64));
        let areas =
            [0.0, 1.0].map(|edge| assert_no_cliff(&strip(&curve, edge), &format!("{height} to {edge}")));
        assert_relative(&[areas[0] + areas[1]], &[whole], 2e-14, "both sides");
    }
}

#[test]
fn a_narrow_ribbon_with_no_trims() {
    let mut ribbon = flank();
    let (inner, outer) = ribbon.points.split_at_mut(3 * ribbon.sizes[0] as usize);
    outer.iter_mut().zip(inner).for_each(|(outer, inner)| *outer = *inner + 1e-4 * (*outer - *inner));
    let body = Body::new(3, [ribbon.patch()]);
    let area = assert_no_cliff(&body.try_region(SBC_AS_GIVEN).unwrap(), "ribbon");
    // Its width has only 12 digits.
    assert_relative(&[area], &[body.reference(20).samples().sum(|_| 1.0)], 1e-11, "ribbon");
}
