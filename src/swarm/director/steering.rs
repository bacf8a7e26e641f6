//! Moves each particle as it was ordered.

use super::Director;
use crate::swarm::{Order, Point, Sample};

impl<const N: usize> Director<N> {
    /// Runs `work` over `items` with each one's order. A united swarm gets a loop of its own, which knows the order.
    #[inline(always)]
    pub fn with_orders<T>(
        &self,
        items: impl Iterator<Item = (usize, T)>,
        mut work: impl FnMut(usize, T, &Order<N>),
    ) {
        match self.is_united.then(|| Order::follow(self.orders[0].target)) {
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

    pub fn order(&self, id: usize) -> &Order<N> {
        &self.orders[id]
    }

    /// The inertia, personal and social pulls on a particle as it was reviewed, if it obeyed them.
    #[cfg(feature = "app")]
    pub fn pulls(&self, id: usize, particle: &super::Particle<N>) -> Option<[Point<N>; 3]> {
        let order = &self.orders[id];
        let super::Particle { position, velocity, best, .. } = particle;
        order.pulls.then(|| self.motion.pulls(id, position, velocity, &best.position, &order.target))
    }
}
