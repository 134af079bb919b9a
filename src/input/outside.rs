//! Finds the outside of each patch of a boundary.
//!
//! Patches that need each other to close form a shell. Each shell is first turned outward by itself: a ray that
//! leaves a patch on its outside meets the shell an even number of times. Then a shell that lies inside a body
//! is a cavity, and any other is a body.

use std::cell::Cell;
use std::ops::Range;

use super::containment::{Place, place};
use crate::host::list::List;
use crate::host::scratch::scratch_list;
use crate::index::box_tree::{BoxTree, Items};
use crate::index::loops::Loops;
use crate::index::sort::CompactSort;
use crate::math::bounds::{Bounds, round_off};
use crate::math::vector::{add_scaled, average, dot, greater, longest_axis, max_norm, norm, sub, vector};
use crate::region::allowance::allowance;
use crate::region::surface::{SPOT, Surface, normal, spot};

/// An allowance that shrinks by less than this from one pass to the next has settled.
const SETTLED: f64 = 0.99;

/// A simplex below this share of its patch's largest gives too narrow a target for a ray.
const SMALL_SIMPLEX: f64 = 1e-3;

/// The simplices tried in each patch, and the clear answers that suffice.
const MAX_SAMPLES: usize = 32;
const ENOUGH_VOTES: usize = 4;

/// Faces that were meant to coincide may be this many round-offs apart.
pub const COINCIDENT: f64 = 32.0;

/// Patches on one rim are copies if their areas and first moments agree to this share.
const ALIKE: f64 = 1e-10;

pub struct Boundary<'a, const D: usize> {
    pub dim: usize,
    /// The vertices from a nearby origin, and the largest coordinate that they had before.
    pub points: &'a [[f64; D]],
    pub reach: f64,
    /// The vertices in any units, in which simplices that are no further apart than `tolerance` coincide.
    pub scaled: &'a [[f64; D]],
    pub tolerance: f64,
    pub simplices: &'a Loops,
    /// The simplices of each patch.
    pub patches: &'a Loops,
}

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

    /// Makes each shell the opposite of the smallest that it lies in. Returns whether the allowance played a part.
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
                    let place = place(surface(own), is_reversed, &bounds, surface(other), allowance);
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

/// The volume and the area of some simplices, as a [`Shell`] has them.
fn measure<const D: usize>(
    items: Items<D>,
    range: Range<usize>,
    reversed: impl Fn(usize) -> bool,
) -> (f64, f64) {
    let apex = items.corner(range.start, 0);
    range.fold((0.0, 0.0), |(volume, area), simplex| {
        let normal = normal(items, simplex);
        let cone = dot(normal, sub(items.corner(simplex, 0), apex));
        (volume + if reversed(simplex) { -cone } else { cone }, area + norm(normal))
    })
}

/// Lists each patch after a number for its shell, in ascending order. A patch that uses a ridge an odd number
/// of times is open there, and joins the others that are.
fn gather_patches(n_patches: usize, uses: &mut [(u64, u32)], patches: &mut List<(u32, u32)>) {
    fn root(patches: &mut [(u32, u32)], mut patch: u32) -> u32 {
        while patches[patch as usize].0 != patch {
            patches[patch as usize].0 = patches[patches[patch as usize].0 as usize].0;
            patch = patches[patch as usize].0;
        }
        patch
    }
    patches.refill((0..n_patches as u32).map(|patch| (patch, patch)));
    uses.quicksort();
    // A ridge that is left over is closed by smaller ones, whose patches could be any that are also left open.
    let mut unmatched = None;
    for at_ridge in uses.chunk_by(|a, b| a.0 == b.0) {
        let mut matched = None;
        let first = if at_ridge.len() % 2 == 1 { &mut unmatched } else { &mut matched };
        for own in at_ridge.chunk_by(|a, b| a == b).filter(|own| own.len() % 2 == 1) {
            let [a, b] = [own[0].1, *first.get_or_insert(own[0].1)].map(|patch| root(patches, patch));
            patches[a.max(b) as usize].0 = a.min(b);
        }
    }
    for patch in 0..n_patches {
        patches[patch].0 = root(patches, patch as u32);
    }
    patches.quicksort();
}

/// Two shells that share a wall, which each lists, look like one of four patches. This gives each its own copy.
fn part_at_doubled_wall<const D: usize>(
    boundary: &Boundary<D>,
    patches: &[(u32, u32)],
) -> Option<[[(u32, u32); 2]; 2]> {
    let items = Items { points: boundary.points, corners: &boundary.simplices.corners, size: boundary.dim };
    let mut weighed = <[_; 4]>::try_from(patches).ok()?.map(|patch| {
        let members = boundary.patches.of(&boundary.patches.faces[patch.1 as usize]);
        let (area, moment) = members.iter().fold((0.0, [0.0; D]), |(total, moment), &simplex| {
            let area = norm(normal(items, simplex as usize));
            let center = average((0..items.size).map(|k| items.corner(simplex as usize, k)));
            (total + area, add_scaled(moment, area, center))
        });
        (area, moment, patch)
    });
    weighed.compact_sort_by(|a, b| a.0.total_cmp(&b.0));
    let [wall, copy, first, second] = weighed;
    let is_copy =
        copy.0 - wall.0 <= ALIKE * wall.0 && max_norm(sub(copy.1, wall.1)) <= ALIKE * max_norm(wall.1);
    is_copy.then_some([[wall.2, first.2], [copy.2, second.2]])
}

/// Turns the patches of one shell, whose simplices are `members` of the boundary.
struct Caster<'a, const D: usize> {
    boundary: &'a Boundary<'a, D>,
    shell: Surface<'a, D>,
    members: &'a [u32],
}

impl<const D: usize> Caster<'_, D> {
    /// Whether the patch, with each simplex turned over if `reversed` says so, faces into the shell.
    fn faces_inward(&self, patch: Range<usize>, reversed: &[bool]) -> bool {
        let (items, mut samples) = (self.shell.items, scratch_list!((usize, f64)));
        let reversed = |simplex: usize| reversed[self.members[simplex] as usize];
        samples.extend(patch.clone().map(|simplex| (simplex, max_norm(normal(items, simplex)))));
        let largest = samples.iter().map(|sample| sample.1).fold(0.0, f64::max);
        samples.retain(|sample| sample.1 > SMALL_SIMPLEX * largest);

        let (mut votes, mut tie_break) = ([0; 2], None);
        for sample in 0..samples.len().min(MAX_SAMPLES) {
            // A prime stride spreads the samples over the patch.
            let simplex = samples[sample * 1_000_003 % samples.len()].0;
            let (points_inward, is_clear) = self.cast(simplex);
            let inward = points_inward != reversed(simplex);
            tie_break.get_or_insert(inward);
            votes[usize::from(inward)] += usize::from(is_clear);
            if votes[0] + votes[1] == ENOUGH_VOTES {
                break;
            }
        }
        match votes {
            [0, 0] => tie_break.unwrap_or(false),
            [0, _] => true,
            [_, 0] => false,
            // The patch passes through another, so it is no cavity.
            _ => measure(items, patch, reversed).0 < 0.0,
        }
    }

    /// Whether the simplex's normal points inward, and whether no other simplex lies on the sampled spot.
    /// Simplices that coincide count as stacked in the order of their parts, so they get opposite answers.
    fn cast(&self, own: usize) -> (bool, bool) {
        let (normal, tolerance) = (normal(self.shell.items, own), self.boundary.tolerance);
        let part = |simplex: usize| self.boundary.simplices.faces[self.members[simplex] as usize].part;
        // The tilt keeps facets that coincide on one axis where their normal is a diagonal.
        let axis = longest_axis::<D>(vector(|k| normal[k] * (1.0 + SPOT[k])));
        let (mut odd, mut is_clear) = (false, true);
        self.shell.cast(
            spot(self.shell.items, own),
            vector(|k| f64::from(k == axis)),
            tolerance,
            |other, distance| {
                if other != own {
                    odd ^= distance > tolerance || part(other) > part(own);
                    is_clear &= distance > tolerance;
                }
            },
        );
        (odd == (normal[axis] > 0.0), is_clear)
    }
}
