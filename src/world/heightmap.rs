//! The stages that take a map's heights from a file.

use super::stage::{Stages, try_stage};
use crate::{
    error::Result,
    files,
    grid::Grid,
    import,
    scenario::Scenario,
    shared::Shared,
    terrain::{
        Biome, SurfaceType, Terrain,
        elevation::{ElevationGrid, Sea},
    },
};
use std::path::Path;

/// The land of a map that comes from a file.
#[derive(Clone)]
pub(crate) struct Heightmap {
    pub(super) elevations: Shared<ElevationGrid>,
    /// The elevations as heights from 0 to 1.
    pub heights: Shared<Grid<f32>>,
    /// The heights after the strokes.
    pub(super) sculpted: Shared<Grid<f32>>,
    /// What is sea, lake or outside the map. Without it, a cell's height alone says whether it is water.
    pub surface_types: Option<Shared<Grid<SurfaceType>>>,
}

impl Heightmap {
    /// Reads the scenario's heightmap, whose first file is at `path`.
    pub(super) fn new(stages: &Stages, path: &Path, scenario: &Scenario) -> Result<Self> {
        let elevations = Self::read(stages, scenario)?;
        let settings = &scenario.heightmap;
        let water_level = scenario.terrain.water_level;
        let origin = scenario.map.origin;
        let land = try_stage!(stages, "file heights", |elevations, settings, water_level, origin| {
            let heights = elevations.heights(settings, *water_level, *origin)?;
            let surface_types = elevations.surface_types(&heights, settings, *water_level as f32);
            Ok((Shared::from(heights), surface_types.map(Shared::from)))
        });
        let (heights, surface_types) = (*land.map_err(|error| error.within(path.display()))?).clone();
        Ok(Self { elevations, sculpted: heights.clone(), heights, surface_types })
    }

    fn read(stages: &Stages, scenario: &Scenario) -> Result<Shared<ElevationGrid>> {
        let paths = scenario.heightmap_files();
        let settings = scenario.heightmap.reading();
        // The map's size can be that of a RAW file only if the file is neither cropped nor resampled.
        let may_give_size = paths.iter().any(|path| import::may_be_raw(path)) && !settings.changes_size();
        let raw_size = may_give_size.then(|| scenario.map.region().size);
        // These are inputs only so that a file that has changed is read again.
        let _modified: Vec<_> = paths.iter().map(|path| files::modified(path)).collect();
        try_stage!(stages, "file", |paths, _modified, settings, raw_size| import::read(
            paths, settings, *raw_size
        ))
    }

    pub(super) fn with_strokes(self, sculpted: Shared<Grid<f32>>) -> Self {
        Self { sculpted, ..self }
    }

    /// The warnings about the file, and one if most of it is under water. Real land is mostly low
    /// ground, which the default water level would drown.
    pub(super) fn warnings(&self, terrain: &Terrain, scenario: &Scenario) -> Vec<String> {
        let water = match &self.surface_types {
            Some(surface_types) => {
                surface_types.values().iter().filter(|&&kind| kind == SurfaceType::Sea).count()
            }
            None => terrain.biome.values().iter().filter(|&&biome| biome == Biome::Water).count(),
        };
        let percent = 100 * water as u64 / terrain.region().count() as u64;
        let has_shore = scenario.heightmap.sea_level.is_some() || scenario.heightmap.sea == Sea::Connected;
        let flooded = (percent >= 75 && !has_shore).then(|| {
            let [low, high] = self.elevations.range;
            format!("{percent}% of the heightmap is under water; its values run from {low} to {high}, and heightmap.sea_level sets the shore")
        });
        self.elevations.warnings.iter().cloned().chain(flooded).collect()
    }
}
