//! A singular rule that sweeps a curved region from its own center, with each ray's rule adapted to the set.
//! It is slow, but has no sectors outside the region.

use super::emitter::Emitter;
use super::flag::{Flag, Flags};
use super::frame::Frame;
use super::iterated::Iterated;
use super::nested::Nested;
use crate::base::error::{Result, ensure};
use crate::base::list::List;
use crate::base::scratch::{Scratch, scratch, scratch_list};
use crate::base::vector::{Point, add_scaled, dot, norm, sub};
use crate::base::wide::{WIDTH, Wide};
use crate::reference::gauss::{self, Node};
use crate::reference::graded::Graded;
use crate::reference::stieltjes;
use crate::region::Shape;
use crate::region::curved::{Batch, Patches};
use crate::region::fan::Fan;
use crate::sweep::Options;
use crate::sweep::curved::plan::budget;
use crate::sweep::curved::probe::{Density, Probe};

pub fn sweep(
    shape: Shape,
    patches: &Patches,
    center: &Point,
    options: &Options,
    emitter: &mut Emitter,
) -> Result {
    ensure!(
        !options.is_enriched(),
        Unsupported,
        "with alpha > 1, a positive rule on a curved region needs the source to be a star point"
    );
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
        let (ends, mut totals) = (batch.points(), [0.0; 3]);
        let cones = batch.cones() * weights;
        // The kernel's integral along each ray, and where its weight is centred, vary as the rule's sums do.
        let (mut masses, mut middles) = (Wide::ZERO, Wide::ZERO);
        for lane in 0..WIDTH {
            rays.fill(&batch.point(lane), 1, &mut for_probes);
            (masses.0[lane], middles.0[lane]) =
                for_probes.first().map_or((0.0, 0.0), |node| (node.weight, node.t));
        }
        let [first, second] = probe.polynomials(ends);
        totals[0] = (first * cones * masses).sum();
        totals[1] = (second * cones * masses * middles).sum();
        totals[2] = ((Wide::taxicab(&[first, second]) + 1.0) * cones.map(f64::abs) * masses).sum()
            * (rays.noise + 8.0 * probe.noise());
        totals
    };
    let mut emit = |batch: &Batch, weights: Wide| {
        let cones = batch.cones() * weights;
        for lane in
            (0..WIDTH).filter(|&lane| cones.0[lane] > 0.0 || (cones.0[lane] < 0.0 && !options.is_positive()))
        {
            let end = batch.point(lane);
            rays.fill(&end, options.degree / 2 + 1, &mut for_rule);
            for node in for_rule.iter() {
                let (x, refuge) =
                    (add_scaled(rays.start, node.t, end), add_scaled(rays.start, 0.5 * node.t + 0.3, end));
                emitter.push(&x, cones.0[lane] * node.weight, None, &refuge)?;
            }
        }
        Ok(())
    };
    for patch in patches.all() {
        for panel in &patch.panels {
            Iterated { patch, panel, about: center, ridge: None, probe: &mut sums, visit: &mut emit }
                .run(allowed)?;
        }
    }
    Ok(())
}

/// Rules for the weight t^(dim - 1) r^-β along rays from one point.
struct Rays<'a> {
    frame: &'a Frame<'a>,
    /// In the frame.
    start: Point,
    graded: Graded,
    /// The relative error of those rules.
    noise: f64,
    /// For a ray that meets the set: the rule for |t|^-β, or for the whole weight if the rays start on it.
    jacobi: Scratch<List<Node>>,
}

impl<'a> Rays<'a> {
    fn new(frame: &'a Frame, center: &Point, options: &Options) -> Self {
        let (set, start, noise) = (frame.set, sub(*center, frame.origin), (0.1 * budget(options)).max(1e-14));
        let degree = options.degree + set.dim - 1;
        let starts_on_set = norm(set.across(&start)) <= frame.snap;
        let power = if starts_on_set { (set.dim - 1) as f64 - set.beta } else { -set.beta };
        let mut jacobi = scratch!(List<Node>);
        jacobi.resize(if power > -1.0 { degree / 2 + 1 } else { 0 }, Node::default());
        gauss::jacobi(power, &mut jacobi);
        Self { frame, start, graded: Graded::new(degree, 0, set.beta, false, noise), noise, jacobi }
    }

    /// The rule of at most `order` points for the ray that ends at `start + end`.
    fn fill(&self, end: &Point, order: usize, rule: &mut List<Node>) {
        let (set, mut dense) = (self.frame.set, scratch_list!(Node));
        let (from, step) = (set.across(&self.start), set.across(end));
        let speed = dot(step, step).max(self.frame.snap.powi(2));
        if norm(from) <= self.frame.snap {
            dense.extend(
                self.jacobi.iter().map(|node| Node { t: node.t, weight: node.weight * set.kernel(speed) }),
            );
            return stieltjes::gauss_rule(&dense, order, rule);
        }
        let nearest = (-dot(from, step) / speed).clamp(0.0, 1.0);
        let near = add_scaled(from, nearest, step);
        let (gap, slope) = (dot(near, near).max((1e-3 * self.frame.snap).powi(2)), dot(near, step));
        for length in [-nearest, 1.0 - nearest].into_iter().filter(|&length| length != 0.0) {
            let meets = gap <= self.frame.snap.powi(2) && !self.jacobi.is_empty();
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
                    weight: node.weight * length.abs() * t.powi(set.dim as i32 - 1) * set.kernel(square),
                }
            }));
        }
        stieltjes::gauss_rule(&dense, order, rule);
    }
}
