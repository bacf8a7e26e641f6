//! Fractal noise over a grid of any dimension.
//!
//! `fractal` sums the octaves. OpenSimplex2S in two dimensions goes through `tiles`, which adds each
//! octave by `splat` or by `points`. Every other noise is sampled a cell at a time, through `kinds`.

mod fractal;
mod kinds;
mod octave;
mod open_simplex_2s;
mod points;
mod splat;
mod textbook;
mod tile_row;
mod tiles;
mod warp;

pub(crate) use fractal::Fractal;
pub use kinds::NoiseKind;
pub(crate) use warp::Warp;
