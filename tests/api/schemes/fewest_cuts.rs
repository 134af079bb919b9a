//! The fewest points and the tensor space on the sides of a smooth cut.

use crate::support::scheme::*;
use crate::support::*;

/// A sphere, or a circle, as a polynomial level set.
struct Ball {
    level_set: LevelSet,
    center: Point,
    radius: f64,
}

impl Ball {
    fn new(center: Point, radius: f64) -> Ball {
        let (dim, mut level_set) = (center.len(), LevelSet::new());
        let term = |e: &Vec<usize>| f64::from(e.contains(&2)) - f64::from(e.iter().all(|&e| e == 0));
        let terms = Vec::from_iter(oracle::exponents(dim, 2).iter().map(term));
        level_set.set_polynomial(dim, 2, Some(&center), radius, &terms).unwrap();
        Ball { level_set, center, radius }
    }

    fn across_unit_box(dim: usize, rng: &mut Rng) -> Ball {
        Ball::new((0..dim).map(|_| 1.6 * rng.f64() - 0.3).collect(), 0.4 + 0.6 * rng.f64())
    }

    fn sides(&self, region: &Region, options: &Options) -> Rule {
        region.cut_volume(&[&self.level_set], options).unwrap()
    }

    fn faces(&self, region: &Region, options: &Options) -> Rule {
        region.cut_boundary(&[&self.level_set], options).unwrap()
    }

    /// The samples are on this side, and have the moments of the dense ones.
    #[track_caller]
    fn assert_side(&self, [samples, dense]: [Samples; 2], side: usize, degree: usize) {
        assert!(
            samples
                .iter()
                .all(|(x, w)| w > 0.0 && (norm(&step(x, -1.0, &self.center)) > self.radius) == (side == 1))
        );
        let [got, expected] = [samples, dense].map(|own| Frame::origin(samples.dim).sums(own, degree));
        assert_within(&got, &expected, COMPRESSED * expected[0], "moments");
    }
}

#[test]
fn each_side_has_nearly_as_few_as_a_convex_cell() {
    let rng = &mut Rng::with_seed(1);
    for (dim, degree, planned) in
        [(2, 2, 3), (2, 4, 6), (2, 8, 18), (3, 2, 4), (3, 3, 6), (3, 4, 11), (3, 6, 25)]
    {
        let shape = shapes::unit_box(dim);
        let (region, mut n_points, mut n_sides) = (shape.region(), 0, 0);
        for _ in 0..rounds(if planned > 20 { 4 } else { 16 }) {
            let ball = Ball::across_unit_box(dim, rng);
            let [rule, dense] =
                [Options::fewest(degree), Options::positive(degree)].map(|own| ball.sides(&region, &own));
            for side in (0..2).filter(|&side| !dense.part(side).weights.is_empty()) {
                ball.assert_side([rule.part(side), dense.part(side)], side, degree);
                assert_positive_inside(rule.part(side), &shape, "side");
                (n_points, n_sides) = (n_points + rule.part(side).weights.len(), n_sides + 1);
            }
        }
        let mean = n_points as f64 / f64::from(n_sides);
        println!("{mean:.2} points at degree {degree} in {dim}D");
        assert!(mean <= 1.1 * f64::from(planned), "{mean} points at degree {degree} in {dim}D");
    }
}

#[test]
fn neighbours_agree_on_the_few_points_of_a_cut_face() {
    let (rng, mut n_points, mut n_sides) = (&mut Rng::with_seed(2), 0, 0);
    for _ in 0..rounds(12) {
        let cells = [shapes::cube(0.0, 1.0), shapes::cube(0.0, 1.0).moved(&[0.0, 0.0, 1.0])];
        let ball = Ball::across_unit_box(3, rng);
        let rules = cells.each_ref().map(|cell| ball.faces(&cell.region(), &Options::fewest(4)));
        let dense = ball.faces(&cells[0].region(), &Options::positive(4));
        let [own, other] = cells.each_ref().map(|cell| {
            cell.faces.iter().position(|face| face.iter().all(|&k| cell.points[k][2] == 1.0)).unwrap()
        });
        for side in (0..2).filter(|side| !dense.part(2 * own + side).weights.is_empty()) {
            let (samples, theirs) = (rules[0].part(2 * own + side), rules[1].part(2 * other + side));
            ball.assert_side([samples, dense.part(2 * own + side)], side, 4);
            assert!(samples.iter().all(|(x, _)| cells[0].exits_at(x, samples.normal(0))));
            assert_eq!((samples.points, samples.weights), (theirs.points, theirs.weights));
            (n_points, n_sides) = (n_points + samples.weights.len(), n_sides + 1);
        }
    }
    assert!(n_points <= 7 * n_sides, "{n_points} points on {n_sides} sides");
}

#[test]
fn an_octant_of_a_ball_in_the_tensor_space() {
    let (ball, cube) = (Ball::new(vec![0.0; 3], 0.8), Region::unit_box(3));
    for (scheme, most) in [(SBC_SCHEME_COMPRESSED, 27), (SBC_SCHEME_FEWEST, 10)] {
        let rule = ball.sides(&cube, &Options::scheme(scheme, 2).in_tensor_space());
        assert_few_and_positive(rule.part(0), most, "octant");
        for e in oracle::exponents(3, 6).iter().filter(|e| e.iter().all(|&e| e <= 2)) {
            let power = e.iter().sum::<usize>() as i32 + 3;
            let expected = truth::over_sphere_orthant(e) * 0.8f64.powi(power) / f64::from(power);
            let got = rule.part(0).sum(|x| (0..3).map(|axis| x[axis].powi(e[axis] as i32)).product());
            assert_within(&[got], &[expected], 1e-10, "octant");
        }
    }
}
