//! Chooses the tiles and orders that integrate over a patch to a tolerance.
//!
//! A Gauss rule of n points misses only the Chebyshev coefficients from 2n on. So the probes are expanded
//! along a few lines of each tile, and the last coefficient that matters gives the order in that direction.
//! A tile whose coefficients do not die away is halved, unless what is left of them is rounding.

use super::chebyshev::{MAX_BLOCKS, SIZES, Transform};
use super::probe::{Density, N_PROBES, Probe};
use super::tiles::Tile;
use crate::host::error::{Result, ensure};
use crate::host::limits::MAX_DIM;
use crate::host::list::List;
use crate::host::scratch::scratch_list;
use crate::host::simd::dispatch;
use crate::math::vector::{dot, fit, greater, max_norm, norm};
use crate::math::wide::{WIDTH, Wide};
use crate::region::curved::{Batch, Patch};
use crate::sweep::Options;
use crate::sweep::subdivide::{Verdict, subdivide};

/// The [`budget`] at degree 0, which leaves a digit in hand.
const PROBE_SHARE: f64 = 0.1;
/// The power of the degree by which the [`budget`] falls.
const BUDGET_DECAY: f64 = 1.5;
/// Each half's share of a tile's error: more than half, so that a tile at a kink or a cusp comes to an end.
const HALF_SHARE: f64 = 0.62;
/// Lines start this many spacings in, and span this many fewer than their number. So they miss the rim, and no two
/// are mirror images.
const LINE_OFFSET: f64 = 0.23;
/// See [`LINE_OFFSET`].
const LINE_SHORTFALL: f64 = 0.58;
/// The nodes of a narrower tile would be rounded onto each other.
const NARROWEST_TILE: f64 = 1e-14;
/// Where noise is measured: all along a line, but off the simple fractions at which kinks lie.
const NOISE_PLACES: [f64; 5] = [0.043, 0.27, 0.52, 0.71, 0.957];
/// The noise that a tile's rounded parameter adds, for each of its widths from zero.
const PARAMETER_NOISE: f64 = 0.25;
/// A knot span that is stretched this much adds as much noise as a sample has anyway.
const QUIET_STRETCH: f64 = 16.0;

/// A patch that needs more halvings than this is not smooth.
const MAX_HALVINGS: usize = 20_000;

/// The place in [`SIZES`] from which coefficients that do not die away may be noise.
const SUSPECT_SIZE: usize = 2;
/// Coefficients that take long to fall by this last factor may be noise too: it is a tenth of the digits, or so.
const LAST_FALL: f64 = 16.0;
/// Coefficients have died away if the last that matters is this far from the end, since a few may vanish by chance.
const SPARE_COEFFICIENTS: usize = 4;
/// Only a probe past this degree gets the last of [`SIZES`]. Up to it, the tile is halved instead.
const HIGH_DEGREE: usize = 8;
/// The lines across a spline follow its degree, within this range. The caller's map gets the most.
const N_LINES: [usize; 2] = [3, 12];

/// The share of the tolerance that the probes may spend. They only resemble the caller's integrand, and the
/// mean size of a polynomial falls further below its greatest as the degree rises.
pub fn budget(options: &Options) -> f64 {
    PROBE_SHARE * options.tolerance / ((1 + options.degree) as f64).powf(BUDGET_DECAY)
}

/// Appends tiles for every panel of the patch, each panel with an error of at most `allowed`.
pub fn plan(patch: &Patch, probe: &Probe, allowed: f64, batch: &mut Batch, tiles: &mut List<Tile>) -> Result {
    let mut planner = TilePlanner::new(patch, probe, batch);
    for (k, panel) in patch.panels.iter().enumerate() {
        if let Some(degrees) =
            patch.degrees().filter(|_| patch.is_polynomial(panel) && probe.density != Density::Area)
        {
            // In a parameter of degree p, a polynomial of degree n times (s - c) . N has degree (n + dim) p - 1.
            let order =
                |k: usize| degrees.get(k).map_or(1, |p| ((probe.degree + patch.dim) * p).div_ceil(2) as u16);
            tiles.push(Tile::whole(k, &std::array::from_fn::<_, MAX_DIM, _>(order)));
            continue;
        }
        planner.plan_tile(Tile::whole(k, &[]), allowed, tiles)?;
    }
    Ok(())
}

pub struct TilePlanner<'a> {
    patch: &'a Patch,
    probe: &'a Probe<'a>,
    batch: &'a mut Batch,
    /// For each axis, the place in [`SIZES`] that was enough last time.
    sizes: [usize; MAX_DIM],
    halvings: usize,
    /// That of the panel in hand.
    stretch: f64,
    calls_back: bool,
}

impl<'a> TilePlanner<'a> {
    pub fn new(patch: &'a Patch, probe: &'a Probe, batch: &'a mut Batch) -> Self {
        Self {
            patch,
            probe,
            batch,
            sizes: [1; MAX_DIM],
            halvings: 0,
            stretch: 0.0,
            calls_back: patch.calls_back(),
        }
    }

    /// Appends the tile with its orders, or its parts with theirs.
    pub fn plan_tile(&mut self, tile: Tile, allowed: f64, tiles: &mut List<Tile>) -> Result {
        let mut pending = scratch_list!((Tile, f64));
        self.stretch = self.patch.stretch(&self.patch.panels[tile.panel]);
        pending.push((tile, allowed / (self.patch.dim - 1) as f64));
        let is_done = subdivide(&mut pending, |(mut tile, allowed)| {
            let Some(axis) = self.choose_orders(&mut tile, allowed)? else {
                tiles.push(tile);
                return Ok(Verdict::Settled);
            };
            self.halvings += 1;
            if self.halvings > MAX_HALVINGS {
                return Ok(Verdict::GiveUp);
            }
            let [lower, upper] = tile.halves(axis).map(|half| (half, HALF_SHARE * allowed));
            Ok(Verdict::Split([upper, lower]))
        })?;
        ensure!(
            is_done,
            Tolerance,
            "patch {} (from 0) cannot be integrated to the tolerance: it is not smooth, or its tangents are noisy",
            self.patch.part
        );
        Ok(())
    }

    /// Sets the tile's orders, or returns an axis along which it must be halved.
    fn choose_orders(&mut self, tile: &mut Tile, allowed: f64) -> Result<Option<usize>> {
        let rank = self.patch.dim - 1;
        let largest = SIZES.len() - if self.probe.degree > HIGH_DEGREE { 1 } else { 2 };
        for axis in 0..rank {
            let (n_lines, mut last) = (self.n_lines(), 0);
            let mut floor = allowed / tile.cube.volume();
            for line in 0..n_lines {
                // Lines crowd towards the rim, and pair their places on the other axes differently.
                for (rank, other) in (0..rank).filter(|&other| other != axis).enumerate() {
                    let place = (line + rank * (1 + n_lines / 3)) % n_lines;
                    let t = (place as f64 + LINE_OFFSET) / (n_lines as f64 - LINE_SHORTFALL);
                    self.batch.t[other] =
                        Wide::splat(tile.cube.low[other] + tile.cube.sides[other] * t * t * (3.0 - 2.0 * t));
                }
                // The noise of the caller's map is not rounding, and must not pass for it.
                let mut may_be_noise = !self.calls_back;
                loop {
                    let size = self.sizes[axis];
                    let [needed, strong] = self.last_coefficients(tile, axis, size, floor)?;
                    let dies_away = needed + SPARE_COEFFICIENTS <= SIZES[size];
                    let lingers = needed > strong + 2 + strong / 4 || (!dies_away && size >= SUSPECT_SIZE);
                    if lingers && std::mem::take(&mut may_be_noise) {
                        let noise = self.measure_noise(tile, axis)?;
                        if noise > floor {
                            floor = noise;
                            continue;
                        }
                    }
                    if dies_away || (size == largest && tile.cube.sides[axis] < NARROWEST_TILE) {
                        last = last.max(needed);
                        break;
                    } else if size == largest {
                        return Ok(Some(axis));
                    }
                    self.sizes[axis] += 1;
                }
            }
            tile.orders[axis] = (last / 2 + 1) as u16;
            self.sizes[axis] = SIZES[..largest]
                .iter()
                .position(|&size| last + SPARE_COEFFICIENTS <= size)
                .unwrap_or(largest);
        }
        Ok(None)
    }

    /// A spline can hide little between a few lines; the caller's map is searched more closely.
    fn n_lines(&mut self) -> usize {
        let (rank, area) = (self.patch.dim - 1, self.probe.density == Density::Area);
        if self.patch.degrees().is_none() {
            self.sizes.iter_mut().for_each(|size| *size = (*size).max(2));
        }
        let across = self.patch.degrees().map_or(N_LINES[1], |degrees| {
            degrees.iter().max().map_or(0, |p| (p + 1).clamp(N_LINES[0], N_LINES[1]))
        });
        ((across + 2 * usize::from(area)) * (rank - 1)).max(1)
    }

    /// The rounding of the probes on the line that the batch holds, which no halving would get below.
    ///
    /// Thin faces and short spans magnify rounding in too many ways to foresee, so it is measured: a sixth
    /// difference over a very short step holds nothing else.
    fn measure_noise(&mut self, tile: &Tile, axis: usize) -> Result<f64> {
        const STEP: f64 = 3.1e-5;
        const SIXTH: [f64; 7] = [1.0, -6.0, 15.0, -20.0, 15.0, -6.0, 1.0];
        let mut levels = NOISE_PLACES;
        for level in &mut levels {
            let t = Wide::from_fn(|lane| *level + STEP * lane as f64);
            self.batch.t[axis] = t * tile.cube.sides[axis] + tile.cube.low[axis];
            self.patch.sample(&self.patch.panels[tile.panel], &self.probe.about, self.batch)?;
            let (probes, _) = dispatch!(_simd => self.probe.evaluate(self.batch, 1.0));
            let runs = probes.iter().flat_map(|probe| probe.0.windows(SIXTH.len()));
            *level = runs.map(|run| dot(fit(run), SIXTH).abs()).fold(0.0, greater) / norm(SIXTH);
        }
        // The greatest may have met a kink.
        levels.sort_unstable_by(f64::total_cmp);
        Ok(levels[levels.len() - 2])
    }

    /// The index of the last Chebyshev coefficient above `threshold`, on the line that the batch holds, and that
    /// of the last one which is [`LAST_FALL`] times greater.
    fn last_coefficients(
        &mut self,
        tile: &Tile,
        axis: usize,
        size: usize,
        threshold: f64,
    ) -> Result<[usize; 2]> {
        let transform = Transform::get(size);
        let mut values = [[Wide::ZERO; MAX_BLOCKS]; N_PROBES];
        let mut magnitude = 0.0;
        // The caller's map gives absolute coordinates, which carry more rounding than a spline's.
        let remoteness = if self.patch.degrees().is_some() { 0.0 } else { self.probe.remoteness };
        // In a narrow tile or knot span the rounding of the parameter counts too.
        let narrowness =
            PARAMETER_NOISE * tile.cube.low[axis] / tile.cube.sides[axis] + self.stretch / QUIET_STRETCH;
        self.batch.len = WIDTH;
        for (block, &nodes) in transform.nodes.iter().enumerate() {
            self.batch.t[axis] = nodes * tile.cube.sides[axis] + tile.cube.low[axis];
            self.patch.sample(&self.patch.panels[tile.panel], &self.probe.about, self.batch)?;
            let (probes, sizes) =
                dispatch!(_simd => self.probe.evaluate(self.batch, 1.0 + remoteness + narrowness));
            (0..N_PROBES).for_each(|k| values[k][block] = probes[k]);
            magnitude = greater(magnitude, max_norm(sizes.0));
        }
        let noise = self.probe.noise() * magnitude;
        // Numbers that have underflowed are noisier still.
        let floor = threshold.max(noise).max(f64::MIN_POSITIVE);
        Ok(dispatch!(_simd => transform.last_above(&values, [floor, LAST_FALL * floor])))
    }
}
