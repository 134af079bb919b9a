//! The fast paths for elements, convex cells, their cuts and low moments, against the general ones.

use crate::support::cut::{Plane, Sides, new_sides};
use crate::support::element::{PLANAR, SOLID, awkward, random};
use crate::support::*;

fn any_kind(rng: &mut Rng) -> i32 {
    [&PLANAR[..], &SOLID].concat()[rng.usize(..6)]
}

fn as_element(kind: i32, shape: &Shape) -> Outcome<Region> {
    Region::of_element(kind, &shape.points.concat())
}

/// A loop with a repeated vertex takes the general path. So do listed faces, unless they are flat and bound a convex cell.
fn by_the_general_path(shape: &Shape) -> Outcome<Region> {
    let mut shape = shape.clone();
    if shape.dim() == 2 {
        shape.faces[0].push(0);
    }
    shape.try_region(0)
}

/// A region that is taken as given is not known to be convex, so it and its cuts take the general path.
fn as_given(shape: &Shape) -> Region {
    let mut shape = shape.clone();
    if shape.try_region(SBC_AS_GIVEN).unwrap().measure() < 0.0 {
        shape.faces.iter_mut().for_each(|face| face[1..].reverse());
    }
    shape.try_region(SBC_AS_GIVEN).unwrap()
}

fn not_known_convex(shape: &Shape) -> Region {
    if shape.dim() == 3 { as_given(shape) } else { by_the_general_path(shape).unwrap() }
}

/// How far rounding may move a point of the shape.
fn rounding(shape: &Shape) -> f64 {
    16.0 * f64::EPSILON * shape.points.iter().map(|x| norm(x)).fold(0.0, f64::max)
}

fn boundary(region: &Region) -> Rule {
    region.boundary_rule(&Options::degree(1))
}

/// Both lie within `shape`, whose rounding they may differ by.
#[track_caller]
fn assert_alike([fast, general]: [&Region; 2], shape: &Shape, what: &str) {
    let (frame, parts) = (Frame::of(shape), [fast, general].map(|region| boundary(region).part_measures()));
    let length = shape.diameter().powi(shape.dim() as i32 - 2);
    assert_within(&parts[0], &parts[1][..parts[0].len()], 8.0 * rounding(shape) * length, what);
    let tolerance = rounding(shape) * parts[1].iter().sum::<f64>() + 1e-14 * general.measure().abs();
    let expected = general.moments(3, Some(&frame.center), frame.scale).unwrap();
    for degree in 0..=3 {
        let moments = fast.moments(degree, Some(&frame.center), frame.scale).unwrap();
        assert_within(&moments, &expected[..moments.len()], tolerance, what);
    }
    let rules = [fast, general].map(|region| region.rule(&Options::degree(1)));
    assert!(
        rules[0].cancellation() == 1.0 || rules[1].cancellation() > 1.0,
        "{what}: the weights have signs"
    );
}

#[test]
fn an_element_is_what_its_faces_make() {
    for seed in 0..rounds(6000) {
        let rng = &mut Rng::with_seed(seed);
        let (kind, what) = (any_kind(rng), format!("seed {seed}"));
        let shape = awkward(kind, rng);
        match [as_element(kind, &shape), by_the_general_path(&shape)] {
            [Ok(fast), Ok(general)] if shape.diameter() > 0.0 => {
                assert_alike([&fast, &general], &shape, &what)
            }
            both => assert_eq!(
                both[0].as_ref().err().map(|why| why.status),
                both[1].as_ref().err().map(|why| why.status),
                "{what}"
            ),
        }
    }
}

#[test]
fn a_tidy_element_is_exact_and_needs_no_more_points() {
    let (mut n_fast, mut n_general) = (0, 0);
    for seed in 0..rounds(150) {
        let rng = &mut Rng::with_seed(seed);
        let (kind, what) = (any_kind(rng), format!("seed {seed}"));
        let shake = [0.0, 1e-6, 0.1][rng.usize(..3)];
        let shape = random(kind, shake, rng);
        let (fast, options) = (as_element(kind, &shape).unwrap(), Options::degree(2));
        let is_mirrored = oracle::moments(&shape, 0, &Frame::of(&shape))[0] < 0.0;
        let outward = if is_mirrored { shape.reversed() } else { shape.clone() };
        assert_exact(&fast, &outward, 2, &what);
        assert_positive_inside(fast.rule(&options).all(), &outward, &what);
        // A face that is barely warped is swept from the middle, which spares it slivers but takes more points.
        if shake != 1e-6 {
            n_fast += fast.rule(&options).size();
            n_general += by_the_general_path(&shape).unwrap().rule(&options).size();
        }
    }
    assert!(n_fast <= n_general, "{n_fast} points against {n_general}");
}

/// A neighbour may take the other path, so a hub and the level set there must not depend on it.
#[test]
fn a_warped_face_and_its_cut_have_the_bits_of_the_general_path() {
    let sorted_points = |region: &Region, n_parts: usize| {
        let rule = boundary(region);
        let mut points: Vec<_> =
            (0..n_parts).flat_map(|k| rule.part(k).iter().map(|(x, _)| bits(x))).collect();
        points.sort();
        points
    };
    for seed in 0..rounds(400) {
        let rng = &mut Rng::with_seed(seed);
        let kind = SOLID[rng.usize(1..4)];
        let shape = random(kind, 0.1, rng);
        let values: Vec<f64> =
            shape.points.iter().map(|x| x[0] - shape.points[2][0] + 0.1 * (rng.f64() - 0.5)).collect();
        let both = [as_element(kind, &shape).unwrap(), shape.region()];
        let [own, other] = both.each_ref().map(|region| sorted_points(region, shape.faces.len()));
        assert_eq!(own, other, "seed {seed}");
        let [own, other] = both.map(|region| boundary(&region.split_level_set(&values)[0]).part_measures());
        assert_within(&own[..shape.faces.len()], &other[..shape.faces.len()], 1e-14, &format!("seed {seed}"));
    }
}

#[test]
fn a_measure_alone_needs_sound_arguments_too() {
    let region = as_element(SBC_TETRAHEDRON, &random(SBC_TETRAHEDRON, 0.0, &mut Rng::with_seed(2))).unwrap();
    assert_eq!(region.moments(0, Some(&[-1e60, 0.0, 1e60]), f64::MAX).unwrap(), [region.measure()]);
    for scale in [0.0, -0.0, -1.0, f64::INFINITY, f64::NAN] {
        refused(region.moments(0, None, scale), SBC_ERR_ARGUMENT).naming(&["scale"]);
    }
    for (x, status) in
        [(-f64::NAN, SBC_ERR_ARGUMENT), (f64::INFINITY, SBC_ERR_ARGUMENT), (-2e60, SBC_ERR_LIMIT)]
    {
        refused(region.moments(0, Some(&[0.0, 0.0, x]), 1.0), status).naming(&["center"]);
    }
}

#[test]
fn a_corner_that_is_not_finite_or_too_far_is_refused_wherever_it_stands() {
    let rng = &mut Rng::with_seed(1);
    for (kind, shake) in
        [&PLANAR[..], &SOLID].concat().into_iter().flat_map(|kind| [(kind, 0.0), (kind, 0.1)])
    {
        let shape = random(kind, shake, rng);
        for place in 0..shape.dim() * shape.points.len() {
            for (value, status) in
                [(f64::NAN, SBC_ERR_ARGUMENT), (f64::NEG_INFINITY, SBC_ERR_ARGUMENT), (1e91, SBC_ERR_LIMIT)]
            {
                let mut spoilt = shape.clone();
                spoilt.points[place / shape.dim()][place % shape.dim()] = value;
                refused(as_element(kind, &spoilt), status)
                    .naming(&[&format!("vertex {}", place / shape.dim())]);
            }
        }
        for scale in [1e-91, 1e91, 1e-61, 1e61].into_iter().take(2 * shape.dim() - 2) {
            refused(
                as_element(kind, &shape.scaled(scale / if scale < 1.0 { 10.0 } else { 0.1 })),
                SBC_ERR_LIMIT,
            );
        }
    }
}

/// Through the shape, and often just beside a vertex.
fn awkward_plane(shape: &Shape, rng: &mut Rng) -> Plane {
    let (vertex, middle) = (&shape.points[rng.usize(..shape.points.len())], average(shape.points.iter()));
    let share = if rng.bool() { rng.f64() } else { 10f64.powf(-17.0 * rng.f64()) };
    let normal: Point = vertex.iter().map(|_| rng.f64() - 0.5).collect();
    Plane::new(&step(vertex, share, &step(&middle, -1.0, vertex)), &normal)
}

/// Flat-faced: an element, or a prism or polygon with many sides.
fn convex_cell(rng: &mut Rng) -> (Region, Shape) {
    let (kind, distance) = (any_kind(rng), [0.0, 3.0, 1e5][rng.usize(..3)]);
    let is_element = rng.u8(..3) > 0;
    let shape = if is_element {
        random(kind, 0.0, rng)
    } else {
        let ring = shapes::regular_polygon(rng.usize(5..20));
        if rng.bool() { ring } else { shapes::prism(&ring, 0.0, 1.0) }.rotated(rng)
    };
    let thin = [1.0, 1.0, 1e-4][rng.usize(..3)];
    let shape = shape.mapped(|x| [&[thin * x[0] + distance], &x[1..]].concat());
    (if is_element { as_element(kind, &shape).unwrap() } else { shape.region() }, shape)
}

/// The rings run past the most vertices that either fast path takes.
#[test]
fn a_convex_cell_is_what_the_general_path_makes() {
    let rng = &mut Rng::with_seed(3);
    let rings = (3..=34).map(shapes::regular_polygon).flat_map(|ring| [shapes::prism(&ring, 0.0, 1.0), ring]);
    let mut cells: Vec<Shape> = rings.map(|shape| shape.rotated(rng)).collect();
    cells.extend((0..rounds(500)).map(|_| convex_cell(rng).1));
    for (k, shape) in cells.iter().enumerate() {
        let listed = if shape.dim() == 3 { shape.disoriented(rng) } else { shape.clone() };
        assert_alike([&listed.region(), &not_known_convex(shape)], shape, &format!("cell {k}"));
    }
}

#[test]
fn planes_cut_a_convex_cell_as_they_cut_any() {
    for seed in 0..rounds(1500) {
        let rng = &mut Rng::with_seed(seed);
        let ((mut fast, shape), what) = (convex_cell(rng), format!("seed {seed}"));
        let mut general = not_known_convex(&shape);
        for _ in 0..3 {
            let plane = awkward_plane(&shape, rng);
            let (fast_sides, general_sides) = (fast.split(&plane), general.split(&plane));
            assert_sides_alike([&fast_sides, &general_sides], &shape, &what);
            let side = usize::from(fast_sides[1].measure() > fast_sides[0].measure());
            let mut alone = new_sides();
            let [below, above] = [0, 1].map(|k| if k == side { alone[k].0 } else { std::ptr::null_mut() });
            outcome(unsafe {
                sbc_region_split(fast.0, plane.point.as_ptr(), plane.normal.as_ptr(), below, above)
            })
            .unwrap();
            assert_eq!(alone[side].geometry(), fast_sides[side].geometry(), "{what}: one side alone");
            std::mem::swap(&mut fast, &mut alone[side]);
            general.copy_from(&general_sides[side]).unwrap();
        }
    }
}

#[track_caller]
fn assert_sides_alike([fast, general]: [&Sides; 2], shape: &Shape, what: &str) {
    for (fast, general) in fast.iter().zip(general) {
        let frame = Frame::of(shape);
        if shape.dim() == 3 {
            assert_alike([fast, general], shape, what);
        }
        // The parts of a loop with a repeated vertex are numbered otherwise, but the last is the cut.
        let [own, other] = [fast, general].map(|side| boundary(side).last_part().sum(|_| 1.0));
        assert_within(&[own], &[other], 8.0 * rounding(shape) * shape.diameter().max(1.0), what);
        let [own, other] =
            [fast, general].map(|side| side.moments(2, Some(&frame.center), frame.scale).unwrap());
        assert_within(
            &own,
            &other,
            rounding(shape) * boundary(general).all().sum(|_| 1.0) + 1e-14 * other[0].abs(),
            what,
        );
    }
}

#[test]
fn level_sets_cut_a_convex_cell_as_they_cut_any() {
    for seed in 0..rounds(1500) {
        let rng = &mut Rng::with_seed(seed);
        let (kind, what) = (any_kind(rng), format!("seed {seed}"));
        let shape = random(kind, 0.0, rng);
        let (fast, general) = (as_element(kind, &shape).unwrap(), as_given(&shape));
        let mut levels = || -> Vec<f64> {
            let (plane, bend) = (awkward_plane(&shape, rng), [0.0, 1e-10, 0.05, 2.0][rng.usize(..4)]);
            shape.points.iter().map(|x| plane.height(x) + bend * (rng.f64() - 0.5)).collect()
        };
        let mut values = levels();
        let own = fast.split_level_set(&values);
        let second = levels();
        let order = |values: &mut Vec<f64>| {
            if shape.dim() == 2 && shape.try_region(SBC_AS_GIVEN).unwrap().measure() < 0.0 {
                values[1..].reverse();
            }
        };
        order(&mut values);
        let other = general.split_level_set(&values);
        assert_sides_alike([&own, &other], &shape, &what);
        // A second level set finds the values that the first one's vertices inherit.
        values = second.clone();
        order(&mut values);
        let quarters = [own[0].split_level_set(&second), other[0].split_level_set(&values)];
        for part in (0..shape.parts().len()).filter(|_| shape.dim() == 3) {
            let [own, other] = [0, 1].map(|k| boundary(&quarters[k][1]).part(part).sum(|_| 1.0));
            assert_within(&[own], &[other], 1e-12, &what);
        }
        assert_within(
            &[quarters[0][0].measure() + quarters[0][1].measure()],
            &[own[0].measure()],
            1e-13,
            &what,
        );
    }
}
