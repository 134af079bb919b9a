//! Planes and level sets, each cutting a side of the one before.

use super::draw_degree_and_scheme;
use crate::cells::draw_flat;
use crate::input::Input;
use crate::invariants::*;
use crate::support::cut::{Plane, new_sides};
use crate::support::*;
use crate::trace;

/// As the manual says, a bent level set may find no tiling of a cell with hundreds of triangles, such as an earlier side.
const MANY_TRIANGLES: usize = 400;

pub fn cuts(bytes: &[u8]) {
    let input = &mut Input(bytes);
    let (degree, scheme) = draw_degree_and_scheme(input);
    let Some(mut case) = draw_flat(input) else { return };
    let mut sides = new_sides();
    for _ in 0..=input.below(4) {
        let plane = draw_plane(input, &case);
        let kind = input.below(4);
        let outcome = if kind < 2 {
            trace!("{plane:?}");
            case.region.split_into(&plane, &mut sides)
        } else {
            let values = if kind == 2 { plane.heights(&case.points) } else { draw_level_set(input, &case) };
            trace!("level set {values:?}");
            case.region.split_level_set_into(&values, &mut sides)
        };
        if allowed(outcome).is_none() {
            return assert!(norm(&plane.normal) == 0.0, "a valid cut is refused: {}", last_error());
        }
        if kind == 3 && is_intricate(&case.region) && !sides.iter().all(has_positive_rule) {
            case.has_positive_rule = false;
        }
        if case.has_positive_rule {
            sides.iter().for_each(|side| assert_positive(&case, side));
        }
        case.assert_sum_of(&sides);
        assert_parts_add_up(&case, &sides);
        if kind < 2 && case.has_positive_rule {
            assert_on_their_sides(&case, &plane, &sides);
        }
        let kept = input.below(2);
        trace!("side {kept}");
        case.region.copy_from(&sides[kept]).unwrap();
        case.is_side = true;
        case.assert_consistent(degree, scheme, 0.0);
    }
}

fn is_intricate(region: &Region) -> bool {
    region.boundary_rule(&Options::degree(0)).size() > MANY_TRIANGLES
}

fn has_positive_rule(region: &Region) -> bool {
    Rule::with(|rule| rule.build(region, Some(&Options::positive(0)))).is_ok()
}

/// Often through vertices, edges or faces.
fn draw_plane(input: &mut Input, case: &Case) -> Plane {
    let point = input.point_near(&case.points, case.size);
    if input.one_in(2) {
        return Plane { normal: input.direction(case.dim()), point };
    }
    let [u, v] = [0; 2].map(|_| step(&input.point_near(&case.points, case.size), -1.0, &point));
    let normal = match case.dim() {
        2 => vec![u[1], -u[0]],
        _ => [(1, 2), (2, 0), (0, 1)].map(|(i, j)| u[i] * v[j] - u[j] * v[i]).to_vec(),
    };
    Plane { point, normal }
}

/// Vertices that coincide get one value.
fn draw_level_set(input: &mut Input, case: &Case) -> Vec<f64> {
    let draw = input.pick(&[Input::whole, Input::fraction, Input::nudge]);
    let values: Vec<f64> = case.points.iter().map(|_| draw(input)).collect();
    case.points.iter().map(|x| values[case.points.iter().position(|y| x == y).unwrap()]).collect()
}

/// No side of a cell that has a positive rule has a negative measure, or lacks such a rule.
fn assert_positive(case: &Case, side: &Region) {
    assert!(side.measure() >= 0.0, "a side has the measure {:e}", side.measure());
    match Rule::with(|rule| rule.build(side, Some(&limited_options(0, sbc::SBC_SCHEME_POSITIVE)))) {
        Ok(rule) => {
            assert_well_formed(&rule, 0, sbc::SBC_SCHEME_POSITIVE);
            assert_near(
                &[rule.all().sum(|_| 1.0)],
                &[side.measure()],
                case.slack(case.dim()) + case.blur,
                "positive rule",
            );
        }
        Err(failure) => {
            assert!(failure.status == sbc::SBC_ERR_LIMIT, "a side has no positive rule: {failure:?}")
        }
    }
}

/// Each side keeps its parent's parts and gains one.
fn assert_parts_add_up(case: &Case, sides: &[Region; 2]) {
    let options = Options::degree(0);
    let parts =
        |region: &Region| Rule::with(|rule| rule.build_boundary(region, Some(&options))).unwrap().parts();
    assert_eq!(sides.each_ref().map(parts), [parts(&case.region) + 1; 2]);
}

fn assert_on_their_sides(case: &Case, plane: &Plane, sides: &[Region; 2]) {
    for (side, sign) in sides.iter().zip([-1.0, 1.0]) {
        let moments = case.moments_of(side, 1).unwrap();
        let height = moments[0] * plane.height(&case.center) / case.size + dot(&plane.normal, &moments[1..]);
        let slack = 4.0 * (case.slack(case.dim()) + case.blur) * norm(&plane.normal);
        assert!(sign * height >= -slack, "a side lies across the plane");
    }
}
