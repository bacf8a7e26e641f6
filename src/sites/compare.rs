//! Strategies against each other, over many worlds and on equal budgets.

use super::{share_of, swarm_for};
use crate::{
    error::Result,
    scenario::Scenario,
    swarm::{Landscape, Strategy},
    world::World,
};
use rayon::prelude::*;
use serde::Serialize;

#[derive(Debug, Serialize)]
pub(crate) struct Comparison {
    format: u32,
    pub worlds: u32,
    pub runs: u32,
    pub evaluations: u32,
    pub strategies: Vec<Standing>,
    pub warnings: Vec<String>,
}

#[derive(Debug, Serialize)]
pub(crate) struct Standing {
    pub strategy: Strategy,
    /// The share of runs that found the optimum.
    pub hit_rate: f64,
    /// The best find as a share of the optimum, on average. `None` unless optima are positive.
    pub mean_share: Option<f64>,
    /// The median number of look-ups up to the optimum, among the runs that found it.
    pub median_evaluations: Option<u64>,
}

#[derive(Clone, Copy)]
struct Run {
    share: Option<f64>,
    look_ups_to_optimum: Option<u64>,
}

/// World seeds count up from the scenario's, and so do swarm seeds. `on_run` is called after each run.
pub(crate) fn compare(
    scenario: &Scenario,
    strategies: &[Strategy],
    worlds: u32,
    runs: u32,
    on_run: impl Fn() + Sync,
) -> Result<Comparison> {
    let mut results: Vec<Vec<Run>> = vec![Vec::new(); strategies.len()];
    let (mut warnings, mut failure) = (Vec::new(), None);
    if scenario.is_balanced() || scenario.sites.edge_margin > 0.0 || !scenario.sites.pinned.is_empty() {
        warnings.push(
            "the strategies are compared on the best cell of the whole map, without balance, margin or pins"
                .to_owned(),
        );
    }
    let (mut searched, mut evaluations) = (0, 0);
    for index in 0..worlds {
        let seed = scenario.seed.after(index.into());
        let world = match World::generate(&Scenario { seed: seed.clone(), ..scenario.clone() }) {
            Ok(world) => world,
            // One seed may give a map of open sea, which says nothing about the strategies.
            Err(error) => {
                warnings.push(format!("world {seed} is left out: {error}"));
                failure.get_or_insert(error);
                continue;
            }
        };
        if searched == 0 {
            warnings.extend_from_slice(world.warnings());
        }
        (searched, evaluations) = (searched + 1, world.scenario().budget());
        for (&strategy, results) in strategies.iter().zip(&mut results) {
            let run = |run: u32| {
                let result = search(&world, strategy, u64::from(index) * u64::from(runs) + u64::from(run));
                on_run();
                result
            };
            results.extend((0..runs).into_par_iter().map(run).collect::<Result<Vec<_>>>()?);
        }
    }
    if let (0, Some(error)) = (searched, failure) {
        return Err(error);
    }
    let strategies =
        strategies.iter().zip(&results).map(|(&strategy, runs)| standing(strategy, runs)).collect();
    Ok(Comparison { format: 1, worlds: searched, runs, evaluations, strategies, warnings })
}

fn search(world: &World, strategy: Strategy, seed_step: u64) -> Result<Run> {
    let mut scenario = world.scenario().clone();
    scenario.swarm.strategy = strategy;
    scenario.swarm.seed = scenario.swarm.seed.after(seed_step);
    // The optimum is that of the whole map.
    (scenario.sites.edge_margin, scenario.sites.pinned) = (0.0, Vec::new());
    if scenario.is_balanced() {
        scenario.sites = Default::default();
    }
    let mut swarm = swarm_for(&scenario)?;
    let optimum = f64::from(world.optimum().1);
    let (mut look_ups, mut look_ups_to_optimum) = (0, None);
    swarm.run(|cell| {
        let fitness = world.fitness().at(cell);
        look_ups += 1;
        if fitness == optimum {
            look_ups_to_optimum.get_or_insert(look_ups);
        }
        fitness
    });
    Ok(Run {
        share: swarm.best().map_or(Some(0.0), |best| share_of(best.fitness, optimum)),
        look_ups_to_optimum,
    })
}

fn standing(strategy: Strategy, runs: &[Run]) -> Standing {
    let mut hits: Vec<u64> = runs.iter().filter_map(|run| run.look_ups_to_optimum).collect();
    hits.sort_unstable();
    Standing {
        strategy,
        hit_rate: hits.len() as f64 / runs.len() as f64,
        mean_share: runs.iter().map(|run| run.share).sum::<Option<f64>>().map(|sum| sum / runs.len() as f64),
        median_evaluations: hits.get(hits.len() / 2).copied(),
    }
}
