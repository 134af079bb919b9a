//! A level set as one cell sees it: in the cell's frame, and scaled so that its values are about 1.

use std::cell::Cell;
use std::ops::{Deref, DerefMut};

use super::frame::Frame;
use super::given::{Function, LevelSet, Source};
use super::model::{Hull, Model, Sign};
use super::polynomial::Polynomial;
use super::quadric::{Chart, Quadric};
use crate::host::error::{Result, ensure, fail};
use crate::host::scratch::{Scratch, scratch, scratch_list};
use crate::math::vector::{Xyz, abs, dot, fit, greater, max_norm, norm, scale, sub, unit_scale, vector};

/// The rounding of a value that is summed from terms whose magnitudes add up to 1.
const TERM_ROUNDING: f64 = 2.0 * f64::EPSILON;

/// What the rounding of a piece's corners, and of local arithmetic, adds to that.
pub const LOCAL_ROUNDING: f64 = 16.0 * f64::EPSILON;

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

/// A value and its gradient.
pub type Jet = (f64, Xyz);

enum Form<'a> {
    Quadric(Quadric<3>),
    Polynomial(Scratch<Polynomial>),
    Function { function: Function<'a>, cell: i32, factor: f64 },
}

pub struct Field<'a> {
    form: Form<'a>,
    pub dim: usize,
    pub frame: Frame,
    /// The widest piece in which samples can be trusted, in local units.
    pub resolution: f64,
    /// The field is the level set times this power of two.
    pub factor: f64,
    /// A value within this of zero is zero, for the rounding of the level set and of the cell's coordinates.
    pub noise: f64,
    /// How far a value may stray from a smooth function. It is less, since a polynomial is rounded only once.
    pub jitter: f64,
    /// The terms that have been evaluated.
    work: Cell<usize>,
}

/// The fields of one or two level sets, in one frame.
pub struct Fields<'a> {
    pub both: [Field<'a>; 2],
    count: usize,
}

impl<'a> Fields<'a> {
    #[inline]
    pub fn new(level_sets: &[LevelSet<'a>], frame: Frame, cell: i32) -> Result<Self> {
        let both = [Field::zero(level_sets[0].dim, frame), Field::zero(level_sets[0].dim, frame)];
        let mut fields = Self { both, count: level_sets.len() };
        fields.iter_mut().zip(level_sets).try_for_each(|(field, level_set)| field.take(level_set, cell))?;
        Ok(fields)
    }
}

impl<'a> Deref for Fields<'a> {
    type Target = [Field<'a>];
    fn deref(&self) -> &Self::Target {
        &self.both[..self.count]
    }
}

impl DerefMut for Fields<'_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.both[..self.count]
    }
}

impl<'a> Field<'a> {
    /// The cell lies between -1 and 1 in the frame. Its number goes to a callback.
    pub fn new(level_set: &LevelSet<'a>, frame: Frame, cell: i32) -> Result<Self> {
        let mut field = Self::zero(level_set.dim, frame);
        field.take(level_set, cell).map(|()| field)
    }

    fn zero(dim: usize, frame: Frame) -> Self {
        let (form, resolution) = (Form::Quadric(Quadric::ZERO), f64::INFINITY);
        Self { form, dim, frame, resolution, factor: 1.0, noise: 0.0, jitter: 0.0, work: Cell::new(0) }
    }

    fn take(&mut self, level_set: &LevelSet<'a>, cell: i32) -> Result {
        self.resolution = level_set.resolution() / max_norm(self.frame.scales);
        match level_set.source {
            Source::Polynomial(polynomial) => self.take_polynomial(polynomial),
            Source::Function(function) => self.take_function(function, cell),
        }
    }

    fn take_polynomial(&mut self, given: &Polynomial) -> Result {
        let mut own = scratch!(Polynomial);
        own.move_exactly(given, self.frame);
        let (size, middle) = (own.magnitude([1.0; 3]), abs(given.frame.local(self.frame.origin)));
        let reach = vector(|axis| middle[axis] + self.frame.scales[axis] / given.frame.scales[axis]);
        let (given_size, grain, mut moved) = (given.magnitude(reach), self.frame.grain(), 0.0);
        ensure!(given_size.is_finite(), Limit, "the level set overflows on the cell");
        own.for_each_term(|exponents, c| moved += c.abs() * dot(exponents.map(|e| e as f64), grain));
        self.factor = unit_scale(size);
        self.jitter = self.factor * TERM_ROUNDING * size;
        // The noise does not depend on where the zero set crosses the cell, so that like cells have the same zero.
        let spare = greater(size - 2.0 * own.constant().abs(), 0.0);
        self.noise = self.factor
            * (TERM_ROUNDING * (given_size + spare) + 2.0 * moved + LOCAL_ROUNDING * (size + spare));
        own.scale(self.factor);
        self.factor *= given.factor;
        self.form = if own.degree() <= 2 { Form::Quadric(own.quadric()) } else { Form::Polynomial(own) };
        Ok(())
    }

    fn take_function(&mut self, function: Function<'a>, cell: i32) -> Result {
        self.form = Form::Function { function, cell, factor: 1.0 };
        let points = [OFF_CENTER, OFF_LATTICE[0], OFF_LATTICE[1]].map(|x| fit(&x[..self.dim]));
        let mut jets = [Jet::default(); 3];
        self.evaluate(&points, &mut jets)?;
        let slopes = jets.iter().fold([0.0; 3], |most, jet| vector(|k| greater(most[k], jet.1[k].abs())));
        // Where the zero set crosses the cell, the values are about within this, wherever it does.
        let rise = dot(slopes, [1.0; 3]);
        let size = jets.iter().fold(2.0 * rise, |most, jet| greater(most, jet.0.abs())) + rise;
        self.factor = unit_scale(size);
        self.jitter = self.factor * (TERM_ROUNDING * size + dot(slopes, self.frame.grain()));
        self.noise = 4.0 * self.jitter + self.factor * LOCAL_ROUNDING * size;
        self.form = Form::Function { function, cell, factor: self.factor };
        Ok(())
    }

    pub fn quadric(&self) -> Option<&Quadric<3>> {
        if let Form::Quadric(quadric) = &self.form { Some(quadric) } else { None }
    }

    pub fn work(&self) -> usize {
        self.work.get()
    }

    pub fn at(&self, x: Xyz) -> Result<Jet> {
        let mut jet = [Jet::default()];
        self.evaluate(&[x], &mut jet).map(|()| jet[0])
    }

    pub fn evaluate(&self, points: &[Xyz], jets: &mut [Jet]) -> Result {
        let each = points.iter().zip(jets.iter_mut());
        match &self.form {
            Form::Quadric(quadric) => each.for_each(|(&x, jet)| *jet = quadric.at(x)),
            Form::Polynomial(polynomial) => {
                self.work.set(self.work() + points.len() * polynomial.cost());
                each.for_each(|(&x, jet)| *jet = polynomial.at(x));
            }
            Form::Function { function, cell, factor } => self.call(function, *cell, *factor, points, jets)?,
        }
        Ok(())
    }

    fn call(&self, function: &Function, cell: i32, factor: f64, points: &[Xyz], jets: &mut [Jet]) -> Result {
        let (dim, n, mut numbers) = (self.dim, points.len(), scratch_list!(f64));
        if n == 0 {
            return Ok(());
        }
        self.work.set(self.work() + n * FUNCTION_COST);
        // A number that the callback forgets to write is then reported.
        numbers.reset((2 * dim + 1) * n, f64::NAN);
        let (coords, results) = numbers.split_at_mut(dim * n);
        let (values, gradients) = results.split_at_mut(n);
        for (to, &x) in coords.chunks_exact_mut(dim).zip(points) {
            to.iter_mut().zip(self.frame.global(x)).for_each(|(to, x)| *to = x);
        }
        let code = (function.call)(coords, values, gradients, cell);
        ensure!(code == 0, Callback, "the level set returned {code}, for points near {:?}", &coords[..dim]);
        for (k, (x, gradient)) in coords.chunks_exact(dim).zip(gradients.chunks_exact(dim)).enumerate() {
            let (value, slopes): Jet = (values[k], fit(gradient));
            if !(value.is_finite() && slopes.iter().all(|slope| slope.is_finite())) {
                fail!(
                    Callback,
                    "the level set is not finite at {x:?}: it is {value}, with gradient {gradient:?}"
                );
            }
            let gradient = vector(|axis| slopes[axis] * factor * self.frame.scales[axis]);
            // The point was rounded on its way out of the frame.
            jets[k] = (value * factor + dot(gradient, sub(points[k], self.frame.local(fit(x)))), gradient);
        }
        Ok(())
    }

    /// A steep chart magnifies the rounding of its coordinates.
    fn noise_on<const K: usize>(&self, chart: &Chart<K>) -> f64 {
        self.noise * chart.axes.iter().fold(1.0, |most, &axis| greater(most, max_norm(axis)))
    }

    /// A model in a chart's coordinates. In space the chart must be [`Chart::SPACE`], and the hull follow its axes.
    pub fn model<const K: usize>(&self, chart: &Chart<K>, hull: &Hull<K>) -> Result<Model<K>> {
        let noise = self.noise_on(chart);
        let polynomial = match &self.form {
            Form::Quadric(quadric) => {
                let quadric = quadric.on(&Chart { origin: chart.at(hull.center), ..*chart });
                return Ok(Model { hull: *hull, quadric, slack: 0.0, slope_slacks: [0.0; K], noise });
            }
            Form::Polynomial(polynomial) => polynomial,
            Form::Function { .. } => return self.sample(chart, hull, noise),
        };
        let (unit, mut own) = (chart.within(hull.center, hull.arms()), scratch!(Polynomial));
        match K {
            3 => own.zoom(polynomial, Frame { origin: unit.origin, scales: fit(&hull.radii) }),
            _ => own.restrict(polynomial, unit.origin, &unit.axes),
        }
        self.work.set(self.work() + 2 * polynomial.degree() * polynomial.cost());
        let (mut slack, mut slope_slacks) = (0.0, [0.0; K]);
        own.for_each_term(|exponents, coefficient| {
            if exponents.iter().sum::<usize>() > 2 {
                slack += coefficient.abs();
                (0..K).for_each(|k| slope_slacks[k] += exponents[k] as f64 * coefficient.abs());
            }
        });
        Ok(Model::from_unit(*hull, &own.quadric(), slack, slope_slacks, noise))
    }

    /// A polynomial's sign on a box that follows the axes. Unlike a model, this can tell where whole faces are zero.
    pub fn sign_on_box(&self, hull: &Hull<3>) -> Sign {
        let Form::Polynomial(polynomial) = &self.form else { return Sign::Unknown };
        let mut own = scratch!(Polynomial);
        own.zoom(polynomial, Frame { origin: sub(hull.center, hull.radii), scales: scale(hull.radii, 2.0) });
        Sign::of_range(own.bernstein_range(), self.noise, 0.0)
    }

    /// A function's model has the value and gradient at the center, and a Hessian from differences of gradients.
    fn sample<const K: usize>(&self, chart: &Chart<K>, hull: &Hull<K>, noise: f64) -> Result<Model<K>> {
        let (center, n) = (fit::<K>(&OFF_CENTER), 1 + 2 * K + (1 << K) + OFF_LATTICE.len());
        let mut steps = [[0.0; K]; MAX_SAMPLES];
        (0..2 * K).for_each(|k| steps[1 + k][k / 2] = if k % 2 == 0 { -WIDENING } else { WIDENING });
        for corner in 0..1 << K {
            steps[1 + 2 * K + corner] = vector(|k| if corner >> k & 1 == 0 { -WIDENING } else { WIDENING });
        }
        (steps[n - 2], steps[n - 1]) = (fit(&OFF_LATTICE[0]), fit(&OFF_LATTICE[1]));
        let unit = chart.within(hull.center, hull.arms());
        let sampled = Chart { origin: unit.at(center), ..unit };
        let mut jets = [Jet::default(); MAX_SAMPLES];
        self.evaluate(&steps.map(|step| sampled.at(step))[..n], &mut jets)?;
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
}
