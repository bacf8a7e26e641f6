//! Walking, against a library's A*.

use super::{Path, StepCosts, Walking};
use crate::{
    Scenario,
    fitness::{Facts, Fitness},
    grid::{Cell, STEPS, octile_distance, shifted},
    resources,
    seed::combine,
    shared::Shared,
    terrain::{Biome, Placement, SurfaceType},
    water::tests::{terrain_with_surface_types, worlds},
};
use std::collections::{BTreeSet, HashMap};

/// The cells one step away.
fn neighbours(ground: &Walking, cell: Cell) -> impl Iterator<Item = Cell> {
    STEPS.into_iter().map(move |step| shifted(cell, step)).filter(move |&next| {
        ground.is_walkable(next)
            && (ground.is_walkable([next[0], cell[1]]) || ground.is_walkable([cell[0], next[1]]))
    })
}

/// The A* whose choice among equal ways saved scenarios depend on.
fn plain_a_star(ground: &Walking, start: Cell, goal: Cell) -> Option<Path> {
    let rank = |[x, y]: Cell, cost: f32| ((cost + octile_distance([x, y], goal)).to_bits(), y, x);
    let mut open = BTreeSet::from([rank(start, 0.0)]);
    let mut known = HashMap::from([(start, (0.0, None))]);
    while let Some(taken @ (_, y, x)) = open.pop_first() {
        let cell = [x, y];
        let (cost, _) = known[&cell];
        if cell == goal {
            let back: Vec<Cell> = std::iter::successors(Some(cell), |cell| known[cell].1).collect();
            return Some(Path { cells: back.into_iter().rev().collect(), cost });
        }
        for next in neighbours(ground, cell).filter(|_| taken == rank(cell, cost)) {
            let offered = cost + ground.step_cost(cell, next);
            if known.get(&next).is_none_or(|&(cost, _)| offered < cost) {
                known.insert(next, (offered, Some(cell)));
                open.insert(rank(next, offered));
            }
        }
    }
    None
}

#[test]
fn roads_settle_ties_as_a_plain_a_star_does_and_join_just_the_same_landmass() {
    let mut joined = 0;
    let mut apart = 0;
    for world in worlds() {
        let map = world.region();
        // Without a cost for slopes, nearly every way ties with another.
        for (draw, slope_cost) in (0..18).zip([0.0, 2.0, 10.0].into_iter().cycle()) {
            let mut settings = world.scenario().walking.clone();
            settings.slope_cost = slope_cost;
            let ground = &Walking::new(world.layers.terrain.clone(), map, None, &settings, false);
            let ends = [1, 2].map(|end| map.cell_of(combine(end, draw) as usize % map.count()));
            if ends.iter().all(|&end| ground.is_walkable(end)) {
                let way = plain_a_star(ground, ends[0], ends[1]);
                assert_eq!(ground.walk_between(ends[0], ends[1]), way, "between {ends:?}");
                assert_eq!(ground.first_sites_in_reach(&ends), [0, usize::from(way.is_none())]);
                joined += u32::from(way.is_some());
                apart += u32::from(way.is_none());
            }
        }
    }
    assert!(joined > 10 && apart > 0, "{joined} joined and {apart} apart");
}

#[test]
fn the_distance_field_equals_a_star_on_random_cells() {
    let mut walked = 0;
    for world in worlds() {
        let map = world.region();
        let biome = &world.layers.terrain.biome;
        let is_wet = |cell: Cell| map.contains(cell) && biome[cell] == Biome::Water;
        let is_source =
            |cell: Cell| world.is_river(cell) || STEPS.iter().any(|&step| is_wet(shifted(cell, step)));
        for cell in (0..40)
            .map(|draw| map.cell_of(combine(9, draw) as usize % map.count()))
            .filter(|&cell| !is_wet(cell))
        {
            let ground = &*world.walking;
            let steps = |&from: &Cell| {
                neighbours(ground, from)
                    .map(move |to| (to, (f64::from(ground.step_cost(from, to)) * 1e6) as u64))
            };
            let found = pathfinding::prelude::astar(
                &cell,
                steps,
                |&at| 1_000_000 * u64::from(!is_source(at)),
                |&at| is_source(at),
            );
            let cost = found.map_or(f32::INFINITY, |(_, cost)| cost as f32 / 1e6);
            let distance = world.water_distance()[cell];
            assert!(
                cost == distance || (cost - distance).abs() < 1e-4 * cost,
                "{distance} against {cost} at {cell:?}"
            );
            let route = ground.walk_to_water(cell).map_or(f32::INFINITY, |path| path.cost);
            assert!(route == cost || (route - cost).abs() < 1e-4 * cost, "a route of {route} against {cost}");
            walked += u32::from(cost > 3.0 && cost.is_finite());
        }
    }
    assert!(walked > 100);
}

#[test]
fn cells_outside_the_map_are_no_shore_and_hold_neither_resource_nor_site() {
    let terrain = Shared::from(terrain_with_surface_types());
    let map = terrain.region();
    let mut scenario = Scenario::default();
    let walking = Walking::new(terrain.clone(), map, None, &scenario.walking, false);
    let distance = walking.water_distance();
    assert!(distance[[5, 5]].is_infinite() && distance[[10, 5]] > 10.0 && distance[[19, 20]] == 0.0);

    scenario.fitness.allow_water = true;
    scenario.resources.entry("fish_school").unwrap().abundance = 1.0;
    let resources =
        resources::place(&scenario.seed, &scenario.resources, Placement::Scattered, &terrain, None);
    let facts =
        Facts { terrain: &terrain, resources: &resources, stock: &terrain.slope, water_distance: None };
    let fitness = Fitness::new(&scenario.fitness, &[]).grid(facts, map);
    let is_used = |cell: Cell| resources[cell] != 0 || fitness[cell].is_finite();
    assert!(map.cells().all(|cell| is_used(cell) != terrain.is(cell, SurfaceType::Outside)));
    assert!(map.cells().any(|cell| terrain.is(cell, SurfaceType::Lake) && resources[cell] != 0));
}

#[test]
fn every_search_follows_the_costs_of_biomes_and_rivers() {
    let mut scenario = Scenario::default();
    let settings = "map = { width = 96, height = 80 }
        terrain = { scale = 40, water_level = 0.3, max_slope = 0.08 }
        rivers.threshold = 30
        walking = { river_cost = 7, biome_costs = { plains = 0.4, hills = 3, highlands = 'never' } }";
    scenario.merge_toml(settings).unwrap();
    let world = crate::World::generate(&scenario).unwrap();
    let walking = &*world.walking;
    let map = world.region();
    assert!(
        map.cells()
            .any(|cell| world.layers.terrain.biome[cell] == Biome::Highlands && !walking.is_walkable(cell))
    );
    let dry: Vec<Cell> =
        map.cells().filter(|&cell| walking.is_walkable(cell) && !world.is_river(cell)).collect();
    let mut waded = 0;
    for draw in 0..30 {
        let ends = [1, 2].map(|end| dry[combine(end, draw) as usize % dry.len()]);
        let steps = |&from: &Cell| {
            neighbours(walking, from)
                .map(move |to| (to, (f64::from(walking.step_cost(from, to)) * 1e6) as u64))
        };
        let cheapest = |is_goal: &dyn Fn(&Cell) -> bool| {
            pathfinding::prelude::dijkstra(&ends[0], steps, is_goal)
                .map_or(f32::INFINITY, |(_, cost)| cost as f32 / 1e6)
        };
        let assert_near = |found: f32, expected: f32| {
            assert!(
                found == expected || (found - expected).abs() < 1e-4 * expected,
                "{found} against {expected}"
            );
        };
        let expected = cheapest(&|cell| *cell == ends[1]);
        let path = walking.walk_between(ends[0], ends[1]);
        assert_near(path.as_ref().map_or(f32::INFINITY, |path| path.cost), expected);
        waded += u32::from(path.is_some_and(|path| path.cells.iter().any(|&cell| world.is_river(cell))));
        let costs = StepCosts::new(walking);
        assert_near(costs.walks_from(&ends[..1], f32::INFINITY)[ends[1]], expected);
        let borders = costs.borders(&costs.territories(&ends, f32::INFINITY));
        assert_near(borders.get(&[0, 1]).map_or(f32::INFINITY, |border| border.walk), expected);
        let to_water = walking.walk_to_water(ends[0]).map_or(f32::INFINITY, |path| path.cost);
        assert_near(world.water_distance()[ends[0]], to_water);
    }
    assert!(waded > 3, "only {waded} walks crossed a river");
}
