//! The set on which an integrand is singular.

use crate::host::error::{Result, ensure};
use crate::host::limits::{self, MAX_DIM};
use crate::math::sum::{Sum, two_sum};
use crate::math::vector::{Point, add_scaled, dot, fit, max_norm, norm, rescaled, sub, unit, vector};

/// A direction at a smaller angle to the span of the others differs from it only by rounding.
const LEAST_SINE: f64 = 1e-13;

/// The kernel r^-β about an affine set.
#[derive(Clone, Copy)]
pub struct Singularity {
    pub dim: usize,
    pub codim: usize,
    pub point: Point,
    pub beta: f64,
    /// An orthonormal basis: `codim` vectors across the set, and then those along it.
    axes: [Point; MAX_DIM],
    /// How far rounding has tilted each axis across the set towards each one along it.
    tilts: [f64; MAX_DIM * MAX_DIM / 4],
}

/// The product of two vectors, with one rounding.
fn exact_dot(a: &[f64], b: &[f64]) -> f64 {
    Sum::of(a.iter().zip(b).flat_map(|(&a, &b)| [a * b, a.mul_add(b, -(a * b))]))
}

impl Singularity {
    pub fn new(point: &[f64], directions: &[f64], beta: f64) -> Result<Self> {
        let (dim, codim) = (point.len(), point.len() - directions.len() / point.len());
        limits::check_point(point, "the singular point")?;
        ensure!(beta >= 0.0, Argument, "beta is {beta}, but must be 0 or more");
        ensure!(
            beta < codim as f64,
            Argument,
            "r^-{beta} is not integrable: beta must be below the codimension, {codim}"
        );
        let mut axes = [Point::default(); MAX_DIM];
        // The second pass removes what rounding left of the first.
        let rest = |mut x: Point, across: &[Point], along: &[Point]| {
            for known in [across, along, across, along] {
                x = known.iter().fold(x, |x, &axis| add_scaled(x, -dot(x, axis), axis));
            }
            x
        };
        for (k, direction) in directions.chunks(dim).enumerate() {
            ensure!(
                direction.iter().all(|x| x.is_finite()),
                Argument,
                "direction {k} (from 0) is not finite"
            );
            let size = direction.iter().fold(f64::MIN_POSITIVE, |most, x| x.abs().max(most));
            let own = rest(unit(fit::<MAX_DIM>(direction).map(|x| x / size)), &[], &axes[codim..codim + k]);
            ensure!(
                norm(own) > LEAST_SINE,
                Argument,
                "the directions are dependent: direction {k} (from 0) is zero or lies in the span of those before"
            );
            axes[codim + k] = unit(own);
        }
        for k in 0..codim {
            if codim == dim {
                axes[k][k] = 1.0;
                continue;
            }
            // The coordinate axis that lies least in the span of those known.
            let within = |axis: usize| axes[..dim].iter().map(|known| known[axis].powi(2)).sum::<f64>();
            let axis = (1..dim).fold(0, |best, axis| if within(axis) < within(best) { axis } else { best });
            axes[k] = unit(rest(vector(|other| f64::from(other == axis)), &axes[..k], &axes[codim..dim]));
        }
        let mut tilts = [0.0; _];
        for (k, direction) in directions.chunks(dim).enumerate() {
            let direction = fit::<MAX_DIM>(direction);
            let direction = rescaled(direction, max_norm(direction));
            for axis in 0..codim {
                let known: f64 =
                    (0..k).map(|j| tilts[j * codim + axis] * dot(direction, axes[codim + j])).sum();
                tilts[k * codim + axis] =
                    (exact_dot(&direction[..dim], &axes[axis]) - known) / dot(direction, axes[codim + k]);
            }
        }
        Ok(Self { dim, codim, point: fit(point), beta, axes, tilts })
    }

    pub fn is_point(&self) -> bool {
        self.codim == self.dim
    }

    pub fn axes(&self) -> &[Point] {
        &self.axes[..self.dim]
    }

    /// The part of a vector that runs across the set.
    #[inline(always)]
    pub fn across<const N: usize>(&self, x: &[f64; N]) -> [f64; N] {
        if self.is_point() {
            return *x;
        }
        let mut sum = [0.0; N];
        for axis in &self.axes[..self.codim] {
            sum = add_scaled(sum, dot(*x, fit(axis)), fit(axis));
        }
        sum
    }

    /// A vector's products with the axes across the set.
    pub fn coordinates_across<const N: usize>(&self, x: &[f64; N]) -> [f64; N] {
        if self.is_point() {
            *x
        } else {
            vector(|k| if k < self.codim { dot(*x, fit(&self.axes[k])) } else { 0.0 })
        }
    }

    /// The square of the distance from the set as it was given, to full precision however close `x` is.
    #[cold]
    pub fn exact_square(&self, x: &Point) -> f64 {
        let (dim, offset) = (self.dim, sub(*x, self.point));
        let lost: Point = vector(|k| two_sum(x[k], -self.point[k]).1);
        let coordinate = |axis: usize| {
            let along = self.axes[self.codim..dim].iter().enumerate();
            let tilt: f64 = along.map(|(k, &own)| self.tilts[k * self.codim + axis] * dot(offset, own)).sum();
            exact_dot(&offset[..dim], &self.axes[axis]) + dot(lost, self.axes[axis]) - tilt
        };
        (0..self.codim).map(|axis| coordinate(axis).powi(2)).sum()
    }

    #[inline(always)]
    pub fn distance<const N: usize>(&self, x: &[f64; N]) -> f64 {
        norm(self.across(&sub(*x, fit(&self.point))))
    }

    pub fn kernel_at(&self, x: &[f64]) -> f64 {
        self.kernel(self.distance::<MAX_DIM>(&fit(x)).powi(2))
    }

    /// r^-β from r². The usual powers need no `powf`.
    #[inline(always)]
    pub fn kernel(&self, square: f64) -> f64 {
        match self.beta {
            0.0 => 1.0,
            0.5 => 1.0 / square.sqrt().sqrt(),
            1.0 => 1.0 / square.sqrt(),
            1.5 => square.sqrt().sqrt() / square,
            2.0 => 1.0 / square,
            2.5 => 1.0 / (square * square.sqrt().sqrt()),
            beta => square.powf(-0.5 * beta),
        }
    }
}
