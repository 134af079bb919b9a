//! The graded order of monomials: 1, x, y, z, xx, xy, xz, yy, yz, zz, xxx, ...

use once_cell::race::OnceBox;

use crate::host::error::{Result, ensure};
use crate::host::limits::{MAX_DEGREE, MAX_DIM, MAX_MONOMIALS};
use crate::host::list::List;
use crate::host::memory::boxed;
use crate::math::linear::factorial;

/// Stands for a parent that a monomial does not have.
pub const NONE: u32 = u32::MAX;

/// Which polynomials a degree bounds.
#[derive(Clone, Copy, PartialEq)]
pub enum Space {
    Total,
    /// Each exponent on its own.
    Tensor,
}

impl Space {
    pub fn count(self, dim: usize, degree: usize) -> usize {
        if self == Self::Total { count(dim, degree) } else { (degree + 1).pow(dim as u32) }
    }

    /// For each monomial but the first, which is 1: an earlier one, and the axis to multiply that by.
    pub fn fill_steps(self, dim: usize, degree: usize, steps: &mut List<[u32; 2]>) -> Result {
        if self == Self::Total {
            return Monomials::get(dim, degree).map(|monomials| steps.assign(&monomials.steps));
        }
        steps.assign(&[[0; 2]]);
        for axis in 0..dim as u32 {
            steps.extend((0..(degree * steps.len()) as u32).map(|parent| [parent, axis]));
        }
        Ok(())
    }
}

/// The number of monomials up to `degree`.
pub const fn count(dim: usize, degree: usize) -> usize {
    let (mut count, mut axis) = (1, 1);
    while axis <= dim {
        count = count * (degree + axis) / axis;
        axis += 1;
    }
    count
}

/// The same, unless they are too many to list.
pub fn checked_count(dim: usize, degree: usize) -> Result<usize> {
    let total = count(dim, degree);
    ensure!(total <= MAX_MONOMIALS, Limit, "{total} monomials are past the limit of {MAX_MONOMIALS}");
    Ok(total)
}

/// The number of monomials below `degree`.
const fn count_below(dim: usize, degree: usize) -> usize {
    if degree == 0 { 0 } else { count(dim, degree - 1) }
}

pub const fn index(exponents: &[usize]) -> usize {
    let (mut index, mut degree, mut axis) = (0, 0, exponents.len());
    while axis > 0 {
        axis -= 1;
        degree += exponents[axis];
        index += count_below(exponents.len() - axis, degree);
    }
    index
}

/// The highest degree that is described at compile time.
pub const LOW_DEGREE: usize = 4;

pub struct Low<const D: usize>;

impl<const D: usize> Low<D> {
    pub const COUNT: usize = count(D, LOW_DEGREE);
    pub const LAST_START: usize = count_below(D, LOW_DEGREE);

    const fn exponents(monomial: usize) -> [usize; D] {
        let (mut exponents, mut k) = ([0; D], 0);
        while k < monomial {
            advance(&mut exponents);
            k += 1;
        }
        exponents
    }

    pub const fn starts_degree(monomial: usize) -> bool {
        count_below(D, Self::exponents(monomial)[0]) == monomial
    }

    /// For each axis, the monomial with that exponent one less, or [`NONE`].
    pub const fn parents(monomial: usize) -> [u32; D] {
        let (mut parents, mut axis) = ([NONE; D], 0);
        while axis < D {
            let mut exponents = Self::exponents(monomial);
            if exponents[axis] > 0 {
                exponents[axis] -= 1;
                parents[axis] = index(&exponents) as u32;
            }
            axis += 1;
        }
        parents
    }
}

/// Steps to the next monomial's exponents.
pub const fn advance(exponents: &mut [usize]) {
    let mut axis = exponents.len() - 1;
    let tail = std::mem::replace(&mut exponents[axis], 0);
    while axis > 0 && exponents[axis - 1] == 0 {
        axis -= 1;
    }
    if axis > 0 {
        exponents[axis - 1] -= 1;
    }
    exponents[axis] = tail + 1;
}

/// How each monomial follows from those one degree lower.
pub struct Monomials {
    /// Where each degree starts, and then the count.
    pub starts: List<usize>,
    /// For each monomial and axis, the monomial with that exponent one less, or else the count.
    pub parents: List<u32>,
    /// For each run of monomials that differ only in their last two exponents: the place, within the degree
    /// below, of its first monomial's parent on each axis but the last, or [`NONE`]; and then its length.
    runs: List<u32>,
    run_starts: List<usize>,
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
        TABLES[dim - 1][degree].get_or_try_init(|| Self::new(dim, degree).map(boxed))
    }

    pub fn len(&self) -> usize {
        self.simplex_integrals.len()
    }

    pub fn degree(&self) -> usize {
        self.starts.len() - 2
    }

    #[inline(always)]
    pub fn runs(&self, degree: usize) -> &[u32] {
        &self.runs[self.run_starts[degree]..self.run_starts[degree + 1]]
    }

    fn new(dim: usize, degree: usize) -> Result<Self> {
        let total = checked_count(dim, degree)?;
        let starts: List<usize> = (0..=degree + 1).map(|level| count_below(dim, level)).collect();
        let (mut parents, mut runs, mut simplex_integrals) = (List::new(), List::new(), List::new());
        let (exponents, mut run_starts) = (&mut [0; MAX_DIM][..dim], List::new());
        for _ in 0..total {
            let level: usize = exponents.iter().sum();
            let (starts_run, len) =
                if dim == 1 { (true, 1) } else { (exponents[dim - 1] == 0, exponents[dim - 2] + 1) };
            run_starts.resize(level + 1, runs.len());
            let numerator: f64 = exponents.iter().map(|&exponent| factorial(exponent)).product();
            simplex_integrals.push(numerator / factorial(level + dim));
            for axis in 0..dim {
                let own = exponents[axis];
                exponents[axis] = own.saturating_sub(1);
                let parent = (own > 0).then(|| index(exponents));
                parents.push(parent.unwrap_or(total) as u32);
                if starts_run {
                    let place = parent.map_or(NONE, |parent| (parent - starts[level - 1]) as u32);
                    runs.push(if axis + 1 < dim { place } else { len as u32 });
                }
                exponents[axis] = own;
            }
            advance(exponents);
        }
        run_starts.push(runs.len());
        let step = |own: &[u32]| {
            (0..dim)
                .find(|&axis| (own[axis] as usize) < total)
                .map_or([0; 2], |axis| [own[axis], axis as u32])
        };
        let steps = parents.chunks(dim).map(step).collect();
        Ok(Self { starts, parents, runs, run_starts, steps, simplex_integrals })
    }
}
