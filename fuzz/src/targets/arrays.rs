//! Regions and meshes that are set from arrays.

use super::draw_degree_and_scheme;
use crate::cells::{Cell, draw_element, move_a_point};
use crate::input::Input;
use crate::invariants::*;
use crate::polytopes::{draw_by_facets, draw_by_halfspaces};
use crate::support::*;
use crate::trace;

pub fn arrays(bytes: &[u8]) {
    let input = &mut Input(bytes);
    let (degree, scheme) = draw_degree_and_scheme(input);
    let flags = if input.one_in(6) { SBC_AS_GIVEN } else { 0 };
    let case = match input.below(8) {
        0 | 1 => Cell::draw(input, 2).case(flags),
        2 | 3 => Cell::draw(input, 3).case(flags),
        4 => draw_element(input),
        5 => draw_by_facets(input),
        6 => draw_by_halfspaces(input),
        _ => return check_mesh(input, flags, degree, scheme),
    };
    if let Some(case) = case {
        case.assert_consistent(degree, scheme, 0.0);
    }
}

fn draw_grid(input: &mut Input) -> Grid {
    let dim = input.pick(&[3, 2]);
    if dim == 3 && input.one_in(2) {
        let mut grid = Grid::shaken_block(2, &mut input.rng());
        (0..input.below(4)).for_each(|_| move_a_point(input, &mut grid.points));
        return grid;
    }
    Grid::of((0..=input.below(3)).map(|_| {
        let mut shape = Cell::draw(input, dim).shape;
        if dim == 2 {
            shape.faces.truncate(1);
        }
        shape
    }))
}

/// Each row of a mesh call must be what the cell gives as a region.
fn check_mesh(input: &mut Input, flags: i32, degree: usize, scheme: i32) {
    let grid = draw_grid(input);
    trace!("{grid:?}, flags {flags}, degree {degree}, scheme {scheme}");
    let (mut mesh, skip) = (Mesh::new(), input.pick(&[0, SBC_SKIP_BAD]));
    if input.one_in(4) {
        return check_wrong_number(input, &grid, flags | skip);
    }
    if allowed(grid.set(&mut mesh, flags | skip | SBC_ONE_BASED)).is_none() {
        return assert!(skip == 0, "a bad cell blocks the mesh: {}", last_error());
    }
    let (cells, options) = ((1, grid.cells.len() as i32), limited_options(degree, scheme));
    let geometries = mesh.geometry(grid.dim(), cells).unwrap();
    let statuses = statuses(&mesh, grid.cells.len());
    assert_eq!(statuses.iter().all(|&status| status == SBC_OK), grid.try_mesh(flags | SBC_ONE_BASED).is_ok());
    let rules = allowed(mesh.cell_rules(cells, &options));
    let faces = allowed(mesh.face_rules((1, grid.faces.len() as i32), &options));
    rules.iter().chain(&faces).for_each(|rule| assert_well_formed(rule, degree, scheme));
    if input.one_in(8) {
        assert_threads_change_nothing(&mut mesh, cells, &options);
    }
    for cell in (0..grid.cells.len()).filter(|_| flags == 0) {
        let shape = grid.cell(cell);
        let region = Region::with(|region| region.set_cell(&mesh, cell as i32 + 1));
        assert_eq!(region.as_ref().map_or_else(|failure| failure.status, |_| SBC_OK), statuses[cell]);
        let Some(region) = allowed(region) else {
            assert!(shape.try_region(0).is_err(), "cell {cell} is skipped, but sound");
            assert_eq!([geometries[cell].measure, geometries[cell].diameter], [0.0; 2]);
            assert!(
                rules.iter().all(|rules| rules.part(cell).weights.is_empty()),
                "a skipped cell has points"
            );
            continue;
        };
        let case = Case::new(region, &shape.points);
        // Faces that lie on each other and enclose nothing have no outside, and another numbering may refuse them.
        let renumbered = match shape.try_region(0) {
            Err(failure) if geometries[cell].measure == 0.0 && failure.says("not orientable") => 0.0,
            region => region.unwrap().measure(),
        };
        let measures = [geometries[cell].measure, renumbered];
        assert_near(&measures, &[case.region.measure(); 2], case.slack(grid.dim()), ("cell", cell));
        if let Some(rules) = &rules {
            case.assert_rule_gives_moments(rules.part(cell), degree, 0.0, scheme);
        }
    }
}

fn statuses(mesh: &Mesh, n_cells: usize) -> Vec<i32> {
    let mut statuses = vec![-1; n_cells];
    assert_eq!(unsafe { sbc_mesh_statuses(mesh.0, 1, n_cells as i32, statuses.as_mut_ptr()) }, SBC_OK);
    statuses
}

fn assert_threads_change_nothing(mesh: &mut Mesh, cells: (i32, i32), options: &Options) {
    let f = pointwise(|x, value| value[0] = x[0].sin());
    let alone = mesh.integrate(cells, Some(options), 1, &f);
    mesh.set_threads(3).unwrap();
    assert_eq!(mesh.integrate(cells, Some(options), 1, &f), alone);
}

/// Any offset but the last, which says how long the caller's array is, and any item may be wrong.
fn check_wrong_number(input: &mut Input, grid: &Grid, flags: i32) {
    let (mut faces, mut cells) = grid.lists(1);
    let lists = if input.one_in(2) { &mut cells } else { &mut faces };
    let numbers =
        if input.one_in(2) { &mut lists.offsets[1..lists.n as usize] } else { &mut lists.items[..] };
    if let Some(number) = numbers.get_mut(input.below(numbers.len())) {
        *number = input.pick(&[*number + 1, *number - 1, -*number, 0, 1, 1000, i32::MAX, i32::MIN]);
    }
    trace!("{faces:?}, {cells:?}");
    let (mut mesh, x, flags) = (Mesh::new(), grid.points.concat(), flags | SBC_ONE_BASED);
    allowed(match grid.dim() {
        2 => mesh.set_polygons(&x, &faces, flags),
        _ => mesh.set_polyhedra(&x, &faces, &cells, flags),
    });
    allowed(mesh.cell_rules((1, cells.n), &limited_options(1, SBC_SCHEME_DEFAULT)));
}
