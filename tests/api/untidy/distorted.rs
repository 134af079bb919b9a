//! Elements that are thin, sheared, or concave in plan.

use super::{assert_positive_rule, for_seeds, trilinear};
use crate::support::*;

fn hexahedron(corners: &[Point]) -> Outcome<Region> {
    Region::of_element(SBC_HEXAHEDRON, &corners.concat())
}

fn by_faces(corners: &[Point]) -> Shape {
    Shape { points: corners.to_vec(), ..shapes::cube(0.0, 1.0) }
}

/// A map that turns, squashes by up to 1e-5 along one or two axes, and turns again.
fn squash(rng: &mut Rng) -> impl Fn(&Shape) -> Shape + use<> {
    let (seed, thin) = (rng.u64(..), 10_f64.powf(-5.0 * rng.f64()));
    let factors = [1.0, if rng.u8(..4) == 0 { thin.sqrt() } else { 1.0 }, thin];
    let is_sheared = rng.bool();
    move |shape| {
        let rng = &mut Rng::with_seed(seed);
        let turned = if is_sheared { shape.rotated(rng) } else { shape.clone() };
        turned.mapped(|x| (0..3).map(|k| x[k] * factors[k]).collect()).rotated(rng)
    }
}

/// A shaken cube with a positive Jacobian, whose corners are the nodes that `nodes` lists.
fn valid_element(nodes: [usize; 8], amount: f64, rng: &mut Rng) -> Shape {
    loop {
        let shaken = shapes::shaken_cube(amount, rng);
        let corners = nodes.map(|k| shaken.points[k].clone());
        if trilinear::is_positive(&corners) {
            return by_faces(&corners);
        }
    }
}

#[track_caller]
fn assert_own_positive_rule(region: &Region, shape: &Shape) {
    let frame = Frame::of(shape);
    let moments = region.moments(2, Some(&frame.center), frame.scale).unwrap();
    let tolerance = 1e-12 * moments[0] + 1e-14 * frame.scale.powi(3);
    assert_positive_rule(region, &Options::positive(2), &frame, &moments, tolerance);
}

#[test]
fn a_flat_hexahedron_with_a_twisted_side_is_valid() {
    let mut shape = shapes::prism(&shapes::square(0.0, 1.0), 0.0, 0.05);
    (shape.points[4][1], shape.points[5][1]) = (-0.2, 0.1);
    assert_measure(&hexahedron(&shape.points).unwrap(), 0.05125);
    assert_exact(&shape.region(), &shape, 4, "flat hexahedron");
}

#[test]
fn elements_with_a_positive_jacobian_have_the_trilinear_volume_and_a_positive_rule() {
    let kinds: [(i32, [usize; 8], &[usize]); 3] = [
        (SBC_HEXAHEDRON, [0, 1, 2, 3, 4, 5, 6, 7], &[0, 1, 2, 3, 4, 5, 6, 7]),
        (SBC_WEDGE, [0, 1, 2, 2, 4, 5, 6, 6], &[0, 1, 2, 4, 5, 6]),
        (SBC_PYRAMID, [0, 1, 2, 3, 4, 4, 4, 4], &[0, 1, 2, 3, 4]),
    ];
    for_seeds(300, |rng| {
        let (kind, nodes, own) = kinds[rng.usize(..5).saturating_sub(2)];
        let shape = squash(rng)(&valid_element(nodes, 0.5 * rng.f64(), rng));
        let corners: Vec<Point> = own.iter().map(|&k| shape.points[k].clone()).collect();
        let element = Region::of_element(kind, &corners.concat()).unwrap();
        for region in [element, shape.scrambled(rng).region(), shape.unmerged().scrambled(rng).region()] {
            assert_within(&[region.measure()], &[trilinear::volume(&shape.points)], 1e-14, "volume");
            assert_own_positive_rule(&region, &shape);
        }
    });
}

#[test]
fn thin_shaken_grids_fill_their_block_and_share_their_faces() {
    for_seeds(20, |rng| {
        let (mut grid, map) = (Grid::shaken_block(4, rng), squash(rng));
        // Some cells are tangled, so that a face can have a valid cell on one side only.
        let extra = 0.3 * f64::from(rng.bool());
        grid.points.iter_mut().flatten().filter(|x| x.fract() != 0.0).for_each(|x| *x += extra * shake(rng));
        grid.points = map(&Shape { points: grid.points.clone(), faces: Vec::new() }).points;
        let Ok(mesh) = grid.try_mesh(SBC_ZERO_BASED) else {
            return assert!(extra > 0.0, "a valid grid is refused");
        };
        let block = map(&shapes::cube(0.0, 4.0));
        let (frame, rule) = (Frame::of(&block), mesh.cell_rules(grid.all(), &Options::degree(2)).unwrap());
        assert_within(&frame.sums(rule.all(), 2), &oracle::moments(&block, 2, &frame), 1e-12, "block");
        let faces = mesh.face_rules((0, grid.faces.len() as i32), &Options::degree(3)).unwrap();
        for (cell, sides) in grid.cells.iter().enumerate() {
            let flux = |&side: &i32| frame.enclosed(faces.part(side.unsigned_abs() as usize - 1), 2);
            let enclosed = sides.iter().fold(vec![0.0; 10], |sum, k| step(&sum, k.signum().into(), &flux(k)));
            assert_within(&enclosed, &frame.sums(rule.part(cell), 2), 1e-12, "a cell's faces");
        }
    });
}

/// Between leaning pillars, over a dart whose notch takes this share of its hull.
fn dart_column(notch: f64, rng: &mut Rng) -> Shape {
    let along = 0.1 + 0.8 * rng.f64();
    let inner = [along, 1.0 - along].map(|x| 4.0 * x * (1.0 - notch));
    let mut shape = shapes::prism(&shapes::polygon(&[[0.0, 0.0], [4.0, 0.0], inner, [0.0, 4.0]]), 0.0, 1.0);
    let thickness = 10_f64.powf(-2.0 * rng.f64());
    for k in 0..4 {
        let (depth, height) = (0.2 * shake(rng), thickness * (1.0 + 0.3 * shake(rng)));
        shape.points[k][2] = depth;
        shape.points[k + 4] = step(&shape.points[k], height, &[0.02 * shake(rng), 0.02 * shake(rng), 1.0]);
    }
    shape
}

#[test]
fn a_column_that_is_concave_in_plan_has_the_trilinear_volume() {
    let mut shape =
        shapes::prism(&shapes::polygon(&[[0.0, 0.0], [4.0, 0.0], [1.3, 1.3], [0.0, 4.0]]), 0.0, 0.1);
    (shape.points[2][2], shape.points[6]) = (0.2, vec![1.4, 1.4, 0.3]);
    assert_measure(&hexahedron(&shape.points).unwrap(), 1.54 / 3.0);
    for_seeds(200, |rng| {
        let shape = dart_column(0.47 * rng.f64(), rng).rotated(rng);
        for region in [hexahedron(&shape.points).unwrap(), shape.scrambled(rng).region()] {
            assert_within(&[region.measure()], &[trilinear::volume(&shape.points)], 1e-13, "volume");
        }
    });
}

#[test]
fn a_face_with_a_deep_notch_is_split_on_its_inner_diagonal() {
    for_seeds(50, |rng| {
        let shape = dart_column(0.55 + 0.3 * rng.f64(), rng);
        let mut split = shape.clone();
        split.faces.splice(..2, [vec![0, 2, 1], vec![0, 3, 2], vec![4, 5, 6], vec![4, 6, 7]]);
        let frame = Frame::of(&shape);
        let volume = oracle::moments(&split, 0, &frame);
        assert_within(&[shape.scrambled(rng).region().measure()], &volume, 1e-13, "volume");
    });
}

#[test]
fn corner_point_grids_fill_their_block() {
    for_seeds(10, |rng| {
        let mut grid = Grid::shaken_block(5, rng);
        let pillars: Vec<[f64; 4]> =
            (0..36).map(|_| [0.38, 0.38, 0.02, 0.02].map(|x| x * shake(rng))).collect();
        let mut depths = [0.0; 36];
        for (k, x) in grid.points.iter_mut().enumerate() {
            let ([i, j], layer, pillar) = ([k % 6, k / 6 % 6], k / 36, pillars[k % 36]);
            // A layer pinches out at some pillars.
            let thickness = if rng.u8(..6) == 0 { 0.0 } else { 0.2 * rng.f64() };
            depths[k % 36] = [0.0, depths[k % 36] + thickness, 1.0][layer.div_ceil(4)];
            let z = depths[k % 36];
            let shift = |axis: usize, n: usize| {
                f64::from(!n.is_multiple_of(5)) * (pillar[axis] + z * pillar[axis + 2])
            };
            *x = vec![i as f64 + shift(0, i), j as f64 + shift(1, j), z];
        }
        let frame = Frame::origin(3);
        let rule = grid.mesh().cell_rules(grid.all(), &Options::degree(2)).unwrap();
        assert_relative(
            &frame.sums(rule.all(), 2),
            &oracle::box_moments(&[0.0; 3], &[5.0, 5.0, 1.0], 2, &frame),
            EXACT,
            "block",
        );
    });
}

#[test]
fn distorted_hexahedra_with_two_nodes_swapped_or_a_face_turned_are_refused() {
    let orders: [[usize; 8]; 4] = [
        [0, 1, 3, 2, 4, 5, 7, 6],
        [0, 1, 3, 2, 4, 5, 6, 7],
        [4, 1, 2, 3, 0, 5, 6, 7],
        [0, 1, 2, 3, 6, 7, 4, 5],
    ];
    for_seeds(200, |rng| {
        let shape = valid_element([0, 1, 2, 3, 4, 5, 6, 7], 0.1 * rng.f64(), rng).rotated(rng);
        let corners = orders[rng.usize(..orders.len())].map(|k| shape.points[k].clone());
        if !trilinear::is_positive(&corners) {
            refused(hexahedron(&corners), SBC_ERR_GEOMETRY).naming(&["crosses"]);
        }
    });
}

#[test]
fn swapped_nodes_are_not_taken_for_a_thin_sheared_cell() {
    let shaken = [
        [0.11, -0.03, -0.12],
        [0.88, 0.09, 0.08],
        [0.99, 1.02, -0.14],
        [0.14, 0.92, -0.07],
        [0.12, 0.05, 1.0],
        [0.99, -0.14, 1.03],
        [0.94, 0.86, 0.97],
        [0.13, 0.94, 0.87],
    ];
    let with = |height: f64| shaken.map(|[x, y, z]| vec![x, y, height * z]);
    for [a, b] in [[0, 4], [1, 5], [2, 6], [3, 7], [1, 4], [0, 5], [2, 5], [3, 6], [2, 7]] {
        let mut corners = with(0.02);
        corners.swap(a, b);
        refused(hexahedron(&corners), SBC_ERR_GEOMETRY).naming(&["crosses"]);
    }
    let corners = [0, 1, 2, 4, 3, 5, 7, 6].map(|k| with(1.0)[k].clone());
    refused(hexahedron(&corners), SBC_ERR_GEOMETRY).naming(&["crosses"]);
}
