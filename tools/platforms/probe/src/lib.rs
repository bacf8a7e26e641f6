//! Makes worlds from files in memory, and says what came out, so that platforms can be compared.

#[path = "../../../../tests/core/stable_worlds/fingerprint.rs"]
mod fingerprint;

use terraswarm::{Export, Format, MemoryFolder, Result, Scenario, World};
#[cfg(target_family = "wasm")]
use wasm_bindgen::prelude::wasm_bindgen;

/// Scenarios and their heightmaps.
#[cfg_attr(target_family = "wasm", wasm_bindgen)]
#[derive(Default)]
pub struct Probe(MemoryFolder);

#[cfg_attr(target_family = "wasm", wasm_bindgen)]
impl Probe {
    pub fn new() -> Self {
        Self::default()
    }

    /// The instruction set that is chosen here, by the call with which the library chooses it.
    pub fn instruction_set() -> String {
        format!("{:?}", fearless_simd::Level::new()).chars().take_while(char::is_ascii_alphanumeric).collect()
    }

    pub fn add(&self, name: &str, bytes: &[u8]) {
        self.0.add(name, bytes);
    }

    /// What a scenario's `.hashes` file should hold, or else the error.
    pub fn hashes(&self, scenario: &[u8]) -> String {
        self.world(scenario)
            .map_or_else(|error| format!("{error}\n"), |world| fingerprint::fingerprint(&world))
    }

    /// A zip of these formats, whose names are separated by commas.
    pub fn export(&self, scenario: &[u8], formats: &str) -> Vec<u8> {
        let world = self.world(scenario).unwrap();
        let formats: Vec<Format> = formats.split(',').map(|name| name.parse().unwrap()).collect();
        Export::new("", &formats).to_zip(&world, &world.search().unwrap()).unwrap().0
    }

    fn world(&self, scenario: &[u8]) -> Result<World> {
        World::generate(&Scenario::load(self.0.add("scenario.toml", scenario))?)
    }
}
