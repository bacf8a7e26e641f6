//! The embedded scenarios.

use super::Scenario;
use crate::error::{Result, bad_input};

pub(crate) struct Preset {
    pub name: &'static str,
    text: &'static str,
}

#[cfg(feature = "app")]
impl Preset {
    /// The file's opening comment.
    pub fn summary(&self) -> &'static str {
        self.text.lines().next().unwrap_or_default().trim_start_matches("# ")
    }
}

macro_rules! presets {
    ($($name:literal),*) => {
        &[$(Preset { name: $name, text: include_str!(concat!("../../assets/presets/", $name, ".toml")) }),*]
    };
}

pub(crate) const PRESETS: &[Preset] = presets!(
    "default",
    "classic",
    "simulopolis",
    "continents",
    "archipelago",
    "alpine",
    "skirmish",
    "tournament",
    "realm",
    "duel",
    "alliances",
    "league",
    "freeciv",
    "wesnoth"
);

impl Scenario {
    /// An embedded scenario, by one of [`Scenario::preset_names`].
    pub fn preset(name: &str) -> Result<Self> {
        let preset =
            PRESETS.iter().find(|preset| preset.name.eq_ignore_ascii_case(name)).ok_or_else(|| {
                bad_input!(
                    "there is no preset \"{name}\"; choose one of {}",
                    Self::preset_names().collect::<Vec<_>>().join(", ")
                )
            })?;
        let mut scenario = Self::default();
        scenario.merge_toml(preset.text)?;
        Ok(scenario)
    }

    /// The names of the embedded scenarios.
    pub fn preset_names() -> impl Iterator<Item = &'static str> {
        PRESETS.iter().map(|preset| preset.name)
    }
}
