//! Settles what is sea, lake and land before erosion, which then moves no shore.

use super::{LakeSettings, lakes};
use crate::{
    grid::{Grid, Patch, Region, patches},
    shared::Shared,
    terrain::{Biome, SurfaceType, TerrainSettings, biomes},
};

/// Enclosed open water of up to this many cells may be the bed of a lake.
const LAKE_BED: usize = 2000;
/// Erosion silts up enclosed open water of up to this many cells, which would swallow a river.
const POND: usize = 150;
/// The most of the map that silts up.
const SILTED_SHARE: f64 = 0.003;

/// Heights, and a survey that agrees with them.
#[derive(Debug)]
pub(crate) struct Shores {
    pub height: Shared<Grid<f32>>,
    pub surface_types: Shared<Grid<SurfaceType>>,
}

impl Shores {
    pub fn new(
        height: &Grid<f32>,
        map: Region,
        coast: &TerrainSettings,
        lakes: Option<&LakeSettings>,
        silts_up: bool,
    ) -> Self {
        let (region, inner, water_level) = (height.region(), map.shrunk(1), coast.water_level as f32);
        let mut surface_types = biomes(height, coast, region)
            .map(region, |biome| if biome == Biome::Water { SurfaceType::Sea } else { SurfaceType::Land });
        let is_enclosed =
            |water: &Patch| water.size() <= LAKE_BED && water.cells().all(|cell| inner.contains(cell));
        let mut ponds: Vec<_> =
            patches(map, |cell| surface_types[cell] == SurfaceType::Sea).filter(is_enclosed).collect();
        let mut height = height.clone();
        agree(&mut height, &surface_types, water_level);
        if let Some(lakes) = lakes {
            ponds.iter().flat_map(Patch::cells).for_each(|cell| surface_types.set(cell, SurfaceType::Land));
            lakes::fill(&mut height, &mut surface_types, map, 0.0, lakes);
            ponds.retain(|pond| pond.cells().all(|cell| surface_types[cell] == SurfaceType::Land));
            ponds.iter().flat_map(Patch::cells).for_each(|cell| surface_types.set(cell, SurfaceType::Sea));
        }
        if silts_up {
            ponds.sort_by_key(Patch::size);
            let mut room = (SILTED_SHARE * map.count() as f64) as usize;
            for pond in ponds.iter().filter(|pond| pond.size() <= POND) {
                let Some(left) = room.checked_sub(pond.size()) else { break };
                room = left;
                for cell in pond.cells() {
                    surface_types.set(cell, SurfaceType::Land);
                    height.set(cell, water_level);
                }
            }
        }
        Self { height: height.into(), surface_types: surface_types.into() }
    }

    /// A file's own shores with more lakes. Its land below the water level stays dry.
    pub fn with_lakes(
        height: &Grid<f32>,
        surface_types: &Grid<SurfaceType>,
        water_level: f32,
        settings: &LakeSettings,
    ) -> Self {
        let (mut height, mut surface_types, map) = (height.clone(), surface_types.clone(), height.region());
        lakes::fill(&mut height, &mut surface_types, map, water_level, settings);
        Self { height: height.into(), surface_types: surface_types.into() }
    }
}

/// Moves the specks that smoothing has flooded or drained to their side of the water level.
fn agree(height: &mut Grid<f32>, surface_types: &Grid<SurfaceType>, water_level: f32) {
    let highest_sea = water_level.next_down().max(0.0);
    for (height, &kind) in height.values_mut().iter_mut().zip(surface_types.values()) {
        *height = if kind == SurfaceType::Sea { height.min(highest_sea) } else { height.max(water_level) };
    }
}
