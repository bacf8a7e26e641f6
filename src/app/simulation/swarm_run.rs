//! One swarm of a search: what it knows as a whole, and what is recorded of it.

use crate::{
    Scenario,
    picture::marks::Trails,
    sites::{Solver, balance::Balancer, trace::Trace},
    swarm::{Director, Particle, Point},
};

/// The state of a swarm that does not belong to any one of its particle entities.
pub(crate) struct SwarmRun {
    /// Gives the particles their orders, and keeps the swarm's best finds.
    pub director: Director,
    /// In a search for balanced starts, this takes the place of a strategy.
    pub balancer: Option<Balancer>,
    /// A copy of each particle, by id, as it was before its latest move.
    pub before_move: Vec<Particle>,
    pub trails: Trails,
    /// The swarm's figures up to the furthest iteration reached. A rewind leaves it whole.
    pub trace: Trace,
    /// In a race, a swarm sits out some ticks. This is 0 if it moved in the latest one.
    pub(super) ticks_since_move: u32,
    /// How many ticks pass from one of its moves to the next, rounded down.
    pub(super) ticks_a_move: u32,
}

impl SwarmRun {
    pub(super) fn new(solver: Solver, scenario: &Scenario) -> Self {
        Self {
            director: solver.swarm.director,
            balancer: solver.balancer,
            before_move: solver.swarm.particles,
            trails: Trails::default(),
            trace: Trace::new(scenario),
            ticks_since_move: 0,
            ticks_a_move: 1,
        }
    }

    /// Whether the swarm takes part in the current tick.
    pub(super) fn is_moving(&self) -> bool {
        self.ticks_since_move == 0
    }

    /// The team of each balanced start, in the order of their flocks. Without teams it is empty.
    pub fn teams(&self) -> &[usize] {
        self.balancer.as_ref().map_or(&[], Balancer::teams)
    }

    /// Where a particle is drawn on its way to `position`, when the share `glide` of the time to the next tick has passed.
    #[inline]
    pub fn drawn_position(&self, id: usize, position: &Point, glide: f32) -> Point {
        let from = self.before_move[id].position;
        let share = f64::from((self.ticks_since_move as f32 + glide) / self.ticks_a_move as f32).min(1.0);
        [0, 1].map(|axis| from[axis] + (position[axis] - from[axis]) * share)
    }
}
