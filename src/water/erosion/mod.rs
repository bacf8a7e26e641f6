//! Valleys cut by running water: stream-power erosion, from coarse cells to fine ones.

mod eroding;
mod finish;

use super::lakes;
use crate::{
    grid::{Grid, Region, Twins},
    schema::settings,
    seed::{Seed, combine},
    terrain::SurfaceType,
};
use eroding::{ErodingLand, LOWEST};

/// How far beyond the map the land is eroded, so that valleys run on past its edge.
pub(crate) const MARGIN: usize = 16;

settings! {
    /// Valleys cut by running water.
    ErosionSettings {
        /// Whether running water cuts valleys into the land.
        enabled: bool = false;
        /// How hard the water cuts. At 0 it only drains the hollows.
        strength: f64 = 1.0, 0..=4;
        /// How far sediment evens out the lowlands. At 0 ridges run down to the sea.
        plains: f64 = 0.5, 0..=1;
    }
}

/// The work on one size of cell.
struct Level {
    /// The side of its cells, which halves from one level to the next.
    factor: usize,
    passes: u64,
    /// K in the stream power law.
    erodibility: f32,
    /// How far each pass moves a cell towards the mean round it.
    diffusion: f32,
}

const LEVELS: [Level; 3] = [
    Level { factor: 4, passes: 12, erodibility: 1.0, diffusion: 0.025 },
    Level { factor: 2, passes: 6, erodibility: 0.8, diffusion: 0.06 },
    Level { factor: 1, passes: 3, erodibility: 0.5, diffusion: 0.1 },
];

/// The heights after erosion. The sea, land below it and cells outside the map keep theirs.
pub(crate) fn erode(
    seed: &Seed,
    settings: &ErosionSettings,
    height: &Grid<f32>,
    surface_types: &Grid<SurfaceType>,
    twins: &Twins,
    water_level: f32,
) -> Grid<f32> {
    let map = twins.map;
    let area = map.grown(MARGIN).overlap(&height.region());
    let strength = settings.strength as f32;
    let target = above_water(height, surface_types, area, water_level);
    let work = |level: &Level, coarser: Option<ErodingLand>| {
        let key = combine(seed.key("erosion"), level.factor as u64);
        let mut eroding = ErodingLand::new(&target, level.factor, coarser, key, 0.3 * strength.min(1.0));
        let lakes = surface_types.coarsened(area, level.factor, |kind| f32::from(kind == SurfaceType::Lake));
        let erodibility = eroding.erodibility(lakes, level.erodibility * strength, key);
        for pass in 0..level.passes {
            eroding.uplift();
            eroding.incise(&erodibility, combine(key, pass));
            eroding.diffuse(level.diffusion * strength.min(1.0));
            eroding.repeat_valleys(twins.symmetry, combine(key, pass));
        }
        eroding
    };
    let eroding =
        LEVELS[1..].iter().fold(work(&LEVELS[0], None), |coarser, level| work(level, Some(coarser)));
    let eroded =
        eroding.finish(settings.plains as f32, strength.min(1.0), twins.symmetry).moved_to(area.origin);
    merged(height, surface_types, &eroded, map, water_level)
}

/// Eroded land that has been built on, with a way out cut for each hollow that this has made.
pub(crate) fn drain(
    height: &Grid<f32>,
    surface_types: &Grid<SurfaceType>,
    twins: &Twins,
    water_level: f32,
) -> Grid<f32> {
    let area = twins.map.grown(MARGIN).overlap(&height.region());
    // Land that is taken over from no coarser land is drained at once.
    let land = ErodingLand::new(&above_water(height, surface_types, area, water_level), 1, None, 0, 0.0);
    merged(
        height,
        surface_types,
        &land.into_heights(twins.symmetry).moved_to(area.origin),
        twins.map,
        water_level,
    )
}

/// The heights of `area` above the water level. Cells that do not erode have 0.
fn above_water(
    height: &Grid<f32>,
    surface_types: &Grid<SurfaceType>,
    area: Region,
    water_level: f32,
) -> Grid<f32> {
    Grid::from_cells(area, |cell| {
        // A heightmap's cells without data erode like land. As outlets they would pull the land down.
        let is_fixed = surface_types[cell] == SurfaceType::Sea || height[cell] < water_level;
        if is_fixed { 0.0 } else { (height[cell] - water_level).max(LOWEST) }
    })
}

/// `height` with the eroded land in it, which fades back to the old land in the margin's outer half.
/// Lakes are level again.
fn merged(
    height: &Grid<f32>,
    surface_types: &Grid<SurfaceType>,
    eroded: &Grid<f32>,
    map: Region,
    water_level: f32,
) -> Grid<f32> {
    let mut merged = Grid::from_slow_cells(height.region(), &|cell| {
        let Some(above_water) =
            eroded.get(cell).filter(|&above| above > 0.0 && surface_types[cell] != SurfaceType::Outside)
        else {
            return height[cell];
        };
        let new = (water_level + above_water).min(1.0);
        let nearest = map.nearest(cell);
        let beyond = (cell[0] - nearest[0]).abs().max((cell[1] - nearest[1]).abs());
        new + (height[cell] - new) * (2.0 * beyond as f32 / MARGIN as f32 - 1.0).max(0.0)
    });
    lakes::settle(&mut merged, surface_types, eroded.region(), water_level);
    merged
}
