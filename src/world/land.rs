//! The stages that give a map its terrain, from noise or from a file.

use super::{heightmap::Heightmap, painted, stage::Stages};
use crate::{
    error::{Result, bad_input},
    grid::{Grid, Region, check_size},
    scenario::Scenario,
    shared::Shared,
    terrain::{SurfaceType, Terrain, height},
    water::{Shores, erosion},
};

#[derive(Clone)]
pub(crate) struct Land {
    pub terrain: Shared<Terrain>,
    /// The heights that `terrain.normalise` mapped to 0 and 1.
    #[cfg_attr(not(feature = "app"), expect(dead_code, reason = "only the window paints the surroundings"))]
    pub stretch: Option<[f32; 2]>,
    pub file: Option<Heightmap>,
    pub warnings: Vec<String>,
}

impl Scenario {
    /// Whether erosion, lakes or a climate shape the map.
    pub(crate) fn has_landforms(&self) -> bool {
        self.erosion.enabled || self.lakes.enabled || self.climate.enabled
    }
}

impl Land {
    /// A file's size becomes the scenario's map size.
    pub(super) fn new(stages: &Stages, scenario: &mut Scenario) -> Result<Self> {
        let path = scenario.terrain.heightmap.as_deref();
        let file = path.map(|path| Heightmap::new(stages, path, scenario)).transpose()?;
        if let Some(file) = &file {
            [scenario.map.width, scenario.map.height] = file.heights.region().size.map(|side| side as u32);
        }
        let map = scenario.map.region();
        check_size(&map.size)
            .map_err(|error| bad_input!("map.width and map.height: {error}; only `run --lazy` takes more"))?;
        // Rounding the margin up lets most changes of the radius keep the terrain.
        let least = if scenario.erosion.enabled { erosion::MARGIN } else { 1 };
        let margin = (scenario.fitness.radius as usize).max(least).next_multiple_of(8);
        let reach = if file.is_some() { map } else { map.grown(margin) };
        let (heights, stretch) = match &file {
            Some(file) => (file.heights.clone(), None),
            None => noise_heights(stages, scenario, reach),
        };
        let surface_types = file.as_ref().and_then(|file| file.surface_types.clone());
        let (heights, surface_types) = painted::sculpted(stages, scenario, heights, surface_types);
        let file = file.map(|file| file.with_strokes(heights.clone()));
        let (heights, surface_types) = shaped_by_water(stages, scenario, heights, surface_types);
        let terrain = stages.run(
            "terrain",
            (heights, surface_types, scenario.terrain.banding(), reach),
            |(heights, surface_types, settings, reach)| {
                Terrain::with_surface_types(heights.clone(), surface_types.clone(), settings, *reach)
            },
        );
        let warnings = file.as_ref().map(|file| file.warnings(&terrain, scenario)).unwrap_or_default();
        Ok(Self { terrain, stretch, file, warnings })
    }
}

/// The heights and their survey after lakes and erosion.
fn shaped_by_water(
    stages: &Stages,
    scenario: &Scenario,
    mut heights: Shared<Grid<f32>>,
    mut surface_types: Option<Shared<Grid<SurfaceType>>>,
) -> (Shared<Grid<f32>>, Option<Shared<Grid<SurfaceType>>>) {
    let (map, erodes) = (scenario.map.region(), scenario.erosion.enabled);
    let lakes = scenario.lakes.enabled.then(|| scenario.lakes.clone());
    let water_level = scenario.terrain.water_level as f32;
    let shores = match (surface_types.clone(), lakes) {
        (Some(surface_types), Some(lakes)) => Some(stages.run(
            "file lakes",
            (heights.clone(), surface_types, water_level, lakes),
            |(heights, surface_types, water_level, lakes)| {
                Shores::with_lakes(heights, surface_types, *water_level, lakes)
            },
        )),
        (None, lakes) if erodes || lakes.is_some() => Some(stages.run(
            "shores",
            (heights.clone(), map, scenario.terrain.coast(), lakes, erodes),
            |(heights, map, coast, lakes, erodes)| Shores::new(heights, *map, coast, lakes.as_ref(), *erodes),
        )),
        _ => None,
    };
    if let Some(shores) = shores {
        (heights, surface_types) = (shores.height.clone(), Some(shores.surface_types.clone()));
    }
    if let Some(surface_types) = surface_types.clone().filter(|_| erodes) {
        heights = stages.run(
            "erosion",
            (scenario.seed.clone(), scenario.erosion.clone(), heights, surface_types, map, water_level),
            |(seed, settings, heights, surface_types, map, water_level)| {
                erosion::erode(seed, settings, (heights, surface_types), *map, *water_level)
            },
        );
    }
    (heights, surface_types)
}

fn noise_heights(
    stages: &Stages,
    scenario: &Scenario,
    reach: Region,
) -> (Shared<Grid<f32>>, Option<[f32; 2]>) {
    let (settings, map) = (&scenario.terrain, scenario.map.region());
    let inputs = (scenario.seed.clone(), settings.shaping(), reach.grown(settings.margin()), map);
    let heights = stages.run("heights", inputs, |(seed, settings, region, map)| {
        let mut heights = height::generate(seed, settings, *region);
        let stretch = settings.normalise.then(|| heights.range(*map));
        if let Some(range) = stretch {
            height::stretch(&mut heights, range);
        }
        (Shared::from(heights), stretch)
    });
    (*heights).clone()
}
