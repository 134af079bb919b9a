//! The mesh handle.

use super::flags::mesh_conventions;
use super::guard::guard;
use super::handle;
use super::pointers::{self, FACE_LISTS, ListNames, input, optional_input, optional_output, output};
use super::status::{SBC_OK, sbc_status, status_of};
use crate::host::error::{Result, ensure};
use crate::host::limits::{check_degree, check_size};
use crate::host::list::List;
use crate::host::scratch::scratch;
use crate::input::arrays::Lists;
use crate::input::polyhedron::Faces;
use crate::mesh::{Mesh, Shapes};
use crate::reference::monomials::Monomials;

/// Many polygons, polyhedra or standard elements, checked and prepared once, each as a region would be.
///
/// Calls take the cells `first` to `first + count - 1`, numbered from the mesh's base, and their arrays have
/// one row for each. Results do not depend, to the last bit, on the threads or on how the cells are chunked.
/// Of several failing cells, the lowest is reported.
#[derive(Default)]
pub struct sbc_mesh(pub(super) Mesh);

const CELL_LISTS: ListNames = ListNames("cell", ["n_cells", "cell_offsets", "cell_vertices"]);

unsafe fn set(function: &str, mesh: *mut sbc_mesh, fill: impl FnOnce(&mut Mesh) -> Result) -> sbc_status {
    guard(function, || {
        let mesh = &mut unsafe { handle::fill(mesh, "mesh") }?.0;
        mesh.unset();
        fill(mesh)
    })
}

/// A new, unset mesh.
#[unsafe(no_mangle)]
pub extern "C" fn sbc_mesh_new() -> *mut sbc_mesh {
    handle::new()
}

/// Ends a mesh.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_mesh_free(mesh: *mut sbc_mesh) {
    unsafe { handle::free(mesh) }
}

/// Makes `to` a deep copy of `from`, with its number of threads. The copy of an unset mesh is unset.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_mesh_copy(to: *mut sbc_mesh, from: *const sbc_mesh) -> sbc_status {
    guard("sbc_mesh_copy", || unsafe {
        handle::copy(to, from, |to| {
            to.0.unset();
            to.0.copy_from(&handle::read(from, "from")?.0)
        })
    })
}

/// The threads that calls on this mesh may use: 1 by default, at most 1024, and 0 for every processor that
/// the process may use. The setting outlasts refills and failures. No thread outlives a call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_mesh_set_threads(mesh: *mut sbc_mesh, n_threads: i32) -> sbc_status {
    guard("sbc_mesh_set_threads", || unsafe { handle::fill(mesh, "mesh") }?.0.threads.set(n_threads))
}

/// A mesh of polygons on `xy[2 * n_vertices]`. `cell_offsets[n_cells + 1]` divides `cell_vertices` into cells.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_mesh_set_polygons(
    mesh: *mut sbc_mesh,
    n_vertices: i32,
    xy: *const f64,
    n_cells: i32,
    cell_offsets: *const i32,
    cell_vertices: *const i32,
    flags: i32,
) -> sbc_status {
    unsafe {
        set("sbc_mesh_set_polygons", mesh, |mesh| {
            let ((conventions, skips_bad), xy) =
                (mesh_conventions(flags)?, pointers::vertices(n_vertices, xy, "xy")?);
            let mut starts = scratch!(List<u32>);
            let cells = pointers::lists(
                (n_cells, cell_offsets, cell_vertices),
                &CELL_LISTS,
                conventions,
                &mut starts,
            )?;
            mesh.set_polygons(xy, cells, conventions, skips_bad)
        })
    }
}

/// A mesh of polyhedra on `xyz[3 * n_vertices]`. `face_offsets[n_faces + 1]` divides `face_vertices` into
/// faces, and `cell_offsets[n_cells + 1]` divides `cell_faces` into cells. With `SBC_ONE_BASED`, -k in
/// `cell_faces` is face k reversed, as in CGNS; only `SBC_AS_GIVEN` needs such signs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_mesh_set_polyhedra(
    mesh: *mut sbc_mesh,
    n_vertices: i32,
    xyz: *const f64,
    n_faces: i32,
    face_offsets: *const i32,
    face_vertices: *const i32,
    n_cells: i32,
    cell_offsets: *const i32,
    cell_faces: *const i32,
    flags: i32,
) -> sbc_status {
    unsafe {
        set("sbc_mesh_set_polyhedra", mesh, |mesh| {
            let ((conventions, skips_bad), xyz) =
                (mesh_conventions(flags)?, pointers::vertices(n_vertices, xyz, "xyz")?);
            let (mut face_starts, mut cell_starts) = (scratch!(List<u32>), scratch!(List<u32>));
            let lists = pointers::lists(
                (n_faces, face_offsets, face_vertices),
                &FACE_LISTS,
                conventions,
                &mut face_starts,
            )?;
            let names = ListNames("cell", ["n_cells", "cell_offsets", "cell_faces"]);
            let cells =
                pointers::lists((n_cells, cell_offsets, cell_faces), &names, conventions, &mut cell_starts)?;
            mesh.set_polyhedra(&Faces { xyz, lists, conventions, vouched: &[] }, cells, skips_bad)
        })
    }
}

/// A mesh of standard elements on `x[dim * n_vertices]`, each as `sbc_region_set_element` reads it. `n_shapes` is 1, for
/// the same shape throughout, or `n_cells`. `cell_offsets[n_cells + 1]` divides `cell_vertices` into cells, and entries
/// past a cell's corners, such as padding or mid-side nodes, are ignored; NULL means corners only. `SBC_AS_GIVEN` is
/// not taken. Such a mesh has no face numbers, so `sbc_rule_build_faces` gives `SBC_ERR_UNSUPPORTED`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_mesh_set_elements(
    mesh: *mut sbc_mesh,
    dim: i32,
    n_vertices: i32,
    x: *const f64,
    n_cells: i32,
    n_shapes: i32,
    shapes: *const i32,
    cell_offsets: *const i32,
    cell_vertices: *const i32,
    flags: i32,
) -> sbc_status {
    unsafe {
        set("sbc_mesh_set_elements", mesh, |mesh| {
            let (conventions, skips_bad) = mesh_conventions(flags)?;
            ensure!(!conventions.as_given, Argument, "the flag SBC_AS_GIVEN is not for elements");
            ensure!(matches!(dim, 2 | 3), Argument, "dim is {dim}, but elements have 2 or 3 dimensions");
            let x = input(x, dim as usize * check_size(n_vertices, "n_vertices")?, "x")?;
            let count = check_size(n_cells, "n_cells")?;
            ensure!(
                n_shapes == 1 || n_shapes == n_cells,
                Argument,
                "n_shapes is {n_shapes}, but must be 1 or n_cells, which is {n_cells}"
            );
            let shapes =
                Shapes::check(input(shapes, n_shapes as usize, "shapes")?, dim as usize, count, conventions)?;
            let mut starts = scratch!(List<u32>);
            let cells = match cell_offsets.is_null() {
                true => {
                    Lists { starts: &[], items: input(cell_vertices, shapes.total_corners, "cell_vertices")? }
                }
                false => pointers::lists(
                    (n_cells, cell_offsets, cell_vertices),
                    &CELL_LISTS,
                    conventions,
                    &mut starts,
                )?,
            };
            mesh.set_elements(x, shapes, cells, conventions, skips_bad)
        })
    }
}

/// The cells' `statuses[count]`: `SBC_OK`, or the status for which `SBC_SKIP_BAD` skipped the cell.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_mesh_statuses(
    mesh: *const sbc_mesh,
    first: i32,
    count: i32,
    statuses: *mut sbc_status,
) -> sbc_status {
    guard("sbc_mesh_statuses", || unsafe {
        let mesh = &handle::read(mesh, "mesh")?.0;
        let range = mesh.cell_range(first, count)?;
        for (status, fault) in output(statuses, range.len(), "statuses")?.iter_mut().zip(mesh.faults(range)) {
            *status = fault.map_or(SBC_OK, status_of);
        }
        Ok(())
    })
}

/// For each edge or face of each cell in turn, as the cell lists them: 1 if the face's own right-hand normal leaves
/// the cell (in 2D, if the cell lies left of the edge), -1 if it enters, and 0 for a part of zero measure or a
/// skipped cell. A minus sign in `cell_faces` does not change the face's own normal. An element's faces are those
/// listed at its `SBC_` constant, so its mirror image has -1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_mesh_signs(
    mesh: *const sbc_mesh,
    first: i32,
    count: i32,
    signs: *mut i32,
) -> sbc_status {
    guard("sbc_mesh_signs", || unsafe {
        let mesh = &handle::read(mesh, "mesh")?.0;
        let range = mesh.cell_range(first, count)?;
        let signs = output(signs, mesh.sign_count(&range), "signs")?;
        mesh.signs(range, signs)
    })
}

/// The number of entries that `sbc_mesh_signs` writes for these cells.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_mesh_sign_count(
    mesh: *const sbc_mesh,
    first: i32,
    count: i32,
    n_signs: *mut i32,
) -> sbc_status {
    guard("sbc_mesh_sign_count", || unsafe {
        let mesh = &handle::read(mesh, "mesh")?.0;
        let range = mesh.cell_range(first, count)?;
        output(n_signs, 1, "n_signs").map(|n_signs| n_signs[0] = mesh.sign_count(&range) as i32)
    })
}

/// The cells' `measures[count]`, `centroids[dim * count]` and `diameters[count]`, any of which may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_mesh_geometry(
    mesh: *const sbc_mesh,
    first: i32,
    count: i32,
    measures: *mut f64,
    centroids: *mut f64,
    diameters: *mut f64,
) -> sbc_status {
    guard("sbc_mesh_geometry", || unsafe {
        let mesh = &handle::read(mesh, "mesh")?.0;
        let range = mesh.cell_range(first, count)?;
        let (n, dim) = (range.len(), mesh.dim()?);
        mesh.geometry(
            range,
            optional_output(measures, n),
            optional_output(centroids, dim * n),
            optional_output(diameters, n),
        )
    })
}

/// As `sbc_region_moments`, for each cell. `centers[dim * count]` may be NULL for the origin, and
/// `scales[count]` NULL for 1. `moments` has `sbc_monomial_count(dim, degree)` entries for each cell.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_mesh_moments(
    mesh: *const sbc_mesh,
    first: i32,
    count: i32,
    degree: i32,
    centers: *const f64,
    scales: *const f64,
    moments: *mut f64,
) -> sbc_status {
    guard("sbc_mesh_moments", || unsafe {
        let mesh = &handle::read(mesh, "mesh")?.0;
        let range = mesh.cell_range(first, count)?;
        let (n, dim) = (range.len(), mesh.dim()?);
        let monomials = Monomials::get(dim, check_degree(degree)?)?;
        let rows = output(moments, n * monomials.len(), "moments")?;
        mesh.moments(
            range.start,
            monomials,
            optional_input(centers, dim * n),
            optional_input(scales, n),
            rows,
        )
    })
}
