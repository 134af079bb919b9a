//! A panel is a smooth map from the unit cube onto a piece of a patch. It lies within one knot span.

use crate::math::vector::Point;
use crate::planar::Xy;

#[derive(Clone, Copy)]
pub struct Panel {
    pub(super) span: usize,
    pub(super) map: PanelMap,
}

/// The map from the unit cube to the parameters of a patch.
#[derive(Clone, Copy)]
pub(super) enum PanelMap {
    /// A box, in units of the span.
    Box { low: Point, sides: Point },
    /// Straight lines from a lower to an upper arc, counted by their winding number in the domain.
    Ruled { arcs: [Arc; 2], winding: f64 },
    /// A sector of the domain's fan.
    Sector { sector: usize },
    /// A panel of the domain's boundary, swept to the apex of its fan.
    Cone { patch: usize, panel: usize },
}

/// A curve in a parameter from 0 to 1.
#[derive(Clone, Copy)]
pub(super) enum Curve {
    Segment([Xy; 2]),
    Panel { patch: usize, panel: usize },
}

/// A stretch of a curve, whose parameter may run either way.
#[derive(Clone, Copy)]
pub(super) struct Arc {
    pub curve: Curve,
    pub t: [f64; 2],
}
