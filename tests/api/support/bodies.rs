//! Curved regions with known integrals.

use std::f64::consts::{FRAC_1_SQRT_2, PI, TAU};

use super::nurbs::Nurbs;
use super::patch::{Body, Patch};
use super::shape::{Point, Shape};

/// A box whose faces bulge by 0.35 of their half widths. With [1.35, 1, 0.75] it is the paper's.
pub fn pillow_of(half_widths: &[f64]) -> Body {
    let dim = half_widths.len();
    let face = |k: usize| {
        let (axis, side) = (k / 2, [-1.0, 1.0][k % 2]);
        let count = 3usize.pow(dim as u32 - 1);
        let mut points = Vec::new();
        for i in 0..count {
            let mut x: Vec<f64> = (0..dim as u32 - 1).map(|j| (i / 3usize.pow(j) % 3) as f64 - 1.0).collect();
            let bulge = if i == count / 2 { 0.35 * 2f64.powi(dim as i32 - 1) } else { 0.0 };
            x.insert(axis, side * (1.0 + bulge));
            points.extend(x.iter().zip(half_widths).map(|(x, h)| x * h));
        }
        let patch = Nurbs::bezier(&vec![2; dim - 1], &points).patch();
        if axis % 2 == k % 2 { patch.reversed() } else { patch }
    };
    Body::new(dim, (0..2 * dim).map(face))
}

pub fn pillow() -> Body {
    pillow_of(&[1.35, 1.0, 0.75])
}

/// Radii 3 and 1, over [0, 4]^2 in 16 spans.
pub fn torus_surface() -> Nurbs {
    Nurbs::circle([3.0, 0.0], 1.0).revolved(&Nurbs::arc(0, 4))
}

pub fn torus() -> Body {
    Body::new(3, [torus_surface().patch()])
}

/// The integrals of exp(x + y + z).
pub const EXP_OVER_PILLOW: f64 = 22.3142194205639;
pub const EXP_OVER_TORUS: f64 = 1230.68155725426;

/// The unit sphere of any dimension as one patch, with a seam and poles.
pub fn sphere_surface(dim: usize) -> Nurbs {
    let half = Nurbs::arc(3, 2);
    match dim {
        2 => Nurbs::arc(0, 4),
        _ => (3..dim).fold(half.clone(), |profile, _| profile.revolved(&half)).revolved(&Nurbs::arc(0, 4)),
    }
}

pub fn ball(dim: usize) -> Body {
    Body::new(dim, [sphere_surface(dim).patch()])
}

/// Radius and height 1. Both patches have a collapsed edge.
pub fn cone() -> Body {
    let lines = [[0.0, 0.0, 1.0, 0.0], [1.0, 0.0, 0.0, 1.0]];
    Body::new(3, lines.map(|line| Nurbs::bezier(&[1], &line).revolved(&Nurbs::arc(0, 4)).patch()))
}

/// The unit quarter disc, closed by two segments after the given arc.
pub fn quarter_disc_of(arc: Patch) -> Body {
    Body::new(2, [arc, Patch::facet(&[0.0, 1.0, 0.0, 0.0]), Patch::facet(&[0.0, 0.0, 1.0, 0.0])])
}

/// `w` changes only the speed along the arc.
pub fn quarter_disc(w: f64) -> Body {
    quarter_disc_of(Nurbs::arc(0, 1).weighted(&[1.0, w * FRAC_1_SQRT_2, w * w]).patch())
}

/// A uniform periodic spline round the control points (±1, ±1).
pub fn periodic_curve(degree: usize) -> Nurbs {
    let corners = [[1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0], [1.0, -1.0]];
    let xy: Vec<f64> = (0..4 + degree).flat_map(|i| corners[i % 4]).collect();
    Nurbs::curve(degree as i32, &(0..5 + 2 * degree).map(|i| i as f64).collect::<Vec<_>>(), &xy)
}

/// The unit cube less a cylinder of radius 1/4: four facets, two trimmed planes, and the bore.
pub fn drilled_cube() -> Body {
    let corners = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]];
    let edges = [0, 1, 2, 3].map(|i| (corners[i], corners[(i + 1) % 4]));
    let sides = edges.map(|([a, b], [c, d])| Patch::facet(&[a, b, 0.0, c, d, 0.0, c, d, 1.0, a, b, 1.0]));
    let outline = edges.map(|(from, to)| Patch::facet(&[from, to].concat()));
    let hole = Nurbs::circle([0.5, 0.5], 0.25).patch().reversed();
    let trims = Body::new(2, outline.into_iter().chain([hole]));
    let plane = |z: f64| {
        let points = [0.0, 0.0, z, 1.0, 0.0, z, 0.0, 1.0, z, 1.0, 1.0, z];
        Nurbs::bezier(&[1, 1], &points).patch().over(trims.region())
    };
    let wall = Nurbs::bezier(&[1], &[0.25, 1.0, 0.25, 0.0]).revolved(&Nurbs::arc(0, 4));
    let bore = Body::new(3, [wall.patch()]).placed(1.0, &[0.5, 0.5, 0.0]);
    Body::new(3, sides.into_iter().chain([plane(0.0).reversed(), plane(1.0)])).plus(&bore)
}

/// The unit corner tetrahedron in Bezier triangles, whose inner control points are pushed about.
pub fn bulging_tetrahedron(degree: usize, rational: bool) -> Body {
    let corners = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
    let face = |[o, u, v]: [usize; 3]| {
        let (mut points, mut weights) = (Vec::new(), Vec::new());
        for (i, j) in (0..=degree).flat_map(|j| (0..=degree - j).map(move |i| (i, j))) {
            let [a, b, c] = [degree - i - j, i, j].map(|n| n as f64 / degree as f64);
            let [x, y, z] = [0, 1, 2].map(|k| a * corners[o][k] + b * corners[u][k] + c * corners[v][k]);
            points.extend([x + 0.4 * y * z, y + 0.3 * x * (x - 1.0), z + 0.5 * x * y]);
            weights.push(1.0 + x * y + 0.7 * z * z);
        }
        Patch::triangle(degree as i32, &points, rational.then_some(&weights))
    };
    Body::new(3, [[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]].map(face))
}

/// The unit circle by sine and cosine, once round over [0, 1].
pub fn mapped_circle() -> Patch {
    Patch::mapped(|t, x, tangent| {
        let (sin, cos) = (TAU * t[0]).sin_cos();
        x.copy_from_slice(&[cos, sin]);
        tangent.copy_from_slice(&[-TAU * sin, TAU * cos]);
        0
    })
}

/// The unit circle over [0, 2 pi]. `spoil` gets each point and tangent, and gives the map's return value.
pub fn circle_by_angle(spoil: fn(&mut [f64], &mut [f64]) -> i32) -> Body {
    let circle = Patch::mapped(move |t, x, tangent| {
        let (sin, cos) = t[0].sin_cos();
        x.copy_from_slice(&[cos, sin]);
        tangent.copy_from_slice(&[-sin, cos]);
        spoil(x, tangent)
    });
    Body::new(2, [circle.over_box(&[0.0], &[TAU])])
}

/// The unit sphere by longitude and latitude, over the unit square.
pub fn mapped_sphere() -> Patch {
    Patch::mapped(|t, x, tangents| {
        let ((s, c), (z, r)) = ((TAU * t[0]).sin_cos(), (PI * (t[1] - 0.5)).sin_cos());
        x.copy_from_slice(&[r * c, r * s, z]);
        tangents.copy_from_slice(&[-TAU * r * s, TAU * r * c, 0.0, -PI * z * c, -PI * z * s, PI * r]);
        0
    })
}

/// Between z = 0 and z = 1 - x^2 - y^2: two mapped patches, trimmed to the given unit disc.
pub fn dome(disc: &Body) -> Body {
    let graph = |height: f64| {
        let map = Patch::mapped(move |t, x, tangents| {
            x.copy_from_slice(&[t[0], t[1], height * (1.0 - t[0] * t[0] - t[1] * t[1])]);
            tangents.copy_from_slice(&[1.0, 0.0, -2.0 * height * t[0], 0.0, 1.0, -2.0 * height * t[1]]);
            0
        });
        map.over(disc.region())
    };
    Body::new(3, [graph(1.0), graph(0.0).reversed()])
}

/// One body for each kind of patch, with its measure.
pub fn assortment() -> Vec<(&'static str, Body, f64)> {
    vec![
        ("quarter disc", quarter_disc(2.0), PI / 4.0),
        ("periodic cubic", Body::new(2, [periodic_curve(3).patch()]), 122.0 / 45.0),
        ("mapped disc", Body::new(2, [mapped_circle()]), PI),
        ("pillow", pillow(), 11.88),
        ("torus", torus(), 6.0 * PI * PI),
        ("cone", cone(), PI / 3.0),
        ("drilled cube", drilled_cube(), 1.0 - PI / 16.0),
        ("flat triangles", bulging_tetrahedron(1, true), 1.0 / 6.0),
        ("dome", dome(&Body::new(2, [mapped_circle()])), PI / 2.0),
    ]
}

/// Each part of a polygon or polyhedron as a flat patch.
pub fn facets_of(shape: &Shape) -> Body {
    let facet = |part: &Vec<usize>| {
        Patch::facet(&part.iter().flat_map(|&i| shape.points[i].clone()).collect::<Point>())
    };
    Body::new(shape.dim(), shape.parts().iter().map(facet))
}
