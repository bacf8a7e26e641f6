//! Temperature, rainfall and vegetation.

mod rain;
mod settings;
mod temperature;
mod vegetation;

pub(crate) use rain::{RainSettings, rainfall};
pub use settings::ClimateSettings;
pub(crate) use temperature::{TemperatureSettings, temperature};
pub(crate) use vegetation::vegetation;
pub use vegetation::{Vegetation, Vegetations};

use crate::{grid::Grid, shared::Shared};

/// The climate of a map's cells.
#[derive(Clone)]
pub(crate) struct Climate {
    /// The year's mean, in °C.
    pub temperature: Shared<Grid<f32>>,
    /// In millimetres a year.
    pub rainfall: Shared<Grid<f32>>,
    pub vegetation: Shared<Grid<Vegetation>>,
}
