//! The kinds of noise, each sampled at a point.

use super::{open_simplex_2s, textbook};
use crate::{
    schema::choice,
    seed::{combine, hash_cell, unit},
};

choice! {
    /// The noise that shapes the land.
    pub NoiseKind {
        /// Smooth, with no preferred direction, and by far the fastest here.
        OpenSimplex2S = "opensimplex2s",
        /// Perlin's simplex noise.
        Simplex = "simplex",
        /// Perlin's noise on a square lattice.
        Perlin = "perlin",
        /// The original OpenSimplex.
        OpenSimplex = "opensimplex",
    }
}

impl NoiseKind {
    /// Noise in [−1, 1]. In any dimension but two, every kind is the same gradient noise.
    #[inline(always)]
    pub(super) fn sample<const N: usize>(self, seed: u64, point: [f64; N]) -> f32 {
        let &[x, y] = point.as_slice() else { return gradient_noise(seed, point) };
        let hash = |vertex: [i64; 2]| hash_cell(seed, &vertex);
        match self {
            Self::OpenSimplex2S => open_simplex_2s::sample(seed, x, y),
            Self::Simplex => textbook::simplex([x, y], hash) as f32,
            Self::Perlin => textbook::perlin([x, y], hash) as f32,
            Self::OpenSimplex => textbook::open_simplex([x, y], hash) as f32,
        }
    }
}

/// Gradient noise on a cubic lattice of any dimension.
fn gradient_noise<const N: usize>(seed: u64, point: [f64; N]) -> f32 {
    /// Gives about the spread of OpenSimplex2S, so that the same levels suit every dimension.
    const GAIN: f64 = 1.4;
    let base = point.map(f64::floor);
    let mut sum = 0.0;
    for corner in 0..1usize << N {
        let vertex: [f64; N] = std::array::from_fn(|axis| base[axis] + (corner >> axis & 1) as f64);
        let hash = hash_cell(seed, &vertex.map(|coordinate| coordinate as i64));
        let mut weight = 1.0;
        let mut slope = 0.0;
        for axis in 0..N {
            let offset = point[axis] - vertex[axis];
            let near = 1.0 - offset.abs();
            // This is Perlin's quintic fade.
            weight *= near * near * near * (near * (near * 6.0 - 15.0) + 10.0);
            slope += offset * (2.0 * unit(combine(hash, axis as u64)) - 1.0);
        }
        sum += weight * slope;
    }
    (sum * GAIN).clamp(-1.0, 1.0) as f32
}
