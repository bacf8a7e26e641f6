//! Where each cell's water goes.
//!
//! Cells drain down their steepest slope, which splits the map into basins. Depressions are
//! filled basin by basin, not cell by cell: each spills over the lowest pass that leads to an
//! outlet. Under the filled surface the water follows the valley floor to that pass, so rivers
//! keep winding where a flat fill would draw straight lines.

use super::{
    basins::{DRAINED, label_basins},
    descent::PIT,
};
use crate::{
    cancel::checkpoint,
    grid::{Grid, Region, STEPS, Strides, shifted},
    parallel,
    simd::dispatch,
};
use fearless_simd::{prelude::*, u32x16};
use pathfinding::prelude::kruskal_indices;

/// Leads every pit of `directions` out, so that all water reaches an outlet. It returns its large
/// scratch grid, because reusing that memory is cheaper than allocating more.
pub(super) fn join_pits(directions: &mut Grid<u8>, height: &Grid<f32>) -> Grid<u32> {
    let strides = Strides::new(directions.region());
    let (basins, count) = label_basins(directions);
    let passes = lowest_passes(height, &basins, count);
    spill(directions.values_mut(), &strides, &passes, count);
    basins
}

/// A way for water to leave `basin`: from `cell`, one step in `direction`, into basin `into`.
#[derive(Clone, Copy)]
struct Pass {
    /// The bits of the higher of its two cells' heights. Heights are not negative, so their bits sort as they do.
    height_bits: u32,
    cell: u32,
    direction: u8,
    basin: u32,
    into: u32,
}

impl Pass {
    fn reversed(self, strides: &Strides) -> Self {
        let cell = strides.follow(self.cell as usize, self.direction) as u32;
        Self { cell, direction: 7 - self.direction, basin: self.into, into: self.basin, ..self }
    }
}

/// The lowest known passes. Each is kept with the higher-numbered basin, because the drained one touches very many.
struct Passes(Vec<Vec<Pass>>);

impl Passes {
    /// Keeps a pass if it is the lowest yet between its two basins. Among equals the earlier one stays.
    #[inline(always)]
    fn offer(&mut self, pass: Pass) {
        let known = &mut self.0[pass.basin as usize];
        match known.iter_mut().rev().find(|known| known.into == pass.into) {
            Some(known) if pass.height_bits < known.height_bits => *known = pass,
            Some(_) => {}
            None => known.push(pass),
        }
    }

    /// These passes, merged with those of a band further south.
    fn followed_by(mut self, later: Self) -> Self {
        for (basin, passes) in later.0.into_iter().enumerate() {
            if self.0[basin].is_empty() {
                self.0[basin] = passes;
            } else {
                passes.into_iter().for_each(|pass| self.offer(pass));
            }
        }
        self
    }
}

/// The lowest pass between each pair of touching basins. Bands are joined in order, so their number changes nothing.
fn lowest_passes(height: &Grid<f32>, basins: &Grid<u32>, count: usize) -> Vec<Pass> {
    /// Each band has a list for every basin, so more would cost memory.
    const MAX_BANDS: usize = 4;
    let Region { origin, size: [width, rows] } = basins.region();
    let band_rows = rows.div_ceil(rayon::current_num_threads().min(MAX_BANDS));
    let bands = parallel::map((0..rows - 1).step_by(band_rows), |first| {
        let band = Region::new(shifted(origin, [0, first as i64]), [width, band_rows.min(rows - 1 - first)]);
        passes_from(band, height, basins, count)
    });
    bands.into_iter().reduce(Passes::followed_by).map_or_else(Vec::new, |lowest| lowest.0.concat())
}

/// The passes that lead east or south from a band of rows.
fn passes_from(band: Region, height: &Grid<f32>, basins: &Grid<u32>, count: usize) -> Passes {
    let map = basins.region();
    let strides = Strides::new(map);
    let width = map.size[0];
    let mut lowest = Passes(vec![Vec::new(); count]);
    let mut borders = vec![0u32; width + 16];
    for start in band.row_starts() {
        checkpoint();
        // These steps lead east and to the three cells below, so each pair of neighbours is seen once.
        for direction in 4..8u8 {
            let step = STEPS[usize::from(direction)];
            let first = shifted(start, [i64::from(step[0] < 0), 0]);
            let length = width - step[0].unsigned_abs() as usize;
            if length == 0 {
                continue;
            }
            let next = shifted(first, step);
            let here = basins.row(first, length);
            let there = basins.row(next, length);
            let heights = [first, next].map(|cell| height.row(cell, length));
            let row_index = map.index_of(first) as u32;
            for &x in find_borders(here, there, &mut borders) {
                let cell = row_index + x;
                let x = x as usize;
                let height_bits = heights[0][x].max(heights[1][x]).abs().to_bits();
                let pass = Pass { height_bits, cell, direction, basin: here[x], into: there[x] };
                lowest.offer(if pass.basin < pass.into { pass.reversed(&strides) } else { pass });
            }
        }
    }
    lowest
}

/// The columns where two rows of basins differ. They are too frequent for the processor to predict
/// a branch on each, so they are listed without one.
fn find_borders<'a>(here: &[u32], there: &[u32], borders: &'a mut [u32]) -> &'a [u32] {
    let (blocks, _) = here.as_chunks::<16>();
    let (other_blocks, _) = there.as_chunks::<16>();
    let mut found = 0;
    dispatch!(simd => {
        let mut columns = u32x16::from_fn(simd, |lane| lane as u32);
        for (here, there) in blocks.iter().zip(other_blocks) {
            let differ = u32x16::from_slice(simd, here).simd_ne(u32x16::from_slice(simd, there));
            columns.compress(differ).store_slice(&mut borders[found..found + 16]);
            found += differ.to_bitmask().count_ones() as usize;
            columns += 16;
        }
    });
    for x in 16 * blocks.len()..here.len() {
        borders[found] = x as u32;
        found += usize::from(here[x] != there[x]);
    }
    &borders[..found]
}

/// Leads each pit out over its pass. The lowest passes that join all basins form a tree, whose
/// root is the outlets.
fn spill(directions: &mut [u8], strides: &Strides, passes: &[Pass], count: usize) {
    // With its index in its weight, no pass ties with another.
    let weighed = (0u64..).zip(passes).map(|(index, pass)| {
        (pass.basin as usize, pass.into as usize, u64::from(pass.height_bits) << 32 | index)
    });
    let tree = kruskal_indices(count, weighed.collect::<Vec<_>>())
        .map(|(.., weight)| passes[weight as u32 as usize]);
    let mut inflows: Vec<Pass> = tree.flat_map(|pass| [pass, pass.reversed(strides)]).collect();
    inflows.sort_unstable_by_key(|pass| pass.into);
    // Each entry is a basin that has its way out, and the basin that this leads into.
    let mut drained = vec![(DRAINED, DRAINED)];
    while let Some((basin, downstream)) = drained.pop() {
        checkpoint();
        let touching = inflows[inflows.partition_point(|pass| pass.into < basin)..]
            .iter()
            .take_while(|pass| pass.into == basin);
        for pass in touching.filter(|pass| pass.basin != downstream) {
            lead_out(directions, strides, pass);
            drained.push((pass.basin, basin));
        }
    }
}

/// Reverses the way from a pass down to its pit, so that the pit drains over the pass.
fn lead_out(directions: &mut [u8], strides: &Strides, pass: &Pass) {
    let mut index = pass.cell as usize;
    let mut direction = pass.direction;
    loop {
        let downhill = std::mem::replace(&mut directions[index], direction);
        if downhill == PIT {
            return;
        }
        index = strides.follow(index, downhill);
        direction = 7 - downhill;
    }
}
