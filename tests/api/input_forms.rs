//! Every way of writing the same cell down gives the same answer.

use crate::support::*;

const BASES: [(i32, i32); 2] = [(0, SBC_ZERO_BASED), (1, SBC_ONE_BASED)];

/// The lists with offsets from 0, with offsets from 1, and with counts; and the flag for each.
fn forms(lists: &Lists) -> [(Lists, i32); 3] {
    let with = |offsets| Lists { offsets, ..lists.clone() };
    [
        (lists.clone(), 0),
        (with(lists.offsets.iter().map(|offset| offset + 1).collect()), 0),
        (with(lists.offsets.windows(2).map(|pair| pair[1] - pair[0]).collect()), SBC_COUNTS),
    ]
}

#[test]
fn polygons_take_every_form_of_offsets() {
    let shape = shapes::u().plus(&shapes::square(0.25, 0.75).reversed()).unmerged();
    for (loops, counts) in forms(&Lists::from_base(&shape.faces, 0)) {
        for flags in [0, SBC_ZERO_BASED, SBC_ONE_BASED, SBC_AS_GIVEN] {
            let region =
                Region::with(|r| r.set_polygon(&shape.points.concat(), Some(&loops), flags | counts));
            assert_exact(&region.unwrap(), &shape, 2, &format!("{loops:?}"));
        }
    }
}

#[test]
fn polyhedra_take_either_base_with_every_form_of_offsets() {
    let shape = shapes::u_prism();
    for (base, flag) in BASES {
        for (faces, counts) in forms(&Lists::from_base(&shape.faces, base)) {
            let region = Region::with(|r| r.set_polyhedron(&shape.points.concat(), &faces, flag | counts));
            assert_exact(&region.unwrap(), &shape, 2, &format!("{faces:?}"));
        }
    }
}

#[test]
fn meshes_take_either_base_with_every_form_of_offsets() {
    for grid in [Grid::assorted(2, 8), Grid::shaken_block(2, &mut Rng::with_seed(31))] {
        let (dim, x, mut mesh) = (grid.dim(), grid.points.concat(), Mesh::new());
        let expected: Vec<f64> =
            (0..8).flat_map(|i| oracle::moments(&grid.cell(i), 1, &Frame::origin(dim))).collect();
        for (base, flag) in BASES {
            let (faces, cells) = grid.lists(base);
            let (faces, cells) = (forms(&faces), forms(&cells));
            for (f, c) in [(0, 0), (0, 1), (1, 0), (1, 1), (2, 2)] {
                let flags = flag | faces[f].1;
                match dim {
                    2 => mesh.set_polygons(&x, &faces[f].0, flags).unwrap(),
                    _ => mesh.set_polyhedra(&x, &faces[f].0, &cells[c].0, flags).unwrap(),
                }
                let moments = mesh.moments(dim, (base, 8), 1, None, None).unwrap();
                assert_within(&moments, &expected, EXACT, &format!("{dim}D, base {base}, forms {f} and {c}"));
            }
        }
    }
}

#[test]
fn only_the_vertices_that_faces_name_are_read() {
    let unused = Shape { points: vec![vec![f64::NAN, 1e300, f64::INFINITY]; 5], faces: Vec::new() };
    let region = unused.plus(&shapes::u_prism()).plus(&unused).region();
    assert_eq!(region.geometry(), shapes::u_prism().region().geometry());
}

#[test]
fn as_given_an_inside_out_region_has_negative_integrals() {
    for (name, shape) in shapes::assortments() {
        for shape in [shape.reversed(), shape] {
            let region = shape.try_region(SBC_AS_GIVEN).unwrap();
            assert_exact(&region, &shape, 4, name);
            let moments = oracle::moments(&shape, 1, &Frame::origin(shape.dim()));
            let centroid: Point = moments[1..].iter().map(|m| m / moments[0]).collect();
            assert_close(region.measure(), moments[0]);
            assert_within(&region.geometry().unwrap().centroid, &centroid, EXACT, name);
        }
    }
}

#[test]
fn as_given_an_inner_shell_that_faces_outward_counts_twice() {
    let shape = shapes::cube(0.0, 4.0).plus(&shapes::cube(1.0, 3.0));
    assert_measure(&shape.try_region(SBC_AS_GIVEN).unwrap(), 72.0);
}

#[test]
fn as_given_an_open_surface_has_a_boundary_rule() {
    let mut shape = shapes::u_prism();
    shape.faces.truncate(3);
    let rule = shape.try_region(SBC_AS_GIVEN).unwrap().boundary_rule(&Options::new());
    assert_eq!(rule.parts(), 3);
    for (k, face) in shape.faces.iter().enumerate() {
        assert_part_exact(rule.part(k), &shape, face, 2, "open");
    }
}

#[test]
fn only_as_given_heeds_the_signs_of_faces() {
    let rng = &mut Rng::with_seed(32);
    let mut grid = Grid::shaken_block(2, rng);
    let volumes: Vec<f64> = (0..8).map(|i| oracle::moments(&grid.cell(i), 0, &Frame::origin(3))[0]).collect();
    let measures =
        |grid: &Grid, flags| grid.try_mesh(flags).unwrap().moments(3, (1, 8), 0, None, None).unwrap();
    assert_relative(&measures(&grid, SBC_ONE_BASED | SBC_AS_GIVEN), &volumes, EXACT, "right signs");

    grid.cells.iter_mut().flatten().for_each(|face| *face = -*face);
    let negated: Vec<f64> = volumes.iter().map(|v| -v).collect();
    assert_relative(&measures(&grid, SBC_ONE_BASED | SBC_AS_GIVEN), &negated, EXACT, "opposite signs");

    grid.cells.iter_mut().flatten().filter(|_| rng.bool()).for_each(|face| *face = -*face);
    assert_relative(&measures(&grid, SBC_ONE_BASED), &volumes, EXACT, "random signs");
}

#[test]
fn a_clockwise_mesh_cell_is_negative_only_as_given() {
    let grid = Grid::of([shapes::u().reversed(), shapes::u()]);
    for (flags, expected) in [(0, [7.0, 7.0]), (SBC_AS_GIVEN, [-7.0, 7.0])] {
        let mesh = grid.try_mesh(SBC_ZERO_BASED | flags).unwrap();
        assert_relative(&mesh.moments(2, (0, 2), 0, None, None).unwrap(), &expected, 1e-15, "areas");
    }
}
