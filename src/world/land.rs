//! The stages that give a map its terrain, from noise or from a file.

use super::{
    connect::connected,
    heightmap::Heightmap,
    painted,
    stage::{Stages, stage},
};
use crate::{
    error::{Result, bad_input},
    grid::{Grid, Region, Symmetry, check_size},
    scenario::Scenario,
    shared::Shared,
    terrain::{Surface, Terrain, height, symmetric},
    water::{ShoreSettings, add_lakes, erosion, find_shores, fit_land_share},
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

        scenario.map.twins().check_shape()?;

        let region = map.grown(margin(scenario));
        let (surface, stretch) = match &file {
            Some(file) => (file_surface(stages, scenario, file), None),
            None if let Some(formula) = scenario.function() => {
                let region = region.grown(scenario.terrain.margin());
                let heights = stage!(stages, "function", |formula, region| formula.heights(*region));
                (Surface::new(heights, None), None)
            }
            None => {
                let noise = noise_heights(stages, scenario, region);
                (Surface::new(noise.heights.clone(), None), noise.stretch)
            }
        };
        let surface = rounded(stages, scenario, surface);
        let mut warnings = Vec::new();
        let (surface, shores) = with_land_share(stages, scenario, surface, &mut warnings);
        let surface = painted::sculpted(stages, scenario, surface);
        let file = file.map(|file| file.with_strokes(surface.height.clone()));
        let surface = with_shores(stages, scenario, surface, &shores);
        let surface = eroded(stages, scenario, surface);
        let settings = scenario.terrain.banding();
        let terrain = stage!(stages, "terrain", |surface, settings, region| Terrain::from_surface(
            surface, settings, *region
        ));
        let terrain = connected(stages, scenario, &surface, terrain);
        warnings.extend(file.iter().flat_map(|file| file.warnings(&terrain, scenario)));
        Ok(Self { terrain, stretch, file, warnings })
    }
}

/// How many cells beyond the map have terrain, so that a site at the edge can count the resources round it.
fn margin(scenario: &Scenario) -> usize {
    if scenario.terrain.heightmap.is_some() {
        return 0;
    }
    // Blending reads all of the margin, which must then not follow the radius.
    if scenario.map.symmetry != Symmetry::None {
        return least_margin(scenario);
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
    let twins = scenario.map.twins();
    stage!(stages, "heights", |seed, settings, region, twins| {
        let mut heights = if twins.is_symmetric() {
            symmetric::generate(seed, settings, *region, twins)
        } else {
            height::generate(seed, settings, *region)
        };
        let stretch = settings.normalise.then(|| heights.range(twins.map));
        if let Some(range) = stretch {
            height::stretch(&mut heights, range);
        }
        NoiseHeights { heights: heights.into(), stretch }
    })
}

fn file_surface(stages: &Stages, scenario: &Scenario, file: &Heightmap) -> Surface {
    let surface = Surface::new(file.heights.clone(), file.surface_types.clone());
    let twins = scenario.map.twins();
    if !twins.is_symmetric() {
        return surface;
    }
    let water_level = scenario.terrain.water_level as f32;
    Surface::clone(&stage!(
        stages,
        "symmetric file",
        |surface, water_level, twins| symmetric::from_heightmap(surface, *water_level, twins)
    ))
}

/// The surface as a round island, if its symmetry needs one.
fn rounded(stages: &Stages, scenario: &Scenario, surface: Surface) -> Surface {
    if scenario.map.symmetry.is_exact() {
        return surface;
    }
    let twins = scenario.map.twins();
    let water_level = scenario.terrain.water_level as f32;
    Surface::clone(&stage!(stages, "round island", |surface, water_level, twins| symmetric::round_island(
        surface,
        *water_level,
        twins
    )))
}

/// The surface with the share of land that the scenario asks for, and the shore settings that keep it so.
/// This comes before the strokes, so that painting an island does not flood another coast.
fn with_land_share(
    stages: &Stages,
    scenario: &Scenario,
    surface: Surface,
    warnings: &mut Vec<String>,
) -> (Surface, ShoreSettings) {
    let shores = shore_settings(scenario);
    let Some(wanted) = scenario.terrain.land_share else { return (surface, shores) };
    if scenario.terrain.heightmap.is_some() {
        warnings.push(
            "terrain.land_share does not move a heightmap's coast; heightmap.sea_level does".to_owned(),
        );
        return (surface, shores);
    }
    let height = &surface.height;
    let twins = scenario.map.twins();
    let fitted = stage!(stages, "land share", |height, twins, shores, wanted| fit_land_share(
        height, twins, shores, *wanted
    ));
    if (fitted.land_share - wanted).abs() > 0.01 {
        let cause = if twins.symmetry.is_exact() {
            "the map has too few different heights"
        } else {
            "a round island cannot fill the map's corners"
        };
        warnings.push(format!(
            "{:.0}% of the map is land, and not the {:.0}% of terrain.land_share: {cause}",
            100.0 * fitted.land_share,
            100.0 * wanted
        ));
    }
    (surface.with_height(fitted.height.clone()), fitted.shores.clone())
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
fn with_shores(stages: &Stages, scenario: &Scenario, surface: Surface, settings: &ShoreSettings) -> Surface {
    let height = &surface.height;
    let twins = scenario.map.twins();
    let shores = match (&surface.types, &settings.lakes) {
        (Some(types), Some(lakes)) => {
            let water_level = scenario.terrain.water_level as f32;
            stage!(stages, "file lakes", |height, types, twins, water_level, lakes| add_lakes(
                height,
                types,
                twins,
                *water_level,
                lakes
            ))
        }
        // The share of land was counted with these shores, which the biomes' own vote could move.
        (None, lakes)
            if lakes.is_some() || scenario.erosion.enabled || scenario.terrain.land_share.is_some() =>
        {
            stage!(stages, "shores", |height, twins, settings| find_shores(height, twins, settings))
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
    let twins = scenario.map.twins();
    let water_level = scenario.terrain.water_level as f32;
    surface.with_height(stage!(stages, "erosion", |seed, settings, height, types, twins, water_level| {
        erosion::erode(seed, settings, height, types, twins, *water_level)
    }))
}

impl Scenario {
    /// Whether erosion, lakes or a climate shape the map.
    pub(crate) fn has_landforms(&self) -> bool {
        self.erosion.enabled || self.lakes.enabled || self.climate.enabled
    }
}
