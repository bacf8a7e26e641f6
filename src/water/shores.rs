//! Settles what is sea, lake and land before erosion, which then moves no shore.

use super::{LakeSettings, lakes};
use crate::{
    grid::{Grid, Patch, Region, Twins, patches},
    sort,
    terrain::{Biome, Surface, SurfaceType, TerrainSettings, biomes},
};

/// Enclosed open water of up to this many cells may be the bed of a lake.
const LAKE_BED: usize = 2000;
/// Erosion silts up enclosed open water of up to this many cells, which would swallow a river.
const POND: usize = 150;
/// The most of the map that silts up.
const SILTED_SHARE: f64 = 0.003;

/// The settings that decide where the shores of generated land lie.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ShoreSettings {
    /// The water level, and the vote that removes specks.
    pub coast: TerrainSettings,
    pub lakes: Option<LakeSettings>,
    /// Whether small ponds become land, as they do under erosion.
    pub silts_up: bool,
    /// A sea within this many cells of the map gives it beaches.
    pub sea_reach: usize,
}

/// Gives heights their surface types, and moves them to agree with those.
pub(crate) fn find_shores(height: &Grid<f32>, twins: &Twins, settings: &ShoreSettings) -> Surface {
    let map = twins.map;
    let water_level = settings.coast.water_level as f32;
    let mut types = sea_and_land(height, &settings.coast);
    // The map's biomes are voted on by the cells round it. A wide vote on those cells' own types would
    // reach the end of the heights, which `fitness.radius` can move.
    let vote_reach = settings.coast.margin();
    if 2 * vote_reach > settings.sea_reach {
        let nearby = sea_and_land_nearby(height, map, settings);
        map.grown(vote_reach)
            .overlap(&nearby.region())
            .cells()
            .for_each(|cell| types.set(cell, nearby[cell]));
    }
    let inner = map.shrunk(1);
    let is_enclosed =
        |water: &Patch| water.size() <= LAKE_BED && water.cells().all(|cell| inner.contains(cell));
    let mut ponds: Vec<_> =
        patches(map, |cell| types[cell] == SurfaceType::Sea).filter(is_enclosed).collect();
    let mut new_height = height.clone();
    agree(&mut new_height, &types, water_level);
    if let Some(lakes) = &settings.lakes {
        // Ponds count as land while the hollows fill. Those that no lake covers become sea again.
        ponds.iter().flat_map(Patch::cells).for_each(|cell| types.set(cell, SurfaceType::Land));
        lakes::fill(&mut new_height, &mut types, twins, 0.0, lakes);
        ponds.retain(|pond| pond.cells().all(|cell| types[cell] == SurfaceType::Land));
        ponds.iter().flat_map(Patch::cells).for_each(|cell| types.set(cell, SurfaceType::Sea));
    }
    if settings.silts_up {
        for cell in silted(ponds, twins).iter().flat_map(Patch::cells) {
            types.set(cell, SurfaceType::Land);
            new_height.set(cell, water_level);
        }
    }
    let has_sea =
        types.rows(map).any(|row| row.contains(&SurfaceType::Sea)) || has_sea_nearby(height, map, settings);
    Surface { height: new_height.into(), types: Some(types.into()), has_sea }
}

/// A heightmap's own shores with more lakes. Its land below the water level stays dry.
pub(crate) fn add_lakes(
    height: &Grid<f32>,
    types: &Grid<SurfaceType>,
    twins: &Twins,
    water_level: f32,
    settings: &LakeSettings,
) -> Surface {
    let mut height = height.clone();
    let mut types = types.clone();
    lakes::fill(&mut height, &mut types, twins, water_level, settings);
    Surface::new(height.into(), Some(types.into()))
}

fn sea_and_land(height: &Grid<f32>, coast: &TerrainSettings) -> Grid<SurfaceType> {
    let surface_type = |biome| if biome == Biome::Water { SurfaceType::Sea } else { SurfaceType::Land };
    biomes(height, coast, height.region()).map(height.region(), surface_type)
}

/// The types of the map and of a fixed margin, however far the heights reach.
fn sea_and_land_nearby(height: &Grid<f32>, map: Region, settings: &ShoreSettings) -> Grid<SurfaceType> {
    let nearby = map.grown(settings.sea_reach).overlap(&height.region());
    sea_and_land(&height.map(nearby, |height| height), &settings.coast)
}

/// Whether there is sea just outside the map.
fn has_sea_nearby(height: &Grid<f32>, map: Region, settings: &ShoreSettings) -> bool {
    let types = sea_and_land_nearby(height, map, settings);
    types.region().cells().any(|cell| !map.contains(cell) && types[cell] == SurfaceType::Sea)
}

/// The ponds that silt up: the smallest ones, for as long as there is room.
fn silted(ponds: Vec<Patch>, twins: &Twins) -> Vec<Patch> {
    let mut sets = twins.sets_of(ponds);
    sort::by_key(&mut sets, |ponds| ponds[0].size());
    let room = (SILTED_SHARE * twins.map.count() as f64) as usize;
    let mut taken = 0;
    let fits = |ponds: &Vec<Patch>| {
        taken += ponds.iter().map(Patch::size).sum::<usize>();
        ponds[0].size() <= POND && taken <= room
    };
    sets.into_iter().take_while(fits).flatten().collect()
}

/// Moves the specks that smoothing has flooded or drained to their side of the water level.
fn agree(height: &mut Grid<f32>, surface_types: &Grid<SurfaceType>, water_level: f32) {
    let highest_sea = water_level.next_down().max(0.0);
    for (height, &kind) in height.values_mut().iter_mut().zip(surface_types.values()) {
        *height = if kind == SurfaceType::Sea { height.min(highest_sea) } else { height.max(water_level) };
    }
}
