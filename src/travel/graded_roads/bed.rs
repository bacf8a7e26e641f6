//! What a step of a graded road costs to build.

use crate::{
    grid::{CORNERS, Cell, Grid, STEPS, step_length},
    seed::{hash_cell, unit},
    travel::walking::Walking,
};

/// The extra cost of a step that climbs or falls at `terrain.max_slope`. It grows with the square of the grade.
const GRADE_COST: f32 = 12.0;
/// The extra cost of a step in each biome, from water up to mountains. It sends a road to the lowest pass.
const ALTITUDE_COST: [f32; 7] = [0.0, 0.0, 0.0, 0.4, 1.2, 4.0, 40.0];
/// The extra cost of a step into a river, so that a road keeps to one bank.
const BRIDGE_COST: f32 = 5.0;
/// The most that boggy or stony patches add to a step. They keep a road on a plain off the grid's axes.
const ROUGHNESS_COST: f32 = 1.2;
/// The side of such a patch, in cells.
const PATCH_SIDE: i64 = 3;
/// The share of a step's cost that is left on a road that is already there.
pub(super) const PAVED_SHARE: f32 = 0.35;

/// What decides the cost of building on a cell.
#[derive(Clone, Copy, Default)]
#[repr(align(16))]
pub(super) struct RoadBed {
    /// See [`Walking::half_pace`].
    pub half_pace: f32,
    height: f32,
    roughness_cost: f32,
    biome: u8,
    is_river: bool,
    pub is_paved: bool,
}

/// The beds of a whole map, with a rim that nobody can walk on.
pub(super) fn road_beds(walking: &Walking) -> Grid<RoadBed> {
    let Walking { terrain, map, .. } = walking;
    Grid::from_slow_cells(map.grown(1), &|cell: Cell| {
        if !walking.is_walkable(cell) {
            let is_river = map.contains(cell) && walking.is_river(cell);
            return RoadBed { half_pace: f32::INFINITY, is_river, ..RoadBed::default() };
        }
        let biome = terrain.biome[cell];
        let patch = cell.map(|at| at.div_euclid(PATCH_SIDE));
        RoadBed {
            half_pace: walking.half_pace(biome, terrain.slope[cell]),
            height: terrain.height[cell],
            roughness_cost: ROUGHNESS_COST * unit(hash_cell(0, &patch)) as f32,
            biome: biome as u8,
            is_river: walking.is_river(cell),
            is_paved: false,
        }
    })
}

/// Which way the steps between a cell and its neighbours go.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Heading {
    ToNeighbours,
    FromNeighbours,
}

/// The costs of building the eight steps between a cell and those round it, in the order of [`STEPS`].
/// A step that cannot be walked costs infinity.
#[inline(always)]
pub(super) fn building_costs(
    walking: &Walking,
    here: &RoadBed,
    around: &[RoadBed; 8],
    heading: Heading,
) -> [f32; 8] {
    // A diagonal step passes between two cells. They may hold a river, or both bar the way.
    let mut crosses_river = [false; 8];
    let mut is_barred = [false; 8];
    for (corner, [one, other]) in CORNERS {
        crosses_river[corner] = around[one].is_river & around[other].is_river;
        is_barred[corner] = around[one].half_pace.is_infinite() & around[other].half_pace.is_infinite();
    }
    let bridge_cost = BRIDGE_COST + walking.river_cost;
    let mut costs = [0.0; 8];
    for (direction, cost) in costs.iter_mut().enumerate() {
        let there = &around[direction];
        let end = if heading == Heading::ToNeighbours { there } else { here };
        let length = step_length(STEPS[direction]);
        let to_walk = length * (here.half_pace + there.half_pace);
        let grade = (there.height - here.height) / (length * walking.terrain.max_slope);
        let earthworks = GRADE_COST * (grade * grade).min(25.0)
            + ALTITUDE_COST[usize::from(end.biome).min(ALTITUDE_COST.len() - 1)]
            + end.roughness_cost;
        let bridge = if end.is_river | crosses_river[direction] { bridge_cost } else { 0.0 };
        let open = if end.is_paved { PAVED_SHARE * to_walk } else { to_walk + length * earthworks + bridge };
        *cost = if is_barred[direction] { f32::INFINITY } else { open };
    }
    costs
}
