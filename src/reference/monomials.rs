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
fn advance(exponents: &mut [usize]) {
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
    /// For each monomial and axis, the monomial with that exponent one less, or else the count.
    pub parents: List<u32>,
    /// A recurrence needs only two degrees at once, so monomials share slots; slot 0 stands for "none".
    pub slots: List<u32>,
    pub parent_slots: List<u32>,
    pub n_slots: usize,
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
        self.slots.len()
    }

    fn new(dim: usize, degree: usize) -> Result<Self> {
        let total = count(dim, degree);
        ensure!(total <= MAX_MONOMIALS, Limit, "{total} monomials are past the limit of {MAX_MONOMIALS}");
        let width = total - count_below(dim, degree);
        let factorial = |n: usize| (1..=n).map(|k| k as f64).product::<f64>();
        let (mut parents, mut slots, mut simplex_integrals) = (List::new(), List::new(), List::new());
        let exponents = &mut [0; MAX_DIM][..dim];
        for monomial in 0..total {
            let level: usize = exponents.iter().sum();
            slots.push((1 + level % 2 * width + monomial - count_below(dim, level)) as u32);
            let numerator: f64 = exponents.iter().map(|&exponent| factorial(exponent)).product();
            simplex_integrals.push(numerator / factorial(level + dim));
            for axis in 0..dim {
                let own = exponents[axis];
                exponents[axis] = own.saturating_sub(1);
                parents.push(if own == 0 { total } else { index(exponents) } as u32);
                exponents[axis] = own;
            }
            advance(exponents);
        }
        let parent_slots =
            parents.iter().map(|&parent| slots.get(parent as usize).map_or(0, |&slot| slot)).collect();
        Ok(Self { parents, slots, parent_slots, n_slots: 1 + 2 * width, simplex_integrals })
    }
}
