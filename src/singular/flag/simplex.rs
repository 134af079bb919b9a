//! The flags of one simplex.

use super::{Flag, Flags, Stacks, Vertex, gather};
use crate::host::error::{Result, ensure};
use crate::host::limits::MAX_DIM;
use crate::math::bounds::Bounds;
use crate::math::vector::{greater, lesser, max_norm, norm, scale, sub};
use crate::singular::nearest::{self, Shares};

/// A shadow thinner than this many resolutions is flat. It is below 1, so that flattening moves no corner onto the
/// set.
const FLAT_SHADOW: f64 = 0.25;
/// A share this small beside the largest is the rounding of a zero.
const SHARE_ROUNDING: f64 = 8.0 * f64::EPSILON;
/// A later point of a chain that is this many resolutions from the set bounds only a sliver, which is left out.
const ON_THE_SET: f64 = 1e-3;

impl<const N: usize> Flags<'_, N> {
    /// While the shadow of a simplex is flat, the simplex holds a segment along the set, between the two faces of
    /// a Radon partition. It then falls into simplices that have that segment as an edge, and so are columns.
    pub(super) fn split_into_columns(&mut self, corners: &[Vertex<N>], jacobian: f64) -> Result {
        let (n, set) = (corners.len(), self.frame.set);
        let shadow = &gather(corners, |vertex| vertex.y)[..n];
        let flat = if set.is_point() { 0.0 } else { FLAT_SHADOW * self.resolution };
        // In the full space, the rounding of a flat shadow could point along the set, and pass for a direction.
        let mut across = [[0.0; N]; MAX_DIM + 1];
        across.iter_mut().zip(shadow).for_each(|(own, y)| *own = set.coordinates_across(y));
        let Some(mut dependence) = nearest::dependence(&across[..n], set.codim, flat) else {
            return self.start(corners, shadow, jacobian);
        };
        let largest = dependence.iter().fold(0.0, |most: f64, share| most.max(share.abs()));
        dependence
            .iter_mut()
            .filter(|share| share.abs() <= SHARE_ROUNDING * largest)
            .for_each(|share| *share = 0.0);
        let [lower, upper] = [-1.0, 1.0].map(|sign| {
            let shares = dependence.map(|share| (sign * share).max(0.0));
            scale(shares, 1.0 / shares.iter().sum::<f64>())
        });
        let (mut foot, top) = (Vertex::combine(corners, &lower), Vertex::combine(corners, &upper));
        // Both ends have one offset, which the face that is nearer the set knows to more digits.
        let size = |shares: &Shares| (0..n).map(|k| shares[k] * norm(shadow[k])).sum::<f64>();
        if size(&upper) < size(&lower) {
            foot.y = top.y;
        }
        self.stacks.columns.push(Vertex { y: [0.0; N], ..top.minus(&foot) });
        foot.heights[self.stacks.columns.len() - 1] = 1.0;
        let mut base = [foot; N];
        for (i, j) in (0..n * n).map(|k| (k / n, k % n)).filter(|&(i, j)| lower[i] > 0.0 && upper[j] > 0.0) {
            base[1..]
                .iter_mut()
                .zip((0..n).filter(|&k| k != i && k != j))
                .for_each(|(own, k)| *own = corners[k]);
            self.split_into_columns(&base[..n - 1], jacobian * lower[i] * upper[j])?;
        }
        self.stacks.columns.pop();
        Ok(())
    }

    /// Begins the chains of a simplex whose shadow is not flat.
    fn start(&mut self, corners: &[Vertex<N>], shadow: &[[f64; N]], jacobian: f64) -> Result {
        let (n, resolution, beta) = (corners.len(), self.resolution, self.frame.set.beta);
        let shares = nearest::on_simplex(shadow);
        if norm(nearest::combine(shadow, &shares)) > resolution {
            return self.branch(corners, &shares, Vertex::combine(corners, &shares), jacobian);
        }
        if beta >= (n - 1) as f64 && beta > 0.0 {
            // A solid whose shadow is flatter than the space across the set is a sliver of rounding.
            ensure!(
                self.stacks.columns.len() + n > self.frame.set.dim,
                Argument,
                "r^-{beta} is not integrable on this part of the boundary, which meets the singular set"
            );
            return Ok(());
        }
        let shares = nearest::snapped(shadow, shares, resolution);
        let (apex, mut moved) = (Vertex::combine(corners, &shares), [Vertex::ZERO; MAX_DIM + 1]);
        moved
            .iter_mut()
            .zip(corners)
            .for_each(|(own, corner)| *own = Vertex { y: sub(corner.y, apex.y), ..*corner });
        self.branch(&moved[..n], &shares, Vertex { y: [0.0; N], ..apex }, jacobian)
    }

    pub(super) fn descend(&mut self, corners: &[Vertex<N>], jacobian: f64) -> Result {
        if let [a, b] = corners {
            return self.descend_segment([a, b], jacobian);
        }
        let shares = nearest::on_simplex(&gather(corners, |vertex| vertex.y)[..corners.len()]);
        let near = Vertex::combine(corners, &shares);
        if norm(near.y) <= ON_THE_SET * self.resolution {
            Ok(())
        } else {
            self.branch(corners, &shares, near, jacobian)
        }
    }

    /// The same for a segment, which is where most chains end.
    pub(super) fn descend_segment(&mut self, [a, b]: [&Vertex<N>; 2], jacobian: f64) -> Result {
        let t = nearest::on_segment(a.y, b.y);
        let near = if t > 0.5 { b.swept(1.0 - t, &a.minus(b)) } else { a.swept(t, &b.minus(a)) };
        let distance = norm(near.y);
        if distance <= ON_THE_SET * self.resolution {
            return Ok(());
        }
        let least = self.least_share(distance, max_norm(sub(a.y, b.y)));
        self.stacks.chain.push(near);
        for (end, share) in [(b, 1.0 - t), (a, t)] {
            if share > least {
                self.stacks.chain.push(*end);
                self.visit_chain(jacobian * share)?;
                self.stacks.chain.pop();
            }
        }
        self.stacks.chain.pop();
        Ok(())
    }

    /// The share below which a face is left out, in a simplex of this extent at this distance from the set.
    #[inline]
    fn least_share(&self, distance: f64, extent: f64) -> f64 {
        greater(self.negligible * lesser(distance / extent, 1.0), 2.0 * f64::EPSILON)
    }

    #[inline]
    fn visit_chain(&mut self, jacobian: f64) -> Result {
        let Stacks { chain, columns, walls } = &*self.stacks;
        (self.visit)(&Flag { chain, columns, jacobian, walls, inner_point: self.inner_point })
    }

    /// Adds a simplex's nearest point to the chain, and goes on with each face that does not hold it.
    fn branch(&mut self, corners: &[Vertex<N>], shares: &Shares, near: Vertex<N>, jacobian: f64) -> Result {
        self.stacks.chain.push(near);
        let n = corners.len();
        if n == 1 {
            self.visit_chain(jacobian)?;
        } else {
            let extent = Bounds::of(corners.iter().map(|corner| corner.y)).extent();
            let (least, mut face) = (self.least_share(norm(near.y), extent), [Vertex::ZERO; N]);
            for omitted in (0..n).filter(|&k| shares[k] > least) {
                face.iter_mut().zip((0..n).filter(|&k| k != omitted)).for_each(|(own, k)| *own = corners[k]);
                self.descend(&face[..n - 1], jacobian * shares[omitted])?;
            }
        }
        self.stacks.chain.pop();
        Ok(())
    }
}
