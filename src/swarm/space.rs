//! Where a swarm searches, and what it finds there.

use super::SiteSettings;
use crate::{
    error::{Result, bad_input},
    grid::{Cell, Region, cell_at},
};
use std::{array::from_fn, cmp::Ordering};

pub(crate) type Point<const N: usize = 2> = [f64; N];

/// The bounds of a search.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Space<const N: usize> {
    pub(super) low: Point<N>,
    /// Included.
    pub(super) high: Point<N>,
    pub(super) cells: Option<Region<N>>,
}

impl<const N: usize> Space<N> {
    /// Every point from `low` to `high`, both included.
    pub fn continuous(low: [f64; N], high: [f64; N]) -> Self {
        Self { low, high, cells: None }
    }

    /// The cells of a region. The function then gets whole numbers, and `scout` avoids repeating one.
    pub fn cells(region: Region<N>) -> Self {
        let high = from_fn(|axis| (region.origin[axis] as f64 + region.size[axis] as f64).next_down());
        Self { low: region.origin.map(|low| low as f64), high, cells: Some(region) }
    }

    pub(super) fn check(&self) -> Result<()> {
        // Whole numbers stay exact, and squared distances finite.
        let limit = if self.cells.is_some() { 1e15 } else { 1e100 };
        let is_sound = |axis: usize| {
            -limit <= self.low[axis] && self.low[axis] <= self.high[axis] && self.high[axis] <= limit
        };
        match (0..N).find(|&axis| !is_sound(axis)) {
            _ if N == 0 => Err(bad_input!("a search needs at least one axis")),
            Some(axis) => Err(bad_input!(
                "the bounds of axis {axis} must run from low to high within ±{limit:e}, not from {} to {}",
                self.low[axis],
                self.high[axis]
            )),
            None => Ok(()),
        }
    }

    /// The part that keeps `edge_margin` from every bound.
    pub(super) fn inset(&self, wanted: &SiteSettings) -> Result<Self> {
        let margin = wanted.edge_margin;
        let inner = match self.cells {
            Some(region) => Self::cells(wanted.inside(region)),
            None => Self::continuous(self.low.map(|low| low + margin), self.high.map(|high| high - margin)),
        };
        inner
            .check()
            .map(|()| inner)
            .map_err(|_| bad_input!("sites.edge_margin ({margin}) leaves nothing to search"))
    }

    pub(super) fn contains(&self, point: &Point<N>) -> bool {
        self.clamp(*point) == *point
    }

    /// The same space with its bounds drawn in to whole numbers.
    pub(super) fn whole(&self) -> Self {
        Self { low: self.low.map(f64::ceil), high: self.high.map(f64::floor), ..*self }
    }

    pub(super) fn extent(&self, axis: usize) -> f64 {
        self.high[axis] - self.low[axis]
    }

    /// The point that lies these shares of the way along each axis.
    pub(super) fn at(&self, shares: Point<N>) -> Point<N> {
        self.clamp(from_fn(|axis| self.low[axis] + shares[axis] * self.extent(axis)))
    }

    pub(super) fn clamp(&self, point: Point<N>) -> Point<N> {
        from_fn(|axis| point[axis].clamp(self.low[axis], self.high[axis]))
    }

    /// What the function is asked about for a particle at `position`.
    #[inline]
    pub(super) fn query(&self, position: &Point<N>) -> Point<N> {
        if self.cells.is_some() { position.map(floor) } else { *position }
    }
}

/// A point and the function's value there.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[cfg_attr(feature = "app", derive(bevy::reflect::Reflect))]
pub struct Sample<const N: usize = 2> {
    /// Where the function was looked up.
    pub position: [f64; N],
    /// Its value. NaN is stored as −∞.
    pub fitness: f64,
}

impl<const N: usize> Sample<N> {
    /// The cell that holds the position.
    pub fn cell(&self) -> Cell<N> {
        cell_at(&self.position)
    }

    pub(crate) fn unknown(position: Point<N>) -> Self {
        Self { position, fitness: f64::NEG_INFINITY }
    }

    #[inline]
    pub(crate) fn is_valid(&self) -> bool {
        self.fitness > f64::NEG_INFINITY
    }

    /// Best first. Equals go by position, so that no order is left to the sort.
    pub(super) fn best_first(&self, other: &Self) -> Ordering {
        other.fitness.total_cmp(&self.fitness).then_with(|| self.scan_order(other))
    }

    pub(super) fn scan_order(&self, other: &Self) -> Ordering {
        self.position.iter().rev().partial_cmp(other.position.iter().rev()).unwrap_or(Ordering::Equal)
    }
}

/// Rounds down within ±2⁵¹, by way of a sum that has no room for a fraction. Without SSE4.1
/// `f64::floor` is a library call, and this is the swarm's hottest line.
#[inline(always)]
pub(super) fn floor(value: f64) -> f64 {
    const NO_FRACTION: f64 = (3u64 << 51) as f64;
    let nearest = (value + NO_FRACTION) - NO_FRACTION;
    nearest - f64::from_bits(1f64.to_bits() & u64::from(nearest > value).wrapping_neg())
}

#[inline]
pub(crate) fn squared_distance<const N: usize>(a: &Point<N>, b: &Point<N>) -> f64 {
    (0..N).map(|axis| (a[axis] - b[axis]) * (a[axis] - b[axis])).sum()
}
