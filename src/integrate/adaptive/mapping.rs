//! Carries points of the unit cube through a chart, whose line maps flatten the singularity.
//!
//! A cone is the scaled map (1). A simplex and a flag are the nested map (8).

use super::charts::{Charts, VolumeChart};
use crate::host::error::Result;
use crate::host::limits::MAX_DIM;
use crate::host::list::List;
use crate::math::scaled;
use crate::math::sinh::Sinh;
use crate::math::vector::{Point, add, dot, norm, sub, vector};
use crate::math::wide::{WIDTH, Wide};
use crate::region::curved::{Batch, Patch};
use crate::singular::flag::{Vertex, keep_inside};
use crate::singular::frame::SourceFrame;
use crate::sweep::radial::leaves_polynomial;

/// The kernel is capped here, so that a node on the set gives no infinity.
const HUGE: f64 = 1e200;
/// The same, as a floor on the squared distance.
const TINY_SQUARE: f64 = 1e-200;
/// Where the nodes' distances from the set differ by less than this factor, no peak hides between them.
const EVEN_DISTANCES: f64 = 4.0;
/// Where no power leaves a polynomial, one of at least this makes the fractional terms smooth enough.
const RADIAL_POWER: f64 = 3.0;
/// The multiples of α that are tried for that polynomial. A higher power would raise the integrand's degree too far.
const MOST_MULTIPLE: u32 = 4;
/// What may hide beside a set that no map flattens, as a share of what the nodes see: more than all of it.
const UNFLATTENED_SHARE: f64 = 2.0;

impl Charts<'_> {
    /// Maps weighted points of the unit cube to the caller's points and weights. Returns the share of their
    /// sum that may hide between them, near a set that the chart does not flatten.
    pub fn map(
        &self,
        chart: usize,
        nodes: impl Iterator<Item = (Point, f64)>,
        coords: &mut List<f64>,
        weights: &mut List<f64>,
    ) -> Result<f64> {
        let dim = self.shape.dim();
        coords.clear();
        weights.clear();
        let mut push = |(x, weight): (Point, f64)| {
            coords.extend(x[..dim].iter().copied());
            weights.push(weight);
        };
        match (&self.atlas.charts[chart], self.frame) {
            (VolumeChart::Box { low, sides }, _) => {
                let volume: f64 = sides[..dim].iter().product();
                nodes.for_each(|(t, weight)| {
                    push(self.weighed(vector(|axis| low[axis] + sides[axis] * t[axis]), weight * volume))
                });
            }
            (&VolumeChart::Simplex { first, jacobian }, _) => nodes.for_each(|(t, mut weight)| {
                let (corners, mut offset) = (&self.atlas.vertices[first..=first + dim], Point::default());
                for level in (0..dim).rev() {
                    offset =
                        scaled::offset(t[level], add(offset, sub(corners[level + 1].x, corners[level].x)));
                    weight *= scaled::jacobian(t[level], dim - level);
                }
                push(self.weighed(add(corners[0].x, offset), weight * jacobian));
            }),
            (VolumeChart::Flag { first, rank, jacobian, walls, inner_point }, Some(frame)) => {
                let (chain, columns) = self.atlas.vertices[*first..=first + dim].split_at(rank + 1);
                let maps = self.line_maps(&frame, chain);
                for (t, weight) in nodes {
                    let (x, weight) = map_flag(&frame, chain, columns, &maps, &t, weight * jacobian);
                    push(frame.finish(
                        &keep_inside(&x, &self.atlas.walls[walls.clone()], inner_point, frame.wall_margin()),
                        weight,
                        inner_point,
                    ));
                }
            }
            (&VolumeChart::Cone { patch, panel }, _) => {
                return self.map_cone(&self.shape.curved()[patch], panel, nodes, &mut push);
            }
            (VolumeChart::Flag { .. }, None) => unreachable!("flags come with a frame"),
        }
        Ok(0.0)
    }

    /// A point whose weight is a plain measure, with the kernel put in if the caller wants it there.
    fn weighed(&self, x: Point, weight: f64) -> (Point, f64) {
        let frame = self.frame.filter(|frame| frame.kernel_in_weights);
        (x, frame.map_or(weight, |frame| weight * frame.set.kernel_at(&x)))
    }

    fn map_cone(
        &self,
        patch: &Patch,
        panel: usize,
        nodes: impl Iterator<Item = (Point, f64)>,
        push: &mut dyn FnMut((Point, f64)),
    ) -> Result<f64> {
        let (dim, mut batch, mut nodes) = (patch.dim, Batch::default(), nodes.peekable());
        let (near, source) = (self.frame.filter(|_| self.is_near), self.frame.filter(|_| self.ends_on_set));
        let radial = source.map_or(LineMap::Power(1.0), |frame| self.radial_map(&frame, dim));
        let (mut nearest, mut farthest, mut height) = (f64::MAX, 0.0f64, 0.0f64);
        while let Some(&first) = nodes.peek() {
            let mut lanes = [first; WIDTH];
            batch.len = lanes.iter_mut().zip(&mut nodes).map(|(lane, node)| *lane = node).count();
            (1..dim).for_each(|axis| batch.t[axis - 1] = Wide::from_fn(|lane| lanes[lane].0[axis]));
            patch.sample(&patch.panels[panel], &self.center, &mut batch)?;
            let cones = batch.cones();
            for (lane, (t, weight)) in lanes[..batch.len].iter().enumerate() {
                let ((radius, slope), end) = (radial.at(t[0]), batch.point(lane));
                let (x, weight) = (
                    scaled::offset(radius, end),
                    weight * slope * scaled::jacobian(radius, dim) * cones.0[lane],
                );
                push(match source {
                    Some(frame) => frame.finish(&x, weight * frame.kernel(&x).min(HUGE), &end),
                    None => self.weighed(add(self.center, x), weight),
                });
                if let Some(frame) = near {
                    let distance =
                        frame.set.distance(&add(self.center, if self.ends_on_set { end } else { x }));
                    (nearest, farthest) = (nearest.min(distance), farthest.max(distance));
                    height = height.max(dot(end, batch.outward(lane)).abs());
                }
            }
        }
        Ok(match source.filter(|frame| frame.set.is_point()) {
            _ if farthest <= EVEN_DISTANCES * nearest => 0.0,
            // A source at a height h over the boundary adds a peak of about h^(dim - β).
            Some(frame) if height > frame.resolution => {
                (farthest / height).powf((frame.set.beta + 1.0 - dim as f64).max(0.0))
            }
            Some(_) => 0.0,
            None => UNFLATTENED_SHARE,
        })
    }

    /// A power of the radius that makes ρ^(rank - 1 - β) dρ a polynomial, and keeps the enrichments smooth.
    fn radial_map(&self, frame: &SourceFrame, rank: usize) -> LineMap {
        let (alpha, beta) = (self.options.radial.alpha_for(frame.set).ceil().max(1.0), frame.set.beta);
        let whole = (1..=MOST_MULTIPLE)
            .map(|k| f64::from(k) * alpha)
            .find(|&power| leaves_polynomial(power, rank, beta));
        let strength = rank as f64 - beta;
        LineMap::Power(whole.unwrap_or((RADIAL_POWER * strength).ceil() / strength))
    }

    fn line_maps(&self, frame: &SourceFrame, chain: &[Vertex]) -> [LineMap; MAX_DIM] {
        std::array::from_fn(|level| {
            let Some(near) = chain.get(level).filter(|_| level + 1 < chain.len()) else {
                return LineMap::Power(1.0);
            };
            let mu =
                norm(near.y) / chain[level..].iter().map(|far| norm(sub(far.y, near.y))).fold(0.0, f64::max);
            match mu {
                0.0 => self.radial_map(frame, chain.len() - 1),
                ..1.0 => LineMap::Sinh(Sinh::new(mu, [0.0, 1.0])),
                _ => LineMap::Power(1.0),
            }
        })
    }
}

#[derive(Clone, Copy)]
enum LineMap {
    Power(f64),
    Sinh(Sinh),
}

impl LineMap {
    /// The value and the slope.
    fn at(self, t: f64) -> (f64, f64) {
        match self {
            Self::Power(1.0) => (t, 1.0),
            Self::Power(power) => (t.powf(power), power * t.powf(power - 1.0)),
            Self::Sinh(sinh) => sinh.carry(t, 1.0),
        }
    }
}

/// The point in the frame, and the weight with the kernel in it.
fn map_flag(
    frame: &SourceFrame,
    chain: &[Vertex],
    columns: &[Vertex],
    maps: &[LineMap],
    t: &Point,
    mut weight: f64,
) -> (Point, f64) {
    let rank = chain.len() - 1;
    let mut vertex = chain[rank];
    for level in (0..rank).rev() {
        let (along, slope) = maps[level].at(t[level]);
        vertex = chain[level].swept(along, &vertex.minus(&chain[level]));
        weight *= slope * scaled::jacobian(along, rank - level);
    }
    for (k, step) in columns.iter().enumerate().rev() {
        weight *= vertex.heights[k];
        vertex = vertex.swept(t[rank + k] * vertex.heights[k], step);
    }
    (vertex.x, weight * frame.set.kernel(dot(vertex.y, vertex.y).max(TINY_SQUARE)))
}
