//! The direction of a piece's columns, or else the plane that should divide it.

use super::columns::Heading;
use super::crossings::without;
use super::solid::Solid;
use crate::index::loops::edges;
use crate::level_set::model::{Model, Sign};
use crate::level_set::slopes::{Divider, Slopes, middle_of};
use crate::math::vector::{Xyz, add, add_scaled, dot, lesser, norm, quick_cross, scale, sub, unit};

/// The least cosine between the direction and a gradient. Columns along an edge have far fewer tiles.
const LEAST_COSINE: f64 = 0.3;
const COSINE_FOR_EDGE: f64 = 0.15;

/// With more facets than a box has, an edge's direction saves too few tiles to look for.
const FEW_FACETS: usize = 6;

/// Where two zero sets meet, their common curve may turn from its mean by the angle that has this cosine.
const FENCE_COSINE: f64 = 0.85;

/// What is known of the open level sets on a piece.
pub struct PieceModels<'s> {
    pub solid: Solid<'s>,
    pub models: [Option<Model<3>>; 2],
    pub slopes: &'s [Slopes<3>; 2],
}

impl PieceModels<'_> {
    fn open(&self) -> impl Iterator<Item = (usize, &Model<3>, &Slopes<3>)> {
        (0..2).filter_map(|k| Some((k, self.models[k].as_ref()?, &self.slopes[k])))
    }

    fn rate(&self, up: Xyz) -> (f64, Heading) {
        let (least, rising) = self.open().fold((1.0, 0), |(least, rising), (k, model, slopes)| {
            let (cosine, is_rising) = slopes.along(model, up);
            (lesser(least, cosine), rising | u8::from(is_rising) << k)
        });
        (least, Heading { up, rising, fence: None })
    }

    fn best(&self, directions: impl Iterator<Item = Xyz>, least: f64) -> Option<Heading> {
        let best = directions.map(|up| self.rate(up)).reduce(|a, b| if b.0 > a.0 { b } else { a });
        best.filter(|best| best.0 >= least).map(|best| best.1)
    }

    pub fn has_neck(&self) -> bool {
        self.open().any(|own| own.2.has_neck)
    }

    pub fn along_axis(&self) -> Option<Heading> {
        self.best([[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]].into_iter(), COSINE_FOR_EDGE)
    }

    pub fn along_edge(&self) -> Option<Heading> {
        let Solid { vertices, facets } = self.solid;
        let all = facets
            .iter()
            .filter(|_| facets.faces.len() <= FEW_FACETS)
            .flat_map(|(_, corners)| edges(corners));
        let directions =
            all.filter(|[a, b]| a < b).map(|[a, b]| unit(sub(vertices[b as usize], vertices[a as usize])));
        self.best(directions, COSINE_FOR_EDGE)
    }

    /// With one level set, it rises along this direction.
    pub fn along_gradients(&self) -> Option<Heading> {
        match self.models {
            [Some(_), Some(_)] => {
                let between = |sign| middle_of(&self.slopes[0].units, &self.slopes[1].units, sign);
                self.best([1.0, -1.0].map(between).into_iter(), LEAST_COSINE)
            }
            _ => self.best(self.open().map(|own| own.2.middle()), LEAST_COSINE),
        }
    }

    /// The heading with its fence, if two zero sets are sure to stay apart or to meet along a steady curve.
    pub fn fenced(&self, heading: Heading) -> Option<Heading> {
        let ([Some(first), Some(second)], vertices, up) = (&self.models, self.solid.vertices, heading.up)
        else {
            return Some(heading);
        };
        let rest = without(second, first);
        if rest.sign(vertices) != Sign::Unknown {
            return Some(heading);
        }
        // The height between the zero sets has a gradient along a (b . up) - b (a . up), for their own gradients.
        let pairs =
            || vertices.iter().flat_map(|&x| vertices.iter().map(move |&y| (first.at(x).1, rest.at(y).1)));
        let slope = |(a, b): (Xyz, Xyz)| add_scaled(scale(a, dot(b, up)), -dot(a, up), b);
        let mean = unit(pairs().map(|pair| unit(slope(pair))).fold([0.0; 3], add));
        let slacks = [first, &rest].map(|model| norm(model.slope_slacks));
        let cosine = pairs().fold(1.0, |least, (a, b)| {
            let slack = slacks[0] * (norm(b) + slacks[1]) + slacks[1] * norm(a);
            let own = (dot(slope((a, b)), mean) - slack) / (norm(slope((a, b))) + slack);
            if own >= FENCE_COSINE { lesser(least, own) } else { 0.0 }
        });
        let aside = scale(quick_cross(up, mean), (1.0 - cosine * cosine).max(0.0).sqrt());
        let fence = [1.0, -1.0].map(|sign| add_scaled(scale(mean, cosine), sign, aside));
        (cosine >= FENCE_COSINE).then_some(Heading { fence: Some(fence), ..heading })
    }

    /// It serves the first level set that has no direction by itself.
    pub fn divider(&self) -> Option<Divider<3>> {
        let is_stuck = |model, slopes: &Slopes<3>| {
            slopes.has_neck || slopes.along(model, slopes.middle()).0 < LEAST_COSINE
        };
        self.open()
            .find(|own| is_stuck(own.1, own.2))
            .map(|own| Divider::for_model(own.1, self.solid.vertices))
    }
}
