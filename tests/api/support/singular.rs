//! Singular sets, and the options that hold them.

use super::handles::Options;
use super::shape::Point;
use super::wide::{Wide, wide};

/// r^-beta, with r the distance to the set through `point` along `directions`.
#[derive(Clone, Debug)]
pub struct Singularity {
    pub point: Point,
    pub directions: Vec<Point>,
    pub beta: f64,
}

impl Singularity {
    pub fn new(point: &[f64], directions: &[&[f64]], beta: f64) -> Singularity {
        let directions = directions.iter().map(|d| d.to_vec()).collect();
        Singularity { point: point.to_vec(), directions, beta }
    }

    pub fn at(point: &[f64], beta: f64) -> Singularity {
        Singularity::new(point, &[], beta)
    }

    pub fn codimension(&self) -> usize {
        self.point.len() - self.directions.len()
    }

    /// An orthonormal basis of the directions.
    pub fn basis(&self) -> Vec<Vec<Wide>> {
        let mut basis: Vec<Vec<Wide>> = Vec::new();
        for direction in &self.directions {
            let mut v: Vec<Wide> = direction.iter().map(|&x| wide(x)).collect();
            remove_components(&mut v, &basis);
            let length = v.iter().map(|&x| x * x).sum::<Wide>().sqrt();
            basis.push(v.iter().map(|&x| x / length).collect());
        }
        basis
    }

    /// r, to full relative accuracy however near the set a point is.
    pub fn distance(&self) -> impl Fn(&[f64]) -> f64 + Sync + use<> {
        let (point, basis) = (self.point.clone(), self.basis());
        move |x| {
            let mut v = [Wide::default(); 8];
            (0..x.len()).for_each(|a| v[a] = wide(x[a]) - wide(point[a]));
            remove_components(&mut v, &basis);
            v.iter().map(|x| x.round().powi(2)).sum::<f64>().sqrt()
        }
    }

    pub fn kernel(&self) -> impl Fn(&[f64]) -> f64 + Sync + use<> {
        let (distance, beta) = (self.distance(), self.beta);
        move |x| distance(x).powf(-beta)
    }

    #[track_caller]
    pub fn options(&self, degree: usize, tolerance: f64) -> Options {
        let mut options = Options::within(degree, tolerance);
        options.set_singularity(self).unwrap();
        options
    }

    /// The same with the kernel in the weights.
    #[track_caller]
    pub fn weighted_options(&self, degree: usize, tolerance: f64) -> Options {
        let mut options = self.options(degree, tolerance);
        options.set_kernel_in_weights(1).unwrap();
        options
    }
}

fn remove_components(v: &mut [Wide], basis: &[Vec<Wide>]) {
    for e in basis {
        let along: Wide = v.iter().zip(e).map(|(&v, &e)| v * e).sum();
        v.iter_mut().zip(e).for_each(|(v, &e)| *v = *v - along * e);
    }
}
