//! Tensor-product splines, checked and cut into Bezier spans.

use super::knots::{bezier_knots, check_knots, clamp_span};
use crate::host::error::{Result, ensure};
use crate::host::limits::{self, MAX_CORNERS, MAX_DIM, MAX_SPLINE_DEGREE, MAX_WEIGHT_RATIO};
use crate::host::list::List;
use crate::host::pack::clone_and_pack;
use crate::host::scratch::scratch_list;
use crate::math::vector::{Point, fit, scale};

/// The caller's arrays. Empty `knots` are one span on [0, 1], and empty `weights` are all 1.
#[derive(Clone, Copy)]
pub struct SplineInput<'a> {
    pub degrees: &'a [i32],
    pub sizes: &'a [i32],
    pub knots: &'a [f64],
    pub points: &'a [f64],
    pub weights: &'a [f64],
}

impl SplineInput<'_> {
    /// Checks the degrees and sizes, and returns the numbers of control points and of knots.
    pub fn lengths(degrees: &[i32], sizes: &[i32]) -> Result<(usize, usize)> {
        let (mut n_points, mut n_knots) = (1usize, 0);
        for (k, (&degree, &size)) in degrees.iter().zip(sizes).enumerate() {
            check_degree(degree)?;
            ensure!(
                size > degree,
                Argument,
                "sizes[{k}] is {size}, but degree {degree} needs more control points"
            );
            n_points = n_points.saturating_mul(size as usize);
            n_knots += size as usize + degree as usize + 1;
        }
        ensure!(n_points <= MAX_CORNERS, Limit, "the control points are past the limit of {MAX_CORNERS}");
        Ok((n_points, n_knots))
    }

    /// Checks the degree of a Bezier triangle, and returns its number of control points.
    pub fn triangle_length(degree: i32) -> Result<usize> {
        check_degree(degree).map(|degree| (degree + 1) * (degree + 2) / 2)
    }
}

fn check_degree(degree: i32) -> Result<usize> {
    limits::check_range("the degree of a patch", degree, 1, MAX_SPLINE_DEGREE)
}

#[derive(Default)]
pub struct Spline {
    pub dim: usize,
    pub degrees: [usize; MAX_DIM],
    pub is_rational: bool,
    /// Control points are read relative to this, so that distance from zero costs no digits.
    origin: Point,
    /// The first corner of each span, relative to the origin. The span's net is relative to that, or the
    /// tangents of a short span would carry the rounding of the whole spline.
    corners: List<f64>,
    /// For each parameter, the ends of its spans.
    breaks: [List<f64>; MAX_DIM],
    /// The Bezier net of each span, first parameter fastest. A rational net is homogeneous.
    nets: List<f64>,
}
clone_and_pack!(Spline { dim, degrees, is_rational, origin, corners, breaks, nets });

impl Spline {
    pub fn breaks(&self, parameter: usize) -> &[f64] {
        &self.breaks[parameter]
    }

    /// The numbers that make one control point.
    #[inline(always)]
    pub fn width(&self) -> usize {
        self.dim + usize::from(self.is_rational)
    }

    fn net_points(&self) -> usize {
        self.degrees[..self.dim - 1].iter().map(|degree| degree + 1).product()
    }

    #[inline(always)]
    pub fn net(&self, span: usize) -> &[f64] {
        let len = self.net_points() * self.width();
        &self.nets[span * len..][..len]
    }

    /// One coordinate of what the span's net is relative to, less `about`.
    #[inline(always)]
    pub fn offset(&self, span: usize, axis: usize, about: f64) -> f64 {
        (self.origin[axis] - about) + self.corners[span * self.dim + axis]
    }

    pub fn set(&mut self, dim: usize, input: SplineInput) -> Result {
        let rank = dim - 1;
        let mut controls = scratch_list!(f64);
        self.read_controls(dim, input.points, input.weights, &mut controls)?;
        // For each parameter: its knots, and the position among them of each span's start.
        let (mut knots, mut starts) = ([&[][..]; MAX_DIM], scratch_list!(usize));
        let mut rest = input.knots;
        for k in 0..rank {
            let (degree, size) = (input.degrees[k] as usize, input.sizes[k] as usize);
            self.degrees[k] = degree;
            knots[k] = if input.knots.is_empty() {
                ensure!(
                    size == degree + 1,
                    Argument,
                    "knots is NULL, so sizes[{k}] must be {}, not {size}",
                    degree + 1
                );
                bezier_knots(degree)
            } else {
                rest.split_off(..size + degree + 1).unwrap_or_default()
            };
            check_knots(knots[k], degree)
                .map_err(|error| error.within(format_args!("the knots of parameter {k}")))?;
            let spans = (degree..size).filter(|&i| knots[k][i] < knots[k][i + 1]);
            self.breaks[k].refill(spans.clone().map(|i| knots[k][i]).chain([knots[k][size]]));
            starts.extend(spans);
        }
        let n_spans: usize = self.breaks[..rank].iter().map(|breaks| breaks.len() - 1).product();
        let n_points = n_spans.saturating_mul(self.net_points());
        ensure!(n_points <= MAX_CORNERS, Limit, "the spans hold more than {MAX_CORNERS} Bezier points");

        self.nets.clear();
        for span in 0..n_spans {
            let (mut start, mut rest, mut skipped) = ([0; MAX_DIM], span, 0);
            for k in 0..rank {
                let count = self.breaks[k].len() - 1;
                start[k] = starts[skipped + rest % count];
                (rest, skipped) = (rest / count, skipped + count);
            }
            self.add_span(&controls, input.sizes, &knots, &start);
        }
        self.move_nets_to_corners();
        Ok(())
    }

    /// The triangle as a square that is swept from its corner (0, 0): u = ρ (1 - t), v = ρ t.
    /// Row i + j of the triangle is then a curve in t of that degree, which is raised to the full degree.
    pub fn set_triangle(&mut self, degree: usize, points: &[f64], weights: &[f64]) -> Result {
        let mut controls = scratch_list!(f64);
        self.read_controls(3, points, weights, &mut controls)?;
        let (side, width) = (degree + 1, self.width());
        self.degrees[..2].fill(degree);
        self.breaks[..2].iter_mut().for_each(|breaks| breaks.assign(&[0.0, 1.0]));
        self.nets.reset(side * side * width, 0.0);
        for (row, entry) in (0..side).flat_map(|row| (0..width).map(move |entry| (row, entry))) {
            let mut curve = [0.0; MAX_SPLINE_DEGREE + 1];
            (0..=row).for_each(|j| {
                curve[j] = controls[(j * side - j * j.saturating_sub(1) / 2 + row - j) * width + entry]
            });
            for raised in row + 1..side {
                for j in (1..=raised).rev() {
                    curve[j] += (curve[j - 1] - curve[j]) * (j as f64 / raised as f64);
                }
            }
            (0..side).for_each(|j| self.nets[(j * side + row) * width + entry] = curve[j]);
        }
        self.move_nets_to_corners();
        Ok(())
    }

    fn move_nets_to_corners(&mut self) {
        let (dim, width, len) = (self.dim, self.width(), self.net_points() * self.width());
        let weight = |control: &[f64]| control.get(dim).copied().unwrap_or(1.0);
        self.corners.clear();
        for net in self.nets.chunks_mut(len) {
            let corner = scale::<MAX_DIM>(fit(&net[..dim]), 1.0 / weight(&net[..width]));
            self.corners.extend_from_slice(&corner[..dim]);
            for control in net.chunks_mut(width) {
                let weight = weight(control);
                (0..dim).for_each(|axis| control[axis] -= weight * corner[axis]);
            }
        }
    }

    fn read_controls(
        &mut self,
        dim: usize,
        points: &[f64],
        weights: &[f64],
        controls: &mut List<f64>,
    ) -> Result {
        let heaviest = weights.iter().copied().fold(0.0, f64::max);
        for (k, &weight) in weights.iter().enumerate() {
            ensure!(
                weight > 0.0 && weight.is_finite(),
                Argument,
                "weights[{k}] is {weight}, but a weight must be positive"
            );
        }
        ensure!(
            weights.iter().all(|weight| weight * MAX_WEIGHT_RATIO >= heaviest),
            Limit,
            "the ratio of the weights is past the limit of {MAX_WEIGHT_RATIO:e}"
        );
        (self.dim, self.origin) = (dim, fit(&points[..dim]));
        self.is_rational = weights.iter().any(|&weight| weight != heaviest);
        for (k, point) in points.chunks(dim).enumerate() {
            limits::check_point(point, format_args!("control point {k} (from 0)"))?;
            let weight = if self.is_rational { weights[k] / heaviest } else { 1.0 };
            controls.extend((0..dim).map(|axis| weight * (point[axis] - self.origin[axis])));
            controls.extend(self.is_rational.then_some(weight));
        }
        Ok(())
    }

    /// Appends the net of the span that starts at `knots[k][start[k]]` in each parameter.
    fn add_span(&mut self, controls: &[f64], sizes: &[i32], knots: &[&[f64]], start: &[usize]) {
        let (rank, width, first) = (self.dim - 1, self.width(), self.nets.len());
        for mut point in 0..self.net_points() {
            let (mut control, mut stride) = (0, 1);
            for k in 0..rank {
                control += stride * (start[k] - self.degrees[k] + point % (self.degrees[k] + 1));
                (point, stride) = (point / (self.degrees[k] + 1), stride * sizes[k] as usize);
            }
            self.nets.extend_from_slice(&controls[control * width..][..width]);
        }
        let mut stride = width;
        for k in 0..rank {
            let degree = self.degrees[k];
            for block in self.nets[first..].chunks_mut(stride * (degree + 1)) {
                clamp_span(&knots[k][start[k] - degree..], degree, block);
            }
            stride *= degree + 1;
        }
    }
}
