//! The default rule is no larger than a finite element code's own.

use crate::support::*;

fn sheared(shape: &Shape, rng: &mut Rng) -> Shape {
    let (shear, shift) = (rng.f64(), [30.0 * rng.f64(); 3]);
    shape.mapped(|p| step(p, shear * p[0], &[0.5, 1.0, -0.7])).rotated(rng).moved(&shift)
}

#[test]
fn parallelograms_and_parallelepipeds_get_a_gauss_product() {
    let rng = &mut Rng::with_seed(1);
    for round in 0..rounds(120) as usize {
        let unit = if round % 2 == 0 { shapes::cube(0.0, 1.0) } else { shapes::square(0.0, 1.0) };
        let (shape, degree) = (sheared(&unit, rng), round / 2 % 7);
        let region = if round % 3 == 0 { shape.unmerged() } else { shape.clone() }.scrambled(rng).region();
        for options in [Options::degree(degree as i32), Options::positive(degree)] {
            assert_eq!(
                region.rule(&options).size(),
                (degree / 2 + 1).pow(shape.dim() as u32),
                "round {round}"
            );
            assert_positive_inside(region.rule(&options).all(), &shape, "sheared");
        }
        assert_exact(&region, &shape, degree, "sheared");
    }
}

#[test]
fn a_cell_that_is_nearly_one_keeps_its_integrals() {
    let rng = &mut Rng::with_seed(2);
    for (digits, thickness) in (3..17).flat_map(|digits| [(digits, 1.0), (digits, 1e-9)]) {
        let mut base = shapes::square(0.0, 1.0);
        base.points[rng.usize(..4)][1] += 10f64.powi(-digits);
        let base = base.mapped(|p| vec![p[0], thickness * p[1]]);
        for shape in [shapes::prism(&base, 0.0, 1.0), base] {
            assert_exact(&shape.region(), &shape, 3, &format!("{digits} digits"));
        }
    }
}

#[test]
fn a_parallelogram_that_is_inside_out_keeps_its_sign() {
    let region = shapes::square(0.0, 2.0).reversed().try_region(SBC_AS_GIVEN).unwrap();
    assert_close(region.rule(&Options::degree(3)).all().sum(|x| x[0].powi(3)), -8.0);
}

#[test]
fn a_triangle_has_four_points_at_degree_three() {
    assert_eq!(shapes::triangle().region().rule(&Options::degree(3)).size(), 4);
    assert_eq!(shapes::tetrahedron().region().boundary_rule(&Options::degree(3)).size(), 4 * 4);
}

#[test]
fn only_a_box_along_the_axes_keeps_its_product_in_the_tensor_space() {
    let (cube, frame) = (shapes::cube(-1.0, 2.0), Frame::origin(3));
    for options in
        (SBC_SCHEME_DEFAULT..=SBC_SCHEME_FEWEST).map(|scheme| Options::scheme(scheme, 3).in_tensor_space())
    {
        assert_eq!(Region::unit_box(4).rule(&options).size(), 16);
        assert_eq!(cube.region().rule(&options).size(), 8);
        for shape in [cube.rotated(&mut Rng::with_seed(3)), cube.clone()] {
            let place = oracle::exponents(3, 9).iter().position(|e| e == &[3, 3, 3]).unwrap();
            let got = shape.region().rule(&options).all().sum(|x| (x[0] * x[1] * x[2]).powi(3));
            assert_relative(&[got], &[oracle::moments(&shape, 9, &frame)[place]], 1e-11, "xxxyyyzzz");
        }
    }
}
