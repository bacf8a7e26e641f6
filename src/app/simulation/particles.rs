//! A particle as an entity: its components, and how it is spawned.

use super::swarm_run::SwarmRun;
use crate::swarm::Sample;
use bevy::prelude::*;

// Saved scenes name a component by its type path, so these keep the paths that they were released with.

/// Marks a particle. The swarm spawns and despawns these; add components to them as you like.
#[derive(Component, Reflect, Clone, Copy, Debug, PartialEq, Eq)]
#[reflect(Component)]
#[type_path = "terraswarm::app::simulation::tick"]
pub struct Particle(usize);

impl Particle {
    /// Its number within its swarm, from 0.
    pub fn id(self) -> usize {
        self.0
    }
}

/// A particle's position in world coordinates.
#[derive(Component, Reflect, Clone, Copy, Debug, PartialEq, Deref)]
#[reflect(Component)]
#[type_path = "terraswarm::app::simulation::tick"]
pub struct Position(pub(super) [f64; 2]);

/// A particle's velocity in cells per iteration.
#[derive(Component, Reflect, Clone, Copy, Debug, PartialEq, Deref)]
#[reflect(Component)]
#[type_path = "terraswarm::app::simulation::tick"]
pub struct Velocity(pub(super) [f64; 2]);

/// The best place that a particle has seen. Its fitness is −∞ until there is one.
#[derive(Component, Reflect, Clone, Copy, Debug, PartialEq, Deref)]
#[reflect(Component)]
#[type_path = "terraswarm::app::simulation::tick"]
pub struct PersonalBest(pub(super) Sample);

/// The result of a particle's latest look-up.
#[derive(Component)]
pub(super) struct LatestFitness(pub f64);

/// Which of the search's swarms a particle belongs to. Outside a race there is only swarm 0.
#[derive(Component, Clone, Copy, PartialEq)]
pub(in crate::app) struct SwarmIndex(u8);

impl SwarmIndex {
    pub fn get(self) -> usize {
        self.0.into()
    }
}

/// Replaces all particle entities with those of swarms that are about to start.
pub(super) fn respawn(ecs: &mut World, swarms: &[SwarmRun]) {
    let old: Vec<Entity> = ecs.query_filtered::<Entity, With<Particle>>().iter(ecs).collect();
    for entity in old {
        ecs.despawn(entity);
    }
    for (index, swarm) in (0..).zip(swarms) {
        ecs.spawn_batch(swarm.before_move.iter().enumerate().map(|(id, particle)| {
            (
                Particle(id),
                SwarmIndex(index),
                Position(particle.position),
                Velocity(particle.velocity),
                PersonalBest(particle.best),
                LatestFitness(particle.fitness),
            )
        }));
    }
}
