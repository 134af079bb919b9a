//! The greatest distance between two points of a set.

use crate::host::list::List;
use crate::host::scratch::scratch_list;
use crate::index::sort::CompactSort;
use crate::math::bounds::Bounds;
use crate::math::vector::{Point, add, dot, fit, greater, lesser, longest_axis, norm, sub, vector};

/// Sets up to this size are compared pair by pair.
const SMALL: usize = 48;

/// A group up to this size is quicker to scan than to divide.
const LEAF: usize = 8;

/// Each point has `dim` coordinates.
pub fn diameter(coords: &[f64], dim: usize) -> f64 {
    match dim {
        2 => diameter_in::<2>(coords.as_chunks().0),
        3 => diameter_in::<3>(coords.as_chunks().0),
        _ => {
            let mut points = scratch_list!(Point);
            points.extend(coords.chunks(dim).map(fit));
            diameter_in(&points)
        }
    }
}

fn diameter_in<const D: usize>(points: &[[f64; D]]) -> f64 {
    let mut longest = [0.0; D];
    if points.len() <= SMALL {
        (0..points.len()).for_each(|k| compare(&points[k..=k], &points[k + 1..], &mut longest));
    } else {
        let mut copy = scratch_list!(f64);
        copy.assign(points.as_flattened());
        let (mut boxes, mut radii) = (scratch_list!(f64), scratch_list!(f64));
        let root = Group { node: 1, start: 0, end: points.len() };
        let mut tree = Tree {
            points: copy.as_chunks_mut().0,
            center: Bounds::around(points).middle(),
            boxes: &mut boxes,
            radii: &mut radii,
        };
        tree.build(root);
        tree.search(root, root, &mut longest);
    }
    norm(longest)
}

#[inline]
fn compare<const D: usize>(some: &[[f64; D]], others: &[[f64; D]], longest: &mut [f64; D]) {
    let mut most = dot(*longest, *longest);
    for &a in some {
        for chord in others.iter().map(|&b| sub(a, b)) {
            if dot(chord, chord) > most {
                (most, *longest) = (dot(chord, chord), chord);
            }
        }
    }
}

/// A node of the tree, numbered as in a heap, and its range of the ordered points.
#[derive(Clone, Copy)]
struct Group {
    node: usize,
    start: usize,
    end: usize,
}

impl Group {
    fn len(self) -> usize {
        self.end - self.start
    }

    fn halves(self) -> Option<[Self; 2]> {
        let (node, middle) = (2 * self.node, self.start + self.len() / 2);
        (self.len() > LEAF)
            .then_some([Self { node, end: middle, ..self }, Self { node: node + 1, start: middle, ..self }])
    }
}

/// A k-d tree, which spares the pairs of groups whose boxes are too close to matter.
struct Tree<'a, const D: usize> {
    points: &'a mut [[f64; D]],
    center: [f64; D],
    /// The low and high corner of each node.
    boxes: &'a mut List<f64>,
    /// The greatest squared distance of each node's points from the center.
    radii: &'a mut List<f64>,
}

impl<const D: usize> Tree<'_, D> {
    fn build(&mut self, group: Group) {
        let members = &mut self.points[group.start..group.end];
        let bounds = Bounds::around(members);
        let corners = &mut self.boxes.space(2 * D * (group.node + 1))[2 * D * group.node..];
        corners.copy_from_slice([bounds.low, bounds.high].as_flattened());
        let spokes = members.iter().map(|&x| sub(x, self.center));
        self.radii.space(group.node + 1)[group.node] = spokes.fold(0.0, |most, x| greater(most, dot(x, x)));
        if let Some(halves) = group.halves() {
            let axis = longest_axis(bounds.sides());
            members.quickselect_by(halves[0].len(), |a, b| a[axis].total_cmp(&b[axis]));
            halves.into_iter().for_each(|half| self.build(half));
        }
    }

    /// A bound on the squared distance between the points of two groups.
    fn reach(&self, a: Group, b: Group) -> f64 {
        let corners = self.boxes.as_chunks::<D>().0;
        let span = |a: Group, b: Group| sub(corners[2 * a.node + 1], corners[2 * b.node]);
        let chord: [f64; D] = vector(|axis| greater(span(a, b)[axis], span(b, a)[axis]));
        // On a round body the boxes' corners stick out. There, |x - y|² = 2 |x|² + 2 |y|² - |x + y|² is tighter.
        let sum = |end: usize| {
            add(sub(corners[2 * a.node + end], self.center), sub(corners[2 * b.node + end], self.center))
        };
        let least: [f64; D] = vector(|axis| greater(greater(sum(0)[axis], -sum(1)[axis]), 0.0));
        let squares = (2.0 + 32.0 * f64::EPSILON) * (self.radii[a.node] + self.radii[b.node]);
        lesser(dot(chord, chord), squares - dot(least, least))
    }

    fn search(&self, a: Group, b: Group, longest: &mut [f64; D]) {
        if self.reach(a, b) <= dot(*longest, *longest) {
            return;
        }
        let (large, small) = if a.len() >= b.len() { (a, b) } else { (b, a) };
        if let Some(mut halves) = large.halves() {
            halves.compact_sort_by(|&x, &y| self.reach(y, small).total_cmp(&self.reach(x, small)));
            return halves.into_iter().for_each(|half| self.search(half, small, longest));
        }
        compare(&self.points[a.start..a.end], &self.points[b.start..b.end], longest);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::vector::unit;

    #[test]
    fn the_tree_finds_what_all_pairs_find() {
        let mut random = fastrand::Rng::with_seed(1);
        for (n, is_round) in [(49, false), (200, false), (1500, false), (1500, true)] {
            let cloud = (0..n).map(|_| vector(|_| random.f64() - 0.5));
            let points: Vec<[f64; 3]> = cloud.map(|x| if is_round { unit(x) } else { x }).collect();
            let all_pairs = points.iter().flat_map(|&a| points.iter().map(move |&b| norm(sub(a, b))));
            assert_eq!(diameter_in(&points), all_pairs.fold(0.0, f64::max));
        }
    }
}
