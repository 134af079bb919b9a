//! Positive and compressed rules on real meshes and polyhedra.

use crate::support::data::File;
use crate::support::scheme::COMPRESSED;
use crate::support::*;

fn check_mesh(file: &File) {
    let (grid, mut worst) = (file.grid(), Worst::new(&file.name, COMPRESSED));
    let (mesh, n) = (grid.mesh(), grid.cells.len());
    // The cells share the degrees out, and few get the dear ones.
    let low = (0..n).map(|i| (i, 1 + i % if grid.dim() == 2 { 10 } else { 3 }));
    for (i, degree) in low.chain([0, 4, 5, 6, 8, 10].map(|degree| (degree * 37 % n, degree))) {
        let rule = mesh.cell_rules((i as i32, 1), &Options::compressed(degree));
        let rule = rule.unwrap_or_else(|failure| panic!("{}: {failure:?}", file.name));
        worst.compressed_samples(rule.all(), &grid.cell(i), degree, &format!("cell {i}"));
    }
}

#[test]
#[ignore = "needs SBC_TEST_DATA"]
fn every_cell_of_the_polygon_meshes() {
    data::folder("mesh2d").iter().for_each(check_mesh);
}

#[test]
#[ignore = "needs SBC_TEST_DATA"]
fn every_cell_of_the_polyhedron_meshes() {
    data::folder("mesh3d").iter().for_each(check_mesh);
}

#[test]
#[ignore = "needs SBC_TEST_DATA"]
fn polyhedra_that_no_point_sees_or_no_tetrahedra_fill() {
    let files = data::folder("polyhedra");
    for name in ["szilassi", "csaszar", "schoenhardt"] {
        let shape = data::polyhedron(&files, name);
        let mut worst = Worst::new(name, COMPRESSED);
        (0..=10).for_each(|degree| worst.compressed(&shape, degree, name));
    }
}

#[test]
#[ignore = "needs SBC_TEST_DATA"]
fn every_cell_of_the_public_meshes_has_a_positive_rule() {
    for file in data::meshes() {
        let (grid, frame) = (file.grid(), Frame::origin(file.grid().dim()));
        let rule = grid.mesh().cell_rules(grid.all(), &Options::positive(1)).expect(&file.name);
        assert_relative(&frame.sums(rule.all(), 0), &[file.total_measure()], 1e-11, &file.name);
    }
}
