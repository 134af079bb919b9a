//! Polytopes in any dimension.

use super::flags::indexed_conventions;
use super::pointers::{self, ListNames, input};
use super::region::{sbc_region, set};
use super::status::sbc_status;
use crate::host::limits::{check_dim, check_size};
use crate::host::list::List;
use crate::host::scratch::scratch;
use crate::input::polytope::facets::set_polytope;
use crate::input::polytope::halfspaces::set_halfspaces;

/// A polytope with `dim` from 2, convex or not, perhaps with cavities or in several pieces.
/// `facet_offsets[n_facets + 1]` divides `facet_vertices` into facets, which are flat and convex, and list
/// their vertices in any order. Of `x[dim * n_vertices]`, only the vertices that are named are read.
/// Such facets have no orientation to trust, so `SBC_AS_GIVEN` changes nothing: closure is always checked.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_region_set_polytope(
    region: *mut sbc_region,
    dim: i32,
    n_vertices: i32,
    x: *const f64,
    n_facets: i32,
    facet_offsets: *const i32,
    facet_vertices: *const i32,
    flags: i32,
) -> sbc_status {
    unsafe {
        set("sbc_region_set_polytope", region, |cell| {
            let (conventions, dim) = (indexed_conventions(flags)?, check_dim(dim, 2)?);
            let x = input(x, dim * check_size(n_vertices, "n_vertices")?, "x")?;
            let names = ListNames("facet", ["n_facets", "facet_offsets", "facet_vertices"]);
            let mut starts = scratch!(List<u32>);
            let lists =
                pointers::lists((n_facets, facet_offsets, facet_vertices), &names, conventions, &mut starts)?;
            set_polytope(cell, dim, x, lists, conventions)
        })
    }
}

/// The points x with normals[i] . x <= bounds[i] for each row i, from `normals[dim * n]` and `bounds[n]`, with
/// `dim` from 1. Row i, counted from 0, is part i; a redundant row is an empty part, and of equal rows the
/// first has the facet. An empty or flat intersection has zero measure; an unbounded one is
/// `SBC_ERR_GEOMETRY`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_region_set_halfspaces(
    region: *mut sbc_region,
    dim: i32,
    n: i32,
    normals: *const f64,
    bounds: *const f64,
) -> sbc_status {
    unsafe {
        set("sbc_region_set_halfspaces", region, |cell| {
            let (dim, n) = (check_dim(dim, 1)?, check_size(n, "n")?);
            set_halfspaces(cell, dim, input(normals, dim * n, "normals")?, input(bounds, n, "bounds")?)
        })
    }
}
