//! Checks that faces close, and finds which to turn over.
//!
//! Faces that share an edge with no third face must run along it in opposite directions. That joins them
//! into patches, each of which is turned as a whole.

use super::shells::turn_patches_outward;
use crate::host::list::List;
use crate::host::scratch::{scratch, scratch_list};
use crate::index::loops::{Loops, edges};
use crate::index::numbering::{Beside, NumberingTable};
use crate::math::bounds::Bounds;
use crate::region::face::stitch;

/// An edge that is open, if an odd number of faces use it, or else one at which they cannot agree.
pub struct Defect {
    pub edge: [u32; 2],
    pub face: usize,
    pub uses: u32,
}

#[derive(Clone, Copy, Default)]
struct Uses {
    count: u32,
    /// The exclusive or of each use's [`tag`], so that either of two uses finds the other.
    tags: u32,
}

fn tag(face: usize, [a, b]: [u32; 2]) -> u32 {
    (face as u32) << 1 | u32::from(a < b)
}

#[derive(Default)]
pub struct Orientation {
    /// For each face, whether to turn it over. After that, all face outward or all face inward.
    pub reversed: List<bool>,
    table: NumberingTable,
    beside: List<Beside>,
    /// The edge that leaves each corner.
    edge_of: List<u32>,
    uses: List<Uses>,
    patch_of: List<u32>,
    /// The faces, patch by patch.
    order: List<u32>,
}

impl Orientation {
    /// `facets` tile `faces`, and have the face's position as their part.
    pub fn find(&mut self, vertices: &[[f64; 3]], faces: &Loops, facets: &Loops) -> Result<(), Defect> {
        if self.pair_edges(vertices.len(), faces) {
            return self.orient(vertices, faces, facets);
        }
        let mut stitched = scratch!(Loops);
        stitched.clone_from(faces);
        stitch::merge_equal_vertices(vertices, &mut stitched);
        if !self.pair_edges(vertices.len(), &stitched) {
            let tolerance = 2.0 * Bounds::around(vertices).round_off();
            stitch::split_at_hanging_nodes(vertices, &mut stitched, tolerance);
            self.pair_edges(vertices.len(), &stitched);
            self.find_defect(&stitched, |edge| self.uses[edge].count % 2 == 1)?;
        }
        self.orient(vertices, &stitched, facets)?;

        let mut balance = scratch_list!(i32);
        balance.resize(self.uses.len(), 0);
        for (face, edge, number) in self.half_edges(&stitched) {
            balance[number] += if (edge[0] < edge[1]) == self.reversed[face] { 1 } else { -1 };
        }
        self.find_defect(&stitched, |edge| balance[edge] != 0)
    }

    /// Numbers the edges, and tells whether each has exactly two uses.
    fn pair_edges(&mut self, n_vertices: usize, faces: &Loops) -> bool {
        let mut numbering = self.table.start(faces.corners.len());
        self.beside.reset(n_vertices, Beside::EMPTY);
        self.uses.reset(faces.corners.len(), Uses::default());
        let edge_of = self.edge_of.space(faces.corners.len());
        // A repeated vertex makes an edge from itself to itself, which two such faces would seem to share.
        let mut repeats = false;
        for (k, (face, corners)) in faces.iter().enumerate() {
            for (edge, number) in edges(corners).zip(&mut edge_of[face.start as usize..]) {
                repeats |= edge[0] == edge[1];
                *number = numbering.edge_beside(edge, &mut self.beside);
                let uses = &mut self.uses[*number as usize];
                *uses = Uses { count: uses.count + 1, tags: uses.tags ^ tag(k, edge) };
            }
        }
        self.uses.truncate(numbering.count());
        self.uses.iter().fold(!repeats, |paired, uses| paired & (uses.count == 2))
    }

    /// Each face's edges, with their numbers.
    fn half_edges(&self, faces: &Loops) -> impl Iterator<Item = (usize, [u32; 2], usize)> {
        faces.iter().enumerate().flat_map(move |(k, (face, corners))| {
            let numbers = &self.edge_of[face.start as usize..];
            edges(corners).zip(numbers).map(move |(edge, &number)| (k, edge, number as usize))
        })
    }

    fn find_defect(&self, faces: &Loops, is_bad: impl Fn(usize) -> bool) -> Result<(), Defect> {
        match self.half_edges(faces).find(|&(_, _, number)| is_bad(number)) {
            Some((face, edge, number)) => Err(Defect { edge, face, uses: self.uses[number].count }),
            None => Ok(()),
        }
    }

    fn orient(&mut self, vertices: &[[f64; 3]], faces: &Loops, facets: &Loops) -> Result<(), Defect> {
        if self.grow_patches(faces)? > 1 {
            let (order, mut junctions) = (&self.order[..self.reversed.len()], scratch_list!((u64, u32)));
            let shared = self.half_edges(faces).filter(|&(_, _, edge)| self.uses[edge].count > 2);
            junctions.extend(shared.map(|(face, _, edge)| (edge as u64, self.patch_of[face])));
            turn_patches_outward(vertices, facets, order, &self.patch_of, &mut junctions, &mut self.reversed);
        }
        Ok(())
    }

    /// Makes the faces of each patch agree, by a breadth-first search, and returns the number of patches.
    fn grow_patches(&mut self, faces: &Loops) -> Result<u32, Defect> {
        const UNSEEN: u32 = u32::MAX;
        let n = faces.faces.len();
        self.reversed.reset(n, false);
        self.patch_of.reset(n, UNSEEN);
        let (order, reversed, patch_of) = (self.order.space(n + 1), &mut *self.reversed, &mut *self.patch_of);
        let (mut n_patches, mut queued, mut seed) = (0, 0, 0);
        for done in 0..n {
            if done == queued {
                seed += patch_of[seed..].iter().take_while(|&&patch| patch != UNSEEN).count();
                (order[queued], patch_of[seed]) = (seed as u32, n_patches);
                (queued, n_patches) = (queued + 1, n_patches + 1);
            }
            let own = order[done] as usize;
            let face = &faces.faces[own];
            for (edge, &number) in edges(faces.of(face)).zip(&self.edge_of[face.start as usize..]) {
                let uses = self.uses[number as usize];
                if uses.count != 2 {
                    continue;
                }
                let other = ((uses.tags ^ tag(own, edge)) >> 1) as usize;
                let wanted = reversed[own] ^ (uses.tags & 1 == 0);
                let unseen = patch_of[other] == UNSEEN;
                if !unseen & (reversed[other] != wanted) {
                    return Err(Defect { edge, face: own, uses: 2 });
                }
                (reversed[other], patch_of[other], order[queued]) = (wanted, n_patches - 1, other as u32);
                queued += usize::from(unseen);
            }
        }
        Ok(n_patches)
    }
}
