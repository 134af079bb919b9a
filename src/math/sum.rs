//! Compensated summation.

/// A sum, and what it rounded away (Knuth).
#[inline(always)]
pub fn two_sum(a: f64, b: f64) -> (f64, f64) {
    let high = a + b;
    let taken = high - a;
    (high, (a - (high - taken)) + (b - taken))
}

/// A running sum that keeps what each addition rounds away.
#[derive(Clone, Copy, Default)]
pub struct Sum {
    high: f64,
    low: f64,
}

impl Sum {
    #[inline(always)]
    pub fn add(&mut self, term: f64) {
        let (high, lost) = two_sum(self.high, term);
        self.low += lost;
        self.high = high;
    }

    pub fn value(self) -> f64 {
        self.high + self.low
    }

    pub fn of(terms: impl IntoIterator<Item = f64>) -> f64 {
        let mut sum = Self::default();
        terms.into_iter().for_each(|term| sum.add(term));
        sum.value()
    }
}
