//! The swarm's random numbers. Each is addressed by iteration, particle and axis, so the order
//! in which particles are handled changes nothing.

use super::Point;
use crate::seed::{Seed, combine, unit};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::array::from_fn;

/// The generator for a swarm's seed, at the start of one of its independent streams.
pub(super) fn generator(seed: &Seed, stream: u64) -> ChaCha8Rng {
    let mut key = [0; 32];
    key[..8].copy_from_slice(&seed.key("swarm").to_le_bytes());
    let mut generator = ChaCha8Rng::from_seed(key);
    generator.set_stream(stream);
    generator
}

/// The random numbers of one iteration.
pub(super) struct RandomNumbers<const N: usize> {
    seed: Seed,
    /// One word for each particle and axis.
    words: Vec<u32>,
}

/// What a number that is derived from a particle's words is for. Different purposes get independent numbers.
#[derive(Clone, Copy)]
pub(super) enum Purpose {
    Position,
    Heading,
    Informants,
}

impl<const N: usize> RandomNumbers<N> {
    /// The numbers of iteration 0, which place the particles.
    pub fn new(seed: &Seed, particles: usize) -> Self {
        let mut numbers = Self { seed: seed.clone(), words: vec![0; particles * N] };
        numbers.draw(0);
        numbers
    }

    /// Replaces the numbers with those of an iteration.
    pub fn draw(&mut self, iteration: u64) {
        generator(&self.seed, iteration).fill(self.words.as_mut_slice());
    }

    #[inline(always)]
    fn words_of(&self, particle: usize) -> &[u32] {
        &self.words[particle * N..][..N]
    }

    /// For each axis, the textbook's r1 and r2. They lie in [0, 1], and scale the cognitive and the social pull.
    #[inline(always)]
    pub fn pull_factors(&self, particle: usize) -> [[f64; 2]; N] {
        let words = self.words_of(particle);
        from_fn(|axis| {
            [words[axis] & 0xFFFF, words[axis] >> 16].map(|half| f64::from(half) * (1.0 / 65_535.0))
        })
    }

    /// 64 random bits.
    pub fn hash(&self, particle: usize, purpose: Purpose) -> u64 {
        self.words_of(particle).iter().fold(purpose as u64, |hash, &word| combine(hash, word.into()))
    }

    /// A point in the unit cube.
    pub fn point(&self, particle: usize, purpose: Purpose) -> Point<N> {
        let hash = self.hash(particle, purpose);
        from_fn(|axis| unit(combine(hash, axis as u64)))
    }
}
