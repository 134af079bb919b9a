//! A singular rule that sweeps a curved region from its own center, with each ray's rule adapted to the set.
//! It is slow, but has no sectors outside the region.

use super::iterated::Iterated;
use super::seeds::Seeds;
use crate::host::error::Result;
use crate::host::limits::{FINEST_TOLERANCE, MAX_ORDER};
use crate::host::list::List;
use crate::host::scratch::{Scratch, scratch, scratch_list};
use crate::math::scaled;
use crate::math::vector::{Point, dot, norm, sub, unit};
use crate::math::wide::{WIDTH, Wide};
use crate::reference::gauss::{self, Node};
use crate::reference::graded::Graded;
use crate::reference::stieltjes;
use crate::region::Shape;
use crate::region::curved::{Batch, Patches};
use crate::region::fan::Fan;
use crate::singular::emitter::Emitter;
use crate::singular::flag::{Flag, Flags};
use crate::singular::frame::SourceFrame;
use crate::singular::nested::Nested;
use crate::sweep::Options;
use crate::sweep::curved::plan::budget;
use crate::sweep::curved::probe::{Density, Probe, SOFTENING, turning};
use crate::sweep::curved::star;
use crate::sweep::curved::tiles::Tile;
use crate::sweep::scaled::Ray;

/// A probe's rounding is magnified about this much by the cone and the ray's integral that multiply it.
const PROBE_ROUNDINGS: f64 = 8.0;
/// A point's inner point lies at this ρ plus half its own, which keeps it from both ends of the ray.
const INNER_START: f64 = 0.3;
/// A ray's share of the budget, so that its error does not pass for a feature of the boundary.
const RAY_SHARE: f64 = 0.1;

pub fn sweep(
    shape: Shape,
    patches: &Patches,
    center: &Point,
    options: &Options,
    emitter: &mut Emitter,
) -> Result {
    let (frame, dim, bounds) = (emitter.frame, shape.dim(), &patches.rough.bounds);
    let mut fan = scratch!(Fan);
    shape.cell.sweep_from(center, bounds, &mut fan);
    if options.is_positive() {
        fan.drop_negative(dim);
    }
    let mut nested = Nested::new(frame.set, options, options.degree);
    let mut visit = |flag: &Flag| nested.sweep_inside(flag, emitter);
    Flags::new(&frame, options.tolerance, &mut visit).of_fan(shape.cell.into(), &fan)?;

    let rays = Rays::new(&frame, center, options);
    let probe = Probe::new(Density::Cone, options.degree, dim, center, bounds);
    let allowed = budget(options) * patches.rough.measure.abs() * frame.least_kernel(&patches.rough.bounds)
        / patches.n_panels() as f64;
    let (mut for_probes, mut for_rule) = (scratch_list!(Node), scratch_list!(Node));
    let mut sums = |batch: &Batch, weights: Wide| {
        let (cones, mut masses, mut moments) = (batch.cones() * weights, Wide::ZERO, Wide::ZERO);
        for lane in 0..WIDTH {
            [masses.0[lane], moments.0[lane]] = rays.probe(&batch.point(lane), &mut for_probes);
        }
        let [first, second] = probe.polynomials(batch.points());
        let size = (Wide::taxicab(&[first, second]) + 1.0) * cones.map(f64::abs) * masses;
        [
            (first * cones * masses).sum(),
            (second * cones * moments).sum(),
            size.sum() * (rays.noise + PROBE_ROUNDINGS * probe.noise()),
        ]
    };
    let mut lost = 0.0;
    let mut emit = |batch: &Batch, weights: Wide| {
        let cones = batch.cones() * weights;
        for lane in (0..WIDTH).filter(|&lane| cones.0[lane] != 0.0) {
            let (end, cone) = (batch.point(lane), cones.0[lane]);
            rays.fill(
                &end,
                if options.is_enriched() { MAX_ORDER } else { options.degree / 2 + 1 },
                &mut for_rule,
            );
            if cone < 0.0 && options.is_positive() {
                lost -= cone * for_rule.iter().map(|node| node.weight).sum::<f64>();
                continue;
            }
            let ray = Ray { center: rays.start, arm: end, weight: cone };
            for (node, (x, weight)) in for_rule.iter().zip(ray.points(&for_rule)) {
                let inner_point = scaled::map(rays.start, 0.5 * node.t + INNER_START, end);
                emitter.push(&x, weight, None, &inner_point)?;
            }
        }
        if lost > allowed * patches.n_panels() as f64 { star::refuse() } else { Ok(()) }
    };
    let mut seeds = scratch!(Seeds);
    for patch in patches.all() {
        for panel in 0..patch.panels.len() {
            // Where the set touches the boundary at one point, a kink there could hide beside the end of a range.
            let whole = [Tile::whole(panel, &[])];
            let is_seeded = dim == 2 && seeds.find(patch, panel, &frame, Density::Cone, allowed)?;
            let tiles = if is_seeded { [&*seeds.clear, &*seeds.negligible] } else { [&whole[..], &[]] };
            let share = allowed / ((tiles[0].len() + tiles[1].len()) as f64).sqrt();
            for &tile in tiles.into_iter().flatten() {
                Iterated { patch, tile, about: center, ridge: None, probe: &mut sums, visit: &mut emit }
                    .run(share)?;
            }
        }
    }
    Ok(())
}

/// Rules for the weight t^(dim - 1) r^-β along rays from one point.
struct Rays<'a> {
    frame: &'a SourceFrame<'a>,
    /// In the frame.
    start: Point,
    graded: &'static Graded,
    is_enriched: bool,
    /// The relative error of those rules.
    noise: f64,
    /// For a ray that meets the set: the rule for |t|^-β, or for the whole weight if the rays start on it.
    jacobi: Scratch<List<Node>>,
}

impl<'a> Rays<'a> {
    fn new(frame: &'a SourceFrame, center: &Point, options: &Options) -> Self {
        let (set, start, noise) =
            (frame.set, sub(*center, frame.origin), (RAY_SHARE * budget(options)).max(FINEST_TOLERANCE));
        let (degree, is_enriched) = (options.degree + set.dim - 1, options.is_enriched());
        let starts_on_set = norm(set.across(&start)) <= frame.resolution;
        let power = if starts_on_set { (set.dim - 1) as f64 - set.beta } else { -set.beta };
        let mut jacobi = scratch!(List<Node>);
        jacobi.resize(if power > -1.0 { degree / 2 + 1 } else { 0 }, Node::default());
        gauss::jacobi(power, &mut jacobi);
        Self {
            frame,
            start,
            graded: Graded::get(degree, 0, set.beta, is_enriched, noise),
            is_enriched,
            noise,
            jacobi,
        }
    }

    /// The kernel's integral along a ray, and a moment of it. They vary from ray to ray as the rule's sums do.
    fn probe(&self, end: &Point, rule: &mut List<Node>) -> [f64; 2] {
        self.fill(end, if self.is_enriched { MAX_ORDER } else { 1 }, rule);
        let set = self.frame.set;
        rule.iter().fold([0.0; 2], |[mass, moment], node| {
            let cosine = || dot(unit(set.across(&scaled::map(self.start, node.t, *end))), set.axes()[0]);
            [
                mass + node.weight,
                moment + node.weight * node.t * if self.is_enriched { turning(cosine()) } else { 1.0 },
            ]
        })
    }

    /// The rule of at most `order` points for the ray that ends at `start + end`.
    fn fill(&self, end: &Point, order: usize, rule: &mut List<Node>) {
        let (set, mut dense) = (self.frame.set, scratch_list!(Node));
        let (from, step) = (set.across(&self.start), set.across(end));
        let speed = dot(step, step).max(self.frame.resolution.powi(2));
        if norm(from) <= self.frame.resolution {
            dense.extend(
                self.jacobi.iter().map(|node| Node { t: node.t, weight: node.weight * set.kernel(speed) }),
            );
            return stieltjes::gauss_rule(&dense, order, rule);
        }
        let nearest = (-dot(from, step) / speed).clamp(0.0, 1.0);
        let near = scaled::map(from, nearest, step);
        let (gap, slope) =
            (dot(near, near).max((SOFTENING * self.frame.resolution).powi(2)), dot(near, step));
        for length in [-nearest, 1.0 - nearest].into_iter().filter(|&length| length != 0.0) {
            let meets = gap <= self.frame.resolution.powi(2) && !self.jacobi.is_empty();
            let nodes = if meets { &self.jacobi } else { self.graded.rule(gap / (speed * length * length)) };
            dense.extend(nodes.iter().map(|node| {
                let (along, t) = (node.t * length, nearest + node.t * length);
                let square = if meets {
                    speed * length * length
                } else {
                    gap + 2.0 * (along * slope).max(0.0) + along * along * speed
                };
                Node {
                    t,
                    weight: node.weight * length.abs() * scaled::jacobian(t, set.dim) * set.kernel(square),
                }
            }));
        }
        stieltjes::gauss_rule(&dense, order, rule);
    }
}
