//! Keeps a surface closed by vertex number, so that a later cut finds no crack in it.

use crate::host::list::List;
use crate::host::scratch::scratch_list;
use crate::index::loops::{Loops, edges};
use crate::index::sort::CompactSort;
use crate::math::vector::{Xyz, cross, max_norm, norm, sub};
use crate::planar::Edge;
use crate::planar::chain::cancel_opposites;
use crate::region::face::stitch;
use crate::region::lineage::Lineage;

/// The edges that a surface with the given ones lacks.
pub fn find_open(given: impl Iterator<Item = Edge>, open: &mut List<Edge>) {
    open.refill(given.map(|[a, b]| [b, a]));
    cancel_opposites(open);
}

/// Visits triangles that close these open edges. The smallest ear goes first, so a crack gets no area.
pub fn fill(points: &[Xyz], open: &mut List<Edge>, mut visit: impl FnMut([u32; 3])) {
    let area = |triangle: [u32; 3]| {
        let [a, b, c] = triangle.map(|corner| points[corner as usize]);
        norm(cross(sub(a, b), sub(c, b)))
    };
    let least = |a: &(f64, [u32; 3]), b: &(f64, [u32; 3])| a.0.total_cmp(&b.0);
    let mut triangles = scratch_list!([u32; 3]);
    loop {
        open.quicksort();
        let leaving =
            |b: u32| open[open.partition_point(|e| e[0] < b)..].iter().take_while(move |e| e[0] == b);
        let ears = open.iter().flat_map(|&[a, b]| leaving(b).map(move |&[_, c]| [a, b, c]));
        let Some((size, ear @ [_, tip, _])) = ears.map(|ear| (area(ear), ear)).min_by(least) else { return };
        // The two lips of a crack may share no vertex. The tip is then joined to its twin on the other.
        let distance = |other: &u32| max_norm(sub(points[*other as usize], points[tip as usize]));
        let others = open.iter().map(|edge| edge[0]).filter(|&other| other != tip);
        let twin = others.min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(tip);
        let at_tip = open.iter().filter(|edge| edge.contains(&tip) && !edge.contains(&twin));
        triangles.refill(at_tip.map(|&[a, b]| [a, b, twin]));
        if triangles.is_empty() || 0.5 * size <= triangles.iter().map(|&triangle| area(triangle)).sum() {
            triangles.assign(&[ear]);
        }
        for &triangle in triangles.iter() {
            visit(triangle);
            open.extend(edges(&triangle).map(|[a, b]| [b, a]));
        }
        cancel_opposites(open);
    }
}

/// A vertex on an edge of the cut, and how far it is from the lower-numbered end.
#[derive(Clone, Copy)]
struct Stitch {
    edge: Edge,
    along: f64,
    vertex: u32,
}

/// The vertices that hang on edges of the cut, because each block divides its share of such an edge by itself.
#[derive(Default)]
pub struct Seams {
    /// Each vertex's stitch, if it is one.
    of_vertex: List<Option<Stitch>>,
    /// By edge, and in order along it.
    sorted: List<Stitch>,
}

impl Seams {
    /// The vertices from `first` on were added by the tiling, as the last blends of `lineage`.
    pub fn find(&mut self, lineage: &Lineage, levels: &[f64], first: usize) {
        self.of_vertex.reset(levels.len(), None);
        let n_given = levels.len() - lineage.blends().count();
        for (vertex, terms) in (n_given..).zip(lineage.blends()).skip(first - n_given) {
            if let &[(a, _), (b, t)] = terms
                && levels[a as usize] == 0.0
                && levels[b as usize] == 0.0
            {
                let [from, to] = self.place([a, b]);
                let along = from.along + t * (to.along - from.along);
                self.of_vertex[vertex] = Some(Stitch { along, vertex: vertex as u32, ..from });
            }
        }
        self.sorted.refill(self.of_vertex.iter().flatten().copied());
        self.sorted.quicksort_by(Stitch::order);
    }

    /// Where two vertices stand on the whole edge of which they bound a stretch.
    fn place(&self, ends: Edge) -> [Stitch; 2] {
        let on = |edge: Edge, vertex: u32| match edge.iter().position(|&end| end == vertex) {
            // The ends come before and after any stitch that rounds to the same place.
            Some(end) => Some(Stitch { edge, along: end as f64, vertex: [0, u32::MAX][end] }),
            None => self.of_vertex[vertex as usize].filter(|stitch| stitch.edge == edge),
        };
        let own = [ends[0].min(ends[1]), ends[0].max(ends[1])];
        let wholes = ends.iter().filter_map(|&end| self.of_vertex[end as usize]).map(|stitch| stitch.edge);
        let found = wholes.chain([own]).find_map(|edge| Some([on(edge, ends[0])?, on(edge, ends[1])?]));
        found.unwrap_or([Stitch { edge: own, along: 0.0, vertex: 0 }; 2])
    }

    /// Lists in each edge the vertices that hang on it.
    pub fn sew(&self, facets: &mut Loops) {
        if self.sorted.is_empty() {
            return;
        }
        stitch::rewrite_edges(facets, |ends, corners| {
            let [from, to] = self.place(ends);
            let is_forward = from.order(&to).is_lt();
            let (low, high) = if is_forward { (from, to) } else { (to, from) };
            let rest = &self.sorted[self.sorted.partition_point(|stitch| stitch.order(&low).is_le())..];
            corners.push(ends[0]);
            let start = corners.len();
            corners.extend(rest.iter().take_while(|stitch| stitch.order(&high).is_lt()).map(|s| s.vertex));
            if !is_forward {
                corners[start..].reverse();
            }
        });
    }
}

impl Stitch {
    fn order(&self, other: &Self) -> std::cmp::Ordering {
        self.edge
            .cmp(&other.edge)
            .then(self.along.total_cmp(&other.along))
            .then(self.vertex.cmp(&other.vertex))
    }
}
