//! Heights from noise.

use super::TerrainSettings;
use crate::{
    grid::{Grid, Region},
    noise::{Fractal, Warp},
    seed::{Seed, combine},
};

/// Heights in [0, 1], before any min-max stretch.
pub(crate) fn generate<const N: usize>(
    seed: &Seed,
    settings: &TerrainSettings,
    region: Region<N>,
) -> Grid<f32, N> {
    let heights = noise(seed, settings, region);
    if settings.exponent == 1.0 && settings.island_radius == 0.0 {
        return heights;
    }
    // The platform's `powf` may round differently from one machine to the next.
    Grid::from_cells(region, |cell| {
        libm::powf(heights[cell], settings.exponent as f32)
            * island_falloff(settings, &cell.map(|at| at as f64))
    })
}

/// The sum of the octaves, from 0 to 1.
pub(super) fn noise<const N: usize>(
    seed: &Seed,
    settings: &TerrainSettings,
    region: Region<N>,
) -> Grid<f32, N> {
    let &TerrainSettings { scale, octaves, persistence, lacunarity, .. } = settings;
    let mut fractal = Fractal::new(seed.key("height"), scale, octaves, persistence, lacunarity);
    fractal.kind = settings.noise;
    fractal.ridged = settings.ridged;
    if settings.warp > 0.0 { warped(seed, settings, &fractal, region) } else { fractal.grid(region) }
}

/// The noise, read at points that one more noise for each axis has pushed aside.
fn warped<const N: usize>(
    seed: &Seed,
    settings: &TerrainSettings,
    fractal: &Fractal,
    region: Region<N>,
) -> Grid<f32, N> {
    let pushes: [Grid<f32, N>; N] = std::array::from_fn(|axis| {
        Fractal::new(combine(seed.key("warp"), axis as u64), settings.scale, 2, 0.5, 2.0).grid(region)
    });
    fractal.warped_grid(region, Some(&Warp { pushes, reach: settings.warp }))
}

/// 1 over the inner half of the island's radius, easing to 0 at half a radius beyond it.
pub(super) fn island_falloff(settings: &TerrainSettings, cell: &[f64]) -> f32 {
    if settings.island_radius == 0.0 {
        return 1.0;
    }
    let gaps = cell.iter().zip(settings.island_centre).map(|(&at, centre)| at - centre as f64);
    let distance = gaps.map(|gap| gap * gap).sum::<f64>().sqrt();
    let outward = (distance / settings.island_radius - 0.5).clamp(0.0, 1.0);
    (1.0 - outward * outward * (3.0 - 2.0 * outward)) as f32
}

/// Maps `low` to 0 and `high` to 1. A level map is left as it is.
pub(crate) fn stretch<const N: usize>(heights: &mut Grid<f32, N>, [low, high]: [f32; 2]) {
    if high > low {
        heights.change_rows(|(): &mut (), _, row: &mut [f32]| {
            for height in row {
                *height = ((*height - low) / (high - low)).clamp(0.0, 1.0);
            }
        });
    }
}
