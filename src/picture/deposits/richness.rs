//! How thickly a kind of resource lies, on square blocks of cells.

use super::ShownKind;
use crate::grid::{Cell, Grid, Region, shifted};

/// The richness at a field's edge. A typical vein has 1.
pub(super) const EDGE: f32 = 0.42;
/// The side of the smallest block, in cells.
pub(super) const FINEST_BLOCK: usize = 2;
/// How far beyond a chunk its fields read, in cells.
#[cfg(feature = "app")]
pub(in crate::picture) const FIELD_MARGIN: usize = 4 * FINEST_BLOCK;

/// The blocks that hold `cells`. They count from the world's origin, so that all chunks agree.
pub(super) fn blocks_over(cells: Region, block: usize) -> Region {
    let block_of = |cell: Cell| cell.map(|at| at.div_euclid(block as i64));
    Region::spanning(block_of(cells.origin), block_of(cells.last()))
}

/// How thickly a kind lies around each block, or `None` if it is absent.
pub(super) fn richness(
    held: &Grid<u32>,
    kind: &ShownKind,
    blocks: Region,
    block: usize,
) -> Option<Grid<f32>> {
    const BLUR: [f32; 5] = [0.0625, 0.25, 0.375, 0.25, 0.0625];
    // Of a large block, only four rows are counted.
    let around = blocks.grown(2);
    let step = (block / 4).max(1);
    let width = around.size[0];
    let mut counts = vec![0u32; around.count()];
    for (start, counts) in around.row_starts().zip(counts.chunks_mut(width)) {
        for row in (0..block as i64).step_by(step) {
            let first = shifted(start.map(|at| at * block as i64), [0, row]);
            let Some((skipped, cells)) = held.clipped_row(first, width * block) else { continue };
            for (x, bits) in (skipped..).zip(cells) {
                counts[x >> block.ilog2()] += bits >> kind.bit & 1;
            }
        }
    }
    if counts.iter().all(|&count| count == 0) {
        return None;
    }
    let scale = step as f32 / ((block * block) as f32 * kind.usual_share);
    let blur = |taps: [f32; 5]| (0..5).map(|tap| BLUR[tap] * taps[tap]).sum::<f32>();
    let mut across = Vec::with_capacity(counts.len());
    for row in counts.chunks(width) {
        across.extend(row.array_windows().map(|taps: &[u32; 5]| scale * blur(taps.map(|tap| tap as f32))));
    }
    let down = |index: usize| blur(std::array::from_fn(|tap| across[index + tap * blocks.size[0]]));
    Some(Grid::new(blocks, (0..blocks.count()).map(down).collect()))
}
