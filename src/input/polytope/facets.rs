//! Polytopes whose facets are given as sets of vertices.

use std::fmt;

use super::budget::Budget;
use super::chain::{Chain, Term};
use super::closure::Closure;
use super::finish_polytope;
use super::flat::Flat;
use super::hull::add_facet;
use super::pulling::Puller;
use crate::host::error::{Kind, Result, ensure, fail};
use crate::host::limits::{MAX_CORNERS, MAX_DIM};
use crate::host::list::List;
use crate::host::scratch::{scratch, scratch_list};
use crate::host::simd::with_dim;
use crate::index::equal_points::first_of_equals;
use crate::index::loops::Loops;
use crate::index::numbering::NumberingTable;
use crate::index::sort::CompactSort;
use crate::input::arrays::{Conventions, Lists};
use crate::input::outside::{Boundary, Shells};
use crate::math::vector::{Point, max_norm, sub, vector};
use crate::region::Cell;

/// The rounding that coordinates are taken to have, in ε max|x|. The least that gives a closed boundary is used.
const ROUNDINGS: [f64; 4] = [16.0, 64.0, 512.0, 4096.0];

/// A polytope that is only a few ulps across keeps its shape.
const MAX_ROUNDING: f64 = 1e-5;

/// A coarser rounding is tried only on a polytope this many times thicker, lest it close a gap by flattening it.
const MIN_THICKNESS: f64 = 64.0;

/// Facet k is the convex hull of the vertices in list k. Such sets have no orientation to take as given.
pub fn set_polytope(
    cell: &mut Cell,
    dim: usize,
    x: &[f64],
    lists: Lists,
    conventions: Conventions,
) -> Result {
    ensure!(lists.len() > 0, Argument, "there are no facets");
    let n_items = lists.items.len();
    ensure!(n_items <= MAX_CORNERS, Limit, "{n_items} corners are past the limit of {MAX_CORNERS}");
    cell.restart(dim, lists.len());
    cell.lineage.array_len = Some(x.len() / dim);
    let mut listed = scratch!(Loops);
    if let Err(error) = read_facets(cell, x, lists, conventions, &mut listed) {
        return conventions.check_base(lists.items, x.len() / dim, "vertex").and(Err(error));
    }
    with_dim!(dim, D => cell.check_vertices::<D>(conventions.base).map(drop))?;
    merge_equal_points(cell, &mut listed);

    let (mut chain, mut budget) = (scratch!(Chain), Budget::new(dim, n_items));
    let (mut points, mut outcome) = (scratch_list!(Point), Ok(()));
    let mut thickness = f64::INFINITY;
    for rounding in ROUNDINGS {
        if outcome.is_err() && thickness < MIN_THICKNESS * rounding {
            break;
        }
        scale_points(cell, rounding, &mut points);
        outcome = close_facets(cell, &listed, &points, conventions, &mut chain, &mut budget);
        if !outcome.as_ref().is_err_and(|error| error.kind == Kind::Geometry) {
            break;
        }
        let flat = Flat::through(&mut points);
        if flat.rank == dim {
            thickness = flat.width(dim - 1) * rounding;
        }
    }
    outcome.map(|()| finish_polytope(cell, &chain.reversed))
}

/// Copies the facets, and the vertices that they name.
fn read_facets(
    cell: &mut Cell,
    x: &[f64],
    lists: Lists,
    conventions: Conventions,
    listed: &mut Loops,
) -> Result {
    let (dim, mut table) = (cell.dim, scratch!(NumberingTable));
    let mut numbering = table.start(lists.items.len());
    listed.clear();
    for part in 0..lists.len() {
        let (name, size) = (conventions.name(part), lists.get(part).len());
        ensure!(size >= dim, Argument, "facet {name}: it has {size} vertices, but needs at least {dim}");
        for &number in lists.get(part) {
            let source = conventions.position(number, x.len() / dim, "vertex");
            let source = source.map_err(conventions.blame("facet", part))?;
            listed.corners.push(numbering.number(source as u64));
            if numbering.count() > cell.sources.len() {
                cell.sources.push(source as u32);
                cell.coords.extend_from_slice(&x[source * dim..][..dim]);
            }
        }
        listed.close(part as u32, true);
    }
    Ok(())
}

/// Leaves each facet an ascending list, in which the first of several equal vertices stands for all.
fn merge_equal_points(cell: &Cell, listed: &mut Loops) {
    let (mut order, mut first) = (scratch_list!(u32), scratch_list!(u32));
    first_of_equals(&cell.coords, cell.dim, &mut first);
    for facet in listed.faces.iter_mut() {
        let own = &mut listed.corners[facet.start as usize..facet.end as usize];
        order.refill(own.iter().map(|&vertex| first[vertex as usize]));
        order.quicksort();
        facet.end = facet.start;
        for (slot, repeats) in own.iter_mut().zip(order.chunk_by(|a, b| a == b)) {
            (*slot, facet.end) = (repeats[0], facet.end + 1);
        }
    }
}

/// Fills `points` with the vertices in units of their rounding.
fn scale_points(cell: &Cell, rounding: f64, points: &mut List<Point>) {
    let bounds = cell.bounds();
    let unit = |reach: f64| (rounding * f64::EPSILON * reach).min(MAX_ROUNDING * bounds.extent());
    let units = bounds.reach().map(|reach| unit(reach).max(f64::MIN_POSITIVE));
    points.refill(cell.points().map(|x| vector(|axis| (x[axis] - bounds.low[axis]) / units[axis])));
}

/// Cuts the facets into simplices, orients them, and checks that they close.
fn close_facets(
    cell: &mut Cell,
    listed: &Loops,
    points: &[Point],
    conventions: Conventions,
    chain: &mut Chain,
    budget: &mut Budget,
) -> Result {
    let dim = cell.dim;
    cell.facets.clear();
    let mut puller = Puller { simplices: &mut cell.facets, dim, n_vertices: points.len(), budget };
    for (facet, vertices) in listed.iter() {
        add_facet(points, vertices, facet.part, &mut puller)
            .map_err(conventions.blame("facet", facet.part as usize))?;
    }
    chain.join(dim, &cell.facets);

    // An open boundary has no outside, so gaps are looked for first without regard to orientation.
    let mut loose = scratch_list!(Term);
    chain.loose_sides(dim, &cell.facets, &mut loose);
    if let Some(gap) = (Closure { points, signed: false }).find_gap(&loose, dim - 1, budget)? {
        return refuse_gap(cell, &gap, listed, conventions);
    }
    if chain.patches.faces.len() > 1 {
        turn_patches_outward(cell, points, chain, budget)?;
        chain.loose_sides(dim, &cell.facets, &mut loose);
    }
    if let Some(gap) = (Closure { points, signed: true }).find_gap(&loose, dim - 1, budget)? {
        let ridge = Ridge(cell, &gap, conventions);
        fail!(Geometry, "the boundary is not orientable: the facets cannot all agree at {ridge}");
    }
    Ok(())
}

fn turn_patches_outward(cell: &Cell, scaled: &[Point], chain: &mut Chain, budget: &mut Budget) -> Result {
    let (dim, bounds) = (cell.dim, cell.bounds());
    let (mut points, mut junctions) = (scratch_list!(Point), scratch_list!((u64, u32)));
    points.extend(cell.points().map(|x| sub(x, bounds.low)));
    chain.junctions(dim, &mut junctions);
    let (reach, simplices, patches) = (max_norm(bounds.reach()), &cell.facets, &chain.patches);
    let boundary =
        Boundary { dim, points: &points, reach, scaled, tolerance: dim as f64, simplices, patches };
    let mut shells = scratch!(Shells<MAX_DIM>);
    shells.turn_outward(&boundary, &mut junctions, &mut chain.reversed, |steps| budget.spend(steps))
}

/// The hull of a facet that is not convex hides a corner that its neighbours use, and leaves a gap.
#[cold]
fn refuse_gap(cell: &Cell, gap: &Term, listed: &Loops, conventions: Conventions) -> Result {
    let ridge = Ridge(cell, gap, conventions);
    let (mut is_corner, mut last_part) = (scratch_list!(bool), scratch_list!(u32));
    is_corner.resize(cell.sources.len(), false);
    cell.facets.corners.iter().for_each(|&corner| is_corner[corner as usize] = true);
    last_part.resize(cell.sources.len(), u32::MAX);
    for pieces in cell.facets.faces.chunk_by(|a, b| a.part == b.part) {
        let part = pieces[0].part;
        pieces.iter().flat_map(|piece| cell.facets.of(piece)).for_each(|&v| last_part[v as usize] = part);
        let is_near = |vertex: u32| part == gap.part || gap.corners[..cell.dim - 1].contains(&vertex);
        let is_hidden = |vertex: usize| is_corner[vertex] && last_part[vertex] != part;
        let vertices = listed.of(&listed.faces[part as usize]);
        if let Some(&vertex) = vertices.iter().find(|&&v| is_hidden(v as usize) && is_near(v)) {
            fail!(
                Geometry,
                "facet {} is not convex, or a neighbour is missing: vertex {} is no corner of its convex \
                 hull, and the boundary is open at {ridge}",
                conventions.name(part as usize),
                conventions.name(cell.sources[vertex as usize] as usize)
            );
        }
    }
    fail!(Geometry, "the boundary is open at {ridge}: a facet there is missing, interior or listed twice")
}

/// A side of a simplex, in the caller's numbering.
struct Ridge<'a>(&'a Cell, &'a Term, Conventions);

impl fmt::Display for Ridge<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Self(cell, term, conventions) = self;
        out.write_str(if cell.dim == 2 { "vertex" } else { "the ridge through the vertices" })?;
        for (k, &corner) in term.corners[..cell.dim - 1].iter().enumerate() {
            let name = conventions.name(cell.sources[corner as usize] as usize);
            write!(out, "{} {name}", if k == 0 { "" } else { "," })?;
        }
        write!(out, " of facet {}", conventions.name(term.part as usize))
    }
}
