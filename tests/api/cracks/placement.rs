//! A crack or a front in or beside a face, an edge or a node comes out once.

use std::f64::consts::PI;

use super::elements::*;
use super::family::{Family, only_one};
use super::oracle::Front;
use super::rules::{Form, function, nodal, polynomial};
use crate::support::crack::Cracked;
use crate::support::*;

/// Zero half the time, and else from 1e-1 to 1e-12 either way.
fn offset(rng: &mut Rng) -> f64 {
    f64::from(rng.bool()) * 10f64.powi(-rng.i32(1..=12)) * if rng.bool() { 1.0 } else { -1.0 }
}

/// The planes x = 1/2 and y = 1/2 stay faces of the mesh, and meet in its edges.
fn keeps_planes(x: Xyz, axis: usize) -> bool {
    axis == 2 || x[axis] != 0.5
}

fn assert_once(kind: Kind, n: usize, n_cases: u64) {
    let dim = kind.dim();
    for seed in 0..rounds(n_cases) {
        let rng = &mut Rng::with_seed(seed);
        let is_at_node = seed % 4 == 3;
        let mesh = mesh(kind, n, 0.15, &|x, axis| is_at_node || keeps_planes(x, axis), rng);
        let is_inner = |x: &&Xyz| x[..dim].iter().all(|x| (x - 0.5).abs() < 0.2);
        let node = *mesh.iter().flat_map(|element| &element.places).find(is_inner).unwrap();
        // The front in a face, the crack in a face, the front along an edge, and the front through a node.
        let [x, y] = [[0.5, 0.37], [0.62, 0.5], [0.5, 0.5], [node[0], node[1]]][seed as usize % 4];
        let front = Front::straight(x + offset(rng), y + offset(rng));
        // A solver's nodal values are rounded, so a zero is seldom exact.
        let shift = [0.0, 0.3][seed as usize / 4 % 2];
        let levels = |x: Xyz| {
            front
                .at(x)
                .map(|(value, gradient)| (value + shift * x[2] + shift - shift * x[2] - shift, gradient))
        };
        let sums = Family::of_mesh(&mesh, Form::OwnNodes, &levels, &only_one, &Options::within(4, 1e-5));
        let (truth, what) = (front.truth(dim, &only_one, 0), format!("{kind:?}, seed {seed}, {front:?}"));
        sums.assert_meets(&truth, dim, (dim as f64).sqrt(), 1e-5, &what);
    }
}

#[test]
fn a_tip_in_or_beside_an_edge_or_a_node_comes_out_once() {
    assert_once(QUAD4, 4, 80);
    assert_once(TRI6, 2, 80);
}

#[test]
fn a_front_in_or_beside_a_face_an_edge_or_a_node_of_hexahedra_comes_out_once() {
    assert_once(HEX8, 2, 32);
    assert_once(HEX20, 2, 4);
}

#[test]
fn a_front_in_or_beside_a_face_an_edge_or_a_node_of_simplices_comes_out_once() {
    assert_once(TET4, 2, 12);
    assert_once(WEDGE6, 2, 12);
}

/// The finer the grid, the larger the rounding of its nodes beside a cell, so some sizes bring it near what counts as zero.
#[test]
fn a_tip_on_a_node_of_a_fine_grid_comes_out_once() {
    let (parent, corners, options) = (QUAD4.parent(), QUAD4.own_nodes(), Options::within(0, 1e-2));
    for seed in 0..rounds(300) {
        let rng = &mut Rng::with_seed(seed);
        let (n, (sine, cosine)) = (rng.u32(100..1000), (2.0 * PI * rng.f64()).sin_cos());
        let node = [0; 2].map(|_| f64::from(rng.u32(1..n)));
        let tips_in = |cell: [f64; 2]| {
            let values = Vec::from_iter(corners.iter().map(|corner| {
                let own = |k: usize| node[k] + cell[k] + f64::from(corner[k] > 0.0);
                let [x, y] = [0, 1].map(|k| own(k) * (1.0 / f64::from(n)) - node[k] / f64::from(n));
                [cosine * y - sine * x, cosine * x + sine * y]
            }));
            Cracked::of(&parent, &nodal(QUAD4, &corners, &values), &options).unwrap().front.size()
        };
        let tips = [[-1.0, -1.0], [-1.0, 0.0], [0.0, -1.0], [0.0, 0.0]].map(tips_in);
        assert_eq!(tips.iter().sum::<usize>(), 1, "seed {seed}: {tips:?}");
    }
}

/// Its distance function has the gradient 0 / 0 on the axis.
#[test]
fn the_axis_of_a_penny_crack_may_be_an_edge_of_the_cell() {
    let psi = function(3, |[x, y, _]| (x.hypot(y) - 0.4, [x / x.hypot(y), y / x.hypot(y), 0.0]));
    let level_sets = [polynomial(1, &[0.0, 0.0, 0.3], &[0.0, 0.0, 0.0, 1.0]), psi];
    let rules =
        Cracked::of(&shapes::cube(0.0, 1.0).region(), &level_sets, &Options::within(0, 1e-4)).unwrap();
    let measures = [rules.surface, rules.front].map(|rule| rule.all().sum(|_| 1.0));
    assert_within(&measures, &[0.04 * PI, 0.2 * PI], 1e-4, "a quarter of the disc");
}

/// The circle touches a plane of the grid, in the middle of a face or on an edge, and the disc may lie in another.
#[test]
fn a_front_that_grazes_a_face_comes_out_once() {
    for seed in 0..rounds(24) {
        let rng = &mut Rng::with_seed(seed);
        let (kind, radius) = ([HEX8, HEX8, TET4][seed as usize % 3], 0.2);
        let center = [
            0.3 + 0.1 * offset(rng),
            [0.5, 0.75, 0.37][rng.usize(..3)],
            [0.5, 0.4][rng.usize(..2)] + offset(rng),
        ];
        let levels = |x: Xyz| {
            let [x, y, z] = [0, 1, 2].map(|axis| x[axis] - center[axis]);
            [(z, [0.0, 0.0, 1.0]), (x * x + y * y - radius * radius, [2.0 * x, 2.0 * y, 0.0])]
        };
        let mesh = mesh(kind, 2, 0.0, &|_, _| false, rng);
        let [area, length] = Family::measures(&mesh, Form::Nodes(2), &levels, &Options::within(0, 1e-10));
        let what = format!("{kind:?}, seed {seed}, about {center:?}");
        // Rounding moves the places where a grazing front pierces a face, by its ratio to their distance.
        assert_within(&[area, length], &[PI * radius * radius, 2.0 * PI * radius], 1e-9, &what);
    }
}

#[test]
fn the_cell_below_and_behind_has_what_lies_on_a_boundary() {
    let cube = mesh(HEX8, 1, 0.0, &|_, _| false, &mut Rng::with_seed(0));
    for (x, y, area, length) in [
        (1.0, 1.0, 1.0, 1.0),
        (0.0, 1.0, 0.0, 0.0),
        (1.0, 0.0, 0.0, 0.0),
        (0.25, 1.0, 0.25, 1.0),
        (0.0, 0.5, 0.0, 0.0),
    ] {
        let levels = |own| Front::straight(x, y).at(own);
        let measures = Family::measures(&cube, Form::OwnNodes, &levels, &Options::new());
        assert_within(&measures, &[area, length], 1e-13, &format!("the front at ({x}, {y})"));
    }
}
