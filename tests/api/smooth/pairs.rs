//! Two level sets in one cell.

use std::f64::consts::PI;

use super::cells::{KINDS, cell, region_of};
use super::check::checked_polynomial_cut;
use super::polynomial::{Polynomial, about, sphere};
use crate::support::*;

/// The measure where both are below, and that of each zero set where the other is.
fn assert_overlap(shape: &Shape, pair: [Polynomial; 2], expected: [f64; 3], tolerance: f64, what: &str) {
    let cut = checked_polynomial_cut(shape, &shape.region(), &pair.each_ref(), tolerance, what);
    let (volumes, areas) = (cut.volume.part_measures(), cut.surface.part_measures());
    println!("{what} at {tolerance:e}: {} points", cut.volume.size());
    assert_within(&[volumes[0], areas[0], areas[2]], &expected, tolerance, what);
}

#[test]
fn known_overlaps() {
    let (cube, [x, _, z]) = (shapes::cube(0.0, 1.0), about([0.5; 3]));
    for tolerance in [1e-5, 1e-12] {
        let pair = [sphere(&[0.0, 0.0, -1.4], 2.0), sphere(&[0.0; 2], 0.8)];
        assert_overlap(
            &cube,
            pair,
            [0.2602381555167778, 0.5245508520626232, 0.5441618960365011],
            tolerance,
            "a sphere and a cylinder",
        );
        let pair = [sphere(&[0.0; 3], 0.8), sphere(&[1.0, 0.0, 0.0], 0.8)];
        assert_overlap(&cube, pair, [0.0315 * PI, 0.12 * PI, 0.12 * PI], tolerance, "a lens on an edge");
        let pair = [sphere(&[0.5; 3], 0.4), sphere(&[0.5; 3], 0.4001)];
        assert_overlap(&cube, pair, [0.256 * PI / 3.0, 0.64 * PI, 0.0], tolerance, "a thin shell");
        let pair = [sphere(&[0.5; 3], 0.4), z.clone()];
        assert_overlap(&cube, pair, [0.128 * PI / 3.0, 0.32 * PI, 0.16 * PI], tolerance, "half a ball");
        assert_overlap(
            &cube,
            [x.clone() + z.clone(), x.clone()],
            [0.375, 0.5f64.sqrt(), 0.5],
            1e-14,
            "two planes",
        );
    }
}

#[test]
fn two_balls_at_random_give_their_lens() {
    for seed in 0..rounds(16) {
        let (rng, dim) = (&mut Rng::with_seed(seed), if seed % 4 == 3 { 2 } else { 3 });
        let centers = [(); 2].map(|()| step(&[0.35; 3], 0.3, &random_point(dim, rng)));
        let (apart, first) = (norm(&step(&centers[0], -1.0, &centers[1])), 0.1 + 0.24 * rng.f64());
        // From one that only just reaches the first, to one that only just leaves it.
        let (least, most, near) =
            ((apart - first).abs(), (apart + first).min(0.349), 0.1f64.powf(4.0 * rng.f64()));
        let second = least + (most - least) * [rng.f64(), near, 1.0 - near][seed as usize % 3];
        let heights = [(first, second), (second, first)]
            .map(|(r, other)| (other - r + apart) * (other + r - apart) / (2.0 * apart));
        let caps = [(first, heights[0]), (second, heights[1])].map(|(r, h)| {
            let angle = 2.0 * h.sqrt().atan2((2.0 * r - h).sqrt());
            if dim == 3 {
                [PI * h * h * (r - h / 3.0), 2.0 * PI * r * h]
            } else {
                [r * r * (angle - angle.sin() * angle.cos()), 2.0 * r * angle]
            }
        });
        let shape = shapes::unit_box(dim);
        let (pair, tolerance) = (
            [sphere(&centers[0], first), sphere(&centers[1], second)],
            [1e-4, 1e-7, 1e-10][seed as usize / 4 % 3],
        );
        if least < most {
            assert_overlap(
                &shape,
                pair,
                [caps[0][0] + caps[1][0], caps[0][1], caps[1][1]],
                tolerance,
                &format!("lens {seed}"),
            );
        }
    }
}

/// Each of the two must also cut the cell as it does alone.
#[test]
fn random_pairs_close_on_every_kind_of_cell() {
    for seed in 0..rounds(20) {
        let (rng, kind, tolerance) =
            (&mut Rng::with_seed(seed), KINDS[seed as usize % 10], [1e-5, 1e-9][seed as usize / 10 % 2]);
        let (shape, what) = (cell(kind, seed % 3 > 0, rng), format!("{kind}, seed {seed}"));
        let (region, through) = (region_of(kind, &shape), average(shape.points.iter()));
        let pair = [rng.i32(2..=3), rng.i32(1..=2)].map(|degree| {
            let own =
                Polynomial::random(shape.dim(), rng, |exponents| exponents.iter().sum::<i32>() <= degree);
            own.clone() + (0.1 * rng.f64() - own.at(&through).0)
        });
        let both = checked_polynomial_cut(&shape, &region, &pair.each_ref(), tolerance, &what);
        let (volumes, areas) = (both.volume.part_measures(), both.surface.part_measures());
        for (k, polynomial) in pair.iter().enumerate() {
            let alone = checked_polynomial_cut(&shape, &region, &[polynomial], tolerance, &what);
            let expected = [alone.volume.part_measures()[0], alone.surface.part_measures()[0]];
            assert_within(
                &[volumes[0] + volumes[2 - k], areas[2 * k] + areas[2 * k + 1]],
                &expected,
                2.0 * tolerance,
                &what,
            );
        }
    }
}
