//! Reduces the points of one side of a smooth cut. Where they move, the level sets tell what is inside.

use std::cell::OnceCell;

use super::enclosure::with_enclosure;
use super::fewest::Enclosure;
use super::reduction::reduce;
use crate::host::error::Result;
use crate::level_set::field::Fields;
use crate::level_set::frame::Frame;
use crate::level_set::given::LevelSet;
use crate::math::bounds::Bounds;
use crate::math::vector::{Xyz, fit, max_norm};
use crate::region::Cell;
use crate::sweep::Options;
use crate::sweep::options::Scheme;
use crate::sweep::points::Points;
use crate::sweep::sink::Sink;

/// Past this in a frame, a point is outside the cell, where the facets stop it and a callback need not be asked.
const FRAME_REACH: f64 = 1.001;

pub struct CutSide<'a> {
    pub cell: &'a Cell,
    /// The cell's, for a callback.
    pub number: i32,
    /// The part of the boundary that is cut, if it is not the volume.
    pub face: Option<usize>,
    pub level_sets: &'a [LevelSet<'a>],
    /// Bit k is set if level set k is above.
    pub above: usize,
}

impl CutSide<'_> {
    #[inline]
    pub fn reduce(&self, dense: &Points, options: &Options, sink: &mut dyn Sink) -> Result {
        if options.scheme != Scheme::Fewest || dense.len() == 0 {
            return reduce(dense, options, None, sink);
        }
        let facets = &self.cell.facets;
        let own = self.face.map_or(&facets.faces[..], |face| facets.part(face as u32));
        let corners =
            own.iter().flat_map(|facet| facets.of(facet)).map(|&corner| fit(&self.cell.point(corner)));
        let frame = Frame::stretched(&Bounds::of(corners));
        let fields = Fields::new(self.level_sets, frame, self.number)?;
        let failure = OnceCell::new();
        let is_on_side = |k: usize, x: Xyz| {
            let sign = if self.above >> k & 1 == 1 { 1.0 } else { -1.0 };
            let jet = fields[k].at(x).map_err(|error| failure.set(error));
            jet.is_ok_and(|jet| sign * jet.0 > fields[k].noise)
        };
        let test = |x: &[f64]| {
            let x = frame.local(fit(x));
            failure.get().is_none()
                && (max_norm(x) > FRAME_REACH || (0..fields.len()).all(|k| is_on_side(k, x)))
        };
        let outcome = with_enclosure(self.cell.into(), self.face, &mut |enclosure| {
            reduce(dense, options, enclosure.map(|own| Enclosure { test: Some(&test), ..own }), sink)
        });
        failure.into_inner().map_or(outcome, Err)
    }
}
