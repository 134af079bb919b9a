//! The graded order of monomials: 1, x, y, z, xx, xy, xz, yy, yz, zz, xxx, ...

use once_cell::race::OnceBox;

use crate::base::error::{Result, ensure};
use crate::base::limits::{MAX_DEGREE, MAX_DIM, MAX_MONOMIALS};
use crate::base::list::List;

/// The number of monomials up to `degree`.
pub fn count(dim: usize, degree: usize) -> usize {
    (1..=dim).fold(1, |count, k| count * (degree + k) / k)
}

/// The number of monomials below `degree`.
fn count_below(dim: usize, degree: usize) -> usize {
    degree.checked_sub(1).map_or(0, |degree| count(dim, degree))
}

pub fn index(exponents: &[usize]) -> usize {
    let dim = exponents.len();
    (0..dim).map(|axis| count_below(dim - axis, exponents[axis..].iter().sum())).sum()
}

/// Steps to the next monomial's exponents.
pub fn advance(exponents: &mut [usize]) {
    let last = exponents.len() - 1;
    let tail = std::mem::take(&mut exponents[last]);
    match exponents.iter().rposition(|&exponent| exponent > 0) {
        Some(axis) => {
            exponents[axis] -= 1;
            exponents[axis + 1] = tail + 1;
        }
        None => exponents[0] = tail + 1,
    }
}

/// How each monomial follows from those one degree lower.
pub struct Monomials {
    /// Where each degree starts, and then the count.
    pub starts: List<usize>,
    /// For each monomial and axis, the monomial with that exponent one less, or else the count.
    pub parents: List<u32>,
    /// The same, counted from 1 within the lower degree, or else 0.
    pub ranks: List<u32>,
    /// One parent of each monomial, and the axis to multiply it by.
    pub steps: List<[u32; 2]>,
    /// The monomial's integral over the unit simplex: a! b! c! / (a + b + c + dim)!.
    pub simplex_integrals: List<f64>,
}

impl Monomials {
    #[inline]
    pub fn get(dim: usize, degree: usize) -> Result<&'static Self> {
        static TABLES: [[OnceBox<Monomials>; MAX_DEGREE + 1]; MAX_DIM] =
            [const { [const { OnceBox::new() }; MAX_DEGREE + 1] }; MAX_DIM];
        TABLES[dim - 1][degree].get_or_try_init(|| Self::new(dim, degree).map(Box::new))
    }

    pub fn len(&self) -> usize {
        self.simplex_integrals.len()
    }

    pub fn degree(&self) -> usize {
        self.starts.len() - 2
    }

    fn new(dim: usize, degree: usize) -> Result<Self> {
        let total = count(dim, degree);
        ensure!(total <= MAX_MONOMIALS, Limit, "{total} monomials are past the limit of {MAX_MONOMIALS}");
        let starts: List<usize> = (0..=degree + 1).map(|level| count_below(dim, level)).collect();
        let factorial = |n: usize| (1..=n).map(|k| k as f64).product::<f64>();
        let (mut parents, mut ranks, mut simplex_integrals) = (List::new(), List::new(), List::new());
        let exponents = &mut [0; MAX_DIM][..dim];
        for _ in 0..total {
            let level: usize = exponents.iter().sum();
            let numerator: f64 = exponents.iter().map(|&exponent| factorial(exponent)).product();
            simplex_integrals.push(numerator / factorial(level + dim));
            for axis in 0..dim {
                let own = exponents[axis];
                exponents[axis] = own.saturating_sub(1);
                let parent = (own > 0).then(|| index(exponents));
                parents.push(parent.unwrap_or(total) as u32);
                ranks.push(parent.map_or(0, |parent| 1 + parent - starts[level - 1]) as u32);
                exponents[axis] = own;
            }
            advance(exponents);
        }
        let step = |own: &[u32]| {
            (0..dim)
                .find(|&axis| (own[axis] as usize) < total)
                .map_or([0; 2], |axis| [own[axis], axis as u32])
        };
        let steps = parents.chunks(dim).map(step).collect();
        Ok(Self { starts, parents, ranks, steps, simplex_integrals })
    }
}
