//! The two level sets on a cell, in one unit, since r and θ depend on their ratio.

use super::curve::Levels;
use crate::host::error::Result;
use crate::host::list::List;
use crate::host::scratch::scratch_list;
use crate::level_set::field::Field;
use crate::level_set::quadric::Jet;
use crate::math::vector::{Xyz, lesser, max_norm, scale};

#[derive(Clone, Copy)]
pub struct LevelSample {
    pub levels: Levels,
    pub gradients: [Xyz; 2],
}

pub struct Pair<'a> {
    pub fields: &'a [Field<'a>; 2],
    /// From each field's values to the common unit.
    pub factors: Levels,
    /// The greatest power of a coordinate along any line, unless one is a function.
    pub degree: Option<usize>,
}

impl<'a> Pair<'a> {
    pub fn new(fields: &'a [Field<'a>; 2], degree: Option<usize>) -> Self {
        let least = lesser(fields[0].factor, fields[1].factor);
        Self { fields, factors: fields.each_ref().map(|field| least / field.factor), degree }
    }

    /// Values that are this small count as zero.
    pub fn ties(&self) -> Levels {
        [0, 1].map(|set| self.fields[set].noise * self.factors[set])
    }

    /// How far values may stray from a smooth function.
    pub fn jitter(&self) -> Levels {
        [0, 1].map(|set| self.fields[set].jitter * self.factors[set])
    }

    /// The rounding of the cell's coordinates.
    pub fn grain(&self) -> f64 {
        max_norm(self.fields[0].frame.grain())
    }

    pub fn sample(&self, points: &[Xyz], samples: &mut List<LevelSample>) -> Result {
        let mut jets = scratch_list!(Jet);
        samples.reset(points.len(), LevelSample { levels: [0.0; 2], gradients: [[0.0; 3]; 2] });
        for (set, factor) in self.factors.into_iter().enumerate() {
            self.fields[set].evaluate(points, jets.space(points.len()))?;
            for (sample, &(value, gradient)) in samples.iter_mut().zip(jets.iter()) {
                (sample.levels[set], sample.gradients[set]) = (value * factor, scale(gradient, factor));
            }
        }
        Ok(())
    }
}
