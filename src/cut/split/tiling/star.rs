//! Finds a point well inside a block that sees all of it, or else the plane to divide it by.

use super::nodes::{Nodes, Shard};
use crate::host::list::List;
use crate::host::scratch::scratch_list;
use crate::index::sort::CompactSort;
use crate::math::bounds::Bounds;
use crate::math::linear::inverse;
use crate::math::vector::{
    Xyz, add, add_scaled, average, dot, lesser, longest_axis, max_norm, norm, sub, unit, vector,
};
use crate::region::fan::kernel_point::deepest_point;
use crate::region::lineage::blend;

/// A star point keeps this share of the block's mean thickness from every facet's plane. From a point that grazes
/// a facet, the cut would run along that facet.
const DEPTH: f64 = 0.02;

/// The planes of a finely divided surface would peel off one facet at a time, so a block with more is halved.
const MANY_SHARDS: usize = 256;

/// The tilt that rounding gives a facet counts up to this many of its widths away.
const FARTHEST_TILT: f64 = 16.0;

/// A wall through a sliver may fold. It is then cut off and tiled anew, but only so often on the way to a block.
const RETRIES: u32 = 4;

/// How a block came to be.
#[derive(Clone, Copy)]
pub struct History {
    /// The number of its shards when it was last halved.
    n_halved: usize,
    retries: u32,
}

impl History {
    pub const NONE: Self = Self { n_halved: usize::MAX, retries: 0 };
}

pub struct BlockDivider {
    pub normal: Xyz,
    /// The simplex that gives the plane, if one does.
    pub through: Option<[u32; 3]>,
    origin: Xyz,
    /// That of the facet, which says how well it fixes the plane.
    width: f64,
    tolerance: f64,
}

impl BlockDivider {
    /// Zero for a point that is on the plane but for rounding.
    pub fn height(&self, x: Xyz) -> f64 {
        let offset = sub(x, self.origin);
        let (height, widths) = (dot(self.normal, offset), max_norm(offset) / self.width);
        if height.abs() > self.tolerance * (1.0 + widths.min(FARTHEST_TILT)) { height } else { 0.0 }
    }
}

/// A shard with its normal and the length of that.
type Facing = (Shard, Xyz, f64);

impl Nodes<'_> {
    /// Without a plane, `hub` is the blend to sweep the block from, or empty for the average of its corners.
    pub fn find_plane_or_hub(
        &self,
        block: &[Shard],
        history: &mut History,
        hub: &mut List<(u32, f64)>,
    ) -> Option<BlockDivider> {
        hub.clear();
        let (mut corners, mut facings) = (scratch_list!(u32), scratch_list!(Facing));
        self.corners_of(block, &mut corners);
        facings.extend(block.iter().map(|&shard| {
            let normal = self.normal(shard.corners);
            (shard, normal, norm(normal))
        }));
        let points = corners.iter().map(|&corner| self.at(corner));
        let (mean, bounds) = (average(points.clone()), Bounds::of(points.clone()));
        let jacobian = |(shard, normal, _): &Facing, x: Xyz| dot(*normal, sub(self.at(shard.corners[0]), x));
        let (volume, area) = facings
            .iter()
            .fold((0.0, 0.0), |(volume, area), facing| (volume + jacobian(facing, mean), area + facing.2));
        let is_solid = volume > self.tolerance * area;
        let depth = if is_solid { DEPTH * volume / area } else { 0.0 };
        let shortfall = |facing: &Facing, x: Xyz| depth * facing.2 - jacobian(facing, x);
        let is_hidden = |facing: &Facing, x: Xyz| {
            shortfall(facing, x) > 0.0 && shortfall(facing, x) > self.sector_rounding(facing.0.corners, x)
        };
        let sees_all = |x: &Xyz| !facings.iter().any(|facing| is_hidden(facing, *x));
        if sees_all(&mean) {
            return None;
        }

        let centroid = is_solid.then(|| {
            facings.iter().fold(mean, |sum, facing| {
                let spokes = facing.0.corners[..self.dim].iter().map(|&corner| sub(self.at(corner), mean));
                let share = jacobian(facing, mean) / volume / (self.dim + 1) as f64;
                add_scaled(sum, share, spokes.fold([0.0; 3], add))
            })
        });
        let centroid = centroid.filter(|&x| bounds.holds(x, 0.0));
        let broad = facings.iter().filter(|facing| facing.2 > self.area_rounding(facing.0.corners));
        let planes = broad.clone().map(|(shard, normal, _)| (self.at(shard.corners[0]), unit(*normal)));
        let deepest = std::iter::once_with(|| is_solid.then(|| deepest_point(self.dim, planes, &bounds))?);
        for point in centroid.into_iter().chain(deepest.flatten()).filter(sees_all) {
            // In a thin block, the blend may miss the point.
            self.find_blend(block, &corners, point, hub);
            if sees_all(&blend(self.points, hub)) {
                return None;
            }
        }
        hub.clear();

        let tolerance = self.tolerance;
        if block.len() > MANY_SHARDS && block.len() < history.n_halved / 8 * 7 {
            history.n_halved = block.len();
            let normal = vector(|axis| f64::from(axis == longest_axis(bounds.sides())));
            return Some(BlockDivider {
                normal,
                through: None,
                origin: mean,
                width: f64::INFINITY,
                tolerance,
            });
        }
        let mut hidden = scratch_list!((f64, Facing));
        for middle in centroid.into_iter().chain([mean]) {
            let start = hidden.len();
            hidden.extend(broad.clone().filter(|f| is_hidden(f, middle)).map(|f| (shortfall(f, middle), *f)));
            hidden[start..].compact_sort_by(|a, b| b.0.total_cmp(&a.0));
        }
        let plane_through = |simplex: [u32; 3]| {
            let (normal, origin) = (self.normal(simplex), self.at(simplex[0]));
            let width = norm(normal) * tolerance / self.area_rounding(simplex);
            let plane =
                BlockDivider { normal: unit(normal), through: Some(simplex), origin, width, tolerance };
            points.clone().any(|x| plane.height(x) > 0.0).then_some(plane)
        };
        let mut shards = hidden.iter().map(|(_, facing)| facing.0);
        let plane = shards.clone().filter_map(|shard| shard.whole).find_map(plane_through).or_else(|| {
            history.retries += 1;
            shards.find_map(|shard| plane_through(shard.corners)).filter(|_| history.retries <= RETRIES)
        });
        if let (None, Some(centroid)) = (&plane, centroid) {
            self.find_blend(block, &corners, centroid, hub);
            let lost = |x: Xyz| facings.iter().map(|facing| -jacobian(facing, x).min(0.0)).sum::<f64>();
            if lost(mean) <= lost(blend(self.points, hub)) {
                hub.clear();
            }
        }
        plane
    }

    /// A star point, as a blend of the corners' average and of the shard behind the point as seen from there.
    /// Such weights are exact for a linear level set. They are also positive, so values of one sign keep it.
    fn find_blend(&self, block: &[Shard], corners: &[u32], point: Xyz, terms: &mut List<(u32, f64)>) {
        let step = sub(point, average(corners.iter().map(|&corner| self.at(corner))));
        let shares_of = |shard: &Shard| {
            let spokes = shard.corners.map(|corner| sub(self.at(corner), point));
            let jacobian = dot(self.normal(shard.corners), spokes[0]);
            let is_solid = jacobian > self.sector_rounding(shard.corners, point);
            let columns = [0, 1, 2].map(|axis| spokes.map(|spoke| spoke[axis]));
            let inverse = inverse(columns, self.dim).filter(|_| is_solid)?;
            let shares: Xyz = vector(|k| (0..self.dim).map(|axis| inverse[k][axis] * step[axis]).sum());
            Some((shares[..self.dim].iter().copied().fold(f64::MAX, lesser), shard.corners, shares))
        };
        let best = block.iter().filter_map(shares_of).max_by(|a, b| a.0.total_cmp(&b.0));
        let (_, behind, shares) = best.unwrap_or((0.0, block[0].corners, [0.0; 3]));
        let shares = shares.map(|share| share.max(0.0));
        let total = 1.0 + shares[..self.dim].iter().sum::<f64>();
        terms.refill(corners.iter().map(|&corner| (corner, 1.0 / corners.len() as f64 / total)));
        terms.extend((0..self.dim).map(|k| (behind[k], shares[k] / total)));
    }
}
