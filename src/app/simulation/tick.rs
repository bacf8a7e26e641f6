//! One iteration of every swarm, as ordered systems. The rules themselves are in `crate::swarm`.
//!
//! The systems walk whole table columns, which spares a change tick for each write. The particles'
//! components are all stored in tables, so `contiguous_iter_mut` never refuses.

use super::{
    particles::{LatestFitness, Particle, PersonalBest, Position, SwarmIndex, Velocity},
    search::Search,
};
use crate::{
    sites::{MapLandscape, balance::Balancer},
    swarm::{BLOCK, LookUps, remember},
};
use bevy::{
    ecs::schedule::{LogLevel, ScheduleBuildSettings, ScheduleLabel, SingleThreadedExecutor},
    prelude::*,
};
use std::ops::Range;

/// The schedule of one iteration. It runs on the swarm's own clock, which leaves the app's `FixedUpdate` alone.
#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct SwarmTick;

pub(in crate::app) fn plugin(app: &mut App) {
    let mut tick = Schedule::new(SwarmTick);
    // Each system waits for the one before, so threads would only add overhead.
    tick.set_executor(SingleThreadedExecutor::new())
        .set_build_settings(ScheduleBuildSettings { ambiguity_detection: LogLevel::Error, ..default() })
        .add_systems(
            (choose_movers, evaluate, update_bests, update_velocities, move_particles, record).chain(),
        );
    app.add_schedule(tick)
        .register_type::<Particle>()
        .register_type::<Position>()
        .register_type::<Velocity>()
        .register_type::<PersonalBest>();
}

/// Splits a table's rows into stretches that each belong to one swarm, and gives that swarm's index
/// with each. Swarms that sit this tick out are left out.
fn rows_by_swarm(search: &Search, column: &[SwarmIndex]) -> Vec<(usize, Range<usize>)> {
    if search.swarms.len() == 1 {
        return vec![(0, 0..column.len())];
    }
    let mut stretches = Vec::new();
    let mut start = 0;
    for stretch in column.chunk_by(|a, b| a == b) {
        let index = stretch[0].get();
        if search.swarms[index].is_moving() {
            stretches.push((index, start..start + stretch.len()));
        }
        start += stretch.len();
    }
    stretches
}

/// Keeps racing swarms level in look-ups. Each tick allows as many as the smallest swarm has
/// particles, so that one always moves, and one that is four times its size moves in every fourth tick.
fn choose_movers(mut search: ResMut<Search>) {
    search.ticks += 1;
    let smallest = search.swarms.iter().map(|swarm| swarm.before_move.len()).min().unwrap_or(1).max(1);
    let allowed = search.ticks * smallest as u64;
    let is_race = search.is_race();
    for swarm in &mut search.swarms {
        let is_ahead = is_race && swarm.director.evaluations() >= allowed;
        let moves = swarm.director.stop().is_none() && !is_ahead;
        swarm.ticks_since_move = if moves { 0 } else { swarm.ticks_since_move.saturating_add(1) };
        swarm.ticks_a_move = (swarm.before_move.len() / smallest).max(1) as u32;
    }
}

fn evaluate(
    mut search: ResMut<Search>,
    mut query: Query<(&SwarmIndex, &Particle, &Position, &mut LatestFitness)>,
) -> Result {
    let search = &mut *search;
    let searched = search.searched.clone().ok_or("a tick ran before the search was prepared")?;
    let mut landscape = MapLandscape::new(search.world.scenario(), &searched);
    for swarm in search.swarms.iter_mut().filter(|swarm| swarm.is_moving()) {
        swarm.director.look_at_pins(&mut landscape);
    }
    let mut look_ups = LookUps::default();
    for (swarms, particles, positions, mut fitnesses) in query.contiguous_iter_mut()? {
        for (index, rows) in rows_by_swarm(search, swarms) {
            let director = &mut search.swarms[index].director;
            for start in rows.clone().step_by(BLOCK) {
                let block = start..rows.end.min(start + BLOCK);
                let ids = particles[block.clone()].iter().map(|particle| particle.id());
                let points = positions[block.clone()].iter().map(|position| &position.0);
                let results = look_ups.make(director, ids, points, &mut landscape);
                for (fitness, &result) in fitnesses[block].iter_mut().zip(results) {
                    fitness.0 = result;
                }
            }
        }
    }
    Ok(())
}

fn update_bests(
    mut search: ResMut<Search>,
    mut query: Query<(&SwarmIndex, &Particle, &Position, &Velocity, &LatestFitness, &mut PersonalBest)>,
) -> Result {
    for (swarms, particles, positions, velocities, fitnesses, mut bests) in query.contiguous_iter_mut()? {
        for (index, rows) in rows_by_swarm(&search, swarms) {
            let copies = &mut search.swarms[index].before_move;
            for (row, best) in rows.clone().zip(&mut bests[rows]) {
                remember(&mut best.0, &positions[row], fitnesses[row].0);
                // Copying field by field is quicker: a whole particle would be put together on the stack first.
                let copy = &mut copies[particles[row].id()];
                copy.position = positions[row].0;
                copy.velocity = velocities[row].0;
                copy.fitness = fitnesses[row].0;
                copy.best = best.0;
            }
        }
    }
    for swarm in search.swarms.iter_mut().filter(|swarm| swarm.is_moving()) {
        swarm.director.review(&swarm.before_move, swarm.balancer.as_mut().map(Balancer::as_guide));
    }
    Ok(())
}

fn update_velocities(
    search: Res<Search>,
    mut query: Query<(&SwarmIndex, &Particle, &Position, &mut Velocity, &mut PersonalBest)>,
) -> Result {
    for (swarms, particles, positions, mut velocities, mut bests) in query.contiguous_iter_mut()? {
        for (index, rows) in rows_by_swarm(&search, swarms) {
            let director = &search.swarms[index].director;
            let ids = particles[rows.clone()].iter().map(|particle| particle.id());
            let states =
                positions[rows.clone()].iter().zip(&mut velocities[rows.clone()]).zip(&mut bests[rows]);
            director.with_orders(
                ids.zip(states),
                #[inline(always)]
                |id, ((position, velocity), best), order| {
                    director.steer(id, order, position, &mut velocity.0, &mut best.0)
                },
            );
        }
    }
    Ok(())
}

fn move_particles(
    search: Res<Search>,
    mut query: Query<(&SwarmIndex, &Particle, &mut Position, &mut Velocity)>,
) -> Result {
    for (swarms, particles, mut positions, mut velocities) in query.contiguous_iter_mut()? {
        for (index, rows) in rows_by_swarm(&search, swarms) {
            let director = &search.swarms[index].director;
            let ids = particles[rows.clone()].iter().map(|particle| particle.id());
            let states = positions[rows.clone()].iter_mut().zip(&mut velocities[rows]);
            director.with_orders(
                ids.zip(states),
                #[inline(always)]
                |id, (position, velocity), order| {
                    director.advance(id, order, &mut position.0, &mut velocity.0)
                },
            );
        }
    }
    Ok(())
}

/// Notes the iteration for the trails, the plots and the timeline.
fn record(mut search: ResMut<Search>) {
    for swarm in search.swarms.iter_mut().filter(|swarm| swarm.is_moving()) {
        swarm.trails.record(swarm.before_move.iter().map(|particle| particle.position));
        swarm.trace.record(&swarm.director, &swarm.before_move, swarm.balancer.as_ref());
    }
    search.furthest = search.iterations().max(search.furthest);
}
