//! Watches the strips between a subregion's outermost nodes and the cuts that made it.
//!
//! A kink or a jump that a halving leaves in such a strip shows in neither half, and both would pass as smooth. So each
//! cut gets one more sample, which the polynomial through the nodes must explain. A chart's own border gets none, since
//! the integrand may be singular there, or have no value beyond it.

use super::grid::Grid;
use super::legendre::is_unexplained;
use super::subregion::Subregion;
use crate::host::scratch::scratch_list;
use crate::math::vector::Point;

/// The sample is this share of a side from the cut, so that what lies on the cut itself costs no refinement.
const LEAST_INSET: f64 = 1e-5;

#[derive(Clone, Copy)]
pub struct Margin {
    pub axis: usize,
    /// The sample's place in the chart, at the end of the middle line of nodes.
    pub t: Point,
    /// The strip's share of the subregion.
    width: f64,
}

/// Leaves out a margin that is so narrow that `round_off` in space could put its sample on the cut.
pub fn find_margins(subregion: &Subregion, grid: &Grid, round_off: f64) -> impl Iterator<Item = Margin> {
    subregion.cuts().filter_map(move |(axis, is_upper)| {
        let (mut t, width) = (grid.node(grid.middle()).0, grid.line(axis).nodes[0].t);
        let inset = LEAST_INSET.max(round_off / subregion.length(axis));
        t[axis] = subregion.cube.at(axis, if is_upper { 1.0 - inset } else { inset });
        (inset < width).then_some(Margin { axis, t, width })
    })
}

impl Margin {
    /// The part of the integral that may hide here. The `term` is the sample's, with the subregion's volume for its
    /// weight. `last` is the last pair of coefficients along the axis, and `size` the integral of the magnitude.
    pub fn error(&self, grid: &Grid, terms: &[f64], term: f64, last: f64, size: f64) -> f64 {
        let mut work = scratch_list!(f64);
        let miss = (term - grid.interpolate(terms, &self.t, &mut work)).abs();
        if is_unexplained(miss, last, size) { self.width * miss } else { 0.0 }
    }
}
