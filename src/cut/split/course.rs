//! Judges how far the zero set of a level set can stray, which decides how a cut is spanned.

use crate::math::bounds::Bounds;
use crate::math::linear::inverse;
use crate::math::vector::{
    Xyz, abs, add, add_scaled, average, dot, fit, greater, lesser, scale, sub, vector,
};
use crate::region::Cell;

/// A level set is linear if it is within this many roundings of its values and of the coordinates.
const LINEAR_ULPS: f64 = 16.0;

/// A cell whose faces were meant to be flat may be dented by this many times the round-off.
const DENT: f64 = 256.0;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Course {
    /// The values are heights over a plane.
    #[default]
    Plane,
    /// The cell is convex, so it holds any fan over the rim.
    Convex,
    /// The values have one sign, or follow this linear function to within rounding.
    Linear(Trend),
    /// The bend is small beside both sides, so a fan over the rim is near the zero set.
    Gentle,
    /// A side is thinner than the bend, and the rim says little about the zero set.
    Wild,
}

/// A linear function of the offset from a cell's first vertex.
#[derive(Clone, Copy, PartialEq)]
pub struct Trend {
    pub at_first: f64,
    pub slope: Xyz,
}

impl Trend {
    pub fn at(&self, offset: Xyz) -> f64 {
        self.at_first + dot(self.slope, offset)
    }
}

impl Course {
    #[inline]
    pub fn of(cell: &Cell, values: &[f64]) -> Self {
        match cell.dim {
            _ if cell.is_known_convex => Self::Convex,
            2 if !cell.tiles.are_known && cell.is_convex() => Self::Convex,
            2 => Self::by_fit::<2>(cell, values),
            _ => Self::by_fit::<3>(cell, values),
        }
    }

    fn by_fit<const D: usize>(cell: &Cell, values: &[f64]) -> Self {
        let [low, high] = values.iter().fold([0.0; 2], |[low, high], &x| [lesser(low, x), greater(high, x)]);
        if low == 0.0 || high == 0.0 {
            return Self::Linear(Trend { at_first: if low < 0.0 { -1.0 } else { 1.0 }, slope: [0.0; 3] });
        }
        let (vertices, largest) = (cell.vertices::<D>(), greater(-low, high));
        let bounds = Bounds::around(vertices);
        let (trend, bend) = least_squares(vertices, bounds.extent(), |vertex| values[vertex] / largest);
        if bend <= LINEAR_ULPS * f64::EPSILON * (1.0 + dot(abs(trend.slope), fit(&bounds.reach()))) {
            return Self::Linear(trend);
        }
        let is_gentle = bend <= lesser(-low, high) / largest;
        // A tiled side may be so thin that it passes any test of its outline.
        if cell.tiles.are_known {
            return if is_gentle && D == 3 { Self::Gentle } else { Self::Wild };
        }
        match D == 3 && cell.is_convex_within(DENT * bounds.round_off()) {
            true if cell.is_convex() => Self::Convex,
            is_dented if is_dented || is_gentle => Self::Gentle,
            _ => Self::Wild,
        }
    }
}

/// The nearest linear function, and its greatest error. That is infinite if the vertices lie flat.
fn least_squares<const D: usize>(
    vertices: &[[f64; D]],
    extent: f64,
    value: impl Fn(usize) -> f64,
) -> (Trend, f64) {
    let offsets = vertices.iter().map(|&x| scale(sub(x, vertices[0]), 1.0 / extent));
    let mean = average(offsets.clone());
    let spokes = offsets.map(|x| sub(x, mean));
    let scatter =
        std::array::from_fn(|row| spokes.clone().fold([0.0; D], |sum, x| add_scaled(sum, x[row], x)));
    let Some(inverse) = inverse::<D>(scatter, D) else {
        return (Trend { at_first: 0.0, slope: [0.0; 3] }, f64::INFINITY);
    };
    let errors = |at_mean: f64, slope: [f64; D]| {
        let value = &value;
        spokes.clone().enumerate().map(move |(vertex, x)| (x, value(vertex) - at_mean - dot(slope, x)))
    };
    let (mut at_mean, mut slope) = (0.0, [0.0; D]);
    // The second round wins back the digits that a thin cell costs the normal equations.
    for _ in 0..2 {
        let (sum, moment) = errors(at_mean, slope)
            .fold((0.0, [0.0; D]), |(sum, moment), (x, error)| (sum + error, add_scaled(moment, error, x)));
        at_mean += sum / vertices.len() as f64;
        slope = add(slope, vector(|row| dot(inverse[row], moment)));
    }
    let bend = errors(at_mean, slope).map(|(_, error)| error.abs()).max_by(f64::total_cmp);
    let trend = Trend { at_first: at_mean - dot(slope, mean), slope: fit(&scale(slope, 1.0 / extent)) };
    (trend, bend.unwrap_or(0.0))
}
