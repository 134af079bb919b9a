//! Boundaries of patches: closed ones that stay closed as the input changes them, and raw ones.

use std::sync::atomic::{AtomicUsize, Ordering};

use crate::cells::{Cell, draw_polygon};
use crate::input::Input;
use crate::invariants::{Case, allowed};
use crate::placement::Placement;
use crate::support::patch::Surface;
use crate::support::{bodies, *};
use crate::trace;

/// Moments of curved regions are good to 1e-13 of terms that may cancel.
const ACCURACY: f64 = 1e-10;

/// A map gives up after so many points, which keeps a run short.
const MAX_CALLS: usize = 100_000;

/// A boundary without gaps, though it may cross itself.
pub fn draw_closed(input: &mut Input) -> Option<Case> {
    let body = match input.below(8) {
        0 | 1 => curved_loop(input),
        2 => revolved(input),
        3 => extruded(input),
        4 => tiled(input)?,
        5 => bodies::bulging_tetrahedron(1 + input.below(3), input.one_in(2)),
        6 => facets(input),
        _ => match input.below(5) {
            0 => bodies::pillow(),
            1 => bodies::cone(),
            2 => bodies::drilled_cube(),
            3 => bodies::quarter_disc(input.pick(&[1.0, 3.0, 0.01])),
            _ => Body::new(2, [bodies::periodic_curve(1 + input.below(5)).patch()]),
        },
    };
    let placement = Placement::draw(input, body.dim);
    let mut body = body.mapped(|x| placement.apply(x));
    if input.one_in(4) {
        body = body.reversed();
    }
    if input.one_in(4) {
        input.rng().shuffle(&mut body.patches);
    }
    case_of(&body, 0, input.one_in(6))
}

/// Any patches over any domains.
pub fn draw_raw(input: &mut Input) -> Option<Case> {
    let dim = input.pick(&[3, 2, 3, 2, 3, 4]);
    let body = Body::new(dim, (0..=input.below(2)).map(|_| raw_patch(input, dim)));
    let mut case = case_of(&body, if input.one_in(4) { 0 } else { SBC_AS_GIVEN }, false)?;
    // Even one that passes for closed may leak.
    case.as_given = true;
    Some(case)
}

fn case_of(body: &Body, flags: i32, as_maps: bool) -> Option<Case> {
    trace!("body in {}D, flags {flags}, as maps: {as_maps}", body.dim);
    let points: Vec<Point> = control_points(body).chunks(body.dim).map(Vec::from).collect();
    let body = if as_maps { &Body::new(body.dim, body.patches.iter().map(as_map)) } else { body };
    let mut case = Case::new(allowed(body.try_region(flags))?, &points);
    case.accuracy += ACCURACY;
    Some(case)
}

/// A spline of one span on the unit box, as the caller's own patch.
fn as_map(patch: &Patch) -> Patch {
    let Surface::Nurbs(nurbs) = patch.surface.clone() else { return patch.clone() };
    if nurbs.breaks().iter().any(|breaks| *breaks != [0.0, 1.0]) {
        return patch.clone();
    }
    let calls = AtomicUsize::new(0);
    let map = Patch::mapped(move |t, point, tangents| {
        let (x, slopes) = nurbs.at(&t.iter().map(|t| t.clamp(1e-100, 1f64.next_down())).collect::<Point>());
        point.copy_from_slice(&x);
        tangents.copy_from_slice(&slopes.concat());
        i32::from(calls.fetch_add(1, Ordering::Relaxed) > MAX_CALLS)
    });
    Patch { surface: map.surface, ..patch.clone() }
}

fn control_points(body: &Body) -> Vec<f64> {
    let of_patch = |patch: &Patch| {
        trace!("patch with flags {}, trimmed: {}", patch.flags, patch.domain.is_some());
        match &patch.surface {
            Surface::Facet(points) => {
                trace!("  facet {points:?}");
                points.clone()
            }
            Surface::Nurbs(nurbs) => {
                trace!("  {nurbs:?}");
                nurbs.points.clone()
            }
            Surface::Triangle { degree, points, weights } => {
                trace!("  triangle of degree {degree}, {points:?}, {weights:?}");
                points.clone()
            }
            Surface::Mapped(_) => unreachable!("maps are made later"),
        }
    };
    body.patches.iter().flat_map(of_patch).collect()
}

fn draw_weights(input: &mut Input, n: usize) -> Option<Vec<f64>> {
    input.one_in(2).then(|| (0..n).map(|_| input.pick(&[1.0, 1.0, 0.7, 2.0, 0.1, 10.0])).collect())
}

/// From 0 to 1 and clamped. Inner knots may be close, or repeat as often as keeps the curve in one piece.
fn clamped_knots(input: &mut Input, degree: usize, size: usize) -> Vec<f64> {
    let mut knots = vec![0.0; degree + 1];
    for _ in degree..size {
        let (last, may_repeat) =
            (knots[knots.len() - 1], knots[knots.len() - degree] < knots[knots.len() - 1]);
        let is_inner = knots.len() < size;
        let step = input.pick(&[1.0, 1.0, 0.3, 1e-4, if may_repeat && is_inner { 0.0 } else { 2.0 }]);
        knots.push(last + step);
    }
    let end = knots[size];
    knots.resize(size + degree + 1, end);
    knots.iter().map(|knot| knot / end).collect()
}

/// A spline from one point to another.
fn curve_between(input: &mut Input, from: &[f64], to: &[f64]) -> Nurbs {
    let degree = 1 + input.below(3);
    let size = degree + 1 + input.below(3);
    let (bulge, mut points) = (input.pick(&[0.1, 0.5, 0.0]), from.to_vec());
    for i in 1..size - 1 {
        let on_chord = step(from, i as f64 / (size - 1) as f64, &step(to, -1.0, from));
        points.extend(step(&on_chord, bulge, &input.lattice_point(2)));
    }
    points.extend(to);
    let curve = Nurbs::curve(degree as i32, &clamped_knots(input, degree, size), &points);
    Nurbs { weights: draw_weights(input, size), ..curve }
}

fn curved_loop(input: &mut Input) -> Body {
    let (shape, _) = draw_polygon(input);
    let mut patches = Vec::new();
    for edge in shape.parts() {
        let [from, to] = [0, 1].map(|end| &shape.points[edge[end]][..]);
        match input.below(5) {
            0 | 1 => patches.push(Patch::facet(&[from, to].concat())),
            2 => patches.push(curve_between(input, from, to).patch()),
            3 => patches.push(curve_between(input, to, from).with_knots_moved(0.1, 7.0).patch().reversed()),
            _ => {
                let (curve, t) = (curve_between(input, from, to), input.pick(&[0.5, 0.3, 1e-9]));
                trace!("a curve is divided at {t}");
                patches.push(curve.clone().patch().over_box(&[0.0], &[t]));
                patches.push(curve.patch().over_box(&[t], &[1.0]));
            }
        }
    }
    Body::new(2, patches)
}

fn revolved(input: &mut Input) -> Body {
    let profile = [[0.0, 0.0], [1.0, 0.5 * input.whole()], [0.0, 1.0]];
    let turned =
        |ends: &[[f64; 2]]| curve_between(input, &ends[0], &ends[1]).revolved(&Nurbs::arc(0, 4)).patch();
    Body::new(3, profile.windows(2).map(turned))
}

/// Two curves that enclose part of the unit square.
fn lens(input: &mut Input) -> [Nurbs; 2] {
    let [a, b] = [[0.25, 0.5], [0.75, input.pick(&[0.5, 0.25, 0.6])]];
    [(a, b), (b, a)].map(|(from, to)| {
        let mut curve = curve_between(input, &from, &to);
        curve.points.iter_mut().for_each(|x| *x = x.clamp(0.0, 1.0));
        curve
    })
}

/// The plane z = height over the unit square, whose parameters are x and y whatever its knots.
fn plane(input: &mut Input, height: f64) -> Nurbs {
    let breaks: &[f64] = input.pick(&[&[0.0, 1.0][..], &[0.0, 0.5, 1.0], &[0.0, 0.25, 0.6, 1.0]]);
    let points = breaks.iter().flat_map(|&y| breaks.iter().flat_map(move |&x| [x, y, height])).collect();
    let (knots, size) = ([&[0.0], breaks, &[1.0]].concat(), breaks.len() as i32);
    Nurbs { degrees: vec![1, 1], sizes: vec![size; 2], knots: Some(knots.repeat(2)), points, weights: None }
}

/// A prism over a lens, whose ends are trimmed planes.
fn extruded(input: &mut Input) -> Body {
    let curves = lens(input);
    trace!("trims {curves:?}");
    let trims = Body::new(2, curves.clone().map(Nurbs::patch));
    // The walls turn with the curves, so the ends must too.
    let Some(area) = allowed(trims.try_region(SBC_AS_GIVEN).and_then(|region| region.moments(0, None, 1.0)))
    else {
        return bodies::cone();
    };
    let wall = |curve: Nurbs| {
        let points =
            [0.0, 1.0].iter().flat_map(|&z| curve.points.chunks(2).flat_map(move |p| [p[0], p[1], z]));
        let wall = Nurbs {
            degrees: vec![curve.degrees[0], 1],
            sizes: vec![curve.sizes[0], 2],
            knots: curve.knots.as_ref().map(|knots| [knots, &[0.0, 0.0, 1.0, 1.0][..]].concat()),
            points: points.collect(),
            weights: curve.weights.as_ref().map(|weights| weights.repeat(2)),
        };
        if area[0] < 0.0 { wall.patch().reversed() } else { wall.patch() }
    };
    let [Some(bottom), Some(top)] = [0; 2].map(|_| allowed(trims.try_region(0))) else {
        return bodies::cone();
    };
    let ends = [plane(input, 0.0).patch().over(bottom).reversed(), plane(input, 1.0).patch().over(top)];
    Body::new(3, curves.map(wall).into_iter().chain(ends))
}

/// A unit cube with a bumpy top, which a trimming curve divides between two patches.
fn tiled(input: &mut Input) -> Option<Body> {
    let degree = 1 + input.below(3);
    let size = degree + 1 + input.below(3);
    let mut points = Vec::new();
    for (j, i) in (0..size).flat_map(|j| (0..size).map(move |i| (j, i))) {
        let bump = if i % (size - 1) == 0 || j % (size - 1) == 0 { 0.0 } else { 0.2 * input.whole() };
        points.extend([i as f64 / (size - 1) as f64, j as f64 / (size - 1) as f64, 1.0 + bump]);
    }
    let knots = Some([0; 2].map(|_| clamped_knots(input, degree, size)).concat());
    let (degrees, sizes) = (vec![degree as i32; 2], vec![size as i32; 2]);
    let top = Nurbs { degrees, sizes, knots, points, weights: draw_weights(input, size * size) };

    let [from, to] = [0.0, 1.0].map(|y| [input.pick(&[0.5, 0.25, 0.0, 1.0, 1.0 / 3.0]), y]);
    let mut seam = curve_between(input, &from, &to);
    seam.points.iter_mut().for_each(|x| *x = x.clamp(0.0, 1.0));
    trace!("seam {seam:?}");
    let tile = |x: f64| {
        let rim = [to, [x, 1.0], [x, 0.0], from];
        let edges = rim.windows(2).map(|ends| Patch::facet(&ends.concat()));
        let domain = allowed(Body::new(2, edges.chain([seam.clone().patch()])).try_region(0))?;
        Some(top.clone().patch().over(domain))
    };
    let mut cube = shapes::cube(0.0, 1.0);
    cube.faces.remove(1);
    Some(bodies::facets_of(&cube).plus(&Body::new(3, [tile(0.0)?, tile(1.0)?])))
}

fn facets(input: &mut Input) -> Body {
    let mut shape = if input.one_in(2) { shapes::u_prism() } else { shapes::cube(0.0, 1.0) };
    (0..input.below(4)).for_each(|_| crate::cells::move_a_point(input, &mut shape.points));
    bodies::facets_of(&shape)
}

fn raw_patch(input: &mut Input, dim: usize) -> Patch {
    let lattice = |input: &mut Input, n: usize| input.lattice_point(n * dim);
    match input.below(6) {
        0 => {
            let n = dim + input.below(3);
            return Patch::facet(&lattice(input, n));
        }
        1 if dim == 3 => {
            let degree = 1 + input.below(3);
            let n = (degree + 1) * (degree + 2) / 2;
            return Patch::triangle(degree as i32, &lattice(input, n), draw_weights(input, n).as_deref());
        }
        _ => {}
    }
    let spread = if dim == 4 { 1 } else { 3 };
    let degrees: Vec<usize> = (1..dim).map(|_| 1 + input.below(spread)).collect();
    let sizes: Vec<usize> = degrees.iter().map(|degree| degree + 1 + input.below(spread)).collect();
    let mut knots: Vec<f64> = (0..dim - 1).flat_map(|k| clamped_knots(input, degrees[k], sizes[k])).collect();
    for _ in 0..input.below(3) {
        let i = input.below(knots.len());
        knots[i] = knots[i.saturating_sub(input.below(2))] + input.nudge();
    }
    let n = sizes.iter().product();
    let [degrees, sizes] = [degrees, sizes].map(|list| list.iter().map(|&n| n as i32).collect());
    let (points, weights) = (lattice(input, n), draw_weights(input, n));
    let patch = Nurbs { degrees, sizes, knots: Some(knots), points, weights }.patch();
    match raw_domain(input, dim - 1) {
        Some(domain) => patch.over(domain),
        None => patch,
    }
}

/// Mostly within the unit box, and often on its edges or on knot lines.
fn raw_domain(input: &mut Input, dim: usize) -> Option<Region> {
    let into_box = |x: &[f64]| x.iter().map(|x| (0.5 + 0.25 * x).clamp(-1e-4, 1.0)).collect::<Point>();
    allowed(match input.below(4) {
        0 => return None,
        1 if dim == 2 => {
            let body = curved_loop(input).mapped(into_box);
            trace!("domain:");
            control_points(&body);
            body.try_region(0)
        }
        2 if dim > 1 => {
            let shape = Cell::draw(input, dim).shape.mapped(|x| into_box(x));
            trace!("domain {shape:?}");
            shape.try_region(if input.one_in(4) { SBC_AS_GIVEN } else { 0 })
        }
        _ => {
            let [low, high] = [0; 2].map(|_| into_box(&input.direction(dim)));
            trace!("domain from {low:?} to {high:?}");
            Region::with(|region| region.set_box(&low, &high))
        }
    })
}
