//! Halves a panel until each tile is far from the singular set for its size, too small to matter, or flat.
//! A narrow peak could otherwise hide between the samples that choose the orders.

use crate::host::error::{Result, ensure};
use crate::host::list::List;
use crate::host::scratch::scratch_list;
use crate::math::vector::{Point, add_scaled, dot, max_norm, norm, scale, sub, unit};
use crate::region::curved::{Batch, Patch};
use crate::singular::frame::SourceFrame;
use crate::sweep::curved::probe::Density;
use crate::sweep::curved::tiles::Tile;
use crate::sweep::subdivide::{Verdict, subdivide};

/// A tile whose samples are all this many of its radii from the set can hide no peak between them.
const CLEARANCE: f64 = 0.75;
/// About so many negligible tiles gather round the set, and they share the allowed error.
const NEGLIGIBLE_TILES: f64 = 30.0;
/// How far a flat tile's doubt may exceed the allowed error, since its bound is a worst case.
const FLAT_SLACK: f64 = 300.0;
/// The same for a tile that is too small to halve.
const LAST_SLACK: f64 = 10.0;
/// A tile's place is known to this many resolutions. So none smaller is halved, and a flat one may stray so far.
pub const TILE_RESOLUTIONS: f64 = 4.0;
/// A hyperplane that is still near so small a share of a panel is taken to cross it.
const CROSSING_VOLUME: f64 = 1e-3;
/// A larger share of a panel could bend between its samples.
const FLAT_VOLUME: f64 = 1e-4;
/// A flat tile's area vectors agree to this share, which those of a wedge at a pole never do.
const FLAT_NORMALS: f64 = 1e-3;

/// More tiles than this mean that the set runs along the patch, across its parameter lines.
const MAX_TILES: usize = 4000;

/// Where a tile is sampled along each axis.
const PLACES: [f64; 3] = [0.01, 0.5, 0.99];

/// A tile that is a segment or a parallelogram to round-off, so that the rules for flat parts serve.
pub struct FlatTile {
    /// In the frame. Corner k is at the far end of the axes that are the bits of k.
    pub corners: [Point; 4],
    /// It is negative where the trims cover the tile negatively.
    pub area: f64,
    pub normal: Point,
}

#[derive(Default)]
pub struct Seeds {
    pub clear: List<Tile>,
    pub flat: List<FlatTile>,
    pub negligible: List<Tile>,
    /// The samples of the tile in hand: each point, its area vector, and its cover.
    grid: List<(Point, Point, f64)>,
}

impl Seeds {
    /// Returns false if there would be too many tiles. Together, the negligible ones add `allowed` at most.
    pub fn find(
        &mut self,
        patch: &Patch,
        panel: usize,
        frame: &SourceFrame,
        density: Density,
        allowed: f64,
    ) -> Result<bool> {
        let (set, mut batch, mut pending) = (frame.set, Batch::default(), scratch_list!(Tile));
        pending.push(Tile::whole(panel, &[]));
        self.clear.clear();
        self.flat.clear();
        self.negligible.clear();
        let mut n_judged = 0;
        subdivide(&mut pending, |tile| {
            n_judged += 1;
            if n_judged >= 2 * MAX_TILES {
                return Ok(Verdict::GiveUp);
            }
            self.survey(patch, &tile, frame, &mut batch)?;
            let center = self.grid[self.grid.len() / 2].0;
            let radius = self.greatest(|x, _| norm(set.across(&sub(x, center))));
            let bound = self.bound(&tile, frame, density, radius);
            // A flat tile's share is known only as well as its size.
            let can_flatten = density == Density::Area
                && set.codim > 1
                && bound * frame.resolution <= FLAT_SLACK * allowed * radius;
            if -self.greatest(|x, _| -norm(set.across(&x))) > CLEARANCE * radius + frame.resolution {
                self.clear.push(tile);
            } else if NEGLIGIBLE_TILES * bound <= allowed {
                self.negligible.push(tile);
            } else if can_flatten && let Some(flat) = self.as_flat(&tile, frame) {
                self.flat.push(flat);
            } else if radius <= TILE_RESOLUTIONS * frame.resolution {
                ensure!(
                    density == Density::Cone || bound <= LAST_SLACK * allowed,
                    Tolerance,
                    "patch {} (from 0) meets the singular set, and r^-{} is not integrable there, or not to this tolerance",
                    patch.part,
                    set.beta
                );
                self.negligible.push(tile);
            } else if set.codim == 1
                && tile.cube.volume() < CROSSING_VOLUME
                && !self.only_touches(frame, density)
            {
                // A crossing is better found and followed.
                return Ok(Verdict::GiveUp);
            } else {
                return Ok(Verdict::Split(tile.halves(self.widest_axis(frame))));
            }
            Ok(Verdict::Settled)
        })
    }

    fn survey(&mut self, patch: &Patch, tile: &Tile, frame: &SourceFrame, batch: &mut Batch) -> Result {
        self.grid.clear();
        patch.for_each_grid_batch(
            PLACES.len(),
            |k| PLACES[k],
            batch,
            |batch| {
                (0..patch.dim - 1)
                    .for_each(|k| batch.t[k] = batch.t[k] * tile.cube.sides[k] + tile.cube.low[k]);
                patch.sample(&patch.panels[tile.panel], &frame.origin, batch)?;
                self.grid.extend(
                    (0..batch.len).map(|lane| (batch.point(lane), batch.normal(lane), batch.cover.0[lane])),
                );
                Ok(())
            },
        )
    }

    fn greatest(&self, measure: impl Fn(Point, Point) -> f64) -> f64 {
        self.grid.iter().map(|&(x, normal, _)| measure(x, normal)).fold(f64::MIN, f64::max)
    }

    /// About the most that a tile near the set, of this radius across it, can add.
    fn bound(&self, tile: &Tile, frame: &SourceFrame, density: Density, radius: f64) -> f64 {
        let (set, center) = (frame.set, self.grid[self.grid.len() / 2].0);
        let mass = tile.cube.volume() * set.kernel((radius + frame.resolution).powi(2));
        if density != Density::Cone {
            return self.greatest(|_, normal| norm(normal)) * mass;
        }
        let cone = |x: Point, normal: Point| {
            (dot(set.across(&x), normal).abs() - frame.resolution * norm(normal)).max(0.0)
        };
        let height = self.greatest(|x, normal| cone(x, unit(normal)));
        // A source at a height h over the tile adds a peak of about h^(codim - β) to the cones.
        let length = self.greatest(|x, _| norm(sub(x, center)));
        self.greatest(cone) * mass
            + height.powf(set.codim as f64 - set.beta) * length.powi((set.dim - set.codim) as i32)
    }

    /// A line that touches a curve leaves a kink in the cones, with no crossing to find it by.
    fn only_touches(&self, frame: &SourceFrame, density: Density) -> bool {
        let reach = |side: f64| self.greatest(|x, _| side * dot(x, frame.set.axes()[0]));
        frame.set.dim == 2 && density == Density::Cone && reach(1.0).min(reach(-1.0)) <= frame.resolution
    }

    fn as_flat(&self, tile: &Tile, frame: &SourceFrame) -> Option<FlatTile> {
        let (dim, middle) = (frame.set.dim, self.grid.len() / 2);
        let (center, normal, cover) = *self.grid.get(middle).filter(|_| dim <= 3)?;
        let edges = [1, 3].map(|stride| match self.grid.get(middle + stride) {
            Some(far) => scale(sub(far.0, self.grid[middle - stride].0), 1.0 / (PLACES[2] - PLACES[0])),
            None => Point::default(),
        });
        let at = |u: f64, v: f64| add_scaled(add_scaled(center, u - 0.5, edges[0]), v - 0.5, edges[1]);
        let is_on = |(k, sample): (usize, &(Point, Point, f64))| {
            // Beside a pole, a tile is a wedge however small it is.
            max_norm(sub(sample.0, at(PLACES[k % 3], PLACES[k / 3]))) <= 2.0 * frame.resolution
                && norm(sub(sample.1, normal)) <= FLAT_NORMALS * norm(normal)
        };
        let is_flat = tile.cube.volume() < FLAT_VOLUME && self.grid.iter().enumerate().all(is_on);
        is_flat.then(|| FlatTile {
            corners: [at(0.0, 0.0), at(1.0, 0.0), at(0.0, 1.0), at(1.0, 1.0)],
            area: cover * norm(normal) * tile.cube.volume(),
            normal: scale(unit(normal), cover),
        })
    }

    /// The axis along which the tile reaches furthest across the set.
    fn widest_axis(&self, frame: &SourceFrame) -> usize {
        let apart = |a: usize, b: usize| norm(frame.set.across(&sub(self.grid[a].0, self.grid[b].0)));
        let width = |axis: usize| {
            let stride = 3usize.pow(axis as u32);
            let lines = (0..self.grid.len()).filter(|k| k / stride % 3 == 1);
            lines.map(|k| apart(k - stride, k) + apart(k, k + stride)).fold(0.0, f64::max)
        };
        (0..frame.set.dim - 1).max_by(|&a, &b| width(a).total_cmp(&width(b))).unwrap_or(0)
    }
}
