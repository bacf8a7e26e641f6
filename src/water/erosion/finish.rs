//! Gives eroded land back its old spread of heights, with plains, and drains it.

use super::eroding::{ErodingLand, LOWEST};
use crate::grid::{Grid, Symmetry};

/// A spread of heights is described by the heights that split the land into this many equal shares.
const QUANTILES: usize = 64;
/// The quantiles are those of about this many cells.
const SAMPLES: usize = 1 << 15;
/// The steps of the table that maps one spread of heights to the other.
const TABLE_STEPS: usize = 4096;

impl ErodingLand {
    /// The finished heights. `plains` says how far the lowlands are evened out, and `softness` scales
    /// that and the last smoothing. Both run from 0 to 1.
    pub fn finish(mut self, plains: f32, softness: f32, symmetry: Symmetry) -> Grid<f32> {
        let (wanted, found) = crate::parallel::join(|| quantiles(&self.target), || quantiles(&self.height));
        if let Some(mut wanted) = wanted {
            let top = wanted[QUANTILES];
            let power = 1.0 + 0.8 * plains * softness;
            wanted.iter_mut().for_each(|height| *height = top * libm::powf(*height / top, power));
            if let Some(found) = found {
                self.spread_as(&found, &wanted);
            }
            self.lay_sediment(plains * softness, wanted[QUANTILES * 4 / 5]);
            self.keep_shores();
        }
        self.drain(1.0);
        self.diffuse(0.25 * softness);
        self.drain(0.5);
        self.into_heights(symmetry)
    }

    /// The heights of drained land, in which twins that should be equal are so.
    pub fn into_heights(mut self, symmetry: Symmetry) -> Grid<f32> {
        // The lowest of a cell's twins has a lower neighbour, so every cell still has one afterwards.
        self.twins(symmetry).agree_on(&mut self.height, f32::min);
        self.height
    }

    /// Keeps the order of the heights, and moves their quantiles from `found` to `wanted`.
    fn spread_as(&mut self, found: &[f32; QUANTILES + 1], wanted: &[f32; QUANTILES + 1]) {
        let mapped = |step: usize| {
            let height = found[QUANTILES] * step as f32 / TABLE_STEPS as f32;
            let above = found.partition_point(|&quantile| quantile < height).clamp(1, QUANTILES);
            let share =
                (height - found[above - 1]) / (found[above] - found[above - 1]).max(f32::MIN_POSITIVE);
            wanted[above - 1] + (wanted[above] - wanted[above - 1]) * share.clamp(0.0, 1.0)
        };
        let table: Vec<f32> = (0..=TABLE_STEPS).map(mapped).collect();
        let per_height = TABLE_STEPS as f32 / found[QUANTILES];
        self.height.change_rows(|(): &mut (), _, row: &mut [f32]| {
            for height in row {
                let at = *height * per_height;
                let step = (at as usize).min(TABLE_STEPS - 1);
                *height = table[step] + (table[step + 1] - table[step]) * (at - step as f32);
            }
        });
    }

    /// Evens out the land, the more the further it lies below `upland`.
    fn lay_sediment(&mut self, plains: f32, upland: f32) {
        const SQUARE: usize = 4;
        let region = self.height.region();
        let even = self.height.coarsened(region, SQUARE, |height| height).blurred(2);
        self.height.change_rows(
            #[inline(always)]
            |scratch, start, row: &mut [f32]| {
                for (height, &even) in row.iter_mut().zip(even.refined_row(region, SQUARE, start, scratch)) {
                    let share =
                        (3.0 * plains * (1.0 - even / upland.max(LOWEST))).min(0.3 + 0.6 * plains).max(0.0);
                    // Shores and valley floors stay low, so that the rivers keep their beds.
                    *height += share * (even.min(2.0 * *height) - *height);
                }
            },
        );
    }
}

/// The heights that split the land into equal shares, from 0 to its highest. `None` if there is no land.
fn quantiles(height: &Grid<f32>) -> Option<[f32; QUANTILES + 1]> {
    let land = height.values().iter().copied().filter(|&height| height > 0.0);
    let (count, top) = land.clone().fold((0, 0f32), |(count, top), height| (count + 1, top.max(height)));
    let mut samples: Vec<f32> = land.step_by(count / SAMPLES + 1).collect();
    samples.sort_unstable_by(f32::total_cmp);
    (count > 0).then(|| {
        std::array::from_fn(|index| match index {
            0 => 0.0,
            QUANTILES => top,
            _ => samples[index * samples.len() / QUANTILES],
        })
    })
}
