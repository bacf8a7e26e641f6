//! What is known about the cells of a map, one at a time or a row at once.

use crate::{
    grid::{Cell, Grid},
    terrain::{Biome, Terrain, flatness},
};

/// What is known about one cell.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Place<const N: usize = 2> {
    /// Its world coordinates.
    pub cell: Cell<N>,
    /// From 0 to 1.
    pub height: f32,
    /// The rise in height per cell.
    pub slope: f32,
    /// From 0 (at `terrain.max_slope` or steeper) to 1 (level).
    pub flatness: f32,
    /// Its biome, after smoothing.
    pub biome: Biome,
    /// One bit for each kind of resource that it holds, in catalogue order.
    pub resources: u32,
    /// The mean worth of the resources within `fitness.radius`.
    pub stock: f32,
    /// The walking distance to a river or shore. Infinite where there is none, or no map to walk on.
    pub water_distance: f32,
}

/// The layers that fitness reads.
#[derive(Clone, Copy)]
pub(crate) struct Facts<'a, const N: usize = 2> {
    pub terrain: &'a Terrain<N>,
    /// For each cell, one bit for each kind of resource that it holds.
    pub resources: &'a Grid<u32, N>,
    /// For each cell, the mean worth of the resources within `fitness.radius`.
    pub stock: &'a Grid<f32, N>,
    /// For each cell, the walking distance to a river or shore, if that was worked out.
    pub water_distance: Option<&'a Grid<f32, N>>,
}

impl<const N: usize> Facts<'_, N> {
    pub fn place(&self, cell: Cell<N>) -> Place<N> {
        self.row(cell, &[f32::INFINITY]).place(0)
    }

    /// The row of cells from `start` eastwards that is as long as `infinities`. Those stand in for
    /// the water distances if there are none.
    #[inline(always)]
    pub(super) fn row<'a>(&'a self, start: Cell<N>, infinities: &'a [f32]) -> FactRow<'a, N> {
        FactRow {
            start,
            max_slope: self.terrain.max_slope,
            height: self.terrain.height.row(start, infinities.len()),
            slope: self.terrain.slope.row(start, infinities.len()),
            biome: self.terrain.biome.row(start, infinities.len()),
            resources: self.resources.row(start, infinities.len()),
            stock: self.stock.row(start, infinities.len()),
            water_distance: self
                .water_distance
                .map_or(infinities, |distance| distance.row(start, infinities.len())),
        }
    }
}

/// The layers of a row of cells, as slices of equal length.
#[derive(Clone, Copy)]
pub(crate) struct FactRow<'a, const N: usize> {
    start: Cell<N>,
    max_slope: f32,
    height: &'a [f32],
    slope: &'a [f32],
    pub(super) biome: &'a [Biome],
    resources: &'a [u32],
    stock: &'a [f32],
    water_distance: &'a [f32],
}

impl<const N: usize> FactRow<'_, N> {
    /// Shows the compiler that the slices are equally long, so that it drops their bounds checks.
    #[inline(always)]
    pub(super) fn cut_to(self, length: usize) -> Self {
        Self {
            height: &self.height[..length],
            slope: &self.slope[..length],
            biome: &self.biome[..length],
            resources: &self.resources[..length],
            stock: &self.stock[..length],
            water_distance: &self.water_distance[..length],
            ..self
        }
    }

    /// The cell that lies `x` cells east of the row's start.
    #[inline(always)]
    pub(super) fn place(&self, x: usize) -> Place<N> {
        let mut cell = self.start;
        cell[0] = cell[0].wrapping_add(x as i64);
        Place {
            cell,
            height: self.height[x],
            slope: self.slope[x],
            flatness: flatness(self.slope[x], self.max_slope),
            biome: self.biome[x],
            resources: self.resources[x],
            stock: self.stock[x],
            water_distance: self.water_distance[x],
        }
    }
}
