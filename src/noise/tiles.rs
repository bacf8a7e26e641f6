//! A fractal of OpenSimplex2S over a map, in tiles that fit the first cache.

use super::{
    Fractal, Octave, Warp,
    points::{self, Located, Points},
    splat::{self, MAX_FREQUENCY, RowTerms},
};
use crate::{
    grid::{Region, shifted, zeroed},
    simd,
};
use fearless_simd::{dispatch, f32x16, i32x16, prelude::*};

pub(super) const LANES: usize = 16;
pub(super) const TILE_ROWS: usize = 64;
pub(super) const TILE_STRIPS: usize = 8;
const TILE_COLUMNS: usize = TILE_STRIPS * LANES;

pub(super) type TileRow = [Lanes; TILE_STRIPS];

/// Sixteen neighbouring cells of a row, on one cache line.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Lanes(pub [f32; LANES]);

/// Compared as whole numbers, which leaves the multipliers free.
#[inline(always)]
pub(super) fn at_least_zero<S: Simd>(values: f32x16<S>) -> f32x16<S> {
    values.bitcast::<i32x16<S>>().max(0).bitcast()
}

impl Fractal {
    /// Fills a band of at most [`TILE_ROWS`] rows.
    pub(super) fn fill_band<const N: usize>(&self, band: Region, warp: Option<&Warp<N>>, values: &mut [f32]) {
        let ([width, height], level) = (band.size, simd::level());
        // Octaves grow finer, so those to splat come first.
        let splats = |octave: &Octave| !self.ridged && warp.is_none() && octave.frequency <= MAX_FREQUENCY;
        let (splatted, sampled) = self.octaves.split_at(self.octaves.partition_point(splats));
        let (mut sums, mut strips) = (Vec::new(), Strips::new(if sampled.is_empty() { 0 } else { height }));
        let mut terms = RowTerms::BATCH;
        for west in (0..width).step_by(TILE_COLUMNS) {
            let columns = TILE_COLUMNS.min(width - west);
            let tile = Region::new(shifted(band.origin, [west as i64, 0]), [columns, height]);
            let sums = zeroed(&mut sums, height);
            for octave in splatted {
                dispatch!(level, simd => splat::add_octave(simd, octave, (tile, sums), &mut terms));
            }
            for strip in (0..columns.div_ceil(LANES)).filter(|_| !sampled.is_empty()) {
                simd::vectorised(
                    #[inline(always)]
                    || strips.place(tile, strip, warp),
                );
                strips.add_octaves((sampled, self.ridged), sums, strip);
            }
            dispatch!(level, simd => write_tile(simd, sums, columns, (&mut values[west..], width)));
        }
    }
}

/// Room to sample a tile's strips of sixteen columns, one after the other.
struct Strips {
    points: Vec<Points>,
    located: Vec<Located>,
}

impl Strips {
    fn new(rows: usize) -> Self {
        Self { points: vec![Points::default(); rows], located: vec![Located::default(); rows] }
    }

    #[inline(always)]
    fn place<const N: usize>(&mut self, tile: Region, strip: usize, warp: Option<&Warp<N>>) {
        let length = LANES.min(tile.size[0] - strip * LANES);
        for (row, points) in (0..).zip(&mut self.points) {
            let start = shifted(tile.origin, [(strip * LANES) as i64, row]);
            for (lane, x) in (0u8..).zip(&mut points[0]) {
                *x = start[0] as f64 + f64::from(lane);
            }
            points[1] = [start[1] as f64; LANES];
            let Some(warp) = warp else { continue };
            for (places, pushes) in points.iter_mut().zip(&warp.pushes) {
                for (place, &push) in
                    places.iter_mut().zip(pushes.row(std::array::from_fn(|axis| start[axis % 2]), length))
                {
                    *place += warp.shift(push);
                }
            }
        }
    }

    fn add_octaves(&mut self, (octaves, ridged): (&[Octave], bool), sums: &mut [TileRow], strip: usize) {
        for octave in octaves {
            dispatch!(simd::level(), simd => {
                points::locate(simd, octave, &self.points, &mut self.located);
                points::add_octave(simd, (octave, ridged), &self.located, sums.iter_mut().map(|row| &mut row[strip]));
            });
        }
    }
}

/// Scales a tile's sums to [0, 1], into rows of `width`.
#[inline(always)]
fn write_tile<S: Simd>(simd: S, sums: &[TileRow], columns: usize, (values, width): (&mut [f32], usize)) {
    for (sums, values) in sums.iter().zip(values.chunks_mut(width)) {
        for (sum, values) in sums.iter().zip(values[..columns].chunks_mut(LANES)) {
            let unit = ((f32x16::from_slice(simd, &sum.0) + 1.0) * 0.5).max(0.0).min(1.0);
            match values.len() {
                LANES => unit.store_slice(values),
                length => values.copy_from_slice(&unit.as_slice()[..length]),
            }
        }
    }
}
