//! What a call asks for, in the coordinates of the cell's frame, and the points that it has found.

use std::borrow::Cow;
use std::cell::Cell;

use super::curve::Levels;
use super::probes::Polynomials;
use crate::host::error::{Error, Kind, Result};
use crate::host::list::List;
use crate::level_set::frame::Frame;
use crate::math::vector::{Xyz, greater};
use crate::sweep::points::check_point_limit;

/// The three rules, in the order of the C function's arguments.
#[derive(Clone, Copy, PartialEq)]
pub enum RuleKind {
    Volume,
    Surface,
    Front,
}

pub const KINDS: [RuleKind; 3] = [RuleKind::Volume, RuleKind::Surface, RuleKind::Front];

impl RuleKind {
    /// The true measure of a unit of this kind's weights in the frame.
    pub fn unit(self, frame: &Frame, dim: usize) -> f64 {
        let scales = &frame.scales[..dim];
        let longest = scales.iter().copied().fold(0.0, greater);
        // Each rule has one dimension fewer than the last, and the tips of a plane are counted.
        match dim - self as usize {
            0 => 1.0,
            rank => scales.iter().map(|scale| scale / longest).product::<f64>() * longest.powi(rank as i32),
        }
    }
}

/// A piece's failure, which dividing it may mend. It takes no memory, for a warm loop may meet it.
pub fn unresolved() -> Error {
    Error { kind: Kind::Tolerance, message: Cow::Borrowed("the rule did not converge") }
}

pub struct Request {
    pub tolerance: f64,
    /// That of the cell.
    pub measure: f64,
    pub polynomials: Polynomials,
    /// The error that each rule may make in a probe, or `None` if it is not wanted.
    pub allowances: [Option<f64>; 3],
    /// The frame's scales, as shares of the greatest. Areas and lengths are measured with them.
    pub stretch: Xyz,
    /// No point is kept where φ, or on the crack ψ, is this small.
    pub floors: Levels,
    /// Guesses at a sector's rays, and at the points on each.
    pub first_orders: [usize; 2],
    pub max_points: u64,
    /// The terms that may still be evaluated.
    pub work_left: Cell<usize>,
}

impl Request {
    pub fn allowed(&self, kind: RuleKind) -> Option<f64> {
        self.allowances[kind as usize]
    }

    pub fn spend(&self, work: usize) -> Result {
        self.work_left.set(self.work_left.get().saturating_sub(work));
        if self.work_left.get() > 0 { Ok(()) } else { Err(unresolved()) }
    }
}

#[derive(Clone, Copy)]
pub struct RulePoint {
    pub x: Xyz,
    pub weight: f64,
    /// A unit vector in space: the normal of the crack, or the tangent of the front.
    pub normal: Xyz,
}

/// The points below and above, on the crack, and on the front.
#[derive(Default)]
pub struct RulePoints(pub [List<RulePoint>; 4]);

impl RulePoints {
    pub fn parts_mut(&mut self, kind: RuleKind) -> &mut [List<RulePoint>] {
        &mut self.0[[0..2, 2..3, 3..4][kind as usize].clone()]
    }

    pub fn check_limit(&mut self, kind: RuleKind, goal: &Request) -> Result {
        check_point_limit(self.parts_mut(kind).iter().map(|part| part.len() as u64).sum(), goal.max_points)
    }

    pub fn lens(&self) -> [usize; 4] {
        self.0.each_ref().map(|part| part.len())
    }

    /// Takes back what a failed attempt has added.
    pub fn truncate(&mut self, lens: [usize; 4]) {
        self.0.iter_mut().zip(lens).for_each(|(part, len)| part.truncate(len));
    }
}
