//! The error that a cut may make, and the work that it may do.

use crate::host::error::{Result, fail};
use crate::level_set::field::Field;
use crate::level_set::frame::Frame;
use crate::math::vector::Xyz;

/// So many pieces may be left out, each for holding less than 1 / (4 MAX_DROPPED) of the tolerance.
const MAX_DROPPED: usize = 512;

/// A point that needs refining takes a few pieces at each scale, but a curve takes ever more. So the cut gives up
/// after this many that are under `TINY` across.
const MAX_TINY: usize = 30_000;
const TINY: f64 = 1e-4;

/// A cut at degree 4 gives up after this much work, in units of about a nanosecond, unless it has meanwhile finished
/// the share `HEADWAY` of the cell. So a cell with much detail may take long, but one with endless detail cannot.
const PATIENCE: f64 = 5e8;
const HEADWAY: f64 = 0.02;

/// The work of judging one piece.
const PIECE_WORK: usize = 2000;

#[derive(Clone, Copy)]
pub struct Unspent {
    /// The error still to spend, over the volume and over the surface.
    left: [f64; 2],
    n_tiles: usize,
}

impl Unspent {
    /// The next tile's share. The shares shrink, so that they never add up to the whole.
    pub fn share(&self) -> [f64; 2] {
        self.left.map(|left| left / (2 + self.n_tiles) as f64)
    }

    /// Spends this fraction of the share.
    pub fn spend(&mut self, fraction: f64) {
        let share = self.share();
        self.left = [0, 1].map(|k| self.left[k] - fraction * share[k]);
        self.n_tiles += 1;
    }
}

pub struct CutBudget {
    pub tolerance: f64,
    /// The error that is allowed over the volume, and over the surface.
    pub whole: [f64; 2],
    pub unspent: Unspent,
    /// The greatest measure of the volume and of the surface that a piece may have to be left out.
    negligible: [f64; 2],
    n_dropped: usize,
    n_tiny: usize,
    pub work: usize,
    patience: f64,
    /// The volume that must be finished before the work reaches the deadline.
    unfinished: f64,
    deadline: f64,
    frame: Frame,
    dim: usize,
}

impl CutBudget {
    /// The volume is in local units, and the surface in the unit of its tolerance, which is about the cell's own.
    pub fn new(tolerance: f64, volume: f64, degree: usize, frame: Frame, dim: usize) -> Self {
        let whole = [tolerance * volume, tolerance];
        Self {
            tolerance,
            whole,
            unspent: Unspent { left: whole.map(|whole| 0.75 * whole), n_tiles: 0 },
            negligible: whole.map(|whole| whole / (4 * MAX_DROPPED) as f64),
            n_dropped: 0,
            n_tiny: 0,
            work: 0,
            patience: PATIENCE * ((degree.max(4) + 4) as f64 / 8.0).powi(3),
            unfinished: 0.0,
            deadline: 0.0,
            frame,
            dim,
        }
    }

    /// Notes that this much of the volume has its points.
    pub fn finish(&mut self, volume: f64) {
        self.unfinished -= volume;
    }

    /// Counts a piece of this size, whose surface has `rank` dimensions. Returns false if it is to be left out.
    pub fn admit(&mut self, size: f64, rank: i32, fields: &[Field], place: Xyz) -> Result<bool> {
        let is_negligible =
            size.powi(rank) <= self.negligible[1] && size.powi(rank + 1) <= self.negligible[0];
        let is_dropped = is_negligible || size <= 16.0 * f64::EPSILON;
        self.n_dropped += usize::from(is_dropped);
        self.n_tiny += usize::from(size < TINY);
        self.work += PIECE_WORK;
        if self.n_dropped > MAX_DROPPED || self.n_tiny > MAX_TINY {
            return self.give_up(place).map(|()| false);
        }
        self.check_work(fields, place).map(|()| !is_dropped)
    }

    pub fn check_work(&mut self, fields: &[Field], place: Xyz) -> Result {
        let work = (self.work + fields.iter().map(|field| field.work()).sum::<usize>()) as f64;
        if self.unfinished <= 0.0 {
            (self.unfinished, self.deadline) =
                (HEADWAY * self.whole[0] / self.tolerance, work + self.patience);
        }
        if work > self.deadline { self.give_up(place) } else { Ok(()) }
    }

    #[cold]
    pub fn give_up(&self, place: Xyz) -> Result {
        fail!(
            Tolerance,
            "the zero set cannot be resolved to {:e} near {:?}: it has a kink or a vanishing gradient there, or \
             touches the other one, or has too much detail or too fine a resolution for one cell",
            self.tolerance,
            &self.frame.global(place)[..self.dim]
        )
    }
}
