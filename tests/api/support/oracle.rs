//! Reference integrals in double-double arithmetic, by methods that the library does not use: the
//! divergence theorem with Gauss rules computed here, and closed forms.

use std::f64::consts::PI;

use super::rule::Samples;
use super::shape::{Point, Shape, dot, norm, step};
use super::wide::{Wide, wide};

/// The exponents of every monomial up to `degree`, in graded order.
pub fn exponents(dim: usize, degree: usize) -> Vec<Vec<usize>> {
    fn of_degree(dim: usize, degree: usize) -> Vec<Vec<usize>> {
        if dim == 1 {
            return vec![vec![degree]];
        }
        let starting =
            |first| of_degree(dim - 1, degree - first).into_iter().map(move |e| [vec![first], e].concat());
        (0..=degree).rev().flat_map(starting).collect()
    }
    (0..=degree).flat_map(|degree| of_degree(dim, degree)).collect()
}

pub fn factorial(n: usize) -> f64 {
    (1..=n).product::<usize>() as f64
}

pub fn n_monomials(dim: usize, degree: usize) -> usize {
    (1..=dim).fold(1, |count, k| count * (degree + k) / k)
}

/// For each monomial after the first, an earlier monomial and the coordinate to multiply it by.
fn factors(dim: usize, degree: usize) -> Vec<(usize, usize)> {
    let mut factors = Vec::new();
    let mut starts = vec![0; dim];
    for _ in 0..degree {
        let end = factors.len() + 1;
        for axis in 0..dim {
            let from = std::mem::replace(&mut starts[axis], factors.len() + 1);
            factors.extend((from..end).map(|earlier| (earlier, axis)));
        }
    }
    factors
}

/// The coordinates (x - center) / scale, in which monomials are taken.
#[derive(Clone, Debug)]
pub struct Frame {
    pub center: Point,
    pub scale: f64,
}

impl Frame {
    pub fn origin(dim: usize) -> Frame {
        Frame { center: vec![0.0; dim], scale: 1.0 }
    }

    /// The frame in which the shape just fits [-1, 1]^dim, so that high powers do not fade away.
    pub fn of(shape: &Shape) -> Frame {
        let ranges: Vec<_> = (0..shape.dim()).map(|a| range(shape.points.iter().map(|p| p[a]))).collect();
        Frame {
            center: ranges.iter().map(|(low, high)| (low + high) / 2.0).collect(),
            scale: ranges.iter().map(|(low, high)| (high - low) / 2.0).fold(0.0, f64::max),
        }
    }

    fn local(&self, x: &[f64]) -> Vec<Wide> {
        x.iter().zip(&self.center).map(|(&x, &c)| (wide(x) - wide(c)) / wide(self.scale)).collect()
    }

    /// What the points give for each monomial, with weight `i` multiplied by `factor(i)`.
    pub fn weighted_sums(&self, samples: Samples, degree: usize, factor: impl Fn(usize) -> f64) -> Vec<f64> {
        let factors = factors(self.center.len(), degree);
        let mut terms = vec![0.0; factors.len() + 1];
        let (mut sums, mut recent) = (vec![Wide::default(); terms.len()], terms.clone());
        let mut local = self.center.clone();
        for (i, (x, w)) in samples.iter().enumerate() {
            (0..x.len()).for_each(|a| local[a] = (x[a] - self.center[a]) / self.scale);
            terms[0] = w * factor(i);
            factors
                .iter()
                .enumerate()
                .for_each(|(k, &(earlier, a))| terms[k + 1] = terms[earlier] * local[a]);
            recent.iter_mut().zip(&terms).for_each(|(sum, term)| *sum += term);
            // Short runs in plain doubles lose next to nothing, and are several times as fast.
            if i % 16 == 15 || i + 1 == samples.weights.len() {
                sums.iter_mut().zip(&mut recent).for_each(|(sum, run)| *sum += wide(std::mem::take(run)));
            }
        }
        sums.into_iter().map(Wide::round).collect()
    }

    pub fn sums(&self, samples: Samples, degree: usize) -> Vec<f64> {
        self.weighted_sums(samples, degree, |_| 1.0)
    }

    /// The moments that the divergence theorem gives if the samples' surface is closed.
    pub fn enclosed(&self, samples: Samples, degree: usize) -> Vec<f64> {
        let dim = samples.dim;
        let height = |i: usize| dot(&step(&samples.points[i * dim..], -1.0, &self.center), samples.normal(i));
        let fluxes = self.weighted_sums(samples, degree, height).into_iter().zip(exponents(dim, degree));
        fluxes.map(|(flux, e)| flux / (dim + e.iter().sum::<usize>()) as f64).collect()
    }
}

fn range(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), x| (low.min(x), high.max(x)))
}

/// Nodes and weights on [0, 1], by Newton's method on Legendre's recurrence.
pub fn gauss_legendre(n: usize) -> Vec<(Wide, Wide)> {
    let (one, int) = (wide(1.0), |k: usize| wide(k as f64));
    let node = |i: usize| {
        let (mut x, mut slope) = (wide(-(PI * (i as f64 + 0.75) / (n as f64 + 0.5)).cos()), one);
        for _ in 0..7 {
            let (mut previous, mut p) = (one, x);
            for k in 1..n {
                (previous, p) = (p, (int(2 * k + 1) * x * p - int(k) * previous) / int(k + 1));
            }
            slope = int(n) * (previous - x * p) / (one - x * x);
            x = x - p / slope;
        }
        ((one + x) * wide(0.5), one / ((one - x * x) * slope * slope))
    };
    (0..n).map(node).collect()
}

/// The same, rounded.
pub fn gauss(n: usize) -> Vec<(f64, f64)> {
    gauss_legendre(n).into_iter().map(|(t, weight)| (t.round(), weight.round())).collect()
}

/// Barycentric points and weights, summing to 1 / dim!, of a collapsed product rule on a simplex.
fn simplex_rule(dim: usize, degree: usize) -> Vec<(Vec<Wide>, Wide)> {
    if dim == 0 {
        return vec![(vec![wide(1.0)], wide(1.0))];
    }
    let base = simplex_rule(dim - 1, degree);
    let layer = |(t, weight): (Wide, Wide)| {
        base.iter().map(move |(point, w)| {
            (point.iter().map(|&b| b * t).chain([wide(1.0) - t]).collect(), *w * weight * t.powi(dim - 1))
        })
    };
    gauss_legendre((degree + dim).div_ceil(2)).into_iter().flat_map(layer).collect()
}

type Simplex = Vec<Vec<Wide>>;

fn determinant(rows: &[Vec<Wide>]) -> Wide {
    rows.split_first().map_or(wide(1.0), |(first, rest)| {
        first.iter().zip(cofactors(rest)).map(|(&a, cofactor)| a * cofactor).sum()
    })
}

/// The cross product of n vectors in n + 1 dimensions.
fn cofactors(rows: &[Vec<Wide>]) -> Vec<Wide> {
    let minor = |k: usize| rows.iter().map(|row| [&row[..k], &row[k + 1..]].concat()).collect::<Vec<_>>();
    (0..=rows.len()).map(|k| determinant(&minor(k)) * wide([1.0, -1.0][k % 2])).collect()
}

/// The outward normal, (dim - 1)! times as long as the simplex is large.
fn normal(simplex: &Simplex) -> Vec<Wide> {
    let edge = |p: &Vec<Wide>| p.iter().zip(&simplex[0]).map(|(&p, &q)| p - q).collect();
    cofactors(&simplex[1..].iter().map(edge).collect::<Vec<_>>())
}

fn rounded(values: &[Wide]) -> Vec<f64> {
    values.iter().map(|x| x.round()).collect()
}

/// A face is the fan from its vertex average: signed if it is flat, and by definition if it is warped.
fn simplices(shape: &Shape, part: &[usize], frame: &Frame) -> Vec<Simplex> {
    let corners: Simplex = part.iter().map(|&i| frame.local(&shape.points[i])).collect();
    let n = corners.len();
    if n == shape.dim() {
        return vec![corners];
    }
    let hub: Vec<Wide> =
        (0..3).map(|a| corners.iter().map(|p| p[a]).sum::<Wide>() / wide(n as f64)).collect();
    (0..n).map(|i| vec![hub.clone(), corners[i].clone(), corners[(i + 1) % n].clone()]).collect()
}

fn boundary(shape: &Shape, frame: &Frame) -> Vec<Simplex> {
    shape.parts().iter().flat_map(|part| simplices(shape, part, frame)).collect()
}

/// The sum over the simplices of `density` times each monomial's integral in barycentric coordinates.
fn surface_sums(simplices: &[Simplex], degree: usize, density: impl Fn(&Simplex) -> Wide) -> Vec<Wide> {
    let dim = simplices[0].len();
    let (factors, rule) = (factors(dim, degree), simplex_rule(dim - 1, degree));
    let mut sums = vec![Wide::default(); factors.len() + 1];
    let (mut terms, mut x) = (sums.clone(), vec![Wide::default(); dim]);
    for simplex in simplices {
        let density = density(simplex);
        for (point, weight) in &rule {
            (0..dim).for_each(|a| x[a] = point.iter().zip(simplex).map(|(&b, p)| b * p[a]).sum());
            terms[0] = density * *weight;
            factors.iter().enumerate().for_each(|(k, &(earlier, a))| terms[k + 1] = terms[earlier] * x[a]);
            sums.iter_mut().zip(&terms).for_each(|(sum, &term)| *sum += term);
        }
    }
    sums
}

/// A monomial m of degree k has div(x m) = (dim + k) m.
pub fn moments(shape: &Shape, degree: usize, frame: &Frame) -> Vec<f64> {
    let dim = shape.dim();
    let fluxes = surface_sums(&boundary(shape, frame), degree, |simplex| determinant(simplex));
    let divisors = exponents(dim, degree).into_iter().map(|e| wide((dim + e.iter().sum::<usize>()) as f64));
    let jacobian = wide(frame.scale).powi(dim);
    fluxes.into_iter().zip(divisors).map(|(flux, divisor)| (flux * jacobian / divisor).round()).collect()
}

/// Each monomial's integral over one part of the boundary, times the normal's component `axis` if given.
pub fn part_moments(
    shape: &Shape,
    part: &[usize],
    degree: usize,
    frame: &Frame,
    axis: Option<usize>,
) -> Vec<f64> {
    let simplices = simplices(shape, part, frame);
    let total: Vec<Wide> = (0..shape.dim()).map(|a| simplices.iter().map(|s| normal(s)[a]).sum()).collect();
    let sums = surface_sums(&simplices, degree, |simplex| {
        let n = rounded(&normal(simplex));
        wide(axis.map_or(norm(&n).copysign(dot(&n, &rounded(&total))), |a| n[a]))
    });
    sums.iter().map(|sum| sum.round() * frame.scale.powi(shape.dim() as i32 - 1)).collect()
}

/// Whether `x` is behind every part of the boundary.
pub fn is_star_point(shape: &Shape, x: &[f64]) -> bool {
    let simplices = boundary(shape, &Frame { center: x.to_vec(), scale: 1.0 });
    simplices.iter().all(|simplex| determinant(simplex).round() >= 0.0)
}

pub fn box_moments(low: &[f64], high: &[f64], degree: usize, frame: &Frame) -> Vec<f64> {
    let (low, high) = (frame.local(low), frame.local(high));
    let along = |a: usize, k: usize| (high[a].powi(k) - low[a].powi(k)) * wide(frame.scale) / wide(k as f64);
    let moment = |e: &Vec<usize>| (0..e.len()).fold(wide(1.0), |product, a| product * along(a, e[a] + 1));
    exponents(low.len(), degree).iter().map(|e| moment(e).round()).collect()
}

/// Chebyshev polynomials of a coordinate t that runs from -1 to 1 across a shape. Their leading term is
/// 2^(k-1) t^k, so a rule that misses degree k misses them by far more than it misses a monomial.
pub struct Ridge {
    direction: Point,
    middle: f64,
    half_width: f64,
}

impl Ridge {
    pub fn across(shape: &Shape, direction: &[f64]) -> Ridge {
        let direction: Point = direction.iter().map(|x| x / norm(direction)).collect();
        let (low, high) = range(shape.points.iter().map(|p| dot(p, &direction)));
        Ridge { direction, middle: (low + high) / 2.0, half_width: (high - low) / 2.0 }
    }

    pub fn at(&self, degree: usize, x: &[f64]) -> f64 {
        let t = (dot(x, &self.direction) - self.middle) / self.half_width;
        (0..degree).fold((t, 1.0), |(previous, now), _| (now, 2.0 * t * now - previous)).1
    }

    /// Over a simplex, t^k averages to the mean of all products of k of its values at the corners.
    pub fn integral(&self, shape: &Shape, degree: usize) -> f64 {
        let dim = shape.dim();
        let frame = Frame { center: shape.points[0].clone(), scale: 1.0 };
        let along = |x: &[Wide]| x.iter().zip(&self.direction).map(|(&x, &d)| x * wide(d)).sum::<Wide>();
        let shift = along(&Frame::origin(dim).local(&frame.center)) - wide(self.middle);
        let mut powers = vec![Wide::default(); degree + 1];
        for simplex in boundary(shape, &frame) {
            let mut products = vec![Wide::default(); degree + 1];
            products[0] = determinant(&simplex);
            for t in simplex.iter().map(|x| along(x) + shift).chain([shift]) {
                let t = t / wide(self.half_width);
                (1..=degree).for_each(|k| products[k] = products[k] + t * products[k - 1]);
            }
            (0..=degree)
                .for_each(|k| powers[k] += products[k] / wide((k + 1..=k + dim).product::<usize>() as f64));
        }
        // After step j, entry k is the integral of t^k T_j.
        let (mut previous, mut now) = (powers[1..].to_vec(), powers);
        for _ in 0..degree {
            let next = now[1..].iter().zip(&previous).map(|(&a, &b)| a + a - b).collect();
            previous = std::mem::replace(&mut now, next);
        }
        now[0].round()
    }
}
