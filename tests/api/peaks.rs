//! Adaptive integration keeps all of a peak that it has found.

use std::f64::consts::PI;

use crate::support::adaptive::{Goal, assert_met, scalar};
use crate::support::*;

/// By the series of positive terms, e^-x² times the sum of (2x²)^n 2x / (2n + 1)!! over √π.
fn erf(x: f64) -> f64 {
    let terms =
        (0..200).scan(x, |term, n| Some(std::mem::replace(term, *term * 2.0 * x * x / f64::from(2 * n + 3))));
    if x.abs() > 6.0 { x.signum() } else { 2.0 / PI.sqrt() * (-x * x).exp() * terms.sum::<f64>() }
}

/// A Gaussian of unit mass, with a width along each of its own axes.
#[derive(Debug)]
struct Peak {
    center: Point,
    axes: Vec<Point>,
    widths: Point,
}

impl Peak {
    fn at(&self, x: &[f64]) -> f64 {
        let (mut exponent, mut height) = (0.0, 1.0);
        for (axis, width) in self.axes.iter().zip(&self.widths) {
            let along: f64 = (0..x.len()).map(|i| axis[i] * (x[i] - self.center[i])).sum();
            (exponent, height) = (exponent - (along / width).powi(2), height / (width * PI.sqrt()));
        }
        height * exponent.exp()
    }

    /// The mass in [-1, 1]^dim, if the axes are the cube's.
    fn mass_in_cube(&self) -> f64 {
        self.center
            .iter()
            .zip(&self.widths)
            .map(|(c, w)| 0.5 * (erf((1.0 - c) / w) + erf((1.0 + c) / w)))
            .product()
    }
}

/// A region, and a ball well inside it. `None` is the cube [-1, 1]^dim, in which a peak may lie anywhere.
struct Site {
    name: &'static str,
    region: Region,
    measure: f64,
    ball: Option<(Point, f64)>,
}

fn sites(dim: usize) -> Vec<Site> {
    let site = |name, region, measure, ball| Site { name, region, measure, ball };
    let (cube, origin) = (2f64.powi(dim as i32), vec![0.0; dim]);
    let mut sites = vec![site("box", Region::of_box(&vec![-1.0; dim], &vec![1.0; dim]), cube, None)];
    if dim == 2 {
        sites.push(site("polygon", shapes::square(-1.0, 1.0).region(), cube, None));
        let triangle = shapes::polygon(&[[-1.0, -1.0], [3.0, -1.0], [-1.0, 3.0]]);
        sites.push(site("simplex", triangle.region(), 8.0, Some((origin.clone(), 1.0))));
        sites.push(site("nonconvex", shapes::u().region(), 7.0, Some((vec![0.6; 2], 0.55))));
        sites.push(site("curved", bodies::ball(2).region(), PI, Some((origin, 1.0))));
    } else if dim == 3 {
        sites.push(site("polyhedron", shapes::cube(-1.0, 1.0).region(), cube, None));
        let corners = [[-1.0; 3], [4.0, -1.0, -1.0], [-1.0, 4.0, -1.0], [-1.0, -1.0, 4.0]];
        let tetrahedron = shapes::polyhedron(&corners, &[&[0, 2, 1], &[0, 1, 3], &[0, 3, 2], &[1, 2, 3]]);
        sites.push(site("simplex", tetrahedron.region(), 125.0 / 6.0, Some((origin.clone(), 1.0))));
        sites.push(site("curved", bodies::ball(3).region(), 4.0 * PI / 3.0, Some((origin, 1.0))));
    }
    sites
}

/// A peak and its mass. Most lie within a few widths of where elements are halved, or of where sectors meet.
fn random_peak(site: &Site, rng: &mut Rng) -> (Peak, f64) {
    let dim = site.region.dim();
    let (middle, radius) = site.ball.clone().unwrap_or((vec![0.0; dim], 1.0));
    let width = radius * 0.05 * [0.05f64, 0.06, 0.2][dim - 1].powf(rng.f64());
    let stretch = [1.0, 0.3][rng.usize(..2)];
    let widths: Point = (0..dim).map(|_| width * f64::powf(stretch, rng.f64())).collect();
    let (reach, shared) = (if site.ball.is_some() { 0.25 } else { 1.0 }, rng.f64() - 0.5);
    let mut coordinate = |middle: &f64| {
        let place =
            [0.0, f64::from(rng.i32(-2..=2)) / 2.0, 2.0 * shared, 2.0 * rng.f64() - 1.0][rng.usize(..4)];
        middle + radius * reach * place + width * [0.0, 3.0][rng.usize(..2)] * (rng.f64() - 0.5)
    };
    let center = middle.iter().map(&mut coordinate).collect();
    let mut axes: Vec<Point> = (0..dim).map(|i| (0..dim).map(|j| f64::from(i == j)).collect()).collect();
    if site.ball.is_some() {
        // A random reflection turns the axes.
        let normal: Point = (0..dim).map(|_| rng.f64() - 0.5).collect();
        axes = axes
            .iter()
            .map(|axis| step(axis, -2.0 * dot(axis, &normal) / dot(&normal, &normal), &normal))
            .collect();
    }
    let peak = Peak { center, axes, widths };
    let mass = if site.ball.is_some() { 1.0 } else { peak.mass_in_cube() };
    (peak, mass)
}

/// Each value is a peak or a dip, perhaps on a background. Any that was found must be whole.
fn try_peaks(dim: usize, n: u64, most_digits: i32) {
    let (mut failures, mut n_found) = (Vec::new(), 0);
    for site in sites(dim) {
        for seed in 0..rounds(n) {
            let rng = &mut Rng::with_seed(seed);
            let (n_values, goal) =
                ([1, 1, 3][rng.usize(..3)], Goal::relative(10f64.powi(-rng.i32(3..=most_digits))));
            let peaks: Vec<_> = (0..n_values).map(|_| random_peak(&site, rng)).collect();
            let (background, sign) = [(0.0, 1.0), (0.0, -1.0), (1.0, 1.0), (3.0, -1.0)][rng.usize(..4)];
            let f = pointwise(|x, out| {
                out.iter_mut()
                    .zip(&peaks)
                    .for_each(|(out, (peak, _))| *out = background / site.measure + sign * peak.at(x));
            });
            let estimate = site.region.adaptive(None, n_values, goal, &f);
            assert_eq!(estimate.outcome, Ok(()), "{}, seed {seed}", site.name);
            for ((peak, mass), value) in peaks.iter().zip(&estimate.values) {
                let (found, allowed) = (sign * (value - background), goal.relative * value.abs() + 4e-15);
                let is_found = found > 10.0 * allowed;
                n_found += u64::from(is_found);
                if is_found && (found - mass).abs() > allowed {
                    failures.push(format!("{}, seed {seed}: {found}, not {mass}, for {peak:?}", site.name));
                }
            }
        }
    }
    assert!(n_found >= rounds(n), "only {n_found} peaks were found");
    assert!(failures.is_empty(), "{} failures:\n{}", failures.len(), failures.join("\n"));
}

#[test]
fn peaks_on_a_line_are_whole() {
    try_peaks(1, 300, 11);
}

#[test]
fn peaks_in_the_plane_are_whole() {
    try_peaks(2, 60, 10);
}

#[test]
fn peaks_in_space_are_whole() {
    try_peaks(3, 6, 6);
}

#[test]
fn a_peak_where_eight_elements_meet_is_whole() {
    let goal = Goal::relative(1e-6);
    for half in [20.0, 35.0, 50.0] {
        for region in [Region::of_box(&[-half; 3], &[half; 3]), shapes::cube(-half, half).region()] {
            let estimate = scalar(&region, None, goal, |x| (-dot(x, x)).exp() / PI.powf(1.5));
            assert_met(&estimate, &[1.0], goal, &format!("half side {half}"));
        }
    }
}

/// The first rule has a node on the peak, and the next has none near it.
#[test]
fn a_peak_that_one_sample_saw_is_not_lost() {
    let (rng, goal) = (&mut Rng::with_seed(1), Goal::relative(1e-6));
    for site in (1..=3).flat_map(sites).filter(|site| site.ball.is_none()) {
        let (dim, nodes) = (site.region.dim(), std::sync::Mutex::new(Vec::new()));
        scalar(&site.region, None, goal, |x| {
            nodes.lock().unwrap().push(x.to_vec());
            1.0
        });
        let nodes = nodes.into_inner().unwrap();
        let axes = (0..dim).map(|i| (0..dim).map(|j| f64::from(i == j)).collect()).collect();
        let peak = Peak { center: nodes[rng.usize(..nodes.len())].clone(), axes, widths: vec![1e-3; dim] };
        let estimate = scalar(&site.region, None, goal, |x| x[0].exp() + peak.at(x));
        assert_met(&estimate, &[peak.mass_in_cube() + site.measure * 1f64.sinh()], goal, site.name);
    }
}

#[test]
fn no_budget_passes_off_a_part_of_a_peak() {
    let (region, goal) = (Region::of_box(&[-100.0; 2], &[100.0; 2]), Goal::relative(1e-6));
    let f = |x: &[f64]| (-(x[0] - 0.5).powi(2) - (x[1] - 1.0).powi(2)).exp() / PI;
    let needed = scalar(&region, None, goal, f).evaluations;
    for budget in (1..=100).map(|k| needed * k / 100).chain(needed - 40..needed) {
        let estimate = scalar(&region, None, Goal { budget, ..goal }, f);
        assert!(estimate.evaluations <= budget);
        if budget < needed {
            refused(estimate.outcome, SBC_ERR_TOLERANCE);
        } else {
            assert_met(&estimate, &[1.0], goal, "enough");
        }
    }
}
