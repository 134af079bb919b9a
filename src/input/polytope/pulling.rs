//! The paper's recursion: a convex face is swept from its lowest vertex over those of its own facets that
//! miss that vertex, down to simplices. A face shared by two facets is thus cut alike in both.

use super::budget::Budget;
use super::sets::Marks;
use crate::host::error::Result;
use crate::host::limits::MAX_DIM;
use crate::host::scratch::scratch;
use crate::index::loops::Loops;

pub struct Puller<'a> {
    /// Receives simplices of `dim` corners, in ascending order.
    pub simplices: &'a mut Loops,
    pub dim: usize,
    pub n_vertices: usize,
    pub budget: &'a mut Budget,
}

/// The methods answer false if the sets are not the faces of any polytope.
impl Puller<'_> {
    /// Cuts up every facet of a convex polytope, each as its own part.
    pub fn boundary(&mut self, facets: &Loops) -> Result<bool> {
        let mut marks = scratch!(Marks);
        for k in 0..facets.faces.len() {
            if !self.wall(facets, k, [0; MAX_DIM], 0, facets.faces[k].part, &mut marks)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Cuts up one facet, given its ridges.
    pub fn facet(&mut self, ridges: &Loops, part: u32) -> Result<bool> {
        let mut marks = scratch!(Marks);
        self.sweep(ridges, [0; MAX_DIM], 0, part, &mut marks)
    }

    /// Cuts up the face that `walls` bound, and joins each piece to the first `depth` of `apexes`.
    fn sweep(
        &mut self,
        walls: &Loops,
        mut apexes: [u32; MAX_DIM],
        depth: usize,
        part: u32,
        marks: &mut Marks,
    ) -> Result<bool> {
        let apex = walls.iter().filter_map(|(_, wall)| wall.first()).min();
        let Some(&apex) = apex.filter(|_| walls.faces.len() >= self.dim - depth) else { return Ok(false) };
        apexes[depth] = apex;
        for (k, (_, wall)) in walls.iter().enumerate() {
            if wall.first() != Some(&apex) && !self.wall(walls, k, apexes, depth + 1, part, marks)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Likewise for wall `k`, whose own walls are where it meets the others.
    fn wall(
        &mut self,
        walls: &Loops,
        k: usize,
        apexes: [u32; MAX_DIM],
        depth: usize,
        part: u32,
        marks: &mut Marks,
    ) -> Result<bool> {
        let (own, n_corners) = (walls.of(&walls.faces[k]), self.dim - depth);
        self.budget.spend(64)?;
        if own.len() == n_corners {
            self.simplices.push(apexes[..depth].iter().chain(own).copied(), part, true);
            return self.budget.admit_simplices(self.simplices.faces.len()).map(|()| true);
        }
        if own.len() < n_corners || n_corners <= 2 {
            return Ok(false);
        }
        let mut inner = scratch!(Loops);
        marks.set(self.n_vertices, own);
        let others = walls.iter().enumerate().filter(|&(j, _)| j != k).map(|(j, (_, set))| (j as u32, set));
        marks.sections(others, n_corners - 1, &mut inner, self.budget)?;
        self.sweep(&inner, apexes, depth, part, marks)
    }
}
