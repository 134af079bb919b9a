//! The fast path of volume rules in 2D and 3D, with a line, and then a point, in each SIMD lane.
//!
//! Whatever a lane cannot vouch for, such as a point near a wall or on the set, goes the general way.

use fearless_simd::{Select, Simd, SimdBase, SimdFloat, SimdMask, f64x8};

use super::emitter::Emitter;
use super::flag::{Flag, Vertex, Wall, keep_inside};
use super::frame::{COARSE_SQUARE, NEAREST};
use super::line::{InnerLine, KernelLine, LineSink, Sheaf};
use crate::host::error::Result;
use crate::host::list::List;
use crate::host::scratch::{Scratch, scratch};
use crate::host::simd::dispatch;
use crate::math::power::power;
use crate::math::scaled;
use crate::math::vector::{dot, fit, sub};
use crate::math::wide::{WIDTH, Wide};
use crate::reference::gauss::{self, Node};
use crate::reference::stieltjes;
use crate::reference::stieltjes_lanes::{MOST_NODES, NodeLanes, gauss_rules};

/// The coordinates of a point on this path. The fourth is zero, and keeps copies in whole vectors.
pub const NARROW: usize = 4;
/// This many blocks of points stay in the nearest cache until they are finished.
const MOST_BLOCKS: usize = 32;

/// Eight points of the frame. A lane of weight zero is empty.
#[derive(Clone, Copy, Default)]
struct PointLanes {
    x: [Wide; 3],
    weight: Wide,
    /// The weight as the caller is to get it, or NaN if the point needs care.
    finished: Wide,
}

/// Three coordinates, and the height of the column that stands there.
type PlaceLanes = [Wide; 4];

/// Up to eight lines of [`Sheaf`]s, which share their order and the rules that follow.
#[derive(Default)]
struct LineLanes {
    len: usize,
    rules: [&'static [Node]; WIDTH],
    squares: [Wide; 3],
    start: PlaceLanes,
    step: PlaceLanes,
    apex: PlaceLanes,
    column: [Wide; 3],
    weight: Wide,
    order: Option<usize>,
    /// These are empty if the lines are not swept to the apex, and if no column stands on them.
    radial: List<Node>,
    upward: &'static [Node],
}

#[derive(Default)]
struct Queues {
    lines: LineLanes,
    nodes: List<NodeLanes>,
    blocks: List<PointLanes>,
    /// The lanes of the last block that are taken.
    filled: usize,
    /// Those of the piece that all queued points lie in. Walls are listed only if a point may come near one.
    walls: List<Wall<NARROW>>,
    inner_point: [f64; NARROW],
    spare_rules: [List<Node>; 2],
}

pub struct LaneQueue<'a, 'b> {
    emitter: &'a mut Emitter<'b>,
    degree: usize,
    queues: Scratch<Queues>,
}

impl<'a, 'b> LaneQueue<'a, 'b> {
    /// For up to three dimensions, and an emitter that does not spread its points.
    pub fn new(emitter: &'a mut Emitter<'b>, degree: usize) -> Self {
        let mut queues = scratch!(Queues);
        (queues.lines.len, queues.filled) = (0, WIDTH);
        queues.blocks.clear();
        queues.walls.clear();
        queues.inner_point = [f64::NAN; NARROW];
        Self { emitter, degree, queues }
    }

    /// Comes before the lines of each flag. Pieces are told apart by their inner points.
    #[inline]
    pub fn begin(&mut self, flag: &Flag<NARROW>, nears_walls: bool) -> Result {
        if self.queues.inner_point != flag.inner_point {
            self.flush()?;
            self.queues.inner_point = flag.inner_point;
            self.queues.walls.clear();
        }
        if nears_walls && *self.queues.walls != *flag.walls {
            if !self.queues.walls.is_empty() {
                self.flush()?;
            }
            self.queues.walls.assign(flag.walls);
        }
        Ok(())
    }

    pub fn flush(&mut self) -> Result {
        if self.queues.lines.len > 0 {
            self.sweep_lines()?;
        }
        if self.queues.blocks.is_empty() { Ok(()) } else { self.finish_blocks() }
    }

    /// Turns the queued lines into blocks of points.
    fn sweep_lines(&mut self) -> Result {
        let Queues { lines, nodes, blocks, filled, .. } = &mut *self.queues;
        let (len, beta) = (std::mem::take(&mut lines.len), self.emitter.frame.set.beta);
        let rules = &lines.rules[..len];
        let longest = rules.iter().fold(lines.order.unwrap_or(0), |most, rule| rule.len().max(most));
        let (nodes, mut stable) = (nodes.space(longest), 0);
        nodes.iter_mut().for_each(|nodes| (nodes.t, nodes.weight) = (Wide::splat(1.0), Wide::ZERO));
        for (lane, &rule) in rules.iter().enumerate() {
            stable |=
                u64::from(lines.order.is_none_or(|order| stieltjes::is_stable(rule.len(), order))) << lane;
            for (nodes, node) in nodes.iter_mut().zip(rule) {
                (nodes.t.0[lane], nodes.weight.0[lane]) = (node.t, node.weight);
            }
        }
        let legendre = lines.order.map(|order| gauss::cached(order, 0));
        let (order, solved) = dispatch!(simd => {
            let [a, b, c] = load(simd, &lines.squares);
            for nodes in nodes.iter_mut() {
                let t = f64x8::load_array(simd, nodes.t.0);
                let weight = f64x8::load_array(simd, nodes.weight.0) / divisor(simd, t.mul_add(t.mul_add(c, b + b), a), beta);
                weight.store_array(&mut nodes.weight.0);
            }
            match legendre {
                Some(legendre) => (legendre.len(), gauss_rules(simd, nodes, legendre) & stable),
                None => (nodes.len(), stable),
            }
        });
        lines.map(&nodes[..order], solved, blocks);
        *filled = WIDTH;
        (0..len).filter(|lane| solved >> lane & 1 == 0).for_each(|lane| self.sweep_alone(lane));
        self.finish_if_full()
    }

    /// Finds one line's Gauss rule in the general way.
    #[cold]
    fn sweep_alone(&mut self, lane: usize) {
        let Queues { lines, spare_rules: [dense, adapted], nodes, blocks, .. } = &mut *self.queues;
        let squares = lines.squares.map(|square| square.0[lane]);
        KernelLine { rule: lines.rules[lane], squares, order: lines.order }.adapt(
            self.emitter.frame.set,
            dense,
            adapted,
        );
        let nodes = nodes.space(adapted.len());
        for (nodes, node) in nodes.iter_mut().zip(adapted.iter()) {
            (nodes.t.0[lane], nodes.weight.0[lane]) = (node.t, node.weight);
        }
        lines.map(nodes, 1 << lane, blocks);
    }

    #[inline]
    fn finish_if_full(&mut self) -> Result {
        if self.queues.blocks.len() < MOST_BLOCKS { Ok(()) } else { self.finish_blocks() }
    }

    /// What [`keep_inside`] and `SourceFrame::finish` do, for the points that they would not move.
    fn finish_blocks(&mut self) -> Result {
        let (Queues { blocks, filled, walls, inner_point, .. }, frame) =
            (&mut *self.queues, &self.emitter.frame);
        let (set, origin, margin) = (frame.set, fit::<3>(&frame.origin), frame.wall_margin());
        let mut all_plain = true;
        dispatch!(simd => for block in blocks.iter_mut() {
            let (x, weight) = (load(simd, &block.x), f64x8::load_array(simd, block.weight.0));
            let mut offset = x;
            for axis in 0..3 {
                offset[axis] = (x[axis] + origin[axis]) - set.point[axis];
            }
            let mut square = offset[2].mul_add(offset[2], offset[1].mul_add(offset[1], offset[0] * offset[0]));
            let mut least = f64x8::splat(simd, (NEAREST * frame.resolution).powi(2));
            if !set.is_point() {
                (least, square) = (square * COARSE_SQUARE, f64x8::splat(simd, 0.0));
                for axis in &set.axes()[..set.codim] {
                    let across = project(offset, axis);
                    square = across.mul_add(across, square);
                }
            }
            let mut is_sound = square.simd_gt(least);
            for (normal, offset) in walls.iter() {
                is_sound &= (-project(x, normal) + *offset).simd_ge(2.0 * margin);
            }
            let finished = if frame.kernel_in_weights { weight } else { weight * divisor(simd, square, set.beta) };
            all_plain &= (is_sound & finished.abs().simd_gt(0.0) | weight.simd_eq(0.0)).all_true();
            is_sound.select(finished, f64x8::splat(simd, f64::NAN)).store_array(&mut block.finished.0);
        });
        for block in blocks.iter() {
            self.emitter.push_lanes(&block.x, &block.finished)?;
            if all_plain {
                continue;
            }
            let is_plain = |lane: usize| block.finished.0[lane].abs() > 0.0;
            for lane in (0..WIDTH).filter(|&lane| !is_plain(lane) && block.weight.0[lane] != 0.0) {
                let x = [block.x[0].0[lane], block.x[1].0[lane], block.x[2].0[lane], 0.0];
                let x = keep_inside(&x, walls, inner_point, margin);
                self.emitter.push(&fit(&x), block.weight.0[lane], None, &fit(inner_point))?;
            }
        }
        blocks.clear();
        *filled = WIDTH;
        Ok(())
    }
}

impl LineSink<NARROW> for LaneQueue<'_, '_> {
    fn take(&mut self, line: &InnerLine<NARROW>) -> Result {
        let Queues { blocks, filled, .. } = &mut *self.queues;
        for node in line.nodes {
            if *filled == WIDTH {
                blocks.push(PointLanes::default());
                *filled = 0;
            }
            let ((x, weight), last, lane) = (line.point(node), blocks.len() - 1, *filled % WIDTH);
            let block = &mut blocks[last];
            (0..3).for_each(|axis| block.x[axis].0[lane] = x[axis]);
            (block.weight.0[lane], *filled) = (weight, lane + 1);
        }
        self.finish_if_full()
    }

    fn take_sheaf(&mut self, sheaf: &Sheaf<NARROW>) -> Result<bool> {
        let &Sheaf { flag, level, ends: [first, along], graded, order, .. } = sheaf;
        if order.is_some_and(|order| order > MOST_NODES) || flag.columns.len() > 1 {
            return Ok(false);
        }
        let (radial, column) = (if level > 0 { sheaf.radial } else { &[] }, flag.columns.first());
        let queued = &self.queues.lines;
        // The flags of one rule differ in their order and their rules only if they differ in these.
        let kind = [radial.is_empty(), column.is_none()];
        if queued.len == 0 || kind != [queued.radial.is_empty(), queued.upward.is_empty()] {
            if queued.len > 0 {
                self.sweep_lines()?;
            }
            let lines = &mut self.queues.lines;
            lines.radial.assign(radial);
            (lines.order, lines.upward) =
                (order, if column.is_some() { gauss::cached(self.degree / 2 + 1, 0) } else { &[] });
        }
        let place = |vertex: &Vertex<NARROW>| [vertex.x[0], vertex.x[1], vertex.x[2], vertex.heights[0]];
        let (near, column) = (&flag.chain[level], column.map_or([0.0; NARROW], |column| column.x));
        let (start, apex, least_square) = (place(near), place(&flag.chain[0]), dot(near.y, near.y));
        for node in sheaf.nodes {
            let step = sub(scaled::map(place(first), node.t, place(along)), start);
            let away = sub(scaled::map(first.y, node.t, along.y), near.y);
            let squares = [least_square, dot(near.y, away), dot(away, away)];
            let lines = &mut self.queues.lines;
            let lane = lines.len % WIDTH;
            for k in 0..4 {
                (lines.start[k].0[lane], lines.step[k].0[lane], lines.apex[k].0[lane]) =
                    (start[k], step[k], apex[k]);
            }
            for k in 0..3 {
                (lines.squares[k].0[lane], lines.column[k].0[lane]) = (squares[k], column[k]);
            }
            lines.rules[lane] = graded.rule(squares[0] / squares[2]);
            (lines.weight.0[lane], lines.len) = (sheaf.weight * node.weight, lane + 1);
            if lines.len == WIDTH {
                self.sweep_lines()?;
            }
        }
        Ok(true)
    }
}

impl LineLanes {
    /// Adds the points that these nodes sweep out, for the lanes that have a bit in `chosen`.
    #[inline(never)]
    fn map(&self, nodes: &[NodeLanes], chosen: u64, blocks: &mut List<PointLanes>) {
        let (n_radial, n_upward) = (self.radial.len().max(1), self.upward.len().max(1));
        dispatch!(simd => {
            let (zero, bits) = (f64x8::splat(simd, 0.0), Wide::from_fn(|lane| (chosen >> lane & 1) as f64));
            let chosen = f64x8::load_array(simd, bits.0).simd_gt(0.0);
            let (start, step, apex) = (load(simd, &self.start), load(simd, &self.step), load(simd, &self.apex));
            let column = load(simd, &self.column);
            for nodes in nodes {
                let (t, mut far) = (f64x8::load_array(simd, nodes.t.0), start);
                let weight = f64x8::load_array(simd, self.weight.0) * f64x8::load_array(simd, nodes.weight.0);
                for k in 0..4 {
                    far[k] = start[k] + t * step[k];
                }
                for ray in 0..n_radial {
                    let (mut foot, mut weight) = (far, weight);
                    if let Some(node) = self.radial.get(ray) {
                        for k in 0..4 {
                            foot[k] = apex[k] + (far[k] - apex[k]) * node.t;
                        }
                        weight *= node.weight;
                    }
                    for rise in 0..n_upward {
                        let (mut x, mut weight, mut block) = (foot, weight, PointLanes::default());
                        if let Some(node) = self.upward.get(rise) {
                            for axis in 0..3 {
                                x[axis] += foot[3] * node.t * column[axis];
                            }
                            weight *= foot[3].max(zero) * node.weight;
                        }
                        for axis in 0..3 {
                            x[axis].store_array(&mut block.x[axis].0);
                        }
                        chosen.select(weight, zero).store_array(&mut block.weight.0);
                        blocks.push(block);
                    }
                }
            }
        });
    }
}

#[inline(always)]
fn load<S: Simd, const N: usize>(simd: S, x: &[Wide; N]) -> [f64x8<S>; N] {
    let mut vectors = [f64x8::splat(simd, 0.0); N];
    for k in 0..N {
        vectors[k] = f64x8::load_array(simd, x[k].0);
    }
    vectors
}

#[inline(always)]
fn project<S: Simd, const N: usize>(x: [f64x8<S>; 3], onto: &[f64; N]) -> f64x8<S> {
    x[2].mul_add(onto[2], x[1].mul_add(onto[1], x[0] * onto[0]))
}

/// r^β from r².
#[inline(always)]
fn divisor<S: Simd>(simd: S, square: f64x8<S>, beta: f64) -> f64x8<S> {
    match beta {
        1.0 => square.sqrt(),
        2.0 => square,
        0.5 => square.sqrt().sqrt(),
        _ => {
            let mut lanes = Wide::ZERO;
            square.store_array(&mut lanes.0);
            f64x8::load_array(simd, any_power(&lanes, 0.5 * beta).0)
        }
    }
}

#[inline(never)]
fn any_power(bases: &Wide, exponent: f64) -> Wide {
    dispatch!(_simd => power(*bases, exponent))
}
