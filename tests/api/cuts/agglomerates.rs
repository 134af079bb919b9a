//! Unions of cubes, against the closed form for a cube below a plane.

use std::collections::BTreeSet;

use super::check::*;
use crate::support::cut::Plane;
use crate::support::wide::{Wide, wide};
use crate::support::*;

/// The volume below the plane and its left derivative, the area of the cut, by inclusion and exclusion.
fn closed_form(cubes: &BTreeSet<[i32; 3]>, plane: &Plane) -> [f64; 2] {
    let axes: Vec<usize> = (0..3).filter(|&a| plane.normal[a] != 0.0).collect();
    let (n, mut sums) = (axes.len(), [Wide::default(); 2]);
    for (cube, corner) in cubes.iter().flat_map(|cube| (0..1_i32 << n).map(move |corner| (cube, corner))) {
        let along = |(k, &a): (usize, &usize)| {
            wide(plane.normal[a]) * (wide(plane.point[a]) - wide(f64::from(cube[a] + (corner >> k & 1))))
        };
        let depth: Wide = axes.iter().enumerate().map(along).sum();
        if depth.round() > 0.0 {
            let sign = wide([1.0, -1.0][corner.count_ones() as usize % 2]);
            (0..2).for_each(|k| sums[k] += sign * depth.powi(n - k));
        }
    }
    let divisor: f64 = axes.iter().zip(1..).map(|(&a, k)| plane.normal[a] * f64::from(k)).product();
    [sums[0].round() / divisor, sums[1].round() * n as f64 * norm(&plane.normal) / divisor]
}

/// Through lattice points, and often along edges and faces.
fn lattice_plane(side: i32, rng: &mut Rng) -> Plane {
    let reach = rng.i32(1..=2);
    let mut normal = [0.0; 3];
    while normal == [0.0; 3] {
        normal = normal.map(|_| if rng.u8(..4) == 0 { 0.0 } else { rng.i32(-reach..=reach).into() });
    }
    Plane::new(&[(); 3].map(|()| rng.i32(1..side).into()), &normal)
}

fn check(name: &str, through_vertices: bool, rotated: bool) {
    let mut worst = Worst::new(name, EXACT);
    for seed in 0..50 {
        let (rng, side) = (&mut Rng::with_seed(seed), 2 + seed as i32 % 2 + i32::from(seed % 10 == 9));
        let cubes = shapes::random_cubes(side, rng);
        let mut shape = shapes::agglomerate(&cubes);
        let exact = if through_vertices { lattice_plane(side, rng) } else { Plane::across(&shape, rng) };
        let mut plane = exact.clone();
        if seed % 3 == 1 {
            shape = shapes::with_hanging_nodes(&shape, rng);
        }
        if rotated {
            shape.points.extend([plane.point, plane.normal]);
            shape = shape.rotated(rng);
            plane = Plane { normal: shape.points.pop().unwrap(), point: shape.points.pop().unwrap() };
        }
        let given = if seed % 4 == 2 { shape.unmerged() } else { shape.clone() }.scrambled(rng);
        let region = given.region();
        let snapped: Vec<f64> = given.points.iter().map(|x| plane.snapped_height(x)).collect();
        let cuts = [("plane", region.split(&plane)), ("level set", region.split_level_set(&snapped))];
        for (kind, sides) in cuts {
            let parent = Parent::new(&shape, &format!("seed {seed}, {kind}"));
            for (side, exact) in sides.iter().zip(exact.both_ways()) {
                let got = [side.measure(), cut_measure(side)];
                for (got, expected) in got.into_iter().zip(closed_form(&cubes, &exact)) {
                    worst.compare(&[got], &[expected], expected.max(1.0), &parent.what);
                }
            }
            parent.assert_sides(&sides, &plane, &mut worst);
        }
        if through_vertices && rotated {
            // Values that are zero but for rounding leave the cut's area open to chance, but not the volumes.
            let parent = Parent::new(&shape, &format!("seed {seed}, rounded level set"));
            for (side, plane) in
                region.split_level_set(&plane.heights(&given.points)).iter().zip(plane.both_ways())
            {
                let expected = oracle::moments(&plane.clip(&shape), DEGREE, &parent.frame);
                // A side that rounding alone has made has no inside but the plane.
                let is_inside = |x: &[f64]| match side.measure() {
                    ..1e-14 => plane.snapped_height(x) == 0.0,
                    _ => shape.contains(x) && plane.height(x) < 0.0,
                };
                parent.assert_side(side, &expected, is_inside, &mut worst);
            }
        }
    }
}

#[test]
fn any_plane() {
    check("agglomerates", false, false);
}

#[test]
fn any_plane_when_rotated() {
    check("rotated agglomerates", false, true);
}

#[test]
fn planes_through_vertices_edges_and_faces() {
    check("agglomerates on the lattice", true, false);
}

#[test]
fn planes_through_vertices_edges_and_faces_when_rotated() {
    check("rotated agglomerates on the lattice", true, true);
}

#[test]
fn slivers_that_lie_far_apart_have_a_positive_rule() {
    let cubes = shapes::agglomerate(&BTreeSet::from([[0, 0, 0], [2, 2, 0]]));
    let grazing = Plane::new(&[1.0, 0.0, 0.0], &[1.0, -1.0, 0.0]);
    for seed in 0..rounds(80) {
        let (rng, rounding) = (&mut Rng::with_seed(seed), [1e-13, 1e-11, 3e-9, 1e-7][seed as usize % 4]);
        let listed = if seed % 8 < 4 { cubes.unmerged() } else { cubes.clone() };
        let stored = listed.mapped(|x| x.iter().map(|x| x + rounding * (2.0 * rng.f64() - 1.0)).collect());
        let [_, slivers] = stored.region().split(&grazing);
        let rule = Rule::with(|rule| rule.build(&slivers, Some(&Options::compressed(DEGREE))));
        let rule = rule.unwrap_or_else(|failure| panic!("seed {seed}: {failure:?}"));
        // Each of the two is at most a prism of height 1 on a right triangle with legs of twice the rounding.
        assert!(rule.all().iter().map(|(_, w)| w).sum::<f64>() <= 4.1 * rounding * rounding, "seed {seed}");
        for (x, w) in rule.all().iter() {
            assert!(w > 0.0 && grazing.height(x).abs() <= 2.1 * rounding, "seed {seed}: {x:?}, {w:e}");
        }
    }
}
