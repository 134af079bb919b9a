//! A level set as one cell sees it: in the cell's frame, and scaled so that its values are about 1.

use std::cell::Cell;
use std::ops::{Deref, DerefMut};

use super::frame::Frame;
use super::function::LocalFunction;
use super::given::{Function, LevelSet, Source};
use super::model::{Hull, Model, Sign};
use super::polynomial::Polynomial;
use super::quadric::{Chart, Jet, Quadric};
use crate::host::error::{Result, ensure};
use crate::host::scratch::{Scratch, scratch};
use crate::math::vector::{Xyz, abs, dot, fit, greater, max_norm, scale, sub, unit_scale, vector};

/// The rounding of a value that is summed from terms whose magnitudes add up to 1.
const TERM_ROUNDING: f64 = 2.0 * f64::EPSILON;

/// What the rounding of a piece's corners, and of local arithmetic, adds to that.
pub const LOCAL_ROUNDING: f64 = 16.0 * f64::EPSILON;

enum Form<'a> {
    Quadric(Quadric<3>),
    Polynomial(Scratch<Polynomial>),
    Function(LocalFunction<'a>),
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
    /// The terms of a polynomial that have been evaluated.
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
        let mut own = LocalFunction::new(function, cell, self.dim, self.frame);
        let (greatest, slopes) = own.glance()?;
        // Where the zero set crosses the cell, the values are about within twice this, wherever it does.
        let rise = dot(slopes, [1.0; 3]);
        let size = greater(greatest, 2.0 * rise) + rise;
        self.factor = unit_scale(size);
        self.jitter = self.factor * (TERM_ROUNDING * size + dot(slopes, self.frame.grain()));
        self.noise = 4.0 * self.jitter + self.factor * LOCAL_ROUNDING * size;
        own.factor = self.factor;
        self.form = Form::Function(own);
        Ok(())
    }

    pub fn quadric(&self) -> Option<&Quadric<3>> {
        if let Form::Quadric(quadric) = &self.form { Some(quadric) } else { None }
    }

    pub fn work(&self) -> usize {
        if let Form::Function(function) = &self.form { function.work() } else { self.work.get() }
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
            Form::Function(function) => function.evaluate(points, jets)?,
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
            Form::Function(function) => return function.model(chart, hull, noise),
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
}
