//! Eigenvectors of small symmetric matrices, by Jacobi's rotations, which leave them orthonormal to round-off.

use super::vector::{add_scaled, scale, vector};

/// The rotations converge quadratically, and three rows take four or five sweeps.
const MAX_SWEEPS: usize = 12;

/// One in each row. A diagonal matrix gets the axes.
pub fn eigenvectors<const K: usize>(mut matrix: [[f64; K]; K]) -> [[f64; K]; K] {
    let mut vectors: [[f64; K]; K] = std::array::from_fn(|row| vector(|column| f64::from(row == column)));
    let size = matrix.as_flattened().iter().fold(0.0, |most, entry| entry.abs().max(most));
    for _ in 0..MAX_SWEEPS {
        for (p, q) in (0..K).flat_map(|q| (0..q).map(move |p| (p, q))) {
            if matrix[p][q].abs() <= f64::EPSILON * size {
                continue;
            }
            let cotangent = (matrix[q][q] - matrix[p][p]) / (2.0 * matrix[p][q]);
            let tangent = cotangent.signum() / (cotangent.abs() + (cotangent * cotangent + 1.0).sqrt());
            let cosine = 1.0 / (tangent * tangent + 1.0).sqrt();
            let turn = |rows: &mut [[f64; K]; K]| {
                let (a, b) = (scale(rows[p], cosine), scale(rows[q], cosine));
                (rows[p], rows[q]) = (add_scaled(a, -tangent, b), add_scaled(b, tangent, a));
            };
            turn(&mut vectors);
            turn(&mut matrix);
            matrix = std::array::from_fn(|row| vector(|column| matrix[column][row]));
            turn(&mut matrix);
        }
    }
    vectors
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::vector::{dot, norm};

    #[test]
    fn each_vector_has_one_of_nalgebras_eigenvalues() {
        let mut random = fastrand::Rng::with_seed(5);
        for _ in 0..200 {
            let half = nalgebra::Matrix3::from_fn(|_, _| f64::from(random.i8(-2..=2)));
            let peer = half + half.transpose();
            let matrix: [[f64; 3]; 3] = peer.into();
            let mut values = eigenvectors(matrix).map(|own| {
                let image = matrix.map(|row| dot(row, own));
                assert!(norm(add_scaled(image, -dot(image, own), own)) < 1e-14);
                dot(image, own)
            });
            let mut expected: [f64; 3] = peer.symmetric_eigenvalues().into();
            [&mut values, &mut expected].into_iter().for_each(|own| own.sort_by(f64::total_cmp));
            assert!(values.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-13));
        }
    }
}
