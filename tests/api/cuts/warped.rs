//! Cuts through warped faces whose fans would fold, where two cells together have a known answer.

use super::check::*;
use crate::support::cut::Plane;
use crate::support::*;

fn check(name: &str, base: &Shape) {
    let mut worst = Worst::new(name, EXACT);
    for seed in 0..30 {
        let rng = &mut Rng::with_seed(seed);
        // Few heights put many corners in one plane, and some in the cut.
        let mut height =
            || if seed % 2 == 0 { 0.9 + 0.2 * rng.f64() } else { 1.0 + f64::from(rng.u8(..3)) / 8.0 };
        let heights: Vec<f64> = base.points.iter().map(|_| height()).collect();
        let place = |shape: &Shape| {
            if seed % 3 == 0 { shape.rotated(&mut Rng::with_seed(seed)) } else { shape.clone() }
        };
        let whole = place(&shapes::prism(base, 0.0, 2.0));
        let pair = shapes::stacked_prisms(base, &heights).map(|shape| place(&shape).disoriented(rng));
        let plane = if seed % 6 == 1 {
            Plane::new(&[1.125; 3], &[0.0, 0.0, 1.0])
        } else {
            Plane::across(&whole, rng)
        };
        let parent = Parent::new(&whole, &format!("seed {seed}"));
        let by_plane = pair.each_ref().map(|shape| shape.region().split(&plane));
        let by_values =
            pair.each_ref().map(|shape| shape.region().split_level_set(&plane.heights(&shape.points)));
        for cuts in [by_plane, by_values] {
            for (k, plane) in plane.both_ways().iter().enumerate() {
                let own = cuts.each_ref().map(|sides| moments(&sides[k], &parent.frame));
                let expected = oracle::moments(&plane.clip(&whole), DEGREE, &parent.frame);
                worst.compare(&step(&own[0], 1.0, &own[1]), &expected, parent.measure, &parent.what);
                for (sides, own) in cuts.iter().zip(&own) {
                    parent.assert_side(
                        &sides[k],
                        own,
                        |x| whole.contains(x) && plane.height(x) < 0.0,
                        &mut worst,
                    );
                }
            }
        }

        let values: Vec<f64> = (0..3 * heights.len()).map(|_| rng.f64() - 0.5).collect();
        let shared = [0, 1].map(|k| {
            let region = pair[k].region();
            let sides = region.split_level_set(&values[k * heights.len()..][..2 * heights.len()]);
            parent.assert_shared(&region, &sides, &mut worst);
            surface_moments(
                sides[0].boundary_rule(&Options::new()).part(1 - k),
                &parent.frame,
                [1.0, -1.0][k],
            )
        });
        worst.compare(&shared[0], &shared[1], parent.measure, &format!("seed {seed}: the shared face"));
    }
}

#[test]
fn a_folding_face() {
    check("folding faces", &shapes::u());
}

#[test]
fn a_folding_face_with_corners_in_line() {
    let u = [0, 0, 1, 0, 2, 0, 3, 0, 3, 1, 3, 3, 2, 3, 2, 2, 2, 1, 1, 1, 1, 3, 0, 3, 0, 2, 0, 1];
    check("folding faces with corners in line", &shapes::lattice_polygon(&u));
    check("folding combs", &shapes::comb(4));
}
