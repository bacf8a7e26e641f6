//! Looks fitness up, for a block of particles at a time.

use super::Director;
use crate::swarm::{Landscape, Point, Sample, selection::too_close};

/// Room for the look-ups of one block.
#[derive(Default)]
pub(crate) struct LookUps<const N: usize = 2> {
    points: Vec<Point<N>>,
    found: Vec<f64>,
}

impl<const N: usize> LookUps<N> {
    /// Step 1: the fitness of each of these particles, which is −∞ for those that are not to look.
    #[inline(always)]
    pub fn make<'a, L: Landscape<N>>(
        &mut self,
        director: &mut Director<N>,
        ids: impl Iterator<Item = usize>,
        positions: impl Iterator<Item = &'a Point<N>>,
        landscape: &mut L,
    ) -> &[f64] {
        let (Self { points, found }, space) = (self, director.motion.space);
        points.clear();
        points
            .extend(positions.map(|position| if L::FINDS_CELLS { *position } else { space.query(position) }));
        found.resize(points.len(), 0.0);
        if director.is_united {
            landscape.at_each(points, found);
        } else {
            for ((point, id), fitness) in points.iter().zip(ids).zip(&mut *found) {
                *fitness = if director.orders[id].looks { landscape.at(point) } else { f64::NEG_INFINITY };
            }
        }
        director.vet(points, found);
        found
    }
}

impl<const N: usize> Director<N> {
    /// Before step 1: looks the pins up, in the first iteration.
    pub fn look_at_pins(&mut self, landscape: &mut impl Landscape<N>) {
        if self.iterations == 0 {
            self.pins
                .iter_mut()
                .for_each(|pin| pin.fitness = landscape.at(&pin.position).max(f64::NEG_INFINITY));
            self.evaluations = self.pins.len() as u64;
            self.keep_budget();
        }
    }

    /// Rules out what is NaN or too near a pin, among what was `found` at these points.
    fn vet(&mut self, points: &[Point<N>], found: &mut [f64]) {
        for pin in &self.pins {
            for (point, fitness) in points.iter().zip(&mut *found) {
                if too_close(pin, &Sample::unknown(self.motion.space.query(point)), &self.wanted) {
                    *fitness = f64::NEG_INFINITY;
                }
            }
        }
        let (record, mut is_beaten) = (self.best.fitness, false);
        for fitness in found {
            is_beaten |= *fitness > record;
            *fitness = fitness.max(f64::NEG_INFINITY);
        }
        self.is_beaten |= is_beaten;
    }
}
