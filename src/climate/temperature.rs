//! Temperature, from latitude and altitude.

use super::ClimateSettings;
use crate::grid::{Grid, Region};

/// How much colder the air is for each metre of altitude, in °C.
const LAPSE_RATE: f64 = 0.0065;

/// The settings that temperature depends on, all in °C.
#[derive(Clone, PartialEq)]
pub(crate) struct TemperatureSettings {
    north: f32,
    south: f32,
    /// How much colder it is at height 1 than at sea level.
    peak_cooling: f32,
}

impl TemperatureSettings {
    pub fn new(climate: &ClimateSettings) -> Self {
        Self {
            north: climate.north_temperature as f32,
            south: climate.south_temperature as f32,
            peak_cooling: (LAPSE_RATE * climate.peak_altitude) as f32,
        }
    }
}

/// 0 at the water level and below it, and 1 at height 1.
#[inline(always)]
pub(super) fn altitude(height: f32, water_level: f32) -> f32 {
    (height - water_level).max(0.0) / (1.0 - water_level).max(f32::EPSILON)
}

/// The year's mean, in °C.
pub(crate) fn temperature(
    height: &Grid<f32>,
    map: Region,
    water_level: f32,
    settings: &TemperatureSettings,
) -> Grid<f32> {
    Grid::from_cells(map, |cell| {
        let southward = ((cell[1] - map.origin[1]) as f32 + 0.5) / map.size[1] as f32;
        let at_sea = settings.north + (settings.south - settings.north) * southward;
        at_sea - settings.peak_cooling * altitude(height[cell], water_level)
    })
}
