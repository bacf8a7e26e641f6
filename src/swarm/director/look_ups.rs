//! Looks fitness up, for a block of particles at a time.

use super::Director;
use crate::swarm::{Landscape, Point, spacing::too_close};

/// Buffers for the look-ups of one block of particles, which the next block uses again.
#[derive(Default)]
pub(crate) struct LookUps<const N: usize = 2> {
    points: Vec<Point<N>>,
    found: Vec<f64>,
}

impl<const N: usize> LookUps<N> {
    /// Step 1: the fitness of each of these particles. It is −∞ for those whose order has no look-up.
    #[inline(always)]
    pub fn make<'a, L: Landscape<N>>(
        &mut self,
        director: &mut Director<N>,
        ids: impl Iterator<Item = usize>,
        positions: impl Iterator<Item = &'a Point<N>>,
        landscape: &mut L,
    ) -> &[f64] {
        let Self { points, found } = self;
        let space = director.motion.space;
        points.clear();
        points
            .extend(positions.map(|position| if L::FINDS_CELLS { *position } else { space.query(position) }));
        found.resize(points.len(), 0.0);
        if director.has_one_order {
            landscape.at_each(points, found);
        } else {
            for ((point, id), fitness) in points.iter().zip(ids).zip(&mut *found) {
                *fitness = if director.orders[id].looks { landscape.at(point) } else { f64::NEG_INFINITY };
            }
        }
        director.screen(points, found);
        found
    }
}

impl<const N: usize> Director<N> {
    /// Before step 1: looks the pins up, in the first iteration.
    pub fn look_at_pins(&mut self, landscape: &mut impl Landscape<N>) {
        if self.iterations == 0 {
            for pin in &mut self.pins {
                // `max` turns NaN into −∞.
                pin.fitness = landscape.at(&pin.position).max(f64::NEG_INFINITY);
            }
            self.evaluations = self.pins.len() as u64;
            self.keep_budget();
        }
    }

    /// Sets the fitness to −∞ where it is NaN or the point is too near a pin, and notes whether any beats the best.
    fn screen(&mut self, points: &[Point<N>], found: &mut [f64]) {
        for pin in &self.pins {
            for (point, fitness) in points.iter().zip(&mut *found) {
                if too_close(&pin.position, &self.motion.space.query(point), self.wanted.spacing) {
                    *fitness = f64::NEG_INFINITY;
                }
            }
        }
        let record = self.best.fitness;
        let mut has_new_best = false;
        for fitness in found {
            has_new_best |= *fitness > record;
            *fitness = fitness.max(f64::NEG_INFINITY);
        }
        self.has_new_best |= has_new_best;
    }
}
