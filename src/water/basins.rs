//! Which pit or outlet each cell drains to.

use super::descent::{OUTLET, PIT, checkpoint_at};
use crate::grid::{Grid, Strides};

/// The basin of every cell whose way down ends at an outlet, and not in a pit.
pub(super) const DRAINED: u32 = 1;
/// A slot with this bit holds the index of a cell further down, and no basin yet. No map has this many cells.
const LINK: u32 = 1 << 31;
/// Links are shortened in bands of this many rows, which fit in the cache.
const BAND: usize = 64;

/// Each cell's basin, and a count that is one more than the highest basin's number.
/// Basins are numbered in the order of their first cells.
pub(super) fn label_basins(directions: &Grid<u8>) -> (Grid<u32>, usize) {
    let mut basins = links(directions);
    let mut count = DRAINED + 1;
    let slots = basins.values_mut();
    let mut path = Vec::new();
    for start in 0..slots.len() {
        checkpoint_at(start);
        let own = slots[start];
        let linked = slots[if own >= LINK { (own - LINK) as usize } else { start }];
        if linked < LINK {
            slots[start] = linked;
            continue;
        }
        // Follow the links to a cell with a basin, or to a pit, which begins a new one.
        let mut index = start;
        while slots[index] >= LINK {
            let next = (slots[index] - LINK) as usize;
            if next == index {
                slots[index] = count;
                count += 1;
            } else {
                path.push(std::mem::replace(&mut index, next));
            }
        }
        let basin = slots[index];
        path.drain(..).for_each(|index| slots[index] = basin);
    }
    (basins, count as usize)
}

/// Links each cell to one far down its course, and a pit to itself. Skipping ahead takes no branch,
/// where following each course to its end would mispredict one for nearly every cell.
fn links(directions: &Grid<u8>) -> Grid<u32> {
    let map = directions.region();
    let strides = Strides::new(directions.region());
    Grid::from_bands(map, BAND, |first_row, band: &mut [u32]| {
        let first = first_row * map.size[0];
        for ((index, slot), &direction) in (first..).zip(&mut *band).zip(&directions.values()[first..]) {
            let next = if direction == PIT { index } else { strides.follow(index, direction) };
            *slot = if direction == OUTLET { DRAINED } else { LINK | next as u32 };
        }
        let length = band.len();
        // A cell takes over the link of the cell that it links to, if that is in the band.
        let mut skip_ahead = |index: usize| {
            let next = band[index].wrapping_sub(LINK + first as u32) as usize;
            band[index] = band[std::hint::select_unpredictable(next < band.len(), next, index)];
        };
        (0..length).for_each(&mut skip_ahead);
        (0..length).rev().for_each(&mut skip_ahead);
    })
}
