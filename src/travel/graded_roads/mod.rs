//! Roads as a builder lays them: along valleys, over passes, and on a road that is already there.

mod bed;
mod corridor;

use super::{a_star::CostModel, walking::Walking};
use crate::grid::{Cell, octile_distance};
use bed::{Heading, PAVED_SHARE, PackedBeds, RoadBed, building_costs};
use corridor::Corridor;

/// Lays roads one after another, each of which can make use of those before.
pub(super) struct RoadBuilder<'a> {
    walking: &'a Walking,
    beds: PackedBeds,
    /// Where the road that is being planned may run.
    corridor: Corridor,
}

impl<'a> RoadBuilder<'a> {
    pub fn new(walking: &'a Walking) -> Self {
        Self { walking, beds: PackedBeds::new(walking), corridor: Corridor::default() }
    }

    /// The cells of the road that is cheapest to build.
    pub fn plan(&mut self, from: Cell, to: Cell) -> Option<Vec<Cell>> {
        self.corridor.find(self.walking, &self.beds, from, to)?;
        self.plan_in_corridor(from, to)
    }

    fn plan_in_corridor(&self, from: Cell, to: Cell) -> Option<Vec<Cell>> {
        let cheapest_pace = PAVED_SHARE * self.walking.cheapest_pace();
        Some(self.walking.a_star(from, |cell| cheapest_pace * octile_distance(cell, to), self)?.cells)
    }

    pub fn pave(&mut self, cells: &[Cell]) {
        for &cell in cells {
            self.beds.pave(cell);
        }
    }
}

/// A cell as A* sees it.
#[derive(Clone, Copy, Default)]
pub(super) struct PlannedCell {
    bed: RoadBed,
    is_in_corridor: bool,
}

impl CostModel for RoadBuilder<'_> {
    type CellData = PlannedCell;

    fn cell_data(&self, cell: Cell) -> PlannedCell {
        let is_in_corridor = self.corridor.contains(self.beds.region().index_of(cell));
        PlannedCell { bed: RoadBed::new(self.walking, cell, self.beds.is_paved(cell)), is_in_corridor }
    }

    fn step_costs(&self, here: &PlannedCell, around: &[PlannedCell; 8], _: [f32; 8]) -> [f32; 8] {
        let beds = around.map(|there| there.bed);
        let costs = building_costs(self.walking, &here.bed, &beds, Heading::ToNeighbours);
        std::array::from_fn(|step| if around[step].is_in_corridor { costs[step] } else { f32::INFINITY })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Scenario, World, seed::combine};

    #[test]
    fn the_corridor_gives_the_roads_that_a_search_of_the_whole_map_does() {
        let mut joined = 0;
        let mut apart = 0;
        // Without a cost for slopes, ways along earlier roads often tie.
        for (seed, walking) in [
            (1, "slope_cost = 2"),
            (2, "slope_cost = 0"),
            (3, "river_cost = 7, biome_costs = { plains = 0.3, highlands = 'never' }"),
        ] {
            let mut scenario = Scenario::default();
            let settings = format!(
                "seed = {seed}
                map = {{ width = 200, height = 160 }}
                terrain = {{ scale = 60, water_level = 0.38, max_slope = 0.05 }}
                rivers.threshold = 30
                walking = {{ {walking} }}"
            );
            scenario.merge_toml(&settings).unwrap();
            let world = World::generate(&scenario).unwrap();
            let land: Vec<Cell> =
                world.region().cells().filter(|&at| world.walking.is_walkable(at)).collect();
            let mut builder = RoadBuilder::new(&world.walking);
            for draw in 0..25 {
                let [from, to] = [1, 2].map(|end| land[combine(end, draw) as usize % land.len()]);
                let road = builder.plan(from, to);
                builder.corridor.widen_to_whole_map();
                assert_eq!(road, builder.plan_in_corridor(from, to), "from {from:?} to {to:?}");
                joined += u32::from(road.is_some());
                apart += u32::from(road.is_none());
                builder.pave(&road.unwrap_or_default());
            }
        }
        assert!(joined > 30 && apart > 0, "{joined} joined and {apart} apart");
    }
}
