//! Choices read from the fuzzer's bytes. Once they run out every choice is the first, which is the tamest.

use fastrand::Rng;

pub struct Input<'a>(pub &'a [u8]);

impl Input<'_> {
    fn byte(&mut self) -> u8 {
        self.0.split_off_first().copied().unwrap_or(0)
    }

    pub fn below(&mut self, n: usize) -> usize {
        usize::from(self.byte()) % n.max(1)
    }

    pub fn one_in(&mut self, n: usize) -> bool {
        self.below(n) == n - 1
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    /// A whole number from -2 to 2, so that points often coincide or line up.
    pub fn whole(&mut self) -> f64 {
        self.pick(&[0.0, 1.0, -1.0, 2.0, -2.0])
    }

    pub fn lattice_point(&mut self, dim: usize) -> Vec<f64> {
        (0..dim).map(|_| self.whole()).collect()
    }

    /// From -1 to 1, and seldom exact in binary.
    pub fn fraction(&mut self) -> f64 {
        f64::from(self.byte() as i8) / 127.0
    }

    /// From nothing, through round-off, to a plain distance.
    pub fn nudge(&mut self) -> f64 {
        self.pick(&[0.0, 1.0, 0.5, 0.1, 1e-3, 1e-5, 1e-8, 1e-11, 1e-13, 1e-14, 1e-15, 2e-16]) * self.whole()
    }

    pub fn direction(&mut self, dim: usize) -> Vec<f64> {
        match self.below(3) {
            0 => self.lattice_point(dim),
            1 => (0..dim).map(|_| self.fraction()).collect(),
            _ => (0..dim).map(|_| self.whole() + self.nudge()).collect(),
        }
    }

    /// At a vertex, between two or three, or a nudge away from there.
    pub fn point_near(&mut self, points: &[Vec<f64>], size: f64) -> Vec<f64> {
        let mut x = points[self.below(points.len())].clone();
        for _ in 0..self.below(3) {
            let (t, other) = (self.pick(&[0.5, 0.25, 0.3, 1.5]), &points[self.below(points.len())]);
            x.iter_mut().zip(other).for_each(|(x, other)| *x += t * (other - *x));
        }
        if self.one_in(2) {
            x.iter_mut().for_each(|x| *x += size * self.nudge());
        }
        x
    }

    pub fn rng(&mut self) -> Rng {
        Rng::with_seed(u16::from_le_bytes([self.byte(), self.byte()]).into())
    }
}
