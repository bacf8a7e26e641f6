//! Where a swarm searches, and what it finds there.

use super::SiteSettings;
use crate::{
    error::{Result, bad_input},
    grid::{Cell, Region, cell_at, centre_of},
};
use std::{array::from_fn, cmp::Ordering};

/// A position or a vector, with one coordinate for each axis.
pub(crate) type Point<const N: usize = 2> = [f64; N];

/// Within this distance of zero, squared distances stay finite.
pub(super) const MAX_COORDINATE: f64 = 1e100;
/// Within this distance of zero, whole numbers are exact and can be rounded quickly.
const MAX_CELL: f64 = 1e15;

/// The bounds of a search.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Space<const N: usize> {
    /// The lowest position along each axis.
    pub(super) low: Point<N>,
    /// The highest position along each axis, which is itself inside the space.
    pub(super) high: Point<N>,
    /// The cells that make up the space, unless it is continuous.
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
        check_bounds(&self.low, &self.high, if self.cells.is_some() { MAX_CELL } else { MAX_COORDINATE })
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

    /// The centre of a sample's cell, or its exact point in a continuous space.
    pub(super) fn centre_of(&self, sample: &Sample<N>) -> Point<N> {
        if self.cells.is_some() { centre_of(sample.cell()) } else { sample.position }
    }

    /// The point that is looked up for a particle at `position`: its cell, or else the position itself.
    #[inline]
    pub(super) fn query(&self, position: &Point<N>) -> Point<N> {
        if self.cells.is_some() { position.map(floor) } else { *position }
    }
}

/// Refuses bounds that are in the wrong order, NaN, or further than `limit` from zero.
pub(super) fn check_bounds(low: &[f64], high: &[f64], limit: f64) -> Result<()> {
    if low.is_empty() {
        return Err(bad_input!("a search needs at least one axis"));
    }
    for (axis, (&low, &high)) in low.iter().zip(high).enumerate() {
        let is_sound = -limit <= low && low <= high && high <= limit;
        if !is_sound {
            return Err(bad_input!(
                "the bounds of axis {axis} must run from low to high within ±{limit:e}, not from {low} to {high}"
            ));
        }
    }
    Ok(())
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

    /// A point that has not been looked up.
    pub(crate) fn unknown(position: Point<N>) -> Self {
        Self { position, fitness: f64::NEG_INFINITY }
    }

    /// Whether the point was looked up, and was not ruled out.
    #[inline]
    pub(crate) fn is_valid(&self) -> bool {
        self.fitness > f64::NEG_INFINITY
    }

    /// Orders samples from the fittest down. Equally fit ones go by position, which makes the order total.
    pub(super) fn best_first(&self, other: &Self) -> Ordering {
        other.fitness.total_cmp(&self.fitness).then_with(|| self.scan_order(other))
    }

    /// Orders samples row by row, as a grid stores its cells.
    pub(super) fn scan_order(&self, other: &Self) -> Ordering {
        self.position.iter().rev().partial_cmp(other.position.iter().rev()).unwrap_or(Ordering::Equal)
    }
}

/// Rounds down a value within ±2⁵¹. It is the swarm's hottest line, and without SSE4.1
/// `f64::floor` is a slow library call.
#[inline(always)]
pub(super) fn floor(value: f64) -> f64 {
    // A float this large has no bits for a fraction, so adding it rounds to the nearest whole number.
    const NO_FRACTION: f64 = (3u64 << 51) as f64;
    let nearest = (value + NO_FRACTION) - NO_FRACTION;
    // This is 1 if the value was rounded up and 0 otherwise, without a branch.
    let excess = f64::from_bits(1f64.to_bits() & u64::from(nearest > value).wrapping_neg());
    nearest - excess
}

#[inline]
pub(crate) fn squared_distance<const N: usize>(a: &Point<N>, b: &Point<N>) -> f64 {
    (0..N).map(|axis| (a[axis] - b[axis]) * (a[axis] - b[axis])).sum()
}
