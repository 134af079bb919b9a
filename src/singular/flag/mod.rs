//! Divides a flat region into simplices on which every coordinate runs away from the singular set.
//!
//! A cell is swept from its point nearest the set, each facet from its own nearest point, and so on down to the
//! vertices. Such a chain of points is a flag. For a line or a plane, each sector is first cut into columns along
//! the set, and their shadow is treated as for a point.

mod cones;
mod simplex;

use super::frame::SourceFrame;
use super::nearest::{self, Shares};
use crate::cut::pieces::{Piece, for_each_convex_piece};
use crate::host::error::Result;
use crate::host::limits::MAX_DIM;
use crate::host::list::List;
use crate::host::scratch::{Scratch, generic_scratch, scratch};
use crate::math::linear::normal_through;
use crate::math::scaled;
use crate::math::vector::{Point, average, cross, dot, fit, lerp, norm, scale, sub, unit};
use crate::region::Cell;
use crate::region::fan::Fan;
use crate::sweep::positive;

/// The share of the tolerance that one flag may lose by being left out, since a cell has hundreds.
const NEGLIGIBLE_SHARE: f64 = 1e-3;
/// A figure's middle is clear of the set beyond this share of the farthest corner's distance.
const CLEARANCE: f64 = 0.1;
/// Otherwise it moves this far towards that corner, which clears the set and stays well inside.
const STEP_ASIDE: f64 = 0.25;

/// What varies linearly over a simplex.
#[derive(Clone, Copy)]
pub struct Vertex<const N: usize = MAX_DIM> {
    /// The place in the frame; under a column, that of its foot.
    pub x: [f64; N],
    /// The offset from the set.
    pub y: [f64; N],
    /// The heights of the columns that stand here, in units of their steps.
    pub heights: [f64; N],
}

impl Default for Vertex {
    fn default() -> Self {
        Self::ZERO
    }
}

impl<const N: usize> Vertex<N> {
    const ZERO: Self = Self { x: [0.0; N], y: [0.0; N], heights: [0.0; N] };

    /// The scaled map, with this vertex as its center.
    #[inline(always)]
    pub fn swept(&self, rho: f64, arm: &Self) -> Self {
        let map = |center: [f64; N], arm: [f64; N]| scaled::map(center, rho, arm);
        Self { x: map(self.x, arm.x), y: map(self.y, arm.y), heights: map(self.heights, arm.heights) }
    }

    #[inline(always)]
    pub fn minus(&self, other: &Self) -> Self {
        Self { x: sub(self.x, other.x), y: sub(self.y, other.y), heights: sub(self.heights, other.heights) }
    }

    fn combine(vertices: &[Self], shares: &Shares) -> Self {
        let main = vertices[nearest::largest_share(&shares[..vertices.len()])];
        vertices.iter().zip(shares).fold(main, |sum, (vertex, &share)| sum.swept(share, &vertex.minus(&main)))
    }
}

fn gather<const N: usize>(
    vertices: &[Vertex<N>],
    get: impl Fn(&Vertex<N>) -> [f64; N],
) -> [[f64; N]; MAX_DIM + 1] {
    let mut points = [[0.0; N]; MAX_DIM + 1];
    points.iter_mut().zip(vertices).for_each(|(point, vertex)| *point = get(vertex));
    points
}

/// A plane of a convex piece: a unit outward normal, and its product with the plane's points.
pub type Wall<const N: usize = MAX_DIM> = ([f64; N], f64);

/// Moves a point towards the middle of its piece until rounding cannot put it outside.
#[inline]
pub fn keep_inside<const N: usize>(
    x: &[f64; N],
    walls: &[Wall<N>],
    middle: &[f64; N],
    margin: f64,
) -> [f64; N] {
    let is_inside = walls.iter().all(|&(normal, offset)| offset - dot(normal, *x) >= margin);
    if is_inside { *x } else { move_inside(x, walls, middle, margin) }
}

#[cold]
fn move_inside<const N: usize>(x: &[f64; N], walls: &[Wall<N>], middle: &[f64; N], margin: f64) -> [f64; N] {
    let steps = walls.iter().map(|&(normal, offset)| {
        let (depth, room) = (offset - dot(normal, *x), offset - dot(normal, *middle));
        if depth < margin && room > depth { (margin - depth) / (room - depth) } else { 0.0 }
    });
    lerp(*x, *middle, steps.fold(0.0, f64::max).min(1.0))
}

/// The points a_0 + ρ (a_1 - a_0 + η (a_2 - a_1 + ...)) of equation (8), and the columns that stand on them.
pub struct Flag<'a, const N: usize = MAX_DIM> {
    /// Each is at least as far from the set as the one before. Only the first can be on it.
    pub chain: &'a [Vertex<N>],
    /// The step of each column. The last stands on the flag itself, and each earlier one on the next.
    pub columns: &'a [Vertex<N>],
    pub jacobian: f64,
    /// The planes of the convex piece that holds the flag, if it is a solid, and a point well inside.
    pub walls: &'a [Wall<N>],
    pub inner_point: [f64; N],
}

impl<const N: usize> Flag<'_, N> {
    pub fn touches(&self) -> bool {
        self.chain[0].y == [0.0; N]
    }
}

#[derive(Default)]
struct Stacks<const N: usize> {
    chain: List<Vertex<N>>,
    columns: List<Vertex<N>>,
    walls: List<Wall<N>>,
}

/// Its points have `N` coordinates, of which those past the dimension are zero.
pub struct Flags<'a, const N: usize = MAX_DIM> {
    frame: &'a SourceFrame<'a>,
    /// A flag with less than this share of its simplex is left out, unless it is close to the set.
    negligible: f64,
    /// A set this close to a simplex is on it.
    resolution: f64,
    visit: &'a mut dyn FnMut(&Flag<N>) -> Result,
    stacks: Scratch<Stacks<N>>,
    inner_point: [f64; N],
}

impl<'a, const N: usize> Flags<'a, N> {
    pub fn new(frame: &'a SourceFrame, tolerance: f64, visit: &'a mut dyn FnMut(&Flag<N>) -> Result) -> Self {
        let mut stacks = generic_scratch!(Stacks<N>);
        stacks.chain.clear();
        stacks.columns.clear();
        Self {
            frame,
            negligible: NEGLIGIBLE_SHARE * tolerance,
            resolution: frame.fine_resolution,
            visit,
            stacks,
            inner_point: [0.0; N],
        }
    }

    /// The place in the frame of a point that is relative to `origin`.
    fn place(&self, x: &[f64], origin: &Point) -> [f64; N] {
        sub(fit(x), sub(fit(&self.frame.origin), fit(origin)))
    }

    fn vertex(&self, x: [f64; N]) -> Vertex<N> {
        // Sectors that share a corner must agree on whether it is on a line or plane, which may graze their shared face.
        let (set, y) = (self.frame.set, self.frame.across(&x));
        let y = if !set.is_point() && norm(y) <= self.resolution { [0.0; N] } else { y };
        Vertex { x, y, heights: [0.0; N] }
    }

    /// A point well inside a convex figure, and so far off the set that a short step towards it leaves the set.
    fn choose_inner_point(&mut self, middle: [f64; N], corners: &[[f64; N]]) {
        let square = |x: &[f64; N]| dot(self.frame.across(x), self.frame.across(x));
        let (mut farthest, mut most) = (&middle, 0.0);
        for corner in corners {
            if square(corner) >= most {
                (farthest, most) = (corner, square(corner));
            }
        }
        let is_clear = square(&middle) > CLEARANCE * CLEARANCE * most;
        self.inner_point = if is_clear { middle } else { lerp(middle, *farthest, STEP_ASIDE) };
    }

    /// The flags have positive weights if the cell allows it, and must have if `positive`.
    pub fn of_cell(&mut self, cell: &Cell, positive: bool) -> Result {
        let is_point = self.frame.set.is_point() && cell.measure() > 0.0;
        let is_simplex = cell.coords.len() == cell.dim * (cell.dim + 1) && cell.fan.is_star;
        let is_convex = is_point && (is_simplex || cell.is_convex());
        if is_point && self.try_cones(cell.into(), is_convex)? {
            return Ok(());
        }
        let mut fan = scratch!(Fan);
        Piece::from(cell).sweep_finely(&mut fan);
        if positive {
            positive::check_tiling(cell)?;
            let has_pieces = cell.measure() > 0.0 && matches!(cell.dim, 2 | 3);
            if !cell.fan.is_star || (has_pieces && (!fan.is_star || (is_point && !is_convex))) {
                return for_each_convex_piece(cell, &mut |piece| self.of_piece(piece, is_point, &mut fan));
            }
            fan.drop_negative(cell.dim);
        }
        self.of_fan(cell.into(), &fan)
    }

    fn of_piece(&mut self, piece: Piece, is_point: bool, spare: &mut Fan) -> Result {
        // A grazing cut can leave a piece with folded facets, which only its fan accounts for.
        if is_point && piece.cell.is_convex_within(self.frame.resolution) && self.try_cones(piece, true)? {
            return Ok(());
        }
        piece.sweep_finely(spare);
        spare.drop_negative(piece.cell.dim);
        self.of_fan(piece, spare)
    }

    /// The flags of each sector, with its sign.
    pub fn of_fan(&mut self, Piece { cell, origin }: Piece, fan: &Fan) -> Result {
        let (dim, mut corners) = (cell.dim, [self.vertex(self.place(&fan.apex, &origin)); MAX_DIM + 1]);
        for (sector, &jacobian) in fan.corners.chunks(dim).zip(&fan.jacobians) {
            (0..dim).for_each(|k| {
                corners[k + 1] =
                    self.vertex(self.place(&cell.coords[sector[k] as usize * dim..][..dim], &origin))
            });
            let points = &gather(&corners, |vertex| vertex.x)[..=dim];
            self.choose_inner_point(average(points.iter().copied()), points);
            self.stacks.walls.refill((0..=dim).map(|omitted| {
                let corner = |k: usize| points[k + usize::from(k >= omitted)];
                let (on_wall, edge) = (corner(0), |k: usize| sub(corner(k), corner(0)));
                let normal = unit(match dim {
                    2 => fit(&[edge(1)[1], -edge(1)[0]]),
                    3 => fit(&cross(fit(&edge(1)), fit(&edge(2)))),
                    _ => fit(&normal_through(dim, |k| fit(&corner(k)))),
                });
                let normal = scale(normal, dot(normal, sub(on_wall, points[omitted])).signum());
                (normal, dot(normal, on_wall))
            }));
            self.split_into_columns(&corners[..=dim], jacobian)?;
        }
        Ok(())
    }

    /// The flags of a simplex of the boundary, whose corners are relative to `origin`.
    pub fn of_facet(&mut self, points: &[Point], origin: Point, jacobian: f64) -> Result {
        self.resolution = self.frame.resolution;
        let mut corners = [Vertex::ZERO; MAX_DIM];
        corners
            .iter_mut()
            .zip(points)
            .for_each(|(corner, point)| *corner = self.vertex(self.place(point, &origin)));
        let places = &gather(&corners, |vertex| vertex.x)[..points.len()];
        self.choose_inner_point(average(places.iter().copied()), places);
        self.stacks.walls.clear();
        self.split_into_columns(&corners[..points.len()], jacobian)
    }
}
