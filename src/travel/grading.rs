//! Roads as a builder lays them: along valleys, over passes, and on a road that is already there.

use super::{Ground, routes::flat_cost, way::Walk};
use crate::{
    grid::{Cell, step_length},
    seed::{hash_cell, unit},
};

/// The extra cost of a step that climbs or falls at `terrain.max_slope`. It grows with the square.
const GRADE: f32 = 12.0;
/// The extra cost of a step in each biome, which sends a road to the lowest pass.
const ALTITUDE: [f32; 7] = [0.0, 0.0, 0.0, 0.4, 1.2, 4.0, 40.0];
/// The cost of a step into a river, so that a road keeps to one bank.
const BRIDGE: f32 = 5.0;
/// The most that boggy or stony patches add to a step. They keep a road on a plain off the grid's axes.
const ROUGH: f32 = 1.2;
/// What is left of a step's cost on a road that is already there.
const PAVED: f32 = 0.35;

impl Ground<'_> {
    /// Lays a road for each pair of sites in turn. A road's cost is that of walking it.
    pub(super) fn graded_roads(
        &self,
        sites: &[Cell],
        pairs: impl Iterator<Item = [usize; 2]>,
    ) -> Vec<([usize; 2], Walk)> {
        let mut is_paved = vec![false; self.map.count()];
        let road = |[from, to]: [usize; 2]| {
            let (cells, _) = self.cheapest_way(
                sites[from],
                |cell| PAVED * flat_cost(cell, sites[to]),
                (
                    |from, to, on_foot| match is_paved[self.map.index_of(to)] {
                        true => PAVED * on_foot,
                        false => self.building_cost(from, to, on_foot),
                    },
                    PAVED,
                ),
            )?;
            cells.iter().for_each(|&cell| is_paved[self.map.index_of(cell)] = true);
            let cost = cells.array_windows().fold(0.0, |cost, &[from, to]| cost + self.step_cost(from, to));
            Some(([from, to], (cells, cost)))
        };
        pairs.filter_map(road).collect()
    }

    #[inline]
    fn building_cost(&self, from: Cell, to: Cell, on_foot: f32) -> f32 {
        let (terrain, length) = (self.terrain, step_length([to[0] - from[0], to[1] - from[1]]));
        let grade = (terrain.height[to] - terrain.height[from]) / (length * terrain.max_slope);
        let is_river = |cell: Cell| self.rivers.is_some_and(|rivers| rivers.flow[cell] > 0);
        // A diagonal step can cross a river between two of its cells.
        let is_wet = is_river(to) || is_river([to[0], from[1]]) && is_river([from[0], to[1]]);
        let patch = unit(hash_cell(0, &to.map(|at| at.div_euclid(3)))) as f32;
        let works = GRADE * (grade * grade).min(25.0) + ALTITUDE[terrain.biome[to] as usize] + ROUGH * patch;
        on_foot + length * works + if is_wet { BRIDGE } else { 0.0 }
    }
}
