//! Moves each particle as it was ordered.

use super::Director;
use crate::swarm::{Order, Point, Sample};

impl<const N: usize> Director<N> {
    /// Calls `work` with each item's id, the item and the order for that id.
    ///
    /// When all particles have the same order there is a separate loop, which is compiled for that order.
    #[inline(always)]
    pub fn with_orders<T>(
        &self,
        items: impl Iterator<Item = (usize, T)>,
        mut work: impl FnMut(usize, T, &Order<N>),
    ) {
        match self.has_one_order.then(|| Order::follow(self.orders[0].target)) {
            Some(order) => {
                for (id, item) in items {
                    work(id, item, &order);
                }
            }
            None => {
                for (id, item) in items {
                    work(id, item, &self.orders[id]);
                }
            }
        }
    }

    /// Step 3: a particle's new velocity.
    #[inline(always)]
    pub fn steer(
        &self,
        id: usize,
        order: &Order<N>,
        position: &Point<N>,
        velocity: &mut Point<N>,
        best: &mut Sample<N>,
    ) {
        if order.forgets {
            *best = Sample::unknown(order.target);
        }
        *velocity = self.motion.velocity(id, position, velocity, &best.position, order);
    }

    /// Step 4: a particle's new position.
    #[inline(always)]
    pub fn advance(&self, id: usize, order: &Order<N>, position: &mut Point<N>, velocity: &mut Point<N>) {
        self.motion.advance(id, position, velocity, order);
    }

    /// A particle's current order.
    pub fn order(&self, id: usize) -> &Order<N> {
        &self.orders[id]
    }

    /// The inertia, cognitive and social parts of a particle's latest move, unless it flew straight to a
    /// target. `particle` is its state before that move.
    #[cfg(feature = "app")]
    pub fn pulls(&self, id: usize, particle: &crate::swarm::Particle<N>) -> Option<[Point<N>; 3]> {
        let order = &self.orders[id];
        let crate::swarm::Particle { position, velocity, best, .. } = particle;
        order.pulls.then(|| self.motion.pulls(id, position, velocity, &best.position, &order.target))
    }
}
