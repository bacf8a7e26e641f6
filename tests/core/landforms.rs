//! Erosion, lakes and climate.

mod connect;

use crate::support::{Folder, places, scenario, seeded, world};
use proptest::prelude::*;
use std::collections::{BTreeMap, BTreeSet};
use terraswarm::{Biome, Cell, Layers, Region, RouteKind, Scenario, Vegetation, World};

const ALL: &str = "erosion.enabled=true lakes.enabled=true climate.enabled=true";

fn around([x, y]: Cell) -> impl Iterator<Item = Cell> {
    Region::new([x - 1, y - 1], [3, 3]).cells()
}

fn heights(world: &World) -> Vec<f32> {
    places(world).map(|place| place.height).collect()
}

fn correlation(pairs: &[[f32; 2]]) -> f32 {
    let means = [0, 1].map(|axis| pairs.iter().map(|pair| pair[axis]).sum::<f32>() / pairs.len() as f32);
    let product = |a: usize, b: usize| {
        pairs.iter().map(|pair| (pair[a] - means[a]) * (pair[b] - means[b])).sum::<f32>()
    };
    product(0, 1) / (product(0, 0) * product(1, 1)).sqrt()
}

fn realm(seed: u64) -> Scenario {
    let mut scenario = Scenario::preset("realm").unwrap();
    scenario.seed = seed.into();
    scenario
}

/// A world from a heightmap of 96 × 64 cells, whose values are its heights.
fn sculpted(settings: &str, height: impl Fn(f32, f32) -> f32) -> World {
    let folder = Folder::new();
    let cells = Region::new([0, 0], [96, 64]).cells();
    let values: Vec<_> = cells.map(|[x, y]| height(x as f32, y as f32).to_string()).collect();
    folder.write("land.asc", format!("ncols 96\nnrows 64\n{}", values.join(" ")));
    let mut scenario = scenario(&format!("heightmap.min=0 heightmap.max=1 {settings}"));
    scenario.terrain.heightmap = Some(folder.path("land.asc"));
    World::generate(&scenario).unwrap()
}

proptest! {
    #![proptest_config(seeded(8))]

    #[test]
    fn eroded_land_has_no_pit_whatever_the_settings(seed: u32, strength in 0.0..4.0, plains in 0.0..1.0, lakes: bool) {
        let world = world(&format!("seed={seed} map.width=130 map.height=97 erosion.enabled=true erosion.strength={strength} erosion.plains={plains} lakes.enabled={lakes}"));
        for place in places(&world).filter(|place| place.biome != Biome::Water) {
            let is_way_out = |near| world.place(near).is_none_or(|near| near.height < place.height || world.is_lake(near.cell));
            prop_assert!(around(place.cell).any(is_way_out), "a pit at {:?}", place.cell);
        }
    }

    #[test]
    fn any_small_map_generates_with_landforms(width in 1..40, height in 1..40, level in 0.0..0.55, wind in 0..=360) {
        for [width, height] in [[width, height], [1, height], [width, 2], [1, 1], [3, 3]] {
            let world = world(&format!("{ALL} map.width={width} map.height={height} terrain.scale=12 terrain.water_level={level} climate.wind={wind} lakes.min_size=1 fitness.allow_water=true fitness.never_vegetation=[]"));
            prop_assert!(places(&world).all(|place| (0.0..=1.0).contains(&place.height) && world.rainfall(place.cell).unwrap() > 0.0));
        }
    }
}

#[test]
fn erosion_keeps_the_coast_and_the_large_shapes() {
    let mut scenario = Scenario::preset("skirmish").unwrap();
    let before = World::generate(&scenario).unwrap();
    scenario.erosion.enabled = true;
    let after = before.regenerate(&scenario).unwrap();
    let pairs = || places(&before).zip(places(&after));
    let moved =
        pairs().filter(|(old, new)| (old.biome == Biome::Water) != (new.biome == Biome::Water)).count();
    let land: Vec<_> = pairs()
        .filter(|(old, _)| old.biome != Biome::Water)
        .map(|(old, new)| [old.height, new.height])
        .collect();
    assert!(
        moved < 512 * 512 / 200 && (0.9..0.97).contains(&correlation(&land)),
        "{moved}, {}",
        correlation(&land)
    );
}

#[test]
fn the_land_does_not_depend_on_how_far_a_site_reaches() {
    let [near, far] = [2, 40].map(|radius| heights(&world(&format!("{ALL} fitness.radius={radius}"))));
    assert!(near == far);
}

#[test]
fn nor_do_the_biomes_under_the_widest_smoothing() {
    for seed in 1..=6 {
        let [near, far] = [2, 64].map(|radius| {
            let world = world(&format!(
                "seed={seed} map.width=48 map.height=48 terrain.scale=30 terrain.water_level=0.45 lakes.enabled=true \
                 terrain.smoothing_radius=4 terrain.smoothing_passes=16 fitness.allow_water=true fitness.radius={radius}"
            ));
            places(&world).map(|place| place.biome).collect::<Vec<_>>()
        });
        assert!(near == far, "seed {seed}");
    }
}

#[test]
fn a_steppe_lies_between_desert_and_tundra_once_deserts_must_be_warm() {
    let touching = |desert_temperature: &str| {
        let mut scenario = realm(10);
        scenario.set("climate.desert_temperature", desert_temperature).unwrap();
        let world = World::generate(&scenario).unwrap();
        let is = |cell: Cell, wanted: Vegetation| world.vegetation(cell) == Some(wanted);
        let desert: Vec<Cell> = world.region().cells().filter(|&cell| is(cell, Vegetation::Desert)).collect();
        assert!(desert.len() > 1000);
        desert.into_iter().filter(|&cell| around(cell).any(|next| is(next, Vegetation::Tundra))).count()
    };
    assert!(touching("-1") > 0);
    assert_eq!(touching("8"), 0);
}

#[test]
fn landforms_are_refused_by_name_where_there_is_no_whole_map() {
    for key in ["erosion.enabled", "lakes.enabled", "climate.enabled"] {
        Folder::new().run(&format!("run --lazy --set {key}=true")).says(2, &[key, "--lazy"]);
        let error =
            Layers::generate(&scenario(&format!("{key}=true")), Region::new([0, 0], [4, 4])).err().unwrap();
        assert!(error.to_string().starts_with(key));
    }
}

#[test]
fn a_crater_fills_to_its_notch_and_a_river_leaves_there() {
    let crater = |x: f32, y: f32| {
        let rim = if x > 48.0 && y == 32.0 { 0.6 } else { 0.7 };
        let distance = (x - 48.0).hypot(y - 32.0);
        (0.7 - 0.008 * (distance - 20.0).abs()).min(rim).max(0.45)
    };
    // The second brings the file's own survey.
    for sea in ["everywhere", "connected"] {
        let world =
            sculpted(&format!("lakes.enabled=true rivers.threshold=100000 heightmap.sea={sea}"), crater);
        let lake: Vec<_> = places(&world).filter(|place| world.is_lake(place.cell)).collect();
        assert!(
            lake.len() > 100 && lake.iter().all(|place| place.height == 0.6 && place.biome == Biome::Water)
        );
        assert!(world.is_river([68, 32]) && !world.is_river([28, 32]));
        assert_eq!(world.place([42, 26]).unwrap().water_distance, 0.0);
    }
}

#[test]
fn lakes_keep_to_their_sizes_and_their_share() {
    let cells = |settings: &str| {
        let world = world(&format!("lakes.enabled=true {settings}"));
        world.region().cells().filter(|&cell| world.is_lake(cell)).count()
    };
    assert!(cells("lakes.min_size=5") > cells("") && cells("") > cells("lakes.max_size=100"));
    assert!((1..=655).contains(&cells("lakes.max_share=0.01")) && cells("") > 655);
}

#[test]
fn a_ridge_is_wet_to_windward_dry_in_its_lee_and_cold_on_top() {
    let hill = |x: f32, y: f32| 0.45 + 0.5 * (1.0 - (x - 48.0).hypot(y - 32.0) / 28.0).max(0.0);
    for (wind, [dx, dy]) in [(270, [-14, 0]), (90, [14, 0]), (0, [0, -14]), (180, [0, 14]), (135, [10, 10])] {
        let world = sculpted(&format!("climate.enabled=true climate.wind={wind}"), hill);
        let [windward, lee] = [1, -1].map(|side| world.rainfall([48 + side * dx, 32 + side * dy]).unwrap());
        assert!(windward > 3.0 * lee, "{windward} against {lee} in a wind from {wind}");
        let [top, foot, north] = [[48, 32], [2, 32], [2, 2]].map(|cell| world.temperature(cell).unwrap());
        assert!((foot - top - 0.0065 * 5000.0 * 0.5 / 0.575).abs() < 0.01 && north < foot - 10.0);
    }
}

#[test]
fn more_rain_makes_more_rivers() {
    let [dry, wet] = [300, 2000].map(|rainfall| {
        let world = world(&format!("climate.enabled=true climate.rainfall={rainfall}"));
        world.region().cells().filter(|&cell| world.is_river(cell)).count()
    });
    assert!(wet > 2 * dry && dry > 0, "{wet} against {dry}");
}

#[test]
fn wood_grows_in_forests_and_nobody_settles_on_ice() {
    let world = World::generate(&realm(3)).unwrap();
    let wood = world.scenario().resources.iter().position(|(name, _)| name == "wood").unwrap();
    let on = |vegetation| {
        places(&world).filter({
            let world = &world;
            move |place| world.vegetation(place.cell) == Some(vegetation)
        })
    };
    let wooded = |vegetation| on(vegetation).filter(|place| place.resources >> wood & 1 == 1).count();
    assert!(wooded(Vegetation::Forest) > 1000 && wooded(Vegetation::Desert) == 0);
    assert!(
        on(Vegetation::Snow).count() > 100
            && on(Vegetation::Snow).all(|place| !world.fitness()[place.cell].is_finite())
    );
}

#[test]
fn a_frozen_map_says_why_it_has_no_site() {
    let frozen = scenario("climate.enabled=true climate.north_temperature=-30 climate.south_temperature=-30");
    assert!(World::generate(&frozen).err().unwrap().to_string().contains("fitness.never_vegetation"));
}

#[test]
fn a_realm_has_lakes_varied_vegetation_and_roads_off_the_mountains() {
    for seed in [1001, 1002] {
        let world = World::generate(&realm(seed)).unwrap();
        let report = world.search().unwrap();
        let mut shares = BTreeMap::new();
        for place in places(&world).filter(|place| place.biome != Biome::Water) {
            *shares.entry(world.vegetation(place.cell).unwrap().name()).or_insert(0) += 1;
        }
        let land: usize = shares.values().sum();
        assert!(shares.values().filter(|&&cells| cells * 50 > land).count() >= 5, "{shares:?}");
        let lakes = world.region().cells().filter(|&cell| world.is_lake(cell)).count();
        assert!(lakes > 0 && lakes * 100 < 8 * world.fitness().values().len());
        let roads = report.routes.iter().filter(|route| route.kind == RouteKind::Road);
        let cells: Vec<_> =
            roads.flat_map(|road| &road.cells).map(|&cell| world.place(cell).unwrap().biome).collect();
        assert!(cells.iter().filter(|&&biome| biome == Biome::Mountains).count() * 50 < cells.len());
        assert!(report.sites.iter().all(|site| site.biome != Biome::Mountains));
    }
}

#[test]
fn roads_cross_a_range_at_its_pass_and_share_the_way() {
    let range = |x: f32, y: f32| {
        let crest = 0.3 * ((y - 50.0).abs() / 8.0).clamp(0.1, 1.0);
        0.5 + crest * (1.0 - (x - 48.0).abs() / 10.0).max(0.0)
    };
    let sites = "sites.count=3 sites.spacing=4 sites.pinned=[[36,8],[60,8],[30,60]] rivers.enabled=false";
    let roads = |settings: &str| -> Vec<BTreeSet<Cell>> {
        let report = sculpted(&format!("{sites} {settings}"), range).search().unwrap();
        let roads = report.routes.into_iter().filter(|route| route.kind == RouteKind::Road);
        roads.map(|road| road.cells.into_iter().collect()).collect()
    };
    let crossing = |roads: &[BTreeSet<Cell>]| roads.iter().flatten().find(|cell| cell[0] == 48).unwrap()[1];
    let walked = roads("");
    let graded = roads("lakes.enabled=true");
    assert!(crossing(&walked) < 20 && (crossing(&graded) - 50).abs() <= 2);
    assert!(graded[0].intersection(&graded[1]).count() > 25);
}

#[test]
fn the_new_layers_are_exported_when_the_world_has_them() {
    let folder = Folder::new();
    let sets: String = ALL.split(' ').map(|setting| format!(" --set {setting}")).collect();
    folder.run(&format!("export --format npy,png --out all{sets}")).ok();
    folder.run("export --format npy --out plain").ok();
    let plain = folder.list("plain");
    let added: Vec<_> = folder.list("all").into_iter().filter(|name| !plain.contains(name)).collect();
    assert_eq!(added, ["lake.npy", "map.png", "rainfall.npy", "temperature.npy", "vegetation.npy"]);
    let [lake, biome, vegetation] =
        ["lake", "biome", "vegetation"].map(|name| folder.npy(&format!("all/{name}.npy")).1);
    assert!(lake.contains(&1) && lake.iter().zip(&biome).all(|(&lake, &biome)| lake == 0 || biome == 0));
    assert!(biome.iter().zip(vegetation).all(|(&biome, vegetation)| (biome == 0) == (vegetation == 0)));
    let world = world(ALL);
    assert!(
        world
            .region()
            .cells()
            .map(|cell| world.rainfall(cell).unwrap())
            .eq(folder.floats("all/rainfall.npy"))
    );
}

#[test]
fn a_tile_that_is_all_sea_generates() {
    assert_eq!(sculpted(ALL, |x, _| 0.001 * x).optimum(), ([0, 0], f32::NEG_INFINITY));
}
