//! The simplices whose outside is sought, and their measures.

use std::ops::Range;

use crate::index::box_tree::Items;
use crate::index::loops::Loops;
use crate::math::vector::{dot, norm, sub};
use crate::region::surface::normal;

pub struct Boundary<'a, const D: usize> {
    pub dim: usize,
    /// The vertices from a nearby origin, and the largest coordinate that they had before.
    pub points: &'a [[f64; D]],
    pub reach: f64,
    /// The vertices in any units, in which simplices that are no further apart than `tolerance` coincide.
    pub scaled: &'a [[f64; D]],
    pub tolerance: f64,
    pub simplices: &'a Loops,
    /// The simplices of each patch.
    pub patches: &'a Loops,
}

/// dim! times the volume that some simplices sweep out from their first corner, and (dim - 1)! times their area.
pub fn measure<const D: usize>(
    items: Items<D>,
    range: Range<usize>,
    reversed: impl Fn(usize) -> bool,
) -> (f64, f64) {
    let apex = items.corner(range.start, 0);
    range.fold((0.0, 0.0), |(volume, area), simplex| {
        let normal = normal(items, simplex);
        let cone = dot(normal, sub(items.corner(simplex, 0), apex));
        (volume + if reversed(simplex) { -cone } else { cone }, area + norm(normal))
    })
}
