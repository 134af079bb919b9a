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

/// The work of a cut at degree 4, in units of about a nanosecond, and that of judging one piece.
const MAX_WORK: f64 = 6e9;
const PIECE_WORK: usize = 2000;

/// A cell gets that work for each so many pieces of the caller's resolution, up to a limit.
const PIECES_PER_CELL: f64 = 1000.0;
const MOST_CELLS: f64 = 100.0;

#[derive(Clone, Copy)]
pub struct Allowance {
    /// The error still to spend, over the volume and over the surface.
    left: [f64; 2],
    n_tiles: usize,
}

impl Allowance {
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

pub struct Budget {
    pub tolerance: f64,
    /// The error that is allowed over the volume, and over the surface.
    pub whole: [f64; 2],
    pub allowance: Allowance,
    /// The greatest measure of the volume and of the surface that a piece may have to be left out.
    negligible: [f64; 2],
    n_dropped: usize,
    n_tiny: usize,
    pub work: usize,
    max_work: f64,
    frame: Frame,
    dim: usize,
}

impl Budget {
    /// The volume is in local units, and the surface in the unit of its tolerance, which is about the cell's own.
    pub fn new(tolerance: f64, volume: f64, degree: usize, frame: Frame, dim: usize) -> Self {
        let whole = [tolerance * volume, tolerance];
        Self {
            tolerance,
            whole,
            allowance: Allowance { left: whole.map(|whole| 0.75 * whole), n_tiles: 0 },
            negligible: whole.map(|whole| whole / (4 * MAX_DROPPED) as f64),
            n_dropped: 0,
            n_tiny: 0,
            work: 0,
            max_work: MAX_WORK * ((degree.max(4) + 4) as f64 / 8.0).powi(3),
            frame,
            dim,
        }
    }

    /// A cell that the caller has asked to have divided may take the work of several.
    pub fn allow_for(&mut self, fields: &[&Field], rank: usize) {
        let across = fields.iter().fold(0.0, |most, field| (2.0 / field.resolution).max(most));
        self.max_work *= (across.powi(rank as i32) / PIECES_PER_CELL).clamp(1.0, MOST_CELLS);
    }

    /// Counts a piece of this size, whose surface has `rank` dimensions. Returns false if it is to be left out.
    pub fn admit(&mut self, size: f64, rank: i32, fields: &[&Field], place: Xyz) -> Result<bool> {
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

    pub fn check_work(&self, fields: &[&Field], place: Xyz) -> Result {
        let work = self.work + fields.iter().map(|field| field.work()).sum::<usize>();
        if work as f64 > self.max_work { self.give_up(place) } else { Ok(()) }
    }

    #[cold]
    pub fn give_up(&self, place: Xyz) -> Result {
        fail!(
            Tolerance,
            "the zero set cannot be resolved to {:e} near {:?}: it has a kink or a vanishing gradient there, or \
             touches the other one, or has too much detail for one cell",
            self.tolerance,
            &self.frame.global(place)[..self.dim]
        )
    }
}
