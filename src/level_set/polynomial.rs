//! Polynomials in up to three variables, and their changes of variables.

use super::frame::Frame;
use super::model::{Hull, Model, Sign};
use super::quadric::{Chart, Quadric};
use crate::host::list::List;
use crate::host::pack::clone_and_pack;
use crate::host::scratch::scratch_list;
use crate::math::bounds::{Bounds, range};
use crate::math::double_double::DoubleDouble;
use crate::math::vector::{Xyz, abs, dot, unit_scale, vector};

pub const MAX_LEVEL_DEGREE: usize = 12;

/// A value that is this many times its rounding is not zero by any measure.
const CLEAR: f64 = 256.0;

/// A glance at a cell looks at its vertices, if its bounds do not tell and there are no more than this.
const FEW_VERTICES: usize = 8;

/// A mesh's vertices on a plane were rounded more than once, so they may be off it by this many roundings.
const ON_PLANE: f64 = 6.0;

pub type Exponents = [usize; 3];

#[derive(Default)]
pub struct Polynomial {
    /// The frame whose local coordinates are the variables.
    pub frame: Frame,
    /// The power of two by which the given coefficients were multiplied.
    pub factor: f64,
    degree: usize,
    /// How many powers of each variable are stored.
    sides: [usize; 3],
    /// The first exponent runs fastest.
    coefficients: List<f64>,
    /// The terms up to degree 2 that it was set with.
    given_quadric: Quadric<3>,
    /// The nodes of a plane and its values there, which a neighbour shares to the last bit, as it does no coefficient.
    pub nodes: List<(Xyz, f64)>,
}
clone_and_pack!(Polynomial { frame, factor, degree, sides, coefficients, given_quadric, nodes });

impl Polynomial {
    /// Takes a positive multiple of these terms, whose greatest coefficient is near 1.
    pub fn set(&mut self, frame: Frame, terms: &[(Exponents, f64)]) {
        let (mut degree, mut sides, mut greatest) = (0, [1; 3], 0.0);
        for (exponents, coefficient) in terms.iter().filter(|term| term.1 != 0.0) {
            degree = degree.max(exponents.iter().sum());
            (0..3).for_each(|axis| sides[axis] = sides[axis].max(exponents[axis] + 1));
            greatest = coefficient.abs().max(greatest);
        }
        self.restart(frame, degree, sides);
        self.factor = unit_scale(greatest);
        for &(exponents, coefficient) in terms.iter().filter(|term| term.1 != 0.0) {
            let place = self.place(exponents);
            self.coefficients[place] = coefficient * self.factor;
        }
        self.given_quadric = self.quadric();
        self.nodes.clear();
    }

    fn restart(&mut self, frame: Frame, degree: usize, sides: [usize; 3]) {
        (self.frame, self.degree, self.sides) = (frame, degree, sides);
        self.coefficients.reset(sides.iter().product(), 0.0);
    }

    pub fn degree(&self) -> usize {
        self.degree
    }

    pub fn constant(&self) -> f64 {
        self.coefficients[0]
    }

    /// About how many terms one value takes.
    pub fn cost(&self) -> usize {
        self.coefficients.len().min((self.degree + 2).pow(3) / 4) + 2 * self.sides[1] * self.sides[2]
    }

    #[inline(always)]
    fn place(&self, [i, j, k]: Exponents) -> usize {
        i + self.sides[0] * (j + self.sides[1] * k)
    }

    /// How many powers of a variable go with others whose exponents add up to `spent`.
    #[inline(always)]
    fn n_powers(&self, axis: usize, spent: usize) -> usize {
        self.sides[axis].min((self.degree + 1).saturating_sub(spent))
    }

    /// The coefficients of the powers of the first variable.
    #[inline(always)]
    fn row(&self, j: usize, k: usize) -> &[f64] {
        &self.coefficients[self.place([0, j, k])..][..self.n_powers(0, j + k)]
    }

    #[inline(always)]
    pub fn for_each_term(&self, mut visit: impl FnMut(Exponents, f64)) {
        for k in 0..self.n_powers(2, 0) {
            for j in 0..self.n_powers(1, k) {
                self.row(j, k).iter().enumerate().for_each(|(i, &coefficient)| visit([i, j, k], coefficient));
            }
        }
    }

    /// The value and gradient, by Horner's rule.
    pub fn at(&self, [x, y, z]: Xyz) -> (f64, Xyz) {
        let mut solid = [0.0; 4];
        for k in (0..self.n_powers(2, 0)).rev() {
            let mut layer = [0.0; 3];
            for j in (0..self.n_powers(1, k)).rev() {
                let row =
                    self.row(j, k).iter().rfold([0.0; 2], |row, c| [row[0] * x + c, row[1] * x + row[0]]);
                layer = [layer[0] * y + row[0], layer[1] * y + row[1], layer[2] * y + layer[0]];
            }
            solid = vector(|n| solid[n] * z + if n < 3 { layer[n] } else { solid[0] });
        }
        (solid[0], [solid[1], solid[2], solid[3]])
    }

    /// The sum of the terms' magnitudes at a point, which bounds the value and sets its rounding.
    pub fn magnitude(&self, x: Xyz) -> f64 {
        let [x, y, z] = x.map(f64::abs);
        (0..self.n_powers(2, 0)).rfold(0.0, |solid, k| {
            let row = |j| self.row(j, k).iter().rfold(0.0, |row, c| row * x + c.abs());
            solid * z + (0..self.n_powers(1, k)).rfold(0.0, |layer, j| layer * y + row(j))
        })
    }

    /// A plane's value at a point of the caller's, or 0 if that is within rounding. It depends on no cell, so that
    /// neighbours agree on a vertex.
    pub fn value_or_zero(&self, x: Xyz) -> f64 {
        if let Some(node) = self.nodes.iter().find(|node| node.0 == x) {
            return node.1;
        }
        let (value, gradient) = self.given_quadric.at(self.frame.local(x));
        if value.abs() > ON_PLANE * self.rounding(x, gradient) { value } else { 0.0 }
    }

    /// Whether a plane passes through all these points of the caller's.
    pub fn is_zero_at(&self, points: &[Xyz]) -> bool {
        points.iter().all(|&x| self.value_or_zero(x) == 0.0)
    }

    /// The rounding of the terms up to degree 2, and of the point.
    #[inline]
    fn rounding(&self, x: Xyz, gradient: Xyz) -> f64 {
        let moved = dot(abs(gradient), vector(|axis| x[axis].abs() / self.frame.scales[axis]));
        let (Quadric { value, gradient, hessian }, y) = (&self.given_quadric, abs(self.frame.local(x)));
        let magnitude =
            value.abs() + dot(y, vector(|axis| gradient[axis].abs() + 0.5 * dot(abs(hessian[axis]), y)));
        2.0 * f64::EPSILON * (magnitude + moved)
    }

    /// Whether a quadric is above on a cell of the caller's, if it is plainly on one side.
    #[inline]
    pub fn is_clear_above(&self, bounds: &Bounds<3>, vertices: impl Iterator<Item = Xyz>) -> Option<bool> {
        if self.degree > 2 {
            return None;
        }
        let (middle, hessian) = (self.frame.local(bounds.middle()), self.given_quadric.hessian);
        let radii: Xyz = vector(|axis| 0.5 * bounds.sides()[axis] / self.frame.scales[axis]);
        let (value, gradient) = self.given_quadric.at(middle);
        let change = dot(radii, vector(|axis| gradient[axis].abs() + 0.5 * dot(abs(hessian[axis]), radii)));
        let slack = CLEAR * (self.rounding(bounds.middle(), gradient) + f64::EPSILON * change);
        if value.abs() > change + slack {
            return Some(value > 0.0);
        }
        let (mut corners, mut n) = ([[0.0; 3]; FEW_VERTICES], 0);
        for x in vertices {
            *corners.get_mut(n)? = self.frame.local(x);
            n += 1;
        }
        let (hull, quadric) =
            (Hull { center: middle, axes: Chart::SPACE.axes, radii }, Quadric { value, gradient, hessian });
        match (Model { hull, quadric, slack, slope_slacks: [0.0; 3], noise: 0.0 }).sign(&corners[..n]) {
            Sign::Negative => Some(false),
            Sign::NotNegative => slack.is_finite().then_some(true),
            _ => None,
        }
    }

    /// The terms up to degree 2, of a polynomial in `K` variables.
    pub fn quadric<const K: usize>(&self) -> Quadric<K> {
        let mut own = Quadric::ZERO;
        self.for_each_term(|exponents, coefficient| {
            let first = (0..K).find(|&axis| exponents[axis] > 0).unwrap_or(0);
            let last = (0..K).rfind(|&axis| exponents[axis] > 0).unwrap_or(0);
            match exponents.iter().sum() {
                0 => own.value = coefficient,
                1 => own.gradient[first] = coefficient,
                2usize => {
                    own.hessian[first][last] += coefficient;
                    own.hessian[last][first] += coefficient;
                }
                _ => {}
            }
        });
        own
    }

    pub fn scale(&mut self, factor: f64) {
        self.coefficients.iter_mut().for_each(|coefficient| *coefficient *= factor);
    }

    /// Becomes `source` in another frame. Twice the digits are carried, since far from its own origin a
    /// polynomial is the small difference of large terms.
    pub fn move_exactly(&mut self, source: &Self, frame: Frame) {
        let mut wide = scratch_list!(DoubleDouble);
        wide.extend(source.coefficients.iter().map(|&coefficient| DoubleDouble::from(coefficient)));
        let own = &source.frame;
        for axis in 0..3 {
            let offset = DoubleDouble::from(frame.origin[axis]) + (-own.origin[axis]).into();
            source.shift(&mut wide, axis, offset / own.scales[axis].into());
        }
        self.restart(frame, source.degree, source.sides);
        self.coefficients.iter_mut().zip(wide.iter()).for_each(|(to, from)| *to = from.high);
        self.stretch(vector(|axis| frame.scales[axis] / own.scales[axis]));
    }

    /// Becomes `source` in a frame that is given in the source's own variables.
    pub fn zoom(&mut self, source: &Self, frame: Frame) {
        self.clone_from(source);
        (0..3).for_each(|axis| source.shift(&mut self.coefficients, axis, frame.origin[axis]));
        self.stretch(frame.scales);
    }

    /// The Taylor shift of one variable, on coefficients that are laid out as this polynomial's.
    fn shift<T>(&self, coefficients: &mut [T], axis: usize, by: T)
    where
        T: Copy + std::ops::Add<Output = T> + std::ops::Mul<Output = T>,
    {
        let strides = [1, self.sides[0], self.sides[0] * self.sides[1]];
        let (stride, first, second) = (strides[axis], (axis + 1) % 3, (axis + 2) % 3);
        for j in 0..self.n_powers(first, 0) {
            for k in 0..self.n_powers(second, j) {
                let (start, n) = (j * strides[first] + k * strides[second], self.n_powers(axis, j + k));
                for done in 1..n {
                    for place in (done..n).rev().map(|power| start + power * stride) {
                        coefficients[place - stride] =
                            coefficients[place - stride] + by * coefficients[place];
                    }
                }
            }
        }
    }

    /// Bounds on the unit cube, from the tensor Bernstein coefficients, which take the place of these.
    pub fn bernstein_range(&mut self) -> [f64; 2] {
        let mut stride = 1;
        for side in self.sides {
            for start in (0..self.coefficients.len()).filter(|place| place / stride % side == 0) {
                let (line, mut binomial) = (&mut self.coefficients[start..], 1.0);
                for power in 1..side {
                    binomial *= (side - power) as f64 / power as f64;
                    line[power * stride] /= binomial;
                }
                for done in 1..side {
                    (done..side).rev().for_each(|power| line[power * stride] += line[(power - 1) * stride]);
                }
            }
            stride *= side;
        }
        range(self.coefficients.iter().copied())
    }

    fn stretch(&mut self, [x, y, z]: Xyz) {
        let (mut place, mut of_layer) = (0, 1.0);
        for k in 0..self.sides[2] {
            let mut of_row = of_layer;
            for j in 0..self.sides[1] {
                let (mut factor, n) = (of_row, self.n_powers(0, j + k));
                for coefficient in &mut self.coefficients[place..][..n] {
                    // An absent term stays absent where its factor overflows.
                    *coefficient = if *coefficient == 0.0 { 0.0 } else { *coefficient * factor };
                    factor *= x;
                }
                (place, of_row) = (place + self.sides[0], of_row * y);
            }
            of_layer *= z;
        }
    }

    /// Becomes `source` on the line or plane `origin + s axes[0] + t axes[1]`, as a polynomial in s and t.
    pub fn restrict(&mut self, source: &Self, origin: Xyz, axes: &[Xyz]) {
        let side = source.degree + 1;
        self.restart(Frame::default(), source.degree, [side, if axes.len() > 1 { side } else { 1 }, 1]);
        let factor = |axis: usize| [origin[axis], axes[0][axis], axes.get(1).map_or(0.0, |own| own[axis])];
        let mut spare = scratch_list!(f64);
        let len = self.coefficients.len();
        let (layer, row) = spare.space(2 * len).split_at_mut(len);
        for k in (0..source.n_powers(2, 0)).rev() {
            layer.fill(0.0);
            for j in (0..source.n_powers(1, k)).rev() {
                row.fill(0.0);
                for (degree, coefficient) in source.row(j, k).iter().rev().enumerate() {
                    multiply(row, side, degree, factor(0));
                    row[0] += coefficient;
                }
                multiply(layer, side, source.degree - j - k, factor(1));
                layer.iter_mut().zip(row.iter()).for_each(|(sum, term)| *sum += term);
            }
            multiply(&mut self.coefficients, side, source.degree - k, factor(2));
            self.coefficients.iter_mut().zip(layer.iter()).for_each(|(sum, term)| *sum += term);
        }
    }
}

/// Multiplies a polynomial in s and t, with `side` powers of s, by a + b s + c t. The product has this degree.
fn multiply(terms: &mut [f64], side: usize, degree: usize, [a, b, c]: Xyz) {
    for j in (0..(degree + 1).min(terms.len() / side)).rev() {
        for place in (j * side..=j * side + degree - j).rev() {
            let before = if place > j * side { terms[place - 1] } else { 0.0 };
            let under = if j > 0 { terms[place - side] } else { 0.0 };
            terms[place] = a * terms[place] + b * before + c * under;
        }
    }
}
