//! Polygons with holes, from the caller's arrays.

use std::ops::Range;

use super::arrays::Conventions;
use super::convex_polygon;
use crate::host::error::{Result, ensure, fail};
use crate::host::limits::MAX_CORNERS;
use crate::host::scratch::{scratch, scratch_list};
use crate::host::simd::dispatch;
use crate::index::loops::edges;
use crate::math::bounds::Bounds;
use crate::math::vector::{average, max_norm};
use crate::planar::crossing::{self, Crossing};
use crate::planar::fold::{SLIGHT, Uncrossed};
use crate::planar::{Edge, Xy, nesting, perimeter, ring};
use crate::region::Cell;
use crate::region::allowance::allowance;

/// Loop k runs through the vertices `starts[k]..starts[k + 1]`.
pub fn set_polygon(cell: &mut Cell, xy: &[[f64; 2]], starts: &[u32], conventions: Conventions) -> Result {
    for (k, size) in starts.windows(2).map(|pair| pair[1] - pair[0]).enumerate() {
        ensure!(
            size >= 3,
            Argument,
            "loop {} has {size} vertices, but needs at least 3",
            conventions.name(k)
        );
    }
    restart_polygon(cell, xy.len())?;
    cell.coords.extend_from_slice(xy.as_flattened());
    cell.sources.extend(0..xy.len() as u32);
    cell.lineage.array_len = Some(xy.len());
    close_loops(cell, starts, conventions)
}

/// One loop through the listed vertices of a mesh.
pub fn set_mesh_polygon(
    cell: &mut Cell,
    xy: &[[f64; 2]],
    listed: &[i32],
    conventions: Conventions,
) -> Result {
    ensure!(listed.len() >= 3, Argument, "it has {} vertices, but needs at least 3", listed.len());
    restart_polygon(cell, listed.len())?;
    cell.lineage.array_len = Some(xy.len());
    for &number in listed {
        let source = conventions.position(number, xy.len(), "vertex")?;
        cell.coords.extend_from_slice(&xy[source]);
        cell.sources.push(source as u32);
    }
    close_loops(cell, &[0, listed.len() as u32], conventions)
}

fn restart_polygon(cell: &mut Cell, n_vertices: usize) -> Result {
    ensure!(n_vertices <= MAX_CORNERS, Limit, "{n_vertices} vertices are past the limit of {MAX_CORNERS}");
    cell.restart(2, n_vertices);
    Ok(())
}

/// Checks the cell's own vertices, and joins them into loops.
pub(super) fn close_loops(cell: &mut Cell, starts: &[u32], conventions: Conventions) -> Result {
    let n = cell.coords.len() / 2;
    if starts.len() == 2 && n <= convex_polygon::MOST_CORNERS && !conventions.as_given {
        let mut points = [[0.0; 2]; convex_polygon::MOST_CORNERS];
        points[..n].copy_from_slice(cell.vertices());
        if dispatch!(_simd => convex_polygon::close_if_convex(cell, &points[..n])) {
            return Ok(());
        }
    }
    cell.check_vertices::<2>(conventions.base)?;
    let points = cell.coords.as_chunks::<2>().0;
    let mut loops = scratch_list!(Range<usize>);
    let mut moving = scratch_list!(u32);
    for pair in starts.windows(2) {
        // Of a run of equal vertices, the last one starts the edge that has a length.
        let next = |k: u32| if k + 1 < pair[1] { k + 1 } else { pair[0] };
        moving.refill((pair[0]..pair[1]).filter(|&k| points[k as usize] != points[next(k) as usize]));
        loops.push(cell.facets.faces.len()..cell.facets.faces.len() + moving.len());
        edges(&moving).for_each(|edge| cell.facets.push(edge, edge[0], true));
    }
    if !conventions.as_given
        && let Err(Crossing(pair)) = orient_loops(cell, &loops)
    {
        let [[a, b], [c, d]] = pair.map(|k| {
            let edge = cell.facets.corners.as_chunks::<2>().0[k];
            let own = cell.facets.faces[k].part;
            [own, edge[0] + edge[1] - own].map(|corner| cell.sources[corner as usize] + conventions.base)
        });
        fail!(
            Geometry,
            "the edge from vertex {a} to {b} crosses the edge from vertex {c} to {d}; \
             the vertices are probably out of order"
        );
    }
    cell.finish::<2>(!conventions.as_given);
    Ok(())
}

/// Turns the loops so that the region lies on their left, or all on their right.
fn orient_loops(cell: &mut Cell, loops: &[Range<usize>]) -> std::result::Result<(), Crossing> {
    let points = cell.coords.as_chunks::<2>().0;
    let boundary = cell.facets.corners.as_chunks_mut::<2>().0;
    let tolerance = Bounds::around(points).round_off();
    let center = average(points.iter().copied());
    if loops.len() == 1 && ring::is_star(points, boundary.iter().copied(), center, tolerance) {
        return Ok(());
    }
    let mut touching = scratch_list!([usize; 2]);
    let apart = crossing::check_edges(points, boundary, tolerance, &mut touching);
    let mut reversed = scratch_list!(bool);
    nesting::find_reversed(points, boundary, loops, &mut reversed);
    for (range, _) in loops.iter().zip(reversed.iter()).filter(|(_, reversed)| **reversed) {
        boundary[range.clone()].iter_mut().for_each(|edge| edge.reverse());
    }
    match apart.and_then(|()| crossing::check_windings(points, boundary, tolerance, &touching)) {
        Err(crossing) if !is_slight_fold(points, boundary, loops, &crossing) => Err(crossing),
        _ => Ok(()),
    }
}

/// Where two loops cross, the fold is measured against the smaller, which could otherwise be a hole or a body.
#[cold]
fn is_slight_fold(points: &[Xy], boundary: &[Edge], loops: &[Range<usize>], found: &Crossing) -> bool {
    let mut uncrossed = scratch!(Uncrossed);
    if !uncrossed.fill(points, boundary) {
        return false;
    }
    let mut is_crossed = scratch_list!(bool);
    is_crossed.resize(loops.len(), false);
    for pair in uncrossed.pairs.iter().chain([&found.0]) {
        let [own, other] = pair.map(|edge| loops.partition_point(|range| range.end <= edge));
        [own, other].into_iter().for_each(|k| is_crossed[k] |= own != other);
    }
    let fold = uncrossed.fold();
    let allowance =
        allowance(max_norm(Bounds::around(points).reach()), 2.0 * fold.right / perimeter(points, boundary));
    let mut crossed =
        loops.iter().zip(is_crossed.iter()).filter(|own| *own.1).map(|own| &boundary[own.0.clone()]);
    fold.is_slight()
        && crossed.all(|edges| {
            let area = 0.5 * ring::double_area(points, edges.iter().copied()).abs();
            fold.wrong < (SLIGHT * area).max(allowance * perimeter(points, edges))
        })
}
