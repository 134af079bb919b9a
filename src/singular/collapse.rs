//! The point, line and plane collapses: the rule of `sweep::scaled`, with each sample's foot on the set as its center.
//!
//! That is equation (14) for a point, and (27) for a line. The cases differ only in the arm and in the rank.

use super::emitter::Emitter;
use super::frame::SourceFrame;
use crate::host::error::Result;
use crate::host::list::List;
use crate::host::scratch::{Scratch, scratch};
use crate::math::vector::{Point, dot, sub};
use crate::reference::gauss::Node;
use crate::sweep::Options;
use crate::sweep::scaled::Ray;
use crate::sweep::singularity::Singularity;

/// Where the sweep of a sample ends.
#[derive(Clone, Copy, PartialEq)]
pub enum Onto {
    /// At its foot on the set.
    Set,
    /// At the frame's origin, which is on the set, so that r is still in proportion to ρ.
    Origin,
}

impl Onto {
    /// From the end of the sweep to a sample.
    pub fn arm(self, frame: &SourceFrame, x: &Point) -> Point {
        if self == Self::Set { frame.across(x) } else { *x }
    }

    /// The number of dimensions that ρ scales.
    pub fn rank(self, set: &Singularity) -> usize {
        if self == Self::Set { set.codim } else { set.dim }
    }
}

pub struct Collapse<'a, 'b> {
    emitter: &'a mut Emitter<'b>,
    onto: Onto,
    radial: Scratch<List<Node>>,
}

impl<'a, 'b> Collapse<'a, 'b> {
    /// The radial rule has the given order, or else suits the degree.
    pub fn new(
        emitter: &'a mut Emitter<'b>,
        onto: Onto,
        options: &Options,
        order: Option<usize>,
    ) -> Result<Self> {
        let (set, mut radial) = (emitter.frame.set, scratch!(List<Node>));
        options.radial.fill(set, onto.rank(set), order, options.degree, &mut radial)?;
        Ok(Self { emitter, onto, radial })
    }

    /// Sweeps a sample with a unit normal, whose weight holds the kernel. Sectors of zero measure are left out.
    pub fn push(&mut self, x: &Point, weight: f64, normal: &Point) -> Result {
        let arm = self.onto.arm(&self.emitter.frame, x);
        let (foot, height) = (sub(*x, arm), dot(arm, *normal));
        if height.abs() <= self.emitter.frame.resolution {
            return Ok(());
        }
        let ray = Ray { center: foot, arm, weight: weight * height };
        ray.points(&self.radial).try_for_each(|(point, weight)| self.emitter.push(&point, weight, None, x))
    }
}
