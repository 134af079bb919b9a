//! The whole boundary of a curved region, sampled and swept to the singular set.

use super::samples::PatchSampler;
use crate::host::error::Result;
use crate::math::vector::{Point, dot, sub};
use crate::region::Shape;
use crate::region::curved::Patches;
use crate::singular::collapse::{Collapse, Onto};
use crate::singular::emitter::Emitter;
use crate::singular::flag::{Flag, Flags};
use crate::singular::frame::SourceFrame;
use crate::singular::nested::Nested;
use crate::sweep::curved::plan::budget;
use crate::sweep::curved::probe::Density;
use crate::sweep::{Options, boundary};

#[derive(Clone, Copy)]
pub struct CurvedSectors<'a> {
    pub shape: Shape<'a>,
    pub patches: &'a Patches,
    pub options: &'a Options,
    pub frame: SourceFrame<'a>,
    pub onto: Onto,
    /// How many times more a polynomial can weigh on the sectors than on the region.
    pub growth: f64,
}

impl CurvedSectors<'_> {
    pub fn sweep(&self, emitter: &mut Emitter) -> Result {
        emitter.frame.origin = self.frame.origin;
        let mut collapse = Collapse::new(emitter, self.onto, self.options, None)?;
        self.for_each_sample(&mut |x, weight, normal| {
            let is_kept = !self.options.is_positive() || weight * self.height(x, normal) > 0.0;
            if is_kept { collapse.push(x, weight, normal) } else { Ok(()) }
        })
    }

    /// Whether the negative sectors are too slight to matter. A few tangent planes cannot tell: from just
    /// outside a ball, only a small cap faces the wrong way.
    pub fn are_positive(&self) -> Result<bool> {
        let mut lost = 0.0;
        self.for_each_sample(&mut |x, weight, normal| {
            let height = self.height(x, normal);
            lost -= if height.abs() > self.frame.resolution { (weight * height).min(0.0) } else { 0.0 };
            Ok(())
        })?;
        Ok(lost <= self.allowed())
    }

    fn height(&self, x: &Point, normal: &Point) -> f64 {
        dot(self.onto.arm(&self.frame, x), *normal)
    }

    /// The error allowed in the sum of weight times height, which the radial rule then divides by rank - β.
    fn allowed(&self) -> f64 {
        let (set, rough) = (self.frame.set, &self.patches.rough);
        let least = rough.measure.abs() * self.frame.least_kernel(&rough.bounds);
        budget(self.options) * (self.onto.rank(set) as f64 - set.beta) * least / self.growth
    }

    /// Visits points of the frame, with weights that hold the kernel, and unit normals.
    fn for_each_sample(&self, visit: &mut dyn FnMut(&Point, f64, &Point) -> Result) -> Result {
        let (&Self { shape, patches, options, .. }, frame) = (self, &self.frame);
        // The height of a facet over a line or plane is a further linear factor.
        let mut nested = Nested::new(frame.set, options, options.degree + usize::from(!frame.set.is_point()));
        for part in 0..shape.cell.n_parts {
            boundary::for_each_simplex(shape.cell, part, options, &mut |corners, normal, jacobian| {
                if corners
                    .iter()
                    .all(|&x| self.height(&sub(x, frame.origin), normal).abs() <= frame.resolution)
                {
                    return Ok(());
                }
                let mut sweep = |flag: &Flag| nested.sweep(flag, &mut |x, weight| visit(x, weight, normal));
                Flags::new(frame, options.tolerance, &mut sweep).of_facet(corners, Point::default(), jacobian)
            })?;
        }
        let (bounds, allowed) = (&patches.rough.bounds, self.allowed() / patches.n_panels() as f64);
        let (density, degree, allowed) = match self.onto {
            Onto::Set => (Density::Cone, options.degree, allowed),
            // The height does not vanish where the set passes through the boundary, so it is as a boundary rule.
            Onto::Origin => (Density::Area, options.degree + 1, allowed / bounds.extent()),
        };
        let sampler = PatchSampler { frame, options, bounds, density, degree, allowed };
        patches
            .all()
            .iter()
            .try_for_each(|patch| sampler.sample(patch, &mut |x, weight, normal, _| visit(x, weight, normal)))
    }
}
