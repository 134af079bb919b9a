//! Divides a polyhedron until each piece is missed by the level sets, or can be swept or cut into columns.

use super::columns::cut_into_columns;
use super::cones::{Cones, Outcome};
use super::facet::{Accuracy, cut_facet};
use super::heading::PieceModels;
use super::orders::Judge;
use super::parts::{Destination, Parts};
use super::samples::TileSamples;
use super::sides::{KnownSides, surface_part};
use super::solid::Solid;
use super::zero_facets::{inner_point, vanishes_on};
use crate::cut::split::split_by_heights;
use crate::host::error::Result;
use crate::host::scratch::{scratch, scratch_list};
use crate::level_set::model::{Hull, Model, Sign};
use crate::level_set::quadric::Chart;
use crate::level_set::roots::sign_beyond;
use crate::level_set::slopes::{Divider, Slopes};
use crate::math::vector::{Xyz, max_norm, unit};
use crate::reference::gauss;
use crate::region::Cell;

/// Columns take a prism for each pair of a top and a bottom. A piece with more facets than this is divided instead,
/// in the hope that its halves can be swept, but only so many times.
const MANY_FACETS: usize = 7;
const MAX_RETRIES: usize = 3;

/// Where a level set stays within this many times its noise, rounding decides where its zero set lies. That is harmless
/// only in a piece that is under `SPECK` across.
const FAINT: f64 = 1e3;
const SPECK: f64 = 1e-3;

pub struct Cutter<'c, 'a> {
    pub judge: Judge<'a>,
    pub parts: &'c mut Parts,
}

/// What is left to do for a piece.
pub enum Step {
    Done,
    /// It lies in this one part, and has not been given its points.
    Whole(u8),
    Divide(KnownSides, Divider<3>),
}

impl Cutter<'_, '_> {
    /// Cuts one of the convex pieces that a cell is first divided into.
    pub fn cut(&mut self, solid: Solid, sides: KnownSides) -> Result {
        let step = self.try_whole(solid, sides, Some(0))?;
        self.follow(step, solid, 0)?.map_or(Ok(()), |part| self.fill(solid, part))
    }

    /// Gives a convex piece its ordinary rule.
    fn fill(&mut self, solid: Solid, part: u8) -> Result {
        let (frame, degree) = (self.judge.fields[0].frame, self.judge.degree);
        solid.sectors().try_for_each(|own| self.parts.add_tetrahedron(part, own, &frame, degree))
    }

    /// Returns the part that all of the piece lies in, if so. It is then left to the caller to fill, so that a piece
    /// that was divided in vain has one rule.
    pub fn follow(&mut self, step: Step, solid: Solid, retries: usize) -> Result<Option<u8>> {
        match step {
            Step::Done => Ok(None),
            Step::Whole(part) => {
                self.judge.budget.finish(solid.volume());
                Ok(Some(part))
            }
            Step::Divide(sides, divider) => {
                let (mut cells, mut heights) = (scratch!([Cell; 3]), scratch_list!(f64));
                let [whole, below, above] = &mut *cells;
                whole.restart(3, 1);
                whole.coords.assign(solid.vertices.as_flattened());
                solid
                    .facets
                    .iter()
                    .for_each(|(_, corners)| whole.facets.push(corners.iter().copied(), 0, true));
                whole.finish::<3>(true);
                whole.is_known_convex = true;
                heights.extend(solid.vertices.iter().map(|&x| divider.height(x)));
                split_by_heights(whole, &heights, [Some(below), Some(above)]);
                let halves =
                    [&*below, &*above].map(|half| (!half.facets.faces.is_empty()).then(|| Solid::of(half)));
                let mut wholes = [None; 2];
                for (whole, half) in wholes.iter_mut().zip(halves) {
                    let Some(half) = half else { continue };
                    let step = self.try_whole(half, sides, Some(retries + 1))?;
                    *whole = self.follow(step, half, retries + 1)?;
                }
                if wholes[0] == wholes[1] {
                    return Ok(wholes[0]);
                }
                let mut unfilled = halves.into_iter().zip(wholes).filter_map(|(half, part)| half.zip(part));
                unfilled.try_for_each(|(half, part)| self.fill(half, part)).map(|()| None)
            }
        }
    }

    /// Cuts the piece if that takes no division. Only a convex one has `retries`, and can be cut into columns.
    pub fn try_whole(&mut self, solid: Solid, mut sides: KnownSides, retries: Option<usize>) -> Result<Step> {
        let (fields, hull) = (self.judge.fields, Hull::around(solid.vertices));
        let (size, halving) = (2.0 * max_norm(hull.radii), Divider::halving(&hull, solid.vertices));
        if !self.judge.budget.admit(size, 2, fields, hull.center)? {
            return Ok(Step::Done);
        }
        if sides.each_open().any(|k| size > fields[k].resolution) {
            return Ok(Step::Divide(sides, halving));
        }
        let (mut models, mut slopes, given) = ([None; 2], scratch!([Slopes<3>; 2]), sides);
        let mut touching = [None; 2];
        for k in sides.each_open() {
            let model = fields[k].model(&Chart::SPACE, &hull)?;
            let sign = match model.sign(solid.vertices) {
                Sign::Unknown if retries == Some(0) => fields[k].sign_on_box(&hull),
                sign => sign,
            };
            match sign {
                Sign::Unknown => {
                    let is_faint = |x: &Xyz| model.at(*x).0.abs() + model.slack < FAINT * model.noise;
                    if size > SPECK && fields[k].quadric().is_none() && solid.vertices.iter().all(is_faint) {
                        self.judge.budget.give_up(hull.center)?;
                    }
                    slopes[k].fill(&model, solid.vertices);
                    models[k] = Some(model);
                }
                sign => {
                    sides = sides.settled(k, matches!(sign, Sign::Zero | Sign::NotNegative));
                    touching[k] = (sign == Sign::NotPositive).then_some(model);
                }
            }
        }
        let step = match sides.open {
            0 => Step::Whole(sides.above),
            _ => self.cut_open(&PieceModels { solid, models, slopes: &slopes }, sides, retries, halving)?,
        };
        if let (Step::Divide(_, divider), None) = (&step, retries) {
            // The caller starts again, on convex pieces.
            return Ok(Step::Divide(given, *divider));
        }
        for (k, model) in touching.iter().enumerate() {
            model.as_ref().map_or(Ok(()), |model| self.add_zero_facets(solid, sides, k, model))?;
        }
        Ok(step)
    }

    fn cut_open(
        &mut self,
        survey: &PieceModels,
        sides: KnownSides,
        retries: Option<usize>,
        halving: Divider<3>,
    ) -> Result<Step> {
        let (solid, frame) = (survey.solid, self.judge.fields[0].frame);
        let divide = || Ok(Step::Divide(sides, survey.divider().unwrap_or(halving)));
        if survey.has_neck() {
            return divide();
        }
        let mut heading = solid.is_box().then(|| survey.along_axis()).flatten();
        if heading.is_none() {
            let steepest = survey.along_gradients();
            if let (Some(heading), [Some(model), None] | [None, Some(model)]) = (steepest, &survey.models) {
                let mut cones = scratch!(Cones);
                match cones.cut(&mut self.judge, solid, sides, model, heading.up)? {
                    Outcome::Swept => return self.take_cones(&mut cones).map(|()| Step::Done),
                    Outcome::Missed { is_above } => {
                        return Ok(Step::Whole(sides.above | if is_above { sides.open } else { 0 }));
                    }
                    Outcome::Refused
                        if retries.is_some_and(|n| n < MAX_RETRIES)
                            && solid.facets.faces.len() > MANY_FACETS =>
                    {
                        return divide();
                    }
                    Outcome::Refused => {}
                }
            }
            heading = survey.along_edge().or(steepest);
        }
        let Some(heading) = heading.filter(|_| retries.is_some()).and_then(|heading| survey.fenced(heading))
        else {
            return divide();
        };
        let (mut samples, radial) = (scratch!(TileSamples), gauss::cached(self.judge.degree / 2 + 1, 0));
        samples.clear();
        cut_into_columns(&mut self.judge, solid, sides, &heading, &mut samples)?;
        self.parts.take(&mut samples, radial, &frame, Destination::Volume).map(|()| Step::Done)
    }

    fn take_cones(&mut self, cones: &mut Cones) -> Result {
        let (frame, degree) = (self.judge.fields[0].frame, self.judge.degree);
        self.parts.take(&mut cones.samples, gauss::cached(degree / 2 + 1, 2), &frame, Destination::Volume)?;
        cones
            .tetrahedra
            .iter()
            .try_for_each(|&(part, own)| self.parts.add_tetrahedron(part, own, &frame, degree))
    }

    /// Level set k is nowhere positive on the piece, which so owns each facet across which it changes sign.
    fn add_zero_facets(&mut self, solid: Solid, sides: KnownSides, k: usize, model: &Model<3>) -> Result {
        let (fields, mut points) = (self.judge.fields, scratch_list!(Xyz));
        for (_, corners) in solid.facets.iter() {
            let normal = unit(solid.fill_facet(corners, &mut points));
            if normal == [0.0; 3] || points.iter().any(|&x| model.at(x).0.abs() > model.noise + model.slack) {
                continue;
            }
            let off_middle = inner_point(|k| points[k], points.len());
            if vanishes_on(&fields[k], &points)? && sign_beyond(&fields[k], off_middle, normal)? > 0.0 {
                let goal =
                    Accuracy { degree: self.judge.degree, tolerance: 0.25 * self.judge.budget.tolerance };
                let routes = [0, 1, 2, 3].map(|part| surface_part(k, part));
                cut_facet(fields, &points, (sides, routes, 1.0), goal, self.parts)?;
            }
        }
        Ok(())
    }
}
