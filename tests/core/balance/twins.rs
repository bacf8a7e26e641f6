//! Sites, roads and added resources on symmetric maps.

use super::{
    FOUR, assert_spaced, cells,
    on_foot::{Figures, highest},
};
use crate::support::{places, world};
use std::collections::BTreeSet;
use terraswarm::{Cell, Report, World};

/// The exact symmetries, each with its number of twins.
const EXACT: [(&str, u32); 5] = [("mirror", 2), ("turn2", 2), ("mirror4", 4), ("turn4", 4), ("mirror8", 8)];

/// A square map, whose side is odd for every other seed.
fn symmetric(symmetry: &str, count: u32, seed: u32, more: &str) -> World {
    let side = 140 + seed % 2;
    world(&format!(
        "{FOUR} seed={seed} map.width={side} map.height={side} terrain.scale=60 terrain.max_slope=0.05 terrain.land_share=0.8 \
         map.symmetry={symmetry} sites.count={count} sites.spacing=14 swarm.evaluations=1500 balance.connect=true {more}"
    ))
}

/// A cell's images under the mirrors and turns from which all of a symmetry's others follow.
fn images(world: &World, cell: Cell) -> Vec<Cell> {
    let [west, north] = world.region().origin();
    let last = world.region().size()[0] as i64 - 1;
    let [x, y] = [cell[0] - west, cell[1] - north];
    let images = match world.scenario().map.symmetry.name() {
        "mirror" => vec![[last - x, y]],
        "turn2" => vec![[last - x, last - y]],
        "mirror4" => vec![[last - x, y], [x, last - y]],
        "turn4" => vec![[last - y, x]],
        _ => vec![[last - x, y], [y, x]],
    };
    images.into_iter().map(|[x, y]| [x + west, y + north]).collect()
}

#[track_caller]
fn assert_has_its_twins(world: &World, cells: impl IntoIterator<Item = Cell>) {
    let cells: BTreeSet<Cell> = cells.into_iter().collect();
    let lone = cells.iter().find(|&&cell| images(world, cell).iter().any(|image| !cells.contains(image)));
    assert!(!cells.is_empty() && lone.is_none(), "{lone:?} has no twin on {}", world.scenario().map.symmetry);
}

#[track_caller]
fn assert_sites_and_routes_are_twins(world: &World, report: &Report) {
    assert_eq!(report.sites.len() as u32, world.scenario().sites.count, "{:?}", report.shortfall);
    assert_spaced(report, 14);
    assert_has_its_twins(world, cells(report));
    assert_has_its_twins(world, report.routes.iter().flat_map(|route| route.cells.clone()));
    for route in &report.routes {
        assert_eq!(route.cells[0], report.sites[route.from].cell());
        assert!(route.to.is_none_or(|to| route.cells.last() == Some(&report.sites[to].cell())));
        let is_step = |[a, b]: &[Cell; 2]| (a[0] - b[0]).abs().max((a[1] - b[1]).abs()) == 1;
        assert!(route.cells.array_windows().all(is_step) && route.cost.is_finite());
    }
}

#[test]
fn one_start_in_each_sector_is_level_by_construction() {
    for (seed, (symmetry, count)) in (0..10).zip(EXACT.into_iter().cycle()) {
        let world = symmetric(symmetry, count, seed, if seed < 5 { "" } else { "walking.roads=graded" });
        let report = world.search().unwrap();
        assert_sites_and_routes_are_twins(&world, &report);
        let ratios = Figures::from(report.balance.unwrap());
        assert!(highest(ratios.by_default()) <= 1.01 && report.shortfall.is_none(), "{symmetry}: {ratios:?}");
    }
}

#[test]
fn turns_that_the_grid_does_not_have_are_nearly_level() {
    for count in [3, 5, 6] {
        let report = symmetric(&format!("turn{count}"), count, count, "map.width=256 map.height=256")
            .search()
            .unwrap();
        let ratios = report.balance.unwrap();
        assert_eq!((report.sites.len() as u32, &report.shortfall), (count, &None));
        assert!(highest([ratios.area, ratios.worth, ratios.rival_walk]) <= 1.05, "{ratios:?}");
    }
}

#[test]
fn every_objective_finds_whole_sets_and_one_pin_stands_for_its_twins() {
    for (seed, objective) in (0..).zip(["total", "fair", "balanced"]) {
        for (symmetry, twins) in [("mirror", 2), ("turn4", 4)] {
            let search = |sets: u32, more: &str| {
                let world =
                    symmetric(symmetry, sets * twins, seed, &format!("sites.objective={objective} {more}"));
                let report = world.search().unwrap();
                assert_sites_and_routes_are_twins(&world, &report);
                cells(&report)
            };
            let [x, y] = search(1, "")[1];
            assert!(search(2, &format!("sites.pinned=[{x},{y}]")).contains(&[x, y]));
        }
    }
}

#[test]
fn deals_top_ups_and_prizes_keep_the_resources_symmetric() {
    let changes = ["balance.deal=true", "balance.top_up=true balance.needs=[coal,gold_ore]"];
    for (seed, ((symmetry, twins), change)) in
        (0..10).zip(EXACT.into_iter().cycle().zip(changes.into_iter().flat_map(|change| [change; 5])))
    {
        let world = symmetric(
            symmetry,
            twins.max(4),
            seed,
            &format!("{change} balance.home_reach=10 prizes.count={twins}"),
        );
        let report = world.search().unwrap();
        let changed = world.with_result(&report);
        assert_has_its_twins(&world, report.prizes.iter().flatten().map(|prize| [prize.x, prize.y]));
        for place in places(&changed) {
            for image in images(&world, place.cell) {
                assert_eq!(place.resources, changed.place(image).unwrap().resources, "{symmetry}, {change}");
                assert_eq!(changed.fitness()[place.cell].to_bits(), changed.fitness()[image].to_bits());
            }
        }
        assert!(report.balance.unwrap().home_worth <= 1.05, "{symmetry}, {change}: {:?}", report.balance);
    }
}

#[test]
fn twins_on_separate_islands_are_a_shortfall_that_names_the_cure() {
    let islands = |more: &str| {
        symmetric("turn2", 2, 0, &format!("terrain.scale=24 terrain.land_share=0.25 {more}"))
            .search()
            .unwrap()
    };
    let apart = islands("balance.connect=false");
    assert!(
        apart.sites.len() == 2
            && apart.shortfall.is_some_and(|shortfall| shortfall.contains("balance.connect"))
    );
    assert_eq!(islands("").shortfall, None);
}
