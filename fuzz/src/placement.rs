//! Affine maps that keep orientation, and move a tidy shape to where round-off matters.

use crate::input::Input;
use crate::support::Point;

enum Step {
    Turn(usize, usize, f64),
    Shear(usize, usize, f64),
    Stretch(usize, f64),
}

pub struct Placement {
    steps: Vec<Step>,
    shift: Point,
    scale: f64,
}

impl Placement {
    pub fn draw(input: &mut Input, dim: usize) -> Placement {
        let mut steps = Vec::new();
        for _ in 0..input.below(4) {
            let i = input.below(dim);
            let j = (i + 1 + input.below(dim - 1)) % dim;
            steps.push(match input.below(4) {
                0 | 1 => Step::Turn(i, j, 3.0 * input.fraction()),
                2 => Step::Shear(i, j, input.nudge()),
                _ => Step::Stretch(i, input.pick(&[0.3, 7.0, 1e-2])),
            });
        }
        let distance = input.pick(&[0.0, 0.0, 0.0, 0.1, 10.0, 1e3, 1e5]);
        let shift = (0..dim).map(|a| distance * [1.0, -0.7, 0.3][a % 3]).collect();
        Placement { steps, shift, scale: input.pick(&[1.0, 1.0, 1.0, 0.1, 1e-9, 1e12]) }
    }

    pub fn apply(&self, x: &[f64]) -> Point {
        let mut x = x.to_vec();
        for step in &self.steps {
            match *step {
                Step::Turn(i, j, angle) => {
                    let (sin, cos) = angle.sin_cos();
                    (x[i], x[j]) = (cos * x[i] - sin * x[j], sin * x[i] + cos * x[j]);
                }
                Step::Shear(i, j, by) => x[i] += by * x[j],
                Step::Stretch(i, by) => x[i] *= by,
            }
        }
        x.iter().zip(&self.shift).map(|(x, shift)| self.scale * (x + shift)).collect()
    }

    pub fn determinant(&self) -> f64 {
        let factor = |step: &Step| if let Step::Stretch(_, by) = step { *by } else { 1.0 };
        self.steps.iter().map(factor).product::<f64>() * self.scale.powi(self.shift.len() as i32)
    }
}
