//! Finds a positive, interior rule with nearly the fewest points, by moving them as well as weighing them.
//!
//! Each point has rank + 1 unknowns, so M moments need about M / (rank + 1) points. With a few more than that, the
//! solutions are plentiful, and one lies near an even spread of points.

mod basis;
mod matrix;
mod search;
mod start;
mod walls;

pub use walls::Enclosure;

use super::cloud::{Cloud, Swarm};
use crate::host::error::Result;
use crate::host::list::List;
use crate::host::scratch::scratch;
use crate::math::vector::Point;
use crate::math::wide::Wide;
use crate::reference::monomials::Space;
use crate::sweep::points::Points;
use basis::OrthogonalBasis;
use search::NodeSearch;
use walls::{Confines, Walls};

/// The unknowns for each moment.
const SURPLUS: f64 = 1.15;
/// The points for each moment that are enough to guide the search.
const GUIDE_POINTS: usize = 3;
/// The starts that get the planned count. Each later one has a node more, and this share.
const PLANNED_STARTS: usize = 4;
const GROWTH: f64 = 0.04;
/// Where the search gives up. One that goes well takes three to eight.
const MOST_FACTORISATIONS: usize = 150;
/// Past this many moments, the search would take seconds.
const MOST_MOMENTS: usize = 1024;
/// A flat face's vertices may be this far from its plane, and its points with them.
const FLAT_ULPS: f64 = 16.0;

#[derive(Default)]
struct SearchMemory {
    cloud: Cloud,
    guide: Swarm,
    walls: Walls,
    basis: OrthogonalBasis,
    search: NodeSearch,
}

/// The points that the search starts with. No rule has fewer than the polynomials of half its degree.
fn planned_count(space: Space, rank: usize, degree: usize) -> usize {
    let least = space.count(rank, degree / 2);
    if degree < 2 && space == Space::Total || rank == 1 {
        return least;
    }
    least.max((SURPLUS * space.count(rank, degree) as f64 / (rank + 1) as f64).ceil() as usize)
}

/// Whether a rule of so many points can be bettered, in reasonable time.
pub fn is_worth_trying(len: usize, space: Space, rank: usize, degree: usize) -> bool {
    rank > 0 && len > planned_count(space, rank, degree) && space.count(rank, degree) <= MOST_MOMENTS
}

/// Whether the points are enough to stand for their measure, also if a few of them have most of the weight.
fn is_dense_enough(dense: &Swarm, n_moments: usize) -> bool {
    let squares =
        (0..dense.n_blocks()).fold(Wide::ZERO, |sum, k| sum + dense.block(k)[0] * dense.block(k)[0]);
    dense.len >= GUIDE_POINTS * n_moments && squares.sum() * n_moments as f64 <= 1.0
}

/// Fills `found` with weights and points that have the moments of `dense`, or leaves it empty. Returns whether
/// compression is sure to need more.
pub fn find(
    dense: &Points,
    space: Space,
    degree: usize,
    enclosure: Enclosure,
    found: &mut List<(f64, Point)>,
) -> Result<bool> {
    found.clear();
    let mut memory = scratch!(SearchMemory);
    let SearchMemory { cloud, guide, walls, basis, search } = &mut *memory;
    cloud.load(dense, space, FLAT_ULPS);
    let (whitening, dim) = (&cloud.whitening, cloud.dim);
    let rank = dim - usize::from(dense.normals().is_some());
    if whitening.rank != rank || cloud.n_normals > 0 || whitening.spread(rank - 1) == 0.0 {
        return Ok(false);
    }
    walls.build(enclosure, whitening, dim);
    let passes = |x: Point| enclosure.test.is_none_or(|is_inside| is_inside(&whitening.to_given(x)[..dim]));
    let confines = Confines { walls, test: enclosure.test.map(|_| &passes as _) };
    // A test that even the heaviest point fails can tell nothing, as on a face that lies in a zero set.
    let heaviest = || (0..dense.len()).max_by(|&a, &b| dense.weights()[a].total_cmp(&dense.weights()[b]));
    if confines.test.is_some() && heaviest().is_some_and(|point| !passes(cloud.points.get(point, rank).1)) {
        return Ok(false);
    }

    let planned = planned_count(space, rank, degree);
    search.nodes.restart(0, 1 + rank);
    if planned == 1 {
        start::put_centroid(rank, &mut search.nodes);
    } else if degree == 2 && space == Space::Total {
        start::put_simplex(&cloud.points, rank, &mut search.nodes);
    }
    let mut is_surely_fewer = true;
    if search.nodes.len == 0 || !start::are_inside(&search.nodes, &cloud.points, confines) {
        let mut points = &cloud.points;
        // Gauss points stand on a grid, on which polynomials of the degree can vanish however many they are.
        if !basis.fit(points, space, rank, degree)? || !is_dense_enough(points, basis.len()) {
            guide.restart(0, 1 + rank);
            start::scatter(points, (GUIDE_POINTS + 1) * basis.len(), confines, guide);
            basis.refit(guide);
            points = guide;
        }
        if !settle(points, basis, confines, planned.max(2), search) {
            return Ok(false);
        }
        is_surely_fewer = search.nodes.len <= planned && !basis.is_ill_conditioned();
    }
    let nodes = (0..search.nodes.len).map(|k| search.nodes.get(k, rank));
    found.extend(nodes.map(|(weight, x)| (weight * cloud.measure, whitening.to_given(x))));
    Ok(is_surely_fewer)
}

/// Searches from one start after another, first with `count` nodes and then with more. Returns whether it has a rule.
fn settle(
    dense: &Swarm,
    basis: &mut OrthogonalBasis,
    confines: Confines,
    mut count: usize,
    search: &mut NodeSearch,
) -> bool {
    let (mut budget, mut attempt) = (MOST_FACTORISATIONS, 0);
    while budget > 0 && count < basis.len() {
        start::spread(dense, count, attempt, confines, &mut search.nodes);
        if search.descend(basis, confines, &mut budget) && confines.admit(&search.nodes) {
            return true;
        }
        (budget, attempt) = (budget.saturating_sub(1), attempt + 1);
        if attempt >= PLANNED_STARTS {
            count += 1 + (GROWTH * count as f64) as usize;
        }
    }
    false
}
