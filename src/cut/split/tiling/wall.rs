//! Divides a block by a plane, and tiles the wall between the halves.

use super::nodes::{Nodes, Shard};
use super::seams;
use super::star::BlockDivider;
use crate::cut::split::simplex::divide;
use crate::cut::split::{ABOVE, BELOW};
use crate::host::list::List;
use crate::host::scratch::{scratch, scratch_list};
use crate::index::loops::{Loops, edges};
use crate::index::numbering::NumberingTable;
use crate::index::sort::CompactSort;
use crate::math::vector::{Xyz, average, dot};
use crate::planar::chain::chain;
use crate::planar::triangulate::Triangulation;
use crate::planar::{Edge, Xy, ring};

/// Where the shards that lie in the plane are listed.
const FILM: usize = 2;

impl Nodes<'_> {
    /// Fills the blocks below and above the plane, and a third, without volume, if a fin lies in the plane.
    pub fn divide(&mut self, block: &[Shard], plane: &BlockDivider, children: &mut [List<Shard>; 3]) {
        children.iter_mut().for_each(List::clear);
        let (mut heights, mut wall) = (scratch_list!([f64; 3]), scratch_list!(Shard));
        heights.extend(block.iter().map(|shard| shard.corners.map(|corner| plane.height(self.at(corner)))));
        self.divide_shards(block, &heights, Self::add_between, |shard, half| {
            let whole = shard.whole.filter(|&whole| half.is_some() && Some(whole) != plane.through);
            children[half.unwrap_or(FILM)].push(Shard { whole, ..shard })
        });
        let [below, above, film] = children;
        let n_own = [below.len(), above.len()];
        for &shard in film.iter() {
            let is_top = dot(self.normal(shard.corners), plane.normal) > 0.0;
            if is_top { below.push(shard) } else { above.push(shard) }
        }
        if self.tile_wall(below, plane.normal, &mut wall) || film.is_empty() {
            below.extend_from_slice(&wall);
            above.extend(wall.iter().map(|shard| shard.reversed()));
            return film.clear();
        }
        // A fin has no volume behind it. Its two sheets, whose values differ, must not be swept from off its plane.
        for (half, block) in [(BELOW, below), (ABOVE, above)] {
            block.truncate(n_own[half]);
            self.tile_wall(block, plane.normal.map(|x| if half == BELOW { x } else { -x }), &mut wall);
            block.extend_from_slice(&wall);
            film.extend(wall.iter().map(|shard| shard.reversed()));
        }
    }

    /// Divides shards where the values at their corners change sign. `add` makes each new corner, once.
    fn divide_shards(
        &mut self,
        shards: &[Shard],
        values: &[[f64; 3]],
        add: fn(&mut Self, Edge, f64) -> u32,
        mut visit: impl FnMut(Shard, Option<usize>),
    ) {
        let mut table = scratch!(NumberingTable);
        let (mut crossings, first, dim) = (table.start(3 * shards.len()), self.points.len() as u32, self.dim);
        let mut between = |edge: Edge, t: f64| {
            let node = first + crossings.edge(edge);
            if node as usize == self.points.len() { add(self, edge, t) } else { node }
        };
        for (shard, values) in shards.iter().zip(values) {
            let corners = [0, 1, 2].map(|k| (shard.corners[k], values[k]));
            divide(corners, dim, &mut between, &mut |corners, side| visit(Shard { corners, ..*shard }, side));
        }
    }

    /// The shards that close an open block, facing along `normal`. Returns false if some face the other way.
    fn tile_wall(&mut self, block: &[Shard], normal: Xyz, wall: &mut List<Shard>) -> bool {
        let mut simplices = scratch_list!([u32; 3]);
        if self.dim == 2 {
            self.pair_ends(block, normal, &mut simplices);
        } else {
            self.triangulate_rim(block, normal, &mut simplices);
        }
        let is_sound = self.all_face(&simplices, normal);
        let (mut shards, mut levels) = (scratch_list!(Shard), scratch_list!([f64; 3]));
        shards.extend(simplices.iter().map(|&corners| Shard { corners, side: Some(ABOVE), whole: None }));
        levels.extend(simplices.iter().map(|corners| corners.map(|corner| self.levels[corner as usize])));
        wall.clear();
        self.divide_shards(&shards, &levels, Self::add_zero, |shard, side| {
            wall.push(Shard { side: side.or(shard.side), ..shard })
        });
        is_sound
    }

    fn all_face(&self, simplices: &[[u32; 3]], normal: Xyz) -> bool {
        simplices
            .iter()
            .all(|&corners| dot(self.normal(corners), normal) >= -4.0 * self.area_rounding(corners))
    }

    /// Along a line, the k-th place where the boundary stops goes with the k-th where it starts again.
    fn pair_ends(&self, block: &[Shard], normal: Xyz, chords: &mut List<[u32; 3]>) {
        let (mut ends, mut open) = (scratch_list!((u32, i32)), scratch!([List<u32>; 2]));
        ends.extend(block.iter().flat_map(|shard| [(shard.corners[0], -1), (shard.corners[1], 1)]));
        ends.compact_sort_by_key(|end| end.0);
        open.iter_mut().for_each(List::clear);
        for uses in ends.chunk_by(|a, b| a.0 == b.0) {
            let excess: i32 = uses.iter().map(|end| end.1).sum();
            open[usize::from(excess < 0)].extend((0..excess.abs()).map(|_| uses[0].0));
        }
        let along = |node: &u32| dot(self.at(*node), [-normal[1], normal[0], 0.0]);
        open.iter_mut().for_each(|nodes| nodes.compact_sort_by(|a, b| along(a).total_cmp(&along(b))));
        chords.extend(open[0].iter().zip(open[1].iter()).map(|(&stop, &start)| [stop, start, start]));
    }

    fn triangulate_rim(&mut self, block: &[Shard], normal: Xyz, triangles: &mut List<[u32; 3]>) {
        let (mut rim, mut loops) = (scratch_list!(Edge), scratch!(Loops));
        seams::find_open(block.iter().flat_map(|shard| edges(&shard.corners)), &mut rim);
        if rim.is_empty() {
            return;
        }
        chain(self.points, &rim, &mut loops);
        let (mut shadow, mut places, mut boundary) =
            (scratch_list!(Xy), scratch_list!(u32), scratch_list!(Edge));
        ring::project(loops.corners.iter().map(|&corner| self.at(corner)), normal, true, &mut shadow);
        places.extend(0..shadow.len() as u32);
        boundary.extend(loops.edges_by_position());
        let is_lone = loops.faces.len() == 1;
        if is_lone && shadow.len() == 3 {
            return triangles.push([0, 1, 2].map(|k| loops.corners[k]));
        }
        if is_lone && ring::is_star(&shadow, edges(&places), average(shadow.iter().copied()), self.tolerance)
        {
            let hub = self.add_average(&loops.corners);
            return triangles.extend(edges(&loops.corners).map(|[a, b]| [hub, a, b]));
        }

        let mut tiling = scratch!(Triangulation);
        if is_lone {
            tiling.tile(&shadow, &places, self.tolerance);
        } else {
            tiling.tile_loops(&shadow, &boundary, self.tolerance);
        }
        tiling.close_seams(&shadow, &boundary, self.tolerance);
        self.adopt(&tiling, &loops.corners, triangles);
        self.raise_hollows(&loops.corners, triangles);
    }

    /// Takes the triangles that were found in the shadow of the rim.
    fn adopt(&mut self, tiling: &Triangulation, rim: &[u32], triangles: &mut List<[u32; 3]>) {
        let mut nodes = scratch_list!(u32);
        nodes.assign(rim);
        for &(edge, t) in &tiling.added {
            nodes.push(self.add_between(edge.map(|k| rim[k as usize]), t));
        }
        triangles.refill(tiling.triangles.iter().map(|triangle| triangle.map(|k| nodes[k as usize])));
    }

    /// A triangle between three zeros of the rim would be a fin of the cut, so its middle takes the rim's mean.
    fn raise_hollows(&mut self, rim: &[u32], triangles: &mut List<[u32; 3]>) {
        let mean: f64 = rim.iter().map(|&corner| self.levels[corner as usize] / rim.len() as f64).sum();
        for k in 0..triangles.len() {
            let corners @ [a, b, c] = triangles[k];
            if corners.iter().all(|&corner| self.levels[corner as usize] == 0.0) && !self.is_sliver(corners) {
                let middle = self.add_average(&corners);
                self.levels[middle as usize] = mean;
                triangles[k] = [middle, a, b];
                triangles.extend([[middle, b, c], [middle, c, a]]);
            }
        }
    }
}
