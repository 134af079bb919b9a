//! A tree of boxes round simplices, which finds those near a segment.
//!
//! A box may be turned to fit its simplices, because long thin ones that run askew share their upright boxes.

use std::ops::Range;

use crate::host::list::List;
use crate::index::sort::CompactSort;
use crate::math::bounds::Bounds;
use crate::math::vector::{
    abs, add, add_scaled, dot, greater, greatest, least, lesser, max_norm, scale, sub, unit, vector,
};

/// Centers that spread along an axis by less than this share of their widest spread differ there only by rounding.
const NO_SPREAD: f64 = 1e-9;

/// A group up to this size is quicker to scan than to divide.
const LEAF: usize = 8;

/// Halving across an axis separates items whose centers spread this many times wider than one of them.
const SEPARABLE: f64 = 4.0;

/// Orthonormal rows, or `None` for the coordinate axes.
type Axes<const D: usize> = Option<[[f64; D]; D]>;

#[inline(always)]
fn along<const D: usize>(axes: &Axes<D>, x: [f64; D]) -> [f64; D] {
    axes.as_ref().map_or(x, |axes| vector(|k| dot(axes[k], x)))
}

/// The items to sort into a tree, each with `size` corners.
#[derive(Clone, Copy)]
pub struct Items<'a, const D: usize> {
    pub points: &'a [[f64; D]],
    pub corners: &'a [u32],
    pub size: usize,
}

impl<const D: usize> Items<'_, D> {
    pub fn len(&self) -> usize {
        self.corners.len() / self.size
    }

    #[inline(always)]
    pub fn corners_of(&self, item: usize) -> &[u32] {
        &self.corners[item * self.size..][..self.size]
    }

    #[inline(always)]
    pub fn corner(&self, item: usize, k: usize) -> [f64; D] {
        self.points[self.corners[item * self.size + k] as usize]
    }

    /// Axes along a segment in the plane, or along the longest edge and the normal of a triangle in space.
    fn axes_of(&self, item: usize) -> Axes<D> {
        let edge = |k: usize| sub(self.corner(item, (k + 1) % self.size), self.corner(item, k));
        let longest = (0..self.size).max_by(|&a, &b| max_norm(edge(a)).total_cmp(&max_norm(edge(b))))?;
        let (u, mut axes) = (unit(edge(longest)), [[0.0; D]; D]);
        axes[0] = u;
        if D == 2 {
            axes[D - 1] = vector(|k| [-u[D - 1], u[0]][k]);
        } else {
            // The second pass takes out what rounding left of the first.
            let across = |x: [f64; D]| unit(add_scaled(x, -dot(x, u), u));
            let v = across(across(edge((longest + 1) % self.size)));
            let normal = vector(|k| u[(k + 1) % D] * v[(k + 2) % D] - u[(k + 2) % D] * v[(k + 1) % D]);
            (axes[D / 2], axes[D - 1]) = (v, normal);
        }
        let is_sound = (dot(axes[D - 1], axes[D - 1]) - 1.0).abs() <= 8.0 * f64::EPSILON;
        (is_sound && dot(u, axes[D / 2]).abs() <= 8.0 * f64::EPSILON).then_some(axes)
    }
}

#[derive(Clone, Copy)]
struct Branch<const D: usize> {
    axes: Axes<D>,
    /// The box along those axes, from the tree's origin.
    middle: [f64; D],
    half: [f64; D],
    /// The first node that is no descendant, and the items of a leaf.
    after: u32,
    leaf: [u32; 2],
}

impl<const D: usize> Branch<D> {
    /// A segment misses a box just if their shadows are apart on an axis, or in a plane of two axes.
    #[inline(always)]
    fn meets(&self, middle: [f64; D], half: [f64; D], margin: f64) -> bool {
        let (offset, half) = (sub(along(&self.axes, middle), self.middle), along(&self.axes, half));
        let (room, span) = (add(self.half, [margin; D]), abs(half));
        let mut meets = true;
        for i in 0..D {
            meets &= offset[i].abs() <= room[i] + span[i];
            for j in 0..i {
                meets &= (offset[i] * half[j] - offset[j] * half[i]).abs()
                    <= room[i] * span[j] + room[j] * span[i];
            }
        }
        meets
    }
}

/// Nodes stand in depth-first order.
pub struct BoxTree<const D: usize> {
    nodes: List<Branch<D>>,
    /// Each item, with its center along the axes of the last node that held it.
    order: List<(u32, [f64; D])>,
    origin: [f64; D],
}

impl<const D: usize> Default for BoxTree<D> {
    fn default() -> Self {
        Self { nodes: List::new(), order: List::new(), origin: [0.0; D] }
    }
}

impl<const D: usize> BoxTree<D> {
    pub fn build(&mut self, items: Items<D>) {
        self.fill(items, items.size == D && matches!(D, 2 | 3));
    }

    /// For items that stand for the upright boxes round their corners.
    pub fn build_upright(&mut self, items: Items<D>) {
        self.fill(items, false);
    }

    fn fill(&mut self, items: Items<D>, may_turn: bool) {
        self.nodes.clear();
        self.order.refill((0..items.len() as u32).map(|item| (item, [0.0; D])));
        if items.len() > 0 {
            self.origin = items.corner(0, 0);
            self.add_node(items, 0..items.len(), may_turn && items.len() > 4 * LEAF);
        }
    }

    fn add_node(&mut self, items: Items<D>, range: Range<usize>, may_turn: bool) {
        let (origin, members) = (self.origin, &mut self.order[range.clone()]);
        let box_of = |axes: &Axes<D>, item: u32| {
            Bounds::of((0..items.size).map(|k| along(axes, sub(items.corner(item as usize, k), origin))))
        };
        // A few members show whether the box of one of them would fit better than an upright one.
        let girth = |axes: &Axes<D>| {
            let samples =
                members.iter().step_by(members.len().div_ceil(LEAF)).map(|member| box_of(axes, member.0));
            let sides =
                samples.reduce(|a, b| Bounds::of([a.low, a.high, b.low, b.high])).unwrap_or_default().sides();
            (0..D).map(|k| if D == 2 { sides[k] } else { sides[k] * sides[(k + 1) % D] }).sum::<f64>()
        };
        let turned = if may_turn { items.axes_of(members[members.len() / 2].0 as usize) } else { None };
        let axes = if turned.is_some() && girth(&turned) < girth(&None) { turned } else { None };

        let ([mut low, mut first], [mut high, mut last]) = ([[f64::MAX; D]; 2], [[f64::MIN; D]; 2]);
        let mut widths = [0.0; D];
        for (item, center) in members.iter_mut() {
            let own = box_of(&axes, *item);
            (*center, widths) = (own.middle(), add(widths, own.sides()));
            (low, high) = (least(low, own.low), greatest(high, own.high));
            (first, last) = (least(first, *center), greatest(last, *center));
        }
        let (bounds, place, count) = (Bounds { low, high }, self.nodes.len(), members.len());
        let half = add(scale(bounds.sides(), 0.5), [8.0 * bounds.ulp(); D]);
        self.nodes.push(Branch { axes, middle: bounds.middle(), half, after: 0, leaf: [0; 2] });
        if count <= LEAF {
            self.nodes[place].leaf = [range.start as u32, range.end as u32];
        } else {
            // The widest of the axes that separate, else the one that comes nearest to it.
            let spread = sub(last, first);
            let merit = |k: usize| {
                let ratio = spread[k] * count as f64 / greater(widths[k], f64::MIN_POSITIVE);
                [lesser(ratio, SEPARABLE), spread[k]]
            };
            let is_wide = |k: usize| spread[k] > NO_SPREAD * max_norm(spread);
            let axis = (0..D)
                .filter(|&k| is_wide(k))
                .reduce(|a, b| if merit(b) > merit(a) { b } else { a })
                .unwrap_or(0);
            members.quickselect_by(count / 2, |a, b| a.1[axis].total_cmp(&b.1[axis]));
            self.add_node(items, range.start..range.start + count / 2, may_turn);
            self.add_node(items, range.start + count / 2..range.end, may_turn);
        }
        self.nodes[place].after = self.nodes.len() as u32;
    }

    /// Visits every item that is within `margin` of the segment, and some others. Returns how many boxes and
    /// items that took.
    #[inline]
    pub fn near(&self, [from, to]: [[f64; D]; 2], margin: f64, mut visit: impl FnMut(usize)) -> usize {
        let half = scale(sub(to, from), 0.5);
        let middle = add(sub(from, self.origin), half);
        let margin = margin + 16.0 * f64::EPSILON * (max_norm(middle) + max_norm(half));
        let (mut next, mut work) = (0, 0);
        while let Some(node) = self.nodes.get(next) {
            work += 1;
            if node.meets(middle, half, margin) {
                let members = &self.order[node.leaf[0] as usize..node.leaf[1] as usize];
                members.iter().for_each(|member| visit(member.0 as usize));
                (next, work) = (next + 1, work + members.len());
            } else {
                next = node.after as usize;
            }
        }
        work
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::vector::lerp;

    /// The mean work of a search from one long thin triangle of a slanted tube, each of which must find itself.
    fn work_on_a_tube(n: u32) -> f64 {
        let place = |k: u32| {
            let ((y, x), z) =
                ((f64::from(k / 2) / f64::from(n) * std::f64::consts::TAU).sin_cos(), f64::from(k % 2));
            [x + 2.0 * z, y - z, z + 0.3 * x]
        };
        let points: Vec<[f64; 3]> = (0..2 * n + 2).map(place).collect();
        let corners: Vec<u32> = (0..2 * n).flat_map(|k| [k, k + 1, k + 2]).collect();
        let (items, mut tree) = (Items { points: &points, corners: &corners, size: 3 }, BoxTree::default());
        tree.build(items);
        let work = (0..items.len()).map(|item| {
            let ([a, b, c], mut found) = ([0, 1, 2].map(|k| items.corner(item, k)), false);
            let work = tree.near([lerp(a, b, 0.2), lerp(c, b, 0.9)], 0.0, |other| found |= other == item);
            assert!(found);
            work
        });
        work.sum::<usize>() as f64 / items.len() as f64
    }

    #[test]
    fn a_search_among_long_thin_triangles_takes_logarithmic_work() {
        let (few, many) = (work_on_a_tube(500), work_on_a_tube(5000));
        assert!(many < 2.0 * few && many < 200.0, "{few}, {many}");
    }
}
