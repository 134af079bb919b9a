//! A distorted mesh's sums are the integrals over the square or cube that it fills.

use super::elements::*;
use super::family::{Family, chebyshev_products, only_one};
use super::oracle::{Front, penny_truth};
use super::rules::Form;
use crate::support::*;

/// The total degree, in the parent, of a polynomial of this degree in space times det J.
fn parent_degree(kind: Kind, degree: usize) -> usize {
    let (of_map, of_jacobian) = match kind {
        QUAD4 => (2, 1),
        TRI6 => (2, 2),
        HEX8 => (3, 4),
        TET4 => (1, 0),
        WEDGE6 => (2, 3),
        TET10 => (2, 3),
        _ => (4, 9),
    };
    of_map * degree + of_jacobian
}

fn assert_sums(kind: Kind, n: usize, form: Form, bend: f64, degree: usize, tolerances: &[f64]) {
    for seed in 0..rounds(1) {
        let (rng, dim) = (&mut Rng::with_seed(seed), kind.dim());
        let (mesh, front) = (mesh(kind, n, 0.2, &|_, _| true, rng), Front::random(dim, bend, rng));
        let polynomials = chebyshev_products(dim, degree);
        let truth = front.truth(dim, &polynomials, degree);
        for &tolerance in tolerances {
            let options = Options::within(parent_degree(kind, degree), tolerance);
            let sums = Family::of_mesh(&mesh, form, &|x| front.at(x), &polynomials, &options);
            let what = format!("{kind:?}, seed {seed}");
            sums.assert_meets(&truth, dim, (dim as f64).sqrt(), tolerance, &what);
        }
    }
}

const ALL: [f64; 5] = [1e-2, 1e-4, 1e-6, 1e-8, 1e-10];

#[test]
fn distorted_plane_meshes_have_the_sums_of_the_square() {
    assert_sums(QUAD4, 6, Form::OwnNodes, 0.0, 3, &ALL);
    assert_sums(QUAD4, 3, Form::Function, 0.0, 1, &ALL);
    assert_sums(TRI6, 4, Form::OwnNodes, 0.0, 2, &ALL);
}

#[test]
fn distorted_hexahedra_have_the_sums_of_the_cube() {
    assert_sums(HEX8, 3, Form::OwnNodes, 0.0, 0, &ALL);
    assert_sums(HEX8, 2, Form::OwnNodes, 0.0, 1, &[1e-3, 1e-9]);
}

#[test]
fn distorted_tetrahedra_and_wedges_have_the_sums_of_the_cube() {
    assert_sums(TET4, 2, Form::OwnNodes, 0.0, 2, &[1e-2, 1e-6, 1e-10]);
    assert_sums(WEDGE6, 2, Form::OwnNodes, 0.0, 0, &[1e-2, 1e-6, 1e-10]);
}

#[test]
fn a_curved_crack_with_a_curved_front_has_the_sums_of_its_slices() {
    assert_sums(HEX8, 2, Form::Nodes(2), 0.2, 0, &[1e-2, 1e-6, 1e-10]);
    assert_sums(TET4, 2, Form::Nodes(2), 0.2, 1, &[1e-2, 1e-8]);
    assert_sums(WEDGE6, 2, Form::Function, 0.2, 0, &[1e-4]);
}

#[test]
fn curved_quadratic_elements_have_the_sums_of_the_cube() {
    assert_sums(HEX20, 2, Form::OwnNodes, 0.0, 0, &[1e-2, 1e-7, 1e-10]);
    assert_sums(TET10, 2, Form::OwnNodes, 0.0, 0, &[1e-2, 1e-7, 1e-10]);
}

/// In each parent coordinate, a polynomial in space keeps its degree, and det J has the degree dim - 1.
#[test]
fn the_tensor_space_serves_distorted_quadrilaterals_and_hexahedra() {
    for (kind, n, degree, tolerance) in [(QUAD4, 4, 3, 1e-10), (HEX8, 2, 1, 1e-7)] {
        let (rng, dim) = (&mut Rng::with_seed(1), kind.dim());
        let (mesh, front) = (mesh(kind, n, 0.2, &|_, _| true, rng), Front::random(dim, 0.0, rng));
        let (polynomials, options) =
            (chebyshev_products(dim, degree), Options::within(degree + dim - 1, tolerance).in_tensor_space());
        let sums = Family::of_mesh(&mesh, Form::OwnNodes, &|x| front.at(x), &polynomials, &options);
        let truth = front.truth(dim, &polynomials, degree);
        sums.assert_meets(&truth, dim, (dim as f64).sqrt(), tolerance, &format!("{kind:?}"));
    }
}

/// ψ has a kink on the axis as a distance, and folds there as a quadric.
#[test]
fn a_penny_shaped_crack_has_the_sums_of_its_meridians() {
    let rng = &mut Rng::with_seed(3);
    for (kind, n, is_squared, tolerance) in [
        (HEX8, 2, true, 1e-10),
        (HEX8, 1, true, 1e-6),
        (TET4, 2, true, 1e-6),
        (HEX8, 2, false, 1e-6),
        (TET4, 1, true, 1e-10),
        (HEX8, 1, false, 1e-10),
    ] {
        let (radius, height) = (0.55 + 0.2 * rng.f64(), 0.3 + 0.4 * rng.f64());
        let levels = |[x, y, z]: Xyz| {
            let rho = x.hypot(y).max(1e-300);
            let psi = match is_squared {
                true => (rho * rho - radius * radius, [2.0 * x, 2.0 * y, 0.0]),
                false => (rho - radius, [x / rho, y / rho, 0.0]),
            };
            [(z - height, [0.0, 0.0, 1.0]), psi]
        };
        let (mesh, form) =
            (mesh(kind, n, 0.2, &|_, _| true, rng), if is_squared { Form::Nodes(2) } else { Form::Function });
        let sums = Family::of_mesh(
            &mesh,
            form,
            &levels,
            &only_one,
            &Options::within(parent_degree(kind, 0), tolerance),
        );
        let truth = penny_truth(radius, height, is_squared, &only_one, 2);
        assert_relative(
            &[truth.area()[0]],
            &[0.25 * std::f64::consts::PI * radius * radius],
            1e-13,
            "the oracle",
        );
        sums.assert_meets(&truth, 3, 3f64.sqrt(), tolerance, &format!("{kind:?}, {n} a side"));
    }
}
