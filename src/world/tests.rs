//! The tests of reuse find the keys and the stages for themselves, so they cover new ones unedited.

use super::*;
use crate::{
    schema::{Field, Slot, join_key},
    seed::{combine, unit},
    simd::forced,
    terrain::strokes::{Stroke, Tool},
};
use proptest::{
    prelude::*,
    sample::Index,
    test_runner::{Config, RngSeed},
};
use std::{
    collections::{BTreeMap, BTreeSet},
    path::Path,
};

fn every_layer(world: &World) -> Vec<(crate::Place, u32, bool)> {
    world
        .region()
        .cells()
        .map(|cell| (world.place(cell).unwrap(), world.fitness()[cell].to_bits(), world.is_river(cell)))
        .collect()
}

#[test]
fn every_simd_path_and_thread_count_gives_the_same_bits() {
    for preset in ["default", "alpine", "realm"] {
        let mut scenario = Scenario::preset(preset).unwrap();
        scenario.map.width = 301;
        scenario.map.height = 270;
        scenario.terrain.octaves = 8;
        (0..14).for_each(|draw| scenario.strokes.push(any_stroke(draw, 300.0)).unwrap());
        let expected = every_layer(&World::generate(&scenario).unwrap());
        for (level, threads) in forced::levels().into_iter().zip([1, 2, 3].into_iter().cycle()) {
            let found = forced::run(level, threads, || every_layer(&World::generate(&scenario).unwrap()));
            assert!(found == expected, "{level:?} on {threads} threads differs");
        }
    }
}

/// A stroke within a square of this side. `draw` decides its points, and the tools take turns as it counts up.
fn any_stroke(draw: u64, side: f64) -> Stroke {
    let point = |index: u64| [0, 1].map(|axis| side * unit(combine(draw, 2 * index + axis)));
    let mut stroke = Stroke::new(Tool::ALL[draw as usize % Tool::ALL.len()], [0, 1, 2].map(point));
    stroke.radius = side / 12.0;
    stroke.resource = Some("wood".to_owned());
    stroke
}

/// Visits every setting, with its full key.
fn visit(scenario: &mut Scenario, each: &mut dyn FnMut(&str, &mut Field<'_>)) {
    fn descend(fields: &mut [Field<'_>], table: &str, each: &mut dyn FnMut(&str, &mut Field<'_>)) {
        for field in fields {
            let key = join_key(table, field.key);
            match &mut field.slot {
                Slot::Table(inner) => descend(inner, &key, each),
                _ => each(&key, field),
            }
        }
    }
    descend(&mut scenario.fields(), "", each);
    for (name, kind) in scenario.resources.iter_mut().filter(|(name, _)| *name == "wood") {
        descend(&mut kind.fields(), &join_key("resources", name), each);
    }
}

fn keys() -> Vec<String> {
    // Edits of the strokes build on each other, so they get several turns.
    let mut keys = vec!["strokes".to_owned(); 24];
    visit(&mut Scenario::default(), &mut |key, _| keys.push(key.to_owned()));
    keys
}

/// The scenario with another value for `key`, near enough to the old one to keep the world small.
fn nudged(scenario: &Scenario, key: &str, draw: u64, heightmap: &Path) -> Scenario {
    let mut scenario = scenario.clone();
    if key == "strokes" {
        let mut kept = 0..scenario.strokes.len().saturating_sub((draw >> 8) as usize % 3);
        scenario.strokes = scenario.strokes.filtered(|_| kept.next().is_some());
        if draw >> 16 & 3 > 0 {
            scenario.strokes.push(any_stroke(draw, 40.0)).unwrap();
        }
    }
    visit(&mut scenario, &mut |found, field| {
        let low = *field.range.start();
        let high = *field.range.end();
        let near = |value: f64, step: f64| {
            let step = (value.abs() * 0.3).max(step) * (1.0 + unit(draw));
            let is_up = draw & 1 == 0;
            (if value == low || is_up && value < high { value + step } else { value - step }).clamp(low, high)
        };
        match &mut field.slot {
            _ if found != key => {}
            Slot::Real(value) => **value = near(**value, 0.01),
            Slot::OptionalReal(value) => {
                **value = value.xor(Some(if high <= 1.0 {
                    0.6
                } else {
                    near(if draw & 2 == 0 { 40.0 } else { 4.0 }, 1.0).round()
                }))
            }
            Slot::Whole(value) => **value = near(f64::from(**value), 1.0).round() as u32,
            Slot::Flag(flag) => **flag ^= true,
            Slot::Point(point) => point[0] += 1 + (draw % 9) as i64,
            Slot::Points(points) => points.push([(draw % 40) as i64, 20]),
            Slot::Names(names) => names.push("wood".into()),
            Slot::Seed(seed) => **seed = draw.into(),
            Slot::Colour(colour) => colour.0[0] ^= 1,
            Slot::Path(path) => **path = path.take().xor(Some(heightmap.to_owned())),
            Slot::Choice(choice) => {
                let count = choice.names().len();
                choice.select((choice.index() + 1 + draw as usize % (count - 1)) % count);
            }
            Slot::Subset(subset) => *subset.bits() ^= 1 << (draw as usize % subset.names().len()),
            _ => {}
        }
    });
    scenario
}

/// A small world from noise and one from a file, with every stage enabled.
fn small_scenarios(heightmap: &Path) -> [Scenario; 2] {
    let mut noise = Scenario::default();
    noise.map.width = 48;
    noise.map.height = 40;
    noise.terrain.scale = 24.0;
    noise.rivers.threshold = 12;
    // On this seed the best cell is one whose fitness the rivers and the lakes both change.
    noise.seed = 3.into();
    noise.terrain.max_slope = 0.1;
    noise.lakes.min_size = 4;
    let heights = heights(&noise, noise.map.region()).unwrap();
    let samples: Vec<_> = heights.values().iter().map(|height| (height * 60.0).round().to_string()).collect();
    std::fs::write(heightmap, format!("ncols 48\nnrows 40\n{}", samples.join(" "))).unwrap();
    visit(&mut noise, &mut |_, field| {
        if let ("enabled", Slot::Flag(flag)) = (field.key, &mut field.slot) {
            **flag = true;
        }
    });
    let mut file = noise.clone();
    file.terrain.heightmap = Some(heightmap.to_owned());
    [noise, file]
}

/// What each of these stages gave.
fn outputs(world: &World, is_wanted: impl Fn(&str) -> bool) -> BTreeMap<&'static str, String> {
    world.water_distance();
    let wanted = world.stages.iter().filter(|stage| is_wanted(stage.name));
    wanted.map(|stage| (stage.name, format!("{:?}", stage.output))).collect()
}

fn redone(before: &World, after: &World) -> BTreeSet<&'static str> {
    let is_shared =
        |stage: &stage::Record| before.stages.iter().any(|old| Arc::ptr_eq(&old.output, &stage.output));
    after.stages.iter().filter(|stage| !is_shared(stage)).map(|stage| stage.name).collect()
}

proptest! {
    #![proptest_config(Config { cases: 40, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn regenerating_after_any_edits_equals_generating(start in 0..4usize, edits in prop::collection::vec(any::<(Index, u64)>(), 8)) {
        let folder = tempfile::tempdir().unwrap();
        let keys = keys();
        let heightmap = folder.path().join("land.asc");
        let mut scenario = small_scenarios(&heightmap)[start % 2].clone();
        if start >= 2 {
            scenario.heightmap.lake_area = 3;
            scenario.heightmap.sea = crate::terrain::elevation::Sea::Connected;
            (0..7).for_each(|draw| scenario.strokes.push(any_stroke(draw, 40.0)).unwrap());
        }
        let mut world = World::generate(&scenario).unwrap();
        for (key, draw) in edits {
            let key = key.get(&keys);
            let scenario = nudged(world.scenario(), key, draw, &heightmap);
            match (world.regenerate(&scenario), World::generate(&scenario)) {
                (Ok(edited), Ok(fresh)) => {
                    let whole = |world: &World| (outputs(world, |_| true), every_layer(world), world.warnings().to_vec(), world.optimum());
                    prop_assert!(whole(&edited) == whole(&fresh), "after {key}");
                    world = edited;
                }
                (edited, fresh) => prop_assert_eq!(edited.err().map(|error| error.to_string()), fresh.err().map(|error| error.to_string())),
            }
        }
    }
}

#[test]
fn a_stage_is_shared_unless_the_edited_table_can_change_it() {
    let folder = tempfile::tempdir().unwrap();
    let heightmap = folder.path().join("land.asc");
    let mut lost = BTreeMap::new();
    let mut changed = BTreeSet::new();
    for scenario in small_scenarios(&heightmap) {
        let world = World::generate(&scenario).unwrap();
        let before = outputs(&world, |_| true);
        assert_eq!(redone(&world, &world.regenerate(&scenario).unwrap()), BTreeSet::new());
        for (key, draw) in keys().iter().enumerate().flat_map(|(index, key)| {
            let seed = if key == "strokes" { index as u64 } else { 7 };
            (0..4).map(move |turn| (key, combine(seed, turn) << 2 | turn))
        }) {
            let Ok(after) = world.regenerate(&nudged(&scenario, key, draw, &heightmap)) else { continue };
            let table = key.split('.').next().unwrap().to_owned();
            let redone = redone(&world, &after);
            let is_open =
                |stage: &str| redone.contains(stage) && !changed.contains(&(table.clone(), stage.to_owned()));
            for (stage, output) in outputs(&after, is_open) {
                lost.insert((table.clone(), stage.to_owned()), key.clone());
                if before.get(stage) != Some(&output) {
                    changed.insert((table.clone(), stage.to_owned()));
                }
            }
        }
    }
    lost.retain(|pair, _| !changed.contains(pair));
    assert!(lost.is_empty() && !changed.is_empty(), "redone for nothing: {lost:?}");
}

/// The layers of the map from the top down, each with the tables that may change it and those below it.
fn layers_in_order(world: &World) -> [(&'static str, Vec<u32>); 5] {
    let layer = |values: &dyn Fn(Place) -> [u32; 4]| {
        world.region().cells().flat_map(|cell| values(world.place(cell).unwrap())).collect()
    };
    let terrain =
        |at: Place| [at.height.to_bits(), at.slope.to_bits(), at.biome as u32, world.is_lake(at.cell).into()];
    let weather = |at: Place| {
        let [temperature, rainfall] =
            [world.temperature(at.cell), world.rainfall(at.cell)].map(|value| value.map_or(0, f32::to_bits));
        [temperature, rainfall, 0, 0]
    };
    let growth = |at: Place| {
        [world.is_river(at.cell).into(), world.vegetation(at.cell).unwrap_or_default() as u32, 0, 0]
    };
    [
        ("seed map terrain heightmap strokes lakes erosion", layer(&terrain)),
        ("climate", layer(&weather)),
        ("rivers", layer(&growth)),
        ("resources cover", layer(&|at| [at.resources, world.cover(at.cell).unwrap() as u32, 0, 0])),
        ("walking", layer(&|at| [at.water_distance.to_bits(), 0, 0, 0])),
    ]
}

#[test]
fn no_table_changes_a_layer_above_it() {
    // The first has no sea of its own, but there is one some way beyond its edge.
    let inland =
        "seed = 15\nmap = { width = 64, height = 64 }\nlakes.enabled = true\nterrain.water_level = 0.35";
    let mut scenarios = vec![Scenario::default()];
    scenarios[0].merge_toml(inland).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let heightmap = folder.path().join("land.asc");
    scenarios.extend(small_scenarios(&heightmap));
    for scenario in scenarios {
        let world = World::generate(&scenario).unwrap();
        let before = layers_in_order(&world);
        for key in keys() {
            let table = key.split('.').next().unwrap();
            let above =
                before.iter().take_while(|(tables, _)| !tables.split(' ').any(|name| name == table)).count();
            // These two keys are meant to change the land: one builds bridges, and the other replaces it.
            if above == 0 || key == "balance.connect" || key == "fitness.function" {
                continue;
            }
            let mut edited = scenario.clone();
            // Each nudge builds on the last, so that a number ends far from where it began.
            for step in 1..=9 {
                edited = nudged(&edited, &key, 2 * step, &heightmap);
                if let Some(Ok(after)) = (step % 4 == 1).then(|| world.regenerate(&edited)) {
                    assert!(
                        layers_in_order(&after)[..above] == before[..above],
                        "{key} changes a layer above it"
                    );
                }
            }
        }
    }
}

#[test]
fn an_edit_within_a_table_redoes_only_the_stages_that_read_the_key() {
    let world = World::generate(&Scenario::default()).unwrap();
    for (key, value, expected) in [
        ("resources.wood.colour", "#112233", ""),
        ("fitness.terrain_weight", "2", "fitness optimum"),
        ("fitness.radius", "7", "stock fitness optimum"),
        ("resources.wood.value", "1", "stock fitness optimum"),
        ("resources.wood.density", "0.2", "resources stock fitness optimum"),
        ("terrain.placement", "scattered", "resources stock fitness optimum"),
        ("walking.slope_cost", "5", "walking fitness optimum"),
        ("rivers.threshold", "50", "rivers walking fitness optimum"),
        ("terrain.water_level", "0.3", "terrain resources stock rivers walking fitness optimum"),
        ("fitness.radius", "20", "heights terrain resources stock rivers walking fitness optimum"),
    ] {
        let mut scenario = world.scenario().clone();
        scenario.set(key, value).unwrap();
        let after = world.regenerate(&scenario).unwrap();
        assert_eq!(redone(&world, &after), expected.split_whitespace().collect(), "{key}");
    }
}

#[test]
fn a_stroke_redoes_only_the_stages_below_its_tool() {
    let mut scenario = Scenario::default();
    (0..7).for_each(|draw| scenario.strokes.push(any_stroke(draw, 256.0)).unwrap());
    let world = World::generate(&scenario).unwrap();
    for (draw, expected) in [
        (
            7,
            &["sculpted heights", "terrain", "resources", "stock", "rivers", "walking", "fitness", "optimum"]
                [..],
        ),
        (11, &["deposits", "resources", "stock", "fitness", "optimum"]),
        (13, &["keep-outs", "fitness", "optimum"]),
    ] {
        let mut scenario = scenario.clone();
        scenario.strokes.push(any_stroke(draw, 256.0)).unwrap();
        assert_eq!(redone(&world, &world.regenerate(&scenario).unwrap()), expected.iter().copied().collect());
    }
}
