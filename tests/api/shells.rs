//! Which shells are cavities, and which are further bodies.

use crate::support::polytope::Polytope;
use crate::support::shapes::{cube, polyhedron, prism, regular_polygon, tetrahedron_of, u_prism};
use crate::support::*;

fn block(low: [f64; 3], high: [f64; 3]) -> Shape {
    cube(0.0, 1.0).mapped(|x| (0..3).map(|k| if x[k] == 0.0 { low[k] } else { high[k] }).collect())
}

/// As given, and then scrambled, unmerged and turned about the origin.
#[track_caller]
fn assert_volume(shape: &Shape, volume: f64, what: &str) {
    let rng = &mut Rng::with_seed(volume.to_bits());
    for round in 0..8 {
        let turned = if round >= 4 { shape.rotated(rng) } else { shape.clone() };
        let listed = if round % 4 == 3 { turned.unmerged() } else { turned };
        let region = if round == 0 { listed } else { listed.scrambled(rng) }.region();
        assert_relative(&[region.measure()], &[volume], 1e-11, &format!("{what}, round {round}"));
    }
}

#[test]
fn a_shell_with_one_vertex_outside_is_a_second_body() {
    for top in [4.0, 3.1, 3.001] {
        let spike = tetrahedron_of([[1.0, 1.0, 2.0], [2.0, 1.0, 2.0], [1.0, 2.0, 2.0], [1.0, 1.0, top]]);
        assert_volume(&cube(0.0, 3.0).plus(&spike), 27.0 + (top - 2.0) / 6.0, "spike");
    }
}

#[test]
fn a_cavity_may_stick_out_by_the_allowance() {
    // The largest coordinate is 3 to 5.2, which allows 9e-5 to 1.6e-4.
    for (out, sign) in [(-1e-6, -1.0), (0.0, -1.0), (1e-9, -1.0), (5e-5, -1.0), (2e-4, 1.0)] {
        let spike =
            tetrahedron_of([[1.0, 1.0, 2.0], [2.0, 1.0, 2.0], [1.0, 2.0, 2.0], [1.0, 1.0, 3.0 + out]]);
        assert_volume(&cube(0.0, 3.0).plus(&spike), 27.0 + sign * (1.0 + out) / 6.0, "vertex");
        let flush = block([1.0, 0.5, 1.0], [2.0, 2.5, 3.0 + out]);
        assert_volume(&cube(0.0, 3.0).plus(&flush), 27.0 + sign * 2.0 * (2.0 + out), "face");
    }
    for out in [0.0, 4e-5] {
        let lining = block([-out; 3], [3.0 + out, 3.0 + out, 1.0]);
        assert_volume(
            &cube(0.0, 3.0).plus(&lining),
            27.0 - (3.0 + 2.0 * out).powi(2) * (1.0 + out),
            "five faces",
        );
    }
}

#[test]
fn the_allowance_of_a_thin_cell_is_a_share_of_its_thickness() {
    // The thickness is about 1.4e-4, which allows 1.4e-6.
    for (out, sign) in [(5e-7, -1.0), (5e-6, 1.0)] {
        let shape = block([0.0; 3], [4.0, 4.0, 1e-4]).plus(&block([1.0, 1.0, 5e-5], [2.0, 2.0, 1e-4 + out]));
        let measure = shape.scrambled(&mut Rng::with_seed(1)).region().measure();
        assert_relative(&[measure], &[16e-4 + sign * (5e-5 + out)], 1e-12, "plate");
    }
}

#[test]
fn a_film_on_the_outside_is_a_body_however_thin() {
    let film = block([1.0, 1.0, 3.0], [2.0, 2.0, 3.0 + 1e-5]);
    assert_volume(&cube(0.0, 3.0).plus(&film), 27.0 + 1e-5, "film");
}

#[test]
fn a_shell_may_stick_out_with_all_its_vertices_inside() {
    assert_volume(&u_prism().plus(&block([0.25, 2.0, 0.25], [2.75, 2.5, 0.75])), 7.625, "across the notch");
    let wedge = tetrahedron_of([[0.5, 1.01, 0.5], [2.5, 1.01, 0.5], [1.5, 0.2, 0.2], [1.5, 0.2, 0.8]]);
    assert_volume(&u_prism().plus(&wedge), 7.0 + 2.0 * 0.81 * 0.6 / 6.0, "one edge");
    assert_volume(
        &u_prism().plus(&block([0.25, 0.25, 0.25], [2.75, 1.0, 0.75])),
        7.0 - 0.9375,
        "under the notch",
    );
    assert_volume(&u_prism().plus(&block([1.0, 1.0, 0.0], [2.0, 2.5, 1.0])), 8.5, "filling the notch");

    // A narrow pit in the top of a cube, whose tip enters one face of the other shell and meets none of its edges.
    let mut pitted = cube(0.0, 6.0);
    pitted.points.extend([[1.9, 2.9], [2.1, 2.9], [2.1, 3.1], [1.9, 3.1]].map(|[x, y]| vec![x, y, 6.0]));
    pitted.points.push(vec![2.0, 3.0, 3.0]);
    pitted.faces.remove(1);
    for (k, next) in [(0, 1), (1, 2), (2, 3), (3, 0)] {
        pitted.faces.extend([vec![4 + k, 4 + next, 8 + next, 8 + k], vec![8 + k, 8 + next, 12]]);
    }
    for (low, top, sign) in [(1.0, 2.9, -1.0), (1.0, 3.0, -1.0), (1.0, 3.5, 1.0), (4.0, 4.0 + 1e-5, 1.0)] {
        let shape = pitted.plus(&block([1.0, 1.0, low], [5.0, 5.0, top]));
        assert_volume(&shape, 216.0 - 0.04 + sign * 16.0 * (top - low), "pit");
    }
}

#[test]
fn a_shell_that_shares_an_edge_or_a_face_may_stick_out() {
    for (top, sign) in [(2.0, -1.0), (3.1, 1.0), (9.0, 1.0)] {
        let on_an_edge = tetrahedron_of([[0.0; 3], [3.0, 0.0, 0.0], [1.0, 2.0, 0.0], [1.0, 1.0, top]]);
        assert_volume(&cube(0.0, 3.0).plus(&on_an_edge), 27.0 + sign * top, "edge");
        let corners = [[0.0; 3], [3.0, 0.0, 0.0], [3.0, 3.0, 0.0], [0.0, 3.0, 0.0], [1.0, 1.0, top]];
        let on_a_face =
            polyhedron(&corners, &[&[3, 2, 1, 0], &[0, 1, 4], &[1, 2, 4], &[2, 3, 4], &[3, 0, 4]]);
        assert_volume(&cube(0.0, 3.0).plus(&on_a_face), 27.0 + sign * 3.0 * top, "face");
    }
}

#[test]
fn a_cavity_stays_one_where_bodies_overlap() {
    let bodies = cube(0.0, 4.0).plus(&cube(1.0, 6.0));
    assert_volume(&bodies.plus(&cube(2.0, 3.0)), 188.0, "cavity");
    assert_volume(&bodies.plus(&cube(2.0, 3.0)).plus(&cube(2.25, 2.75)), 188.125, "island");
}

/// The low and high corners of boxes on a coarse lattice, so that many touch, with the sign that each should get.
fn random_boxes(dim: usize, rng: &mut Rng) -> Vec<(Point, Point, f64)> {
    let volume = |low: &Point, high: &Point| step(high, -1.0, low).iter().product::<f64>();
    let mut boxes = vec![(vec![0.0; dim], vec![8.0; dim], 1.0)];
    for _ in 0..3 {
        let (from, to, _) = boxes[rng.usize(..boxes.len())].clone();
        let low: Point = from.iter().map(|x| x + f64::from(rng.i32(0..3))).collect();
        let high: Point = (0..dim).map(|k| (to[k] - f64::from(rng.i32(-1..4))).max(low[k] + 1.0)).collect();
        let shares_a_ridge = |(a, b, _): &(Point, Point, f64)| {
            let ends =
                (0..dim).map(|k| [a[k], b[k]].iter().filter(|x| [low[k], high[k]].contains(x)).count());
            ends.clone().all(|count| count > 0) && ends.filter(|&count| count == 2).count() + 1 >= dim
        };
        if !boxes
            .iter()
            .any(|other| shares_a_ridge(other) || volume(&other.0, &other.1) == volume(&low, &high))
        {
            boxes.push((low, high, 1.0));
        }
    }
    boxes.sort_by(|a, b| volume(&b.0, &b.1).total_cmp(&volume(&a.0, &a.1)));
    for own in 1..boxes.len() {
        let holds = |other: &&(Point, Point, f64)| {
            (0..dim).all(|k| other.0[k] <= boxes[own].0[k] && boxes[own].1[k] <= other.1[k])
        };
        boxes[own].2 = boxes[..own].iter().rfind(holds).map_or(1.0, |parent| -parent.2);
    }
    boxes
}

#[test]
fn boxes_that_touch_nest_and_overlap_add_up() {
    for seed in 0..rounds(300) {
        let (mut shape, mut volume) = (Shape { points: vec![], faces: vec![] }, 0.0);
        for (low, high, sign) in random_boxes(3, &mut Rng::with_seed(seed)) {
            shape = shape.plus(&block([low[0], low[1], low[2]], [high[0], high[1], high[2]]));
            volume += sign * step(&high, -1.0, &low).iter().product::<f64>();
        }
        // Two cavities that overlap could outweigh their body.
        assert_volume(&shape, volume.abs(), &format!("seed {seed}"));
    }
}

#[test]
fn so_do_the_shells_of_a_polytope() {
    for seed in 0..rounds(90) {
        let (dim, rng) = (2 + seed as usize % 3, &mut Rng::with_seed(seed));
        let boxes = random_boxes(dim, rng);
        let first = Polytope::aligned_box(&boxes[0].0, &boxes[0].1);
        let all = boxes[1..]
            .iter()
            .fold(first, |all, (low, high, sign)| all.plus(*sign, &Polytope::aligned_box(low, high)));
        let all = if seed % 2 == 0 { all.sheared(rng) } else { all }.shuffled(rng);
        assert_relative(
            &[all.by_facets().measure()],
            &[all.integrals[0].abs()],
            1e-11,
            &format!("seed {seed}"),
        );
    }
}

#[test]
fn a_random_tetrahedron_is_a_cavity_just_if_a_cube_holds_its_corners() {
    for seed in 0..rounds(200) {
        let rng = &mut Rng::with_seed(seed);
        let corners = [[0; 3]; 4].map(|x| x.map(|_| 1.12 * rng.f64() - 0.06));
        let out = corners.as_flattened().iter().fold(-1.0, |out: f64, x| out.max(-x).max(x - 1.0));
        let [a, b, c] = [1, 2, 3].map(|k| step(&corners[k], -1.0, &corners[0]));

        if out.abs() > 1e-4 {
            let volume = 1.0 + out.signum() * dot(&a, &cross(&b, &c)).abs() / 6.0;
            assert_volume(&cube(0.0, 1.0).plus(&tetrahedron_of(corners)), volume, &format!("seed {seed}"));
        }
    }
}

#[test]
fn thousands_of_shells_and_of_thin_faces_are_sorted_out() {
    let rng = &mut Rng::with_seed(2);
    let join = |shells: &mut dyn Iterator<Item = Shape>| {
        let mut all = Shape { points: vec![], faces: vec![] };
        for shell in shells {
            all.faces
                .extend(shell.faces.iter().map(|face| face.iter().map(|k| k + all.points.len()).collect()));
            all.points.extend(shell.points);
        }
        all
    };
    // The top layer sticks out.
    let pore = |k: usize| cube(1.0, 2.0).moved(&[k % 15, k / 15 % 15, k / 225].map(|i| 2.0 * i as f64));
    let foam = join(&mut (0..3375).map(pore).chain([block([0.0; 3], [31.0, 31.0, 29.5])]));
    let onion = join(&mut (1..=1000).map(|k| cube(-f64::from(k), f64::from(k))));
    let onion_volume =
        (1..=1000).map(|k| 8.0 * f64::from(k).powi(3) * if k % 2 == 0 { 1.0 } else { -1.0 }).sum();
    let disc = regular_polygon(2000);
    let flask = prism(&disc, 0.0, 4.0).plus(&prism(&disc.scaled(0.99), 1.0, 4.0));
    for (shape, volume) in [
        (foam, 31.0 * 31.0 * 29.5 - 13.0 * 225.0),
        (onion, onion_volume),
        (flask, disc.region().measure() * (4.0 - 3.0 * 0.99 * 0.99)),
    ] {
        assert_relative(&[shape.rotated(rng).scrambled(rng).region().measure()], &[volume], 1e-10, "many");
    }
}

#[test]
fn a_bore_of_thousands_of_sides_may_be_flush_with_both_ends() {
    let (rng, disc) = (&mut Rng::with_seed(3), regular_polygon(2000));
    let bore = prism(&disc.scaled(0.5), 0.0, 1.0);
    for shift in [0.0, 0.1] {
        let pipe = prism(&disc, 0.0, 1.0).plus(&bore.moved(&[shift, 0.0, 0.0]));
        let turned = pipe.rotated(rng);
        let single = turned.mapped(|x| x.iter().map(|&x| f64::from(x as f32)).collect());
        for (shape, tolerance) in [(pipe, 1e-12), (turned, 1e-12), (single, 1e-6)] {
            assert_relative(
                &[shape.region().measure()],
                &[0.75 * disc.region().measure()],
                tolerance,
                "pipe",
            );
        }
    }
}
