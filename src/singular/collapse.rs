//! The paper's sweep of boundary samples onto the set: c + ρ (s - c), with c the foot of s on the set.

use super::emitter::Emitter;
use super::frame::Frame;
use crate::host::error::Result;
use crate::host::list::List;
use crate::host::scratch::{Scratch, scratch};
use crate::math::vector::{Point, add_scaled, dot, sub};
use crate::reference::gauss::Node;
use crate::sweep::Options;
use crate::sweep::singularity::Singularity;

/// Where the sweep of a sample ends.
#[derive(Clone, Copy, PartialEq)]
pub enum Target {
    /// At its foot on the set.
    Set,
    /// At the frame's origin, which is on the set, so that r is still in proportion to ρ.
    Origin,
}

impl Target {
    /// From the end of the sweep to a sample.
    pub fn arm(self, frame: &Frame, x: &Point) -> Point {
        if self == Self::Set { frame.across(x) } else { *x }
    }

    /// The number of dimensions that ρ scales.
    pub fn rank(self, set: &Singularity) -> usize {
        if self == Self::Set { set.codim } else { set.dim }
    }
}

pub struct Collapse<'a, 'b> {
    emitter: &'a mut Emitter<'b>,
    target: Target,
    radial: Scratch<List<Node>>,
}

impl<'a, 'b> Collapse<'a, 'b> {
    /// The radial rule has the given order, or else suits the degree.
    pub fn new(
        emitter: &'a mut Emitter<'b>,
        target: Target,
        options: &Options,
        order: Option<usize>,
    ) -> Result<Self> {
        let (set, mut radial) = (emitter.frame.set, scratch!(List<Node>));
        options.radial.fill(set, target.rank(set), order, options.degree, &mut radial)?;
        Ok(Self { emitter, target, radial })
    }

    /// Sweeps a sample with a unit normal, whose weight holds the kernel. Sectors of zero measure are left out.
    pub fn push(&mut self, x: &Point, weight: f64, normal: &Point) -> Result {
        let arm = self.target.arm(&self.emitter.frame, x);
        let (foot, height) = (sub(*x, arm), dot(arm, *normal));
        if height.abs() <= self.emitter.frame.snap {
            return Ok(());
        }
        for node in self.radial.iter() {
            self.emitter.push(&add_scaled(foot, node.t, arm), weight * height * node.weight, None, x)?;
        }
        Ok(())
    }
}
