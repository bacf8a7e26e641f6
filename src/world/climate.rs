//! The stages of the climate and the rivers, which feed each other.

use super::stage::{Stages, stage};
use crate::{
    climate::{self, Climate, RainSettings, TemperatureSettings},
    grid::Grid,
    scenario::Scenario,
    shared::Shared,
    terrain::Terrain,
    water::Rivers,
};

/// The rivers, if the scenario has any. Without `rainfall`, every cell feeds them alike.
pub(super) fn rivers(
    stages: &Stages,
    scenario: &Scenario,
    terrain: &Shared<Terrain>,
    rainfall: Option<Shared<Grid<f32>>>,
) -> Option<Shared<Rivers>> {
    let twins = scenario.map.twins();
    let settings = &scenario.rivers;
    settings.enabled.then(|| {
        stage!(stages, "rivers", |terrain, twins, settings, rainfall| {
            Rivers::new(terrain, twins, settings, rainfall.as_deref())
        })
    })
}

/// Rain feeds the rivers, and they water the vegetation on their banks.
pub(super) fn climate_and_rivers(
    stages: &Stages,
    scenario: &Scenario,
    terrain: &Shared<Terrain>,
) -> (Climate, Option<Shared<Rivers>>) {
    climate(stages, scenario, terrain, &|rainfall| rivers(stages, scenario, terrain, Some(rainfall)))
}

/// The climate, with the rivers that `rivers_from` gives for its rainfall.
pub(super) fn climate(
    stages: &Stages,
    scenario: &Scenario,
    terrain: &Shared<Terrain>,
    rivers_from: &dyn Fn(Shared<Grid<f32>>) -> Option<Shared<Rivers>>,
) -> (Climate, Option<Shared<Rivers>>) {
    let twins = scenario.map.twins();
    let water_level = scenario.terrain.water_level as f32;
    let height = &terrain.height;
    let settings = TemperatureSettings::new(&scenario.climate);
    let temperature = stage!(stages, "temperature", |height, twins, water_level, settings| {
        climate::temperature(height, twins, *water_level, settings)
    });

    let settings = RainSettings::new(&scenario.climate);
    let rainfall = stage!(stages, "rainfall", |terrain, twins, water_level, settings| {
        climate::rainfall(terrain, twins, *water_level, settings)
    });
    let rivers = rivers_from(rainfall.clone());

    let seed = &scenario.seed;
    let desert = scenario.climate.desert_temperature as f32;
    let vegetation =
        stage!(stages, "vegetation", |seed, twins, terrain, temperature, rainfall, rivers, desert| {
            climate::vegetation(seed, twins, terrain, temperature, rainfall, rivers.as_deref(), *desert)
        });
    (Climate { temperature, rainfall, vegetation }, rivers)
}
