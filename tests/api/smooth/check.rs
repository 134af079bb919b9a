//! What must hold of any cut, and the polynomials that it is tried on.

use super::polynomial::Polynomial;
use crate::support::level_set::{Cut, Function};
use crate::support::wide::wide;
use crate::support::*;

/// Chebyshev polynomials across a cell in some directions. Each is at most 1 on it, and as wavy as that allows.
pub struct Waves {
    /// The slope along each axis, and then the offset, of each wave's argument.
    slopes: [[f64; 8]; 4],
    degrees: [usize; 8],
}

impl Waves {
    /// The last is the constant 1.
    pub fn on(shape: &Shape, degree: usize, rng: &mut Rng) -> Waves {
        let (dim, mut slopes) = (shape.dim(), [[0.0; 8]; 4]);
        for k in 0..8 {
            let direction: Point =
                (0..dim).map(|axis| if k < dim { f64::from(axis == k) } else { rng.f64() - 0.5 }).collect();
            let heights = shape.points.iter().map(|x| dot(x, &direction));
            let (low, high) = (heights.clone().fold(f64::MAX, f64::min), heights.fold(f64::MIN, f64::max));
            (0..dim).for_each(|axis| slopes[axis][k] = 2.0 * direction[axis] / (high - low));
            slopes[3][k] = -(low + high) / (high - low);
        }
        let lower = degree.saturating_sub(1);
        Waves { slopes, degrees: [degree, degree, degree, degree, degree, lower, lower, 0] }
    }

    /// The recurrence of the first kind of polynomial, or with a `start` of 2 that of the second.
    fn chebyshev(&self, x: &[f64], start: f64, less: usize) -> [f64; 8] {
        let mut t = self.slopes[3];
        x.iter().zip(&self.slopes).for_each(|(x, slopes)| (0..8).for_each(|k| t[k] += x * slopes[k]));
        let (mut own, mut next, mut values) = ([1.0; 8], t.map(|t| start * t), [0.0; 8]);
        for n in less..=self.degrees[0] {
            for k in 0..8 {
                values[k] = if n == self.degrees[k] { own[k] } else { values[k] };
                (own[k], next[k]) = (next[k], 2.0 * t[k] * next[k] - own[k]);
            }
        }
        values
    }

    pub fn at(&self, x: &[f64]) -> [f64; 8] {
        self.chebyshev(x, 1.0, 0)
    }

    /// The integrals of the waves, and then on a surface their products with each component of the normal.
    pub fn integrals(&self, samples: Samples, origin: &[f64], is_surface: bool) -> Vec<f64> {
        let mut sums = vec![wide(0.0); if is_surface { 8 + 8 * samples.dim } else { 8 }];
        for (k, (x, weight)) in samples.iter().enumerate() {
            let values = self.at(&step(x, -1.0, origin));
            for (n, sum) in sums.iter_mut().enumerate() {
                *sum += wide(weight * values[n % 8] * if n < 8 { 1.0 } else { samples.normal(k)[n / 8 - 1] });
            }
        }
        sums.into_iter().map(|sum| sum.round()).collect()
    }
}

/// Weights are positive, points lie in their parts, and normals follow the gradient. Points may be off by `blur`.
pub fn assert_sound(cut: &Cut, shape: &Shape, level_sets: &[Function], blur: f64, what: &str) {
    let n_parts = 1 << level_sets.len();
    assert_eq!([cut.volume.parts(), cut.surface.parts()], [n_parts, if n_parts == 2 { 1 } else { 4 }]);
    let is_on_side = |k: usize, x: &[f64], is_above: bool| {
        let (value, gradient) = level_sets[k](x);
        (if is_above { value } else { -value }) >= -blur * (1.0 + norm(&gradient))
    };
    for part in 0..n_parts {
        let samples = cut.volume.part(part);
        for (n, (x, weight)) in samples.iter().enumerate() {
            assert!(weight > 0.0, "{what}: weight {weight}");
            assert!(
                (0..level_sets.len()).all(|k| is_on_side(k, x, part >> k & 1 == 1)),
                "{what}: {x:?} in part {part}"
            );
            let is_inside = |axis: usize| {
                [-blur, blur].iter().any(|&by| {
                    shape.winding_number(&step(
                        x,
                        by,
                        &[[0.5, 0.7, 0.4], [0.6, -0.4, 0.3], [-0.2, 0.5, -0.8]][axis],
                    )) > 0.5
                })
            };
            assert!(
                n % (1 + samples.weights.len() / 40) > 0 || (0..3).any(is_inside),
                "{what}: {x:?} is outside"
            );
        }
    }
    for part in 0..cut.surface.parts() {
        let (samples, k) = (cut.surface.part(part), part / 2);
        for (n, (x, weight)) in samples.iter().enumerate() {
            let gradient = level_sets[k](x).1;
            assert!(
                weight > 0.0 && is_on_side(k, x, true) && is_on_side(k, x, false),
                "{what}: {x:?} on the surface"
            );
            assert!(
                n_parts == 2 || is_on_side(1 - k, x, part % 2 == 1),
                "{what}: {x:?} in surface part {part}"
            );
            assert!((norm(samples.normal(n)) - 1.0).abs() < 1e-14, "{what}");
            assert!(
                norm(&step(&gradient[..x.len()], -norm(&gradient), samples.normal(n)))
                    <= 100.0 * blur * (1.0 + norm(&gradient)),
                "{what}: normal at {x:?}"
            );
        }
    }
}

/// The worst gap in the divergence theorem over the parts, which the faces' own rules close, as a share of the
/// boundary's measure.
pub fn divergence_gap(cut: &Cut, faces: &Rule, waves: &Waves) -> f64 {
    let (n_parts, dim) = (cut.volume.parts(), faces.all().dim);
    let flux = |samples: Samples| waves.integrals(samples, &vec![0.0; dim], true)[8..].to_vec();
    let gaps = (0..n_parts).map(|part| {
        let mut gap = (part..faces.parts())
            .step_by(n_parts)
            .fold(vec![0.0; 8 * dim], |sum, k| step(&sum, 1.0, &flux(faces.part(k))));
        for k in 0..n_parts / 2 {
            let sign = if part >> k & 1 == 1 { -1.0 } else { 1.0 };
            gap = step(&gap, sign, &flux(cut.surface.part(2 * k + (part >> (1 - k) & 1))));
        }
        let mut slopes = [wide(0.0); 8];
        for (x, weight) in cut.volume.part(part).iter() {
            slopes
                .iter_mut()
                .zip(waves.chebyshev(x, 2.0, 1))
                .for_each(|(sum, slope)| *sum += wide(weight * slope));
        }
        let divergence: Vec<f64> = (0..8 * dim)
            .map(|n| slopes[n % 8].round() * waves.degrees[n % 8] as f64 * waves.slopes[n / 8][n % 8])
            .collect();
        largest_error(&gap, &divergence)
    });
    gaps.fold(0.0, f64::max) / faces.all().sum(|_| 1.0)
}

/// Cuts a cell at degree 4, and checks all that needs no oracle.
pub fn checked_cut(
    shape: &Shape,
    region: &Region,
    given: &[&LevelSet],
    functions: &[Function],
    tolerance: f64,
    what: &str,
) -> Cut {
    let options = Options::within(4, tolerance);
    let cut = region.cut(given, &options).unwrap_or_else(|failure| panic!("{what}: {failure:?}"));
    let faces = region.cut_boundary(given, &options).unwrap_or_else(|failure| panic!("{what}: {failure:?}"));
    assert_sound(&cut, shape, functions, 1e-12, what);
    let gap = divergence_gap(&cut, &faces, &Waves::on(shape, 4, &mut Rng::with_seed(1)));
    // The derivative of a wave is up to 32, and its error is the volume's.
    assert!(gap <= 4.0 * tolerance + 1e-14, "{what}: the divergence theorem is off by {gap:e}");
    assert_within(
        &[cut.volume.all().sum(|_| 1.0)],
        &[region.measure()],
        (tolerance + 1e-14) * region.measure(),
        what,
    );
    cut
}

/// The same for polynomials.
pub fn checked_polynomial_cut(
    shape: &Shape,
    region: &Region,
    polynomials: &[&Polynomial],
    tolerance: f64,
    what: &str,
) -> Cut {
    let given: Vec<LevelSet> = polynomials.iter().map(|own| own.level_set(shape.dim())).collect();
    let functions: Vec<_> = polynomials.iter().map(|own| move |x: &[f64]| own.at(x)).collect();
    let functions: Vec<Function> = functions.iter().map(|f| f as Function).collect();
    checked_cut(shape, region, &Vec::from_iter(&given), &functions, tolerance, what)
}
