//! Level sets that are not linear.

use super::check::*;
use crate::support::cut::Plane;
use crate::support::*;

fn noise(shape: &Shape, rng: &mut Rng) -> Vec<f64> {
    shape.points.iter().map(|_| rng.f64() - 0.5).collect()
}

/// Random values give sides that fill the cell, and have positive rules inside it.
fn check_positive(name: &str, rounds: u64, cell: impl Fn(&mut Rng) -> Shape) {
    let mut worst = Worst::new(name, EXACT);
    for seed in 0..rounds {
        let rng = &mut Rng::with_seed(seed);
        let shape = cell(rng);
        let (region, parent) = (shape.region(), Parent::new(&shape, &format!("{name}, seed {seed}")));
        let mut values = noise(&shape, rng);
        if seed % 2 == 1 {
            values = step(&Plane::across(&shape, rng).heights(&shape.points), 0.3, &values);
        }
        let sides = region.split_level_set(&values);
        parent.assert_shared(&region, &sides, &mut worst);
        for side in &sides {
            parent.assert_side(side, &moments(side, &parent.frame), |x| shape.contains(x), &mut worst);
        }
    }
}

#[test]
fn sides_of_convex_polygons_are_positive() {
    check_positive("convex polygons", 200, |rng| shapes::regular_polygon(rng.usize(3..12)).rotated(rng));
}

#[test]
fn sides_of_star_polygons_are_positive() {
    check_positive("star polygons", 200, |rng| shapes::random_star(2, rng));
}

#[test]
fn sides_of_cubes_are_positive() {
    check_positive("cubes", 200, |rng| shapes::cube(0.0, 1.0).rotated(rng));
}

#[test]
fn sides_of_convex_polyhedra_are_positive() {
    check_positive("convex prisms", 60, |rng| {
        shapes::prism(&shapes::regular_polygon(rng.usize(3..9)), 0.0, 1.0)
    });
    check_positive("spheres", 20, |_| shapes::geodesic_sphere());
}

#[test]
fn sides_of_warped_hexahedra_are_positive() {
    check_positive("warped hexahedra", 100, |rng| shapes::shaken_cube(0.2, rng));
}

#[test]
fn sides_of_star_polyhedra_are_positive() {
    check_positive("star polyhedra", 30, |rng| shapes::random_star(3, rng));
    check_positive("star prisms", 30, |rng| shapes::prism(&shapes::random_star(2, rng), 0.0, 1.0));
}

#[test]
fn sides_add_up_in_any_cell_and_after_a_second_level_set() {
    let mut worst = Worst::new("any cell", EXACT);
    for seed in 0..15 {
        let rng = &mut Rng::with_seed(seed);
        let mut cells = shapes::assortments();
        cells.extend([
            ("sieve", shapes::sieve(2)),
            ("cubes", shapes::agglomerate(&shapes::random_cubes(3, rng))),
        ]);
        let cubes = shapes::agglomerate(&shapes::random_cubes(2, rng));
        cells.push(("hanging nodes", shapes::with_hanging_nodes(&cubes, rng)));
        for (name, shape) in cells {
            let shape = shape.rotated(rng);
            let (mut region, parent) = (shape.region(), Parent::new(&shape, &format!("{name}, seed {seed}")));
            for round in 0..2 {
                let sides = region.split_level_set(&noise(&shape, rng));
                parent.assert_shared(&region, &sides, &mut worst);
                for side in &sides {
                    let flux = parent.frame.enclosed(side.boundary_rule(&Options::degree(3)).all(), DEGREE);
                    worst.compare(&flux, &moments(side, &parent.frame), parent.measure, &parent.what);
                }
                region.copy_from(&sides[round]).unwrap();
            }
        }
    }
}

#[test]
fn every_pattern_of_signs_and_zeros_on_a_cube_fills_it() {
    let (shape, mut worst) = (shapes::cube(0.0, 1.0), Worst::new("signs and zeros", EXACT));
    let region = shape.region();
    for pattern in (0..3_i32.pow(8)).step_by(7) {
        let values: Vec<f64> = (0..8).map(|k| f64::from(pattern / 3_i32.pow(k) % 3 - 1)).collect();
        let (sides, parent) = (region.split_level_set(&values), Parent::new(&shape, &format!("{values:?}")));
        worst.compare(&[sides[0].measure() + sides[1].measure()], &[1.0], 1.0, &parent.what);
        for side in &sides {
            let is_inside = |x: &[f64]| x.iter().all(|&x| 0.0 < x && x < 1.0);
            parent.assert_side(side, &moments(side, &parent.frame), is_inside, &mut worst);
        }
    }
}

#[test]
fn the_sign_of_the_largest_value_stays_connected_on_a_face() {
    let cube = shapes::cube(0.0, 1.0).region();
    for (sign, corners) in [(1.0, 0), (-1.0, 1)] {
        let sides = cube.split_level_set(&[3.0 * sign, -sign].repeat(4));
        assert_close(sides[corners].boundary_rule(&Options::new()).part(0).sum(|_| 1.0), 1.0 / 16.0);
    }
}

#[test]
fn only_the_values_of_the_cells_own_vertices_are_read() {
    let mut shape = shapes::cube(0.0, 1.0);
    shape.points.push(vec![f64::NAN; 3]);
    let values: Vec<f64> = shape.points.iter().map(|p| p[2] - 0.25).collect();
    assert_measure(&shape.region().split_level_set(&values)[0], 0.25);
}
