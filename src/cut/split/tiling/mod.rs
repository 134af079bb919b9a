//! A cut that cannot leave the cell, however the level set winds: the zero set on a tiling by simplices.
//!
//! The facets, once clipped, are made into simplices, on each of which the level set is linear. Planes then divide
//! the cell into star-shaped blocks. Each wall is tiled once for both of its blocks, so the level set stays continuous.
//! In a block it is linear along the rays from a star point.

mod cone;
mod nodes;
mod seams;
mod star;
mod wall;

use super::course::Course;
use super::simplex::side_of;
use super::{ABOVE, BELOW, Cut};
use crate::host::list::List;
use crate::host::scratch::{scratch, scratch_list};
use crate::index::loops::{Loops, edges, simplices};
use crate::math::vector::{Xyz, fit, norm, sub};
use crate::planar::Edge;
use crate::region::Cell;
use crate::region::face::stitch;
use nodes::{Nodes, Shard};
use star::History;

/// Each facet's plane divides a block at most once, but the walls cut the facets. These bound the work on a
/// boundary that crosses itself, or has faces that are coplanar but for stored coordinates.
const DIVISIONS_PER_FACET: usize = 16;
const NODES_PER_FACET: usize = 100;
const COARSE_NODES_PER_FACET: usize = 25;
const SPARE_NODES: usize = 4000;

/// The shares of the allowance at which a cell is tiled again, if it cannot be to round-off.
const COARSER: [f64; 2] = [1e-3, 0.25];

/// How many ulps thick a layer round the cell may be lost in sectors that rounding turned over.
const LOST_ULPS: f64 = 64.0;

/// The share of the cell that may be lost so, whatever its coordinates.
const LOST_SHARE: f64 = 1e-13;

struct Tiling<'a> {
    nodes: Nodes<'a>,
    /// The facets that lie in the cut with each side behind them.
    lying: &'a mut [Loops; 2],
    tiles: &'a mut [List<Xyz>; 2],
    divisions_left: usize,
    most_nodes: usize,
    /// dim! times the measure of the sectors that are inside out.
    lost: f64,
}

impl Cut {
    /// Returns false, with the cut spoilt, if the cell is open or inside out, or takes too long to tile.
    #[inline(never)]
    pub(super) fn find_by_tiling(&mut self, parent: &Cell, values: &[f64]) -> bool {
        if parent.measure() < 0.0 || !self.clip_closed(parent, values) {
            return false;
        }
        let (bounds, area) = (parent.bounds(), parent.boundary_size());
        let skin = area.max(bounds.extent().powi(parent.dim as i32 - 1));
        let finest = bounds.round_off();
        let mut lost = self.tile(parent, values, finest);
        self.has_rough_tiles = false;
        if lost.is_some_and(|lost| lost <= LOST_SHARE * parent.measure() + LOST_ULPS * bounds.ulp() * skin) {
            self.has_tiles = true;
            return true;
        }
        let mut tile_again = |tolerance: f64| {
            self.clip_closed(parent, values);
            self.tile(parent, values, tolerance)
        };
        // The allowance may be far wider than the cell's true gaps, so the tiling that is off by least is taken.
        let allowance = parent.allowance();
        let (mut least, mut best, mut last) = (lost.unwrap_or(f64::INFINITY), finest, finest);
        for tolerance in COARSER.map(|share| share * allowance) {
            if least > tolerance * area && tolerance > finest {
                (lost, last) = (tile_again(tolerance), tolerance);
                if let Some(error) =
                    lost.map(|lost| lost.max(tolerance * area)).filter(|&error| error < least)
                {
                    (least, best) = (error, tolerance);
                }
            }
        }
        if best != last && least <= allowance * area {
            lost = tile_again(best);
        }
        self.has_tiles = least <= allowance * area;
        self.has_rough_tiles = self.has_tiles && best == finest;
        lost.is_some()
    }

    /// Tiles the clipped cell, in which points count as coplanar to `tolerance`. Returns dim! times the measure of
    /// the sectors that are inside out, or `None` if it takes too long.
    fn tile(&mut self, parent: &Cell, values: &[f64], tolerance: f64) -> Option<f64> {
        let (dim, bounds) = (parent.dim, parent.bounds());
        let (mut points, mut levels) = (scratch_list!(Xyz), scratch_list!(f64));
        let origin = bounds.exact_origin();
        points.extend(parent.points().map(|x| fit(&sub(x, origin))));
        levels.assign(values);
        let mut nodes =
            Nodes { dim, draft: &mut self.draft, points: &mut points, levels: &mut levels, tolerance };
        nodes.adopt_crossings();
        let (mut block, first_new) = (scratch_list!(Shard), nodes.points.len());
        for side in [BELOW, ABOVE] {
            nodes.add_shards(&self.pieces[side], Some(side), &mut block);
            nodes.add_shards(&self.lying[side], None, &mut block);
            self.lying[side].clear();
        }
        let divisions_left = DIVISIONS_PER_FACET * block.len();
        let per_facet = if tolerance > bounds.round_off() { COARSE_NODES_PER_FACET } else { NODES_PER_FACET };
        let most_nodes = nodes.points.len() + SPARE_NODES + per_facet * block.len();
        let (lying, tiles) = (&mut self.lying, &mut self.tiles);
        let mut tiling = Tiling { nodes, lying, tiles, divisions_left, most_nodes, lost: 0.0 };
        let lost = tiling.descend(&mut block, History::NONE).then_some(tiling.lost)?;
        self.tiles_origin = fit(&origin);
        if dim == 3 {
            let mut seams = scratch!(seams::Seams);
            seams.find(&self.draft.lineage, &levels, first_new);
            let lists = self.pieces.iter_mut().chain(&mut self.lying).chain([&mut self.draft.facets]);
            lists.for_each(|facets| seams.sew(facets));
        }
        Some(lost)
    }

    /// Clips the facets, made to meet edge to edge. Returns false if they leave more than cracks open.
    fn clip_closed(&mut self, parent: &Cell, values: &[f64]) -> bool {
        self.course = Course::Wild;
        self.restart(parent);
        if parent.dim == 2 {
            let mut excess = scratch_list!(i32);
            excess.resize(values.len(), 0);
            for &[a, b] in parent.facets.corners.as_chunks::<2>().0 {
                excess[a as usize] -= 1;
                excess[b as usize] += 1;
            }
            self.clip_edges(parent, values);
            return excess.iter().all(|&count| count == 0);
        }
        let (mut closed, mut open) = (scratch!(Loops), scratch_list!(Edge));
        closed.clone_from(&parent.facets);
        seams::find_open(closed.iter().flat_map(|(_, corners)| edges(corners)), &mut open);
        if !open.is_empty() {
            stitch::conform(parent.vertices(), &mut closed);
            seams::find_open(closed.iter().flat_map(|(_, corners)| edges(corners)), &mut open);
            let mut area = 0.0;
            seams::fill(parent.vertices(), &mut open, |triangle| {
                area += norm(parent.normal(&triangle));
                closed.push(triangle, parent.n_parts as u32, false);
            });
            if parent.is_as_given && area > parent.bounds().round_off() * parent.bounds().extent() {
                return false;
            }
        }
        self.clip_facets(parent, &closed, values);
        true
    }
}

impl Nodes<'_> {
    /// Makes simplices of convex facets. `side` is `None` for those that lie in the cut.
    fn add_shards(&mut self, facets: &Loops, side: Option<usize>, block: &mut List<Shard>) {
        let mut ring = scratch_list!(u32);
        for (_, corners) in facets.iter() {
            if self.dim == 2 {
                block.push(Shard::new([corners[0], corners[1], corners[1]], side));
                continue;
            }
            // From the corner that is farthest from zero, no triangle lies in the cut.
            let size = |k: &usize| self.levels[corners[*k] as usize].abs();
            let first = (0..corners.len()).max_by(|i, j| size(i).total_cmp(&size(j))).unwrap_or(0);
            ring.refill(corners[first..].iter().chain(&corners[..first]).copied());
            // Corners in line may have any values, which a triangle without area would make into a step.
            if ring.len() > 3 && simplices(&ring).any(|triangle| self.is_sliver(triangle)) {
                let hub = self.add_average(&ring);
                block.extend(edges(&ring).map(|[a, b]| Shard::new([hub, a, b], side)));
            } else {
                block.extend(simplices(&ring).map(|corners| Shard::new(corners, side)));
            }
        }
    }
}

impl Tiling<'_> {
    /// Divides a block until it is star-shaped. Returns false if that takes too long.
    fn descend(&mut self, block: &mut List<Shard>, mut history: History) -> bool {
        let (mut children, mut hub) = (scratch!([List<Shard>; 3]), scratch_list!((u32, f64)));
        while !block.is_empty() {
            let Some(plane) = self.nodes.find_plane_or_hub(block, &mut history, &mut hub) else {
                self.add_cones(block, &hub);
                break;
            };
            if self.divisions_left == 0 || self.nodes.points.len() > self.most_nodes {
                return false;
            }
            self.divisions_left -= 1;
            self.nodes.divide(block, &plane, &mut children);
            let [below, above, film] = &mut *children;
            if !film.is_empty() {
                self.add_cones(film, &[]);
            }
            // Going down only into the smaller child keeps the stack shallow.
            let (smaller, larger) = if below.len() < above.len() { (below, above) } else { (above, below) };
            if !self.descend(smaller, history) {
                return false;
            }
            block.assign(larger);
        }
        true
    }

    fn side_at(&self, node: u32) -> usize {
        side_of(self.nodes.levels[node as usize])
    }
}
