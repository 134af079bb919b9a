//! Polytopes by facets and by half-spaces, in up to five dimensions.

use crate::cells::{damage_lists, move_a_point};
use crate::input::Input;
use crate::invariants::{Case, allowed};
use crate::placement::Placement;
use crate::support::polytope::{Polytope, Row, axis, halfspaces};
use crate::support::*;
use crate::trace;

fn convex(input: &mut Input, dim: usize) -> Polytope {
    input.pick(&[Polytope::cube, Polytope::cross, Polytope::pyramid])(dim)
}

pub fn draw_by_facets(input: &mut Input) -> Option<Case> {
    let dim = input.pick(&[3, 2, 4, 3, 4]);
    let mut polytope = match input.below(4) {
        0 | 1 => convex(input, dim),
        2 => Polytope::dented_simplex(dim, 0.1),
        _ => {
            let corner = |_| (0..dim).map(|_| input.below(2) as f64).collect::<Point>();
            let mut corners: Vec<Point> = (0..3).map(corner).collect();
            corners.sort_by(|a, b| a.partial_cmp(b).unwrap());
            corners.dedup();
            Polytope::cubes(&corners)
        }
    };
    let n_changes = input.pick(&[0, 0, 1, 1, 2, 5]);
    for _ in 0..n_changes {
        if input.one_in(3) {
            damage_lists(input, &mut polytope.facets, polytope.points.len());
        } else {
            move_a_point(input, &mut polytope.points);
        }
    }
    let placement = Placement::draw(input, dim);
    polytope.points.iter_mut().for_each(|x| *x = placement.apply(x));
    trace!("polytope {:?}, facets {:?}", polytope.points, polytope.facets);
    let measure = (n_changes == 0).then(|| polytope.integrals[0] * placement.determinant());
    Case::accepted(polytope.with_flags(SBC_ZERO_BASED), &polytope.points, measure, 0.0)
}

pub fn draw_by_halfspaces(input: &mut Input) -> Option<Case> {
    let dim = input.pick(&[3, 2, 4, 3, 2, 1, 5]);
    let start = if dim == 1 { Polytope::cube(1) } else { convex(input, dim) };
    let start = if input.one_in(3) { start.rotated(&mut input.rng()) } else { start };
    let start = start.moved(&axis(dim, 0, input.pick(&[0.0, 0.0, 0.1, 1e3])));
    let mut rows = start.rows.clone();
    for _ in 0..input.below(7) {
        let row = extra_row(input, &rows, &start.points);
        rows.insert(input.below(rows.len() + 1), row);
    }
    trace!("half-spaces {rows:?}");
    let mut case = Case::new(bounded(dim, &rows)?, &start.points);
    case.has_positive_rule = true;

    // One more row and its opposite divide the polytope.
    let (normal, bound) = extra_row(input, &rows, &start.points);
    if norm(&normal) > 0.0 {
        trace!("divided by {normal:?}, {bound:?}");
        let side = |sign: f64| {
            let row = (normal.iter().map(|x| sign * x).collect(), sign * bound);
            bounded(dim, &[&rows[..], &[row]].concat())
        };
        case.assert_sum_of(&[side(1.0)?, side(-1.0)?]);
    }

    // With a row fewer it may be unbounded, or reach far beyond the start.
    rows.remove(input.below(rows.len()));
    trace!("half-spaces {rows:?}");
    allowed(halfspaces(dim, &rows).and_then(|region| region.geometry()));
    Some(case)
}

/// Only from 5D on may rows tie so closely that they are refused, as the manual says.
fn bounded(dim: usize, rows: &[Row]) -> Option<Region> {
    match halfspaces(dim, rows) {
        Err(failure) if dim >= 5 && failure.says("nearly dependent") => None,
        region => Some(region.expect("the rows are bounded")),
    }
}

/// A row through or near a vertex, or nearly a multiple of an earlier row.
fn extra_row(input: &mut Input, rows: &[Row], points: &[Point]) -> Row {
    if input.one_in(3) {
        let (normal, bound) = &rows[input.below(rows.len())];
        let scale = input.pick(&[1.0, -1.0, 0.1, 3e7, 1e-20]);
        return (
            normal.iter().map(|x| scale * (x + input.nudge())).collect(),
            scale * (bound + input.nudge()),
        );
    }
    let normal = input.direction(points[0].len());
    let bound = dot(&normal, &input.point_near(points, 1.0));
    (normal, bound)
}
