//! The commands that need no window.

use super::{
    common::Common,
    options::{CompareOptions, RunOptions},
    output::{print, progress, tell, warn_of, write_comparison, write_report},
};
use crate::{
    error::{Error, Result},
    export::{recording::write_gif, write_json},
    files,
    scenario::Scenario,
    sites::{self, Report, lazy_report, trace::Trace},
    swarm::{Director, Particle, Strategy},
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
    let mut observe = |director: &Director, particles: &[Particle]| {
        bar.set_position(director.evaluations());
        if let Some(trace) = &mut trace {
            trace.record(director, particles);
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

pub(super) fn run(options: &RunOptions) -> Result<()> {
    let scenario = options.common.scenario()?;
    for output in options.trace.iter().chain(&options.record) {
        options.common.check_output(output, &scenario)?;
        files::check_writable(output)?;
    }
    let world = (!options.lazy).then(|| generate(&scenario, &options.common)).transpose()?;
    let mut trace = Trace::default();
    let report = search(&scenario, world.as_ref(), options.trace.is_some().then_some(&mut trace))?;
    print(|out| if options.json { write_json(&report, out) } else { write_report(&report, out) })?;
    if let Some(path) = &options.trace {
        files::write(path, |out| trace.write_csv(out))?;
    }
    if let (Some(path), Some(world)) = (&options.record, &world) {
        let _bar = progress(1, "recording");
        files::write(path, |out| write_gif(world, &report, out))?;
    }
    report.shortfall.map_or(Ok(()), |shortfall| Err(Error::Failed(shortfall)))
}

pub(super) fn compare(options: &CompareOptions) -> Result<()> {
    let scenario = options.common.scenario()?;
    let strategies = if options.strategies.is_empty() { Strategy::ALL } else { &options.strategies };
    let bar = progress(u64::from(options.worlds * options.runs) * strategies.len() as u64, "comparing");
    let comparison =
        sites::compare::compare(&scenario, strategies, options.worlds, options.runs, || bar.inc(1))?;
    drop(bar);
    warn_of(&comparison.warnings);
    print(|out| if options.json { write_json(&comparison, out) } else { write_comparison(&comparison, out) })
}

pub(super) fn scenario(common: &Common) -> Result<()> {
    let mut scenario = common.scenario()?;
    // The text may be saved anywhere, so only an absolute path is sure to work.
    scenario.terrain.heightmap = scenario.terrain.heightmap.as_deref().map(files::resolve);
    print(|out| out.write_all(scenario.to_toml().as_bytes()))
}
