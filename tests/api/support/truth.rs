//! Reference integrals over curved regions: closed forms, and the divergence theorem with high Gauss rules.

use std::f64::consts::PI;

use super::handles::{Options, Region};
use super::nurbs::quotient;
use super::oracle::{Frame, exponents, factorial, gauss_legendre};
use super::patch::{Body, Patch, Surface};
use super::rule::Samples;
use super::shape::{Point, dot, norm, step};

/// The integral of each monomial in a frame, and of its absolute value, which a tolerance is relative to.
#[derive(Clone, Debug)]
pub struct Truth {
    pub frame: Frame,
    pub values: Vec<f64>,
    pub sizes: Vec<f64>,
}

/// Gamma(n / 2)
fn half_gamma(n: usize) -> f64 {
    match n {
        1 => PI.sqrt(),
        2 => 1.0,
        _ => (n - 2) as f64 / 2.0 * half_gamma(n - 2),
    }
}

/// A monomial's integral over the unit sphere's part where no coordinate is negative.
pub fn over_sphere_orthant(e: &[usize]) -> f64 {
    let above: f64 = e.iter().map(|k| half_gamma(k + 1) / 2.0).product();
    2.0 * above / half_gamma(e.iter().sum::<usize>() + e.len())
}

impl Truth {
    /// From the values of monomials that are nowhere negative.
    pub fn positive(dim: usize, degree: usize, value: impl Fn(&[usize]) -> f64) -> Truth {
        let values: Vec<f64> = exponents(dim, degree).iter().map(|e| value(e)).collect();
        Truth { frame: Frame::origin(dim), sizes: values.clone(), values }
    }

    /// The unit ball's part where no coordinate is negative.
    pub fn orthant(dim: usize, degree: usize) -> Truth {
        Truth::positive(dim, degree, |e| over_sphere_orthant(e) / (e.iter().sum::<usize>() + dim) as f64)
    }

    /// With the region's mirror images along its first `axes` axes.
    pub fn mirrored(mut self, axes: usize, degree: usize) -> Truth {
        for (i, e) in exponents(self.frame.center.len(), degree).iter().enumerate() {
            self.sizes[i] *= f64::from(1 << axes);
            self.values[i] *= e[..axes].iter().map(|k| [2.0, 0.0][k % 2]).product::<f64>();
        }
        self
    }

    pub fn ball(dim: usize, degree: usize) -> Truth {
        Truth::orthant(dim, degree).mirrored(dim, degree)
    }

    /// The same region, moved to `scale x + shift`.
    pub fn placed(&self, scale: f64, shift: &[f64]) -> Truth {
        let grown = |v: &[f64]| v.iter().map(|v| v * scale.powi(shift.len() as i32)).collect();
        let frame = Frame { center: step(shift, scale, &self.frame.center), scale: scale * self.frame.scale };
        Truth { frame, values: grown(&self.values), sizes: grown(&self.sizes) }
    }

    /// `got` may stop at a lower degree.
    #[track_caller]
    pub fn assert_near(&self, got: &[f64], tolerance: f64, what: &str) {
        for (i, got) in got.iter().enumerate() {
            let error = (got - self.values[i]).abs() / self.sizes[i];
            assert!(error <= tolerance, "{what}: monomial {i} is off by {error:.1e}, over {tolerance:.0e}");
        }
    }

    #[track_caller]
    pub fn assert_rule(&self, region: &Region, degree: usize, tolerance: f64, what: &str) {
        let sums = self.frame.sums(region.rule(&Options::within(degree, tolerance)).all(), degree);
        self.assert_near(&sums, tolerance, &format!("{what}: rule of degree {degree}"));
    }

    /// Geometry, moments, and a rule at a coarse and a fine tolerance.
    #[track_caller]
    pub fn assert_region(&self, region: &Region, degree: usize, what: &str) {
        let (Frame { center, scale }, geometry) = (&self.frame, region.geometry().unwrap());
        let first = geometry.centroid.iter().zip(center).map(|(x, c)| geometry.measure * (x - c) / scale);
        let lowest: Vec<f64> = [geometry.measure].into_iter().chain(first).collect();
        self.assert_near(&lowest, 1e-13, &format!("{what}: geometry"));
        let moments = region.moments(degree as i32, Some(center), *scale).unwrap();
        self.assert_near(&moments, 1e-13, &format!("{what}: moments"));
        self.assert_rule(region, degree, 1e-6, what);
        self.assert_rule(region, degree, 1e-12, what);
    }
}

/// A Gauss rule with `order` points between each two breaks.
pub fn composite(breaks: &[f64], order: usize) -> Vec<(f64, f64)> {
    let gauss = gauss_legendre(order);
    let span = |ends: &[f64]| {
        let (from, length) = (ends[0], ends[1] - ends[0]);
        gauss.iter().map(move |(t, w)| (from + length * t.round(), length * w.round()))
    };
    breaks.windows(2).flat_map(span).collect()
}

fn product(breaks: &[Vec<f64>], order: usize) -> Vec<(Point, f64)> {
    breaks.iter().fold(vec![(vec![], 1.0)], |rule, breaks| {
        let times = |(t, w): (f64, f64)| rule.iter().map(move |(p, v)| ([&p[..], &[t]].concat(), v * w));
        composite(breaks, order).into_iter().flat_map(times).collect()
    })
}

/// The cross product of n vectors in n + 1 dimensions.
fn cross(rows: &[Point]) -> Point {
    let determinant = |rows: &[Point]| rows.first().map_or(1.0, |first| dot(first, &cross(&rows[1..])));
    let minor = |k: usize| rows.iter().map(|row| [&row[..k], &row[k + 1..]].concat()).collect::<Vec<_>>();
    (0..=rows.len()).map(|k| determinant(&minor(k)) * [1.0, -1.0][k % 2]).collect()
}

fn triangle_at(n: i32, points: &[f64], weights: Option<&[f64]>, u: f64, v: f64) -> (Point, Vec<Point>) {
    let w = 1.0 - u - v;
    let term = |(at, (i, j)): (usize, (i32, i32))| {
        let k = n - i - j;
        let ways = factorial(n as usize) / [i, j, k].map(|m| factorial(m as usize)).iter().product::<f64>();
        let b = ways * u.powi(i) * v.powi(j) * w.powi(k);
        let (b, [i, j, k]) = (b * weights.map_or(1.0, |weights| weights[at]), [i, j, k].map(f64::from));
        (&points[3 * at..][..3], vec![b, b * (i / u - k / w), b * (j / v - k / w)])
    };
    quotient(3, (0..=n).flat_map(|j| (0..=n - j).map(move |i| (i, j))).enumerate().map(term))
}

/// A fine rule on some patches.
#[derive(Default)]
pub struct Reference {
    dim: usize,
    points: Vec<f64>,
    weights: Vec<f64>,
    normals: Vec<f64>,
}

impl Body {
    /// For untrimmed splines, Bezier triangles and segments.
    pub fn reference(&self, order: usize) -> Reference {
        let mut reference = Reference { dim: self.dim, ..Reference::default() };
        self.patches.iter().for_each(|patch| reference.add(patch, order));
        reference
    }
}

impl Reference {
    fn add(&mut self, patch: &Patch, order: usize) {
        assert!(patch.domain.is_none());
        let (sign, unit) = (if patch.flags == 0 { 1.0 } else { -1.0 }, vec![vec![0.0, 1.0]; self.dim - 1]);
        let mut push = |(x, tangents): (Point, Vec<Point>), weight: f64| {
            let normal = cross(&tangents);
            self.points.extend(x);
            self.weights.push(weight * norm(&normal));
            self.normals.extend(normal.iter().map(|n| sign * n / norm(&normal)));
        };
        match &patch.surface {
            Surface::Nurbs(nurbs) => {
                product(&nurbs.breaks(), order).iter().for_each(|(t, w)| push(nurbs.at(t), *w))
            }
            Surface::Triangle { degree, points, weights } => {
                for (t, w) in product(&unit, order) {
                    let (u, v) = (t[0] * (1.0 - t[1]), t[0] * t[1]);
                    push(triangle_at(*degree, points, weights.as_deref(), u, v), w * t[0]);
                }
            }
            Surface::Facet(x) if x.len() == 4 => {
                let along = step(&x[2..], -1.0, &x[..2]);
                for (t, w) in product(&unit, order) {
                    push((step(&x[..2], t[0], &along), vec![along.clone()]), w);
                }
            }
            _ => panic!("no reference for this kind of patch"),
        }
    }

    pub fn samples(&self) -> Samples<'_> {
        Samples { dim: self.dim, points: &self.points, weights: &self.weights, normals: &self.normals }
    }

    /// Surface integrals with a factor at each point. The sizes take only the monomial's absolute value.
    fn sums(&self, degree: usize, frame: &Frame, factor: impl Fn(usize) -> f64 + Copy) -> Truth {
        let fold = |(i, x): (usize, &f64)| (x - frame.center[i % self.dim]).abs() / frame.scale;
        let folded: Vec<f64> = self.points.iter().enumerate().map(fold).collect();
        let folded = Samples { points: &folded, ..self.samples() };
        Truth {
            frame: frame.clone(),
            values: frame.weighted_sums(self.samples(), degree, factor),
            sizes: Frame::origin(self.dim).weighted_sums(folded, degree, factor),
        }
    }

    /// Over the inside: a monomial m of degree k, and |m| too, has div(x m) = (dim + k) m.
    pub fn inside(&self, degree: usize, frame: &Frame) -> Truth {
        let samples = self.samples();
        let height =
            |(i, (x, _)): (usize, (&[f64], f64))| dot(&step(x, -1.0, &frame.center), samples.normal(i));
        let heights: Vec<f64> = samples.iter().enumerate().map(height).collect();
        let mut truth = self.sums(degree, frame, |i| heights[i]);
        for (i, e) in exponents(self.dim, degree).iter().enumerate() {
            let divisor = (self.dim + e.iter().sum::<usize>()) as f64;
            truth.values[i] /= divisor;
            truth.sizes[i] /= divisor;
        }
        truth
    }

    /// The samples integrate p and p n over these patches, relative to the integral of |p|.
    #[track_caller]
    pub fn assert_surface(&self, got: Samples, degree: usize, tolerance: f64, what: &str) {
        let (frame, what) = (Frame::origin(self.dim), format!("{what}: boundary rule of degree {degree}"));
        let mut truth = self.sums(degree, &frame, |_| 1.0);
        // A monomial may vanish on a flat part.
        truth.sizes.iter_mut().for_each(|size| *size = size.max(f64::MIN_POSITIVE));
        truth.assert_near(&frame.sums(got, degree), tolerance, &what);
        for axis in 0..self.dim {
            truth.values = frame.weighted_sums(self.samples(), degree, |i| self.samples().normal(i)[axis]);
            let sums = frame.weighted_sums(got, degree, |i| got.normal(i)[axis]);
            truth.assert_near(&sums, tolerance, &format!("{what}, times normal {axis}"));
        }
        assert_positive_with_unit_normals(got, &what);
    }
}

#[track_caller]
pub fn assert_positive_with_unit_normals(samples: Samples, what: &str) {
    assert!(!samples.weights.is_empty(), "{what}: no points");
    for (i, (x, weight)) in samples.iter().enumerate() {
        assert!(weight > 0.0, "{what}: weight {weight:e} at {x:?}");
        assert!((norm(samples.normal(i)) - 1.0).abs() < 1e-14, "{what}: normal {:?}", samples.normal(i));
    }
}
