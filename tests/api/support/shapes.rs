//! Shapes to test with. Those that have an outside face outward.

use std::collections::{BTreeMap, BTreeSet};
use std::f64::consts::TAU;

use fastrand::Rng;

use super::shape::{Point, Shape, average, norm};

pub fn polygon(xy: &[[f64; 2]]) -> Shape {
    Shape { points: xy.iter().map(|p| p.to_vec()).collect(), faces: vec![(0..xy.len()).collect()] }
}

/// A polygon with whole coordinates, given as x, y, x, y, ...
pub fn lattice_polygon(xy: &[i32]) -> Shape {
    polygon(&xy.chunks(2).map(|p| [p[0].into(), p[1].into()]).collect::<Vec<_>>())
}

pub fn polyhedron(xyz: &[[f64; 3]], faces: &[&[usize]]) -> Shape {
    Shape {
        points: xyz.iter().map(|p| p.to_vec()).collect(),
        faces: faces.iter().map(|f| f.to_vec()).collect(),
    }
}

pub fn square(low: f64, high: f64) -> Shape {
    polygon(&[[low, low], [high, low], [high, high], [low, high]])
}

/// Area 7, and no point sees all of it.
pub fn u() -> Shape {
    lattice_polygon(&[0, 0, 3, 0, 3, 3, 2, 3, 2, 1, 1, 1, 1, 3, 0, 3])
}

/// Area 3.
pub fn ell() -> Shape {
    lattice_polygon(&[0, 0, 2, 0, 2, 1, 1, 1, 1, 2, 0, 2])
}

/// Its corners are in lexicographic order, so edges 1 and 3 cross. The signed area is not zero.
pub fn bow_tie() -> Shape {
    lattice_polygon(&[0, 0, 2, 0, 0, 1, 1, 1])
}

/// The six-vertex projective plane: every edge has two faces, but there is no outside.
pub fn projective_plane(rng: &mut Rng) -> Shape {
    let faces = (0..5).flat_map(|i| [vec![5, i, (i + 1) % 5], vec![i, (i + 1) % 5, (i + 3) % 5]]);
    Shape { points: (0..6).map(|_| vec![rng.f64(), rng.f64(), rng.f64()]).collect(), faces: faces.collect() }
}

/// Over a polygon of one loop. Face 0 is the bottom and face 1 the top, whose vertices come last.
pub fn prism(base: &Shape, low: f64, high: f64) -> Shape {
    let n = base.points.len();
    let points = [low, high].into_iter().flat_map(|z| base.points.iter().map(move |p| vec![p[0], p[1], z]));
    let mut faces = vec![(0..n).rev().collect(), (n..2 * n).collect()];
    faces.extend((0..n).map(|i| vec![i, (i + 1) % n, (i + 1) % n + n, i + n]));
    Shape { points: points.collect(), faces }
}

pub fn u_prism() -> Shape {
    prism(&u(), 0.0, 1.0)
}

/// With its vertices in VTK's order.
pub fn cube(low: f64, high: f64) -> Shape {
    prism(&square(low, high), low, high)
}

/// The unit square or cube.
pub fn unit_box(dim: usize) -> Shape {
    if dim == 2 { square(0.0, 1.0) } else { cube(0.0, 1.0) }
}

pub fn hollow_cube() -> Shape {
    cube(0.0, 4.0).plus(&cube(1.0, 2.5).reversed())
}

/// The unit cube with each coordinate moved by up to `by` either way.
pub fn shaken_cube(by: f64, rng: &mut Rng) -> Shape {
    cube(0.0, 1.0).shaken(by, rng)
}

/// The unit cube with (1, 1, 1) moved to (1, 1, 2).
pub fn warped_cube() -> Shape {
    let mut shape = cube(0.0, 1.0);
    shape.points[6][2] = 2.0;
    shape
}

pub fn triangle() -> Shape {
    polygon(&[[0.1, 0.2], [1.3, 0.4], [0.5, 1.1]])
}

pub fn tetrahedron() -> Shape {
    tetrahedron_of([[0.1, 0.2, 0.3], [1.3, 0.4, 0.2], [0.5, 1.1, 0.4], [0.4, 0.6, 1.2]])
}

/// It faces outward if the edges from the first corner are right-handed.
pub fn tetrahedron_of(corners: [[f64; 3]; 4]) -> Shape {
    polyhedron(&corners, &[&[0, 1, 3], &[1, 2, 3], &[2, 0, 3], &[0, 2, 1]])
}

pub fn regular_polygon(n: usize) -> Shape {
    polygon(&(0..n).map(|i| (TAU * i as f64 / n as f64).sin_cos()).map(|(y, x)| [x, y]).collect::<Vec<_>>())
}

/// An octahedron with each face cut in four, on the unit sphere.
pub fn geodesic_sphere() -> Shape {
    let mut points: Vec<Point> = Vec::new();
    let mut faces = Vec::new();
    for octant in 0..8_u32 {
        let axis = |a: usize| {
            (0..3).map(|k| if k == a { [1.0, -1.0][octant as usize >> a & 1] } else { 0.0 }).collect()
        };
        let corner: [Point; 3] = if octant.count_ones() % 2 == 0 { [0, 1, 2] } else { [0, 2, 1] }.map(axis);
        let mut number = |a: usize, b: usize| {
            let middle = average([&corner[a], &corner[b]].into_iter());
            let p: Point = middle.iter().map(|x| x / norm(&middle)).collect();
            points.iter().position(|q| *q == p).unwrap_or_else(|| {
                points.push(p);
                points.len() - 1
            })
        };
        let [a, b, c, ab, bc, ca] =
            [(0, 0), (1, 1), (2, 2), (0, 1), (1, 2), (2, 0)].map(|(a, b)| number(a, b));
        faces.extend([vec![a, ab, ca], vec![b, bc, ab], vec![c, ca, bc], vec![ab, bc, ca]]);
    }
    Shape { points, faces }
}

/// Star-shaped about the origin, with a few long spikes that drag the centroid away from it.
pub fn random_star(dim: usize, rng: &mut Rng) -> Shape {
    let round = if dim == 2 { regular_polygon(rng.usize(5..20)) } else { geodesic_sphere() };
    round.mapped(|p| {
        let radius = 0.2 + 3.0 * rng.f64().powi(3);
        p.iter().map(|x| x * radius).collect()
    })
}

/// The low corners of some unit cubes in a block of `side`³. They may touch only along an edge or at a
/// corner, or not at all, and may enclose cavities.
pub fn random_cubes(side: i32, rng: &mut Rng) -> BTreeSet<[i32; 3]> {
    let density = 0.2 + 0.75 * rng.f64();
    let all = (0..side.pow(3)).map(|i| [i % side, i / side % side, i / side / side]);
    all.filter(|&cube| cube == [0; 3] || rng.f64() < density).collect()
}

/// The corners of the unit square at `low` whose right-hand normal runs along `axis`.
pub fn lattice_face(low: [i32; 3], axis: usize) -> [[i32; 3]; 4] {
    [(0, 0), (1, 0), (1, 1), (0, 1)].map(|(u, v)| {
        let mut corner = low;
        corner[(axis + 1) % 3] += u;
        corner[(axis + 2) % 3] += v;
        corner
    })
}

/// The boundary of a union of unit cubes.
pub fn agglomerate(cubes: &BTreeSet<[i32; 3]>) -> Shape {
    let mut shape = Shape { points: Vec::new(), faces: Vec::new() };
    let mut numbers = BTreeMap::new();
    for &cube in cubes {
        for (axis, side) in (0..3).flat_map(|axis| [(axis, 0), (axis, 1)]) {
            let (mut neighbour, mut low) = (cube, cube);
            neighbour[axis] += 2 * side - 1;
            low[axis] += side;
            if cubes.contains(&neighbour) {
                continue;
            }
            let mut face = lattice_face(low, axis).map(|corner| {
                *numbers.entry(corner).or_insert_with(|| {
                    shape.points.push(corner.map(f64::from).to_vec());
                    shape.points.len() - 1
                })
            });
            if side == 0 {
                face.reverse();
            }
            shape.faces.push(face.to_vec());
        }
    }
    shape
}

/// Cuts some quadrilaterals in two without telling their neighbours.
pub fn with_hanging_nodes(shape: &Shape, rng: &mut Rng) -> Shape {
    let mut cut = Shape { points: shape.points.clone(), faces: Vec::new() };
    for face in &shape.faces {
        if face.len() != 4 || rng.bool() {
            cut.faces.push(face.clone());
            continue;
        }
        let (start, t, n) = (rng.usize(..2), [0.25, 0.5, 0.75][rng.usize(..3)], cut.points.len());
        let [a, b, c, d] = [0, 1, 2, 3].map(|i| face[(start + i) % 4]);
        for (from, to) in [(a, b), (d, c)] {
            let ends = shape.points[from].iter().zip(&shape.points[to]);
            cut.points.push(ends.map(|(p, q)| p + t * (q - p)).collect());
        }
        cut.faces.extend([vec![a, n, n + 1, d], vec![n, b, c, n + 1]]);
    }
    cut
}

/// One shape for each way in which a cell can be swept.
pub fn assortment(dim: usize) -> Vec<(&'static str, Shape)> {
    let star = random_star(dim, &mut Rng::with_seed(1));
    if dim == 2 {
        let frame = square(0.0, 4.0).plus(&square(1.0, 2.5).reversed());
        vec![
            ("triangle", triangle()),
            ("heptagon", regular_polygon(7)),
            ("star", star),
            ("U", u()),
            ("frame", frame),
        ]
    } else {
        vec![
            ("tetrahedron", tetrahedron()),
            ("pentagonal prism", prism(&regular_polygon(5), -0.5, 1.0)),
            ("warped cube", warped_cube()),
            ("star", star),
            ("U prism", u_prism()),
            ("cavity", hollow_cube()),
        ]
    }
}

pub fn assortments() -> Vec<(&'static str, Shape)> {
    [assortment(2), assortment(3)].concat()
}

/// A band that winds `turns` times round the origin.
pub fn spiral(turns: usize) -> Shape {
    let at = |k: usize, offset: f64| {
        let t = k as f64 / 11.0;
        let (sin, cos) = (TAU * t).sin_cos();
        [cos, sin].map(|x| x * (0.5 + t + offset))
    };
    let (outer, inner) = ((0..=11 * turns).map(|k| at(k, 0.5)), (0..=11 * turns).rev().map(|k| at(k, 0.0)));
    polygon(&outer.chain(inner).collect::<Vec<_>>())
}

/// Teeth of width 1 that rise from y = 1 to y = 3, with gaps of 1 between them.
pub fn comb(teeth: i32) -> Shape {
    let mut xy = vec![0, 0, 2 * teeth - 1, 0];
    xy.extend((0..teeth).rev().flat_map(|k| [2 * k + 1, 3, 2 * k, 3, 2 * k, 1, 2 * k - 1, 1]));
    lattice_polygon(&xy[..xy.len() - 4])
}

/// A square with `n` by `n` square holes.
pub fn sieve(n: usize) -> Shape {
    let hole = |k: usize| square(1.0, 2.0).reversed().moved(&[k % n, k / n].map(|i| 2.0 * i as f64));
    (0..n * n).fold(square(0.0, 2.0 * n as f64 + 1.0), |shape, k| shape.plus(&hole(k)))
}

/// Two prisms over `base`, from z = 0 to 2, that meet in a face whose corners have these heights.
pub fn stacked_prisms(base: &Shape, heights: &[f64]) -> [Shape; 2] {
    let (mut lower, mut upper) = (prism(base, 0.0, 1.0), prism(base, 1.0, 2.0));
    for (i, &height) in heights.iter().enumerate() {
        lower.points[heights.len() + i][2] = height;
        upper.points[i][2] = height;
    }
    [lower, upper]
}

/// A polygon whose corner at the origin is chamfered, notched or stepped at this size.
pub fn nicked_polygon(size: f64, rng: &mut Rng) -> Shape {
    let nicks: [&[[f64; 2]]; 4] = [
        &[[0.0, 1.0], [1.0, 0.0]],
        &[[0.0, 1.0], [1.0, 1.0], [1.0, 0.0]],
        &[[0.0, 2.0], [0.0, 1.0], [0.0, 0.0], [1.0, 0.0]],
        &[[0.0, 3.0], [2.0, 2.0], [0.5, 1.0], [0.0, 0.0], [2.0, 0.0]],
    ];
    let rests: [&[[f64; 2]]; 2] = [
        &[[1.0, 0.0], [1.25, 0.75], [0.0, 1.0]],
        &[[1.5, 0.0], [1.5, 1.5], [1.0, 1.5], [1.0, 0.5], [0.5, 0.5], [0.5, 1.5], [0.0, 1.5]],
    ];
    let nick = nicks[rng.usize(..nicks.len())].iter().map(|x| x.map(|x| x * size));
    polygon(&nick.chain(rests[rng.usize(..rests.len())].iter().copied()).collect::<Vec<_>>())
}
