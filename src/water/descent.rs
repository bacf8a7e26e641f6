//! The way down from each cell, and the order in which water passes the cells.

use crate::{
    cancel::checkpoint,
    grid::{Grid, Region, STEPS, Strides, shifted, step_length, zeroed},
    seed::{combine, unit_in_row},
};
use std::hint::select_unpredictable;

/// The direction of a cell at which water leaves the land or the map. Lower values index [`STEPS`].
pub(super) const OUTLET: u8 = 8;
/// The direction of a cell with no lower neighbour.
pub(super) const PIT: u8 = 9;

/// For each cell, the index in [`STEPS`] of its steepest way down, or else [`PIT`].
/// The map's edge is [`OUTLET`], and so is every cell that has the value `outlet` in `kinds`.
///
/// With a `jitter` key each slope counts for a hashed 0.3 to 1 of itself, which keeps valleys off the grid's axes.
pub(super) fn steepest_descent<T: Copy + PartialEq + Sync>(
    height: &Grid<f32>,
    map: Region,
    kinds: &Grid<T>,
    outlet: T,
    jitter: Option<u64>,
) -> Grid<u8> {
    Grid::from_rows_with(
        map,
        #[inline(always)]
        |[steepest, weights]: &mut [Vec<f32>; 2], start, row: &mut [u8]| {
            row.fill(OUTLET);
            if start[1] == map.origin[1] || start[1] == map.end(1) - 1 || row.len() < 3 {
                return;
            }
            let first = shifted(start, [1, 0]);
            let length = row.len() - 2;
            let row = &mut row[1..=length];
            let here = height.row(first, length);
            let steepest = zeroed(steepest, length);
            weights.resize(length, 1.0);
            row.fill(PIT);
            for (direction, step) in (0u8..).zip(STEPS) {
                if let Some(jitter) = jitter {
                    let key = combine(combine(jitter, start[1] as u64), direction.into());
                    for (x, weight) in weights.iter_mut().enumerate() {
                        *weight = 0.3 + 0.7 * unit_in_row(key, x as u32);
                    }
                }
                // Level ground drains to earlier cells, which cannot loop and keeps basins few.
                let bias = if direction < 4 { f32::MIN_POSITIVE } else { 0.0 };
                let per_length = 1.0 / step_length(step);
                let there = height.row(shifted(first, step), length);
                for ((((slot, steepest), here), there), weight) in
                    row.iter_mut().zip(&mut *steepest).zip(here).zip(there).zip(&*weights)
                {
                    let fall = (here - there) * per_length * weight + bias;
                    let steeper = fall > *steepest;
                    // An `if` would become a store of single bytes, which only AVX-512 can vectorise.
                    *slot = select_unpredictable(steeper, direction, *slot);
                    *steepest = select_unpredictable(steeper, fall, *steepest);
                }
            }
            for (slot, &kind) in row.iter_mut().zip(kinds.row(first, length)) {
                *slot = select_unpredictable(kind == outlet, OUTLET, *slot);
            }
        },
    )
}

/// Calls `pass_on` with the index of each cell that is no outlet and of the cell that it drains to,
/// after every cell upstream of it.
#[inline(always)]
pub(super) fn downstream(directions: &Grid<u8>, mut pass_on: impl FnMut(usize, usize)) {
    const BLOCK: usize = 4096;
    /// A count that never falls to zero, since no cell has this many neighbours.
    const NEVER: u8 = 16;
    let map = directions.region();
    // For each cell, how many neighbours have yet to pass their water to it.
    let mut waiting_for = Grid::from_rows(
        map,
        #[inline(always)]
        |start, row: &mut [u8]| {
            for (count, &own) in row.iter_mut().zip(directions.row(start, map.size[0])) {
                *count = if own == OUTLET { NEVER } else { 0 };
            }
            for (direction, step) in (0u8..).zip(STEPS) {
                if let Some((skip, neighbours)) = directions.clipped_row(shifted(start, step), row.len()) {
                    for (count, &theirs) in row[skip..].iter_mut().zip(neighbours) {
                        *count = count.wrapping_add(u8::from(theirs == 7 - direction));
                    }
                }
            }
        },
    );
    let strides = Strides::new(map);
    let directions = directions.values();
    let waiting_for = waiting_for.values_mut();
    // Water moves a step at a time from all the sources of a block. That takes no branch, where
    // following each course to its end would mispredict one for nearly every cell.
    let mut ready = [0u32; BLOCK];
    for first in (0..directions.len()).step_by(BLOCK) {
        checkpoint();
        let mut count = 0;
        for (index, &waiting) in (first as u32..).zip(&waiting_for[first..]).take(BLOCK) {
            ready[count] = index;
            count += usize::from(waiting == 0);
        }
        while count > 0 {
            for place in 0..std::mem::take(&mut count) {
                let index = ready[place] as usize;
                let next = strides.follow(index, directions[index]);
                pass_on(index, next);
                waiting_for[index] = NEVER;
                waiting_for[next] -= 1;
                ready[count] = next as u32;
                count += usize::from(waiting_for[next] == 0);
            }
        }
    }
}

/// The indices of the cells that are no outlets, each after the cell that it drains to.
pub(super) fn upstream_order(directions: &Grid<u8>) -> impl Iterator<Item = usize> + use<> {
    let mut order = Vec::with_capacity(directions.values().len());
    downstream(directions, |from, _| order.push(from as u32));
    order.into_iter().rev().map(|index| index as usize).inspect(|&index| checkpoint_at(index))
}

/// A point at which work can be cancelled, for a loop over all cells. Only a few indices check.
#[inline(always)]
pub(super) fn checkpoint_at(index: usize) {
    // A prime does not line up with the map's rows.
    if index.is_multiple_of(8191) {
        checkpoint();
    }
}
