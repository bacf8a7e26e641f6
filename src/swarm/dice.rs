//! The swarm's random numbers. Each is addressed by iteration, particle and axis, so the order
//! in which particles are handled changes nothing.

use super::{
    Point,
    chacha::{self, Batch},
};
use crate::seed::{Seed, combine, unit};
use std::array::from_fn;

pub(super) struct Dice<const N: usize> {
    key: u64,
    /// One word for each particle and axis.
    words: Vec<Batch>,
}

/// What a derived number is for. Different purposes get independent numbers.
#[derive(Clone, Copy)]
pub(super) enum Purpose {
    Position,
    Heading,
    Informants,
}

impl<const N: usize> Dice<N> {
    pub fn new(seed: &Seed, particles: usize) -> Self {
        let batches = (particles * N).div_ceil(size_of::<Batch>() / size_of::<u32>());
        let mut dice = Self { key: seed.key("swarm"), words: vec![Batch::default(); batches] };
        dice.roll(0);
        dice
    }

    pub fn roll(&mut self, iteration: u64) {
        chacha::fill(self.key, iteration, &mut self.words);
    }

    #[inline(always)]
    fn words_of(&self, particle: usize) -> &[u32] {
        &self.words.as_flattened().as_flattened()[particle * N..][..N]
    }

    /// r1 and r2, in [0, 1].
    #[inline(always)]
    pub fn pulls(&self, particle: usize) -> [[f64; 2]; N] {
        let words = self.words_of(particle);
        from_fn(|axis| {
            [words[axis] & 0xFFFF, words[axis] >> 16].map(|half| f64::from(half) * (1.0 / 65_535.0))
        })
    }

    pub fn hash(&self, particle: usize, purpose: Purpose) -> u64 {
        self.words_of(particle).iter().fold(purpose as u64, |hash, &word| combine(hash, word.into()))
    }

    /// A point in the unit cube.
    pub fn point(&self, particle: usize, purpose: Purpose) -> Point<N> {
        let hash = self.hash(particle, purpose);
        from_fn(|axis| unit(combine(hash, axis as u64)))
    }
}
