//! Polygons and faces with very many edges.

use std::f64::consts::TAU;

use crate::support::cut::Plane;
use crate::support::shapes::{comb, polygon, prism, regular_polygon, spiral};
use crate::support::*;

fn shoelace(shape: &Shape) -> f64 {
    let cone = |edge: &Vec<usize>| {
        let [a, b] = [0, 1].map(|k| &shape.points[edge[k]]);
        0.5 * (a[0] * b[1] - a[1] * b[0])
    };
    shape.parts().iter().map(cone).sum()
}

fn round(n: usize, mut radius: impl FnMut(f64) -> f64) -> Shape {
    let corner = |t: f64| {
        let r = radius(t);
        [r * t.cos(), r * t.sin()]
    };
    polygon(&(0..n).map(|k| TAU * k as f64 / n as f64).map(corner).collect::<Vec<_>>())
}

fn outlines(rng: &mut Rng) -> [Shape; 5] {
    let (n, waves) = (rng.usize(81..1500), f64::from(rng.i32(2..40)));
    [
        round(n, |t| 1.0 + 0.3 * (waves * t).sin()),
        round(n, |t| 1.0 + 0.3 * (waves * t).sin().signum()),
        round(2 * n, |_| 0.1 + rng.f64()),
        comb(rng.i32(21..400)),
        spiral(rng.usize(4..40)),
    ]
}

#[test]
fn a_long_loop_is_tiled_without_new_corners() {
    for seed in 0..rounds(8) {
        let rng = &mut Rng::with_seed(seed);
        for (kind, outline) in outlines(rng).iter().enumerate() {
            let (area, what) = (shoelace(outline), &format!("seed {seed}, outline {kind}"));
            let solid = prism(outline, 0.0, 1.0);
            let [flat, solid] =
                [outline.clone(), solid].map(|shape| if seed % 2 == 0 { shape } else { shape.rotated(rng) });
            assert_relative(&[flat.scrambled(rng).region().measure()], &[area], 1e-11, what);
            let region = solid.disoriented(rng).region();
            assert_relative(&[region.measure()], &[area], 1e-11, what);
            let rule = region.boundary_rule(&Options::degree(1));
            assert!(rule.part(0).weights.len() <= outline.points.len() - 2, "{what}");
            assert!(rule.all().weights.iter().all(|&weight| weight > 0.0), "{what}");
            assert_relative(&rule.part_measures()[..2], &[area; 2], 1e-11, what);
        }
    }
}

#[test]
fn a_pipe_of_long_thin_faces_is_cut_twice() {
    let (rng, disc) = (&mut Rng::with_seed(3), regular_polygon(2000));
    let center = average(disc.points.iter());
    let disc = disc.moved(&step(&[0.0; 2], -1.0, &center));
    let region = prism(&disc, -2.0, 2.0).plus(&prism(&disc.scaled(0.5), -1.0, 1.0)).scrambled(rng).region();
    let volume = 3.5 * shoelace(&disc);
    let [half, _] = region.split(&Plane::new(&[0.0; 3], &[0.1, 0.2, 1.0]));
    assert_relative(&[half.measure()], &[volume / 2.0], 1e-11, "first cut");
    let quarters = half.split(&Plane::new(&[0.0; 3], &[2.0, -1.0, 0.0]));
    // The second plane is a mirror of the half, but for the polygon's corners.
    assert_relative(&quarters.each_ref().map(Region::measure), &[volume / 4.0; 2], 1e-6, "second cut");
    assert_relative(&[quarters[0].measure() + quarters[1].measure()], &[volume / 2.0], 1e-11, "sum");
}
