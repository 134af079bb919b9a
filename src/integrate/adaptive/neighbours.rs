//! Finds the subregions that lie near a given one and are sampled far more coarsely.

use super::subregion::Subregion;
use crate::host::limits::MAX_DIM;
use crate::host::list::List;
use crate::host::scratch::{Scratch, scratch_list};
use crate::index::sort::CompactSort;
use crate::math::bounds::Bounds;
use crate::math::vector::{Point, greater, longest_axis, vector};

/// Nodes this much farther apart than those that resolve a peak may misjudge it.
const COARSER: f64 = 3.0;

/// A subregion, or the most that any subregion of a subtree has.
#[derive(Clone, Copy)]
struct Summary {
    bounds: Bounds<MAX_DIM>,
    /// The spacings of the nodes, widest first.
    spacings: Point,
    is_new: bool,
}

impl Summary {
    fn of(subregion: &Subregion) -> Self {
        let mut spacings = subregion.footprint.spacings;
        spacings.compact_sort_by(|a, b| b.total_cmp(a));
        Self { bounds: subregion.footprint.bounds, spacings, is_new: subregion.is_new }
    }

    fn join(self, other: Self) -> Self {
        Self {
            bounds: Bounds::of([self.bounds.low, self.bounds.high, other.bounds.low, other.bounds.high]),
            spacings: vector(|k| greater(self.spacings[k], other.spacings[k])),
            is_new: self.is_new || other.is_new,
        }
    }
}

struct KdNode {
    subregion: usize,
    own: Summary,
    subtree: Summary,
}

/// A k-d tree, in which the middle node of a range is the root of its two halves.
pub struct Neighbours(Scratch<List<KdNode>>);

impl Neighbours {
    pub fn new(subregions: &[Subregion]) -> Self {
        let mut nodes = scratch_list!(KdNode);
        nodes.extend(subregions.iter().map(Summary::of).enumerate().map(|(subregion, own)| KdNode {
            subregion,
            own,
            subtree: own,
        }));
        arrange(&mut nodes);
        Self(nodes)
    }

    /// Pairs of which neither is new are left out.
    pub fn for_each_coarser(&self, fine: &Subregion, visit: &mut dyn FnMut(usize)) {
        // A whole chart is thin because of the region's shape, and not because of the integrand.
        let (own, n_compared) = (Summary::of(fine), if fine.is_halved() { fine.dim } else { 1 });
        let qualifies = |other: &Summary| {
            (own.is_new || other.is_new)
                && (0..n_compared).any(|k| other.spacings[k] > COARSER * own.spacings[k])
                && other.bounds.meets(&own.bounds, 0.0)
        };
        search(&self.0, &qualifies, visit);
    }
}

fn arrange(nodes: &mut [KdNode]) {
    let Some(all) = nodes.iter().map(|node| node.own).reduce(Summary::join) else { return };
    let axis = longest_axis(Bounds::of(nodes.iter().map(|node| node.own.bounds.middle())).sides());
    let place = |node: &KdNode| node.own.bounds.low[axis] + node.own.bounds.high[axis];
    nodes.quickselect_by(nodes.len() / 2, |a, b| place(a).total_cmp(&place(b)));
    let (below, rest) = nodes.split_at_mut(nodes.len() / 2);
    let (root, above) = rest.split_first_mut().expect("there is a node");
    root.subtree = all;
    arrange(below);
    arrange(above);
}

fn search(nodes: &[KdNode], qualifies: &impl Fn(&Summary) -> bool, visit: &mut dyn FnMut(usize)) {
    let middle = nodes.len() / 2;
    let Some(root) = nodes.get(middle).filter(|root| qualifies(&root.subtree)) else { return };
    if qualifies(&root.own) {
        visit(root.subregion);
    }
    search(&nodes[..middle], qualifies, visit);
    search(&nodes[middle + 1..], qualifies, visit);
}
