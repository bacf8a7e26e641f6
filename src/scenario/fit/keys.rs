//! The keys that a fit chooses.

use crate::scenario::GivenKeys;
#[cfg(any(feature = "app", test))]
use {
    crate::{error::Result, scenario::Scenario},
    toml::{Table, Value},
};

/// The keys outside `[heightmap]` that a fit may choose.
const LAND_KEYS: [&str; 7] = [
    "terrain.water_level",
    "terrain.hill_level",
    "terrain.mountain_level",
    "terrain.transition",
    "terrain.smoothing_passes",
    "terrain.max_slope",
    "rivers.threshold",
];

/// The keys in `[heightmap]` that say nothing about one file in particular, and so are kept for the next.
#[cfg(any(feature = "app", test))]
const LASTING_KEYS: [&str; 5] =
    ["heightmap.min", "heightmap.max", "heightmap.sea_level", "heightmap.nodata", "heightmap.byte_order"];

/// Whether these are the keys of a saved scenario. Every release has saved all of [`LAND_KEYS`].
pub(super) fn are_of_a_saved_scenario(given: &GivenKeys) -> bool {
    LAND_KEYS.iter().all(|key| given.contains(key))
}

/// Copies all keys that a fit may choose.
#[cfg(any(feature = "app", test))]
pub(super) fn copy_fitted(from: &Scenario, to: &mut Scenario) -> Result<()> {
    to.heightmap = from.heightmap.clone();
    to.map.symmetry = from.map.symmetry;
    to.terrain.land_share = from.terrain.land_share;
    copy(&LAND_KEYS, from, to)
}

/// The scenario without what was chosen for its present heightmap, if it has one.
#[cfg(any(feature = "app", test))]
pub(super) fn without_earlier_fit(scenario: &Scenario) -> Result<Scenario> {
    let mut next = scenario.clone();
    let has_fitted_land = scenario.heightmap.lake_area > 0 || scenario.heightmap.sea != Default::default();
    if has_fitted_land {
        copy(&LAND_KEYS, &Scenario::default(), &mut next)?;
    }
    if has_fitted_land || scenario.terrain.heightmap.is_some() {
        next.heightmap = Default::default();
        copy(&LASTING_KEYS, scenario, &mut next)?;
    }
    Ok(next)
}

/// The keys that were set by hand in the window, where no reader sees them. They are those with a value that no preset has.
#[cfg(any(feature = "app", test))]
pub(super) fn set_by_hand(scenario: &Scenario) -> Result<GivenKeys> {
    let presets = Scenario::preset_names().map(|name| Ok(Scenario::preset(name)?.settings_table()));
    let presets = presets.collect::<Result<Vec<Table>>>()?;
    let own = scenario.settings_table();
    let fields = scenario
        .heightmap
        .clone()
        .fields()
        .iter()
        .map(|field| format!("heightmap.{}", field.key))
        .collect::<Vec<_>>();
    let mut given = GivenKeys::default();
    for key in fields.iter().map(String::as_str).chain(LAND_KEYS) {
        if presets.iter().all(|preset| value_of(preset, key) != value_of(&own, key)) {
            given.insert(key);
        }
    }
    Ok(given)
}

#[cfg(any(feature = "app", test))]
fn copy(keys: &[&str], from: &Scenario, to: &mut Scenario) -> Result<()> {
    let values = from.settings_table();
    keys.iter()
        .try_for_each(|key| value_of(&values, key).map_or(Ok(()), |value| to.set(key, &value.to_string())))
}

#[cfg(any(feature = "app", test))]
fn value_of<'a>(tables: &'a Table, key: &str) -> Option<&'a Value> {
    let (table, key) = key.split_once('.')?;
    tables.get(table)?.get(key)
}
