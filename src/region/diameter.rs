//! The greatest distance between two points of a set.

use crate::base::bounds::Bounds;
use crate::base::list::List;
use crate::base::scratch::scratch_list;
use crate::base::vector::{dot, greater, longest_axis, norm, sub, vector};

/// Sets up to this size are compared pair by pair.
const SMALL: usize = 48;

pub fn diameter<const D: usize>(points: &[[f64; D]]) -> f64 {
    let mut longest = [0.0; D];
    if points.len() <= SMALL {
        (0..points.len()).for_each(|k| compare(&points[k..=k], &points[k + 1..], &mut longest));
    } else {
        let mut order = scratch_list!(u32);
        order.extend(0..points.len() as u32);
        let mut boxes = scratch_list!(f64);
        let root = Group { node: 1, start: 0, end: points.len() };
        let mut tree = Tree { points, order: &mut order, boxes: &mut boxes };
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
        (self.len() > 8)
            .then_some([Self { node, end: middle, ..self }, Self { node: node + 1, start: middle, ..self }])
    }
}

/// A k-d tree, which spares the pairs of groups whose boxes are too close to matter.
struct Tree<'a, const D: usize> {
    points: &'a [[f64; D]],
    order: &'a mut [u32],
    /// The low and high corner of each node.
    boxes: &'a mut List<f64>,
}

impl<const D: usize> Tree<'_, D> {
    fn build(&mut self, group: Group) {
        let (points, members) = (self.points, &mut self.order[group.start..group.end]);
        let bounds = Bounds::of_corners(points, members);
        let corners = &mut self.boxes.space(2 * D * (group.node + 1))[2 * D * group.node..];
        corners.copy_from_slice([bounds.low, bounds.high].as_flattened());
        if let Some(halves) = group.halves() {
            let axis = longest_axis(bounds.sides());
            let along = |k: &u32| points[*k as usize][axis];
            members.select_nth_unstable_by(halves[0].len(), |a, b| along(a).total_cmp(&along(b)));
            halves.into_iter().for_each(|half| self.build(half));
        }
    }

    /// A bound on the squared distance between the points of two groups.
    fn reach(&self, a: Group, b: Group) -> f64 {
        let corners = self.boxes.as_chunks::<D>().0;
        let span = |a: Group, b: Group| sub(corners[2 * a.node + 1], corners[2 * b.node]);
        let chord: [f64; D] = vector(|axis| greater(span(a, b)[axis], span(b, a)[axis]));
        dot(chord, chord)
    }

    fn search(&self, a: Group, b: Group, longest: &mut [f64; D]) {
        if self.reach(a, b) <= dot(*longest, *longest) {
            return;
        }
        let (large, small) = if a.len() >= b.len() { (a, b) } else { (b, a) };
        if let Some(mut halves) = large.halves() {
            halves.sort_unstable_by(|&x, &y| self.reach(y, small).total_cmp(&self.reach(x, small)));
            return halves.into_iter().for_each(|half| self.search(half, small, longest));
        }
        let point = |k: usize| [self.points[self.order[k] as usize]];
        (a.start..a.end).for_each(|i| (b.start..b.end).for_each(|j| compare(&point(i), &point(j), longest)));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tree_finds_what_all_pairs_find() {
        let mut random = fastrand::Rng::with_seed(1);
        for n in [49, 200, 1500] {
            let points: Vec<[f64; 3]> = (0..n).map(|_| vector(|_| random.f64())).collect();
            let all_pairs = points.iter().flat_map(|&a| points.iter().map(move |&b| norm(sub(a, b))));
            assert_eq!(diameter(&points), all_pairs.fold(0.0, f64::max));
        }
    }
}
