//! Ranges of cells, and cells as regions.

use crate::support::*;

#[test]
fn a_mesh_cell_is_the_same_as_a_lone_region() {
    for grid in [Grid::assorted(2, 8), Grid::assorted(3, 12), Grid::shaken_block(2, &mut Rng::with_seed(35))]
    {
        let (mesh, dim) = (grid.try_mesh(SBC_ONE_BASED).unwrap(), grid.dim());
        let geometry = mesh.geometry(dim, (1, grid.cells.len() as i32)).unwrap();
        for (i, geometry) in geometry.iter().enumerate() {
            let (shape, what) = (grid.cell(i), format!("cell {}", i + 1));
            let region = mesh.cell(i as i32 + 1).unwrap();
            assert_exact(&region, &shape, 4, &what);
            assert_boundary_exact(&region, &shape, 2, &what);
            for other in [region.geometry().unwrap(), shape.region().geometry().unwrap()] {
                assert_close(geometry.measure, other.measure);
                assert_within(&geometry.centroid, &other.centroid, 1e-14, &what);
                assert_close(other.diameter, shape.diameter());
            }
            assert_close(geometry.diameter, shape.diameter());
        }
    }
}

#[test]
fn a_cell_outlives_its_mesh() {
    let mut region = Region::new();
    region.set_cell(&Grid::of([shapes::tetrahedron(), shapes::u_prism()]).mesh(), 1).unwrap();
    assert_exact(&region, &shapes::u_prism(), 3, "U");
}

#[test]
fn untidy_cells_are_repaired_in_a_mesh_too() {
    let rng = &mut Rng::with_seed(36);
    let cubes: Vec<_> = (0..40).map(|_| shapes::random_cubes(3, rng)).collect();
    let grid = Grid::of(cubes.iter().map(|cubes| {
        shapes::with_hanging_nodes(&shapes::agglomerate(cubes), rng).rotated(rng).unmerged().scrambled(rng)
    }));
    let volumes: Vec<f64> = cubes.iter().map(|cubes| cubes.len() as f64).collect();
    assert_relative(&grid.mesh().moments(3, grid.all(), 0, None, None).unwrap(), &volumes, EXACT, "volumes");
}

#[test]
fn rows_of_centers_and_scales_belong_to_the_range() {
    let grid = Grid::assorted(2, 8);
    let (centers, scales) = ([-5.0, -6.0, 7.0, 8.0], [2.0, 0.5]);
    for (centers, scales) in
        [(Some(&centers[..]), Some(&scales[..])), (Some(&centers), None), (None, Some(&scales))]
    {
        let moments = grid.mesh().moments(2, (3, 2), 2, centers, scales).unwrap();
        for (row, moments) in moments.chunks(6).enumerate() {
            let center = centers.map_or(vec![0.0; 2], |centers| centers[2 * row..][..2].to_vec());
            let frame = Frame { center, scale: scales.map_or(1.0, |scales| scales[row]) };
            assert_relative(moments, &oracle::moments(&grid.cell(3 + row), 2, &frame), EXACT, "moments");
        }
    }
}

#[test]
fn an_empty_cell_is_an_empty_part_and_a_row_of_zeros() {
    let pinched = shapes::prism(&shapes::square(0.0, 1.0), 0.0, 0.0);
    let mesh = Grid::of([shapes::u_prism(), pinched, shapes::warped_cube()]).mesh();
    let rule = mesh.cell_rules((0, 3), &Options::new()).unwrap();
    assert_eq!((rule.parts(), rule.part(1).weights.len()), (3, 0));
    let integrals = mesh.integrate((0, 3), None, 1, &pointwise(|_, value| value[0] = 1.0)).unwrap();
    assert_relative(&integrals, &[7.0, 0.0, 1.25], 1e-14, "integrals");
    assert_eq!(mesh.geometry(3, (1, 1)).unwrap()[0].centroid, [0.5, 0.5, 0.0]);
}

#[test]
fn no_cells_and_empty_ranges_are_valid() {
    let (mut empty, none) = (Mesh::new(), Lists::new([]));
    empty.set_polygons(&[], &none, SBC_ZERO_BASED).unwrap();
    empty.set_polyhedra(&[], &none, &none, SBC_ZERO_BASED).unwrap();
    for (mesh, first) in [(empty, 0), (Grid::assorted(3, 3).mesh(), 1), (Grid::assorted(3, 3).mesh(), 3)] {
        mesh.geometry(3, (first, 0)).unwrap();
        mesh.moments(3, (first, 0), 2, None, None).unwrap();
        mesh.integrate((first, 0), None, 1, &|_| 1).unwrap();
        for rule in
            [mesh.cell_rules((first, 0), &Options::new()), mesh.face_rules((first, 0), &Options::new())]
        {
            assert_eq!(rule.unwrap().offsets(), [0]);
        }
    }
}

#[test]
fn ranges_are_checked_in_the_meshs_base() {
    let grid = Grid::of(vec![shapes::tetrahedron(); 5]);
    for (base, flag) in [(0, SBC_ZERO_BASED), (1, SBC_ONE_BASED)] {
        let mesh = grid.try_mesh(flag).unwrap();
        for range in [(base - 1, 1), (base + 5, 1), (base + 1, 5), (base, -1), (i32::MAX, 2), (i32::MIN, 1)] {
            refused(mesh.geometry(3, range), SBC_ERR_ARGUMENT);
            refused(mesh.moments(3, range, 1, None, None), SBC_ERR_ARGUMENT);
            refused(mesh.integrate(range, None, 1, &|_| 0), SBC_ERR_ARGUMENT);
            refused(mesh.cell_rules(range, &Options::new()), SBC_ERR_ARGUMENT);
        }
        for cell in [base - 1, base + 5] {
            refused(Region::new().set_cell(&mesh, cell), SBC_ERR_ARGUMENT).naming(&[&cell.to_string()]);
        }
        assert_eq!(mesh.face_rules((base, 20), &Options::new()).unwrap().parts(), 20);
        refused(mesh.face_rules((base + 1, 20), &Options::new()), SBC_ERR_ARGUMENT).naming(&["face"]);
    }
}
