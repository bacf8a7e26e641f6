//! One bit for each cell of a region, for grids that are too large for a byte each.

use crate::grid::{Cell, Region};

/// A set of cells within a region.
pub(super) struct BitGrid {
    region: Region,
    words: Vec<u64>,
}

impl BitGrid {
    pub fn empty(region: Region) -> Self {
        Self { region, words: vec![0; region.count().div_ceil(64)] }
    }

    pub fn contains(&self, cell: Cell) -> bool {
        self.region.contains(cell) && {
            let index = self.region.index_of(cell);
            self.words[index / 64] >> (index % 64) & 1 == 1
        }
    }

    /// Adds a cell, unless it is outside the region.
    pub fn insert(&mut self, cell: Cell) {
        if self.region.contains(cell) {
            let index = self.region.index_of(cell);
            self.words[index / 64] |= 1 << (index % 64);
        }
    }
}
