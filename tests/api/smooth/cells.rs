//! The kinds of cell that are cut, each about a unit across.

use crate::support::*;

/// The Voronoi cell of (0.5, 0.5, 0.5) among shaken neighbours on a lattice.
pub fn voronoi(rng: &mut Rng) -> Shape {
    let lattice = (0..27).filter(|&n| n != 13).map(|n| [n % 3, n / 3 % 3, n / 9].map(|k| f64::from(k) - 1.4));
    let sites: Vec<Point> = lattice.map(|x| step(&x, 0.8, &random_point(3, rng))).collect();
    let (mut shape, n) = (Shape { points: Vec::new(), faces: vec![Vec::new(); sites.len()] }, sites.len());
    for triple in (0..n).flat_map(|i| (0..i).flat_map(move |j| (0..j).map(move |k| [i, j, k]))) {
        let [a, b, c] = triple.map(|k| &sites[k]);
        let turns = [(a, b, c), (b, c, a), (c, a, b)].into_iter();
        let x = turns.fold(vec![0.0; 3], |x, (p, q, r)| {
            step(&x, 0.5 * dot(p, p) / dot(a, &cross(b, c)), &cross(q, r))
        });
        if (0..n).all(|k| triple.contains(&k) || dot(&x, &sites[k]) < 0.5 * dot(&sites[k], &sites[k])) {
            triple.iter().for_each(|&k| shape.faces[k].push(shape.points.len()));
            shape.points.push(x);
        }
    }
    for (face, site) in shape.faces.iter_mut().zip(&sites).filter(|own| !own.0.is_empty()) {
        let middle = average(face.iter().map(|&k| &shape.points[k]));
        let first = step(&shape.points[face[0]], -1.0, &middle);
        let angle = |&k: &usize| {
            let arm = step(&shape.points[k], -1.0, &middle);
            dot(&arm, &cross(site, &first)).atan2(dot(&arm, &first))
        };
        face.sort_by(|a, b| angle(a).total_cmp(&angle(b)));
    }
    shape.faces.retain(|face| !face.is_empty());
    shape.moved(&[0.5; 3])
}

pub const KINDS: [&str; 10] = [
    "box",
    "tetrahedron",
    "sliver",
    "Voronoi cell",
    "warped hexahedron",
    "L",
    "U",
    "square",
    "triangle",
    "flat U",
];

/// The one with a vertex at the origin and at the end of each axis.
pub fn unit_simplex(dim: usize) -> Shape {
    let points = (0..=dim).map(|k| (0..dim).map(|axis| f64::from(axis + 1 == k)).collect()).collect();
    Shape { points, ..if dim == 2 { shapes::triangle() } else { shapes::tetrahedron() } }
}

pub fn l_prism() -> Shape {
    shapes::prism(&shapes::ell(), 0.0, 1.0)
}

/// Those that follow the axes stay so unless they are `turned`.
pub fn cell(kind: &str, is_turned: bool, rng: &mut Rng) -> Shape {
    let shaken = |shape: Shape, by: f64, rng: &mut Rng| {
        shape.mapped(|x| step(&step(x, by, &random_point(x.len(), rng)), -0.5 * by, &[1.0; 3]))
    };
    let shape = match kind {
        "box" => {
            return shapes::cube(0.0, 1.0)
                .mapped(|x| vec![x[0], x[1], if is_turned { 0.3 * x[2] } else { x[2] }]);
        }
        "square" => return shapes::square(0.0, 1.0),
        "tetrahedron" => shaken(unit_simplex(3), if is_turned { 0.4 } else { 0.0 }, rng),
        "sliver" => unit_simplex(3).mapped(|x| vec![x[0] + 0.8 * x[2], x[1] + 0.9 * x[2], 0.03 * x[2] + 0.5]),
        "Voronoi cell" => voronoi(rng),
        "warped hexahedron" => shaken(shapes::cube(0.0, 1.0), 0.3, rng),
        "L" => l_prism().scaled(0.5),
        "U" => shapes::prism(&shapes::u().scaled(0.25), 0.0, 1.0),
        "triangle" => unit_simplex(2),
        _ => shapes::u().scaled(0.25),
    };
    if is_turned { shape.moved(&[-0.5; 3]).rotated(rng).moved(&[0.5; 3]) } else { shape }
}

/// The lowest and the highest corner of the shape's bounding box.
pub fn bounds(shape: &Shape) -> [Point; 2] {
    let each = |axis: usize| shape.points.iter().map(move |x| x[axis]);
    [f64::min, f64::max].map(|pick| (0..shape.dim()).map(|axis| each(axis).reduce(pick).unwrap()).collect())
}

pub fn point_among(shape: &Shape, rng: &mut Rng) -> Point {
    let [low, high] = bounds(shape);
    low.iter().zip(high).map(|(low, high)| low + rng.f64() * (high - low)).collect()
}

pub fn region_of(kind: &str, shape: &Shape) -> Region {
    let [low, high] = bounds(shape);
    if kind == "box" || kind == "square" {
        Region::of_box(&low, &high)
    } else {
        // Either way round, as a caller may give it.
        shape.disoriented(&mut Rng::with_seed(shape.points[0][0].to_bits())).region()
    }
}
