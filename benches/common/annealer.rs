//! Plain simulated annealing of a layout of starts, as a peer on maps so small that every walk can be stored.

use super::on_foot::{Walker, highest, ratio, worth_of};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use terraswarm::{Cell, World};

/// The temperature falls from the first to the second, in logarithms of the worst ratio.
const TEMPERATURES: [f64; 2] = [0.4, 0.02];
/// Half of the moves are hops of at most this many steps, and the others go anywhere.
const SHORT_HOP: i64 = 4;

/// A map with four starts on 40 × 40 cells.
pub const SMALL_MAP: &str = "
    map = { width = 40, height = 40 }
    terrain = { scale = 24, max_slope = 0.12 }
    sites = { objective = 'balanced', count = 4, spacing = 10 }
    balance = { home_reach = 8, method = 'weighted' }";

/// The lowest worst ratio of area, worth, home worth and rival walk that annealing finds on the landmass of
/// `first_layout`, which its first, hot moves leave. It may judge as many layouts as the scenario's swarm has look-ups.
pub fn anneal(world: &World, first_layout: &[Cell], seed: u64) -> f64 {
    let scenario = world.scenario();
    let walker = Walker::new(world);
    let reached = walker.nearest(&first_layout[..1]);
    let land: Vec<Cell> =
        world.region().cells().filter(|&cell| reached[walker.index(cell)].is_some()).collect();
    let walks: Vec<Vec<f64>> = land.iter().map(|&cell| walker.walks(&[cell], &land)).collect();
    let worths: Vec<f64> =
        land.iter().filter_map(|&cell| Some(worth_of(world, &world.place(cell)?))).collect();
    let worst_ratio = |layout: &[usize]| {
        let mut starts = vec![[0.0; 4]; layout.len()];
        for (cell, &worth) in worths.iter().enumerate() {
            let offers = layout.iter().map(|&start| walks[start][cell]).enumerate();
            let Some((owner, walk)) = offers.min_by(|a, b| a.1.total_cmp(&b.1)) else { continue };
            let [area, total_worth, home_worth, _] = &mut starts[owner];
            *area += 1.0;
            *total_worth += worth;
            *home_worth += if walk <= scenario.balance.home_reach { worth } else { 0.0 };
        }
        for ([.., rival_walk], &own) in starts.iter_mut().zip(layout) {
            let rivals = layout.iter().filter(|&&other| other != own);
            *rival_walk = rivals.map(|&other| walks[own][other]).fold(f64::INFINITY, f64::min);
        }
        highest((0..4).map(|measure| ratio(starts.iter().map(|start| start[measure])))).min(1e3)
    };
    let gaps = |one: usize, other: usize| [0, 1].map(|axis| (land[one][axis] - land[other][axis]).abs());
    let keeps_apart = |one: usize, other: usize| {
        let [dx, dy] = gaps(one, other);
        (dx * dx + dy * dy) as f64 >= scenario.sites.spacing.powi(2)
    };

    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let mut layout: Vec<usize> =
        first_layout.iter().filter_map(|cell| land.iter().position(|other| other == cell)).collect();
    let mut current = f64::INFINITY;
    let mut best = f64::INFINITY;
    let mut judged = 0;
    while judged < scenario.swarm.evaluations {
        let start = random.random_range(0..layout.len());
        let reach = if random.random() { SHORT_HOP } else { i64::MAX };
        let in_reach: Vec<usize> =
            (0..land.len()).filter(|&cell| gaps(cell, layout[start]).iter().sum::<i64>() <= reach).collect();
        let mut moved = layout.clone();
        moved[start] = in_reach[random.random_range(0..in_reach.len())];
        if !(0..layout.len()).all(|other| other == start || keeps_apart(layout[other], moved[start])) {
            continue;
        }
        judged += 1;
        let [hot, cold] = TEMPERATURES;
        let temperature = hot * (cold / hot).powf(f64::from(judged) / f64::from(scenario.swarm.evaluations));
        let found = worst_ratio(&moved);
        best = best.min(found);
        if random.random::<f64>() < ((current / found).ln() / temperature).exp() {
            layout = moved;
            current = found;
        }
    }
    best
}
