//! The polynomial that an element's shape functions make of values at its nodes.

use super::frame::Frame;
use super::polynomial::{Exponents, Polynomial};
use crate::host::error::{Result, ensure, fail};
use crate::host::limits::check_point;
use crate::host::list::List;
use crate::host::scratch::scratch_list;
use crate::math::bounds::{Bounds, range};
use crate::math::vector::{fit, unit_scale};

/// Nodes whose inverse Vandermonde matrix has a row this large do not fix a polynomial. Even spacing gives 1e4.
const WORST_CONDITION: f64 = 1e11;

/// A value under this share of their spread is zero. On a mesh that follows the interface, a face's values are round-off,
/// and the cells on both sides of it must agree on that, so this is well clear of any usual round-off.
const ROUND_OFF: f64 = 2e-14;

/// The highest order of any element.
const MAX_ORDER: usize = 4;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Parent {
    #[default]
    Triangle,
    Quadrilateral,
    Tetrahedron,
    Hexahedron,
    Wedge,
}

impl Parent {
    pub fn dim(self) -> usize {
        if matches!(self, Self::Triangle | Self::Quadrilateral) { 2 } else { 3 }
    }

    /// The counts of nodes for each order from 1, and for the serendipity element of order 2.
    fn counts(self) -> (&'static [usize], Option<usize>) {
        match self {
            Self::Triangle => (&[3, 6, 10, 15], None),
            Self::Quadrilateral => (&[4, 9, 16, 25], Some(8)),
            Self::Tetrahedron => (&[4, 10, 20, 35], None),
            Self::Hexahedron => (&[8, 27, 64, 125], Some(20)),
            Self::Wedge => (&[6, 18], Some(15)),
        }
    }

    /// A monomial's degree on each of the simplices whose product the element is.
    fn degrees(self, [i, j, k]: Exponents) -> Exponents {
        match self {
            Self::Triangle | Self::Tetrahedron => [i + j + k, 0, 0],
            Self::Quadrilateral | Self::Hexahedron => [i, j, k],
            Self::Wedge => [i + j, k, 0],
        }
    }

    /// The order of the element that has so many nodes, and whether it is the serendipity one.
    pub fn order(self, n_nodes: usize) -> Result<(usize, bool)> {
        let (complete, serendipity) = self.counts();
        match (complete.iter().position(|&count| count == n_nodes), serendipity) {
            (Some(position), _) => Ok((position + 1, false)),
            (None, Some(count)) if count == n_nodes => Ok((2, true)),
            (None, Some(count)) => {
                fail!(Argument, "n_nodes is {n_nodes}, but this shape takes {count} or one of {complete:?}")
            }
            (None, None) => fail!(Argument, "n_nodes is {n_nodes}, but this shape takes one of {complete:?}"),
        }
    }

    fn fill_space(self, n_nodes: usize, space: &mut List<Exponents>) -> Result {
        let ((order, is_serendipity), side) = (self.order(n_nodes)?, MAX_ORDER + 1);
        let all = (0..side.pow(self.dim() as u32)).map(|n| [n % side, n / side % side, n / side / side]);
        space.refill(all.filter(|&exponents| {
            let degrees = self.degrees(exponents);
            let n_quadratic = degrees.iter().filter(|&&degree| degree == 2).count();
            degrees.iter().all(|&degree| degree <= order) && !(is_serendipity && n_quadratic > 1)
        }));
        Ok(())
    }
}

/// The last nodes that were factored.
#[derive(Default)]
pub struct Interpolation {
    parent: Parent,
    /// Empty unless the rest is valid.
    nodes: List<f64>,
    frame: Frame,
    space: List<Exponents>,
    /// A row for each node, and its inverse, with a row for each monomial.
    vandermonde: List<f64>,
    inverse: List<f64>,
}

impl Interpolation {
    pub fn fit(&mut self, parent: Parent, nodes: &[f64], values: &[f64], result: &mut Polynomial) -> Result {
        if let Some(k) = values.iter().position(|value| !value.is_finite()) {
            fail!(Argument, "values[{k}] is not finite ({})", values[k]);
        }
        if self.parent != parent || *self.nodes != *nodes {
            self.factor(parent, nodes)?;
        }
        let n = values.len();
        let factor = unit_scale(values.iter().fold(0.0, |most, value| value.abs().max(most)));
        let values = values.iter().map(|value| value * factor);
        let [least, most] = range(values.clone());
        let values = values.map(|value| if value.abs() > ROUND_OFF * (most - least) { value } else { 0.0 });
        let (mut terms, mut residuals) = (scratch_list!((Exponents, f64)), scratch_list!(f64));
        terms.extend(self.space.iter().map(|&exponents| (exponents, 0.0)));
        // The second pass leaves the values at the nodes right to rounding, which an inverse alone does not.
        for _ in 0..2 {
            residuals.refill(
                self.vandermonde
                    .chunks(n)
                    .zip(values.clone())
                    .map(|(row, value)| value - row.iter().zip(&*terms).map(|(a, b)| a * b.1).sum::<f64>()),
            );
            for (term, row) in terms.iter_mut().zip(self.inverse.chunks(n)) {
                term.1 += row.iter().zip(&*residuals).map(|(a, b)| a * b).sum::<f64>();
            }
        }
        self.drop_rounding(&mut terms);
        result.set(self.frame, &terms);
        if result.degree() <= 1 {
            let own = result.factor;
            result.nodes.extend(nodes.chunks(parent.dim()).map(fit).zip(values.map(|value| value * own)));
        }
        result.factor *= factor;
        Ok(())
    }

    /// Values of a plane or a quadric give higher terms that are only rounding. They go, so that it is cut as one.
    fn drop_rounding(&self, terms: &mut List<(Exponents, f64)>) {
        let degree = |exponents: &Exponents| exponents.iter().sum::<usize>();
        let significant = terms.iter().zip(self.inverse.chunks(terms.len())).filter(|(term, row)| {
            term.1.abs() > 4.0 * f64::EPSILON * row.iter().map(|entry| entry.abs()).sum::<f64>()
        });
        let highest = significant.fold(1, |highest, (term, _)| degree(&term.0).max(highest));
        if highest <= 2 {
            terms.retain(|term| degree(&term.0) <= highest);
        }
    }

    fn factor(&mut self, parent: Parent, nodes: &[f64]) -> Result {
        self.nodes.clear();
        let points = nodes.chunks(parent.dim());
        parent.fill_space(points.len(), &mut self.space)?;
        points.clone().enumerate().try_for_each(|(k, x)| check_point(x, format_args!("node {k}")))?;
        self.frame = Frame::stretched(&Bounds::of(points.clone().map(fit)));
        self.vandermonde.clear();
        for x in points.map(|x| self.frame.local(fit(x))) {
            let monomial =
                |exponents: &Exponents| (0..3).map(|a| x[a].powi(exponents[a] as i32)).product::<f64>();
            self.vandermonde.extend(self.space.iter().map(monomial));
        }
        let n = self.space.len();
        invert(&self.vandermonde, n, &mut self.inverse);
        ensure!(
            self.inverse.chunks(n).all(|row| row.iter().map(|x| x.abs()).sum::<f64>() < WORST_CONDITION),
            Argument,
            "the {n} nodes do not fix a polynomial of this element's space; are they its parent coordinates?"
        );
        self.parent = parent;
        self.nodes.assign(nodes);
        Ok(())
    }
}

/// Gauss-Jordan elimination in place, for more rows than `math::linear` can keep on the stack. A singular matrix leaves entries that are huge or not finite.
fn invert(matrix: &[f64], n: usize, inverse: &mut List<f64>) {
    let (mut swaps, mut pivot_row) = (scratch_list!(usize), scratch_list!(f64));
    inverse.assign(matrix);
    for k in 0..n {
        let size = |row: usize| inverse[row * n + k].abs();
        let best = (k..n).fold(k, |best, row| if size(row) > size(best) { row } else { best });
        swaps.push(best);
        (0..n).for_each(|column| inverse.swap(k * n + column, best * n + column));
        let pivot = std::mem::replace(&mut inverse[k * n + k], 1.0);
        pivot_row.refill(inverse[k * n..][..n].iter().map(|entry| entry / pivot));
        for row in inverse.chunks_mut(n) {
            let factor = std::mem::take(&mut row[k]);
            row.iter_mut().zip(&*pivot_row).for_each(|(entry, own)| *entry -= factor * own);
        }
        inverse[k * n..][..n].copy_from_slice(&pivot_row);
    }
    for (k, &best) in swaps.iter().enumerate().rev() {
        inverse.chunks_mut(n).for_each(|row| row.swap(k, best));
    }
}
