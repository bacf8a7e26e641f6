//! The text of a `.hashes` file. tools/platforms compiles this file for other platforms too.

use terraswarm::{Cell, Place, Report, World};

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
    let lines = layers.into_iter().chain(sites).chain(climate(world)).chain(added_resources(world, &report));
    lines.collect()
}

fn climate(world: &World) -> Vec<String> {
    let layer = |name: &str, value: &dyn Fn(Cell) -> Option<u32>| {
        let values: Vec<u32> = world.region().cells().map(value).collect::<Option<_>>()?;
        Some(format!("{name} {:016x}\n", hash(values.into_iter())))
    };
    let layers = [
        layer("temperature", &|cell| world.temperature(cell).map(f32::to_bits)),
        layer("rainfall", &|cell| world.rainfall(cell).map(f32::to_bits)),
        layer("vegetation", &|cell| world.vegetation(cell).map(|vegetation| vegetation as u32)),
    ];
    layers.into_iter().flatten().collect()
}

/// What a search for balanced starts has put on the map.
fn added_resources(world: &World, report: &Report) -> Vec<String> {
    let deposit = |what: &str, resource: &str, cells: &[Cell]| {
        format!("{what} {resource} {:016x}\n", hash(cells.as_flattened().iter().map(|&at| at as u32)))
    };
    let mut lines = Vec::new();
    for top_up in report.top_ups.iter().flatten() {
        lines.push(deposit(&format!("top_up {}", top_up.site), &top_up.resource, &top_up.cells));
    }
    for prize in report.prizes.iter().flatten() {
        lines.push(deposit("prize", &prize.resource, &prize.cells));
    }
    if world.scenario().balance.deal {
        let dealt = world.with_result(report);
        let resources = dealt.region().cells().map(|cell| dealt.place(cell).unwrap().resources);
        lines.push(format!("dealt {:016x}\n", hash(resources)));
    }
    lines
}
