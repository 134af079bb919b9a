//! Cuts a star-shaped block, in which the level set is linear along the rays from a hub.

use super::Tiling;
use super::nodes::Shard;
use crate::cut::split::ABOVE;
use crate::cut::split::simplex::{crosses, share, zero_between};
use crate::host::scratch::scratch_list;
use crate::math::vector::{dot, sub};

impl Tiling<'_> {
    /// The side without the hub is a shell, and the cut is its outer skin, drawn in along the rays.
    /// The hub is the given blend, or the average of the corners if that is empty.
    pub(super) fn add_cones(&mut self, block: &[Shard], hub: &[(u32, f64)]) {
        let (mut corners, mut drawn_in) = (scratch_list!(u32), scratch_list!(u32));
        self.nodes.corners_of(block, &mut corners);
        let hub = if hub.is_empty() { self.nodes.add_average(&corners) } else { self.nodes.add_blend(hub) };
        let (core, nodes) = (self.side_at(hub), &mut self.nodes);
        let (dim, apex, at_hub) = (nodes.dim, nodes.at(hub), nodes.levels[hub as usize]);
        drawn_in.extend(corners.iter().map(|&corner| match nodes.levels[corner as usize] {
            0.0 => corner,
            level if crosses(level, at_hub) => {
                let (edge, t) = zero_between([(corner, level), (hub, at_hub)]);
                nodes.add_zero(edge, t)
            }
            _ => hub,
        }));
        for shard in block {
            let own = &shard.corners[..dim];
            match shard.side {
                None => self.lying[core].push(own.iter().copied(), 0, false),
                Some(shell) if shell != core => {
                    let facing = if shell == ABOVE { *shard } else { shard.reversed() };
                    let skin = facing.corners.map(|k| corners.binary_search(&k).map_or(k, |k| drawn_in[k]));
                    if (1..dim).all(|k| !skin[..k].contains(&skin[k])) {
                        nodes.draft.facets.push(skin[..dim].iter().copied(), 0, false);
                    }
                }
                Some(_) => {}
            }
            let jacobian = dot(nodes.normal(shard.corners), sub(nodes.at(own[0]), apex));
            if jacobian > 0.0 {
                let [a, b, c] = shard.corners.map(|corner| (nodes.at(corner), nodes.levels[corner as usize]));
                share([(apex, at_hub), a, b, c], dim, self.tiles);
            } else {
                self.lost -= jacobian;
            }
        }
    }
}
