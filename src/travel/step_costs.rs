//! The cost of every step on a map, laid out for searches that visit most of its cells.

use super::{
    dijkstra::Dijkstra,
    walking::{Walking, wades},
};
use crate::grid::{Cell, Grid, Region, STEPS, Strides, shifted, step_length};

/// The costs of [`Walking::step_cost`], by a cell's index and a direction in [`STEPS`].
/// The grids have a rim that nobody can walk on, so no step needs a check for the map's edge.
pub(crate) struct StepCosts {
    pub(super) half_paces: Grid<f32>,
    /// Which cells are river. It is `None` if rivers cost nothing extra.
    rivers: Option<Grid<bool>>,
    river_cost: f32,
    pub(super) strides: Strides,
    cheapest_pace: f32,
}

impl StepCosts {
    pub fn new(walking: &Walking) -> Self {
        let mut costs = Self::without_rivers(walking);
        if walking.river_cost > 0.0 {
            costs.rivers = Some(Grid::from_cells(costs.region(), |cell| walking.is_river(cell)));
        }
        costs
    }

    pub(super) fn without_rivers(walking: &Walking) -> Self {
        let Walking { terrain, map, .. } = walking;
        let half_paces = Grid::from_rows(
            map.grown(1),
            #[inline(always)]
            |start, row: &mut [f32]| {
                row.fill(f32::INFINITY);
                let first = shifted(start, [1, 0]);
                if map.contains(first) {
                    let biomes = terrain.biome.row(first, map.size[0]);
                    let slopes = terrain.slope.row(first, map.size[0]);
                    for ((half_pace, &biome), &slope) in row[1..].iter_mut().zip(biomes).zip(slopes) {
                        *half_pace = walking.half_pace(biome, slope);
                    }
                }
            },
        );
        Self {
            strides: Strides::new(half_paces.region()),
            half_paces,
            rivers: None,
            river_cost: walking.river_cost,
            cheapest_pace: walking.cheapest_pace(),
        }
    }

    /// The map with its rim.
    pub fn region(&self) -> Region {
        self.half_paces.region()
    }

    /// Only the square that holds every cell within a walk of `limit` from `centre`.
    pub fn around(&self, centre: Cell, limit: f32) -> Self {
        let square = Region::around(centre, (limit / self.cheapest_pace) as usize).overlap(&self.region());
        let region = square.grown(1);
        let half_pace = |cell| if square.contains(cell) { self.half_paces[cell] } else { f32::INFINITY };
        let part_of = |rivers: &Grid<bool>| Grid::from_cells(region, |cell| rivers.get(cell) == Some(true));
        Self {
            half_paces: Grid::from_cells(region, half_pace),
            rivers: self.rivers.as_ref().map(part_of),
            strides: Strides::new(region),
            ..*self
        }
    }

    pub(super) fn is_walkable(&self, cell: Cell) -> bool {
        self.half_paces.get(cell).is_some_and(f32::is_finite)
    }

    /// The cost of a step from the cell at `index`. It is infinite if the step is barred.
    #[inline(always)]
    pub(super) fn step(&self, index: usize, direction: u8) -> f32 {
        let step = STEPS[usize::from(direction)];
        let next = self.strides.follow(index, direction);
        let sideways = step[0] as isize;
        let beside = [index.wrapping_add_signed(sideways), next.wrapping_add_signed(-sideways)];
        let half_paces = self.half_paces.values();
        // A walker cannot slip between two barred cells that touch at a corner.
        if half_paces[beside[0]].min(half_paces[beside[1]]).is_infinite() {
            return f32::INFINITY;
        }
        let on_land = step_length(step) * (half_paces[index] + half_paces[next]);
        match self.rivers.as_ref().map(Grid::values) {
            Some(is_river) if wades(is_river[index], is_river[next], beside.map(|side| is_river[side])) => {
                on_land + self.river_cost
            }
            _ => on_land,
        }
    }

    /// The extra cost that any step into the cell at `index` pays for a river there.
    pub(super) fn entry_cost(&self, index: usize) -> f32 {
        if self.rivers.as_ref().is_some_and(|rivers| rivers.values()[index]) { self.river_cost } else { 0.0 }
    }

    /// Lowers `walks` to the walk from the nearest source. Sources are indices of cells that can be walked on.
    /// `on_step` is told the indices at both ends of each step that gives a cell a shorter walk.
    #[inline(always)]
    pub(super) fn spread(
        &self,
        walks: &mut [f32],
        sources: impl Iterator<Item = usize>,
        mut on_step: impl FnMut(usize, usize),
    ) {
        let mut search = Dijkstra::new(walks, self.cheapest_pace);
        for source in sources {
            search.offer(source, 0.0);
        }
        search.run(|search, index, so_far| {
            for direction in 0..8 {
                let next = self.strides.follow(index, direction);
                // About half of the neighbours are finished, and this spares working out their steps.
                let is_finished = search.costs()[next] <= so_far;
                if !is_finished && search.offer(next, so_far + self.step(index, direction)) {
                    on_step(index, next);
                }
            }
        });
    }

    /// Each cell's walk from the nearest of `sources`, but at most `limit`.
    pub fn walks_from(&self, sources: &[Cell], limit: f32) -> Grid<f32> {
        let region = self.region();
        let mut walks = vec![limit; region.count()];
        let sources = sources.iter().filter(|&&cell| self.is_walkable(cell));
        self.spread(&mut walks, sources.map(|&cell| region.index_of(cell)), |_, _| {});
        Grid::new(region, walks)
    }
}
