//! Biome levels and a steepest slope that suit a map's relief.

use crate::{
    grid::Grid,
    terrain::{SurfaceType, slope::slopes},
};

/// The shares of the land that lie below the end of the beach, the plains and the hills.
const BEACH_SHARE: f64 = 0.04;
const PLAINS_SHARE: f64 = 0.42;
const HILLS_SHARE: f64 = 0.85;
/// This share of the land is flatter than `terrain.max_slope`, with some room to spare.
const FLAT_SHARE: f64 = 0.9;
const SLOPE_ROOM: f64 = 1.2;
/// The most cells in the sample.
const SAMPLE_SIZE: usize = 200_000;
/// The sample steps through the cells by this. It is a prime above any map's number of cells,
/// so the steps visit each cell once, in a scattered order.
const SCATTER: u64 = 2_654_435_761;

/// The heights and the slopes of a sample of a map's land, each sorted from low to high.
pub(crate) struct LandStatistics {
    heights: Vec<f32>,
    slopes: Vec<f32>,
}

impl LandStatistics {
    /// Gives `None` for a map without land.
    pub fn new(
        heights: &Grid<f32>,
        surface_types: Option<&Grid<SurfaceType>>,
        water_level: f32,
    ) -> Option<Self> {
        let count = heights.values().len() as u64;
        let is_land = |&index: &usize| match surface_types {
            Some(surface_types) => surface_types.values()[index] == SurfaceType::Land,
            None => heights.values()[index] >= water_level,
        };
        let scattered = (0..count).map(|turn| (turn * SCATTER % count) as usize);
        let land: Vec<usize> = scattered.filter(is_land).take(SAMPLE_SIZE).collect();
        let sorted = |grid: &Grid<f32>| {
            let mut values: Vec<f32> = land.iter().map(|&index| grid.values()[index]).collect();
            values.sort_unstable_by(f32::total_cmp);
            values
        };
        (!land.is_empty())
            .then(|| Self { heights: sorted(heights), slopes: sorted(&slopes(heights, heights.region())) })
    }

    /// Whether there is too much land below this height for the plains to hold.
    pub fn lies_mostly_below(&self, level: f64) -> bool {
        f64::from(quantile(&self.heights, 0.6)) < level
    }

    /// A level for the hills, above the water and below the mountains' level if that is fixed.
    pub fn hill_level(&self, water: f64, mountain: Option<f64>) -> f64 {
        self.level(PLAINS_SHARE, water, mountain.unwrap_or(1.0))
    }

    pub fn mountain_level(&self, hill: f64) -> f64 {
        self.level(HILLS_SHARE, hill, 1.1)
    }

    /// A width for the beach, the foothills and the highlands. It suits the beach, as far as the levels leave room.
    pub fn transition(&self, water: f64, hill: f64, mountain: f64) -> f64 {
        let above = &self.heights[self.heights.partition_point(|&height| f64::from(height) < water)..];
        let beach = if above.is_empty() { 0.0 } else { f64::from(quantile(above, BEACH_SHARE)) - water };
        let widest = ((hill - water).min(mountain - hill) / 3.0).max(0.0);
        let width = beach.clamp(widest / 4.0, widest);
        simplest_between(0.9 * width, width)
    }

    pub fn max_slope(&self) -> f64 {
        let slope = (SLOPE_ROOM * f64::from(quantile(&self.slopes, FLAT_SHARE))).max(0.0001);
        simplest_between(slope, 1.1 * slope).min(1.0)
    }

    /// A level between `floor` and `ceiling` with about `share` of the land below it.
    fn level(&self, share: f64, floor: f64, ceiling: f64) -> f64 {
        let heights = &self.heights;
        let lowest = heights.iter().copied().find(|&height| f64::from(height) > floor);
        let wanted = quantile(heights, share).max(lowest.unwrap_or(0.0));
        let [low, high] = [share - 0.01, share + 0.01].map(|share| f64::from(quantile(heights, share)));
        if floor < low && low < wanted.into() && f64::from(wanted) < high && high < ceiling {
            return simplest_between(low, high);
        }
        // Many cells may have exactly the wanted height. The level goes just below or just above
        // them all, whichever comes nearer to the share.
        let ties = [
            heights.partition_point(|&height| height < wanted),
            heights.partition_point(|&height| height <= wanted),
        ];
        let miss = |&cut: &usize| cut.abs_diff((share * heights.len() as f64) as usize);
        // The room between the heights on the two sides of a cut.
        let gap = |cut: usize| {
            let below = f64::from(heights[cut.checked_sub(1)?]).max(floor);
            let above = f64::from(*heights.get(cut)?).min(ceiling);
            (below < above).then_some([below, above])
        };
        let best = ties.into_iter().filter(|&cut| gap(cut).is_some()).min_by_key(miss).and_then(gap);
        let [low, high] = best.unwrap_or([floor, ceiling]);
        let margin = (high - low) / 8.0;
        simplest_between(low + margin, high - margin)
    }
}

fn quantile(sorted: &[f32], share: f64) -> f32 {
    sorted[(share * sorted.len() as f64) as usize]
}

/// The number from `low` to `high` with the fewest decimals, so that a scenario is pleasant to read.
pub(crate) fn simplest_between(low: f64, high: f64) -> f64 {
    let scales = (0..15).map(|decimals| 10u64.pow(decimals) as f64);
    scales.map(|scale| (low * scale).ceil() / scale).find(|&number| number <= high).unwrap_or(high)
}
