//! A level set as the caller gave it.

use super::polynomial::Polynomial;

/// Fills the values and gradients at interleaved points in a cell of this number, and returns the callback's code.
pub type Callback<'a> = &'a (dyn Fn(&[f64], &mut [f64], &mut [f64], i32) -> i32 + Sync);

#[derive(Clone, Copy)]
pub struct Function<'a> {
    pub call: Callback<'a>,
    /// The width of its smallest feature, or 0 if the cells resolve it.
    pub resolution: f64,
}

#[derive(Clone, Copy)]
pub enum Source<'a> {
    Polynomial(&'a Polynomial),
    Function(Function<'a>),
}

#[derive(Clone, Copy)]
pub struct LevelSet<'a> {
    pub dim: usize,
    pub source: Source<'a>,
}

impl LevelSet<'_> {
    /// The polynomial, if it is linear.
    pub fn plane(&self) -> Option<&Polynomial> {
        match self.source {
            Source::Polynomial(polynomial) if polynomial.degree() <= 1 => Some(polynomial),
            _ => None,
        }
    }

    /// The widest piece in which samples can be trusted.
    pub fn resolution(&self) -> f64 {
        match self.source {
            Source::Function(function) if function.resolution > 0.0 => function.resolution,
            _ => f64::INFINITY,
        }
    }
}
