//! Signed rules, with the kernel in the weights, for polynomials over a segment or a triangle.

use super::kernel::{Kernel, Node, ZERO};
use super::space::{Vector, normal};
use crate::support::wide::{Wide, wide};

type Rule = Vec<(Vector, Wide)>;

pub fn rule(kernel: &Kernel, corners: &[Vector]) -> Rule {
    if let &[a, b] = corners {
        let (mut moments, length) = (zeros(kernel), (b - a).dot(b - a).sqrt());
        for node in kernel.graded(a, b) {
            Kernel::add_powers(&mut moments, node.t, node.weight * length * kernel.at(node.squared));
        }
        return kernel.rule_for(moments).map(|(t, weight)| (a + (b - a) * t, weight)).collect();
    }
    let (up, middle) = (normal(corners).unit(), Vector::average(corners));
    let radius = corners.iter().map(|&x| (x - middle).length()).fold(0.0, f64::max);
    let (pole, direction) = pole_and_direction(kernel, corners, up);
    let edges = (0..3).map(|i| (corners[i], corners[(i + 1) % 3]));
    match pole.filter(|&pole| (pole - middle).length() < 4.0 * radius) {
        Some(pole) => {
            let radial = Radial::new(kernel, kernel.across(pole), 5.0 * radius);
            edges.flat_map(|edge| sector(kernel, edge, pole, up, &radial)).collect()
        }
        None => edges.flat_map(|edge| strip(kernel, edge, middle, direction, up)).collect(),
    }
}

fn zeros(kernel: &Kernel) -> Vec<Wide> {
    vec![Wide::default(); kernel.degree + 1]
}

/// A point of the triangle's plane about which r^2 is a constant plus a quadratic form, unless the set is
/// parallel; and a direction along which the kernel is smooth on the triangle if that point is far.
fn pole_and_direction(kernel: &Kernel, corners: &[Vector], up: Vector) -> (Option<Vector>, Vector) {
    let (height, any) = (corners[0].dot(up), (corners[1] - corners[0]).unit());
    let in_plane = |v: Vector| Some(v - up * v.dot(up)).filter(|v| v.length() > 1e-24).map(Vector::unit);
    match kernel.basis[..] {
        [] => (Some(up * height), any),
        [e] => {
            let pole = (e.dot(up).round().abs() > 1e-24).then(|| e * (height / e.dot(up)));
            (pole, in_plane(e).unwrap_or(any))
        }
        _ => {
            let (m, middle) = (kernel.basis[0].cross(kernel.basis[1]), Vector::average(corners));
            let pole = in_plane(m).map(|g| middle - g * (m.dot(middle) / m.dot(g)));
            (pole, in_plane(m).unwrap_or(any))
        }
    }
}

/// The signed triangle between the pole and an edge.
fn sector(kernel: &Kernel, (a, b): (Vector, Vector), pole: Vector, up: Vector, radial: &Radial) -> Rule {
    let area = (a - pole).cross(b - pole).dot(up);
    // An edge that meets a line or lies in a plane has no sector, however ill-conditioned the pole is.
    let meets_line = kernel.basis.len() == 1 && kernel.crossing(a, b).is_some();
    if area.round().abs() < ZERO || meets_line || (kernel.holds(a) && kernel.holds(b)) {
        return Vec::new();
    }
    let inner = |node: &Node, x: Vector| (area, radial.moments(node.squared, x - pole));
    swept(kernel, (a, b), |_| pole, inner)
}

/// Green's theorem: the signed trapezium between an edge and the line through `middle` across `direction`.
fn strip(kernel: &Kernel, (a, b): (Vector, Vector), middle: Vector, direction: Vector, up: Vector) -> Rule {
    let width = direction.cross(b - a).dot(up);
    if width.round().abs() < ZERO {
        return Vec::new();
    }
    let (height, slope) = (|x: Vector| (x - middle).dot(direction), kernel.across(direction));
    let inner = |node: &Node, x: Vector| {
        let (mut moments, height) = (zeros(kernel), height(x));
        let (linear, quadratic) = (wide(2.0) * kernel.across(x).dot(slope), slope.dot(slope));
        let parallel = slope.length() < ZERO;
        for &(t, weight) in kernel.gauss {
            let back = if parallel { wide(0.0) } else { (t - wide(1.0)) * height };
            let squared = node.squared + back * (linear + back * quadratic);
            Kernel::add_powers(&mut moments, t, weight * kernel.at(squared));
        }
        (width * height, moments)
    };
    swept(kernel, (a, b), |x| x - direction * height(x), inner)
}

/// The rule on the segments from `foot(x)` to each x of the edge. `inner` gives a factor, and the
/// integrals of the powers of the parameter along one segment.
fn swept(
    kernel: &Kernel,
    (a, b): (Vector, Vector),
    foot: impl Fn(Vector) -> Vector,
    inner: impl Fn(&Node, Vector) -> (Wide, Vec<Wide>),
) -> Rule {
    let mut table = vec![zeros(kernel); kernel.degree + 1];
    for node in kernel.graded(a, b) {
        let (factor, moments) = inner(&node, a + (b - a) * node.t);
        for (row, moment) in table.iter_mut().zip(moments) {
            Kernel::add_powers(row, node.t, node.weight * factor * moment);
        }
    }
    let rows: Vec<Vec<_>> = table.into_iter().map(|row| kernel.rule_for(row).collect()).collect();
    let segment = |i: usize| {
        let x = a + (b - a) * rows[0][i].0;
        let start = foot(x);
        kernel
            .rule_for(rows.iter().map(|row| row[i].1).collect())
            .map(move |(t, w)| (start + (x - start) * t, w))
    };
    (0..=kernel.degree).flat_map(segment).collect()
}

/// Integrals along rays from a pole, which is `gap` from the set.
struct Radial<'a> {
    kernel: &'a Kernel,
    gap_squared: Wide,
    /// At doubling lengths s, the integrals of s^(k+1) times the kernel so far. Empty if there is no gap.
    table: Vec<(f64, Vec<Wide>)>,
}

impl Radial<'_> {
    fn new(kernel: &Kernel, gap: Vector, reach: f64) -> Radial<'_> {
        let mut radial = Radial { kernel, gap_squared: gap.dot(gap), table: Vec::new() };
        if kernel.basis.is_empty() && gap.length() > ZERO {
            radial.table.push((0.0, zeros(kernel)));
            let mut length = gap.length() / 2.0;
            while length < reach {
                radial.table.push((length, radial.up_to(wide(length))));
                length *= 2.0;
            }
        }
        radial
    }

    fn up_to(&self, length: Wide) -> Vec<Wide> {
        let (from, mut sums) = self.table.iter().rfind(|(from, _)| *from < length.round()).unwrap().clone();
        let width = length - wide(from);
        for &(t, weight) in self.kernel.gauss {
            let s = wide(from) + width * t;
            Kernel::add_powers(&mut sums, s, weight * width * s * self.kernel.at(self.gap_squared + s * s));
        }
        sums
    }

    /// The integrals over [0, 1] of t^(k+1) times the kernel at pole + t ray. `squared` is r^2 at its end.
    fn moments(&self, squared: Wide, ray: Vector) -> Vec<Wide> {
        if self.table.is_empty() {
            let (end, kernel) = (self.kernel.at(squared), self.kernel);
            return (0..=kernel.degree).map(|k| end / (wide(k as f64 + 2.0) - kernel.beta)).collect();
        }
        let length = ray.dot(ray).sqrt();
        let (mut sums, inverse) = (self.up_to(length), wide(1.0) / length);
        let mut factor = inverse;
        for sum in &mut sums {
            factor = factor * inverse;
            *sum = *sum * factor;
        }
        sums
    }
}
