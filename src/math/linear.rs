//! Linear algebra: small dense matrices, and tridiagonal ones.

use super::vector::{MAX_DIM, Point, add_scaled, scale, sub, vector};

/// An eigenvalue takes two or three sweeps of QL. The limit only ends the loop on a NaN.
const MOST_SWEEPS: usize = 64;

/// n!, the ratio of a determinant to the measure of its simplex.
#[inline(always)]
pub fn factorial(n: usize) -> f64 {
    (1..=n).fold(1.0, |product, k| product * k as f64)
}

/// The [`cofactors`] of the edges that run from the first of `dim` corners to the others.
pub fn normal_through(dim: usize, corner: impl Fn(usize) -> Point) -> Point {
    let (first, mut rows) = (corner(0), [Point::default(); MAX_DIM]);
    (1..dim).for_each(|k| rows[k - 1] = sub(corner(k), first));
    cofactors(&mut rows[..dim - 1])
}

/// The same for the face of a simplex of `dim + 1` corners that lacks one of them. It may point either way.
pub fn normal_opposite(dim: usize, omitted: usize, corner: impl Fn(usize) -> Point) -> Point {
    normal_through(dim, |k| corner(k + usize::from(k >= omitted)))
}

/// The vector N with a . N = det[a, rows] for every a, from `dim - 1` rows, which are overwritten.
pub fn cofactors(rows: &mut [Point]) -> Point {
    let rank = rows.len();
    let mut columns: [usize; MAX_DIM] = std::array::from_fn(|column| column);
    // Expanding along a, the minor of the last column has the sign (-1)^rank.
    let mut minor = if rank.is_multiple_of(2) { 1.0 } else { -1.0 };
    for k in 0..rank {
        let size = |column: usize| rows[k][columns[column]].abs();
        let best = (k..=rank).fold(k, |best, column| if size(column) > size(best) { column } else { best });
        if best != k {
            columns.swap(k, best);
            minor = -minor;
        }
        let (row, column) = (rows[k], columns[k]);
        if row[column] == 0.0 {
            return Point::default();
        }
        minor *= row[column];
        for later in &mut rows[k + 1..] {
            *later = add_scaled(*later, -later[column] / row[column], row);
        }
    }
    let mut normal = Point::default();
    normal[columns[rank]] = minor;
    for k in (0..rank).rev() {
        let rest: f64 = columns[k + 1..=rank].iter().map(|&column| rows[k][column] * normal[column]).sum();
        normal[columns[k]] = -rest / rows[k][columns[k]];
    }
    normal
}

/// The inverse of the leading `n` by `n` block, by Gauss-Jordan elimination; `None` if it is singular.
pub fn inverse<const N: usize>(mut matrix: [[f64; N]; N], n: usize) -> Option<[[f64; N]; N]> {
    let mut result: [[f64; N]; N] = std::array::from_fn(|row| vector(|column| f64::from(row == column)));
    for k in 0..n {
        let best = (k..n).max_by(|&a, &b| matrix[a][k].abs().total_cmp(&matrix[b][k].abs()))?;
        matrix.swap(k, best);
        result.swap(k, best);
        let factor = 1.0 / matrix[k][k];
        if !factor.is_finite() {
            return None;
        }
        (matrix[k], result[k]) = (scale(matrix[k], factor), scale(result[k], factor));
        for row in (0..n).filter(|&row| row != k) {
            let factor = -matrix[row][k];
            matrix[row] = add_scaled(matrix[row], factor, matrix[k]);
            result[row] = add_scaled(result[row], factor, result[k]);
        }
    }
    Some(result)
}

/// Replaces the diagonal of a symmetric tridiagonal matrix by its ascending eigenvalues (implicit QL).
/// `beside[k]` joins rows k and k + 1; its last entry is spare.
pub fn tridiagonal_eigenvalues(diagonal: &mut [f64], beside: &mut [f64]) {
    let n = diagonal.len();
    for top in 0..n {
        for _ in 0..MOST_SWEEPS {
            let joined =
                |k: usize| beside[k].abs() > f64::EPSILON * (diagonal[k].abs() + diagonal[k + 1].abs());
            let bottom = (top..n - 1).find(|&k| !joined(k)).unwrap_or(n - 1);
            if bottom == top {
                break;
            }
            let gap = (diagonal[top + 1] - diagonal[top]) / (2.0 * beside[top]);
            let shift = diagonal[top] - beside[top] / (gap + (gap * gap + 1.0).sqrt().copysign(gap));
            let (mut sine, mut cosine, mut carried, mut lead) = (1.0, 1.0, 0.0, diagonal[bottom] - shift);
            for k in (top..bottom).rev() {
                let (bulge, kept) = (sine * beside[k], cosine * beside[k]);
                let length = (bulge * bulge + lead * lead).sqrt();
                beside[k + 1] = length;
                (sine, cosine) = if length == 0.0 { (0.0, 1.0) } else { (bulge / length, lead / length) };
                let lower = diagonal[k + 1] - carried;
                let rotated = (diagonal[k] - lower) * sine + 2.0 * cosine * kept;
                carried = sine * rotated;
                diagonal[k + 1] = lower + carried;
                lead = cosine * rotated - kept;
            }
            diagonal[top] -= carried;
            (beside[top], beside[bottom]) = (lead, 0.0);
        }
    }
    diagonal.sort_unstable_by(f64::total_cmp);
}

#[cfg(test)]
mod tests {
    use nalgebra::DMatrix;

    use super::*;
    use crate::math::vector::fit;

    /// Square matrices of every size up to [`MAX_DIM`], padded with zeros, and each as nalgebra holds it.
    fn random_matrices() -> impl Iterator<Item = ([Point; MAX_DIM], DMatrix<f64>)> {
        let mut random = fastrand::Rng::with_seed(3);
        (1..=MAX_DIM).cycle().take(400).map(move |n| {
            let peer = DMatrix::from_fn(n, n, |_, _| 2.0 * random.f64() - 1.0);
            (std::array::from_fn(|row| vector(|column| *peer.get((row, column)).unwrap_or(&0.0))), peer)
        })
    }

    #[test]
    fn inverses_match_nalgebras() {
        for (rows, peer) in random_matrices() {
            let n = peer.nrows();
            let (got, expected) = (inverse(rows, n).unwrap(), peer.lu().try_inverse().unwrap());
            let error = (DMatrix::from_fn(n, n, |row, column| got[row][column]) - &expected).amax();
            // The entries are below 1, so the size of the inverse is about the condition number.
            assert!(error <= 1e-14 * expected.amax().powi(2), "{error:e} at size {n}");
        }
    }

    #[test]
    fn cofactors_give_nalgebras_determinant() {
        for (mut rows, peer) in random_matrices() {
            let normal = cofactors(&mut rows[1..peer.nrows()]);
            let got: f64 = rows[0].iter().zip(normal).map(|(a, b)| a * b).sum();
            assert!((got - peer.lu().determinant()).abs() <= 1e-14, "{got}");
        }
    }

    #[test]
    fn tridiagonal_eigenvalues_match_nalgebras() {
        let mut random = fastrand::Rng::with_seed(4);
        for n in 1..=40 {
            let [mut diagonal, mut beside] =
                [(); 2].map(|()| Vec::from_iter((0..n).map(|_| random.f64() - 0.5)));
            let peer = DMatrix::from_fn(n, n, |row, column| match row.abs_diff(column) {
                0 => diagonal[row],
                1 => beside[row.min(column)],
                _ => 0.0,
            });
            let mut expected = peer.symmetric_eigenvalues();
            expected.as_mut_slice().sort_unstable_by(f64::total_cmp);
            tridiagonal_eigenvalues(&mut diagonal, &mut beside);
            assert!(diagonal.iter().zip(&expected).all(|(a, b)| (a - b).abs() <= 1e-14), "size {n}");
        }
    }

    #[test]
    fn cofactors_match_the_cross_product_and_the_right_hand_normal() {
        assert_eq!(cofactors(&mut [fit(&[3.0, 4.0])]), fit(&[4.0, -3.0]));
        let normal = cofactors(&mut [fit(&[1.0, 2.0, 4.0]), fit(&[2.0, 0.0, 1.0])]);
        assert_eq!(normal, fit(&[2.0, 7.0, -4.0]));
    }
}
