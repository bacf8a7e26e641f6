//! The text of a `.hashes` file. tools/platforms compiles this file for other platforms too.

use terraswarm::{Place, World};

/// FNV-1a.
fn hash(words: impl Iterator<Item = u32>) -> u64 {
    words
        .flat_map(u32::to_le_bytes)
        .fold(0xcbf2_9ce4_8422_2325, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
}

pub fn fingerprint(world: &World) -> String {
    let places = || world.region().cells().map(|cell| world.place(cell).unwrap());
    let layer =
        |name: &str, value: &dyn Fn(Place) -> u32| format!("{name} {:016x}\n", hash(places().map(value)));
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
