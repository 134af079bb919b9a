//! Dense linear algebra on matrices no larger than the dimension limit.

use super::vector::Point;

/// The vector N with a . N = det[a, rows] for every a, from `dim - 1` rows, which are overwritten.
pub fn cofactors(rows: &mut [Point]) -> Point {
    let rank = rows.len();
    let mut columns: [usize; size_of::<Point>() / 8] = std::array::from_fn(|column| column);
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
            *later = super::vector::add_scaled(*later, -later[column] / row[column], row);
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
    use super::vector::{add_scaled, scale, vector};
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::vector::fit;

    #[test]
    fn cofactors_match_the_cross_product_and_the_right_hand_normal() {
        assert_eq!(cofactors(&mut [fit(&[3.0, 4.0])]), fit(&[4.0, -3.0]));
        let normal = cofactors(&mut [fit(&[1.0, 2.0, 4.0]), fit(&[2.0, 0.0, 1.0])]);
        assert_eq!(normal, fit(&[2.0, 7.0, -4.0]));
    }
}
