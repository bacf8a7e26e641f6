//! Walking, against a library's A*.

use super::{Ground, Walking, routes::flat_cost, way::Walk};
use crate::{
    Scenario,
    fitness::{Facts, Fitness},
    grid::{Cell, STEPS, shifted},
    resources,
    seed::combine,
    shared::Shared,
    terrain::{Biome, Placement, SurfaceType},
    water::tests::{surveyed, worlds},
};
use std::collections::{BTreeSet, HashMap};

/// The cells one step away.
fn neighbours(ground: Ground<'_>, cell: Cell) -> impl Iterator<Item = Cell> {
    STEPS.into_iter().map(move |step| shifted(cell, step)).filter(move |&next| {
        ground.is_land(next) && (ground.is_land([next[0], cell[1]]) || ground.is_land([cell[0], next[1]]))
    })
}

/// The A* whose choice among equal ways saved scenarios depend on.
fn plain_a_star(ground: Ground<'_>, start: Cell, goal: Cell) -> Option<Walk> {
    let rank = |[x, y]: Cell, cost: f32| ((cost + flat_cost([x, y], goal)).to_bits(), y, x);
    let (mut open, mut known) = (BTreeSet::from([rank(start, 0.0)]), HashMap::from([(start, (0.0, None))]));
    while let Some(taken @ (_, y, x)) = open.pop_first() {
        let (cell, cost) = ([x, y], known[&[x, y]].0);
        if cell == goal {
            let back: Vec<Cell> = std::iter::successors(Some(cell), |cell| known[cell].1).collect();
            return Some((back.into_iter().rev().collect(), cost));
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
    let (mut joined, mut apart) = (0, 0);
    for world in worlds() {
        let map = world.region();
        // Without a cost for slopes, nearly every way ties with another.
        for (draw, slope_cost) in (0..18).zip([0.0, 2.0, 10.0].into_iter().cycle()) {
            let ground = Ground { slope_cost, ..world.ground() };
            let ends = [1, 2].map(|end| map.cell_of(combine(end, draw) as usize % map.count()));
            if ends.iter().all(|&end| ground.is_land(end)) {
                let way = plain_a_star(ground, ends[0], ends[1]);
                assert_eq!(ground.walk_between(ends[0], ends[1]), way, "between {ends:?}");
                assert_eq!(ground.landmasses(&ends), [0, usize::from(way.is_none())]);
                (joined, apart) = (joined + u32::from(way.is_some()), apart + u32::from(way.is_none()));
            }
        }
    }
    assert!(joined > 10 && apart > 0, "{joined} joined and {apart} apart");
}

#[test]
fn the_distance_field_equals_a_star_on_random_cells() {
    let mut walked = 0;
    for world in worlds() {
        let (map, biome) = (world.region(), &world.layers.terrain.biome);
        let is_wet = |cell: Cell| map.contains(cell) && biome[cell] == Biome::Water;
        let is_source =
            |cell: Cell| world.is_river(cell) || STEPS.iter().any(|&step| is_wet(shifted(cell, step)));
        for cell in (0..40)
            .map(|draw| map.cell_of(combine(9, draw) as usize % map.count()))
            .filter(|&cell| !is_wet(cell))
        {
            let ground = world.ground();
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
            let route =
                ground.walk_to_water(cell, world.water_distance()).map_or(f32::INFINITY, |(_, cost)| cost);
            assert!(route == cost || (route - cost).abs() < 1e-4 * cost, "a route of {route} against {cost}");
            walked += u32::from(cost > 3.0 && cost.is_finite());
        }
    }
    assert!(walked > 100);
}

#[test]
fn cells_outside_the_map_are_no_shore_and_hold_neither_resource_nor_site() {
    let terrain = Shared::from(surveyed());
    let (map, mut scenario) = (terrain.region(), Scenario::default());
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
