//! A map as a walker meets it.
//!
//! A cell's *pace* is the cost of a step of length 1 there: 1 on ordinary level ground, and more on
//! slopes. A step pays half the pace of each of its ends, so the code keeps *half paces*.

use super::WalkingSettings;
use crate::{
    grid::{Cell, Grid, Region, step_length},
    shared::Shared,
    terrain::{Biome, Terrain, flatness},
    water::Rivers,
};
use std::sync::OnceLock;

/// The land and rivers of a map, with what it costs to walk on them.
#[derive(Debug)]
pub(crate) struct Walking {
    pub(super) terrain: Shared<Terrain>,
    pub(super) map: Region,
    pub(super) rivers: Option<Shared<Rivers>>,
    slope_cost: f32,
    /// What each biome multiplies the pace by. It is infinite where nobody can walk.
    biome_factors: [f32; Biome::ALL.len()],
    pub(super) river_cost: f32,
    /// Whether roads are laid as a builder would, and not along the quickest walk.
    pub(super) grades_roads: bool,
    /// This is worked out when it is first asked for.
    pub(super) water_distance: OnceLock<Grid<f32>>,
}

impl Walking {
    pub fn new(
        terrain: Shared<Terrain>,
        map: Region,
        rivers: Option<Shared<Rivers>>,
        settings: &WalkingSettings,
        grades_roads: bool,
    ) -> Self {
        let factor = |biome: usize| settings.factor(Biome::ALL[biome]).unwrap_or(f64::INFINITY) as f32;
        Self {
            terrain,
            map,
            rivers,
            slope_cost: settings.slope_cost as f32,
            biome_factors: std::array::from_fn(factor),
            river_cost: settings.river_cost as f32,
            grades_roads,
            water_distance: OnceLock::new(),
        }
    }

    /// Whether a cell is on the map, and is neither water nor a biome that blocks the way.
    #[inline]
    pub fn is_walkable(&self, cell: Cell) -> bool {
        self.map.contains(cell) && self.allows(self.terrain.biome[cell])
    }

    #[inline]
    pub(super) fn allows(&self, biome: Biome) -> bool {
        self.biome_factors[biome as usize].is_finite()
    }

    /// The least that any step of length 1 can cost, but at most 1.
    pub(super) fn cheapest_pace(&self) -> f32 {
        self.biome_factors.into_iter().fold(1.0, f32::min)
    }

    /// Half the pace on such ground. It is infinite where nobody can walk.
    #[inline(always)]
    pub(super) fn half_pace(&self, biome: Biome, slope: f32) -> f32 {
        let steepness = 1.0 - flatness(slope, self.terrain.max_slope);
        (0.5 + 0.5 * self.slope_cost * steepness) * self.biome_factors[biome as usize]
    }

    #[inline]
    pub(super) fn is_river(&self, cell: Cell) -> bool {
        self.rivers.as_ref().is_some_and(|rivers| rivers.flow.get(cell).is_some_and(|flow| flow > 0))
    }

    /// The cost of a step between two neighbouring cells of the map. It is infinite if the step is barred.
    pub fn step_cost(&self, from: Cell, to: Cell) -> f32 {
        // For a diagonal step these are the two cells that it passes between. Otherwise they are its ends.
        let beside = [[to[0], from[1]], [from[0], to[1]]];
        if !beside.iter().any(|&cell| self.is_walkable(cell)) {
            return f32::INFINITY;
        }
        let half_pace = |cell: Cell| self.half_pace(self.terrain.biome[cell], self.terrain.slope[cell]);
        let on_land = step_length([to[0] - from[0], to[1] - from[1]]) * (half_pace(from) + half_pace(to));
        let is_wet = wades(self.is_river(from), self.is_river(to), beside.map(|cell| self.is_river(cell)));
        on_land + if is_wet { self.river_cost } else { 0.0 }
    }

    /// The cost of walking these cells in turn.
    pub(super) fn cost_along(&self, cells: &[Cell]) -> f32 {
        cells.array_windows().fold(0.0, |cost, &[from, to]| cost + self.step_cost(from, to))
    }
}

/// Whether a step pays `walking.river_cost`, given which of the cells at its ends and beside it are river.
/// A river that runs diagonally has gaps at its corners, and a step through one must not be free.
#[inline(always)]
pub(super) fn wades(from: bool, to: bool, beside: [bool; 2]) -> bool {
    to | (!from & beside[0] & beside[1])
}
