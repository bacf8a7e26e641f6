//! Contenders against each other, over many worlds and on equal budgets.

use super::race::{Contender, Standing, run_many};
use crate::{error::Result, fitness::TestFunction, scenario::Scenario, world::World};
use serde::Serialize;

/// How each contender fared. It serialises to the document of `compare --json`.
#[derive(Serialize)]
pub(crate) struct Comparison {
    format: u32,
    /// The number of worlds that were searched.
    pub worlds: u32,
    /// The number of searches by each contender on each world.
    pub runs: u32,
    /// The budget of each search.
    pub evaluations: u32,
    #[serde(rename = "strategies")]
    pub standings: Vec<Standing>,
    pub warnings: Vec<String>,
    /// The test function that was searched in place of worlds.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub function: Option<TestFunction>,
    /// The first world that was searched.
    #[serde(skip)]
    pub first_world: Option<World>,
}

/// World seeds count up from the scenario's, and swarm seeds from each contender's.
/// `on_run` is called after each search.
pub(crate) fn compare(
    scenario: &Scenario,
    contenders: &[Contender],
    worlds: u32,
    runs: u32,
    on_run: &(dyn Fn() + Sync),
) -> Result<Comparison> {
    let mut comparison = Comparison {
        format: 1,
        worlds: 0,
        runs,
        evaluations: 0,
        standings: Vec::new(),
        warnings: Vec::new(),
        function: scenario.function().map(|_| scenario.fitness.function),
        first_world: None,
    };
    if scenario.is_balanced() || scenario.sites.edge_margin > 0.0 || !scenario.sites.pinned.is_empty() {
        comparison.warnings.push(
            "the strategies are compared on the best cell of the whole map, without balance, margin or pins"
                .to_owned(),
        );
    }
    // For each contender, its runs on each world.
    let mut results = vec![Vec::new(); contenders.len()];
    let mut first_failure = None;
    for index in 0..u64::from(worlds) {
        let seed = scenario.seed.after(index);
        let world = match World::generate(&Scenario { seed: seed.clone(), ..scenario.clone() }) {
            Ok(world) => world,
            // One seed may give a map of open sea, which says nothing about the contenders.
            Err(error) => {
                comparison.warnings.push(format!("world {seed} is left out: {error}"));
                first_failure.get_or_insert(error);
                continue;
            }
        };
        let seed_steps = index * u64::from(runs)..(index + 1) * u64::from(runs);
        for (contender, results) in contenders.iter().zip(&mut results) {
            results.push(run_many(&world, contender, seed_steps.clone(), on_run)?);
        }
        comparison.worlds += 1;
        if comparison.first_world.is_none() {
            comparison.warnings.extend_from_slice(world.warnings());
            comparison.evaluations = world.scenario().budget();
            comparison.first_world = Some(world);
        }
    }
    if let Some(error) = first_failure.filter(|_| comparison.worlds == 0) {
        return Err(error);
    }
    let standings = contenders.iter().zip(&results).map(|(contender, runs)| Standing::new(contender, runs));
    Ok(Comparison { standings: standings.collect(), ..comparison })
}
