//! Balanced starts and pins.

use super::*;
use crate::{Biome, Site};

fn balanced() -> Bench {
    let mut bench = bench([1280.0, 900.0]);
    let mut scenario = bench.state_mut().world_mut().resource_mut::<ActiveScenario>();
    scenario.merge_toml("sites = { count = 3, spacing = 20, objective = 'balanced' }").unwrap();
    bench.run_steps(2);
    finish(&mut bench);
    bench
}

#[test]
fn the_bars_show_the_reports_ratios_and_territories_can_be_hidden() {
    let mut bench = balanced();
    for ratio in get::<Search>(&bench).report().unwrap().balance.unwrap().to_array() {
        assert!(bench.query_all_by_label(&format!("{ratio:.2}")).next().is_some());
    }
    assert!(bench.query_by_label("Rival walk").is_some());
    click(&mut bench, "Territories");
    assert!(!get::<DisplayOptions>(&bench).territories);
}

#[test]
fn a_pinned_site_stays_when_the_swarm_changes_and_can_be_freed() {
    let mut bench = balanced();
    let sites = |bench: &Bench| {
        get::<Search>(bench).report().unwrap().sites.iter().map(Site::cell).collect::<Vec<_>>()
    };
    let first = sites(&bench)[0];
    click(&mut bench, "Pin");
    bench.state_mut().world_mut().resource_mut::<ActiveScenario>().swarm.seed = 9.into();
    bench.run_steps(2);
    assert_eq!(get::<ActiveScenario>(&bench).sites.pinned, [first]);
    assert!(sites(&bench).contains(&first));
    click(&mut bench, "Unpin");
    assert!(get::<ActiveScenario>(&bench).sites.pinned.is_empty());
}

#[test]
fn a_site_dropped_in_water_stays_where_it_was_and_says_why() {
    let mut bench = balanced();
    let search = get::<Search>(&bench);
    let world = &search.world;
    let site = search.report().unwrap().sites[0].cell();
    let water = world.region().cells().find(|&cell| world.layers.terrain.biome[cell] == Biome::Water);
    let mut sources = SystemState::<Sources>::new(bench.state_mut().world_mut());
    Harness::new_ui(|ui| {
        sources
            .get_mut(bench.state_mut().world_mut())
            .unwrap()
            .with_model(ui, &mut |model| pins::move_pin(model, site, water));
    });
    bench.run_steps(2);
    assert!(get::<ActiveScenario>(&bench).sites.pinned.is_empty());
    assert!(bench.query_by_label_contains("is in water").is_some());
}
