//! The pieces of land within which every cell can be walked to.

use crate::{
    grid::{Cell, Grid, Region},
    terrain::Biome,
};
use std::{cmp::Reverse, collections::BTreeMap, ops::Range};

/// Land in runs along the rows. A diagonal step needs land beside it, so only sides join cells.
pub(crate) struct Landmasses {
    map: Region,
    /// Each run's row and columns, in scan order.
    runs: Vec<(i64, Range<i64>)>,
    /// For each run, the first run of its landmass.
    first: Vec<usize>,
}

impl Landmasses {
    pub fn new(biomes: &Grid<Biome>, map: Region) -> Self {
        let (mut runs, mut first): (Vec<(i64, Range<i64>)>, Vec<usize>) = Default::default();
        let mut above = 0;
        for (y, row) in (map.origin[1]..).zip(biomes.rows(map)) {
            let mut x = map.origin[0];
            for cells in row.chunk_by(|a, b| (*a == Biome::Water) == (*b == Biome::Water)) {
                let columns = x..x + cells.len() as i64;
                x = columns.end;
                if cells[0] == Biome::Water {
                    continue;
                }
                while runs.get(above).is_some_and(|(row, run)| (*row, run.end) <= (y - 1, columns.start)) {
                    above += 1;
                }
                first.push(runs.len());
                let touches = |&other: &usize| runs[other].0 == y - 1 && runs[other].1.start < columns.end;
                for other in (above..runs.len()).take_while(touches) {
                    let roots = [other, runs.len()].map(|run| root(&mut first, run));
                    first[roots[0].max(roots[1])] = roots[0].min(roots[1]);
                }
                runs.push((y, columns));
            }
        }
        for run in 0..first.len() {
            first[run] = first[first[run]];
        }
        Self { map, runs, first }
    }

    pub fn holding(&self, [x, y]: Cell) -> Option<usize> {
        let run = self.runs.partition_point(|(row, columns)| (*row, columns.end) <= (y, x));
        self.runs.get(run).filter(|(row, columns)| *row == y && columns.contains(&x)).map(|_| self.first[run])
    }

    /// Those with the most cells in `region` come first, and those with none are left out.
    pub fn largest_within(&self, region: Region) -> Vec<usize> {
        let mut sizes = BTreeMap::new();
        for ((y, columns), &landmass) in self.runs.iter().zip(&self.first) {
            let run = Region::spanning([columns.start, *y], [columns.end - 1, *y]);
            *sizes.entry(landmass).or_insert(0) += run.overlap(&region).count();
        }
        let mut order: Vec<usize> = sizes.keys().copied().filter(|landmass| sizes[landmass] > 0).collect();
        order.sort_by_key(|landmass| Reverse(sizes[landmass]));
        order
    }

    pub fn cells_of(&self, landmass: usize) -> Grid<bool> {
        let mut cells = vec![false; self.map.count()];
        for ((y, columns), _) in self.runs.iter().zip(&self.first).filter(|(_, first)| **first == landmass) {
            cells[self.map.index_of([columns.start, *y])..][..(columns.end - columns.start) as usize]
                .fill(true);
        }
        Grid::new(self.map, cells)
    }
}

fn root(first: &mut [usize], mut run: usize) -> usize {
    while first[run] != run {
        first[run] = first[first[run]];
        run = first[run];
    }
    run
}
