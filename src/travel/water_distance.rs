//! How far each cell is from a river or shore, on foot.

use super::{
    step_costs::StepCosts,
    sweeps::{self, RIM},
    walking::Walking,
};
use crate::{
    grid::{Grid, shifted},
    terrain::{Biome, SurfaceType},
};

impl Walking {
    /// Each cell's walk to a river or shore. It is 0 on them and in open water, and infinite where
    /// there is no way to any. The grid reaches one cell past the map.
    pub fn water_distance(&self) -> &Grid<f32> {
        // Computed outside the lock: a rayon thread that waits inside it could steal a job that wants it too.
        self.water_distance.get().unwrap_or_else(|| {
            let distance = self.measure_water_distance();
            self.water_distance.get_or_init(|| distance)
        })
    }

    /// [`Self::water_distance`], if something has already needed it.
    pub fn known_water_distance(&self) -> Option<&Grid<f32>> {
        self.water_distance.get()
    }

    fn measure_water_distance(&self) -> Grid<f32> {
        let mut distance = self.zero_at_water();
        // The walk ends at the first river, so it never has one to cross.
        let costs = StepCosts::without_rivers(self);
        if Biome::ALL.iter().all(|&biome| biome == Biome::Water || self.allows(biome)) {
            sweeps::spread(&mut distance, &costs);
            return distance;
        }
        // The sweeps would slip diagonally between two blocked cells.
        let sources: Vec<_> = self.map.cells().filter(|&cell| distance[cell] == 0.0).collect();
        let walks = costs.walks_from(&sources, f32::INFINITY);
        for (distance, &walk) in distance.values_mut().iter_mut().zip(walks.values()) {
            *distance = distance.min(walk);
        }
        distance
    }

    /// A grid that is 0 in rivers and in or beside water, infinite on other land, and [`RIM`] all round.
    fn zero_at_water(&self) -> Grid<f32> {
        let Self { map, terrain, .. } = self;
        let width = map.size[0];
        Grid::from_rows(
            map.grown(1),
            #[inline(always)]
            |start, row: &mut [f32]| {
                let first = shifted(start, [1, 0]);
                if !map.contains(first) {
                    return row.fill(RIM);
                }
                row[1..=width].fill(f32::INFINITY);
                // Each of the nine cells in a 3 × 3 square makes its middle a shore if it is water.
                for y in (first[1] - 1).max(map.origin[1])..(first[1] + 2).min(map.end(1)) {
                    let biomes = terrain.biome.row([first[0], y], width);
                    let surface_types = terrain.surface_type_row([first[0], y], width);
                    for shift in 0..3 {
                        if surface_types.is_empty() {
                            set_where(&mut row[shift..], 0.0, biomes, |biome| biome == Biome::Water);
                        } else {
                            let is_water = |kind| matches!(kind, SurfaceType::Sea | SurfaceType::Lake);
                            set_where(&mut row[shift..], 0.0, surface_types, is_water);
                        }
                    }
                }
                let flows = self.rivers.as_ref().map_or(&[][..], |rivers| rivers.flow.row(first, width));
                set_where(&mut row[1..], 0.0, flows, |flow| flow > 0);
                let is_outside = |kind| kind == SurfaceType::Outside;
                set_where(&mut row[1..], f32::INFINITY, terrain.surface_type_row(first, width), is_outside);
                row[0] = RIM;
                row[width + 1] = RIM;
            },
        )
    }
}

/// Sets each distance to `new` where the value beside it passes the test.
#[inline(always)]
fn set_where<T: Copy>(distances: &mut [f32], new: f32, values: &[T], test: impl Fn(T) -> bool) {
    for (distance, &value) in distances.iter_mut().zip(values) {
        *distance = if test(value) { new } else { *distance };
    }
}
