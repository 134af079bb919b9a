//! Reduces one part's positive points to a few, as the scheme and the space say.

use super::compress::compress;
use super::fewest::{self, Enclosure};
use crate::host::error::Result;
use crate::host::list::List;
use crate::host::scratch::{scratch, scratch_list};
use crate::math::vector::{Point, norm, sub};
use crate::sweep::Options;
use crate::sweep::options::Scheme;
use crate::sweep::points::Points;
use crate::sweep::sink::Sink;

/// A moved point stays this share of the rule's size from a singular set, so that its kernel keeps its digits.
const SINGULAR_CLEARANCE: f64 = 1e-4;

/// Makes a part's positive points for options in the total space.
pub type PartSweep<'a> = &'a dyn Fn(&Options, &mut dyn Sink) -> Result;

/// Passes on one part's positive points, reduced as the caller's `options` say. They must be right to the
/// [`Options::total_degree`], and hold any kernel in their weights. Points move only within an `enclosure`.
#[inline]
pub fn reduce(
    dense: &Points,
    options: &Options,
    enclosure: Option<Enclosure>,
    sink: &mut dyn Sink,
) -> Result {
    if !options.is_reduced() {
        return dense.copy_to(sink);
    }
    reduce_within(dense, None, options, enclosure, sink)
}

/// The same for a part that is yet to be swept.
pub(super) fn reduce_swept(
    dim: usize,
    with_normals: bool,
    sweep: PartSweep,
    options: &Options,
    enclosure: Option<Enclosure>,
    sink: &mut dyn Sink,
) -> Result {
    let fill = |degree: usize, points: &mut Points| {
        let mut swept = options.in_total_space(dim);
        // With a singularity, it is the measure that holds the kernel whose moments are kept.
        (swept.degree, swept.kernel_in_weights) = (degree, true);
        points.restart(dim, with_normals, options.max_points);
        sweep(&swept, points)
    };
    let mut dense = scratch!(Points);
    fill(options.total_degree(dim), &mut dense)?;
    reduce_within(&dense, Some(&fill), options, enclosure, sink)
}

/// Fills the points of the same part for a higher total degree.
type Refill<'a> = &'a dyn Fn(usize, &mut Points) -> Result;

fn reduce_within(
    dense: &Points,
    refill: Option<Refill>,
    options: &Options,
    enclosure: Option<Enclosure>,
    sink: &mut dyn Sink,
) -> Result {
    let (dim, normals) = (dense.dim(), dense.normals());
    let options = if normals.is_some() { &options.in_total_space(dim) } else { options };
    let mut moved = scratch_list!((f64, Point));
    let is_surely_fewer = match enclosure.filter(|_| options.scheme == Scheme::Fewest) {
        Some(enclosure) => move_points(dense, refill, options, enclosure, &mut moved)?,
        None => false,
    };
    if !is_surely_fewer {
        let mut kept = scratch_list!((usize, f64));
        let outcome = compress(dense, options.space, options.degree, &mut kept);
        if moved.is_empty() || outcome.is_ok() && kept.len() <= moved.len() {
            outcome?;
            return emit(dense, options, kept.len(), sink, &|k| {
                (kept[k].1, &dense.coords()[kept[k].0 * dim..], kept[k].0)
            });
        }
    }
    emit(dense, options, moved.len(), sink, &|k| (moved[k].0, &moved[k].1, 0))
}

/// Leaves `moved` empty if the search fails or is not needed. Returns whether compression is sure to need more.
fn move_points(
    dense: &Points,
    refill: Option<Refill>,
    options: &Options,
    enclosure: Enclosure,
    moved: &mut List<(f64, Point)>,
) -> Result<bool> {
    let (space, degree, rank) =
        (options.space, options.degree, dense.dim() - usize::from(dense.normals().is_some()));
    if !fewest::is_worth_trying(dense.len(), space, rank, degree) {
        return Ok(false);
    }
    let (mut denser, mut guide) = (scratch!(Points), dense);
    // Below degree 2 the points need not show the part's shape. If more cannot be had, that is no fault of the call.
    if options.total_degree(dense.dim()) < 2 && refill.is_some_and(|refill| refill(2, &mut denser).is_ok()) {
        guide = &denser;
    }
    let is_surely_fewer = fewest::find(guide, space, degree, enclosure, moved)?;
    if let Some(set) = options.singularity().filter(|_| !moved.is_empty()) {
        let size = dense.iter().map(|(x, ..)| norm(sub(x, moved[0].1))).fold(0.0, f64::max);
        if moved.iter().any(|(_, x)| set.distance(x) <= SINGULAR_CLEARANCE * size) {
            moved.clear();
        }
    }
    Ok(is_surely_fewer && !moved.is_empty())
}

/// `point` gives a weight, the coordinates, and which of the dense points has its normal.
fn emit<'a>(
    dense: &Points,
    options: &Options,
    len: usize,
    sink: &mut dyn Sink,
    point: &dyn Fn(usize) -> (f64, &'a [f64], usize),
) -> Result {
    let (dim, divisor) = (dense.dim(), options.singularity().filter(|_| !options.kernel_in_weights));
    sink.admit(len as u64)?;
    let mut room = sink.room(len)?;
    for k in 0..len {
        let (weight, x, like) = point(k);
        let weight = divisor.map_or(weight, |set| weight / set.kernel_at(&x[..dim]));
        room.set(k, &x[..dim], weight, dense.normals().map_or(&[], |normals| &normals[like * dim..][..dim]));
    }
    Ok(())
}
