//! Intersections of half-spaces. Those that are also given by facets are in `polytopes`.

use crate::support::polytope::{Polytope, Row, axis, halfspaces};
use crate::support::*;

fn scaled((normal, bound): &Row, by: f64) -> Row {
    (normal.iter().map(|a| a * by).collect(), bound * by)
}

fn direction(dim: usize, rng: &mut Rng) -> Point {
    let x: Point = (0..dim).map(|_| rng.f64() - 0.5).collect();
    step(&vec![0.0; dim], 1.0 / norm(&x), &x)
}

fn assorted(dim: usize) -> [Polytope; 3] {
    [Polytope::cube(dim), Polytope::cross(dim), Polytope::pyramid(dim)]
}

#[test]
fn an_interval_has_its_ends_as_parts() {
    let mut interval = Polytope::aligned_box(&[-0.5], &[2.0]);
    for _ in 0..2 {
        interval.assert_exact(&interval.by_rows(), "an interval");
        interval.stretch(0, -3.0);
    }
}

#[test]
fn redundant_and_repeated_rows_of_any_scale_are_empty_parts() {
    let rng = &mut Rng::with_seed(1);
    for shape in (2..=5).flat_map(|dim| [dim; 4]).flat_map(assorted) {
        let mut shape = shape.sheared(rng).shuffled(rng);
        let (dim, rows) = (shape.dim, shape.rows.clone());
        for _ in 0..8 {
            let ([a, b], normal) = ([0; 2].map(|_| &rows[rng.usize(..rows.len())]), direction(dim, rng));
            let support = shape.points.iter().map(|x| dot(x, &normal)).fold(f64::MIN, f64::max);
            let sum = (step(&a.0, 2.0, &b.0), a.1 + 2.0 * b.1);
            shape.rows.extend([a.clone(), sum, (b.0.clone(), b.1 + 1e-9), (normal, support)]);
        }
        shape.rows.extend([(vec![0.0; dim], 0.0), (vec![0.0; dim], 1.0)]);
        shape.facets.resize(shape.rows.len(), vec![]);
        shape.rows = shape.rows.iter().map(|row| scaled(row, 10f64.powi(rng.i32(-100..100)))).collect();
        shape.assert_exact(&shape.by_rows(), "with redundant rows");
    }
}

#[test]
fn a_huge_box_or_extreme_rows_cost_no_digits() {
    let rng = &mut Rng::with_seed(2);
    for (dim, far) in (2..=5).flat_map(|dim| [1e5, 1e12, 1e30, f64::MAX].map(|far| (dim, far))) {
        let mut shape = Polytope::cross(dim).sheared(rng);
        shape.rows.splice(..0, Polytope::cube(dim).rows.into_iter().map(|row| (row.0, far)));
        shape.assert_moments(&shape.by_rows(), EXACT, "within a huge box");
    }
    for by in [5e-324, f64::MAX] {
        let rows: Vec<Row> = Polytope::cross(3).rows.iter().map(|row| scaled(row, by)).collect();
        assert_measure(&halfspaces(3, &rows).unwrap(), 4.0 / 3.0);
    }
}

/// Noise of every size passes through each tolerance at which vertices split.
#[test]
fn nearly_degenerate_vertices_cost_no_more_than_their_noise() {
    let rng = &mut Rng::with_seed(3);
    for (dim, digits) in (3..=5).flat_map(|dim| (20..=32).map(move |k| (dim, f64::from(k) / 2.0))) {
        for shape in assorted(dim) {
            let (mut shape, noise) = (shape.rotated(rng), 10f64.powf(-digits));
            shape.rows.extend_from_within(..2);
            for row in &mut shape.rows {
                *row = (step(&row.0, noise, &direction(dim, rng)), row.1 + noise * (rng.f64() - 0.5));
            }
            shape.assert_moments(&shape.by_rows(), 1e-14 + 4.0 * dim as f64 * noise, "with noise");
        }
    }
}

/// Entries a few ulps apart make determinants that vanish to first order.
#[test]
fn rows_that_tie_to_second_order_are_resolved() {
    let rng = &mut Rng::with_seed(10);
    for _ in 0..60 {
        let mut shape = Polytope::cross(5);
        let entries = shape.rows.iter_mut().flat_map(|row| &mut row.0);
        entries.for_each(|a| *a += f64::from(rng.i8(-1..2)) * 16.0 * f64::EPSILON);
        shape.assert_moments(&shape.by_rows(), 1e-13, "with ties");
    }
}

#[test]
fn random_cuts_add_up() {
    let rng = &mut Rng::with_seed(4);
    for shape in (2..=5).flat_map(|dim| [dim; 3]).flat_map(assorted) {
        // Cuts through a vertex leave it degenerate.
        let shape = shape.sheared(rng);
        let cuts = [0; 3].map(|_| {
            let (normal, vertex) =
                (direction(shape.dim, rng), &shape.points[rng.usize(..shape.points.len())]);
            let bound = if rng.bool() { dot(&normal, vertex) } else { rng.f64() - 0.5 };
            (normal, bound)
        });
        let mut total = vec![0.0; shape.dim + 1];
        for signs in Polytope::cube(3).points {
            let sides = cuts.iter().zip(signs).map(|(cut, sign)| scaled(cut, sign));
            let piece = halfspaces(shape.dim, &sides.chain(shape.rows.clone()).collect::<Vec<_>>()).unwrap();
            total = step(&total, 1.0, &piece.moments(1, None, 1.0).unwrap());
        }
        let whole = shape.by_facets().moments(1, None, 1.0).unwrap();
        assert_within(&total, &whole, EXACT * shape.integrals[0], "the pieces");
    }
}

/// The rounding of the rows themselves sets the error here.
#[test]
fn distant_and_thin_polytopes_survive_a_rotation() {
    let rng = &mut Rng::with_seed(5);
    for (shape, ratio) in
        (2..=5).flat_map(assorted).flat_map(|shape| [1e3, 1e6, 1e9].map(|r| (shape.clone(), r)))
    {
        let far =
            shape.clone().rotated(rng).moved(&step(&vec![0.0; shape.dim], ratio, &direction(shape.dim, rng)));
        let mut thin = shape;
        thin.stretch(0, 1.0 / ratio);
        for shape in [far, thin.rotated(rng)] {
            let measures = [shape.by_rows().measure(), shape.by_facets().measure()];
            assert_relative(&measures, &[shape.integrals[0]; 2], 32.0 * f64::EPSILON * ratio, "measure");
        }
    }
}

#[test]
fn many_planes_round_a_ball_enclose_a_third_of_their_area() {
    let rng = &mut Rng::with_seed(6);
    for (dim, n) in [(2, 1000), (3, 1000), (4, 200), (6, 12)] {
        let mut rows: Vec<Row> = (0..n).map(|_| (direction(dim, rng), 1.0)).collect();
        rows.extend(Polytope::cube(dim).rows);
        let region = halfspaces(dim, &rows).unwrap();
        let rule = region.boundary_rule(&Options::degree(0));
        assert!((0..rows.len()).all(|k| !rule.part(k).weights.is_empty()), "every tangent plane has a facet");
        assert_relative(&[rule.all().sum(|_| 1.0) / dim as f64], &[region.measure()], EXACT, "area / dim");
    }
}

#[test]
fn empty_and_flat_intersections_have_no_measure() {
    let rng = &mut Rng::with_seed(7);
    for dim in 1..=5 {
        let with = |row: Row| halfspaces(dim, &[Polytope::cube(dim).rows, vec![row]].concat()).unwrap();
        assert_empty(&with((axis(dim, 0, 1.0), -2.0)), &vec![0.0; dim]);
        assert_empty(&with((vec![0.0; dim], -1.0)), &vec![0.0; dim]);
        assert_empty(&with((axis(dim, 0, 1.0), -1.0)), &axis(dim, 0, -1.0));
        assert_empty(&with((vec![1.0; dim], -(dim as f64))), &vec![-1.0; dim]);
        let apart = halfspaces(dim, &[(vec![1.0; dim], 0.0), (vec![-1.0; dim], -1.0)]).unwrap();
        assert_empty(&apart, &vec![0.0; dim]);
        assert_eq!(apart.boundary_rule(&Options::new()).offsets(), [0; 3]);
    }
    for shape in (2..=5).flat_map(assorted).chain([Polytope::cross(8)]) {
        let mut shape = shape.sheared(rng);
        shape.rows.push(scaled(&shape.rows[0], -0.3));
        assert_eq!(shape.by_rows().measure(), 0.0);
        shape.rows[0].1 -= 1e-6;
        assert_empty(&shape.by_rows(), &vec![0.0; shape.dim]);
    }
}

#[test]
fn an_unbounded_intersection_is_refused() {
    let rng = &mut Rng::with_seed(8);
    for dim in 1..=8 {
        let rows = Polytope::cube(dim).sheared(rng).rows;
        let rows: Vec<Row> = rows.iter().map(|row| scaled(row, 0.1 + rng.f64())).collect();
        for from in [1, 2, 2 * dim - 1, 2 * dim] {
            refused(halfspaces(dim, &rows[from..]), SBC_ERR_GEOMETRY).naming(&["unbounded"]);
        }
    }
    for dim in (3..=5).flat_map(|dim| [dim; 10]) {
        let mut prism = Polytope::cross(dim);
        prism.rows.iter_mut().for_each(|row| row.0[0] = 0.0);
        let mut cone = Polytope::pyramid(dim);
        cone.rows.pop();
        for shape in [prism.sheared(rng), cone.sheared(rng)] {
            refused(halfspaces(dim, &shape.rows), SBC_ERR_GEOMETRY).naming(&["unbounded"]);
        }
    }
}

#[test]
fn too_many_faces_are_past_the_limit() {
    let rng = &mut Rng::with_seed(9);
    for n in [30, 500] {
        let rows: Vec<Row> = (0..n).map(|_| (direction(8, rng), 1.0)).chain(Polytope::cube(8).rows).collect();
        refused(halfspaces(8, &rows), SBC_ERR_LIMIT).naming(&["too many faces"]);
    }
}

#[test]
fn bad_rows_are_named() {
    let mut rows = Polytope::cube(2).rows;
    rows[3].1 = f64::INFINITY;
    refused(halfspaces(2, &rows), SBC_ERR_ARGUMENT).naming(&["bound", "row 3"]);
    rows[3].1 = 1e100;
    refused(halfspaces(2, &rows), SBC_ERR_LIMIT).naming(&["vertex", "limit"]);
    rows[2].0[1] = f64::NAN;
    refused(halfspaces(2, &rows), SBC_ERR_ARGUMENT).naming(&["normal", "row 2"]);
    refused(halfspaces(0, &[]), SBC_ERR_ARGUMENT).naming(&["dim"]);
    refused(halfspaces(9, &[]), SBC_ERR_LIMIT).naming(&["dim"]);
}
