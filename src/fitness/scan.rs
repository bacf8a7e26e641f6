//! The exhaustive search for a map's best cell.

use crate::{
    grid::{Cell, Grid},
    parallel,
    simd::vectorised,
};

/// The number of cells in one parallel job.
const BLOCK: usize = 1 << 14;

/// The best cell and its fitness, or `None` if no cell can be a site. Of equal cells it gives the first.
pub(crate) fn scan<const N: usize>(fitness: &Grid<f32, N>) -> Option<(Cell<N>, f32)> {
    let values = fitness.values();
    let block_bests = parallel::map(values.chunks(BLOCK), highest);
    let best = highest(&block_bests);
    let block_start = block_bests.iter().position(|&high| high == best && best.is_finite())? * BLOCK;
    let index = block_start + values[block_start..].iter().position(|&value| value == best)?;
    Some((fitness.region().cell_of(index), values[index]))
}

fn highest(values: &[f32]) -> f32 {
    vectorised(
        #[inline(always)]
        || values.iter().fold(f32::NEG_INFINITY, |best, &value| best.max(value)),
    )
}
