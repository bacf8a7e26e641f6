//! Finds which of some cells are twins of which.

use super::{Cell, Twins, squared_gap};

/// For each sector, and for each of `cells`, the index of its twin in that sector.
/// The cells must be whole sets of twins. Where the symmetry is not exact, the nearest one counts.
pub(crate) fn twin_indices(twins: &Twins, cells: &[Cell]) -> Vec<Vec<usize>> {
    let nearest = |target: Cell| (0..cells.len()).min_by_key(|&index| squared_gap(cells[index], target));
    let in_sector = |sector| cells.iter().filter_map(|&cell| nearest(twins.cell(cell, sector))).collect();
    (0..twins.count()).map(in_sector).collect()
}
