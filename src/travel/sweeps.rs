//! A head start for Dijkstra's search, when a map is full of sources.
//!
//! Vectorised sweeps down and up the rows get nearly every cell right, band by band, and Dijkstra's
//! search finishes from the cells that can still improve a neighbour. Only one set of distances leaves
//! nothing to improve, so the result is exactly that of a single search, however the work was split.

use super::{dijkstra::Dijkstra, step_costs::StepCosts};
use crate::{
    cancel::checkpoint,
    grid::{Grid, STEPS, Strides, step_length},
    parallel,
    simd::vectorised,
};
use std::{f32::consts::SQRT_2, ops::Range};

/// The distance of the cells around the map. It marks no source, and no step can improve on it.
pub(super) const RIM: f32 = -1.0;
const SWEEP_ROUNDS: usize = 3;
/// Cells are checked this many at a time, and most such blocks need no more work.
const BLOCK: usize = 16;

/// Fills in `distance`, which is 0 at the sources, infinite elsewhere, and [`RIM`] all round.
/// Unlike other walks, these may pass diagonally between two barred cells.
pub(super) fn spread(distance: &mut Grid<f32>, costs: &StepCosts) {
    let [width, height] = distance.region().size;
    let band_rows = height.div_ceil(rayon::current_num_threads()).clamp(128, 512);
    let strides = &costs.strides;
    let half_paces = costs.half_paces.values();
    let distance = distance.values_mut();
    let bands = distance.chunks_mut(band_rows * width).zip(half_paces.chunks(band_rows * width));
    parallel::for_each(bands, |(distance, half_paces)| {
        let rows = distance.len() / width;
        let mut band = Band { distance, half_paces, width, strides };
        vectorised(
            #[inline(always)]
            || band.sweep(),
        );
        band.finish(&mut (0..rows));
    });
    let mut rows_at_seams = (band_rows..height).step_by(band_rows).flat_map(|row| [row - 1, row]);
    Band { distance, half_paces, width, strides }.finish(&mut rows_at_seams);
}

/// Some whole rows of the map.
struct Band<'a> {
    distance: &'a mut [f32],
    half_paces: &'a [f32],
    width: usize,
    strides: &'a Strides,
}

impl Band<'_> {
    /// Lets each row step in from the row before it and then along itself, downwards and then upwards.
    #[inline(always)]
    fn sweep(&mut self) {
        let width = self.width;
        let rows = self.distance.len() / width;
        let downwards = (1..rows).map(|row| [row - 1, row]);
        let upwards = (1..rows).rev().map(|row| [row, row - 1]);
        for pair in std::iter::repeat_n(downwards.chain(upwards), SWEEP_ROUNDS).flatten() {
            checkpoint();
            let [from, to] = pair.map(|row| row * width..(row + 1) * width);
            let from_paces = &self.half_paces[from.clone()];
            let paces = &self.half_paces[to.clone()];
            let Ok([from, row]) = self.distance.get_disjoint_mut([from, to]) else { continue };
            for (shift, length) in [(0, SQRT_2), (1, 1.0), (2, SQRT_2)] {
                let offers = from[shift..].iter().zip(&from_paces[shift..]);
                for ((known, pace), (start, from_pace)) in row[1..].iter_mut().zip(&paces[1..]).zip(offers) {
                    *known = lesser(start + length * (from_pace + pace), *known);
                }
            }
            for block in blocks(width) {
                relax_along_row(row, paces, block, -1);
            }
            for block in blocks(width).rev() {
                relax_along_row(row, paces, block, 1);
            }
        }
    }

    /// Runs Dijkstra's search from the cells of these rows that can improve a neighbour.
    fn finish(self, rows: &mut dyn Iterator<Item = usize>) {
        let mut sources = Vec::new();
        let mut improves = vec![0u32; self.width - 2];
        for first in rows.map(|row| row * self.width + 1) {
            vectorised(
                #[inline(always)]
                || self.mark_improvers(first, &mut improves),
            );
            let marked = (first..).zip(&improves).filter(|(_, improves)| **improves != 0);
            sources.extend(marked.map(|(index, _)| index));
        }
        let mut search = Dijkstra::new(self.distance, 1.0);
        sources.into_iter().for_each(|index| search.enqueue(index));
        search.run(|search, index, so_far| {
            for (direction, step) in (0u8..).zip(STEPS) {
                let next = self.strides.follow(index, direction);
                // A step that leaves the band is taken later, at the seams.
                if let Some(next_pace) = self.half_paces.get(next) {
                    search.offer(next, so_far + step_length(step) * (self.half_paces[index] + next_pace));
                }
            }
        });
    }

    /// For the cells of a row from index `first` on, sets a mark where a step would improve a neighbour.
    #[inline(always)]
    fn mark_improvers(&self, first: usize, improves: &mut [u32]) {
        improves.fill(0);
        for (direction, step) in (0u8..).zip(STEPS) {
            let next = self.strides.follow(first, direction);
            let Some(known) = self.distance.get(next..) else { continue };
            let starts = self.distance[first..].iter().zip(&self.half_paces[first..]);
            let ends = known.iter().zip(&self.half_paces[next..]);
            for ((improves, (start, pace)), (known, next_pace)) in improves.iter_mut().zip(starts).zip(ends) {
                *improves |= u32::from(start + step_length(step) * (pace + next_pace) < *known);
            }
        }
    }
}

/// The smaller number. Unlike `f32::min`, this is one instruction.
#[inline(always)]
fn lesser(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

/// The columns inside the rim, in blocks.
#[inline(always)]
fn blocks(width: usize) -> impl DoubleEndedIterator<Item = Range<usize>> {
    (1..width - 1).step_by(BLOCK).map(move |start| start..(start + BLOCK).min(width - 1))
}

/// Lets each cell of a block step in from its neighbour on one `side`: −1 for west, or 1 for east.
#[inline(always)]
fn relax_along_row(row: &mut [f32], paces: &[f32], block: Range<usize>, side: isize) {
    // Each cell depends on the one before, which cannot be vectorised. Checking for any gain can.
    let beside = block.start.wrapping_add_signed(side);
    let whole = |values: &[f32], start: usize| values[start..].first_chunk::<BLOCK>().copied();
    if let Some(known) = whole(row, block.start)
        && let Some(own_paces) = whole(paces, block.start)
        && let Some(starts) = whole(row, beside)
        && let Some(their_paces) = whole(paces, beside)
    {
        let mut improves = false;
        for lane in 0..BLOCK {
            improves |= starts[lane] + (their_paces[lane] + own_paces[lane]) < known[lane];
        }
        if !improves {
            return;
        }
    }
    let mut x = if side < 0 { block.start - 1 } else { block.end };
    let mut carried = row[x];
    for _ in block {
        let next = x.wrapping_add_signed(-side);
        carried = lesser(carried + (paces[x] + paces[next]), row[next]);
        row[next] = carried;
        x = next;
    }
}
