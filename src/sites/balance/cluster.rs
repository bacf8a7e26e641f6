//! The shape of an added deposit.

use crate::{
    grid::{Cell, squared_gap},
    seed::{hash_cell, mix},
    sort,
};

/// These cells in the order in which a frayed blob round `middle`, like the end of a vein, takes them.
pub(super) fn frayed_order(cells: impl Iterator<Item = Cell>, middle: Cell, key: u64) -> Vec<Cell> {
    let mut cells: Vec<Cell> = cells.collect();
    // Each cell seems from one to five times as far away as it is, in squared distance.
    sort::by_key(&mut cells, |&cell| {
        squared_gap(cell, middle) * (1 + (mix(hash_cell(key, &cell)) % 5) as i64)
    });
    cells
}
