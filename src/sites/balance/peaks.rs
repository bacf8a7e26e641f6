//! `balance.method = "peaks"`: starts on the peaks of fitness, with four measures levelled.
//!
//! Saved scenarios get their starts from this file, so none of its arithmetic may change, and nothing
//! new should build on it. Its constants were tuned on world seeds below 1000.

use super::{
    blocks::best_in_blocks,
    coarse_land::block_side,
    estimate::{Estimate, LogSpread},
    measures::Measure,
    schedule::{Falling, Schedule},
    shortlist::{FirstLayouts, Shortlist},
};
use crate::{
    grid::{Cell, Grid},
    sort,
    world::World,
};

pub(super) const SCHEDULE: Schedule = Schedule {
    temperature: Falling { first: 0.15, after_annealing: 0.03 },
    reach: Falling { first: 0.8, after_annealing: 0.35 },
    leeway: Falling { first: 0.4, after_annealing: 0.15 },
};

/// A site is good if it has this share of the fitness of the worst site that `total` would pick.
const GOOD_SHARE: f32 = 0.51;
/// Cells with this share of a good site's fitness are tried too, but fewer of them.
const PASSABLE_SHARE: f32 = 0.7;
/// Among good sites, the better ones are only this little cheaper, because balance comes first.
const PREFERENCE: f32 = 0.03;

const MEASURES: [Measure; 4] = [Measure::Area, Measure::Worth, Measure::HomeWorth, Measure::RivalWalk];
/// Past this logarithm of the worst ratio, balance outweighs the quality of a site.
const TOLERABLE: f32 = 0.24;
const EXCESS_WEIGHT: f32 = 3.0;
/// The worst ratio depends on two starts only, so the scatter of all is what guides the others.
const SCATTER_WEIGHT: f32 = 2.0;
/// Top-ups raise every territory to the richest. Past this logarithm of its lead over the mean, they add too much.
const AFFORDABLE_LEAD: f32 = 0.11;
const SPRAWL_WEIGHT: f32 = 0.5;

/// The fittest cell of each small block where that is good, and of larger blocks where it is not.
pub(super) fn shortlist(world: &World, land: Grid<bool>) -> Shortlist {
    let scenario = world.scenario();
    let count = scenario.sites.count as usize;
    let fitness = world.fitness();
    let inside = scenario.sites.inside(world.region());
    let peaks = |side: usize, floor: f32| {
        best_in_blocks(inside, side, |cell, _| {
            Some(fitness[cell]).filter(|&found| land[cell] && found > floor)
        })
    };
    let block = block_side(&land, count);
    let mut side = block.div_ceil(2);
    let in_rows = peaks(side, f32::NEG_INFINITY);
    let mut ranked = in_rows.clone();
    sort::descending(&mut ranked, |&cell| fitness[cell]);

    let fittest_layout =
        FirstLayouts::new(&scenario.sites, world.twins(), Vec::new()).first_that_fit(&ranked);
    let good_fitness = fittest_layout.last().map_or(0.0, |&cell| fitness[cell]);
    let floor = if good_fitness > 0.0 { GOOD_SHARE * good_fitness } else { f32::NEG_INFINITY };
    let mut good: Vec<Cell> = ranked.iter().copied().filter(|&cell| fitness[cell] > floor).collect();
    let layout = FirstLayouts::new(&scenario.sites, world.twins(), scenario.sites.pinned.clone())
        .fullest(&good, &ranked, &in_rows);

    while good.len() > (60 * count).max(2400) {
        side += side.div_ceil(4);
        good = peaks(side, floor);
    }
    // A region where all sites are poor may still need a start.
    let mut others =
        [good, peaks(2 * side, PASSABLE_SHARE * floor), peaks(3 * block, f32::NEG_INFINITY)].concat();
    others.sort_unstable();
    others.dedup();
    others.retain(|cell| !layout.contains(cell));
    Shortlist { land, count: layout.len(), cells: [layout, others].concat(), good_fitness }
}

/// A candidate's penalty. `quality` is its fitness as a share of a good site's, from −1 to 1.
pub(super) fn penalty(for_needs: f32, quality: f32) -> f32 {
    for_needs + PREFERENCE * (1.0 - quality) + (GOOD_SHARE - quality).max(0.0)
}

/// The cost of a layout: how unequal, sprawling and poor its starts are.
pub(super) fn cost(estimate: &Estimate, tops_up: bool) -> f32 {
    let count = estimate.starts.len();
    let mut worst = 0f32;
    let mut scatter = 0.0;
    let mut excess_lead = 0.0;
    for measure in MEASURES.into_iter().filter(|_| count > 1) {
        let spread = LogSpread::of(estimate.figures(measure));
        worst = worst.max(spread.range());
        scatter += spread.standard_deviation / MEASURES.len() as f32;
        if tops_up && measure == Measure::Worth {
            excess_lead = (spread.highest - spread.mean - AFFORDABLE_LEAD).max(0.0);
        }
    }
    worst
        + EXCESS_WEIGHT * ((worst - TOLERABLE).max(0.0) + 2.0 * excess_lead)
        + SCATTER_WEIGHT * scatter
        + SPRAWL_WEIGHT * estimate.sprawl()
        + estimate.penalty * (8.0 / count as f32).min(2.0)
}
