//! Bad cells are refused with a message that names the culprit in the caller's numbering.

use crate::support::shapes::{cube, u};
use crate::support::*;

const BASES: [(usize, i32); 2] = [(0, SBC_ZERO_BASED), (1, SBC_ONE_BASED)];

/// Seven cubes and then `shape`, whose cell, face and vertex numbers (7, 42.., 56..) cannot be confused.
fn after_seven_cubes(shape: Shape) -> Grid {
    Grid::of(vec![cube(0.0, 1.0); 7].into_iter().chain([shape]))
}

/// The last cell as a lone region, set from the whole mesh's vertices.
fn last_cell(grid: &Grid, base: usize, flags: i32) -> Outcome<Region> {
    let faces = Lists::from_base(&grid.faces[42..], base as i32);
    Region::with(|region| region.set_polyhedron(&grid.points.concat(), &faces, flags))
}

#[test]
fn an_open_cell_is_refused_naming_an_open_edge() {
    // Without both top and bottom, the normals still sum to zero.
    for missing in [1..2, 0..2] {
        let mut shape = cube(0.0, 1.0);
        let rims: Vec<Vec<usize>> = shape.faces.drain(missing).collect();
        let grid = after_seven_cubes(shape);
        for (base, flag) in BASES {
            let in_mesh = refused(grid.try_mesh(flag), SBC_ERR_GEOMETRY);
            in_mesh.naming(&["sbc_mesh_set_polyhedra", &format!("cell {}", 7 + base)]);
            for failure in [in_mesh, refused(last_cell(&grid, base, flag), SBC_ERR_GEOMETRY)] {
                let named =
                    |rim: &&Vec<usize>| rim.iter().any(|i| failure.says(&(56 + base + i).to_string()));
                failure.naming_an_edge_of(rims.iter().find(named).unwrap_or(&rims[0]), 56 + base);
            }
        }
    }
}

#[test]
fn a_gap_above_the_rounding_of_stored_coordinates_is_open() {
    let mut shape = cube(0.0, 1.0).unmerged();
    shape.points[4..8].iter_mut().for_each(|p| p[2] += 1e-4);
    refused(shape.try_region(0), SBC_ERR_GEOMETRY).naming(&["edge", "1.0e-4"]);
}

#[test]
fn a_face_listed_twice_is_refused() {
    let mut shape = cube(0.0, 1.0);
    shape.faces.push(shape.faces[1].clone());
    refused(shape.try_region(0), SBC_ERR_GEOMETRY).naming_an_edge_of(&shape.faces[1], 0);
}

#[test]
fn a_cell_without_an_outside_is_refused() {
    let grid = after_seven_cubes(shapes::projective_plane(&mut Rng::with_seed(33)));
    for (base, flag) in BASES {
        let failure = refused(grid.try_mesh(flag), SBC_ERR_GEOMETRY);
        failure.naming(&[&format!("cell {}", 7 + base), "orient"]);
        assert!(
            (42..62).any(|face_or_vertex| failure.says(&(face_or_vertex + base).to_string())),
            "{failure:?}"
        );
        refused(last_cell(&grid, base, flag), SBC_ERR_GEOMETRY).naming(&["orient"]);
    }
}

#[test]
fn a_vertex_number_out_of_range_is_named_with_its_face() {
    let mut grid = after_seven_cubes(cube(0.0, 1.0));
    grid.faces[45][2] = 99;
    for (base, flag) in BASES {
        let (vertex, face) = ((99 + base).to_string(), |k: usize| format!("face {}", k + base));
        for flags in [flag, flag | SBC_AS_GIVEN] {
            refused(grid.try_mesh(flags), SBC_ERR_ARGUMENT).naming(&[&face(45), &vertex]);
            refused(last_cell(&grid, base, flags), SBC_ERR_ARGUMENT).naming(&[&face(3), &vertex]);
        }
    }
}

#[test]
fn a_face_number_out_of_range_is_named_with_its_cell() {
    let grid = after_seven_cubes(cube(0.0, 1.0));
    for (base, flag, bad) in [
        (0, SBC_ZERO_BASED, 48),
        (0, SBC_ZERO_BASED, -3),
        (1, SBC_ONE_BASED, 0),
        (1, SBC_ONE_BASED, -49),
        (1, SBC_ONE_BASED, i32::MIN),
    ] {
        let (faces, mut cells) = grid.lists(base);
        cells.items[44] = bad;
        let result = Mesh::new().set_polyhedra(&grid.points.concat(), &faces, &cells, flag);
        refused(result, SBC_ERR_ARGUMENT)
            .naming(&[&format!("cell {}", 7 + base), &bad.unsigned_abs().to_string()]);
    }
}

#[test]
fn a_coordinate_that_is_not_finite_is_named() {
    for bad in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
        let mut grid = after_seven_cubes(cube(0.0, 1.0));
        grid.points[61][2] = bad;
        for (base, flag) in BASES {
            let (cell, vertex) = (format!("cell {}", 7 + base), format!("vertex {}", 61 + base));
            for flags in [flag, flag | SBC_AS_GIVEN] {
                refused(grid.try_mesh(flags), SBC_ERR_ARGUMENT).naming(&[&cell, &vertex]);
                refused(last_cell(&grid, base, flags), SBC_ERR_ARGUMENT).naming(&[&vertex]);
            }
        }
    }
}

#[test]
fn faults_in_polygons_are_named() {
    for (base, flag) in BASES {
        let (good, cell) = (Grid::of(vec![u(); 4]), format!("cell {}", 2 + base));
        let mut grid = good.clone();
        grid.points[21][1] = f64::NAN;
        refused(grid.try_mesh(flag), SBC_ERR_ARGUMENT).naming(&[&cell, &format!("vertex {}", 21 + base)]);
        refused(grid.cell(2).try_region(flag), SBC_ERR_ARGUMENT).naming(&[&format!("vertex {}", 5 + base)]);

        grid = good.clone();
        grid.faces[2][3] = 99;
        refused(grid.try_mesh(flag), SBC_ERR_ARGUMENT).naming(&[&cell, &(99 + base).to_string()]);

        grid = good.clone();
        grid.faces[2] = vec![16, 17, 23, 18];
        refused(grid.try_mesh(flag), SBC_ERR_GEOMETRY).naming(&[&cell, "cross", &(17 + base).to_string()]);
    }
}

#[test]
fn a_missing_or_wrong_base_gets_a_hint() {
    let grid = after_seven_cubes(cube(0.0, 1.0));
    for flags in [0, SBC_AS_GIVEN, SBC_ZERO_BASED | SBC_ONE_BASED] {
        refused(last_cell(&grid, 0, flags), SBC_ERR_ARGUMENT).naming(&["SBC_ZERO_BASED", "SBC_ONE_BASED"]);
        refused(grid.try_mesh(flags), SBC_ERR_ARGUMENT).naming(&["SBC_ZERO_BASED", "SBC_ONE_BASED"]);
        refused(Grid::of([u()]).try_mesh(flags), SBC_ERR_ARGUMENT).naming(&["SBC_ONE_BASED"]);
    }
    refused(last_cell(&grid, 1, SBC_ZERO_BASED), SBC_ERR_ARGUMENT).naming(&["64", "SBC_ONE_BASED"]);
    // The misread first cell may well cross itself, but the base is the cause to report.
    for (base, flag, hint) in [(1, SBC_ZERO_BASED, "SBC_ONE_BASED"), (0, SBC_ONE_BASED, "SBC_ZERO_BASED")] {
        let (faces, cells) = grid.lists(base);
        let result = Mesh::new().set_polyhedra(&grid.points.concat(), &faces, &cells, flag);
        refused(result, SBC_ERR_ARGUMENT).naming(&[hint]);
        let polygons = Grid::of([u(), u()]);
        let result = Mesh::new().set_polygons(&polygons.points.concat(), &polygons.lists(base).0, flag);
        refused(result, SBC_ERR_ARGUMENT).naming(&[hint]);
    }
}

#[test]
fn unknown_flags_are_refused() {
    for flag in [SBC_SKIP_BAD << 1, 1 << 20, i32::MIN] {
        refused(u().try_region(flag), SBC_ERR_ARGUMENT).naming(&["flag"]);
        refused(cube(0.0, 1.0).try_region(flag), SBC_ERR_ARGUMENT).naming(&["flag"]);
        refused(Grid::of([u()]).try_mesh(SBC_ZERO_BASED | flag), SBC_ERR_ARGUMENT).naming(&["flag"]);
    }
}

#[test]
fn malformed_offsets_are_refused() {
    let shape = shapes::tetrahedron();
    let (xyz, good) = (shape.points.concat(), Lists::from_base(&shape.faces, 0));
    for (offsets, counts) in [
        (vec![2, 5, 8, 11, 12], 0),
        (vec![-1, 2, 5, 8, 11], 0),
        (vec![0, 6, 3, 9, 12], 0),
        (vec![3, 3, 3, 3, 0], 0),
        (vec![3, -3, 3, 3], SBC_COUNTS),
        (vec![0, 3, 3, 3], SBC_COUNTS),
    ] {
        let faces = Lists { offsets, ..good.clone() };
        refused(Region::new().set_polyhedron(&xyz, &faces, SBC_ZERO_BASED | counts), SBC_ERR_ARGUMENT);
    }
    for end in [7, 9] {
        let loops = Lists { n: 1, offsets: vec![0, end], items: Vec::new() };
        refused(Region::new().set_polygon(&u().points.concat(), Some(&loops), 0), SBC_ERR_ARGUMENT);
    }
    let negative = Lists { n: -1, ..good };
    refused(Region::new().set_polyhedron(&xyz, &negative, SBC_ZERO_BASED), SBC_ERR_ARGUMENT)
        .naming(&["n_faces"]);
}

#[test]
fn too_few_vertices_or_faces_are_refused() {
    refused(Region::new().set_polygon(&[0.0, 0.0, 1.0, 1.0], None, 0), SBC_ERR_ARGUMENT);
    let mut shape = cube(0.0, 1.0);
    shape.faces[4].truncate(2);
    refused(shape.try_region(0), SBC_ERR_ARGUMENT).naming(&["face 4"]);
    shape.faces.clear();
    refused(shape.try_region(0), SBC_ERR_ARGUMENT);
    refused(after_seven_cubes(shape).try_mesh(SBC_ZERO_BASED), SBC_ERR_ARGUMENT).naming(&["cell 7"]);
}

#[test]
fn sizes_that_would_overflow_or_underflow_are_past_the_limit() {
    for shape in [u().scaled(1e91), u().scaled(1e-92), cube(0.0, 1e61), cube(0.0, 1e-61)] {
        refused(shape.try_region(0), SBC_ERR_LIMIT);
        refused(Grid::of([shape]).try_mesh(SBC_ZERO_BASED), SBC_ERR_LIMIT);
    }
    refused(Region::new().set_box(&[0.0; 3], &[1e200; 3]), SBC_ERR_LIMIT);
}

#[test]
fn bad_arguments_to_moments_are_refused() {
    let (region, mesh) = (u().region(), Grid::of([u(), u()]).mesh());
    refused(region.moments(-1, None, 1.0), SBC_ERR_ARGUMENT).naming(&["sbc_region_moments", "degree"]);
    refused(region.moments(41, None, 1.0), SBC_ERR_LIMIT).naming(&["41", "40"]);
    refused(region.moments(2, Some(&[0.0, f64::NAN]), 1.0), SBC_ERR_ARGUMENT).naming(&["center"]);
    refused(mesh.moments(2, (0, 2), 41, None, None), SBC_ERR_LIMIT);
    let centers = [0.0, 0.0, f64::NAN, 0.0];
    refused(mesh.moments(2, (0, 2), 2, Some(&centers), None), SBC_ERR_ARGUMENT).naming(&["center", "cell 1"]);
    for scale in [0.0, f64::NAN, f64::INFINITY] {
        refused(region.moments(2, None, scale), SBC_ERR_ARGUMENT).naming(&["scale"]);
        refused(mesh.moments(2, (0, 2), 2, None, Some(&[1.0, scale])), SBC_ERR_ARGUMENT)
            .naming(&["scale", "cell 1"]);
    }
}
