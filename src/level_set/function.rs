//! The caller's function in a cell's frame: its calls, the checks on what it returns, and models from its samples.

use std::cell::Cell;

use super::frame::Frame;
use super::given::Function;
use super::model::{Hull, Model};
use super::quadric::{Chart, Jet, Quadric};
use crate::host::error::{Result, ensure, fail};
use crate::host::list::List;
use crate::host::scratch::scratch_list;
use crate::math::vector::{Xyz, add_scaled, dot, fit, greater, lerp, max_norm, norm, scale, sub, vector};

/// A function's remainder is taken to be at most this many times the worst that was sampled.
const SAMPLING_MARGIN: f64 = 4.0;

/// A function is sampled on a box this much wider than the hull, and this far off its center. A distance function has
/// no gradient at its own center, which tends to be a vertex or the middle of a cell.
const WIDENING: f64 = 1.03;
const OFF_CENTER: Xyz = [0.013, -0.021, 0.017];

/// Samples on a lattice alone would alias with a periodic function.
const OFF_LATTICE: [Xyz; 2] = [[0.57, -0.31, 0.74], [-0.68, 0.43, -0.23]];

/// The most samples of one model: the center, the ends of the axes, the corners, and those off the lattice.
const MAX_SAMPLES: usize = 1 + 6 + 8 + OFF_LATTICE.len();

/// The work of one value of the caller's function, in terms of a polynomial. Sines and cosines take about this.
const FUNCTION_COST: usize = 100;

/// A gradient that is not finite is taken from this far beside its point.
const BESIDE: f64 = 1e-9;

/// A gradient is checked against differences over these steps. It is wrong if it is off by this many times what they
/// leave in doubt, and by this share of its size, which a gradient that is itself a difference stays well within.
const CHECK_STEPS: [f64; 2] = [1.3e-3, 1.7e-4];
const CHECK_MARGIN: f64 = 4.0;
const CHECK_SHARE: f64 = 1e-3;

/// The point itself, and both steps either way along each axis.
const CHECK_POINTS: usize = 1 + 4 * 3;

pub struct LocalFunction<'a> {
    function: Function<'a>,
    /// The number that the callback gets.
    cell: i32,
    dim: usize,
    frame: Frame,
    /// The callback's results are multiplied by this.
    pub factor: f64,
    n_values: Cell<usize>,
    is_checked: Cell<bool>,
}

impl<'a> LocalFunction<'a> {
    pub fn new(function: Function<'a>, cell: i32, dim: usize, frame: Frame) -> Self {
        Self { function, cell, dim, frame, factor: 1.0, n_values: Cell::new(0), is_checked: Cell::new(false) }
    }

    pub fn work(&self) -> usize {
        self.n_values.get() * FUNCTION_COST
    }

    /// The greatest magnitude of the value, and of the slope along each axis, at a few points of the cell.
    pub fn glance(&self) -> Result<(f64, Xyz)> {
        let points = [OFF_CENTER, OFF_LATTICE[0], OFF_LATTICE[1]].map(|x| fit(&x[..self.dim]));
        let mut jets = [Jet::default(); 3];
        self.evaluate(&points, &mut jets)?;
        Ok(jets.iter().fold(Jet::default(), |most, jet| {
            (greater(most.0, jet.0.abs()), vector(|k| greater(most.1[k], jet.1[k].abs())))
        }))
    }

    pub fn evaluate(&self, points: &[Xyz], jets: &mut [Jet]) -> Result {
        let (dim, n, frame, mut numbers) = (self.dim, points.len(), &self.frame, scratch_list!(f64));
        if n == 0 {
            return Ok(());
        }
        let [coords, values, gradients] = self.call(points, &mut numbers)?;
        for (k, (x, gradient)) in coords.chunks_exact(dim).zip(gradients.chunks_exact(dim)).enumerate() {
            let value = values[k];
            let slopes = match if_finite(gradient) {
                _ if !value.is_finite() => None,
                None => self.gradient_beside(points[k])?,
                slopes => slopes,
            };
            let Some(slopes) = slopes else {
                fail!(
                    Callback,
                    "the level set is not finite at {x:?}: it is {value}, with gradient {gradient:?}"
                );
            };
            let gradient = vector(|axis| slopes[axis] * self.factor * frame.scales[axis]);
            // The point was rounded on its way out of the frame.
            jets[k] = (value * self.factor + dot(gradient, sub(points[k], frame.local(fit(x)))), gradient);
        }
        Ok(())
    }

    /// The coordinates, values and gradients, as the callback has them.
    fn call<'n>(&self, points: &[Xyz], numbers: &'n mut List<f64>) -> Result<[&'n [f64]; 3]> {
        let (dim, n) = (self.dim, points.len());
        self.n_values.set(self.n_values.get() + n);
        // A number that the callback forgets to write is then reported.
        numbers.reset((2 * dim + 1) * n, f64::NAN);
        let (coords, results) = numbers.split_at_mut(dim * n);
        let (values, gradients) = results.split_at_mut(n);
        for (to, &x) in coords.chunks_exact_mut(dim).zip(points) {
            to.iter_mut().zip(self.frame.global(x)).for_each(|(to, x)| *to = x);
        }
        let code = (self.function.call)(coords, values, gradients, self.cell);
        ensure!(code == 0, Callback, "the level set returned {code}, for points near {:?}", &coords[..dim]);
        Ok([coords, values, gradients])
    }

    /// A distance has the gradient 0 / 0 at its own center or axis, and one nearby will do. But if the same point now
    /// has a gradient, the fault was the callback's.
    #[cold]
    fn gradient_beside(&self, x: Xyz) -> Result<Option<Xyz>> {
        let (distance, mut numbers) =
            (greater(BESIDE, 16.0 * max_norm(self.frame.grain())), scratch_list!(f64));
        if if_finite(self.call(&[x], &mut numbers)?[2]).is_some() {
            return Ok(None);
        }
        Ok(if_finite(self.call(&[add_scaled(x, distance, OFF_LATTICE[0])], &mut numbers)?[2]))
    }

    /// The model has the value and gradient at the center, and a Hessian from differences of gradients.
    pub fn model<const K: usize>(&self, chart: &Chart<K>, hull: &Hull<K>, noise: f64) -> Result<Model<K>> {
        let (center, n) = (fit::<K>(&OFF_CENTER), 1 + 2 * K + (1 << K) + OFF_LATTICE.len());
        let mut steps = [[0.0; K]; MAX_SAMPLES];
        (0..2 * K).for_each(|k| steps[1 + k][k / 2] = if k % 2 == 0 { -WIDENING } else { WIDENING });
        for corner in 0..1 << K {
            steps[1 + 2 * K + corner] = vector(|k| if corner >> k & 1 == 0 { -WIDENING } else { WIDENING });
        }
        (steps[n - 2], steps[n - 1]) = (fit(&OFF_LATTICE[0]), fit(&OFF_LATTICE[1]));
        let unit = chart.within(hull.center, hull.arms());
        let sampled = Chart { origin: unit.at(center), ..unit };
        let (points, mut jets) = (steps.map(|step| sampled.at(step)), [Jet::default(); MAX_SAMPLES]);
        self.evaluate(&points[..n], &mut jets)?;
        self.check_once(&points[..n], &jets[..n], noise)?;
        let slopes = |sample: usize| unit.slopes(jets[sample].1);
        let change = |along: usize, k: usize| slopes(2 + 2 * along)[k] - slopes(1 + 2 * along)[k];
        let hessian = std::array::from_fn(|j| vector(|k| (change(j, k) + change(k, j)) / (4.0 * WIDENING)));
        let own = Quadric { value: jets[0].0, gradient: slopes(0), hessian };
        let (mut slack, mut slope_slacks) = (0.0, [0.0; K]);
        let bound = |residual: f64, rounding: f64| SAMPLING_MARGIN * (residual.abs() - rounding);
        for (sample, &step) in steps[..n].iter().enumerate() {
            let (value, gradient) = own.at(step);
            slack = greater(slack, bound(jets[sample].0 - value, 0.5 * noise));
            let residuals = sub(slopes(sample), gradient);
            slope_slacks =
                vector(|k| greater(slope_slacks[k], bound(residuals[k], noise * norm(unit.axes[k]))));
        }
        let (value, gradient) = own.at(scale(center, -1.0));
        Ok(Model::from_unit(*hull, &Quadric { value, gradient, hessian }, slack, slope_slacks, noise))
    }

    /// The first samples that have both signs show a place near the zero set, where the gradient is checked.
    fn check_once(&self, points: &[Xyz], jets: &[Jet], noise: f64) -> Result {
        if self.is_checked.get() {
            return Ok(());
        }
        let nearest = |sign: f64| {
            let own = points.iter().zip(jets).map(|(&x, jet)| (x, sign * jet.0)).filter(|own| own.1 > 0.0);
            own.reduce(|a, b| if b.1 < a.1 { b } else { a })
        };
        let (Some((below, depth)), Some((above, height))) = (nearest(-1.0), nearest(1.0)) else {
            return Ok(());
        };
        self.is_checked.set(true);
        self.check_gradient(lerp(below, above, depth / (depth + height)), noise)
    }

    /// A wrong gradient would lose the zero set or tilt its normals, with no other sign of it.
    fn check_gradient(&self, x: Xyz, noise: f64) -> Result {
        let ([long, short], dim) = (CHECK_STEPS, self.dim);
        let (mut points, mut jets) = ([x; CHECK_POINTS], [Jet::default(); CHECK_POINTS]);
        for (axis, own) in points[1..].chunks_mut(4).enumerate() {
            own.iter_mut().zip([-long, -short, short, long]).for_each(|(point, step)| point[axis] += step);
        }
        self.evaluate(&points[..1 + 4 * dim], &mut jets)?;
        let ((value, gradient), mut slopes, mut excess) = (jets[0], [0.0; 3], 0.0);
        for (axis, own) in jets[1..].chunks(4).enumerate().take(dim) {
            let [first, before, after, last] = [0, 1, 2, 3].map(|k| own[k].0 - value);
            slopes[axis] = (after - before) / (2.0 * short);
            // A kink shows in the first term, and detail or noise in the second.
            let doubt = ((after + before).abs() + noise) / short
                + (slopes[axis] - (last - first) / (2.0 * long)).abs();
            // Values that were rounded to a few digits may not change at all.
            if [first, last] != [0.0; 2] {
                excess = greater(excess, (slopes[axis] - gradient[axis]).abs() - CHECK_MARGIN * doubt);
            }
        }
        let as_given = |own: Xyz| vector::<3>(|axis| own[axis] / self.factor / self.frame.scales[axis]);
        ensure!(
            excess <= CHECK_SHARE * max_norm(slopes),
            Callback,
            "the level set's gradient at {:?} is given as {:?}, but its values change at about the rates {:?}",
            &self.frame.global(x)[..dim],
            &as_given(gradient)[..dim],
            &as_given(slopes)[..dim]
        );
        Ok(())
    }
}

#[inline(always)]
fn if_finite(gradient: &[f64]) -> Option<Xyz> {
    gradient.iter().all(|slope| slope.is_finite()).then(|| fit(gradient))
}
