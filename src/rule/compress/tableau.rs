//! Moves the weight of a matrix's columns onto a basis of them, keeping every row's sum and all factors positive.
//!
//! Finding the basis and exchanging its columns are both Gauss-Jordan pivots. A pivot needs only its own row and
//! column to be up to date, so the rest of the matrix takes several pivots at once, in one pass over its memory.

use fearless_simd::{Select, Simd, SimdBase, SimdFloat, f64x8};

use crate::host::list::List;
use crate::host::simd::dispatch;
use crate::math::wide::{WIDTH, Wide, at, at_mut, greatest, places};

/// The pivots of one pass, whose rows fit in registers.
const DELAY: usize = 8;
/// The factor of a row that has no basic column, which no step can use up.
const UNBOUNDED: f64 = 1e300;
/// What rounding leaves of a number that should be zero, as a share of its first size.
const RESIDUE: f64 = 4.0 * f64::EPSILON;

#[derive(Default)]
pub struct Tableau {
    /// Rows of `width` vectors, and then zeros up to a whole number of vectors of rows.
    entries: List<Wide>,
    n_rows: usize,
    width: usize,
    /// Where each column that has not yet been basic first stood, in the order of the entries.
    open: List<usize>,
    /// For each row, where its basic column first stood.
    basics: List<Option<usize>>,
    vectors: List<Wide>,
    sizes: List<f64>,
    kept: List<(usize, f64)>,
}

/// The matrix is `entries` less the products of the first `n_pending` of `columns` and `rows`.
struct Delayed<'a> {
    entries: &'a mut [Wide],
    n_rows: usize,
    width: usize,
    /// The vectors of a column.
    height: usize,
    rows: &'a mut [Wide],
    columns: &'a mut [Wide],
    n_pending: usize,
}

impl Tableau {
    /// A matrix of zeros to be filled, and the vectors in each of its rows.
    pub fn restart(&mut self, n_rows: usize, n_columns: usize) -> (&mut [Wide], usize) {
        (self.n_rows, self.width) = (n_rows, n_columns.div_ceil(WIDTH));
        self.open.refill(0..n_columns);
        self.entries.reset(n_rows.next_multiple_of(WIDTH) * self.width, Wide::ZERO);
        (&mut self.entries, self.width)
    }

    /// Visits each row with its sum, and the sum of its magnitudes.
    pub fn visit_row_sums(&self, visit: &mut dyn FnMut(usize, f64, f64)) {
        dispatch!(simd => for row in 0..self.n_rows {
            let [mut sum, mut size] = [f64x8::splat(simd, 0.0); 2];
            for entries in &self.entries[row * self.width..][..self.width] {
                (sum, size) = (sum + entries.load(simd), size + entries.load(simd).abs());
            }
            visit(row, sum.reduce_sum(), size.reduce_sum());
        });
    }

    /// The columns that are kept, which are at most one for each row, and their factors.
    pub fn recombine(&mut self) -> &[(usize, f64)] {
        let height = self.n_rows.div_ceil(WIDTH);
        self.basics.reset(self.n_rows, None);
        self.sizes.reset(self.n_rows, 0.0);
        self.vectors.reset((DELAY + 2) * height + DELAY * self.width, Wide::ZERO);
        dispatch!(simd => self.find_factors(simd));
        let basics =
            self.basics.iter().enumerate().filter_map(|(row, &place)| Some((place?, at(&self.vectors, row))));
        self.kept.refill(basics.filter(|basic| basic.1 > RESIDUE));
        &self.kept
    }

    /// Leaves the factor of each row's basic column at the start of `vectors`.
    #[inline(always)]
    fn find_factors<S: Simd>(&mut self, simd: S) {
        let Self { entries, n_rows, width, open, basics, vectors, sizes, .. } = self;
        let (n_rows, width, height, zero) =
            (*n_rows, *width, n_rows.div_ceil(WIDTH), f64x8::splat(simd, 0.0));
        let (factors, rest) = vectors.split_at_mut(height);
        let (sums, rest) = rest.split_at_mut(height);
        let (rows, columns) = rest.split_at_mut(DELAY * width);
        factors.fill(Wide::splat(UNBOUNDED));
        for row in 0..n_rows {
            let (mut size, mut sum) = (zero, zero);
            for lanes in &entries[row * width..][..width] {
                (size, sum) = (size.max(lanes.load(simd).abs()), sum + lanes.load(simd));
            }
            (sizes[row], *at_mut(sums, row)) = (size.reduce_max(), sum.reduce_sum());
        }
        let mut matrix = Delayed { entries, n_rows, width, height, rows, columns, n_pending: 0 };

        // First each row takes a column into the basis. Then the factor that the open columns share falls from 1 to
        // 0, and the basic ones make up for it. Where one of those runs out, its row takes another column.
        let (mut next_row, mut shared) = (0, 1.0);
        while !open.is_empty() {
            let (mut row, is_exchange) = (next_row, next_row == n_rows);
            if is_exchange {
                let rate;
                (rate, row) = greatest(
                    simd,
                    height,
                    #[inline(always)]
                    |block| -sums[block].load(simd) / (factors[block].load(simd) + f64::EPSILON),
                );
                let is_last = rate * shared <= 1.0;
                let step = if is_last { shared } else { at(factors, row) / -at(sums, row) };
                for block in 0..height {
                    factors[block] =
                        Wide::of(sums[block].load(simd).mul_add(step, factors[block].load(simd)).max(zero));
                }
                if is_last {
                    break;
                }
                shared -= step;
            } else {
                next_row += 1;
            }
            // The row's largest entry is the pivot. For an exchange it must be negative, as the row's sum is.
            let (entries, n_open) = (matrix.fetch_row(simd, row, open.len()), open.len() as i32 as f64);
            let (flip, mut sum) = (if is_exchange { 0.0 } else { 1.0 }, zero);
            let (size, column) = greatest(
                simd,
                entries.len(),
                #[inline(always)]
                |block| {
                    let own = places(simd, block).simd_lt(n_open).select(entries[block].load(simd), zero);
                    sum += own;
                    (-own).max(own * flip)
                },
            );
            // A row of little more than rounding has lost its running sum, and a pivot would magnify the difference.
            let sum = sum.reduce_sum();
            if size <= flip * RESIDUE * sizes[row] {
                *at_mut(sums, row) = sum;
                continue;
            }
            let (pivot, last) = (at(entries, column), open.len() - 1);
            let (shares, ratio) = (matrix.fetch_column(simd, column), sum / pivot);
            for block in 0..height {
                let is_own = places(simd, block).simd_eq(row as i32 as f64);
                let others = shares[block].load(simd).mul_add(-ratio, sums[block].load(simd));
                sums[block] = Wide::of(is_own.select(zero + (ratio - 1.0), others));
                factors[block] = Wide::of(is_own.select(zero + shared, factors[block].load(simd)));
            }
            matrix.move_column(last, column);
            (basics[row], open[column]) = (Some(open[column]), open[last]);
            open.truncate(last);
            matrix.pivot(simd, row, pivot, last);
        }
    }
}

impl Delayed<'_> {
    /// Brings the first entries of a row up to date, as the row of the next pivot.
    #[inline(always)]
    fn fetch_row<S: Simd>(&mut self, simd: S, row: usize, len: usize) -> &[Wide] {
        let (pending, next) = self.rows.split_at_mut(self.n_pending * self.width);
        let next = &mut next[..len.div_ceil(WIDTH)];
        for block in 0..next.len() {
            let mut sum = self.entries[row * self.width + block].load(simd);
            for k in 0..self.n_pending {
                let share = self.columns[k * self.height + row / WIDTH].0[row % WIDTH];
                sum = pending[k * self.width + block].load(simd).mul_add(-share, sum);
            }
            next[block] = Wide::of(sum);
        }
        next
    }

    /// The same for a column.
    #[inline(always)]
    fn fetch_column<S: Simd>(&mut self, simd: S, column: usize) -> &[Wide] {
        let (pending, next) = self.columns.split_at_mut(self.n_pending * self.height);
        let (next, width) = (&mut next[..self.height], self.width);
        for block in 0..next.len() {
            let entries = &self.entries[block * WIDTH * width..][..WIDTH * width][column / WIDTH..];
            let mut sum = Wide::from_fn(|lane| entries[lane * width].0[column % WIDTH]).load(simd);
            for k in 0..self.n_pending {
                let share = self.rows[k * width + column / WIDTH].0[column % WIDTH];
                sum = pending[k * self.height + block].load(simd).mul_add(-share, sum);
            }
            next[block] = Wide::of(sum);
        }
        next
    }

    /// Also in the row that was fetched.
    #[inline(always)]
    fn move_column(&mut self, from: usize, to: usize) {
        let width = self.width;
        for (rows, count) in [(&mut *self.entries, self.n_rows), (&mut *self.rows, self.n_pending + 1)] {
            for row in 0..count {
                rows[row * width + to / WIDTH].0[to % WIDTH] =
                    rows[row * width + from / WIDTH].0[from % WIDTH];
            }
        }
    }

    /// Pivots on the row and the column that were fetched. Only the first `len` columns still matter.
    #[inline(always)]
    fn pivot<S: Simd>(&mut self, simd: S, row: usize, pivot: f64, len: usize) {
        let (n_blocks, shrink) = (len.div_ceil(WIDTH), 1.0 / pivot);
        let own = &mut self.rows[self.n_pending * self.width..][..n_blocks];
        for (lanes, entries) in own.iter_mut().zip(&mut self.entries[row * self.width..]) {
            *lanes = Wide::of(lanes.load(simd) * shrink);
            *entries = *lanes;
        }
        // The pivot's own row is final, so nothing that is pending may touch it.
        self.n_pending += 1;
        let is_own = places(simd, 0).simd_eq((row % WIDTH) as i32 as f64);
        for k in 0..self.n_pending {
            let shares = &mut self.columns[k * self.height + row / WIDTH];
            *shares = Wide::of(is_own.select(f64x8::splat(simd, 0.0), shares.load(simd)));
        }
        if self.n_pending == DELAY {
            self.catch_up(simd, n_blocks);
        }
    }

    #[inline(always)]
    fn catch_up<S: Simd>(&mut self, simd: S, n_blocks: usize) {
        let (width, height) = (self.width, self.height);
        for group in 0..height {
            let shares: [&Wide; DELAY] = std::array::from_fn(|k| &self.columns[k * height + group]);
            let entries = &mut self.entries[group * WIDTH * width..][..WIDTH * width];
            let n_lanes = WIDTH.min(self.n_rows - group * WIDTH);
            for block in 0..n_blocks {
                let mut rows = [f64x8::splat(simd, 0.0); DELAY];
                for k in 0..DELAY {
                    rows[k] = -self.rows[k * width + block].load(simd);
                }
                for lane in 0..n_lanes {
                    let own = &mut entries[lane * width + block];
                    let mut sum = own.load(simd);
                    for k in 0..DELAY {
                        sum = rows[k].mul_add(shares[k].0[lane], sum);
                    }
                    *own = Wide::of(sum);
                }
            }
        }
        self.n_pending = 0;
    }
}
