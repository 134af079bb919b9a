//! A list of simplices of a boundary, which are measured first and then mapped all at once.

use std::ops::Range;

use super::doubtful;
use crate::host::error::Result;
use crate::host::limits::max_coordinate;
use crate::host::list::List;
use crate::host::scratch::{Scratch, scratch};
use crate::host::simd::{dispatch, with_dim};
use crate::index::loops::{Face, Loops};
use crate::math::vector::{add, cross, dot, fit, greater, max_norm, sub, unit};
use crate::reference::Reference;
use crate::reference::table::Table;
use crate::region::Cell;
use crate::sweep::Options;
use crate::sweep::map::{in_batches, map_boundary};
use crate::sweep::sink::{Room, Sink};

/// A Jacobian of this many times reach × extent is far above what rounding can give, and so of the right sign.
const CLEAR: f64 = 64.0 * f64::EPSILON;

/// The lists only grow, and their first `len` entries count.
#[derive(Default)]
pub struct Simplices {
    dim: usize,
    len: usize,
    /// The coordinates of `dim` corners each.
    corners: List<f64>,
    normals: List<f64>,
    /// (dim - 1)! times the measures.
    jacobians: List<f64>,
}

impl Simplices {
    #[inline]
    pub fn borrow(dim: usize) -> Scratch<Self> {
        let mut simplices = scratch!(Simplices);
        (simplices.dim, simplices.len) = (dim, 0);
        simplices
    }

    pub fn len(&self) -> usize {
        self.len
    }

    /// The corners, unit normal and Jacobian of each.
    pub fn iter(&self) -> impl Iterator<Item = (&[f64], &[f64], f64)> {
        let (dim, size) = (self.dim, self.dim * self.dim);
        (0..self.len).map(move |k| {
            (&self.corners[k * size..][..size], &self.normals[k * dim..][..dim], self.jacobians[k])
        })
    }

    /// The entries of the next `n` simplices.
    #[inline(always)]
    fn room(&mut self, dim: usize, n: usize) -> [&mut [f64]; 3] {
        let (start, end) = (self.len, self.len + n);
        [
            &mut self.corners.space(end * dim * dim)[start * dim * dim..],
            &mut self.normals.space(end * dim)[start * dim..],
            &mut self.jacobians.space(end)[start..],
        ]
    }

    pub fn add_part(&mut self, cell: &Cell, part: usize, options: &Options) -> Result {
        self.add_parts(cell, cell.facets.part(part as u32), options, &mut [])
    }

    /// Adds facets that make up whole parts. The number of a part's simplices goes to its place in `counts`, if it
    /// has one.
    #[inline]
    pub fn add_parts(
        &mut self,
        cell: &Cell,
        mut facets: &[Face],
        options: &Options,
        counts: &mut [i64],
    ) -> Result {
        loop {
            facets = &facets[self.add_clear_parts(&cell.coords, &cell.facets, facets, counts)..];
            let Some(own) = facets.chunk_by(|a, b| a.part == b.part).next() else { return Ok(()) };
            self.add_doubtful_part(cell, own, options, counts)?;
            facets = &facets[own.len()..];
        }
    }

    fn add_doubtful_part(
        &mut self,
        cell: &Cell,
        facets: &[Face],
        options: &Options,
        counts: &mut [i64],
    ) -> Result {
        let (dim, start) = (self.dim, self.len);
        doubtful::for_each_simplex(
            cell,
            facets,
            options.is_positive(),
            &mut |vertices, normal, jacobian| {
                let [corners, normals, jacobians] = self.room(dim, 1);
                for (corner, &vertex) in corners.chunks_mut(dim).zip(vertices) {
                    corner.copy_from_slice(&cell.point(vertex)[..dim]);
                }
                normals.copy_from_slice(&normal[..dim]);
                jacobians[0] = jacobian;
                self.len += 1;
            },
        )?;
        if let Some(count) = counts.get_mut(facets[0].part as usize) {
            *count = (self.len - start) as i64;
        }
        Ok(())
    }

    /// The fast path of [`Self::add_parts`], with the same bits. It stops before the first part that has a simplex
    /// not clearly positive, or coordinates past the limits, and returns how many facets it took.
    #[inline]
    pub fn add_clear_parts(
        &mut self,
        coords: &[f64],
        loops: &Loops,
        facets: &[Face],
        counts: &mut [i64],
    ) -> usize {
        match self.dim {
            2 => self.add_clear_parts_in::<2>(coords.as_chunks().0, loops, facets, counts),
            3 => self.add_clear_parts_in::<3>(coords.as_chunks().0, loops, facets, counts),
            _ => 0,
        }
    }

    fn add_clear_parts_in<const D: usize>(
        &mut self,
        vertices: &[[f64; D]],
        loops: &Loops,
        facets: &[Face],
        counts: &mut [i64],
    ) -> usize {
        let most =
            facets.iter().map(|facet| (facet.end - facet.start + 1).saturating_sub(D as u32) as usize).sum();
        let [corners, normals, jacobians] = self.room(D, most);
        let corners = &mut corners.as_chunks_mut::<D>().0.as_chunks_mut::<D>().0[..most];
        let (normals, jacobians) = (&mut normals.as_chunks_mut::<D>().0[..most], &mut jacobians[..most]);
        let (limit, least) = (max_coordinate(D), 1.0 / max_coordinate(D));
        let (taken, added) = dispatch!(_simd => {
            let (mut taken, mut added) = (0, 0);
            while let Some(&Face { part, flat, .. }) = facets.get(taken) {
                let (mut next, mut end, mut sum, mut reach, mut extent) = (taken, added, [0.0; D], 0.0, 0.0);
                while let Some(facet) = facets.get(next).filter(|facet| facet.part == part) {
                    next += 1;
                    let Some((leading, later)) = loops.of(facet).split_at_checked(D - 1) else { continue };
                    let (first, mut last) = (vertices[leading[0] as usize], vertices[leading[D - 2] as usize]);
                    let mut last_spoke = sub(last, first);
                    (reach, extent) = (greater(reach, max_norm(first)), greater(extent, max_norm(last_spoke)));
                    for &vertex in later {
                        let x = vertices[vertex as usize];
                        let spoke = sub(x, first);
                        let area =
                            if D == 2 { fit(&[spoke[1], -spoke[0]]) } else { fit(&cross(fit(&last_spoke), fit(&spoke))) };
                        let own = &mut corners[end];
                        (own[0], own[D - 2], own[D - 1], normals[end]) = (first, last, x, area);
                        (sum, extent) = (add(sum, area), greater(extent, max_norm(spoke)));
                        (last, last_spoke, end) = (x, spoke, end + 1);
                    }
                }
                let (mut normal, margin) = (unit(sum), CLEAR * (reach + extent) * extent);
                let mut is_clear = (reach + extent <= limit) & (extent >= least);
                for (area, jacobian) in normals[added..end].iter_mut().zip(&mut jacobians[added..end]) {
                    if !flat {
                        normal = unit(*area);
                    }
                    (*jacobian, *area) = (dot(*area, normal), normal);
                    is_clear &= *jacobian > margin;
                }
                if !is_clear {
                    break;
                }
                if let Some(count) = counts.get_mut(part as usize) {
                    *count = (end - added) as i64;
                }
                (taken, added) = (next, end);
            }
            (taken, added)
        });
        self.len += added;
        taken
    }

    /// The rule that each simplex gets.
    #[inline]
    pub fn reference(dim: usize, options: &Options) -> Reference {
        match options.orders(dim) {
            Some(orders) => Reference::nested(dim, &orders[1..]),
            None => Reference::simplex(dim, dim - 1, options.degree),
        }
    }

    /// Puts the rule on each simplex in turn, and turns these counts of simplices into counts of points.
    pub fn sweep(&self, options: &Options, counts: &mut [i64], sink: &mut dyn Sink) -> Result {
        let reference = Self::reference(self.dim, options);
        counts.iter_mut().for_each(|count| *count = count.saturating_mul(reference.len() as i64));
        if self.len == 0 || !sink.admit(reference.len().saturating_mul(self.len as u64))? {
            return Ok(());
        }
        // A rule that comes in several tables must be finished on one simplex before the next.
        let run = if matches!(reference, Reference::Table(_)) { self.len } else { 1 };
        let mut first = 0;
        while first < self.len {
            in_batches(
                &reference,
                self.dim,
                first..first + run,
                sink,
                |table, range, room| with_dim!(self.dim, D => self.map::<D>(table, range, room)),
            )?;
            first += run;
        }
        Ok(())
    }

    #[inline(never)]
    fn map<const D: usize>(&self, table: &Table, range: Range<usize>, room: Room) {
        let corners = &self.corners.as_chunks::<D>().0.as_chunks::<D>().0[range.clone()];
        map_boundary(
            table,
            corners,
            &self.normals.as_chunks().0[range.clone()],
            &self.jacobians[range],
            room,
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A few parts near a circle, some with corners almost in line or out of order, and some warped or far away.
    fn random_cell(dim: usize, random: &mut fastrand::Rng) -> Cell {
        let mut cell = Cell::default();
        cell.restart(dim, 4);
        let (size, shift) = (10f64.powi(random.i32(-8..8)), [0.0, 1.0, 1e6][random.usize(..3)]);
        for part in 0..4 {
            let (flat, width) = (random.bool(), [1.0, 1e-7, 1e-14, 1e-16, 0.0][random.usize(..5)]);
            let (mut angle, width) = (0.0, if flat && dim == 2 { 0.0 } else { width });
            for _ in 0..random.usize(..3) {
                let (first, n) = (cell.coords.len() / dim, if dim == 2 { 2 } else { random.usize(3..7) });
                for _ in 0..n {
                    angle += [0.0, 1e-15, -0.3, 0.5, 0.7, 0.9, 1.0][random.usize(..7)];
                    let (y, x) = f64::sin_cos(angle);
                    let z = 0.3 * x + if flat { 0.0 } else { width * random.f64() };
                    cell.coords.extend([x, x + width * y, z][..dim].iter().map(|x| size * (x + shift)));
                }
                cell.facets.push(first as u32..(first + n) as u32, part, flat);
            }
        }
        cell
    }

    #[test]
    fn the_fast_path_gives_the_simplices_of_the_general_one() {
        let (mut random, mut n_clear, mut n_doubtful) = (fastrand::Rng::with_seed(3), 0, 0);
        for round in 0..20_000 {
            let cell = random_cell(2 + round % 2, &mut random);
            for facets in cell.facets.faces.chunk_by(|a, b| a.part == b.part) {
                let (mut fast, mut general) = (Simplices::borrow(cell.dim), Simplices::borrow(cell.dim));
                if fast.add_clear_parts(&cell.coords, &cell.facets, facets, &mut []) == 0 {
                    assert_eq!(fast.len, 0);
                    n_doubtful += 1;
                    continue;
                }
                general.add_doubtful_part(&cell, facets, &Options::DEFAULT, &mut []).unwrap();
                assert_eq!(fast.iter().collect::<Vec<_>>(), general.iter().collect::<Vec<_>>());
                n_clear += 1;
            }
        }
        assert!(n_clear > 10_000 && n_doubtful > 10_000, "{n_clear}, {n_doubtful}");
    }
}
