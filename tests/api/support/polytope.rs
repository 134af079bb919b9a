//! Polytopes in any dimension whose integrals are known in closed form, and stay known under affine maps.

use super::oracle::{exponents, factorial};
use super::wide::exact_sum;
use super::*;

const DEGREE: usize = 3;

/// normal . x <= bound, or the function normal . x - bound.
pub type Row = (Point, f64);

#[derive(Clone)]
pub struct Polytope {
    pub dim: usize,
    pub points: Vec<Point>,
    pub facets: Vec<Vec<usize>>,
    /// The outward plane of each facet, where known.
    pub rows: Vec<Row>,
    /// An affine function that is positive on the polytope, and the integral of each of its powers.
    probe: Row,
    pub integrals: Vec<f64>,
}

pub fn axis(dim: usize, k: usize, length: f64) -> Point {
    (0..dim).map(|a| if a == k { length } else { 0.0 }).collect()
}

/// The integral of each power of normal . x - bound, from those of the monomials.
fn powers((normal, bound): &Row, moments: &[f64]) -> Vec<f64> {
    let monomials = exponents(normal.len(), DEGREE);
    let power = |k: usize| {
        exact_sum(monomials.iter().zip(moments).filter_map(|(e, moment)| {
            let rest = k.checked_sub(e.iter().sum())?;
            let factors = e.iter().zip(normal).map(|(&e, a)| a.powi(e as i32) / factorial(e));
            Some(
                factorial(k) / factorial(rest)
                    * (-bound).powi(rest as i32)
                    * factors.product::<f64>()
                    * moment,
            )
        }))
    };
    (0..=DEGREE).map(power).collect()
}

/// A monomial's integral over the unit simplex.
pub fn simplex_moment(e: &[usize]) -> f64 {
    e.iter().map(|&e| factorial(e)).product::<f64>() / factorial(e.iter().sum::<usize>() + e.len())
}

pub fn box_moment(e: &[usize], low: &[f64], high: &[f64]) -> f64 {
    let along = |a: usize| (high[a].powi(e[a] as i32 + 1) - low[a].powi(e[a] as i32 + 1)) / (e[a] + 1) as f64;
    (0..e.len()).map(along).product()
}

pub fn halfspaces(dim: usize, rows: &[Row]) -> Outcome<Region> {
    let normals: Vec<f64> = rows.iter().flat_map(|row| row.0.clone()).collect();
    let (bounds, n): (Vec<f64>, _) = (rows.iter().map(|row| row.1).collect(), rows.len() as i32);
    Region::with(|region| {
        outcome(unsafe {
            sbc_region_set_halfspaces(region.0, dim as i32, n, normals.as_ptr(), bounds.as_ptr())
        })
    })
}

impl Polytope {
    /// The facets are the points on each row.
    pub fn convex(points: Vec<Point>, rows: Vec<Row>, moment: impl Fn(&[usize]) -> f64) -> Polytope {
        let on = |row: &Row| {
            (0..points.len()).filter(|&k| (dot(&row.0, &points[k]) - row.1).abs() < 1e-13).collect()
        };
        let (dim, facets) = (points[0].len(), rows.iter().map(on).collect());
        let probe = ((0..dim).map(|a| (a as f64 * 1.7 + 0.5).cos() / dim as f64).collect(), -3.0);
        let integrals = powers(&probe, &exponents(dim, DEGREE).iter().map(|e| moment(e)).collect::<Vec<_>>());
        Polytope { dim, points, facets, rows, probe, integrals }
    }

    pub fn aligned_box(low: &[f64], high: &[f64]) -> Polytope {
        let dim = low.len();
        let points = (0..1 << dim).map(|k| (0..dim).map(|a| [low, high][k >> a & 1][a]).collect()).collect();
        let rows = (0..dim).flat_map(|a| [(axis(dim, a, -1.0), -low[a]), (axis(dim, a, 1.0), high[a])]);
        Polytope::convex(points, rows.collect(), |e| box_moment(e, low, high))
    }

    pub fn cube(dim: usize) -> Polytope {
        Polytope::aligned_box(&vec![-1.0; dim], &vec![1.0; dim])
    }

    pub fn cross(dim: usize) -> Polytope {
        let points = (0..dim).flat_map(|a| [axis(dim, a, -1.0), axis(dim, a, 1.0)]).collect();
        let rows = Polytope::cube(dim).points.into_iter().map(|corner| (corner, 1.0)).collect();
        Polytope::convex(points, rows, |e| {
            e.iter().map(|e| [2.0, 0.0][e % 2]).product::<f64>() * simplex_moment(e)
        })
    }

    /// Over the unit cube at height 1 on the last axis, with its apex at the origin.
    pub fn pyramid(dim: usize) -> Polytope {
        let (base, up) = (Polytope::cube(dim - 1), |x: &Point, height: f64| [&x[..], &[height]].concat());
        let points = base.points.iter().map(|x| up(x, 1.0)).chain([vec![0.0; dim]]).collect();
        let rows =
            base.rows.iter().map(|row| (up(&row.0, -1.0), 0.0)).chain([(axis(dim, dim - 1, 1.0), 1.0)]);
        Polytope::convex(points, rows.collect(), |e| {
            box_moment(&e[..dim - 1], &[-1.0; 8], &[1.0; 8]) / (e.iter().sum::<usize>() + dim) as f64
        })
    }

    /// The unit simplex, with its slanted facet pushed in to the point `depth` (1, 1, ...).
    pub fn dented_simplex(dim: usize, depth: f64) -> Polytope {
        let mut dented = Polytope::convex(vec![vec![0.0; dim]], vec![], |_| 0.0);
        dented.points.extend((0..dim).map(|a| axis(dim, a, 1.0)).chain([vec![depth; dim]]));
        for skip in 1..=dim {
            let rim = || (1..=dim).filter(|&k| k != skip);
            dented.facets.extend([0, dim + 1].map(|tip| rim().chain([tip]).collect()));
            // It is the union of the simplices that join each rim to both tips.
            let edges = rim().chain([dim + 1]).map(|k| dot(&dented.probe.0, &dented.points[k]));
            let moments: Vec<f64> =
                exponents(dim, DEGREE).iter().map(|e| depth * simplex_moment(e)).collect();
            dented.integrals =
                step(&dented.integrals, 1.0, &powers(&(edges.collect(), dented.probe.1), &moments));
        }
        dented
    }

    /// The boundary of a union of unit cubes, given by their low corners, with unmerged vertices.
    pub fn cubes(cells: &[Point]) -> Polytope {
        let dim = cells[0].len();
        let pieces = cells.iter().map(|low| {
            let mut cube = Polytope::aligned_box(low, &step(low, 1.0, &vec![1.0; dim]));
            let sides = cube.facets.into_iter().zip(cube.rows);
            (cube.facets, cube.rows) =
                sides.filter(|(_, row)| !cells.contains(&step(low, 1.0, &row.0))).unzip();
            cube
        });
        pieces.reduce(|all, cube| all.plus(1.0, &cube)).unwrap()
    }

    /// With a further piece, or with a cavity if `sign` is -1. Neither may have been mapped.
    pub fn plus(mut self, sign: f64, other: &Polytope) -> Polytope {
        let shift = self.points.len();
        self.facets.extend(other.facets.iter().map(|facet| facet.iter().map(|k| k + shift).collect()));
        self.points.extend(other.points.clone());
        self.rows
            .extend(other.rows.iter().map(|row| (row.0.iter().map(|a| sign * a).collect(), sign * row.1)));
        self.integrals = step(&self.integrals, sign, &other.integrals);
        self
    }

    fn normals(&mut self) -> impl Iterator<Item = &mut Point> {
        self.rows.iter_mut().chain([&mut self.probe]).map(|row| &mut row.0)
    }

    /// x_i += by x_j
    pub fn shear(&mut self, i: usize, j: usize, by: f64) {
        self.points.iter_mut().for_each(|x| x[i] += by * x[j]);
        self.normals().for_each(|a| a[j] -= by * a[i]);
    }

    pub fn stretch(&mut self, i: usize, by: f64) {
        self.points.iter_mut().for_each(|x| x[i] *= by);
        self.normals().for_each(|a| a[i] /= by);
        self.integrals.iter_mut().for_each(|integral| *integral *= by.abs());
    }

    pub fn turn(&mut self, i: usize, j: usize, angle: f64) {
        let (sin, cos) = angle.sin_cos();
        let turn = |x: &mut Point| (x[i], x[j]) = (cos * x[i] - sin * x[j], sin * x[i] + cos * x[j]);
        self.points.iter_mut().for_each(turn);
        self.normals().for_each(turn);
    }

    pub fn moved(mut self, by: &[f64]) -> Polytope {
        self.points.iter_mut().for_each(|x| *x = step(x, 1.0, by));
        self.rows.iter_mut().chain([&mut self.probe]).for_each(|row| row.1 += dot(&row.0, by));
        self
    }

    pub fn rotated(mut self, rng: &mut Rng) -> Polytope {
        (0..self.dim).for_each(|i| (0..i).for_each(|j| self.turn(i, j, 6.3 * rng.f64())));
        self
    }

    /// Under a random affine map, which may mirror.
    pub fn sheared(mut self, rng: &mut Rng) -> Polytope {
        for i in 0..self.dim {
            self.stretch(i, (0.5 + rng.f64()) * if rng.bool() { 1.0 } else { -1.0 });
            (0..i).for_each(|j| self.shear(i, j, rng.f64() - 0.5));
        }
        let by: Point = (0..self.dim).map(|_| rng.f64() - 0.5).collect();
        self.rotated(rng).moved(&by)
    }

    /// With the facets, and the vertices of each, in a random order.
    pub fn shuffled(mut self, rng: &mut Rng) -> Polytope {
        rng.clone().shuffle(&mut self.rows);
        rng.shuffle(&mut self.facets);
        self.facets.iter_mut().for_each(|facet| rng.shuffle(facet));
        self
    }

    pub fn with_flags(&self, flags: i32) -> Outcome<Region> {
        let (x, lists) = (self.points.concat(), Lists::from_base(&self.facets, flags & SBC_ONE_BASED));
        let (dim, n) = (self.dim as i32, self.points.len() as i32);
        let (offsets, items) = (lists.offsets.as_ptr(), lists.items.as_ptr());
        Region::with(|region| {
            outcome(unsafe {
                sbc_region_set_polytope(region.0, dim, n, x.as_ptr(), lists.n, offsets, items, flags)
            })
        })
    }

    #[track_caller]
    pub fn by_facets(&self) -> Region {
        self.with_flags(SBC_ZERO_BASED).unwrap()
    }

    #[track_caller]
    pub fn by_rows(&self) -> Region {
        halfspaces(self.dim, &self.rows).unwrap()
    }

    /// The degree that is quick to test.
    fn degree(&self) -> usize {
        if self.dim <= 6 { DEGREE } else { 1 }
    }

    fn probe_at(&self, x: &[f64]) -> f64 {
        dot(&self.probe.0, x) - self.probe.1
    }

    /// The region's measure and moments are this polytope's.
    #[track_caller]
    pub fn assert_moments(&self, region: &Region, tolerance: f64, what: &str) {
        let (what, center) = (format!("{what} in {}D", self.dim), &self.points[0]);
        assert_relative(&[region.measure()], &self.integrals[..1], tolerance, &what);
        let degree = self.degree();
        let moments = region.moments(degree as i32, Some(center), 1.0).unwrap();
        let got = powers(&(self.probe.0.clone(), -self.probe_at(center)), &moments);
        assert_relative(&got[..=degree], &self.integrals[..=degree], tolerance, &what);
    }

    /// So are its centroid, diameter and callback integrals, and its boundary rule.
    #[track_caller]
    pub fn assert_exact(&self, region: &Region, what: &str) {
        self.assert_moments(region, EXACT, what);
        let (geometry, what) = (region.geometry().unwrap(), &format!("{what} in {}D", self.dim));
        let chords = self.points.iter().flat_map(|a| self.points.iter().map(|b| norm(&step(a, -1.0, b))));
        let expected = [self.integrals[1] / self.integrals[0], chords.fold(0.0, f64::max)];
        assert_relative(&[self.probe_at(&geometry.centroid), geometry.diameter], &expected, EXACT, what);

        let degree = self.degree();
        let f = pointwise(|x, values| values[0] = self.probe_at(x).powi(degree as i32));
        let got = region.integrate(Some(&Options::degree(degree as i32)), 1, &f).unwrap();
        assert_relative(&got, &self.integrals[degree..=degree], EXACT, what);
        self.assert_boundary(region, degree, what);
    }

    /// Each part lies on its row, and the divergence theorem holds.
    #[track_caller]
    fn assert_boundary(&self, region: &Region, degree: usize, what: &str) {
        let rule = region.boundary_rule(&Options::degree(degree as i32));
        assert_eq!(rule.parts(), self.facets.len(), "{what}");
        for (k, (normal, bound)) in self.rows.iter().enumerate() {
            let (part, length) = (rule.part(k), norm(normal));
            assert_eq!(part.weights.is_empty(), self.facets[k].is_empty(), "{what}: part {k}");
            for (i, (x, weight)) in part.iter().enumerate() {
                let misses = [(dot(normal, x) - bound) / length, dot(normal, part.normal(i)) / length - 1.0];
                assert!(weight > 0.0 && norm(&misses) < EXACT, "{what}: part {k} has {weight} at {x:?}");
            }
        }
        let (all, gradient) = (rule.all(), &self.probe.0);
        let term = |(i, (x, w))| w * self.probe_at(x).powi(degree as i32) * dot(all.normal(i), gradient);
        let terms: Vec<f64> = all.iter().enumerate().map(term).collect();
        let expected = degree as f64 * dot(gradient, gradient) * self.integrals[degree - 1];
        let tolerance = EXACT * terms.iter().map(|term| term.abs()).sum::<f64>();
        assert_within(&[exact_sum(terms)], &[expected], tolerance, what);
    }
}
