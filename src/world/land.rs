//! The stages that give a map its terrain, from noise or from a file.

use super::{
    heightmap::Heightmap,
    painted,
    stage::{Stages, stage},
};
use crate::{
    error::{Result, bad_input},
    grid::{Grid, Region, check_size},
    scenario::Scenario,
    shared::Shared,
    terrain::{Surface, Terrain, height},
    water::{ShoreSettings, add_lakes, erosion, find_shores},
};

/// Margins are rounded up to a multiple of this, so that most changes of `fitness.radius` keep the terrain.
const MARGIN_STEP: usize = 8;

/// A map's finished terrain, and where it came from.
#[derive(Clone)]
pub(crate) struct Land {
    pub terrain: Shared<Terrain>,
    /// The heights that `terrain.normalise` mapped to 0 and 1.
    #[cfg_attr(not(feature = "app"), expect(dead_code, reason = "only the window paints the surroundings"))]
    pub stretch: Option<[f32; 2]>,
    pub file: Option<Heightmap>,
    pub warnings: Vec<String>,
}

impl Land {
    /// Shapes the land. A file's size becomes the scenario's map size.
    pub(super) fn new(stages: &Stages, scenario: &mut Scenario) -> Result<Self> {
        let path = scenario.terrain.heightmap.as_deref();
        let file = path.map(|path| Heightmap::new(stages, path, scenario)).transpose()?;
        if let Some(file) = &file {
            [scenario.map.width, scenario.map.height] = file.heights.region().size.map(|side| side as u32);
        }
        let map = scenario.map.region();
        check_size(&map.size)
            .map_err(|error| bad_input!("map.width and map.height: {error}; only `run --lazy` takes more"))?;

        let region = map.grown(margin(scenario));
        let (surface, stretch) = match &file {
            Some(file) => (Surface::new(file.heights.clone(), file.surface_types.clone()), None),
            None => {
                let noise = noise_heights(stages, scenario, region);
                (Surface::new(noise.heights.clone(), None), noise.stretch)
            }
        };
        let surface = painted::sculpted(stages, scenario, surface);
        let file = file.map(|file| file.with_strokes(surface.height.clone()));
        let surface = with_shores(stages, scenario, surface);
        let surface = eroded(stages, scenario, surface);
        let settings = scenario.terrain.banding();
        let terrain = stage!(stages, "terrain", |surface, settings, region| Terrain::from_surface(
            surface, settings, *region
        ));
        let warnings = file.as_ref().map(|file| file.warnings(&terrain, scenario)).unwrap_or_default();
        Ok(Self { terrain, stretch, file, warnings })
    }
}

/// How many cells beyond the map have terrain, so that a site at the edge can count the resources round it.
fn margin(scenario: &Scenario) -> usize {
    if scenario.terrain.heightmap.is_some() {
        return 0;
    }
    (scenario.fitness.radius as usize).next_multiple_of(MARGIN_STEP).max(least_margin(scenario))
}

/// The margin that generated land has whatever `fitness.radius` is. The map's own layers may depend on no more.
fn least_margin(scenario: &Scenario) -> usize {
    if scenario.erosion.enabled { erosion::MARGIN } else { MARGIN_STEP }
}

/// Heights from noise.
#[derive(Debug)]
struct NoiseHeights {
    heights: Shared<Grid<f32>>,
    /// The heights that `terrain.normalise` mapped to 0 and 1.
    stretch: Option<[f32; 2]>,
}

/// The heights that the terrain of `region` needs.
fn noise_heights(stages: &Stages, scenario: &Scenario, region: Region) -> Shared<NoiseHeights> {
    let seed = &scenario.seed;
    let settings = scenario.terrain.shaping();
    let region = region.grown(scenario.terrain.margin());
    let map = scenario.map.region();
    stage!(stages, "heights", |seed, settings, region, map| {
        let mut heights = height::generate(seed, settings, *region);
        let stretch = settings.normalise.then(|| heights.range(*map));
        if let Some(range) = stretch {
            height::stretch(&mut heights, range);
        }
        NoiseHeights { heights: heights.into(), stretch }
    })
}

fn shore_settings(scenario: &Scenario) -> ShoreSettings {
    ShoreSettings {
        coast: scenario.terrain.coast(),
        lakes: scenario.lakes.enabled.then(|| scenario.lakes.clone()),
        silts_up: scenario.erosion.enabled,
        sea_reach: least_margin(scenario) + scenario.terrain.margin(),
    }
}

/// The surface with its lakes, and with the surface types that erosion needs.
fn with_shores(stages: &Stages, scenario: &Scenario, surface: Surface) -> Surface {
    let height = &surface.height;
    let shores = match &surface.types {
        Some(types) if scenario.lakes.enabled => {
            let water_level = scenario.terrain.water_level as f32;
            let settings = &scenario.lakes;
            stage!(stages, "file lakes", |height, types, water_level, settings| add_lakes(
                height,
                types,
                *water_level,
                settings
            ))
        }
        None if scenario.lakes.enabled || scenario.erosion.enabled => {
            let map = scenario.map.region();
            let settings = shore_settings(scenario);
            stage!(stages, "shores", |height, map, settings| find_shores(height, *map, settings))
        }
        _ => return surface,
    };
    Surface::clone(&shores)
}

fn eroded(stages: &Stages, scenario: &Scenario, surface: Surface) -> Surface {
    let settings = &scenario.erosion;
    let Some(types) = surface.types.as_ref().filter(|_| settings.enabled) else { return surface };
    let seed = &scenario.seed;
    let height = &surface.height;
    let map = scenario.map.region();
    let water_level = scenario.terrain.water_level as f32;
    surface.with_height(stage!(stages, "erosion", |seed, settings, height, types, map, water_level| {
        erosion::erode(seed, settings, height, types, *map, *water_level)
    }))
}

impl Scenario {
    /// Whether erosion, lakes or a climate shape the map.
    pub(crate) fn has_landforms(&self) -> bool {
        self.erosion.enabled || self.lakes.enabled || self.climate.enabled
    }
}
