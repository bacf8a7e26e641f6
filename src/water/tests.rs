//! Rivers, against a slow and obvious flood.

use super::*;
use crate::{
    Scenario, World,
    grid::{Cell, Grid, Region, Symmetry, Twins, patches},
    terrain::{Biome, SurfaceType, Terrain},
};
use std::{cmp::Reverse, collections::BinaryHeap};

pub(crate) fn worlds() -> impl Iterator<Item = World> {
    (0..24u32).map(|seed| {
        let mut scenario = Scenario { seed: u64::from(seed).into(), ..Scenario::default() };
        (scenario.map.width, scenario.map.height) =
            [(90, 290), (1, 40), (50, 2), (120, 70)][seed as usize % 4];
        (scenario.terrain.scale, scenario.terrain.water_level) =
            [(60.0, 0.42), (9.0, 0.0), (150.0, 0.3)][seed as usize % 3];
        scenario.rivers.threshold = 5 + seed * 20;
        scenario.fitness.allow_water = true;
        World::generate(&scenario).unwrap()
    })
}

fn natural(map: Region) -> Twins {
    Twins::new(Symmetry::None, map)
}

fn is_outlet(terrain: &Terrain, map: Region, cell: Cell) -> bool {
    terrain.biome[cell] == Biome::Water || Region::around(cell, 1).overlap(&map).count() < 9
}

/// Priority flood, cell by cell.
fn filled(terrain: &Terrain, map: Region) -> Grid<u32> {
    let mut levels = vec![u32::MAX; map.count()];
    let outlets = map.cells().filter(|&cell| is_outlet(terrain, map, cell));
    let mut queue: BinaryHeap<_> =
        outlets.map(|cell| Reverse((terrain.height[cell].to_bits(), cell))).collect();
    while let Some(Reverse((level, cell))) = queue.pop() {
        if levels[map.index_of(cell)] == u32::MAX {
            levels[map.index_of(cell)] = level;
            let inland =
                Region::around(cell, 1).overlap(&map).cells().filter(|&next| !is_outlet(terrain, map, next));
            queue.extend(inland.map(|next| Reverse((level.max(terrain.height[next].to_bits()), next))));
        }
    }
    Grid::new(map, levels)
}

fn assert_drains_downhill(terrain: &Terrain, map: Region, threshold: u32) {
    let rivers =
        Rivers::new(terrain, &natural(map), &RiverSettings { threshold, ..Default::default() }, None);
    let filled = filled(terrain, map);
    let mut passed = vec![0; map.count()];
    for source in map.cells() {
        let course: Vec<_> = std::iter::successors(Some(source), |&cell| rivers.downstream(cell))
            .take(map.count() + 1)
            .collect();
        assert!(is_outlet(terrain, map, *course.last().unwrap()), "the water of {source:?} is stuck");
        assert!(
            course.is_sorted_by_key(|&cell| Reverse(filled[cell])),
            "the water of {source:?} runs uphill"
        );
        course.iter().for_each(|&cell| passed[map.index_of(cell)] += 1);
    }
    for (cell, passed) in map.cells().zip(passed) {
        let is_river = passed > threshold && terrain.biome[cell] != Biome::Water;
        assert_eq!(rivers.flow[cell], if is_river { passed } else { 0 });
    }
}

#[test]
fn every_river_runs_down_the_filled_land_to_open_water_or_the_edge() {
    for world in worlds() {
        assert_drains_downhill(&world.layers.terrain, world.region(), world.scenario().rivers.threshold);
        let terraces =
            world.layers.terrain.height.map(world.region(), |height| (height * 12.0).round() / 12.0);
        assert_drains_downhill(
            &Terrain::new(terraces.into(), &world.scenario().terrain, world.region()),
            world.region(),
            30,
        );
    }
}

/// Asserts that one river leaves each lake and that none runs on it. Gives the lakes.
fn assert_one_outlet_each(terrain: &Terrain, map: Region) -> Vec<Vec<Cell>> {
    let rivers =
        Rivers::new(terrain, &natural(map), &RiverSettings { threshold: 5000, ..Default::default() }, None);
    let is_lake = |cell: Cell| terrain.is(cell, SurfaceType::Lake);
    let lakes: Vec<Vec<Cell>> = patches(map, is_lake).map(|lake| lake.cells().collect()).collect();
    for lake in &lakes {
        let outlets: Vec<_> = lake
            .iter()
            .map(|&cell| rivers.downstream(cell).unwrap())
            .filter(|&next| !is_lake(next))
            .collect();
        assert!(outlets.len() == 1 && rivers.flow[outlets[0]] > 0, "{outlets:?}");
        assert!(lake.iter().all(|&cell| rivers.flow[cell] == 0 && terrain.biome[cell] == Biome::Water));
    }
    lakes
}

#[test]
fn every_lake_is_level_at_its_lowest_shore_and_has_one_outlet() {
    let mut count = 0;
    for (seed, erodes) in (0..8u64).zip([false, true].into_iter().cycle()) {
        let mut scenario = Scenario { seed: seed.into(), ..Scenario::default() };
        scenario.lakes.enabled = true;
        scenario.lakes.min_size = 10;
        scenario.erosion.enabled = erodes;
        let world = World::generate(&scenario).unwrap();
        let terrain = &*world.layers.terrain;
        let filled = filled(terrain, world.region());
        for lake in assert_one_outlet_each(terrain, world.region()) {
            let level = terrain.height[lake[0]];
            let shore = lake
                .iter()
                .flat_map(|&cell| Region::around(cell, 1).cells())
                .filter(|&cell| !world.is_lake(cell));
            assert!(lake.iter().all(|&cell| terrain.height[cell] == level));
            assert_eq!(shore.map(|cell| filled[cell]).min(), Some(level.to_bits()), "seed {seed}");
            count += 1;
        }
    }
    assert!(count > 50);
}

#[test]
fn on_symmetric_land_twins_drain_alike_and_with_erosion_no_river_runs_uphill() {
    for (case, &symmetry) in (0..36u32).zip(Symmetry::ALL.iter().cycle()) {
        let mut scenario = Scenario { seed: u64::from(case).into(), ..Scenario::default() };
        scenario.map.symmetry = symmetry;
        [scenario.map.width, scenario.map.height] = [90 + case % 2; 2];
        scenario.terrain.scale = 40.0;
        scenario.rivers.threshold = 20;
        scenario.erosion.enabled = case >= 18;
        scenario.lakes.enabled = case % 4 < 2;
        scenario.lakes.min_size = 8;
        let world = World::generate(&scenario).unwrap();
        let twins = world.twins();
        let terrain = &*world.layers.terrain;
        let rivers = world.rivers.as_ref().unwrap();
        let filled = filled(terrain, twins.map);
        for cell in twins.map.cells() {
            let course = std::iter::successors(Some(cell), |&cell| rivers.downstream(cell));
            let mouth = course.take(twins.map.count()).last().unwrap();
            assert!(is_outlet(terrain, twins.map, mouth), "{symmetry}: the water of {cell:?} is stuck");
            let Some(next) = rivers.downstream(cell) else { continue };
            if world.is_river(cell) {
                assert!(world.is_river(next) || terrain.biome[next] == Biome::Water);
                assert!(filled[next] <= filled[cell] || world.is_lake(next));
                let is_downhill = terrain.height[next] <= terrain.height[cell];
                assert!(is_downhill || !scenario.erosion.enabled, "{symmetry}: uphill at {cell:?}");
            }
            if twins.are_equal() && twins.of(cell).skip(1).all(|twin| twin != cell) {
                assert!(twins.of(cell).map(|twin| rivers.downstream(twin)).eq(twins.of(next).map(Some)));
            }
        }
    }
}

/// Noise with a lake on a slope, a polder, a strip of sea and a corner without data.
pub(crate) fn terrain_with_surface_types() -> Terrain {
    let map = Region::new([0, 0], [60, 50]);
    let kind = |[x, y]: Cell| match (x, y) {
        (..10, ..10) => SurfaceType::Outside,
        (55.., _) => SurfaceType::Sea,
        (20..30, 20..26) => SurfaceType::Lake,
        _ => SurfaceType::Land,
    };
    let noise = crate::heights(&Scenario::default(), map).unwrap();
    let height = Grid::from_cells(map, |cell| if cell[1] > 40 { 0.1 } else { 0.3 + 0.7 * noise[cell] });
    Terrain::with_surface_types(
        height.into(),
        Some(Grid::from_cells(map, kind).into()),
        &Default::default(),
        map,
    )
}

#[test]
fn surface_types_alone_say_what_is_water_and_erosion_changes_only_the_land_above_it() {
    let terrain = terrain_with_surface_types();
    let map = terrain.region();
    let surface_types = terrain.surface_types.as_deref().unwrap();
    assert!(
        map.cells()
            .all(|cell| (terrain.biome[cell] == Biome::Water) == (surface_types[cell] != SurfaceType::Land))
    );
    assert_eq!((assert_one_outlet_each(&terrain, map).len(), terrain.biome[[30, 45]]), (1, Biome::Plains));
    let rivers = Rivers::new(&terrain, &natural(map), &RiverSettings::default(), None);
    assert!(
        (1..=10).all(|along| rivers.downstream([10, along]).or(rivers.downstream([along, 10])).is_none())
    );
    let eroded =
        erosion::erode(&1.into(), &Default::default(), &terrain.height, surface_types, &natural(map), 0.425);
    let is_kept = |cell: Cell| eroded[cell] == terrain.height[cell];
    let is_fixed =
        |cell: &Cell| cell[1] > 40 || matches!(surface_types[*cell], SurfaceType::Sea | SurfaceType::Outside);
    assert!(map.cells().filter(is_fixed).all(is_kept) && !is_kept([40, 15]));
}
