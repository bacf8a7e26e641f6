//! `balance.method = "weighted"`: starts on level lowland, with weighted measures, teams and symmetry.
//!
//! Its constants were tuned on world seeds below 1000.

use super::{
    blocks::best_in_blocks,
    coarse_land::{block_side, cell_count},
    estimate::{Estimate, LogSpread},
    measures::{LEVEL_FLATNESS, Measure, Measures, PerMeasure},
    schedule::{Falling, Schedule},
    shortlist::{FirstLayouts, Shortlist},
    teams::bearing,
};
use crate::{
    grid::{Cell, Grid, Twins},
    sites::twin_sites::can_be_site_with_twins,
    sort,
    terrain::Biome,
    world::World,
};
use std::f64::consts::TAU;

/// On land of at most this many cells, every cell is a candidate.
const SMALL_LAND: usize = 4096;

const SCHEDULE: Schedule = Schedule {
    temperature: Falling { first: 0.12, after_annealing: 0.02 },
    reach: Falling { first: 1.2, after_annealing: 0.5 },
    leeway: Falling { first: 0.3, after_annealing: 0.12 },
};
/// On small land one step can change a start's worth by half, so good layouts are scattered, and the flocks keep roaming.
const SCHEDULE_ON_SMALL_LAND: Schedule = Schedule {
    temperature: Falling { first: 0.5, after_annealing: 0.05 },
    reach: Falling { first: 2.5, after_annealing: 1.5 },
    leeway: Falling { first: 0.5, after_annealing: 0.3 },
};

// The cost of a layout is in logarithms: 0.1 is what a worst ratio of about 1.1 costs.

/// Past this logarithm of the worst ratio, it counts [`EXCESS_WEIGHT`] times more.
const TOLERABLE: f32 = 0.08;
const EXCESS_WEIGHT: f32 = 2.0;
/// The worst ratio depends on two starts only, so the scatter of all is what guides the others.
const SCATTER_WEIGHT: f32 = 4.0;

/// The nearest ally should be within this share of the walk to the nearest rival, which leaves a margin
/// for the graph's errors.
const ALLY_WALK_SHARE: f32 = 0.85;
/// How much it counts that the share is higher.
const STRAY_WEIGHT: f32 = 6.0;
/// The cost of each team whose land is in several pieces.
const SPLIT_TEAM: f32 = 2.0;

/// How much compact territories, room to build, and distance from rivals count.
const SPRAWL_WEIGHT: f32 = 0.3;
const ROOM_WEIGHT: f32 = 0.2;
const DISTANCE_WEIGHT: f32 = 0.15;
/// The cost of each start that is not on level lowland.
const POOR_GROUND: f32 = 1.0;
/// How much a start's fitness counts, and how much more once it is negative, as it is among dangers.
const FITNESS_WEIGHT: f32 = 0.01;
const HARM_WEIGHT: f32 = 0.3;
/// Small land has so few level layouts that good starts count only this much there.
const QUALITY_ON_SMALL_LAND: f32 = 0.002;

/// The fittest cell of level lowland in each small block, and of any ground in each larger block.
pub(super) fn shortlist(world: &World, land: Grid<bool>) -> Shortlist {
    let scenario = world.scenario();
    let count = scenario.sites.count as usize;
    let twins = world.twins();
    let fitness = world.fitness();
    let inside = scenario.sites.inside(world.region());
    // Only one sector is listed, since each of its cells brings its twins.
    let can_be_start = Grid::from_slow_cells(inside, &|cell| {
        land[cell]
            && is_in_first_sector(cell, twins)
            && can_be_site_with_twins(world, cell)
            && twins.of(cell).all(|twin| land[twin])
    });
    let is_good_ground = |cell: Cell| twins.of(cell).all(|twin| is_level_lowland(world, twin));
    let fittest = |side: usize, needs_good_ground: bool| {
        best_in_blocks(inside, side, |cell, _| {
            (can_be_start[cell] && (!needs_good_ground || is_good_ground(cell))).then(|| fitness[cell])
        })
    };
    let block = block_side(&land, count);
    let lists_every_cell = is_small(&land);
    let in_rows = fittest(block.div_ceil(2), false);
    let mut side = block.div_ceil(2);
    let mut good = fittest(side, true);
    while good.len() * twins.count() > (60 * count).max(2400) && !lists_every_cell {
        side += side.div_ceil(4);
        good = fittest(side, true);
    }
    sort::descending(&mut good, |&cell| fitness[cell]);
    let good_fitness = good.get(good.len() / 4).map_or(0.0, |&cell| fitness[cell]);

    let first_of_set = |pin: Cell| {
        twins.of(pin).find(|&twin| !twins.symmetry.has_mirrors() || is_in_first_sector(twin, twins))
    };
    let pins =
        scenario.pins().into_iter().flat_map(|pin| twins.of(first_of_set(pin).unwrap_or(pin))).collect();
    let layout = FirstLayouts::new(&scenario.sites, twins, pins).fullest(&good, &in_rows, &in_rows);

    // A region with no good ground may still need a start.
    let mut others = [good, if lists_every_cell { in_rows } else { fittest(3 * block, false) }].concat();
    others.sort_unstable();
    others.dedup();
    others.retain(|cell| !layout.contains(cell));
    let count = layout.len();
    let cells = layout.into_iter().chain(others.into_iter().flat_map(|cell| twins.of(cell))).collect();
    Shortlist { land, cells, count, good_fitness }
}

fn is_small(land: &Grid<bool>) -> bool {
    cell_count(land) <= SMALL_LAND
}

fn is_in_first_sector(cell: Cell, twins: &Twins) -> bool {
    twins.count() == 1 || bearing(cell, twins.map.centre()) < TAU / twins.count() as f64
}

fn is_level_lowland(world: &World, cell: Cell) -> bool {
    let terrain = &world.layers.terrain;
    matches!(terrain.biome[cell], Biome::Beach | Biome::Plains) && terrain.flatness(cell) >= LEVEL_FLATNESS
}

/// The cost of a layout: first how unequal its starts are, and then how good.
pub(super) struct WeightedCost {
    weights: PerMeasure,
    is_small_land: bool,
}

impl WeightedCost {
    pub fn new(weights: PerMeasure, land: &Grid<bool>) -> Self {
        Self { weights, is_small_land: is_small(land) }
    }

    /// A board has few tiles, but its homes are built alike, so level layouts are as common as on large land.
    pub fn for_board(weights: PerMeasure) -> Self {
        Self { weights, is_small_land: false }
    }

    pub fn schedule(&self) -> &'static Schedule {
        if self.is_small_land { &SCHEDULE_ON_SMALL_LAND } else { &SCHEDULE }
    }

    /// How much good starts count beside equal ones.
    fn quality_weight(&self) -> f32 {
        if self.is_small_land { QUALITY_ON_SMALL_LAND } else { 1.0 }
    }

    /// What a site adds to the cost. `quality` is its fitness as a share of a good site's, from −1 to 1.
    pub fn site_penalty(&self, world: &World, cell: Cell, quality: f32) -> f32 {
        let for_ground = if is_level_lowland(world, cell) { 0.0 } else { POOR_GROUND };
        let for_fitness = FITNESS_WEIGHT * (1.0 - quality) + HARM_WEIGHT * (-quality).max(0.0);
        self.quality_weight() * (for_ground + for_fitness)
    }

    pub fn of(&self, estimate: &Estimate, teams: &[usize]) -> f32 {
        self.imbalance(estimate, teams)
            + scattered_allies(estimate)
            + self.quality_weight() * poor_starts(estimate)
            + estimate.penalty
    }

    fn imbalance(&self, estimate: &Estimate, teams: &[usize]) -> f32 {
        let mut worst = 0f32;
        let mut scatter = 0.0;
        let mut counted = 0f32;
        for &measure in Measure::ALL.iter().filter(|&&measure| self.weights[measure] > 0.0) {
            let spread = if measure == Measure::Front && !teams.is_empty() {
                LogSpread::of(
                    Measures::of_teams(&estimate.measures(), teams).iter().map(|team| team.front as f32),
                )
            } else {
                LogSpread::of(estimate.figures(measure))
            };
            // Where nobody has a rival, every walk to one is infinite.
            if spread.mean.is_finite() {
                worst = worst.max(self.weights[measure] * spread.range());
                scatter += self.weights[measure] * spread.standard_deviation;
                counted += 1.0;
            }
        }
        if self.is_small_land {
            // The ratios stay high there, and a low scatter says little about how to lower the worst.
            return worst;
        }
        worst + EXCESS_WEIGHT * (worst - TOLERABLE).max(0.0) + SCATTER_WEIGHT * scatter / counted.max(1.0)
    }
}

/// The cost of teams that do not stand together. It is 0 without teams.
fn scattered_allies(estimate: &Estimate) -> f32 {
    let with_allies = estimate.starts.iter().filter(|start| start.ally_walk.is_finite());
    let excess = with_allies
        .map(|start| (start.ally_walk / start.measures[Measure::RivalWalk] - ALLY_WALK_SHARE).max(0.0));
    STRAY_WEIGHT * excess.sum::<f32>() + SPLIT_TEAM * estimate.split_teams as f32
}

/// Lower for starts with compact land, room to build, and rivals far away.
fn poor_starts(estimate: &Estimate) -> f32 {
    let mean_log = |measure| {
        Some(LogSpread::of(estimate.figures(measure)).mean).filter(|mean| mean.is_finite()).unwrap_or(0.0)
    };
    SPRAWL_WEIGHT * estimate.sprawl()
        - ROOM_WEIGHT * mean_log(Measure::HomeRoom)
        - DISTANCE_WEIGHT * mean_log(Measure::RivalWalk)
}
