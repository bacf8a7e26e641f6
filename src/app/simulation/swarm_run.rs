//! One swarm of a search: what it knows as a whole, and what is recorded of it.

use crate::{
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
    /// Whether the swarm had ended before the latest tick, which was then for its rivals only.
    pub(super) is_idle: bool,
}

impl SwarmRun {
    pub(super) fn new(solver: Solver) -> Self {
        Self {
            director: solver.swarm.director,
            balancer: solver.balancer,
            before_move: solver.swarm.particles,
            trails: Trails::default(),
            trace: Trace::default(),
            is_idle: false,
        }
    }

    /// Where a particle is drawn once it has made the share `glide` of its latest move, which led to `position`.
    #[inline]
    pub fn drawn_position(&self, id: usize, position: &Point, glide: f32) -> Point {
        let from = self.before_move[id].position;
        let share = if self.is_idle { 1.0 } else { f64::from(glide) };
        [0, 1].map(|axis| from[axis] + (position[axis] - from[axis]) * share)
    }
}
