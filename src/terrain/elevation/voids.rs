//! Cells without data: small voids are filled, and large ones are outside the map.

use crate::{
    cancel::checkpoint,
    grid::{Cell, Grid, Neighbours, PatchFinder, Region},
};

/// A void at the map's edge is the corner of something larger, so this many cells of it are enough.
const EDGE_AREA: usize = 64;

/// Whether a cell is in the first or last row or column of the map.
pub(super) fn is_at_edge(cell: Cell, map: Region) -> bool {
    (0..2).any(|axis| cell[axis] == map.origin[axis] || cell[axis] == map.last()[axis])
}

/// Marks the voids of at least `area` cells. It gives `None` if there are none, or if `area` is 0.
pub(super) fn find_outside(samples: &Grid<f32>, area: usize) -> Option<Grid<bool>> {
    if area == 0 {
        return None;
    }
    let map = samples.region();
    let mut outside = None;
    for void in PatchFinder::new(map, Neighbours::Sides, |cell| !samples[cell].is_finite()).into_patches() {
        if void.size() >= area || void.size() >= EDGE_AREA && void.cells().any(|cell| is_at_edge(cell, map)) {
            let marks = outside.get_or_insert_with(|| Grid::blank(map));
            void.cells().for_each(|cell| marks.set(cell, true));
        }
    }
    outside
}

/// Fills voids ring by ring from their rims, each cell with the mean of its valid neighbours.
/// It gives the number of cells that it filled within the map.
///
/// Outside the map only the first ring is filled, which gives the border its slopes. The rest gets the value `low`.
pub(super) fn fill(samples: &mut Grid<f32>, [low, high]: [f32; 2], outside: Option<&Grid<bool>>) -> usize {
    let map = samples.region();
    let neighbours = |index: u32| {
        checkpoint();
        Neighbours::SidesAndCorners.of(map.cell_of(index as usize), map).map(move |next| map.index_of(next))
    };
    let values = samples.values_mut();
    // A void waits until it is put in a ring.
    let mut is_waiting: Vec<bool> = values.iter().map(|value| !value.is_finite()).collect();
    let is_on_rim =
        |&index: &u32| is_waiting[index as usize] && neighbours(index).any(|next| !is_waiting[next]);
    let mut ring: Vec<u32> = (0..values.len() as u32).filter(is_on_rim).collect();
    ring.iter().for_each(|&index| is_waiting[index as usize] = false);
    let mut filled = 0;
    while !ring.is_empty() {
        let mean = |&index: &u32| {
            let valid =
                neighbours(index).map(|next| f64::from(values[next])).filter(|value| value.is_finite());
            let (sum, count) = valid.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
            ((sum / count) as f32).clamp(low, high)
        };
        let means: Vec<f32> = ring.iter().map(mean).collect();
        ring.iter().zip(means).for_each(|(&index, mean)| values[index as usize] = mean);
        ring.retain(|&index| outside.is_none_or(|outside| !outside.values()[index as usize]));
        filled += ring.len();
        let next_ring =
            ring.into_iter().flat_map(neighbours).filter(|&next| std::mem::take(&mut is_waiting[next]));
        ring = next_ring.map(|index| index as u32).collect();
    }
    values.iter_mut().filter(|value| !value.is_finite()).for_each(|value| *value = low);
    filled
}
