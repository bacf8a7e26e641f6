//! Which start each cell is nearest to on foot.

use super::Ground;
use crate::{
    grid::{Cell, Grid, Region, STEPS, Strides, step_length},
    terrain::Biome,
};
use std::collections::BTreeMap;

/// The owner of water, and of land that no start reaches.
pub(crate) const UNCLAIMED: u16 = u16::MAX;
/// More than the dearest step costs.
const BUCKETS: usize = 32;

/// Half the cost of a unit step at each cell. It is infinite on water, and on a rim all round.
pub(crate) struct Paces(Grid<f32>);

/// Its grids reach one cell past the land that was walked.
pub(crate) struct Territories {
    /// An index into the starts, or [`UNCLAIMED`].
    pub owner: Grid<u16>,
    /// The walk from that start.
    pub walk: Grid<f32>,
}

impl Paces {
    pub fn new(ground: Ground<'_>) -> Self {
        Self::within(ground.map, |cell| match ground.terrain.biome[cell] {
            Biome::Water => f32::INFINITY,
            _ => ground.half_pace(ground.terrain.slope[cell]),
        })
    }

    /// Only the square round a cell, with this map's rim as water.
    pub fn around(&self, cell: Cell, radius: usize) -> Self {
        Self::within(Region::around(cell, radius).overlap(&self.0.region()), |cell| self.0[cell])
    }

    fn within(region: Region, pace: impl Fn(Cell) -> f32 + Sync) -> Self {
        Self(Grid::from_cells(region.grown(1), |cell| {
            if region.contains(cell) { pace(cell) } else { f32::INFINITY }
        }))
    }

    /// The cost of a step from the cell at `index`, and where it leads. It is
    /// barred between two waters that touch at a corner.
    #[inline(always)]
    fn step(&self, strides: &Strides, index: usize, direction: u8) -> (usize, f32) {
        let (paces, next, step) =
            (self.0.values(), strides.follow(index, direction), STEPS[usize::from(direction)]);
        let sideways = step[0] as isize;
        let is_open = paces[index.wrapping_add_signed(sideways)]
            .min(paces[next.wrapping_add_signed(-sideways)])
            .is_finite();
        (next, if is_open { step_length(step) * (paces[index] + paces[next]) } else { f32::INFINITY })
    }

    /// Dijkstra's search from all starts at once, as far as a walk of `limit`. A start in water gets nothing.
    pub fn territories(&self, starts: &[Cell], limit: f32) -> Territories {
        let region = self.0.region();
        let strides = Strides::new(region);
        // Nothing improves on a cell until it is within the limit.
        let (mut owner, mut walk) = (vec![UNCLAIMED; region.count()], vec![limit.next_up(); region.count()]);
        // Cells by the whole part of their walk. A step costs at least 1, so order within a bucket is free.
        let mut buckets: [Vec<(u32, f32)>; BUCKETS] = Default::default();
        for (start, &cell) in
            (0..).zip(starts).filter(|(_, cell)| self.0.get(**cell).is_some_and(f32::is_finite))
        {
            let index = region.index_of(cell);
            (owner[index], walk[index]) = (start, 0.0);
            buckets[0].push((index as u32, 0.0));
        }
        let (mut taken, mut turn) = (Vec::new(), 0);
        while buckets.iter().any(|bucket| !bucket.is_empty()) {
            std::mem::swap(&mut taken, &mut buckets[turn]);
            for (index, so_far) in taken.drain(..) {
                let index = index as usize;
                if walk[index] < so_far {
                    continue;
                }
                for direction in 0..8 {
                    if walk[strides.follow(index, direction)] <= so_far {
                        continue;
                    }
                    let (next, cost) = self.step(&strides, index, direction);
                    let offered = so_far + cost;
                    if offered < walk[next] {
                        (owner[next], walk[next]) = (owner[index], offered);
                        buckets[offered as u32 as usize % BUCKETS].push((next as u32, offered));
                    }
                }
            }
            turn = (turn + 1) % BUCKETS;
        }
        Territories { owner: Grid::new(region, owner), walk: Grid::new(region, walk) }
    }

    /// For each pair of starts whose territories touch, the shortest walk across their border.
    pub fn crossings(&self, territories: &Territories) -> BTreeMap<[u16; 2], f32> {
        let (owner, walk) = (territories.owner.values(), territories.walk.values());
        let (strides, mut crossings) = (Strides::new(self.0.region()), BTreeMap::new());
        for (index, &ours) in owner.iter().enumerate().filter(|(_, ours)| **ours != UNCLAIMED) {
            for direction in 4..8 {
                let theirs = owner[strides.follow(index, direction)];
                if theirs == ours || theirs == UNCLAIMED {
                    continue;
                }
                let (next, cost) = self.step(&strides, index, direction);
                if cost.is_finite() {
                    let known =
                        crossings.entry([ours.min(theirs), ours.max(theirs)]).or_insert(f32::INFINITY);
                    *known = (walk[index] + cost + walk[next]).min(*known);
                }
            }
        }
        crossings
    }
}

impl Territories {
    /// Each claimed cell, with its owner and its walk.
    pub fn claims(&self) -> impl Iterator<Item = (Cell, usize, f32)> {
        let cells = self.owner.region().cells().zip(self.owner.values()).zip(self.walk.values());
        cells
            .filter(|((_, owner), _)| **owner != UNCLAIMED)
            .map(|((cell, &owner), &walk)| (cell, owner.into(), walk))
    }
}
