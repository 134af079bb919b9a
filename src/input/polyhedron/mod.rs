//! Polyhedra, from the caller's arrays.

mod close;
mod convex;
mod dihedral;
mod faces;
mod listed;
mod orient;
mod shells;

pub use faces::{CellFace, Faces};

use super::arrays::Lists;
use crate::host::error::{Error, Result, ensure};
use crate::host::limits::MAX_CORNERS;
use crate::host::list::List;
use crate::host::scratch::scratch;
use crate::host::simd::dispatch;
use crate::index::loops::{Face, Loops};
use crate::index::numbering::NumberingTable;
use crate::math::bounds::Bounds;
use crate::math::vector::max_norm;
use crate::region::Cell;
use crate::region::allowance::STORED;
use close::close;
use listed::{refuse_crossed, vouch_for_crossed, with_tiled_faces};

/// The cell whose part k is the face `side(k)`.
pub fn set_polyhedron(
    cell: &mut Cell,
    faces: &Faces,
    n_sides: usize,
    side: &impl Fn(usize) -> CellFace,
) -> Result {
    ensure!(n_sides > 0, Argument, "there are no faces");
    let bounds = read_faces(cell, faces, n_sides, side)?;
    set_read_faces(cell, faces, side, bounds)
}

/// For a cell that has its vertices already, which the lists number from 0.
pub(super) fn set_own_faces(cell: &mut Cell, faces: &Faces) -> Result {
    for part in 0..faces.lists.len() {
        cell.facets.push(faces.lists.get(part).iter().map(|&corner| corner as u32), part as u32, true);
    }
    let bounds = cell.check_vertices(faces.conventions.base)?;
    set_read_faces(cell, faces, &CellFace::forward, bounds)
}

fn set_read_faces(
    cell: &mut Cell,
    faces: &Faces,
    side: &dyn Fn(usize) -> CellFace,
    bounds: Bounds<3>,
) -> Result {
    let as_given = faces.conventions.as_given;
    if !as_given && convex::orient_if_convex(cell.coords.as_chunks().0, &bounds, &mut cell.facets) {
        cell.is_known_convex = true;
        cell.finish_within(&bounds, true);
        return Ok(());
    }
    with_tiled_faces(cell, faces, side, &mut |cell, listed| {
        if as_given {
            cell.finish_within(&bounds, false);
            return vouch_for_crossed(cell, listed, f64::INFINITY);
        }
        close(cell, listed, &bounds)
    })
}

/// One face, as an open boundary that serves boundary rules only.
pub fn set_lone_face(cell: &mut Cell, faces: &Faces, face: usize) -> Result {
    let bounds = read_faces(cell, faces, 1, &|_| CellFace::forward(face))?;
    cell.inherited_allowance = STORED * max_norm(bounds.reach());
    with_tiled_faces(cell, faces, &|_| CellFace::forward(face), &mut |cell, listed| match listed
        .crossed
        .first()
    {
        Some(crossed) if !crossed.is_slight && !faces.conventions.as_given && !listed.is_vouched(0) => {
            refuse_crossed(cell, crossed, listed)
        }
        _ => Ok(()),
    })
}

/// Copies and checks the faces and the vertices that they name, and returns the bounds of those.
fn read_faces(
    cell: &mut Cell,
    faces: &Faces,
    n_sides: usize,
    side: &impl Fn(usize) -> CellFace,
) -> Result<Bounds<3>> {
    let in_face = |(part, error): (usize, Error)| faces.conventions.blame("face", side(part).face)(error);
    copy_faces(cell, faces, n_sides, side).map_err(in_face)?;
    copy_vertices(cell, faces).map_err(in_face)?;
    cell.facets.reverse(3, 0, |face| side(face.part as usize).reversed);
    cell.check_vertices(faces.conventions.base)
}

/// Copies the faces, with the caller's numbers as their corners. An error comes with its part.
fn copy_faces(
    cell: &mut Cell,
    faces: &Faces,
    n_sides: usize,
    side: &impl Fn(usize) -> CellFace,
) -> std::result::Result<(), (usize, Error)> {
    cell.restart(3, n_sides);
    cell.lineage.array_len = Some(faces.xyz.len());
    let Loops { faces: own, corners } = &mut cell.facets;
    let (Lists { starts, items }, mut run, mut n_corners) = (faces.lists, 0..0, 0);
    own.resize(n_sides, Face::default());
    for (part, own) in own.iter_mut().enumerate() {
        let face = side(part).face;
        let (start, end) = (starts[face] as usize, starts[face + 1] as usize);
        let total = check_size(end - start, n_corners).map_err(|error| (part, error))?;
        *own = Face { start: n_corners as u32, end: total as u32, part: part as u32, flat: true };
        // Faces that follow each other in the caller's array are copied together.
        if start != run.end {
            corners
                .extend(items[std::mem::replace(&mut run, start..start)].iter().map(|&number| number as u32));
        }
        (run.end, n_corners) = (end, total);
    }
    corners.extend(items[run].iter().map(|&number| number as u32));
    Ok(())
}

/// Copies the vertices that the faces name, and numbers the corners by them.
fn copy_vertices(cell: &mut Cell, faces: &Faces) -> std::result::Result<(), (usize, Error)> {
    let (conventions, n_vertices) = (faces.conventions, faces.xyz.len());
    let corners = &mut *cell.facets.corners;
    let (low, high, used) = dispatch!(_simd => {
        let (low, high) = corners.iter().fold((u32::MAX, 0), |(low, high), &number| (low.min(number), high.max(number)));
        (low, high, corners.iter().fold(0u64, |used, &number| used | 1 << ((number - low) % 64)))
    });
    if low < conventions.base || (high - conventions.base) as usize >= n_vertices {
        return cell.facets.iter().try_for_each(|(face, corners)| {
            let check = |&number: &u32| conventions.position(number as i32, n_vertices, "vertex").map(drop);
            corners.iter().try_for_each(check).map_err(|error| (face.part as usize, error))
        });
    }
    // A cell that has an array, or a stretch of one, to itself keeps its numbering.
    if high - low < 64 && used.count_ones() > high - low {
        corners.iter_mut().for_each(|corner| *corner -= low);
        let (first, last) = (low - conventions.base, high - conventions.base);
        cell.sources.extend(first..last + 1);
        cell.coords.extend_from_slice(faces.xyz[first as usize..=last as usize].as_flattened());
        return Ok(());
    }
    let mut work = scratch!((NumberingTable, List<u32>));
    let (table, sources) = &mut *work;
    let most = corners.len().min((high - low) as usize + 1);
    let (mut numbering, sources) = (table.start(most), sources.space(most));
    for corner in corners {
        let source = *corner - conventions.base;
        *corner = numbering.number(source.into());
        sources[*corner as usize] = source;
    }
    cell.sources.assign(&sources[..numbering.count()]);
    cell.coords.resize(3 * cell.sources.len(), 0.0);
    for (vertex, &source) in cell.coords.as_chunks_mut().0.iter_mut().zip(&cell.sources) {
        *vertex = faces.xyz[source as usize];
    }
    Ok(())
}

/// The corners so far, with a further face of `size`.
#[inline(always)]
fn check_size(size: usize, so_far: usize) -> Result<usize> {
    ensure!(size >= 3, Argument, "it has {size} vertices, but needs at least 3");
    ensure!(so_far + size <= MAX_CORNERS, Limit, "it takes the cell past the limit of {MAX_CORNERS} corners");
    Ok(so_far + size)
}
