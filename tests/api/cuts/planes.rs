//! Planes and linear level sets through every kind of flat region, against the oracle.

use super::check::*;
use crate::support::cut::Plane;
use crate::support::polytope::Polytope;
use crate::support::*;

fn cells() -> Vec<(&'static str, Shape)> {
    let island =
        shapes::square(0.0, 5.0).plus(&shapes::square(1.0, 4.0).reversed()).plus(&shapes::square(2.0, 3.0));
    let mut cells = shapes::assortments();
    cells.extend([("sieve", shapes::sieve(3)), ("island", island), ("comb", shapes::comb(5))]);
    cells.extend([
        ("spiral", shapes::spiral(3)),
        ("spiral prism", shapes::prism(&shapes::spiral(2), 0.0, 1.0)),
    ]);
    let rng = &mut Rng::with_seed(3);
    let cubes = shapes::agglomerate(&shapes::random_cubes(3, rng));
    cells.push(("hanging nodes", shapes::with_hanging_nodes(&cubes, rng)));
    cells
}

/// Rotated, with the points in the order in which its region gets them.
fn placed(shape: &Shape, rng: &mut Rng) -> Shape {
    if shape.dim() == 2 { shape.unmerged().rotated(rng) } else { shape.rotated(rng) }
}

/// Through as many vertices as fix a plane.
fn through_vertices(shape: &Shape, rng: &mut Rng) -> Plane {
    loop {
        let [a, b, c] = [(); 3].map(|()| &shape.points[rng.usize(..shape.points.len())]);
        let (u, v) = (step(b, -1.0, a), step(c, -1.0, a));
        let normal = match shape.dim() {
            2 => vec![u[1], -u[0]],
            _ => cross(&u, &v).to_vec(),
        };
        if norm(&normal) > 0.3 {
            return Plane::new(a, &normal);
        }
    }
}

#[test]
fn each_side_is_exact() {
    let mut worst = Worst::new("planes", EXACT);
    for (name, shape) in cells() {
        for seed in 0..12 {
            let rng = &mut Rng::with_seed(seed);
            let shape = if seed % 4 < 2 { shape.rotated(rng) } else { shape.clone() };
            let plane =
                if seed % 2 == 0 { Plane::across(&shape, rng) } else { through_vertices(&shape, rng) };
            let given = shape.unmerged().disoriented(rng).unmerged();
            let region = given.region();
            Parent::new(&shape, &format!("{name}, seed {seed}")).assert_sides(
                &region.split(&plane),
                &plane,
                &mut worst,
            );
            if seed % 2 == 0 {
                let sides = region.split_level_set(&plane.heights(&given.points));
                let parent = Parent::new(&shape, &format!("{name}, seed {seed}, level set"));
                parent.assert_sides(&sides, &plane, &mut worst);
                parent.assert_shared(&region, &sides, &mut worst);
            }
        }
    }
}

#[test]
fn sides_are_cut_again_by_planes_and_level_sets() {
    let mut worst = Worst::new("repeated cuts", EXACT);
    for (name, shape) in cells() {
        for seed in 0..6 {
            let rng = &mut Rng::with_seed(seed);
            let shape = placed(&shape, rng);
            let (mut region, mut planes) = (shape.region(), Vec::new());
            for round in 0..4 {
                let mut plane = Plane::across(&shape, rng);
                plane.point = region.geometry().unwrap().centroid;
                let sides = if rng.bool() {
                    region.split(&plane)
                } else {
                    region.split_level_set(&plane.heights(&shape.points))
                };
                let chosen = rng.usize(..2);
                planes.push(plane.both_ways()[chosen].clone());
                // The copy must carry all that a further cut needs.
                region.copy_from(&sides[chosen]).unwrap();
                Parent::new(&shape, &format!("{name}, seed {seed}, cut {round}"))
                    .assert_below(&region, &planes, &mut worst);
            }
        }
    }
}

#[test]
fn the_same_cut_again_moves_the_cut_to_the_new_part() {
    let mut worst = Worst::new("the same cut twice", EXACT);
    for (name, shape) in cells() {
        for seed in 0..40 {
            let rng = &mut Rng::with_seed(seed);
            let shape = placed(&shape, rng);
            let plane = Plane::across(&shape, rng);
            let values = plane.heights(&shape.points);
            let cut = |region: &Region| {
                if seed % 2 == 0 { region.split(&plane) } else { region.split_level_set(&values) }
            };
            for (k, side) in cut(&shape.region()).iter().enumerate() {
                let again = cut(side);
                let got = [
                    again[k].measure(),
                    cut_measure(&again[k]),
                    again[1 - k].measure(),
                    cut_measure(&again[1 - k]),
                ];
                let expected = [side.measure(), cut_measure(side), 0.0, 0.0];
                worst.compare(&got, &expected, expected[0] + expected[1], &format!("{name}, seed {seed}"));
            }
        }
    }
}

#[test]
fn boxes_elements_polytopes_and_facets_are_cut() {
    let (rng, mut worst) = (&mut Rng::with_seed(1), Worst::new("other sources", EXACT));
    for (shape, element) in
        [(shapes::square(0.0, 1.0), SBC_QUADRILATERAL), (shapes::cube(0.0, 1.0), SBC_HEXAHEDRON)]
    {
        let (dim, corners) = (shape.dim(), shape.points.concat());
        let polytope = Polytope::aligned_box(&vec![0.0; dim], &vec![1.0; dim]).shuffled(rng);
        let by_bits = (0..1 << dim).map(|k| (0..dim).map(|a| f64::from(k >> a & 1)).collect()).collect();
        let regions = [
            ("box", Region::unit_box(dim), Some(by_bits)),
            ("element", Region::of_element(element, &corners).unwrap(), Some(shape.points.clone())),
            ("polytope", polytope.by_facets(), Some(polytope.points.clone())),
            ("half-spaces", polytope.by_rows(), None),
        ];
        for (name, region, points) in regions {
            for round in 0..10 {
                let plane =
                    if round < 5 { Plane::across(&shape, rng) } else { through_vertices(&shape, rng) };
                let parent = Parent::new(&shape, &format!("{name}, {plane:?}"));
                parent.assert_sides(&region.split(&plane), &plane, &mut worst);
                if let Some(points) = &points {
                    parent.assert_sides(&region.split_level_set(&plane.heights(points)), &plane, &mut worst);
                }
            }
        }
    }
    for (name, shape) in cells() {
        let shape = shape.rotated(rng);
        let region = bodies::facets_of(&shape).region();
        for plane in [Plane::across(&shape, rng), through_vertices(&shape, rng)] {
            Parent::new(&shape, &format!("{name} from facets")).assert_sides(
                &region.split(&plane),
                &plane,
                &mut worst,
            );
        }
    }
}

#[test]
#[ignore = "needs SBC_TEST_DATA"]
fn real_polyhedra_are_cut() {
    let files = data::folder("polyhedra");
    let (rng, mut worst) = (&mut Rng::with_seed(2), Worst::new("cut polyhedra", EXACT));
    for name in ["csaszar", "echidnahedron", "hexagonal_toroid_knot", "schoenhardt", "szilassi"] {
        let shape = data::polyhedron(&files, name);
        for round in 0..4 {
            let plane = Plane::across(&shape, rng);
            let parent = Parent::new(&shape, &format!("{name}, round {round}"));
            parent.assert_sides(&shape.region().split(&plane), &plane, &mut worst);
        }
    }
}
