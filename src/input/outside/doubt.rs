//! Finds the few simplices of a shell that could stick out of another by more than the allowance.
//!
//! A face that is flush with the other shell crosses its simplices all over, so following its edges there takes
//! quadratic time or worse. Drawn in by the allowance, it meets nothing, which proves as much.

use super::segments::{for_each_hit, list_edges};
use crate::host::list::List;
use crate::host::scratch::{scratch, scratch_list};
use crate::index::box_tree::{BoxTree, Items};
use crate::index::equal_points::first_of_equals;
use crate::index::numbering::NumberingTable;
use crate::math::vector::{add_scaled, dot, scale, unit};
use crate::region::surface::{Surface, normal};

/// The memory of the search.
#[derive(Default)]
pub struct Doubts<const D: usize> {
    /// The vertices of the shell as it is drawn in, and the way that each has moved.
    points: List<[f64; D]>,
    ways: List<[f64; D]>,
    /// Of that shell, and in the end of the simplices in doubt.
    corners: List<u32>,
    tree: BoxTree<D>,
}

impl<const D: usize> Doubts<D> {
    /// The simplices of `inner` that do not lie within `outer` once they are drawn in. `inner` faces outward unless
    /// `reversed` says so of a simplex. `near` has each edge of `outer` that comes within the allowance of it.
    pub fn find<'a>(
        &'a mut self,
        inner: Surface<'a, D>,
        reversed: impl Fn(usize) -> bool,
        outer: Surface<D>,
        near: impl Iterator<Item = [[f64; D]; 2]>,
        allowance: f64,
    ) -> Surface<'a, D> {
        self.draw_in(inner.items, reversed, allowance);
        let items = Items { points: &self.points, corners: &self.corners, ..inner.items };
        self.tree.build(items);
        let drawn = Surface { items, tree: &self.tree, ..inner };

        let (mut is_pierced, mut is_outside) = (scratch_list!(bool), scratch_list!(bool));
        is_pierced.resize(items.len(), false);
        near.for_each(|edge| for_each_hit(drawn, edge, |simplex, _| is_pierced[simplex] = true));
        is_outside.extend(self.points.iter().map(|&x| !outer.encloses(x)));
        let mut crossing = scratch_list!([u32; 2]);
        list_edges(drawn, 0..items.len(), &mut crossing);
        crossing.retain(|edge| {
            let mut crosses = false;
            for_each_hit(outer, edge.map(|k| self.points[k as usize]), |_, _| crosses = true);
            crosses
        });

        let mut doubted = scratch_list!(u32);
        for simplex in 0..items.len() {
            let corners = items.corners_of(simplex);
            let crosses_from = |a: u32| corners.iter().any(|&b| crossing.binary_search(&[a, b]).is_ok());
            if is_pierced[simplex] || corners.iter().any(|&a| is_outside[a as usize] || crosses_from(a)) {
                doubted.extend_from_slice(inner.items.corners_of(simplex));
            }
        }
        self.corners.assign(&doubted);
        let items = Items { corners: &self.corners, ..inner.items };
        self.tree.build(items);
        Surface { items, tree: &self.tree, ..inner }
    }

    /// Moves each vertex by `depth`, as far as may be to the inside of all its simplices. Any way would be sound.
    fn draw_in(&mut self, shell: Items<D>, reversed: impl Fn(usize) -> bool, depth: f64) {
        let (mut table, mut first) = (scratch!(NumberingTable), scratch_list!(u32));
        let mut numbering = table.start(shell.corners.len());
        self.points.clear();
        self.corners.clear();
        for &corner in shell.corners {
            self.corners.push(numbering.number(corner.into()));
            if numbering.count() > self.points.len() {
                self.points.push(shell.points[corner as usize]);
            }
        }
        first_of_equals(self.points.as_flattened(), D, &mut first);
        self.corners.iter_mut().for_each(|corner| *corner = first[*corner as usize]);

        // Each simplex adds only what its own normal lacks, so a face counts once however finely it is divided.
        self.ways.reset(self.points.len(), [0.0; D]);
        for (simplex, corners) in self.corners.chunks(shell.size).enumerate() {
            let inward = scale(unit(normal(shell, simplex)), if reversed(simplex) { 1.0 } else { -1.0 });
            for &corner in corners {
                let way = &mut self.ways[corner as usize];
                *way = add_scaled(*way, (1.0 - dot(*way, inward)).max(0.0), inward);
            }
        }
        for vertex in 0..self.points.len() {
            self.points[vertex] = add_scaled(self.points[vertex], depth, unit(self.ways[vertex]));
        }
        // The twins that no corner names stay with the vertex that stands for them.
        (0..first.len()).for_each(|twin| self.points[twin] = self.points[first[twin] as usize]);
    }
}
