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
fn eight_starts_in_teams_fit_a_small_window_with_the_reports_figures_and_their_kinds() {
    let mut bench = bench([1280.0, 720.0]);
    let mut scenario = bench.state_mut().world_mut().resource_mut::<ActiveScenario>();
    scenario.merge_toml("sites = { count = 8, teams = 2, spacing = 8, objective = 'balanced' }").unwrap();
    bench.run_steps(2);
    finish(&mut bench);
    let report = get::<Search>(&bench).report().unwrap().clone();
    let has = |bench: &Bench, label: String| bench.query_all_by_label(&label).next().is_some();
    let row_of =
        |bench: &Bench, site: &Site| bench.get_by_label(&format!("Start at {}, {}", site.x, site.y)).rect();
    let is_in_row = |bench: &Bench, site: &Site, figure: f64| {
        bench
            .query_all_by_label(&format!("{figure:.0}"))
            .any(|cell| row_of(bench, site).y_range().contains(cell.rect().center().y))
    };
    assert_eq!(report.sites.len(), 8);
    for site in &report.sites {
        assert!(
            row_of(&bench, site).bottom() < 400.0 && is_in_row(&bench, site, site.territory.unwrap().area)
        );
    }
    assert!(report.teams.iter().flatten().all(|team| has(&bench, format!("{:.0}", team.totals.area))));
    assert!(
        has(&bench, format!("{:.2}", report.balance.unwrap().rival_walk)) && has(&bench, "Team 2".into())
    );
    click(&mut bench, "In territory");
    for site in &report.sites {
        assert!(is_in_row(&bench, site, site.kinds.iter().map(|kind| kind.territory).max().unwrap().into()));
    }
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
    with_model(&mut bench, &mut |model| pins::move_pin(model, site, water));
    assert!(get::<ActiveScenario>(&bench).sites.pinned.is_empty());
    assert!(bench.query_by_label_contains("is in water").is_some());
}

fn choose(bench: &mut Bench, setting: &str, value: &str) {
    bench.get_by_role_and_label(Role::ComboBox, setting).click_accesskit();
    bench.run_steps(2);
    bench.get_by_role_and_label(Role::Button, value).click_accesskit();
    bench.run_steps(3);
    // Only a real pointer's click closes the list.
    press(bench, Key::Escape);
}

#[test]
fn choosing_a_symmetry_and_teams_makes_the_other_settings_fit_and_hides_the_method() {
    let mut bench = bench([1280.0, 720.0]);
    assert!(bench.query_by_label("Method").is_some());
    choose(&mut bench, "Symmetry", "turn4");
    choose(&mut bench, "Teams", "2");
    let scenario = get::<ActiveScenario>(&bench);
    assert_eq!((scenario.map.width, scenario.sites.count, scenario.sites.teams), (scenario.map.height, 4, 2));
    assert!(scenario.is_balanced() && bench.query_by_label("Method").is_none());
    for (symmetry, count, teams) in [("turn3", 6, 3), ("mirror8", 8, 4), ("none", 8, 4)] {
        choose(&mut bench, "Symmetry", symmetry);
        let sites = &get::<ActiveScenario>(&bench).sites;
        assert_eq!((sites.count, sites.teams), (count, teams));
        assert!(get::<Generation>(&bench).error().is_none(), "{symmetry}");
    }
}

#[test]
fn a_pin_holds_its_twins_and_any_of_them_frees_it() {
    let mut bench = bench([1280.0, 720.0]);
    choose(&mut bench, "Symmetry", "turn2");
    choose(&mut bench, "Chosen for", "balanced");
    finish(&mut bench);
    click(&mut bench, "Pin");
    finish(&mut bench);
    assert_eq!(
        (get::<ActiveScenario>(&bench).sites.pinned.len(), bench.query_all_by_label("Unpin").count()),
        (1, 2)
    );
    for twin in 0..2 {
        bench.get_all_by_label("Unpin").nth(twin).unwrap().click_accesskit();
        bench.run_steps(3);
        assert!(get::<ActiveScenario>(&bench).sites.pinned.is_empty());
        click(&mut bench, "Undo");
        finish(&mut bench);
    }
}

#[test]
fn the_sheet_of_seeds_sorts_by_balance() {
    let mut bench = bench([1280.0, 720.0]);
    let mut scenario = bench.state_mut().world_mut().resource_mut::<ActiveScenario>();
    let keys = "map = { width = 32, height = 32 }\nterrain.scale = 20\nswarm.evaluations = 200\nsites = { count = 3, spacing = 4, objective = 'balanced' }";
    scenario.merge_toml(keys).unwrap();
    click(&mut bench, "Seeds");
    click(&mut bench, "Best balanced first");
    while get::<Busy>(&bench).0 {
        bench.step();
    }
    let imbalance = |seed: u64| {
        let scenario = get::<ActiveScenario>(&bench).reseeded(seed.into());
        let report = crate::World::generate(&scenario).and_then(|world| world.search());
        report.map_or(f64::INFINITY, |report| report.imbalance(&scenario))
    };
    let mut seeds: Vec<u64> = (43..53).collect();
    seeds.sort_by_key(|seed| {
        let picture = bench.get_by_role_and_label(Role::Button, &format!("Seed {seed}")).rect();
        [picture.top() as i32, picture.left() as i32]
    });
    assert!(!seeds.is_sorted() && seeds.iter().map(|&seed| imbalance(seed)).is_sorted(), "{seeds:?}");
}
