//! The family's integrals where each slice is a flat problem: signed fans from the tip, with composite Gauss rules.

use std::f64::consts::PI;

use super::family::{Family, Polynomials};
use crate::support::oracle::gauss;
use crate::support::{Rng, Xyz};

/// A rectangle of (φ, ψ), and how it lies in space.
struct Slice<'a> {
    low: [f64; 2],
    high: [f64; 2],
    /// The point, and the volume for each unit of φ and ψ.
    place: &'a dyn Fn([f64; 2]) -> (Xyz, f64),
    /// The gradient of φ, and the front's length along its tangent.
    gradient: Xyz,
    tangent: Xyz,
}

struct Oracle<'a> {
    polynomials: Polynomials<'a>,
    radial: Vec<(f64, f64)>,
    angular: Vec<(f64, f64)>,
    values: Vec<f64>,
    sums: Family,
}

impl<'a> Oracle<'a> {
    fn new(polynomials: Polynomials<'a>, degree: usize) -> Self {
        Self {
            polynomials,
            radial: gauss(degree + 4),
            angular: gauss(16),
            sums: Family::new(polynomials),
            values: Vec::new(),
        }
    }

    /// The triangle between the tip, the point at `foot` on an axis, and the point `length` across from there.
    fn add_triangle(
        &mut self,
        slice: &Slice,
        axis: usize,
        [foot, length]: [f64; 2],
        side: usize,
        weight: f64,
    ) {
        let mut start = 0.0;
        while foot.abs() > 1e-15 && start < length.abs() {
            let end = (3.0 * start + foot.abs()).min(length.abs());
            for &(t, t_weight) in &self.angular {
                let mut far = [(start + t * (end - start)) * length.signum(); 2];
                far[axis] = foot;
                for &(u, u_weight) in &self.radial {
                    let y = far.map(|y| y * u * u);
                    let (x, density) = (slice.place)(y);
                    (self.polynomials)(x, &mut self.values);
                    let own = t_weight * (end - start) * foot.abs() * u_weight * 2.0 * u.powi(3);
                    self.sums.add_volume(side, y, &self.values, weight * own * density);
                }
            }
            start = end;
        }
    }

    fn add(&mut self, slice: &Slice, weight: f64) {
        for (phi, phi_sign) in [(slice.low[0], -1.0), (slice.high[0], 1.0)] {
            for (psi, psi_sign) in [(slice.low[1], -1.0), (slice.high[1], 1.0)] {
                let signed = weight * phi_sign * psi_sign * phi.signum() * psi.signum();
                self.add_triangle(slice, 0, [phi, psi], usize::from(phi > 0.0), signed);
                self.add_triangle(slice, 1, [psi, phi], usize::from(phi > 0.0), signed);
            }
        }
        if slice.low[0] >= 0.0 || slice.high[0] < 0.0 || slice.low[1] >= 0.0 {
            return;
        }
        let [start, end] = [slice.high[1].min(0.0), slice.low[1]].map(|psi| psi.abs().sqrt());
        for &(t, t_weight) in &self.radial {
            let u = start + t * (end - start);
            let (x, density) = (slice.place)([0.0, -u * u]);
            (self.polynomials)(x, &mut self.values);
            let own = 2.0 * u * t_weight * (end - start) * density;
            self.sums.add_surface(-u * u, &self.values, weight * own, slice.gradient);
        }
        if slice.high[1] >= 0.0 {
            (self.polynomials)((slice.place)([0.0; 2]).0, &mut self.values);
            self.sums.add_front(&self.values, weight, slice.tangent);
        }
    }
}

/// φ = y - f(z) and ψ = x - g(z), for quadratics f and g with these coefficients. In 2D, z = 0.
#[derive(Clone, Copy, Debug)]
pub struct Front {
    pub f: Xyz,
    pub g: Xyz,
}

fn value_and_slope([a, b, c]: Xyz, z: f64) -> [f64; 2] {
    [a + z * (b + z * c), b + 2.0 * z * c]
}

impl Front {
    pub fn straight(x: f64, y: f64) -> Front {
        Front { f: [y, 0.0, 0.0], g: [x, 0.0, 0.0] }
    }

    /// Well inside the unit square or cube, for a bend of up to 0.2.
    pub fn random(dim: usize, bend: f64, rng: &mut Rng) -> Front {
        let mut quadratic = || {
            [
                0.4 + 0.2 * rng.f64(),
                0.4 * (dim - 2) as f64 * (rng.f64() - 0.5),
                bend * (2.0 * rng.f64() - 1.0),
            ]
        };
        Front { f: quadratic(), g: quadratic() }
    }

    /// The values of φ and ψ, each with its gradient.
    pub fn at(&self, x: Xyz) -> [(f64, Xyz); 2] {
        let ([f, df], [g, dg]) = (value_and_slope(self.f, x[2]), value_and_slope(self.g, x[2]));
        [(x[1] - f, [0.0, 1.0, -df]), (x[0] - g, [1.0, 0.0, -dg])]
    }

    /// Nodes in z for the unit cube. Where the front passes the plane of a face they are tanh-sinh's, from there.
    fn heights(&self) -> Vec<(f64, f64)> {
        let mut breaks = vec![0.0, 1.0];
        for ([a, b, c], level) in [(self.f, 0.0), (self.f, 1.0), (self.g, 0.0), (self.g, 1.0)] {
            let large = -0.5 * (b + (b * b - 4.0 * (a - level) * c).sqrt().copysign(b));
            breaks.extend([large / c, (a - level) / large].into_iter().filter(|z| (0.0..1.0).contains(z)));
        }
        if breaks.len() == 2 {
            return gauss(20);
        }
        breaks.sort_by(f64::total_cmp);
        let step = 1.0 / 7.0;
        let nodes = (-22..=22).map(|k| {
            let (u, slope) = (0.5 * PI * (k as f64 * step).sinh(), 0.5 * PI * (k as f64 * step).cosh());
            (0.5 + 0.5 * u.tanh(), 0.5 * step * slope / u.cosh().powi(2))
        });
        let stretch = |ends: &[f64]| {
            let (start, length) = (ends[0], ends[1] - ends[0]);
            nodes.clone().map(move |(t, weight)| (start + t * length, weight * length))
        };
        breaks.windows(2).flat_map(stretch).collect()
    }

    /// Over the unit square or cube.
    pub fn truth(&self, dim: usize, polynomials: Polynomials, degree: usize) -> Family {
        let mut oracle = Oracle::new(polynomials, degree);
        for (z, weight) in if dim == 2 { vec![(0.0, 1.0)] } else { self.heights() } {
            let [(phi, gradient), (psi, other)] = self.at([0.0, 0.0, z]);
            let slice = Slice {
                low: [phi, psi],
                high: [phi + 1.0, psi + 1.0],
                place: &|y| ([y[1] - psi, y[0] - phi, z], 1.0),
                gradient,
                tangent: if dim == 2 { other } else { [other[2], gradient[2], -1.0] },
            };
            oracle.add(&slice, weight);
        }
        oracle.sums
    }
}

/// Over the unit cube, for φ = z - height and a circle about the z axis: ψ = ρ - radius, or ρ² - radius² if `is_squared`.
/// With the square, the polynomials must be even in ρ.
pub fn penny_truth(
    radius: f64,
    height: f64,
    is_squared: bool,
    polynomials: Polynomials,
    degree: usize,
) -> Family {
    let mut oracle = Oracle::new(polynomials, degree);
    for (t, weight) in gauss(16).into_iter().flat_map(|(t, weight)| [(t, weight), (1.0 + t, weight)]) {
        let (sine, cosine) = (0.25 * PI * t).sin_cos();
        let psi = |rho: f64| if is_squared { rho * rho - radius * radius } else { rho - radius };
        let place = |[phi, psi]: [f64; 2]| {
            let rho = if is_squared { (psi + radius * radius).sqrt() } else { psi + radius };
            ([rho * cosine, rho * sine, phi + height], if is_squared { 0.5 } else { rho })
        };
        let slice = Slice {
            low: [-height, psi(0.0)],
            high: [1.0 - height, psi(1.0 / sine.max(cosine))],
            place: &place,
            gradient: [0.0, 0.0, 1.0],
            tangent: [-radius * sine, radius * cosine, 0.0],
        };
        oracle.add(&slice, 0.25 * PI * weight);
    }
    oracle.sums
}
