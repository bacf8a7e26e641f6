//! Saved scenarios give the same world in every release.
//!
//! Never edit the files in tests/scenarios or their hashes. A new release adds its own.

use crate::support::places;
use std::{fs, path::Path};
use terraswarm::{Place, Scenario, World};

/// FNV-1a.
fn hash(words: impl Iterator<Item = u32>) -> u64 {
    words
        .flat_map(u32::to_le_bytes)
        .fold(0xcbf2_9ce4_8422_2325, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
}

fn fingerprint(world: &World) -> String {
    let layer = |name: &str, value: &dyn Fn(Place) -> u32| {
        format!("{name} {:016x}\n", hash(places(world).map(value)))
    };
    let report = world.search().unwrap();
    let sites = report.sites.iter().map(|site| format!("site {} {} {}\n", site.x, site.y, site.fitness));
    let routes = hash(report.routes.iter().flat_map(|route| route.cells.as_flattened()).map(|&at| at as u32));
    let layers = [
        layer("height", &|place| place.height.to_bits()),
        layer("slope", &|place| place.slope.to_bits()),
        layer("biome", &|place| place.biome as u32),
        layer("cover", &|place| world.cover(place.cell).unwrap() as u32),
        layer("resources", &|place| place.resources),
        layer("river", &|place| world.is_river(place.cell).into()),
        layer("water_distance", &|place| place.water_distance.to_bits()),
        layer("fitness", &|place| world.fitness()[place.cell].to_bits()),
        format!("iterations {}\nroutes {routes:016x}\n", report.iterations),
    ];
    layers.into_iter().chain(sites).collect()
}

#[test]
fn saved_scenarios_reproduce_their_layers_and_sites() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/scenarios");
    assert!(Scenario::preset_names().all(|name| folder.join(name).with_extension("toml").exists()));
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut differences = String::new();
    for path in paths.filter(|path| path.extension().unwrap() == "toml") {
        let found = fingerprint(&World::generate(&Scenario::load(&path).unwrap()).unwrap());
        let expected = fs::read_to_string(path.with_extension("hashes")).unwrap_or_default();
        if !found.lines().eq(expected.lines()) {
            differences += &format!("{} now gives:\n{found}\n", path.display());
        }
    }
    assert!(differences.is_empty(), "{differences}");
}
