//! Level water in the larger hollows.

use super::{
    descent::{steepest_descent, upstream_order},
    drainage::join_pits,
};
use crate::{
    grid::{Grid, Patch, Region, Strides, Twins, patches},
    schema::settings,
    sort,
    terrain::SurfaceType,
};
use std::cmp::Reverse;

settings! {
    /// Lakes.
    LakeSettings {
        /// Whether the larger hollows hold lakes.
        enabled: bool = false;
        /// A hollow of fewer cells stays dry. Lower gives more lakes.
        min_size: u32 = 60, 1..=1_000_000;
        /// A hollow of more cells stays dry.
        max_size: u32 = 100_000_000, 1..=100_000_000;
        /// The most of the map that lakes may cover. The larger hollows are filled first.
        max_share: f64 = 1.0, 0..=1;
    }
}

/// Fills the chosen hollows to their lowest passes. Water, land below `floor` and the map's edge are outlets.
pub(super) fn fill(
    height: &mut Grid<f32>,
    surface_types: &mut Grid<SurfaceType>,
    twins: &Twins,
    floor: f32,
    settings: &LakeSettings,
) {
    let map = twins.map;
    let outlets =
        Grid::from_cells(map, |cell| surface_types[cell] != SurfaceType::Land || height[cell] < floor);
    let level = filled(height, &outlets);
    let touches_outlet = |hollow: &Patch| {
        hollow.cells().flat_map(|cell| Region::around(cell, 1).cells()).any(|cell| outlets[cell])
    };
    let sizes = settings.min_size as usize..=settings.max_size as usize;
    // Twins are filled together or not at all, and the first of them speaks for their size.
    let mut sets = twins.sets_of(patches(map, |cell| level[cell] > height[cell]).collect());
    sets.retain(|hollows| sizes.contains(&hollows[0].size()) && !hollows.iter().any(touches_outlet));
    sort::by_key(&mut sets, |hollows| Reverse(hollows[0].size()));
    let mut room = (settings.max_share * map.count() as f64) as usize;
    for hollows in sets {
        let Some(left) = room.checked_sub(hollows.iter().map(Patch::size).sum()) else { continue };
        room = left;
        for cell in hollows.iter().flat_map(Patch::cells) {
            height.set(cell, level[cell]);
            surface_types.set(cell, SurfaceType::Lake);
        }
    }
}

/// The height to which water must rise on each cell before it can run off.
fn filled(height: &Grid<f32>, outlets: &Grid<bool>) -> Grid<f32> {
    let map = outlets.region();
    let mut directions = steepest_descent(height, map, outlets, true, None);
    join_pits(&mut directions, height);
    let mut level = height.map(map, |height| height);
    let strides = Strides::new(map);
    let order = upstream_order(&directions);
    let levels = level.values_mut();
    let directions = directions.values();
    for index in order {
        levels[index] = levels[index].max(levels[strides.follow(index, directions[index])]);
    }
    level
}

/// After erosion, lowers each lake to its lowest shore, which so becomes its one outlet.
pub(super) fn settle(
    height: &mut Grid<f32>,
    surface_types: &Grid<SurfaceType>,
    map: Region,
    water_level: f32,
) {
    let is_lake = |cell| surface_types[cell] == SurfaceType::Lake && height[cell] >= water_level;
    let lakes: Vec<Patch> = patches(map, is_lake).collect();
    for lake in lakes {
        let around = lake.cells().flat_map(|cell| Region::around(cell, 1).overlap(&map).cells());
        let level = around.map(|cell| height[cell]).fold(f32::INFINITY, f32::min).max(water_level);
        lake.cells().for_each(|cell| height.set(cell, level));
    }
}
