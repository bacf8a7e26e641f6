//! Roads as a builder lays them: along valleys, over passes, and on a road that is already there.

use super::{Ground, routes::flat_cost, tariff::Tariff, way::Walk};
use crate::{
    grid::{CORNERS, Cell, STEPS, step_length},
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
        let mut works = Works { ground: *self, is_paved: vec![false; self.map.count()] };
        let road = |[from, to]: [usize; 2]| {
            let (cells, _) =
                self.cheapest_way(sites[from], |cell| PAVED * flat_cost(cell, sites[to]), &works)?;
            cells.iter().for_each(|&cell| works.is_paved[self.map.index_of(cell)] = true);
            let cost = cells.array_windows().fold(0.0, |cost, &[from, to]| cost + self.step_cost(from, to));
            Some(([from, to], (cells, cost)))
        };
        pairs.filter_map(road).collect()
    }
}

/// What it costs to build, given the roads so far.
struct Works<'a> {
    ground: Ground<'a>,
    is_paved: Vec<bool>,
}

#[derive(Clone, Copy, Default)]
struct Plot {
    height: f32,
    rough: f32,
    biome: u8,
    is_river: bool,
    is_paved: bool,
}

impl Tariff for Works<'_> {
    type Note = Plot;

    #[inline(always)]
    fn note(&self, cell: Cell) -> Plot {
        let Ground { terrain, map, rivers, .. } = self.ground;
        Plot {
            height: terrain.height[cell],
            rough: ROUGH * unit(hash_cell(0, &cell.map(|at| at.div_euclid(3)))) as f32,
            biome: terrain.biome[cell] as u8,
            is_river: rivers.is_some_and(|rivers| rivers.flow[cell] > 0),
            is_paved: self.is_paved[map.index_of(cell)],
        }
    }

    #[inline(always)]
    fn prices(&self, here: &Plot, around: &[Plot; 8], mut prices: [f32; 8]) -> [f32; 8] {
        let mut is_wet = around.map(|plot| plot.is_river);
        // A diagonal step can cross a river between two of its cells.
        for (corner, [one, other]) in CORNERS {
            is_wet[corner] |= is_wet[one] & is_wet[other];
        }
        for (direction, price) in prices.iter_mut().enumerate() {
            let (there, length) = (around[direction], step_length(STEPS[direction]));
            let grade = (there.height - here.height) / (length * self.ground.terrain.max_slope);
            let works = GRADE * (grade * grade).min(25.0) + ALTITUDE[usize::from(there.biome)] + there.rough;
            let built = *price + length * works + if is_wet[direction] { BRIDGE } else { 0.0 };
            *price = if there.is_paved { PAVED * *price } else { built };
        }
        prices
    }
}
