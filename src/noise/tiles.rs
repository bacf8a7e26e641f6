//! Sums octaves of OpenSimplex2S over a band of a map, one tile after the other.

use super::{
    Warp,
    octave::Octave,
    points::{self, LatticePoints, Points},
    splat::{self, MAX_FREQUENCY, RowTerms},
    tile_row::{LANES, TILE_COLUMNS, TileRow},
};
use crate::{
    grid::{Region, shifted, zeroed},
    simd::{dispatch, vectorised},
};
use fearless_simd::{f32x16, prelude::*};

/// Fills `values` with the noise of a band that is no higher than a tile, scaled to [0, 1].
/// The octaves run from the broadest to the finest.
pub(super) fn fill_band<const N: usize>(
    octaves: &[Octave],
    ridged: bool,
    band: Region,
    warp: Option<&Warp<N>>,
    values: &mut [f32],
) {
    let [width, height] = band.size;
    let can_splat = |octave: &Octave| !ridged && warp.is_none() && octave.frequency <= MAX_FREQUENCY;
    let (splatted, sampled) = octaves.split_at(octaves.partition_point(can_splat));
    let mut sums = Vec::new();
    let mut sampler = StripSampler::new(if sampled.is_empty() { 0 } else { height });
    let mut terms = [RowTerms::default(); LANES];
    for west in (0..width).step_by(TILE_COLUMNS) {
        let columns = TILE_COLUMNS.min(width - west);
        let tile = Region::new(shifted(band.origin, [west as i64, 0]), [columns, height]);
        let sums = zeroed(&mut sums, height);
        for octave in splatted {
            dispatch!(simd => splat::add_octave(simd, octave, tile, sums, &mut terms));
        }
        for strip in (0..columns.div_ceil(LANES)).filter(|_| !sampled.is_empty()) {
            vectorised(
                #[inline(always)]
                || sampler.move_to(tile, strip, warp),
            );
            sampler.add_octaves(sampled, ridged, sums, strip);
        }
        dispatch!(simd => write_tile(simd, sums, columns, &mut values[west..], width));
    }
}

/// Samples a tile's strips point by point, one strip after the other.
struct StripSampler {
    /// For each row of the strip, where its cells are sampled, in world coordinates.
    points: Vec<Points>,
    /// The same points on the current octave's lattice.
    on_lattice: Vec<LatticePoints>,
}

impl StripSampler {
    fn new(rows: usize) -> Self {
        Self { points: vec![Points::default(); rows], on_lattice: vec![LatticePoints::default(); rows] }
    }

    /// Sets the points to the cells of one strip of a tile, moved by the warp.
    #[inline(always)]
    fn move_to<const N: usize>(&mut self, tile: Region, strip: usize, warp: Option<&Warp<N>>) {
        let length = LANES.min(tile.size[0] - strip * LANES);
        for (row, points) in (0..).zip(&mut self.points) {
            let start = shifted(tile.origin, [(strip * LANES) as i64, row]);
            for (lane, x) in (0u8..).zip(&mut points[0]) {
                *x = start[0] as f64 + f64::from(lane);
            }
            points[1] = [start[1] as f64; LANES];
            let Some(warp) = warp else { continue };
            // N is 2 whenever this runs, but the compiler cannot know that.
            let start = std::array::from_fn(|axis| start[axis % 2]);
            for (coordinates, pushes) in points.iter_mut().zip(&warp.pushes) {
                for (coordinate, &push) in coordinates.iter_mut().zip(pushes.row(start, length)) {
                    *coordinate += warp.shift(push);
                }
            }
        }
    }

    /// Adds the octaves at the points to one strip of a tile's sums.
    fn add_octaves(&mut self, octaves: &[Octave], ridged: bool, sums: &mut [TileRow], strip: usize) {
        for octave in octaves {
            dispatch!(simd => {
                points::locate(simd, octave, &self.points, &mut self.on_lattice);
                let strip_sums = sums.iter_mut().map(|row| &mut row.0[strip]);
                points::add_octave(simd, octave, ridged, &self.on_lattice, strip_sums);
            });
        }
    }
}

/// Scales a tile's sums to [0, 1], and writes them to the first `columns` of each row of `values`.
#[inline(always)]
fn write_tile<S: Simd>(simd: S, sums: &[TileRow], columns: usize, values: &mut [f32], row_length: usize) {
    for (sums, values) in sums.iter().zip(values.chunks_mut(row_length)) {
        for (sum, values) in sums.0.iter().zip(values[..columns].chunks_mut(LANES)) {
            let scaled = ((f32x16::from_slice(simd, sum) + 1.0) * 0.5).max(0.0).min(1.0);
            match values.len() {
                LANES => scaled.store_slice(values),
                length => values.copy_from_slice(&scaled.as_slice()[..length]),
            }
        }
    }
}
