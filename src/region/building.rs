//! Regions built patch by patch: begin, add, end.

use super::curved::{Bridge, Patch};
use super::face::tiling::{is_plain, tile_lone_face};
use super::{Cell, Region, State};
use crate::host::error::{Result, ensure, fail};
use crate::host::limits::{self, MAX_CORNERS};
use crate::host::scratch::{scratch, scratch_list};
use crate::host::simd::with_dim;
use crate::index::loops::Loops;
use crate::index::sort::CompactSort;

impl Region {
    pub fn begin(&mut self, dim: usize) {
        self.cell.restart(dim, 0);
        self.patches.clear();
        self.state = State::Building;
    }

    /// Does a step of building, given the dimension. If it fails, the region is unset, so that no patch
    /// can go missing unnoticed.
    pub fn step(&mut self, step: impl FnOnce(&mut Self, usize) -> Result) -> Result {
        let state = std::mem::take(&mut self.state);
        ensure!(
            state == State::Building,
            Argument,
            "the region is not being built: call sbc_region_begin, also after a failure"
        );
        step(self, self.cell.dim)?;
        if self.state == State::Unset {
            self.state = State::Building;
        }
        Ok(())
    }

    /// Makes the next part a curved patch, to be filled.
    pub fn add_patch(&mut self, reversed: bool) -> &mut Patch {
        let patch = self.patches.add();
        (patch.dim, patch.part, patch.sign) =
            (self.cell.dim, self.cell.n_parts, if reversed { -1.0 } else { 1.0 });
        self.cell.n_parts += 1;
        patch
    }

    /// Makes the next part a segment, a polygon or a simplex. `as_given` lets a polygon cross itself.
    pub fn add_facet(&mut self, coords: &[f64], reversed: bool, as_given: bool) -> Result {
        let cell = &mut self.cell;
        let (dim, part, first) = (cell.dim, cell.n_parts as u32, cell.coords.len() / cell.dim);
        let n = coords.len() / dim;
        let least = if dim == 3 { "at least " } else { "" };
        ensure!(
            n == dim || (dim == 3 && n > 3),
            Argument,
            "a facet in {dim}D has {least}{dim} vertices, not {n}"
        );
        ensure!(first + n <= MAX_CORNERS, Limit, "the facets are past the limit of {MAX_CORNERS} corners");
        for (k, vertex) in coords.chunks(dim).enumerate() {
            limits::check_point(vertex, format_args!("vertex {k} (from 0)"))?;
        }
        cell.coords.extend_from_slice(coords);
        cell.n_parts += 1;
        let mut corners = scratch_list!(u32);
        corners.extend(first as u32..(first + n) as u32);
        if reversed {
            let turned = if dim == 3 { 1 } else { dim - 2 };
            corners[turned..].reverse();
        }
        if dim != 3 || is_plain(cell.vertices(), &corners) {
            cell.facets.push(corners.iter().copied(), part, true);
        } else if let Err(edges) = tile_lone_face(cell, &corners, part, as_given) {
            let [[a, b], [c, d]] = edges.map(|edge| edge.map(|corner| corner as usize - first));
            fail!(
                Geometry,
                "the facet crosses itself: the edge from vertex {a} to {b} crosses that from {c} to {d} (from 0)"
            );
        }
        Ok(())
    }

    /// Closes the small gaps of a 2D boundary, and returns its number of loops.
    pub fn bridge_small_gaps(&mut self, base: usize) -> Result<usize> {
        let mut gaps = scratch_list!(Bridge);
        let n_loops = self.unchecked_shape().find_gaps(base, &mut gaps)?;
        self.add_bridges(&gaps);
        Ok(n_loops)
    }

    /// Closes every gap of a patch's own copy of its 2D domain. The copy's fan is left stale.
    pub fn bridge_all_gaps(&mut self) -> Result {
        let mut gaps = scratch_list!(Bridge);
        self.unchecked_shape().find_loose_gaps(&mut gaps).map(|()| self.add_bridges(&gaps))
    }

    fn add_bridges(&mut self, gaps: &[Bridge]) {
        let Cell { coords, facets, .. } = &mut self.cell;
        let mut edges = scratch!(Loops);
        edges.clone_from(facets);
        for &(ends, part) in gaps {
            let first = (coords.len() / 2) as u32;
            coords.extend_from_slice(ends.as_flattened());
            edges.push([first, first + 1], part as u32, false);
        }
        edges.faces.compact_sort_by_key(|edge| (edge.part, edge.start));
        facets.clear();
        edges.iter().for_each(|(edge, ends)| facets.push(ends.iter().copied(), edge.part, false));
    }

    /// Turns the whole boundary over.
    pub fn reverse(&mut self) {
        self.cell.reverse_parts(|_| true);
        self.patches.all_mut().iter_mut().for_each(|patch| patch.sign = -patch.sign);
    }

    /// Ends the building. The flat facets of a curved region are swept from its center.
    pub fn seal(&mut self, closed: bool) {
        let Self { cell, patches, state } = self;
        if patches.all().is_empty() {
            with_dim!(cell.dim, D => cell.finish::<D>(closed));
        } else {
            let mut fan = std::mem::take(&mut cell.fan);
            cell.sweep_from(&patches.rough.center, &patches.rough.bounds, &mut fan);
            (cell.fan, cell.is_as_given) = (fan, !closed);
        }
        *state = State::Set;
    }
}
