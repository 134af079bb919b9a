//! Tensor-product splines as the interface takes them, evaluated by the Cox-de Boor definition.

use std::f64::consts::FRAC_1_SQRT_2;

use super::shape::Point;

#[derive(Clone, Debug)]
pub struct Nurbs {
    pub degrees: Vec<i32>,
    pub sizes: Vec<i32>,
    pub knots: Option<Vec<f64>>,
    pub points: Vec<f64>,
    pub weights: Option<Vec<f64>>,
}

/// Each basis function's value and slope at `t`, which is no knot.
fn basis(knots: &[f64], degree: usize, t: f64) -> Vec<(f64, f64)> {
    let mut row: Vec<_> = knots.windows(2).map(|k| (f64::from(k[0] < t && t < k[1]), 0.0)).collect();
    for p in 1..=degree {
        let share = |i: usize| if row[i].0 == 0.0 { 0.0 } else { row[i].0 / (knots[i + p] - knots[i]) };
        let raised = |i: usize| {
            let value = (t - knots[i]) * share(i) + (knots[i + p + 1] - t) * share(i + 1);
            (value, p as f64 * (share(i) - share(i + 1)))
        };
        row = (0..row.len() - 1).map(raised).collect();
    }
    row
}

/// The point and tangents of sum(b x) / sum(b), from each control point's b and its slopes.
pub fn quotient<'a>(dim: usize, terms: impl Iterator<Item = (&'a [f64], Vec<f64>)>) -> (Point, Vec<Point>) {
    let (mut above, mut below) = (vec![vec![0.0; dim]; dim], vec![0.0; dim]);
    for (x, b) in terms {
        for k in 0..dim {
            below[k] += b[k];
            (0..dim).for_each(|a| above[k][a] += b[k] * x[a]);
        }
    }
    let x: Point = above[0].iter().map(|sum| sum / below[0]).collect();
    let tangent = |k: usize| (0..dim).map(|a| (above[k][a] - below[k] * x[a]) / below[0]).collect();
    let tangents = (1..dim).map(tangent).collect();
    (x, tangents)
}

impl Nurbs {
    pub fn bezier(degrees: &[i32], points: &[f64]) -> Nurbs {
        let sizes = degrees.iter().map(|degree| degree + 1).collect();
        Nurbs { degrees: degrees.to_vec(), sizes, knots: None, points: points.to_vec(), weights: None }
    }

    pub fn curve(degree: i32, knots: &[f64], xy: &[f64]) -> Nurbs {
        let sizes = vec![xy.len() as i32 / 2];
        Nurbs { sizes, knots: Some(knots.to_vec()), ..Nurbs::bezier(&[degree], xy) }
    }

    pub fn weighted(self, weights: &[f64]) -> Nurbs {
        Nurbs { weights: Some(weights.to_vec()), ..self }
    }

    /// Quarter turns of the unit circle, counter-clockwise, with a knot span of length 1 for each.
    pub fn arc(first: usize, quarters: usize) -> Nurbs {
        const X: [f64; 8] = [1.0, 1.0, 0.0, -1.0, -1.0, -1.0, 0.0, 1.0];
        let steps = 2 * first..=2 * (first + quarters);
        let xy: Vec<f64> = steps.clone().flat_map(|i| [X[i % 8], X[(i + 6) % 8]]).collect();
        let weights: Vec<f64> = steps.map(|i| [1.0, FRAC_1_SQRT_2][i % 2]).collect();
        let knot = |i: usize| (i.saturating_sub(1) / 2).min(quarters) as f64;
        Nurbs::curve(2, &(0..2 * quarters + 4).map(knot).collect::<Vec<_>>(), &xy).weighted(&weights)
    }

    pub fn circle(center: [f64; 2], radius: f64) -> Nurbs {
        let mut circle = Nurbs::arc(0, 4);
        circle.points.iter_mut().enumerate().for_each(|(i, x)| *x = center[i % 2] + radius * *x);
        circle
    }

    /// The first coordinate becomes the radius of `arc`, whose parameter comes first.
    pub fn revolved(&self, arc: &Nurbs) -> Nurbs {
        let (mut points, mut weights) = (Vec::new(), Vec::new());
        for (j, x) in self.points.chunks(self.dim()).enumerate() {
            for (i, round) in arc.points.chunks(2).enumerate() {
                points.extend([x[0] * round[0], x[0] * round[1]].iter().chain(&x[1..]));
                weights.push(arc.weight(i) * self.weight(j));
            }
        }
        Nurbs {
            degrees: [&arc.degrees[..], &self.degrees].concat(),
            sizes: [&arc.sizes[..], &self.sizes].concat(),
            knots: Some([arc.knot_vectors(), self.knot_vectors()].concat().concat()),
            points,
            weights: Some(weights),
        }
    }

    pub fn with_knots_moved(mut self, scale: f64, shift: f64) -> Nurbs {
        self.knots = Some(self.knot_vectors().concat().iter().map(|knot| scale * knot + shift).collect());
        self
    }

    pub fn dim(&self) -> usize {
        self.degrees.len() + 1
    }

    fn weight(&self, i: usize) -> f64 {
        self.weights.as_ref().map_or(1.0, |weights| weights[i])
    }

    fn knot_vectors(&self) -> Vec<Vec<f64>> {
        let mut given = self.knots.as_ref().map(|knots| knots.iter().copied());
        let vector = |(&degree, &size): (&i32, &i32)| match &mut given {
            Some(knots) => knots.take((degree + size + 1) as usize).collect(),
            None => (0..2 * size).map(|i| f64::from(i >= size)).collect(),
        };
        self.degrees.iter().zip(&self.sizes).map(vector).collect()
    }

    /// Each parameter's distinct knots, over the range where the spline is defined.
    pub fn breaks(&self) -> Vec<Vec<f64>> {
        let distinct = |(k, knots): (usize, &Vec<f64>)| {
            let mut breaks = knots[self.degrees[k] as usize..=self.sizes[k] as usize].to_vec();
            breaks.dedup();
            breaks
        };
        self.knot_vectors().iter().enumerate().map(distinct).collect()
    }

    /// The point and its tangents.
    pub fn at(&self, t: &[f64]) -> (Point, Vec<Point>) {
        let (dim, mut stride) = (self.dim(), 1);
        let mut terms = vec![(0, vec![1.0; dim])];
        for (k, knots) in self.knot_vectors().iter().enumerate() {
            let row = basis(knots, self.degrees[k] as usize, t[k]);
            let mut longer = Vec::new();
            for (i, &(value, slope)) in row.iter().enumerate().filter(|(_, b)| b.0 != 0.0) {
                for (index, b) in &terms {
                    let b = (0..dim).map(|j| b[j] * if j == k + 1 { slope } else { value }).collect();
                    longer.push((index + i * stride, b));
                }
            }
            (terms, stride) = (longer, stride * row.len());
        }
        let weighted = |(i, mut b): (usize, Vec<f64>)| {
            b.iter_mut().for_each(|b| *b *= self.weight(i));
            (&self.points[i * dim..][..dim], b)
        };
        quotient(dim, terms.into_iter().map(weighted))
    }
}
