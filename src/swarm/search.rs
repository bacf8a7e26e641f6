//! A whole search in a plain loop: a director, and the particles that it directs.

use super::{
    BLOCK, Director, Guide, Landscape, LookUps, Particle, Sample, SiteSettings, Space, Stop, SwarmSettings,
    remember,
};
use crate::{error::Result, grid::Grid};

/// A search for the highest values of a function. To minimise, negate the function.
///
/// NaN and −∞ mark points that are ruled out. The same settings give the same search on every machine.
pub struct Swarm<const N: usize> {
    pub(crate) director: Director<N>,
    pub(crate) particles: Vec<Particle<N>>,
}

impl<const N: usize> Swarm<N> {
    /// A search for the one best point.
    pub fn new(space: Space<N>, settings: &SwarmSettings) -> Result<Self> {
        Self::for_sites(space, settings, &SiteSettings::default())
    }

    /// A search for several points that keep their distance. Pins need two dimensions, and
    /// balanced starts need a [`World`](crate::World).
    pub fn for_sites(space: Space<N>, settings: &SwarmSettings, sites: &SiteSettings) -> Result<Self> {
        Director::new(space, settings, sites).map(|(director, particles)| Self { director, particles })
    }

    /// A swarm that starts in the middle of the space, and does what `guide` says.
    pub(crate) fn guided(space: Space<N>, settings: &SwarmSettings, guide: &dyn Guide<N>) -> Result<Self> {
        Director::guided(space, settings, guide).map(|(director, particles)| Self { director, particles })
    }

    /// Runs one iteration, unless the search has ended, and says why once it has.
    pub fn step(&mut self, mut function: impl FnMut(&[f64; N]) -> f64) -> Option<Stop> {
        self.step_over(&mut function)
    }

    /// [`Self::step`] on a grid's values, such as [`World::fitness`](crate::World::fitness). A large
    /// swarm reads them faster than through a function. Points outside the grid are ruled out.
    pub fn step_on(&mut self, mut grid: &Grid<f32, N>) -> Option<Stop> {
        self.step_over(&mut grid)
    }

    fn step_over(&mut self, landscape: &mut impl Landscape<N>) -> Option<Stop> {
        if self.director.stop().is_none() {
            self.evaluate(landscape, None);
            self.move_on();
        }
        self.director.stop()
    }

    /// The first half of an iteration: the particles look up their fitness, and get their next orders.
    pub(crate) fn evaluate(&mut self, landscape: &mut impl Landscape<N>, guide: Option<&mut dyn Guide<N>>) {
        let Self { director, particles } = self;
        director.look_at_pins(landscape);
        look(director, particles, landscape);
        director.review(particles, guide);
    }

    /// The second half of an iteration: the particles carry out their orders.
    pub(crate) fn move_on(&mut self) {
        fly(&self.director, &mut self.particles);
    }

    /// Runs to the end.
    pub fn run(&mut self, mut function: impl FnMut(&[f64; N]) -> f64) -> Stop {
        loop {
            if let Some(stop) = self.step(&mut function) {
                return stop;
            }
        }
    }

    /// The best point so far, if any was not ruled out.
    pub fn best(&self) -> Option<Sample<N>> {
        self.director.best()
    }

    /// The sites so far, best first. They keep their spacing, so there may be fewer than were asked
    /// for, and fair ones are only as equal as the finds allow.
    pub fn sites(&self) -> Vec<Sample<N>> {
        self.director.sites()
    }

    /// Where each particle is.
    pub fn positions(&self) -> impl ExactSizeIterator<Item = [f64; N]> + '_ {
        self.particles.iter().map(|particle| particle.position)
    }

    /// How many iterations have run.
    pub fn iterations(&self) -> u64 {
        self.director.iterations()
    }

    /// How many times the function was called.
    pub fn evaluations(&self) -> u64 {
        self.director.evaluations()
    }
}

/// Looks up each particle's fitness, and updates its personal best.
fn look<const N: usize>(
    director: &mut Director<N>,
    particles: &mut [Particle<N>],
    landscape: &mut impl Landscape<N>,
) {
    let mut look_ups = LookUps::default();
    for (first, block) in (0..).step_by(BLOCK).zip(particles.chunks_mut(BLOCK)) {
        let found =
            look_ups.make(director, first.., block.iter().map(|particle| &particle.position), landscape);
        for (particle, &fitness) in block.iter_mut().zip(found) {
            particle.fitness = fitness;
            remember(&mut particle.best, &particle.position, fitness);
        }
    }
}

/// Moves each particle as it was ordered.
// In a function of its own, the compiler can see that the director never changes, and keeps it in registers.
#[inline(never)]
fn fly<const N: usize>(director: &Director<N>, particles: &mut [Particle<N>]) {
    director.with_orders(
        // Backwards, since the last particles to look are the ones still in the cache.
        particles.iter_mut().enumerate().rev(),
        #[inline(always)]
        |id, particle, order| {
            // Copies stay in registers between the two steps.
            let Particle { mut position, mut velocity, .. } = *particle;
            director.steer(id, order, &position, &mut velocity, &mut particle.best);
            director.advance(id, order, &mut position, &mut velocity);
            particle.position = position;
            particle.velocity = velocity;
        },
    );
}
