//! The paper's sweep of boundary samples onto the set: c + ρ (s - c), with c the foot of s on the set.

use super::emitter::Emitter;
use crate::base::error::Result;
use crate::base::list::List;
use crate::base::scratch::{Scratch, scratch};
use crate::base::vector::{Point, add_scaled, dot, sub};
use crate::reference::gauss::Node;
use crate::sweep::Options;

pub struct Collapse<'a, 'b> {
    pub emitter: &'a mut Emitter<'b>,
    radial: Scratch<List<Node>>,
}

impl<'a, 'b> Collapse<'a, 'b> {
    /// The radial rule has the given order, or else suits the degree.
    pub fn new(emitter: &'a mut Emitter<'b>, options: &Options, order: Option<usize>) -> Result<Self> {
        let (set, mut radial) = (emitter.frame.set, scratch!(List<Node>));
        options.radial.fill(set, set.codim, order, options.degree, &mut radial)?;
        Ok(Self { emitter, radial })
    }

    /// Sweeps a sample with a unit normal and a plain area.
    pub fn push_sample(&mut self, x: &Point, area: f64, normal: &Point) -> Result {
        self.push(x, area * self.emitter.frame.set.kernel_beside(x), normal)
    }

    /// The same with a weight that holds the kernel. Sectors of zero measure are left out.
    pub fn push(&mut self, x: &Point, weight: f64, normal: &Point) -> Result {
        let across = self.emitter.frame.set.across(x);
        let (foot, height) = (sub(*x, across), dot(across, *normal));
        if height.abs() <= self.emitter.frame.snap {
            return Ok(());
        }
        for node in self.radial.iter() {
            self.emitter.push(&add_scaled(foot, node.t, across), weight * height * node.weight, None, x)?;
        }
        Ok(())
    }
}
