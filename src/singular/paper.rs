//! The paper's singular rules, with given orders and nothing automatic.
//!
//! Faces are sampled by equation (7), and the samples are collapsed onto the set: (20) for a point, (27) for a line.

use super::collapse::{Collapse, Onto};
use super::emitter::Emitter;
use super::frame::SourceFrame;
use super::nearest;
use crate::host::error::Result;
use crate::host::limits::MAX_DIM;
use crate::host::scratch::scratch_list;
use crate::index::loops::{Loops, edges};
use crate::math::bounds::Bounds;
use crate::math::linear::normal_through;
use crate::math::scaled;
use crate::math::sinh::Sinh;
use crate::math::vector::{Point, add_scaled, cross, dot, fit, lerp, norm, scale, sub, unit};
use crate::reference::gauss::{self, Node};
use crate::reference::product_len;
use crate::region::{Cell, Shape};
use crate::sweep::stream::stream;
use crate::sweep::{Options, curved};

/// Below the first share of τ, a distance l is rounding. Beyond the second, in lengths of the edge, the transfer is
/// linear and would only lose digits.
const TRANSFER_RANGE: [f64; 2] = [1e-15, 1e4];
/// A facet whose heights along a line differ by no more than this many resolutions is parallel to it.
const PARALLEL: f64 = 4.0;

/// Takes a point of the frame, its area and its unit normal.
type VisitSample<'a> = &'a mut dyn FnMut(&Point, f64, &Point) -> Result;

pub fn sweep_volume(shape: Shape, orders: &[u16], options: &Options, emitter: &mut Emitter) -> Result {
    let (frame, per_sector) = (emitter.frame, product_len(orders));
    // Some sectors may be left out, but not all.
    emitter.announce(per_sector)?;
    let mut collapse = Collapse::new(emitter, Onto::Set, options, Some(orders[0].into()))?;
    let sampler = FacetSampler::new(shape.cell, &frame, orders, options);
    let mut samples = |x: &Point, area: f64, normal: &Point| collapse.push(x, area * frame.kernel(x), normal);
    (0..shape.cell.n_parts).try_for_each(|part| {
        sample_patch(shape, part, &frame, options, &mut samples)?;
        sampler.sample_part(part as u32, true, &mut samples)
    })
}

pub fn sweep_part(
    shape: Shape,
    part: usize,
    orders: &[u16],
    options: &Options,
    emitter: &mut Emitter,
) -> Result {
    let frame = emitter.frame;
    if !shape.cell.facets.part(part as u32).is_empty() {
        emitter.announce(product_len(&orders[1..]))?;
    }
    let mut samples =
        |x: &Point, area: f64, normal: &Point| emitter.push(x, area * frame.kernel(x), Some(normal), x);
    sample_patch(shape, part, &frame, options, &mut samples)?;
    FacetSampler::new(shape.cell, &frame, orders, options).sample_part(part as u32, false, &mut samples)
}

/// The plain boundary rule of a part, if it is a patch.
fn sample_patch(
    shape: Shape,
    part: usize,
    frame: &SourceFrame,
    options: &Options,
    samples: VisitSample,
) -> Result {
    let Some((patches, patch)) = shape.patch_of(part) else { return Ok(()) };
    stream(
        shape.dim(),
        true,
        &mut |sink| curved::sweep_boundary(patches, patch, options, sink),
        &mut |points| {
            points.iter().try_for_each(|(x, area, normal)| samples(&sub(x, frame.origin), area, &normal))
        },
    )
}

/// Gauss nodes from `start` to `end` under the t-transfer τ = l sinh u, or plain ones if there is no l.
fn transferred(order: u16, [start, end]: [f64; 2], l: f64) -> impl Iterator<Item = Node> {
    let is_plain =
        l <= TRANSFER_RANGE[0] * start.abs().max(end.abs()) || l > TRANSFER_RANGE[1] * (end - start);
    let sinh = (!is_plain).then(|| Sinh::new(l, [start, end]));
    gauss::cached(order.into(), 0).iter().map(move |node| {
        let (t, weight) = match sinh {
            Some(sinh) => sinh.carry(node.t, node.weight),
            None => (start + (end - start) * node.t, (end - start) * node.weight),
        };
        Node { t, weight }
    })
}

struct FacetSampler<'a> {
    cell: &'a Cell,
    frame: &'a SourceFrame<'a>,
    /// Those of the boundary's own coordinates.
    orders: &'a [u16],
    transfer: bool,
}

impl<'a> FacetSampler<'a> {
    fn new(cell: &'a Cell, frame: &'a SourceFrame, orders: &'a [u16], options: &Options) -> Self {
        Self { cell, frame, orders: &orders[1..], transfer: options.transfer }
    }

    fn point(&self, corner: u32) -> Point {
        sub(self.cell.point(corner), self.frame.origin)
    }

    fn extent(&self, corners: &[u32]) -> f64 {
        Bounds::of(corners.iter().map(|&corner| self.point(corner))).extent()
    }

    fn nearest_among(&self, points: impl Iterator<Item = Point>) -> Option<Point> {
        let set = self.frame.set;
        points.min_by(|a, b| norm(set.across(a)).total_cmp(&norm(set.across(b))))
    }

    /// With `whole`, a face that is not convex is swept in one piece, with signs.
    fn sample_part(&self, part: u32, whole: bool, samples: VisitSample) -> Result {
        let (cell, dim, set) = (self.cell, self.cell.dim, self.frame.set);
        let normal_of = |corners: &[u32]| unit(cell.normal(corners));
        let is_along = |corners: &[u32]| {
            dim == 3
                && set.codim == 2
                && dot(normal_of(corners), set.axes()[2]).abs() * self.extent(corners)
                    <= PARALLEL * self.frame.resolution
        };
        let outline = cell.outlines.part(part).first().map(|face| cell.outlines.of(face));
        if let Some(corners) = outline.filter(|corners| whole && !(self.transfer && is_along(corners))) {
            let near = self.nearest_among(faces_of(&cell.facets, part).map(|facet| self.nearest(facet)));
            return self.sweep_face(corners, near.filter(|_| self.transfer), normal_of(corners), samples);
        }
        for corners in faces_of(&cell.facets, part) {
            if self.transfer && is_along(corners) {
                self.sweep_strips(corners, normal_of(corners), samples)?;
            } else {
                self.sweep_face(
                    corners,
                    (self.transfer && dim > 2).then(|| self.nearest(corners)),
                    normal_of(corners),
                    samples,
                )?;
            }
        }
        Ok(())
    }

    /// The point of a facet that is nearest the set.
    fn nearest(&self, corners: &[u32]) -> Point {
        let (dim, set) = (self.cell.dim, self.frame.set);
        let candidates = (0..=corners.len() - dim).map(|first| {
            let points: [Point; MAX_DIM] =
                std::array::from_fn(|k| self.point(corners[if k == 0 || k >= dim { 0 } else { first + k }]));
            nearest::combine(&points[..dim], &nearest::on_simplex(&points.map(|x| set.across(&x))[..dim]))
        });
        self.nearest_among(candidates).unwrap_or_default()
    }

    /// Sweeps from `near` to each side, or else from the first vertex.
    fn sweep_face(
        &self,
        corners: &[u32],
        near: Option<Point>,
        normal: Point,
        samples: VisitSample,
    ) -> Result {
        let (dim, n, size) = (self.cell.dim, corners.len(), self.extent(corners));
        let mut sector = [near.unwrap_or_else(|| self.point(corners[0])); MAX_DIM];
        for side in if near.is_some() { 0..n } else { 1..n + 2 - dim } {
            // In 3D the side is the edge that leaves this corner; a simplex has the same corners, in turn.
            (1..dim).for_each(|k| sector[k] = self.point(corners[(side + k - 1) % n]));
            let signed = if dim == 1 { 1.0 } else { dot(normal_through(dim, |k| sector[k]), normal) };
            let area = if dim == 3 { signed } else { signed.abs() };
            if dim == 1 || area.abs() > self.frame.resolution * size.powi(dim as i32 - 2) {
                self.sweep_sector(&sector[..dim], area, &normal, samples)?;
            }
        }
        Ok(())
    }

    fn sweep_sector(&self, sector: &[Point], area: f64, normal: &Point, samples: VisitSample) -> Result {
        let [inner @ .., a, b] = sector else { return samples(&sector[0], area, normal) };
        // τ runs along the edge from the foot of the face's center or, in 2D, of the source.
        let (length, along) = (norm(sub(*b, *a)), unit(sub(*b, *a)));
        let offset = sub(*a, inner.first().copied().unwrap_or_default());
        let start = dot(offset, along);
        let has_transfer = self.transfer && (!inner.is_empty() || self.frame.set.is_point());
        let l = if has_transfer { norm(add_scaled(offset, -start, along)) } else { 0.0 };
        for node in transferred(self.orders[inner.len()], [start, start + length], l) {
            self.sweep_inward(
                inner,
                &add_scaled(*a, node.t - start, along),
                area * node.weight / length,
                normal,
                samples,
            )?;
        }
        Ok(())
    }

    fn sweep_inward(
        &self,
        centers: &[Point],
        far: &Point,
        area: f64,
        normal: &Point,
        samples: VisitSample,
    ) -> Result {
        let Some((center, rest)) = centers.split_last() else { return samples(far, area, normal) };
        let (arm, rank) = (sub(*far, *center), self.orders.len() - centers.len() + 1);
        gauss::cached(self.orders[rest.len()].into(), 0).iter().try_for_each(|node| {
            self.sweep_inward(
                rest,
                &scaled::map(*center, node.t, arm),
                area * node.weight * scaled::jacobian(node.t, rank),
                normal,
                samples,
            )
        })
    }

    /// Cuts a convex facet that is parallel to a singular line into strips along it.
    fn sweep_strips(&self, corners: &[u32], normal: Point, samples: VisitSample) -> Result {
        let (along, height) = (self.frame.set.axes()[2], dot(normal, self.point(corners[0])));
        let sideways: Point = unit(fit(&cross(fit(&normal), fit(&along))));
        let mut flat = scratch_list!([f64; 2]);
        flat.extend(
            corners.iter().map(|&corner| [sideways, along].map(|axis| dot(self.point(corner), axis))),
        );
        let mut cuts = scratch_list!(f64);
        cuts.extend(flat.iter().map(|point| point[0]));
        cuts.sort_unstable_by(f64::total_cmp);
        for strip in cuts.windows(2).filter(|pair| pair[1] - pair[0] > self.frame.resolution) {
            for across in transferred(self.orders[1], [strip[0], strip[1]], height.abs()) {
                let spanning = edges(&flat).filter(|[a, b]| (a[0] < across.t) != (b[0] < across.t));
                let ends =
                    Bounds::of(spanning.map(|[a, b]| [lerp(a, b, (across.t - a[0]) / (b[0] - a[0]))[1]]));
                let start = add_scaled(scale(normal, height), across.t, sideways);
                for node in transferred(self.orders[0], [ends.low[0], ends.high[0]], 0.0) {
                    samples(&add_scaled(start, node.t, along), across.weight * node.weight, &normal)?;
                }
            }
        }
        Ok(())
    }
}

fn faces_of(loops: &Loops, part: u32) -> impl Iterator<Item = &[u32]> {
    loops.part(part).iter().map(|face| loops.of(face))
}
