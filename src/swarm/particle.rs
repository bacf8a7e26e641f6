//! A particle, and the order that tells it where to go next.

use super::{Point, Sample};

/// One member of a swarm.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Particle<const N: usize = 2> {
    pub position: Point<N>,
    /// Its latest step, in the units of the space.
    pub velocity: Point<N>,
    /// The result of this iteration's look-up, or −∞ if it made none.
    pub fitness: f64,
    /// Its personal best: the fittest place that it has seen.
    pub best: Sample<N>,
}

impl<const N: usize> Particle<N> {
    pub(super) fn at(position: Point<N>, velocity: Point<N>) -> Self {
        Self { position, velocity, fitness: f64::NEG_INFINITY, best: Sample::unknown(position) }
    }

    /// Where it is, and the fitness that it found there.
    pub(super) fn sample(&self) -> Sample<N> {
        Sample { position: self.position, fitness: self.fitness }
    }
}

/// Updates a personal best with the latest look-up.
///
/// Until a particle has found a valid place, its best moves with it. Otherwise it would be pulled
/// back to its start, where there was nothing.
#[inline(always)]
pub(crate) fn remember<const N: usize>(best: &mut Sample<N>, position: &Point<N>, fitness: f64) {
    if (fitness > best.fitness) | !best.is_valid() {
        *best = Sample { position: *position, fitness };
    }
}

/// What the strategy tells a particle to do next.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Order<const N: usize = 2> {
    pub target: Point<N>,
    /// If true, `target` is the neighbourhood's best, which pulls on the particle as in the textbook.
    /// If false, the particle flies straight to `target`.
    pub pulls: bool,
    /// Whether the particle looks up the fitness where it lands. Only that counts against the budget.
    pub looks: bool,
    /// Whether the particle drops its personal best.
    pub forgets: bool,
    /// The flock that the particle belongs to, which decides its colour.
    pub flock: Option<u16>,
}

impl<const N: usize> Order<N> {
    /// Make a textbook move with `target` as the neighbourhood's best, and look up the fitness.
    #[inline(always)]
    pub fn follow(target: Point<N>) -> Self {
        Self { target, pulls: true, looks: true, forgets: false, flock: None }
    }

    /// Go straight to `target`, and look up the fitness there.
    pub fn visit(target: Point<N>) -> Self {
        Self { pulls: false, ..Self::follow(target) }
    }

    /// Go straight to `target`, without a look-up.
    pub fn fly(target: Point<N>) -> Self {
        Self { looks: false, ..Self::visit(target) }
    }
}
