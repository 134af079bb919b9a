//! Stieltjes's procedure for eight measures at once, one in each SIMD lane.

use fearless_simd::{Simd, SimdBase, SimdFloat, SimdMask, f64x8};

use super::gauss::Node;
use super::stieltjes::MASS_ROUNDING;
use crate::math::wide::Wide;

/// Past this order the first guess at the nodes is too poor to pay.
pub const MOST_NODES: usize = 8;
/// Weierstrass's iteration squares the error, so after a step this small beside its node, only rounding is left.
const LAST_STEP: f64 = 1e-9;
/// It mostly takes under six steps. A measure that needs more than this is left to the eigenvalues.
const MOST_STEPS: usize = 24;

/// One node of each measure.
#[derive(Clone, Copy, Default)]
pub struct NodeLanes {
    pub t: Wide,
    pub weight: Wide,
    /// The last two orthogonal polynomials there.
    values: [Wide; 2],
}

/// Overwrites the first nodes with the Gauss rules of the order of `legendre`. Returns a bit for each lane in
/// which that succeeded.
#[inline(always)]
pub fn gauss_rules<S: Simd>(simd: S, measures: &mut [NodeLanes], legendre: &[Node]) -> u64 {
    let (order, zero, one) =
        (legendre.len().min(MOST_NODES), f64x8::splat(simd, 0.0), f64x8::splat(simd, 1.0));
    // The monic polynomials are p[k + 1] = (t - centers[k]) p[k] - ratios[k] p[k - 1], and p[k]² integrates to
    // 1 / shrinks[k].
    let [mut centers, mut ratios, mut shrinks, mut roots] = [[zero; MOST_NODES]; 4];
    let (mut mass, mut moment) = (zero, zero);
    for nodes in measures.iter_mut() {
        let weight = f64x8::load_array(simd, nodes.weight.0);
        (mass, moment) = (mass + weight, weight.mul_add(f64x8::load_array(simd, nodes.t.0), moment));
        nodes.values = [Wide::ZERO, Wide::splat(1.0)];
    }
    shrinks[0] = one / mass;
    centers[0] = moment * shrinks[0];
    let mut middle = centers[0];
    for k in 1..order {
        let (mut norm, mut moment) = (zero, zero);
        for NodeLanes { t, weight, values } in measures.iter_mut() {
            let (t, last) = (f64x8::load_array(simd, t.0), f64x8::load_array(simd, values[1].0));
            let value =
                (t - centers[k - 1]).mul_sub(last, f64x8::load_array(simd, values[0].0) * ratios[k - 1]);
            last.store_array(&mut values[0].0);
            value.store_array(&mut values[1].0);
            let term = f64x8::load_array(simd, weight.0) * value * value;
            (norm, moment) = (norm + term, term.mul_add(t, moment));
        }
        shrinks[k] = one / norm;
        (centers[k], ratios[k]) = (moment * shrinks[k], norm * shrinks[k - 1]);
        middle += centers[k];
    }
    // Legendre's nodes are moved to the mean and the variance of the roots, which the Jacobi matrix's traces give.
    let (mut spread, mut own_spread) = (zero, f64::MIN_POSITIVE);
    middle *= 1.0 / order as f64;
    for k in 0..order {
        spread += (centers[k] - middle).mul_add(centers[k] - middle, ratios[k] * 2.0);
        own_spread += (legendre[k].t - 0.5).powi(2);
    }
    let stretch = (spread * (1.0 / own_spread)).sqrt();
    for k in 0..order {
        roots[k] = stretch.mul_add(legendre[k].t - 0.5, middle);
    }
    let mut unsettled = 0;
    for _ in 0..MOST_STEPS {
        let earlier = roots;
        unsettled = 0;
        for root in 0..order {
            let (t, mut last, mut value, mut gaps) = (earlier[root], zero, one, one);
            for k in 0..order {
                (last, value) = (value, (t - centers[k]).mul_sub(value, last * ratios[k]));
                if k != root {
                    gaps *= t - earlier[k];
                }
            }
            let step = value / gaps;
            roots[root] = t - step;
            unsettled |= step.abs().simd_gt(t * LAST_STEP).to_bitmask();
        }
        if unsettled == 0 {
            break;
        }
    }
    // Christoffel's weights.
    let mut total = zero;
    for (nodes, &t) in measures.iter_mut().zip(&roots[..order]) {
        let (mut last, mut value, mut sum) = (zero, one, zero);
        for k in 0..order {
            sum = (value * shrinks[k]).mul_add(value, sum);
            (last, value) = (value, (t - centers[k]).mul_sub(value, last * ratios[k]));
        }
        let weight = one / sum;
        t.store_array(&mut nodes.t.0);
        weight.store_array(&mut nodes.weight.0);
        total += weight;
    }
    (total - mass).abs().simd_le(mass * (MASS_ROUNDING * order as f64)).to_bitmask() & !unsettled
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::host::list::List;
    use crate::math::sinh::Sinh;
    use crate::math::wide::WIDTH;
    use crate::reference::{gauss, stieltjes};

    #[test]
    fn each_lane_has_the_moments_of_its_measure_and_the_nodes_of_the_eigenvalues() {
        let (mut random, mut n_solved, mut general) = (fastrand::Rng::with_seed(4), 0, List::new());
        for _ in 0..300 {
            let (order, mut lanes) = (random.usize(1..=MOST_NODES), [NodeLanes::default(); 60]);
            let measures = [(); WIDTH].map(|()| {
                let (beta, mu) = (2.0 * random.f64(), 1e-9f64.powf(random.f64()));
                let weigh =
                    |(t, weight): (f64, f64)| Node { t, weight: weight * t * t.hypot(mu).powf(-beta) };
                let (legendre, sinh) = (gauss::cached(random.usize(30..=60), 0), Sinh::new(mu, [0.0, 1.0]));
                legendre.iter().map(|node| weigh(sinh.carry(node.t, node.weight))).collect::<Vec<_>>()
            });
            for (lane, measure) in measures.iter().enumerate() {
                for (nodes, node) in lanes.iter_mut().zip(measure) {
                    (nodes.t.0[lane], nodes.weight.0[lane]) = (node.t, node.weight);
                }
            }
            let solved = gauss_rules(fearless_simd::Fallback::new(), &mut lanes, gauss::cached(order, 0));
            for (lane, measure) in measures.iter().enumerate().filter(|(lane, _)| solved >> lane & 1 == 1) {
                let own = |nodes: &NodeLanes| Node { t: nodes.t.0[lane], weight: nodes.weight.0[lane] };
                let rule: Vec<_> = lanes[..order].iter().map(own).collect();
                let moment =
                    |rule: &[Node], k| rule.iter().map(|node| node.weight * node.t.powi(k)).sum::<f64>();
                for k in 0..2 * order as i32 {
                    assert!((moment(&rule, k) / moment(measure, k) - 1.0).abs() < 1e-13, "{order}, {k}");
                }
                stieltjes::gauss_rule(measure, order, &mut general);
                let is_known =
                    |node: &Node| general.iter().any(|other| (node.t / other.t - 1.0).abs() < 1e-11);
                assert!(general.len() > order || rule.iter().all(is_known));
                n_solved += 1;
            }
        }
        assert!(n_solved > 2300, "{n_solved}");
    }
}
