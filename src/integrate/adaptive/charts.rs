//! Maps from the unit cube that together cover a region, and flatten its singularity if it has one.

use crate::base::error::{Kind, Result};
use crate::base::limits::MAX_DIM;
use crate::base::list::List;
use crate::base::scratch::scratch;
use crate::base::simd::with_dim;
use crate::base::vector::{Bounds, Point, add_scaled, dot, fit, norm, sub, vector};
use crate::base::wide::{WIDTH, Wide};
use crate::region::curved::{Batch, Patches};
use crate::region::fan::{Fan, Noise};
use crate::region::{Cell, Shape};
use crate::sweep::Options;
use crate::sweep::positive::{self, Tangents};
use crate::sweep::singular::emitter::{Frame, Wall, keep_inside};
use crate::sweep::singular::far_options;
use crate::sweep::singular::flags::{Flag, Flags, Vertex};
use crate::sweep::singularity::leaves_polynomial;

#[derive(Clone)]
enum Chart {
    Box {
        low: Point,
        sides: Point,
    },
    /// A simplex from the atlas's vertices, in nested coordinates.
    Simplex {
        first: usize,
        jacobian: f64,
    },
    /// The same for a [`Flag`], whose columns follow its chain.
    Flag {
        first: usize,
        rank: usize,
        jacobian: f64,
        walls: std::ops::Range<usize>,
        refuge: Point,
    },
    /// A panel, swept to the center.
    Cone {
        patch: usize,
        panel: usize,
    },
}

#[derive(Default)]
pub struct Atlas {
    charts: List<Chart>,
    vertices: List<Vertex>,
    walls: List<Wall>,
}

pub struct Charts<'a> {
    shape: Shape<'a>,
    options: &'a Options,
    frame: Option<Frame<'a>>,
    center: Point,
    /// The cones end at the singular point.
    ends_at_source: bool,
    atlas: &'a mut Atlas,
}

impl<'a> Charts<'a> {
    /// The charts lie inside the region if it has a positive rule.
    pub fn new(shape: Shape<'a>, options: &'a Options, atlas: &'a mut Atlas) -> Result<Self> {
        let frame = options.singularity().map(|set| Frame::new(set, options, shape));
        let near = frame.filter(|frame| far_options(shape, frame.set, options).is_none());
        let mut charts =
            Self { shape, options, frame, center: Point::default(), ends_at_source: false, atlas };
        charts.clear();
        if shape.is_empty() {
            return Ok(charts);
        }
        if let Some(patches) = shape.patches {
            charts.add_curved(patches, near)?;
        } else if let Err(error) = charts.add_cell(shape.cell, near, true) {
            if error.kind != Kind::Unsupported {
                return Err(error);
            }
            charts.clear();
            charts.add_cell(shape.cell, near, false)?;
        }
        Ok(charts)
    }

    pub fn len(&self) -> usize {
        self.atlas.charts.len()
    }

    fn clear(&mut self) {
        self.atlas.charts.clear();
        self.atlas.vertices.clear();
        self.atlas.walls.clear();
    }

    fn add_cell(&mut self, cell: &Cell, near: Option<Frame>, positive: bool) -> Result {
        if let Some(frame) = near {
            return Flags::new(&frame, 1e-14, &mut |flag| self.add_flag(flag)).of_cell(cell, positive);
        }
        if cell.is_box {
            let bounds = self.shape.bounds();
            self.atlas.charts.push(Chart::Box { low: bounds.low, sides: bounds.sides() });
            return Ok(());
        }
        let mut add = |cell: &Cell| self.add_fan(cell, &cell.fan, None);
        if positive { positive::for_each_star(cell, &mut add) } else { add(cell) }
    }

    fn add_fan(&mut self, cell: &Cell, fan: &Fan, near: Option<Frame>) -> Result {
        if let Some(frame) = near {
            return Flags::new(&frame, 1e-14, &mut |flag| self.add_flag(flag)).of_fan(cell, fan);
        }
        for (corners, &jacobian) in fan.corners.chunks(cell.dim).zip(&fan.jacobians) {
            self.atlas.charts.push(Chart::Simplex { first: self.atlas.vertices.len(), jacobian });
            let points =
                corners.iter().map(|&corner| fit(&cell.coords[corner as usize * cell.dim..][..cell.dim]));
            self.atlas
                .vertices
                .extend([fan.apex].into_iter().chain(points).map(|x| Vertex { x, ..Vertex::default() }));
        }
        Ok(())
    }

    fn add_flag(&mut self, flag: &Flag) -> Result {
        let Atlas { charts, vertices, walls } = &mut *self.atlas;
        if !walls.ends_with(flag.walls) {
            walls.extend_from_slice(flag.walls);
        }
        let (first, rank, walls) =
            (vertices.len(), flag.chain.len() - 1, walls.len() - flag.walls.len()..walls.len());
        charts.push(Chart::Flag { first, rank, jacobian: flag.jacobian, walls, refuge: flag.refuge });
        vertices.extend(flag.chain.iter().chain(flag.columns).copied());
        Ok(())
    }

    fn add_curved(&mut self, patches: &Patches, near: Option<Frame>) -> Result {
        let (shape, source) =
            (self.shape, near.filter(|frame| frame.set.is_point()).map(|frame| frame.origin));
        let star = match positive::star_point(shape, patches, None) {
            Err(error) if error.kind != Kind::Unsupported => return Err(error),
            found => found.ok(),
        };
        let is_star_point =
            |source: &Point| Tangents::of(shape, patches, |tangents| Ok(tangents.face_away_from(source)));
        self.ends_at_source =
            source.map_or(Ok(false), |source| Ok(star.is_none() || is_star_point(&source)?))?;
        self.center = source.filter(|_| self.ends_at_source).or(star).unwrap_or(patches.rough.center);
        let (mut fan, bounds) = (scratch!(Fan), &patches.rough.bounds);
        with_dim!(shape.dim(), D => {
            let noise = Noise::within(&Bounds::<D> { low: fit(&bounds.low), high: fit(&bounds.high) });
            fan.sweep(shape.cell.vertices(), &shape.cell.facets, fit(&self.center), None, &noise);
        });
        for (patch, own) in patches.all().iter().enumerate() {
            self.atlas.charts.extend((0..own.panels.len()).map(|panel| Chart::Cone { patch, panel }));
        }
        self.add_fan(shape.cell, &fan, near)
    }

    /// Maps weighted points of the unit cube to the caller's points and weights.
    pub fn map(
        &self,
        chart: usize,
        nodes: impl Iterator<Item = (Point, f64)>,
        coords: &mut List<f64>,
        weights: &mut List<f64>,
    ) -> Result {
        let dim = self.shape.dim();
        coords.clear();
        weights.clear();
        let mut push = |(x, weight): (Point, f64)| {
            coords.extend(x[..dim].iter().copied());
            weights.push(weight);
        };
        let plain = |x: Point, weight: f64| match self.frame.filter(|_| self.options.kernel_in_weights) {
            Some(frame) => (x, weight * frame.set.kernel(frame.set.distance(&x).powi(2))),
            None => (x, weight),
        };
        match (&self.atlas.charts[chart], self.frame) {
            (Chart::Box { low, sides }, _) => {
                let volume: f64 = sides[..dim].iter().product();
                nodes.for_each(|(t, weight)| {
                    push(plain(vector(|axis| low[axis] + sides[axis] * t[axis]), weight * volume))
                });
            }
            (&Chart::Simplex { first, jacobian }, _) => nodes.for_each(|(t, mut weight)| {
                let (corners, mut offset) = (&self.atlas.vertices[first..=first + dim], Point::default());
                for level in (0..dim).rev() {
                    offset = add_scaled(offset, 1.0, sub(corners[level + 1].x, corners[level].x))
                        .map(|x| x * t[level]);
                    weight *= t[level].powi((dim - 1 - level) as i32);
                }
                push(plain(add_scaled(corners[0].x, 1.0, offset), weight * jacobian));
            }),
            (Chart::Flag { first, rank, jacobian, walls, refuge }, Some(frame)) => {
                let (chain, columns) = self.atlas.vertices[*first..=first + dim].split_at(rank + 1);
                let maps = self.line_maps(&frame, chain);
                for (t, weight) in nodes {
                    let (x, weight) = map_flag(&frame, chain, columns, &maps, &t, weight * jacobian);
                    push(frame.finish(
                        &keep_inside(&x, &self.atlas.walls[walls.clone()], refuge, 0.5 * frame.snap),
                        weight,
                        refuge,
                    ));
                }
            }
            (&Chart::Cone { patch, panel }, frame) => {
                let (patch, mut batch, mut nodes) =
                    (&self.shape.curved()[patch], Batch::default(), nodes.peekable());
                let source = frame.filter(|_| self.ends_at_source);
                let radial = source.map_or(LineMap::Power(1.0), |frame| self.radial_map(&frame, dim));
                while let Some(&first) = nodes.peek() {
                    let mut lanes = [first; WIDTH];
                    batch.len = lanes.iter_mut().zip(&mut nodes).map(|(lane, node)| *lane = node).count();
                    (1..dim).for_each(|axis| batch.t[axis - 1] = Wide::from_fn(|lane| lanes[lane].0[axis]));
                    patch.sample(&patch.panels[panel], &self.center, &mut batch)?;
                    let cones = Wide::dot(&batch.point()[..dim], &batch.normal);
                    for (lane, (t, weight)) in lanes[..batch.len].iter().enumerate() {
                        let ((radius, slope), end) =
                            (radial.at(t[0]), Batch::lane(&batch.point()[..dim], lane));
                        let (x, weight) = (
                            end.map(|x| x * radius),
                            weight * slope * radius.powi(dim as i32 - 1) * cones.0[lane],
                        );
                        push(match source {
                            Some(frame) => {
                                frame.finish(&x, weight * frame.set.kernel(dot(x, x).max(1e-200)), &end)
                            }
                            None => plain(add_scaled(self.center, 1.0, x), weight),
                        });
                    }
                }
            }
            (Chart::Flag { .. }, None) => unreachable!("flags come with a frame"),
        }
        Ok(())
    }

    /// A power of the radius that makes ρ^(rank - 1 - β) dρ a polynomial, and keeps the enrichments smooth.
    fn radial_map(&self, frame: &Frame, rank: usize) -> LineMap {
        let (alpha, beta) = (self.options.radial.alpha_for(frame.set).ceil().max(1.0), frame.set.beta);
        let whole = (1..=4).map(|k| f64::from(k) * alpha).find(|&power| leaves_polynomial(power, rank, beta));
        let strength = rank as f64 - beta;
        LineMap::Power(whole.unwrap_or((3.0 * strength).ceil() / strength))
    }

    fn line_maps(&self, frame: &Frame, chain: &[Vertex]) -> [LineMap; MAX_DIM] {
        std::array::from_fn(|level| {
            let Some(near) = chain.get(level).filter(|_| level + 1 < chain.len()) else {
                return LineMap::Power(1.0);
            };
            let mu =
                norm(near.y) / chain[level..].iter().map(|far| norm(sub(far.y, near.y))).fold(0.0, f64::max);
            match mu {
                0.0 => self.radial_map(frame, chain.len() - 1),
                ..1.0 => LineMap::Sinh { mu, range: (1.0 / mu).asinh() },
                _ => LineMap::Power(1.0),
            }
        })
    }
}

#[derive(Clone, Copy)]
enum LineMap {
    Power(f64),
    Sinh { mu: f64, range: f64 },
}

impl LineMap {
    /// The value and the slope.
    fn at(self, t: f64) -> (f64, f64) {
        match self {
            Self::Power(1.0) => (t, 1.0),
            Self::Power(power) => (t.powf(power), power * t.powf(power - 1.0)),
            Self::Sinh { mu, range } => (mu * (range * t).sinh(), mu * range * (range * t).cosh()),
        }
    }
}

/// The point in the frame, and the weight with the kernel in it.
fn map_flag(
    frame: &Frame,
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
        vertex = chain[level].plus(along, &vertex.plus(-1.0, &chain[level]));
        weight *= slope * along.powi((rank - 1 - level) as i32);
    }
    for (k, step) in columns.iter().enumerate().rev() {
        weight *= vertex.heights[k];
        vertex = vertex.plus(t[rank + k] * vertex.heights[k], step);
    }
    (vertex.x, weight * frame.set.kernel(dot(vertex.y, vertex.y).max(1e-200)))
}
