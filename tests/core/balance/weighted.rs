//! Weights, level ground, small maps, and a game's own walking.

use super::{
    FOUR, annealer, assert_exact_figures, cells,
    on_foot::{Figures, highest},
};
use crate::support::world;
use terraswarm::{Biome, Scenario, World};

#[test]
fn a_measure_is_levelled_once_it_has_a_weight() {
    let ratios = |weights: &str| {
        let world = world(&format!("{FOUR} seed=1 balance.deal=true {weights}"));
        let report = world.search().unwrap();
        for place in report.sites.iter().map(|site| world.place(site.cell()).unwrap()) {
            assert!(
                matches!(place.biome, Biome::Beach | Biome::Plains) && place.flatness >= 0.5,
                "{place:?}"
            );
        }
        Figures::ratios(&assert_exact_figures(&world, &report))
    };
    let neither = ratios("");
    let with_room = ratios("balance.weights.home_room=1");
    let with_front = ratios("balance.weights.front=1");
    assert!(with_room.home_room < neither.home_room.min(1.15), "{with_room:?} against {neither:?}");
    assert!(with_front.front < neither.front.min(1.15), "{with_front:?} against {neither:?}");
}

/// Either search can end in a poor corner of one map, so this compares them over several.
#[test]
fn on_small_maps_the_search_loses_to_plain_annealing_no_more_often_than_it_wins() {
    let ours_over_annealing = |seed: u64| {
        let mut scenario = Scenario::default();
        scenario.merge_toml(annealer::SMALL_MAP).unwrap();
        scenario.seed = seed.into();
        let world = World::generate(&scenario).unwrap();
        let report = world.search().unwrap();
        let ours = highest(Figures::from(report.balance.unwrap()).by_default());
        // The peaks method ends at 4.93 on this map, where 1.91 can be had.
        assert!(seed != 8008 || ours < 2.0, "{ours}");
        ours / annealer::anneal(&world, &cells(&report), seed)
    };
    let shares: Vec<f64> = (8008..8018).map(ours_over_annealing).collect();
    let won = shares.iter().filter(|&&share| share < 0.999).count();
    let lost = shares.iter().filter(|&&share| share > 1.001).count();
    assert!(won >= lost, "{shares:?}");
}

#[test]
fn territories_and_roads_keep_out_of_a_biome_that_blocks() {
    let blocked = format!("{FOUR} seed=1 walking.biome_costs.hills=never");
    let land = world(&blocked);
    let report = land.search().unwrap();
    let is_hills = |cell| land.place(cell).unwrap().biome == Biome::Hills;
    assert!(report.routes.iter().flat_map(|route| &route.cells).all(|&cell| !is_hills(cell)));
    let claimed = |report: &terraswarm::Report| {
        report.sites.iter().map(|site| site.territory.unwrap().area).sum::<f64>()
    };
    let hills: Vec<_> = land.region().cells().filter(|&cell| is_hills(cell)).collect();
    let open = world(&format!("{FOUR} seed=1")).search().unwrap();
    assert!(claimed(&report) < claimed(&open) - hills.len() as f64 / 2.0);
    let [x, y] = hills[0];
    let error = world(&format!("{blocked} sites.pinned=[{x},{y}]")).search().unwrap_err();
    assert!(error.to_string().contains("walking.biome_costs.hills"), "{error}");
}
