//! Integrals over a cell that the quadric x . A x = k cuts, by a method that owes nothing to the library's.
//!
//! Each simplex of the boundary spans a signed cone from the quadric's center, and a ray of it meets the quadric where a
//! square root says. What is left is an integral over the simplex, whose breaks are roots of quadratics.

use std::f64::consts::PI;

use super::check::Waves;
use crate::support::oracle::gauss;
use crate::support::*;

/// Below, the whole, the surface, and the surface with each component of its normal; each for every wave.
type Sums = [f64; 48];

pub struct Quadric {
    pub center: Point,
    pub matrix: [Xyz; 3],
    pub level: f64,
}

fn add(sums: &mut Sums, factor: f64, terms: &Sums) {
    sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += factor * term);
}

/// The roots in (0, 1) of the quadratic that agrees with `f`.
fn roots(f: &dyn Fn(f64) -> f64) -> Vec<f64> {
    let (c, middle, end) = (f(0.0), f(0.5), f(1.0));
    let (a, b) = (2.0 * (c + end) - 4.0 * middle, 4.0 * middle - 3.0 * c - end);
    let q = -0.5 * (b + (b * b - 4.0 * a * c).sqrt().copysign(b));
    // A double root that rounding has lost is still a kink.
    [q / a, c / q, -0.5 * b / a].into_iter().filter(|t| 0.0 < *t && *t < 1.0).collect()
}

/// Over (0, 1), halving each stretch between the breaks until its halves agree with it, and so are far better.
fn integrate(
    rule: &[(f64, f64)],
    mut breaks: Vec<f64>,
    has_root_ends: bool,
    f: &dyn Fn(f64) -> Sums,
) -> Sums {
    breaks.extend([0.0, 1.0]);
    breaks.sort_by(f64::total_cmp);
    let mut total = [0.0; 48];
    for (start, length) in
        breaks.windows(2).map(|ends| (ends[0], ends[1] - ends[0])).filter(|own| own.1 > 0.0)
    {
        let over = |low: f64, high: f64| {
            let mut sums = [0.0; 48];
            for (u, weight) in rule.iter().map(|(u, w)| (low + u * (high - low), w * (high - low))) {
                let (t, slope) = if has_root_ends {
                    ((0.5 * PI * u).sin().powi(2), 0.5 * PI * (PI * u).sin())
                } else {
                    (u, 1.0)
                };
                add(&mut sums, weight * slope * length, &f(start + t * length));
            }
            sums
        };
        let mut pending = vec![(0.0, 1.0, over(0.0, 1.0))];
        while let Some((low, high, whole)) = pending.pop() {
            let middle = 0.5 * (low + high);
            let (first, second) = (over(low, middle), over(middle, high));
            let mut both = first;
            add(&mut both, 1.0, &second);
            let size = both.iter().fold(1.0, |most: f64, x| most.max(x.abs()));
            if largest_error(&both, &whole) <= 1e-12 * size || high - low < 1e-4 {
                add(&mut total, 1.0, &both);
            } else {
                pending.extend([(low, middle, first), (middle, high, second)]);
            }
        }
    }
    total
}

impl Quadric {
    fn form(&self, a: Xyz, b: Xyz) -> f64 {
        dot(&self.matrix.map(|row| dot(&row, &a)), &b)
    }

    /// The integrals along the ray to a point, which is relative to the center.
    fn along_ray(&self, y: Xyz, waves: &Waves, radial: &[(f64, f64)]) -> Sums {
        let (dim, mut sums) = (self.center.len(), [0.0; 48]);
        let at = |rho: f64| waves.at(&[0, 1, 2].map(|k| self.center.get(k).unwrap_or(&0.0) + rho * y[k]));
        let root = (self.level / self.form(y, y).max(self.level)).sqrt();
        for (place, end) in [(0, root), (8, 1.0)] {
            for (rho, weight) in radial.iter().map(|(t, w)| (end * t, end * w)) {
                sums[place..]
                    .iter_mut()
                    .zip(at(rho))
                    .for_each(|(sum, p)| *sum += weight * rho.powi(dim as i32 - 1) * p);
            }
        }
        if root < 1.0 {
            let area = self.matrix.map(|row| dot(&row, &y) * root.powi(dim as i32 + 1) / self.level);
            let (values, weights) = (at(root), [norm(&area), area[0], area[1], area[2]]);
            (0..32).for_each(|n| sums[16 + n] = weights[n / 8] * values[n % 8]);
        }
        sums
    }

    /// Below, above, and the surface, laid out as [`Waves::integrals`] does. The level must be positive.
    pub fn integrals(&self, shape: &Shape, waves: &Waves, degree: usize) -> [Vec<f64>; 3] {
        let (rule, radial, mut total) = (gauss(12 + degree / 2), gauss(degree / 2 + 2), [0.0; 48]);
        let arm = |x: &Point| padded(&step(x, -1.0, &self.center));
        let between = |a: Xyz, b: Xyz, t: f64| [0, 1, 2].map(|k| a[k] + t * (b[k] - a[k]));
        let crossings =
            |a: Xyz, b: Xyz| roots(&|t| self.form(between(a, b, t), between(a, b, t)) - self.level);
        let segment = |a: Xyz, b: Xyz| {
            integrate(&rule, crossings(a, b), false, &|t| self.along_ray(between(a, b, t), waves, &radial))
        };
        for face in &shape.faces {
            let hub = if face.len() == 3 {
                arm(&shape.points[face[0]])
            } else {
                arm(&average(face.iter().map(|&k| &shape.points[k])))
            };
            for k in 0..face.len() {
                let [a, b] = [face[k], face[(k + 1) % face.len()]].map(|corner| arm(&shape.points[corner]));
                let normal = cross(&a, &b);
                if shape.dim() == 2 {
                    add(&mut total, normal[2], &segment(a, b));
                } else if hub != a && hub != b && dot(&hub, &normal) != 0.0 {
                    let along = [0, 1, 2].map(|k| b[k] - a[k]);
                    let discriminant = |s: f64| {
                        let start = between(hub, a, s);
                        self.form(start, along).powi(2)
                            - self.form(along, along) * (self.form(start, start) - self.level)
                    };
                    let breaks = [crossings(hub, a), crossings(hub, b), roots(&discriminant)].concat();
                    let slice = |s: f64| segment(between(hub, a, s), between(hub, b, s)).map(|sum| s * sum);
                    add(&mut total, dot(&hub, &normal), &integrate(&rule, breaks, true, &slice));
                }
            }
        }
        [
            total[..8].to_vec(),
            step(&total[8..16], -1.0, &total[..8]),
            total[16..24 + 8 * shape.dim()].to_vec(),
        ]
    }
}
