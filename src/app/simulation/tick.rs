//! One iteration of the swarm, as ordered systems. The rules themselves are in `swarm`.

use super::Search;
use crate::{
    sites::balance::Balancer,
    swarm::{BLOCK, LookUps, Sample, remember},
};
use bevy::{
    ecs::schedule::{LogLevel, ScheduleBuildSettings, ScheduleLabel, SingleThreadedExecutor},
    prelude::*,
};

/// Runs on the swarm's own fixed clock, which leaves the app's `FixedUpdate` alone.
#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct SwarmTick;

pub(super) fn plugin(app: &mut App) {
    let mut tick = Schedule::new(SwarmTick);
    // Each system waits for the one before, so threads would only add overhead.
    tick.set_executor(SingleThreadedExecutor::new())
        .set_build_settings(ScheduleBuildSettings { ambiguity_detection: LogLevel::Error, ..default() })
        .add_systems((evaluate, update_bests, update_velocities, move_particles, record).chain());
    app.add_schedule(tick);
}

/// Marks a particle. The swarm spawns and despawns these; add components to them as you like.
#[derive(Component, Reflect, Clone, Copy, Debug, PartialEq, Eq)]
#[reflect(Component)]
pub struct Particle(usize);

impl Particle {
    /// Its number, from 0.
    pub fn id(self) -> usize {
        self.0
    }
}

/// A particle's position in world coordinates.
#[derive(Component, Reflect, Clone, Copy, Debug, PartialEq, Deref)]
#[reflect(Component)]
pub struct Position([f64; 2]);

/// A particle's velocity in cells per iteration.
#[derive(Component, Reflect, Clone, Copy, Debug, PartialEq, Deref)]
#[reflect(Component)]
pub struct Velocity([f64; 2]);

/// The best place that a particle has seen. Its fitness is −∞ until there is one.
#[derive(Component, Reflect, Clone, Copy, Debug, PartialEq, Deref)]
#[reflect(Component)]
pub struct PersonalBest(Sample);

/// The result of a particle's latest look-up.
#[derive(Component)]
struct Fitness(f64);

/// Replaces the particle entities with those of a search that is about to start.
pub(super) fn spawn_particles(ecs: &mut World, search: &Search) {
    let old: Vec<Entity> = ecs.query_filtered::<Entity, With<Particle>>().iter(ecs).collect();
    for entity in old {
        ecs.despawn(entity);
    }
    ecs.spawn_batch(search.reviewed.iter().enumerate().map(|(id, particle)| {
        (
            Particle(id),
            Position(particle.position),
            Velocity(particle.velocity),
            PersonalBest(particle.best),
            Fitness(particle.fitness),
        )
    }));
}

// The systems below walk whole table columns, which spares a change tick for each write.
// Their components are all stored in tables, so the queries cannot refuse that.

fn evaluate(mut search: ResMut<Search>, mut query: Query<(&Particle, &Position, &mut Fitness)>) -> Result {
    let Search { director, world, .. } = &mut *search;
    let (mut grid, mut look_ups) = (world.fitness(), LookUps::default());
    director.look_at_pins(&mut grid);
    for (particles, positions, mut fitnesses) in query.contiguous_iter_mut()? {
        let blocks = particles.chunks(BLOCK).zip(positions.chunks(BLOCK));
        for ((particles, positions), fitnesses) in blocks.zip(fitnesses.chunks_mut(BLOCK)) {
            let (ids, positions) =
                (particles.iter().map(|particle| particle.0), positions.iter().map(|at| &at.0));
            for (fitness, &found) in
                fitnesses.iter_mut().zip(look_ups.make(director, ids, positions, &mut grid))
            {
                fitness.0 = found;
            }
        }
    }
    Ok(())
}

fn update_bests(
    mut search: ResMut<Search>,
    mut query: Query<(&Particle, &Position, &Velocity, &Fitness, &mut PersonalBest)>,
) -> Result {
    let Search { director, balancer, reviewed, .. } = &mut *search;
    for (particles, positions, velocities, fitnesses, mut bests) in query.contiguous_iter_mut()? {
        let rows = particles.iter().zip(positions).zip(velocities).zip(fitnesses);
        for ((((particle, position), velocity), fitness), best) in rows.zip(bests.iter_mut()) {
            remember(&mut best.0, position, fitness.0);
            // Field by field, since a whole particle would be put together on the stack first.
            let copy = &mut reviewed[particle.0];
            copy.position = position.0;
            copy.velocity = velocity.0;
            copy.fitness = fitness.0;
            copy.best = best.0;
        }
    }
    director.review(reviewed, balancer.as_mut().map(Balancer::as_guide));
    Ok(())
}

fn update_velocities(
    search: Res<Search>,
    mut query: Query<(&Particle, &Position, &mut Velocity, &mut PersonalBest)>,
) -> Result {
    let director = &search.director;
    for (particles, positions, mut velocities, mut bests) in query.contiguous_iter_mut()? {
        let rows = positions.iter().zip(velocities.iter_mut()).zip(bests.iter_mut());
        director.with_orders(
            particles.iter().map(|particle| particle.0).zip(rows),
            #[inline(always)]
            |id, ((position, velocity), best), order| {
                director.steer(id, order, position, &mut velocity.0, &mut best.0)
            },
        );
    }
    Ok(())
}

fn move_particles(
    search: Res<Search>,
    mut query: Query<(&Particle, &mut Position, &mut Velocity)>,
) -> Result {
    let director = &search.director;
    for (particles, mut positions, mut velocities) in query.contiguous_iter_mut()? {
        let rows = positions.iter_mut().zip(velocities.iter_mut());
        director.with_orders(
            particles.iter().map(|particle| particle.0).zip(rows),
            #[inline(always)]
            |id, (position, velocity), order| director.advance(id, order, &mut position.0, &mut velocity.0),
        );
    }
    Ok(())
}

fn record(mut search: ResMut<Search>) {
    let Search { director, balancer, reviewed, trails, trace, furthest, .. } = &mut *search;
    trails.record(reviewed.iter().map(|particle| particle.position));
    trace.record(director, reviewed, balancer.as_ref());
    *furthest = director.iterations().max(*furthest);
}
