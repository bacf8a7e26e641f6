//! Temperature, from latitude and altitude.

use super::ClimateSettings;
use crate::grid::{Cell, Grid, Symmetry, Twins};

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
    twins: &Twins,
    water_level: f32,
    settings: &TemperatureSettings,
) -> Grid<f32> {
    Grid::from_slow_cells(twins.map, &|cell| {
        let at_sea = settings.north + (settings.south - settings.north) * southward(cell, twins);
        at_sea - settings.peak_cooling * altitude(height[cell], water_level)
    })
}

/// 0 in the north and 1 in the south. Twins must be equally warm, so on most symmetric maps each
/// sector has its north at the map's edge, and all share a south in the middle.
fn southward(cell: Cell, twins: &Twins) -> f32 {
    /// This much of the way round the warmest line or point is rounded off, to leave no crease.
    const ROUNDING: f64 = 0.1;
    let [width, height] = twins.map.size;
    let [x, y] = twins.offset(cell);
    let squared_way_out = match twins.symmetry {
        Symmetry::None | Symmetry::Mirror => {
            return ((cell[1] - twins.map.origin[1]) as f32 + 0.5) / height as f32;
        }
        Symmetry::Mirror4 | Symmetry::Turn2 => 4.0 * y * y / (height * height) as f64,
        Symmetry::Mirror8 | Symmetry::Turn4 => 2.0 * (x * x + y * y) / (height * height) as f64,
        Symmetry::Turn3 | Symmetry::Turn5 | Symmetry::Turn6 => {
            4.0 * (x * x + y * y) / width.min(height).pow(2) as f64
        }
    };
    let rounded = |square: f64| (square + ROUNDING * ROUNDING).sqrt() - ROUNDING;
    (1.0 - rounded(squared_way_out) / rounded(1.0)).max(0.0) as f32
}
