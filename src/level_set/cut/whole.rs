//! Cuts a whole cell: first by the level sets that are planes, and then by the others.

use super::curved::cut_cell;
use super::facet::{Accuracy, cut_facet, for_each_convex_part};
use super::parts::Parts;
use super::sides::{KnownSides, surface_part};
use super::zero_facets::cell_fields;
use crate::cut::split::split_by_heights;
use crate::host::error::{Result, ensure};
use crate::host::scratch::{scratch, scratch_list};
use crate::level_set::field::Field;
use crate::level_set::frame::Frame;
use crate::level_set::given::{LevelSet, Source};
use crate::math::bounds::Bounds;
use crate::math::vector::{Xyz, fit};
use crate::region::{Cell, Shape};
use crate::sweep::positive::check_tiling;
use crate::sweep::{Options, volume};

/// The share of a measure that a plain sum of many weights may lose.
const LOST_IN_SUM: f64 = 1e-10;

/// Refuses what no cut can serve.
#[inline]
pub fn check(shape: Shape, options: &Options) -> Result {
    ensure!(shape.patches.is_none(), Unsupported, "a level set cannot cut a region that has curved patches");
    check_options(shape.dim(), options)
}

#[inline]
pub fn check_options(dim: usize, options: &Options) -> Result {
    ensure!(
        dim == 2 || dim == 3,
        Unsupported,
        "a level set can cut only polygons and polyhedra, not dimension {dim}"
    );
    ensure!(options.singularity().is_none(), Unsupported, "a cut rule takes no singularity");
    ensure!(options.center().is_none(), Unsupported, "a cut rule takes no center");
    ensure!(options.orders(dim).is_none(), Unsupported, "a cut rule takes no given orders");
    options.check(dim)
}

fn bounds_of(cell: &Cell) -> Bounds<3> {
    if cell.dim == 2 { Bounds::around(cell.vertices::<2>()).fit() } else { Bounds::around(cell.vertices()) }
}

/// The one part that the cell lies in, if a glance shows that.
#[inline]
pub fn plain_side(cell: &Cell, level_sets: &[LevelSet]) -> Option<usize> {
    let bounds = bounds_of(cell);
    level_sets.iter().enumerate().try_fold(0, |part, (k, level_set)| match level_set.source {
        Source::Polynomial(polynomial) => Some(
            part | usize::from(
                polynomial.is_clear_above(&bounds, cell.coords.chunks_exact(cell.dim).map(fit))?,
            ) << k,
        ),
        Source::Function(_) => None,
    })
}

/// Fills the parts with positive points. The options have passed [`check`], and are in the total space. The cell's
/// `number` goes to a callback. Returns the one part that has all of the cell, if so; that is then left empty.
pub fn cut(
    cell: &Cell,
    number: i32,
    level_sets: &[LevelSet],
    options: &Options,
    parts: &mut Parts,
) -> Result<Option<usize>> {
    parts.restart(cell.dim, options.max_points);
    check_tiling(cell)?;
    if cell.measure() == 0.0 {
        return Ok(None);
    }
    let bounds = bounds_of(cell);
    let fields = &cell_fields(cell, number, level_sets, Frame::stretched(&bounds))?;
    let mut job = Job { whole: cell, level_sets, fields, options, parts, sole_part: None };
    job.cut(cell, KnownSides::all_open(level_sets.len()))?;
    if job.sole_part.is_some() {
        return Ok(job.sole_part);
    }
    check_measure(cell, &bounds, options, parts)?;
    let mut used = (0..4).filter(|&part| parts.volume[part].len() > 0);
    Ok(used.next().filter(|_| used.next().is_none()))
}

/// The parts must add up to the cell, as far as its own rule would.
fn check_measure(cell: &Cell, bounds: &Bounds<3>, options: &Options, parts: &Parts) -> Result {
    let total: f64 = parts.volume.iter().map(|points| points.weights().iter().sum::<f64>()).sum();
    let gap = (total - cell.measure()).abs() - (2.0 * options.tolerance + LOST_IN_SUM) * cell.measure();
    ensure!(
        gap <= 0.0 || gap <= (cell.allowance() + 16.0 * bounds.round_off()) * cell.boundary_size(),
        Tolerance,
        "the parts of the cell near {:?} add up to {total:e}, but its measure is {:e}",
        &bounds.middle()[..cell.dim],
        cell.measure()
    );
    Ok(())
}

struct Job<'j> {
    whole: &'j Cell,
    level_sets: &'j [LevelSet<'j>],
    fields: &'j [Field<'j>],
    options: &'j Options,
    parts: &'j mut Parts,
    sole_part: Option<usize>,
}

impl Job<'_> {
    fn cut(&mut self, cell: &Cell, sides: KnownSides) -> Result {
        let is_whole = std::ptr::eq(cell, self.whole);
        // Two sides and the plane between them share the tolerance.
        let tolerance = self.options.tolerance / if is_whole { 1.0 } else { 3.0 };
        let goal = Accuracy { degree: self.options.degree, tolerance };
        let part = match sides.each_open().find(|&k| self.level_sets[k].plane().is_some()) {
            _ if cell.measure() <= 0.0 => None,
            Some(k) => return self.split(cell, sides, k),
            None if sides.open == 0 => Some(sides.above),
            None => cut_cell(cell, self.whole, self.fields, sides, goal, self.parts)?,
        };
        match part.map(usize::from) {
            Some(part) if is_whole => self.sole_part = Some(part),
            Some(part) => volume::by_stars(cell, self.options, &mut self.parts.volume[part])?,
            None => {}
        }
        Ok(())
    }

    fn split(&mut self, cell: &Cell, sides: KnownSides, k: usize) -> Result {
        let Some(plane) = self.level_sets[k].plane() else { return Ok(()) };
        let (mut heights, mut halves) = (scratch_list!(f64), scratch!([Cell; 2]));
        heights.extend(cell.coords.chunks_exact(cell.dim).map(|x| plane.value_or_zero(fit(x))));
        let has = |sign: f64| cell.facets.corners.iter().any(|&corner| sign * heights[corner as usize] > 0.0);
        let [below, above] = match [has(-1.0), has(1.0)] {
            [true, true] => {
                let [below, above] = &mut *halves;
                split_by_heights(cell, &heights, [Some(below), Some(above)]);
                halves.each_ref().map(|half| (!half.facets.faces.is_empty()).then_some(half))
            }
            [has_below, _] => [has_below.then_some(cell), (!has_below).then_some(cell)],
        };
        let (frame, mut corners) = (self.fields[0].frame, scratch_list!(Xyz));
        for (facet, own) in below.iter().flat_map(|below| below.facets.iter()) {
            corners.refill(own.iter().map(|&corner| fit::<3>(&below.unwrap_or(cell).point(corner))));
            if facet.part as usize == cell.n_parts || plane.is_zero_at(&corners) {
                corners.iter_mut().for_each(|x| *x = frame.local(*x));
                let goal = Accuracy { degree: self.options.degree, tolerance: self.options.tolerance / 3.0 };
                let routes = [0, 1, 2, 3].map(|part| surface_part(k, part));
                for_each_convex_part(&corners, &mut |corners| {
                    cut_facet(self.fields, corners, (sides.settled(k, false), routes, 1.0), goal, self.parts)
                })?;
            }
        }
        below.map_or(Ok(()), |below| self.cut(below, sides.settled(k, false)))?;
        above.map_or(Ok(()), |above| self.cut(above, sides.settled(k, true)))
    }
}
