//! Convex polytopes given as intersections of half-spaces.

use super::budget::Budget;
use super::chain::{Chain, Term, scramble};
use super::cone::{Cone, Inequality, sweep_key};
use super::finish_polytope;
use super::pulling::Puller;
use super::ray::{DOUBLE_DOUBLE_NOISE, ExtremeRay, Tolerance, Vector};
use crate::host::error::{Result, ensure, fail};
use crate::host::limits::{self, MAX_DIM};
use crate::host::list::List;
use crate::host::scratch::{scratch, scratch_list};
use crate::index::loops::Loops;
use crate::index::sort::CompactSort;
use crate::math::bounds::{Bounds, MOST_ROUNDING};
use crate::math::linear::factorial;
use crate::math::vector::{
    Point, abs, dot, fit, greater, longest_axis, max_norm, norm, rescaled, scale, unit, vector,
};
use crate::region::Cell;
use crate::region::fan::kernel_point::deepest_point;

/// Rounding splits a vertex where many rows meet into very many. A generous tolerance keeps it whole, but may
/// hide a true detail, which the checks then show. The third takes the rows as exact.
const GENEROUS: Tolerance = Tolerance { inherited: 1024.0 * f64::EPSILON, ..EXACT };
const TIGHT: Tolerance = Tolerance { relative: 16.0 * f64::EPSILON, ..EXACT };
const EXACT: Tolerance =
    Tolerance { absolute: [0.0; MAX_DIM + 1], relative: 0.0, inherited: DOUBLE_DOUBLE_NOISE };

/// A ray's magnitude may overstate its rounding many times over.
const FINEST: Tolerance = Tolerance { inherited: DOUBLE_DOUBLE_NOISE / 65536.0, ..EXACT };

/// Rows a few ulps apart can tie so closely that even double-doubles cannot tell. Later passes round them afresh.
const PASSES: [Tolerance; 11] =
    [GENEROUS, TIGHT, EXACT, FINEST, EXACT, FINEST, FINEST, EXACT, FINEST, EXACT, FINEST];
const FIRST_EXACT: usize = 2;

/// How far a vertex may be from its rows, relative to the terms of normal . x - bound.
const ROUND_OFF: f64 = 4.0 * f64::EPSILON;

/// A row this far out holds either everywhere or nowhere within the limit on coordinates.
const FAR: f64 = 1e200;

/// The ratio of distances from the origin within one tier of rows.
const TIER: f64 = (1 << 20) as f64;

/// An inner point is sought within this many times the rows' distances from zero.
const SEARCH_REACH: f64 = 16.0;

/// A depth or a fold of this many margins is no rounding.
const CLEAR: f64 = 1024.0;

enum Finding {
    /// The cell holds a closed boundary that lies on the rows.
    Solid,
    /// The cell holds the vertices, if there are any.
    NoMeasure,
    Unbounded(Point),
    Unclear,
}

/// { x : normals[i] . x <= bounds[i] }, with row i as part i.
pub fn set_halfspaces(cell: &mut Cell, dim: usize, normals: &[f64], bounds: &[f64]) -> Result {
    let (mut cone, mut chain) = (scratch!(Cone), scratch!(Chain));
    let (mut rows, mut budget) = (scratch_list!(Inequality), Budget::new(dim, bounds.len()));
    let is_possible = read_rows(dim, normals, bounds, &mut rows)?;
    let (mut escape, mut n_zero) = (None, 0);
    cell.restart(dim, bounds.len());
    for (pass, tolerance) in PASSES.into_iter().enumerate().filter(|_| is_possible) {
        cone.rows.assign(&rows);
        if pass > FIRST_EXACT {
            cone.rows.iter_mut().for_each(|row| round_afresh(&mut row.entries, pass));
        }
        match cone.solve(dim + 1, tolerance, &mut budget) {
            // Both tolerances found no measure, and exact rows split the vertices into too many.
            Err(_) if n_zero == FIRST_EXACT => break,
            outcome => outcome?,
        }
        cell.restart(dim, bounds.len());
        let exact = pass >= FIRST_EXACT;
        let finding = match take_cone(cell, &mut cone, exact, &mut chain, &mut budget)? {
            Finding::NoMeasure if has_clear_interior(dim, &rows[1..]) => Finding::Unclear,
            finding => finding,
        };
        match finding {
            Finding::Solid => {
                finish_polytope(cell, &chain.reversed);
                let has_ties = (0..cone.rays.len()).any(|vertex| cone.rows_of(vertex).len() > dim);
                if !exact && has_ties && has_folded_facet(cell, normals) {
                    n_zero = 0;
                    continue;
                }
                if !cell.fan.is_star {
                    drop_inverted_sectors(cell);
                }
                return Ok(());
            }
            Finding::Unbounded(direction) if pass > 0 => return refuse_unbounded(&direction[..dim]),
            Finding::Unbounded(direction) => escape = Some(direction),
            Finding::NoMeasure if exact || n_zero > 0 && cell.coords.is_empty() => break,
            Finding::NoMeasure => n_zero += 1,
            Finding::Unclear if has_opposite_rows(&rows) => {
                cell.facets.clear();
                break;
            }
            Finding::Unclear if pass + 1 == PASSES.len() => fail!(
                Geometry,
                "the rows are so nearly dependent that rounding hides which of them meet at each vertex"
            ),
            Finding::Unclear => n_zero = 0,
        }
    }
    // Rounding may close an open prism, so far out that it is a needle of no measure.
    if let Some(direction) = escape.filter(|_| !cell.coords.is_empty()) {
        return refuse_unbounded(&direction[..dim]);
    }
    finish_polytope(cell, &[]);
    Ok(())
}

/// Between rows that are nearly parallel, a tie can put a vertex so far along them that simplices of a facet turn over.
fn has_folded_facet(cell: &Cell, normals: &[f64]) -> bool {
    let (dim, bounds) = (cell.dim, cell.bounds());
    let folds = cell.facets.iter().map(|(facet, corners)| {
        let outward: Point = unit(fit(&normals[facet.part as usize * dim..][..dim]));
        greater(-dot(cell.normal(corners), outward), 0.0)
    });
    let rounding = ROUND_OFF * max_norm(bounds.reach()) * bounds.extent().powi(dim as i32 - 2);
    folds.fold(0.0, greater) > CLEAR * rounding
}

/// The cell is convex, but rounding its vertices can turn sectors over if it is tiny or thin.
#[cold]
fn drop_inverted_sectors(cell: &mut Cell) {
    let bounds = cell.bounds();
    let inverted: f64 =
        cell.fan.jacobians.iter().map(|jacobian| -jacobian.min(0.0) / factorial(cell.dim)).sum();
    if inverted <= ROUND_OFF * max_norm(bounds.reach()) * bounds.extent().powi(cell.dim as i32 - 1) {
        cell.fan.drop_negative(cell.dim);
    }
}

/// Takes the cone's vertices and facets, if they stand the checks.
fn take_cone(
    cell: &mut Cell,
    cone: &mut Cone,
    exact: bool,
    chain: &mut Chain,
    budget: &mut Budget,
) -> Result<Finding> {
    let dim = cell.dim;
    if cone.rays.iter().all(|ray| ray.high[0] <= 0.0) {
        return Ok(Finding::NoMeasure);
    }
    if let Some(ray) = cone.line.iter().chain(&cone.rays).find(|ray| ray.high[0] <= 0.0) {
        return Ok(Finding::Unbounded(unit(fit(&ray.high[1..]))));
    }
    cone.rays.iter().for_each(|ray| cell.coords.extend_from_slice(&position(ray)[..dim]));
    cell.points().try_for_each(|x| limits::check_point(&x[..dim], "a vertex of the intersection"))?;
    let bounds = cell.bounds();
    budget.spend(4 * cone.rows.len() * cone.rays.len())?;
    if is_flat(cell, cone, &bounds, exact) {
        return Ok(Finding::NoMeasure);
    }
    if !fit_vertices(cell, cone, &bounds, budget)? {
        return Ok(Finding::Unclear);
    }
    limits::check_extent(dim, bounds.extent())?;

    let mut facets = scratch!(Loops);
    cone.needed_rows(&mut facets, budget)?;
    let n_vertices = cone.rays.len();
    if !(Puller { simplices: &mut cell.facets, dim, n_vertices, budget }).boundary(&facets)? {
        return Ok(Finding::Unclear);
    }
    // An interval's low end is its vertex 0.
    if dim == 1 && cell.coords.first() > cell.coords.last() {
        cell.coords.reverse();
        cell.facets.corners.iter_mut().for_each(|corner| *corner ^= 1);
    }
    let mut loose = scratch_list!(Term);
    budget.spend(32 * cell.facets.corners.len())?;
    chain.join(dim, &cell.facets);
    chain.loose_sides(dim, &cell.facets, &mut loose);
    Ok(if loose.is_empty() && chain.patches.faces.len() == 1 { Finding::Solid } else { Finding::Unclear })
}

/// Whether all vertices lie on one row. Exact vertices that are only a few ulps apart keep their shape.
fn is_flat(cell: &Cell, cone: &Cone, bounds: &Bounds<MAX_DIM>, exact: bool) -> bool {
    let cap = if exact { MOST_ROUNDING * bounds.extent() } else { f64::INFINITY };
    let lies_on = |row: &Vector| {
        let margin = margin(row, bounds).min(cap);
        cell.points().all(|x| excess(row, x).abs() <= margin)
    };
    bounds.extent() == 0.0 || cone.rows.iter().any(|row| lies_on(&row.entries))
}

/// Whether each vertex lies on its own rows and within all others, if need be after a fit.
/// A closed boundary through such vertices is the true one, to round-off.
fn fit_vertices(
    cell: &mut Cell,
    cone: &mut Cone,
    bounds: &Bounds<MAX_DIM>,
    budget: &mut Budget,
) -> Result<bool> {
    let (dim, mut margins) = (cell.dim, scratch_list!(f64));
    margins.extend(cone.rows.iter().map(|row| margin(&row.entries, bounds)));
    for vertex in 0..cone.rays.len() {
        let lies_on_rows = |cone: &Cone, x: Point, share: f64| {
            let mut own = cone.rows_of(vertex).iter().map(|&row| row as usize);
            own.all(|row| excess(&cone.rows[row].entries, x).abs() <= share * margins[row])
        };
        let mut x = cell.point(vertex as u32);
        if !lies_on_rows(cone, x, 0.25) {
            cone.refit(vertex, budget)?;
            x = position(&cone.rays[vertex]);
            cell.coords[vertex * dim..][..dim].copy_from_slice(&x[..dim]);
        }
        let is_within = |(row, &margin): (&Inequality, &f64)| excess(&row.entries, x) <= margin;
        if !lies_on_rows(cone, x, 1.0) || !cone.rows.iter().zip(margins.iter()).all(is_within) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Whether some point is well within every row. Ties can lose rays until none is left, which no other check would show.
#[cold]
fn has_clear_interior(dim: usize, rows: &[Inequality]) -> bool {
    let plane = |row: &Inequality| {
        let normal: Point = fit(&row.entries[1..]);
        (scale(normal, -row.entries[0] / dot(normal, normal)), unit(normal))
    };
    let distances = rows.iter().filter(|row| row.entries[0].abs() < FAR).map(|row| norm(plane(row).0));
    let reach = SEARCH_REACH * distances.fold(0.0, greater);
    let corner = |sign: f64| vector(|axis| if axis < dim { sign * reach } else { 0.0 });
    let bounds = Bounds { low: corner(-1.0), high: corner(1.0) };
    deepest_point(dim, rows.iter().map(plane), &bounds).is_some_and(|x| {
        rows.iter().all(|row| excess(&row.entries, x) < -CLEAR * margin(&row.entries, &bounds))
    })
}

/// Such rows, of any lengths, leave no measure, however the others tie.
#[cold]
fn has_opposite_rows(rows: &[Inequality]) -> bool {
    let is_opposite = |a: &Inequality, b: &Inequality| {
        let pivot = 1 + longest_axis::<MAX_DIM>(fit(&a.entries[1..]));
        let (p, q) = (a.entries[pivot], b.entries[pivot]);
        p * q < 0.0 && a.entries.iter().zip(&b.entries).all(|(a, b)| a * q == b * p)
    };
    rows.iter().enumerate().any(|(k, row)| rows[..k].iter().any(|other| is_opposite(row, other)))
}

/// Scales the row and moves each entry by about an ulp: arbitrarily, but alike for equal rows.
fn round_afresh(row: &mut Vector, pass: usize) {
    let hash = row.iter().fold(pass as u64, |hash, x| scramble(hash ^ x.to_bits()));
    let factor = f64::from_bits(1f64.to_bits() | hash >> 12);
    *row = vector(|k| row[k] * if hash >> k & 1 == 0 { factor } else { factor.next_up() });
}

fn position(ray: &ExtremeRay) -> Point {
    vector(|axis| (ray.entry(axis + 1) / ray.entry(0)).high)
}

fn excess(row: &Vector, x: Point) -> f64 {
    dot(fit(&row[1..]), x) + row[0]
}

fn margin(row: &Vector, bounds: &Bounds<MAX_DIM>) -> f64 {
    ROUND_OFF * (dot(abs(fit(&row[1..])), bounds.reach()) + row[0].abs())
}

/// Fills `rows` with w >= 0 and then each (-bound, normal), scaled and in the order of their use.
/// Answers false if a row with a zero normal holds nowhere.
fn read_rows(dim: usize, normals: &[f64], bounds: &[f64], rows: &mut List<Inequality>) -> Result<bool> {
    rows.push(Inequality { entries: vector(|k| -f64::from(k == 0)), tier: 0, label: u32::MAX });
    let mut is_possible = true;
    for (label, (normal, &bound)) in (0..).zip(normals.chunks(dim).zip(bounds)) {
        ensure!(normal.iter().all(|x| x.is_finite()), Argument, "the normal of row {label} is not finite");
        ensure!(bound.is_finite(), Argument, "the bound of row {label} is not finite ({bound})");
        let mut entries: Vector =
            vector(|k| if k == 0 { -bound } else { *normal.get(k - 1).unwrap_or(&0.0) });
        if normal.iter().all(|&x| x == 0.0) {
            is_possible &= bound >= 0.0;
            continue;
        }
        entries = rescaled(entries, max_norm::<MAX_DIM>(fit(normal)));
        entries[0] = entries[0].clamp(-FAR, FAR);
        rows.push(Inequality { entries, tier: 0, label });
    }

    // Distant rows, such as a huge box, come last: their vertices would cost the others their digits.
    let rows = &mut rows[1..];
    rows.compact_sort_by(|a, b| a.entries[0].abs().total_cmp(&b.entries[0].abs()));
    let (mut tier, mut nearest) = (1, 0.0);
    for row in rows.iter_mut() {
        let distance = row.entries[0].abs();
        if distance > TIER * nearest {
            (tier, nearest) = (tier + u32::from(nearest > 0.0), distance);
        }
        row.tier = tier;
    }
    let place = |row: &Inequality| sweep_key(&row.entries) / norm::<MAX_DIM>(fit(&row.entries[1..]));
    rows.compact_sort_by(|a, b| {
        a.tier.cmp(&b.tier).then_with(|| place(a).total_cmp(&place(b))).then(a.label.cmp(&b.label))
    });
    Ok(is_possible)
}

#[cold]
fn refuse_unbounded(direction: &[f64]) -> Result {
    fail!(Geometry, "the intersection is unbounded: no row limits it in the direction {direction:.3?}")
}
