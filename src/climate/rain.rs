//! Wind that takes up moisture over water, and drops it where the land rises.

use super::{ClimateSettings, temperature::altitude};
use crate::{
    grid::{Blend, Cell, Grid, Meander, Twins},
    terrain::{Biome, SurfaceType, Terrain},
};

/// The wind is followed on at most this many cells a side.
const MAX_SIDE: usize = 512;
/// The humidity of a wind that enters the map over land.
const INLAND_HUMIDITY: f32 = 0.6;
/// Land gives moisture back to air that is drier than this.
const LAND_HUMIDITY: f32 = 0.35;

/// The settings that rainfall depends on.
#[derive(Clone, PartialEq)]
pub(crate) struct RainSettings {
    /// Where the wind comes from, in degrees clockwise from north.
    wind: f64,
    /// The mean rainfall on land, in millimetres a year.
    mean: f32,
    /// How much rain a rising slope wrings from the wind.
    shadow: f32,
    /// Over this many cells of level land, the wind loses most of its moisture.
    reach: f32,
}

impl RainSettings {
    pub fn new(climate: &ClimateSettings) -> Self {
        Self {
            wind: climate.wind,
            mean: climate.rainfall as f32,
            shadow: climate.rain_shadow as f32,
            reach: climate.moisture_reach as f32,
        }
    }
}

/// The air over one coarse cell.
#[derive(Clone, Copy)]
struct Air {
    /// From 0 for dry to 1 for saturated.
    humidity: f32,
    /// That of the ground below it, from 0 at sea level to 1.
    altitude: f32,
}

/// Each cell's rainfall, in millimetres a year.
pub(crate) fn rainfall(
    terrain: &Terrain,
    twins: &Twins,
    water_level: f32,
    settings: &RainSettings,
) -> Grid<f32> {
    let map = twins.map;
    let factor = map.size[0].max(map.size[1]).div_ceil(MAX_SIDE).max(4);
    let ground = terrain.height.coarsened(map, factor, |height| altitude(height, water_level)).blurred(8);
    let water = match &terrain.surface_types {
        Some(surface_types) => surface_types
            .coarsened(map, factor, |kind| f32::from(matches!(kind, SurfaceType::Sea | SurfaceType::Lake))),
        None => terrain.biome.coarsened(map, factor, |biome| f32::from(biome == Biome::Water)),
    };
    let mut rain = blow(&ground, &water, factor as f32, settings).blurred(4).refined(map, factor);
    if twins.is_symmetric() {
        // Every twin gets the rain of sector 0, and so has a wind of its own.
        let width = map.size[0].min(map.size[1]) as f64 / 6.0;
        rain = Blend { twins, width, meander: Meander { key: 0, reach: width } }.mean(&rain);
        twins.equalise(&mut rain);
    }
    let cells = rain.values().iter().zip(terrain.biome.rows(map).flatten());
    let on_land = cells.filter(|(_, biome)| **biome != Biome::Water);
    let (sum, count) =
        on_land.fold((0.0, 0.0), |(sum, count), (&rain, _)| (sum + f64::from(rain), count + 1.0));
    let scale = settings.mean * if sum > 0.0 { (count / sum) as f32 } else { 1.0 };
    rain.values_mut().iter_mut().for_each(|rain| *rain *= scale);
    rain
}

/// Sweeps the air across the grid, a row or column at a time, and gives the rain that falls.
/// `ground` has altitudes, and `water` the share of each cell that is water. Saturated air on level ground rains 1.
fn blow(ground: &Grid<f32>, water: &Grid<f32>, cell_size: f32, settings: &RainSettings) -> Grid<f32> {
    let (sine, cosine) = libm::sincos(settings.wind * (std::f64::consts::PI / 180.0));
    let heading = [-sine as f32, cosine as f32];
    // The air advances along the axis that is nearer to its heading.
    let along = usize::from(heading[1].abs() > heading[0].abs());
    let [lines, breadth] = [along, 1 - along].map(|axis| ground.region().size[axis]);
    let cell = |line: usize, place: usize| -> Cell {
        let line = if heading[along] > 0.0 { line } else { lines - 1 - line };
        if along == 0 { [line as i64, place as i64] } else { [place as i64, line as i64] }
    };
    // From one line to the next: how far the air drifts sideways, and what share of its reach it travels.
    let drift = heading[1 - along] / heading[along].abs();
    let step = cell_size / heading[along].abs() / settings.reach;
    let entering = |place| INLAND_HUMIDITY + (1.0 - INLAND_HUMIDITY) * water[cell(0, place)];
    // The air over the line before.
    let mut air: Vec<Air> = (0..breadth)
        .map(|place| Air { humidity: entering(place), altitude: ground[cell(0, place)] })
        .collect();
    let mut rain = ground.clone();
    for line in 0..lines {
        let upwind = |place: f32, part: fn(Air) -> f32| {
            let at = (place - drift).clamp(0.0, (breadth - 1) as f32);
            let [before, after] = [0, 1].map(|step| part(air[(at as usize + step).min(breadth - 1)]));
            before + (after - before) * (at - at.floor())
        };
        let pass_over = |place: usize| {
            let cell = cell(line, place);
            let at = place as f32;
            // Eddies mix the air sideways, so that shadows fade rather than streak.
            let [left, middle, right] = [at - 1.0, at, at + 1.0].map(|at| upwind(at, |air| air.humidity));
            let humidity = (left + middle + right) / 3.0;
            let lift = settings.shadow * (ground[cell] - upwind(at, |air| air.altitude)) / step;
            let intensity = if lift > 0.0 { 1.0 + lift } else { 0.4 + 0.6 / (1.0 - lift) };
            rain.set(cell, humidity * intensity);
            let kept = humidity / (1.0 + intensity * step * (1.0 - water[cell]));
            let uptake = 3.0 * water[cell] * (1.0 - kept) + (LAND_HUMIDITY - kept).max(0.0);
            Air { humidity: kept + uptake * step / (1.0 + 4.0 * step), altitude: ground[cell] }
        };
        air = (0..breadth).map(pass_over).collect();
    }
    rain
}
