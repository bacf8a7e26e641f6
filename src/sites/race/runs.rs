//! Runs a contender over many seeds.

use super::{Contender, standing::Run};
use crate::{
    cancel::checkpoint,
    error::Result,
    parallel,
    sites::{MapLandscape, share_of},
    swarm::{Landscape, Point},
    world::World,
};
use std::ops::Range;

/// On a test function, a run hits the optimum if it comes at least this near to the lowest value.
/// On land it must find a cell as fit as the best one.
pub(crate) const HIT_ERROR: f64 = 1e-4;

/// Races the contenders `runs` times on one world, with seeds that count up from each one's own.
/// `on_run` is called after each search.
#[cfg(any(feature = "app", test))]
pub(crate) fn repeat(
    world: &World,
    contenders: &[Contender],
    runs: u32,
    on_run: &(dyn Fn() + Sync),
) -> Result<Vec<super::Standing>> {
    let standing = |contender| {
        let runs = run_many(world, contender, 0..runs.into(), on_run)?;
        Ok(super::Standing::new(contender, &[runs]))
    };
    contenders.iter().map(standing).collect()
}

/// Searches once for each of `seed_steps`, with the contender's seed that many steps further on.
pub(crate) fn run_many(
    world: &World,
    contender: &Contender,
    seed_steps: Range<u64>,
    on_run: &(dyn Fn() + Sync),
) -> Result<Vec<Run>> {
    let runs = parallel::map(seed_steps, |steps| {
        let run = run_once(world, &contender.reseeded(steps));
        on_run();
        run
    });
    runs.into_iter().collect()
}

fn run_once(world: &World, contender: &Contender) -> Result<Run> {
    let formula = world.scenario().function();
    let optimum = f64::from(world.optimum().1);
    let is_hit = |fitness: f64| match formula {
        Some(formula) => formula.error(fitness) <= HIT_ERROR,
        None => fitness == optimum,
    };
    let mut landscape = MapLandscape::of(world);
    let mut look_ups = 0;
    let mut look_ups_to_hit = None;
    let mut counting = |point: &Point| {
        let fitness = landscape.at(point);
        look_ups += 1;
        if is_hit(fitness) {
            look_ups_to_hit.get_or_insert(look_ups);
        }
        fitness
    };
    let mut swarm = contender.swarm_on(world)?;
    while swarm.step(&mut counting).is_none() {
        checkpoint();
    }
    let best = swarm.best().map(|best| best.fitness);
    let share = match formula {
        Some(_) => None,
        None => best.map_or(Some(0.0), |best| share_of(best, optimum)),
    };
    let error = formula.zip(best).map(|(formula, best)| formula.error(best));
    Ok(Run { share, error, look_ups_to_hit })
}
