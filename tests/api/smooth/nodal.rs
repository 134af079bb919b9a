//! Level sets from values at an element's nodes.

use super::cells::unit_simplex;
use super::check::checked_cut;
use super::polynomial::Polynomial;
use crate::support::level_set::Function;
use crate::support::*;

/// Each shape, with its counts of nodes by order, and that of its serendipity element.
const SPACES: [(i32, &[usize], usize); 5] = [
    (SBC_TRIANGLE, &[3, 6, 10, 15], 0),
    (SBC_QUADRILATERAL, &[4, 9, 16, 25], 8),
    (SBC_TETRAHEDRON, &[4, 10, 20, 35], 0),
    (SBC_HEXAHEDRON, &[8, 27, 64, 125], 20),
    (SBC_WEDGE, &[6, 18], 15),
];

fn is_in_space(shape: i32, order: i32, count: usize, [i, j, k]: [i32; 3]) -> bool {
    match (shape, count) {
        (SBC_TRIANGLE | SBC_TETRAHEDRON, _) => i + j + k <= order,
        (SBC_WEDGE, 15) => (i + j <= 2 && k <= 1) || (i + j <= 1 && k == 2),
        (SBC_WEDGE, _) => i + j <= order && k <= order,
        (SBC_QUADRILATERAL, 8) | (SBC_HEXAHEDRON, 20) => {
            [i, j, k].iter().filter(|&&own| own > 1).sum::<i32>() <= 2
        }
        _ => i.max(j).max(k) <= order,
    }
}

fn is_node(shape: i32, order: i32, count: usize, [i, j, k]: [i32; 3]) -> bool {
    let n_odd = match shape {
        SBC_WEDGE => (i | j) % 2 + k % 2,
        _ => i % 2 + j % 2 + k % 2,
    };
    let is_serendipity = SPACES.iter().any(|own| (own.0, own.2) == (shape, count));
    is_in_space(shape, order, 0, [i, j, k]) && !(is_serendipity && n_odd > 1)
}

#[test]
fn each_space_reproduces_a_polynomial_of_its_own_from_shuffled_nodes() {
    let (rng, mut level_set) = (&mut Rng::with_seed(8), LevelSet::new());
    for (shape, counts, serendipity) in SPACES {
        let cell = match shape {
            SBC_TRIANGLE => unit_simplex(2),
            SBC_QUADRILATERAL => shapes::square(0.0, 1.0),
            SBC_TETRAHEDRON => unit_simplex(3),
            SBC_HEXAHEDRON => shapes::cube(0.0, 1.0),
            _ => shapes::prism(&unit_simplex(2), 0.0, 1.0),
        };
        let dim = cell.dim();
        for (order, count) in
            (1..).zip(counts.iter().copied()).chain([(2, serendipity)]).filter(|own| own.1 > 0)
        {
            let lattice = Polynomial::random(dim, rng, |node| is_node(shape, order, count, node));
            let mut nodes: Vec<Point> = lattice
                .0
                .keys()
                .map(|node| node[..dim].iter().map(|&k| f64::from(k) / f64::from(order)).collect())
                .collect();
            assert_eq!(nodes.len(), count);
            rng.shuffle(&mut nodes);
            // The second round refills the same nodes.
            for _ in 0..rounds(2) {
                let own =
                    Polynomial::random(dim, rng, |exponents| is_in_space(shape, order, count, exponents));
                let own = own.clone() + -own.at(&step(&[0.1; 3], 0.2, &random_point(dim, rng))).0;
                level_set
                    .set_nodal(shape, &nodes.concat(), &Vec::from_iter(nodes.iter().map(|x| own.at(x).0)))
                    .unwrap();
                let (function, what): (Function, _) =
                    (&|x| own.at(x), format!("shape {shape} with {count} nodes"));
                assert!(
                    checked_cut(&cell, &cell.region(), &[&level_set], &[function], 1e-5, &what)
                        .surface
                        .size()
                        > 0
                );
            }
        }
    }
}

#[test]
fn values_of_a_plane_are_cut_exactly_in_any_space() {
    let nodes: Vec<Point> =
        (0..64).map(|n| [n % 4, n / 4 % 4, n / 16].map(|k| f64::from(k) / 3.0).to_vec()).collect();
    let (values, mut level_set) =
        (Vec::from_iter(nodes.iter().map(|x| x[0] + x[1] + x[2] - 0.9)), LevelSet::new());
    level_set.set_nodal(SBC_HEXAHEDRON, &nodes.concat(), &values).unwrap();
    let cut = Region::unit_box(3).cut(&[&level_set], &Options::within(2, 1e-2)).unwrap();
    assert_within(&[cut.volume.part(0).sum(|x| x[0] * x[0])], &[0.9f64.powi(5) / 60.0], 1e-14, "a corner");
}

#[test]
fn bad_nodes_are_refused_and_leave_it_unset() {
    let (square, mut level_set) = (shapes::square(0.0, 1.0).points.concat(), LevelSet::new());
    level_set.set_nodal(SBC_QUADRILATERAL, &square, &[-1.0, 1.0, 1.0, 2.0]).unwrap();
    refused(level_set.set_nodal(SBC_TRIANGLE, &square, &[1.0; 4]), SBC_ERR_ARGUMENT)
        .naming(&["n_nodes is 4", "10"]);
    refused(Region::unit_box(2).cut(&[&level_set], &Options::degree(2)), SBC_ERR_ARGUMENT)
        .naming(&["phi is unset"]);
    refused(level_set.set_nodal(SBC_PYRAMID, &[0.0; 15], &[1.0; 5]), SBC_ERR_ARGUMENT).naming(&["shape 14"]);
    refused(level_set.set_nodal(SBC_QUADRILATERAL, &square, &[1.0, f64::NAN, 1.0, 1.0]), SBC_ERR_ARGUMENT)
        .naming(&["values[1]"]);
    // A diamond's corners all have x y = 0.
    for nodes in [[1.0, 0.0, 0.0, 1.0, -1.0, 0.0, 0.0, -1.0], [0.0, 0.0, 1.0, 0.0, 1.0, 1.0, 1.0, 0.0]] {
        refused(level_set.set_nodal(SBC_QUADRILATERAL, &nodes, &[1.0; 4]), SBC_ERR_ARGUMENT)
            .naming(&["do not fix"]);
    }
}
