//! What keeps moving points inside their part, in whitened coordinates: flat walls, and perhaps a test.

use fearless_simd::{Select, Simd, SimdBase, SimdFloat, SimdMask, f64x8};

use crate::host::limits::MAX_DIM;
use crate::host::list::List;
use crate::host::simd::dispatch;
use crate::index::loops::Loops;
use crate::math::linear::normal_through;
use crate::math::vector::{Point, add, average, dot, fit, norm, quick_cross, scale, sub, unit, vector};
use crate::math::wide::{WIDTH, Wide};
use crate::rule::cloud::{Swarm, Whitening};

/// A point goes at most this share of the way to a wall in one step.
const REACH: f64 = 0.6;
/// What resists a point's move where no wall is near.
const BASE_STIFFNESS: f64 = 0.3;
/// Walls overlap by this much, which covers the rounding of their rims.
const OVERLAP: f64 = 1e-7;
/// A point stays this many ulps from a wall, so that it is still inside once it is rounded.
const CLEARANCE_ULPS: f64 = 8.0;
/// With more pairs of a facet and a vertex than this, no wall is tested for having the whole part behind it.
const MOST_PAIRS: usize = 1 << 16;
/// A step that fails the test is halved this often, and then given up.
const MOST_HALVINGS: usize = 4;
/// The distance at which a boundary is first felt for, and the factor to the second. Its roots reach from 1e-3 to 4.
const FIRST_PROBE: (f64, f64) = (0.06, 8.0);
/// So many find it to 7%.
const PROBES: usize = 6;
/// A facet of less area has only the normal of its rounding, and leaves no gap that a point will find.
const LEAST_AREA: f64 = 1e-9;
/// A point on a wall, or past it, counts as this far behind, so that it can only move away.
const LEAST_DEPTH: f64 = 1e-30;

/// What is known of the part that some points fill.
#[derive(Clone, Copy)]
pub struct Enclosure<'a> {
    pub coords: &'a [f64],
    /// Convex facets on those vertices, of one dimension less than the part.
    pub facets: &'a Loops,
    /// The area vector that leads out of the facet at a position. Of an edge, only its direction counts.
    pub normal: &'a dyn Fn(usize) -> Point,
    pub is_convex: bool,
    /// Whether a point within the facets is in the part, if not all are.
    pub test: Option<InsideTest<'a>>,
}

type InsideTest<'a> = &'a dyn Fn(&[f64]) -> bool;

/// The side of a plane where `normal · x < offset`.
#[derive(Clone, Copy)]
struct WallPlane {
    normal: Point,
    offset: f64,
}

impl WallPlane {
    fn through(x: Point, normal: Point) -> Self {
        Self { normal, offset: dot(normal, x) }
    }
}

/// The dot product of each of a block's points with one vector.
#[inline(always)]
pub fn along<S: Simd>(simd: S, coords: &[Wide], way: &Point) -> f64x8<S> {
    let mut sum = f64x8::splat(simd, 0.0);
    for (x, &way) in coords.iter().zip(way) {
        sum = x.load(simd).mul_add(way, sum);
    }
    sum
}

/// A wall counts only within its rim. It has none if the whole part lies behind it.
#[derive(Clone, Copy)]
struct Barrier {
    plane: WallPlane,
    rim: [usize; 2],
}

/// The lower triangle of a small matrix for each of a block's points, row by row.
pub type Triangles = [Wide; MAX_DIM * (MAX_DIM + 1) / 2];

#[derive(Default)]
pub struct Walls {
    walls: List<Barrier>,
    rims: List<WallPlane>,
    corners: List<Point>,
    clearance: f64,
}

impl Walls {
    pub fn build(&mut self, enclosure: Enclosure, whitening: &Whitening, dim: usize) {
        self.walls.clear();
        self.rims.clear();
        let rank = whitening.rank;
        self.clearance = CLEARANCE_ULPS * (whitening.grain(dim) + f64::EPSILON);
        let Enclosure { coords, facets, normal, is_convex, .. } = enclosure;
        let white = |vertex: u32| whitening.to_white(fit(&coords[vertex as usize * dim..][..dim]));
        self.corners.clear();
        if !is_convex {
            self.corners.extend(facets.corners.iter().map(|&corner| white(corner)));
        }
        let unit_volume: f64 = (0..rank).map(|axis| whitening.spread(axis)).product();
        for (position, (facet, corners)) in facets.iter().enumerate() {
            let mut area = scale(whitening.normal_to_white(normal(position)), 1.0 / unit_volume);
            if rank == 2 {
                // From the ends alone, so that both cells of a face get the same bits.
                let edge = sub(white(corners[1]), white(corners[0]));
                let across = fit(&[edge[1], -edge[0]]);
                area = scale(across, dot(across, area).signum());
            }
            let size = dot(area, area).sqrt();
            if size < LEAST_AREA {
                continue;
            }
            let plane = WallPlane::through(white(corners[0]), scale(area, 1.0 / size));
            match is_convex {
                true => self.walls.push(Barrier { plane, rim: [0; 2] }),
                false => {
                    self.add_facet(plane, facet.start as usize..facet.end as usize, rank, facets.faces.len())
                }
            }
        }
    }

    fn add_facet(&mut self, plane: WallPlane, corners: std::ops::Range<usize>, rank: usize, n_facets: usize) {
        let is_behind = |x: &Point| dot(plane.normal, *x) <= plane.offset + OVERLAP;
        if n_facets * self.corners.len() <= MOST_PAIRS && self.corners.iter().all(is_behind) {
            let is_same = |other: &Barrier| {
                other.rim == [0; 2] && norm(sub(other.plane.normal, plane.normal)) < OVERLAP
            };
            if !self.walls.iter().any(is_same) {
                self.walls.push(Barrier { plane, rim: [0; 2] });
            }
            return;
        }
        let (corners, start) = (&self.corners[corners], self.rims.len());
        let middle = average(corners.iter().copied());
        for first in 0..corners.len() {
            let corner = |k: usize| corners[(first + k) % corners.len()];
            let across =
                match rank {
                    2 => sub(corner(1), corner(0)),
                    3 => fit(&quick_cross(fit(&sub(corner(1), corner(0))), fit(&plane.normal))),
                    _ => normal_through(rank, |k| {
                        if k + 1 < rank { corner(k) } else { add(corner(0), plane.normal) }
                    }),
                };
            let side = WallPlane::through(
                corner(0),
                unit(scale(across, dot(across, sub(corner(0), middle)).signum())),
            );
            self.rims.push(WallPlane { offset: side.offset + OVERLAP, ..side });
        }
        self.walls.push(Barrier { plane, rim: [start, self.rims.len()] });
    }

    /// How far points are behind a wall's plane, and how far outside its rim.
    #[inline(always)]
    fn locate<S: Simd>(&self, simd: S, wall: &Barrier, coords: &[Wide]) -> [f64x8<S>; 2] {
        let mut beside = f64x8::splat(simd, 0.0);
        for side in &self.rims[wall.rim[0]..wall.rim[1]] {
            beside = beside.max(along(simd, coords, &side.normal) - side.offset);
        }
        [-along(simd, coords, &wall.plane.normal) + wall.plane.offset, beside]
    }

    /// Fills H = 0.3 I + Σ n nᵀ / s², over the walls at distance s, by which a move towards a near wall costs more.
    fn fill_stiffness(&self, coords: &[Wide], stiffness: &mut Triangles) {
        let rank = coords.len();
        stiffness[..rank * (rank + 1) / 2].fill(Wide::ZERO);
        (0..rank).for_each(|axis| stiffness[axis * (axis + 3) / 2] = Wide::splat(BASE_STIFFNESS));
        dispatch!(simd => for wall in &self.walls {
            let [depth, beside] = self.locate(simd, wall, coords);
            let square = depth.mul_add(depth, beside.mul_add(beside, OVERLAP * OVERLAP));
            let push = depth.simd_gt(-self.clearance).select(f64x8::splat(simd, 1.0) / square, f64x8::splat(simd, 0.0));
            let (normal, mut place) = (&wall.plane.normal, 0);
            for row in 0..rank {
                for column in 0..=row {
                    stiffness[place] = Wide::of(push.mul_add(normal[row] * normal[column], stiffness[place].load(simd)));
                    place += 1;
                }
            }
        });
    }

    /// For each of a block's points, the share of its move that takes it to the first wall, which may be past 1.
    pub fn find_way(&self, coords: &[Wide], moves: &[Wide]) -> Wide {
        dispatch!(simd => {
            let mut haste = f64x8::splat(simd, f64::MIN_POSITIVE);
            for wall in &self.walls {
                let depth = -along(simd, coords, &wall.plane.normal) + wall.plane.offset;
                let rate = along(simd, moves, &wall.plane.normal) / depth.max(LEAST_DEPTH);
                let mut is_met = rate.simd_gt(haste) & rate.simd_gt(REACH);
                if wall.rim[1] > 0 {
                    is_met &= depth.simd_gt(-self.clearance);
                    if !is_met.any_true() {
                        continue;
                    }
                    for side in &self.rims[wall.rim[0]..wall.rim[1]] {
                        is_met &= (along(simd, coords, &side.normal) - side.offset).mul_add(rate, along(simd, moves, &side.normal)).simd_le(0.0);
                    }
                }
                haste = is_met.select(rate, haste);
            }
            Wide::of(f64x8::splat(simd, 1.0) / haste)
        })
    }

    /// Whether no point is within rounding of a wall.
    fn are_clear_of(&self, nodes: &Swarm) -> bool {
        dispatch!(simd => {
            let mut least = f64x8::splat(simd, f64::MAX);
            for k in 0..nodes.n_blocks() {
                let block = nodes.block(k);
                for wall in &self.walls {
                    let [depth, beside] = self.locate(simd, wall, &block[1..]);
                    let gap = if wall.rim[1] > 0 { depth.abs().max(beside) } else { depth };
                    least = least.min(block[0].load(simd).simd_gt(0.0).select(gap, least));
                }
            }
            least.reduce_min() > self.clearance
        })
    }

    pub fn are_convex(&self) -> bool {
        self.rims.is_empty()
    }
}

/// The walls of a part, with its test if it has one.
#[derive(Clone, Copy)]
pub struct Confines<'a> {
    pub walls: &'a Walls,
    pub test: Option<&'a dyn Fn(Point) -> bool>,
}

impl Confines<'_> {
    /// Whether nodes that have crossed no wall are inside.
    pub fn admit(self, nodes: &Swarm) -> bool {
        let passes = |is_inside: &dyn Fn(Point) -> bool| {
            (0..nodes.len).all(|k| is_inside(nodes.get(k, nodes.stride - 1).1))
        };
        self.walls.are_clear_of(nodes) && self.test.is_none_or(passes)
    }

    /// The walls that only the test knows are felt for from each point, along the axes. A plane at distance s
    /// has n / s as the reciprocals of its distances along them.
    pub fn fill_stiffness(self, block: &[Wide], stiffness: &mut Triangles) {
        self.walls.fill_stiffness(&block[1..], stiffness);
        let (Some(is_inside), rank) = (self.test, block.len() - 1) else { return };
        for lane in (0..WIDTH).filter(|&lane| block[0].0[lane] > 0.0) {
            let (x, mut pull) =
                (vector(|axis| block.get(1 + axis).map_or(0.0, |x| x.0[lane])), Point::default());
            for axis in 0..rank {
                let [ahead, behind] = [1.0, -1.0].map(|sign| 1.0 / feel(is_inside, x, axis, sign));
                let row = &mut stiffness[axis * (axis + 1) / 2..];
                pull[axis] = ahead - behind;
                (0..=axis).for_each(|column| row[column].0[lane] += pull[axis] * pull[column]);
                row[axis].0[lane] += 2.0 * ahead * behind;
            }
        }
    }

    /// Adds to each of a block's points as much of its move as keeps it well inside. The weights stay.
    pub fn advance(self, block: &mut [Wide], moves: &[Wide]) {
        let way = self.walls.find_way(&block[1..], moves);
        let mut shares = way.map(|way| (REACH * way).min(1.0));
        if let Some(is_inside) = self.test {
            for lane in (0..WIDTH).filter(|&lane| block[0].0[lane] > 0.0) {
                let place = |share: f64| {
                    vector(|axis| {
                        moves.get(axis).map_or(0.0, |own| block[1 + axis].0[lane] + own.0[lane] * share)
                    })
                };
                let mut tried = (0..=MOST_HALVINGS).map(|k| shares.0[lane] / f64::from(1 << k));
                shares.0[lane] = tried
                    .find(|&share| is_inside(place(share / REACH)) && is_inside(place(share)))
                    .unwrap_or(0.0);
            }
        }
        for (x, &own) in block[1..].iter_mut().zip(moves) {
            *x += own * shares;
        }
    }
}

/// The distance from a point to the boundary, along an axis or against it, by bisection of its logarithm.
fn feel(is_inside: &dyn Fn(Point) -> bool, x: Point, axis: usize, sign: f64) -> f64 {
    let (mut distance, mut factor) = FIRST_PROBE;
    for _ in 0..PROBES {
        let mut probe = x;
        probe[axis] += sign * distance;
        distance *= if is_inside(probe) { factor } else { 1.0 / factor };
        factor = factor.sqrt();
    }
    distance
}
