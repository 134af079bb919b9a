//! Bent level sets in cells that are not convex: both sides stay inside, and have positive rules.

use super::check::*;
use crate::support::cut::{Plane, Sides};
use crate::support::*;

/// Smooth, rough, through vertices, or zero but for errors at many of them.
fn draw_values(shape: &Shape, kind: u64, rng: &mut Rng) -> Vec<f64> {
    let (plane, size) = (Plane::across(shape, rng), shape.diameter());
    let error = [1e-17, 1e-14, 1e-11, 1e-8, 1e-4][rng.usize(..5)];
    let level = |x: &Point| match kind % 4 {
        0 => plane.height(x) + norm(&step(x, -1.0, &plane.point)).powi(2) / size,
        1 => rng.f64() - 0.5,
        2 => f64::from(rng.i32(-1..=1)),
        _ => f64::from(rng.u8(..3) == 0) + error * (rng.f64() - 0.5),
    };
    shape.points.iter().map(level).collect()
}

/// The sides add up, are closed, and have positive rules that agree with their boundaries.
#[track_caller]
fn assert_positive(parent: &Parent, whole: &Region, sides: &Sides, worst: &mut Worst) {
    let (frame, what) = (&parent.frame, &parent.what);
    let own = sides.each_ref().map(|side| moments(side, frame));
    let sum = step(&own[0], 1.0, &own[1]);
    worst.compare(&sum, &moments(whole, frame), parent.measure, &format!("{what}: sum"));
    for (side, own) in sides.iter().zip(&own) {
        assert!(side.measure() >= 0.0, "{what}: a side of measure {:e}", side.measure());
        let rule = side.try_rule(&Options::positive(DEGREE));
        let rule = rule.unwrap_or_else(|failure| panic!("{what}: {failure:?}"));
        assert!(rule.all().weights.iter().all(|&weight| weight > 0.0), "{what}");
        worst.compare(&frame.sums(rule.all(), DEGREE), own, parent.measure, &format!("{what}: rule"));
        let flux = frame.enclosed(side.boundary_rule(&Options::degree(3)).all(), DEGREE);
        worst.compare(&flux, own, parent.measure, &format!("{what}: boundary"));
        for (x, weight) in rule.all().iter().step_by(1 + rule.size() / 20) {
            let is_inside = weight < 1e-8 * parent.measure || parent.shape.winding_number(x) > 0.5;
            assert!(is_inside, "{what}: {x:?}, of weight {weight:e}, is outside");
        }
    }
}

/// Cuts by a level set, a side of that by another, and a side of that by a plane.
fn check_cell(shape: &Shape, seed: u64, what: &str, worst: &mut Worst) {
    let (rng, mut region) = (&mut Rng::with_seed(seed), shape.region());
    for round in 0..3 {
        let parent = Parent::new(shape, &format!("{what}, seed {seed}, cut {round}"));
        let sides = match round {
            2 => region.split(&Plane::across(shape, rng)),
            _ => region.split_level_set(&draw_values(shape, seed >> (2 * round), rng)),
        };
        assert_positive(&parent, &region, &sides, worst);
        region.copy_from(&sides[rng.usize(..2)]).unwrap();
    }
}

fn check(name: &str, rounds: u64, allowed: f64, cell: impl Fn(&mut Rng) -> Shape) {
    let mut worst = Worst::new(name, allowed);
    for seed in 0..rounds {
        check_cell(&cell(&mut Rng::with_seed(seed + 1000)), seed, name, &mut worst);
    }
}

fn sometimes_rotated(shape: Shape, rng: &mut Rng) -> Shape {
    if rng.bool() { shape.rotated(rng) } else { shape }
}

#[test]
fn shaken_hexahedra() {
    check("shaken hexahedra", 96, EXACT, |rng| shapes::shaken_cube([0.25, 0.05, 5e-7][rng.usize(..3)], rng));
}

#[test]
fn thin_hexahedra() {
    // The coordinates of a turned cell fix its thickness to a thousand times fewer digits.
    check("thin hexahedra", 64, 1e3 * EXACT, |rng| {
        let flat = shapes::shaken_cube(0.15, rng).mapped(|p| vec![p[0], p[1], 1e-3 * p[2]]);
        let hubs = (0..6).map(|k| average(flat.faces[k].iter().map(|&i| &flat.points[i])));
        let fans = flat
            .faces
            .iter()
            .zip(8..)
            .flat_map(|(f, hub)| (0..4).map(move |k| vec![hub, f[k], f[(k + 1) % 4]]));
        sometimes_rotated(
            Shape { points: flat.points.iter().cloned().chain(hubs).collect(), faces: fans.collect() },
            rng,
        )
    });
}

#[test]
fn cubes_and_convex_prisms() {
    check("convex cells", 96, EXACT, |rng| {
        sometimes_rotated(shapes::prism(&shapes::regular_polygon(rng.usize(4..9)), 0.0, 1.0), rng)
    });
}

#[test]
fn polygons_without_a_star_point() {
    check("polygons", 320, EXACT, |rng| {
        let kinds =
            [shapes::u(), shapes::comb(4), shapes::spiral(2), shapes::sieve(2), shapes::random_star(2, rng)];
        sometimes_rotated(kinds[rng.usize(..kinds.len())].clone(), rng)
    });
}

#[test]
fn polyhedra_without_a_star_point() {
    check("polyhedra", 16, EXACT, |rng| {
        let hollow = shapes::cube(0.0, 4.0).plus(&shapes::cube(1.0, 3.0).reversed());
        let kinds = [
            shapes::u_prism(),
            shapes::prism(&shapes::comb(3), 0.0, 1.0),
            hollow,
            shapes::random_star(3, rng),
        ];
        sometimes_rotated(kinds[rng.usize(..kinds.len())].clone(), rng)
    });
}

#[test]
fn agglomerates() {
    check("agglomerates", 16, EXACT, |rng| {
        let shape = shapes::agglomerate(&shapes::random_cubes(2, rng));
        let shape = if rng.bool() { shapes::with_hanging_nodes(&shape, rng) } else { shape };
        sometimes_rotated(shape, rng)
    });
}

#[test]
#[ignore = "needs SBC_TEST_DATA"]
fn real_cells() {
    let (mut worst, mut seed) = (Worst::new("real cells", 10.0 * EXACT), 0);
    for file in data::meshes() {
        let grid = file.grid();
        for i in (0..grid.cells.len()).step_by(grid.cells.len().div_ceil(4)) {
            let shape = grid.cell(i);
            let shape = shape.moved(&shape.points[0].iter().map(|x| -x).collect::<Vec<_>>());
            seed += 1;
            if shape.faces.len() < 200 {
                check_cell(&shape, seed, &format!("{}, cell {i}", file.name), &mut worst);
            }
        }
    }
}

#[test]
fn a_level_set_that_is_all_but_linear_cuts_all_but_the_plane() {
    let mut worst = Worst::new("all but linear", 1e-9);
    for (seed, (name, shape)) in (0..).zip(shapes::assortments()) {
        // A polygon's array lists its points loop by loop.
        let shape = if shape.dim() == 2 { shape.unmerged() } else { shape };
        let (rng, region, parent) = (&mut Rng::with_seed(seed), shape.region(), Parent::new(&shape, name));
        let (plane, size) = (Plane::across(&shape, rng), shape.diameter());
        let level = |x: &Point| plane.height(x) + 1e-11 * size * (rng.f64() - 0.5);
        let sides = region.split_level_set(&shape.points.iter().map(level).collect::<Vec<_>>());
        for (side, flat) in sides.iter().zip(&region.split(&plane)) {
            worst.compare(&moments(side, &parent.frame), &moments(flat, &parent.frame), parent.measure, name);
            worst.compare(
                &[cut_measure(side)],
                &[cut_measure(flat)],
                size.powi(shape.dim() as i32 - 1),
                name,
            );
        }
    }
}

#[test]
fn values_near_zero_on_a_warped_face_leave_nothing_below() {
    let mut shape = shapes::cube(0.0, 1.0);
    shape.points[6][2] = 1.1;
    for top in [[0.0, 0.0, 1e-17, -1e-17], [0.0, -1e-17, 1.0, -1e-17]] {
        let region = Region::of_element(SBC_HEXAHEDRON, &shape.points.concat()).unwrap();
        let sides = region.split_level_set(&[[1.0; 4], top].concat());
        assert_within(&sides.each_ref().map(Region::measure), &[0.0, 1.025], 1e-15, "sides");
        let parent = Parent::new(&shape, &format!("{top:?}"));
        assert_positive(&parent, &region, &sides, &mut Worst::new("a warped face", EXACT));
    }
}

#[test]
fn stray_volume_in_a_mesh_fitted_to_a_sphere_follows_the_error_at_its_nodes() {
    let (rng, mut worst) = (&mut Rng::with_seed(3), Worst::new("fitted meshes", 10.0 * EXACT));
    let mut grid = Grid::shaken_block(6, rng);
    // The nested cubes of the grid become spheres of radius 1, 2 and 3.
    let radius = |p: &Point| p.iter().map(|x| (x.round() - 3.0).abs()).fold(0.0, f64::max);
    let radii: Vec<f64> = grid.points.iter().map(radius).collect();
    for (p, radius) in grid.points.iter_mut().zip(&radii) {
        let spoke: Point = p.iter().map(|x| x.round() - 3.0 + 0.2 * (x - x.round())).collect();
        *p = step(&[0.0; 3], radius / norm(&spoke), &spoke);
    }
    for (sphere, error) in
        [2.0, 3.0].into_iter().flat_map(|r| [0.0, 1e-15, 1e-12, 1e-8, 1e-4].map(|e| (r, e)))
    {
        let mut stray = 0.0;
        let errors: Vec<f64> = radii.iter().map(|_| error * (2.0 * rng.f64() - 1.0)).collect();
        for i in 0..grid.cells.len() {
            let shape = grid.cell(i);
            let error_at = |x: &Point| errors[grid.points.iter().position(|p| p == x).unwrap()];
            let values: Vec<f64> = shape.points.iter().map(|x| norm(x) - sphere + error_at(x)).collect();
            if values.iter().any(|value| value.abs() < 0.5) {
                let (region, parent) =
                    (shape.region(), Parent::new(&shape, &format!("error {error:e}, cell {i}")));
                let sides = region.split_level_set(&values);
                assert_positive(&parent, &region, &sides, &mut worst);
                stray += sides[0].measure().min(sides[1].measure());
            }
        }
        let area = 4.0 * std::f64::consts::PI * sphere * sphere;
        println!("radius {sphere}, error {error:e}: {:e} astray for each unit of area", stray / area);
        assert!(stray <= area * (error + 1e-15), "error {error:e}: {stray:e} astray");
    }
}

#[test]
fn the_cut_of_a_convex_cell_is_the_fan_from_the_average_of_its_corners() {
    let (shape, rng) = (shapes::cube(0.0, 1.0), &mut Rng::with_seed(4));
    for _ in 0..100 {
        // Each upright edge is cut once, so the fan holds the same volume as the bilinear surface.
        let heights = [(); 4].map(|()| rng.f64());
        let values: Vec<f64> = (0..8).map(|k| shape.points[k][2] - heights[k % 4]).collect();
        let [below, _] = shape.region().split_level_set(&values);
        assert_measure(&below, heights.iter().sum::<f64>() / 4.0);
    }
}
