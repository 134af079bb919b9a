//! Where the points start: the rules of degree 1 and 2 that have a closed form, and else a spread like the measure's.

use fearless_simd::{Select, Simd, SimdBase, SimdFloat, f64x8};

use super::walls::{Confines, along};
use crate::host::limits::MAX_DIM;
use crate::host::scratch::scratch_list;
use crate::host::simd::dispatch;
use crate::math::vector::{Point, add_scaled, dot, unit};
use crate::math::wide::{WIDTH, Wide, greatest};
use crate::rule::cloud::Swarm;

/// The multiples of their roots spread evenly over the unit cube.
const PRIMES: Point = [2.0, 3.0, 5.0, 7.0, 11.0, 13.0, 17.0, 19.0];
/// No node starts with less than this share of the mean weight.
const LEAST_SHARE: f64 = 0.05;
/// Few nodes crowd near the mean, and stretching them by more than this would only press them to the walls.
const MOST_STRETCH: f64 = 2.0;

#[inline(always)]
fn squared_distance<S: Simd>(simd: S, coords: &[Wide], to: &Point) -> f64x8<S> {
    let mut sum = f64x8::splat(simd, 0.0);
    for (x, &to) in coords.iter().zip(to) {
        let step = x.load(simd) - to;
        sum = step.mul_add(step, sum);
    }
    sum
}

/// The mean, which is exact to degree 1.
pub fn put_centroid(rank: usize, nodes: &mut Swarm) {
    nodes.restart(1, 1 + rank);
    nodes.set(0, 1.0, &[]);
}

/// A regular simplex of radius √rank, which is exact to degree 2. Each corner is turned, as far as the earlier ones
/// allow, towards the dense point that reaches farthest that way.
pub fn put_simplex(dense: &Swarm, rank: usize, nodes: &mut Swarm) {
    nodes.restart(0, 1 + rank);
    let (mut axes, weight) = ([Point::default(); MAX_DIM], 1.0 / (rank + 1) as f64);
    // The remaining corners are a regular simplex about this center.
    let (mut center, mut radius) = (Point::default(), (rank as f64).sqrt());
    for corner in 0..rank {
        let (_, best) = dispatch!(simd => greatest(simd, dense.n_blocks(), #[inline(always)] |block| {
            let coords = &dense.block(block)[1..=rank];
            let mut free = squared_distance(simd, coords, &Point::default());
            for axis in &axes[..corner] {
                let taken = along(simd, coords, axis);
                free = taken.mul_add(-taken, free);
            }
            free.max(0.0).sqrt().mul_add(radius, along(simd, coords, &center))
        }));
        let free = |x: Point| axes[..corner].iter().fold(x, |x, &axis| add_scaled(x, -dot(x, axis), axis));
        axes[corner] = unit(free(free(dense.get(best, rank).1)));
        nodes.push(weight, &add_scaled(center, radius, axes[corner]));
        let others = (rank - corner) as f64;
        center = add_scaled(center, -radius / others, axes[corner]);
        radius *= (1.0 - 1.0 / (others * others)).sqrt();
    }
    nodes.push(weight, &center);
}

/// Whether all nodes are inside: where walls have rims, each must be in sight of its nearest dense point.
pub fn are_inside(nodes: &Swarm, dense: &Swarm, confines: Confines) -> bool {
    let rank = nodes.stride - 1;
    let is_in_sight = |x: Point| {
        let (_, nearest) = dispatch!(simd => greatest(simd, dense.n_blocks(), #[inline(always)] |block| {
            -squared_distance(simd, &dense.block(block)[1..=rank], &x)
        }));
        let from = dense.get(nearest, rank).1;
        let [from, way] = [from, add_scaled(x, -1.0, from)].map(|x| x.map(Wide::splat));
        confines.walls.find_way(&from[..rank], &way[..rank]).0[0] > 1.0
    };
    let mut places = (0..nodes.len).map(|node| nodes.get(node, rank).1);
    confines.admit(nodes) && (confines.walls.are_convex() || places.all(is_in_sight))
}

/// Picks `count` dense points, each the farthest from those before it, and moves each towards the mean of the points
/// that are nearest to it, scaled to the right second moment. Each `attempt` starts from another.
pub fn spread(dense: &Swarm, count: usize, attempt: usize, confines: Confines, nodes: &mut Swarm) {
    let rank = nodes.stride - 1;
    nodes.restart(0, 1 + rank);
    // For each dense point, its squared distance from the nearest node, and that node.
    let mut nearest = scratch_list!([Wide; 2]);
    nearest.resize(dense.n_blocks(), [Wide::splat(f64::MAX), Wide::ZERO]);
    let mut next = ((attempt as f64 * PRIMES[0].sqrt()).fract() * dense.len as f64) as usize;
    for node in 0..count {
        let x = dense.get(next, rank).1;
        nodes.push(0.0, &x);
        (_, next) = dispatch!(simd => greatest(simd, dense.n_blocks(), #[inline(always)] |block| {
            let ([distance, owner], block) = (&mut nearest[block], dense.block(block));
            let own = squared_distance(simd, &block[1..=rank], &x);
            let is_nearer = own.simd_lt(distance.load(simd));
            *owner = Wide::of(is_nearer.select(f64x8::splat(simd, node as f64), owner.load(simd)));
            *distance = Wide::of(own.min(distance.load(simd)));
            block[0].load(simd).simd_gt(0.0).select(distance.load(simd), f64x8::splat(simd, -1.0))
        }));
    }
    let mut cells = scratch_list!((f64, Point));
    cells.resize(count, Default::default());
    for point in 0..dense.len {
        let (block, lane) = (dense.block(point / WIDTH), point % WIDTH);
        let (mass, moment) = &mut cells[nearest[point / WIDTH][1].0[lane] as u32 as usize];
        *mass += block[0].0[lane];
        (0..rank).for_each(|axis| moment[axis] += block[0].0[lane] * block[1 + axis].0[lane]);
    }
    let second: f64 =
        cells.iter().map(|&(mass, moment)| dot(moment, moment) / mass.max(f64::MIN_POSITIVE)).sum();
    let stretch = (rank as f64 / second).sqrt().min(MOST_STRETCH);
    for (k, cells) in cells.chunks(WIDTH).enumerate() {
        let (block, mut moves) = (nodes.block_mut(k), [Wide::ZERO; MAX_DIM]);
        for (lane, &(mass, moment)) in cells.iter().enumerate() {
            block[0].0[lane] = mass.max(LEAST_SHARE / count as f64);
            for axis in (0..rank).filter(|_| mass > 0.0) {
                moves[axis].0[lane] = stretch * moment[axis] / mass - block[1 + axis].0[lane];
            }
        }
        confines.advance(block, &moves[..rank]);
    }
}

/// Fills `guide` with at least `count` points that spread like the dense ones, but stand on no grid. Each dense point
/// is shared out over its own neighbourhood.
pub fn scatter(dense: &Swarm, count: usize, confines: Confines, guide: &mut Swarm) {
    let rank = guide.stride - 1;
    guide.restart(0, 1 + rank);
    let mut reaches = scratch_list!(f64);
    for (weight, x) in (0..dense.len).map(|point| dense.get(point, rank)) {
        let copies = (weight * count as f64).ceil();
        for _ in 0..copies as usize {
            guide.push(weight / copies, &x);
            // A cube of unit variance has the half side √3, and the point stands for its weight's share of that.
            reaches.push(3f64.sqrt() * weight.powf(1.0 / rank as f64));
        }
    }
    for (k, reaches) in reaches.chunks(WIDTH).enumerate() {
        let mut moves = [Wide::ZERO; MAX_DIM];
        for (lane, reach) in reaches.iter().enumerate() {
            let turn = |axis: usize| ((k * WIDTH + lane + 1) as f64 * PRIMES[axis].sqrt()).fract();
            (0..rank).for_each(|axis| moves[axis].0[lane] = reach * (2.0 * turn(axis) - 1.0));
        }
        confines.advance(guide.block_mut(k), &moves[..rank]);
    }
}
