//! The pieces of land within which every cell can be walked to.
//!
//! `grid::PatchFinder` could find them too, but it visits every cell, and this joins whole runs of cells.
//! On the default scenario at 4096², on one thread, that takes 39 ms against 236 ms.

use super::walking::Walking;
use crate::{
    cancel::checkpoint,
    grid::{Cell, Grid, Region, Twins},
    sort,
};
use std::{cmp::Reverse, collections::BTreeMap, ops::Range};

/// A stretch of walkable cells within one row.
struct Run {
    y: i64,
    columns: Range<i64>,
}

/// A map's landmasses. Each is named by the index of its first run.
///
/// A diagonal step needs walkable ground beside it, so only cells that share a side are joined.
pub(crate) struct Landmasses {
    map: Region,
    /// From north to south, and from west to east within a row.
    runs: Vec<Run>,
    /// Each run's landmass. While they are being found, this is the forest of a union-find.
    landmass_of: Vec<usize>,
}

impl Landmasses {
    pub fn new(walking: &Walking) -> Self {
        let map = walking.map;
        let mut found = Self { map, runs: Vec::new(), landmass_of: Vec::new() };
        let mut first_above = 0;
        for (y, row) in (map.origin[1]..).zip(walking.terrain.biome.rows(map)) {
            checkpoint();
            let mut x = map.origin[0];
            for cells in row.chunk_by(|&a, &b| a == b || walking.allows(a) == walking.allows(b)) {
                let columns = x..x + cells.len() as i64;
                x = columns.end;
                if walking.allows(cells[0]) {
                    found.add(Run { y, columns }, &mut first_above);
                }
            }
        }
        // A run's parent comes before it, so one pass leads each to its root.
        for run in 0..found.runs.len() {
            found.landmass_of[run] = found.landmass_of[found.landmass_of[run]];
        }
        found
    }

    /// Adds a run, and joins it to those that it touches in the row above.
    /// `first_above` is the first run that this one, or a later one, may still touch.
    fn add(&mut self, new: Run, first_above: &mut usize) {
        let is_passed = |run: &Run| (run.y, run.columns.end) <= (new.y - 1, new.columns.start);
        while self.runs.get(*first_above).is_some_and(is_passed) {
            *first_above += 1;
        }
        let index = self.runs.len();
        self.landmass_of.push(index);
        for (other, run) in self.runs.iter().enumerate().skip(*first_above) {
            if run.y != new.y - 1 || run.columns.start >= new.columns.end {
                break;
            }
            let [one, another] = [other, index].map(|run| root(&mut self.landmass_of, run));
            self.landmass_of[one.max(another)] = one.min(another);
        }
        self.runs.push(new);
    }

    /// The landmass of a cell, or `None` if nobody can walk there.
    pub fn holding(&self, [x, y]: Cell) -> Option<usize> {
        let index = self.runs.partition_point(|run| (run.y, run.columns.end) <= (y, x));
        let run = self.runs.get(index)?;
        (run.y == y && run.columns.contains(&x)).then(|| self.landmass_of[index])
    }

    /// The landmasses that have cells in `region`, those with the most first.
    pub fn largest_within(&self, region: Region) -> Vec<usize> {
        let mut sizes = BTreeMap::new();
        for (Run { y, columns }, &landmass) in self.runs.iter().zip(&self.landmass_of) {
            let run = Region::spanning([columns.start, *y], [columns.end - 1, *y]);
            *sizes.entry(landmass).or_insert(0) += run.overlap(&region).count();
        }
        let mut order: Vec<usize> = sizes.keys().copied().filter(|landmass| sizes[landmass] > 0).collect();
        sort::by_key(&mut order, |landmass| Reverse(sizes[landmass]));
        order
    }

    /// The landmass that holds the twins of some cells in one sector.
    /// Where the symmetry is not exact, the twin of a cell on the coast may miss, so many cells vote.
    pub fn holding_twins_of(&self, cells: &[Cell], twins: &Twins, sector: usize) -> Option<usize> {
        const VOTERS: usize = 500;
        let voters = cells.iter().step_by(cells.len().div_ceil(VOTERS).max(1));
        let mut votes: Vec<usize> =
            voters.filter_map(|&cell| self.holding(twins.cell(cell, sector))).collect();
        votes.sort_unstable();
        votes.chunk_by(usize::eq).max_by_key(|same| same.len()).map(|same| same[0])
    }

    /// For each cell of the map, whether it is on one of these landmasses.
    pub fn cells_of(&self, landmasses: &[usize]) -> Grid<bool> {
        let mut cells = Grid::blank(self.map);
        for (Run { y, columns }, landmass) in self.runs.iter().zip(&self.landmass_of) {
            if landmasses.contains(landmass) {
                cells.row_mut([columns.start, *y], (columns.end - columns.start) as usize).fill(true);
            }
        }
        cells
    }
}

/// The root of a run's tree in a union-find. It shortens the path on the way.
fn root(parents: &mut [usize], mut run: usize) -> usize {
    while parents[run] != run {
        parents[run] = parents[parents[run]];
        run = parents[run];
    }
    run
}
