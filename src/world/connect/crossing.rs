//! Where to cross from one landmass to the others with the least work.

use super::earthworks::Earthworks;
use crate::{
    grid::{Cell, Grid, Neighbours, STEPS, shifted, step_length},
    terrain::{SurfaceType, Terrain},
    travel::{Landmasses, dijkstra::Dijkstra},
};
use std::collections::BTreeMap;

/// What a step costs on land that can be walked already. It is little, so that islets serve as stepping stones.
const LAND_COST: f32 = 0.05;
/// What it costs to begin one more crossing, in steps through shallow water.
const CROSSING_COST: f32 = 12.0;
/// Each unit of height that must be filled or dug adds this much to a step, so bridges follow shoals and passes saddles.
const COST_PER_HEIGHT: f32 = 25.0;
/// A way round a lake is preferred to one through it.
const LAKE_COST: f32 = 6.0;

/// The cheapest ways from one landmass to all others.
pub(super) struct Crossings {
    /// For each cell, the index in [`STEPS`] of the step that led to it. Cells where the ways begin have none.
    came_by: Grid<Option<u8>>,
    /// For each landmass that can be reached, the cost of the way and the cell where it lands.
    landings: BTreeMap<usize, (f32, Cell)>,
}

impl Crossings {
    pub fn from(home: usize, landmasses: &Landmasses, terrain: &Terrain, earthworks: &Earthworks) -> Self {
        let at_home = landmasses.cells_of(&[home]);
        let map = at_home.region();
        let is_walkable = |cell: Cell| earthworks.walkable.contains(terrain.biome[cell]);
        let paces = Grid::from_slow_cells(map, &|cell| {
            if is_walkable(cell) {
                LAND_COST
            } else if terrain.is(cell, SurfaceType::Outside) {
                f32::INFINITY
            } else {
                let work = 1.0 + COST_PER_HEIGHT * earthworks.rise_needed(terrain.height[cell]).abs();
                let lake = if terrain.is(cell, SurfaceType::Lake) { LAKE_COST } else { 0.0 };
                // Noise bends a way that would otherwise run straight.
                work * (0.2 + 1.6 * earthworks.noise[cell]) + lake
            }
        });
        let mut costs: Vec<f32> =
            at_home.values().iter().map(|&is_home| if is_home { 0.0 } else { f32::INFINITY }).collect();
        let mut search = Dijkstra::new(&mut costs, 0.5);
        for index in (0..map.count()).filter(|&index| at_home.values()[index]) {
            search.enqueue(index);
        }
        let mut came_by = Grid::blank(map);
        let mut landings = BTreeMap::new();
        search.run(|search, index, cost| {
            let cell = map.cell_of(index);
            let is_on_land = is_walkable(cell);
            for &direction in Neighbours::SidesAndCorners.directions() {
                let step = STEPS[usize::from(direction)];
                let next = shifted(cell, step);
                let Some(pace) = paces.get(next) else { continue };
                // Land that touches only at a corner is not joined, so a way must not slip through there.
                let is_barred = is_on_land && step[0] != 0 && step[1] != 0;
                let leaves_land = is_on_land && !is_walkable(next);
                let total = cost + pace * step_length(step) + if leaves_land { CROSSING_COST } else { 0.0 };
                if is_barred || !search.offer(map.index_of(next), total) {
                    continue;
                }
                came_by.set(next, Some(direction));
                if !is_on_land && let Some(landmass) = landmasses.holding(next) {
                    let landing = landings.entry(landmass).or_insert((total, next));
                    if total < landing.0 {
                        *landing = (total, next);
                    }
                }
            }
        });
        Self { came_by, landings }
    }

    pub fn cost_to(&self, landmass: usize) -> Option<f32> {
        self.landings.get(&landmass).map(|&(cost, _)| cost)
    }

    /// The cells of the way, from the shore of `landmass` back to home.
    pub fn to(&self, landmass: usize) -> Option<Vec<Cell>> {
        let &(_, landing) = self.landings.get(&landmass)?;
        let before = |&cell: &Cell| Some(shifted(cell, STEPS[usize::from(7 - self.came_by[cell]?)]));
        Some(std::iter::successors(Some(landing), before).collect())
    }
}
