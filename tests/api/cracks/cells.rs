//! One cell at a time: the tolerance for every polynomial, any shape, place and scale, and the number of points.

use nalgebra::{Matrix3, Rotation3, Vector3};

use super::elements::*;
use super::family::{Family, Polynomials, chebyshev_products, only_one, tensor_products};
use super::oracle::Front;
use super::rules::{Form, Levels, nodal, polynomial};
use crate::support::crack::Cracked;
use crate::support::*;

fn unit_element(kind: Kind) -> Element {
    Element::new(kind, kind.own_nodes())
}

/// Level sets that are linear in space, with a random frame and their front through `point`.
fn random_planes(dim: usize, point: Xyz, rng: &mut Rng) -> impl Fn(Xyz) -> [(f64, Xyz); 2] + use<> {
    let angles = [0, 1, 2].map(|axis| if dim == 3 || axis == 2 { between(0.0, 6.3, rng) } else { 0.0 });
    let frame = Rotation3::from_euler_angles(angles[0], angles[1], angles[2]);
    let normals: [Xyz; 2] = [0, 1].map(|k| frame.matrix().column(k).into());
    move |x| normals.map(|normal| (dot(&normal, &step(&x, -1.0, &point)), normal))
}

/// A cube with its nodes moved by up to 20% along each axis.
fn distorted_hexahedron(rng: &mut Rng) -> Element {
    Element::new(HEX8, HEX8.own_nodes().iter().map(|x| x.map(|x| x + between(-0.2, 0.2, rng))).collect())
}

#[test]
fn a_square_meets_the_tolerance_wherever_the_tip_lies() {
    let square = [unit_element(QUAD4)];
    for seed in 0..rounds(150) {
        let rng = &mut Rng::with_seed(seed);
        let [x, y] = [0; 2].map(|_| match rng.u8(..4) {
            0 => between(-0.5, 1.5, rng),
            1 => between(-4.0, 5.0, rng),
            _ => f64::from(rng.bool()) + between(-1.0, 1.0, rng) * 10f64.powi(-rng.i32(1..=12)),
        });
        let (front, degree, tolerance) =
            (Front::straight(x, y), rng.usize(0..=7), 10f64.powi(-rng.i32(2..=10)));
        let polynomials = chebyshev_products(2, degree);
        // Far from the tip the oracle's fans would carry a polynomial far outside the square.
        let is_near = x.abs().max(y.abs()) < 1.6;
        let polynomials: Polynomials = if is_near && degree < 5 { &polynomials } else { &only_one };
        let sums = Family::of_mesh(
            &square,
            Form::OwnNodes,
            &|x| front.at(x),
            polynomials,
            &Options::within(degree, tolerance),
        );
        // Beside the tip, the rounding of ψ on the crack tells as its square root.
        let allowed = tolerance.max(1e-15 / x.abs().min((x - 1.0).abs()).sqrt());
        sums.assert_meets(
            &front.truth(2, polynomials, degree),
            2,
            2f64.sqrt(),
            allowed,
            &format!("seed {seed}"),
        );
    }
}

#[test]
fn a_cube_meets_the_tolerance_for_a_curved_front_that_pierces_its_sides() {
    let (cube, degree) = ([unit_element(HEX8)], 2);
    let polynomials = chebyshev_products(3, degree);
    for front in [
        Front { f: [0.7, 0.6, -0.1], g: [0.4, 0.3, -0.2] },
        Front { f: [0.4, -0.2, 0.3], g: [0.85, 0.8, -0.8] },
    ] {
        let truth = front.truth(3, &polynomials, degree);
        for tolerance in [1e-2, 1e-5, 1e-10] {
            let sums = Family::of_mesh(
                &cube,
                Form::Nodes(2),
                &|x| front.at(x),
                &polynomials,
                &Options::within(degree, tolerance),
            );
            sums.assert_meets(&truth, 3, 3f64.sqrt(), tolerance, &format!("{front:?}"));
        }
    }
}

/// Coarse rules of a parent element against a fine one, which the other tests tie to the oracle.
fn assert_converged(kind: Kind, level_sets: &[LevelSet; 2], levels: Levels, what: &str) {
    let (parent, dim) = (kind.parent(), kind.dim());
    let polynomials = chebyshev_products(dim, 4);
    let [coarse, middling, fine] = [1e-2, 1e-4, 1e-6].map(|tolerance| {
        let rules = Cracked::of(&parent, level_sets, &Options::within(4, tolerance)).expect(what);
        Family::of_cell(&rules, levels, &polynomials)
    });
    let diameter = parent.geometry().unwrap().diameter;
    coarse.assert_meets(&fine, dim, diameter, 1e-2, what);
    middling.assert_meets(&fine, dim, diameter, 1e-4, what);
}

#[test]
fn each_distorted_hexahedron_meets_the_tolerance_for_the_worst_polynomials() {
    for seed in 0..rounds(16) {
        let rng = &mut Rng::with_seed(seed);
        let (element, reach) = (distorted_hexahedron(rng), [0.2, 1.5][seed as usize % 2]);
        let planes = random_planes(3, [0; 3].map(|_| between(-reach, 1.0 + reach, rng)), rng);
        let levels = |parent| planes(element.map(parent).0);
        assert_converged(
            HEX8,
            &element.level_sets(Form::OwnNodes, &planes),
            &levels,
            &format!("seed {seed}"),
        );
    }
}

/// Random nodal values fold the map to (φ, ψ), and may give a cell several fronts.
#[test]
fn level_sets_that_fold_meet_the_tolerance() {
    for (kind, n_cases) in [(QUAD4, 30), (TRI6, 20), (HEX8, 1)] {
        for seed in 0..rounds(n_cases) {
            let rng = &mut Rng::with_seed(seed);
            let values = kind.own_nodes().iter().map(|_| [0; 3].map(|_| between(-1.0, 1.0, rng))).collect();
            let element = Element::new(kind, values);
            let levels = |parent| {
                let (y, slopes) = element.map(parent);
                [0, 1].map(|set| (y[set], slopes.row(set).transpose().into()))
            };
            let values: Vec<_> = element.places.iter().map(|y| [y[0], y[1]]).collect();
            let level_sets = nodal(kind, &kind.own_nodes(), &values);
            assert_converged(kind, &level_sets, &levels, &format!("{kind:?}, seed {seed}"));
        }
    }
}

#[test]
fn a_front_near_a_distorted_hexahedron_takes_few_points() {
    let (parent, n, mut sizes) = (HEX8.parent(), 40, [0; 3]);
    for seed in 0..n {
        let rng = &mut Rng::with_seed(seed as u64);
        let (element, planes) = (distorted_hexahedron(rng), random_planes(3, [0; 3].map(|_| rng.f64()), rng));
        let level_sets = element.level_sets(Form::OwnNodes, &planes);
        for (size, tolerance) in sizes.iter_mut().zip([1e-2, 1e-4, 1e-8]) {
            *size += Cracked::of(&parent, &level_sets, &Options::within(4, tolerance)).unwrap().volume.size();
        }
    }
    let means = sizes.map(|size| size / n);
    println!("mean points at 1e-2, 1e-4 and 1e-8: {means:?}");
    assert!(means[0] <= 1_200 && means[1] <= 4_000 && means[2] <= 25_000, "{means:?}");
}

#[test]
fn a_hexahedron_far_from_the_front_takes_about_the_points_of_a_cut() {
    let (parent, options, mut sizes) = (HEX8.parent(), Options::within(4, 1e-6), [0; 2]);
    for seed in 0..20 {
        let rng = &mut Rng::with_seed(seed);
        let (element, planes) = (distorted_hexahedron(rng), random_planes(3, [0; 3].map(|_| rng.f64()), rng));
        let levels = |x| {
            let [phi, (psi, gradient)] = planes(x);
            [phi, (psi - 20.0, gradient)]
        };
        let level_sets = element.level_sets(Form::OwnNodes, &levels);
        sizes[0] += Cracked::of(&parent, &level_sets, &options).unwrap().volume.size();
        sizes[1] += parent.cut_volume(&[&level_sets[0]], &options).unwrap().size();
    }
    println!("points far from the front, and of a cut: {sizes:?}");
    assert!(sizes[0] <= 2 * sizes[1], "{sizes:?}");
}

fn linear_level_sets(dim: usize, levels: Levels, center: Xyz, factor: f64) -> [LevelSet; 2] {
    levels(center).map(|(value, gradient)| {
        let coefficients: Vec<f64> = [value].iter().chain(&gradient[..dim]).map(|c| c * factor).collect();
        polynomial(1, &center[..dim], &coefficients)
    })
}

/// The U and its notch, or their prisms, make up a box.
#[test]
fn a_nonconvex_cell_and_its_notch_have_the_sums_of_their_box() {
    let notch = shapes::lattice_polygon(&[1, 1, 2, 1, 2, 3, 1, 3]);
    for seed in 0..rounds(12) {
        let (rng, dim) = (&mut Rng::with_seed(seed), 2 + seed as usize % 2);
        let cells = [shapes::u(), notch.clone()]
            .map(|base| if dim == 3 { shapes::prism(&base, 0.0, 3.0) } else { base });
        // Half of the fronts lie in the walls of the notch, or along its edges.
        let [x, y] = [0; 2].map(|_| if rng.bool() { 1.0 / 3.0 } else { between(0.2, 0.8, rng) });
        let mut front = Front::straight(x, y);
        front.g[1] = 0.15 * f64::from(rng.bool() && dim == 3);
        let levels =
            |x: Xyz| front.at(x.map(|x| x / 3.0)).map(|(value, gradient)| (value, gradient.map(|x| x / 3.0)));
        let polynomials = chebyshev_products(dim, 2);
        let (level_sets, mut sums) =
            (linear_level_sets(dim, &levels, [0.0; 3], 1.0), Family::new(&polynomials));
        let shrink =
            Matrix3::from_diagonal(&Vector3::from_fn(|axis, _| if axis < dim { 1.0 / 3.0 } else { 1.0 }));
        for cell in &cells {
            let rules = Cracked::of(&cell.region(), &level_sets, &Options::within(2, 1e-7)).unwrap();
            rules.volume.all().iter().for_each(|(x, _)| assert!(rng.u8(..50) > 0 || cell.contains(x)));
            sums.add_rules(&rules, &|x| (x.map(|x| x / 3.0), shrink), &|x| front.at(x), &polynomials);
        }
        sums.assert_meets(
            &front.truth(dim, &polynomials, 2),
            dim,
            (dim as f64).sqrt(),
            1e-7,
            &format!("seed {seed}"),
        );
    }
}

#[test]
fn warped_cells_of_a_block_have_the_sums_of_the_block() {
    let rng = &mut Rng::with_seed(5);
    let (front, options) = (Front { f: [0.4, 0.2, 0.0], g: [0.6, -0.15, 0.0] }, Options::within(1, 1e-5));
    let polynomials = chebyshev_products(3, 1);
    let (level_sets, mut sums) =
        (linear_level_sets(3, &|x| front.at(x), [0.0; 3], 1.0), Family::new(&polynomials));
    for element in mesh(HEX8, 2, 0.2, &|_, _| true, rng) {
        let corners: Vec<f64> = [0, 1, 3, 2, 4, 5, 7, 6].iter().flat_map(|&k| element.places[k]).collect();
        let cell = Region::of_element(SBC_HEXAHEDRON, &corners).unwrap();
        let rules = Cracked::of(&cell, &level_sets, &options).unwrap();
        sums.add_rules(&rules, &|x| (x, Matrix3::identity()), &|x| front.at(x), &polynomials);
    }
    sums.assert_meets(&front.truth(3, &polynomials, 1), 3, 3f64.sqrt(), 1e-5, "warped hexahedra");
}

#[test]
fn the_size_place_and_aspect_of_a_cell_and_a_common_factor_of_the_level_sets_do_not_matter() {
    let front = Front { f: [0.3, 0.3, 0.0], g: [0.7, -0.25, 0.0] };
    let truth = front.truth(3, &only_one, 0);
    for (sides, low, factor) in [
        ([1e-30; 3], 0.0, 1.0),
        ([1e30; 3], 1e30, 1e-200),
        ([1.0; 3], 1000.0, 1e200),
        ([1.0, 1e-4, 1e3], 0.0, 1.0),
    ] {
        let to_unit = |x: Xyz| -> Xyz { std::array::from_fn(|axis| (x[axis] - low) / sides[axis]) };
        let levels = |x| {
            front.at(to_unit(x)).map(|(value, g)| (value, std::array::from_fn(|axis| g[axis] / sides[axis])))
        };
        let cell = Region::of_box(&[low; 3], &sides.map(|side| low + side));
        let rules =
            Cracked::of(&cell, &linear_level_sets(3, &levels, [low; 3], factor), &Options::within(0, 1e-8))
                .unwrap();
        let (mut sums, shrink) =
            (Family::new(&only_one), Matrix3::from_diagonal(&Vector3::from(sides.map(f64::recip))));
        sums.add_rules(&rules, &|x| (to_unit(x), shrink), &|x| front.at(x), &only_one);
        sums.assert_meets(&truth, 3, 3f64.sqrt(), 1e-8, &format!("sides {sides:?} at {low}"));
    }
}

/// Level sets that are no distances squeeze the image of the cell.
#[test]
fn level_sets_of_very_different_slopes_meet_the_tolerance() {
    for (seed, ratio) in [1e-6, 1e-3, 1e3, 1e6].into_iter().enumerate() {
        let rng = &mut Rng::with_seed(seed as u64);
        let planes = random_planes(2, [rng.f64(), rng.f64(), 0.0], rng);
        let levels = |x| {
            let [(phi, gradient), psi] = planes(x);
            [(ratio * phi, gradient.map(|x| ratio * x)), psi]
        };
        let level_sets = linear_level_sets(2, &levels, [0.0; 3], 1.0);
        let [coarse, fine] = [1e-5, 1e-9].map(|tolerance| {
            let rules = Cracked::of(&QUAD4.parent(), &level_sets, &Options::within(2, tolerance)).unwrap();
            assert_within(&[rules.volume.all().sum(|_| 1.0)], &[1.0], tolerance, "the area");
            let mut sums = Family::new(&only_one);
            for side in 0..2 {
                for (x, weight) in rules.volume.part(side).iter() {
                    sums.add_volume(side, levels(padded(x)).map(|own| own.0), &[1.0], weight);
                }
            }
            sums
        });
        coarse.assert_meets(&fine, 2, 1.0, 1e-5, &format!("ratio {ratio:e}"));
    }
}

#[test]
fn the_tensor_space_is_the_total_degree_that_holds_it() {
    let level_sets = linear_level_sets(2, &|x| Front::straight(0.3, 0.6).at(x), [0.0; 3], 1.0);
    let [tensor, total] = [Options::degree(2).in_tensor_space(), Options::degree(4)]
        .map(|options| Cracked::of(&QUAD4.parent(), &level_sets, &options).unwrap());
    assert_eq!(tensor.volume.all(), total.volume.all());
}

#[test]
fn a_box_meets_the_tolerance_for_each_product_of_the_tensor_space() {
    for seed in 0..rounds(24) {
        let (rng, kind) = (&mut Rng::with_seed(seed), if seed % 8 == 7 { HEX8 } else { QUAD4 });
        let (dim, tolerance) = (kind.dim(), [1e-10, 1e-6, 1e-3][seed as usize % 3]);
        let degree = rng.usize(1..=if dim == 2 { 5 } else { 2 });
        let front =
            if dim == 2 { Front::straight(rng.f64(), rng.f64()) } else { Front::random(dim, 0.2, rng) };
        let polynomials = tensor_products(dim, degree);
        let options = Options::within(degree, tolerance).in_tensor_space();
        let sums =
            Family::of_mesh(&[unit_element(kind)], Form::Nodes(2), &|x| front.at(x), &polynomials, &options);
        let truth = front.truth(dim, &polynomials, dim * degree);
        sums.assert_meets(&truth, dim, (dim as f64).sqrt(), tolerance, &format!("seed {seed}"));
    }
}
