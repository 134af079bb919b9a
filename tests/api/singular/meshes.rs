//! Singular options in calls on a mesh.

use super::oracle::Moments;
use super::oracle::polynomials::Family;
use crate::support::*;

fn sets() -> [Singularity; 4] {
    let (u, v): (&[f64], &[f64]) = (&[0.3, -0.2, 1.0], &[1.0, 0.4, 0.1]);
    [
        Singularity::at(&[1.1, 0.8, 1.3], 1.5),
        Singularity::at(&[1.0, 1.0, 0.0], 1.0),
        Singularity::new(&[1.1, 0.8, 1.3], &[u], 1.0),
        Singularity::new(&[1.1, 0.8, 1.3], &[u, v], 0.5),
    ]
}

#[test]
fn warped_cells_add_up_to_their_block() {
    let grid = Grid::shaken_block(2, &mut Rng::with_seed(1));
    let (mesh, frame) = (grid.mesh(), Frame::origin(3));
    for set in sets() {
        let expected =
            Moments::inside(&shapes::cube(0.0, 2.0), &set, 1).of(&Family::monomials(frame.clone(), 1));
        let rule = mesh.cell_rules(grid.all(), &set.weighted_options(1, 1e-8)).unwrap();
        assert_eq!(rule.parts(), 8);
        assert_relative(&frame.sums(rule.all(), 1), &expected, 1e-8, &format!("rules, {set:?}"));
        let kernel = set.kernel();
        let f = pointwise(|x, out| out[0] = x[0] * kernel(x));
        let cells = mesh.integrate(grid.all(), Some(&set.options(1, 1e-8)), 1, &f).unwrap();
        assert_relative(&[cells.iter().sum()], &expected[1..2], 1e-8, &format!("callback, {set:?}"));
    }
}

#[test]
fn threads_and_chunks_change_no_bit() {
    for (dim, n) in [(2, 40), (3, 12)] {
        let (grid, set) = (Grid::assorted(dim, n), Singularity::at(&[0.3, 0.2, 0.4][..dim], 1.0));
        let (mut mesh, options, kernel) = (grid.mesh(), set.options(1, 1e-4), set.kernel());
        let f = pointwise(|x, out| out[0] = x[0] * kernel(x));
        let rule = mesh.cell_rules(grid.all(), &options).unwrap();
        let sums = mesh.integrate(grid.all(), Some(&options), 1, &f).unwrap();
        mesh.set_threads(4).unwrap();
        assert!(sample_bits(mesh.cell_rules(grid.all(), &options).unwrap().all()) == sample_bits(rule.all()));
        assert_eq!(bits(&mesh.integrate((3, 7), Some(&options), 1, &f).unwrap()), bits(&sums[3..10]));
        for cell in (0..n).rev() {
            let alone = mesh.cell(cell as i32).unwrap().rule(&options);
            assert!(sample_bits(alone.all()) == sample_bits(rule.part(cell)), "cell {cell}");
        }
    }
}

#[test]
fn far_cells_get_cheap_rules() {
    let distances = [0.0, 2.0, 6.0, 30.0, 500.0];
    let grid = Grid::of(distances.map(|x| shapes::cube(0.0, 1.0).moved(&[x, 0.0, 0.0])));
    let options = Singularity::at(&[0.4, 0.3, 0.6], 1.0).options(2, 1e-8);
    let rule = grid.mesh().cell_rules(grid.all(), &options).unwrap();
    let sizes: Vec<usize> = (0..distances.len()).map(|cell| rule.part(cell).weights.len()).collect();
    println!("points at distances {distances:?}: {sizes:?}");
    assert!(
        sizes[1..].is_sorted_by(|near, far| near >= far) && sizes[2] <= 500 && sizes[4] <= 150,
        "{sizes:?}"
    );
}

#[test]
fn faces_get_singular_rules() {
    let (shape, set) = (shapes::tetrahedron(), Singularity::at(&[0.5, 0.55, 0.32], 1.5));
    let rule = Grid::of([shape.clone()]).mesh().face_rules((0, 4), &set.weighted_options(2, 1e-10)).unwrap();
    for (k, face) in shape.faces.iter().enumerate() {
        let expected = Moments::on_part(&shape, face, &set, 2).of(&Family::monomials(Frame::origin(3), 2));
        assert_relative(&Frame::origin(3).sums(rule.part(k), 2), &expected, 1e-10, &format!("face {k}"));
    }
}

#[test]
fn a_face_on_which_the_kernel_is_not_integrable_is_named() {
    let mesh = Grid::of([shapes::cube(0.0, 1.0)]).mesh();
    let options = Singularity::at(&[0.5, 0.5, 1.0], 2.5).options(2, 1e-4);
    refused(mesh.face_rules((0, 6), &options), SBC_ERR_ARGUMENT).naming(&["face 1", "not integrable"]);
}
