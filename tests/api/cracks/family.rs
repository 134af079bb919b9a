//! The integrals that the three rules promise, summed over any points.

use crate::support::*;

/// a = 0, 1/2, ..., 5, each with its cosine and its sine.
const N_WAVES: usize = 22;

/// For each side, power of r and polynomial, the sums of all the waves; then those on the crack, and on the front.
#[derive(Clone)]
pub struct Family {
    n_polynomials: usize,
    volume: Vec<[f64; N_WAVES]>,
    /// For each power of r and polynomial: alone, and times each component of the normal.
    pub surface: Vec<[f64; 4]>,
    pub front: Vec<[f64; 4]>,
}

fn add_directed(sums: &mut [[f64; 4]], polynomials: &[f64], weight: f64, direction: Xyz) {
    let length = norm(&direction);
    for (sums, p) in sums.iter_mut().zip(polynomials) {
        for (sum, factor) in sums.iter_mut().zip([length, direction[0], direction[1], direction[2]]) {
            *sum += weight * p * factor;
        }
    }
}

impl Family {
    /// The first polynomial must be 1, and the others at most 1 in size.
    pub fn new(polynomials: Polynomials) -> Family {
        let mut values = Vec::new();
        polynomials([0.0; 3], &mut values);
        let n = values.len();
        Family {
            n_polynomials: n,
            volume: vec![[0.0; N_WAVES]; 10 * n],
            surface: vec![[0.0; 4]; 4 * n],
            front: vec![[0.0; 4]; n],
        }
    }

    pub fn add_volume(&mut self, side: usize, [phi, psi]: [f64; 2], polynomials: &[f64], weight: f64) {
        let (r, sign) = ((phi * phi + psi * psi).sqrt(), [-1.0, 1.0][side]);
        let (sine, cosine) = (0.5 * sign * phi.abs().atan2(psi)).sin_cos();
        let mut waves = [0.0; N_WAVES];
        waves[0] = 1.0;
        for k in (2..N_WAVES).step_by(2) {
            waves[k] = waves[k - 2] * cosine - waves[k - 1] * sine;
            waves[k + 1] = waves[k - 2] * sine + waves[k - 1] * cosine;
        }
        let mut weight = weight / r;
        for sums in self.volume.chunks_mut(self.n_polynomials).skip(5 * side).take(5) {
            for (sums, p) in sums.iter_mut().zip(polynomials) {
                sums.iter_mut().zip(waves).for_each(|(sum, wave)| *sum += weight * p * wave);
            }
            weight *= r.sqrt();
        }
    }

    /// The length of the normal is a further factor of the weight.
    pub fn add_surface(&mut self, psi: f64, polynomials: &[f64], weight: f64, normal: Xyz) {
        for (k, sums) in self.surface.chunks_mut(self.n_polynomials).enumerate() {
            add_directed(sums, polynomials, weight * psi.abs().sqrt().powi(k as i32 - 1), normal);
        }
    }

    pub fn add_front(&mut self, polynomials: &[f64], weight: f64, tangent: Xyz) {
        add_directed(&mut self.front, polynomials, weight, tangent);
    }

    /// The crack's area and its vector area.
    pub fn area(&self) -> [f64; 4] {
        self.surface[self.n_polynomials]
    }

    /// The integral of r^(k/2 - 1) over both sides.
    fn size(&self, k: usize) -> f64 {
        self.volume[k * self.n_polynomials][0] + self.volume[(5 + k) * self.n_polynomials][0]
    }

    /// The largest errors of the three rules, in the units of their tolerance, for a cell of this diameter. A NaN on
    /// either side makes them infinite.
    pub fn errors(&self, truth: &Family, dim: usize, diameter: f64) -> [f64; 3] {
        let n = self.n_polynomials;
        let volume = self.volume.chunks(n).zip(truth.volume.chunks(n)).enumerate();
        let surface = self.surface.chunks(n).zip(truth.surface.chunks(n)).enumerate();
        let volume =
            volume.map(|(k, (a, b))| largest_error(a.as_flattened(), b.as_flattened()) / truth.size(k % 5));
        let surface = surface.map(|(k, (a, b))| {
            largest_error(a.as_flattened(), b.as_flattened()) * diameter / truth.size(k + 1)
        });
        let front = largest_error(self.front.as_flattened(), truth.front.as_flattened())
            / diameter.powi(dim as i32 - 2);
        [volume.collect(), surface.collect(), vec![front]]
            .map(|shares| largest_error(&shares, &vec![0.0; shares.len()]))
    }
}

/// Fills the values of the polynomials at a point.
pub type Polynomials<'a> = &'a dyn Fn(Xyz, &mut Vec<f64>);

pub fn only_one(_: Xyz, values: &mut Vec<f64>) {
    values.clear();
    values.push(1.0);
}

/// The products of Chebyshev polynomials on the unit box, up to a total degree.
pub fn chebyshev_products(dim: usize, degree: usize) -> impl Fn(Xyz, &mut Vec<f64>) {
    products(dim, degree, degree)
}

/// The same, up to the degree along each axis.
pub fn tensor_products(dim: usize, degree: usize) -> impl Fn(Xyz, &mut Vec<f64>) {
    products(dim, degree, dim * degree)
}

fn products(dim: usize, degree: usize, total: usize) -> impl Fn(Xyz, &mut Vec<f64>) {
    move |x, values| {
        let mut along = [[1.0; 8]; 3];
        for axis in 0..dim {
            let t = 2.0 * x[axis] - 1.0;
            along[axis][1] = t;
            (2..=degree).for_each(|k| along[axis][k] = 2.0 * t * along[axis][k - 1] - along[axis][k - 2]);
        }
        values.clear();
        for k in 0..=if dim == 3 { degree } else { 0 } {
            for j in 0..=degree.min(total - k) {
                values
                    .extend((0..=degree.min(total - k - j)).map(|i| along[0][i] * along[1][j] * along[2][k]));
            }
        }
    }
}
