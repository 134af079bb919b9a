//! The boundary of a 2D region as a set of smooth curves.

use super::panel::{Arc, Curve, PanelMap};
use crate::host::error::Result;
use crate::math::vector::Point;
use crate::math::wide::Wide;
use crate::region::Shape;

impl Arc {
    /// x and y relative to `about`, and their derivatives, at fractions of the way along the arc.
    #[inline]
    pub fn evaluate(&self, shape: Shape, about: &Point, fraction: Wide, len: usize) -> Result<[Wide; 4]> {
        let (t, speed) = (fraction * (self.t[1] - self.t[0]) + self.t[0], self.t[1] - self.t[0]);
        match self.curve {
            Curve::Segment([a, b]) => {
                let [dx, dy] = [b[0] - a[0], b[1] - a[1]];
                Ok([
                    t * dx + (a[0] - about[0]),
                    t * dy + (a[1] - about[1]),
                    Wide::splat(dx * speed),
                    Wide::splat(dy * speed),
                ])
            }
            Curve::Panel { patch, panel } => {
                let patch = &shape.curved()[patch];
                let (panel, mut jet) = (&patch.panels[panel], [Wide::ZERO; 4]);
                let PanelMap::Box { low, sides } = &panel.map else {
                    unreachable!("a curve's domain is an interval")
                };
                patch.evaluate(panel.span, &[t * sides[0] + low[0]], len, &mut jet)?;
                let speed = speed * sides[0];
                Ok([
                    jet[0] + patch.offset(panel.span, 0, about),
                    jet[1] + patch.offset(panel.span, 1, about),
                    jet[2] * speed,
                    jet[3] * speed,
                ])
            }
        }
    }
}

/// Each curve of the boundary, running with the region on its left, and its part.
pub(super) fn arcs(shape: Shape<'_>) -> impl Iterator<Item = (Arc, usize)> {
    let edges = shape.cell.facets.iter().map(move |(edge, ends)| {
        let curve = Curve::Segment([0, 1].map(|k| shape.cell.vertices()[ends[k] as usize]));
        (Arc { curve, t: [0.0, 1.0] }, edge.part as usize)
    });
    let panels = shape.curved().iter().enumerate().flat_map(|(patch, own)| {
        let t = if own.sign > 0.0 { [0.0, 1.0] } else { [1.0, 0.0] };
        (0..own.panels.len()).map(move |panel| (Arc { curve: Curve::Panel { patch, panel }, t }, own.part))
    });
    edges.chain(panels)
}
