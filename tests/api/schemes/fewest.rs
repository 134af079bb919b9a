//! Rules whose points move.

use crate::support::cut::Plane;
use crate::support::scheme::*;
use crate::support::*;

/// The most points that a convex cell may have on average, by dimension from 2, and by degree.
const MEAN_POINTS: [[f64; 9]; 2] =
    [[1.0, 1.0, 3.0, 4.1, 6.2, 9.2, 11.2, 14.2, 18.2], [1.0, 1.0, 4.0, 6.1, 11.1, 17.1, 25.2, 35.3, 48.5]];

/// Checks each rule, and that the mean size is within 5% of a convex cell's.
fn assert_few(name: &str, degrees: &[usize], mut make: impl FnMut(&mut Rng) -> (Region, Shape)) {
    let (rng, mut worst) = (&mut Rng::with_seed(1), Worst::new(name, COMPRESSED));
    for &degree in degrees {
        let (n_cells, mut total, mut allowed) = (rounds(if degree < 6 { 24 } else { 4 }), 0, 0.0);
        for _ in 0..n_cells {
            let (region, shape) = make(rng);
            let rule = region.rule(&Options::fewest(degree));
            worst.compressed_samples(rule.all(), &shape, degree, name);
            total += rule.size();
            allowed += 1.05 * MEAN_POINTS[shape.dim() - 2][degree];
        }
        assert!(total as f64 <= allowed, "{name}: {total} points in {n_cells} cells at degree {degree}");
    }
}

fn whole(shape: Shape) -> (Region, Shape) {
    (shape.region(), shape)
}

fn cut(shape: &Shape, rng: &mut Rng) -> (Region, Shape) {
    let plane = Plane::across(shape, rng);
    let [below, _] = shape.region().split(&plane);
    (below, plane.clip(shape))
}

#[test]
fn convex_cells() {
    let all = Vec::from_iter(0..=8);
    assert_few("cut cubes", &all, |rng| cut(&shapes::cube(0.0, 1.0), rng));
    assert_few("cut polygons", &all, |rng| cut(&shapes::regular_polygon(rng.usize(3..9)), rng));
}

#[test]
fn nonconvex_and_warped_cells() {
    let degrees = [2, 3, 4, 5, 6, 8];
    assert_few("cubes", &degrees, |rng| {
        whole(shapes::agglomerate(&shapes::random_cubes(2, rng)).rotated(rng))
    });
    assert_few("cut warped cubes", &degrees, |rng| cut(&shapes::warped_cube(), rng));
    assert_few("stars", &degrees, |rng| whole(shapes::random_star(2 + usize::from(rng.bool()), rng)));
}

#[test]
fn slivers_and_far_cells() {
    assert_few("slivers", &[2, 3, 4, 6], |rng| {
        whole(shapes::prism(&shapes::regular_polygon(rng.usize(3..7)), 0.0, 1e-3).rotated(rng))
    });
    assert_few("far cells", &[2, 4], |rng| whole(shapes::random_star(3, rng).moved(&[1000.0; 3])));
}

#[test]
fn thin_tiny_and_huge_cells_are_exact_in_their_own_coordinates() {
    let (rng, mut worst) = (&mut Rng::with_seed(5), Worst::new("scaled cells", COMPRESSED));
    for (degree, scales) in
        (1..=6).flat_map(|degree| [[1.0, 1.0, 1e-12], [1e-50; 3], [1e50; 3]].map(|own| (degree, own)))
    {
        let shape = shapes::prism(&shapes::random_star(2, rng), 0.0, 1.0);
        let rule = shape
            .mapped(|p| (0..3).map(|a| p[a] * scales[a]).collect())
            .region()
            .rule(&Options::fewest(degree));
        let points: Vec<f64> =
            rule.all().iter().flat_map(|(x, _)| [0, 1, 2].map(|a| x[a] / scales[a])).collect();
        let weights: Vec<f64> =
            rule.all().weights.iter().map(|w| w / scales.iter().product::<f64>()).collect();
        let (own, what) =
            (Samples { points: &points, weights: &weights, ..rule.all() }, format!("{scales:?}"));
        worst.compressed_samples(own, &shape, degree, &what);
        assert!(rule.size() as f64 <= 1.1 * MEAN_POINTS[1][degree] + 1.0, "{what}: {} points", rule.size());
    }
}

#[test]
fn cells_whose_dense_points_stand_on_a_grid() {
    let degrees = [2, 3, 4, 5, 6, 7, 8];
    assert_few("boxes", &degrees, |rng| whole(shapes::cube(0.0, 1.0 + rng.f64())));
    assert_few("U", &degrees, |rng| whole(shapes::prism(&shapes::u(), 0.0, 0.1 + rng.f64())));
}

#[test]
fn the_hardest_cells_get_no_more_than_compression_gives() {
    let (rng, mut worst) = (&mut Rng::with_seed(2), Worst::new("hard cells", COMPRESSED));
    let mut cells = shapes::assortments();
    let apart = shapes::square(0.0, 1e-3).plus(&shapes::square(1.0, 1.001));
    cells.extend([
        ("spiral", shapes::spiral(3)),
        ("comb", shapes::comb(9)),
        ("sieve", shapes::sieve(3)),
        ("apart", apart),
    ]);
    for (name, shape) in cells {
        for degree in [0, 1, 2, 3, if shape.dim() == 2 { 9 } else { 4 }] {
            let shape = if degree % 2 == 0 { shape.rotated(rng) } else { shape.clone() };
            let [rule, compressed] =
                [Options::fewest(degree), Options::compressed(degree)].map(|o| shape.region().rule(&o));
            worst.compressed_samples(rule.all(), &shape, degree, name);
            assert!(rule.size() <= compressed.size(), "{name} at degree {degree}");
        }
    }
}

#[test]
fn flat_faces_have_as_few_as_polygons() {
    let rng = &mut Rng::with_seed(3);
    for degree in [1, 2, 4, 8] {
        let bases = [shapes::regular_polygon(7), shapes::random_star(2, rng), shapes::u()];
        for (k, base) in bases.iter().enumerate() {
            let shape = shapes::prism(base, 0.0, 0.5).rotated(rng).moved(&[9.0; 3]);
            let (grid, options) = (Grid::of([shape.clone()]), Options::fewest(degree));
            let faces = grid.mesh().face_rules((0, shape.faces.len() as i32), &options).unwrap();
            for rule in [shape.region().boundary_rule(&options), faces] {
                for (part, face) in shape.faces.iter().enumerate() {
                    let samples = rule.part(part);
                    assert_part_exact(samples, &shape, face, degree, "face");
                    assert_few_and_positive(samples, MEAN_POINTS[0][degree] as usize + k.min(1), "face");
                    assert!(samples.iter().all(|(x, _)| shape.exits_at(x, samples.normal(0))));
                }
            }
        }
    }
}

#[test]
fn warped_and_curved_parts_are_compressed() {
    for region in [shapes::warped_cube().region(), bodies::ball(3).region()] {
        let [rule, compressed] =
            [Options::fewest(2), Options::compressed(2)].map(|o| region.boundary_rule(&o));
        assert!(rule.size() <= compressed.size());
        let [got, expected] = [&rule, &compressed].map(|rule| Frame::origin(3).sums(rule.all(), 2));
        assert_within(&got, &expected, COMPRESSED * expected[0], "boundary");
    }
}

#[test]
fn the_measure_with_a_kernel() {
    let (rng, mut worst) = (&mut Rng::with_seed(4), Worst::new("1/r", COMPRESSED));
    let (shape, frame) = (shapes::cube(-1.0, 1.0), Frame::origin(3));
    for degree in 1..=6 {
        // At degree 1 the centroid is the singular point itself.
        let set = Singularity::at(&[(); 3].map(|()| if degree == 1 { 0.0 } else { rng.f64() }), 1.0);
        let mut options = set.options(degree, 1e-6);
        let mut sums = |scheme| {
            options.set_scheme(scheme).unwrap();
            let (rule, kernel) = (shape.region().rule(&options), set.kernel());
            assert_positive_inside(rule.all(), &shape, "1/r");
            (
                frame.weighted_sums(rule.all(), degree, |k| kernel(&rule.all().points[3 * k..][..3])),
                rule.size(),
            )
        };
        let ((expected, _), (got, size)) = (sums(SBC_SCHEME_COMPRESSED), sums(SBC_SCHEME_FEWEST));
        assert!(degree == 1 || size as f64 <= MEAN_POINTS[1][degree], "{size} points at degree {degree}");
        if degree == 1 {
            assert_within(&got, &expected, 1e-6 * expected[0], "centered");
        } else {
            worst.compare(&got, &expected, expected[0], "1/r");
        }
    }
}

#[test]
fn four_dimensions() {
    let (region, frame) = (Region::unit_box(4), Frame::origin(4));
    for (degree, most) in [(2, 5), (3, 10), (4, 18)] {
        let rule = region.rule(&Options::fewest(degree));
        assert_few_and_positive(rule.all(), most, "tesseract");
        assert!(rule.all().points.iter().all(|&x| 0.0 < x && x < 1.0));
        let expected = oracle::box_moments(&[0.0; 4], &[1.0; 4], degree, &frame);
        assert_within(&frame.sums(rule.all(), degree), &expected, COMPRESSED, "tesseract");
    }
}

#[test]
fn a_limit_that_compression_meets_is_met() {
    let (shape, mut options) = (shapes::cube(0.0, 1.0), Options::fewest(4));
    options.set_max_points(27).unwrap();
    Worst::new("limit", COMPRESSED).compressed_samples(
        shape.region().rule(&options).all(),
        &shape,
        4,
        "cube",
    );
}

#[test]
#[ignore = "needs SBC_TEST_DATA"]
fn every_cell_of_the_public_meshes() {
    for file in data::meshes() {
        let (grid, mut worst) = (file.grid(), Worst::new(&file.name, COMPRESSED));
        let (mesh, n, mut n_many) = (grid.mesh(), grid.cells.len(), 0);
        // The cells share the degrees out, and few get the dear ones. Each further round moves them on.
        for (round, cell) in (0..rounds(1) as usize).flat_map(|round| (0..n).map(move |cell| (round, cell))) {
            let degree =
                1 + (cell + round) % if grid.dim() == 2 || cell % 61 == 0 || round > 0 { 8 } else { 4 };
            let rule = mesh.cell_rules((cell as i32, 1), &Options::fewest(degree)).unwrap();
            worst.compressed_samples(rule.all(), &grid.cell(cell), degree, &format!("cell {cell}"));
            n_many += usize::from(rule.size() as f64 > 1.2 * MEAN_POINTS[grid.dim() - 2][degree] + 1.0);
        }
        assert_eq!(n_many, 0, "{}: rules that fell back", file.name);
    }
}
