//! Volume rules. Flat facets get a simplex rule on each sector of a fan.

use super::curved::star::Tangents;
use super::map::{Sectors, map};
use super::parallelotope::Parallelotope;
use super::sink::Sink;
use super::stream::stream;
use super::{Options, curved, positive};
use crate::cut::pieces::Piece;
use crate::host::error::Result;
use crate::host::scratch::scratch;
use crate::host::simd::with_dim;
use crate::index::loops::Loops;
use crate::math::bounds::Bounds;
use crate::math::vector::{Point, fit};
use crate::reference::Reference;
use crate::region::curved::Patches;
use crate::region::fan::{Fan, Noise};
use crate::region::{Cell, Shape};

/// Sweeps the flat facets and the patches of a curved region to one center.
pub fn by_cones(shape: Shape, patches: &Patches, options: &Options, sink: &mut dyn Sink) -> Result {
    let center = match options.is_positive() {
        true => Tangents::of(shape, patches)?.star_point(options.center())?,
        false => *options.center().unwrap_or(&patches.rough.center),
    };
    by_new_fan(shape.cell, options, Some(&center), sink)?;
    curved::sweep_volume(patches, options, &center, sink)
}

#[inline]
pub fn by_own_fan(cell: &Cell, options: &Options, sink: &mut dyn Sink) -> Result {
    with_dim!(cell.dim, D => sweep_fan::<D>(cell, options, sink))
}

/// The rules that cannot use the cell's own fan: from a given center, or with the paper's orders.
pub fn by_new_fan(cell: &Cell, options: &Options, center: Option<&Point>, sink: &mut dyn Sink) -> Result {
    with_dim!(cell.dim, D => sweep_afresh::<D>(cell, options, center, sink))
}

/// Sweeps only from points that see all of their piece, and from the given center if it is one.
#[inline]
pub fn by_stars(cell: &Cell, options: &Options, sink: &mut dyn Sink) -> Result {
    if options.center().is_some_and(|center| cell.measure() > 0.0 && cell.is_star_point(center)) {
        return by_new_fan(cell, options, options.center(), sink);
    }
    positive::for_each_star(cell, &mut |star| with_dim!(cell.dim, D => sweep_piece::<D>(star, options, sink)))
}

#[inline]
fn sweep_piece<const D: usize>(piece: Piece, options: &Options, sink: &mut dyn Sink) -> Result {
    if piece.origin == Point::default() {
        return sweep_fan::<D>(piece.cell, options, sink);
    }
    stream(D, false, &mut |sink| sweep_fan::<D>(piece.cell, options, sink), &mut |points| {
        points.translate(&piece.origin);
        points.copy_to(sink)
    })
}

#[inline]
fn sweep_fan<const D: usize>(cell: &Cell, options: &Options, sink: &mut dyn Sink) -> Result {
    match Parallelotope::<D>::of(cell) {
        Some(whole) => whole.sweep(cell, options.degree, sink),
        None => {
            map(&Reference::simplex(D, D, options.degree), sectors_of(cell.vertices::<D>(), &cell.fan), sink)
        }
    }
}

/// Whether the cell's own rule is a Gauss product along the coordinate axes, and so serves a tensor space as it is.
pub fn is_aligned_product(cell: &Cell) -> bool {
    cell.is_box
        || match cell.dim {
            2 => Parallelotope::<2>::of(cell).is_some_and(|whole| whole.is_aligned(cell)),
            3 => Parallelotope::<3>::of(cell).is_some_and(|whole| whole.is_aligned(cell)),
            _ => false,
        }
}

fn sweep_afresh<const D: usize>(
    cell: &Cell,
    options: &Options,
    center: Option<&Point>,
    sink: &mut dyn Sink,
) -> Result {
    let vertices = cell.vertices::<D>();
    let noise = Noise::within(&Bounds::around(vertices));
    let mut fan = scratch!(Fan);
    // The paper sweeps from within, so the centroid is preferred to the vertex that needs fewer sectors.
    let center = center.copied().or_else(|| cell.inner_star_point()).unwrap_or(cell.fan.apex);
    let mut whole_faces = scratch!(Loops);
    let (reference, faces) = match options.orders(D) {
        Some(orders) => {
            whole_faces.clear();
            for part in 0..cell.n_parts as u32 {
                let loops = if cell.outlines.part(part).is_empty() { &cell.facets } else { &cell.outlines };
                loops
                    .part(part)
                    .iter()
                    .for_each(|face| whole_faces.push(loops.of(face).iter().copied(), part, true));
            }
            (Reference::nested(D, orders), &*whole_faces)
        }
        None => (Reference::simplex(D, D, options.degree), &cell.facets),
    };
    fan.sweep(vertices, faces, fit(&center), None, &noise);
    if options.is_positive() {
        fan.drop_negative(D);
    }
    map(&reference, sectors_of(vertices, &fan), sink)
}

#[inline(always)]
fn sectors_of<'a, const D: usize>(vertices: &'a [[f64; D]], fan: &'a Fan) -> Sectors<'a, D> {
    Sectors { origin: fit(&fan.apex), vertices, corners: fan.sectors(), jacobians: &fan.jacobians }
}
