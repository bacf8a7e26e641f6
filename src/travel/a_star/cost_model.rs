//! What A* pays for its steps.

use crate::{
    grid::{CORNERS, Cell},
    travel::walking::{Walking, wades},
};

/// A way to price steps, on top of what it costs to walk the ground.
pub(in crate::travel) trait CostModel {
    /// What the model needs to know of a cell. It is stored beside the cell's cost, so one fetch brings both.
    type CellData: Copy + Default;

    fn cell_data(&self, cell: Cell) -> Self::CellData;

    /// The costs of the eight steps from a cell, given those of walking them with no regard to rivers.
    /// All arrays are in the order of [`STEPS`](crate::grid::STEPS).
    fn step_costs(&self, here: &Self::CellData, around: &[Self::CellData; 8], on_land: [f32; 8]) -> [f32; 8];
}

/// Walking where rivers cost nothing extra. It stores nothing, which keeps a large search small.
pub(in crate::travel) struct IgnoringRivers;

impl CostModel for IgnoringRivers {
    type CellData = ();

    fn cell_data(&self, _: Cell) {}

    #[inline(always)]
    fn step_costs(&self, _: &(), _: &[(); 8], on_land: [f32; 8]) -> [f32; 8] {
        on_land
    }
}

/// Walking that pays `walking.river_cost`.
impl CostModel for Walking {
    /// Whether the cell is river.
    type CellData = bool;

    fn cell_data(&self, cell: Cell) -> bool {
        self.is_river(cell)
    }

    #[inline(always)]
    fn step_costs(&self, &here: &bool, around: &[bool; 8], on_land: [f32; 8]) -> [f32; 8] {
        let mut is_wet = *around;
        for (corner, sides) in CORNERS {
            is_wet[corner] = wades(here, around[corner], sides.map(|side| around[side]));
        }
        std::array::from_fn(|direction| {
            on_land[direction] + if is_wet[direction] { self.river_cost } else { 0.0 }
        })
    }
}
