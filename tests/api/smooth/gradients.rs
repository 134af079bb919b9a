//! A function's gradient is refused if it is wrong, and taken if it is only rough.

use std::f64::consts::PI;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::polynomial::sphere;
use crate::support::level_set::{Cut, Function};
use crate::support::*;

type Spoil = fn(f64, [f64; 3]) -> (f64, [f64; 3]);

/// Cuts a ball of random radius from a corner of the unit box, and returns the volume that it should have.
fn cut_corner(seed: u64, spoil: Spoil) -> (Outcome<Cut>, f64) {
    let (dim, radius) = (2 + seed as usize % 2, 0.4 + 0.5 * Rng::with_seed(seed).f64());
    let distance: Function =
        &|x| spoil(norm(x) - radius, [0, 1, 2].map(|k| x.get(k).map_or(0.0, |own| own / norm(x))));
    let shape = if dim == 2 { shapes::square(0.0, 1.0) } else { shapes::cube(0.0, 1.0) };
    let cut = shape.region().cut(&[&LevelSet::of_function(dim, &distance, 0.0)], &Options::within(1, 1e-4));
    (cut, PI * radius.powi(dim as i32) / (2 * dim) as f64)
}

#[test]
fn a_wrong_gradient_is_refused_with_the_right_one() {
    let slips: [Spoil; 4] = [
        |value, gradient| (-value, gradient),
        |value, [x, y, z]| (value, [y, -x, z]),
        |value, [x, y, z]| (value, [2.0 * x, 3.0 * y, z]),
        |value, _| (value, [0.0; 3]),
    ];
    for (seed, slip) in (0..rounds(8)).flat_map(|seed| slips.map(|slip| (seed, slip))) {
        refused(cut_corner(seed, slip).0, SBC_ERR_CALLBACK).naming(&["gradient at", "values change"]);
    }
}

#[test]
fn a_gradient_that_is_missing_only_once_is_refused() {
    for spoiled in [0, 2, 10, 50] {
        let count = AtomicUsize::new(0);
        let line: Function = &|x| {
            let is_spoiled = count.fetch_add(1, Ordering::Relaxed) == spoiled;
            (x[0] - 0.4, [if is_spoiled { f64::NAN } else { 1.0 }, 0.0, 0.0])
        };
        let cut =
            shapes::square(0.0, 1.0).region().cut(&[&LevelSet::of_function(2, &line, 0.0)], &Options::new());
        refused(cut, SBC_ERR_CALLBACK).naming(&["not finite"]);
    }
}

#[test]
fn single_precision_and_a_narrow_band_are_taken() {
    let forms: [Spoil; 2] = [
        |value, gradient| (f64::from(value as f32), gradient.map(|slope| f64::from(slope as f32))),
        |value, gradient| if value > 0.3 { (0.3, [0.0; 3]) } else { (value, gradient) },
    ];
    for (seed, form) in (0..rounds(8)).flat_map(|seed| forms.map(|form| (seed, form))) {
        let (cut, volume) = cut_corner(seed, form);
        assert_within(&[cut.unwrap().volume.part(0).sum(|_| 1.0)], &[volume], 1e-4, "the ball");
    }
}

/// Rounding opens each crossing by its square root, over the sine of the angle.
#[test]
fn circles_that_cross_in_one_level_set_keep_their_length_to_the_root_of_rounding() {
    for seed in 0..rounds(10) {
        let (radius, angle) = (0.2, 0.1 + 2.0 * Rng::with_seed(seed).f64());
        let [left, right] = [-1.0, 1.0].map(|side| [0.5 + side * radius * (0.5 * angle).sin(), 0.45]);
        let both = (sphere(&left, radius) * sphere(&right, radius)).level_set(2);
        let cut = shapes::square(0.0, 1.0).region().cut(&[&both], &Options::within(0, 1e-10)).unwrap();
        assert_within(
            &[cut.surface.all().sum(|_| 1.0)],
            &[4.0 * PI * radius],
            4e-6 / angle.sin(),
            "the length",
        );
    }
}
