//! Symmetric maps, checked against mirrors and turns that are written out here.

use crate::support::{Folder, places, scenario, world};
use terraswarm::{
    Biome, Cell, Layers, Region, Scenario, World,
    settings::{Stroke, Tool},
};

const EVERYTHING: &str = "erosion.enabled=true lakes.enabled=true lakes.min_size=6 lakes.max_share=0.03 \
    climate.enabled=true cover.enabled=true rivers.threshold=25 terrain.scale=40 resources.wood.value=8.3";

/// A mirror or a turn, from a column and row to another. It is also given the last column and row.
type Image = fn(Cell, Cell) -> Cell;
const WEST_EAST: Image = |[x, y], [east, _]| [east - x, y];
const NORTH_SOUTH: Image = |[x, y], [_, south]| [x, south - y];
const DIAGONAL: Image = |[x, y], _| [y, x];
const HALF_TURN: Image = |[x, y], [east, south]| [east - x, south - y];
const QUARTER_TURN: Image = |[x, y], [east, _]| [east - y, x];

const EXACT: [(&str, &[Image]); 5] = [
    ("mirror", &[WEST_EAST]),
    ("mirror4", &[WEST_EAST, NORTH_SOUTH]),
    ("mirror8", &[WEST_EAST, DIAGONAL]),
    ("turn2", &[HALF_TURN]),
    ("turn4", &[QUARTER_TURN]),
];

fn layers_at(world: &World, cell: Cell) -> [(&'static str, u32); 13] {
    let place = world.place(cell).unwrap();
    [
        ("height", place.height.to_bits()),
        ("slope", place.slope.to_bits()),
        ("biome", place.biome as u32),
        ("lake", world.is_lake(cell).into()),
        ("river", world.is_river(cell).into()),
        ("temperature", world.temperature(cell).map_or(0, f32::to_bits)),
        ("rainfall", world.rainfall(cell).map_or(0, f32::to_bits)),
        ("vegetation", world.vegetation(cell).unwrap_or_default() as u32),
        ("cover", world.cover(cell).unwrap() as u32),
        ("resources", place.resources),
        ("stock", place.stock.to_bits()),
        ("water distance", place.water_distance.to_bits()),
        ("fitness", world.fitness()[cell].to_bits()),
    ]
}

fn assert_symmetric(world: &World, images: &[Image]) {
    let [west, north] = world.region().origin();
    let last = world.region().size().map(|side| side as i64 - 1);
    for cell in world.region().cells() {
        for image in images {
            let [x, y] = image([cell[0] - west, cell[1] - north], last);
            let map = &world.scenario().map;
            assert_eq!(
                layers_at(world, cell),
                layers_at(world, [x + west, y + north]),
                "{cell:?} on {map:?}"
            );
        }
    }
}

fn assert_lakes_are_level(world: &World) {
    for place in places(world).filter(|place| world.is_lake(place.cell)) {
        let [x, y] = place.cell;
        for next in [[x + 1, y], [x, y + 1]].into_iter().filter(|&next| world.is_lake(next)) {
            assert_eq!(world.place(next).unwrap().height, place.height);
        }
    }
}

/// One stroke of every tool, each of which crosses a border between sectors.
fn paint(scenario: &mut Scenario) {
    let [x, y] = scenario.map.origin.map(|at| at as f64);
    let tools =
        [Tool::Raise, Tool::Lower, Tool::Flatten, Tool::Smooth, Tool::Deposit, Tool::Erase, Tool::KeepOut];
    for (step, tool) in (0..).map(f64::from).zip(tools) {
        let mut stroke = Stroke::new(tool, [[x + 9.3, y + 5.1 * step], [x + 47.7, y + 30.0 - 3.0 * step]]);
        stroke.radius = if tool == Tool::KeepOut { 1.5 } else { 6.0 };
        stroke.resource = Some("coal".to_owned());
        scenario.strokes.push(stroke).unwrap();
    }
}

#[test]
fn every_layer_equals_its_image_on_even_and_odd_sizes_at_any_origin() {
    for (name, images) in EXACT {
        for (seed, side) in [1, 2, 3, 70, 71, 72, 73].into_iter().enumerate() {
            let height = if matches!(name, "turn4" | "mirror8") { side } else { side + seed % 3 };
            let origin = [[0, 0], [-37, 1001], [999_999_000, -999_999_000]][seed % 3];
            for extras in ["terrain.island_radius=90 terrain.normalise=true", EVERYTHING] {
                let mut scenario = scenario(&format!(
                    "{extras} seed={seed} map.symmetry={name} map.width={side} map.height={height} \
                     fitness.allow_water=true fitness.never_vegetation=[]"
                ));
                scenario.map.origin = origin;
                scenario.terrain.island_centre = [origin[0] + 20, origin[1] + 10];
                if side > 71 {
                    paint(&mut scenario);
                }
                let world = World::generate(&scenario).unwrap();
                assert_symmetric(&world, images);
                assert_lakes_are_level(&world);
            }
        }
    }
}

#[test]
fn a_stroke_is_stored_once_and_lifts_each_twin_once() {
    let plain = world("map.symmetry=mirror4 map.width=65 map.height=65");
    let mut scenario = plain.scenario().clone();
    // The second point is on a mirror, where the stroke overlaps its twin.
    scenario.strokes.push(Stroke::new(Tool::Raise, [[10.0, 50.0], [32.0, 50.0]])).unwrap();
    let painted = plain.regenerate(&scenario).unwrap();
    assert_eq!(painted.scenario().strokes.len(), 1);
    for cell in [[10, 50], [54, 50], [10, 14], [54, 14], [32, 50], [32, 14]] {
        let rise = painted.place(cell).unwrap().height - plain.place(cell).unwrap().height;
        assert!((rise - 0.1).abs() < 1e-6, "{rise} at {cell:?}");
    }
}

#[test]
fn a_real_heightmap_becomes_symmetric_with_its_sea_lakes_and_gaps() {
    let folder = Folder::new();
    let land = world("map.width=81 map.height=81 terrain.scale=35");
    let metres = places(&land).map(|place| match place.cell {
        [70..81, 0..6] => -9999.0,
        [34..52, 12..22] => 120.0,
        _ => ((place.height - 0.42) * 2000.0).max(0.0).round(),
    });
    let samples: Vec<String> = metres.map(|metres| metres.to_string()).collect();
    folder.write("land.asc", format!("ncols 81\nnrows 81\nNODATA_value -9999\n{}", samples.join(" ")));
    let open = |name: &str, extras: &str| {
        let mut scenario = scenario(&format!(
            "{extras} map.symmetry={name} heightmap.sea_level=0.5 heightmap.sea=connected heightmap.lake_area=20"
        ));
        scenario.terrain.heightmap = Some(folder.path("land.asc"));
        paint(&mut scenario);
        let world = World::generate(&scenario).unwrap();
        assert_lakes_are_level(&world);
        world
    };
    for extras in ["", EVERYTHING] {
        EXACT.into_iter().for_each(|(name, images)| assert_symmetric(&open(name, extras), images));
        assert_eq!(open("turn5", extras).place([2, 78]).unwrap().biome, Biome::Water);
    }
}

#[test]
fn the_other_turns_give_a_round_island_whose_sectors_nearly_match() {
    for (sectors, extras) in [3, 5, 6].into_iter().flat_map(|sectors| [(sectors, ""), (sectors, EVERYTHING)])
    {
        let world = world(&format!(
            "{extras} terrain.scale=70 map.symmetry=turn{sectors} map.width=200 map.height=191"
        ));
        assert_lakes_are_level(&world);
        let (sin, cos) = (std::f64::consts::TAU / f64::from(sectors)).sin_cos();
        let land: Vec<_> = places(&world).filter(|place| place.biome != Biome::Water).collect();
        let matches = land.iter().filter(|place| {
            let [x, y] = [place.cell[0] as f64 - 99.5, place.cell[1] as f64 - 95.0];
            assert!(x.hypot(y) < 95.0, "there is land at {:?}", place.cell);
            let twin = world
                .place([100.0 + cos * x - sin * y, 95.5 + sin * x + cos * y].map(|at| at as i64))
                .unwrap();
            twin.biome != Biome::Water && (twin.height - place.height).abs() < 0.03
        });
        let share = matches.count() as f64 / land.len() as f64;
        assert!(land.len() > 8000 && share > 0.96, "turn{sectors}: {share} of {}", land.len());
    }
}

#[test]
fn the_land_along_the_borders_is_as_steep_as_the_rest() {
    for (name, erodes) in ["mirror", "turn2"].into_iter().flat_map(|name| [(name, false), (name, true)]) {
        // The summed slopes and the count of land cells, near the border and far from it.
        let mut near = [0.0; 2];
        let mut far = [0.0; 2];
        for seed in 0..12 {
            let world = world(&format!(
                "seed={seed} map.symmetry={name} erosion.enabled={erodes} map.width=128 map.height=160 terrain.scale=50"
            ));
            for place in places(&world).filter(|place| place.biome != Biome::Water) {
                let [slopes, count] = if (58..70).contains(&place.cell[0]) { &mut near } else { &mut far };
                *slopes += place.slope;
                *count += 1.0;
            }
        }
        let ratio = (near[0] / near[1]) / (far[0] / far[1]);
        assert!((0.85..1.15).contains(&ratio), "{name}, erosion {erodes}: {ratio}");
    }
}

#[test]
fn what_cannot_be_symmetric_is_refused_by_name() {
    for name in ["turn4", "mirror8"] {
        let error = World::generate(&scenario(&format!("map.symmetry={name} map.width=60"))).err().unwrap();
        assert!(error.to_string().contains(name) && error.to_string().contains("square"), "{error}");
    }
    for setting in ["map.symmetry=mirror", "terrain.land_share=0.5", "balance.connect=true"] {
        let key = setting.split('=').next().unwrap();
        let error = Layers::generate(&scenario(setting), Region::new([0, 0], [8, 8])).err().unwrap();
        assert!(error.to_string().contains(key), "{error}");
        Folder::new().run(&format!("run --lazy --set {setting}")).says(2, &[key, "--lazy"]);
    }
}

#[test]
fn the_land_share_holds_on_any_seed() {
    let lakes = "lakes.enabled=true lakes.min_size=4";
    let kinds = ["", lakes, EVERYTHING, "map.symmetry=mirror8 lakes.enabled=true", "map.symmetry=turn3"];
    for (seed, extras) in (0..60).zip(kinds.into_iter().cycle()) {
        let wanted = [0.1, 0.35, 0.6, if extras.contains("turn3") { 0.65 } else { 0.95 }][seed % 4];
        let world =
            world(&format!("{extras} seed={seed} terrain.land_share={wanted} map.width=64 map.height=64"));
        let found = places(&world).filter(|place| place.biome != Biome::Water).count() as f64 / 4096.0;
        assert!((found - wanted).abs() <= 0.01, "{found} for {wanted} on seed {seed} with {extras}");
    }
    assert!(world("map.symmetry=turn3 terrain.land_share=0.9").warnings()[0].contains("round island"));
}
