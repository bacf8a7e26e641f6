//! Lets a search for whole layouts give the particles their orders, in place of a strategy.

use super::{Order, Particle, Phase, Point, Sample, dice::Purpose, motion::Motion};

/// It judges what the particles find, and the director still keeps the budget and moves them.
pub(crate) trait Guide<const N: usize> {
    /// Takes in an iteration and gives the next orders. [`Phase::Done`] ends the search.
    fn review(&mut self, turn: &mut Turn<'_, N>);

    fn phase(&self) -> Phase;

    /// The sites so far, one for each flock.
    fn sites(&self) -> Vec<Sample<N>>;
}

/// One iteration, as a guide sees it.
pub(crate) struct Turn<'a, const N: usize = 2> {
    pub particles: &'a [Particle<N>],
    /// The orders that were just carried out, to be replaced.
    pub orders: &'a mut [Order<N>],
    /// The share of the budget that is spent.
    pub spent: f64,
    pub(super) motion: &'a Motion<N>,
}

impl<const N: usize> Turn<'_, N> {
    /// A particle's own random number for this iteration.
    pub fn random_bits(&self, id: usize) -> u64 {
        self.motion.dice.hash(id, Purpose::Heading)
    }

    /// Where an order would take a particle.
    pub fn landing(&self, id: usize, order: &Order<N>) -> Point<N> {
        self.motion.landing(id, &self.particles[id], order)
    }
}
