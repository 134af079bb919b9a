//! Which rule is wanted. A setter that fails changes nothing.

use super::radial::Radial;
use super::singularity::Singularity;
use crate::host::error::{Result, ensure};
use crate::host::limits::{self, MAX_DEGREE, MAX_DIM};
use crate::math::vector::{Point, fit};
use crate::reference::monomials::Space;
use crate::reference::product_len;

/// Moments take no tolerance, so they get nearly all the digits that a patch's samples have.
const MOMENT_TOLERANCE: f64 = 1e-13;
/// The estimates that choose orders are asymptotic, and mean little above this.
const COARSEST_TOLERANCE: f64 = 1e-2;

/// The most points of a rule on one sector, streamed or not.
const MAX_SECTOR_POINTS: u64 = 1 << 40;

#[derive(Clone, Copy, PartialEq)]
pub enum Scheme {
    Default,
    Positive,
    Compressed,
    Fewest,
}

#[derive(Clone, Copy)]
pub struct Options {
    pub scheme: Scheme,
    pub degree: usize,
    pub space: Space,
    pub tolerance: f64,
    pub max_points: u64,
    pub kernel_in_weights: bool,
    pub radial: Radial,
    pub transfer: bool,
    singularity: Option<Singularity>,
    /// The center, with its dimension.
    center: Option<(usize, Point)>,
    /// The tensor orders, with how many were given.
    orders: Option<(usize, [u16; MAX_DIM])>,
}

impl Default for Options {
    fn default() -> Self {
        Self::DEFAULT
    }
}

impl Options {
    pub const DEFAULT: Self = Self {
        scheme: Scheme::Default,
        degree: 2,
        space: Space::Total,
        tolerance: 1e-10,
        max_points: 1 << 27,
        kernel_in_weights: false,
        radial: Radial::DEFAULT,
        transfer: false,
        singularity: None,
        center: None,
        orders: None,
    };

    /// The options with which moments and geometry are found on a curved boundary.
    pub fn for_moments(degree: usize) -> Self {
        Self { degree, tolerance: MOMENT_TOLERANCE, ..Self::DEFAULT }
    }

    pub fn set_tolerance(&mut self, tolerance: f64) -> Result {
        ensure!(
            (limits::FINEST_TOLERANCE..=COARSEST_TOLERANCE).contains(&tolerance),
            Argument,
            "the tolerance {tolerance:e} is not from 1e-14 to 1e-2"
        );
        self.tolerance = tolerance;
        Ok(())
    }

    pub fn set_max_points(&mut self, max_points: i64) -> Result {
        ensure!(max_points > 0, Argument, "max_points is {max_points}, but must be positive");
        self.max_points = max_points as u64;
        Ok(())
    }

    pub fn set_center(&mut self, center: Option<&[f64]>) -> Result {
        center.map(|center| limits::check_point(center, "the center")).transpose()?;
        self.center = center.map(|center| (center.len(), fit(center)));
        Ok(())
    }

    pub fn set_singularity(&mut self, singularity: Option<Singularity>) {
        self.singularity = singularity;
    }

    pub fn set_orders(&mut self, given: &[i32]) -> Result {
        let mut orders = [0; MAX_DIM];
        for (k, order) in orders.iter_mut().enumerate() {
            *order = limits::check_order(*given.get(k).or(given.first()).unwrap_or(&1), 1)? as u16;
        }
        self.orders = (!given.is_empty()).then_some((given.len(), orders));
        Ok(())
    }

    /// Refuses options that were made for another dimension.
    #[inline]
    pub fn check(&self, dim: usize) -> Result {
        ensure!(
            self.total_degree(dim) <= MAX_DEGREE,
            Limit,
            "the tensor space of degree {} in dimension {dim} is past the limit of {MAX_DEGREE} on the total degree",
            self.degree
        );
        if let Some(set) = &self.singularity {
            self.check_singularity(dim)?;
            self.radial.check(set, self.orders.is_some())?;
            ensure!(
                !self.is_reduced() || !self.is_enriched(),
                Unsupported,
                "a rule with alpha > 1 cannot be compressed"
            );
        } else if let Some((own, _)) = self.center {
            ensure!(
                own == dim,
                Argument,
                "the center has dimension {own}, but the region has dimension {dim}"
            );
        }
        if let Some((n, orders)) = self.orders {
            ensure!(
                !self.is_positive(),
                Unsupported,
                "with given orders the scheme must be SBC_SCHEME_DEFAULT"
            );
            ensure!(
                n == 1 || n == dim,
                Argument,
                "there are {n} orders, but dimension {dim} takes 1 or {dim}"
            );
            ensure!(
                product_len(&orders[..dim]) <= MAX_SECTOR_POINTS,
                Limit,
                "the orders give a sector more than 2^40 points"
            );
        }
        Ok(())
    }

    pub fn check_singularity(&self, dim: usize) -> Result {
        let own = self.singularity().map_or(dim, |set| set.dim);
        ensure!(
            own == dim,
            Argument,
            "the singularity has dimension {own}, but the region has dimension {dim}"
        );
        Ok(())
    }

    #[inline]
    pub fn singularity(&self) -> Option<&Singularity> {
        self.singularity.as_ref()
    }

    /// The least total degree that holds the space.
    #[inline]
    pub fn total_degree(&self, dim: usize) -> usize {
        if self.space == Space::Total { self.degree } else { dim * self.degree }
    }

    /// The options by which the points are swept, before any are left out. A sweep knows only total degrees.
    pub fn in_total_space(&self, dim: usize) -> Self {
        Self { degree: self.total_degree(dim), space: Space::Total, ..*self }
    }

    /// The options of the plain rule that stands in where the kernel is smooth. A singularity overrides the center.
    pub fn plain(&self, degree: usize) -> Self {
        Self { degree, singularity: None, center: None, ..*self }
    }

    /// Whether the rule must also integrate fractional powers of r, and waves round the set.
    #[inline]
    pub fn is_enriched(&self) -> bool {
        self.singularity().is_some_and(|set| self.radial.alpha_for(set) > 1.0)
    }

    /// Whether the weights must be positive and the points interior.
    pub fn is_positive(&self) -> bool {
        self.scheme != Scheme::Default
    }

    /// Whether the swept points are then reduced to a few.
    #[inline]
    pub fn is_reduced(&self) -> bool {
        !matches!(self.scheme, Scheme::Default | Scheme::Positive)
    }

    /// Whether the points of a flat cell can be counted much faster than they are made.
    pub fn is_countable(&self) -> bool {
        !self.is_positive() && self.singularity.is_none()
    }

    pub fn center(&self) -> Option<&Point> {
        self.center.as_ref().map(|(_, center)| center)
    }

    /// One order for each coordinate, the radial one first.
    pub fn orders(&self, dim: usize) -> Option<&[u16]> {
        self.orders.as_ref().map(|(_, orders)| &orders[..dim])
    }
}
