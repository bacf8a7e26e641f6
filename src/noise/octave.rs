//! One layer of fractal noise.

use crate::seed::{combine, unit};

/// Noise of one frequency and strength.
#[derive(Clone, Debug)]
pub(super) struct Octave {
    pub seed: u64,
    /// Wavelengths for each cell.
    pub frequency: f64,
    /// Its share of the sum of all octaves.
    pub amplitude: f32,
    /// How far the noise is shifted along each axis, in wavelengths. Without that, the world's
    /// origin would be a lattice vertex, where the noise is 0 for every seed.
    offsets: [f64; 4],
}

impl Octave {
    pub fn new(seed: u64, frequency: f64, amplitude: f32) -> Self {
        Self {
            seed,
            frequency,
            amplitude,
            offsets: [0, 1, 2, 3].map(|axis| 64.0 * unit(combine(seed, axis))),
        }
    }

    /// The shift along an axis. Axes after the fourth use the same shifts again.
    #[inline(always)]
    pub fn offset(&self, axis: usize) -> f64 {
        self.offsets[axis % self.offsets.len()]
    }
}
