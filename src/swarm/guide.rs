//! Lets code outside the swarm, such as the search for balanced starts, give the particles their orders.

use super::{Order, Particle, Phase, Point, Sample, motion::Motion, random::Purpose};

/// Takes the place of a strategy: it judges what the particles find, and decides where they go next.
/// The director still keeps the budget and moves them.
pub(crate) trait Guide<const N: usize> {
    /// Takes in an iteration's results, and gives the next orders.
    fn review(&mut self, turn: &mut Turn<'_, N>);

    /// What the particles are doing. [`Phase::Done`] ends the search.
    fn phase(&self) -> Phase;

    /// The sites so far, one for each flock.
    fn sites(&self) -> Vec<Sample<N>>;
}

/// One iteration, as a guide sees it.
pub(crate) struct Turn<'a, const N: usize = 2> {
    pub particles: &'a [Particle<N>],
    /// The orders that were just carried out. The guide replaces them with the next ones.
    pub orders: &'a mut [Order<N>],
    /// The share of the budget that is spent, from 0 to 1.
    pub spent: f64,
    pub(super) motion: &'a Motion<N>,
}

impl<const N: usize> Turn<'_, N> {
    /// A particle's own random number for this iteration.
    pub fn random_bits(&self, id: usize) -> u64 {
        self.motion.random.hash(id, Purpose::Heading)
    }

    /// Where an order would take a particle.
    pub fn landing(&self, id: usize, order: &Order<N>) -> Point<N> {
        self.motion.landing(id, &self.particles[id], order)
    }
}
