//! The slow steps that commands share, each with a progress bar.

use super::{
    common::Common,
    output::{progress, tell, warn_of},
};
use crate::{
    error::Result,
    scenario::Scenario,
    sites::{
        Report, Solver,
        best_of::{Best, best_of},
        lazy_report,
        trace::Trace,
    },
    world::World,
};

pub(super) fn generate(scenario: &Scenario, common: &Common) -> Result<World> {
    let world = {
        let _bar = progress(1, "generating the map");
        World::generate(scenario)?
    };
    let [width, height] = world.region().size;
    if common.size.is_some() && world.region() != scenario.map.region() {
        let source = if scenario.function().is_some() { "test function's map" } else { "heightmap" };
        tell("warning", format_args!("--size is not used: the {source} is {width} × {height}"));
    }
    Ok(world)
}

/// Searches `world`, or lazily without one.
pub(super) fn search(
    scenario: &Scenario,
    world: Option<&World>,
    mut trace: Option<&mut Trace>,
) -> Result<Report> {
    let bar = progress(world.map_or(scenario, World::scenario).budget().into(), "searching");
    let mut observe = |Solver { swarm, balancer }: &Solver| {
        bar.set_position(swarm.evaluations());
        if swarm.director.stop().is_some() {
            bar.set_message("measuring the sites");
        }
        if let Some(trace) = &mut trace {
            trace.record(&swarm.director, &swarm.particles, balancer.as_ref());
        }
    };
    match world {
        Some(world) => world.search_observed(&mut observe),
        None => lazy_report(scenario, &mut observe),
    }
}

/// The best balanced of `count` consecutive seeds, with its report.
pub(super) fn best_map(scenario: &Scenario, count: u32) -> Result<(World, Report)> {
    let bar = progress(count.into(), "trying seeds");
    let attempt = |scenario: &Scenario| {
        let found = World::generate(scenario).and_then(|world| Ok((world.clone(), world.search()?)));
        bar.inc(1);
        found
    };
    let Best { world, report, left_out } = best_of(scenario, count, attempt)?;
    drop(bar);
    warn_of(&left_out);
    let scenario = world.scenario();
    let ratio = report.imbalance(scenario);
    tell(
        "note",
        format_args!("seed {} is the best of {count}, with a worst ratio of {ratio:.3}", scenario.seed),
    );
    Ok((world, report))
}
