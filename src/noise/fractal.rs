//! Fractal noise: a sum of ever finer octaves.

use super::{NoiseKind, Warp, octave::Octave, tile_row::TILE_ROWS, tiles::fill_band};
use crate::{
    grid::{Grid, Region},
    seed::combine,
};
use std::{array::from_fn, iter::successors};

/// A sum of octaves, scaled to [0, 1].
#[derive(Clone, Debug)]
pub(crate) struct Fractal {
    /// From the broadest to the finest.
    octaves: Vec<Octave>,
    pub kind: NoiseKind,
    /// Whether each octave is folded at zero, which gives sharp crests.
    pub ridged: bool,
}

impl Fractal {
    /// The first octave has a wavelength of `scale` cells. Each further one is `lacunarity` times as
    /// fine, and `persistence` times as strong.
    pub fn new(key: u64, scale: f64, octaves: u32, persistence: f64, lacunarity: f64) -> Self {
        let powers = |base: f64| successors(Some(1.0), move |power| Some(power * base));
        let total_weight: f64 = powers(persistence).take(octaves as usize).sum();
        let octaves = (0..octaves).zip(powers(persistence)).zip(powers(lacunarity));
        let octaves = octaves.map(|((index, weight), fineness)| {
            Octave::new(combine(key, index.into()), fineness / scale, (weight / total_weight) as f32)
        });
        Self { octaves: octaves.collect(), kind: NoiseKind::default(), ridged: false }
    }

    /// The noise at a point, in world coordinates.
    // This does not vectorise, so a copy in each of the grid's SIMD paths would only lengthen the build.
    #[inline(never)]
    fn at<const N: usize>(&self, point: [f64; N]) -> f32 {
        let mut sum = 0.0;
        for octave in &self.octaves {
            let in_noise: [f64; N] = from_fn(|axis| point[axis] * octave.frequency + octave.offset(axis));
            let noise = self.kind.sample(octave.seed, in_noise);
            sum += octave.amplitude * if self.ridged { 1.0 - 2.0 * noise.abs() } else { noise };
        }
        ((sum + 1.0) * 0.5).clamp(0.0, 1.0)
    }

    /// The noise at each cell of a region.
    pub fn grid<const N: usize>(&self, region: Region<N>) -> Grid<f32, N> {
        self.warped_grid(region, None)
    }

    /// The noise at each cell of a region, after the warp has moved that cell.
    pub fn warped_grid<const N: usize>(&self, region: Region<N>, warp: Option<&Warp<N>>) -> Grid<f32, N> {
        match (region.origin.as_slice(), region.size.as_slice()) {
            // Only OpenSimplex2S in two dimensions has a vectorised form.
            (&[x, y], &[width, _]) if self.kind == NoiseKind::OpenSimplex2S => {
                Grid::from_bands(region, TILE_ROWS, |first_row, values| {
                    let band = Region::new([x, y + first_row as i64], [width, values.len() / width]);
                    fill_band(&self.octaves, self.ridged, band, warp, values);
                })
            }
            _ => Grid::from_cells(region, |cell| {
                let shift = |axis: usize| warp.map_or(0.0, |warp| warp.shift(warp.pushes[axis][cell]));
                self.at::<N>(from_fn(|axis| cell[axis] as f64 + shift(axis)))
            }),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{noise::open_simplex_2s, seed::unit, simd};
    use opensimplex2::smooth::noise2;

    #[test]
    fn point_noise_equals_the_reference_near_and_far() {
        for trial in 0..60_000 {
            let reach = [3.0, 1e3, 1e6, 1e9][trial as usize % 4];
            let [x, y] = [1, 2].map(|axis| (unit(combine(trial, axis)) * 2.0 - 1.0) * reach);
            let seed = combine(trial, 0);
            let ours = open_simplex_2s::sample(seed, x, y);
            let theirs = noise2(seed as i64, x, y);
            assert!((ours - theirs).abs() < 1e-5, "at {x}, {y}: {ours} against {theirs}");
        }
    }

    #[test]
    fn grid_noise_equals_the_reference_at_every_scale() {
        for origin in [[0, 0], [-150, -40], [1_000_000_000, -1_000_000_000]] {
            for scale in [1.0, 2.0, 5.5, 31.0, 700.0, 1e6] {
                let fractal = Fractal::new(7, scale, 1, 0.5, 2.0);
                let octave = &fractal.octaves[0];
                let grid = fractal.grid(Region::new(origin, [277, 70]));
                for cell in grid.region().cells() {
                    let [x, y] = [0, 1].map(|axis| cell[axis] as f64 / scale + octave.offset(axis));
                    let error = (grid[cell] * 2.0 - 1.0 - noise2(octave.seed as i64, x, y)).abs();
                    assert!(error < 1e-5, "off by {error} at {cell:?}, scale {scale}");
                }
            }
        }
    }

    #[test]
    fn ridged_and_warped_grids_have_the_bits_of_single_points_on_every_path() {
        for (level, origin, scale) in simd::forced::levels()
            .into_iter()
            .flat_map(|level| [(level, [-20, 9], 90.0), (level, [1_000_000_000, -1_000_000_000], 1.5)])
        {
            let region = Region::new(origin, [141, 66]);
            let pushes = [1, 2].map(|key| Fractal::new(key, 30.0, 2, 0.5, 2.0).grid(region));
            let warp = Warp { pushes, reach: 40.0 };
            for (ridged, warp) in [(true, None), (true, Some(&warp)), (false, Some(&warp))] {
                let fractal = Fractal { ridged, ..Fractal::new(3, scale, 16, 0.9, 3.7) };
                let grid = simd::forced::run(level, 1, || fractal.warped_grid(region, warp));
                for cell in region.cells() {
                    let push = |axis: usize| warp.map_or(0.0, |warp| warp.pushes[axis][cell] * 2.0 - 1.0);
                    let point = [0, 1].map(|axis| cell[axis] as f64 + 40.0 * f64::from(push(axis)));
                    assert_eq!(grid[cell].to_bits(), fractal.at(point).to_bits(), "{cell:?} on {level:?}");
                }
            }
        }
    }

    #[test]
    fn the_grid_path_equals_the_point_path_over_many_octaves() {
        let fractal = Fractal::new(3, 50.0, 8, 0.6, 2.1);
        let grid = fractal.grid(Region::new([-20, 9], [50, 70]));
        for cell in grid.region().cells() {
            assert!((grid[cell] - fractal.at(cell.map(|value| value as f64))).abs() < 1e-5);
        }
    }
}
