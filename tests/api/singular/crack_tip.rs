//! With alpha > 1, one rule integrates p(x) r^(k/alpha - beta) cos(a theta + b).

use std::f64::consts::{PI, TAU};

use super::cases::*;
use super::judge::{Tally, Verdict};

use crate::support::*;

/// x^i y^j z^l r^(k/alpha - beta) cos(a theta + b), about the tip. The crack is the negative x axis.
#[derive(Clone, Copy, Debug)]
struct Member {
    exponents: [i32; 3],
    power: f64,
    a: f64,
    b: f64,
}

impl Member {
    fn in_plane(&self, x: &[f64]) -> f64 {
        let polynomial = x[0].powi(self.exponents[0]) * x[1].powi(self.exponents[1]);
        polynomial * x[0].hypot(x[1]).powf(self.power) * (self.a * x[1].atan2(x[0]) + self.b).cos()
    }

    /// Over a polygon, times x^i y^j: the integrand is homogeneous, which leaves graded rules on the edges.
    fn integral(&self, polygon: &Shape, [i, j]: [i32; 2], gauss: &[(f64, f64)]) -> f64 {
        let raised = Member { exponents: [self.exponents[0] + i, self.exponents[1] + j, 0], ..*self };
        let mut terms = Vec::new();
        for edge in polygon.parts() {
            let mut panels = vec![(polygon.points[edge[0]].clone(), polygon.points[edge[1]].clone())];
            while let Some((p, q)) = panels.pop() {
                let (along, middle) = (step(&q, -1.0, &p), average([&p, &q].into_iter()));
                let area =
                    (wide::wide(p[0]) * wide::wide(q[1]) - wide::wide(p[1]) * wide::wide(q[0])).round();
                if area.abs() < 1e-24 {
                    continue;
                }
                if norm(&middle) < 2.0 * norm(&along) {
                    panels.extend([(p, middle.clone()), (middle, q)]);
                } else {
                    let at = |t: f64| [p[0] + t * along[0], p[1] + t * along[1]];
                    terms.extend(gauss.iter().map(|&(t, w)| w * area * raised.in_plane(&at(t))));
                }
            }
        }
        wide::exact_sum(terms) / (2.0 + self.power + f64::from(raised.exponents[0] + raised.exponents[1]))
    }
}

/// A polygon on one side of the crack, in the tip's coordinates, or the solid between it and a slanted top.
#[derive(Debug)]
struct Cell {
    dim: usize,
    degree: usize,
    tolerance: f64,
    radial: (i32, f64),
    beta: f64,
    in_weights: bool,
    polygon: Shape,
}

/// The top is z = 1 + SLANT x.
const SLANT: f64 = 0.125;

impl Cell {
    fn random(dim: usize, rng: &mut Rng) -> Cell {
        let cell = convex(2, rng);
        let mut tip = random_set(&cell, 0, rng).point;
        if rng.usize(..3) == 0 || norm(&tip) > 3.0 {
            // Well inside, or in a neighbour.
            tip = step(&average(cell.points.iter()), pick(&[0.1, 1.5], rng), &random_direction(2, rng));
        }
        let mut polygon = cell.moved(&step(&[0.0; 2], -1.0, &tip));
        let reach = |sign: f64| polygon.points.iter().any(|p| sign * p[1] > 0.05);
        if polygon.points.iter().any(|p| p[0] <= 0.0) {
            let up = reach(1.0) && (rng.bool() || !reach(-1.0));
            polygon = clipped(&polygon, &[0.0; 2], &[0.0, if up { -1.0 } else { 1.0 }]);
            polygon.points.iter_mut().filter(|p| p[1].abs() < 1e-15).for_each(|p| p[1] = 0.0);
        }
        let radial = (pick(&[SBC_RADIAL_JACOBI, SBC_RADIAL_LEGENDRE], rng), 2.0);
        let (degree, tolerance) = (rng.usize(..=6 - dim), 10f64.powi(-rng.i32(4..=11)));
        Cell { dim, degree, tolerance, radial, beta: 1.0, in_weights: rng.bool(), polygon }
    }

    /// Each allowed (p, k), with a few angular factors; and the plain polynomials among them.
    fn members(&self, rng: &mut Rng) -> Vec<Member> {
        let (alpha, mut members) = (self.radial.1 as usize, Vec::new());
        for e in oracle::exponents(self.dim, self.degree) {
            let exponents = [0, 1, 2].map(|a| e.get(a).map_or(0, |&k| k as i32));
            for k in 0..=alpha * (self.degree - e.iter().sum::<usize>()) {
                let power = k as f64 / alpha as f64 - self.beta;
                let angular =
                    [(0.0, 0.0), (5.0, TAU * rng.f64()), (f64::from(rng.i32(1..10)) / 2.0, PI * rng.f64())];
                members.extend(angular.map(|(a, b)| Member { exponents, power, a, b }));
            }
        }
        members
    }

    fn verdict(&self, rng: &mut Rng) -> Verdict {
        let (shape, set) = if self.dim == 2 {
            (self.polygon.clone(), Singularity::at(&[0.0; 2], self.beta))
        } else {
            let solid = shapes::prism(&self.polygon, 0.0, 1.0)
                .mapped(|p| vec![p[0], p[1], p[2] * (1.0 + SLANT * p[0])]);
            (solid, Singularity::new(&[0.0; 3], &[&[0.0, 0.0, 1.0]], self.beta))
        };
        let mut options = set.options(self.degree, self.tolerance);
        options.set_radial(self.radial.0, self.radial.1).unwrap();
        options.set_kernel_in_weights(self.in_weights.into()).unwrap();
        let rule = shape.region().try_rule(&options).map_err(|e| e.message)?;
        let weights = super::judge::kernel_weights(rule.all(), &set, self.in_weights)?;
        let polar: Vec<_> = rule.all().iter().map(|(x, _)| (x, x[0].hypot(x[1]), x[1].atan2(x[0]))).collect();
        let (gauss, mut worst) = (oracle::gauss(14), 0.0);
        let mut members = self.members(rng);
        rng.shuffle(&mut members);
        for member in members.iter().take(40) {
            let term = |(&(x, r, theta), weight): (&(&[f64], f64, f64), &f64)| {
                let polynomial: f64 = x.iter().zip(member.exponents).map(|(x, k)| x.powi(k)).product();
                weight * polynomial * r.powf(member.power + self.beta) * (member.a * theta + member.b).cos()
            };
            let terms: Vec<f64> = polar.iter().zip(&weights).map(term).collect();
            // z^l integrates to (1 + SLANT x)^(l + 1) / (l + 1), which the binomial theorem expands.
            let n = if self.dim == 2 { 0 } else { member.exponents[2] + 1 };
            let (mut expected, mut factor) = (0.0, 1.0 / f64::from(n.max(1)));
            for i in 0..=n {
                expected += factor * member.integral(&self.polygon, [i, 0], &gauss);
                factor *= SLANT * f64::from(n - i) / f64::from(i + 1);
            }
            let size: f64 = terms.iter().map(|term| term.abs()).sum();
            worst =
                (largest_error(&[wide::exact_sum(terms)], &[expected]) / size / self.tolerance).max(worst);
        }
        Ok((worst, rule.size()))
    }
}

#[track_caller]
fn try_cells(name: &str, n: u64, cell: impl Fn(&mut Rng) -> Cell) {
    let mut tally = Tally::default();
    for seed in 0..rounds(n) {
        let rng = &mut Rng::with_seed(seed);
        let cell = cell(rng);
        tally.add(cell.verdict(rng), (seed, &cell));
    }
    tally.finish(name);
}

#[test]
fn a_tip_inside_on_the_boundary_or_in_a_neighbour() {
    try_cells("crack tip", 40, |rng| Cell::random(2, rng));
}

#[test]
fn a_front_through_a_solid() {
    try_cells("crack front", 8, |rng| Cell::random(3, rng));
}

#[test]
fn other_alphas_and_betas() {
    try_cells("other enrichments", 20, |rng| {
        let radial = (SBC_RADIAL_JACOBI, pick(&[2.0, 3.0, 4.0], rng));
        Cell { radial, beta: pick(&[0.0, 0.5, 2.0 / 3.0, 1.2], rng), ..Cell::random(2, rng) }
    });
}

#[test]
fn the_crack_tip_rule_integrates_plain_polynomials_of_one_degree_less() {
    let mut options = Singularity::at(&[0.4, 0.7], 1.0).options(4, 1e-11);
    options.set_radial(SBC_RADIAL_JACOBI, 2.0).unwrap();
    for (name, shape) in shapes::assortment(2) {
        // About a corner of the bounding box every monomial is positive.
        let frame = Frame::of(&shape);
        let frame = Frame { center: step(&frame.center, -frame.scale, &[1.0; 2]), ..frame };
        let got = frame.sums(shape.region().rule(&options).all(), 3);
        assert_relative(&got, &oracle::moments(&shape, 3, &frame), 1e-11, name);
    }
}

#[test]
fn half_powers_of_the_distance_from_a_point_in_a_solid() {
    let (shape, point) = (shapes::tetrahedron(), [0.5, 0.55, 0.32]);
    let mut options = Singularity::at(&point, 2.0).options(1, 1e-10);
    options.set_radial(SBC_RADIAL_JACOBI, 2.0).unwrap();
    let (rule, one) =
        (shape.region().rule(&options), super::oracle::polynomials::Family::monomials(Frame::of(&shape), 0));
    for set in [2.0, 1.5, 1.0].map(|beta| Singularity::at(&point, beta)) {
        let expected = super::oracle::Moments::inside(&shape, &set, 0).of(&one);
        assert_relative(&[rule.all().sum(set.kernel())], &expected, 1e-10, &format!("{set:?}"));
    }
}
