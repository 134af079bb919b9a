//! Integrates over a tile one coordinate inside another, halving each where it needs it. This is slow, but
//! follows a kink or a ridge in any direction, where tiles would multiply along it.

use crate::host::error::{Result, ensure};
use crate::host::scratch::scratch_list;
use crate::math::root::bracketed_root;
use crate::math::subcube::Subcube;
use crate::math::vector::{Point, add, add_scaled, dot};
use crate::math::wide::{WIDTH, Wide};
use crate::reference::gauss::{self, Node};
use crate::region::curved::{Batch, Patch};
use crate::singular::frame::SourceFrame;
use crate::sweep::curved::tiles::Tile;
use crate::sweep::subdivide::{Verdict, subdivide};

/// The share of the allowed error that is aimed at, since the shares of the ranges add up to more than 1.
const SAFETY: f64 = 0.1;
/// Beside a ridge, an error of more than this many times what is allowed is not rounding, but a failure.
const MOST_EXCUSED: f64 = 100.0;
/// An uneven first cut keeps a symmetric feature from sitting on one.
const FIRST_CUT: f64 = 0.47;
/// A narrower range of a parameter holds only a few doubles.
const NARROWEST_RANGE: f64 = 1e-15;
/// An inner integral's share of the error, so that its noise does not drive the outer halving.
const INNER_SHARE: f64 = 0.2;
/// The part of the error that is put down to those inner integrals: half of their share.
const INHERITED_SHARE: f64 = 0.1;
/// A range that is too narrow to halve may miss by this factor, which [`SAFETY`] pays for.
const LAST_SLACK: f64 = 10.0;
/// Each half's share of a range's error. Independent errors add in squares, so it is about 1/√2.
const HALF_SHARE: f64 = 0.7;
/// No share falls below this, so that the halving at a kink comes to an end.
const LEAST_SHARE: f64 = 0.005;
/// Heights are taken off the middles of equal steps, where a symmetric patch would have its zeros.
const LANE_OFFSET: f64 = 0.4;

const MAX_BATCHES: usize = 1 << 22;

/// Two probes, and the rounding that they suffer.
pub type Probes = [f64; 3];

pub struct Iterated<'a> {
    pub patch: &'a Patch,
    pub tile: Tile,
    pub about: &'a Point,
    /// A singular hyperplane, where the probes hold its kernel undamped. Crossings get Gauss-Jacobi rules.
    pub ridge: Option<&'a SourceFrame<'a>>,
    /// The weighted sum of the probes over a batch.
    pub probe: &'a mut dyn FnMut(&Batch, Wide) -> Probes,
    pub visit: &'a mut dyn FnMut(&Batch, Wide) -> Result,
}

struct Walk<'a> {
    task: Iterated<'a>,
    batch: Batch,
    n_batches: usize,
    /// The rule that starts on the ridge, with its power divided out of the weights again.
    from_ridge: [Node; WIDTH],
    /// The error that was let pass as rounding.
    excused: f64,
}

impl Iterated<'_> {
    /// Visits samples that integrate the probes to within `allowed`.
    pub fn run(self, allowed: f64) -> Result {
        let axis = self.patch.dim - 2;
        let mut batch = Batch::default();
        batch.len = WIDTH;
        let mut from_ridge = [Node::default(); WIDTH];
        if let Some(frame) = self.ridge {
            gauss::jacobi(-frame.set.beta, &mut from_ridge);
            from_ridge.iter_mut().for_each(|node| node.weight *= node.t.powf(frame.set.beta));
        }
        let mut walk = Walk { task: self, batch, n_batches: 0, from_ridge, excused: 0.0 };
        walk.integrate(axis, SAFETY * allowed, Some(1.0))?;
        walk.check(walk.task.ridge.is_none() || walk.excused <= MOST_EXCUSED * allowed)
    }
}

impl Walk<'_> {
    /// Integrates along `axis` and those below it. With the outer coordinates' `weight`, visits the samples too.
    fn integrate(&mut self, axis: usize, allowed: f64, weight: Option<f64>) -> Result<Probes> {
        let (mut pending, mut total) = (scratch_list!(([f64; 2], Probes, f64)), Probes::default());
        let (low, side) = (self.task.tile.cube.low[axis], self.task.tile.cube.sides[axis]);
        for range in [[low + FIRST_CUT * side, low + side], [low, low + FIRST_CUT * side]] {
            pending.push((range, self.gauss(axis, range, allowed, None)?, 0.5 * allowed));
        }
        let is_done = subdivide(&mut pending, |([start, end], whole, share)| {
            // One side of a crossing would be the same in the range and in its half, and so go unchecked.
            let is_inside = |root: &f64| (root - start).min(end - root) > NARROWEST_RANGE;
            if let Some(root) = self.crossing(axis, [start, end])?.filter(is_inside) {
                let mut part = |range| self.gauss(axis, range, allowed, None).map(|sum| (range, sum, share));
                return Ok(Verdict::Split([part([root, end])?, part([start, root])?]));
            }
            let halves = [[start, 0.5 * (start + end)], [0.5 * (start + end), end]];
            let parts =
                [self.gauss(axis, halves[0], allowed, None)?, self.gauss(axis, halves[1], allowed, None)?];
            let sum = add(parts[0], parts[1]);
            let error = (sum[0] - whole[0]).abs().max((sum[1] - whole[1]).abs());
            // The inner integrals are themselves only so accurate.
            let inherited = if axis > 0 { INHERITED_SHARE * allowed * (end - start) / side } else { 0.0 };
            if error <= share.max(inherited) + sum[2]
                || (end - start < NARROWEST_RANGE && error <= LAST_SLACK * allowed)
            {
                total = add(total, sum);
                self.excused += weight.filter(|_| error > share.max(inherited)).unwrap_or(0.0) * error;
                for half in halves.into_iter().filter(|_| weight.is_some()) {
                    self.gauss(axis, half, allowed, weight)?;
                }
                return Ok(Verdict::Settled);
            }
            if end - start < NARROWEST_RANGE || self.n_batches > MAX_BATCHES {
                return Ok(Verdict::GiveUp);
            }
            Ok(Verdict::Split(
                [1, 0].map(|k| (halves[k], parts[k], (HALF_SHARE * share).max(LEAST_SHARE * allowed))),
            ))
        })?;
        self.check(is_done)?;
        Ok(total)
    }

    fn sample(&mut self) -> Result {
        let Iterated { patch, tile, about, .. } = self.task;
        patch.sample(&patch.panels[tile.panel], about, &mut self.batch)
    }

    fn check(&self, is_sound: bool) -> Result {
        ensure!(
            is_sound,
            Tolerance,
            "patch {} (from 0) cannot be integrated to the tolerance where the singular set passes it",
            self.task.patch.part
        );
        Ok(())
    }

    /// The heights over the ridge at a place on `axis`, at several places on the axes below it.
    fn heights(&mut self, frame: &SourceFrame, axis: usize, place: f64) -> Result<[f64; WIDTH]> {
        let (Subcube { low, sides }, places) =
            (self.task.tile.cube, Wide::from_fn(|lane| (lane as f64 + LANE_OFFSET) / WIDTH as f64));
        (0..axis).for_each(|k| self.batch.t[k] = places * sides[k] + low[k]);
        self.batch.t[axis] = Wide::splat(place);
        self.sample()?;
        Ok(std::array::from_fn(|lane| dot(self.batch.point(lane), frame.set.axes()[0])))
    }

    /// The place in the range at which all that lies below `axis` is on the ridge, if the ends show one.
    fn crossing(&mut self, axis: usize, range: [f64; 2]) -> Result<Option<f64>> {
        let Some(frame) = self.task.ridge else { return Ok(None) };
        let ends = [self.heights(frame, axis, range[0])?, self.heights(frame, axis, range[1])?];
        let is_on = |heights: &[f64; WIDTH]| heights.iter().all(|height| height.abs() <= frame.resolution);
        if let Some(end) = ends.iter().position(is_on) {
            return Ok(Some(range[end]));
        }
        if (0..WIDTH).any(|lane| (ends[0][lane] < 0.0) == (ends[1][lane] < 0.0)) {
            return Ok(None);
        }
        // A map that fails here fails again below, or in the rule.
        let height = |place: f64| self.heights(frame, axis, place).map_or(0.0, |heights| heights[0]);
        let root = bracketed_root(range, ends.map(|heights| heights[0]), height);
        Ok((axis == 0 || is_on(&self.heights(frame, axis, root)?)).then_some(root))
    }

    fn gauss(&mut self, axis: usize, range: [f64; 2], allowed: f64, weight: Option<f64>) -> Result<Probes> {
        let Some(root) = self.crossing(axis, range)? else {
            return self.apply(gauss::cached(WIDTH, 0), axis, range, allowed, weight);
        };
        let rule = self.from_ridge;
        range.into_iter().filter(|&end| end != root).try_fold(Probes::default(), |sum, end| {
            Ok(add(sum, self.apply(&rule, axis, [root, end], allowed, weight)?))
        })
    }

    fn apply(
        &mut self,
        rule: &[Node],
        axis: usize,
        [start, end]: [f64; 2],
        allowed: f64,
        weight: Option<f64>,
    ) -> Result<Probes> {
        let (places, weights) = (
            Wide::from_fn(|k| start + (end - start) * rule[k].t),
            Wide::from_fn(|k| (end - start).abs() * rule[k].weight),
        );
        if axis > 0 {
            return (0..WIDTH).try_fold(Probes::default(), |sum, k| {
                self.batch.t[axis] = Wide::splat(places.0[k]);
                Ok(add_scaled(
                    sum,
                    weights.0[k],
                    self.integrate(
                        axis - 1,
                        INNER_SHARE * allowed / self.task.tile.cube.sides[axis],
                        weight.map(|weight| weight * weights.0[k]),
                    )?,
                ))
            });
        }
        self.batch.t[0] = places;
        self.n_batches += 1;
        self.sample()?;
        match weight {
            Some(weight) => (self.task.visit)(&self.batch, weights * weight).map(|()| Probes::default()),
            None => Ok((self.task.probe)(&self.batch, weights)),
        }
    }
}
