//! Polytopes given by their facets, and boxes beyond three dimensions.

use std::f64::consts::PI;

use crate::support::oracle::gauss_legendre;
use crate::support::polytope::{Polytope, axis};
use crate::support::*;

/// The paper's affine image of [-1, 1]^4, applied to whatever points the cube holds.
fn paper_map(mut cube: Polytope) -> Polytope {
    [1.2, 0.9, 1.1, 0.8].into_iter().enumerate().for_each(|(a, by)| cube.stretch(a, by));
    cube.shear(0, 1, 0.25);
    cube.shear(2, 3, 1.0 / 3.0);
    cube.turn(0, 2, PI / 11.0);
    cube.turn(2, 3, -PI / 9.0);
    cube.turn(0, 1, PI / 7.0);
    cube.moved(&TESSERACT_CENTER)
}

const TESSERACT_CENTER: [f64; 4] = [0.2, -0.1, 0.15, 0.05];

#[test]
fn the_papers_tesseract_has_its_volume_and_moments() {
    let (gauss, mut nodes, frame) = (gauss_legendre(3), Polytope::cube(4), Frame::origin(4));
    let node = |k: usize| [1, 3, 9, 27].map(|stride| gauss[k / stride % 3]);
    nodes.points = (0..81).map(|k| node(k).iter().map(|n| 2.0 * n.0.round() - 1.0).collect()).collect();
    let weights: Vec<f64> = (0..81).map(|k| node(k).iter().fold(15.2064, |w, n| w * n.1.round())).collect();
    let points = paper_map(nodes).points.concat();
    let expected = frame.sums(Samples { dim: 4, points: &points, weights: &weights, normals: &[] }, 5);

    let tesseract = paper_map(Polytope::cube(4));
    let first_column = step(&tesseract.points[1], -1.0, &tesseract.points[0]);
    assert_within(
        &first_column,
        &[2.07473592, 0.99914016, 0.63538082, -0.2312597],
        2e-8,
        "the printed matrix",
    );
    for region in [tesseract.by_facets(), tesseract.by_rows()] {
        assert_within(&[region.measure()], &[15.2064], 1e-13, "volume");
        assert_within(&region.moments(5, None, 1.0).unwrap(), &expected, 1e-13, "moments");
        assert_within(&frame.sums(region.rule(&Options::degree(5)).all(), 5), &expected, 1e-13, "degree 5");
        let minimal = region.rule(&Options::tensor(&[2, 2, 1, 1], &TESSERACT_CENTER));
        let fifth = region.rule(&Options::tensor(&[5], &TESSERACT_CENTER));
        assert_eq!([minimal.size(), fifth.size()], [8 * 6 * 4, 8 * 6 * 625]);
        assert_within(&[minimal.all().sum(|_| 1.0)], &[15.2064], 1e-13, "orders 2, 2, 1, 1");
        assert_within(&frame.sums(fifth.all(), 5), &expected, 1e-13, "order 5");
    }
}

#[test]
fn sheared_cubes_cross_polytopes_and_pyramids_are_exact() {
    let rng = &mut Rng::with_seed(1);
    for dim in (2..=6).flat_map(|dim| [dim; 4]) {
        for shape in [Polytope::cube(dim), Polytope::cross(dim), Polytope::pyramid(dim)] {
            let shape = shape.sheared(rng).shuffled(rng);
            shape.assert_exact(&shape.by_facets(), "by facets");
            shape.assert_exact(&shape.by_rows(), "by half-spaces");
        }
    }
}

#[test]
fn seven_and_eight_dimensions_work() {
    let rng = &mut Rng::with_seed(2);
    for shape in [Polytope::cube(7), Polytope::cube(8), Polytope::cross(7), Polytope::cross(8)] {
        let shape = shape.sheared(rng).shuffled(rng);
        shape.assert_moments(&shape.by_facets(), EXACT, "by facets");
        shape.assert_moments(&shape.by_rows(), EXACT, "by half-spaces");
    }
}

#[test]
fn boxes_in_four_to_eight_dimensions_are_exact() {
    let rng = &mut Rng::with_seed(3);
    for dim in 4..=8 {
        let [low, high] = [-1.0, 0.5].map(|from| (0..dim).map(|_| from + rng.f64()).collect::<Point>());
        let region = Region::of_box(&low, &high);
        let shape = Polytope::aligned_box(&low, &high);
        shape.assert_exact(&region, "a box");
        assert_close(region.measure(), shape.integrals[0]);
    }
}

#[test]
fn a_dented_simplex_is_exact_with_positive_weights() {
    let rng = &mut Rng::with_seed(4);
    assert_measure(&Polytope::dented_simplex(4, 0.125).by_facets(), 1.0 / 48.0);
    for dim in 2..=8 {
        let shape = Polytope::dented_simplex(dim, 0.5 / dim as f64).sheared(rng).shuffled(rng);
        shape.assert_exact(&shape.by_facets(), "a dented simplex");
        assert_eq!(shape.by_facets().rule(&Options::new()).cancellation(), 1.0);
    }
}

/// They have coplanar neighbours, ridges that four facets share, and separate pieces.
#[test]
fn random_unions_of_cubes_are_exact() {
    let rng = &mut Rng::with_seed(5);
    for (dim, n) in [(2, 5), (3, 12), (4, 20), (5, 8)].into_iter().flat_map(|case| [case; 3]) {
        let mut cells: Vec<Point> =
            (0..n).map(|_| (0..dim).map(|_| rng.i8(-1..2).into()).collect()).collect();
        cells.sort_by(|a, b| a.partial_cmp(b).unwrap());
        cells.dedup();
        let shape = Polytope::cubes(&cells).shuffled(rng);
        shape.assert_exact(&shape.by_facets(), "aligned cubes");
        let shape = shape.sheared(rng);
        shape.assert_exact(&shape.by_facets(), "sheared cubes");
    }
}

fn cube(dim: usize, low: f64, high: f64) -> Polytope {
    Polytope::aligned_box(&vec![low; dim], &vec![high; dim])
}

#[test]
fn cavities_islands_and_shared_facets_are_oriented() {
    let rng = &mut Rng::with_seed(6);
    for dim in 2..=5 {
        let hollow = cube(dim, -1.5, 1.5).plus(-1.0, &cube(dim, -1.0, 1.0));
        let nested = hollow.plus(1.0, &Polytope::cubes(&[vec![-0.5; dim]])).plus(1.0, &cube(dim, 1.5, 2.0));
        let glued = cube(dim, 0.0, 1.0).plus(1.0, &Polytope::cubes(&[axis(dim, 0, 1.0)]));
        for shape in [nested.sheared(rng).shuffled(rng), glued.sheared(rng).shuffled(rng)] {
            shape.assert_moments(&shape.by_facets(), EXACT, "several shells");
            shape.assert_moments(&shape.with_flags(SBC_ONE_BASED | SBC_AS_GIVEN).unwrap(), EXACT, "as given");
        }
    }
}

#[test]
fn repeats_and_vertices_that_are_no_corners_change_nothing() {
    let rng = &mut Rng::with_seed(7);
    for dim in (2..=5).flat_map(|dim| [dim; 5]) {
        let mut shape = Polytope::cube(dim);
        for facet in &mut shape.facets {
            let corners = facet.clone();
            for n in [1, 2, 2, 2, 3, 4] {
                let extra = average((0..n).map(|_| &shape.points[corners[rng.usize(..corners.len())]]));
                facet.extend([shape.points.len(), corners[0]]);
                shape.points.push(extra);
            }
        }
        let shape = shape.sheared(rng).shuffled(rng);
        shape.assert_exact(&shape.by_facets(), "untidy facets");
    }
}

#[test]
fn a_facet_may_meet_several_along_a_ridge() {
    let rng = &mut Rng::with_seed(8);
    for dim in 3..=6 {
        // The last side of a cube is replaced by its two halves.
        let mut shape = Polytope::cube(dim);
        shape.facets.pop();
        let row = shape.rows.pop().unwrap();
        for (from, to) in [(-1.0, 0.25), (0.25, 1.0)] {
            let (mut low, mut high) = (vec![-1.0; dim], vec![1.0; dim]);
            (low[0], high[0]) = (from, to);
            let mut half = Polytope::aligned_box(&low, &high);
            (half.facets, half.rows) = (half.facets.split_off(2 * dim - 1), vec![row.clone()]);
            half.integrals.fill(0.0);
            shape = shape.plus(1.0, &half);
        }
        let mut shape = shape.sheared(rng).shuffled(rng);
        shape.assert_exact(&shape.by_facets(), "a divided facet");
        shape.facets.pop();
        refused(shape.with_flags(SBC_ZERO_BASED), SBC_ERR_GEOMETRY).naming(&["open"]);
    }
}

/// Neighbouring corners of the polygon fix the plane of a ridge very poorly.
#[test]
fn a_prism_over_a_fine_polygon_is_exact() {
    let (n, rng) = (300, &mut Rng::with_seed(9));
    let at = |k: usize| (2.0 * PI * k as f64 / n as f64).sin_cos();
    let ends = [[0.0, 0.0], [0.0, 1.0], [1.0, 0.0], [1.0, 1.0]];
    let points = (0..n).flat_map(|k| ends.map(|[z, w]| vec![at(k).0, at(k).1, z, w])).collect();
    let side = |k: usize| (vec![at(k).0 + at(k + 1).0, at(k).1 + at(k + 1).1, 0.0, 0.0], 1.0 + at(1).1);
    let rows = (0..n).map(side).chain(cube(4, 0.0, 1.0).rows.split_off(4)).collect();
    let shape = Polytope::convex(points, rows, |_| 0.0).rotated(rng).shuffled(rng);
    let measures = [shape.by_facets().measure(), shape.by_rows().measure()];
    assert_relative(&measures, &[n as f64 / 2.0 * at(1).0; 2], EXACT, "the prism");
}

#[test]
fn distant_tiny_thin_and_pinched_polytopes_keep_their_measure() {
    for dim in 2..=5 {
        let far = Polytope::cross(dim).moved(&vec![2f64.powi(30); dim]);
        let (mut tiny, mut thin) = (Polytope::cube(dim), Polytope::pyramid(dim));
        (0..dim).for_each(|a| tiny.stretch(a, 2f64.powi(-60)));
        thin.stretch(0, 2f64.powi(-80));
        for shape in [far, tiny, thin] {
            let measures = [shape.by_facets().measure(), shape.by_rows().measure()];
            assert_relative(&measures, &[shape.integrals[0]; 2], 1e-14, "measure");
        }
        let mut pinched = Polytope::cube(dim);
        pinched.points.iter_mut().for_each(|x| x[0] = 0.5);
        assert_empty(&pinched.by_facets(), &axis(dim, 0, 0.5));
    }
}

#[test]
fn oblique_needles_and_plates_keep_their_measure() {
    let rng = &mut Rng::with_seed(11);
    for trial in 0..300 {
        let (mut shape, thickness) = (Polytope::cube(5), 10f64.powf(-12.0 * rng.f64()));
        (0..=trial % 4).for_each(|a| shape.stretch(a, thickness));
        let shape = shape.rotated(rng);
        assert_relative(
            &[shape.by_facets().measure()],
            &shape.integrals[..1],
            32.0 * f64::EPSILON / thickness,
            "measure",
        );
    }
}

#[test]
fn an_open_boundary_is_refused_naming_a_neighbour_of_the_gap() {
    for dim in 2..=6 {
        let mut open = Polytope::dented_simplex(dim, 0.1);
        let missing = open.facets.remove(0);
        for flags in [SBC_ONE_BASED, SBC_ONE_BASED | SBC_AS_GIVEN] {
            let failure = refused(open.with_flags(flags), SBC_ERR_GEOMETRY);
            failure.naming(&["open"]);
            let named = (0..open.facets.len()).find(|k| failure.says(&format!("facet {}", k + 1))).unwrap();
            assert_eq!(open.facets[named].iter().filter(|k| missing.contains(k)).count(), dim - 1);
        }
        // Without two opposite sides, the normals still sum to zero.
        let (mut tube, mut doubled) = (Polytope::cube(dim), Polytope::cube(dim));
        tube.facets.drain(..2);
        doubled.facets.push(doubled.facets[0].clone());
        for shape in [tube, doubled] {
            refused(shape.with_flags(SBC_ZERO_BASED), SBC_ERR_GEOMETRY).naming(&["open", "facet"]);
        }
    }
}

#[test]
fn a_facet_that_is_not_flat_or_not_convex_is_named() {
    for dim in 3..=5 {
        let mut warped = Polytope::cube(dim);
        warped.points.last_mut().unwrap()[1] += 1e-9;
        refused(warped.with_flags(SBC_ONE_BASED), SBC_ERR_GEOMETRY).naming(&["facet 4", "not flat"]);

        // The three facets on top of an L are listed as one.
        let mut ell = Polytope::cubes(&[vec![0.0; dim], axis(dim, 0, 1.0), axis(dim, 1, 1.0)]);
        let sides = ell.facets.iter().cloned().zip(&ell.rows);
        let (top, others): (Vec<_>, Vec<_>) = sides.partition(|(_, row)| row.0[2] == 1.0);
        ell.facets = others.into_iter().map(|side| side.0).collect();
        ell.facets.insert(5, top.into_iter().flat_map(|side| side.0).collect());
        refused(ell.with_flags(SBC_ONE_BASED), SBC_ERR_GEOMETRY).naming(&["facet 6 is not convex"]);
    }
}

#[test]
fn a_projective_plane_is_not_orientable() {
    let (plane, mut shape) = (shapes::projective_plane(&mut Rng::with_seed(10)), Polytope::cross(3));
    (shape.points, shape.facets) = (plane.points, plane.faces);
    refused(shape.with_flags(SBC_ZERO_BASED), SBC_ERR_GEOMETRY).naming(&["not orientable"]);
}

#[test]
fn bad_arguments_are_named() {
    let refuses = |status: i32, phrases: &[&str], spoil: fn(&mut Polytope)| {
        let mut shape = Polytope::cube(4);
        spoil(&mut shape);
        refused(shape.with_flags(SBC_ZERO_BASED), status).naming(phrases);
    };
    refuses(SBC_ERR_ARGUMENT, &["facet 2", "vertex 99"], |shape| shape.facets[2][0] = 99);
    refuses(SBC_ERR_ARGUMENT, &["facet 3", "at least 4"], |shape| shape.facets[3].truncate(3));
    refuses(SBC_ERR_ARGUMENT, &["vertex 5", "finite"], |shape| shape.points[5][1] = f64::NAN);
    refuses(SBC_ERR_ARGUMENT, &["SBC_ONE_BASED"], |shape| {
        shape.facets.iter_mut().flatten().for_each(|k| *k += 1)
    });
    refuses(SBC_ERR_ARGUMENT, &["no facets"], |shape| shape.facets.clear());
    refuses(SBC_ERR_ARGUMENT, &["dim"], |shape| shape.dim = 1);
    refuses(SBC_ERR_LIMIT, &["dim"], |shape| shape.dim = 9);
    refused(Polytope::cube(4).with_flags(0), SBC_ERR_ARGUMENT).naming(&["SBC_ZERO_BASED"]);
}
