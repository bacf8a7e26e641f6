//! Picks one cell from each square block of a map.

use crate::{
    grid::{Cell, Region, shifted},
    parallel,
};

/// The cell with the highest score in each block of `side` cells a side, in the order of the blocks.
/// `score` gets a cell and its block, and rules the cell out with `None`. The first of equals wins.
pub(super) fn best_in_blocks(
    region: Region,
    side: usize,
    score: impl Fn(Cell, Region) -> Option<f32> + Sync,
) -> Vec<Cell> {
    let [columns, rows] = region.size.map(|cells| cells.div_ceil(side));
    let best_in = |place: [usize; 2]| {
        let block = Region::new(shifted(region.origin, place.map(|at| (at * side) as i64)), [side; 2]);
        let scored = block.overlap(&region).cells().filter_map(|cell| Some((cell, score(cell, block)?)));
        scored.reduce(|best, next| if next.1 > best.1 { next } else { best }).map(|(cell, _)| cell)
    };
    parallel::map(0..rows, |row| (0..columns).filter_map(|column| best_in([column, row])).collect::<Vec<_>>())
        .concat()
}
