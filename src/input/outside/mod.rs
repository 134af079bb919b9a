//! Finds the outside of each patch of a boundary.
//!
//! Patches that need each other to close form a shell. Each shell is first turned outward by itself: a ray that
//! leaves a patch on its outside meets the shell an even number of times. Then a shell that lies inside a body
//! is a cavity, and any other is a body.

mod boundary;
mod caster;
mod containment;
mod doubt;
mod gather;
mod segments;

pub use boundary::Boundary;

use std::cell::Cell;
use std::ops::Range;

use crate::host::list::List;
use crate::host::scratch::scratch_list;
use crate::index::box_tree::{BoxTree, Items};
use crate::index::sort::CompactSort;
use crate::math::bounds::{Bounds, round_off};
use crate::math::vector::{greater, norm};
use crate::region::allowance::allowance;
use crate::region::surface::Surface;
use boundary::measure;
use caster::Caster;
use containment::{Place, place};
use doubt::Doubts;
use gather::{gather_patches, part_at_doubled_wall};

/// An allowance that shrinks by less than this from one pass to the next has settled.
const SETTLED: f64 = 0.99;

/// Faces that were meant to coincide may be this many round-offs apart.
pub const COINCIDENT: f64 = 32.0;

struct Shell<const D: usize> {
    /// Its stretch of the simplices, once they stand shell by shell.
    range: Range<usize>,
    bounds: Bounds<D>,
    /// dim! times the measure, and (dim - 1)! times the area.
    volume: f64,
    area: f64,
    is_cavity: bool,
}

/// The memory of a search, which has a type for each dimension.
#[derive(Default)]
pub struct Shells<const D: usize> {
    shells: List<Shell<D>>,
    /// The simplices shell by shell, and their corners.
    members: List<u32>,
    corners: List<u32>,
    trees: List<BoxTree<D>>,
    /// The low and the high corner of each shell's box, and a tree of those.
    extremes: List<[f64; D]>,
    boxes: BoxTree<D>,
    doubts: Doubts<D>,
    steps: Cell<usize>,
}

impl<const D: usize> Shells<D> {
    /// Changes `reversed`, by which the simplices of each patch agree, so that all face out of the region.
    /// `uses` pairs ridges with the patch of each simplex at them, and may leave out those within one patch.
    /// `spend` is told about how many operations are done.
    pub fn turn_outward<E>(
        &mut self,
        boundary: &Boundary<D>,
        uses: &mut [(u64, u32)],
        reversed: &mut [bool],
        mut spend: impl FnMut(usize) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut patches = scratch_list!((u32, u32));
        gather_patches(boundary.patches.faces.len(), uses, &mut patches);
        self.shells.clear();
        self.members.clear();
        self.corners.clear();
        self.steps.set(0);
        for own in patches.chunk_by(|a, b| a.0 == b.0) {
            match part_at_doubled_wall(boundary, own) {
                Some(pairs) => {
                    pairs.iter().try_for_each(|pair| self.add_shell(boundary, pair, reversed, &mut spend))?
                }
                None => self.add_shell(boundary, own, reversed, &mut spend)?,
            }
        }
        if self.shells.len() > 1 {
            self.find_cavities(boundary, reversed, &mut spend)?;
        }
        let cavities = self.shells.iter().filter(|shell| shell.is_cavity);
        cavities
            .flat_map(|shell| &self.members[shell.range.clone()])
            .for_each(|&k| reversed[k as usize] ^= true);
        Ok(())
    }

    /// Adds the shell of these patches, and turns it outward.
    fn add_shell<E>(
        &mut self,
        boundary: &Boundary<D>,
        patches: &[(u32, u32)],
        reversed: &mut [bool],
        spend: &mut impl FnMut(usize) -> Result<(), E>,
    ) -> Result<(), E> {
        let (dim, simplices, start) = (boundary.dim, boundary.simplices, self.members.len());
        let patches =
            patches.iter().map(|&(_, patch)| boundary.patches.of(&boundary.patches.faces[patch as usize]));
        patches.clone().for_each(|patch| self.members.extend_from_slice(patch));
        let members = &self.members[start..];
        if members.is_empty() {
            return Ok(());
        }
        members
            .iter()
            .for_each(|&k| self.corners.extend_from_slice(simplices.of(&simplices.faces[k as usize])));
        let items = Items { points: boundary.points, corners: &self.corners[start * dim..], size: dim };
        if patches.len() > 1 {
            let items = Items { points: boundary.scaled, ..items };
            self.boxes.build(items);
            let span = norm(Bounds::of_corners(items.points, items.corners).sides());
            let shell = Surface { items, tree: &self.boxes, span, steps: &self.steps };
            let (caster, mut first) = (Caster { boundary, shell, members }, 0);
            for patch in patches {
                let inward = caster.faces_inward(first..first + patch.len(), reversed);
                patch.iter().for_each(|&simplex| reversed[simplex as usize] ^= inward);
                first += patch.len();
                spend(self.steps.take())?;
            }
        }
        let (volume, area) = measure(items, 0..items.len(), |k| reversed[members[k] as usize]);
        members.iter().for_each(|&simplex| reversed[simplex as usize] ^= volume < 0.0);
        let (range, bounds) = (start..self.members.len(), Bounds::of_corners(items.points, items.corners));
        self.shells.push(Shell { range, bounds, volume: volume.abs(), area, is_cavity: false });
        Ok(())
    }

    fn find_cavities<E>(
        &mut self,
        boundary: &Boundary<D>,
        reversed: &[bool],
        spend: &mut impl FnMut(usize) -> Result<(), E>,
    ) -> Result<(), E> {
        self.shells
            .compact_sort_by(|a, b| b.volume.total_cmp(&a.volume).then(a.range.start.cmp(&b.range.start)));
        self.trees.resize_with(self.shells.len().max(self.trees.len()), BoxTree::default);
        for (shell, tree) in self.shells.iter().zip(self.trees.iter_mut()) {
            tree.build(items_of(boundary, &self.corners, shell));
        }
        self.extremes.refill(self.shells.iter().flat_map(|shell| [shell.bounds.low, shell.bounds.high]));
        let mut numbers = scratch_list!(u32);
        numbers.extend(0..self.extremes.len() as u32);
        self.boxes.build_upright(Items { points: &self.extremes, corners: &numbers, size: 2 });

        // The thickness depends on which shells are cavities. It is greatest if none is, so that is tried first.
        let mut allowance = self.allowance(boundary);
        while self.nest(boundary, reversed, allowance, spend)?
            && self.allowance(boundary) < SETTLED * allowance
        {
            allowance = self.allowance(boundary);
        }
        Ok(())
    }

    /// How far a cavity may stick out.
    fn allowance(&self, boundary: &Boundary<D>) -> f64 {
        let volume: f64 =
            self.shells.iter().map(|shell| if shell.is_cavity { -shell.volume } else { shell.volume }).sum();
        let thickness = volume / self.shells.iter().map(|shell| shell.area).sum::<f64>();
        let rounding = COINCIDENT * round_off(boundary.reach, self.shells[0].bounds.extent());
        greater(allowance(boundary.reach, thickness), rounding)
    }

    /// Makes each shell the opposite of the smallest that it lies in. Returns whether the allowance may matter.
    fn nest<E>(
        &mut self,
        boundary: &Boundary<D>,
        reversed: &[bool],
        allowance: f64,
        spend: &mut impl FnMut(usize) -> Result<(), E>,
    ) -> Result<bool, E> {
        let (mut larger, mut is_close) = (scratch_list!(usize), false);
        for own in 1..self.shells.len() {
            let Shell { bounds, ref range, .. } = self.shells[own];
            let surface = |k: usize| Surface {
                items: items_of(boundary, &self.corners, &self.shells[k]),
                tree: &self.trees[k],
                span: norm(self.shells[k].bounds.sides()) + 4.0 * allowance,
                steps: &self.steps,
            };
            let is_reversed = |k: usize| reversed[self.members[range.start + k] as usize];
            let mut lies_in = |&other: &usize| {
                [bounds.low, bounds.high].iter().all(|&x| self.shells[other].bounds.holds(x, allowance)) && {
                    let place = place(
                        surface(own),
                        is_reversed,
                        &bounds,
                        surface(other),
                        allowance,
                        &mut self.doubts,
                    );
                    is_close |= place == Place::AtTheWall;
                    place != Place::NotInside
                }
            };
            // Trying the next in size first spares shells within shells a list of all that are round them.
            let parent = Some(own - 1).filter(&mut lies_in).or_else(|| {
                larger.clear();
                self.boxes.near([bounds.middle(); 2], allowance, |other| {
                    larger.extend((other + 1 < own).then_some(other))
                });
                larger.quicksort();
                larger.iter().rev().copied().find(lies_in)
            });
            self.shells[own].is_cavity = parent.is_some_and(|parent| !self.shells[parent].is_cavity);
            spend(self.steps.take())?;
        }
        Ok(is_close)
    }
}

fn items_of<'a, const D: usize>(
    boundary: &Boundary<'a, D>,
    corners: &'a [u32],
    shell: &Shell<D>,
) -> Items<'a, D> {
    let size = boundary.dim;
    Items {
        points: boundary.points,
        corners: &corners[size * shell.range.start..size * shell.range.end],
        size,
    }
}
