//! A part of a polygon between two graphs, each an edge or the zero set of a level set.

use crate::host::error::Result;
use crate::host::list::List;
use crate::level_set::field::Field;
use crate::level_set::model::{Hull, Model};
use crate::level_set::quadric::Chart;
use crate::level_set::roots::{Line, solve};
use crate::math::vector::{Xyz, add_scaled, lerp, max_norm, scale, sub};
use crate::planar::Xy;
use crate::reference::gauss::Node;

/// A level set on a plane.
#[derive(Clone, Copy)]
pub struct Trace<'a> {
    pub field: &'a Field<'a>,
    pub chart: Chart<2>,
}

impl Trace<'_> {
    pub fn model(&self, hull: &Hull<2>) -> Result<Model<2>> {
        self.field.model(&self.chart, hull)
    }

    pub fn at(&self, x: Xy) -> Result<(f64, Xy)> {
        self.field.at(self.chart.at(x)).map(|(value, gradient)| (value, self.chart.slopes(gradient)))
    }
}

/// A trapezoid whose parallel sides run along `up`. Its points have a station, across them, and a height.
#[derive(Clone, Copy, PartialEq)]
pub struct UprightTrapezoid {
    pub up: Xy,
    pub stations: [f64; 2],
    /// The heights of the lower and the upper edge, at each of the two stations.
    pub heights: [Xy; 2],
}

impl UprightTrapezoid {
    #[inline(always)]
    pub fn point(&self, station: f64, height: f64) -> Xy {
        add_scaled(scale([self.up[1], -self.up[0]], station), height, self.up)
    }

    #[inline(always)]
    pub fn heights_at(&self, station: f64) -> Xy {
        lerp(
            self.heights[0],
            self.heights[1],
            (station - self.stations[0]) / (self.stations[1] - self.stations[0]),
        )
    }

    /// The line across it at a station, along which the trace rises. Its root's height is t, or else -t.
    #[inline(always)]
    pub fn line(&self, trace: &Trace, station: f64, is_rising: bool) -> Line {
        let [low, high] = self.heights_at(station);
        let line =
            Line::new(trace.chart.at(self.point(station, low)), trace.chart.step(self.up), [0.0, high - low]);
        if is_rising { line } else { line.reversed() }
    }
}

#[derive(Clone, Copy)]
pub struct Band {
    pub trapezoid: UprightTrapezoid,
    pub stations: [f64; 2],
    /// The trace that bounds it below and above, where the trapezoid does not.
    pub curves: [Option<u8>; 2],
    /// Bit k tells whether trace k is above in the band, whether it rises along `up`, and whether it is all zero.
    pub above: u8,
    pub rising: u8,
    pub zero: u8,
}

/// The segment across a band at one station.
#[derive(Clone, Copy)]
pub struct Rung {
    pub station: f64,
    pub weight: f64,
    pub heights: Xy,
    /// The gradient of the level set at each end that is on a curve.
    pub gradients: [Xyz; 2],
    /// How far rounding may have moved the ends.
    pub blur: f64,
}

impl Band {
    pub fn is_flat(&self) -> bool {
        self.curves == [None; 2]
    }

    pub fn is_rectangle(&self) -> bool {
        let [first, last] = self.trapezoid.heights;
        self.is_flat() && ((first[1] - first[0]) - (last[1] - last[0])).abs() <= 4.0 * f64::EPSILON
    }

    pub fn middle(&self) -> Xy {
        let station = 0.5 * (self.stations[0] + self.stations[1]);
        let [low, high] = self.trapezoid.heights_at(station);
        self.trapezoid.point(station, 0.5 * (low + high))
    }

    pub fn fill_rungs(
        &self,
        traces: &[Trace],
        nodes: &[Node],
        lines: &mut List<Line>,
        rungs: &mut List<Rung>,
    ) -> Result {
        let ([first, last], trapezoid) = (self.stations, &self.trapezoid);
        // In a narrow trapezoid, the rounding of a station moves its heights a long way.
        let rise = max_norm(sub(trapezoid.heights[1], trapezoid.heights[0]));
        let blur = f64::EPSILON * (1.0 + rise / (trapezoid.stations[1] - trapezoid.stations[0]));
        rungs.refill(nodes.iter().map(|node| {
            let (station, weight) = (first + node.t * (last - first), node.weight * (last - first));
            let heights = trapezoid.heights_at(station);
            Rung { station, weight, heights, gradients: [[0.0; 3]; 2], blur }
        }));
        // The upper end comes first, since both are measured from the lower edge.
        for (end, k) in [1, 0].into_iter().filter_map(|end| Some((end, self.curves[end]?))) {
            let (trace, is_rising) = (&traces[usize::from(k)], self.rising >> k & 1 == 1);
            lines.refill(rungs.iter().map(|rung| trapezoid.line(trace, rung.station, is_rising)));
            solve(trace.field, lines)?;
            for (rung, line) in rungs.iter_mut().zip(lines.iter()) {
                (rung.heights[end], rung.gradients[end]) = (rung.heights[0] + line.t.abs(), line.gradient);
                rung.blur += trace.field.jitter / line.slope().abs().max(trace.field.noise);
            }
        }
        Ok(())
    }
}
