//! Polygons and polyhedra: valid ones, damaged ones, and raw lattice points.

use std::collections::BTreeSet;

use crate::input::Input;
use crate::invariants::{Case, allowed};
use crate::placement::Placement;
use crate::support::{shapes::*, *};
use crate::trace;

pub struct Cell {
    pub shape: Shape,
    /// Known only while the shape is sure to be valid.
    pub measure: Option<f64>,
    /// If the valid shape was stored with few digits, the most measure that this can have moved.
    pub blur: f64,
}

/// A stored shape must be read if no coordinate has moved by more than this share of the allowance.
const WELL_WITHIN: f64 = 0.125;

impl Cell {
    pub fn draw(input: &mut Input, dim: usize) -> Cell {
        let (mut shape, mut valid) = if dim == 2 { draw_polygon(input) } else { draw_polyhedron(input) };
        for _ in 0..input.pick(&[0, 0, 0, 1, 1, 2, 4]) {
            damage(input, &mut shape);
            valid = false;
        }
        let placement = Placement::draw(input, dim);
        let (mut measure, mut blur) = (valid.then(|| outward_measure(&shape) * placement.determinant()), 0.0);
        shape = shape.mapped(|x| placement.apply(x));
        if let Some(meant) = measure.filter(|_| input.one_in(3)) {
            let (area, reach) = (boundary_area(&shape), largest(shape.points.iter().flatten().copied()));
            let gap = store(input, &mut shape, reach);
            let allowance = (3e-5 * reach).min(1e-2 * dim as f64 * meant / area);
            measure = measure.filter(|_| gap <= WELL_WITHIN * allowance);
            blur = measure.map_or(0.0, |_| 2.0 * gap * area);
        }
        match input.below(4) {
            1 => shape = shape.scrambled(&mut input.rng()),
            2 => shape = shape.reversed(),
            3 if dim == 3 => shape = shape.unmerged(),
            _ => {}
        }
        // As in a polygon's array, so that a level set has a value for each point.
        Cell { shape: if dim == 2 { shape.unmerged() } else { shape }, measure, blur }
    }

    pub fn case(&self, flags: i32) -> Option<Case> {
        trace!("{:?}, flags {flags}", self.shape);
        let measure = self.measure.filter(|_| flags == 0);
        let mut case = Case::accepted(self.shape.try_region(flags), &self.shape.points, measure, self.blur)?;
        case.as_given = flags != 0;
        case.has_positive_rule = measure.is_some()
            || (flags == 0 && self.shape.dim() == 2 && !crosses_widely(&self.shape) && case.has_no_fold());
        Some(case)
    }
}

fn largest(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(0.0, |largest, x| x.abs().max(largest))
}

fn boundary_area(shape: &Shape) -> f64 {
    shape.region().boundary_rule(&Options::degree(0)).all().sum(|_| 1.0)
}

/// Rounds to single precision or to 6 to 12 digits, or gives each face its own twins of the vertices.
/// Returns the longest move of a coordinate.
fn store(input: &mut Input, shape: &mut Shape, reach: f64) -> f64 {
    let (digits, mut noise) = (5 + input.below(8), 0.0);
    if input.one_in(3) {
        *shape = shape.unmerged();
        noise = reach * input.pick(&[3e-6, 1e-7, 1e-9, 1e-12, 1e-14, 1e-15, 2e-16]);
    }
    let (is_rounded, mut rng) = (noise == 0.0 || input.one_in(2), input.rng());
    let round = |x: f64| match digits {
        _ if !is_rounded => x,
        5 => f64::from(x as f32),
        _ => format!("{x:.*e}", digits - 1).parse().unwrap(),
    };
    let meant = shape.points.concat();
    shape.points.iter_mut().flatten().for_each(|x| *x = round(*x + noise * (2.0 * rng.f64() - 1.0)));
    largest(step(&shape.points.concat(), -1.0, &meant).into_iter())
}

/// Whether two edges of a polygon cross by more than any allowance. Such a fold may still have a positive rule, by luck.
fn crosses_widely(shape: &Shape) -> bool {
    let (edges, margin) = (shape.parts(), 1e-2 * shape.diameter());
    let straddles = |line: &[usize], edge: &[usize]| {
        let offset = |k: usize| step(&shape.points[k], -1.0, &shape.points[line[0]]);
        let way = offset(line[1]);
        let [a, b] = [edge[0], edge[1]].map(offset).map(|x| (way[0] * x[1] - way[1] * x[0]) / norm(&way));
        a.min(b) < -margin && a.max(b) > margin
    };
    edges.iter().any(|a| edges.iter().any(|b| straddles(a, b) && straddles(b, a)))
}

pub fn draw_element(input: &mut Input) -> Option<Case> {
    let pyramid = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [1.0, 1.0, 0.0], [0.0, 1.0, 0.0], [0.5, 0.5, 1.0]];
    let (kind, mut shape) = match input.below(6) {
        0 => (SBC_HEXAHEDRON, cube(0.0, 1.0)),
        1 => (SBC_WEDGE, prism(&lattice_polygon(&[0, 0, 1, 0, 0, 1]), 0.0, 1.0)),
        2 => (SBC_PYRAMID, polyhedron(&pyramid, &[])),
        3 => (SBC_TETRAHEDRON, tetrahedron()),
        4 => (SBC_QUADRILATERAL, square(0.0, 1.0)),
        _ => (SBC_TRIANGLE, triangle()),
    };
    (0..input.below(6)).for_each(|_| move_a_point(input, &mut shape.points));
    let placement = Placement::draw(input, shape.dim());
    let corners = shape.mapped(|x| placement.apply(x)).points;
    trace!("element {kind}: {:?}", corners.concat());
    let region = allowed(Region::with(|region| region.set_element(kind, &corners.concat())))?;
    Some(Case::new(region, &corners))
}

/// A cell or an element, whose orientation the library works out.
pub fn draw_flat(input: &mut Input) -> Option<Case> {
    match input.below(5) {
        0 | 1 => Cell::draw(input, 3).case(0),
        2 | 3 => Cell::draw(input, 2).case(0),
        _ => draw_element(input),
    }
}

pub fn move_a_point(input: &mut Input, points: &mut [Point]) {
    let i = input.below(points.len());
    let dim = points[i].len();
    match input.below(4) {
        0 => points[i][input.below(dim)] += input.nudge(),
        1 => points[i] = input.lattice_point(dim),
        2 => points[i] = input.point_near(points, 1.0),
        _ => points[i].iter_mut().for_each(|x| *x += 0.4 * input.fraction()),
    }
}

pub fn damage_lists(input: &mut Input, lists: &mut Vec<Vec<usize>>, n_items: usize) {
    let k = input.below(lists.len());
    let i = input.below(lists[k].len());
    let item = lists[k][i];
    match input.below(7) {
        0 => lists[k].insert(i, item),
        1 => lists[k].insert(i, input.below(n_items)),
        2 => lists[k][i] = input.below(n_items),
        3 => lists[k].swap(0, i),
        4 if lists[k].len() > 1 => drop(lists[k].remove(i)),
        5 if lists.len() > 1 => drop(lists.remove(k)),
        _ => (0..=input.below(2)).for_each(|_| lists.push(lists[k].clone())),
    }
}

fn damage(input: &mut Input, shape: &mut Shape) {
    if input.one_in(4) {
        damage_lists(input, &mut shape.faces, shape.points.len());
    } else {
        move_a_point(input, &mut shape.points);
    }
}

fn lattice_loop(input: &mut Input) -> Shape {
    let n = 3 + input.below(8);
    Shape { points: (0..n).map(|_| input.lattice_point(2)).collect(), faces: vec![(0..n).collect()] }
}

/// Columns of whole heights side by side, with collinear and repeated vertices.
fn skyline(input: &mut Input) -> Shape {
    let n = 1 + input.below(5) as i32;
    let mut xy = vec![0, 0, n, 0];
    for x in (0..n).rev() {
        let height = 1 + input.below(3) as i32;
        xy.extend([x + 1, height, x, height]);
    }
    lattice_polygon(&xy)
}

fn simple_loop(input: &mut Input) -> Shape {
    match input.below(5) {
        0 => square(0.0, 1.0),
        1 => u(),
        2 => regular_polygon(3 + input.below(8)),
        3 => skyline(input),
        _ => random_star(2, &mut input.rng()),
    }
}

/// The shape, and whether it is sure to be valid.
pub fn draw_polygon(input: &mut Input) -> (Shape, bool) {
    match input.below(6) {
        0 | 1 => (simple_loop(input), true),
        2 => (lattice_loop(input), false),
        3 => (square(-2.0, 2.0).plus(&lattice_loop(input)), false),
        4 => (lattice_loop(input).plus(&lattice_loop(input)), false),
        _ => (with_holes(input, 2, square), true),
    }
}

/// Unit holes that may touch each other and the wall at corners, edges or faces.
fn with_holes(input: &mut Input, dim: usize, block: fn(f64, f64) -> Shape) -> Shape {
    let corner = |_| (0..dim).map(|_| input.pick(&[1, 2, 0])).collect();
    let corners: BTreeSet<Vec<i32>> = (0..2).map(corner).collect();
    corners.iter().fold(block(0.0, 4.0), |shape, corner| {
        let corner: Point = corner.iter().map(|&x| x.into()).collect();
        shape.plus(&block(0.0, 1.0).moved(&corner).reversed())
    })
}

fn cone_over(base: &Shape, apex: Point) -> Shape {
    let n = base.points.len();
    let mut cone = base.mapped(|p| vec![p[0], p[1], 0.0]).reversed();
    cone.points.push(apex);
    cone.faces.extend((0..n).map(|i| vec![i, (i + 1) % n, n]));
    cone
}

fn draw_polyhedron(input: &mut Input) -> (Shape, bool) {
    match input.below(9) {
        0 | 1 => (prism(&simple_loop(input), 0.0, 1.0), true),
        2 => (cone_over(&simple_loop(input), vec![input.whole(), input.whole(), 1.0]), true),
        3 | 4 => {
            let cubes = (0..=input.below(7)).map(|_| [0; 3].map(|_| input.below(3) as i32)).collect();
            let shape = agglomerate(&cubes);
            (if input.one_in(3) { with_hanging_nodes(&shape, &mut input.rng()) } else { shape }, true)
        }
        5 => (random_star(3, &mut input.rng()), true),
        6 => (with_holes(input, 3, cube), true),
        7 => (prism(&lattice_loop(input), 0.0, input.whole()), false),
        _ => {
            let shape = if input.one_in(2) { cube(0.0, 1.0) } else { tetrahedron().plus(&tetrahedron()) };
            (shape.mapped(|_| input.lattice_point(3)), false)
        }
    }
}

/// Of a shape whose faces are flat and face outward.
fn outward_measure(shape: &Shape) -> f64 {
    let minor = |a: usize, b: usize, i: usize, j: usize| {
        let (a, b) = (&shape.points[a], &shape.points[b]);
        a[i] * b[j] - a[j] * b[i]
    };
    let sector = |first: usize, a: usize, b: usize| match shape.dim() {
        2 => minor(a, b, 0, 1) / 2.0,
        _ => dot(&shape.points[first], &[minor(a, b, 1, 2), minor(a, b, 2, 0), minor(a, b, 0, 1)]) / 6.0,
    };
    let cone = |f: &Vec<usize>| (0..f.len()).map(|i| sector(f[0], f[i], f[(i + 1) % f.len()])).sum::<f64>();
    shape.faces.iter().map(cone).sum()
}
