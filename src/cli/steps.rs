//! The two steps that most commands share, each with a progress bar: generating and searching.

use super::{
    common::Common,
    output::{progress, tell, warn_of},
};
use crate::{
    error::Result,
    scenario::Scenario,
    sites::{Report, Solver, lazy_report, trace::Trace},
    world::World,
};

pub(super) fn generate(scenario: &Scenario, common: &Common) -> Result<World> {
    let world = {
        let _bar = progress(1, "generating the map");
        World::generate(scenario)?
    };
    let [width, height] = world.region().size;
    if common.size.is_some() && world.region() != scenario.map.region() {
        tell("warning", format_args!("--size is not used: the heightmap is {width} × {height}"));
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
        if let Some(trace) = &mut trace {
            trace.record(&swarm.director, &swarm.particles, balancer.as_ref());
        }
    };
    let report = match world {
        Some(world) => world.search_observed(&mut observe),
        None => lazy_report(scenario, &mut observe),
    }?;
    drop(bar);
    warn_of(&report.warnings);
    Ok(report)
}
