//! The region handle.

use std::thread::LocalKey;

use super::flags::{conventions, indexed_conventions};
use super::guard::guard;
use super::handle::{self, Reading};
use super::mesh::sbc_mesh;
use super::pointers::{self, FACE_LISTS, ListNames, input, optional_input, optional_output, output};
use super::shelf::{self, Shelved, ThreadShelf};
use super::status::{SBC_OK, sbc_status};
use crate::host::error::{Result, ensure};
use crate::host::limits::{check_degree, check_dim, max_coordinate};
use crate::host::list::List;
use crate::host::pack::{Pack, Packer, Unpacker};
use crate::host::scratch::scratch;
use crate::input::element::{Element, Sources, set_element};
use crate::input::face::set_face;
use crate::input::polygon::set_polygon;
use crate::input::polyhedron::{CellFace, Faces, set_polyhedron};
use crate::moments::{geometry, moments as integrate_monomials};
use crate::reference::monomials::Monomials;
use crate::region::aligned_box::set_box;
use crate::region::{Cell, Region};

/// One domain, held as its oriented boundary.
///
/// Without `SBC_AS_GIVEN`, closure is checked and orientation is worked out: loops and faces may run either
/// way, and one that lies inside another is a hole. Equal vertices are one, a repeated vertex is ignored,
/// a vertex may lie on a neighbour's edge, and four or more faces may share an edge. Gaps and overlaps from
/// rounded coordinates are mended, up to 3e-5 of the largest coordinate and 1e-2 of the cell's thickness.
/// A polygon or face that crosses itself is refused, unless the fold is under 1% of it, and then counts by winding
/// number. A region of zero measure is valid, and has an empty rule.
///
/// A warped face means the fan of triangles from the average of its vertices. Where that would fold, a
/// quadrilateral's hub slides aside, which keeps an element's trilinear volume; a face with a deep notch or more
/// corners is triangulated. The boundary's parts are the edges or faces, in input order.
#[derive(Default)]
pub struct sbc_region(pub(super) Region);

thread_local! {
    static SHELF: ThreadShelf<sbc_region> = const { ThreadShelf::empty() };
}

impl Shelved for sbc_region {
    /// Enough for a cell, the sides of two cuts, and one more.
    const KEPT: usize = 8;

    const SHELF: &LocalKey<ThreadShelf<Self>> = &SHELF;

    fn dim(&self) -> usize {
        self.0.dim()
    }

    fn is_growing(&self) -> bool {
        self.0.is_being_built()
    }

    #[inline(always)]
    fn pack(&self, to: &mut Packer) {
        self.0.pack(to);
    }

    unsafe fn unpack(&mut self, from: &mut Unpacker) -> Result {
        unsafe { self.0.unpack(from) };
        Ok(())
    }
}

/// A 2D element with the edges 01 12 20.
pub const SBC_TRIANGLE: i32 = 5;
/// A 2D element with the edges 01 12 23 30.
pub const SBC_QUADRILATERAL: i32 = 9;
/// An element with the faces 013 123 203 021.
pub const SBC_TETRAHEDRON: i32 = 10;
/// An element with the faces 0473 1265 0154 3762 0321 4567.
pub const SBC_HEXAHEDRON: i32 = 12;
/// An element with the faces 012 354 0341 1452 2530, wound either way.
pub const SBC_WEDGE: i32 = 13;
/// An element with the faces 0321 014 124 234 304.
pub const SBC_PYRAMID: i32 = 14;

#[inline(always)]
pub(super) unsafe fn set(
    function: &str,
    region: *mut sbc_region,
    fill: impl FnOnce(&mut Cell) -> Result,
) -> sbc_status {
    guard(function, || unsafe { handle::fill(region, "region") }?.0.set(fill))
}

/// The region for the length of a call, in which any patch may be a callback.
#[inline(always)]
pub(super) unsafe fn read(region: *const sbc_region, name: &str) -> Result<Reading<sbc_region>> {
    let region = unsafe { shelf::read(region, name) }?;
    Ok(if region.0.unchecked_shape().patches.is_some() { region.held() } else { region })
}

/// A new, unset region.
#[unsafe(no_mangle)]
pub extern "C" fn sbc_region_new() -> *mut sbc_region {
    handle::new()
}

/// Ends a region.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_region_free(region: *mut sbc_region) {
    unsafe { handle::free(region) }
}

/// Makes `to` a deep copy of `from`. The copy of an unset region is unset.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_region_copy(to: *mut sbc_region, from: *const sbc_region) -> sbc_status {
    guard("sbc_region_copy", || unsafe {
        handle::copy(to, from, |to| {
            to.0.unset();
            read(from, "from").map(|from| to.0.copy_from(&from.0))
        })
    })
}

/// A polygon, perhaps with holes or in several pieces, from `xy[2 * n_vertices]`.
/// `loop_offsets[n_loops + 1]` divides the vertices into loops; `n_loops` = 0 with NULL is one loop through
/// them all. Edge i starts at vertex i. A base flag is optional, and only numbers the messages.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_region_set_polygon(
    region: *mut sbc_region,
    n_vertices: i32,
    xy: *const f64,
    n_loops: i32,
    loop_offsets: *const i32,
    flags: i32,
) -> sbc_status {
    unsafe {
        set("sbc_region_set_polygon", region, |cell| {
            let (conventions, xy) = (conventions(flags)?, pointers::vertices(n_vertices, xy, "xy")?);
            if n_loops == 0 {
                ensure!(loop_offsets.is_null(), Argument, "n_loops is 0, but loop_offsets is not NULL");
                return set_polygon(cell, xy, &[0, xy.len() as u32], conventions);
            }
            let mut starts = scratch!(List<u32>);
            let names = ListNames("loop", ["n_loops", "loop_offsets", "xy"]);
            let total = pointers::starts(n_loops, loop_offsets, &names, conventions, &mut starts)?;
            ensure!(
                total == xy.len(),
                Argument,
                "the loops hold {total} vertices, but n_vertices is {n_vertices}"
            );
            set_polygon(cell, xy, &starts, conventions)
        })
    }
}

/// A polygon in space, from `xyz[3 * n_vertices]`, as a 2D region in its own plane. A warped one is projected along
/// its area vector, onto the plane through the average of its vertices. Parts and level-set values follow the
/// vertices, as for `sbc_region_set_polygon`.
///
/// `frame[12]`, unless NULL, gets the centroid, two unit axes and their cross product, which is the loop's right-hand
/// normal. The region's point (s, t) is centroid + s axis_1 + t axis_2. The centroid and the first axis do not depend,
/// to the last bit, on where the loop starts or which way it runs. With zero area the centroid is that average, and
/// the axes are any orthonormal ones.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_region_set_face(
    region: *mut sbc_region,
    n_vertices: i32,
    xyz: *const f64,
    frame: *mut f64,
) -> sbc_status {
    unsafe {
        set("sbc_region_set_face", region, |cell| {
            let found = set_face(cell, pointers::vertices(n_vertices, xyz, "xyz")?)?;
            optional_output(frame, 12)
                .iter_mut()
                .zip(found.as_flattened())
                .for_each(|(to, from)| *to = *from);
            Ok(())
        })
    }
}

/// A polyhedron, convex or not, perhaps with cavities. `face_offsets[n_faces + 1]` divides `face_vertices`
/// into faces. `xyz[3 * n_vertices]` may be a whole mesh's array: only the vertices that are named are read.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_region_set_polyhedron(
    region: *mut sbc_region,
    n_vertices: i32,
    xyz: *const f64,
    n_faces: i32,
    face_offsets: *const i32,
    face_vertices: *const i32,
    flags: i32,
) -> sbc_status {
    unsafe {
        set("sbc_region_set_polyhedron", region, |cell| {
            let (conventions, xyz) =
                (indexed_conventions(flags)?, pointers::vertices(n_vertices, xyz, "xyz")?);
            let mut starts = scratch!(List<u32>);
            let lists = pointers::lists(
                (n_faces, face_offsets, face_vertices),
                &FACE_LISTS,
                conventions,
                &mut starts,
            )?;
            set_polyhedron(
                cell,
                &Faces { xyz, lists, conventions, vouched: &[] },
                lists.len(),
                &CellFace::forward,
            )
        })
    }
}

/// A standard element. `shape` is one of `SBC_TRIANGLE` to `SBC_PYRAMID`, which are VTK's cell types, and
/// `corners[dim * n_corners]` come in VTK's order or its mirror image. Corners may coincide.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_region_set_element(
    region: *mut sbc_region,
    shape: i32,
    corners: *const f64,
) -> sbc_status {
    unsafe {
        set("sbc_region_set_element", region, |cell| {
            let element = Element::of(shape)?;
            let corners = input(corners, element.dim * element.n_corners, "corners")?;
            set_element(cell, element, corners, Sources::own(element))
        })
    }
}

/// The box from `low[dim]` to `high[dim]`, with `dim` from 1. The parts are the sides at low[0], high[0],
/// low[1], ... Corner k is high on axis a if k has bit a.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_region_set_box(
    region: *mut sbc_region,
    dim: i32,
    low: *const f64,
    high: *const f64,
) -> sbc_status {
    unsafe {
        set("sbc_region_set_box", region, |cell| {
            let dim = check_dim(dim, 1)?;
            set_box(cell, input(low, dim, "low")?, input(high, dim, "high")?)
        })
    }
}

/// A copy of a mesh's prepared cell, numbered from the mesh's base. For a cell that `SBC_SKIP_BAD` skipped,
/// it fails with that cell's status and message.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_region_set_cell(
    region: *mut sbc_region,
    mesh: *const sbc_mesh,
    cell: i32,
) -> sbc_status {
    unsafe { set("sbc_region_set_cell", region, |own| handle::read(mesh, "mesh")?.0.copy_cell(cell, own)) }
}

/// The region's dimension; 0 while it is unset.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_region_dim(region: *const sbc_region) -> i32 {
    unsafe {
        match handle::peek(region) {
            Some(region) => region.0.dim() as i32,
            None if handle::is_image(region) => shelf::head(region).dim as i32,
            None => 0,
        }
    }
}

/// The region's `measure`, `centroid[dim]` and `diameter`, any of which may be NULL.
/// For a curved region the diameter is a sampled estimate.
/// With zero measure the centroid is the average of the vertices, or 0 where there is none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_region_geometry(
    region: *const sbc_region,
    measure: *mut f64,
    centroid: *mut f64,
    diameter: *mut f64,
) -> sbc_status {
    guard("sbc_region_geometry", || unsafe {
        let region = read(region, "region")?;
        let shape = region.0.shape()?;
        let longest = if diameter.is_null() { 0.0 } else { shape.diameter()? };
        if !measure.is_null() || !centroid.is_null() {
            let (size, middle) = geometry(shape)?;
            optional_output(measure, 1).fill(size);
            optional_output(centroid, shape.dim()).iter_mut().zip(middle).for_each(|(out, x)| *out = x);
        }
        optional_output(diameter, 1).fill(longest);
        Ok(())
    })
}

/// The integral of each monomial of (x - center) / scale up to `degree`, with no volume rule:
/// to round-off on flat and polynomial boundaries, else to 1e-13, as for the geometry.
/// `center[dim]` may be NULL for the origin; `scale` is positive.
/// `moments` has `sbc_monomial_count(dim, degree)` entries.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_region_moments(
    region: *const sbc_region,
    degree: i32,
    center: *const f64,
    scale: f64,
    moments: *mut f64,
) -> sbc_status {
    if degree == 0 && unsafe { copy_measure(region, center, scale, moments) }.is_some() {
        return SBC_OK;
    }
    guard("sbc_region_moments", || unsafe {
        let region = read(region, "region")?;
        let shape = region.0.shape()?;
        let monomials = Monomials::get(shape.dim(), check_degree(degree)?)?;
        let out = output(moments, monomials.len(), "moments")?;
        integrate_monomials(shape, monomials, optional_input(center, shape.dim()), scale, out)
    })
}

/// A flat region keeps its measure, and copying it costs far less than the guard. So this does no arithmetic, and
/// compares numbers by their bits. It leaves any fault to be found inside the guard.
#[inline(always)]
unsafe fn copy_measure(
    region: *const sbc_region,
    center: *const f64,
    scale: f64,
    measure: *mut f64,
) -> Option<()> {
    let region = &unsafe { handle::peek(region) }?.0;
    let (shape, dim) = (region.unchecked_shape(), region.dim());
    let limit = max_coordinate(Some(dim).filter(|&dim| matches!(dim, 2 | 3))?).to_bits();
    let is_in_range =
        unsafe { optional_input(center.cast::<u64>(), dim) }.iter().all(|&bits| bits << 1 <= limit << 1);
    let is_plain =
        shape.patches.is_none() && is_in_range && (1..f64::MAX.to_bits()).contains(&scale.to_bits());
    unsafe { measure.as_mut() }.filter(|_| is_plain).map(|measure| *measure = shape.cell.measure())
}
