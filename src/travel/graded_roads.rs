//! Roads as a builder lays them: along valleys, over passes, and on a road that is already there.

use super::{a_star::CostModel, walking::Walking};
use crate::{
    grid::{CORNERS, Cell, STEPS, octile_distance, step_length},
    seed::{hash_cell, unit},
};

/// The extra cost of a step that climbs or falls at `terrain.max_slope`. It grows with the square of the grade.
const GRADE_COST: f32 = 12.0;
/// The extra cost of a step in each biome, from water up to mountains. It sends a road to the lowest pass.
const ALTITUDE_COST: [f32; 7] = [0.0, 0.0, 0.0, 0.4, 1.2, 4.0, 40.0];
/// The extra cost of a step into a river, so that a road keeps to one bank.
const BRIDGE_COST: f32 = 5.0;
/// The most that boggy or stony patches add to a step. They keep a road on a plain off the grid's axes.
const ROUGHNESS_COST: f32 = 1.2;
/// The share of a step's cost that is left on a road that is already there.
const PAVED_SHARE: f32 = 0.35;

/// Lays roads one after another, each of which can make use of those before.
pub(super) struct RoadBuilder<'a> {
    walking: &'a Walking,
    is_paved: Vec<bool>,
}

impl<'a> RoadBuilder<'a> {
    pub fn new(walking: &'a Walking) -> Self {
        Self { walking, is_paved: vec![false; walking.map.count()] }
    }

    /// The cells of the road that is cheapest to build.
    pub fn plan(&self, from: Cell, to: Cell) -> Option<Vec<Cell>> {
        let cheapest_pace = PAVED_SHARE * self.walking.cheapest_pace();
        Some(self.walking.a_star(from, |cell| cheapest_pace * octile_distance(cell, to), self)?.cells)
    }

    pub fn pave(&mut self, cells: &[Cell]) {
        for &cell in cells {
            self.is_paved[self.walking.map.index_of(cell)] = true;
        }
    }
}

/// What decides the cost of building on a cell.
#[derive(Clone, Copy, Default)]
pub(super) struct RoadBed {
    height: f32,
    roughness_cost: f32,
    biome: u8,
    is_river: bool,
    is_paved: bool,
}

impl CostModel for RoadBuilder<'_> {
    type CellData = RoadBed;

    #[inline(always)]
    fn cell_data(&self, cell: Cell) -> RoadBed {
        let Walking { terrain, map, .. } = self.walking;
        let patch = cell.map(|at| at.div_euclid(3));
        RoadBed {
            height: terrain.height[cell],
            roughness_cost: ROUGHNESS_COST * unit(hash_cell(0, &patch)) as f32,
            biome: terrain.biome[cell] as u8,
            is_river: self.walking.is_river(cell),
            is_paved: self.is_paved[map.index_of(cell)],
        }
    }

    #[inline(always)]
    fn step_costs(&self, here: &RoadBed, around: &[RoadBed; 8], mut costs: [f32; 8]) -> [f32; 8] {
        let mut needs_bridge = around.map(|bed| bed.is_river);
        // A diagonal step can cross a river between two of its cells.
        for (corner, [one, other]) in CORNERS {
            needs_bridge[corner] |= needs_bridge[one] & needs_bridge[other];
        }
        let bridge_cost = BRIDGE_COST + self.walking.river_cost;
        for (direction, cost) in costs.iter_mut().enumerate() {
            let there = around[direction];
            let length = step_length(STEPS[direction]);
            let grade = (there.height - here.height) / (length * self.walking.terrain.max_slope);
            let earthworks = GRADE_COST * (grade * grade).min(25.0)
                + ALTITUDE_COST[usize::from(there.biome)]
                + there.roughness_cost;
            let to_build =
                *cost + length * earthworks + if needs_bridge[direction] { bridge_cost } else { 0.0 };
            *cost = if there.is_paved { PAVED_SHARE * *cost } else { to_build };
        }
        costs
    }
}
