//! Moves the weight of a matrix's columns onto a basis of them, keeping every row's sum and all factors positive.

use crate::host::list::List;
use crate::math::vector::{greater, max_norm};
use crate::math::wide::{WIDTH, Wide};

/// A pivot this much smaller than its column would magnify rounding, so that column waits for the next round.
const SMALL_PIVOT: f64 = 1e-3;

#[derive(Default)]
pub struct Tableau {
    /// Rows of `width` vectors. The first row holds the weights of the columns.
    entries: List<Wide>,
    width: usize,
    n_columns: usize,
    /// For each column as it now stands: its first place, its weight, and what that is multiplied by.
    columns: List<Column>,
    sizes: List<f64>,
    factors: List<f64>,
}

#[derive(Clone, Copy)]
struct Column {
    place: usize,
    weight: f64,
    factor: f64,
}

#[inline(always)]
fn at(row: &[Wide], column: usize) -> f64 {
    row[column / WIDTH].0[column % WIDTH]
}

#[inline(always)]
fn largest(row: &[Wide]) -> f64 {
    let mut most = Wide::ZERO;
    for entries in row {
        most = Wide::from_fn(|lane| greater(most.0[lane], entries.0[lane].abs()));
    }
    max_norm(most.0)
}

/// row -= factor * other
#[inline(always)]
fn subtract(row: &mut [Wide], factor: f64, other: &[Wide]) {
    for (entries, &other) in row.iter_mut().zip(other) {
        *entries = *entries - other * factor;
    }
}

impl Tableau {
    /// A matrix of zeros to be filled, and the vectors in each of its rows.
    #[inline(always)]
    pub fn restart(&mut self, n_rows: usize, n_columns: usize) -> (&mut [Wide], usize) {
        (self.width, self.n_columns) = (n_columns.div_ceil(WIDTH), n_columns);
        self.entries.reset(n_rows * self.width, Wide::ZERO);
        (&mut self.entries, self.width)
    }

    /// Each row's sum, and the sum of its magnitudes.
    #[inline(always)]
    pub fn row_sums(&self) -> impl Iterator<Item = (f64, f64)> {
        let sums = |row: &[Wide]| {
            (row.iter().fold(Wide::ZERO, |sum, &entries| sum + entries).sum(), Wide::taxicab(row).sum())
        };
        self.entries.chunks_exact(self.width).map(sums)
    }

    /// A factor for each column. At least one is zero, and nearly always all but one for each row.
    #[inline(always)]
    pub fn recombine(&mut self) -> &[f64] {
        let weights = &self.entries[..self.width];
        self.columns.refill((0..self.n_columns).map(|place| Column {
            place,
            weight: at(weights, place),
            factor: 1.0,
        }));
        let rank = self.triangulate();
        self.substitute(rank);
        for column in (rank..self.n_columns).rev() {
            self.dissolve(rank, column);
        }
        self.factors.reset(self.n_columns, 0.0);
        for column in self.columns.iter().filter(|column| column.factor > 4.0 * f64::EPSILON) {
            self.factors[column.place] = column.factor;
        }
        &self.factors
    }

    /// Gaussian elimination with the largest pivot of each row, whose column moves to the front.
    /// Rows that are left with rounding alone are dropped. Returns the number that remain.
    #[inline(always)]
    fn triangulate(&mut self) -> usize {
        let (width, mut rank) = (self.width, 0);
        self.sizes.refill(self.entries.chunks_exact(width).map(largest));
        for next in 0..self.sizes.len() {
            let first = rank / WIDTH;
            let row = &self.entries[next * width..][..width];
            let size = largest(&row[first..]);
            if size <= 4.0 * f64::EPSILON * self.sizes[next] {
                continue;
            }
            let block = (first..width)
                .find(|&block| row[block].0.iter().fold(false, |found, x| found | (x.abs() == size)));
            let block = block.unwrap_or(first);
            let pivot = block * WIDTH + row[block].0.iter().position(|x| x.abs() == size).unwrap_or(0);
            self.columns.swap(rank, pivot);
            if next != rank {
                self.entries.copy_within(next * width..(next + 1) * width, rank * width);
            }
            let swap = |row: &mut [Wide], value: f64| {
                let moved = at(row, pivot);
                row[pivot / WIDTH].0[pivot % WIDTH] = at(row, rank);
                row[first].0[rank % WIDTH] = value * moved;
                moved
            };
            let (done, rest) = self.entries.split_at_mut((next + 1) * width);
            let (above, own) = done[..(rank + 1) * width].split_at_mut(rank * width);
            above.chunks_exact_mut(width).for_each(|row| _ = swap(row, 1.0));
            // The diagonal is left as 0, which stands for 1.
            let shrink = 1.0 / swap(own, 0.0);
            own[first..].iter_mut().for_each(|entries| *entries = *entries * shrink);
            // Swapping in a loop of its own lets the scalar stores land before the vectors are read.
            let factors = self.factors.space(self.sizes.len() - next - 1);
            for (k, factor) in factors.iter_mut().enumerate() {
                *factor = swap(&mut rest[k * width..], 0.0);
            }
            for (k, &factor) in factors.iter().enumerate() {
                let row = &mut rest[k * width..][..width];
                subtract(&mut row[first..], factor, &own[first..]);
            }
            rank += 1;
        }
        rank
    }

    /// Expresses the columns past `rank` in terms of those before it.
    #[inline(always)]
    fn substitute(&mut self, rank: usize) {
        let width = self.width;
        for row in (0..rank).rev() {
            let (own, below) = self.entries[row * width..rank * width].split_at_mut(width);
            // Backwards, because the block that holds column `rank` also holds the last multipliers.
            for block in (rank / WIDTH..width).rev() {
                let mut sums = [own[block], Wide::ZERO];
                for (k, pair) in below.chunks(2 * width).enumerate() {
                    sums[0] = sums[0] - pair[block] * at(own, row + 1 + 2 * k);
                    if let Some(&second) = pair.get(width + block) {
                        sums[1] = sums[1] - second * at(own, row + 2 + 2 * k);
                    }
                }
                own[block] = sums[0] + sums[1];
            }
        }
    }

    /// Hands the weight of a column to the basis, until it has none left or a basic column runs out and is replaced.
    #[inline(always)]
    fn dissolve(&mut self, rank: usize, column: usize) {
        let width = self.width;
        let (basis, others) = self.columns.split_at_mut(rank);
        let entries = &mut self.entries[..rank * width];
        let shares = self.factors.space(rank);
        let (mut step, mut blocking, mut heaviest) = (1.0, None, 0.0);
        for (row, basic) in basis.iter().enumerate() {
            let share = at(&entries[row * width..], column);
            shares[row] = share;
            heaviest = greater(heaviest, share.abs() * basic.weight);
            if basic.factor + step * share < -f64::EPSILON {
                (step, blocking) = (greater(basic.factor, 0.0) / -share, Some(row));
            }
        }
        basis.iter_mut().zip(&*shares).for_each(|(basic, share)| basic.factor += step * share);
        let own = &mut others[column - rank];
        own.factor = 1.0 - step;
        let Some(leaving) = blocking else { return };
        basis[leaving].factor = 0.0;
        if -shares[leaving] * basis[leaving].weight < SMALL_PIVOT * heaviest {
            return;
        }
        std::mem::swap(&mut basis[leaving], own);
        let blocks = rank / WIDTH..column.div_ceil(WIDTH);
        let (above, rest) = entries.split_at_mut(leaving * width);
        let (pivot, below) = rest.split_at_mut(width);
        let (pivot, shrink) = (&mut pivot[blocks.clone()], 1.0 / shares[leaving]);
        pivot.iter_mut().for_each(|entries| *entries = *entries * shrink);
        for (rows, shares) in [(above, &shares[..leaving]), (below, &shares[leaving + 1..])] {
            for (row, &share) in rows.chunks_exact_mut(width).zip(shares) {
                subtract(&mut row[blocks.clone()], share, pivot);
            }
        }
    }
}
